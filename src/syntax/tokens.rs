//! Splits text into tokens, whether or not it is a program.
//! pest does the parsing. This serves what it cannot: comments, and looking around a mistake.

use std::ops::Range;

use super::notation::Notation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    Text,
    Comment,
    /// An operator, a bracket, or any other character.
    Punctuation,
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

pub fn reserved_words(notation: impl Into<Notation>) -> impl Iterator<Item = &'static str> {
    notation.into().reserved_words()
}

pub fn is_reserved(word: &str, notation: impl Into<Notation>) -> bool {
    reserved_words(notation).any(|reserved| reserved.eq_ignore_ascii_case(word))
}

pub fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || (!c.is_ascii() && pest::unicode::XID_CONTINUE(c))
}

pub fn tokens(text: &str, notation: impl Into<Notation>) -> impl Iterator<Item = Token> {
    let (notation, mut end) = (notation.into(), 0);
    std::iter::from_fn(move || {
        let rest =
            text[end..].trim_start_matches([' ', '\t', '\n', '\x0B', '\x0C', '\r', '\u{a0}']);
        let start = text.len() - rest.len();
        let (kind, length) = first_token(rest, notation)?;
        end = start + length;
        Some(Token { kind, start: start as u32, end: end as u32 })
    })
}

fn first_token(rest: &str, notation: Notation) -> Option<(TokenKind, usize)> {
    let first = rest.chars().next()?;
    let (is_iso, is_fpc) = (notation == Notation::Iso, notation == Notation::Fpc);
    let line_length = || rest.find('\n').unwrap_or(rest.len());

    Some(match first {
        '0'..='9' => (TokenKind::Number, number_length(rest.as_bytes())),
        '\'' => text_length(rest.as_bytes())
            .map_or_else(|| (TokenKind::UnclosedText, line_length()), |n| (TokenKind::Text, n)),
        '$' | '&' | '%' | '#' if is_fpc && let Some(token) = coded_literal(rest.as_bytes()) => {
            token
        }
        '(' | '{' if is_fpc && (first == '{' || rest.starts_with("(*")) => {
            fpc_comment_length(rest, true)
                .map_or((TokenKind::UnclosedComment, rest.len()), |n| (TokenKind::Comment, n))
        }
        '(' if rest.starts_with("(*") => comment(rest, 2, is_iso),
        '{' if is_iso => comment(rest, 1, is_iso),
        '/' if (is_fpc || notation == Notation::Ratpas) && rest.starts_with("//") => {
            (TokenKind::Comment, line_length())
        }
        _ if is_word_character(first) => {
            (TokenKind::Word, rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()))
        }
        _ if rest.get(..2).is_some_and(|pair| PAIRS.contains(&pair)) => (TokenKind::Punctuation, 2),
        _ => (TokenKind::Punctuation, first.len_utf8()),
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

/// A number such as `$FF`, or a character such as `#13` or `#$0D`.
fn coded_literal(bytes: &[u8]) -> Option<(TokenKind, usize)> {
    let (kind, start, radix) = match bytes {
        [b'#', b'$', ..] => (TokenKind::Text, 2, 16),
        [b'#', ..] => (TokenKind::Text, 1, 10),
        [b'$', ..] => (TokenKind::Number, 1, 16),
        [b'&', ..] => (TokenKind::Number, 1, 8),
        _ => (TokenKind::Number, 1, 2),
    };
    let digits =
        bytes[start..].iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count();
    (digits > 0).then_some((kind, start + digits))
}

/// The length of the comment that `rest` starts with, if it is closed. In Free Pascal a comment
/// is closed only by the partner of its opening delimiter.
pub fn fpc_comment_length(rest: &str, nests: bool) -> Option<usize> {
    let bytes = rest.as_bytes();
    let (opener, closer): (&[u8], &[u8]) =
        if bytes[0] == b'{' { (b"{", b"}") } else { (b"(*", b"*)") };
    let (mut at, mut depth) = (opener.len(), 1);
    while depth > 0 {
        at += bytes[at..].iter().position(|&byte| byte == opener[0] || byte == closer[0])?;
        let ahead = &bytes[at..];
        if ahead.starts_with(closer) {
            (at, depth) = (at + closer.len(), depth - 1);
        } else if nests && ahead.starts_with(opener) && !ahead.starts_with(b"(*)") {
            (at, depth) = (at + opener.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}

pub fn text_length(bytes: &[u8]) -> Option<usize> {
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
