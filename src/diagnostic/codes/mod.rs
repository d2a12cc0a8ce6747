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
        #[cfg(test)]
        pub(super) const CODES: &[super::Code] = &[$($constant),*];
    };
}

mod check;
mod print;
mod run;
mod syntax;

pub use check::*;
pub use print::*;
pub use run::*;
pub use syntax::*;

/// A section for each code. The last file's codes are reported by the command line.
const EXPLANATIONS: [&str; 5] = [
    include_str!("syntax.md"),
    include_str!("check.md"),
    include_str!("print.md"),
    include_str!("run.md"),
    include_str!("command.md"),
];

fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    let sections = EXPLANATIONS.iter().flat_map(|text| text.split("\n## ").skip(1));
    sections
        .filter_map(|section| section.split_once('\n'))
        .map(|(code, body)| (code.trim(), body.trim()))
}

/// Every code that a message can have.
pub fn message_codes() -> impl Iterator<Item = &'static str> {
    sections().map(|(code, _)| code)
}

/// What a code means, in Markdown, with a wrong and a right example.
///
/// ```
/// let text = ratpas::explain("syntax").unwrap();
/// assert!(text.contains("Wrong:") && text.contains("Right:"));
/// assert_eq!(ratpas::explain("no-such-code"), None);
/// ```
pub fn explain(code: &str) -> Option<&'static str> {
    sections().find(|(name, _)| name.eq_ignore_ascii_case(code)).map(|(_, body)| body)
}

#[test]
fn every_code_is_explained() {
    for code in [syntax::CODES, check::CODES, print::CODES, run::CODES].concat() {
        assert!(explain(code.name).is_some(), "{}", code.name);
    }
}
