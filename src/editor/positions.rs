//! Between the protocol's lines and columns, which count UTF-16, and byte offsets.

use lsp_types::Position;

use crate::source::SourceFile;

pub fn position(file: &SourceFile, offset: u32) -> Position {
    Position::new(
        file.line(offset) as u32 - 1,
        file.text_before(offset).encode_utf16().count() as u32,
    )
}

/// How the first line ends.
pub fn line_end(text: &str) -> &str {
    let rest = text.trim_start_matches(|c| c != '\r' && c != '\n');
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}

/// The byte offset of a position. One past the end of its line, or of the text, stands for that end.
pub fn offset(text: &str, Position { line, character }: Position) -> usize {
    let mut rest = text;
    for _ in 0..line {
        let Some(end) = rest.find(['\n', '\r']) else { return text.len() };
        rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
    }
    let mut units = 0;
    let is_reached = |c: char| {
        units += c.len_utf16() as u32;
        units > character || c == '\n' || c == '\r'
    };
    text.len() - rest.len() + rest.find(is_reached).unwrap_or(rest.len())
}
