//! Explains a string that is empty because `readln` had nothing left on its line.

use super::Reporter;
use crate::diagnostic::Diagnostic;
use crate::model::typed::{Place, Standard, StatementKind};
use crate::source::Span;

impl Reporter<'_> {
    /// Adds the likely cause to an error about an empty string or array.
    pub(super) fn why_empty(&self, error: Diagnostic, array: Span) -> Diagnostic {
        match self.reading_of(array) {
            Some((reading, Some(earlier))) => error
                .related(earlier, "this `read` stops before the end of its line")
                .related(reading, "so this may have taken the empty rest of that line")
                .help("write `readln` for the earlier `read`, to go on to the next line"),
            Some((reading, None)) => error
                .related(reading, "this may have read an empty line")
                .help("test its `length` before taking a character"),
            None => error.help("give it a length first, by an assignment or with `setlength`"),
        }
    }

    /// The statement that read the string, if no assignment follows that in the text, and the `read`
    /// that left its line unfinished.
    fn reading_of(&self, string: Span) -> Option<(Span, Option<Span>)> {
        let sources = self.state.program.sources;
        let is_same = |a: Span, b: Span| sources.text(a).eq_ignore_ascii_case(sources.text(b));
        let is_string =
            |place: &Place| self.model.is_string(place.ty) && is_same(place.span, string);

        let (mut found, mut unfinished) = (None, None::<(&Place, Span)>);
        for statement in self.model.statements().filter(|s| s.span.end <= string.start) {
            if let Some(Standard::Read { file, targets, line, .. }) = statement.standard() {
                if targets.iter().any(is_string) {
                    let earlier = unfinished
                        .filter(|(other, _)| other.root_variable() == file.root_variable());
                    found = Some((statement.span, earlier.map(|(_, span)| span)));
                }
                unfinished = (!line).then_some((file, statement.span));
            } else if matches!(&statement.kind, StatementKind::Assign(place, _) if is_string(place))
            {
                found = None;
            }
        }
        found
    }
}
