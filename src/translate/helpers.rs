//! Routines that a rewrite adds as text, each only if it is needed.

use super::{Context, build};
use crate::syntax::ast::{Expr, Ident, Statement};

/// A collection of helpers, and which of them are in use.
#[derive(Default)]
pub struct Helpers {
    /// A line `# Name` starts each, with any other names that it declares after that.
    /// One may mention only those before it.
    collection: &'static str,
    used: Vec<(&'static str, Ident)>,
}

impl Context<'_> {
    /// The name by which to call a helper. That brings it into the program, with those that it mentions.
    pub(super) fn helper_name(&mut self, wanted: &'static str) -> Ident {
        if let Some(&(_, name)) = self.helpers.used.iter().find(|(used, _)| *used == wanted) {
            return name;
        }
        let name = self.fresh(wanted);
        self.helpers.used.push((wanted, name));

        let declares = |names: &str| names.split(' ').any(|name| name == wanted);
        let (_, text) = self.helpers.all().find(|(names, _)| declares(names)).expect("it exists");
        let is_mentioned = |other: &&str| words(text).any(|word| word == *other);
        for other in self.helpers.all().flat_map(|(names, _)| names.split(' ')).filter(is_mentioned)
        {
            self.helper_name(other);
        }
        name
    }

    pub fn helper(&mut self, name: &'static str, values: impl IntoIterator<Item = Expr>) -> Expr {
        build::call(self.helper_name(name), values)
    }

    pub fn helper_statement(&mut self, name: &'static str, value: Option<Expr>) -> Statement {
        build::call_statement(self.helper_name(name), value)
    }
}

impl Helpers {
    pub fn new(collection: &'static str) -> Helpers {
        Helpers { collection, used: Vec::new() }
    }

    fn all(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        sections(self.collection)
    }

    /// The texts of those in use, under the names that they have been given.
    pub fn texts<'s>(&self, spell: impl Fn(&Ident) -> Option<&'s str>) -> Vec<String> {
        let given = |word: &str| spell(&self.used.iter().find(|(name, _)| *name == word)?.1);
        let renamed = |text| words(text).map(|word| given(word).unwrap_or(word)).collect();
        self.in_use().map(renamed).collect()
    }

    /// Every word in the helpers in use, but their own names.
    pub fn mentions(&self) -> impl Iterator<Item = &'static str> {
        self.in_use().flat_map(words).filter(|word| !self.is_used(word))
    }

    fn in_use(&self) -> impl Iterator<Item = &'static str> {
        let used = self.all().filter(|(names, _)| names.split(' ').any(|name| self.is_used(name)));
        used.map(|(_, text)| text)
    }

    fn is_used(&self, word: &str) -> bool {
        self.used.iter().any(|(name, _)| *name == word)
    }
}

/// Each helper's names and text.
pub(super) fn sections(collection: &str) -> impl Iterator<Item = (&str, &str)> {
    let sections = collection.split("\n# ").skip(1).filter_map(|section| section.split_once('\n'));
    sections.map(|(names, text)| (names.trim(), text.trim()))
}

/// Cuts a text into its words and what stands between them.
pub(super) fn words(mut text: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    std::iter::from_fn(move || {
        let is_word = is_in_word(text.chars().next()?);
        let (piece, rest) =
            text.split_at(text.find(|c| is_in_word(c) != is_word).unwrap_or(text.len()));
        text = rest;
        Some(piece)
    })
}
