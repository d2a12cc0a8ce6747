//! The graph of which declaration needs which, grouped by scope.
//! `gather` builds it, `text` writes DOT and Mermaid, and `layout`, `routes` and `svg` draw it.

mod gather;
mod layout;
mod routes;
mod select;
mod svg;
mod text;

use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::source::{Sources, Span};
use crate::syntax::Syntax;

/// How [`Analysis::graph`](crate::Analysis::graph) writes the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphFormat {
    /// For Graphviz.
    Dot,
    /// For Mermaid, which many Markdown viewers draw.
    Mermaid,
    /// A finished picture.
    Svg,
}

/// Which declarations [`Analysis::graph_of`](crate::Analysis::graph_of) shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphPart {
    /// All of them. A routine's own variables and constants count as part of it.
    #[default]
    All,
    /// The routines, and which calls which.
    Routines,
    /// The types, and which is made of which.
    Types,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NodeKind {
    Routine,
    Type,
    Variable,
    Constant,
}

/// Why a node or an edge stands out. Where several apply, the last counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Emphasis {
    Pointer,
    None,
    Call,
    Forward,
    Cycle,
}

struct Node {
    name: String,
    noun: &'static str,
    kind: NodeKind,
    emphasis: Emphasis,
    /// For a routine's own variable or constant, the node of that routine.
    host: Option<usize>,
}

#[derive(Default)]
struct Group {
    title: String,
    is_module: bool,
    nodes: Vec<usize>,
    groups: Vec<usize>,
}

struct Graph {
    nodes: Vec<Node>,
    /// The first is the whole picture.
    groups: Vec<Group>,
    /// From the node that needs to the one that is needed.
    edges: Vec<(usize, usize, Emphasis)>,
}

impl NodeKind {
    fn fill(self) -> &'static str {
        match self {
            NodeKind::Routine => "#dbeafe",
            NodeKind::Type => "#dcfce7",
            NodeKind::Variable => "#fef9c3",
            NodeKind::Constant => "#f1f5f9",
        }
    }
}

impl Emphasis {
    fn color(self) -> &'static str {
        match self {
            Emphasis::None => "#64748b",
            Emphasis::Call => "#0f172a",
            Emphasis::Pointer => "#2563eb",
            Emphasis::Forward => "#c2410c",
            Emphasis::Cycle => "#dc2626",
        }
    }

    /// A word for the emphasis, so that colour is not the only sign of it.
    fn word(self) -> &'static str {
        match self {
            Emphasis::None | Emphasis::Call => "",
            Emphasis::Pointer => "pointer",
            Emphasis::Forward => "forward",
            Emphasis::Cycle => "cycle",
        }
    }

    fn width(self) -> u8 {
        match self {
            Emphasis::Pointer | Emphasis::None => 1,
            Emphasis::Call => 2,
            Emphasis::Forward | Emphasis::Cycle => 3,
        }
    }
}

impl Node {
    fn caption(&self) -> String {
        if self.emphasis == Emphasis::Forward {
            format!("{}, forward", self.noun)
        } else {
            self.noun.to_owned()
        }
    }
}

/// `cycle_links` are the uses that the checker has named as links of illegal cycles.
pub fn graph(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
    cycle_links: &FxHashSet<Span>,
    part: GraphPart,
    format: GraphFormat,
) -> Option<String> {
    let graph = gather::Gatherer::new(syntax, model, sources).gather(cycle_links).select(part);
    match format {
        GraphFormat::Dot => Some(text::dot(&graph)),
        GraphFormat::Mermaid => Some(text::mermaid(&graph)),
        GraphFormat::Svg => svg::draw(&graph),
    }
}
