//! Splits text into tokens, whether or not it is a program.
//! pest does the parsing. This serves what it cannot: comments, and looking around a mistake.

use std::ops::Range;

use crate::source::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    Text,
    Comment,
    /// An operator, a bracket, or any other character.
    Mark,
    /// A string that reaches the end of its line.
    UnclosedText,
    /// A comment that reaches the end of the file.
    UnclosedComment,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Marks of two characters, with those of other languages so that they can be recognised.
const PAIRS: [&str; 19] = [
    ":=", "..", "<>", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=", "/=", "++", "**", "=<",
    "=>", "/*", "//",
];

const RATPAS_WORDS: &str = "abort and array case div downto elif else end export file for if in mod \
    module nil not of or packed record repeat set skip switch to until val var while with";
const PASCAL_WORDS: &str = "and array begin case const div do downto else end file for function goto \
    if in label mod nil not of or packed procedure program record repeat set then to type until var \
    while with";

pub fn reserved_words(language: Language) -> impl Iterator<Item = &'static str> {
    let words = match language {
        Language::Ratpas => RATPAS_WORDS,
        Language::Pascal => PASCAL_WORDS,
        Language::Clang => super::clang::RESERVED_WORDS,
    };
    words.split(' ')
}

pub fn is_reserved(word: &str, language: Language) -> bool {
    reserved_words(language).any(|reserved| reserved.eq_ignore_ascii_case(word))
}

pub fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || (!c.is_ascii() && pest::unicode::XID_CONTINUE(c))
}

pub fn tokens(text: &str, language: Language) -> impl Iterator<Item = Token> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest =
            text[end..].trim_start_matches([' ', '\t', '\n', '\x0B', '\x0C', '\r', '\u{a0}']);
        let start = text.len() - rest.len();
        let (kind, length) = first_token(rest, language)?;
        end = start + length;
        Some(Token { kind, start: start as u32, end: end as u32 })
    })
}

fn first_token(rest: &str, language: Language) -> Option<(TokenKind, usize)> {
    let first = rest.chars().next()?;
    let is_pascal = language == Language::Pascal;
    let line_length = || rest.find('\n').unwrap_or(rest.len());
    Some(match first {
        '0'..='9' => (TokenKind::Number, number_length(rest.as_bytes())),
        '\'' => text_length(rest.as_bytes())
            .map_or_else(|| (TokenKind::UnclosedText, line_length()), |n| (TokenKind::Text, n)),
        '(' if rest.starts_with("(*") => comment(rest, 2, is_pascal),
        '{' if is_pascal => comment(rest, 1, is_pascal),
        '/' if language == Language::Ratpas && rest.starts_with("//") => {
            (TokenKind::Comment, line_length())
        }
        _ if is_word_character(first) => {
            (TokenKind::Word, rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()))
        }
        _ if rest.get(..2).is_some_and(|pair| PAIRS.contains(&pair)) => (TokenKind::Mark, 2),
        _ => (TokenKind::Mark, first.len_utf8()),
    })
}

fn number_length(bytes: &[u8]) -> usize {
    let digits =
        |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits(0);
    if let [b'.', b'0'..=b'9', ..] = bytes[end..] {
        end = digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

fn text_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match bytes[at..] {
            [b'\'', b'\'', ..] => at += 2,
            [b'\'', ..] => return Some(at + 1),
            [b'\n', ..] | [] => return None,
            _ => at += 1,
        }
    }
}

fn comment(rest: &str, opener: usize, brace_closes: bool) -> (TokenKind, usize) {
    let closes_at = |at: usize| match rest.as_bytes()[at..] {
        [b'*', b')', ..] => Some(at + 2),
        [b'}', ..] if brace_closes => Some(at + 1),
        _ => None,
    };
    (opener..rest.len())
        .find_map(closes_at)
        .map_or((TokenKind::UnclosedComment, rest.len()), |end| (TokenKind::Comment, end))
}

pub fn is_unusual_space(c: char) -> bool {
    !c.is_ascii() && (c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}'))
}
