//! What the compiler must know of the whole program before it starts.

use rustc_hash::FxHashSet;

use crate::model::typed::{
    Argument, Call, Expr, ExprKind, Place, ProjectionKind, Root, Statement, StatementKind,
};
use crate::model::{Model, RoutineId, SymbolId, Table, TypeFlags};

pub struct AddressTaken {
    /// The variables whose address is taken, as for a `var` parameter.
    pub addressed: FxHashSet<SymbolId>,
    /// Where nothing is disposed of, no pointer can dangle.
    pub disposes: bool,
    /// The variables and fields that are named in a call of `dispose`.
    pub disposed_through: FxHashSet<SymbolId>,
    /// The program uses `@` on a variable.
    pub refers: bool,
    /// The functions that are called as statements, and so may return without a result.
    pub discarded: FxHashSet<RoutineId>,
    /// Whether a call of each routine may free something that its caller refers to.
    frees: Table<RoutineId, bool>,
}

impl AddressTaken {
    pub fn of(model: &Model) -> AddressTaken {
        let mut address_taken = AddressTaken {
            addressed: model.globals.values().copied().collect(),
            disposes: false,
            refers: false,
            discarded: FxHashSet::default(),
            disposed_through: FxHashSet::default(),
            frees: model.routines.map(|_| false),
        };
        let mut callers = model.routines.map(|_| Vec::new());
        for routine in model.routines.ids() {
            let mut frees = false;
            for part in parts(parts_of(model, routine).into_iter().flatten()) {
                address_taken.note(model, part);
                match part.call().map(|call| callee(model, call)) {
                    Some(Some(callee)) => callers[callee].push(routine),
                    call => frees |= call.is_some() || part.frees(model),
                }
            }
            address_taken.frees[routine] = frees;
        }
        let mut work: Vec<RoutineId> =
            model.routines.ids().filter(|&id| address_taken.frees[id]).collect();
        while let Some(routine) = work.pop() {
            let is_new =
                |caller: &&RoutineId| !std::mem::replace(&mut address_taken.frees[**caller], true);
            work.extend(callers[routine].iter().filter(is_new));
        }
        address_taken
    }

    fn note(&mut self, model: &Model, part: Part) {
        match part {
            Part::Expr(Expr { kind: ExprKind::AddressOf(_), .. }) => self.refers = true,
            Part::Statement(Statement { kind: StatementKind::Discard(value), .. }) => {
                self.discarded
                    .extend(Part::Expr(value).call().and_then(|call| callee(model, call)));
            }
            _ => {}
        }
        let is_cast = |place: &&Place| {
            place.projections.first().is_some_and(|step| matches!(step.kind, ProjectionKind::Cast))
        };
        let whole = part.references().into_iter().filter(|place| place.projections.is_empty());
        let places = part.references().into_iter().chain(part.places());
        for place in whole.chain(places.filter(is_cast)) {
            if let Root::Variable(variable) = place.root {
                self.addressed.insert(variable);
            }
        }
        if let Part::Statement(statement) = part
            && let Some(pointer) = statement.disposes()
        {
            self.disposes = true;
            if let ExprKind::Variable(place) = &pointer.kind {
                self.disposed_through.extend(place.holder());
            }
        }
    }

    /// Whether making a call, once its arguments are there, may free something.
    pub fn call_frees(&self, model: &Model, call: &Call) -> bool {
        callee(model, call).is_none_or(|routine| self.frees[routine])
    }

    pub fn statement_frees(&self, model: &Model, statement: &Statement) -> bool {
        parts([statement]).any(|part| {
            part.frees(model) || part.call().is_some_and(|call| self.call_frees(model, call))
        })
    }
}

/// The sequences of statements that a routine runs, in order.
pub fn parts_of(model: &Model, routine: RoutineId) -> Vec<&[Statement]> {
    let body = &model.routines[routine].body[..];
    match routine {
        RoutineId::MAIN => vec![&model.initialization, body, &model.finalization],
        _ => vec![body],
    }
}

fn callee(model: &Model, call: &Call) -> Option<RoutineId> {
    model.routine_of(call.symbol()?)
}

#[derive(Clone, Copy)]
enum Part<'a> {
    Statement(&'a Statement),
    Expr(&'a Expr),
}

/// Some statements and all that is inside them.
fn parts<'a>(
    statements: impl IntoIterator<Item = &'a Statement>,
) -> impl Iterator<Item = Part<'a>> {
    let mut work: Vec<Part> = statements.into_iter().map(Part::Statement).collect();
    std::iter::from_fn(move || {
        let part = work.pop()?;
        match part {
            Part::Statement(statement) => {
                work.extend(statement.children().into_iter().map(Part::Statement));
                work.extend(statement.operands().into_iter().map(Part::Expr));
            }
            Part::Expr(expr) => work.extend(expr.operands().into_iter().map(Part::Expr)),
        }
        Some(part)
    })
}

impl<'a> Part<'a> {
    fn call(self) -> Option<&'a Call> {
        match self {
            Part::Statement(Statement { kind: StatementKind::Call(call), .. })
            | Part::Expr(Expr { kind: ExprKind::Call(call), .. }) => Some(call),
            _ => None,
        }
    }

    /// The places that it reads or changes itself.
    fn places(self) -> Vec<&'a Place> {
        match self {
            Part::Statement(statement) => statement.targets(),
            Part::Expr(Expr { kind: ExprKind::Variable(place), .. }) => vec![place],
            Part::Expr(Expr { kind: ExprKind::Library(call), .. }) => call.targets().collect(),
            Part::Expr(_) => Vec::new(),
        }
    }

    /// The places whose address it takes.
    fn references(self) -> Vec<&'a Place> {
        let reference = |argument: &'a Argument| match argument {
            Argument::Reference(place) => Some(place),
            _ => None,
        };
        match self {
            Part::Statement(Statement { kind: StatementKind::With(_, place, _), .. })
            | Part::Expr(Expr { kind: ExprKind::AddressOf(place), .. }) => vec![place],
            Part::Statement(Statement { kind: StatementKind::Library(call), .. })
            | Part::Expr(Expr { kind: ExprKind::Library(call), .. }) => call.targets().collect(),
            _ => {
                self.call().iter().flat_map(|call| &call.arguments).filter_map(reference).collect()
            }
        }
    }

    /// Whether it disposes of a variable, or may let go of a string or a dynamic array.
    fn frees(self, model: &Model) -> bool {
        let is_ref_counted =
            |place: &&Place| model.layout(place.ty).flags.intersects(TypeFlags::REF_COUNTED);
        match self {
            Part::Statement(Statement { kind: StatementKind::With(..), .. })
            | Part::Expr(Expr { kind: ExprKind::Variable(_), .. }) => false,
            Part::Statement(statement) if statement.disposes().is_some() => true,
            _ => self.places().iter().any(is_ref_counted),
        }
    }
}
