//! Finds the comments in a text that has been parsed, since pest skips them.

use std::ops::Range;

use crate::source::Language;

/// The comments of `text` with their delimiters, in order.
pub fn find(text: &str, language: Language) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let is_pascal = language == Language::Pascal;
    let mut comments = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        let rest = &bytes[at..];
        let comment_length = match rest {
            [b'\'', inside @ ..] => {
                at += 2 + inside.iter().position(|&byte| byte == b'\'').unwrap_or(0);
                continue;
            }
            [b'(', b'*', inside @ ..] => 2 + length_through_closer(inside, is_pascal),
            [b'{', inside @ ..] if is_pascal => 1 + length_through_closer(inside, is_pascal),
            [b'/', b'/', ..] if language == Language::Ratpas => {
                rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len())
            }
            _ => {
                at += 1;
                continue;
            }
        };
        comments.push(at..at + comment_length);
        at += comment_length;
    }
    comments
}

fn length_through_closer(inside: &[u8], brace_closes: bool) -> usize {
    let closes_at = |at: usize| match inside[at..] {
        [b'*', b')', ..] => Some(at + 2),
        [b'}', ..] if brace_closes => Some(at + 1),
        _ => None,
    };
    (0..inside.len()).find_map(closes_at).unwrap_or(inside.len())
}

/// The text of a comment without its delimiters.
pub fn content(comment: &str) -> &str {
    if let Some(line) = comment.strip_prefix("//") {
        return line;
    }
    let inside = comment.strip_prefix("(*").or(comment.strip_prefix('{')).unwrap_or(comment);
    inside.strip_suffix("*)").or(inside.strip_suffix('}')).unwrap_or(inside)
}
