//! Cuts the whole graph down to the part that is asked for.

use std::collections::BTreeMap;

use super::{Emphasis, Graph, GraphPart, Group, Node, NodeKind};

impl Graph {
    pub(super) fn select(self, part: GraphPart) -> Graph {
        let is_kept = |node: &Node| match part {
            GraphPart::All => node.host.is_none() || node.emphasis == Emphasis::Cycle,
            GraphPart::Routines => node.kind == NodeKind::Routine,
            GraphPart::Types => node.kind == NodeKind::Type,
        };
        let mut numbers = 0..;
        let kept: Vec<Option<usize>> =
            self.nodes.iter().map(|node| is_kept(node).then(|| numbers.next()).flatten()).collect();

        // What a local variable needs, its routine needs.
        let mut edges = BTreeMap::new();
        for &(user, needed, emphasis) in &self.edges {
            let user = kept[user].or_else(|| kept[self.nodes[user].host?]);
            if let Some(ends) = user.zip(kept[needed]) {
                let known = edges.entry(ends).or_insert(emphasis);
                *known = emphasis.max(*known);
            }
        }
        let mut groups = Vec::new();
        self.keep_group(0, &kept, &mut groups);
        Graph {
            groups,
            edges: edges.into_iter().map(|((user, needed), why)| (user, needed, why)).collect(),
            nodes: self.nodes.into_iter().filter(is_kept).collect(),
        }
    }

    /// Adds a group to `groups` and gives its number there, unless nothing in it is kept.
    fn keep_group(
        &self,
        id: usize,
        kept: &[Option<usize>],
        groups: &mut Vec<Group>,
    ) -> Option<usize> {
        let (old, number) = (&self.groups[id], groups.len());
        groups.push(Group {
            title: old.title.clone(),
            is_module: old.is_module,
            nodes: old.nodes.iter().filter_map(|&node| kept[node]).collect(),
            groups: Vec::new(),
        });
        groups[number].groups =
            old.groups.iter().filter_map(|&inner| self.keep_group(inner, kept, groups)).collect();
        if number > 0 && groups[number].nodes.is_empty() && groups[number].groups.is_empty() {
            groups.pop();
            return None;
        }
        Some(number)
    }
}
