//! A separator, a linking word or a pair of parentheses that has been left out.

use super::unpaired::guess;
use crate::diagnostic::codes;
use crate::syntax::recovery::mistake::Mistake;
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

/// Words that only continue something, so that nothing is mended by putting punctuation before them.
const LINKING_WORDS: &[&str] =
    &["then", "do", "of", "to", "downto", "until", "else", "in", "and", "or", "div", "mod"];

/// The procedures that a first program calls.
pub const TEXT_PROCEDURES: [&str; 5] = ["writeln", "readln", "page", "write", "read"];

/// `writeln 'hello'` or `writeln x, y`.
pub fn bare_arguments(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_call = |&name: &usize| {
        let takes_literal = name + 1 == at && !tokens.is_name(at) && tokens.expects("ARROW");
        tokens.is_name(name)
            && tokens.starts_operand(name + 1)
            && !tokens.starts_line(name + 1)
            && tokens.open_bracket(name).is_none()
            && (tokens.is_any(name, &TEXT_PROCEDURES)
                || takes_literal
                    && (tokens.starts_line(name) || tokens.kind(at) == Some(TokenKind::Text)))
    };

    // In Ratpas `x, y` reads as the start of a declaration, so the parser may be a line further.
    let name = (tokens.line_start(before(at).min(at))..at).rfind(is_call)?;
    let line_end = tokens.line_end(name);
    let ends_statement =
        |&at: &usize| tokens.is_any(at, &[";", "}", "end", "else", "elif", "until"]);
    let end = (name + 1..line_end).find(ends_statement).unwrap_or(line_end);
    let is_other_statement =
        |at: usize| tokens.is_any(at, &[":=", "var"]) || tokens.is_any(at, &TEXT_PROCEDURES);
    if at > end || (name + 1..end).any(is_other_statement) {
        return None;
    }

    if tokens.is(end - 1, ")") && tokens.open_bracket(end - 1).is_none() {
        let text = format!("`(` is missing after {}", tokens.describe(name));
        let error = tokens.error_at(codes::SYNTAX, name, text);
        return Some(error.replace("add the `(`", tokens.start_of(name + 1), "(").into());
    }

    let text = format!("the arguments of {} must stand between parentheses", tokens.describe(name));
    let error = tokens.error(codes::SYNTAX, name + 1, end - 1, text);
    let error = error.parenthesize("add them", tokens.spans(name + 1, end - 1));
    Some(if tokens.is_any(name, &TEXT_PROCEDURES) { error.into() } else { guess(tokens, error) })
}

/// `p^next`.
pub fn missing_dot(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_field = || {
        (1..tokens.len())
            .any(|other| tokens.is(other - 1, ".") && tokens.is(other, tokens.spelling(at)))
    };
    let follows_arrow =
        tokens.is(before(at), "^") && tokens.is_name(at) && tokens.touches_previous(at);
    (follows_arrow && (tokens.expects("BECOMES") || is_field())).then(|| {
        let error =
            tokens.error(codes::SYNTAX, at - 1, at, "a `.` is missing between `^` and the field");
        error.replace("add the `.`", tokens.start_of(at), ".").into()
    })
}

/// A separator or linking word that is all that is missing.
pub fn missing_token(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if at == 0 {
        return None;
    }

    if tokens.is(at, "]") && tokens.expects("DOT_DOT") && tokens.is(before(at - 1), "[") {
        let text = "an array is declared with its first and last index, not its size";
        let diagnostic = tokens.error_at(codes::SYNTAX, at - 1, text);
        return Some(diagnostic.replace("give both bounds", tokens.start_of(at - 1), "1..").into());
    }

    let starts_something =
        tokens.kind(at) == Some(TokenKind::Word) && !tokens.is_any(at, LINKING_WORDS);
    let starts_arm = tokens.starts_operand(at)
        && tokens.starts_line(at)
        && tokens.is_any(at + 1, &[":", ",", ".."]);
    let is_free_standing =
        tokens.kind(at) != Some(TokenKind::Punctuation) && !tokens.is_any(at, LINKING_WORDS);
    let in_list = tokens.expects("COMMA")
        && tokens.open_bracket(at).is_some()
        && tokens.ends_operand(at - 1)
        && is_free_standing;
    let follows_names =
        tokens.expects("COLON") && tokens.expects("COMMA") && !tokens.expects("PLUS");
    let is_a_type = tokens.is_any(at, &["array", "record", "set", "file", "packed", "^"])
        || tokens.is_name(at) && tokens.is_any(at + 1, &[";", ")", "end"]);

    let insertion = match () {
        _ if tokens.expects("THEN") && starts_something => " then",
        _ if tokens.expects("DO") && starts_something => " do",
        _ if tokens.expects("OF") && is_free_standing => " of",
        _ if tokens.expects("SEMICOLON")
            && (starts_something || starts_arm)
            && !tokens.is(at - 1, ";")
            && (tokens.starts_line(at) || tokens.is_any(at - 1, &[")", "end"])) =>
        {
            ";"
        }
        _ if tokens.expects("DOT") && at == tokens.len() && tokens.is(at - 1, "end") => ".",
        _ if tokens.expects("EQUAL")
            && !tokens.is_ratpas()
            && tokens.is_any(at, &["record", "array", "set", "^"])
            && !tokens.expects("COLON") =>
        {
            " ="
        }
        _ if follows_names && is_a_type && !tokens.is_ratpas() => ":",
        _ if follows_names
            && tokens.is_ratpas()
            && tokens.expects("EQUAL")
            && !tokens.starts_line(at) =>
        {
            " ="
        }
        _ if in_list && at < tokens.len() => ",",
        _ => return None,
    };

    let missing = insertion.trim_start();
    let text = format!("`{missing}` is missing after {}", tokens.describe(at - 1));
    let diagnostic = tokens.error_at(codes::SYNTAX, at - 1, text);
    // Within a line, it may as well be an operator that is missing.
    let is_certain = missing != "," && (tokens.starts_line(at) || tokens.is(at, "begin"));
    let diagnostic = diagnostic
        .replace(format!("add the `{missing}`"), tokens.end_of(at - 1), insertion)
        .certain_if(is_certain);
    let is_in_line = matches!(missing, "," | ";") && !is_certain;
    Some(
        if is_in_line { guess(tokens, diagnostic) } else { diagnostic.into() }
            .guessed(tokens, at - 1),
    )
}
