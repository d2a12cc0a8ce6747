//! Braces, `begin` and `end`, and parentheses that do not pair up.
//! The parser notices too late, so indentation tells which one is really at fault.

use super::scene::before;
use super::*;

/// The token that closes what a token opens, if it opens a block. `open` is what is open so far.
fn closer_for(scene: &Scene, at: usize, open: &[usize]) -> Option<&'static str> {
    let is_variant_part = || open.last().is_some_and(|&outer| scene.is(outer, "record"));
    match (scene.is_ratpas(), scene.spelling(at).to_ascii_lowercase().as_str()) {
        (true, "{") => Some("}"),
        (true, "module") => Some("export"),
        (_, "record") | (false, "begin") => Some("end"),
        (false, "case") if !is_variant_part() => Some("end"),
        (false, "repeat") => Some("until"),
        _ => None,
    }
}

fn is_closer(scene: &Scene, at: usize) -> bool {
    scene.is_any(at, if scene.is_ratpas() { &["}", "end", "export"] } else { &["end", "until"] })
}

/// The blocks before a position.
pub(super) struct Blocks {
    pub open: Vec<usize>,
    /// Each opener with its closer, in order of closing.
    closed: Vec<(usize, usize)>,
}

pub(super) fn blocks_before(scene: &Scene, end: usize) -> Blocks {
    let (mut open, mut closed) = (Vec::new(), Vec::new());
    for at in 0..end.min(scene.len()) {
        if closer_for(scene, at, &open).is_some() {
            open.push(at);
        } else if is_closer(scene, at) {
            closed.extend(open.pop().map(|opener| (opener, at)));
        }
    }
    Blocks { open, closed }
}

/// The position of the closer for a block that is open at `from`, going by counting alone.
pub(super) fn end_of_block(scene: &Scene, opener: usize) -> Option<usize> {
    let mut open = vec![opener];
    (opener + 1..scene.len()).find(|&at| {
        if closer_for(scene, at, &open).is_some() {
            open.push(at);
        } else if is_closer(scene, at) {
            open.pop();
        }
        open.is_empty()
    })
}

/// How many more openers than closers the file has.
fn surplus(scene: &Scene) -> isize {
    let (mut open, mut strays) = (Vec::new(), 0);
    for at in 0..scene.len() {
        if closer_for(scene, at, &open).is_some() {
            open.push(at);
        } else if is_closer(scene, at) && open.pop().is_none() {
            strays += 1;
        }
    }
    open.len() as isize - strays
}

pub(super) fn unbalanced_block(scene: &Scene) -> Option<Mistake> {
    match surplus(scene) {
        1.. => unclosed(scene),
        0 => None,
        _ => unopened_body(scene).or_else(|| overclosed(scene)),
    }
}

fn unclosed(scene: &Scene) -> Option<Mistake> {
    let (at, Blocks { open, closed }) = (scene.at, blocks_before(scene, scene.at));
    let innermost = *open.last()?;
    let is_outdented =
        |opener, at| scene.starts_line(at) && scene.margin(at).len() < scene.margin(opener).len();
    let cannot_go_on = at == scene.len()
        || (is_closer(scene, at)
            && closer_for(scene, innermost, &[]).is_some_and(|closer| !scene.is(at, closer)))
        || (!scene.is_ratpas() && scene.is_any(at, &["procedure", "function", "."]))
        || (scene.is(innermost, "record")
            && (innermost..=at)
                .any(|at| is_outdented(innermost, at) || scene.is_any(at, &["var", "begin"])));
    if !cannot_go_on {
        return None;
    }
    // A closer that is indented less than its opener was meant for an outer one.
    let stolen =
        closed.iter().find(|&&(opener, closer)| opener > open[0] && is_outdented(opener, closer));
    let (opener, limit) = stolen.copied().unwrap_or((innermost, at));
    let closer = closer_for(scene, opener, &[])?;
    let ends_it =
        |&at: &usize| scene.starts_line(at) && scene.margin(at).len() <= scene.margin(opener).len();
    let has_indented_body = !ends_it(&(opener + 1));
    let next = (opener + 1..limit)
        .find(|at| has_indented_body && ends_it(at) && scene.kind(*at) != Some(TokenKind::Number))
        .unwrap_or(limit);
    let text = format!("this {} is never closed with `{closer}`", scene.describe(opener));
    let diagnostic = scene.error(codes::UNCLOSED, opener, opener, text);
    let ending = match closer {
        "export" => {
            let diagnostic =
                diagnostic.help("a module ends with `export` and the names that it shows");
            return Some(Mistake::repaired_by(diagnostic, vec![edit(scene.span(opener), "")]));
        }
        "until" => {
            return Some(diagnostic.help("end the loop with `until` and a condition").into());
        }
        "end" if !scene.is_ratpas() && next == scene.len() && opener == open[0] => "end.",
        "end" if !scene.is_ratpas() && !scene.is(next, "else") => "end;",
        other => other,
    };
    let title = format!("by the indentation, the `{closer}` belongs here");
    Some(
        diagnostic
            .replace(title, scene.end_of(next - 1), format!("\n{}{ending}", scene.margin(opener)))
            .into(),
    )
}

/// A Ratpas routine whose indented body ends with a `}` but starts with no `{`.
fn unopened_body(scene: &Scene) -> Option<Mistake> {
    let lacks_brace =
        |&at: &usize| scene.is(at, "=") && scene.starts_line(at + 1) && !scene.is(at + 1, "{");
    (0..scene.at).filter(lacks_brace).find_map(|equals| {
        let margin = scene.margin(equals);
        let is_outdented =
            |&at: &usize| scene.starts_line(at) && scene.margin(at).len() <= margin.len();
        let closer = (equals + 1..scene.len()).find(is_outdented)?;
        (scene.is(closer, "}") && scene.margin(closer) == margin).then(|| {
            scene
                .error(codes::UNCLOSED, equals, equals, "the body after this `=` lacks its `{`")
                .related(scene.span(closer), "it ends here")
                .replace("add the `{`", scene.end_of(equals), format!("\n{margin}{{"))
                .into()
        })
    })
}

fn overclosed(scene: &Scene) -> Option<Mistake> {
    let (at, Blocks { open, closed }) = (scene.at, blocks_before(scene, scene.at));
    if scene.is_ratpas() && scene.is(at, "end") {
        return None;
    }
    // A closer that is indented more than its opener has ended that block too early.
    let is_early = |&&(opener, closer): &&(usize, usize)| {
        scene.starts_line(closer) && scene.margin(closer).len() > scene.margin(opener).len()
    };
    let closes_nothing = is_closer(scene, at)
        && open.iter().all(|&opener| {
            closer_for(scene, opener, &[]).is_none_or(|closer| !scene.is(at, closer))
        });
    let early = || closed.iter().rfind(is_early).map(|&(_, closer)| closer);
    let stray = if scene.is(at, "until") && closes_nothing {
        at
    } else {
        early().or(closes_nothing.then_some(at))?
    };
    let opener = match scene.spelling(stray).to_ascii_lowercase().as_str() {
        "}" => "{",
        "export" => "module",
        "until" => "repeat",
        _ => "begin",
    };
    let diagnostic = scene.error(
        codes::UNCLOSED,
        stray,
        stray,
        format!("this {} has no `{opener}` to match", scene.describe(stray)),
    );
    // The condition goes with its `until`.
    let ends_statement = |&at: &usize| !scene.is(stray, "until") || scene.is_any(at, &[";", "end"]);
    let end = (stray + 1..scene.len()).find(ends_statement).unwrap_or(stray + 1);
    Some(Mistake::repaired_by(
        diagnostic.help(format!("remove it, or add the `{opener}` that it should close")),
        vec![edit(scene.spans(stray, end - 1), "")],
    ))
}

pub(super) fn unbalanced_parenthesis(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let is_closing = scene.is_any(at, &[")", "]"]);
    let Some(opener) = scene.open_bracket(at) else {
        let text = format!("this {} closes nothing", scene.describe(at));
        return is_closing.then(|| scene.instead(codes::UNCLOSED, at, text, "").into());
    };
    let (closer, rule) =
        if scene.is(opener, "(") { (")", "CLOSE_PAREN") } else { ("]", "CLOSE_BRACKET") };
    // In a heading, the `;` that was meant to follow the `)` has been read as part of the list.
    let has_overrun = scene.is(before(at), ";")
        && scene.starts_line(at)
        && scene.closing_bracket(opener).is_none();
    if !scene.expects(rule) && !has_overrun {
        return None;
    }
    if is_closing {
        let text = format!(
            "{} is closed with `{closer}`, not {}",
            scene.describe(opener),
            scene.describe(at)
        );
        return Some(
            scene
                .instead(codes::UNCLOSED, at, text, closer)
                .related(scene.span(opener), "it is opened here")
                .into(),
        );
    }
    let diagnostic = if scene
        .closing_bracket(opener)
        .is_none_or(|found| found >= scene.line_end(at) && scene.starts_line(at))
    {
        let text = format!("this {} is never closed with `{closer}`", scene.describe(opener));
        scene.error(codes::UNCLOSED, opener, opener, text).replace(
            "close it",
            scene.end_of(before(at) - usize::from(has_overrun)),
            closer,
        )
    } else {
        return None;
    };
    Some(diagnostic.into())
}
