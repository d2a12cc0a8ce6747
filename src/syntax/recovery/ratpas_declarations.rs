//! Habits from Pascal and C in Ratpas declarations.

use super::scene::before;
use super::*;

pub(super) fn recognise(scene: &Scene) -> Option<Mistake> {
    let recognisers: [Recogniser; 6] = [
        parameter_group,
        variables_as_in_pascal,
        variables_without_var,
        body_without_equals,
        body_without_braces,
        call_in_constant,
    ];
    recognisers.iter().find_map(|recognise| recognise(scene))
}

/// The `(` of the heading that the parser has stopped in or just after.
fn heading_parenthesis(scene: &Scene) -> Option<usize> {
    let at = scene.at;
    let opener = scene
        .open_bracket(at)
        .or_else(|| scene.open_bracket(before(at)).filter(|_| scene.is(before(at), ")")))?;
    let is_heading = scene.is_name(before(opener))
        && scene.is_any(scene.closing_bracket(opener)? + 1, &["=", ":", "{"]);
    let is_operand = scene.is_any(
        before(before(opener)),
        &[":=", "(", ",", "if", "elif", "while", "until", "+", "-", "*", "and", "or", "not", "="],
    );
    (scene.is(opener, "(") && is_heading && !is_operand).then_some(opener)
}

/// Parameters written without `val` or `var`, or in Pascal's or C's order.
fn parameter_group(scene: &Scene) -> Option<Mistake> {
    let opener = heading_parenthesis(scene)?;
    let close = scene.closing_bracket(opener)?;
    let starts_group = |&at: &usize| {
        scene.is_any(at - 1, &["(", ",", ";"]) && scene.open_bracket(at) == Some(opener)
    };
    let mut edits = Vec::new();
    let mut first_problem = None;
    let mut read_to = opener;
    for at in (opener + 1..close).filter(starts_group) {
        let has_mode = scene.is_any(at, &["var", "val"]);
        let names = at + usize::from(has_mode);
        let Some(end) = scene.after_names(names).filter(|_| at > read_to) else { continue };
        read_to = end;
        if scene.is_any(end, &["=", ":"])
            && (scene.is(end, ":") || !scene.is_any(end + 1, &["var", "val"]))
        {
            let mode = if has_mode { scene.spelling(at) } else { "val" };
            let mode = if scene.is_any(end + 1, &["var", "val"]) {
                String::new()
            } else {
                format!("{mode} ")
            };
            edits.push(edit(
                scene.span(at).to(scene.start_of(end + 1)),
                format!("{} = {mode}", scene.source(scene.spans(names, end - 1))),
            ));
            first_problem.get_or_insert((at, names, end));
        } else if !scene.is(end, "=") {
            let text = "a parameter is its name, `=`, `val` or `var`, and its type, as in `n = val integer`";
            return Some(scene.error(codes::PARAMETER_MODE, at, end.min(close - 1), text).into());
        }
    }
    let (at, names, end) = first_problem?;
    let name = scene.spelling(names);
    let text = if scene.is(end, "=") && at == names {
        format!("the parameter `{name}` needs `val` or `var` before its type")
    } else {
        format!("a parameter is written `{name} = val type` or `{name} = var type`")
    };
    let diagnostic = scene
        .error(codes::PARAMETER_MODE, at, end + 1, text)
        .note("`val` passes a copy of a value, and `var` the caller's variable itself");
    Some(diagnostic.fix("write it so", edits).into())
}

/// `var x: integer`, `var x = integer`, `x: integer` and `x: var integer`.
fn variables_as_in_pascal(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let lines = [
        if scene.is(at, "var") && scene.is_name(at + 1) && !scene.is(before(at), ":") {
            at
        } else {
            scene.line_start(at)
        },
        scene.line_start(before(at).min(at)),
    ];
    lines.into_iter().find_map(|first| {
        let has_var = scene.is(first, "var");
        let names = first + usize::from(has_var);
        let end = scene.after_names(names)?;
        let in_record = brackets::blocks_before(scene, first)
            .open
            .last()
            .is_some_and(|&opener| scene.is(opener, "record"));
        let is_function = (end..=scene.line_end(end)).any(|at| scene.is_any(at, &["=", "{"]))
            && !has_var
            && !in_record;
        if !(scene.is(end, ":") && !is_function || has_var && scene.is(end, "=")) {
            return None;
        }
        let list = scene.source(scene.spans(names, end - 1));
        let (what, mode) = if in_record { ("a field", "") } else { ("a variable", "var ") };
        let type_start = end + 1 + usize::from(scene.is(end + 1, "var"));
        let text = format!("{what} is declared as `{} = {mode}type`", scene.spelling(names));
        let diagnostic = scene.error(codes::FOREIGN_SYNTAX, first, end, text);
        Some(
            diagnostic
                .replace(
                    "write it so",
                    scene.span(first).to(scene.start_of(type_start)),
                    format!("{list} = {mode}"),
                )
                .into(),
        )
    })
}

/// `a, b = integer`, `a = val integer` and `a var integer`.
fn variables_without_var(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    if scene.is(at, "val") && scene.is(before(at), "=") {
        return Some(
            scene
                .instead(
                    codes::SYNTAX,
                    at,
                    "`val` is only for parameters; a variable is declared with `var`",
                    "var",
                )
                .into(),
        );
    }
    if scene.is(at, "var") && scene.is_name(before(at)) && !scene.starts_line(at) {
        return Some(equals_missing(scene, at));
    }
    (scene.expected == ["VAR"]).then(|| {
        let diagnostic = scene.error(
            codes::SYNTAX,
            at,
            at,
            "variables are declared with `var` before their type",
        );
        diagnostic.replace("add `var`", scene.start_of(at), "var ").into()
    })
}

fn body_without_equals(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    (scene.is(at, "{") && scene.expects("EQUAL") && scene.ends_operand(before(at)))
        .then(|| equals_missing(scene, at))
}

/// Before the `{` of a body or the `var` of a variable.
pub(super) fn equals_missing(scene: &Scene, at: usize) -> Mistake {
    let text = match scene.is(at, "{") {
        true => "`=` is missing between a routine's heading and its body",
        false => "`=` is missing between a variable's name and `var`",
    };
    scene
        .error(codes::SYNTAX, at, at, text)
        .replace("add the `=`", scene.end_of(at - 1), " =")
        .into()
}

/// `p (n = val integer) = writeln (n)`
fn body_without_braces(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    (scene.expected == ["OPEN_BRACE"] && at < scene.len()).then(|| {
        let diagnostic = scene.error(codes::SYNTAX, at, at, "a procedure's body stands between `{` and `}`");
        diagnostic.help("for a function whose body is an expression, give its result type first: `f (n = val integer) : integer = n + 1`").into()
    })
}

fn call_in_constant(scene: &Scene) -> Option<Mistake> {
    let (at, function) = (scene.at, before(scene.at));
    let is_call = scene.is(at, "(") && scene.is_name(function) && !scene.starts_line(function);
    (is_call && scene.expects("DOT_DOT")).then(|| {
        let text =
            format!("a constant cannot call a function, such as {}", scene.describe(function));
        scene
            .error(codes::SYNTAX, function, function, text)
            .help("write its value, or declare a function, as in `code : integer = ord ('a')`")
            .into()
    })
}
