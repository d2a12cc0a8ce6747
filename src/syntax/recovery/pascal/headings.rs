//! Mistakes in the heading of a Pascal routine.

use crate::diagnostic::codes;
use crate::syntax::Notation;
use crate::syntax::recovery::mistake::{Mistake, Recogniser};
use crate::syntax::recovery::token_list::{TokenList, before};

pub const RECOGNISERS: &[Recogniser] =
    &[unnamed_type, missing_type, comma_between_groups, result_of_procedure, missing_result];

/// The `(` of the parameter list that is open just before a position.
pub fn parameter_list(tokens: &TokenList, at: usize) -> Option<usize> {
    let opener =
        std::iter::successors(tokens.open_bracket(at), |&inner| tokens.open_bracket(inner))
            .last()?;
    tokens.is_any(before(before(opener)), &["procedure", "function"]).then_some(opener)
}

/// The word `procedure` or `function`, if a routine's name or parameters end just before a position.
fn heading_before(tokens: &TokenList, at: usize) -> Option<usize> {
    let name = match tokens.is(before(at), ")") {
        true => parameter_list(tokens, at - 1)? - 1,
        false => before(at),
    };
    Some(before(name))
        .filter(|&word| tokens.is_name(name) && tokens.is_any(word, &["procedure", "function"]))
}

/// `string[20]`, `array [1..9] of char` or `^node` as the type of a parameter or a result.
fn unnamed_type(tokens: &TokenList) -> Option<Mistake> {
    // The parser stops at most this many tokens into the type.
    const REACH: usize = 3;
    let colon = (tokens.at.saturating_sub(REACH)..tokens.at).rfind(|&at| tokens.is(at, ":"))?;
    let is_new_type = tokens.is_any(colon + 1, &["array", "packed", "record", "set", "^", "("])
        || tokens.is_any(colon + 2, &["[", "..", "of"]);
    let is_parameter = parameter_list(tokens, colon).is_some();
    if !is_new_type || !(is_parameter || heading_before(tokens, colon).is_some()) {
        return None;
    }
    let whose = if is_parameter { "a parameter" } else { "a function's result" };
    let error = tokens
        .error(codes::SYNTAX, colon + 1, tokens.at, format!("the type of {whose} must be a name"))
        .help("name the type in a `type` section, and use that name here and for the variables");
    let any_length = match tokens.notation {
        Notation::Fpc => "for arrays of any length, write `array of ...`; its indices start at 0",
        _ => "for arrays of any length, write `array [lo..hi: integer] of ...`",
    };
    Some(
        if is_parameter && tokens.is(colon + 1, "array") { error.note(any_length) } else { error }
            .into(),
    )
}

fn missing_type(tokens: &TokenList) -> Option<Mistake> {
    let name = before(tokens.at);
    parameter_list(tokens, name).filter(|_| {
        tokens.is_name(name) && tokens.is_any(tokens.at, &[")", ";"]) && tokens.expects("COLON")
    })?;
    let text = format!("the parameter {} has no type", tokens.describe(name));
    let help = format!("give it after a `:`, as in `{}: integer`", tokens.spelling(name));
    Some(tokens.error_at(codes::SYNTAX, name, text).help(help).into())
}

/// `(a: integer, b: real)`.
fn comma_between_groups(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    parameter_list(tokens, at).filter(|_| tokens.is(at, ",") && tokens.expects("SEMICOLON"))?;
    let text = "after a parameter's type, `;` comes before the next parameter";
    Some(tokens.certainly(codes::SYNTAX, at, text, ";"))
}

fn result_of_procedure(tokens: &TokenList) -> Option<Mistake> {
    let word = heading_before(tokens, tokens.at)?;
    (tokens.is(word, "procedure") && tokens.is(tokens.at, ":") && tokens.is_name(tokens.at + 1))
        .then(|| {
            let text =
                "a procedure has no result type; a routine that gives a value is a `function`";
            let error = tokens.error(codes::SYNTAX, tokens.at, tokens.at + 1, text);
            error.replace("write `function`", tokens.span(word), "function").into()
        })
}

fn missing_result(tokens: &TokenList) -> Option<Mistake> {
    let word = heading_before(tokens, tokens.at)?;
    (tokens.is(word, "function") && tokens.is(tokens.at, ";")).then(|| {
        let text =
            format!("the function {} lacks the type of its result", tokens.describe(word + 1));
        let error = tokens.error_at(codes::SYNTAX, tokens.at - 1, text);
        let error =
            error.help("give it after a `:`, as in `: integer;`, or make this a `procedure`");
        error.repaired(tokens.start_of(tokens.at), ": \0")
    })
}
