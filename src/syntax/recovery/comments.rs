//! Comments that do not do what their writer meant.

use std::ops::Range;

use super::*;

/// Where a comment of several lines holds its own opening mark again, at a later line.
pub(super) fn inner_opener(scene: &Scene, comment: &Range<usize>) -> Option<Span> {
    let text = &scene.text[comment.clone()];
    let opener = if text.starts_with('{') { "{" } else { "(*" };
    let second_line = text.find('\n')?;
    let start = (comment.start
        + second_line
        + text[second_line..text.len() - opener.len()].find(opener)?) as u32;
    Some(Span::new(start, start + opener.len() as u32))
}

pub fn comment_warnings<'s>(scene: &'s Scene) -> impl Iterator<Item = Diagnostic> + 's {
    let warning = |comment| lost_end(scene, comment).or_else(|| late_free(scene, comment));
    scene.comments.iter().filter_map(warning)
}

/// A comment that seems to have lost its end, and so hides the code up to the next.
fn lost_end(scene: &Scene, comment: &Range<usize>) -> Option<Diagnostic> {
    let inner = inner_opener(scene, comment)?;
    let opener = Span::new(comment.start as u32, comment.start as u32 + inner.end - inner.start);
    let text = "this comment seems not to be closed: it runs on to the end of the next one";
    let warning = Diagnostic::new(codes::COMMENT_IN_COMMENT, opener, text);
    Some(warning.related(inner, "everything up to here is part of it"))
}

fn late_free(scene: &Scene, comment: &Range<usize>) -> Option<Diagnostic> {
    let span = Span::new(comment.start as u32, comment.end as u32);
    let is_free = scene.is_ratpas() && scene.source(span).eq_ignore_ascii_case("(*$free*)");
    (is_free && !scene.source(Span::new(0, span.start)).trim().is_empty()).then(|| {
        let text =
            "`(*$free*)` has no effect here: it must come first in the file, even before comments";
        let edits = vec![edit(Span::new(0, 0), "(*$free*)\n"), edit(span, "")];
        Diagnostic::new(codes::FREE_NOT_FIRST, span, text).fix("move it to the top", edits)
    })
}
