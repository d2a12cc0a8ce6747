//! Pascal types and declarations that are written as in another language.

use crate::diagnostic::codes;
use crate::syntax::recovery::blocks::surplus;
use crate::syntax::recovery::common::operators::brackets_instead;
use crate::syntax::recovery::mistake::{Mistake, Recogniser};
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

const COMMON_TYPES: &[&str] =
    &["integer", "longint", "int", "real", "double", "float", "char", "string", "boolean"];

pub const RECOGNISERS: &[Recogniser] = &[
    parentheses_for_brackets,
    dash_for_range,
    type_before_name,
    quoted_enumeration,
    needless_begin,
];

/// `array (1..5)` and `string (20)`.
fn parentheses_for_brackets(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let opener = if tokens.is(at, "(") {
        at
    } else {
        tokens
            .open_bracket(before(at))
            .filter(|_| tokens.is(before(at), ")") && tokens.expects("DOT_DOT"))?
    };
    let closer = tokens
        .closing_bracket(opener)
        .filter(|_| tokens.is_any(before(opener), &["array", "string"]))?;
    let text =
        format!("what follows {} stands between square brackets", tokens.describe(opener - 1));
    Some(brackets_instead(tokens, opener, closer, &text).into())
}

/// `array [1-5]`.
fn dash_for_range(tokens: &TokenList) -> Option<Mistake> {
    let dash = before(before(tokens.at));
    let is_range = tokens.is(dash, "-")
        && tokens.kind(before(dash)) == Some(TokenKind::Number)
        && tokens.is_any(before(before(dash)), &["[", "=", ":"]);
    (is_range && tokens.expects("DOT_DOT") && !tokens.expects("COLON"))
        .then(|| tokens.probably(codes::SYNTAX, dash, "a range is written with `..`", ".."))
}

/// `integer x`.
fn type_before_name(tokens: &TokenList) -> Option<Mistake> {
    let (ty, first) = (before(tokens.at), tokens.at);
    let end = tokens
        .after_names(first)
        .filter(|_| tokens.is_any(ty, COMMON_TYPES) && tokens.expects("COLON"))?;
    let is_declaration = tokens.is_any(before(ty), &["var", "(", ";", "record"])
        && tokens.is_any(end, &[";", ")"])
        && !tokens.expects("BECOMES");
    is_declaration.then(|| {
        let right =
            format!("{}: {}", tokens.source(tokens.spans(first, end - 1)), tokens.spelling(ty));
        let text = "a name comes first, and then `:` and its type";
        let error = tokens.error(codes::FOREIGN_SYNTAX, ty, end - 1, text);
        error.replace(format!("write `{right}`"), tokens.spans(ty, end - 1), right).into()
    })
}

/// `day = ('monday', 'tuesday')`.
fn quoted_enumeration(tokens: &TokenList) -> Option<Mistake> {
    let opener = tokens.open_bracket(tokens.at).filter(|&opener| tokens.at <= opener + 2)?;
    let section = tokens.previous(opener, &["type", "const", "var", "begin"])?;
    let is_quoted = tokens.kind(opener + 1) == Some(TokenKind::Text) && tokens.is(opener + 2, ",");
    (is_quoted && tokens.is(opener - 1, "=") && tokens.is(section, "type")).then(|| {
        let text = "the values of an enumeration are names, without quotes";
        tokens.error_at(codes::SYNTAX, opener + 1, text).into()
    })
}

/// A `begin` after `record`, or after the `of` of a `case`.
fn needless_begin(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    (tokens.is(at, "begin") && tokens.is_any(before(at), &["record", "of"]) && surplus(tokens) > 0)
        .then(|| {
            let word = if tokens.is(at - 1, "of") { "case" } else { "record" };
            let text = format!("a `{word}` has an `end`, but no `begin`");
            tokens.probably(codes::SYNTAX, at, text, "")
        })
}
