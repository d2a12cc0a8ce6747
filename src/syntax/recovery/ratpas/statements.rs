//! Ratpas statements written as in Pascal, C or Python.

use super::arms::{arm_after_default, empty_arm, stray_arm};
use super::misplaced::{inner_declaration, misplaced_statement};
use super::parts::{Part, dangling_operator, ratpas_part};
use crate::diagnostic::{Diagnostic, Edit, codes};
use crate::syntax::recovery::blocks::is_directly_in;
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

const CONTROLS: [&str; 9] =
    ["if", "elif", "else", "while", "for", "with", "switch", "case", "repeat"];

pub const RECOGNISERS: &[Recogniser] = &[
    inner_declaration,
    unfinished_line,
    range_with_to,
    val_as_procedure,
    semicolon,
    colon,
    stray_end,
    for_header,
    switch_form,
    empty_arm,
    arm_after_default,
    stray_arm,
    misplaced_statement,
];

/// One message for a token and for its likes in the same statements or declaration.
pub fn remove_all(tokens: &TokenList, at: usize, text: String) -> Diagnostic {
    let is_alike = |&other: &usize| {
        tokens.is(other, tokens.spelling(at)) && tokens.open_bracket(other).is_none()
    };
    let edits: Vec<Edit> = [at]
        .into_iter()
        .chain((at + 1..ratpas_part(tokens, at).end).filter(is_alike))
        .map(|at| {
            edit(tokens.with_space(at), if tokens.touches_previous(at + 1) { " " } else { "" })
        })
        .collect();
    let title = match edits.len() {
        1 => format!("remove the {}", tokens.describe(at)),
        count => format!("remove all {count}"),
    };
    tokens
        .error_at(codes::FOREIGN_SYNTAX, at, text)
        .fix(title, edits)
        .certain_if(!tokens.is(at, "endif"))
}

fn unfinished_line(tokens: &TokenList) -> Option<Mistake> {
    let operator = dangling_operator(tokens)?;
    let wanted = if tokens.is(operator, ".") { "a name" } else { "a value" };
    let text = format!("{wanted} is missing after {}", tokens.describe(operator));
    let diagnostic = tokens.error_at(codes::SYNTAX, operator, text);
    Some(match tokens.is(operator, ".") {
        true => diagnostic.into(),
        false => diagnostic.repaired(tokens.end_of(operator), " \0"),
    })
}

fn semicolon(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if !tokens.is(at, ";")
        || (!tokens.expects("EOI")
            && !tokens.ends_operand(before(at))
            && !tokens.is_any(before(at), &["}", "end", "skip", "abort"]))
    {
        return None;
    }
    Some(match tokens.open_bracket(at) {
        Some(opener) if tokens.is(before(opener), "for") => return for_header(tokens),
        Some(opener) if tokens.closing_bracket(opener).is_none() => return None,
        Some(_) => tokens.certainly(
            codes::FOREIGN_SYNTAX,
            at,
            "between parentheses Ratpas separates with `,`, not `;`",
            ",",
        ),
        None => {
            remove_all(tokens, at, "Ratpas has no `;` after a statement or declaration".to_owned())
                .into()
        }
    })
}

fn colon(tokens: &TokenList) -> Option<Mistake> {
    // `while x:` reads as the start of a function `x`, so the parser may be a token further.
    let at = tokens.find_near(|&at| tokens.is(at, ":"))?;
    let first = tokens.line_start(at);
    if tokens.is(first, "default") && at == first + 1 {
        return Some(default_case(tokens, first));
    }
    if let Some(header) = for_header(tokens) {
        return Some(header);
    }
    (tokens.is_any(first, &CONTROLS) && tokens.open_bracket(at).is_none()).then(|| {
        let text = format!(
            "Ratpas has no `:` after `{}`; what is controlled follows at once",
            tokens.spelling(first)
        );
        tokens.certainly(codes::FOREIGN_SYNTAX, at, text, "")
    })
}

fn stray_end(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_in_record = is_directly_in(tokens, at, "record");
    (tokens.is(at, "end") && !is_in_record && !tokens.is_any(at + 1, &[":=", "=", ",", ")"])).then(
        || {
            let last = at
                + usize::from(
                    !tokens.starts_line(at + 1)
                        && tokens.is_any(at + 1, &[".", "if", "while", "for"]),
                );
            let text = "in Ratpas only a record ends with `end`; a statement needs no closing word";
            let diagnostic = tokens.error(codes::FOREIGN_SYNTAX, at, last, text);
            diagnostic.replace("remove it", tokens.spans(at, last), "").into()
        },
    )
}

fn for_header(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let word = (tokens.line_start(at)..at).rfind(|&at| tokens.is(at, "for"))?;
    if tokens.is(at, "=") && at == word + 2 {
        let text = "a `for` loop sets its variable with `:=`, not `=`";
        return Some(tokens.certainly(codes::SYNTAX, at, text, ":="));
    }
    let has_range_after_in =
        tokens.is(word + 2, "in") && (tokens.is(at, "..") || tokens.is(word + 3, "range"));
    if tokens.is(at, "..") && !has_range_after_in {
        let text = "a `for` loop counts with `to` or `downto`, not `..`";
        return Some(tokens.certainly(codes::SYNTAX, at, text, " to "));
    }
    (tokens.is(word + 1, "(") || has_range_after_in).then(|| {
        let text = "a `for` loop is written `for i := first to last`, or `for x in values`";
        let end = tokens.line_end(at) - 1;
        let diagnostic =
            tokens.error(codes::FOREIGN_SYNTAX, word, end - usize::from(tokens.is(end, "{")), text);
        let header = diagnostic.primary.span;
        let has_body = tokens.is(end, "{")
            || (end + 1 < tokens.len() && tokens.margin(end + 1).len() > tokens.margin(word).len());
        diagnostic.repaired(header, if has_body { "while \0" } else { "\0" })
    })
}

/// `else`, `otherwise` or `default:` for the last arm of a `switch`.
pub fn default_case(tokens: &TokenList, at: usize) -> Mistake {
    let text = format!(
        "the arm for all other values starts with `case else`, not {}",
        tokens.describe(at)
    );
    let span = tokens.spans(at, at + usize::from(tokens.is(at + 1, ":")));
    let error = tokens.error_at(codes::FOREIGN_SYNTAX, at, text);
    error.replace("write `case else`", span, "case else").into()
}

/// `case 1 to 3`.
fn range_with_to(tokens: &TokenList) -> Option<Mistake> {
    let is_in_labels = tokens.is(tokens.at, "to") && tokens.expects("DOT_DOT");
    is_in_labels
        .then(|| tokens.probably(codes::SYNTAX, tokens.at, "a range is written with `..`", ".."))
}

/// Free Pascal's `val`, which Ratpas lacks although they share a library.
fn val_as_procedure(tokens: &TokenList) -> Option<Mistake> {
    let word = before(tokens.at);
    (tokens.is(word, "val") && tokens.is(tokens.at, "(") && tokens.starts_line(word)).then(|| {
        let text = "`val` is a reserved word in Ratpas, not a procedure";
        let help =
            "`parsenumber` takes the same arguments; `strtoint` and `strtofloat` are functions";
        tokens.error_at(codes::FOREIGN_SYNTAX, word, text).help(help).into()
    })
}

fn switch_form(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let first = tokens.line_start(at);
    let ends_with_of = tokens.is(tokens.line_end(at) - 1, "of");
    if tokens.is(at, "of") && tokens.is(first, "switch") {
        let text = "a `switch` has no `of`; its arms follow at once, each after `case`";
        return Some(tokens.certainly(codes::FOREIGN_SYNTAX, at, text, ""));
    }
    (tokens.is(first, "case") && ends_with_of || tokens.is(at, "{") && tokens.expects("CASE")).then(|| {
        let diagnostic = tokens.error_at(codes::FOREIGN_SYNTAX, first, "a choice among values is `switch x`, and then `case` before each arm, with no `of`, braces or `end`");
        let Part { first, end, .. } = ratpas_part(tokens, at);
        diagnostic.help("for example: switch n  case 1, 2 small  case 3 large").repaired(tokens.spans(first, end - 1), "\0")
    })
}

pub fn is_control(tokens: &TokenList, at: usize) -> bool {
    tokens.is_any(at, &["if", "while", "for", "with", "switch", "repeat", "skip", "abort"])
}
