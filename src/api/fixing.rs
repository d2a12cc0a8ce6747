//! Applies the fixes that are certain, round by round, as one may uncover the next.

use super::{Analysis, CheckOptions, Source, check};
use crate::diagnostic::{Code, Edit, Message, codes};

/// At most this many rounds are made, and no more than this many bytes are checked in all.
const MAX_ROUNDS: usize = 1000;
const MAX_BYTES: usize = 64 << 20;

/// After one of these, what the parser makes of the text rests on a guess.
const GUESSES: [Code; 2] = [codes::SYNTAX, codes::UNCLOSED];

/// What [`fix`] made of a source.
#[non_exhaustive]
pub struct Fixed {
    /// The source afterwards. Outside the fixes, its bytes are as they were.
    pub source: Source,
    /// The messages whose fixes were applied. Their places are those at the time.
    pub applied: Vec<Message>,
    /// What is left to say of the source afterwards.
    pub analysis: Analysis,
}

/// Mends the mistakes of a program's main file where nothing else can have been meant.
///
/// ```
/// use ratpas::{CheckOptions, Source};
///
/// let source = Source::new("test.rat", "writeln (1 == 1);");
/// assert_eq!(ratpas::fix(&source, &CheckOptions::default()).source.bytes, b"writeln (1 = 1)");
/// ```
pub fn fix(source: &Source, options: &CheckOptions) -> Fixed {
    let analysis = check(source, options);
    let mut fixed = Fixed { source: source.clone(), applied: Vec::new(), analysis };
    for _ in 0..(MAX_BYTES / (source.bytes.len() + 1)).clamp(2, MAX_ROUNDS) {
        let Some(next) = fixed.next_round(options) else { break };
        fixed.applied.extend(next.applied);
        (fixed.source, fixed.analysis) = (next.source, next.analysis);
    }
    fixed
}

impl Fixed {
    fn next_round(&self, options: &CheckOptions) -> Option<Fixed> {
        let messages = self.analysis.messages().iter();
        let sound = messages.take_while(|message| {
            message.has_certain_fix() || !GUESSES.contains(&message.diagnostic.code)
        });
        let main = self.analysis.sources.files().first()?;
        let whole = main.span(0..main.text.len());
        let (extractions, others): (Vec<&Message>, _) = sound
            .filter(|message| message.has_certain_fix())
            .filter(|message| edits(message).iter().all(|edit| whole.contains(edit.span)))
            .partition(|message| is_breach(message));
        if !others.is_empty() {
            return Some(self.after(apart(others), options));
        }
        // An extraction moves declarations, so it needs every name to be known, before and after.
        let mut tries = extractions.into_iter().map(|message| self.after(vec![message], options));
        has_only_breaches(&self.analysis)
            .then(|| tries.find(|next| has_only_breaches(&next.analysis)))?
    }

    fn after(&self, messages: Vec<&Message>, options: &CheckOptions) -> Fixed {
        let file = &self.analysis.sources.files()[0];
        let all = messages.iter().flat_map(|message| edits(message));
        let changes = all.map(|edit| (file.range(edit.span), edit.replacement.as_str()));
        let source =
            Source { bytes: file.patch(&self.source.bytes, changes), ..self.source.clone() };
        let applied = messages.into_iter().cloned().collect();
        Fixed { analysis: check(&source, options), source, applied }
    }
}

fn edits(message: &Message) -> &[Edit] {
    message.diagnostic.fix.as_ref().map_or(&[], |fix| &fix.edits)
}

fn is_breach(message: &Message) -> bool {
    message.diagnostic.code == codes::DISCIPLINE
}

fn has_only_breaches(analysis: &Analysis) -> bool {
    let mut errors = analysis.messages().iter().filter(|message| message.is_error());
    // `else if` is a breach too, which shows only once its `if` is a whole body.
    let is_else_if = |message: &Message| {
        message.diagnostic.code == codes::FOREIGN_SYNTAX && message.has_certain_fix()
    };
    analysis.is_well_formed() && errors.all(|message| is_breach(message) || is_else_if(message))
}

/// Leaves out each fix that reaches into an earlier one. Its turn comes in a later round.
fn apart(mut messages: Vec<&Message>) -> Vec<&Message> {
    let mut reached = None;
    messages.retain(|message| {
        let [first, ..] = edits(message) else { return false };
        let is_apart = reached < Some(first.span.start);
        if is_apart {
            reached = edits(message).last().map(|last| last.span.end);
        }
        is_apart
    });
    messages
}
