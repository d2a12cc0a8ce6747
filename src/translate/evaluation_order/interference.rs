//! Whether two operands can be swapped. What routines do comes from `analysis::Summaries`; only the
//! operands themselves are read here, because they are half rewritten and have no typed tree.

use rustc_hash::FxHashSet;

use crate::analysis::{Effects, Location, Summaries};
use crate::library::Effect;
use crate::model::typed::{self, Node};
use crate::model::{Model, Role, SymbolId, SymbolKind};
use crate::syntax::ast::{Designator, Expr, SuffixKind};
use crate::syntax::visit::{Visitor, walk};
use crate::translate::Context;

pub struct Interference<'a> {
    summaries: Summaries<'a>,
    /// What a call of a formal routine may do: anything that some routine passed for one does.
    of_formal: Effects,
    /// What a `var` parameter, or a field opened by `with`, may stand for.
    referenced: FxHashSet<Location>,
}

impl<'a> Interference<'a> {
    pub fn new(model: &'a Model) -> Interference<'a> {
        let (summaries, mut of_formal) = (Summaries::of(model), Effects::default());
        let mut referenced: FxHashSet<_> =
            summaries.of_with.values().iter().flatten().copied().collect();
        for call in model.nodes().filter_map(Node::call) {
            for argument in &call.arguments {
                if let Some(place) = argument.reference() {
                    let location = summaries.locate(place, &mut Effects::default());
                    referenced.extend(location);
                    of_formal.writes.extend(location.filter(|_| model.callee(call).is_none()));
                } else if let &typed::Argument::Routine(passed) = argument
                    && let Some(routine) = model.routine_of(passed)
                {
                    of_formal.add(&summaries.of_routine[routine], Some);
                }
            }
        }
        Interference { summaries, of_formal, referenced }
    }

    pub fn of_values<'e>(
        &self,
        cx: &Context,
        values: impl IntoIterator<Item = &'e Expr>,
    ) -> Effects {
        let mut reader = OperandReader { cx, known: self, effects: Effects::default() };
        values.into_iter().for_each(|value| reader.expression(value));
        reader.effects
    }

    /// What it takes to find a variable, without looking at its value.
    pub fn of_address(&self, cx: &Context, place: &Designator) -> Effects {
        let mut reader = OperandReader { cx, known: self, effects: Effects::default() };
        reader.locate(place);
        reader.effects
    }

    /// Whether it can matter which of two things is evaluated first.
    pub fn between(&self, a: &Effects, b: &Effects) -> bool {
        let model = self.summaries.model;
        let is_alias = |at: Location| match at.variable().map(|symbol| &model.symbols[symbol].kind)
        {
            Some(SymbolKind::Variable(variable)) => variable.role == Role::VarParameter,
            field => field.is_some(),
        };
        let may_stand_for = |x, y| {
            x == Location::Anywhere || is_alias(x) && (is_alias(y) || self.referenced.contains(&y))
        };

        let disturbs = |a: &Effects, b: &Effects| {
            a.writes.iter().any(|&x| {
                let mut touched = b.reads.iter().chain(&b.writes);
                touched.any(|&y| x == y || may_stand_for(x, y) || may_stand_for(y, x))
            })
        };
        disturbs(a, b) || disturbs(b, a)
    }
}

/// Whether what `visit` shows a visitor only reads, so that the order within it cannot matter.
pub fn only_reads(cx: &Context, visit: impl FnOnce(&mut CallFinder)) -> bool {
    let mut finder = CallFinder { cx, is_found: false };
    visit(&mut finder);
    !finder.is_found
}

/// Looks for a call that may change something.
pub struct CallFinder<'f, 'a> {
    cx: &'f Context<'a>,
    is_found: bool,
}

impl Visitor for CallFinder<'_, '_> {
    fn designator(&mut self, node: &Designator) {
        self.is_found |= match self.cx.builtin(node) {
            Some(builtin) => {
                builtin.description().effect != Effect::Pure
                    || !self.cx.changed_arguments(node).is_empty()
            }
            None => self.cx.signature(node).is_some(),
        };
        if !self.is_found {
            walk::designator(self, node);
        }
    }
}

/// Collects the effects of operands. A field that `with` has opened counts as a variable.
struct OperandReader<'r, 'a> {
    cx: &'r Context<'a>,
    known: &'r Interference<'r>,
    effects: Effects,
}

impl OperandReader<'_, '_> {
    /// Where a variable lies. Adds what is read on the way there.
    fn locate(&mut self, place: &Designator) -> Option<Location> {
        walk::designator(self, place);
        let (cx, symbol) = (self.cx, self.cx.symbol(&place.name)?);
        let mut location = match cx.model.symbols[symbol].kind {
            SymbolKind::Variable(_) | SymbolKind::Field(_) => Some(Location::Variable(symbol)),
            SymbolKind::Routine(routine) => {
                cx.model.routines[routine].result.map(Location::Variable)
            }
            _ => None,
        };

        for (position, suffix) in place.suffixes.iter().enumerate() {
            if let SuffixKind::Arrow | SuffixKind::Index(_) = suffix.kind
                && let before = cx.type_after(&place.name, &place.suffixes[..position])
                && let Some(next) = Location::behind(cx.model, before)
            {
                self.effects.reads.extend(location.replace(next));
            }
        }
        location
    }

    /// Adds a callee's summary, with the caller's variables in place of its `var` parameters.
    fn call(&mut self, call: &Designator, parameters: impl Iterator<Item = SymbolId>) {
        let mut passed = Vec::new();
        for (position, (parameter, argument)) in parameters.zip(call.arguments()).enumerate() {
            match argument.value.as_designator().filter(|_| self.cx.is_reference(call, position)) {
                Some(place) => passed.push((Location::Variable(parameter), self.locate(place))),
                None => self.expression(&argument.value),
            }
        }

        let in_caller = |at| match at {
            Location::Contents(_) => None,
            _ => passed.iter().find(|(parameter, _)| *parameter == at).map_or(Some(at), |it| it.1),
        };
        let callee = self.cx.symbol(&call.name).and_then(|name| self.cx.model.routine_of(name));
        let summary = callee.map(|callee| &self.known.summaries.of_routine[callee]);
        summary.into_iter().for_each(|summary| self.effects.add(summary, in_caller));
        if summary.is_none_or(|summary| summary.calls_indirectly) {
            self.effects.add(&self.known.of_formal, in_caller);
        }
    }
}

impl Visitor for OperandReader<'_, '_> {
    fn designator(&mut self, node: &Designator) {
        if let Some(builtin) = self.cx.builtin(node) {
            self.effects.add_builtin(builtin);
            walk::designator(self, node);
            for place in self.cx.changed_arguments(node) {
                let location = self.locate(place);
                self.effects.writes.extend(location);
            }
        } else if let Some(signature) = self.cx.signature(node) {
            self.call(node, signature.parameters());
        } else {
            let location = self.locate(node);
            self.effects.reads.extend(location);
        }
    }
}
