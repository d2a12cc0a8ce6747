//! Between the protocol's places (URIs, and columns in UTF-16) and ours (paths and byte offsets).

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use url::Url;

use crate::source::{SourceFile, Sources, Span};

/// A buffer that is no file yet gets a path that no file has.
pub fn path_of(uri: &Uri) -> PathBuf {
    Url::parse(uri.as_str())
        .ok()
        .and_then(|url| url.to_file_path().ok())
        .unwrap_or_else(|| uri.as_str().into())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    Url::from_file_path(path).ok()?.as_str().parse().ok()
}

fn position(file: &SourceFile, offset: u32) -> Position {
    Position::new(
        file.line(offset) as u32 - 1,
        file.text_before(offset).encode_utf16().count() as u32,
    )
}

pub fn range(span: Span, sources: &Sources) -> Range {
    let file = sources.file(span);
    Range::new(position(file, span.start), position(file, span.end))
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
