//! A diagnostic joined to its sources: the form in which the library hands it out.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Diagnostic, Level, human, json};
use crate::source::{Sources, Span};

/// An error or a warning about a program.
///
/// It displays as one line: `path:line:column: error[code]: text`.
#[derive(Clone, Debug)]
pub struct Message {
    pub(crate) diagnostic: Box<Diagnostic>,
    /// The notes that no earlier message about the file has. A person need not read one twice.
    new_notes: Vec<String>,
    sources: Arc<Sources>,
}

/// A place in a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The path under which the file was given or imported.
    pub path: &'a Path,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
}

/// How to render a [`Message`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageFormat {
    /// The source lines with labels, notes and help.
    Human,
    /// Like `Human`, with ANSI colours.
    Colored,
    /// One line.
    Short,
    /// One line of JSON.
    Json,
}

impl Message {
    pub(crate) fn new(diagnostic: Diagnostic, sources: &Arc<Sources>) -> Message {
        let new_notes = diagnostic.notes.clone();
        Message { diagnostic: Box::new(diagnostic), new_notes, sources: Arc::clone(sources) }
    }

    /// Messages that are read one after another.
    pub(crate) fn series(diagnostics: Vec<Diagnostic>, sources: &Arc<Sources>) -> Vec<Message> {
        let mut said = FxHashSet::default();
        let messages = diagnostics.into_iter().map(|diagnostic| {
            let file = sources.file(diagnostic.primary.span).base;
            let mut message = Message::new(diagnostic, sources);
            message.new_notes.retain(|note| said.insert((file, note.clone())));
            message
        });
        messages.collect()
    }

    /// The stable code, which [`explain`](crate::explain) takes.
    pub fn code(&self) -> &'static str {
        self.diagnostic.code.name
    }

    /// One sentence that says what is wrong.
    pub fn text(&self) -> &str {
        &self.diagnostic.text
    }

    /// Whether the message is an error and not a warning.
    pub fn is_error(&self) -> bool {
        self.diagnostic.is_error()
    }

    /// Whether the message is a warning about tidiness alone, such as an unused declaration.
    pub fn is_advice(&self) -> bool {
        self.diagnostic.code.level == Level::Advice
    }

    /// Whether the message has a fix that [`fix`](crate::fix) may apply.
    pub fn has_certain_fix(&self) -> bool {
        self.diagnostic.fix.as_ref().is_some_and(|fix| fix.is_certain)
    }

    /// Where the mistake is.
    pub fn location(&self) -> Location<'_> {
        Location::of(self.diagnostic.primary.span, &self.sources)
    }

    /// The message as text, without a final line end.
    pub fn render(&self, format: MessageFormat) -> String {
        match format {
            MessageFormat::Human => {
                human::render(&self.diagnostic, &self.new_notes, &self.sources, false)
            }
            MessageFormat::Colored => {
                human::render(&self.diagnostic, &self.new_notes, &self.sources, true)
            }
            MessageFormat::Short => self.to_string(),
            MessageFormat::Json => json::render(&self.diagnostic, &self.sources).to_string(),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_error() { "error" } else { "warning" };
        let text = self.text().replace(char::is_control, "\u{fffd}");
        write!(f, "{}: {severity}[{}]: {text}", self.location(), self.code())
    }
}

impl std::error::Error for Message {}

impl Location<'_> {
    pub(crate) fn of(span: Span, sources: &Sources) -> Location<'_> {
        let file = sources.file(span);
        Location { path: &file.path, line: file.line(span.start), column: file.column(span.start) }
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}
