//! What a name is, with the comment at its declaration or the library's line of help.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::client::Client;
use super::describe;
use super::view::View;

pub fn hover(view: View, position: Position, client: Client) -> Option<Hover> {
    let (span, symbol) = view.symbol_at(position)?;
    let spelling = match view.spells(span, symbol) {
        true => view.analysis.model.spelling(symbol),
        false => view.analysis.sources.text(span),
    };
    let (heading, help) = (describe::heading(view, symbol, spelling), describe::help(view, symbol));
    let comment = describe::comment(view, symbol);
    let (kind, value) = if client.prefers_markdown {
        let prose = help.unwrap_or_else(|| as_plain_text(&comment));
        (MarkupKind::Markdown, format!("````\n{heading}\n````\n{prose}"))
    } else {
        let prose = help.unwrap_or(comment);
        (MarkupKind::PlainText, format!("{heading}\n\n{prose}").trim_end().to_owned())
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
