//! How much Pascal or Clang to give up around a mistake: a statement, a heading or a declaration.

use crate::syntax::recovery::blocks::{blocks_before, end_of_block};
use crate::syntax::recovery::mistake::{Repair, give_up};
use crate::syntax::recovery::token_list::TokenList;

/// The repairs that give up on text, from the smallest to the largest.
pub fn repairs(tokens: &TokenList) -> Vec<Option<Repair>> {
    let open = blocks_before(tokens, tokens.at).open;
    match open.iter().find(|&&opener| tokens.is_any(opener, &["begin", "initialization"])) {
        Some(&body) => in_statements(tokens, body, open[open.len() - 1]),
        None if let Some(repair) = in_heading(tokens) => vec![Some(repair)],
        None => in_declaration(tokens, open.first().copied().unwrap_or(tokens.at)),
    }
}

/// The position after a token, or after the whole block that it opens.
fn step_over(tokens: &TokenList, at: usize) -> usize {
    let opens_block = tokens.is_any(at, &["begin", "case", "record", "repeat"]);
    opens_block.then(|| end_of_block(tokens, at)).flatten().unwrap_or(at) + 1
}

/// `body` opens the routine's statements, and `inner` the innermost block around the mistake.
fn in_statements(tokens: &TokenList, body: usize, inner: usize) -> Vec<Option<Repair>> {
    let at = tokens.at;
    // Whole blocks are stepped over, so that what is given up leaves none half open.
    let outer_tokens = std::iter::successors(Some(inner + 1), |&at| Some(step_over(tokens, at)))
        .take_while(|&at| at < tokens.len());
    let separator = outer_tokens
        .clone()
        .take_while(|&token| token < at)
        .filter(|&token| tokens.is(token, ";"))
        .last();
    let first = separator.unwrap_or(inner) + 1;
    let end = outer_tokens.clone().find(|&end| end >= at && ends_statement(tokens, end));
    let replacement = match separator {
        _ if !tokens.is(inner, "case") => "\0",
        Some(_) => "\0:",
        None => "\0 of \0:",
    };
    let whole = end_of_block(tokens, body).and_then(|close| give_up(tokens, body + 1, close, "\0"));
    vec![end.and_then(|end| give_up(tokens, first, end, replacement)), whole]
}

/// A `;` between brackets of one line is a slip for other punctuation.
fn ends_statement(tokens: &TokenList, at: usize) -> bool {
    let closer = || tokens.closing_bracket(tokens.open_bracket(at)?);
    let is_enclosed = || closer().is_some_and(|closer| closer < tokens.line_end(at));
    tokens.is_any(at, &["end", "until"])
        || (tokens.is(at, ";") && !is_enclosed() && !tokens.is_any(at + 1, &["then", "do"]))
}

/// `inside` is the mistake, or the outermost `record` around it.
fn in_declaration(tokens: &TokenList, inside: usize) -> Vec<Option<Repair>> {
    let at = tokens.at;
    let Some(word) = (0..inside).rfind(|&at| {
        tokens.is_any(at, &["const", "type", "var", "procedure", "function", "end"])
            && tokens.open_bracket(at).is_none()
    }) else {
        return Vec::new();
    };

    let is_separator = |&at: &usize| tokens.is(at, ";") && tokens.open_bracket(at).is_none();
    let mut rest = std::iter::successors(Some(inside), |&at| {
        Some(if tokens.is(at, "record") { step_over(tokens, at) } else { at + 1 })
    })
    .take_while(|&at| at < tokens.len());
    let Some(end) = rest.find(is_separator) else { return Vec::new() };
    let first = (word..inside).rfind(is_separator).unwrap_or(word) + 1;

    let kept_names =
        tokens.after_names(first).filter(|&names_end| names_end <= at).and_then(|names_end| {
            let replacement = match tokens.spelling(word).to_ascii_lowercase().as_str() {
                "var" => ": \0",
                _ => "= \0",
            };
            give_up(tokens, names_end, end, replacement)
        });

    // The section's word is repeated, as a damaged declaration stands between sections.
    let resumed = if tokens.is_name(end + 1) { tokens.spelling(word) } else { "" };
    let start = if first == word + 1 { word } else { first };
    vec![kept_names, give_up(tokens, start, end + 1, &format!("\0; {resumed}"))]
}

/// Keeps a routine whose heading has the mistake, so that its body is not taken for the program's.
fn in_heading(tokens: &TokenList) -> Option<Repair> {
    const ROUTINES: [&str; 2] = ["procedure", "function"];
    let is_outside = |at| tokens.open_bracket(at).is_none();
    let word = (0..tokens.at).rfind(|&at| tokens.is_any(at, &ROUTINES) && is_outside(at))?;
    // After the mistake the parentheses may not pair up, so there the layout decides.
    let starts_part = |at| match at < tokens.at {
        true => is_outside(at),
        false => {
            tokens.starts_line(at)
                && (is_outside(at) || tokens.margin(at).len() <= tokens.margin(word).len())
        }
    };
    let ends_heading = |&at: &usize| {
        let is_section =
            tokens.is_any(at, &ROUTINES) || tokens.is_any(at, &["label", "const", "type", "var"]);
        tokens.is_any(at, &["begin", "forward", "implementation"]) || is_section && starts_part(at)
    };
    let end = (word + 1..tokens.len()).find(ends_heading).filter(|&end| tokens.at <= end)?;
    let rest = if tokens.is(word, "function") { "(\0): \0;" } else { "(\0);" };
    match tokens.is_name(word + 1) {
        true => give_up(tokens, word + 2, end, rest),
        false => give_up(tokens, word, end, "\0; procedure unnamed0(\0);"),
    }
}
