//! Habits from Pascal, C and Python in Ratpas statements.

use super::damage::{Part, dangling_operator, ratpas_part, starts_declaration};
use super::operators::variable_before;
use super::scene::before;
use super::*;

const CONTROLS: [&str; 9] =
    ["if", "elif", "else", "while", "for", "with", "switch", "case", "repeat"];

pub(super) fn recognise(scene: &Scene) -> Option<Mistake> {
    let recognisers: [Recogniser; 8] = [
        unfinished_line,
        semicolon,
        colon,
        stray_end,
        for_header,
        switch_form,
        stray_else,
        misplaced_statement,
    ];
    recognisers.iter().find_map(|recognise| recognise(scene))
}

/// One message for a token and for its likes in the same statements or declaration.
pub(super) fn remove_all(scene: &Scene, at: usize, text: String) -> Diagnostic {
    let is_alike =
        |&other: &usize| scene.is(other, scene.spelling(at)) && scene.open_bracket(other).is_none();
    let edits: Vec<Edit> = [at]
        .into_iter()
        .chain((at + 1..ratpas_part(scene, at).end).filter(is_alike))
        .map(|at| edit(scene.with_space(at), if scene.touches_previous(at + 1) { " " } else { "" }))
        .collect();
    let title = match edits.len() {
        1 => format!("remove the {}", scene.describe(at)),
        count => format!("remove all {count}"),
    };
    scene.error(codes::FOREIGN_SYNTAX, at, at, text).fix(title, edits)
}

fn unfinished_line(scene: &Scene) -> Option<Mistake> {
    let operator = dangling_operator(scene)?;
    let wanted = if scene.is(operator, ".") { "a name" } else { "a value" };
    let text = format!("{wanted} is missing after {}", scene.describe(operator));
    let diagnostic = scene.error(codes::SYNTAX, operator, operator, text);
    Some(match scene.is(operator, ".") {
        true => diagnostic.into(),
        false => Mistake::repaired_by(diagnostic, vec![edit(scene.end_of(operator), " \0")]),
    })
}

fn semicolon(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    if !scene.is(at, ";")
        || (!scene.expects("EOI")
            && !scene.ends_operand(before(at))
            && !scene.is_any(before(at), &["}", "end", "skip", "abort"]))
    {
        return None;
    }
    Some(match scene.open_bracket(at) {
        Some(opener) if scene.is(before(opener), "for") => return for_header(scene),
        Some(opener) if scene.closing_bracket(opener).is_none() => return None,
        Some(_) => scene
            .instead(
                codes::FOREIGN_SYNTAX,
                at,
                "Ratpas separates parameters with `,`, not `;`",
                ",",
            )
            .into(),
        None => {
            remove_all(scene, at, "Ratpas has no `;` after a statement or declaration".to_owned())
                .into()
        }
    })
}

fn colon(scene: &Scene) -> Option<Mistake> {
    // `while x:` reads as the start of a function `x`, so the parser may be a token further.
    let at = [scene.at, before(scene.at)].into_iter().find(|&at| scene.is(at, ":"))?;
    let first = scene.line_start(at);
    if scene.is(first, "default") && at == first + 1 {
        return Some(default_case(scene, first));
    }
    (scene.is_any(first, &CONTROLS) && scene.open_bracket(at).is_none()).then(|| {
        let text = format!(
            "Ratpas has no `:` after `{}`; what is controlled follows at once",
            scene.spelling(first)
        );
        scene.instead(codes::FOREIGN_SYNTAX, at, text, "").into()
    })
}

fn stray_end(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let is_in_record = brackets::blocks_before(scene, at)
        .open
        .last()
        .is_some_and(|&opener| scene.is(opener, "record"));
    (scene.is(at, "end") && !is_in_record && !scene.is_any(at + 1, &[":=", "=", ",", ")"])).then(
        || {
            let last = at
                + usize::from(
                    !scene.starts_line(at + 1)
                        && scene.is_any(at + 1, &[".", "if", "while", "for"]),
                );
            let diagnostic = scene.error(
                codes::FOREIGN_SYNTAX,
                at,
                last,
                "in Ratpas only a record ends with `end`; a statement needs no closing word",
            );
            diagnostic.replace("remove it", scene.spans(at, last), "").into()
        },
    )
}

fn for_header(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let word = (scene.line_start(at)..at).rfind(|&at| scene.is(at, "for"))?;
    if scene.is(at, "=") && at == word + 2 {
        return Some(
            scene
                .instead(
                    codes::SYNTAX,
                    at,
                    "a `for` loop sets its variable with `:=`, not `=`",
                    ":=",
                )
                .into(),
        );
    }
    if scene.is(at, "..") {
        return Some(
            scene
                .instead(
                    codes::SYNTAX,
                    at,
                    "a `for` loop counts with `to` or `downto`, not `..`",
                    " to ",
                )
                .into(),
        );
    }
    (scene.is(word + 1, "(") || scene.is(word + 2, "in")).then(|| {
        let text = "a `for` loop is written `for i := first to last`, or with `downto`";
        let end = scene.line_end(at) - 1;
        let diagnostic =
            scene.error(codes::FOREIGN_SYNTAX, word, end - usize::from(scene.is(end, "{")), text);
        let header = diagnostic.primary.span;
        Mistake::repaired_by(diagnostic, vec![edit(header, "while \0")])
    })
}

pub(super) fn default_case(scene: &Scene, at: usize) -> Mistake {
    let text = format!(
        "a `switch` has no {} arm; every value that can occur needs a `case`",
        scene.describe(at)
    );
    let diagnostic = scene
        .error(codes::FOREIGN_SYNTAX, at, at, text)
        .help("test for the other values first, with `if` and `in`");
    Mistake::repaired_by(
        diagnostic,
        vec![edit(scene.spans(at, at + usize::from(scene.is(at + 1, ":"))), "case \0")],
    )
}

fn switch_form(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let first = scene.line_start(at);
    let ends_with_of = scene.is(scene.line_end(at) - 1, "of");
    if scene.is(at, "of") && scene.is(first, "switch") {
        return Some(
            scene
                .instead(
                    codes::FOREIGN_SYNTAX,
                    at,
                    "a `switch` has no `of`; its arms follow at once, each after `case`",
                    "",
                )
                .into(),
        );
    }
    if scene.is(at, "..")
        && (first..at).any(|at| scene.is(at, "case"))
        && scene.open_bracket(at).is_none()
    {
        return Some(
            scene
                .error(codes::SYNTAX, at, at, "a `case` lists single constants, not a range")
                .help("list the values, or test the range with `if` and `in`")
                .into(),
        );
    }
    (scene.is(first, "case") && ends_with_of || scene.is(at, "{") && scene.expects("CASE")).then(|| {
        let diagnostic = scene.error(codes::FOREIGN_SYNTAX, first, first, "a choice among values is `switch x`, and then `case` before each arm, with no `of`, braces or `end`");
        let Part { first, end, .. } = ratpas_part(scene, at);
        Mistake::repaired_by(diagnostic.help("for example: switch n  case 1, 2 small  case 3 large"), vec![edit(scene.spans(first, end - 1), "\0")])
    })
}

fn stray_else(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    if !scene.is_any(at, &["else", "elif", "case"])
        || !(scene.ends_operand(before(at)) || scene.is_any(before(at), &["}", "skip", "abort"]))
    {
        return None;
    }
    let part = ratpas_part(scene, at);
    let owner = (part.first..at).rfind(|&at| scene.is_any(at, &["if", "elif", "switch"]));
    if scene.is(at, "else") && owner.is_some_and(|owner| scene.is(owner, "switch")) {
        return Some(default_case(scene, at));
    }
    let wanted = if scene.is(at, "case") { "switch" } else { "if" };
    let diagnostic = match owner {
        Some(owner) => {
            let text = format!(
                "this {} belongs to no `{wanted}`, because an arm holds one statement; move several into a procedure",
                scene.describe(at)
            );
            scene
                .error(codes::DISCIPLINE, at, at, text)
                .related(scene.span(owner), "this has ended after one statement")
                .note("after `(*$free*)` at the start of the file, `{` and `}` group statements")
        }
        None => scene.error(
            codes::SYNTAX,
            at,
            at,
            format!("this {} has no `{wanted}` before it", scene.describe(at)),
        ),
    };
    part.is_statements.then(|| {
        Mistake::repaired_by(diagnostic, vec![edit(scene.spans(part.first, part.end - 1), "\0")])
    })
}

fn is_control(scene: &Scene, at: usize) -> bool {
    scene.is_any(at, &["if", "while", "for", "with", "switch", "repeat", "skip", "abort"])
}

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
fn misplaced_statement(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let opener = brackets::blocks_before(scene, at).open.pop();
    if opener.is_some_and(|opener| scene.is(opener, "record")) {
        return None;
    }
    let start = opener.map_or(0, |opener| opener + 1);
    if scene.is(at, "}") && at == start {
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
