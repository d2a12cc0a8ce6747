//! The way of each arrow. It runs straight through a rank, in a lane where no node stands, and
//! bends only in the gaps between ranks. So it never passes behind a node.

use super::Graph;
use super::layout::{LOOP, Layout, Spot};

/// How much of a node's side is left free of arrows, and how far apart their ends are at most.
const CORNERS: f64 = 10.0;
const MAX_PORT_GAP: f64 = 14.0;

/// A cubic curve. A straight piece has its ends as its control points.
pub type Curve = [Spot; 4];

pub struct Route {
    pub curves: Vec<Curve>,
    /// Where the edge's word goes.
    pub word: Spot,
}

pub fn routes(graph: &Graph, layout: &Layout) -> Vec<Route> {
    let edges = graph.edges.iter().zip(&layout.lanes).zip(ports(graph, layout));
    let routes = edges.map(|((&(user, needed, _), lanes), [start, end])| {
        if user == needed {
            return self_loop(layout, user);
        }
        let ends = [(layout.nodes[user].rank, start), (layout.nodes[needed].rank, end)];
        let stops: Vec<(usize, f64)> = [&ends[..1], lanes, &ends[1..]].concat();
        through(layout, &stops, [user, needed])
    });
    routes.collect()
}

/// Where each edge leaves and reaches its nodes. The edges of one side are spread over it, in the
/// order of where they go next.
fn ports(graph: &Graph, layout: &Layout) -> Vec<[f64; 2]> {
    let mut sides: Vec<[Vec<(f64, usize, usize)>; 2]> = vec![Default::default(); graph.nodes.len()];
    for (edge, (&(user, needed, _), lanes)) in graph.edges.iter().zip(&layout.lanes).enumerate() {
        let ends = [(user, needed, lanes.first()), (needed, user, lanes.last())];
        for (end, (node, other, lane)) in ends.into_iter().enumerate().filter(|_| user != needed) {
            let side = usize::from(layout.nodes[other].rank > layout.nodes[node].rank);
            let next = lane.map_or(layout.nodes[other].across, |&(_, across)| across);
            sides[node][side].push((next, edge, end));
        }
    }
    let mut ports = vec![[0.0; 2]; graph.edges.len()];
    for (node, sides) in layout.nodes.iter().zip(sides) {
        for mut side in sides {
            side.sort_by(|a, b| a.0.total_cmp(&b.0));
            let count = side.len() as f64;
            let step = ((node.size.across - CORNERS) / count).min(MAX_PORT_GAP);
            for (position, (_, edge, end)) in side.into_iter().enumerate() {
                ports[edge][end] = node.across + (position as f64 - (count - 1.0) / 2.0) * step;
            }
        }
    }
    ports
}

/// `stops` are the ranks on the way, each with the place across it.
fn through(layout: &Layout, stops: &[(usize, f64)], ends: [usize; 2]) -> Route {
    /// An arrow's last piece is straight for this long, so that its head lies along it.
    const APPROACH: f64 = 7.0;
    let direction = if stops[0].0 < stops[stops.len() - 1].0 { 1.0 } else { -1.0 };
    let spot = |(rank, across): (usize, f64), offset: f64| Spot {
        along: layout.ranks[rank].middle + direction * offset,
        across,
    };
    let half = |(rank, _): (usize, f64)| layout.ranks[rank].thickness / 2.0;
    let [start, end] = ends.map(|node| layout.nodes[node].size.along / 2.0);

    let (mut curves, mut reached) = (Vec::new(), spot(stops[0], start));
    for pair in stops.windows(2) {
        let (from, to) = (spot(pair[0], half(pair[0])), spot(pair[1], -half(pair[1]) - APPROACH));
        let along = (from.along + to.along) / 2.0;
        curves.push([reached, reached, from, from]);
        curves.push([from, Spot { along, ..from }, Spot { along, ..to }, to]);
        reached = to;
    }
    let tip = spot(stops[stops.len() - 1], -end);
    curves.push([reached, reached, tip, tip]);
    let [from, .., to] = curves[1];
    // Along a level arrow, a word would hide all of it.
    let lift = layout.flow.spot(0.0, 9.0).across;
    let word = Spot {
        along: (from.along + to.along) / 2.0,
        across: (from.across + to.across) / 2.0 - lift,
    };
    Route { curves, word }
}

fn self_loop(layout: &Layout, node: usize) -> Route {
    let node = &layout.nodes[node];
    let spot = |along: f64, out: f64| Spot {
        along: layout.ranks[node.rank].middle + along,
        across: node.across + node.size.across / 2.0 + out,
    };
    // A curve reaches about three quarters of the way to its control points.
    let reach = LOOP * 1.3;
    let curve = [spot(-7.0, 0.0), spot(-15.0, reach), spot(15.0, reach), spot(7.0, 0.0)];
    Route {
        curves: vec![curve],
        word: spot(layout.flow.spot(36.0, 18.0).along, layout.flow.spot(20.0, 10.0).across),
    }
}
