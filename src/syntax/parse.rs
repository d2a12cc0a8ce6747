//! Parses one file. pest stops at the first mistake, so each one is explained and repaired in a
//! patched source, and the patched source is parsed again, until there is a tree for the checker.

use pest::error::{ErrorVariant, InputLocation};
use rustc_hash::FxHashSet;

use super::ast::Unit;
use super::build::{self, too_deep};
use super::grammar::{Grammar, fpc, iso, ratpas};
use super::names::Names;
use super::notation::Notation;
use super::parse_cache::ParseCache;
use super::patched::PatchedSource;
use super::recovery::{self, Failure, Finding, Repair, TokenList};
use super::text::Text;
use crate::diagnostic::{Diagnostic, Edit, codes};
use crate::source::Language;

/// Recovery parses at most this many times, and no more than this many bytes in all.
const MAX_ROUNDS: usize = 200;
const MAX_BYTES: usize = 6 << 20;
/// However long a file is, it may be parsed this often.
const MIN_ROUNDS: usize = 3;

/// The tree of a file, unless it is too damaged to have one.
pub fn parse(
    text: &Text,
    notation: Notation,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit> {
    match notation {
        Notation::Ratpas => parse_with::<ratpas::Rule>(text, names, diagnostics),
        Notation::Fpc => parse_with::<fpc::Rule>(text, names, diagnostics),
        Notation::Iso => parse_with::<iso::Rule>(text, names, diagnostics),
        Notation::Clang => parse_with::<super::clang::Rule>(text, names, diagnostics),
    }
}

/// The repair that is being tried for the last mistake.
struct Trial<'a> {
    before: PatchedSource<'a>,
    /// Coarser repairs, to try if this one does not get past the mistake.
    others: std::vec::IntoIter<Repair>,
    /// A failure up to this position of the unrepaired text is the same mistake still.
    horizon: usize,
}

impl<'a> Trial<'a> {
    fn next_attempt(&mut self) -> Option<PatchedSource<'a>> {
        let Repair { edits, horizon } = self.others.next()?;
        self.horizon = self.before.original(horizon, false);
        Some(self.before.edited(&edits))
    }
}

fn parse_with<R: Grammar>(
    text: &Text,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit> {
    let mut patched = PatchedSource::new(text);
    let mut trial: Option<Trial> = None;
    let first_own = diagnostics.len();
    let mut cache = ParseCache::default();
    let mut reported = FxHashSet::default();

    for _ in 0..(MAX_BYTES / (text.characters.len() + 1)).clamp(MIN_ROUNDS, MAX_ROUNDS) {
        let mut tokens = TokenList::new(patched.text(), R::NOTATION);
        let shortened = cache.shorten::<R>(&patched, &tokens, names);

        // Parse. A tree ends the loop, and a failure gives a message and some repairs.
        let Finding { diagnostic, repairs } = match R::parse_rule(R::FILE, shortened.patched.text())
        {
            Ok(pairs) => match recovery::false_call(&mut tokens, usize::MAX) {
                Some(finding) => finding,
                None => {
                    let (comments, mut mistakes) =
                        (shortened.comments(&tokens.comments), Vec::new());
                    let built =
                        build::unit(pairs, &shortened.patched, comments, names, &mut mistakes);
                    let mut unit = built.map_err(|error| diagnostics.push(*error)).ok()?;
                    if !cache.restore(&mut unit.block, &shortened) {
                        continue;
                    }
                    diagnostics.extend(mistakes);
                    diagnostics.extend(
                        recovery::comment_warnings(&tokens)
                            .map(|warning| patched.relocate(warning)),
                    );
                    unit.comments =
                        tokens.comments.into_iter().map(|range| patched.span(range)).collect();
                    unit.repairs = patched.edited_spans();
                    return Some(unit);
                }
            },
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                let at = shortened.position_in_whole(at);
                if cache.takes_blame(at, &shortened, &tokens) {
                    continue;
                }
                // pest's one custom error is that it has run out of stack.
                let ErrorVariant::ParsingError { positives, .. } = error.variant else {
                    diagnostics.push(*too_deep(patched.span(at..at)));
                    return None;
                };
                let expected = positives.iter().map(|rule| format!("{rule:?}")).collect();
                let false_call = recovery::false_call(&mut tokens, at);
                let is_same_mistake = false_call.is_none()
                    && trial
                        .as_ref()
                        .is_some_and(|trial| patched.original(at, false) <= trial.horizon);
                if is_same_mistake {
                    patched = trial.as_mut()?.next_attempt()?;
                    continue;
                }
                false_call
                    .unwrap_or_else(|| recovery::diagnose(&mut tokens, Failure { at, expected }))
            }
        };

        if let Some(mut diagnostic) = diagnostic {
            // The preprocessor has blanked what stands in braces, so a fix would lose that text.
            let holds_braces = |edit: &Edit| {
                patched
                    .text()
                    .get(edit.span.start as usize..edit.span.end as usize)
                    .is_none_or(|text| text.contains('{'))
            };
            diagnostic
                .fix
                .take_if(|fix| R::NOTATION == Notation::Fpc && fix.edits.iter().any(holds_braces));
            let diagnostic = patched.relocate(diagnostic);
            // The same complaint again means that its repair has led nowhere.
            if !reported.insert((diagnostic.primary.span, diagnostic.code)) {
                patched = trial.as_mut()?.next_attempt()?;
                continue;
            }
            if !diagnostics[first_own..].last().is_some_and(|last| echoes::<R>(&diagnostic, last)) {
                diagnostics.push(diagnostic);
            }
        }

        // Go on with the first repair, and keep the others in case it does not get past the mistake.
        patched = trial
            .insert(Trial { before: patched, others: repairs.into_iter(), horizon: 0 })
            .next_attempt()?;
    }
    None
}

/// Whether a mistake in Pascal lies so close to one whose repair was a guess that it is the same.
fn echoes<R: Grammar>(next: &Diagnostic, last: &Diagnostic) -> bool {
    const REACH: u32 = 8;
    let was_guessed =
        last.code != codes::NOT_ISO && !last.fix.as_ref().is_some_and(|fix| fix.is_certain);
    let distance = next.primary.span.start.checked_sub(last.primary.span.start);
    R::LANGUAGE == Language::Pascal
        && was_guessed
        && next.code != codes::NOT_ISO
        && distance.is_some_and(|distance| distance <= REACH)
}
