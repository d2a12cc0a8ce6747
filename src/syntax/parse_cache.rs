//! Saves parsing the sound declarations of a long file again after each repair.
//!
//! A run of outermost declarations is parsed and built once. The grammar then reads the file with
//! one `damaged` placeholder in their place, and they are put into the tree where that placeholder lands.

use std::ops::Range;

use super::ast::{Block, DeclarationKind};
use super::build;
use super::grammar::Grammar;
use super::names::Names;
use super::notation::Notation;
use super::patched::PatchedSource;
use super::recovery::{TokenList, starts_declaration};
use crate::diagnostic::Edit;
use crate::source::Span;

/// A shorter text is parsed again in no time.
const MIN_TEXT_LENGTH: usize = 8 << 10;

#[derive(Default)]
pub struct ParseCache {
    /// Where the run starts in the unrepaired text.
    origin: usize,
    /// The run as it read when it was built.
    text: String,
    block: Block,
    /// The run has turned out not to be one of outermost declarations.
    is_given_up: bool,
}

/// A patched source with a range of it replaced.
pub struct Shortened<'a> {
    pub patched: PatchedSource<'a>,
    cut: Range<usize>,
    placeholder_length: usize,
}

impl<'a> Shortened<'a> {
    fn new(patched: &PatchedSource<'a>, cut: Range<usize>, placeholder: &str) -> Shortened<'a> {
        let span = Span::new(cut.start as u32, cut.end as u32);
        let patched = patched.edited(&[Edit { span, replacement: placeholder.to_owned() }]);
        Shortened { patched, cut, placeholder_length: placeholder.len() }
    }

    /// The position in the whole patched source for one in this.
    pub fn position_in_whole(&self, position: usize) -> usize {
        match position.checked_sub(self.cut.start + self.placeholder_length) {
            Some(past_placeholder) => self.cut.end + past_placeholder,
            None => position,
        }
    }

    /// Where the comments of the whole patched source stand in this.
    pub fn comments(&self, all: &[Range<usize>]) -> Vec<Range<usize>> {
        let moved = |at: usize| at + self.placeholder_length - self.cut.len();
        let before = all.iter().take_while(|comment| comment.end <= self.cut.start).cloned();
        let after = all.iter().skip_while(|comment| comment.start < self.cut.end);
        before.chain(after.map(|comment| moved(comment.start)..moved(comment.end))).collect()
    }
}

impl ParseCache {
    /// Caches as much of a patched source as is sound, and gives the patched source without that.
    pub fn shorten<'a, R: Grammar>(
        &mut self,
        patched: &PatchedSource<'a>,
        tokens: &TokenList,
        names: &mut Names,
    ) -> Shortened<'a> {
        let is_worth_it = patched.text().len() >= MIN_TEXT_LENGTH && !self.is_given_up;
        let start = is_worth_it.then(|| start_of_run(tokens)).flatten().unwrap_or(0);
        let origin = patched.original(start, false);
        if start == 0 || origin != self.origin || !patched.text()[start..].starts_with(&self.text) {
            *self = ParseCache { origin, is_given_up: self.is_given_up, ..ParseCache::default() };
        }
        if start > 0 {
            self.extend::<R>(
                Shortened::new(patched, 0..start + self.text.len(), ""),
                tokens,
                names,
            );
        }
        let placeholder = if R::NOTATION == Notation::Ratpas { "\0" } else { "\0;" };
        let placeholder = if self.text.is_empty() { "" } else { placeholder };
        Shortened::new(patched, start..start + self.text.len(), placeholder)
    }

    fn extend<R: Grammar>(&mut self, rest: Shortened, tokens: &TokenList, names: &mut Names) {
        let comments = rest.comments(&tokens.comments);
        let Some((block, length)) = build::sound_block::<R>(&rest.patched, comments, names) else {
            self.is_given_up = true;
            return;
        };
        // The run also covers the layout after it, which must stay to part the placeholder from what follows.
        let end = tokens.span(tokens.token_at(rest.cut.end + length).saturating_sub(1)).end;
        let length = (end as usize).saturating_sub(rest.cut.end).min(length);
        self.text.push_str(&rest.patched.text()[..length]);
        self.block.section_words.extend(block.section_words);
        self.block.labels.extend(block.labels);
        self.block.declarations.extend(block.declarations);
    }

    /// Gives the run up if the grammar fails at its placeholder, or at the token after that. The run may
    /// then have started inside a declaration, and the text itself be sound.
    pub fn takes_blame(
        &mut self,
        failure: usize,
        shortened: &Shortened,
        tokens: &TokenList,
    ) -> bool {
        let next = tokens.token_at(shortened.cut.end);
        let end = if next < tokens.len() { tokens.span(next).end as usize } else { usize::MAX };
        let is_to_blame = !self.text.is_empty() && (shortened.cut.start..=end).contains(&failure);
        self.is_given_up |= is_to_blame;
        is_to_blame
    }

    /// Puts the run into the outermost block. If its placeholder is not there, the whole must be parsed.
    pub fn restore(&mut self, block: &mut Block, shortened: &Shortened) -> bool {
        if self.text.is_empty() {
            return true;
        }
        let start = shortened.cut.start;
        let placeholder = shortened.patched.span(start..start + 1);
        let place = block.declarations.iter().position(|declaration| {
            matches!(declaration.kind, DeclarationKind::Damaged)
                && declaration.span.start == placeholder.start
        });
        let Some(place) = place else {
            self.is_given_up = true;
            return false;
        };
        let run = std::mem::take(&mut self.block);
        block.declarations.splice(place..=place, run.declarations);
        block.labels.extend(run.labels);
        block.section_words.extend(run.section_words);
        block.section_words.sort();
        true
    }
}

/// Where, by the look of the tokens, an outermost declaration starts.
fn start_of_run(tokens: &TokenList) -> Option<usize> {
    let mut all = 0..tokens.len();
    let first = match tokens.notation {
        Notation::Iso | Notation::Fpc => {
            if tokens.is(0, "unit") {
                all.find(|&at| tokens.is(at, "implementation"))?;
            }
            all.find(|&at| {
                tokens.is_any(at, &["procedure", "function"]) && tokens.is(at.wrapping_sub(1), ";")
            })?
        }
        // The builder reads `import x` as two calls if it sees a procedure of that name.
        Notation::Ratpas
            if all.clone().any(|at| tokens.is(at, "import") && tokens.is(at + 1, "=")) =>
        {
            return None;
        }
        // The first declaration stays, or the placeholder would be one of the statements.
        Notation::Ratpas => {
            let mut depth = 0;
            let mut outermost = all.filter(|&at| {
                depth += i32::from(tokens.is_any(at, &["{", "module", "record"]));
                depth -= i32::from(tokens.is_any(at, &["}", "export", "end"]));
                depth == 0 && !tokens.is(at.wrapping_sub(1), ",") && starts_declaration(tokens, at)
            });
            let first = outermost.next()?;
            outermost.find(|&at| at >= tokens.line_end(first) && tokens.starts_line(at))?
        }
        Notation::Clang => return None,
    };

    Some(tokens.span(first).start as usize)
}
