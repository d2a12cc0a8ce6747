//! Orders routines, and chooses the few in each cycle that are declared `forward`.

use petgraph::Direction;
use petgraph::graph::NodeIndex;

use super::{DependencyGraph, post_order};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declare {
    Forward(usize),
    Body(usize),
}

/// Each choice analyses the component again. Past this much work, plain depth-first order decides.
const LINKS_TO_EXAMINE: usize = 1_000_000;

impl<L: Copy> DependencyGraph<L> {
    /// An order in which every item is declared before another one needs it.
    pub fn with_forwards(&self) -> Vec<Declare> {
        let mut declarations = Vec::new();
        for component in self.components() {
            if let [only] = component[..] {
                declarations.push(Declare::Body(only));
                continue;
            }
            let inner = self.among(&component);
            let order = inner.order_in_cycle();
            let mut is_declared = vec![false; component.len()];
            for &item in &order {
                is_declared[item] = true;
                for (needed, _) in inner.dependencies_of(item) {
                    if !std::mem::replace(&mut is_declared[needed], true) {
                        declarations.push(Declare::Forward(component[needed]));
                    }
                }
            }
            declarations.extend(order.into_iter().map(|item| Declare::Body(component[item])));
        }
        declarations
    }

    /// Breaks the cycles greedily, at the item that the most paths run through.
    fn order_in_cycle(&self) -> Vec<usize> {
        let count = self.graph.node_count();
        let mut is_forward = vec![false; count];
        for _ in 0..LINKS_TO_EXAMINE / self.graph.edge_count() {
            let rest = self.without_edges_to(&is_forward);
            let cycles: Vec<_> = rest.components().into_iter().filter(|g| g.len() > 1).collect();
            if cycles.is_empty() {
                break;
            }
            for cycle in cycles {
                is_forward[cycle[rest.among(&cycle).busiest()]] = true;
            }
        }
        let rest = self.without_edges_to(&is_forward);
        post_order(count, |item| {
            rest.dependencies_of(item).into_iter().map(|edge| edge.0).collect()
        })
    }

    fn without_edges_to(&self, is_forward: &[bool]) -> DependencyGraph<L> {
        let mut rest = DependencyGraph::new(is_forward.len());
        for item in 0..is_forward.len() {
            for (needed, link) in self.dependencies_of(item) {
                if needed != item && !is_forward[needed] {
                    rest.add(item, needed, link);
                }
            }
        }
        rest
    }

    fn busiest(&self) -> usize {
        let links = |item, way| self.graph.neighbors_directed(NodeIndex::new(item), way).count();
        let paths =
            |&item: &usize| links(item, Direction::Incoming) * links(item, Direction::Outgoing);
        (0..self.graph.node_count()).max_by_key(paths).unwrap_or(0)
    }
}
