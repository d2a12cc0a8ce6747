//! Statements among Ratpas declarations, and an `=` for `:=` that makes a statement look like one.

use super::parts::{ratpas_part, skip_block, starts_declaration};
use super::statements::is_control;
use crate::diagnostic::codes;
use crate::syntax::recovery::blocks::{blocks_before, end_of_block, surplus};
use crate::syntax::recovery::common::operators::variable_before;
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

/// Whether `name = value` at a position looks like an assignment: the name is a variable too.
fn is_meant_as_assignment(tokens: &TokenList, name: usize) -> bool {
    let is_variable = |at: usize| {
        at != name
            && tokens.is(at, tokens.spelling(name))
            && tokens.after_names(at).is_some_and(|end| {
                tokens.is(end, "=") && tokens.is_any(end + 1, &["var", "val"])
                    || tokens.is_any(end, &[":=", ":", "("])
                        && (tokens.is(end, ":=") || starts_declaration(tokens, at))
            })
    };
    tokens.is_name(name)
        && tokens.is(name + 1, "=")
        && !tokens.is_any(name + 2, &["var", "{", "array", "record", "set"])
        && (0..tokens.len()).any(is_variable)
}

fn equals_for_assignment(tokens: &TokenList, at: usize) -> Mistake {
    let text = "an assignment is written with `:=`; `=` declares or compares";
    tokens.certainly(codes::FOREIGN_SYNTAX, at, text, ":=")
}

/// `t = var integer` among the statements that a loop or a selection controls.
pub fn inner_declaration(tokens: &TokenList) -> Option<Mistake> {
    let starts = [tokens.line_start(tokens.at), tokens.at.saturating_sub(1), tokens.at];
    let (first, equals) = starts.into_iter().find_map(|first| {
        let equals = tokens.after_names(first).filter(|&equals| tokens.at <= equals)?;
        (tokens.is(equals, "=") && tokens.is(equals + 1, "var")).then_some((first, equals))
    })?;

    // A routine's braces follow `=`, and a group's do not.
    let is_group = |opener: usize| tokens.is(opener, "{") && !tokens.is(before(opener), "=");
    let open = blocks_before(tokens, first).open;
    let body = open.iter().copied().rfind(|&opener| !is_group(opener));
    let start = body.map_or(0, |opener| opener + 1);
    let count = |word| (start..first).filter(|&at| tokens.is(at, word)).count();
    let is_inside = open.last().is_some_and(|&opener| is_group(opener))
        || count("repeat") > count("until")
        || first > 0
            && is_control(tokens, tokens.line_start(first - 1))
            && tokens.expects("BECOMES")
            && tokens.margin(first).len() > tokens.margin(first - 1).len();
    // After a `{` that is never closed, every declaration seems to be inside.
    if !is_inside || surplus(tokens) != 0 || tokens.open_bracket(first).is_some() {
        return None;
    }

    // The type ends with its line, or where something else starts.
    let is_past_type = |at: usize| {
        tokens.is(at, "}")
            || is_control(tokens, at)
            || tokens.ends_operand(at - 1) && tokens.is_name(at) && !tokens.is(at - 1, "^")
    };
    let last = (equals + 2..tokens.line_end(first)).take_while(|&at| !is_past_type(at)).last()?;
    let (span, name) = (tokens.spans(first, last), tokens.spelling(first));
    let text = format!("`{name}` cannot be declared inside a loop or a selection");
    let error = tokens
        .error(codes::MISPLACED, first, last, text)
        .help("move the declaration down, after all the statements of the program or routine");

    // The repair moves it there, so that its uses raise no further messages.
    let end = body.and_then(|opener| end_of_block(tokens, opener)).unwrap_or(tokens.len());
    let moved = edit(tokens.start_of(end), format!("\n{}\n", tokens.source(span)));
    (end > last).then(|| Mistake::repaired_by(error, vec![edit(span, "\0"), moved]))
}

/// A statement where the parser wants declarations, or the other way round.
pub fn misplaced_statement(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let opener = blocks_before(tokens, at).open.pop();
    if opener.is_some_and(|opener| tokens.is(opener, "record")) {
        return None;
    }

    let start = opener.map_or(0, |opener| opener + 1);
    if tokens.is(at, "}") && opener.is_some() && at == start {
        let text = "these braces need a statement; `skip` does nothing";
        let diagnostic = tokens.error(codes::SYNTAX, at - 1, at, text);
        return Some(diagnostic.replace("add `skip`", tokens.end_of(at - 1), " skip").into());
    }

    let in_module = opener.is_some_and(|opener| tokens.is(opener, "module"));
    let outer_tokens = std::iter::successors(Some(start), |&at| Some(skip_block(tokens, at)))
        .take_while(|&next| next <= at);
    let first_declaration = outer_tokens.clone().find(|&at| starts_declaration(tokens, at));
    if let Some(name) =
        first_declaration.filter(|&name| !in_module && is_meant_as_assignment(tokens, name))
    {
        return Some(equals_for_assignment(tokens, name + 1));
    }

    if tokens.is(at, "=")
        && tokens.expects("BECOMES")
        && variable_before(tokens, at).is_some()
        && !tokens.is_any(at + 1, &["var", "{"])
    {
        return Some(equals_for_assignment(tokens, at));
    }

    let first_declaration = first_declaration?;
    let is_statement = |&at: &usize| {
        tokens.starts_line(at)
            && !starts_declaration(tokens, at)
            && (is_control(tokens, at) || tokens.is_name(at) && looks_like_statement(tokens, at))
    };
    if first_declaration == start
        && !in_module
        && at <= tokens.line_end(start) + 1
        && !tokens.expects("subrange")
        && !tokens.expects("expression")
    {
        return Some(declarations_first(tokens, start, is_statement));
    }

    let statement = [tokens.line_start(at), tokens.line_start(before(at).min(at))]
        .into_iter()
        .find(|line| *line > first_declaration && is_statement(line))?;
    let error =
        |text| tokens.error(codes::MISPLACED, statement, tokens.line_end(statement) - 1, text);
    let diagnostic = match in_module {
        true => error("a module holds only declarations, not statements")
            .help("put the statement in a procedure, export that, and call it from the program"),
        false => error("this statement comes after the declarations")
            .help("move it up: in Ratpas all the statements come first, and the declarations after them")
            .related(tokens.span(first_declaration), "the declarations start here"),
    };
    Some(diagnostic.repaired(tokens.spans(statement, ratpas_part(tokens, statement).end - 1), ""))
}

/// Whether a line that starts with a name is a whole assignment or call.
fn looks_like_statement(tokens: &TokenList, at: usize) -> bool {
    let end = tokens.line_end(at);
    let is_call = end == at + 1 && !tokens.is(end, "{")
        || tokens.is(at + 1, "(")
            && tokens
                .closing_bracket(at + 1)
                .is_some_and(|close| close + 1 >= end && !tokens.is(close + 1, "{"));
    tokens.ends_operand(before(at)) | tokens.is_any(before(at), &["}", "end", "module", "-"])
        && (is_call || (at..end).any(|at| tokens.is(at, ":=")))
}

/// A block that starts with declarations, as in Pascal.
fn declarations_first(
    tokens: &TokenList,
    start: usize,
    is_statement: impl Fn(&usize) -> bool,
) -> Mistake {
    let outer_tokens = std::iter::successors(Some(start), |&at| Some(skip_block(tokens, at)));
    let outer_tokens: Vec<usize> =
        outer_tokens.take_while(|&at| at < tokens.len() && !tokens.is(at, "}")).collect();

    let mut edits = vec![edit(tokens.start_of(start), "\0 ")];
    let text =
        "a program or routine starts with its statements, and its declarations come after them";
    let diagnostic = tokens.error_at(codes::MISPLACED, start, text);
    let Some(&statement) = outer_tokens.iter().find(|at| is_statement(at)) else {
        return Mistake::repaired_by(
            diagnostic.help("put a statement first; `skip` will do"),
            edits,
        );
    };

    let after =
        outer_tokens.iter().copied().find(|&at| at > statement && starts_declaration(tokens, at));
    let last = after.unwrap_or_else(|| {
        outer_tokens.last().map_or(statement + 1, |&last| skip_block(tokens, last))
    }) - 1;
    edits.push(edit(tokens.spans(statement, last), ""));
    let moved =
        format!("{}\n\n{}", tokens.source(tokens.spans(statement, last)), tokens.margin(start));
    let fix = vec![
        edit(tokens.start_of(start), moved),
        edit(tokens.end_of(statement - 1).to(tokens.span(last)), ""),
    ];
    Mistake::repaired_by(diagnostic.fix("move the statements up", fix), edits)
}
