//! Keywords that are misspelt, used as names, or taken for one another.

use crate::diagnostic::{codes, prose};
use crate::syntax::recovery::blocks::surplus;
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::{is_reserved, reserved_words};

/// A word near the mistake that is used nowhere else and is nearly a keyword.
pub fn misspelt_keyword(tokens: &TokenList) -> Option<Mistake> {
    let candidates = [tokens.at, before(tokens.at), tokens.line_start(tokens.at)].into_iter();
    let mut lone = candidates.filter(|&word| {
        // A name that ends in a digit may be the repair of a reserved word.
        tokens.is_name(word)
            && !tokens.spelling(word).ends_with('0')
            && tokens.count(tokens.spelling(word)) == 1
    });
    lone.find_map(|word| {
        let spelling = tokens.spelling(word);
        let is_standard = [
            "read", "real", "text", "char", "new", "eof", "ord", "odd", "sin", "get", "put",
            "pack", "reset",
        ]
        .iter()
        .any(|name| spelling.eq_ignore_ascii_case(name));
        let keyword = prose::near_spelling(
            spelling,
            reserved_words(tokens.notation).filter(|keyword| keyword.len() > 2),
        )?;
        let text = format!("`{spelling}` does not belong here; did you mean `{keyword}`?");
        (!is_standard).then(|| tokens.probably(codes::SYNTAX, word, text, keyword))
    })
}

/// A misspelt word that opens or closes a Pascal block. The parser takes it for a name, and goes on.
pub fn misspelt_block_word(tokens: &TokenList) -> Option<Mistake> {
    let lacking: &[&str] = match surplus(tokens) {
        0 => return None,
        1.. => &["end"],
        _ => &["begin", "repeat", "record"],
    };
    let stands_alone = |at: usize| tokens.starts_line(at + 1) || tokens.is_any(at + 1, &[";", "."]);
    let is_lone = |word| tokens.count(tokens.spelling(word)) == 1;
    (0..=tokens.at)
        .rev()
        .filter(|&at| stands_alone(at) && tokens.is_name(at))
        .take(MAX_WORDS)
        .find_map(|word| {
            let keyword = prose::near_spelling(tokens.spelling(word), lacking.iter().copied())?;
            let text = format!(
                "{} does not belong here; did you mean `{keyword}`?",
                tokens.describe(word)
            );
            is_lone(word).then(|| tokens.probably(codes::SYNTAX, word, text, keyword))
        })
}

/// How many names before a mistake are worth comparing with keywords.
const MAX_WORDS: usize = 200;

pub fn reserved_word(tokens: &TokenList) -> Option<Mistake> {
    let is_used_as_name = |&at: &usize| {
        is_reserved(tokens.spelling(at), tokens.notation)
            && (tokens.is_any(at + 1, &[":=", "=", ","])
                && !tokens.is(at, "nil")
                && !tokens.is_any(before(at), &["=", "of"])
                || tokens.is(at + 1, ":") && !tokens.is_ratpas()
                || tokens.is(at + 1, ")")
                    && tokens.is_any(before(at), &[",", "("])
                    && !tokens.is(at, "nil"))
    };

    // A word that the parser has accepted is more likely a keyword with something missing after it.
    let is_meant = |at: &usize| {
        let is_alike = |other: usize| {
            other != *at && tokens.is(other, tokens.spelling(*at)) && is_used_as_name(&other)
        };
        is_used_as_name(at)
            && (*at == tokens.at
                || tokens.is_ratpas()
                || !tokens.is_any(*at, &["begin", "end", "for", "var"])
                || (0..tokens.len()).any(is_alike))
    };
    let at = tokens.find_near(is_meant)?;

    let word = tokens.spelling(at);
    let text = format!(
        "`{word}` is a reserved word in {}, so it cannot be a name",
        tokens.language_name()
    );
    let diagnostic = tokens.error_at(codes::RESERVED_WORD, at, text).help(format!(
        "choose another name, such as `the{}{word}`",
        if tokens.is_ratpas() { "_" } else { "" }
    ));

    // The word's other uses as a name are the same mistake.
    let is_operand = |&at: &usize| {
        tokens.is_any(before(at), &["(", ",", ":=", "+", "-", "*", "/", "<", ">", "[", "."])
            && !tokens.is_name(at + 1)
    };
    let uses = (0..tokens.len())
        .filter(|&other| tokens.is(other, word) && (is_used_as_name(&other) || is_operand(&other)));
    let edits = uses.map(|at| edit(tokens.span(at), format!("{word}0"))).collect();
    Some(Mistake::repaired_by(diagnostic, edits).guessed(tokens, at))
}

/// `if ... do`, `while ... then` and `case ... do`.
pub fn wrong_linking_word(tokens: &TokenList) -> Option<Mistake> {
    const PAIRS: [(&str, &str); 3] =
        [("then", "`if`"), ("do", "a loop or `with`"), ("of", "`case`")];
    let (right, owner) =
        PAIRS.into_iter().find(|(word, _)| tokens.expects(&word.to_uppercase()))?;
    let text = format!("{owner} goes with `{right}`, not {}", tokens.describe(tokens.at));
    let is_wrong =
        PAIRS.iter().any(|(word, _)| tokens.is(tokens.at, word)) && tokens.expects("PLUS");
    is_wrong.then(|| tokens.certainly(codes::SYNTAX, tokens.at, text, right))
}
