//! Slips of one word or mark, in any language: misspelt, reserved, wrong or missing.

use super::super::tokens::{is_reserved, reserved_words};
use super::scene::before;
use super::*;
use crate::diagnostic::prose;

/// A word near the mistake that is used nowhere else and is nearly a keyword.
pub(super) fn misspelt_keyword(scene: &Scene) -> Option<Mistake> {
    let candidates = [scene.at, before(scene.at), scene.line_start(scene.at)].into_iter();
    let mut lone = candidates.filter(|&word| {
        // A name that ends in a digit may be the repair of a reserved word.
        scene.is_name(word)
            && !scene.spelling(word).ends_with('0')
            && (0..scene.len()).filter(|&at| scene.is(at, scene.spelling(word))).count() == 1
    });
    lone.find_map(|word| {
        let spelling = scene.spelling(word);
        let is_standard = [
            "read", "real", "text", "char", "new", "eof", "ord", "odd", "sin", "get", "put",
            "pack", "reset",
        ]
        .iter()
        .any(|name| spelling.eq_ignore_ascii_case(name));
        let keyword = prose::near_spelling(
            spelling,
            reserved_words(scene.language).filter(|keyword| keyword.len() > 2),
        )?;
        let text = format!("`{spelling}` does not belong here; did you mean `{keyword}`?");
        (!is_standard).then(|| scene.instead(codes::SYNTAX, word, text, keyword).into())
    })
}

pub(super) fn reserved_word(scene: &Scene) -> Option<Mistake> {
    let is_used_as_name = |&at: &usize| {
        is_reserved(scene.spelling(at), scene.language)
            && (scene.is_any(at + 1, &[":=", "=", ","])
                && !scene.is(at, "nil")
                && !scene.is_any(before(at), &["=", "of"])
                || scene.is(at + 1, ":") && !scene.is_ratpas()
                || scene.is(at + 1, ")")
                    && scene.is_any(before(at), &[",", "("])
                    && !scene.is(at, "nil"))
    };
    let at = [scene.at, before(scene.at)].into_iter().find(is_used_as_name)?;
    let word = scene.spelling(at);
    let text =
        format!("`{word}` is a reserved word in {}, so it cannot be a name", scene.language_name());
    let diagnostic = scene.error(codes::RESERVED_WORD, at, at, text).help(format!(
        "choose another name, such as `the{}{word}`",
        if scene.is_ratpas() { "_" } else { "" }
    ));
    // Its other uses as a name are the same mistake.
    let is_operand = |&at: &usize| {
        scene.is_any(before(at), &["(", ",", ":=", "+", "-", "*", "/", "<", ">", "[", "."])
            && !scene.is_name(at + 1)
    };
    let uses = (0..scene.len())
        .filter(|&other| scene.is(other, word) && (is_used_as_name(&other) || is_operand(&other)));
    let edits = uses.map(|at| edit(scene.span(at), format!("{word}0"))).collect();
    Some(Mistake::repaired_by(diagnostic, edits).guessed(scene, at))
}

/// Words that only continue something, so that nothing is mended by putting a mark before them.
const LINKING_WORDS: &[&str] =
    &["then", "do", "of", "to", "downto", "until", "else", "in", "and", "or", "div", "mod"];

/// `if ... do`, `while ... then` and `case ... do`.
pub(super) fn wrong_linking_word(scene: &Scene) -> Option<Mistake> {
    const PAIRS: [(&str, &str); 3] =
        [("then", "`if`"), ("do", "a loop or `with`"), ("of", "`case`")];
    let (right, owner) = PAIRS.into_iter().find(|(word, _)| scene.expects(&word.to_uppercase()))?;
    let text = format!("{owner} goes with `{right}`, not {}", scene.describe(scene.at));
    let is_wrong = PAIRS.iter().any(|(word, _)| scene.is(scene.at, word)) && scene.expects("PLUS");
    is_wrong.then(|| scene.instead(codes::SYNTAX, scene.at, text, right).into())
}

/// `writeln 'hello'`.
pub(super) fn bare_arguments(scene: &Scene) -> Option<Mistake> {
    let (at, name) = (scene.at, before(scene.at));
    let is_call = scene.is_name(name)
        && scene.kind(at) == Some(TokenKind::Text)
        && !scene.starts_line(at)
        && scene.expects("ARROW")
        && scene.open_bracket(at).is_none();
    is_call.then(|| {
        let text =
            format!("the arguments of {} must stand between parentheses", scene.describe(name));
        let example = format!("as in `{} ({})`", scene.spelling(name), scene.spelling(at));
        scene.error(codes::SYNTAX, at, at, text).help(example).into()
    })
}

/// A separator or linking word that is all that is missing.
pub(super) fn missing_token(scene: &Scene) -> Option<Mistake> {
    let at = scene.at;
    if at == 0 {
        return None;
    }
    if scene.is(at, "]") && scene.expects("DOT_DOT") && scene.is(before(at - 1), "[") {
        let diagnostic = scene.error(
            codes::SYNTAX,
            at - 1,
            at - 1,
            "an array is declared with its first and last index, not its size",
        );
        return Some(diagnostic.replace("give both bounds", scene.start_of(at - 1), "1..").into());
    }
    let starts_something =
        scene.kind(at) == Some(TokenKind::Word) && !scene.is_any(at, LINKING_WORDS);
    let in_list = scene.expects("COMMA")
        && scene.open_bracket(at).is_some()
        && scene.ends_operand(at - 1)
        && scene.kind(at) != Some(TokenKind::Mark)
        && !scene.is_any(at, LINKING_WORDS);
    let follows_names = scene.expects("COLON") && scene.expects("COMMA") && !scene.expects("PLUS");
    let is_a_type = scene.is_any(at, &["array", "record", "set", "file", "packed", "^"])
        || scene.is_name(at) && scene.is_any(at + 1, &[";", ")", "end"]);
    let (missing, insertion) = match () {
        _ if scene.expects("THEN") && starts_something => ("then", " then"),
        _ if scene.expects("DO") && starts_something => ("do", " do"),
        _ if scene.expects("OF")
            && scene.kind(at) != Some(TokenKind::Mark)
            && !scene.is_any(at, LINKING_WORDS) =>
        {
            ("of", " of")
        }
        _ if scene.expects("SEMICOLON")
            && starts_something
            && !scene.is(at - 1, ";")
            && (scene.starts_line(at) || scene.is_any(at - 1, &[")", "end"])) =>
        {
            (";", ";")
        }
        _ if scene.expects("DOT") && at == scene.len() && scene.is(at - 1, "end") => (".", "."),
        _ if follows_names && is_a_type && !scene.is_ratpas() => (":", ":"),
        _ if follows_names
            && scene.is_ratpas()
            && scene.expects("EQUAL")
            && !scene.starts_line(at) =>
        {
            ("=", " =")
        }
        _ if in_list && at < scene.len() => (",", ","),
        _ => return None,
    };
    let diagnostic = Diagnostic::new(
        codes::SYNTAX,
        scene.span(at - 1),
        format!("`{missing}` is missing after {}", scene.describe(at - 1)),
    );
    let diagnostic =
        diagnostic.replace(format!("add the `{missing}`"), scene.end_of(at - 1), insertion);
    Some(Mistake::from(diagnostic).guessed(scene, at - 1))
}
