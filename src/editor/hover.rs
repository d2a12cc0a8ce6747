//! What a name is, with the comment at its declaration.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::client::Client;
use super::view::View;
use crate::api::Analysis;
use crate::model::SymbolId;
use crate::source::Span;
use crate::syntax::comments::content;

pub fn hover(view: View, position: Position, client: Client) -> Option<Hover> {
    let (span, symbol) = view.symbol_at(position)?;
    let model = &view.analysis.model;
    let described = model.describe_symbol(symbol);
    let separator = match model.noun(symbol) {
        _ if described.is_empty()
            || described.starts_with('(') && model.signature(symbol).is_some() =>
        {
            " "
        }
        "type" => " = ",
        _ => ": ",
    };
    let heading =
        format!("{} {}{separator}{described}", model.noun(symbol), model.spelling(symbol));
    let (heading, comment) = (heading.trim_end(), comment(view.analysis, symbol));
    let (kind, value) = if client.prefers_markdown {
        (MarkupKind::Markdown, format!("````\n{heading}\n````\n{}", as_plain_text(&comment)))
    } else {
        (MarkupKind::PlainText, format!("{heading}\n\n{comment}").trim_end().to_owned())
    };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(view.range(span)),
    })
}

fn as_plain_text(text: &str) -> String {
    text.chars()
        .flat_map(|c| "\\`*<>[]#".contains(c).then_some('\\').into_iter().chain([c]))
        .collect()
}

/// The comments on the lines just above a symbol's declaration, or else the one on its own line.
pub fn comment(analysis: &Analysis, symbol: SymbolId) -> String {
    let (sources, symbol) = (&analysis.sources, &analysis.model.symbols[symbol]);
    let Some(name) = symbol.span else { return String::new() };
    let file = sources.file(name);
    let unit =
        analysis.syntax.units.iter().find(|unit| sources.file(unit.block.span).base == file.base);
    let comments = unit.map_or(&[][..], |unit| &unit.comments[usize::from(unit.is_free)..]);
    let (above, below) = comments
        .split_at(comments.partition_point(|comment| comment.start < symbol.declaration.start));
    let mut start = symbol.declaration.start;
    let is_adjacent = |comment: &&Span| {
        let gap =
            sources.text(Span::new(comment.end, std::mem::replace(&mut start, comment.start)));
        file.starts_line(comment.start) && gap.trim().is_empty() && gap.matches('\n').count() <= 1
    };
    let mut found: Vec<&Span> = above.iter().rev().take_while(is_adjacent).collect();
    found.reverse();
    if found.is_empty() {
        found.extend(
            below
                .iter()
                .find(|comment| comment.start > name.start)
                .filter(|comment| file.line(comment.start) == file.line(name.start)),
        );
    }
    let lines =
        found.into_iter().flat_map(|&comment| content(sources.text(comment)).trim().lines());
    lines.map(str::trim).collect::<Vec<_>>().join("\n")
}
