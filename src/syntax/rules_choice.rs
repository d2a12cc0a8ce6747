//! Which rules a Pascal file is read under when none are given, as far as its tokens tell.

use super::Notation;
use super::preprocess::{directive, first_word};
use super::tokens::{TokenKind, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RulesChoice {
    /// ISO's, whether or not the file is valid under them.
    Iso,
    /// ISO's if the file is valid under them, and otherwise Free Pascal's.
    IsoIfValid,
    /// Free Pascal's, as the file cannot be valid under ISO's.
    Fpc,
}

pub fn choose_rules(text: &str) -> RulesChoice {
    // The two notations end comments differently. Only a file that starts with a heading under
    // ISO's can be valid there, and only Free Pascal's finds a heading after `//`.
    let iso = Start::of(text, Notation::Iso);
    let start = if iso.has_heading { iso } else { Start::of(text, Notation::Fpc) };
    if !start.has_heading || start.has_uses {
        return RulesChoice::Fpc;
    }
    let wants_fpc = mode(text).map_or(!start.lists_files, |mode| !mode.eq_ignore_ascii_case("iso"));
    match wants_fpc {
        false => RulesChoice::Iso,
        true if !iso.has_heading || cannot_be_iso(text, start.lists_files) => RulesChoice::Fpc,
        true => RulesChoice::IsoIfValid,
    }
}

#[derive(Clone, Copy)]
struct Start {
    has_heading: bool,
    lists_files: bool,
    has_uses: bool,
}

impl Start {
    fn of(text: &str, notation: Notation) -> Start {
        let has_heading =
            words(text, notation).next().is_some_and(|word| word.eq_ignore_ascii_case("program"));
        let lists_files = words(text, notation).nth(2) == Some("(");
        let is_uses = |word: &str| word.eq_ignore_ascii_case("uses");
        let follows_heading =
            |notation| words(text, notation).skip_while(|&word| word != ";").nth(1);
        let has_uses = match follows_heading(notation) {
            Some("//") => follows_heading(Notation::Fpc).is_some_and(is_uses),
            word => word.is_some_and(is_uses),
        };
        Start { has_heading, lists_files, has_uses }
    }
}

fn words(text: &str, notation: Notation) -> impl Iterator<Item = &str> {
    let tokens = tokens(text, notation).filter(|token| token.kind != TokenKind::Comment);
    tokens.map(|token| &text[token.range()])
}

/// The name in the first `{$mode}`, which stands before any declaration.
fn mode(text: &str) -> Option<&str> {
    let is_body = |word: &str| ["begin", "var"].iter().any(|end| end.eq_ignore_ascii_case(word));
    let start = tokens(text, Notation::Fpc).take_while(|token| !is_body(&text[token.range()]));
    let comments = start.filter(|token| token.kind == TokenKind::Comment);
    let mut directives = comments.filter_map(|comment| directive(&text[comment.range()]));
    directives.find(|(name, _)| name == "mode").map(|(_, rest)| first_word(rest))
}

/// Whether the tokens show that ISO's rules would refuse the file, which saves trying them.
fn cannot_be_iso(text: &str, lists_files: bool) -> bool {
    let words: Vec<&str> = words(text, Notation::Iso).collect();
    let is_foreign = |word: &&str| {
        matches!(*word, "//" | "#" | "$" | "+=" | "-=" | "''")
            || (!word.starts_with('\'') && word.contains('_'))
    };
    let places = |name: &'static str| {
        let words = &words;
        (1..words.len().saturating_sub(1)).filter(move |&at| words[at].eq_ignore_ascii_case(name))
    };
    let is_any =
        |word: &str, list: &[&str]| list.iter().any(|item| item.eq_ignore_ascii_case(word));
    let is_undeclared = |name| {
        let may_declare = |at: usize| {
            is_any(words[at - 1], &["procedure", "function"])
                || is_any(words[at + 1], &[",", ":", "=", ")"])
        };
        places(name).next().is_some() && !places(name).any(may_declare)
    };
    // A heading without files leaves `write` and its kin only the files that the program declares.
    let has_no_file = !lists_files && places("text").chain(places("file")).next().is_none();
    let names_no_file = |at: usize| {
        words[at + 1] != "(" || words.get(at + 2).is_some_and(|first| first.starts_with('\''))
    };
    let lacks_file = |name| has_no_file || (!lists_files && places(name).any(names_no_file));
    words.iter().any(is_foreign)
        || ["string", "longint", "assign"].into_iter().any(is_undeclared)
        || ["write", "writeln", "read", "readln"]
            .into_iter()
            .any(|name| is_undeclared(name) && lacks_file(name))
}
