//! How much Ratpas to give up around a mistake: a line, a heading or a declaration.
//! Declared names are kept where possible, so that their uses raise no further messages.

use super::parts::{Part, dangling_operator, ratpas_part};
use crate::syntax::recovery::blocks::{blocks_before, end_of_block};
use crate::syntax::recovery::mistake::{Repair, give_up};
use crate::syntax::recovery::token_list::TokenList;

/// The repairs that give up on text, from the smallest to the largest.
pub fn repairs(tokens: &TokenList) -> Vec<Option<Repair>> {
    // A line that stops short is noticed at the first token of the next.
    let is_late = tokens.at > 0
        && tokens.starts_line(tokens.at)
        && (tokens.at == tokens.len()
            || tokens.is(tokens.at, "}")
            || !tokens.ends_operand(tokens.at - 1)
                && !tokens.is_any(tokens.at - 1, &["{", "}", "end", "skip", "abort"]));
    let at = dangling_operator(tokens)
        .unwrap_or(tokens.at - usize::from(is_late && !tokens.is(tokens.at - 1, "{")));

    let Part { first, end, is_statements } = ratpas_part(tokens, at);
    let line = tokens.line_start(at).max(first)..tokens.line_end(at).min(end);
    let whole = give_up(tokens, first, end, "\0");

    if is_statements {
        // Without its `with`, a statement's fields would seem undeclared, and without its `if`
        // an `else` would seem stray.
        let binds_others = |at| {
            tokens
                .is_any(at, &["{", "}", "with", "if", "elif", "switch", "case", "repeat", "until"])
        };
        let stands_alone = !line.clone().any(binds_others);
        return vec![give_up(tokens, line.start, line.end, "\0").filter(|_| stands_alone), whole];
    }

    let Some(names_end) = tokens.after_names(first) else { return vec![whole] };
    let body = (first..end)
        .find(|&at| tokens.is(at, "{"))
        .filter(|&brace| !(first..brace).any(|at| tokens.is(at, "record")));
    let finer = match body.map(|brace| (brace, end_of_block(tokens, brace))) {
        Some((brace, _)) if at <= brace => {
            let parameters_end =
                tokens.closing_bracket(names_end).filter(|_| tokens.is(names_end, "("));
            let is_function = tokens.is(parameters_end.map_or(names_end, |close| close + 1), ":");
            give_up(tokens, names_end, brace, if is_function { "(\0) : \0 =" } else { "(\0) =" })
        }
        // Stray text after a complete declaration.
        Some((_, Some(close))) if at > close => give_up(tokens, close + 1, end, "\0"),
        _ if tokens.starts_line(at)
            && line.start > first
            && tokens.ends_operand(at - 1)
            && blocks_before(tokens, at).open.last() < Some(&first) =>
        {
            give_up(tokens, at, end, "\0")
        }
        _ if names_end > first + 1 => give_up(tokens, names_end, end, "= var \0"),
        _ => give_up(tokens, names_end, end, "= \0"),
    };

    vec![finer, whole]
}
