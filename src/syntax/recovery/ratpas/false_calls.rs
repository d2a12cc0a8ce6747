//! Mistakes that the grammar accepts. Pascal's `then` or `begin` is an ordinary name in Ratpas, and
//! a comment in braces is a group, so both read as calls of procedures that nothing declares.

use rustc_hash::FxHashSet;
use std::cell::OnceCell;

use super::brace_comments::brace_comment;
use super::declarations::equals_missing;
use super::foreign_words::{advice_on, foreign_word};
use super::parts::starts_parameters;
use super::skipping::repairs;
use crate::diagnostic::codes;
use crate::syntax::recovery::common::omissions::TEXT_PROCEDURES;
use crate::syntax::recovery::mistake::{Finding, Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

/// The first such mistake that starts at or before an offset.
pub fn false_call(tokens: &mut TokenList, offset: usize) -> Option<Finding> {
    if !tokens.is_ratpas() {
        return None;
    }

    let declared = OnceCell::new();
    let is_undeclared = |at: usize| {
        !declared
            .get_or_init(|| declared_words(tokens))
            .contains(&tokens.spelling(at).to_lowercase())
    };

    let (at, mistake) =
        (0..tokens.len().min(tokens.token_at(offset).saturating_add(1))).find_map(|at| {
            let mistake = match tokens.kind(at)? {
                TokenKind::Word
                    if let Some(advice) = advice_on(tokens.spelling(at))
                        && stands_as_call(tokens, at)
                        && is_undeclared(at) =>
                {
                    foreign_word(tokens, at, advice)
                }
                TokenKind::Word if tokens.is(at, "import") => {
                    import_of_path(tokens, at, &is_undeclared)?
                }
                TokenKind::Word => bit_operator(tokens, at, &is_undeclared)?,
                TokenKind::Punctuation if tokens.is(at, "{") && !tokens.is(before(at), "=") => {
                    body_as_group(tokens, at, &is_undeclared)
                        .or_else(|| brace_comment(tokens, at, offset, &is_undeclared))?
                }
                _ => return None,
            };
            Some((at, mistake))
        })?;

    tokens.at = at;
    Some(mistake.into_finding(tokens, repairs(tokens)))
}

/// Free Pascal's `xor`, `shl` and `shr`. Outside parentheses, `a xor b` reads as two more calls.
fn bit_operator(
    tokens: &TokenList,
    at: usize,
    is_undeclared: &dyn Fn(usize) -> bool,
) -> Option<Mistake> {
    const OPERATORS: [(&str, &str); 3] = [
        ("xor", "`bit_xor (a, b)` for integers, or `a <> b` for booleans"),
        ("shl", "`shift_left (n, places)`"),
        ("shr", "`shift_right (n, places)`"),
    ];
    let (word, instead) = OPERATORS.into_iter().find(|(word, _)| tokens.is(at, word))?;
    (tokens.ends_operand(before(at)) && stands_as_call(tokens, at) && is_undeclared(at)).then(
        || {
            let text = format!("Ratpas has no `{word}`; write {instead}");
            tokens.error_at(codes::FOREIGN_SYNTAX, at, text).repaired(tokens.span(at), "+ \0 +")
        },
    )
}

/// `import stacks.rat` or `import 'stacks.rat'`.
fn import_of_path(
    tokens: &TokenList,
    at: usize,
    is_undeclared: &dyn Fn(usize) -> bool,
) -> Option<Mistake> {
    let last = match tokens.kind(at + 1)? {
        TokenKind::Text => at + 1,
        TokenKind::Word if tokens.is(at + 2, ".") && tokens.is(at + 3, "rat") => at + 3,
        _ => return None,
    };
    let span = tokens.spans(at + 1, last);
    let name =
        std::path::Path::new(tokens.source(span).trim_matches('\'')).file_stem()?.to_str()?;
    let text = "an import is the bare name of a file in the same folder, without quotes or `.rat`";
    let error = tokens.error(codes::SYNTAX, at + 1, last, text);
    let error = error.replace(format!("write `{name}`"), span, name);
    // The name is declared as damaged, so that its uses raise no further messages.
    let repair = vec![edit(tokens.spans(at, last), format!("{name} = \0"))];
    is_undeclared(at).then(|| Mistake::repaired_by(error, repair))
}

/// Every word that some declaration may introduce.
fn declared_words(tokens: &TokenList) -> FxHashSet<String> {
    let is_declared = |&at: &usize| {
        tokens.is_any(at + 1, &["=", ",", ":", ")", ".."])
            || tokens.is(before(at), "import")
            || (tokens.is(at + 1, "(") && starts_parameters(tokens, at + 2))
    };
    let words = (0..tokens.len()).filter(|&at| tokens.kind(at) == Some(TokenKind::Word));
    words.filter(is_declared).map(|at| tokens.spelling(at).to_lowercase()).collect()
}

/// A word here is no operand and no variable, so it could not be a field of an imported record.
fn stands_as_call(tokens: &TokenList, at: usize) -> bool {
    let follows_statement = match tokens.spelling(before(at)) {
        // After `^` it could be the name of a pointer's target, and after `=` that of a constant.
        "^" => tokens.ends_operand(before(before(at))),
        "=" => tokens.is(at, "begin") && tokens.count("end") > tokens.count("record"),
        _ => {
            at == 0
                || tokens.ends_operand(at - 1)
                || tokens
                    .is_any(at - 1, &["{", "}", ";", ":", "else", "repeat", "skip", "abort", "end"])
        }
    };
    follows_statement && !tokens.is_any(at + 1, &[":=", ".", "[", "^", "↑", "@"])
}

/// `name { ... }` without its `=`, which reads as a call and a group.
fn body_as_group(
    tokens: &TokenList,
    at: usize,
    is_undeclared: &dyn Fn(usize) -> bool,
) -> Option<Mistake> {
    let name = before(at);
    let is_heading = tokens.is_name(name)
        && tokens.starts_line(name)
        && stands_as_call(tokens, name)
        && !tokens.is_any(name, &TEXT_PROCEDURES)
        && is_undeclared(name)
        && tokens.count(tokens.spelling(name)) > 1;
    (is_heading && name > 0).then(|| equals_missing(tokens, at))
}
