//! Translates a checked program to one file of Pascal.
//! A copy of the tree is rewritten until Pascal means the same by it. Then `plan` puts each block's
//! declarations in Pascal's order, `hoist` names the types that need it, and `names` spells every symbol.

mod blocks;
mod clashes;
mod flatten;
mod heading;
mod hoist;
mod integers;
mod names;
mod notation;
mod plan;
mod routines;
mod statements;

use super::comments::Comments;
use super::page::Page;
use super::rewrite::{Draft, order};
use super::{Printed, Printer};
use crate::diagnostic::Diagnostic;
use crate::model::{Model, SymbolId};
use crate::source::{Language, Sources};
use crate::syntax::Syntax;
use integers::Hazards;
pub use names::NameStyle;
use notation::Pascal;

const INDENT: usize = 2;

/// The kind of Pascal to translate to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// ISO 7185, for any standard compiler.
    Iso,
    /// What plain `fpc file.pas` compiles.
    Fpc,
}

#[derive(Default)]
pub struct Request<'a> {
    pub names: NameStyle,
    /// The files that are to be bound from outside, besides those of a Pascal heading.
    pub files: &'a [SymbolId],
}

pub struct Translated {
    pub printed: Printed,
    /// The places where the Pascal may not mean the same.
    pub diagnostics: Vec<Diagnostic>,
}

/// The text alone, whatever may be wrong with it.
pub fn translate(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
    names: NameStyle,
    files: &[SymbolId],
) -> Printed {
    translation(syntax, model, sources, &Request { names, files }).printed
}

/// Prints a program that has no errors.
pub fn translation(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
    request: &Request,
) -> Translated {
    let target = Target::Iso;
    let mut draft = Draft::new(model, sources);
    let mut blocks = flatten::copy(&draft, syntax);
    if !draft.is_everyday() {
        let hazards = Hazards::find(&draft, &mut blocks, target);
        order::keep(&mut draft, &mut blocks, &hazards.repeated);
        hazards.avoid(&mut draft, &mut blocks, target);
    }
    let diagnostics = std::mem::take(&mut draft.messages);
    let notation = Pascal::new(&draft, &blocks, target, request.names);
    // The comment that asks for free composition means nothing in Pascal.
    let comments = syntax.units.iter().flat_map(|unit| &unit.comments[usize::from(unit.is_free)..]);
    let comments = Comments::new(sources, comments.copied().collect(), Some(Language::Pascal));
    let mut printer = Printer { sources, notation, page: Page::new(sources, comments, INDENT) };
    printer.program_heading(&syntax.units[0], request.files);
    printer.main_block(&blocks);
    Translated { printed: printer.page.finish(), diagnostics }
}
