//! Arms of a Ratpas `if` or `switch` that hold no statement, or several.

use super::parts::ratpas_part;
use super::statements::default_case;
use crate::diagnostic::{Diagnostic, codes};
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

/// `case 1` directly before `case 2`, or a condition directly before `else`.
pub fn empty_arm(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let could_end = ["EOI", "CLOSE_BRACE", "UNTIL"].iter().any(|rule| tokens.expects(rule));
    if !tokens.is_any(at, &["case", "elif", "else"]) || !tokens.expects("IF") || could_end {
        return None;
    }
    let head = tokens.previous(at, &["if", "elif", "else", "case", "while", "for", "with"])?;
    let text = format!("this {} has no statement", tokens.describe(head));
    let error = tokens.error(codes::SYNTAX, head, at - 1, text);
    let end = tokens.end_of(at - 1);
    if !(tokens.is(head, "case") && tokens.is(at, "case")) {
        return Some(
            error.replace("`skip` is the statement that does nothing", end, " skip").into(),
        );
    }
    let error = error
        .note("an arm never runs on into the next")
        .help("if these values are to do nothing, write `skip` after them")
        .replace("to share the next arm, list the values together", end.to(tokens.span(at)), ",");
    Some(error.repaired(end, " skip"))
}

/// An arm after `case else`.
pub fn arm_after_default(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let earlier = tokens.previous(at, &["case", "switch"])?;
    (tokens.is(at, "case") && tokens.is(earlier + 1, "else") && !tokens.expects("CASE")).then(
        || {
            let text = "`case else` must be the last arm of its `switch`";
            let error = tokens
                .error(codes::MISPLACED, earlier, earlier + 1, text)
                .related(tokens.span(at), "this arm follows it");
            error.repaired(tokens.span(earlier + 1), "\0")
        },
    )
}

/// An `else`, `elif` or `case` after its `if` or `switch` has ended.
pub fn stray_arm(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let follows_statement =
        tokens.ends_operand(before(at)) || tokens.is_any(before(at), &["}", "skip", "abort"]);
    if !tokens.is_any(at, &["else", "elif", "case"]) || !follows_statement {
        return None;
    }
    let part = ratpas_part(tokens, at);
    let owner = (part.first..at).rfind(|&at| tokens.is_any(at, &["if", "elif", "switch"]));
    if tokens.is(at, "else") && owner.is_some_and(|owner| tokens.is(owner, "switch")) {
        return Some(default_case(tokens, at));
    }
    let repair = edit(tokens.spans(part.first, part.end.checked_sub(1)?), "\0");
    part.is_statements.then(|| Mistake::repaired_by(stray_error(tokens, owner), vec![repair]))
}

fn stray_error(tokens: &TokenList, owner: Option<usize>) -> Diagnostic {
    let (at, word) = (tokens.at, tokens.describe(tokens.at));
    let wanted = if tokens.is(at, "case") { "switch" } else { "if" };
    let Some(owner) = owner else {
        let text = format!("this {word} has no `{wanted}` before it");
        return tokens.error_at(codes::SYNTAX, at, text);
    };
    let problem =
        format!("this {word} belongs to no `{wanted}`, because an arm holds one statement");
    let error = if tokens.is_free() {
        tokens.error_at(codes::SYNTAX, at, format!("{problem}; put several between `{{` and `}}`"))
    } else {
        tokens
            .error_at(codes::DISCIPLINE, at, format!("{problem}; move several into a procedure"))
            .note("after `(*$free*)` at the start of the file, `{` and `}` group statements")
    };
    error.related(tokens.span(owner), "this has ended after one statement")
}
