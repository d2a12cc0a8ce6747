//! The graph in the languages of Graphviz and Mermaid.

use super::{Emphasis, Graph, Group, Node, NodeKind};

fn dot_text(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub(super) fn dot(graph: &Graph) -> String {
    let mut text = "digraph declarations {\n  fontname=sans\n  node [fontname=sans shape=box]\n  edge [fontname=sans fontsize=10]\n".to_owned();
    dot_group(graph, 0, 1, &mut text);
    for &(user, needed, emphasis) in &graph.edges {
        let style = if emphasis == Emphasis::Pointer { "dashed" } else { "solid" };
        let (color, word, width) = (emphasis.color(), emphasis.word(), emphasis.width());
        text += &match emphasis {
            Emphasis::None => format!("  n{user} -> n{needed} [color=\"{color}\"]\n"),
            Emphasis::Call => {
                format!("  n{user} -> n{needed} [penwidth={width} color=\"{color}\"]\n")
            }
            _ => format!(
                "  n{user} -> n{needed} [label=\"{word}\" style={style} penwidth={width} color=\"{color}\" fontcolor=\"{color}\"]\n"
            ),
        };
    }
    text + "}\n"
}

fn dot_group(graph: &Graph, group: usize, depth: usize, text: &mut String) {
    let margin = "  ".repeat(depth);
    for &id in &graph.groups[group].nodes {
        let node @ Node { name, kind, emphasis, .. } = &graph.nodes[id];
        let style = if *kind == NodeKind::Routine { "filled,rounded" } else { "filled" };
        let look = format!(
            "style=\"{style}\" fillcolor=\"{}\" color=\"{}\" penwidth={}",
            kind.fill(),
            emphasis.color(),
            emphasis.width()
        );
        *text +=
            &format!("{margin}n{id} [label=\"{}\\n{}\" {look}]\n", dot_text(name), node.caption());
    }
    for &id in &graph.groups[group].groups {
        let Group { title, is_module, .. } = &graph.groups[id];
        let style = if *is_module { "bold" } else { "dashed" };
        *text += &format!(
            "{margin}subgraph cluster_{id} {{\n{margin}  label=\"{}\" style={style}\n",
            dot_text(title)
        );
        dot_group(graph, id, depth + 1, text);
        *text += &format!("{margin}}}\n");
    }
}

/// Mermaid reads markup and Markdown in labels, so all punctuation is written as its number.
fn mermaid_text(text: &str) -> String {
    let is_plain =
        |c: char| c.is_alphanumeric() || " ,.".contains(c) || (c == '_' && !text.starts_with('_'));
    text.chars()
        .map(|c| if is_plain(c) { c.to_string() } else { format!("#{};", c as u32) })
        .collect()
}

pub(super) fn mermaid(graph: &Graph) -> String {
    let mut text = "flowchart TD\n".to_owned();
    mermaid_group(graph, 0, 1, &mut text);
    for (number, &(user, needed, emphasis)) in graph.edges.iter().enumerate() {
        let word = emphasis.word();
        let arrow = match emphasis {
            Emphasis::None => "-->".to_owned(),
            Emphasis::Call => "==>".to_owned(),
            Emphasis::Pointer => format!("-.->|{word}|"),
            _ => format!("==>|{word}|"),
        };
        text += &format!("  n{user} {arrow} n{needed}\n");
        if !word.is_empty() {
            text += &format!("  linkStyle {number} stroke:{}\n", emphasis.color());
        }
    }
    for (id, Node { kind, emphasis, .. }) in graph.nodes.iter().enumerate() {
        text += &format!(
            "  style n{id} color:#0f172a,fill:{},stroke:{},stroke-width:{}px\n",
            kind.fill(),
            emphasis.color(),
            emphasis.width()
        );
    }
    text
}

fn mermaid_group(graph: &Graph, group: usize, depth: usize, text: &mut String) {
    let margin = "  ".repeat(depth);
    for &id in &graph.groups[group].nodes {
        let node = &graph.nodes[id];
        let (open, close) = if node.kind == NodeKind::Routine { ('(', ')') } else { ('[', ']') };
        *text += &format!(
            "{margin}n{id}{open}\"{}<br>{}\"{close}\n",
            mermaid_text(&node.name),
            node.caption()
        );
    }
    for &id in &graph.groups[group].groups {
        *text +=
            &format!("{margin}subgraph g{id} [\"{}\"]\n", mermaid_text(&graph.groups[id].title));
        mermaid_group(graph, id, depth + 1, text);
        *text += &format!("{margin}end\n");
    }
}
