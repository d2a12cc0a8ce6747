//! Ratpas declarations written as in Pascal or C.

use crate::diagnostic::codes;
use crate::syntax::recovery::blocks::{blocks_before, end_of_block, is_directly_in};
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

pub const RECOGNISERS: &[Recogniser] = &[
    field_with_var,
    parameter_group,
    variables_as_in_pascal,
    variables_without_var,
    body_without_equals,
    body_without_braces,
];

/// `x = var integer` in a record.
fn field_with_var(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_field = tokens.is(at, "var")
        && tokens.is(before(at), "=")
        && is_directly_in(tokens, at, "record")
        && end_of_block(tokens, *blocks_before(tokens, at).open.last()?)
            .is_some_and(|end| tokens.is(end, "end"));
    is_field.then(|| {
        let name = tokens.spelling(before(at - 1));
        let text = format!("a field is declared without `var`, as `{name} = type`");
        tokens.certainly(codes::SYNTAX, at, text, "")
    })
}

/// The `(` of the heading that the parser has stopped in or just after.
fn heading_parenthesis(tokens: &TokenList) -> Option<usize> {
    let at = tokens.at;
    let opener = tokens
        .open_bracket(at)
        .or_else(|| tokens.open_bracket(before(at)).filter(|_| tokens.is(before(at), ")")))?;
    let is_heading = tokens.is_name(before(opener))
        && tokens.is_any(tokens.closing_bracket(opener)? + 1, &["=", ":", "{"]);
    let is_operand = tokens.is_any(
        before(before(opener)),
        &[":=", "(", ",", "if", "elif", "while", "until", "+", "-", "*", "and", "or", "not", "="],
    );
    (tokens.is(opener, "(") && is_heading && !is_operand).then_some(opener)
}

/// Parameters written without `val` or `var`, or in Pascal's or C's order.
fn parameter_group(tokens: &TokenList) -> Option<Mistake> {
    let opener = heading_parenthesis(tokens)?;
    let close = tokens.closing_bracket(opener)?;
    let starts_group = |&at: &usize| {
        tokens.is_any(at - 1, &["(", ",", ";"]) && tokens.open_bracket(at) == Some(opener)
    };

    let mut edits = Vec::new();
    let mut first_problem = None;
    let mut read_to = opener;
    for at in (opener + 1..close).filter(starts_group) {
        let has_mode = tokens.is_any(at, &["var", "val"]);
        let names = at + usize::from(has_mode);
        let Some(end) = tokens.after_names(names).filter(|_| at > read_to) else { continue };
        read_to = end;
        if tokens.is_any(end, &["=", ":"])
            && (tokens.is(end, ":") || !tokens.is_any(end + 1, &["var", "val"]))
        {
            let mode = if has_mode { tokens.spelling(at) } else { "val" };
            let mode = if tokens.is_any(end + 1, &["var", "val"]) {
                String::new()
            } else {
                format!("{mode} ")
            };
            edits.push(edit(
                tokens.span(at).to(tokens.start_of(end + 1)),
                format!("{} = {mode}", tokens.source(tokens.spans(names, end - 1))),
            ));
            first_problem.get_or_insert((at, names, end));
        } else if !tokens.is(end, "=") {
            let text = "a parameter is its name, `=`, `val` or `var`, and its type, as in `n = val integer`";
            return Some(tokens.error(codes::PARAMETER_MODE, at, end.min(close - 1), text).into());
        }
    }

    let (at, names, end) = first_problem?;
    let name = tokens.spelling(names);
    let text = if tokens.is(end, "=") && at == names {
        format!("the parameter `{name}` needs `val` or `var` before its type")
    } else {
        format!("a parameter is written `{name} = val type` or `{name} = var type`")
    };
    let diagnostic = tokens
        .error(codes::PARAMETER_MODE, at, end + 1, text)
        .note("`val` passes a copy of a value, and `var` the caller's variable itself");
    Some(diagnostic.fix("write it so", edits).certain_if(tokens.is(end, ":")).into())
}

/// `var x: integer`, `var x = integer`, `x: integer` and `x: var integer`.
fn variables_as_in_pascal(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let lines = [
        if tokens.is(at, "var") && tokens.is_name(at + 1) && !tokens.is(before(at), ":") {
            at
        } else {
            tokens.line_start(at)
        },
        tokens.line_start(before(at).min(at)),
    ];

    lines.into_iter().find_map(|first| {
        let has_var = tokens.is(first, "var");
        let names = first + usize::from(has_var);
        let end = tokens.after_names(names)?;
        let in_record = is_directly_in(tokens, first, "record");
        let is_function = (end..=tokens.line_end(end)).any(|at| tokens.is_any(at, &["=", "{"]))
            && !has_var
            && !in_record;
        if !(tokens.is(end, ":") && !is_function || has_var && tokens.is(end, "=")) {
            return None;
        }

        let list = tokens.source(tokens.spans(names, end - 1));
        let (what, mode) = if in_record { ("a field", "") } else { ("a variable", "var ") };
        let type_start = end + 1 + usize::from(tokens.is(end + 1, "var"));
        let text = format!("{what} is declared as `{} = {mode}type`", tokens.spelling(names));
        let diagnostic = tokens.error(codes::FOREIGN_SYNTAX, first, end, text);
        Some(
            diagnostic
                .replace(
                    "write it so",
                    tokens.span(first).to(tokens.start_of(type_start)),
                    format!("{list} = {mode}"),
                )
                .certain()
                .into(),
        )
    })
}

/// `a, b = integer`, `a = val integer` and `a var integer`.
fn variables_without_var(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if tokens.is(at, "val") && tokens.is(before(at), "=") {
        let text = "`val` is only for parameters; a variable is declared with `var`";
        return Some(tokens.probably(codes::SYNTAX, at, text, "var"));
    }
    if tokens.is(at, "var") && tokens.is_name(before(at)) && !tokens.starts_line(at) {
        return Some(equals_missing(tokens, at));
    }
    (tokens.expected == ["VAR"]).then(|| {
        let text = "variables are declared with `var` before their type";
        let diagnostic = tokens.error_at(codes::SYNTAX, at, text);
        diagnostic.replace("add `var`", tokens.start_of(at), "var ").into()
    })
}

fn body_without_equals(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    (tokens.is(at, "{") && tokens.expects("EQUAL") && tokens.ends_operand(before(at)))
        .then(|| equals_missing(tokens, at))
}

/// Before the `{` of a body or the `var` of a variable.
pub fn equals_missing(tokens: &TokenList, at: usize) -> Mistake {
    let text = match tokens.is(at, "{") {
        true => "`=` is missing between a routine's heading and its body",
        false => "`=` is missing between a variable's name and `var`",
    };
    tokens
        .error_at(codes::SYNTAX, at, text)
        .replace("add the `=`", tokens.end_of(at - 1), " =")
        .certain()
        .into()
}

/// `p (n = val integer) = writeln (n)`
fn body_without_braces(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    (tokens.expected == ["OPEN_BRACE"] && at < tokens.len()).then(|| {
        let diagnostic = tokens.error_at(codes::SYNTAX, at, "a procedure's body stands between `{` and `}`");
        diagnostic.help("for a function whose body is an expression, give its result type first: `f (n = val integer) : integer = n + 1`").into()
    })
}
