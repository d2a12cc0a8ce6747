//! Braces, `begin` and `end`, and parentheses that do not pair up.
//! The parser notices too late, so indentation tells which one is really at fault.

use crate::diagnostic::{Diagnostic, codes};
use crate::syntax::recovery::blocks::{Blocks, blocks_before, closer_for, is_closer, surplus};
use crate::syntax::recovery::mistake::Mistake;
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

pub fn unbalanced_block(tokens: &TokenList) -> Option<Mistake> {
    match surplus(tokens) {
        1.. => unclosed(tokens),
        0 => None,
        _ => unopened_body(tokens).or_else(|| overclosed(tokens)),
    }
}

fn unclosed(tokens: &TokenList) -> Option<Mistake> {
    let (at, Blocks { open, closed, .. }) = (tokens.at, blocks_before(tokens, tokens.at));
    let innermost = *open.last()?;
    let is_outdented = |opener, at| {
        tokens.starts_line(at) && tokens.margin(at).len() < tokens.margin(opener).len()
    };

    let is_then_part = tokens.is(innermost, "begin") && tokens.is(before(innermost), "then");
    let ends_then_part = is_then_part
        && tokens.is(at, "else")
        && tokens.margin(at).len() <= tokens.margin(innermost).len();
    let cannot_go_on = at == tokens.len()
        || ends_then_part
        || (is_closer(tokens, at)
            && closer_for(tokens, innermost, &[]).is_some_and(|closer| !tokens.is(at, closer)))
        || (!tokens.is_ratpas()
            && tokens.is_any(at, &["procedure", "function", ".", "var", "const", "type"]))
        || (tokens.is(innermost, "record")
            && (innermost..=at)
                .any(|at| is_outdented(innermost, at) || tokens.is_any(at, &["var", "begin"])));
    if !cannot_go_on {
        return None;
    }

    // A closer that is indented less than its opener was meant for an outer one.
    let stolen =
        closed.iter().find(|&&(opener, closer)| opener > open[0] && is_outdented(opener, closer));
    let (opener, limit) = stolen.copied().unwrap_or((innermost, at));
    let closer = closer_for(tokens, opener, &[])?;
    let ends_it = |&at: &usize| {
        let is_default_arm = tokens.is(opener, "case") && tokens.is_any(at, &["else", "otherwise"]);
        tokens.starts_line(at)
            && tokens.margin(at).len() <= tokens.margin(opener).len()
            && !is_default_arm
    };
    let has_indented_body = !ends_it(&(opener + 1));
    let next = (opener + 1..limit)
        .find(|at| has_indented_body && ends_it(at) && tokens.kind(*at) != Some(TokenKind::Number))
        .unwrap_or(limit);

    let diagnostic = never_closed(tokens, opener, closer);
    let ending = match closer {
        "export" => {
            let diagnostic =
                diagnostic.help("a module ends with `export` and the names that it shows");
            return Some(diagnostic.repaired(tokens.span(opener), ""));
        }
        "until" => {
            return Some(diagnostic.help("end the loop with `until` and a condition").into());
        }
        "end" if !tokens.is_ratpas() && next == tokens.len() && opener == open[0] => "end.",
        "end" if !tokens.is_ratpas() && !tokens.is(next, "else") => "end;",
        other => other,
    };
    let title = format!("by the indentation, the `{closer}` belongs here");
    Some(
        diagnostic
            .replace(title, tokens.end_of(next - 1), format!("\n{}{ending}", tokens.margin(opener)))
            .into(),
    )
}

fn never_closed(tokens: &TokenList, opener: usize, closer: &str) -> Diagnostic {
    let text = format!("this {} is never closed with `{closer}`", tokens.describe(opener));
    tokens.error_at(codes::UNCLOSED, opener, text)
}

/// A Ratpas routine whose indented body ends with a `}` but starts with no `{`.
fn unopened_body(tokens: &TokenList) -> Option<Mistake> {
    let lacks_brace =
        |&at: &usize| tokens.is(at, "=") && tokens.starts_line(at + 1) && !tokens.is(at + 1, "{");
    (0..tokens.at).filter(lacks_brace).find_map(|equals| {
        let margin = tokens.margin(equals);
        let is_outdented =
            |&at: &usize| tokens.starts_line(at) && tokens.margin(at).len() <= margin.len();
        let closer = (equals + 1..tokens.len()).find(is_outdented)?;
        (tokens.is(closer, "}") && tokens.margin(closer) == margin).then(|| {
            tokens
                .error_at(codes::UNCLOSED, equals, "the body after this `=` lacks its `{`")
                .related(tokens.span(closer), "it ends here")
                .replace("add the `{`", tokens.end_of(equals), format!("\n{margin}{{"))
                .into()
        })
    })
}

fn overclosed(tokens: &TokenList) -> Option<Mistake> {
    let (at, Blocks { open, closed, .. }) = (tokens.at, blocks_before(tokens, tokens.at));
    if tokens.is_ratpas() && tokens.is(at, "end") {
        return None;
    }

    // A closer that is indented more than its opener has ended that block too early.
    let is_early = |&&(opener, closer): &&(usize, usize)| {
        tokens.starts_line(closer) && tokens.margin(closer).len() > tokens.margin(opener).len()
    };
    let closes_nothing = is_closer(tokens, at)
        && open.iter().all(|&opener| {
            closer_for(tokens, opener, &[]).is_none_or(|closer| !tokens.is(at, closer))
        });

    // Each closer after that one has been taken for the next block out, so in Pascal, where a
    // block cannot be told from its neighbours, the first in the outermost block is at fault.
    let outermost = closed.last().map_or(0, |&(opener, _)| opener);
    let early = || match tokens.is_ratpas() {
        true => closed.iter().rfind(is_early).map(|&(_, closer)| closer),
        false => {
            let mut inside = closed.iter().filter(|&&(opener, _)| opener >= outermost);
            let ends_program = tokens.expected == ["DOT"] || tokens.is(at + 1, ".");
            let found = inside.find(is_early).or(closed.last().filter(|_| ends_program));
            found.map(|&(_, closer)| closer)
        }
    };
    let stray = if tokens.is(at, "until") && closes_nothing {
        at
    } else {
        early().or(closes_nothing.then_some(at))?
    };

    if let Some(mistake) = unopened_group(tokens, stray) {
        return Some(mistake);
    }
    let opener = match tokens.spelling(stray).to_ascii_lowercase().as_str() {
        "}" => "{",
        "export" => "module",
        "until" => "repeat",
        _ => "begin",
    };
    let text = format!("this {} has no `{opener}` to match", tokens.describe(stray));
    let diagnostic = tokens.error_at(codes::UNCLOSED, stray, text);

    // The condition goes with its `until`.
    let ends_statement =
        |&at: &usize| !tokens.is(stray, "until") || tokens.is_any(at, &[";", "end"]);
    let end = (stray + 1..tokens.len()).find(ends_statement).unwrap_or(stray + 1);
    Some(
        diagnostic
            .help(format!("remove it, or add the `{opener}` that it should close"))
            .repaired(tokens.spans(stray, end - 1), ""),
    )
}

/// A stray `end` that lines up with an `if` or a loop whose statements lack their `begin`.
fn unopened_group(tokens: &TokenList, end: usize) -> Option<Mistake> {
    let margin = tokens.margin(end).len();
    let header =
        (0..end).rfind(|&at| tokens.starts_line(at) && tokens.margin(at).len() <= margin)?;
    let link = tokens.line_end(header) - 1;
    let is_header =
        tokens.is_any(link, &["then", "do", "else"]) && tokens.margin(header).len() == margin;
    (tokens.is(end, "end") && tokens.starts_line(end) && is_header).then(|| {
        let text = format!("`begin` is missing after {}", tokens.describe(link));
        let error = tokens.error_at(codes::UNCLOSED, link, text);
        let error =
            error.related(tokens.span(end), "by the indentation, this `end` should close it");
        error.replace("add it", tokens.end_of(link), " begin").into()
    })
}

pub fn unbalanced_parenthesis(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_closing = tokens.is_any(at, &[")", "]"]);
    let Some(opener) = tokens.open_bracket(at) else {
        let text = format!("this {} closes nothing", tokens.describe(at));
        return is_closing.then(|| guess(tokens, tokens.instead(codes::UNCLOSED, at, text, "")));
    };

    let (closer, rule) =
        if tokens.is(opener, "(") { (")", "CLOSE_PAREN") } else { ("]", "CLOSE_BRACKET") };
    // In a heading, the `;` that was meant to follow the `)` has been read as part of the list.
    let has_overrun = tokens.is(before(at), ";")
        && tokens.starts_line(at)
        && tokens.closing_bracket(opener).is_none();
    if !tokens.expects(rule) && !has_overrun {
        return None;
    }

    if is_closing {
        let text = format!(
            "{} is closed with `{closer}`, not {}",
            tokens.describe(opener),
            tokens.describe(at)
        );
        let error = tokens.instead(codes::UNCLOSED, at, text, closer);
        return Some(guess(tokens, error.related(tokens.span(opener), "it is opened here")));
    }

    let is_closed = |found| found < tokens.line_end(at) || !tokens.starts_line(at);
    if tokens.closing_bracket(opener).is_some_and(is_closed) {
        return None;
    }
    let end = tokens.end_of(before(at) - usize::from(has_overrun));
    let diagnostic = never_closed(tokens, opener, closer).replace("close it", end, closer);
    Some(if tokens.is(at, ";") || tokens.starts_line(at) {
        diagnostic.into()
    } else {
        guess(tokens, diagnostic)
    })
}

/// A mistake whose fix may be wrong, which would lead to more messages. In Pascal no more than
/// one statement is lost by not trying.
pub fn guess(tokens: &TokenList, diagnostic: Diagnostic) -> Mistake {
    let is_in_statement = !tokens.is_ratpas() && !blocks_before(tokens, tokens.at).open.is_empty();
    if is_in_statement { Mistake::unrepaired(diagnostic) } else { diagnostic.into() }
}
