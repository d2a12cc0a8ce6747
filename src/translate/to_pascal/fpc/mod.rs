//! Rewrites a program that has ISO 7185's meaning so that Free Pascal's mode `objfpc` gives it the same.

mod buffers;
mod calls;
mod conformant;
mod files;
mod input;
mod numbers;
mod packing;
mod sets;
mod text;
mod units;

use crate::diagnostic::{Diagnostic, codes};
use crate::model::SymbolId;
use crate::source::Span;
use crate::syntax::ast::{Block, Expr, Ident, Statement};
use crate::syntax::visit::VisitorMut;
use crate::translate::signs::Signs;
use crate::translate::{Context, Helpers, build};
pub use sets::needs_comparisons;

/// What stands between the heading and the program's own declarations.
pub struct Prologue {
    pub directives: String,
    pub units: Vec<Ident>,
    pub helpers: Helpers,
}

/// `bound` are the files that come from outside. `renames` says whether every name changes.
pub fn adapt(
    cx: &mut Context,
    blocks: &mut [Block],
    signs: Signs,
    bound: &[SymbolId],
    renames: bool,
) -> Prologue {
    let helpers = Helpers::new(include_str!("helpers.txt"));
    let (directives, units) = (units::directives(cx), units::needed(cx));
    let mut shared = Adapter { cx, helpers, signs };
    input::adapt(&mut shared, blocks);
    run(&mut text::Text::new(&mut shared, renames), blocks);
    run(&mut numbers::Numbers::new(&mut shared), blocks);
    run(&mut sets::Sets(&mut shared), blocks);
    files::adapt(&mut shared, blocks, bound);
    buffers::adapt(&mut shared, blocks);
    run(&mut packing::Packing(shared.cx), blocks);
    run(&mut conformant::Conformant(&mut shared), blocks);
    run(&mut calls::Calls::new(&mut shared), blocks);
    Prologue { directives, units, helpers: shared.helpers }
}

/// The main block comes last, as it takes in the others.
fn run(pass: &mut impl VisitorMut, blocks: &mut [Block]) {
    blocks.iter_mut().rev().for_each(|block| pass.block(block));
}

/// What the passes share.
struct Adapter<'d, 'a> {
    cx: &'d mut Context<'a>,
    helpers: Helpers,
    signs: Signs,
}

impl Adapter<'_, '_> {
    fn helper(&mut self, name: &'static str, values: impl IntoIterator<Item = Expr>) -> Expr {
        self.helpers.call(self.cx, name, values)
    }

    fn helper_statement(
        &mut self,
        name: &'static str,
        values: impl IntoIterator<Item = Expr>,
    ) -> Statement {
        build::call_statement(self.helpers.name(self.cx, name), values)
    }

    /// Reports something that Free Pascal cannot do.
    fn refuse(&mut self, span: Span, text: impl Into<String>, help: &str) {
        self.cx.messages.push(Diagnostic::new(codes::NOT_TRANSLATABLE, span, text).help(help));
    }

    fn warn(&mut self, span: Span, text: impl Into<String>, help: &str) {
        self.cx.messages.push(Diagnostic::new(codes::TRANSLATION_DIFFERS, span, text).help(help));
    }
}
