//! The graph as a picture, laid out by the `dagre` crate.

use dagre::graph::GraphOptions;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::super::escape_markup;
use super::*;

/// Layout takes more than linear time, and a larger picture cannot be read anyway.
const MOST_NODES_AND_EDGES: usize = 900;
const LETTER: f64 = 7.9;
const SMALL_LETTER: f64 = 6.1;
const NODE_HEIGHT: f64 = 38.0;
const MARGIN: f64 = 24.0;
const EMPHASES: [Emphasis; 4] =
    [Emphasis::None, Emphasis::Pointer, Emphasis::Forward, Emphasis::Cycle];

type Layout = dagre::graph::Graph<NodeLabel, EdgeLabel>;
type Point = (f64, f64);

#[derive(Clone, Copy)]
struct Rectangle {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

fn width_of(text: &str, letter: f64) -> f64 {
    text.chars().count() as f64 * letter
}

fn lay_out(graph: &Graph) -> Layout {
    let mut layout =
        Layout::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (id, node) in graph.nodes.iter().enumerate() {
        let width =
            width_of(&node.name, LETTER).max(width_of(&node.caption(), SMALL_LETTER)) + 20.0;
        layout.set_node(
            format!("n{id}"),
            Some(NodeLabel { width, height: NODE_HEIGHT, ..NodeLabel::default() }),
        );
    }
    for (id, group) in graph.groups.iter().enumerate().skip(1) {
        let name = format!("g{id}");
        layout.set_node(name.clone(), Some(NodeLabel::default()));
        // The title is a node of the group, so that the layout keeps room for it.
        layout.set_node(
            format!("t{id}"),
            Some(NodeLabel {
                width: width_of(&group.title, SMALL_LETTER),
                height: 12.0,
                ..NodeLabel::default()
            }),
        );
        let members = group.nodes.iter().map(|node| format!("n{node}")).chain([format!("t{id}")]);
        members.for_each(|member| _ = layout.set_parent(&member, Some(&name)));
    }
    for (id, group) in graph.groups.iter().enumerate().skip(1) {
        group
            .groups
            .iter()
            .for_each(|inner| _ = layout.set_parent(&format!("g{inner}"), Some(&format!("g{id}"))));
    }
    for &(user, needed, emphasis) in graph.edges.iter().filter(|(user, needed, _)| user != needed) {
        let height = if emphasis == Emphasis::None { 0.0 } else { 12.0 };
        let label = EdgeLabel {
            width: width_of(emphasis.word(), SMALL_LETTER),
            height,
            label_offset: 2.0,
            ..EdgeLabel::default()
        };
        layout.set_edge(format!("n{user}"), format!("n{needed}"), Some(label), None);
    }
    let spacing = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 22.0,
        edgesep: 10.0,
        ranksep: 36.0,
        marginx: MARGIN,
        marginy: MARGIN,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut layout, Some(spacing));
    layout
}

fn rectangle(layout: &Layout, name: &str) -> Option<Rectangle> {
    let &NodeLabel { x, y, width, height, .. } = layout.node(name)?;
    Some(Rectangle { x: x? - width / 2.0, y: y? - height / 2.0, width, height })
}

pub(super) fn draw(graph: &Graph) -> Option<String> {
    if graph.nodes.len() + graph.edges.len() > MOST_NODES_AND_EDGES {
        return None;
    }
    let layout = lay_out(graph);
    let (mut body, mut corner): (String, Point) = (String::new(), (0.0, 0.0));
    let mut frame = |Rectangle { x, y, width, height }: Rectangle, look: String| {
        corner = (corner.0.max(x + width), corner.1.max(y + height));
        format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {look}/>\n"
        )
    };
    for (id, Group { title, is_module, .. }) in graph.groups.iter().enumerate().skip(1) {
        let area = rectangle(&layout, &format!("g{id}"))?;
        let look = if *is_module {
            "fill=\"#7c3aed\" stroke=\"#7c3aed\""
        } else {
            "fill=\"#64748b\" stroke=\"#64748b\" stroke-dasharray=\"4 3\""
        };
        body += &frame(area, format!("rx=\"8\" fill-opacity=\"0.05\" {look}"));
        body += &label(
            (area.x + 6.0 + width_of(title, SMALL_LETTER) / 2.0, area.y + 8.0),
            title,
            10,
            "#475569",
        );
    }
    let mut boxes = String::new();
    for (id, node) in graph.nodes.iter().enumerate() {
        let area = rectangle(&layout, &format!("n{id}"))?;
        let radius = if node.kind == NodeKind::Routine { 12 } else { 2 };
        boxes += &frame(
            area,
            format!(
                "rx=\"{radius}\" fill=\"{}\" stroke=\"{}\" stroke-width=\"{}\"",
                node.kind.fill(),
                node.emphasis.color(),
                node.emphasis.width()
            ),
        );
        boxes += &label((area.x + area.width / 2.0, area.y + 13.0), &node.name, 13, "#0f172a");
        boxes += &label((area.x + area.width / 2.0, area.y + 28.0), &node.caption(), 10, "#475569");
    }
    for &(user, needed, emphasis) in &graph.edges {
        let (points, word_at) = route(&layout, user, needed)?;
        corner = points
            .iter()
            .fold(corner, |corner, point| (corner.0.max(point.0), corner.1.max(point.1)));
        body += &arrow(&points, emphasis);
        if emphasis != Emphasis::None {
            boxes += &label(word_at, emphasis.word(), 10, emphasis.color());
        }
    }
    let heads: String = EMPHASES.map(arrow_head).concat();
    let (width, height) = ((corner.0 + MARGIN).ceil(), (corner.1 + MARGIN).ceil());
    Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"monospace\" text-anchor=\"middle\">\n<defs>{heads}</defs>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}{boxes}</svg>\n"
    ))
}

/// The points of an edge, and the place for its word.
fn route(layout: &Layout, user: usize, needed: usize) -> Option<(Vec<Point>, Point)> {
    if user == needed {
        let area = rectangle(layout, &format!("n{user}"))?;
        let (x, y) = (area.x + area.width - 16.0, area.y);
        return Some((
            vec![(x - 9.0, y), (x - 13.0, y - 17.0), (x + 13.0, y - 17.0), (x + 9.0, y)],
            (x - 36.0, y - 8.0),
        ));
    }
    let edge = layout.edge(&format!("n{user}"), &format!("n{needed}"), None)?;
    let points: Vec<Point> = edge.points.iter().map(|point| (point.x, point.y)).collect();
    let word_at = edge.x.zip(edge.y).or(points.get(points.len() / 2).copied())?;
    Some((points, word_at))
}

fn label((x, y): Point, text: &str, size: u8, color: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"0.35em\" font-size=\"{size}\" fill=\"{color}\">{}</text>\n",
        escape_markup(text)
    )
}

/// A curve from the first point to the last that bends towards the others.
fn arrow(points: &[Point], emphasis: Emphasis) -> String {
    let ([(x, y), bends @ ..], Some((end_x, end_y))) = (points, points.last()) else {
        return String::new();
    };
    let curves = bends.windows(2).map(|pair| {
        let ((x, y), (next_x, next_y)) = (pair[0], pair[1]);
        format!(" Q{x:.1} {y:.1} {:.1} {:.1}", (x + next_x) / 2.0, (y + next_y) / 2.0)
    });
    let path = format!("M{x:.1} {y:.1}{} L{end_x:.1} {end_y:.1}", curves.collect::<String>());
    let dashes = if emphasis == Emphasis::Pointer { " stroke-dasharray=\"5 3\"" } else { "" };
    let (color, width, head) = (emphasis.color(), emphasis.width().min(2), emphasis as u8);
    format!(
        "<path d=\"{path}\" fill=\"none\" stroke=\"{color}\" stroke-width=\"{width}\"{dashes} marker-end=\"url(#head{head})\"/>\n"
    )
}

fn arrow_head(emphasis: Emphasis) -> String {
    format!(
        "<marker id=\"head{}\" viewBox=\"0 0 10 10\" refX=\"9\" refY=\"5\" markerWidth=\"9\" markerHeight=\"9\" \
         markerUnits=\"userSpaceOnUse\" orient=\"auto\"><path d=\"M0 1L10 5L0 9z\" fill=\"{}\"/></marker>",
        emphasis as u8,
        emphasis.color()
    )
}
