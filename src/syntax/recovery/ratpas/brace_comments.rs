//! Pascal's comment in braces, which reads as a group of statements in Ratpas.

use crate::diagnostic::{Diagnostic, codes};
use crate::source::Span;
use crate::syntax::recovery::common::omissions::TEXT_PROCEDURES;
use crate::syntax::recovery::mistake::Mistake;
use crate::syntax::recovery::token_list::TokenList;

const CONTROLS: [&str; 7] = ["if", "elif", "else", "while", "for", "with", "case"];

/// `failure` is the offset at which the parser has stopped.
pub fn brace_comment(
    tokens: &TokenList,
    at: usize,
    failure: usize,
    is_undeclared: &dyn Fn(usize) -> bool,
) -> Option<Mistake> {
    let start = tokens.span(at).end as usize;
    let rest = &tokens.text[start..];
    let inside = &rest[..rest.find(['{', '}']).filter(|&end| rest[end..].starts_with('}'))?];
    let (end, is_one_line) = (start + inside.len(), !inside.contains('\n'));
    let trails = is_one_line && follows_statement(tokens, at);
    let is_code =
        inside.contains(":=") || inside.contains("('") || inside.contains(" (") && !is_one_line;

    let is_prose = |&word: &usize| {
        tokens.is_name(word)
            && (word == at + 1 || tokens.is_name(word - 1))
            && !tokens.is_any(word + 1, &["(", ".", "[", "^"])
            && !tokens.is_any(word, &TEXT_PROCEDURES)
            && is_undeclared(word)
    };
    let is_controlled =
        !trails && !tokens.starts_line(at) && tokens.is_any(tokens.line_start(at), &CONTROLS);
    // One unknown word in braces that a statement controls is more likely a misspelt call.
    let most_calls = usize::from(is_controlled || !is_one_line);
    let prose = || (at + 1..tokens.token_at(end)).filter(is_prose).count();
    // Without `(*$free*)`, no group can follow a statement.
    let is_comment = trails && (start..=end).contains(&failure)
        || !is_code && (trails && !tokens.is_free() || prose() > most_calls);
    is_comment.then(|| {
        let span = Span::new(start as u32 - 1, end as u32 + 1);
        let text = "braces `{ }` are never a comment in Ratpas; a comment is `(* ... *)` or starts with `//`";
        let comment = format!("(*{}*)", inside.replace("*)", "* )"));
        Diagnostic::new(codes::FOREIGN_SYNTAX, span, text).replace("make it a comment", span, comment).certain_if(!is_code && prose() > 1).into()
    })
}

/// Whether a whole assignment, or a `read` or `write`, stands before a token on its line.
fn follows_statement(tokens: &TokenList, at: usize) -> bool {
    let line = tokens.line_start(at)..at;
    let is_statement = |at: usize| {
        tokens.is_any(at, &TEXT_PROCEDURES)
            || tokens.is(at, ":=") && !tokens.is(at.wrapping_sub(2), "for")
    };
    let ends_header =
        |at: usize| tokens.is_any(at, &CONTROLS) || tokens.is_any(at, &["=", "{", "}", "repeat"]);
    let last = line.rev().find(|&at| is_statement(at) || ends_header(at));
    last.is_some_and(is_statement) && tokens.ends_operand(at - 1)
}
