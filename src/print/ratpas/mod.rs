//! Prints Ratpas in the paper's layout, from a Ratpas tree as it is or from a Pascal tree.
//! `structure` finds the Ratpas form of Pascal's statements, and `conversion` that of its blocks.

mod conversion;
mod declarations;
mod names;
mod statements;
mod structure;

use super::comments::Comments;
use super::page::Page;
use super::{Notation, Printer};
use crate::source::{Language, Sources};
use crate::syntax::ast::{Ident, Unit};

pub use conversion::convert;

const INDENT: usize = 3;

struct Ratpas<'a> {
    /// Present when the tree is Pascal's.
    conversion: Option<conversion::Conversion<'a>>,
}

impl Notation for Ratpas<'_> {
    const LANGUAGE: Language = Language::Ratpas;

    fn spell<'s>(&'s self, ident: &Ident, sources: &'s Sources) -> Option<&'s str> {
        let Some(conversion) = &self.conversion else { return Some(sources.text(ident.span)) };
        // Every use is spelled like the declaration.
        conversion.spellings.of(conversion.cx, ident)
    }

    fn is_verbatim(&self) -> bool {
        self.conversion.is_none()
    }
}

/// A Ratpas file with the same tokens and comments in the canonical layout.
pub fn reformat(unit: &Unit, sources: &Sources) -> String {
    let comments = Comments::new(sources, unit.comments.clone(), None);
    let mut printer = Printer {
        sources,
        notation: Ratpas { conversion: None },
        page: Page::new(sources, comments, INDENT),
    };
    printer.block(&unit.block);
    printer.page.finish().text
}
