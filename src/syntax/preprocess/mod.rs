//! Follows Free Pascal's directives, and gives the text that is left for the grammar.
//!
//! How a comment ends depends on the mode, so each comment with a closing delimiter, and each run of text
//! that a condition leaves out, becomes a pair of braces with blanks between them. Lengths and lines
//! stay as they are.
//! Begin with `scan`, which hands each directive to `directives`.

mod conditions;
mod directives;
mod switches;
mod symbols;

use std::ops::Range;

use super::files::Files;
use super::settings::{Settings, SettingsMap};
use super::text::Text;
use super::tokens::{fpc_comment_length, text_length};
use crate::diagnostic::{Diagnostic, codes};
use crate::source::{SourceFile, Span};
use directives::Conditional;
pub use directives::{directive, first_word};
use symbols::Symbols;

/// The text of the file that was read last, unless a mistake has cost a part of it.
pub fn preprocess(files: &mut Files, map: &mut SettingsMap) -> Option<Text<'static>> {
    let file = files.sources.files().len() - 1;
    let mut preprocessor = Preprocessor {
        files,
        map,
        text: Text::default(),
        settings: Settings::default(),
        saved_settings: Vec::new(),
        symbols: Symbols::predefined(),
        conditionals: Vec::new(),
        include_depth: 0,
        is_past_end: false,
        is_incomplete: false,
    };
    preprocessor.scan(file)?;
    (!preprocessor.is_incomplete).then_some(preprocessor.text)
}

struct Preprocessor<'p, 'f> {
    files: &'p mut Files<'f>,
    map: &'p mut SettingsMap,
    text: Text<'static>,
    settings: Settings,
    /// What `{$push}` has put aside.
    saved_settings: Vec<Settings>,
    symbols: Symbols,
    /// The open ones, outermost first.
    conditionals: Vec<Conditional>,
    include_depth: usize,
    /// An `end.` has been seen. Free Pascal reads no further, so nothing from here on is a mistake.
    is_past_end: bool,
    /// A file could not be included, so the rest of the text cannot be judged.
    is_incomplete: bool,
}

impl Preprocessor<'_, '_> {
    fn file(&self, file: usize) -> &SourceFile {
        &self.files.sources.files()[file]
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.is_past_end {
            self.files.diagnostics.push(diagnostic);
        }
    }

    /// Adds a file to the text.
    fn scan(&mut self, file: usize) -> Option<()> {
        // Including a file adds to the sources, so they cannot stay borrowed.
        let source = self.file(file).text.clone();
        let outer_conditionals = self.conditionals.len();
        self.continue_in(file, 0);

        let (mut copied, mut scanned) = (0, 0);
        while let Some(start) = self.next_comment(&source, scanned) {
            if self.is_active() {
                self.text.characters.to_mut().push_str(&source[copied..start]);
                copied = start;
            }
            scanned = self.comment_end(file, &source, start)?;
            let span = self.file(file).span(start..scanned);
            let included = self.follow(&source[start..scanned], span);
            if self.is_active() {
                self.add_comment(&source[copied..scanned]);
                copied = scanned;
            }
            if let Some(included) = included {
                self.include_depth += 1;
                self.scan(included)?;
                self.include_depth -= 1;
                self.text.characters.to_mut().push('\n');
                self.continue_in(file, scanned);
            }
        }

        if !self.is_active() && !self.is_past_end {
            self.close_conditionals(outer_conditionals);
            return None;
        }
        self.text.characters.to_mut().push_str(&source[copied..]);
        self.close_conditionals(outer_conditionals);
        Some(())
    }

    fn continue_in(&mut self, file: usize, position: usize) {
        let file = &self.files.sources.files()[file];
        self.text.continue_in(file, position);
        self.map.set_from(file.base + position as u32, self.settings);
    }

    /// Where the next comment that may be a directive starts. Notes an `end.` on the way there.
    fn next_comment(&mut self, source: &str, mut at: usize) -> Option<usize> {
        let bytes = source.as_bytes();
        loop {
            at += bytes[at..].iter().position(|byte| b"{(/'.".contains(byte))?;
            at += match bytes[at..] {
                [b'{', ..] | [b'(', b'*', ..] => return Some(at),
                [b'/', b'/', ..] => line_length(&source[at..]),
                [b'\'', ..] => {
                    text_length(&bytes[at..]).unwrap_or_else(|| line_length(&source[at..]))
                }
                [b'.', ..] => {
                    self.is_past_end |= self.is_active() && ends_with_end(&bytes[..at]);
                    1
                }
                _ => 1,
            };
        }
    }

    fn comment_end(&mut self, file: usize, source: &str, start: usize) -> Option<usize> {
        let rest = &source[start..];
        if let Some(length) = fpc_comment_length(rest, self.settings.nested_comments) {
            return Some(start + length);
        }
        if self.is_past_end {
            return Some(source.len());
        }
        let unnested = fpc_comment_length(rest, false).map(|length| start..start + length);
        self.report(unclosed_comment(self.file(file), start, unnested.clone()));
        // Within one line it is clear where the comment was meant to end.
        unnested
            .filter(|comment| !source[comment.clone()].contains('\n'))
            .map(|comment| comment.end)
    }

    fn add_comment(&mut self, comment: &str) {
        let text = self.text.characters.to_mut();
        let Some(inside) = comment.as_bytes().get(1..comment.len() - 1) else {
            return text.push(' ');
        };
        text.push('{');
        text.extend(inside.iter().map(|&byte| if byte == b'\n' { '\n' } else { ' ' }));
        text.push('}');
    }
}

fn line_length(rest: &str) -> usize {
    rest.find('\n').unwrap_or(rest.len())
}

fn ends_with_end(before: &[u8]) -> bool {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let last_word = before.trim_ascii_end().rsplit(|byte| !is_in_word(byte)).next();
    last_word.is_some_and(|word| word.eq_ignore_ascii_case(b"end"))
}

/// `unnested` is the comment as it would be if comments did not nest.
fn unclosed_comment(file: &SourceFile, start: usize, unnested: Option<Range<usize>>) -> Diagnostic {
    let (opener, closer) =
        if file.text[start..].starts_with('{') { ("{", "}") } else { ("(*", "*)") };
    let opener_at = |at: usize| -> Span { file.span(at..at + opener.len()) };
    let text = format!("this comment is never closed with `{closer}`");
    let diagnostic = Diagnostic::new(codes::UNCLOSED, opener_at(start), text);
    let after = start + opener.len();
    match unnested.and_then(|comment| file.text[after..comment.end].find(opener)) {
        Some(distance) => diagnostic
            .related(opener_at(after + distance), "this opens another comment inside it")
            .note(format!("comments nest, so each `{opener}` needs a `{closer}` of its own")),
        None => diagnostic,
    }
}
