//! The syntax tree of every source language.
//! What is long but flat in the source (a sum, an `elif` chain) is a list here, never a deep tree.
//! Begin with `Unit`, which is one file.

mod declarations;
mod expressions;
mod statements;
mod types;

pub use declarations::*;
pub use expressions::*;
pub use statements::*;
pub use types::*;

use super::names::Name;
use crate::source::{Language, Span};

/// One file.
#[derive(Clone, Debug)]
pub struct Unit {
    pub language: Language,
    pub heading: Option<ProgramHeading>,
    /// The names after a program's `uses`, or after that of a unit's interface.
    pub uses: Vec<Ident>,
    /// A module file has no statements here, and a Pascal unit has its initialization.
    pub block: Block,
    /// Present if the file is a Pascal unit.
    pub implementation: Option<Implementation>,
    /// The comments with their delimiters, in source order.
    pub comments: Vec<Span>,
    /// The file starts with `(*$free*)`.
    pub is_free: bool,
    /// The file holds a module or a unit to import, not a program.
    pub is_module: bool,
    /// The places with syntax errors, where the tree is a guess.
    pub repairs: Vec<Span>,
}

/// What a Pascal unit has beyond a program.
#[derive(Clone, Debug)]
pub struct Implementation {
    /// How many of the block's declarations stand before it, in the interface.
    pub interface_length: usize,
    pub uses: Vec<Ident>,
    pub finalization: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct ProgramHeading {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub span: Span,
}

/// One occurrence of a name.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
    pub id: IdentId,
}

/// Numbers the occurrences of names in a program, so that later stages can keep tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IdentId(pub u32);

/// Numbers a program's expressions and designators. One that is just a designator shares its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The id of every node that a rewrite has built.
    pub const ADDED: NodeId = NodeId(u32::MAX);
}

/// A name, after the names of the imports that lead to it.
#[derive(Clone, Debug)]
pub struct Path {
    pub qualifiers: Vec<Ident>,
    pub name: Ident,
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    /// Zero if the label has a name.
    pub value: u32,
    pub name: Option<Name>,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// In ISO Pascal, the word that opens each section or routine.
    pub section_words: Vec<Span>,
    pub labels: Vec<Label>,
    pub declarations: Vec<Declaration>,
    pub body: Vec<Statement>,
    pub span: Span,
}

impl Path {
    pub fn dotted_names(&self) -> impl Iterator<Item = &Ident> {
        self.qualifiers.iter().chain([&self.name])
    }
    pub fn span(&self) -> Span {
        self.qualifiers.first().unwrap_or(&self.name).span.to(self.name.span)
    }
}
