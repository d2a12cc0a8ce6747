//! A recognised mistake, and the repairs of the patched source that follow from it.

use super::token_list::TokenList;
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Span;

/// Where pest gave up, and the names of the rules that it tried there.
pub struct Failure {
    pub at: usize,
    pub expected: Vec<String>,
}

pub struct Finding {
    /// There is no message if the text is right, and only the grammar cannot read it.
    pub diagnostic: Option<Diagnostic>,
    /// The repairs are to be tried in turn. The later ones give up on more of the text.
    pub repairs: Vec<Repair>,
}

pub struct Repair {
    pub edits: Vec<Edit>,
    /// The repair has failed if parsing stops again at or before this position.
    pub horizon: usize,
}

/// Gives up on the tokens from `first` up to `end`. The replacement holds the grammar's `damaged`
/// placeholder, and what follows it must be read as well.
pub fn give_up(tokens: &TokenList, first: usize, end: usize, replacement: &str) -> Option<Repair> {
    let span = if first < end {
        tokens.spans(first, end - 1)
    } else {
        tokens.end_of(first.checked_sub(1)?)
    };
    Some(Repair {
        edits: vec![edit(span, format!(" {replacement} "))],
        horizon: tokens.span(end).start as usize,
    })
}

/// A recognised mistake. Unless it has other edits for the parser, its fix is its repair.
pub struct Mistake {
    pub diagnostic: Diagnostic,
    pub edits: Option<Vec<Edit>>,
    /// The repair is a guess, which is wrong if parsing stops again before this token.
    pub holds_until: Option<usize>,
}

impl From<Diagnostic> for Mistake {
    fn from(diagnostic: Diagnostic) -> Mistake {
        Mistake { diagnostic, edits: None, holds_until: None }
    }
}

impl Diagnostic {
    /// A mistake that one edit repairs for the parser, whatever the fix says.
    pub(super) fn repaired(self, span: Span, replacement: impl Into<String>) -> Mistake {
        Mistake::repaired_by(self, vec![edit(span, replacement)])
    }
}

impl Mistake {
    pub fn repaired_by(diagnostic: Diagnostic, edits: Vec<Edit>) -> Mistake {
        Mistake { diagnostic, edits: Some(edits), holds_until: None }
    }

    /// Leaves the repair to giving up on the text around, as the fix may well be the wrong one.
    pub fn unrepaired(diagnostic: Diagnostic) -> Mistake {
        Mistake::repaired_by(diagnostic, Vec::new())
    }

    /// Takes another mistake on the line of a token for this one still.
    pub fn guessed(self, tokens: &TokenList, at: usize) -> Mistake {
        Mistake { holds_until: Some(tokens.line_end(at)), ..self }
    }

    /// `coarser` gives up on text, for when the mistake's own repair fails.
    pub fn into_finding(self, tokens: &TokenList, coarser: Vec<Option<Repair>>) -> Finding {
        let edits =
            self.edits.or_else(|| self.diagnostic.fix.as_ref().map(|fix| fix.edits.clone()));
        let exact = edits.filter(|edits| !edits.is_empty()).map(|edits| {
            let first_change = edits.first().map_or(u32::MAX, |edit| edit.span.start);
            let horizon = match self.holds_until {
                Some(end) => tokens.span(end - 1).start,
                None => tokens.span(tokens.at).start.min(first_change),
            };
            Repair { horizon: horizon as usize, edits }
        });
        Finding {
            diagnostic: Some(self.diagnostic),
            repairs: exact.into_iter().chain(coarser.into_iter().flatten()).collect(),
        }
    }
}

pub fn edit(span: Span, replacement: impl Into<String>) -> Edit {
    Edit { span, replacement: replacement.into() }
}

pub type Recogniser = fn(&TokenList) -> Option<Mistake>;
