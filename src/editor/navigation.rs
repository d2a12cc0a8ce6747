//! Where a name is declared, and where it is used.

use lsp_types::*;

use super::document::View;
use crate::model::{SymbolId, SymbolKind};
use crate::source::Span;

pub fn definition(view: View, position: Position) -> Option<Location> {
    let (_, symbol) = view.symbol_at(position)?;
    let model = &view.analysis.model;
    match model.symbols[symbol].kind {
        SymbolKind::Import(file) => {
            view.location(Span::new(model.scopes[file].span.start, model.scopes[file].span.start))
        }
        _ => view.location(model.symbols[symbol].span?),
    }
}

/// The uses in this file and its imports, and in every other open file that imports the name.
pub fn references(view: View, position: Position, with_declaration: bool) -> Option<Vec<Location>> {
    let (_, symbol) = view.symbol_at(position)?;
    let declared_at = view.analysis.model.symbols[symbol].span.and_then(|span| view.location(span));
    let mut found = occurrences(view, symbol);
    for other in view.workspace.views().filter(|other| other.document.uri != view.document.uri) {
        let model = &other.analysis.model;
        let namesakes = model
            .symbols
            .iter()
            .filter(|(_, candidate)| *candidate.spelling == *view.analysis.model.spelling(symbol));
        let mut same = namesakes.filter(|(_, candidate)| {
            declared_at.is_some()
                && candidate.span.and_then(|span| other.location(span)) == declared_at
        });
        found.extend(same.next().into_iter().flat_map(|(id, _)| occurrences(other, id)));
    }
    found.retain(|location| with_declaration || Some(location) != declared_at.as_ref());
    found.sort_by(|a, b| (a.uri.as_str(), a.range.start).cmp(&(b.uri.as_str(), b.range.start)));
    found.dedup();
    Some(found)
}

fn occurrences(view: View, symbol: SymbolId) -> Vec<Location> {
    view.occurrences()
        .filter(|&(_, other)| other == symbol)
        .filter_map(|(span, _)| view.location(span))
        .collect()
}
