//! Splits a region into straight runs of instructions, and finds the loops among them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::instructions::needs_interpreter;
use super::set_values::small_expression;
use crate::bytecode::{Flow, Instruction};
use crate::machine::native::regions::Region;

pub struct Graph {
    /// Each comes after all that lead to it, but for the ends of loops.
    pub nodes: Vec<Node>,
    node_at: FxHashMap<u32, usize>,
    /// For each position in an expression on small sets, how many lanes that needs.
    set_lanes: FxHashMap<u32, usize>,
}

pub struct Node {
    pub span: Range<u32>,
    /// Positions, which may lie outside the region.
    pub successors: Vec<u32>,
    predecessors: Vec<usize>,
}

impl Node {
    pub fn instructions<'a>(&self, code: &'a [Instruction]) -> &'a [Instruction] {
        &code[self.span.start as usize..self.span.end as usize]
    }
}

impl Graph {
    pub fn of(code: &[Instruction], region: Region) -> Graph {
        let mut is_target = vec![false; code.len()];
        let inside = &code[region.start as usize..region.end as usize];
        inside.iter().filter_map(|i| i.target()).for_each(|to| is_target[to as usize] = true);
        let node_from = |start: u32| {
            let ends_node = |&at: &u32| {
                let instruction = code[at as usize];
                instruction.flow() != Flow::Next
                    || instruction.target().is_some()
                    || needs_interpreter(instruction)
                    || at + 1 == region.end
                    || is_target[at as usize + 1]
            };
            let last = (start..region.end).find(ends_node).expect("the region's end ends one");
            Node {
                span: start..last + 1,
                successors: successors(code, last),
                predecessors: Vec::new(),
            }
        };

        // The last successor is searched first, so the order stays near that of the source.
        let mut node_at = FxHashMap::from_iter([(region.start, 0)]);
        let (mut nodes, mut path) = (Vec::new(), vec![(node_from(region.start), 0)]);
        while let Some((node, searched)) = path.last_mut() {
            *searched += 1;
            match node.successors.iter().nth_back(*searched - 1) {
                Some(&next) if region.contains(next) && node_at.insert(next, 0).is_none() => {
                    path.push((node_from(next), 0));
                }
                Some(_) => {}
                None => nodes.extend(path.pop().map(|(node, _)| node)),
            }
        }
        nodes.reverse();
        node_at.extend(nodes.iter().enumerate().map(|(index, node)| (node.span.start, index)));
        let mut graph = Graph { set_lanes: set_lanes(&nodes, code), nodes, node_at };
        for from in 0..graph.nodes.len() {
            for to in graph.inner_successors(from).collect::<Vec<_>>() {
                graph.nodes[to].predecessors.push(from);
            }
        }
        graph
    }

    pub fn node_at(&self, position: u32) -> Option<usize> {
        self.node_at.get(&position).copied()
    }

    pub fn set_lanes(&self, position: u32) -> Option<usize> {
        self.set_lanes.get(&position).copied()
    }

    fn inner_successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node].successors.iter().filter_map(|&position| self.node_at(position))
    }

    /// The nodes that jump back to one.
    pub fn latches(&self, header: usize) -> impl Iterator<Item = usize> {
        self.nodes[header].predecessors.iter().copied().filter(move |&from| from >= header)
    }

    /// The nodes of the loop that starts at a header, in order, unless it has another way in.
    pub fn body(&self, header: usize) -> Option<Vec<usize>> {
        let mut body = std::collections::BTreeSet::from([header]);
        let mut work: Vec<usize> = self.latches(header).collect();
        while let Some(node) = work.pop() {
            if node < header {
                return None;
            }
            if body.insert(node) {
                work.extend(&self.nodes[node].predecessors);
            }
        }
        Some(body.into_iter().collect())
    }
}

fn set_lanes(nodes: &[Node], code: &[Instruction]) -> FxHashMap<u32, usize> {
    let mut found = FxHashMap::default();
    for Node { span, .. } in nodes {
        for at in span.clone() {
            if let Some((length, lanes)) = small_expression(&code[at as usize..span.end as usize])
                && !found.contains_key(&at)
            {
                found.extend((at..at + length as u32).map(|position| (position, lanes)));
            }
        }
    }
    found
}

fn successors(code: &[Instruction], at: u32) -> Vec<u32> {
    let instruction = code[at as usize];
    let mut successors: Vec<u32> = match instruction.flow() {
        _ if needs_interpreter(instruction) => return Vec::new(),
        Flow::Next => [at + 1].into_iter().chain(instruction.target()).collect(),
        Flow::Stop => instruction.target().into_iter().collect(),
        Flow::Table(entries) => {
            code[at as usize + 1..][..entries as usize].iter().filter_map(case_target).collect()
        }
    };
    successors.sort_unstable();
    successors.dedup();
    successors
}

pub fn case_target(entry: &Instruction) -> Option<u32> {
    match entry {
        Instruction::Case(target) => Some(target.0),
        _ => None,
    }
}
