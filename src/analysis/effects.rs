//! What running a piece of a program may read, change and free, with all that it calls.
//! Warnings, the translator's order of evaluation and the compiler's checks all read this.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use std::collections::BTreeSet;

use super::call_graph::{CallGraph, Component};
use crate::library::{Builtin, Effect};
use crate::model::typed::{
    Argument, Call, Expr, ExprKind, LibraryCall, Node, Operands, Place, ProjectionKind, Root,
    Standard, Statement, StatementKind,
};
use crate::model::{Model, Role, RoutineId, SymbolId, Table, TypeFlags, TypeId, WithId};

/// A summary lists no more locations than this, which keeps the analysis linear.
const MAX_LOCATIONS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    /// More locations than can be listed.
    Anywhere,
    /// What pointers lead to, and the elements of dynamic arrays.
    Heap,
    /// Files, the random generator, and whether the program goes on at all.
    World,
    Variable(SymbolId),
    /// The file or the dynamic array that a variable stands for, as a part of `World` or `Heap`.
    Contents(SymbolId),
}

#[derive(Clone, Default, PartialEq)]
pub struct Effects {
    pub reads: BTreeSet<Location>,
    pub writes: BTreeSet<Location>,
    /// The reads from which assigned values are worked out, as far as known.
    pub sources: BTreeSet<Location>,
    /// The code may dispose of a variable, or release a string or a dynamic array.
    pub frees: bool,
    /// The code may end or jump out by `abort`, `halt` or `goto`.
    pub may_escape: bool,
    /// The code calls a routine that may call itself.
    pub recurses: bool,
    /// The code calls a formal routine or a procedural value, whose effects are not listed.
    pub calls_indirectly: bool,
}

/// The effects of each routine outside its own frame.
pub struct Summaries<'a> {
    pub model: &'a Model,
    pub of_routine: Table<RoutineId, Effects>,
    /// Where the record of each `with` lies.
    pub of_with: Table<WithId, Option<Location>>,
}

impl Location {
    /// The variable that this is, or is reached through without a pointer.
    pub fn variable(self) -> Option<SymbolId> {
        match self {
            Location::Variable(variable) | Location::Contents(variable) => Some(variable),
            Location::Anywhere | Location::Heap | Location::World => None,
        }
    }

    /// Where a projection leads from a value of a type, if it leaves that value's own bytes.
    pub fn behind(model: &Model, ty: TypeId) -> Option<Location> {
        let is_heap = model.is_pointer(ty) || model.is_dynamic(ty);
        model.file_component(ty).map(|_| Location::World).or(is_heap.then_some(Location::Heap))
    }
}

impl Effects {
    pub fn may_change(&self, variable: SymbolId) -> bool {
        self.writes.contains(&Location::Variable(variable))
            || self.writes.contains(&Location::Contents(variable))
    }

    /// Whether variables may change that `writes` does not list.
    pub fn is_unknown(&self) -> bool {
        self.calls_indirectly || self.writes.contains(&Location::Anywhere)
    }

    /// Adds other effects, with each location replaced by those that `map` gives for it.
    pub fn add<L>(&mut self, other: &Effects, map: impl Fn(Location) -> L)
    where
        L: IntoIterator<Item = Location>,
    {
        self.reads.extend(other.reads.iter().copied().flat_map(&map));
        self.writes.extend(other.writes.iter().copied().flat_map(&map));
        self.sources.extend(other.sources.iter().copied().flat_map(&map));
        self.frees |= other.frees;
        self.may_escape |= other.may_escape;
        self.recurses |= other.recurses;
        self.calls_indirectly |= other.calls_indirectly;
    }

    /// Adds what a predeclared routine does apart from its arguments.
    pub fn add_builtin(&mut self, builtin: Builtin) {
        self.may_escape |= builtin == Builtin::Halt;
        self.frees |= builtin == Builtin::Dispose;
        match (builtin, builtin.description().effect) {
            (Builtin::Eof | Builtin::Eoln, _) => _ = self.reads.insert(Location::World),
            (Builtin::Dispose, _) => _ = self.writes.insert(Location::Heap),
            (_, Effect::Pure | Effect::Changes) => {}
            _ => _ = self.writes.insert(Location::World),
        }
    }

    /// Cuts the lists that are too long.
    pub fn limit(&mut self) {
        for list in [&mut self.reads, &mut self.writes, &mut self.sources] {
            if let Some(&first_cut) = list.iter().nth(MAX_LOCATIONS) {
                list.split_off(&first_cut);
                list.insert(Location::Anywhere);
            }
        }
    }
}

impl<'a> Summaries<'a> {
    pub fn of(model: &'a Model) -> Summaries<'a> {
        let of_routine = model.routines.map(|_| Effects::default());
        let mut summaries = Summaries { model, of_routine, of_with: model.withs.map(|_| None) };
        for component in CallGraph::of(model).components() {
            if !component.reach_fixed_point(|id| summaries.update(id, component.is_recursive)) {
                summaries.assume_the_worst(&component);
            }
        }
        summaries
    }

    /// Sums a routine up anew, and says whether that has changed its summary.
    fn update(&mut self, routine: RoutineId, recurses: bool) -> bool {
        let (model, mut inside) = (self.model, Effects::default());
        for node in model.nodes_of(routine) {
            if let Some(StatementKind::With(with, record, _)) = node.statement().map(|s| &s.kind) {
                self.of_with[*with] = self.locate(record, &mut inside);
            }
            self.add_node(node, &mut inside);
        }

        let is_own = |variable| {
            model.owner(variable) == routine && model.variable(variable).role != Role::VarParameter
        };
        let mut summary = Effects { recurses, ..Effects::default() };
        summary.add(&inside, |at| (!at.variable().is_some_and(is_own)).then_some(at));
        summary.limit();
        std::mem::replace(&mut self.of_routine[routine], summary) != self.of_routine[routine]
    }

    /// Each routine of a cycle can reach the others, so it frees whatever one of them does.
    fn assume_the_worst(&mut self, Component { routines, .. }: &Component) {
        let frees = routines.iter().any(|&routine| self.of_routine[routine].frees);
        for &routine in routines {
            let summary = &mut self.of_routine[routine];
            summary.writes.insert(Location::Anywhere);
            (summary.frees, summary.may_escape) = (frees, true);
        }
    }

    /// The effects of a node and of all that is inside it.
    pub fn of_node(&self, node: Node) -> Effects {
        let mut effects = Effects::default();
        node.walk().for_each(|inner| self.add_node(inner, &mut effects));
        effects
    }

    /// Whether making a call, once its arguments are there, may free something.
    pub fn call_frees(&self, call: &Call) -> bool {
        self.model.callee(call).is_none_or(|routine| self.of_routine[routine].frees)
    }

    pub fn statement_frees(&self, statement: &Statement) -> bool {
        self.of_node(Node::Statement(statement)).frees
    }

    /// Adds what a node does itself, without its operands and the statements inside it.
    pub fn add_node(&self, node: Node, effects: &mut Effects) {
        match node {
            Node::Statement(statement) => self.add_statement(statement, effects),
            Node::Expr(expr) => self.add_expression(expr, effects),
        }
    }

    fn add_statement(&self, statement: &Statement, effects: &mut Effects) {
        use StatementKind as S;
        match &statement.kind {
            S::Assign(place, value) => {
                self.write(place, effects);
                if !is_accumulation(statement) {
                    effects.sources.extend(variables_in(value).map(Location::Variable));
                }
            }
            S::Initialize(place, _) => self.write(place, effects),
            S::Call(call) => self.add_call(call, effects),
            S::Library(call) => self.add_library_call(call, effects),
            S::Standard(call) => {
                statement.targets().into_iter().for_each(|target| self.write(target, effects));
                self.add_standard(call, effects);
            }
            S::For(for_loop) => _ = effects.writes.insert(Location::Variable(for_loop.variable)),
            S::ForIn(for_in) => _ = effects.writes.insert(Location::Variable(for_in.variable)),
            S::Goto(_) | S::Abort => effects.add_builtin(Builtin::Halt),
            S::Discard(_) | S::Sequence(_) | S::If { .. } | S::Case { .. } | S::With(..) => {}
            S::While(..) | S::Repeat(..) | S::Labelled(..) | S::Exit | S::Break | S::Continue => {}
        }
    }

    fn add_standard(&self, call: &Standard, effects: &mut Effects) {
        match call {
            Standard::Read { file, .. } => {
                effects.sources.extend(file.enclosing_variable().map(Location::Contents))
            }
            Standard::Dispose(..) => effects.add_builtin(Builtin::Dispose),
            Standard::Transfer { unpacked, packed, .. } => {
                [unpacked, packed].into_iter().for_each(|array| self.read(array, effects))
            }
            Standard::Write { .. } | Standard::File { .. } | Standard::New(..) => {}
        }
    }

    fn add_expression(&self, expr: &Expr, effects: &mut Effects) {
        use ExprKind as E;
        match &expr.kind {
            E::Variable(place) => self.read(place, effects),
            E::Call(call) => self.add_call(call, effects),
            E::Function(builtin, _) => effects.add_builtin(*builtin),
            E::Library(call) => self.add_library_call(call, effects),
            // Whoever gets the address may change the variable.
            E::AddressOf(place) => {
                effects.writes.extend(place.enclosing_variable().map(Location::Variable))
            }
            E::Negate(_) | E::Not(_) | E::ToReal(_) | E::Cast(_) => {}
            E::Set(_) | E::Array(_) | E::Chain(..) => {}
            E::Ordinal(_) | E::Real(_) | E::Text(_) | E::Nil | E::Routine(_) | E::Error => {}
        }
    }

    fn add_library_call(&self, call: &LibraryCall, effects: &mut Effects) {
        effects.add_builtin(call.routine);
        call.targets().for_each(|target| self.write(target, effects));
        // These two give a dynamic array elements of its own before they change any.
        if ![Builtin::SetLength, Builtin::Concat].contains(&call.routine)
            && call.targets().any(|target| self.model.is_dynamic(target.ty))
        {
            effects.writes.insert(Location::Heap);
        }
    }

    /// Adds a callee's summary, with the caller's variables in place of its `var` parameters.
    pub fn add_call(&self, call: &Call, effects: &mut Effects) {
        let Some(callee) = self.model.callee(call) else {
            let passed = call.arguments.iter().filter_map(Argument::reference);
            passed.for_each(|place| self.read(place, effects));
            (effects.calls_indirectly, effects.frees, effects.may_escape) = (true, true, true);
            return;
        };
        let mut passed = Vec::new();
        let parameters = self.model.routines[callee].signature.parameters();
        for (parameter, argument) in parameters.zip(&call.arguments) {
            if let Some(place) = argument.reference() {
                let mut location = self.locate(place, effects);
                // An open array is the elements of a dynamic one, which other variables may share.
                if self.model.is_dynamic(place.ty)
                    && self.model.is_conformant(self.model.symbols[parameter].ty)
                {
                    effects.reads.extend(location.replace(Location::Heap));
                }
                passed.push((parameter, location, place.enclosing_variable()));
            }
        }
        effects.add(&self.of_routine[callee], |at| {
            let found = passed.iter().find(|(parameter, ..)| at.variable() == Some(*parameter));
            let Some(&(parameter, location, holder)) = found else {
                return locations(Some(at), None);
            };
            locations(location.filter(|_| at == Location::Variable(parameter)), holder)
        });
    }

    /// Where a place lies. Adds what is read on the way there, but for its indices.
    pub fn locate(&self, place: &Place, effects: &mut Effects) -> Option<Location> {
        let mut location = match place.root {
            Root::Variable(variable) => Some(Location::Variable(variable)),
            Root::With(with) => self.of_with[with],
            Root::Value(_) => None,
        };
        for projection in
            place.projections.iter().filter(|p| !matches!(p.kind, ProjectionKind::Cast))
        {
            if let Some(next) = Location::behind(self.model, projection.from) {
                effects.reads.extend(location.replace(next));
            }
        }
        location
    }

    fn read(&self, place: &Place, effects: &mut Effects) {
        let location = self.locate(place, effects);
        effects.reads.extend(location);
    }

    fn write(&self, place: &Place, effects: &mut Effects) {
        let mut location = self.locate(place, effects);
        // A file variable stays as it is, while the file changes.
        if self.model.file_component(place.ty).is_some() {
            effects.reads.extend(location.replace(Location::World));
        }
        effects.writes.extend(locations(location, place.enclosing_variable()));
        effects.frees |= self.model.layout(place.ty).flags.intersects(TypeFlags::REF_COUNTED);
    }
}

/// A location and, if that is not the variable through which it is reached, that variable's contents.
fn locations(at: Option<Location>, holder: Option<SymbolId>) -> impl Iterator<Item = Location> {
    let contents = holder.filter(|&holder| at != Some(Location::Variable(holder)));
    at.into_iter().chain(contents.map(Location::Contents))
}

fn variables_in(value: &Expr) -> impl Iterator<Item = SymbolId> {
    Node::Expr(value).walk().filter_map(|node| {
        let ExprKind::Variable(place) = &node.expr()?.kind else { return None };
        place.root_variable()
    })
}

/// Whether a statement is like `n := n + 1`, which cannot be run without the variable's old value.
pub fn is_accumulation(statement: &Statement) -> bool {
    matches!(&statement.kind, StatementKind::Assign(place, value)
        if place.entire().is_some_and(|variable| always_reads(value, variable)))
}

fn always_reads(value: &Expr, variable: SymbolId) -> bool {
    if let ExprKind::Variable(place) = &value.kind {
        return place.entire() == Some(variable);
    }
    let may_stop_early = matches!(&value.kind, ExprKind::Chain(_, links)
        if links.iter().any(|link| link.operands == Operands::Booleans));
    !may_stop_early && value.operands().into_iter().any(|operand| always_reads(operand, variable))
}
