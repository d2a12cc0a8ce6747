//! Renames a symbol everywhere, unless that would change what any name means.

use std::collections::HashMap;
use std::path::Path;

use lsp_types::{Location, Position, TextEdit, Uri, WorkspaceEdit};

use super::describe::noun;
use super::document::inexact;
use super::navigation::{everywhere, references};
use super::view::View;
use crate::api::{Analysis, Source};
use crate::diagnostic::{Message, codes};
use crate::dialect::Dialect;
use crate::model::{SymbolId, SymbolKind, Use, UseKind};
use crate::source::Span;
use crate::syntax::comments::is_directive;
use crate::syntax::tokens::{is_reserved, is_word_character};

/// The name at a position, if it can be renamed.
pub fn prepare(view: View, position: Position) -> Result<(Span, SymbolId), String> {
    let (span, symbol) = view.symbol_at(position).ok_or("there is no name here")?;
    let declared = &view.analysis.model.symbols[symbol];
    match declared.kind {
        _ if declared.span.is_none() || !view.spells(span, symbol) => {
            Err(format!("`{}` is predeclared", view.analysis.sources.text(span)))
        }
        SymbolKind::Import(_) => {
            Err(format!("this {} has the name of its file, so rename the file", noun(view, symbol)))
        }
        _ => Ok((span, symbol)),
    }
}

pub fn rename(view: View, position: Position, new_name: &str) -> Result<WorkspaceEdit, String> {
    let (_, symbol) = prepare(view, position)?;
    let dialect @ Dialect { language, .. } = view.analysis.model.dialect;
    let is_allowed = |c: char| match c {
        '_' => dialect.underscores_in_names,
        _ => is_word_character(c) && (c.is_ascii() || dialect.unicode_names),
    };
    if new_name.starts_with(|c: char| c.is_numeric())
        || new_name.is_empty()
        || !new_name.chars().all(is_allowed)
        || is_reserved(new_name, view.notation())
    {
        return Err(format!("`{new_name}` cannot be a name in {}", language.name()));
    }

    for (view, symbol) in everywhere(view, symbol) {
        let is_inexact =
            |path: &&Path| view.workspace.document(path).is_some_and(|open| !open.is_exact);
        if let Some(path) = view.analysis.paths().find(is_inexact) {
            return Err(inexact(path));
        }
        let file = view.file().path.file_name().unwrap_or_default().display();
        // The uses in text that did not parse are unknown, and would be left behind.
        if !view.analysis.is_well_formed() {
            return Err(format!("mend the syntax errors of {file} first"));
        }
        if let Some(reason) = unread_text(view, symbol) {
            return Err(format!("{file} has {reason}, where uses of the name would be missed"));
        }
        if may_clash(view.analysis, symbol, new_name)
            && bindings(&renamed(view, symbol, new_name)) != bindings(view.analysis)
        {
            return Err(format!(
                "in {file}, `{new_name}` would collide with another name, or hide one"
            ));
        }
    }

    #[expect(clippy::mutable_key_type, reason = "the protocol's own type")]
    let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
    for Location { uri, range } in references(view, position, true).unwrap_or_default() {
        changes.entry(uri).or_default().push(TextEdit::new(range, new_name.to_owned()));
    }
    Ok(WorkspaceEdit::new(changes))
}

/// What kind of text the checker has not read, if the symbol's name may stand in it.
fn unread_text(view: View, symbol: SymbolId) -> Option<&'static str> {
    let Analysis { syntax, sources, model, .. } = view.analysis;
    let spelling = model.spelling(symbol);
    let comments =
        syntax.units.iter().flat_map(|unit| &unit.comments).map(|&span| sources.text(span));
    let mut skipped = comments
        .filter(|comment| is_directive(comment))
        .filter_map(|text| text.split_once(['}', ')']));
    let has_name = |(_, text): (&str, &str)| {
        text.split(|c| !is_word_character(c)).any(|word| word.eq_ignore_ascii_case(spelling))
    };
    if skipped.any(has_name) {
        return Some("text that a directive leaves out");
    }
    let is_left_out = |message: &Message| message.diagnostic.code == codes::LEFT_OUT;
    let has_holes =
        view.analysis.messages().iter().any(is_left_out) || !syntax.unreadable_units.is_empty();
    has_holes.then_some("parts that cannot be checked")
}

/// A name that the program has nowhere is safe, unless an export lends the old one to others too.
fn may_clash(analysis: &Analysis, symbol: SymbolId, new_name: &str) -> bool {
    let is_listed = |used: &Use| used.symbol == symbol && used.kind == UseKind::Listed;
    analysis.syntax.names.find(&new_name.to_lowercase()).is_some()
        || analysis.model.uses.iter().any(is_listed)
}

/// What each name means, and how many errors there are.
fn bindings(analysis: &Analysis) -> (&[Option<SymbolId>], usize) {
    (
        &analysis.model.bindings,
        analysis.messages().iter().filter(|message| message.is_error()).count(),
    )
}

/// The analysis of the program as it would be.
fn renamed(view: View, symbol: SymbolId, new_name: &str) -> Analysis {
    let mut spans: Vec<Span> =
        view.occurrences().filter(|&(_, other)| other == symbol).map(|(span, _)| span).collect();
    spans.sort_unstable();
    spans.dedup();
    let files = view.analysis.sources.files();
    let read = |path: &Path| {
        let file =
            files.iter().find(|file| file.path == path).ok_or(std::io::ErrorKind::NotFound)?;
        let mut text = file.text.clone();
        let own =
            spans.iter().rev().filter(|&&span| view.analysis.sources.file(span).base == file.base);
        own.for_each(|&span| text.replace_range(file.range(span), new_name));
        Ok(text.into_bytes())
    };
    let source = Source {
        bytes: read(&files[0].path).unwrap_or_default(),
        path: files[0].path.clone(),
        language: view.document.language,
    };
    view.workspace.analyse(&source, &read, view.document)
}
