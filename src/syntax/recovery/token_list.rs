//! The tokens of a patched source, and the one at which the parser stopped.
//! A position before the first token or after the last gives no token.

use std::cell::OnceCell;
use std::ops::Range;

use super::mistake::Mistake;
use crate::diagnostic::{Code, Diagnostic, codes};
use crate::source::{Language, Span};
use crate::syntax::Notation;
use crate::syntax::tokens::{Token, TokenKind, is_reserved, tokens};

pub struct TokenList<'a> {
    pub text: &'a str,
    pub notation: Notation,
    pub language: Language,
    /// Every token but the closed comments.
    tokens: Vec<Token>,
    block_words: OnceCell<Vec<usize>>,
    closing_brackets: OnceCell<Vec<Option<u32>>>,
    pub comments: Vec<Range<usize>>,
    /// The token at which the mistake was noticed.
    pub at: usize,
    /// The names of the rules that the parser tried there.
    pub expected: Vec<String>,
}

/// The position before another. Before the first token, there is none.
pub fn before(at: usize) -> usize {
    at.wrapping_sub(1)
}

pub fn outside_iso(what: &str) -> String {
    format!("{what} is a Turbo or Free Pascal extension, outside ISO 7185")
}

impl<'a> TokenList<'a> {
    pub fn new(text: &'a str, notation: Notation) -> TokenList<'a> {
        let (comments, tokens): (Vec<Token>, _) =
            tokens(text, notation).partition(|token| token.kind == TokenKind::Comment);
        let comments = comments.into_iter().map(Token::range).collect();
        TokenList {
            text,
            notation,
            language: notation.language(),
            tokens,
            block_words: OnceCell::new(),
            closing_brackets: OnceCell::new(),
            comments,
            at: 0,
            expected: Vec::new(),
        }
    }

    /// The positions of the words and braces that may open or close a block.
    pub fn block_words(&self) -> &[usize] {
        const OPENERS: &[&str] =
            &["{", "begin", "case", "initialization", "module", "record", "repeat"];
        const CLOSERS: &[&str] = &["}", "end", "export", "until"];
        let is_block_word = |&at: &usize| self.is_any(at, OPENERS) || self.is_any(at, CLOSERS);
        self.block_words.get_or_init(|| (0..self.len()).filter(is_block_word).collect())
    }

    pub fn stop_at(&mut self, offset: usize, expected: Vec<String>) {
        (self.at, self.expected) = (self.token_at(offset), expected);
    }

    /// The token that holds or follows an offset.
    pub fn token_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.end as usize <= offset)
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// The position of the `end` in a Pascal file's last `end.`.
    pub fn last_end(&self) -> Option<usize> {
        self.block_words().iter().copied().rfind(|&at| self.is(at, "end") && self.is(at + 1, "."))
    }

    pub fn is_ratpas(&self) -> bool {
        self.language == Language::Ratpas
    }

    /// Whether the file starts with `(*$free*)`.
    pub fn is_free(&self) -> bool {
        const MARK: &str = "(*$free*)";
        let start = self.text.trim_start().get(..MARK.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(MARK))
    }

    pub fn language_name(&self) -> &'static str {
        self.language.name()
    }

    /// The code and the text for something that Free Pascal has and ISO 7185 lacks, if that is what
    /// the file is read as.
    pub fn as_extension(&self, what: &str) -> Option<(Code, String)> {
        (self.notation == Notation::Iso).then(|| (codes::NOT_ISO, outside_iso(what)))
    }

    /// Like `as_extension`, or else a plain syntax error with this text.
    pub fn extension_or(&self, what: &str, text: impl Into<String>) -> (Code, String) {
        self.as_extension(what).unwrap_or((codes::SYNTAX, text.into()))
    }

    pub fn expects(&self, rule: &str) -> bool {
        self.expected.iter().any(|expected| expected == rule)
    }

    pub fn kind(&self, at: usize) -> Option<TokenKind> {
        self.tokens.get(at).map(|token| token.kind)
    }

    pub fn spelling(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| &self.text[token.range()])
    }

    pub fn is(&self, at: usize, spelling: &str) -> bool {
        self.spelling(at).eq_ignore_ascii_case(spelling)
    }

    pub fn is_any(&self, at: usize, spellings: &[&str]) -> bool {
        let found = self.spelling(at);
        spellings.iter().any(|spelling| found.eq_ignore_ascii_case(spelling))
    }

    /// The token at which the parser stopped, or else the one before, if it passes a test.
    pub fn find_near(&self, test: impl FnMut(&usize) -> bool) -> Option<usize> {
        [self.at, before(self.at)].into_iter().find(test)
    }

    pub fn next(&self, from: usize, spelling: &str) -> Option<usize> {
        (from..self.len()).find(|&at| self.is(at, spelling))
    }

    pub fn previous(&self, end: usize, spellings: &[&str]) -> Option<usize> {
        (0..end).rfind(|&at| self.is_any(at, spellings))
    }

    pub fn count(&self, spelling: &str) -> usize {
        (0..self.len()).filter(|&at| self.is(at, spelling)).count()
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.kind(at) == Some(TokenKind::Word) && !is_reserved(self.spelling(at), self.notation)
    }

    /// Whether an operand can end with this token.
    pub fn ends_operand(&self, at: usize) -> bool {
        self.starts_operand(at) || self.is_any(at, &[")", "]", "^", "nil"])
    }

    /// Whether an operand without a sign or a bracket starts with this token.
    pub fn starts_operand(&self, at: usize) -> bool {
        self.is_name(at) || matches!(self.kind(at), Some(TokenKind::Number | TokenKind::Text))
    }

    /// Past the last token, this is the place just after it.
    pub fn span(&self, at: usize) -> Span {
        let end = self.tokens.last().map_or(0, |last| last.end);
        self.tokens.get(at).map_or(Span::point(end), |token| Span::new(token.start, token.end))
    }

    pub fn spans(&self, first: usize, last: usize) -> Span {
        self.span(first).to(self.span(last.max(first)))
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    pub fn start_of(&self, at: usize) -> Span {
        Span::point(self.span(at).start)
    }

    pub fn end_of(&self, at: usize) -> Span {
        Span::point(self.span(at).end)
    }

    /// The text from a token to the end of its line.
    pub fn rest_of_line(&self, at: usize) -> &'a str {
        self.text[self.span(at).start as usize..].lines().next().unwrap_or("")
    }

    pub fn span_from(&self, at: usize, length: usize) -> Span {
        Span::new(self.span(at).start, self.span(at).start + length as u32)
    }

    /// A token with the spaces before it, which is what removing it should take away.
    pub fn with_space(&self, at: usize) -> Span {
        let span = self.span(at);
        let start = self.text[..span.start as usize].trim_end_matches([' ', '\t']).len() as u32;
        if self.starts_line(at) { span } else { Span::new(start, span.end) }
    }

    /// Whether nothing stands between a token and the one before.
    pub fn touches_previous(&self, at: usize) -> bool {
        at > 0 && at < self.len() && self.span(at - 1).end == self.span(at).start
    }

    pub fn starts_line(&self, at: usize) -> bool {
        at == 0
            || at >= self.len()
            || self.source(Span::new(self.span(at - 1).end, self.span(at).start)).contains('\n')
    }

    pub fn line_start(&self, at: usize) -> usize {
        (0..=at.min(self.len())).rfind(|&at| self.starts_line(at)).unwrap_or(0)
    }

    /// The position after the last token of a line.
    pub fn line_end(&self, at: usize) -> usize {
        (at + 1..self.len()).find(|&at| self.starts_line(at)).unwrap_or(self.len())
    }

    /// The white space at the start of a token's line.
    pub fn margin(&self, at: usize) -> &'a str {
        let before = &self.text[..self.span(at).start as usize];
        let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start().len()]
    }

    /// The position after a list of names with commas between them.
    pub fn after_names(&self, mut at: usize) -> Option<usize> {
        while self.is_name(at) && self.is(at + 1, ",") {
            at += 2;
        }
        self.is_name(at).then_some(at + 1)
    }

    /// The parenthesis or bracket that is open just before a token.
    pub fn open_bracket(&self, at: usize) -> Option<usize> {
        let mut closed = 0;
        (0..at.min(self.len()))
            .rev()
            .take_while(|&at| !self.is_any(at, &["{", "}", "begin", ":="]))
            .find(|&at| {
                closed += i32::from(self.is_any(at, &[")", "]"]))
                    - i32::from(self.is_any(at, &["(", "["]));
                closed < 0
            })
    }

    /// The bracket that closes the one at a position.
    pub fn closing_bracket(&self, opener: usize) -> Option<usize> {
        self.closing_brackets
            .get_or_init(|| self.pair_brackets())
            .get(opener)?
            .map(|at| at as usize)
    }

    /// For each token, where the brackets that it opens are closed. No pair reaches past a block.
    fn pair_brackets(&self) -> Vec<Option<u32>> {
        let (mut closers, mut open) = (vec![None; self.len()], Vec::new());
        for at in 0..self.len() {
            match self.spelling(at) {
                "{" | "}" => open.clear(),
                word if word.eq_ignore_ascii_case("begin") => open.clear(),
                "(" | "[" => open.push(at),
                ")" | "]" => {
                    open.pop().into_iter().for_each(|opener| closers[opener] = Some(at as u32))
                }
                _ => closers[at] = Some(at as u32),
            }
        }
        closers
    }

    /// The token in words, for a message.
    pub fn describe(&self, at: usize) -> String {
        const MAX_LENGTH: usize = 40;
        match self.spelling(at) {
            "" => "the end of the file".to_owned(),
            "\0" => "the mistake above".to_owned(),
            long if long.len() > MAX_LENGTH => {
                format!("`{}...`", &long[..long.floor_char_boundary(MAX_LENGTH)])
            }
            spelling => format!("`{spelling}`"),
        }
    }

    /// A message about the tokens from `first` to `last`.
    pub fn error(
        &self,
        code: Code,
        first: usize,
        last: usize,
        text: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::new(code, self.spans(first, last), text)
    }

    pub fn error_at(&self, code: Code, at: usize, text: impl Into<String>) -> Diagnostic {
        self.error(code, at, at, text)
    }

    /// A message about one token, with the fix of writing something else.
    pub fn instead(
        &self,
        code: Code,
        at: usize,
        text: impl Into<String>,
        with: &str,
    ) -> Diagnostic {
        let (title, span) = match with.trim() {
            "" => (format!("remove the {}", self.describe(at)), self.with_space(at)),
            shown => (format!("write `{shown}`"), self.span(at)),
        };
        self.error_at(code, at, text).replace(title, span, with)
    }

    /// `instead`, as a mistake whose fix is only suggested.
    pub fn probably(&self, code: Code, at: usize, text: impl Into<String>, with: &str) -> Mistake {
        self.instead(code, at, text, with).into()
    }

    /// `instead`, as a mistake whose fix may be applied unseen.
    pub fn certainly(&self, code: Code, at: usize, text: impl Into<String>, with: &str) -> Mistake {
        self.instead(code, at, text, with).certain().into()
    }
}
