//! Habits from Pascal, C and Python in Ratpas statements.

use super::damage::{Part, dangling_operator, ratpas_part};
use super::misplaced::misplaced_statement;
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

pub(super) fn is_control(scene: &Scene, at: usize) -> bool {
    scene.is_any(at, &["if", "while", "for", "with", "switch", "repeat", "skip", "abort"])
}
