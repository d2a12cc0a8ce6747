//! Ratpas tables, set constants and growing arrays that are written as in another language.

use super::parts::{Part, ratpas_part};
use crate::diagnostic::{Edit, codes};
use crate::syntax::recovery::blocks::end_of_block;
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

const TABLE: &str = "a table is `days : array [1..3] of integer = (31, 28, 31)`";

pub const RECOGNISERS: &[Recogniser] =
    &[empty_bounds, list_of_values, value_after_type, assigned_table];

/// `array [] of integer`.
fn empty_bounds(tokens: &TokenList) -> Option<Mistake> {
    let (opener, closer) = (before(tokens.at), tokens.at);
    (tokens.is(closer, "]") && tokens.is(opener, "[") && tokens.is(before(opener), "array")).then(
        || {
            let text = "an array that grows is `array of` its elements, without brackets";
            let brackets = tokens.with_space(opener).to(tokens.span(closer));
            tokens
                .error(codes::SYNTAX, opener, closer, text)
                .replace("remove them", brackets, "")
                .into()
        },
    )
}

/// Keeps the name of a declaration, and gives up on the rest.
fn damaged(tokens: &TokenList, Part { first, end, .. }: Part) -> Vec<Edit> {
    vec![edit(tokens.spans(first + 1, end - 1), " = \0")]
}

/// `d = (31, 28)`, and `d = {31, 28}` with or without a type.
fn list_of_values(tokens: &TokenList) -> Option<Mistake> {
    let is_literal = |at| matches!(tokens.kind(at), Some(TokenKind::Number | TokenKind::Text));
    let first = tokens.find_near(|&at| is_literal(at) && tokens.is(at + 1, ","))?;
    let opener = Some(before(first))
        .filter(|&at| tokens.is_any(at, &["(", "{"]) && tokens.is(before(at), "="))?;
    let first = tokens.line_start(opener - 1);
    let closer = if tokens.is(opener, "{") {
        end_of_block(tokens, opener)
    } else {
        tokens.closing_bracket(opener)
    };
    let part = Part { end: closer? + 1, ..ratpas_part(tokens, first) };
    let text = match tokens.is(part.first + 1, ":") {
        true => "the values of a table stand between `(` and `)`",
        false => "several values need a type, as a table, or square brackets, as a set",
    };
    let error = tokens.error_at(codes::SYNTAX, opener, text);
    let error = error.help(format!("{TABLE}, and a set is `vowels = ['a', 'e']`"));
    (!part.is_statements && part.first < opener)
        .then(|| Mistake::repaired_by(error, damaged(tokens, part)))
}

/// `n = var integer = 5` and `d = array [1..2] of integer = (31, 28)`.
fn value_after_type(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let first = tokens.line_start(at);
    let after =
        tokens.after_names(first).filter(|&after| after + 1 < at && tokens.is(after, "="))?;
    let is_variable = tokens.is(after + 1, "var");
    let is_after_type = tokens.is_any(at, &["=", ":="])
        && (is_variable || tokens.is_any(after + 1, &["array", "packed"]));
    is_after_type.then(|| {
        let text = if is_variable {
            "a variable has no first value; a statement gives it one"
        } else {
            "a type has no value"
        };
        let error = tokens
            .error_at(codes::FOREIGN_SYNTAX, at, text)
            .help(format!("for values that never change, {TABLE}"));
        let part = ratpas_part(tokens, first);
        let value = vec![edit(tokens.spans(at, part.end.max(at + 1) - 1), "")];
        Mistake::repaired_by(
            error,
            if is_variable || part.is_statements { value } else { damaged(tokens, part) },
        )
    })
}

/// `d : array [1..2] of integer := (31, 28)`.
fn assigned_table(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_table =
        tokens.is(at, ":=") && tokens.is(at + 1, "(") && tokens.is(tokens.line_start(at) + 1, ":");
    is_table
        .then(|| tokens.probably(codes::SYNTAX, at, "a table's values follow `=`, not `:=`", "="))
}
