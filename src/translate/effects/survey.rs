//! Collects what some statements or expressions read and change.

use rustc_hash::FxHashMap;

use super::{Access, Effects, Location};
use crate::library::{Builtin, Effect};
use crate::model::{Model, Role, RoutineId, SymbolId, SymbolKind, TypeId, TypeKind};
use crate::syntax::ast::{Designator, Statement, StatementKind, SuffixKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::Context;

#[derive(Default)]
pub(super) struct Found {
    pub access: Access,
    pub referenced: Vec<Location>,
    pub passed: Vec<RoutineId>,
}

pub(super) struct Survey<'s, 'a> {
    cx: &'s Context<'a>,
    effects: &'s Effects,
    found: Found,
}

impl<'s, 'a> Survey<'s, 'a> {
    pub fn of(cx: &'s Context<'a>, effects: &'s Effects, walk: impl FnOnce(&mut Self)) -> Found {
        let mut survey = Survey { cx, effects, found: Found::default() };
        walk(&mut survey);
        survey.found
    }

    /// Notes what is read on the way to a variable, and gives where that lies.
    pub fn address(&mut self, place: &mut Designator) -> Option<Location> {
        walk_mut::designator(self, place);
        let (cx, symbol) = (self.cx, self.cx.symbol(&place.name)?);
        let mut location = match cx.model.symbols[symbol].kind {
            SymbolKind::Variable(_) | SymbolKind::Field(_) => Some(Location::Named(symbol)),
            SymbolKind::Routine(routine) => cx.model.routines[routine].result.map(Location::Named),
            _ => None,
        };
        for (position, suffix) in place.suffixes.iter().enumerate() {
            let before = || cx.type_after(&place.name, &place.suffixes[..position]);
            let next = match suffix.kind {
                SuffixKind::Arrow if cx.model.is_pointer(before()) => Location::Heap,
                SuffixKind::Arrow => Location::World,
                SuffixKind::Index(_) if cx.model.is_dynamic(before()) => Location::Heap,
                _ => continue,
            };
            self.found.access.reads.extend(location.replace(next));
        }
        location
    }

    fn change(&mut self, place: &mut Designator) {
        let location = self.address(place);
        self.found.access.writes.extend(location);
    }

    fn call(&mut self, call: &mut Designator, callee: SymbolId) {
        let (cx, model) = (self.cx, self.cx.model);
        let parameters = model.signature(callee).into_iter().flat_map(|s| s.parameters());
        let mut bound = FxHashMap::default();
        for (parameter, argument) in parameters.zip(call.arguments_mut().into_iter().flatten()) {
            match (&model.symbols[parameter].kind, argument.value.as_place()) {
                (SymbolKind::Formal { .. }, Some(routine)) => {
                    let routine = cx.symbol(&routine.name).and_then(|s| model.routine_of(s));
                    self.found.passed.extend(routine);
                }
                (SymbolKind::Variable(v), Some(place)) if v.role == Role::VarParameter => {
                    bound.insert(Location::Named(parameter), self.address(place));
                }
                _ => self.expression(&mut argument.value),
            }
        }
        self.found.referenced.extend(bound.values().flatten());
        let effect = match model.routine_of(callee) {
            Some(routine) => &self.effects.of_routine[routine],
            None => {
                self.found.access.writes.extend(bound.values().flatten());
                &self.effects.of_formal
            }
        };
        self.found.access.add_mapped(effect, |at| bound.get(&at).copied().unwrap_or(Some(at)));
    }

    fn builtin(&mut self, call: &mut Designator, builtin: Builtin) {
        let access = &mut self.found.access;
        match (builtin, builtin.description().effect) {
            (Builtin::Eof | Builtin::Eoln, _) => _ = access.reads.insert(Location::World),
            (Builtin::Dispose, _) => _ = access.writes.insert(Location::Heap),
            (Builtin::Break | Builtin::Continue | Builtin::Exit, _) => {}
            (_, Effect::Pure | Effect::Changes) => {}
            _ => _ = access.writes.insert(Location::World),
        }
        let changed: Vec<bool> = (0..call.arguments().len())
            .map(|position| changes_argument(self.cx, call, builtin, position))
            .collect();
        for (argument, is_changed) in call.arguments_mut().into_iter().flatten().zip(changed) {
            walk_mut::argument_parts(argument).into_iter().for_each(|part| self.expression(part));
            if let Some(place) = argument.value.as_place().filter(|_| is_changed) {
                self.change(place);
            }
        }
    }
}

/// Whether a predeclared routine may change one of its arguments, other than a file.
pub fn changes_argument(cx: &Context, call: &Designator, builtin: Builtin, at: usize) -> bool {
    let Some(place) = call.arguments()[at].value.as_designator() else { return false };
    cx.model.file_component(cx.type_of_place(place)).is_none()
        && match builtin {
            Builtin::Read | Builtin::Readln => true,
            Builtin::Write | Builtin::Writeln => false,
            _ => builtin.overloads().any(|overload| {
                let passing = overload.parameters.get(at).map(|parameter| parameter.passing);
                matches!(passing, Some("var" | "out"))
            }),
        }
}

impl VisitorMut for Survey<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        match &mut node.kind {
            StatementKind::Assign { target, value } => {
                self.expression(value);
                self.change(target);
            }
            StatementKind::Abort | StatementKind::Goto(_) => {
                self.found.access.writes.insert(Location::World);
            }
            StatementKind::With { records, body } => {
                let mut inner = Survey::of(self.cx, self.effects, |inner| inner.statement(body));
                for record in records.iter_mut().rev() {
                    let (model, ty) = (self.cx.model, self.cx.type_of_place(record));
                    let mut location = None;
                    let way = Survey::of(self.cx, self.effects, |s| location = s.address(record));
                    let mut outer = way.access;
                    outer.add_mapped(&inner.access, |at| match at {
                        Location::Named(field) if is_field_of(model, field, ty) => location,
                        _ => Some(at),
                    });
                    inner.access = outer;
                    inner.referenced.extend(way.referenced.into_iter().chain(location));
                }
                self.found.access.add(&inner.access);
                self.found.referenced.extend(inner.referenced);
                self.found.passed.extend(inner.passed);
            }
            _ => walk_mut::statement(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        match (self.cx.builtin(node), self.cx.symbol(&node.name)) {
            (Some(builtin), _) => self.builtin(node, builtin),
            (_, Some(callee)) if self.cx.model.signature(callee).is_some() => {
                self.call(node, callee)
            }
            _ => {
                let location = self.address(node);
                self.found.access.reads.extend(location);
            }
        }
    }
}

fn is_field_of(model: &Model, symbol: SymbolId, ty: TypeId) -> bool {
    matches!((&model.symbols[symbol].kind, model.type_kind(ty)),
        (SymbolKind::Field(field), TypeKind::Record(record)) if field.record == *record)
}
