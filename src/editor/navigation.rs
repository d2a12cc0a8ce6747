//! Where a name is declared, and where it is used.

use lsp_types::{Location, Position};

use super::view::View;
use crate::api::Analysis;
use crate::model::{SymbolId, SymbolKind};
use crate::source::Span;
use crate::syntax::ast::Unit;

pub fn definition(view: View, position: Position) -> Option<Location> {
    let (_, symbol) = view.symbol_at(position)?;
    let Analysis { syntax, model, .. } = view.analysis;
    let symbol = &model.symbols[symbol];
    if !matches!(symbol.kind, SymbolKind::Import(_)) {
        return view.location(symbol.span?);
    }
    let named = syntax
        .units
        .iter()
        .flat_map(Unit::named_files)
        .find(|name| Some(name.span) == symbol.span)?;
    let file = &syntax.units[*syntax.imports.get(&named.id)?];
    let start = file.heading.as_ref().map_or(file.block.span, |heading| heading.span).start;
    view.location(Span::point(start))
}

/// The symbol as each open file knows it: this file, and every other that imports its declaration.
pub fn everywhere(view: View<'_>, symbol: SymbolId) -> Vec<(View<'_>, SymbolId)> {
    let Some(declared_at) = declaration(view, symbol) else { return vec![(view, symbol)] };
    let spelling = view.analysis.model.spelling(symbol);
    let known_to = |other: View| {
        let symbols = other.analysis.model.symbols.iter();
        let namesakes = symbols.filter(|(_, candidate)| *candidate.spelling == *spelling);
        namesakes
            .map(|(id, _)| id)
            .find(|&id| declaration(other, id).as_ref() == Some(&declared_at))
    };
    let others = view.workspace.views().filter(|other| other.document.uri != view.document.uri);
    let importers = others.filter_map(|other| Some((other, known_to(other)?)));
    [(view, symbol)].into_iter().chain(importers).collect()
}

fn declaration(view: View, symbol: SymbolId) -> Option<Location> {
    view.location(view.analysis.model.symbols[symbol].span?)
}

pub fn references(view: View, position: Position, with_declaration: bool) -> Option<Vec<Location>> {
    let (_, symbol) = view.symbol_at(position)?;
    let declared_at = declaration(view, symbol);
    let mut found: Vec<Location> =
        everywhere(view, symbol).into_iter().flat_map(|(view, id)| occurrences(view, id)).collect();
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
