//! Orders declarations by their dependencies, places `forward`, and finds illegal cycles.
//! Items are numbered in source order. Nothing here recurses, so a chain may be of any length.
//! Begin with `DependencyGraph::components`.

mod cycles;
mod forward;

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;

pub use cycles::Cycle;
pub use forward::Declare;

/// An edge leads from an item to one that it needs. Its link of type `L` says where it does.
pub struct DependencyGraph<L> {
    graph: DiGraph<(), L>,
    known: FxHashSet<(usize, usize)>,
}

impl<L: Copy> DependencyGraph<L> {
    pub fn new(items: usize) -> DependencyGraph<L> {
        let mut graph = DiGraph::with_capacity(items, items);
        for _ in 0..items {
            graph.add_node(());
        }
        DependencyGraph { graph, known: FxHashSet::default() }
    }

    /// Records a dependency. Only the first link between two items is kept.
    pub fn add(&mut self, item: usize, needed: usize, link: L) {
        if self.known.insert((item, needed)) {
            self.graph.add_edge(NodeIndex::new(item), NodeIndex::new(needed), link);
        }
    }

    /// What an item needs, in source order.
    fn dependencies_of(&self, item: usize) -> Vec<(usize, L)> {
        let edges = self.graph.edges(NodeIndex::new(item));
        let mut needed: Vec<_> =
            edges.map(|edge| (edge.target().index(), *edge.weight())).collect();
        needed.sort_unstable_by_key(|&(item, _)| item);
        needed
    }

    /// The strongly connected components. Most have one member.
    /// A component follows what it needs and otherwise keeps its place.
    pub fn components(&self) -> Vec<Vec<usize>> {
        if self.known.is_empty() {
            return (0..self.graph.node_count()).map(|item| vec![item]).collect();
        }

        let mut components: Vec<Vec<usize>> = kosaraju_scc(&self.graph)
            .into_iter()
            .map(|component| component.into_iter().map(NodeIndex::index).collect())
            .collect();
        components.iter_mut().for_each(|component| component.sort_unstable());
        components.sort_unstable_by_key(|component| component[0]);
        let mut component_of = vec![0; self.graph.node_count()];
        for (number, component) in components.iter().enumerate() {
            component.iter().for_each(|&item| component_of[item] = number);
        }
        let order = post_order(components.len(), |component| {
            let members = components[component].iter();
            let needed = members.flat_map(|&item| self.graph.neighbors(NodeIndex::new(item)));
            needed.map(|item| component_of[item.index()]).collect()
        });
        order.into_iter().map(|component| std::mem::take(&mut components[component])).collect()
    }

    /// Whether a component is a cycle.
    pub fn is_cyclic(&self, component: &[usize]) -> bool {
        component.len() > 1 || self.known.contains(&(component[0], component[0]))
    }

    /// The dependencies among some items, which are sorted. They are numbered anew from 0.
    fn among(&self, items: &[usize]) -> DependencyGraph<L> {
        let mut inner = DependencyGraph::new(items.len());
        for (position, &item) in items.iter().enumerate() {
            for (needed, link) in self.dependencies_of(item) {
                if let Ok(needed) = items.binary_search(&needed) {
                    inner.add(position, needed, link);
                }
            }
        }
        inner
    }
}

/// The items that a depth-first search meets, in the order of entering them and of leaving them.
pub struct Traversal<T> {
    pub pre_order: Vec<T>,
    pub post_order: Vec<T>,
}

/// Searches from each root in turn. An edge that closes a cycle is passed over.
pub fn depth_first<T: Copy + Eq + Hash>(
    roots: impl IntoIterator<Item = T>,
    successors: impl Fn(T) -> Vec<T>,
) -> Traversal<T> {
    let (mut pre_order, mut post_order, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    let mut work: Vec<(T, bool)> = roots.into_iter().map(|root| (root, false)).collect();
    work.reverse();
    while let Some((item, is_expanded)) = work.pop() {
        if is_expanded {
            post_order.push(item);
        } else if seen.insert(item) {
            pre_order.push(item);
            work.push((item, true));
            work.extend(successors(item).into_iter().rev().map(|next| (next, false)));
        }
    }
    Traversal { pre_order, post_order }
}

/// Takes the items in turn, each after what it needs, which is taken in source order.
fn post_order(count: usize, dependencies_of: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let sorted = |item| {
        let mut needed = dependencies_of(item);
        needed.sort_unstable();
        needed
    };
    depth_first(0..count, sorted).post_order
}

#[cfg(test)]
mod tests {
    use super::Declare::{Body, Forward};
    use super::*;

    fn graph_of(items: usize, links: &[(usize, usize)]) -> DependencyGraph<()> {
        let mut graph = DependencyGraph::new(items);
        links.iter().for_each(|&(item, needed)| graph.add(item, needed, ()));
        graph
    }

    #[test]
    fn an_item_follows_its_dependencies_and_otherwise_keeps_its_place() {
        assert_eq!(graph_of(4, &[(1, 3)]).components(), [[0], [3], [1], [2]]);
    }

    #[test]
    fn a_pair_takes_one_forward_and_self_recursion_none() {
        let declarations = graph_of(3, &[(0, 1), (1, 0), (2, 2)]).with_forwards();
        assert_eq!(declarations, [Forward(1), Body(0), Body(1), Body(2)]);
    }

    #[test]
    fn a_hub_that_many_routines_call_back_takes_one_forward() {
        let links: Vec<_> = [0, 1, 3, 4].iter().flat_map(|&arm| [(arm, 2), (2, arm)]).collect();
        let declarations = graph_of(5, &links).with_forwards();
        assert_eq!(declarations, [Forward(2), Body(0), Body(1), Body(3), Body(4), Body(2)]);
    }

    #[test]
    fn two_cycles_through_one_item_are_both_found() {
        let graph = graph_of(3, &[(0, 1), (1, 0), (0, 2), (2, 0)]);
        let paths: Vec<Vec<usize>> = graph
            .cycles(&[0, 1, 2])
            .iter()
            .map(|cycle| cycle.iter().map(|&(item, ())| item).collect())
            .collect();
        assert_eq!(paths, [[0, 1], [0, 2]]);
    }
}
