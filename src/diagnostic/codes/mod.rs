//! The stable code of every message, listed by the stage that reports it.
//! Beside each list, a Markdown file explains its codes with a wrong and a right example.

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    Error,
    /// A warning that suggests a wrong result.
    Warning,
    /// A warning about tidiness.
    Advice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    pub name: &'static str,
    pub level: Level,
}

/// Declares a constant for each code, and the list `CODES` of them all.
macro_rules! codes {
    ($($level:ident $constant:ident = $name:literal;)*) => {
        $(pub const $constant: super::Code =
            super::Code { name: $name, level: super::Level::$level };)*
        pub(super) const CODES: &[super::Code] = &[$($constant),*];
    };
}

mod check;
mod run;
mod syntax;

pub use check::*;
pub use run::*;
pub use syntax::*;

const STAGES: &[(&[Code], &str)] = &[
    (syntax::CODES, include_str!("syntax.md")),
    (check::CODES, include_str!("check.md")),
    (run::CODES, include_str!("run.md")),
];

/// Every code that a message can have.
pub fn message_codes() -> impl Iterator<Item = &'static str> {
    STAGES.iter().flat_map(|(codes, _)| codes.iter().map(|code| code.name))
}

/// What a code means, in Markdown, with a wrong and a right example.
///
/// ```
/// let text = ratpas::explain("syntax").unwrap();
/// assert!(text.contains("Wrong:") && text.contains("Right:"));
/// assert_eq!(ratpas::explain("no-such-code"), None);
/// ```
pub fn explain(code: &str) -> Option<&'static str> {
    let mut sections = STAGES.iter().flat_map(|(_, text)| text.split("\n## ").skip(1));
    sections.find_map(|section| {
        let (heading, body) = section.split_once('\n')?;
        heading.trim().eq_ignore_ascii_case(code).then_some(body.trim())
    })
}
