//! Operators from other languages, and `=` and `:=` taken for each other.

use crate::diagnostic::{Diagnostic, codes};
use crate::syntax::Notation;
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

/// Operators of other languages, each with what is written instead.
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

/// Foreign operators that have other meanings too, such as a bit operator or a percentage.
const AMBIGUOUS: [&str; 4] = ["&", "|", "=>", "!"];

pub const RECOGNISERS: &[Recogniser] = &[
    power,
    foreign,
    updating,
    not_in,
    counting_step,
    sign_after_operator,
    assignment_as_comparison,
    chained_comparison,
    empty_parentheses,
];

/// `x ** 2` and `x ^ 2`. After a name, the parser takes `^` for the arrow of a pointer.
fn power(tokens: &TokenList) -> Option<Mistake> {
    let is_power = |&at: &usize| {
        tokens.is(at, "^")
            && tokens.ends_operand(before(at))
            && (tokens.starts_operand(at + 1) || tokens.is(at + 1, "("))
            && !tokens.starts_line(at + 1)
            && (!tokens.is_name(at + 1)
                || tokens.touches_previous(at) == tokens.touches_previous(at + 1))
    };
    let at = match tokens.is(tokens.at, "**") {
        true => tokens.at,
        false => tokens.find_near(is_power)?,
    };
    let extension = tokens.as_extension("the operator `**`").filter(|_| tokens.is(at, "**"));
    let (code, text) =
        extension.unwrap_or((codes::FOREIGN_SYNTAX, "there is no operator for powers".to_owned()));
    let error = match tokens.notation {
        Notation::Ratpas => tokens
            .error_at(code, at, text + "; write `power (x, y)`")
            .help("`power` gives a real, which `round` makes an integer; `sqr` gives a square"),
        Notation::Fpc => tokens
            .error_at(code, at, "`^` is no operator for powers; write `power(x, y)`")
            .help("`power` needs `uses math;`, and gives a real; `sqr` gives a square"),
        Notation::Iso | Notation::Clang => tokens
            .error_at(code, at, text)
            .help("`sqr` gives a square, and `exp (y * ln (x))` any power of a positive `x`"),
    };
    Some(error.repaired(tokens.span(at), "*"))
}

fn foreign(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    // In Free Pascal `%10` is a binary number.
    if tokens.spelling(at).len() > 1
        && tokens.spelling(at).starts_with('%')
        && tokens.ends_operand(before(at))
    {
        let error = tokens.error_at(codes::FOREIGN_SYNTAX, at, "Pascal writes `%` as `mod`");
        return Some(error.replace("write `mod`", tokens.span_from(at, 1), " mod ").into());
    }
    let (found, own) = FOREIGN.into_iter().find(|(found, _)| tokens.is(at, found))?;
    let text = format!("{} writes `{found}` as `{}`", tokens.language_name(), own.trim());
    let is_spaced = !tokens.touches_previous(at) && !tokens.touches_previous(at + 1);
    Some(
        tokens
            .instead(codes::FOREIGN_SYNTAX, at, text, if is_spaced { own.trim() } else { own })
            .certain_if(!AMBIGUOUS.contains(&found))
            .into(),
    )
}

/// The first token of the variable that ends just before a position.
pub fn variable_before(tokens: &TokenList, at: usize) -> Option<usize> {
    let mut last = at.checked_sub(1)?;
    loop {
        last = match tokens.spelling(last) {
            "]" => tokens.open_bracket(last)?,
            "^" | "↑" => last,
            _ if tokens.is_name(last) && tokens.is(before(last), ".") => last - 1,
            _ => return tokens.is_name(last).then_some(last),
        }
        .checked_sub(1)?;
    }
}

/// `x += 1` and `x++`.
fn updating(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.find_near(|&at| tokens.is_any(at, &["+=", "-=", "*=", "/=", "++"]));
    let is_decrement = tokens.is(tokens.at, "-")
        && tokens.is(tokens.at + 1, "-")
        && tokens.touches_previous(tokens.at + 1);
    let at = at.or(is_decrement.then_some(tokens.at))?;
    let first = variable_before(tokens, at)?;

    let (variable, span) = (
        tokens.source(tokens.spans(first, at - 1)),
        tokens.spans(at, at + usize::from(is_decrement)),
    );
    let (found, operator) = (tokens.source(span), &tokens.spelling(at)[..1]);
    let rest = if found.ends_with('=') { "" } else { " 1" };
    let (code, text) = match tokens.notation {
        Notation::Fpc if rest.is_empty() => return None,
        Notation::Iso if rest.is_empty() => {
            (codes::NOT_ISO, format!("`{found}` is a Free Pascal extension, outside ISO 7185"))
        }
        _ => (
            codes::FOREIGN_SYNTAX,
            format!(
                "{} has no `{found}`; an assignment is written in full, with `:=`",
                tokens.language_name()
            ),
        ),
    };

    let replaced = tokens.end_of(at - 1).to(span);
    Some(
        Diagnostic::new(code, span, text)
            .replace(
                "name the variable again",
                replaced,
                format!(" := {variable} {operator}{rest}"),
            )
            .certain_if(operator == "+" || !rest.is_empty())
            .into(),
    )
}

fn assignment_as_comparison(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if tokens.is(at, ":") && tokens.is(at + 1, "=")
        || tokens.is(at, "=") && tokens.is(before(at), ":")
    {
        let colon = if tokens.is(at, ":") { at } else { at - 1 };
        let text = "`:=` is one symbol, with no space inside";
        let diagnostic = tokens.error(codes::SYNTAX, colon, colon + 1, text);
        return Some(
            diagnostic.replace("write `:=`", tokens.spans(colon, colon + 1), ":=").certain().into(),
        );
    }
    let in_condition = tokens.is_any(
        before(variable_before(tokens, at)?),
        &["if", "elif", "while", "until", "and", "or", "not", "("],
    );
    (tokens.is(at, ":=") && in_condition).then(|| {
        let error = tokens.instead(codes::SYNTAX, at, "`:=` assigns; to compare, write `=`", "=");
        Mistake::from(error).guessed(tokens, at)
    })
}

fn chained_comparison(tokens: &TokenList) -> Option<Mistake> {
    const RELATIONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];
    let at = tokens.at;
    if !tokens.is_any(at, &RELATIONS)
        || !tokens.expects("PLUS")
        || tokens.expects("LESS")
        || tokens.starts_line(before(at))
    {
        return None;
    }
    let earlier = (tokens.line_start(at)..at).rfind(|&at| tokens.is_any(at, &RELATIONS))?;
    let diagnostic = if (earlier..at).any(|at| tokens.is_any(at, &["and", "or"])) {
        let text = "in Pascal, each comparison beside `and` or `or` needs parentheses";
        tokens
            .error_at(codes::SYNTAX, at, text)
            .help("`and` and `or` bind tighter than a comparison, so write `(a < b) and (c < d)`")
    } else {
        let example = if tokens.is_ratpas() { "a < b and b < c" } else { "(a < b) and (b < c)" };
        tokens
            .error_at(codes::SYNTAX, at, "comparisons do not chain")
            .help(format!("join two of them with `and`: `{example}`"))
    };
    (tokens.expects("AND") || tokens.expects("OR")).then(|| diagnostic.into())
}

fn empty_parentheses(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    (tokens.notation != Notation::Fpc
        && tokens.is(at, ")")
        && tokens.is(before(at), "(")
        && tokens.is_name(before(before(at))))
    .then(|| {
        let (code, text) = match tokens.notation {
            Notation::Iso => {
                (codes::NOT_ISO, "an empty `()` is a Free Pascal extension, outside ISO 7185")
            }
            _ => (codes::FOREIGN_SYNTAX, "a routine with no parameters is written without `()`"),
        };
        tokens
            .error(code, at - 1, at, text)
            .replace("remove the parentheses", tokens.with_space(at - 1).to(tokens.span(at)), "")
            .certain()
            .into()
    })
}

/// `x in (1, 2)`.
pub fn parentheses_for_set(tokens: &TokenList) -> Option<Mistake> {
    let opener =
        tokens.open_bracket(tokens.at).filter(|_| tokens.is_any(tokens.at, &[",", ".."]))?;
    let closer = tokens.closing_bracket(opener)?;
    (tokens.is(opener, "(") && tokens.is(before(opener), "in")).then(|| {
        let text = "a set is written between square brackets";
        brackets_instead(tokens, opener, closer, text).certain().into()
    })
}

pub fn brackets_instead(
    tokens: &TokenList,
    opener: usize,
    closer: usize,
    text: &str,
) -> Diagnostic {
    let edits = vec![edit(tokens.span(opener), "["), edit(tokens.span(closer), "]")];
    tokens.error(codes::FOREIGN_SYNTAX, opener, closer, text).fix("use `[` and `]`", edits)
}

fn not_in(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    (tokens.is(at, "not") && tokens.is(at + 1, "in")).then(|| {
        let diagnostic = tokens.error(codes::FOREIGN_SYNTAX, at, at + 1, "there is no `not in`");
        let diagnostic = diagnostic.help("put `not` before the whole test: `not (x in s)`");
        diagnostic.repaired(tokens.span(at), "")
    })
}

/// `for i := 1 to 9 step 2`.
fn counting_step(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.find_near(|&at| tokens.is_any(at, &["step", "by"]))?;
    let is_in_loop = (tokens.line_start(at)..at).any(|at| tokens.is_any(at, &["to", "downto"]));
    (is_in_loop && tokens.ends_operand(before(at))).then(|| {
        let text =
            format!("a `for` loop always counts by one, so it has no {}", tokens.describe(at));
        let help = "count the rounds and multiply, or use a `while` loop; `downto` counts down";
        tokens.error_at(codes::FOREIGN_SYNTAX, at, text).help(help).into()
    })
}

/// `a * -b`, which only Ratpas allows.
fn sign_after_operator(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let follows_operator = tokens.is_any(before(at), &["+", "-", "*", "/", "div", "mod"]);
    (tokens.is_any(at, &["+", "-"])
        && follows_operator
        && matches!(tokens.notation, Notation::Iso | Notation::Clang))
    .then(|| {
        let text = format!("in {} a sign cannot follow an operator", tokens.language_name());
        let (code, text) = tokens.extension_or("a sign after an operator", text);
        let diagnostic = tokens.error_at(code, at, text);
        let diagnostic = diagnostic.help("put the signed value in parentheses, as in `a * (-b)`");
        diagnostic.repaired(tokens.span(at), "")
    })
}
