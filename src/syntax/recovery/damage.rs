//! Gives up on the text around a mistake, and puts the grammar's `damaged` mark in its place.
//! Declared names are kept where possible, so that their uses raise no further messages.

use super::brackets::{blocks_before, end_of_block};
use super::scene::before;
use super::*;

/// Repairs from the smallest to the largest.
pub(super) fn repairs(scene: &Scene) -> Vec<Repair> {
    if scene.is_ratpas() { ratpas_repairs(scene) } else { pascal_damage::repairs(scene) }
        .into_iter()
        .flatten()
        .collect()
}

/// Replaces the tokens from `first` up to `end`. What follows must then be read as well.
pub(super) fn replace(
    scene: &Scene,
    first: usize,
    end: usize,
    replacement: &str,
) -> Option<Repair> {
    let span =
        if first < end { scene.spans(first, end - 1) } else { scene.end_of(first.checked_sub(1)?) };
    Some(Repair {
        edits: vec![edit(span, format!(" {replacement} "))],
        horizon: scene.span(end).start as usize,
    })
}

/// Whether a Ratpas declaration seems to start at a token.
pub(super) fn starts_declaration(scene: &Scene, at: usize) -> bool {
    let stands_first = scene.starts_line(at)
        && !scene.is_any(before(at), &[",", "(", "[", "=", "and", "or", "not", ":="]);
    let names_end = scene.after_names(at);
    let is_declaration = match names_end {
        Some(end) if scene.is(end, "=") => {
            stands_first
                || scene.is_any(end + 1, &["var", "{"])
                    && !scene.is_any(before(at), &[",", "(", ":"])
        }
        Some(end) if scene.is(end, "(") => {
            let has_groups = scene
                .after_names(end + 1)
                .is_some_and(|end| scene.is(end, "=") && scene.is_any(end + 1, &["val", "var"]));
            has_groups
                || scene
                    .closing_bracket(end)
                    .is_some_and(|close| scene.is_any(close + 1, &["=", ":", "{"]) && stands_first)
        }
        Some(end) => {
            stands_first && (scene.is(end, ":") || scene.is(at, "import") && scene.is_name(end))
        }
        None => false,
    };
    is_declaration || scene.is(at, "module")
}

/// An operator that ends a line, and so took the name of the next declaration for its operand.
pub(super) fn dangling_operator(scene: &Scene) -> Option<usize> {
    const OPERATORS: &[&str] = &[
        "+", "-", "*", "/", ":=", "<", ">", "<=", ">=", "<>", "and", "or", "not", "div", "mod",
        "in", ".",
    ];
    let name = scene.line_start(scene.at);
    let dangles = scene.is_any(before(name), OPERATORS) && !scene.expects("variables");
    (dangles && starts_declaration(scene, name)).then(|| name - 1)
}

/// The part of a Ratpas block that holds a token: its statements, or one declaration.
pub(super) struct Part {
    pub first: usize,
    pub end: usize,
    pub is_statements: bool,
}

pub(super) fn ratpas_part(scene: &Scene, at: usize) -> Part {
    let is_block = |&opener: &usize| {
        scene.is(opener, "module") || (scene.is(opener, "{") && scene.is(before(opener), "="))
    };
    let opener = blocks_before(scene, at).open.into_iter().rfind(is_block);
    let mut part = Part {
        first: opener.map_or(0, |opener| opener + 1),
        end: 0,
        is_statements: opener.is_none_or(|opener| scene.is(opener, "{")),
    };
    let mut next = part.first;
    while next < scene.len() && !(next >= at && scene.is_any(next, &["}", "export"])) {
        if starts_declaration(scene, next) {
            if next > at {
                break;
            }
            (part.first, part.is_statements) = (next, false);
        }
        next = if scene.is_any(next, &["{", "record", "module"]) {
            end_of_block(scene, next).unwrap_or(next) + 1
        } else {
            next + 1
        };
    }
    Part { end: next, ..part }
}

fn ratpas_repairs(scene: &Scene) -> Vec<Option<Repair>> {
    // A line that stops short is noticed at the first token of the next.
    let is_late = scene.at > 0
        && scene.starts_line(scene.at)
        && (scene.at == scene.len()
            || scene.is(scene.at, "}")
            || !scene.ends_operand(scene.at - 1)
                && !scene.is_any(scene.at - 1, &["{", "}", "end", "skip", "abort"]));
    let at = dangling_operator(scene)
        .unwrap_or(scene.at - usize::from(is_late && !scene.is(scene.at - 1, "{")));
    let Part { first, end, is_statements } = ratpas_part(scene, at);
    let line = scene.line_start(at).max(first)..scene.line_end(at).min(end);
    let whole = replace(scene, first, end, "\0");
    if is_statements {
        // Without its `with`, a statement's fields would seem undeclared, and without its `if`
        // an `else` would seem stray.
        let binds_others = |at| {
            scene.is_any(at, &["{", "}", "with", "if", "elif", "switch", "case", "repeat", "until"])
        };
        let stands_alone = !line.clone().any(binds_others);
        return vec![replace(scene, line.start, line.end, "\0").filter(|_| stands_alone), whole];
    }
    let Some(names_end) = scene.after_names(first) else { return vec![whole] };
    let body = (first..end)
        .find(|&at| scene.is(at, "{"))
        .filter(|&brace| !(first..brace).any(|at| scene.is(at, "record")));
    match body.map(|brace| (brace, end_of_block(scene, brace))) {
        Some((brace, _)) if at <= brace => {
            let result_at = scene
                .closing_bracket(names_end)
                .filter(|_| scene.is(names_end, "("))
                .map_or(names_end, |close| close + 1);
            vec![
                replace(
                    scene,
                    names_end,
                    brace,
                    if scene.is(result_at, ":") { "(\0) : \0 =" } else { "(\0) =" },
                ),
                whole,
            ]
        }
        // Stray text after a complete declaration.
        Some((_, Some(close))) if at > close => vec![replace(scene, close + 1, end, "\0"), whole],
        _ if scene.starts_line(at)
            && line.start > first
            && scene.ends_operand(at - 1)
            && blocks_before(scene, at).open.last() < Some(&first) =>
        {
            vec![replace(scene, at, end, "\0"), whole]
        }
        _ => vec![
            replace(scene, names_end, end, if names_end > first + 1 { "= var \0" } else { "= \0" }),
            whole,
        ],
    }
}
