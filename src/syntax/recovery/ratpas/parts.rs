//! Finds the statements and the declarations of a Ratpas block from its tokens alone.

use crate::syntax::recovery::blocks::{blocks_before, end_of_block};
use crate::syntax::recovery::token_list::{TokenList, before};

/// Whether a Ratpas declaration seems to start at a token.
pub fn starts_declaration(tokens: &TokenList, at: usize) -> bool {
    let stands_first = tokens.starts_line(at)
        && !tokens.is_any(before(at), &[",", "(", "[", "=", "and", "or", "not", ":="]);
    let names_end = tokens.after_names(at);
    let is_declaration = match names_end {
        Some(end) if tokens.is(end, "=") => {
            stands_first
                || tokens.is_any(end + 1, &["var", "{"])
                    && !tokens.is_any(before(at), &[",", "(", ":"])
        }
        Some(end) if tokens.is(end, "(") => {
            starts_parameters(tokens, end + 1)
                || tokens
                    .closing_bracket(end)
                    .is_some_and(|close| tokens.is_any(close + 1, &["=", ":", "{"]) && stands_first)
        }
        Some(end) => {
            stands_first && (tokens.is(end, ":") || tokens.is(at, "import") && tokens.is_name(end))
        }
        None => false,
    };
    is_declaration || tokens.is(at, "module")
}

/// The position after a token, or after the whole block that it opens.
pub fn skip_block(tokens: &TokenList, at: usize) -> usize {
    let opens_block = tokens.is_any(at, &["{", "record", "module"]);
    opens_block.then(|| end_of_block(tokens, at)).flatten().unwrap_or(at) + 1
}

/// Whether a parameter group such as `a, b = val` starts at a token.
pub fn starts_parameters(tokens: &TokenList, at: usize) -> bool {
    let has_mode = |end| tokens.is(end, "=") && tokens.is_any(end + 1, &["val", "var"]);
    tokens.after_names(at).is_some_and(has_mode)
}

/// An operator that ends a line, and so took the name of the next declaration for its operand.
pub fn dangling_operator(tokens: &TokenList) -> Option<usize> {
    const OPERATORS: &[&str] = &[
        "+", "-", "*", "/", ":=", "<", ">", "<=", ">=", "<>", "and", "or", "not", "div", "mod",
        "in", ".",
    ];
    let name = tokens.line_start(tokens.at);
    let dangles = tokens.is_any(before(name), OPERATORS) && !tokens.expects("variables");
    (dangles && starts_declaration(tokens, name)).then(|| name - 1)
}

/// The part of a Ratpas block that holds a token: its statements, or one declaration.
pub struct Part {
    pub first: usize,
    pub end: usize,
    pub is_statements: bool,
}

pub fn ratpas_part(tokens: &TokenList, at: usize) -> Part {
    let is_block = |&opener: &usize| {
        tokens.is(opener, "module") || (tokens.is(opener, "{") && tokens.is(before(opener), "="))
    };
    let opener = blocks_before(tokens, at).open.into_iter().rfind(is_block);
    let mut part = Part {
        first: opener.map_or(0, |opener| opener + 1),
        end: 0,
        is_statements: opener.is_none_or(|opener| tokens.is(opener, "{")),
    };
    let mut next = part.first;
    while next < tokens.len() && !(next >= at && tokens.is_any(next, &["}", "export"])) {
        if starts_declaration(tokens, next) {
            if next > at {
                break;
            }
            (part.first, part.is_statements) = (next, false);
        }
        next = skip_block(tokens, next);
    }
    Part { end: next, ..part }
}
