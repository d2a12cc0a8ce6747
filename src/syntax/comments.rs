//! Comments, which pest skips and the printers keep.

/// Whether a comment is a directive, perhaps with the text that it leaves out.
pub fn is_directive(comment: &str) -> bool {
    comment.starts_with("{$") || comment.starts_with("(*$")
}

/// The text of a comment without its delimiters.
pub fn content(comment: &str) -> &str {
    if let Some(line) = comment.strip_prefix("//") {
        return line;
    }
    let inside = comment.strip_prefix("(*").or(comment.strip_prefix('{')).unwrap_or(comment);
    inside.strip_suffix("*)").or(inside.strip_suffix('}')).unwrap_or(inside)
}
