//! The ways to write a program. Each has a grammar and its own reserved words.

use crate::dialect::Rules;
use crate::source::Language;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Ratpas,
    Iso,
    Fpc,
    Clang,
}

#[rustfmt::skip]
const RATPAS_WORDS: &[&str] = &[
    "abort", "and", "array", "case", "div", "downto", "elif", "else", "end", "export", "file",
    "for", "if", "in", "mod", "module", "nil", "not", "of", "or", "packed", "record", "repeat",
    "set", "skip", "switch", "to", "until", "val", "var", "while", "with",
];
#[rustfmt::skip]
const ISO_WORDS: &[&str] = &[
    "and", "array", "begin", "case", "const", "div", "do", "downto", "else", "end", "file", "for",
    "function", "goto", "if", "in", "label", "mod", "nil", "not", "of", "or", "packed", "procedure",
    "program", "record", "repeat", "set", "then", "to", "type", "until", "var", "while", "with",
];
#[rustfmt::skip]
const FPC_WORDS: &[&str] = &[
    "asm", "constructor", "destructor", "finalization", "implementation", "initialization",
    "interface", "object", "otherwise", "resourcestring", "shl", "shr", "threadvar", "unit", "uses",
    "xor",
];

impl Notation {
    pub fn of(language: Language, rules: Rules) -> Notation {
        match language {
            Language::Ratpas => Notation::Ratpas,
            Language::Pascal if rules == Rules::Fpc => Notation::Fpc,
            Language::Pascal => Notation::Iso,
            Language::Clang => Notation::Clang,
        }
    }

    pub const fn language(self) -> Language {
        match self {
            Notation::Ratpas => Language::Ratpas,
            Notation::Iso | Notation::Fpc => Language::Pascal,
            Notation::Clang => Language::Clang,
        }
    }

    pub fn reserved_words(self) -> impl Iterator<Item = &'static str> {
        let lists: &[&[&str]] = match self {
            Notation::Ratpas => &[RATPAS_WORDS],
            Notation::Iso => &[ISO_WORDS],
            Notation::Fpc => &[ISO_WORDS, FPC_WORDS],
            Notation::Clang => &[super::clang::RESERVED_WORDS],
        };
        lists.iter().copied().flatten().copied()
    }
}

/// A language's notation under the standard's rules.
impl From<Language> for Notation {
    fn from(language: Language) -> Notation {
        Notation::of(language, Rules::Iso)
    }
}
