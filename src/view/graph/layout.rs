//! Places the nodes in ranks. The `dagre` crate finds the ranks, the order within each, and a lane
//! for every edge through the ranks that it passes. The gaps between ranks are set here.

use dagre::graph::GraphOptions;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::{Graph, Node};

pub const LETTER: f64 = 7.9;
pub const SMALL_LETTER: f64 = 6.1;
const NODE_HEIGHT: f64 = 32.0;
/// The room on both sides of a node's text, together.
const TEXT_MARGINS: f64 = 16.0;
const NODE_GAP: f64 = 26.0;
const EDGE_GAP: f64 = 10.0;
/// The gap between ranks, when they are rows and when they are columns.
const ROW_GAP: f64 = 30.0;
const COLUMN_GAP: f64 = 46.0;
/// Between a group's frame and what is in it, and below for the title, where it hides no arrow's head.
pub const PADDING: f64 = 7.0;
pub const TITLE_HEIGHT: f64 = 17.0;
/// How far the arrow of a node that needs itself stands out.
pub const LOOP: f64 = 16.0;

/// The way that arrows run.
#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    Down,
    Right,
}

/// A place or a size, along the flow and across it.
#[derive(Clone, Copy, Default)]
pub struct Spot {
    pub along: f64,
    pub across: f64,
}

impl Flow {
    pub fn spot(self, x: f64, y: f64) -> Spot {
        match self {
            Flow::Down => Spot { along: y, across: x },
            Flow::Right => Spot { along: x, across: y },
        }
    }

    pub fn xy(self, Spot { along, across }: Spot) -> (f64, f64) {
        match self {
            Flow::Down => (across, along),
            Flow::Right => (along, across),
        }
    }
}

pub struct Placed {
    pub rank: usize,
    pub across: f64,
    pub size: Spot,
}

/// The strip that the nodes of one rank stand in.
#[derive(Clone, Copy, Default)]
pub struct Rank {
    pub middle: f64,
    pub thickness: f64,
}

pub struct Layout {
    pub flow: Flow,
    pub nodes: Vec<Placed>,
    pub ranks: Vec<Rank>,
    /// For each edge, where it crosses each rank between its ends, from its start on.
    pub lanes: Vec<Vec<(usize, f64)>>,
}

pub fn width_of(text: &str, letter: f64) -> f64 {
    text.chars().count() as f64 * letter
}

fn node_width(node: &Node) -> f64 {
    width_of(&node.name, LETTER).max(width_of(&node.caption(), SMALL_LETTER)) + TEXT_MARGINS
}

type Dagre = dagre::graph::Graph<NodeLabel, EdgeLabel>;

/// `dagre` always works downward here, so its `y` is along the flow.
fn run_dagre(graph: &Graph, sizes: &[Spot]) -> Dagre {
    let mut dagre =
        Dagre::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (id, size) in sizes.iter().enumerate() {
        let label = NodeLabel { width: size.across, height: size.along, ..NodeLabel::default() };
        dagre.set_node(format!("n{id}"), Some(label));
    }
    for id in 1..graph.groups.len() {
        dagre.set_node(format!("g{id}"), Some(NodeLabel::default()));
    }
    for (id, group) in graph.groups.iter().enumerate().skip(1) {
        let nodes = group.nodes.iter().map(|node| format!("n{node}"));
        for member in nodes.chain(group.groups.iter().map(|inner| format!("g{inner}"))) {
            dagre.set_parent(&member, Some(&format!("g{id}")));
        }
    }
    for &(user, needed, _) in graph.edges.iter().filter(|(user, needed, _)| user != needed) {
        dagre.set_edge(format!("n{user}"), format!("n{needed}"), Some(EdgeLabel::default()), None);
    }
    let spacing =
        LayoutOptions { nodesep: NODE_GAP, edgesep: EDGE_GAP, ..LayoutOptions::default() };
    dagre::layout(&mut dagre, Some(spacing));
    dagre
}

/// The room that each node takes: its box, its loop, and the titles of the groups that it heads.
fn rooms(graph: &Graph, flow: Flow) -> Vec<Spot> {
    let mut widths: Vec<f64> = graph.nodes.iter().map(node_width).collect();
    for (id, group) in graph.groups.iter().enumerate().skip(1) {
        let mut inward =
            std::iter::successors(Some(id), |&id| graph.groups[id].groups.first().copied());
        if let Some(&first) = inward.find_map(|id| graph.groups[id].nodes.first()) {
            widths[first] = widths[first].max(width_of(&group.title, SMALL_LETTER));
        }
    }
    widths.into_iter().map(|width| flow.spot(width, NODE_HEIGHT)).collect()
}

pub fn lay_out(graph: &Graph, flow: Flow) -> Option<Layout> {
    let sizes = rooms(graph, flow);
    let mut with_loops = sizes.clone();
    for &(node, ..) in graph.edges.iter().filter(|(user, needed, _)| user == needed) {
        with_loops[node].across += LOOP;
    }
    let dagre = run_dagre(graph, &with_loops);
    let centre = |id: usize| dagre.node(&format!("n{id}")).and_then(|node| node.x.zip(node.y));
    let centres: Vec<(f64, f64)> = (0..sizes.len()).map(centre).collect::<Option<_>>()?;
    let mut levels: Vec<f64> = centres.iter().map(|&(_, level)| level).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| (*a - *b).abs() < 1.0);
    let rank_at = |along: f64| {
        let rank = levels.partition_point(|&level| level < along - 1.0);
        levels.get(rank).filter(|&level| level - along < 1.0).map(|_| rank)
    };

    let nodes =
        centres.iter().zip(sizes).zip(with_loops).map(|((&(across, along), size), room)| {
            Some(Placed {
                rank: rank_at(along)?,
                across: across - (room.across - size.across) / 2.0,
                size,
            })
        });
    let nodes: Vec<Placed> = nodes.collect::<Option<_>>()?;
    let lanes = graph.edges.iter().map(|&(user, needed, _)| {
        let edge = dagre.edge(&format!("n{user}"), &format!("n{needed}"), None);
        let points = edge.into_iter().flat_map(|edge| &edge.points);
        let ends = [nodes[user].rank, nodes[needed].rank];
        let crossings = points.filter_map(|point| Some((rank_at(point.y)?, point.x)));
        crossings.filter(|(rank, _)| !ends.contains(rank)).collect()
    });
    let lanes = lanes.collect();
    let ranks = space_ranks(graph, &nodes, levels.len(), flow);
    Some(Layout { flow, nodes, ranks, lanes })
}

/// The first and last rank of a group, and how many frames start and end there with its own.
#[derive(Clone, Copy)]
struct Reach {
    first: (usize, u32),
    last: (usize, u32),
}

/// Notes in `frames` how many frames start before each rank, and how many end after it.
fn count_frames(
    graph: &Graph,
    id: usize,
    nodes: &[Placed],
    frames: &mut [(u32, u32)],
) -> Option<Reach> {
    let group = &graph.groups[id];
    let mut members: Vec<Reach> = group
        .groups
        .iter()
        .filter_map(|&inner| count_frames(graph, inner, nodes, frames))
        .collect();
    let ranks = group.nodes.iter().map(|&node| (nodes[node].rank, 0));
    members.extend(ranks.map(|rank| Reach { first: rank, last: rank }));
    let first =
        members.iter().map(|member| member.first).min_by_key(|&(rank, depth)| (rank, !depth))?;
    let last = members.iter().map(|member| member.last).max()?;
    let own = u32::from(id > 0);
    frames[first.0].0 = frames[first.0].0.max(first.1 + own);
    frames[last.0].1 = frames[last.0].1.max(last.1 + own);
    Some(Reach { first: (first.0, first.1 + own), last: (last.0, last.1 + own) })
}

fn space_ranks(graph: &Graph, nodes: &[Placed], count: usize, flow: Flow) -> Vec<Rank> {
    let mut frames = vec![(0, 0); count];
    count_frames(graph, 0, nodes, &mut frames);
    let mut ranks = vec![Rank::default(); count];
    for node in nodes {
        ranks[node.rank].thickness = ranks[node.rank].thickness.max(node.size.along);
    }
    let (gap, closing) = match flow {
        Flow::Down => (ROW_GAP, TITLE_HEIGHT),
        Flow::Right => (COLUMN_GAP, PADDING),
    };
    let mut reached = 0.0;
    for (rank, (starting, ending)) in ranks.iter_mut().zip(frames) {
        rank.middle = reached + f64::from(starting) * PADDING + rank.thickness / 2.0;
        reached = rank.middle + rank.thickness / 2.0 + f64::from(ending) * closing + gap;
    }
    ranks
}
