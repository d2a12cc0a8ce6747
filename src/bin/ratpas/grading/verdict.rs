//! What came of one program on one case.

use ratpas::{Message, MessageFormat};
use serde::{Deserialize, Serialize};

use super::printable;

#[derive(
    Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, strum::Display,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    Passed,
    WrongOutput,
    SourceError,
    RunTimeError,
    TimeLimit,
    MemoryLimit,
    OutputLimit,
    NoProgram,
    /// The teacher's checker has failed, so nothing is known of the program.
    CheckerError,
}

impl Verdict {
    pub fn is_for_every_case(self) -> bool {
        matches!(self, Verdict::SourceError | Verdict::NoProgram)
    }
}

/// A grade's texts are safe to show, whatever the program wrote.
#[derive(Clone, Serialize, Deserialize)]
pub struct Grade {
    pub verdict: Verdict,
    /// Processor time.
    pub seconds: f64,
    /// One line, which is empty for a pass.
    pub message: String,
    /// The input, and the difference or the whole message.
    pub details: String,
    /// The flags under which a failed run would pass.
    pub remedy: Option<String>,
}

impl Grade {
    pub fn has_passed(&self) -> bool {
        self.verdict == Verdict::Passed
    }

    pub fn new(verdict: Verdict, message: &str) -> Grade {
        Grade {
            verdict,
            seconds: 0.0,
            message: printable::line(message),
            details: String::new(),
            remedy: None,
        }
    }

    pub fn of_message(verdict: Verdict, message: &Message) -> Grade {
        Grade::new(verdict, &message.to_string()).showing(message)
    }

    pub fn showing(self, message: &Message) -> Grade {
        self.with_details(&message.render(MessageFormat::Human))
    }

    pub fn with_details(mut self, text: &str) -> Grade {
        for line in text.lines() {
            self.details += &printable::line(line);
            self.details.push('\n');
        }
        self
    }
}
