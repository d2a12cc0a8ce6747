//! Comments, which pest skips and the printers keep.

/// The text of a comment without its delimiters.
pub fn content(comment: &str) -> &str {
    if let Some(line) = comment.strip_prefix("//") {
        return line;
    }
    let inside = comment.strip_prefix("(*").or(comment.strip_prefix('{')).unwrap_or(comment);
    inside.strip_suffix("*)").or(inside.strip_suffix('}')).unwrap_or(inside)
}
