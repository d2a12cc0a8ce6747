//! How much Pascal or Clang to give up around a mistake: a statement, a heading or a declaration.

use super::brackets::{blocks_before, end_of_block};
use super::damage::replace;
use super::*;

pub(super) fn repairs(scene: &Scene) -> Vec<Option<Repair>> {
    let open = blocks_before(scene, scene.at).open;
    match open.iter().find(|&&opener| scene.is(opener, "begin")) {
        Some(&body) => in_statements(scene, body, open[open.len() - 1]),
        None if let Some(repair) = in_heading(scene) => vec![Some(repair)],
        None => in_declaration(scene, open.first().copied().unwrap_or(scene.at)),
    }
}

/// The position after a token, or after the whole block that it opens.
fn step_over(scene: &Scene, at: usize) -> usize {
    let opens_block = scene.is_any(at, &["begin", "case", "record", "repeat"]);
    opens_block.then(|| end_of_block(scene, at)).flatten().unwrap_or(at) + 1
}

/// `body` opens the routine's statements, and `inner` the innermost block around the mistake.
fn in_statements(scene: &Scene, body: usize, inner: usize) -> Vec<Option<Repair>> {
    let at = scene.at;
    // Whole blocks are stepped over, so that what is given up leaves none half open.
    let outer_tokens = std::iter::successors(Some(inner + 1), |&at| Some(step_over(scene, at)))
        .take_while(|&at| at < scene.len());
    let separator = outer_tokens
        .clone()
        .take_while(|&token| token < at)
        .filter(|&token| scene.is(token, ";"))
        .last();
    let first = separator.unwrap_or(inner) + 1;
    let end =
        outer_tokens.clone().find(|&end| end >= at && scene.is_any(end, &[";", "end", "until"]));
    let replacement = match separator {
        _ if !scene.is(inner, "case") => "\0",
        Some(_) => "\0:",
        None => "\0 of \0:",
    };
    let whole = end_of_block(scene, body).and_then(|close| replace(scene, body + 1, close, "\0"));
    vec![end.and_then(|end| replace(scene, first, end, replacement)), whole]
}

/// `inside` is the mistake, or the outermost `record` around it.
fn in_declaration(scene: &Scene, inside: usize) -> Vec<Option<Repair>> {
    let at = scene.at;
    let Some(word) = (0..inside).rfind(|&at| {
        scene.is_any(at, &["const", "type", "var", "procedure", "function", "end"])
            && scene.open_bracket(at).is_none()
    }) else {
        return Vec::new();
    };
    let is_separator = |&at: &usize| scene.is(at, ";") && scene.open_bracket(at).is_none();
    let mut rest = std::iter::successors(Some(inside), |&at| {
        Some(if scene.is(at, "record") { step_over(scene, at) } else { at + 1 })
    })
    .take_while(|&at| at < scene.len());
    let Some(end) = rest.find(is_separator) else { return Vec::new() };
    let first = (word..inside).rfind(is_separator).unwrap_or(word) + 1;
    let kept_names =
        scene.after_names(first).filter(|&names_end| names_end <= at).and_then(|names_end| {
            let replacement = match scene.spelling(word).to_ascii_lowercase().as_str() {
                "var" => ": \0",
                _ => "= \0",
            };
            replace(scene, names_end, end, replacement)
        });
    // The section's word is repeated, as a damaged declaration stands between sections.
    let resumed = if scene.is_name(end + 1) { scene.spelling(word) } else { "" };
    let start = if first == word + 1 { word } else { first };
    vec![kept_names, replace(scene, start, end + 1, &format!("\0; {resumed}"))]
}

/// Keeps a routine whose heading has the mistake, so that its body is not taken for the program's.
fn in_heading(scene: &Scene) -> Option<Repair> {
    const ROUTINES: [&str; 2] = ["procedure", "function"];
    let is_outside = |at| scene.open_bracket(at).is_none();
    let word = (0..scene.at).rfind(|&at| scene.is_any(at, &ROUTINES) && is_outside(at))?;
    // After the mistake the parentheses may not pair up, so there the layout decides.
    let starts_part = |at| match at < scene.at {
        true => is_outside(at),
        false => {
            scene.starts_line(at)
                && (is_outside(at) || scene.margin(at).len() <= scene.margin(word).len())
        }
    };
    let ends_heading = |&at: &usize| {
        let is_section =
            scene.is_any(at, &ROUTINES) || scene.is_any(at, &["label", "const", "type", "var"]);
        scene.is_any(at, &["begin", "forward"]) || is_section && starts_part(at)
    };
    let end = (word + 1..scene.len()).find(ends_heading).filter(|&end| scene.at <= end)?;
    let rest = if scene.is(word, "function") { "(\0): \0;" } else { "(\0);" };
    match scene.is_name(word + 1) {
        true => replace(scene, word + 2, end, rest),
        false => replace(scene, word, end, "\0; procedure unnamed0(\0);"),
    }
}
