//! Pascal statements that are put together wrongly, or written as in another language.

use super::outline::missing_word;
use crate::diagnostic::codes;
use crate::syntax::recovery::blocks::{blocks_before, closer_for, end_of_block, is_directly_in};
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

pub const RECOGNISERS: &[Recogniser] =
    &[stray_else, else_if, return_statement, loop_header, missing_first_word, arm_of_several];

fn stray_else(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if !tokens.is(at, "else") || !tokens.expects("SEMICOLON") {
        return None;
    }

    let earlier = statement_boundaries(tokens, at)?;
    let has_if = |from: usize| (from..at).find(|&at| tokens.is(at, "if"));
    let has_semicolon = tokens.is(at - 1, ";");
    let last_start =
        *earlier.iter().rev().find(|&&boundary| boundary + 1 < at).or(earlier.first())?;

    if has_semicolon && has_if(last_start).is_some() {
        let text = "a `;` before `else` ends the `if`, and leaves the `else` on its own";
        let is_certain = has_one_owner(tokens, last_start + 1, at);
        let error = tokens.instead(codes::SYNTAX, at - 1, text, "").certain_if(is_certain);
        return Some(
            error
                .note(
                    "if the `then` part has several statements, put them between `begin` and `end`",
                )
                .into(),
        );
    }

    let first = earlier
        .iter()
        .rev()
        .find_map(|&boundary| Some(boundary + 1).filter(|&first| tokens.is(first, "if")));
    let then = first
        .and_then(|first| (first..at).find(|&at| tokens.is(at, "then")))
        .filter(|_| has_if(last_start).is_none());
    let Some(then) = then else {
        let error = tokens.error_at(codes::SYNTAX, at, "this `else` belongs to no `if`");
        return Some(error.repaired(tokens.span(at), ";"));
    };

    let text = "this `else` belongs to no `if`, because `then` takes one statement";
    let error = tokens
        .error_at(codes::SYNTAX, at, text)
        .related(tokens.span(then), "the `if` ends at the first `;` after this")
        .help(
            "put the statements after `then` between `begin` and `end`, with no `;` before `else`",
        );
    Some(Mistake::repaired_by(
        error,
        vec![edit(tokens.end_of(then), " begin"), edit(tokens.start_of(at), "end ")],
    ))
}

/// Whether just one `if` of the statement from `first` can take an `else`, and the layout agrees.
fn has_one_owner(tokens: &TokenList, first: usize, otherwise: usize) -> bool {
    let mut open = Vec::new();
    let next = |&at: &usize| match closer_for(tokens, at, &[]) {
        Some(_) => Some(end_of_block(tokens, at)? + 1),
        None => Some(at + 1),
    };
    for at in std::iter::successors(Some(first), next).take_while(|&at| at < otherwise) {
        if tokens.is(at, "if") {
            open.push(at);
        } else if tokens.is(at, "else") {
            open.pop();
        }
    }
    // An `else` to the left of its statement may be meant for an earlier `if` that lacks `begin`.
    open.len() == 1 && tokens.margin(otherwise).len() >= tokens.margin(first).len()
}

/// The opener of the innermost block around a position, and that block's own `;` up to there.
fn statement_boundaries(tokens: &TokenList, end: usize) -> Option<Vec<usize>> {
    let mut blocks = blocks_before(tokens, end);
    let opener = blocks.open.pop()?;
    blocks.closed.retain(|&(inner, _)| inner > opener);
    let is_own =
        |&at: &usize| !blocks.closed.iter().any(|&(first, last)| (first..last).contains(&at));
    let semicolons =
        (opener..end).rev().filter(|&at| tokens.is(at, ";")).take(MAX_STATEMENTS).filter(is_own);
    let mut boundaries: Vec<usize> = semicolons.chain([opener]).collect();
    boundaries.reverse();
    Some(boundaries)
}

/// How far back an `else` is worth tracing.
const MAX_STATEMENTS: usize = 200;

fn else_if(tokens: &TokenList) -> Option<Mistake> {
    let at = (tokens.line_start(tokens.at)..=tokens.at)
        .find(|&at| tokens.is_any(at, &["elif", "elsif", "elseif"]))?;
    let text = format!("Pascal writes {} as `else if`", tokens.describe(at));
    let first = at - usize::from(tokens.is(before(at), ";"));
    let mut edits = vec![edit(tokens.span(at), "else if")];
    edits.splice(..0, (first < at).then(|| edit(tokens.span(first), "")));
    Some(tokens.error_at(codes::FOREIGN_SYNTAX, at, text).fix("write `else if`", edits).into())
}

fn return_statement(tokens: &TokenList) -> Option<Mistake> {
    let word = before(tokens.at);
    (tokens.is(word, "return")
        && tokens.starts_operand(tokens.at)
        && !tokens.starts_line(tokens.at))
    .then(|| {
        let text =
            "Pascal has no `return`; a function sets its result by assigning to its own name";
        tokens.error_at(codes::FOREIGN_SYNTAX, word, text).into()
    })
}

/// `for var i := 1 to n`, `for i := n down to 1` and `for i := 1..n`.
fn loop_header(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if tokens.is(at, "var") && tokens.is(before(at), "for") {
        let text = "a loop's variable is declared in the `var` section, before `begin`";
        let body = *blocks_before(tokens, at).open.first()?;
        let repair = vec![edit(tokens.start_of(body), "\0; "), edit(tokens.span(at), "")];
        return Some(Mistake::repaired_by(tokens.error_at(codes::MISPLACED, at, text), repair));
    }
    if !tokens.expects("DOWNTO") {
        return None;
    }
    if tokens.is(at, "down") && tokens.is(at + 1, "to") {
        let error = tokens.error(codes::SYNTAX, at, at + 1, "`downto` is one word");
        return Some(
            error.replace("write `downto`", tokens.spans(at, at + 1), "downto").certain().into(),
        );
    }
    let text = "a `for` loop counts with `to` or `downto`, not `..`";
    tokens.is(at, "..").then(|| tokens.probably(codes::SYNTAX, at, text, " to "))
}

/// A line with `then` or `do`, and without the word that goes with that.
fn missing_first_word(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_boundary =
        |&at: &usize| tokens.is_any(at, &[";", "begin", "repeat", "else", "then", "do"]);
    let first = (0..at).rfind(is_boundary)? + 1;
    let link = (at..tokens.line_end(first)).find(is_boundary)?;
    let is_plain = |at| !tokens.is_any(at, &["if", "while", "for", "with", "case", "until"]);
    // With two names in a row, the first may be the word, misspelt.
    let starts_well = tokens.is_any(first, &["(", "not"])
        || (tokens.is_name(first) && !tokens.is_name(first + 1));
    let word = match tokens.spelling(link).to_ascii_lowercase().as_str() {
        _ if !starts_well || !(first..link).all(is_plain) || tokens.is(first + 1, "(") => {
            return None;
        }
        "then" => "if",
        "do" if tokens.is(first + 1, ":=") => "for",
        "do" => "while",
        _ => return None,
    };
    Some(missing_word(tokens, word, first))
}

/// A second statement in an arm of a `case`, which the parser takes for the next arm's label.
fn arm_of_several(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let first = *statement_boundaries(tokens, at)?.last()? + 1;
    let end = (first..tokens.len())
        .find(|&at| tokens.is_any(at, &[";", ":=", "begin", "end", "then", "do"]))?;
    let has_label = (first..end).any(|at| tokens.is(at, ":") && tokens.open_bracket(at).is_none());
    let is_statement = tokens.is_any(first, &["if", "for", "while", "repeat", "with"])
        || (tokens.is_name(first) && tokens.is_any(first + 1, &[":=", "(", ";", "[", ".", "^"]));
    let is_in_case = is_directly_in(tokens, at, "case") && tokens.is(first - 1, ";");
    (is_in_case && is_statement && !has_label && at <= end).then(|| {
        let text = "an arm of a `case` holds one statement, so this one has no label";
        let error = tokens.error_at(codes::SYNTAX, first, text);
        let error = error.help("put the arm's statements between `begin` and `end`");
        error.repaired(tokens.start_of(first), "\0: ")
    })
}
