//! The graph as a picture.

use super::layout::{
    Flow, LOOP, Layout, PADDING, SMALL_LETTER, Spot, TITLE_HEIGHT, lay_out, width_of,
};
use super::routes::{Route, routes};
use super::{Emphasis, Graph, Group, NodeKind};
use crate::view::escape_markup;

/// Layout takes more than linear time, and a larger picture cannot be read anyway.
const MAX_NODES_AND_EDGES: usize = 900;
/// Up to here, both flows are tried, and the one that better fits a projector is taken.
const MAX_SIZE_FOR_TWO_LAYOUTS: usize = 300;
const PROJECTOR: Point = (1366.0, 768.0);
const MARGIN: f64 = 14.0;
const NAME_FONT: u8 = 13;
const SMALL_FONT: u8 = 10;
const EMPHASES: [Emphasis; 5] =
    [Emphasis::None, Emphasis::Call, Emphasis::Pointer, Emphasis::Forward, Emphasis::Cycle];

type Point = (f64, f64);

#[derive(Clone, Copy, Default)]
struct Area {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Area {
    fn around((x, y): Point, (width, height): Point) -> Area {
        let (left, top) = (x - width / 2.0, y - height / 2.0);
        Area { left, top, right: left + width, bottom: top + height }
    }

    fn join(self, other: Area) -> Area {
        Area {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    fn grown(self, below: f64, rest: f64) -> Area {
        let Area { left, top, right, bottom } = self;
        Area { left: left - rest, top: top - rest, right: right + rest, bottom: bottom + below }
    }

    fn size(self) -> Point {
        (self.right - self.left, self.bottom - self.top)
    }

    fn rect(self, look: &str) -> String {
        let (Area { left, top, .. }, (width, height)) = (self, self.size());
        format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {look}/>\n"
        )
    }
}

pub(super) fn draw(graph: &Graph) -> Option<String> {
    let flows: &[Flow] = match graph.nodes.len() + graph.edges.len() {
        ..=MAX_SIZE_FOR_TWO_LAYOUTS => &[Flow::Right, Flow::Down],
        size if size <= MAX_NODES_AND_EDGES => &[Flow::Right],
        _ => return None,
    };
    let shrinking = |&(_, area): &(String, Area)| {
        (area.size().0 / PROJECTOR.0).max(area.size().1 / PROJECTOR.1).max(1.0)
    };
    let (body, area) = (flows.iter())
        .filter_map(|&flow| Some(Canvas::paint(graph, &lay_out(graph, flow)?)))
        .min_by(|a, b| shrinking(a).total_cmp(&shrinking(b)))?;
    let heads: String = EMPHASES.map(arrow_head).concat();
    let (Area { left, top, .. }, (width, height)) = (area, area.size());
    Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"{left:.1} {top:.1} {width:.1} {height:.1}\" font-family=\"monospace\" text-anchor=\"middle\">\n\
         <defs>{heads}</defs>\n{}{body}</svg>\n",
        area.rect("fill=\"white\"")
    ))
}

struct Canvas<'a> {
    graph: &'a Graph,
    layout: &'a Layout,
    /// What each node covers, with its loop.
    covered: Vec<Area>,
    shapes: String,
    /// Drawn last, so that no line strikes them through.
    words: String,
}

impl Canvas<'_> {
    /// The elements of the picture, and the area that they take.
    fn paint(graph: &Graph, layout: &Layout) -> (String, Area) {
        let mut canvas = Canvas {
            graph,
            layout,
            covered: Vec::new(),
            shapes: String::new(),
            words: String::new(),
        };
        canvas.covered = (0..graph.nodes.len()).map(|node| canvas.node_area(node, 0.0)).collect();
        for &(node, ..) in graph.edges.iter().filter(|(user, needed, _)| user == needed) {
            canvas.covered[node] = canvas.node_area(node, LOOP);
        }
        let mut whole = canvas.group(0).unwrap_or_default();
        for (&(.., emphasis), route) in graph.edges.iter().zip(routes(graph, layout)) {
            whole = whole.join(canvas.arrow(&route, emphasis));
        }
        (0..graph.nodes.len()).for_each(|node| canvas.node(node));
        (canvas.shapes + &canvas.words, whole.grown(MARGIN, MARGIN))
    }

    fn node_area(&self, id: usize, beside: f64) -> Area {
        let (Layout { flow, ranks, .. }, node) = (self.layout, &self.layout.nodes[id]);
        let centre = Spot { along: ranks[node.rank].middle, across: node.across + beside / 2.0 };
        Area::around(
            flow.xy(centre),
            flow.xy(Spot { across: node.size.across + beside, ..node.size }),
        )
    }

    fn node(&mut self, id: usize) {
        let (node, area) = (&self.graph.nodes[id], self.node_area(id, 0.0));
        let radius = if node.kind == NodeKind::Routine { 9 } else { 2 };
        let (fill, color, width) = (node.kind.fill(), node.emphasis.color(), node.emphasis.width());
        self.shapes += &area.rect(&format!(
            "class=\"node\" rx=\"{radius}\" fill=\"{fill}\" stroke=\"{color}\" stroke-width=\"{width}\""
        ));
        let middle = (area.left + area.right) / 2.0;
        self.shapes += &label((middle, area.top + 10.5), &node.name, NAME_FONT, "#0f172a");
        self.shapes += &label((middle, area.top + 23.5), &node.caption(), SMALL_FONT, "#475569");
    }

    /// Frames a group closely around its members, and gives the frame.
    fn group(&mut self, id: usize) -> Option<Area> {
        let Group { title, is_module, nodes, groups } = &self.graph.groups[id];
        let inner: Vec<Area> = groups.iter().filter_map(|&inner| self.group(inner)).collect();
        let members =
            nodes.iter().map(|&node| self.covered[node]).chain(inner).reduce(Area::join)?;
        if id == 0 {
            return Some(members);
        }
        let area = members.grown(TITLE_HEIGHT, PADDING);
        let look = match is_module {
            true => "fill=\"#7c3aed\" stroke=\"#7c3aed\"",
            false => "fill=\"#64748b\" stroke=\"#64748b\" stroke-dasharray=\"4 3\"",
        };
        self.shapes += &area.rect(&format!("rx=\"8\" fill-opacity=\"0.05\" {look}"));
        let middle = area.left + PADDING + width_of(title, SMALL_LETTER) / 2.0;
        self.word((middle, area.bottom - 9.0), title, "#475569");
        Some(area)
    }

    /// Gives the area that the arrow and its word take.
    fn arrow(&mut self, route: &Route, emphasis: Emphasis) -> Area {
        let flow = self.layout.flow;
        let point = |spot: Spot| format!("{:.1} {:.1}", flow.xy(spot).0, flow.xy(spot).1);
        let mut path = format!("M{}", point(route.curves[0][0]));
        for &[_, first, second, end] in &route.curves {
            path += &format!(" C{} {} {}", point(first), point(second), point(end));
        }
        let dashes = if emphasis == Emphasis::Pointer { " stroke-dasharray=\"5 3\"" } else { "" };
        let (color, width, head) = (emphasis.color(), emphasis.width().min(2), emphasis as u8);
        self.shapes += &format!(
            "<path class=\"edge\" d=\"{path}\" fill=\"none\" stroke=\"{color}\" stroke-width=\"{width}\"{dashes} marker-end=\"url(#head{head})\"/>\n"
        );
        if !emphasis.word().is_empty() {
            self.word(flow.xy(route.word), emphasis.word(), color);
        }
        let word =
            Area::around(flow.xy(route.word), (width_of(emphasis.word(), SMALL_LETTER), 0.0));
        let points =
            route.curves.iter().flatten().map(|&spot| Area::around(flow.xy(spot), (0.0, 0.0)));
        points.fold(word, Area::join)
    }

    fn word(&mut self, at: Point, text: &str, color: &str) {
        let halo = "stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\"";
        self.words += &format!("<g {halo}>{}</g>\n", label(at, text, SMALL_FONT, color).trim_end());
    }
}

fn label((x, y): Point, text: &str, size: u8, color: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"0.35em\" font-size=\"{size}\" fill=\"{color}\">{}</text>\n",
        escape_markup(text)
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
