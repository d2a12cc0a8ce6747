//! Which rules a Pascal file is read under when none are given, as far as its tokens tell.

use super::Notation;
use super::preprocess::{directive, first_word};
use super::tokens::{TokenKind, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RulesChoice {
    /// ISO's, as `{$mode iso}` asks.
    Iso,
    /// ISO's, unless the file turns out to use Turbo Pascal's notation or library.
    IsoIfStandard,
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
    let mode = mode(text);
    match mode.is_some() || !start.lists_files {
        _ if mode.is_some_and(|mode| mode.eq_ignore_ascii_case("iso")) => RulesChoice::Iso,
        false => RulesChoice::IsoIfStandard,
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

/// Whether a token shows that ISO's rules would refuse the file, which saves trying them.
/// In most files one of the first does.
fn cannot_be_iso(text: &str, lists_files: bool) -> bool {
    let text = text.to_ascii_lowercase();
    let may_have_files = text.contains("text") || text.contains("file");
    let mut looked_up = Vec::new();
    let mut is_undeclared = |name| {
        let is_new = !looked_up.contains(&name);
        looked_up.extend(is_new.then_some(name));
        is_new && !may_be_declared(name, &text)
    };
    tokens(&text, Notation::Iso).any(|token| match &text[token.range()] {
        "//" | "#" | "$" | "+=" | "-=" | "''" => true,
        name @ ("string" | "longint" | "assign") => is_undeclared(name),
        // A heading without files leaves these only the files that the program declares.
        name @ ("write" | "writeln" | "read" | "readln") if !lists_files => {
            let mut after = words(&text[token.end as usize..], Notation::Iso);
            let names_file = after.next() == Some("(")
                && after.next().is_some_and(|first| !first.starts_with('\''));
            !(may_have_files && names_file) && is_undeclared(name)
        }
        word => token.kind == TokenKind::Word && word.contains('_'),
    })
}

/// Whether a name stands somewhere as it would in a declaration, or before a comment.
fn may_be_declared(name: &str, text: &str) -> bool {
    text.match_indices(name).any(|(at, _)| {
        let (before, after) =
            (without_last_comments(&text[..at]), text[at + name.len()..].trim_start());
        let follows_word = ["procedure", "function"].iter().any(|word| before.ends_with(word));
        follows_word
            || [",", ":", "=", ")", "..", "{", "(*"].iter().any(|symbol| after.starts_with(symbol))
    })
}

fn without_last_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_end();
        let ends_with_comment = text.ends_with('}') || text.ends_with("*)");
        let opener = || {
            text.rmatch_indices(['{', '('])
                .map(|(at, _)| at)
                .find(|&at| !text[at..].starts_with('(') || text[at..].starts_with("(*"))
        };
        match ends_with_comment.then(opener).flatten() {
            Some(start) => text = &text[..start],
            None => return text,
        }
    }
}
