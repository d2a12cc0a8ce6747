//! A run-time error that a routine words by itself.

use super::Fault;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::codes::Code;
use crate::source::{CodePage, Span};

const MAX_QUOTE_LENGTH: usize = 80;

#[derive(Debug)]
pub struct Problem {
    code: Code,
    text: String,
    help: Option<String>,
}

impl Problem {
    pub fn new(code: Code, text: impl Into<String>) -> Problem {
        Problem { code, text: text.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Problem {
        Problem { help: Some(help.into()), ..self }
    }

    pub fn at(&self, span: Span) -> Diagnostic {
        Diagnostic { help: self.help.clone(), ..Diagnostic::new(self.code, span, &self.text) }
    }
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Fault {
        Fault::Library(Box::new(problem))
    }
}

/// A program's own text, made safe to show.
pub fn printable(text: &[u8], page: CodePage) -> String {
    let shown = |c: char| if c.is_control() { format!("#{}", c as u32) } else { c.into() };
    page.decode(text).chars().map(shown).collect()
}

/// The same, cut short and marked as a quotation.
pub fn quote(text: &[u8], page: CodePage) -> String {
    let rest = if text.len() > MAX_QUOTE_LENGTH { "..." } else { "" };
    format!("`{}{rest}`", printable(&text[..text.len().min(MAX_QUOTE_LENGTH)], page))
}
