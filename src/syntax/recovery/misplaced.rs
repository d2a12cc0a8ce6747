//! Statements among Ratpas declarations, and an `=` for `:=` that makes a statement look like one.

use super::damage::{ratpas_part, starts_declaration};
use super::operators::variable_before;
use super::ratpas_statements::is_control;
use super::scene::before;
use super::*;

/// Whether `name = value` at a position looks like an assignment: the name is a variable too.
fn is_meant_as_assignment(scene: &Scene, name: usize) -> bool {
    let is_variable = |at: usize| {
        at != name
            && scene.is(at, scene.spelling(name))
            && scene.after_names(at).is_some_and(|end| {
                scene.is(end, "=") && scene.is_any(end + 1, &["var", "val"])
                    || scene.is_any(end, &[":=", ":", "("])
                        && (scene.is(end, ":=") || starts_declaration(scene, at))
            })
    };
    scene.is_name(name)
        && scene.is(name + 1, "=")
        && !scene.is_any(name + 2, &["var", "{", "array", "record", "set"])
        && (0..scene.len()).any(is_variable)
}

fn equals_for_assignment(scene: &Scene, at: usize) -> Mistake {
    scene
        .instead(
            codes::FOREIGN_SYNTAX,
            at,
            "an assignment is written with `:=`; `=` declares or compares",
            ":=",
        )
        .into()
}

/// A statement where the parser wants declarations, or the other way round.
pub(super) fn misplaced_statement(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let opener = brackets::blocks_before(scene, at).open.pop();
    if opener.is_some_and(|opener| scene.is(opener, "record")) {
        return None;
    }
    let start = opener.map_or(0, |opener| opener + 1);
    if scene.is(at, "}") && opener.is_some() && at == start {
        let diagnostic = scene.error(
            codes::SYNTAX,
            at - 1,
            at,
            "these braces need a statement; `skip` does nothing",
        );
        return Some(diagnostic.replace("add `skip`", scene.end_of(at - 1), " skip").into());
    }
    let in_module = opener.is_some_and(|opener| scene.is(opener, "module"));
    let outer_tokens = std::iter::successors(Some(start), |&at| Some(skip_block(scene, at)))
        .take_while(|&next| next <= at);
    let first_declaration = outer_tokens.clone().find(|&at| starts_declaration(scene, at));
    if let Some(name) =
        first_declaration.filter(|&name| !in_module && is_meant_as_assignment(scene, name))
    {
        return Some(equals_for_assignment(scene, name + 1));
    }
    if scene.is(at, "=")
        && scene.expects("BECOMES")
        && variable_before(scene, at).is_some()
        && !scene.is_any(at + 1, &["var", "{"])
    {
        return Some(equals_for_assignment(scene, at));
    }
    let first_declaration = first_declaration?;
    let is_statement = |&at: &usize| {
        scene.starts_line(at)
            && !starts_declaration(scene, at)
            && (is_control(scene, at) || scene.is_name(at) && looks_like_statement(scene, at))
    };
    if first_declaration == start
        && !in_module
        && at <= scene.line_end(start) + 1
        && !scene.expects("subrange")
        && !scene.expects("expression")
    {
        return Some(declarations_first(scene, start, is_statement));
    }
    let statement = [scene.line_start(at), scene.line_start(before(at).min(at))]
        .into_iter()
        .find(|line| *line > first_declaration && is_statement(line))?;
    let (text, help) = if in_module {
        (
            "a module holds only declarations, not statements",
            "put the statement in a procedure, export that, and call it from the program",
        )
    } else {
        (
            "this statement comes after the declarations",
            "move it up: in Ratpas all the statements come first, and the declarations after them",
        )
    };
    let diagnostic =
        scene.error(codes::MISPLACED, statement, scene.line_end(statement) - 1, text).help(help);
    let diagnostic = if in_module {
        diagnostic
    } else {
        diagnostic.related(scene.span(first_declaration), "the declarations start here")
    };
    Some(Mistake::repaired_by(
        diagnostic,
        vec![edit(scene.spans(statement, ratpas_part(scene, statement).end - 1), "")],
    ))
}

fn skip_block(scene: &Scene, at: usize) -> usize {
    if scene.is_any(at, &["{", "record", "module"]) {
        brackets::end_of_block(scene, at).unwrap_or(at) + 1
    } else {
        at + 1
    }
}

/// Whether a line that starts with a name is a whole assignment or call.
fn looks_like_statement(scene: &Scene, at: usize) -> bool {
    let end = scene.line_end(at);
    let is_call = end == at + 1 && !scene.is(end, "{")
        || scene.is(at + 1, "(")
            && scene
                .closing_bracket(at + 1)
                .is_some_and(|close| close + 1 >= end && !scene.is(close + 1, "{"));
    scene.ends_operand(before(at)) | scene.is_any(before(at), &["}", "end", "module", "-"])
        && (is_call || (at..end).any(|at| scene.is(at, ":=")))
}

/// A block that starts with declarations, as in Pascal.
fn declarations_first(
    scene: &Scene,
    start: usize,
    is_statement: impl Fn(&usize) -> bool,
) -> Mistake {
    let outer_tokens = std::iter::successors(Some(start), |&at| Some(skip_block(scene, at)));
    let outer_tokens: Vec<usize> =
        outer_tokens.take_while(|&at| at < scene.len() && !scene.is(at, "}")).collect();
    let mut edits = vec![edit(scene.start_of(start), "\0 ")];
    let diagnostic = scene.error(
        codes::MISPLACED,
        start,
        start,
        "a program or routine starts with its statements, and its declarations come after them",
    );
    let Some(&statement) = outer_tokens.iter().find(|at| is_statement(at)) else {
        return Mistake::repaired_by(
            diagnostic.help("put a statement first; `skip` will do"),
            edits,
        );
    };
    let after =
        outer_tokens.iter().copied().find(|&at| at > statement && starts_declaration(scene, at));
    let last = after.unwrap_or_else(|| {
        outer_tokens.last().map_or(statement + 1, |&last| skip_block(scene, last))
    }) - 1;
    edits.push(edit(scene.spans(statement, last), ""));
    let moved =
        format!("{}\n\n{}", scene.source(scene.spans(statement, last)), scene.margin(start));
    let fix = vec![
        edit(scene.start_of(start), moved),
        edit(scene.end_of(statement - 1).to(scene.span(last)), ""),
    ];
    Mistake::repaired_by(diagnostic.fix("move the statements up", fix), edits)
}
