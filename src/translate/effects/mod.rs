//! What evaluating a piece of the tree may read and change, and whether two pieces can be swapped.

mod survey;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::model::{Id, Role, RoutineId, SymbolId, SymbolKind, Table};
use crate::order::DependencyGraph;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, RoutineBody, Statement,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use survey::Survey;
pub use survey::changes_argument;

/// Longer lists become `Anywhere`, which keeps the analysis linear.
const MOST_LOCATIONS: usize = 64;
const MAX_ROUNDS: usize = 6;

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
    pub fn find(cx: &Context, blocks: &mut [Block]) -> Effects {
        let model = cx.model;
        let mut effects = Effects {
            of_routine: model.routines.map(|_| Access::default()),
            of_formal: Access::default(),
            referenced: FxHashSet::default(),
        };
        let mut bodies = FxHashMap::default();
        for (position, block) in blocks.iter_mut().enumerate() {
            find_bodies(cx, &mut block.declarations, &mut bodies);
            bodies.extend((position == 0).then_some((RoutineId::MAIN, &mut block.body)));
        }
        let passed = effects.settle(cx, &mut bodies);
        if !passed.is_empty() {
            passed.iter().for_each(|&routine| effects.of_formal.add(&effects.of_routine[routine]));
            effects.settle(cx, &mut bodies);
        }
        effects
    }

    /// Sums up each routine after those that it calls. Gives those that are passed as arguments.
    fn settle(&mut self, cx: &Context, bodies: &mut Bodies) -> Vec<RoutineId> {
        let mut calls = DependencyGraph::new(cx.model.routines.len());
        for (caller, callee) in crate::analysis::CallGraph::of(cx.model).calls() {
            calls.add(caller.index(), callee.index(), ());
        }
        let mut passed = Vec::new();
        for group in calls.components() {
            let recurses = calls.is_cyclic(&group);
            let routines: Vec<RoutineId> = group.into_iter().map(RoutineId::new).collect();
            let has_converged = (0..MAX_ROUNDS).any(|_| {
                let grown = routines.iter().filter(|&&routine| {
                    let Some(body) = bodies.get_mut(&routine) else { return false };
                    let found = Survey::of(cx, self, |survey| walk_mut::sequence(survey, body));
                    let mut access = Access { recurses, ..Access::default() };
                    access.add_mapped(&found.access, |at| outside(cx, routine, at));
                    self.referenced.extend(found.referenced);
                    passed.extend(found.passed);
                    std::mem::replace(&mut self.of_routine[routine], access.clone()) != access
                });
                grown.count() == 0 || !recurses
            });
            for &routine in routines.iter().filter(|_| !has_converged) {
                self.of_routine[routine].writes = BTreeSet::from([Location::Anywhere]);
            }
        }
        passed
    }

    pub fn of_value(&self, cx: &Context, value: &mut Expr) -> Access {
        Survey::of(cx, self, |survey| survey.expression(value)).access
    }

    /// What it takes to find a variable, without looking at its value.
    pub fn of_address(&self, cx: &Context, place: &mut Designator) -> Access {
        Survey::of(cx, self, |survey| _ = survey.address(place)).access
    }

    /// Whether it can matter which of two things is evaluated first.
    pub fn interfere(&self, cx: &Context, a: &Access, b: &Access) -> bool {
        let is_alias = |location| match location {
            Location::Named(symbol) => match cx.model.symbols[symbol].kind {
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

fn find_bodies<'t>(cx: &Context, declarations: &'t mut [Declaration], bodies: &mut Bodies<'t>) {
    for declaration in declarations {
        match &mut declaration.kind {
            DeclarationKind::Module(module) => find_bodies(cx, &mut module.declarations, bodies),
            DeclarationKind::Routine(routine) => {
                if let Some(SymbolKind::Routine(id)) = cx.kind(&routine.heading.name)
                    && let RoutineBody::Block(block) = &mut routine.body
                {
                    find_bodies(cx, &mut block.declarations, bodies);
                    bodies.insert(*id, &mut block.body);
                }
            }
            _ => {}
        }
    }
}

/// A location, unless it lasts only for one call of a routine.
fn outside(cx: &Context, routine: RoutineId, location: Location) -> Option<Location> {
    let Location::Named(symbol) = location else { return Some(location) };
    let is_own = cx.model.owner(symbol) == routine
        && matches!(cx.model.symbols[symbol].kind, SymbolKind::Variable(v) if v.role != Role::VarParameter);
    (!is_own).then_some(location)
}
