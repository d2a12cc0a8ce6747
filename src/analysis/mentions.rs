//! Which routines of one block mention one another, which decides their order in Pascal.

use rustc_hash::FxHashMap;

use super::CallGraph;
use crate::model::{Model, RoutineId};
use crate::order::{Declare, DependencyGraph};

/// For each routine, those declared in the same block that it or its inner routines mention.
pub struct Mentions(FxHashMap<RoutineId, Vec<RoutineId>>);

impl Mentions {
    pub fn find(model: &Model) -> Mentions {
        let mut mentions: FxHashMap<RoutineId, Vec<RoutineId>> = FxHashMap::default();
        for (caller, callee) in CallGraph::of(model).calls() {
            let is_beside_callee = |&routine: &RoutineId| {
                model.routines[routine].parent == model.routines[callee].parent
            };
            if let Some(sibling) = model.routine_chain(caller).find(is_beside_callee) {
                mentions.entry(sibling).or_default().push(callee);
            }
        }
        Mentions(mentions)
    }

    /// The order in which Pascal declares a block's routines. Its numbers are positions in `routines`.
    pub fn order(&self, routines: &[RoutineId]) -> Vec<Declare> {
        let position: FxHashMap<RoutineId, usize> = routines.iter().copied().zip(0..).collect();
        let mut graph = DependencyGraph::new(routines.len());
        for (at, routine) in routines.iter().enumerate() {
            let mentioned = self.0.get(routine).into_iter().flatten();
            mentioned
                .filter_map(|callee| position.get(callee))
                .for_each(|&needed| graph.add(at, needed, ()));
        }
        graph.with_forwards()
    }
}
