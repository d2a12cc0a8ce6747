//! Finds the paths of the cycles in a strongly connected component.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::DependencyGraph;

/// Each item of a cycle, with its link to the next. The earliest item stands first.
pub type Cycle<L> = Vec<(usize, L)>;

/// A dense tangle has more cycles than anyone would read.
const MAX_CYCLES_IN_A_COMPONENT: usize = 20;

impl<L: Copy> DependencyGraph<L> {
    /// Short cycles that between them pass every link in the component.
    pub fn cycles(&self, component: &[usize]) -> Vec<Cycle<L>> {
        let inner = self.among(component);
        let mut passed = FxHashSet::default();
        let mut cycles = Vec::new();
        for item in 0..component.len() {
            for (needed, link) in inner.dependencies_of(item) {
                if passed.contains(&(item, needed)) || cycles.len() == MAX_CYCLES_IN_A_COMPONENT {
                    continue;
                }
                let mut cycle = vec![(item, link)];
                cycle.extend(inner.shortest_path(needed, item));
                let next_items = cycle.iter().cycle().skip(1);
                passed.extend(cycle.iter().zip(next_items).map(|(from, to)| (from.0, to.0)));
                let earliest = (0..cycle.len()).min_by_key(|&at| cycle[at].0).unwrap_or(0);
                cycle.rotate_left(earliest);
                cycles
                    .push(cycle.into_iter().map(|(item, link)| (component[item], link)).collect());
            }
        }
        cycles
    }

    /// The items and links from `start` up to, but without, `goal`.
    fn shortest_path(&self, start: usize, goal: usize) -> Vec<(usize, L)> {
        let mut reached_from = vec![None; self.graph.node_count()];
        let mut queue = VecDeque::from([start]);
        while let Some(item) = queue.pop_front().filter(|&item| item != goal) {
            for (next, link) in self.dependencies_of(item) {
                if next != start && reached_from[next].is_none() {
                    reached_from[next] = Some((item, link));
                    queue.push_back(next);
                }
            }
        }
        let backwards = std::iter::successors(reached_from[goal], |&(item, _)| reached_from[item]);
        let mut path: Vec<_> = backwards.collect();
        path.reverse();
        path
    }
}
