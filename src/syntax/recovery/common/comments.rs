//! Comments that are foreign, unclosed or nested, or that do not do what their writer meant.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, codes};
use crate::source::{Language, Span};
use crate::syntax::Notation;
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

pub fn foreign_comment(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let rest = &tokens.text[tokens.span(at).start as usize..];
    let (length, inside) = match tokens.spelling(at) {
        "/*" => rest[2..].find("*/").map(|end| (end + 4, &rest[2..end + 2]))?,
        opener @ ("#" | "//") => {
            (tokens.rest_of_line(at).len(), &tokens.rest_of_line(at)[opener.len()..])
        }
        _ => return None,
    };

    let (span, opener) = (tokens.span_from(at, length), tokens.describe(at));
    let (code, text) = match tokens.language {
        Language::Pascal if tokens.is(at, "//") => (
            codes::NOT_ISO,
            "a `//` comment is a Free Pascal extension, outside ISO 7185".to_owned(),
        ),
        _ => (
            codes::FOREIGN_SYNTAX,
            format!(
                "{opener} starts no comment in {}; a comment is `(* ... *)`",
                tokens.language_name()
            ),
        ),
    };

    // `#` may also start a directive of C, and `//` be Python's division.
    let is_comment = match tokens.spelling(at) {
        "#" => inside.starts_with(' '),
        "//" => !tokens.ends_operand(before(at)) || tokens.starts_line(at),
        _ => true,
    };

    let inside = inside.trim().replace("*)", "* )").replace('}', ")");
    Some(
        Diagnostic::new(code, span, text)
            .replace("put it between `(*` and `*)`", span, format!("(* {inside} *)"))
            .certain_if(is_comment)
            .into(),
    )
}

/// `writeln (total // 2)`, where the comment takes the closing parenthesis with it.
pub fn slashes_for_div(tokens: &TokenList) -> Option<Mistake> {
    let opener = tokens.open_bracket(tokens.at)?;
    let line_end = tokens.line_end(opener);
    let gap = tokens.span(line_end - 1).end as usize;
    let comment = tokens.comments.iter().find(|comment| comment.start >= gap)?;
    let content = tokens.text[comment.clone()].strip_prefix("//")?;
    let closes_more = content.matches([')', ']']).count() > content.matches(['(', '[']).count();
    let is_division = closes_more
        && tokens.ends_operand(line_end - 1)
        && !tokens.text[gap..comment.start].contains('\n');
    is_division.then(|| {
        let slashes = Span::new(comment.start as u32, comment.start as u32 + 2);
        let text = "`//` starts a comment; to divide whole numbers, write `div`";
        let word = if content.starts_with(' ') && gap < comment.start { "div" } else { " div " };
        Diagnostic::new(codes::FOREIGN_SYNTAX, slashes, text)
            .replace("write `div`", slashes, word)
            .into()
    })
}

pub fn unclosed_comment(tokens: &TokenList) -> Option<Mistake> {
    let start = match tokens.kind(tokens.at) {
        Some(TokenKind::UnclosedComment) => tokens.span(tokens.at).start as usize,
        _ => {
            if tokens.is(tokens.at, "*") && tokens.is(tokens.at + 1, ")")
                || tokens.is(tokens.at, ")") && tokens.is(before(tokens.at), "*")
            {
                return stray_comment_end(tokens);
            }
            // A comment that lost its end swallows the text up to the end of the next comment.
            let previous = comment_before(tokens, tokens.at)?;
            inner_opener(tokens, previous)?;
            previous.start
        }
    };
    let (opener, closer) =
        if tokens.text[start..].starts_with('{') { (1, " }") } else { (2, " *)") };
    let line_end = (start + tokens.text[start..].lines().next().unwrap_or("").len()) as u32;
    let text = format!("this comment is never closed with `{}`", closer.trim());
    let diagnostic =
        Diagnostic::new(codes::UNCLOSED, Span::new(start as u32, start as u32 + opener), text);
    Some(diagnostic.insert("close it", line_end, closer).into())
}

/// `{ a { b } c }` in Pascal, where the first `}` ends the comment.
pub fn nested_braces(tokens: &TokenList) -> Option<Mistake> {
    let stray = (tokens.at..tokens.len()).find(|&at| tokens.is(at, "}"))?;
    let comment = comment_before(tokens, tokens.at)?;
    let inner = (comment.start + 1 + tokens.text[comment.start + 1..comment.end].find('{')?) as u32;
    let end = Span::new(comment.end as u32 - 1, comment.end as u32);
    let (code, text) = tokens.as_extension("a comment inside a comment")?;
    let diagnostic = Diagnostic::new(code, end, text)
        .label("the first `}` ends the whole comment")
        .related(Span::new(inner, inner + 1), "this starts nothing new")
        .related(tokens.span(stray), "this closes nothing")
        .help("remove the braces inside the comment");
    let rest = Span::new(end.end, tokens.span(stray).end);
    Some(diagnostic.repaired(rest, ""))
}

fn comment_before<'t>(tokens: &'t TokenList, at: usize) -> Option<&'t Range<usize>> {
    tokens.comments.iter().rfind(|comment| comment.end <= tokens.span(at).start as usize)
}

fn stray_comment_end(tokens: &TokenList) -> Option<Mistake> {
    let star = if tokens.is(tokens.at, "*") { tokens.at } else { tokens.at - 1 };
    let is_nested = comment_before(tokens, star)
        .is_some_and(|last| tokens.text[last.start + 1..last.end].contains("(*"));
    let extension = tokens.as_extension("a comment inside a comment").filter(|_| is_nested);
    let (code, text) =
        extension.unwrap_or((codes::SYNTAX, "this `*)` closes no comment".to_owned()));
    let diagnostic = tokens.error(code, star, star + 1, text);
    let note = "comments do not nest: the first `*)` ends one";
    let diagnostic =
        if tokens.notation == Notation::Fpc { diagnostic } else { diagnostic.note(note) };
    tokens.touches_previous(star + 1).then(|| diagnostic.into())
}

/// Where a comment of several lines holds its own opening delimiter again, at a later line.
fn inner_opener(tokens: &TokenList, comment: &Range<usize>) -> Option<Span> {
    let text = &tokens.text[comment.clone()];
    let opener = if text.starts_with('{') { "{" } else { "(*" };
    let second_line = text.find('\n')?;
    let start = (comment.start
        + second_line
        + text[second_line..text.len() - opener.len()].find(opener)?) as u32;
    Some(Span::new(start, start + opener.len() as u32))
}

pub fn comment_warnings<'s>(tokens: &'s TokenList) -> impl Iterator<Item = Diagnostic> + 's {
    let warning = |comment| lost_end(tokens, comment).or_else(|| late_free(tokens, comment));
    tokens.comments.iter().filter_map(warning)
}

/// A comment that seems to have lost its end, and so hides the code up to the next.
fn lost_end(tokens: &TokenList, comment: &Range<usize>) -> Option<Diagnostic> {
    let inner = inner_opener(tokens, comment)?;
    let opener = Span::new(comment.start as u32, comment.start as u32 + inner.end - inner.start);
    let text = "this comment seems not to be closed: it runs on to the end of the next one";
    let warning = Diagnostic::new(codes::COMMENT_IN_COMMENT, opener, text);
    Some(warning.related(inner, "everything up to here is part of it"))
}

fn late_free(tokens: &TokenList, comment: &Range<usize>) -> Option<Diagnostic> {
    let span = Span::new(comment.start as u32, comment.end as u32);
    let is_free = tokens.is_ratpas() && tokens.source(span).eq_ignore_ascii_case("(*$free*)");
    (is_free && !tokens.is_free()).then(|| {
        let text =
            "`(*$free*)` has no effect here: it must come first in the file, even before comments";
        let edits = vec![edit(Span::point(0), "(*$free*)\n"), edit(span, "")];
        Diagnostic::new(codes::FREE_NOT_FIRST, span, text)
            .fix("move it to the top", edits)
            .certain()
    })
}
