//! Writes messages to standard error in the chosen format.

use std::io::{self, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use ratpas::{Message, MessageFormat};

use crate::{CommandResult, Status};

/// After this many, a person is better served by mending the first ones.
const MAX_HUMAN_MESSAGES: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Short,
    Json,
}

pub struct Reporter {
    pub format: Format,
    pub denies_warnings: bool,
}

impl Reporter {
    pub fn show<'a>(&self, messages: impl IntoIterator<Item = &'a Message>) {
        let is_colored = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
        let (format, separator, most) = match self.format {
            Format::Human if is_colored => (MessageFormat::Colored, "\n\n", MAX_HUMAN_MESSAGES),
            Format::Human => (MessageFormat::Human, "\n\n", MAX_HUMAN_MESSAGES),
            Format::Short => (MessageFormat::Short, "\n", usize::MAX),
            Format::Json => (MessageFormat::Json, "\n", usize::MAX),
        };
        let mut messages = messages.into_iter();
        let mut text: String = messages
            .by_ref()
            .take(most)
            .map(|message| message.render(format) + separator)
            .collect();
        if let more @ 1.. = messages.count() {
            text += &format!("... and {more} more; `--message-format short` lists them all\n");
        }
        say(&text);
    }

    /// Shows the checker's messages, and fails if they call for that.
    pub fn judge<'a>(
        &self,
        messages: impl IntoIterator<Item = &'a Message> + Clone,
    ) -> CommandResult {
        self.show(messages.clone());
        let mut messages = messages.into_iter().peekable();
        let has_any = messages.peek().is_some();
        match messages.any(Message::is_error) {
            false if !(has_any && self.denies_warnings) => return Ok(()),
            false if self.format == Format::Human => {
                say("error: `--deny-warnings` makes these warnings fail\n")
            }
            _ => {}
        }
        Err(Status::SourceErrors)
    }

    /// Gives a result, or shows the messages that stand in its place.
    pub fn accept<T>(&self, result: Result<T, Vec<Message>>) -> CommandResult<T> {
        result.map_err(|messages| {
            self.show(&messages);
            Status::SourceErrors
        })
    }

    /// Reports a problem that has no place in a source, and gives the status for it.
    pub fn usage(&self, text: impl AsRef<str>) -> Status {
        self.placeless("usage", text.as_ref(), Status::Usage)
    }

    pub fn cannot(&self, doing: &str, path: &Path, error: &io::Error) -> Status {
        let text = format!("cannot {doing} {}: {error}", path.display());
        self.placeless("file-access", &text, Status::Usage)
    }

    pub fn placeless(&self, code: &str, text: &str, status: Status) -> Status {
        self.say_placeless("error", code, text);
        status
    }

    /// Tells a person something that is no message, and that a tool has no use for.
    pub fn remark(&self, text: &str) {
        if self.format == Format::Human {
            say(&format!("note: {text}\n"));
        }
    }

    pub fn warn(&self, code: &str, text: &str) {
        self.say_placeless("warning", code, text);
    }

    fn say_placeless(&self, severity: &str, code: &str, text: &str) {
        say(&match self.format {
            Format::Human => format!("{severity}: {text}\n"),
            Format::Short => format!("ratpas: {severity}[{code}]: {text}\n"),
            Format::Json => format!(
                "{}\n",
                serde_json::json!({ "severity": severity, "code": code, "message": text })
            ),
        });
    }
}

/// If standard error is closed, there is nobody left to tell.
fn say(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}
