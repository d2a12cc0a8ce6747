//! Explains syntax errors in plain words, and proposes repairs so that parsing can go on.
//! Everything here works on tokens, and gives positions in the draft.

mod brackets;
mod characters;
mod comments;
mod damage;
mod expectation;
mod lurking;
mod misplaced;
mod operators;
mod pascal_damage;
mod pascal_habits;
mod ratpas_declarations;
mod ratpas_statements;
mod scene;
mod sections;
mod slips;

pub use comments::comment_warnings;
pub use lurking::lurking_mistake;
pub use scene::Scene;
pub use sections::misplaced_sections;

use super::tokens::TokenKind;
use crate::diagnostic::{Code, Diagnostic, Edit, codes};
use crate::source::{Language, Span};

/// Where pest gave up, and the names of the rules that it tried there.
pub struct Failure {
    pub at: usize,
    pub expected: Vec<String>,
}

pub struct Finding {
    /// Absent if the text is right, and only the grammar cannot read it.
    pub diagnostic: Option<Diagnostic>,
    /// To be tried in turn. The later ones give up on more of the text.
    pub repairs: Vec<Repair>,
}

pub struct Repair {
    pub edits: Vec<Edit>,
    /// The repair has failed if parsing stops again at or before this position.
    pub horizon: usize,
}

/// A recognised mistake. Unless it has other edits for the parser, its fix is its repair.
struct Mistake {
    diagnostic: Diagnostic,
    edits: Option<Vec<Edit>>,
    /// The repair is a guess, which is wrong if parsing stops again before this token.
    holds_until: Option<usize>,
}

impl From<Diagnostic> for Mistake {
    fn from(diagnostic: Diagnostic) -> Mistake {
        Mistake { diagnostic, edits: None, holds_until: None }
    }
}

impl Mistake {
    fn repaired_by(diagnostic: Diagnostic, edits: Vec<Edit>) -> Mistake {
        Mistake { diagnostic, edits: Some(edits), holds_until: None }
    }

    /// Takes another mistake on the line of a token for this one still.
    fn guessed(self, scene: &Scene, at: usize) -> Mistake {
        Mistake { holds_until: Some(scene.line_end(at)), ..self }
    }

    fn into_finding(self, scene: &Scene) -> Finding {
        let edits =
            self.edits.or_else(|| self.diagnostic.fix.as_ref().map(|fix| fix.edits.clone()));
        let exact = edits.map(|edits| {
            let first_change = edits.first().map_or(u32::MAX, |edit| edit.span.start);
            let horizon = match self.holds_until {
                Some(end) => scene.span(end - 1).start,
                None => scene.span(scene.at).start.min(first_change),
            };
            Repair { horizon: horizon as usize, edits }
        });
        Finding {
            diagnostic: Some(self.diagnostic),
            repairs: exact.into_iter().chain(damage::repairs(scene)).collect(),
        }
    }
}

fn edit(span: Span, replacement: impl Into<String>) -> Edit {
    Edit { span, replacement: replacement.into() }
}

type Recogniser = fn(&Scene) -> Option<Mistake>;

pub fn diagnose(scene: &mut Scene, failure: Failure) -> Finding {
    scene.focus(failure);
    if scene.len() == 0 {
        return Finding { diagnostic: Some(expectation::empty_file(scene)), repairs: Vec::new() };
    }
    if let Some(edits) = characters::unusual_spaces(scene) {
        return Finding { diagnostic: None, repairs: vec![Repair { edits, horizon: 0 }] };
    }
    let own: &[Recogniser] = match scene.language {
        Language::Ratpas => &[ratpas_statements::recognise, ratpas_declarations::recognise],
        Language::Pascal => &[pascal_habits::recognise],
        Language::Clang => &[pascal_habits::slip],
    };
    let before: [Recogniser; 4] = [
        operators::parentheses_for_set,
        characters::recognise,
        operators::recognise,
        brackets::unbalanced_block,
    ];
    let after: [Recogniser; 6] = [
        slips::reserved_word,
        slips::misspelt_keyword,
        brackets::unbalanced_parenthesis,
        slips::wrong_linking_word,
        slips::missing_token,
        slips::bare_arguments,
    ];
    let mistake = before.iter().chain(own).chain(&after).find_map(|recognise| recognise(scene));
    mistake.unwrap_or_else(|| expectation::general(scene).into()).into_finding(scene)
}
