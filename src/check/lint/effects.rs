//! What each routine may do outside itself, directly or through the routines that it calls.

use rustc_hash::FxHashSet;

use crate::library::Builtin;
use crate::model::typed::{
    Argument, Call, Expr, ExprKind, LibraryCall, Operands, Place, Root, Standard, Statement,
    StatementKind,
};
use crate::model::{Id, Model, Role, RoutineId, SymbolId, Table};
use crate::order::DependencyGraph;

/// Lists longer than this are given up, which keeps the analysis linear.
const MOST_CHANGES: usize = 64;

#[derive(Clone, Default, PartialEq)]
pub struct Effect {
    /// Outer variables, and the routine's own `var` parameters, that it may change. Sorted.
    pub changes: Vec<SymbolId>,
    /// Those that its result or its changes may be worked out from, as far as known. Sorted.
    pub sources: Vec<SymbolId>,
    /// It may change variables that `changes` does not list.
    pub is_unknown: bool,
    /// It may leave by `abort` or by a `goto`.
    pub may_escape: bool,
}

pub struct Effects<'a> {
    model: &'a Model,
    of_routine: Table<RoutineId, Effect>,
    /// Every routine, after those that it calls as far as recursion allows.
    pub callees_first: Vec<RoutineId>,
}

impl<'a> Effects<'a> {
    pub fn of(model: &'a Model) -> Effects<'a> {
        let mut calls = DependencyGraph::new(model.routines.len());
        model.calls().for_each(|(caller, callee)| calls.add(caller.index(), callee.index(), ()));
        let mut effects = Effects {
            model,
            of_routine: model.routines.map(|_| Effect::default()),
            callees_first: Vec::new(),
        };
        for group in calls.components() {
            let routines: Vec<RoutineId> =
                group.iter().map(|&routine| RoutineId::new(routine)).collect();
            effects.settle(&routines, calls.is_cyclic(&group));
            effects.callees_first.extend(routines);
        }
        effects
    }

    fn settle(&mut self, routines: &[RoutineId], is_recursive: bool) {
        const MAX_ROUNDS: usize = 6;
        for _ in 0..MAX_ROUNDS {
            let mut has_grown = false;
            for &routine in routines {
                let effect = self.summarise(routine);
                has_grown |= effect != self.of_routine[routine];
                self.of_routine[routine] = effect;
            }
            if !has_grown || !is_recursive {
                return;
            }
        }
        for &routine in routines {
            self.of_routine[routine].is_unknown = true;
            self.of_routine[routine].may_escape = true;
        }
    }

    fn summarise(&self, routine: RoutineId) -> Effect {
        let mut all = Changes::default();
        self.model.routines[routine].body.iter().for_each(|s| self.add_statement(s, &mut all));
        let is_outside = |&variable: &SymbolId| {
            self.model.owner(variable) != routine
                || self.model.variable(variable).role == Role::VarParameter
        };
        let mut changes: Vec<SymbolId> = all.variables.into_iter().filter(is_outside).collect();
        changes.sort_unstable();
        let is_unknown = all.is_unknown || changes.len() > MOST_CHANGES;
        changes.truncate(MOST_CHANGES);
        let mut sources: Vec<SymbolId> = all.sources.into_iter().filter(is_outside).collect();
        sources.sort_unstable();
        sources.truncate(MOST_CHANGES);
        Effect { changes, sources, is_unknown, may_escape: all.may_escape }
    }

    /// Adds what a statement and everything in it may change.
    pub fn add_statement(&self, statement: &Statement, all: &mut Changes) {
        match &statement.kind {
            StatementKind::Assign(place, value)
                if place.entire().is_some_and(|v| starts_by_reading(value, v)) =>
            {
                all.variables.extend(place.entire());
            }
            StatementKind::Assign(place, value) => {
                all.set(root_variable(place));
                all.add_sources(value);
            }
            _ => statement.targets().into_iter().for_each(|place| all.set(root_variable(place))),
        }
        match &statement.kind {
            StatementKind::Call(call) => self.add_call(call, all),
            StatementKind::Standard(call) if let Standard::Read { file, .. } = &**call => {
                all.sources.extend(root_variable(file));
            }
            StatementKind::For(for_loop) => all.set(Some(for_loop.variable)),
            StatementKind::ForIn(for_in) => all.set(Some(for_in.variable)),
            StatementKind::Abort
            | StatementKind::Goto(_)
            | StatementKind::Library(LibraryCall { routine: Builtin::Halt, .. }) => {
                all.may_escape = true
            }
            _ => {}
        }
        statement.operands().into_iter().for_each(|operand| self.add_expression(operand, all));
        statement.children().into_iter().for_each(|child| self.add_statement(child, all));
    }

    pub fn add_expression(&self, expr: &Expr, all: &mut Changes) {
        match &expr.kind {
            ExprKind::Call(call) => self.add_call(call, all),
            _ => all.add_lent(expr),
        }
        expr.operands().into_iter().for_each(|operand| self.add_expression(operand, all));
    }

    /// Adds what the called routine may change, its arguments' own calls not counted.
    pub fn add_call(&self, call: &Call, all: &mut Changes) {
        let Some(callee) = call.symbol().and_then(|symbol| self.model.routine_of(symbol)) else {
            (all.is_unknown, all.may_escape) = (true, true);
            return;
        };
        let effect = &self.of_routine[callee];
        all.is_unknown |= effect.is_unknown;
        all.may_escape |= effect.may_escape;
        for &variable in effect.changes.iter().filter(|&&v| self.model.owner(v) != callee) {
            all.set(Some(variable));
        }
        all.sources.extend(effect.sources.iter().filter(|&&v| self.model.owner(v) != callee));
        for (parameter, argument) in
            self.model.routines[callee].signature.parameters().zip(&call.arguments)
        {
            let Argument::Reference(place) = argument else { continue };
            if effect.changes.binary_search(&parameter).is_ok() {
                all.set(root_variable(place));
            }
            if effect.sources.binary_search(&parameter).is_ok() {
                all.sources.extend(root_variable(place));
            }
        }
    }
}

/// What a piece of a routine may do.
#[derive(Default)]
pub struct Changes {
    pub variables: FxHashSet<SymbolId>,
    /// Those of `variables` that may get a value without having had one.
    pub first_values: FxHashSet<SymbolId>,
    /// The variables that assigned values come from. A count, `n := n + 1`, has none.
    pub sources: FxHashSet<SymbolId>,
    pub is_unknown: bool,
    pub may_escape: bool,
}

impl Changes {
    /// Adds the variables that an expression gives to the library, or takes the address of.
    pub fn add_lent(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Library(call) => {
                call.targets().for_each(|place| self.set(root_variable(place)))
            }
            ExprKind::AddressOf(place) => self.set(root_variable(place)),
            _ => {}
        }
    }

    fn add_sources(&mut self, value: &Expr) {
        if let ExprKind::Variable(Place { root: Root::Variable(variable), .. }) = value.kind {
            self.sources.insert(variable);
        }
        value.operands().into_iter().for_each(|operand| self.add_sources(operand));
    }

    fn set(&mut self, variable: Option<SymbolId>) {
        self.variables.extend(variable);
        self.first_values.extend(variable);
    }
}

/// The variable that a place is part of, unless it lies behind a pointer.
pub fn root_variable(place: &Place) -> Option<SymbolId> {
    match place.root {
        Root::Variable(variable) if !place.follows_pointer() => Some(variable),
        _ => None,
    }
}

/// Whether a value such as `n + 1` cannot be worked out without the variable.
fn starts_by_reading(value: &Expr, variable: SymbolId) -> bool {
    match &value.kind {
        ExprKind::Variable(place) => place.entire() == Some(variable),
        ExprKind::Chain(_, links)
            if links.iter().any(|link| link.operands == Operands::Booleans) =>
        {
            false
        }
        _ => value.operands().into_iter().any(|operand| starts_by_reading(operand, variable)),
    }
}
