//! A file's text with repairs made to it, and the way back from that text to what the user wrote.

use std::borrow::Cow;
use std::ops::Range;

use super::text::Text;
use super::tokens::is_unusual_space;
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::{CodePage, Span};

#[derive(Clone)]
pub struct PatchedSource<'a> {
    source: &'a Text<'a>,
    text: Cow<'a, str>,
    /// The changes are in order, and apart from one another.
    changes: Vec<Change>,
}

#[derive(Clone)]
struct Change {
    original: Range<usize>,
    patched: Range<usize>,
}

impl<'a> PatchedSource<'a> {
    pub fn new(source: &'a Text<'a>) -> PatchedSource<'a> {
        PatchedSource { source, text: Cow::Borrowed(&source.characters), changes: Vec::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The position in the unrepaired text for a position in the patched source. Inside a change there is no exact
    /// answer, so a start goes to the change's start and an end to its end.
    pub fn original(&self, position: usize, is_end: bool) -> usize {
        let before = self.changes.partition_point(|change| {
            if is_end { change.patched.start < position } else { change.patched.start <= position }
        });
        match before.checked_sub(1).map(|last| &self.changes[last]) {
            None => position,
            Some(change) if position >= change.patched.end => {
                change.original.end + (position - change.patched.end)
            }
            Some(change) if is_end => change.original.end,
            Some(change) => change.original.start,
        }
    }

    /// The user's text for a range of the patched source.
    pub fn span(&self, range: Range<usize>) -> Span {
        let end = self.original(range.end, true);
        self.source.span(self.original(range.start, false).min(end)..end)
    }

    pub fn code_page_at(&self, position: usize) -> CodePage {
        self.source.code_page_at(self.original(position, false))
    }

    /// Where the text has been changed, beyond putting a plain space for an unusual one.
    pub fn edited_spans(&self) -> Vec<Span> {
        let is_guess = |change: &&Change| {
            let original = &self.source.characters[change.original.clone()];
            original.is_empty() || !original.chars().all(is_unusual_space)
        };
        self.changes
            .iter()
            .filter(is_guess)
            .map(|change| self.source.span(change.original.clone()))
            .collect()
    }

    /// Moves a message from positions in the patched source to the user's text.
    pub fn relocate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let labels = std::iter::once(&mut diagnostic.primary)
            .chain(&mut diagnostic.related)
            .map(|label| &mut label.span);
        let edits =
            diagnostic.fix.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        labels
            .chain(edits)
            .for_each(|span| *span = self.span(span.start as usize..span.end as usize));
        diagnostic
    }

    /// The patched source with more edits, which are given in order by positions in this patched source.
    pub fn edited(&self, edits: &[Edit]) -> PatchedSource<'a> {
        let (mut text, mut changes) = (String::with_capacity(self.text.len()), Vec::new());
        let mut earlier = self.changes.iter().peekable();
        let mut copied = 0;
        let last = Edit { span: Span::point(self.text.len() as u32), replacement: String::new() };

        for Edit { span, replacement } in edits.iter().chain([&last]) {
            let (mut start, mut end) =
                ((span.start as usize).max(copied), (span.end as usize).max(copied));
            let mut replacement = replacement.clone();

            // The earlier changes that end before this edit only move.
            while let Some(Change { original, patched }) =
                earlier.next_if(|change| change.patched.end <= start)
            {
                let moved = |position: usize| text.len() + position.saturating_sub(copied);
                changes.push(Change {
                    original: original.clone(),
                    patched: moved(patched.start)..moved(patched.end),
                });
            }

            let mut original = self.original(start, false)
                ..self.original(end, true).max(self.original(start, false));
            // An edit that reaches into earlier changes takes them over whole.
            while let Some(change) = earlier.next_if(|change| change.patched.start < end) {
                let (before, after) =
                    (change.patched.start.clamp(copied, start), change.patched.end.max(end));
                replacement =
                    format!("{}{replacement}{}", &self.text[before..start], &self.text[end..after]);
                (start, end) = (before, after);
                original = original.start.min(change.original.start)
                    ..original.end.max(change.original.end);
            }

            text.push_str(&self.text[copied..start]);
            if start < end || !replacement.is_empty() {
                changes
                    .push(Change { original, patched: text.len()..text.len() + replacement.len() });
            }
            text.push_str(&replacement);
            copied = end;
        }
        PatchedSource { source: self.source, text: Cow::Owned(text), changes }
    }
}
