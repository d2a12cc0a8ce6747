//! The call graph, and the order in which analyses visit its routines.

use crate::model::{Id, Model, RoutineId, Table, UseKind};
use crate::order::{DependencyGraph, Traversal, depth_first};

/// A cycle is gone through at most so often, which keeps every analysis linear.
const MAX_ROUNDS: usize = 6;

/// Every mention of a routine counts as a call, so no real call is missing.
pub struct CallGraph {
    /// Each routine's callees, in the order of the mentions.
    callees: Table<RoutineId, Vec<RoutineId>>,
}

/// A strongly connected component: one routine, or several that call each other.
pub struct Component {
    pub routines: Vec<RoutineId>,
    pub is_recursive: bool,
}

impl CallGraph {
    pub fn of(model: &Model) -> CallGraph {
        let mut callees = model.routines.map(|_| Vec::new());
        for used in model.uses.iter().filter(|used| used.kind == UseKind::Open) {
            callees[model.scopes[used.scope].routine].extend(model.routine_of(used.symbol));
        }
        CallGraph { callees }
    }

    /// Each caller with each of its callees.
    pub fn calls(&self) -> impl Iterator<Item = (RoutineId, RoutineId)> {
        self.callees.iter().flat_map(|(caller, all)| all.iter().map(move |&to| (caller, to)))
    }

    /// Follows the calls from each root in turn, as a reader would.
    pub fn depth_first(&self, roots: impl IntoIterator<Item = RoutineId>) -> Traversal<RoutineId> {
        depth_first(roots, |routine| self.callees[routine].clone())
    }

    /// The components, callees first.
    pub fn components(&self) -> Vec<Component> {
        let mut graph = DependencyGraph::new(self.callees.len());
        self.calls().for_each(|(caller, callee)| graph.add(caller.index(), callee.index(), ()));
        let component = |members: Vec<usize>| Component {
            is_recursive: graph.is_cyclic(&members),
            routines: members.into_iter().map(RoutineId::new).collect(),
        };
        graph.components().into_iter().map(component).collect()
    }
}

impl Component {
    /// Updates each routine until `update` says of none that it has changed.
    /// Gives `false` if that takes too long, and the caller must then assume the worst.
    pub fn reach_fixed_point(&self, mut update: impl FnMut(RoutineId) -> bool) -> bool {
        (0..MAX_ROUNDS).any(|_| {
            let changed = self.routines.iter().filter(|&&routine| update(routine)).count();
            changed == 0 || !self.is_recursive
        })
    }
}
