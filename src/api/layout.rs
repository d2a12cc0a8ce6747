//! Laying out Ratpas.

use std::sync::Arc;

use super::analysis::messages;
use super::{Analysis, Source};
use crate::diagnostic::{Diagnostic, Message};
use crate::limits::with_deep_stack;
use crate::print::ratpas::reformat;
use crate::source::{Language, Sources, encode};
use crate::syntax::{Loader, Syntax};

/// A Ratpas file in the canonical layout, with its encoding and line ends kept.
///
/// The source is read as Ratpas. It needs no more than to parse; otherwise its syntax errors are
/// returned.
///
/// ```
/// let source = ratpas::Source::new("a.rat", "writeln(n+1) n=2");
/// assert_eq!(ratpas::format(&source).unwrap(), b"writeln (n + 1)\n\nn = 2\n");
/// ```
pub fn format(source: &Source) -> Result<Vec<u8>, Vec<Message>> {
    with_deep_stack(|| match lay_out(source) {
        (Ok(text), sources) => Ok(as_file(text, &sources)),
        (Err(diagnostics), sources) => Err(messages(diagnostics, &Arc::new(sources))),
    })
}

impl Analysis {
    /// What `format` gives for the main file, from the tree that is already here.
    pub(crate) fn formatted(&self) -> Option<Vec<u8>> {
        let unit = self.syntax.units.first().filter(|unit| unit.repairs.is_empty())?;
        (unit.language == Language::Ratpas)
            .then(|| with_deep_stack(|| as_file(reformat(unit, &self.sources), &self.sources)))
    }
}

fn as_file(printed: String, sources: &Sources) -> Vec<u8> {
    let file = &sources.files()[0];
    let text = if printed == file.text { printed } else { settle(printed) };
    encode(&text, file.encoding, file.line_end)
}

fn lay_out(source: &Source) -> (Result<String, Vec<Diagnostic>>, Sources) {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let mut loader =
        Loader { sources: &mut sources, diagnostics: &mut diagnostics, syntax: Syntax::default() };
    loader.add(source.path.clone(), &source.bytes, Language::Ratpas);
    let unit = loader.syntax.units.pop().filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    (unit.map(|unit| reformat(&unit, &sources)).ok_or(diagnostics), sources)
}

/// Lays printed text out again until it stays as it is. A comment from the middle of a line may
/// have moved to a place where it describes something else, and is then indented with that.
pub(super) fn settle(mut text: String) -> String {
    const MAX_ROUNDS: usize = 6;
    for _ in 0..MAX_ROUNDS {
        match lay_out(&Source::new("", text.as_bytes())).0 {
            Ok(again) if again != text => text = again,
            _ => break,
        }
    }
    text
}
