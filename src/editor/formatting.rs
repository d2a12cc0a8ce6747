//! `ratpas fmt` as edits.

use lsp_types::TextEdit;

use super::view::View;
use crate::source::decode;

/// Nothing for a file with syntax errors, or in another language than Ratpas.
/// One edit covers the whole text, but for each U+FFFD, which must stay as the editor has it.
pub fn format(view: View) -> Option<Vec<TextEdit>> {
    const KEPT: char = char::REPLACEMENT_CHARACTER;
    let (file, formatted) = (view.file(), decode(&view.analysis.formatted()?).text);
    if file.text.matches(KEPT).count() != formatted.matches(KEPT).count() {
        return None;
    }
    let (mut edits, mut start) = (Vec::new(), 0);
    for (old, new) in file.text.split(KEPT).zip(formatted.split(KEPT)) {
        if old != new {
            edits.push(view.edit(file.span(start..start + old.len()), new)?);
        }
        start += old.len() + KEPT.len_utf8();
    }
    Some(edits)
}
