//! An open file with its analysis, and the way between their spans and the editor's places.

use lsp_types::{Location, Position, Range, TextEdit};

use super::document::Document;
use super::workspace::Workspace;
use super::{positions, uris};
use crate::api::Analysis;
use crate::model::SymbolId;
use crate::source::{SourceFile, Span};
use crate::syntax::Notation;
use crate::syntax::tokens::is_word_character;

/// The open file is the first of the analysis.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub workspace: &'a Workspace<'a>,
    pub document: &'a Document,
    pub analysis: &'a Analysis,
}

impl<'a> View<'a> {
    pub fn file(&self) -> &'a SourceFile {
        &self.analysis.sources.files()[0]
    }

    /// A byte-order mark is no part of a source, but takes a column if the editor has sent it.
    fn columns_of_mark(&self, file: &SourceFile, line: u32) -> u32 {
        let is_marked = line == 0 && file.encoding.byte_order_mark;
        u32::from(is_marked && self.workspace.document(&file.path).is_some())
    }

    pub fn offset(&self, Position { line, character }: Position) -> u32 {
        let character = character.saturating_sub(self.columns_of_mark(self.file(), line));
        positions::offset(&self.file().text, Position { line, character }) as u32
    }

    pub fn is_here(&self, span: Span) -> bool {
        self.analysis.sources.file(span).base == 0
    }

    pub fn range(&self, span: Span) -> Range {
        let file = self.analysis.sources.file(span);
        let [start, end] = [span.start, span.end].map(|offset| {
            let Position { line, character } = positions::position(file, offset);
            Position::new(line, character + self.columns_of_mark(file, line))
        });
        Range::new(start, end)
    }

    /// An open file keeps the URI that the client gave it.
    pub fn location(&self, span: Span) -> Option<Location> {
        let path = &self.analysis.sources.file(span).path;
        let open = self.workspace.document(path).map(|document| document.uri.clone());
        Some(Location::new(open.or_else(|| uris::uri_of(path))?, self.range(span)))
    }

    /// An edit of the open file, with that file's line ends. There is none if it might do damage:
    /// U+FFFD may stand for something else in the editor, so it must not be written back.
    pub fn edit(&self, span: Span, replacement: &str) -> Option<TextEdit> {
        let is_safe = self.document.is_exact
            && self.is_here(span)
            && !replacement.contains(char::REPLACEMENT_CHARACTER);
        let line_end = positions::line_end(&self.document.text);
        is_safe.then(|| TextEdit::new(self.range(span), replacement.replace('\n', line_end)))
    }

    pub fn notation(&self) -> Notation {
        self.analysis.syntax.notation
    }

    /// Every place that means a symbol: declarations first, then uses.
    fn mentions(&self) -> impl Iterator<Item = (Span, SymbolId)> {
        let model = &self.analysis.model;
        let declarations = model.symbols.iter().filter_map(|(id, symbol)| Some((symbol.span?, id)));
        declarations.chain(model.uses.iter().map(|used| (used.span, used.symbol)))
    }

    /// Whether a place has the symbol's own name, and not another such as `Result`.
    pub fn spells(&self, span: Span, symbol: SymbolId) -> bool {
        let (written, own) =
            (self.analysis.sources.text(span), self.analysis.model.spelling(symbol));
        written.eq_ignore_ascii_case(own)
            || (!own.is_ascii() && written.to_lowercase() == own.to_lowercase())
    }

    /// Every place that spells a name, with its symbol.
    pub fn occurrences(&self) -> impl Iterator<Item = (Span, SymbolId)> {
        self.mentions().filter(|&(span, symbol)| self.spells(span, symbol))
    }

    /// The name under the cursor, or just before it.
    pub fn symbol_at(&self, position: Position) -> Option<(Span, SymbolId)> {
        let offset = self.offset(position);
        let is_name = |span| self.analysis.sources.text(span).chars().all(is_word_character);
        let mut here =
            self.mentions().filter(|(span, _)| span.start <= offset && offset <= span.end);
        here.find(|&(span, symbol)| {
            self.spells(span, symbol) || (self.notation() == Notation::Fpc && is_name(span))
        })
    }
}
