//! Operators from other languages, and `=` and `:=` taken for each other.

use super::scene::before;
use super::*;

/// Each with what is written instead.
const FOREIGN: [(&str, &str); 21] = [
    ("==", "="),
    ("!=", "<>"),
    ("≠", "<>"),
    ("≤", "<="),
    ("≥", ">="),
    ("=<", "<="),
    ("=>", ">="),
    ("&&", " and "),
    ("&", " and "),
    ("||", " or "),
    ("|", " or "),
    ("!", "not "),
    ("%", " mod "),
    ("×", "*"),
    ("÷", "/"),
    ("−", "-"),
    ("–", "-"),
    ("—", "-"),
    ("…", ".."),
    ("←", ":="),
    ("≔", ":="),
];

pub(super) fn recognise(scene: &Scene) -> Option<Mistake> {
    let recognisers: [Recogniser; 8] = [
        foreign,
        updating,
        not_in,
        counting_step,
        sign_after_operator,
        assignment_as_comparison,
        chained_comparison,
        empty_parentheses,
    ];
    recognisers.iter().find_map(|recognise| recognise(scene))
}

fn foreign(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    if scene.is(at, "**") {
        let diagnostic =
            scene.error(codes::FOREIGN_SYNTAX, at, at, "there is no operator for powers");
        return Some(
            diagnostic
                .help("`sqr` gives a square, and `exp (y * ln (x))` any power of a positive `x`")
                .into(),
        );
    }
    let (found, own) = FOREIGN.into_iter().find(|(found, _)| scene.is(at, found))?;
    let text = format!("{} writes `{found}` as `{}`", scene.language_name(), own.trim());
    let is_spaced = !scene.touches_previous(at) && !scene.touches_previous(at + 1);
    Some(
        scene
            .instead(codes::FOREIGN_SYNTAX, at, text, if is_spaced { own.trim() } else { own })
            .into(),
    )
}

/// The first token of the variable that ends just before a position.
pub(super) fn variable_before(scene: &Scene, at: usize) -> Option<usize> {
    let mut last = at.checked_sub(1)?;
    loop {
        last = match scene.spelling(last) {
            "]" => scene.open_bracket(last)?,
            "^" | "↑" => last,
            _ if scene.is_name(last) && scene.is(before(last), ".") => last - 1,
            _ => return scene.is_name(last).then_some(last),
        }
        .checked_sub(1)?;
    }
}

/// `x += 1` and `x++`.
fn updating(scene: &Scene) -> Option<Mistake> {
    let at = [scene.at, before(scene.at)]
        .into_iter()
        .find(|&at| scene.is_any(at, &["+=", "-=", "*=", "/=", "++"]));
    let is_decrement = scene.is(scene.at, "-")
        && scene.is(scene.at + 1, "-")
        && scene.touches_previous(scene.at + 1);
    let at = at.or(is_decrement.then_some(scene.at))?;
    let first = variable_before(scene, at)?;
    let (variable, span) =
        (scene.source(scene.spans(first, at - 1)), scene.spans(at, at + usize::from(is_decrement)));
    let (found, operator) = (scene.source(span), &scene.spelling(at)[..1]);
    let rest = if found.ends_with('=') { "" } else { " 1" };
    let (code, text) = match scene.language {
        Language::Pascal if rest.is_empty() => {
            (codes::NOT_ISO, format!("`{found}` is a Free Pascal extension, outside ISO 7185"))
        }
        _ => (
            codes::FOREIGN_SYNTAX,
            format!(
                "{} has no `{found}`; an assignment is written in full, with `:=`",
                scene.language_name()
            ),
        ),
    };
    let replaced = scene.end_of(at - 1).to(span);
    Some(
        Diagnostic::new(code, span, text)
            .replace(
                "name the variable again",
                replaced,
                format!(" := {variable} {operator}{rest}"),
            )
            .into(),
    )
}

fn assignment_as_comparison(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    if scene.is(at, ":") && scene.is(at + 1, "=") || scene.is(at, "=") && scene.is(before(at), ":")
    {
        let colon = if scene.is(at, ":") { at } else { at - 1 };
        let diagnostic = scene.error(
            codes::SYNTAX,
            colon,
            colon + 1,
            "`:=` is one symbol, with no space inside",
        );
        return Some(diagnostic.replace("write `:=`", scene.spans(colon, colon + 1), ":=").into());
    }
    let in_condition = scene.is_any(
        before(variable_before(scene, at)?),
        &["if", "elif", "while", "until", "and", "or", "not", "("],
    );
    (scene.is(at, ":=") && in_condition).then(|| {
        scene.instead(codes::SYNTAX, at, "`:=` assigns; to compare, write `=`", "=").into()
    })
}

fn chained_comparison(scene: &Scene) -> Option<Mistake> {
    const RELATIONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];
    let at = scene.at;
    if !scene.is_any(at, &RELATIONS)
        || !scene.expects("PLUS")
        || scene.expects("LESS")
        || scene.starts_line(before(at))
    {
        return None;
    }
    let earlier = (scene.line_start(at)..at).rfind(|&at| scene.is_any(at, &RELATIONS))?;
    let diagnostic = if (earlier..at).any(|at| scene.is_any(at, &["and", "or"])) {
        scene
            .error(
                codes::SYNTAX,
                at,
                at,
                "in Pascal, each comparison beside `and` or `or` needs parentheses",
            )
            .help("`and` and `or` bind tighter than a comparison, so write `(a < b) and (c < d)`")
    } else {
        let example = if scene.is_ratpas() { "a < b and b < c" } else { "(a < b) and (b < c)" };
        scene
            .error(codes::SYNTAX, at, at, "comparisons do not chain")
            .help(format!("join two of them with `and`: `{example}`"))
    };
    (scene.expects("AND") || scene.expects("OR")).then(|| diagnostic.into())
}

fn empty_parentheses(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    (scene.is(at, ")") && scene.is(before(at), "(") && scene.is_name(before(before(at)))).then(
        || {
            let (code, text) = match scene.language {
                Language::Pascal => {
                    (codes::NOT_ISO, "an empty `()` is a Free Pascal extension, outside ISO 7185")
                }
                _ => {
                    (codes::FOREIGN_SYNTAX, "a routine with no parameters is written without `()`")
                }
            };
            scene
                .error(code, at - 1, at, text)
                .replace("remove the parentheses", scene.with_space(at - 1).to(scene.span(at)), "")
                .into()
        },
    )
}

/// `x in (1, 2)`.
pub(super) fn parentheses_for_set(scene: &Scene) -> Option<Mistake> {
    let opener = scene.open_bracket(scene.at).filter(|_| scene.is_any(scene.at, &[",", ".."]))?;
    let closer = scene.closing_bracket(opener)?;
    (scene.is(opener, "(") && scene.is(before(opener), "in")).then(|| {
        let text = "a set is written between square brackets";
        let edits = vec![edit(scene.span(opener), "["), edit(scene.span(closer), "]")];
        scene
            .error(codes::FOREIGN_SYNTAX, opener, closer, text)
            .fix("use `[` and `]`", edits)
            .into()
    })
}

fn not_in(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    (scene.is(at, "not") && scene.is(at + 1, "in")).then(|| {
        let diagnostic = scene.error(codes::FOREIGN_SYNTAX, at, at + 1, "there is no `not in`");
        let diagnostic = diagnostic.help("put `not` before the whole test: `not (x in s)`");
        Mistake::repaired_by(diagnostic, vec![edit(scene.span(at), "")])
    })
}

/// `for i := 1 to 9 step 2`.
fn counting_step(scene: &Scene) -> Option<Mistake> {
    let at =
        [scene.at, before(scene.at)].into_iter().find(|&at| scene.is_any(at, &["step", "by"]))?;
    let is_in_loop = (scene.line_start(at)..at).any(|at| scene.is_any(at, &["to", "downto"]));
    (is_in_loop && scene.ends_operand(before(at))).then(|| {
        let text =
            format!("a `for` loop always counts by one, so it has no {}", scene.describe(at));
        let help = "count the rounds and multiply, or use a `while` loop; `downto` counts down";
        scene.error(codes::FOREIGN_SYNTAX, at, at, text).help(help).into()
    })
}

/// `a * -b`, which only Ratpas allows.
fn sign_after_operator(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    let follows_operator = scene.is_any(before(at), &["+", "-", "*", "/", "div", "mod"]);
    (scene.is_any(at, &["+", "-"]) && follows_operator && !scene.is_ratpas()).then(|| {
        let text = format!("in {} a sign cannot follow an operator", scene.language_name());
        let diagnostic = scene.error(codes::SYNTAX, at, at, text);
        let diagnostic = diagnostic.help("put the signed value in parentheses, as in `a * (-b)`");
        Mistake::repaired_by(diagnostic, vec![edit(scene.span(at), "")])
    })
}
