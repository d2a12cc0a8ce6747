//! Rewrites a program until Pascal means the same by it.
//! Begin with `rewrite`, which lists the passes in order. Those in `fpc` serve only that target.

mod beyond_iso;
mod file_hazards;
mod fpc;
mod integers;
mod precision;
mod rounding;
mod subranges;

use rustc_hash::{FxHashMap, FxHashSet};

use super::compiler_files::declare_compiler_files;
use super::constants::{self, Keep};
use super::signs::Signs;
use super::{Context, Helpers, evaluation_order, flatten};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::SymbolId;
use crate::source::Span;
use crate::syntax::ast::{Block, Expr, IdentId};
use crate::syntax::visit::VisitorMut;
pub use beyond_iso::is_standard;
use integers::Hazards;
use precision::Precision;
use rounding::Rounding;
use subranges::Subranges;

/// The kind of Pascal to translate to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// ISO 7185, for any standard compiler.
    Iso,
    /// What plain `fpc file.pas` compiles.
    Fpc,
}

/// The tree as it is to be printed.
pub struct Rewritten {
    /// The main block, and then that of each import.
    pub blocks: Vec<Block>,
    pub target: Target,
    /// The files that come from outside, but for `input` and `output`.
    pub bound: Vec<SymbolId>,
    /// The expression of each constant that has been replaced by its value.
    pub arithmetic: FxHashMap<IdentId, Expr>,
    pub prologue: Option<fpc::Prologue>,
}

/// With no `wanted` target it is ISO 7185, if that is enough. `files` are to be bound from outside,
/// and `renames` says whether every name will change.
pub fn rewrite(
    cx: &mut Context,
    wanted: Option<Target>,
    files: &[SymbolId],
    renames: bool,
) -> Rewritten {
    if cx.is_fpc() {
        return as_written(cx, wanted);
    }

    let folded = |cx: &mut Context, target| {
        let mut blocks = flatten::copy(cx);
        let arithmetic = constants::fold(
            cx,
            &mut blocks,
            if target == Target::Iso { Keep::Nothing } else { Keep::Exact },
        );
        Rewritten { blocks, target, bound: Vec::new(), arithmetic, prologue: None }
    };
    let mut tree = folded(cx, wanted.unwrap_or(Target::Iso));
    if tree.target == Target::Iso
        && let Some(obstacle) = beyond_iso::first_place(cx, &tree.blocks)
    {
        cx.messages.extend(wanted.map(|_| obstacle));
        tree = folded(cx, Target::Fpc);
    }
    let Rewritten { blocks, target, bound, prologue, .. } = &mut tree;
    cx.helpers = Helpers::new(include_str!("helpers.txt"));
    *bound = bound_files(cx, files, &mut blocks[0]);
    if *target == Target::Fpc {
        cx.signs = Signs::find(cx, blocks);
    }
    file_hazards::report(cx, blocks, *target);
    let hazards = Hazards::find(cx, blocks, *target);
    evaluation_order::keep(cx, blocks, &hazards.repeated);
    hazards.avoid(cx, blocks, *target);
    run(&mut Subranges { cx, target: *target }, blocks);
    run(&mut Rounding { cx, target: *target }, blocks);
    run(&mut Precision::new(cx, *target), blocks);
    *prologue = (*target == Target::Fpc).then(|| fpc::adapt(cx, blocks, bound, renames));

    if wanted.is_some_and(|wanted| wanted != tree.target) {
        cx.messages.truncate(1);
    }
    tree
}

/// The main block comes last, as it takes in the others.
fn run(pass: &mut impl VisitorMut, blocks: &mut [Block]) {
    blocks.iter_mut().rev().for_each(|block| pass.block(block));
}

/// The files that come from outside: those of the heading, then those that are asked for.
fn bound_files(cx: &mut Context, asked: &[SymbolId], main: &mut Block) -> Vec<SymbolId> {
    let listed = cx.syntax.units[0].heading.iter().flat_map(|heading| &heading.parameters);
    let mut files: Vec<SymbolId> = listed.filter_map(|name| cx.symbol(name)).collect();
    files.extend(declare_compiler_files(cx, main).iter().chain(asked));

    let mut seen = FxHashSet::from_iter([SymbolId::INPUT, SymbolId::OUTPUT]);
    files.retain(|&file| seen.insert(file));
    files
}

/// A program for Free Pascal is only laid out. It still uses its own units.
fn as_written(cx: &mut Context, wanted: Option<Target>) -> Rewritten {
    let main = &cx.syntax.units[0];
    if wanted == Some(Target::Iso) {
        let start = main.heading.as_ref().map_or(main.block.span, |heading| heading.span).start;
        let text = "this program is read under Free Pascal's rules, and would mean something else in ISO 7185";
        let diagnostic = Diagnostic::new(codes::NOT_TRANSLATABLE, Span::point(start), text);
        cx.messages.push(
            diagnostic.help("translate with `--to fpc`, or convert it with `from-pascal` first"),
        );
    }
    let (blocks, (bound, arithmetic, prologue)) = (vec![main.block.clone()], Default::default());
    Rewritten { blocks, target: Target::Fpc, bound, arithmetic, prologue }
}
