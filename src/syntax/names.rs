//! Interned names. Case is folded, so two spellings of one name are equal.

use rustc_hash::FxHashMap;

use super::ast::{Ident, IdentId, NodeId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);

/// The names of a program, and the counters that number their occurrences and its expressions.
#[derive(Clone, Debug, Default)]
pub struct Names {
    ids: FxHashMap<Box<str>, Name>,
    texts: Vec<Box<str>>,
    occurrences: u32,
    pub nodes: u32,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.ids.get(spelling) {
            return name;
        }
        let folded = spelling.to_lowercase();
        let name = if folded == spelling {
            self.texts.push(folded.into());
            Name(self.texts.len() as u32 - 1)
        } else {
            self.intern(&folded)
        };
        self.ids.insert(spelling.into(), name);
        name
    }

    /// The name with this lower-case text, if it has been interned.
    pub fn find(&self, text: &str) -> Option<Name> {
        self.ids.get(text).copied()
    }

    /// The text for a name that a front end supplies. No source can spell it.
    pub fn implied(spelling: &str) -> String {
        format!("'{spelling}")
    }

    /// How to spell a name that a front end has supplied.
    pub fn implied_spelling(&self, name: Name) -> Option<&str> {
        self.text(name).strip_prefix('\'')
    }

    /// A new occurrence of a name.
    pub fn ident(&mut self, spelling: &str, span: Span) -> Ident {
        self.occurrences += 1;
        Ident { name: self.intern(spelling), span, id: IdentId(self.occurrences - 1) }
    }

    pub fn next_node(&mut self) -> NodeId {
        self.nodes += 1;
        NodeId(self.nodes - 1)
    }

    /// The name in lower case.
    pub fn text(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }

    /// How many `IdentId`s have been given out.
    pub fn occurrences(&self) -> usize {
        self.occurrences as usize
    }
}
