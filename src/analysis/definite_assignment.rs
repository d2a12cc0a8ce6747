//! Follows the program's statements to find where a variable may be read before it has been set.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::library::Builtin;
use crate::model::typed::{
    Argument, Call, Expr, ExprKind, LibraryCall, Place, Root, Standard, Statement, StatementKind,
};
use crate::model::{Model, Role, RoutineId, SymbolId};
use crate::source::Span;

pub type Symbols = FxHashSet<SymbolId>;

/// What a routine does to variables, itself and through those that it calls.
#[derive(Clone, Default)]
pub struct Summary {
    /// The variables that it may read before it has set them. The end of a `for` loop unsets its variable.
    pub reads_unset: Symbols,
    /// The variables of which it always sets the whole.
    pub sets: Symbols,
    pub changes: Symbols,
    counts_with: Symbols,
}

#[derive(Default)]
pub struct Usage {
    pub summaries: FxHashMap<RoutineId, Summary>,
    /// The variables through which one routine hands a value to another.
    pub shared: Symbols,
    /// The variables that are changed, or passed so that they could be.
    pub changed: Symbols,
    /// The variables that a routine other than their own changes.
    pub changed_from_inside: Symbols,
    /// The calls that change the variable of a `for` loop around them.
    pub disturbances: Vec<(Span, SymbolId)>,
    /// The routines that are being followed, and those of them that another has called again.
    in_progress: FxHashSet<RoutineId>,
    reentered: FxHashSet<RoutineId>,
    read_unset_anyway: Symbols,
}

impl Usage {
    pub fn find(model: &Model) -> Usage {
        let mut usage = Usage::default();
        model.routines.ids().for_each(|routine| usage.summarise(model, routine));
        usage
    }

    /// Whether a variable may be read when its own routine has not set it.
    pub fn is_read_unset(&self, model: &Model, variable: SymbolId) -> bool {
        self.read_unset_anyway.contains(&variable)
            || self.summaries[&model.owner(variable)].reads_unset.contains(&variable)
    }

    fn summarise(&mut self, model: &Model, routine: RoutineId) {
        if self.summaries.contains_key(&routine) || !self.in_progress.insert(routine) {
            return;
        }

        let (summary, known, at_exits, counting, breaks) = Default::default();
        let mut walk =
            Walk { model, usage: self, routine, summary, known, at_exits, counting, breaks };
        let of_units = model.initialization.iter().filter(|statement| {
            routine == RoutineId::MAIN && !matches!(statement.kind, StatementKind::Initialize(..))
        });
        of_units
            .chain(&model.routines[routine].body)
            .for_each(|statement| walk.statement(statement));
        walk.leave();

        let summary = Summary {
            sets: walk.at_exits.unwrap_or_default().into_keys().collect(),
            ..walk.summary
        };
        let outer =
            summary.reads_unset.iter().filter(|&&variable| model.owner(variable) != routine);
        self.shared.extend(outer.clone());
        if self.reentered.contains(&routine) {
            self.read_unset_anyway.extend(outer);
        }
        self.summaries.insert(routine, summary);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Setter {
    Here,
    Callee,
}

/// The variables that are sure to have been set.
type Known = FxHashMap<SymbolId, Setter>;

fn join(known: &mut Known, other: &Known) {
    known.retain(|variable, setter| {
        other.get(variable).map(|&too| *setter = too.max(*setter)).is_some()
    });
}

struct Walk<'w> {
    model: &'w Model,
    usage: &'w mut Usage,
    routine: RoutineId,
    summary: Summary,
    known: Known,
    at_exits: Option<Known>,
    /// The variables of the `for` loops around the statement in hand.
    counting: Vec<SymbolId>,
    /// Whether the innermost loop has been left early.
    breaks: bool,
}

impl Walk<'_> {
    fn leave(&mut self) {
        join(self.at_exits.get_or_insert_with(|| self.known.clone()), &self.known);
    }

    fn statement(&mut self, statement: &Statement) {
        use StatementKind as S;
        let operands = |walk: &mut Self| {
            statement.operands().into_iter().for_each(|value| walk.expression(value))
        };

        match &statement.kind {
            S::Call(call) => self.call(call),
            S::Library(call) => self.library(call),
            S::If { otherwise, .. } | S::Case { otherwise, .. } => {
                operands(self);
                let before = self.known.clone();
                let mut after = otherwise.is_none().then(|| before.clone());
                for arm in statement.children() {
                    self.known.clone_from(&before);
                    self.statement(arm);
                    join(after.get_or_insert_with(|| self.known.clone()), &self.known);
                }
                self.known = after.unwrap_or(before);
            }
            S::While(_, body) => self.repeat(false, |walk| {
                operands(walk);
                walk.statement(body);
            }),
            S::Repeat(body, _) => self.repeat(true, |walk| {
                walk.statement(body);
                operands(walk);
            }),
            S::For(for_loop) => {
                operands(self);
                self.count(for_loop.variable, &for_loop.body);
            }
            S::ForIn(for_in) => {
                operands(self);
                self.count(for_in.variable, &for_in.body);
            }
            S::With(_, record, body) => {
                self.read(record);
                self.write(record, false);
                self.statement(body);
            }
            S::Exit | S::Goto(_) => self.leave(),
            S::Break | S::Continue => self.breaks = true,
            S::Standard(call) if let Standard::Read { targets, .. } = &**call => {
                for target in targets {
                    target.indices().for_each(|index| self.expression(index));
                    self.write(target, true);
                }
            }
            S::Assign(..)
            | S::Initialize(..)
            | S::Discard(_)
            | S::Standard(_)
            | S::Sequence(_)
            | S::Labelled(..)
            | S::Abort => {
                operands(self);
                statement.targets().into_iter().for_each(|target| self.write(target, true));
                statement.children().into_iter().for_each(|inner| self.statement(inner));
            }
        }
    }

    /// Follows a loop's body, and again if the first iteration has unset something.
    fn repeat(&mut self, runs_once: bool, body: impl Fn(&mut Self)) {
        let (mut before, outer_breaks) = (self.known.clone(), std::mem::take(&mut self.breaks));
        body(self);
        let count = before.len();
        join(&mut before, &self.known);
        if before.len() < count {
            self.known.clone_from(&before);
            body(self);
        }
        if std::mem::replace(&mut self.breaks, outer_breaks) || !runs_once {
            self.known = before;
        }
    }

    fn count(&mut self, variable: SymbolId, body: &Statement) {
        self.note_change(variable);
        self.summary.counts_with.insert(variable);
        self.known.insert(variable, Setter::Here);
        self.counting.push(variable);
        self.repeat(false, |walk| walk.statement(body));
        self.counting.pop();
        self.known.remove(&variable);
    }

    fn expression(&mut self, value: &Expr) {
        match &value.kind {
            ExprKind::Variable(place) => self.read(place),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Library(call) => self.library(call),
            _ => value.operands().into_iter().for_each(|operand| self.expression(operand)),
        }
    }

    fn read(&mut self, place: &Place) {
        place.indices().for_each(|index| self.expression(index));
        if let Root::Variable(variable) = place.root {
            self.read_variable(variable);
        }
    }

    fn read_variable(&mut self, variable: SymbolId) {
        match self.known.get(&variable) {
            None => _ = self.summary.reads_unset.insert(variable),
            Some(Setter::Callee) => _ = self.usage.shared.insert(variable),
            Some(Setter::Here) => {}
        }
    }

    fn write(&mut self, place: &Place, is_certain: bool) {
        let Root::Variable(variable) = place.root else { return };
        if place.follows_pointer()
            || !place.projections.is_empty()
                && self.model.is_string(self.model.symbols[variable].ty)
        {
            self.read_variable(variable);
        }
        self.note_change(variable);
        if is_certain && place.projections.is_empty() {
            self.known.insert(variable, Setter::Here);
        }
    }

    fn note_change(&mut self, variable: SymbolId) {
        self.summary.changes.insert(variable);
        self.usage.changed.insert(variable);
        if self.model.owner(variable) != self.routine {
            self.usage.changed_from_inside.insert(variable);
        }
    }

    fn library(&mut self, call: &LibraryCall) {
        call.operands().for_each(|operand| self.expression(operand));
        for target in call.targets() {
            let sets = match (call.routine, &call.arguments[..]) {
                (
                    Builtin::FillChar,
                    [_, Argument::Value(Expr { kind: ExprKind::Ordinal(size), .. }), _],
                ) => u64::try_from(*size).is_ok_and(|size| size >= self.model.size_of(target.ty)),
                (routine, _) => {
                    matches!(routine, Builtin::Str | Builtin::Val | Builtin::ParseNumber)
                }
            };
            if !sets {
                self.read(target);
            }
            self.write(target, sets);
        }
    }

    fn call(&mut self, call: &Call) {
        call.operands().for_each(|operand| self.expression(operand));
        let model = self.model;
        let Some(callee) = call.symbol().and_then(|symbol| model.routine_of(symbol)) else {
            return;
        };

        self.usage.summarise(model, callee);
        let summary = self.usage.summaries.get(&callee).cloned();
        let references = model.routines[callee].signature.parameters().zip(&call.arguments);
        for (parameter, argument) in references {
            if let Argument::Reference(place) = argument {
                if summary.as_ref().is_none_or(|summary| summary.reads_unset.contains(&parameter)) {
                    self.read(place);
                }
                self.write(
                    place,
                    summary.as_ref().is_some_and(|summary| summary.sets.contains(&parameter)),
                );
            }
        }

        // A callee with no summary yet is being followed further out, so this call is recursive.
        let is_outer = |variable: &&SymbolId| model.owner(**variable) != callee;
        let Some(summary) = summary else {
            self.usage.reentered.extend((callee != self.routine).then_some(callee));
            let restarted =
                self.counting.iter().filter(is_outer).filter(|&&v| model.owner(v) != self.routine);
            return self
                .usage
                .disturbances
                .extend(restarted.map(|&variable| (call.span, variable)));
        };

        summary
            .reads_unset
            .iter()
            .filter(is_outer)
            .for_each(|&variable| self.read_variable(variable));
        for &variable in summary.changes.iter().filter(is_outer) {
            self.summary.changes.insert(variable);
            if self.counting.contains(&variable) && model.variable(variable).role != Role::Result {
                self.usage.disturbances.push((call.span, variable));
            }
            if summary.counts_with.contains(&variable) {
                self.summary.counts_with.insert(variable);
                self.known.remove(&variable);
            }
            if summary.sets.contains(&variable) || self.known.contains_key(&variable) {
                self.known.insert(variable, Setter::Callee);
            }
        }
    }
}
