//! What evaluating a piece of the tree may read and change, and whether two pieces can be swapped.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Draft;
use super::walk::{self, Pass, arguments, as_designator};
use crate::library::{Builtin, Effect};
use crate::model::{Id, Model, Role, RoutineId, Shape, SymbolId, SymbolKind, Table, TypeId};
use crate::order::Needs;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, RoutineBody, Statement, StatementKind,
    SuffixKind,
};

/// Longer lists become `Anywhere`, which keeps the analysis linear.
const MOST_LOCATIONS: usize = 64;
const MOST_ROUNDS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Location {
    Anywhere,
    /// A variable, or a field that `with` has opened.
    Named(SymbolId),
    Heap,
    /// Files, the random generator, and whether the program goes on at all.
    World,
}

#[derive(Clone, Default, PartialEq)]
pub struct Access {
    reads: BTreeSet<Location>,
    writes: BTreeSet<Location>,
    /// It calls a routine that may call itself.
    recurses: bool,
}

impl Access {
    pub fn has_effect(&self) -> bool {
        !self.writes.is_empty()
    }

    /// Whether evaluating this twice changes nothing, and takes only twice as long.
    pub fn is_repeatable(&self) -> bool {
        !self.has_effect() && !self.recurses
    }

    pub fn add(&mut self, other: &Access) {
        self.add_mapped(other, Some);
    }

    fn add_mapped(&mut self, other: &Access, map: impl Fn(Location) -> Option<Location>) {
        self.recurses |= other.recurses;
        for (own, more) in [(&mut self.reads, &other.reads), (&mut self.writes, &other.writes)] {
            own.extend(more.iter().copied().filter_map(&map));
            if own.len() > MOST_LOCATIONS || own.contains(&Location::Anywhere) {
                *own = BTreeSet::from([Location::Anywhere]);
            }
        }
    }

    /// What `read` does to its file.
    pub fn of_input() -> Access {
        Access { writes: BTreeSet::from([Location::World]), ..Access::default() }
    }
}

pub struct Effects {
    of_routine: Table<RoutineId, Access>,
    /// What any routine that is passed as an argument may do.
    of_formal: Access,
    /// What a `var` parameter or a `with` may stand for.
    referenced: FxHashSet<Location>,
}

impl Effects {
    pub fn find(draft: &Draft, blocks: &mut [Block]) -> Effects {
        let model = draft.model;
        let mut effects = Effects {
            of_routine: model.routines.map(|_| Access::default()),
            of_formal: Access::default(),
            referenced: FxHashSet::default(),
        };
        let mut bodies = FxHashMap::default();
        for (position, block) in blocks.iter_mut().enumerate() {
            find_bodies(draft, &mut block.declarations, &mut bodies);
            bodies.extend((position == 0).then_some((RoutineId::MAIN, &mut block.body)));
        }
        let passed = effects.settle(draft, &mut bodies);
        if !passed.is_empty() {
            passed.iter().for_each(|&routine| effects.of_formal.add(&effects.of_routine[routine]));
            effects.settle(draft, &mut bodies);
        }
        effects
    }

    /// Sums up each routine after those that it calls. Gives those that are passed as arguments.
    fn settle(&mut self, draft: &Draft, bodies: &mut Bodies) -> Vec<RoutineId> {
        let mut calls = Needs::new(draft.model.routines.len());
        for (caller, callee) in draft.model.calls() {
            calls.add(caller.index(), callee.index(), ());
        }
        let mut passed = Vec::new();
        for group in calls.groups() {
            let recurses = calls.is_cyclic(&group);
            let routines: Vec<RoutineId> = group.into_iter().map(RoutineId::new).collect();
            let is_settled = (0..MOST_ROUNDS).any(|_| {
                let grown = routines.iter().filter(|&&routine| {
                    let Some(body) = bodies.get_mut(&routine) else { return false };
                    let found = Survey::of(draft, self, |survey| walk::sequence(survey, body));
                    let mut access = Access { recurses, ..Access::default() };
                    access.add_mapped(&found.access, |at| outside(draft, routine, at));
                    self.referenced.extend(found.referenced);
                    passed.extend(found.passed);
                    std::mem::replace(&mut self.of_routine[routine], access.clone()) != access
                });
                grown.count() == 0 || !recurses
            });
            for &routine in routines.iter().filter(|_| !is_settled) {
                self.of_routine[routine].writes = BTreeSet::from([Location::Anywhere]);
            }
        }
        passed
    }

    pub fn of_value(&self, draft: &Draft, value: &mut Expr) -> Access {
        Survey::of(draft, self, |survey| survey.expression(value)).access
    }

    /// What it takes to find a variable, without looking at its value.
    pub fn of_address(&self, draft: &Draft, place: &mut Designator) -> Access {
        Survey::of(draft, self, |survey| _ = survey.address(place)).access
    }

    /// Whether it can matter which of two things is evaluated first.
    pub fn interfere(&self, draft: &Draft, a: &Access, b: &Access) -> bool {
        let is_alias = |location| match location {
            Location::Named(symbol) => match draft.model.symbols[symbol].kind {
                SymbolKind::Variable(variable) => variable.role == Role::VarParameter,
                _ => true,
            },
            _ => false,
        };
        let may_stand_for = |x, y| {
            x == Location::Anywhere || is_alias(x) && (is_alias(y) || self.referenced.contains(&y))
        };
        let disturbs = |a: &Access, b: &Access| {
            a.writes.iter().any(|&x| {
                let mut touched = b.reads.iter().chain(&b.writes);
                touched.any(|&y| x == y || may_stand_for(x, y) || may_stand_for(y, x))
            })
        };
        disturbs(a, b) || disturbs(b, a)
    }
}

type Bodies<'t> = FxHashMap<RoutineId, &'t mut Vec<Statement>>;

fn find_bodies<'t>(draft: &Draft, declarations: &'t mut [Declaration], bodies: &mut Bodies<'t>) {
    for declaration in declarations {
        match &mut declaration.kind {
            DeclarationKind::Module(module) => find_bodies(draft, &mut module.declarations, bodies),
            DeclarationKind::Routine(routine) => {
                if let Some(SymbolKind::Routine(id)) = draft.kind(&routine.heading.name)
                    && let RoutineBody::Block(block) = &mut routine.body
                {
                    find_bodies(draft, &mut block.declarations, bodies);
                    bodies.insert(*id, &mut block.body);
                }
            }
            _ => {}
        }
    }
}

/// A location, unless it lasts only for one call of a routine.
fn outside(draft: &Draft, routine: RoutineId, location: Location) -> Option<Location> {
    let Location::Named(symbol) = location else { return Some(location) };
    let is_own = draft.model.owner(symbol) == routine
        && matches!(draft.model.symbols[symbol].kind, SymbolKind::Variable(v) if v.role != Role::VarParameter);
    (!is_own).then_some(location)
}

#[derive(Default)]
struct Found {
    access: Access,
    referenced: Vec<Location>,
    passed: Vec<RoutineId>,
}

/// Collects what some statements or expressions do.
struct Survey<'s, 'a> {
    draft: &'s Draft<'a>,
    effects: &'s Effects,
    found: Found,
}

impl<'s, 'a> Survey<'s, 'a> {
    fn of(draft: &'s Draft<'a>, effects: &'s Effects, walk: impl FnOnce(&mut Self)) -> Found {
        let mut survey = Survey { draft, effects, found: Found::default() };
        walk(&mut survey);
        survey.found
    }

    /// Notes what is read on the way to a variable, and gives where that lies.
    fn address(&mut self, place: &mut Designator) -> Option<Location> {
        walk::designator(self, place);
        let (draft, symbol) = (self.draft, self.draft.symbol(&place.name)?);
        let mut location = match draft.model.symbols[symbol].kind {
            SymbolKind::Variable(_) | SymbolKind::Field(_) => Some(Location::Named(symbol)),
            SymbolKind::Routine(routine) => {
                draft.model.routines[routine].result.map(Location::Named)
            }
            _ => None,
        };
        for (position, suffix) in place.suffixes.iter().enumerate() {
            let before = || draft.type_after(&place.name, &place.suffixes[..position]);
            let next = match suffix.kind {
                SuffixKind::Arrow if draft.model.is_pointer(before()) => Location::Heap,
                SuffixKind::Arrow => Location::World,
                SuffixKind::Index(_) if draft.model.is_dynamic(before()) => Location::Heap,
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
        let (draft, model) = (self.draft, self.draft.model);
        let parameters = model.signature(callee).into_iter().flat_map(|s| s.parameters());
        let mut bound = FxHashMap::default();
        for (parameter, argument) in parameters.zip(walk::arguments_mut(call).into_iter().flatten())
        {
            match (&model.symbols[parameter].kind, walk::as_place(&mut argument.value)) {
                (SymbolKind::Formal { .. }, Some(routine)) => {
                    let routine = draft.symbol(&routine.name).and_then(|s| model.routine_of(s));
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
        let changed: Vec<bool> = (0..arguments(call).len())
            .map(|position| changes_argument(self.draft, call, builtin, position))
            .collect();
        for (argument, is_changed) in walk::arguments_mut(call).into_iter().flatten().zip(changed) {
            walk::parts(argument).into_iter().for_each(|part| self.expression(part));
            if let Some(place) = walk::as_place(&mut argument.value).filter(|_| is_changed) {
                self.change(place);
            }
        }
    }
}

/// Whether a predeclared routine may change one of its arguments, other than a file.
pub fn changes_argument(draft: &Draft, call: &Designator, builtin: Builtin, at: usize) -> bool {
    let Some(place) = as_designator(&arguments(call)[at].value) else { return false };
    draft.model.file_component(draft.type_of_place(place)).is_none()
        && match builtin {
            Builtin::Read | Builtin::Readln => true,
            Builtin::Write | Builtin::Writeln => false,
            _ => builtin.overloads().any(|overload| {
                let passing = overload.parameters.get(at).map(|parameter| parameter.passing);
                matches!(passing, Some("var" | "out"))
            }),
        }
}

impl Pass for Survey<'_, '_> {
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
                let mut inner = Survey::of(self.draft, self.effects, |inner| inner.statement(body));
                for record in records.iter_mut().rev() {
                    let (model, ty) = (self.draft.model, self.draft.type_of_place(record));
                    let mut location = None;
                    let way =
                        Survey::of(self.draft, self.effects, |s| location = s.address(record));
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
            _ => walk::statement(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        match (self.draft.builtin(node), self.draft.symbol(&node.name)) {
            (Some(builtin), _) => self.builtin(node, builtin),
            (_, Some(callee)) if self.draft.model.signature(callee).is_some() => {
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
    matches!((&model.symbols[symbol].kind, model.shape(ty)),
        (SymbolKind::Field(field), Shape::Record(record)) if field.record == *record)
}
