//! The text of an open file, as the editor has it.

use std::ffi::OsStr;
use std::path::Path;

use lsp_types::{Position, TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::positions;
use crate::source::{Charset, Language};

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    pub language: Language,
    /// No change has been missed, so the server may propose edits.
    pub is_exact: bool,
    /// The code page that its file had when it was opened, where under Free Pascal's rules a letter is one `char`.
    pub saved_as: Option<Charset>,
}

impl Document {
    pub fn new(
        TextDocumentItem { uri, language_id, version, text }: TextDocumentItem,
        path: &Path,
    ) -> Document {
        let named = match language_id.as_str() {
            "pascal" => Language::Pascal,
            "clang" => Language::Clang,
            _ => Language::Ratpas,
        };
        let language = Language::of_path(path).unwrap_or(named);
        Document { uri, version, text, language, is_exact: true, saved_as: None }
    }

    pub fn apply(
        &mut self,
        TextDocumentContentChangeEvent { range, text, .. }: TextDocumentContentChangeEvent,
    ) {
        let Some(range) = range else {
            (self.text, self.is_exact) = (text, true);
            return;
        };
        let ends = [range.start, range.end];
        ends.into_iter().for_each(|end| self.split_pair_at(end));
        let [start, end] = ends.map(|end| positions::offset(&self.text, end));
        self.text.replace_range(start.min(end)..end.max(start), &text);
    }

    /// An editor can change half of a surrogate pair. Each half then stands here as U+FFFD.
    fn split_pair_at(&mut self, position: Position) {
        let Some(character) = position.character.checked_sub(1) else { return };
        let start = positions::offset(&self.text, position);
        let is_inside = start == positions::offset(&self.text, Position { character, ..position });
        let pair = self.text[start..].chars().next().filter(|c| is_inside && c.len_utf16() == 2);
        if let Some(pair) = pair {
            self.text.replace_range(start..start + pair.len_utf8(), "\u{FFFD}\u{FFFD}");
        }
    }
}

/// Why the server proposes no edit to a file that is not exact.
pub fn inexact(path: &Path) -> String {
    let name = path.file_name().unwrap_or(OsStr::new("a file")).display();
    format!("a change to {name} could not be read; close the file and open it again")
}
