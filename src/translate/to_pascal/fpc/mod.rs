//! Rewrites a program that has ISO 7185's meaning so that Free Pascal's mode `objfpc` gives it the same.
//! Begin with `adapt`, which lists the passes in order.

mod arrays;
mod buffers;
mod calls;
mod collections;
mod conformant;
mod files;
mod input;
mod lists;
mod numbers;
mod packing;
mod sets;
mod templates;
mod text;
mod units;

use super::run;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::SymbolId;
use crate::source::Span;
use crate::syntax::ast::{Block, Ident};
use crate::syntax::visit::Visitor;
use crate::translate::Context;
pub use sets::needs_comparisons;

/// What stands between the heading and the program's own declarations, and after those of a block.
pub struct Prologue {
    pub directives: String,
    pub units: Vec<Ident>,
    pub instances: templates::Instances,
}

/// `bound` are the files that come from outside. `renames` says whether every name changes.
pub fn adapt(
    cx: &mut Context,
    blocks: &mut [Block],
    bound: &[SymbolId],
    renames: bool,
) -> Prologue {
    let (directives, units) = (units::directives(cx), units::needed(cx));
    run(&mut collections::Collections::new(cx), blocks);
    input::adapt(cx, blocks);
    run(&mut text::Text::new(cx, renames), blocks);
    run(&mut numbers::Numbers::new(cx), blocks);
    run(&mut sets::Sets(cx), blocks);
    files::adapt(cx, blocks, bound);
    buffers::adapt(cx, blocks);
    run(&mut packing::Packing(cx), blocks);
    run(&mut arrays::Arrays(cx), blocks);
    run(&mut conformant::Conformant(cx), blocks);
    run(&mut calls::Calls::new(cx), blocks);
    run(&mut lists::Lists(cx), blocks);
    let instances = templates::instantiate(cx, blocks);
    units::prepare_screen(cx, &mut blocks[0]);
    Prologue { directives, units, instances }
}

/// Like `run`, for a pass that only reads.
fn inspect(pass: &mut impl Visitor, blocks: &[Block]) {
    blocks.iter().rev().for_each(|block| pass.block(block));
}

impl Context<'_> {
    /// Reports something that Free Pascal cannot do.
    fn refuse(&mut self, span: Span, text: impl Into<String>, help: &str) {
        self.messages.push(Diagnostic::new(codes::NOT_TRANSLATABLE, span, text).help(help));
    }
}
