//! Messages for the user: what is wrong, where, and what to do about it.
//! Stages build a `Diagnostic`; a `Message` joins it to the sources and renders it.

pub mod alphabets;
pub mod codes;
mod human;
mod json;
mod message;
pub mod prose;

pub use codes::{Code, Level};
pub use message::{Location, Message, MessageFormat};

use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: Code,
    /// One sentence that names the things involved and stands on its own.
    pub text: String,
    /// The place of the mistake. Its text may be empty.
    pub primary: Label,
    pub related: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub fix: Option<Fix>,
    /// For a run-time error, the calls in progress, innermost first.
    pub calls: Vec<CallEntry>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

/// A change to the source that mends the mistake.
#[derive(Clone, Debug)]
pub struct Fix {
    /// An instruction, such as "remove the `;`".
    pub title: String,
    /// Edits in one file, in source order and without overlap.
    pub edits: Vec<Edit>,
    /// Nothing else can have been meant, so it may be applied unseen.
    pub is_certain: bool,
}

#[derive(Clone, Debug)]
pub struct Edit {
    pub span: Span,
    pub replacement: String,
}

/// One line of a post-mortem.
#[derive(Clone, Debug)]
pub enum CallEntry {
    Call {
        routine: String,
        at: Span,
        variables: Vec<(String, String)>,
    },
    /// Calls left out of a long chain, and the routines among them.
    Folded {
        count: usize,
        routines: Vec<String>,
    },
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, text: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            text: text.into(),
            primary: Label { span, text: String::new() },
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
            calls: Vec::new(),
        }
    }

    /// Words to put under the place of the mistake.
    pub fn label(mut self, text: impl Into<String>) -> Diagnostic {
        self.primary.text = text.into();
        self
    }

    /// Another place that the reader should see.
    pub fn related(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.related.push(Label { span, text: text.into() });
        self
    }

    /// The rule or the reason behind the message.
    pub fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.notes.push(text.into());
        self
    }

    /// What to do, where no exact edit is known.
    pub fn help(mut self, text: impl Into<String>) -> Diagnostic {
        self.help = Some(text.into());
        self
    }

    /// A fix that replaces one span.
    pub fn replace(self, title: impl Into<String>, span: Span, with: impl Into<String>) -> Self {
        self.fix(title, vec![Edit { span, replacement: with.into() }])
    }

    /// A fix that puts text at an offset.
    pub fn insert(self, title: impl Into<String>, offset: u32, text: impl Into<String>) -> Self {
        self.replace(title, Span::point(offset), text)
    }

    /// A fix that puts parentheses around a span.
    pub fn parenthesize(self, title: &str, span: Span) -> Diagnostic {
        let edit =
            |(at, symbol): (u32, &str)| Edit { span: Span::point(at), replacement: symbol.into() };
        self.fix(title, [(span.start, "("), (span.end, ")")].map(edit).into())
    }

    /// Offers a name in place of the one that the message points at.
    pub fn did_you_mean(mut self, name: &str) -> Diagnostic {
        self.text += &format!("; did you mean `{name}`?");
        let span = self.primary.span;
        self.replace(format!("write `{name}`"), span, name)
    }

    pub fn fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.fix = Some(Fix { title: title.into(), edits, is_certain: false });
        self
    }

    /// Marks the fix as one that may be applied unseen.
    pub fn certain(self) -> Diagnostic {
        self.certain_if(true)
    }

    pub fn certain_if(mut self, is_certain: bool) -> Diagnostic {
        self.fix.iter_mut().for_each(|fix| fix.is_certain = is_certain);
        self
    }

    pub fn is_error(&self) -> bool {
        self.code.level == Level::Error
    }
}
