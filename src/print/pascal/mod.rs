//! Translates a checked program to one file of Pascal.
//! A copy of the tree is rewritten until Pascal means the same by it. Then `plan` puts each block's
//! declarations in Pascal's order, `hoist` names the types that need it, and `names` spells every symbol.

mod blocks;
mod bound_files;
mod heading;
mod hoist;
mod names;
mod notation;
mod plan;
mod routines;
mod statements;
mod words;

use rustc_hash::FxHashMap;

use super::comments::{Comments, directive};
use super::page::Page;
use super::{Printed, Printer};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Model, SymbolId};
use crate::source::{Language, Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::{Block, Expr, IdentId};
use crate::syntax::visit::VisitorMut;
use crate::translate::constants::{self, Keep};
use crate::translate::signs::Signs;
use crate::translate::to_pascal::integers::Hazards;
use crate::translate::to_pascal::subranges::Subranges;
use crate::translate::to_pascal::{beyond_iso, fpc};
use crate::translate::{Context, evaluation_order, flatten};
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
    /// `None` asks for ISO 7185 if that is enough.
    pub target: Option<Target>,
}

pub struct Translated {
    /// If there are errors, as near to the program as the target allows.
    pub printed: Printed,
    pub target: Target,
    /// The places that the Pascal cannot express, or where it may not mean the same.
    pub diagnostics: Vec<Diagnostic>,
}

/// The tree as it is to be printed.
struct Rewritten {
    /// The main block, and then that of each import.
    blocks: Vec<Block>,
    target: Target,
    /// The files that come from outside, but for `input` and `output`.
    bound: Vec<SymbolId>,
    /// The expression of each constant that has been replaced by its value.
    arithmetic: FxHashMap<IdentId, Expr>,
    prologue: Option<fpc::Prologue>,
}

/// Prints a program that has no errors.
pub fn translation(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
    request: &Request,
) -> Translated {
    let mut cx = Context::new(model, sources);
    let tree = match cx.is_fpc() {
        true => as_written(&mut cx, syntax, request),
        false => rewritten(&mut cx, syntax, request),
    };
    let diagnostics = std::mem::take(&mut cx.messages);
    let notation = Pascal::new(&cx, &tree, request.names);
    let page = Page::new(sources, comments(&cx, syntax), INDENT);
    let mut printer = Printer { sources, notation, page };
    printer.program_heading(&syntax.units[0]);
    printer.main_block(&tree.blocks);
    Translated { printed: printer.page.finish(), target: tree.target, diagnostics }
}

fn rewritten(cx: &mut Context, syntax: &Syntax, request: &Request) -> Rewritten {
    let folded = |cx: &mut Context, target| {
        let mut blocks = flatten::copy(cx, syntax);
        let arithmetic = constants::fold(
            cx,
            &mut blocks,
            if target == Target::Iso { Keep::Nothing } else { Keep::Exact },
        );
        Rewritten { blocks, target, bound: Vec::new(), arithmetic, prologue: None }
    };
    let mut tree = folded(cx, request.target.unwrap_or(Target::Iso));
    if tree.target == Target::Iso
        && let Some(obstacle) = beyond_iso::first_place(cx, &mut tree.blocks)
    {
        cx.messages.extend(request.target.map(|_| obstacle));
        tree = folded(cx, Target::Fpc);
    }
    let Rewritten { blocks, target, bound, .. } = &mut tree;
    *bound = bound_files::find(cx, syntax, request.files, &mut blocks[0]);
    let signs = (*target == Target::Fpc).then(|| Signs::find(cx, blocks));
    let hazards = Hazards::find(cx, blocks, *target);
    evaluation_order::keep(cx, blocks, &hazards.repeated);
    hazards.avoid(cx, blocks, *target);
    blocks.iter_mut().for_each(|block| Subranges { cx, target: *target }.block(block));
    let renames = request.names == NameStyle::Numbered;
    tree.prologue = signs.map(|signs| fpc::adapt(cx, blocks, signs, bound, renames));
    if request.target.is_some_and(|wanted| wanted != tree.target) {
        cx.messages.truncate(1);
    }
    tree
}

/// A program for Free Pascal is only laid out. It still uses its own units.
fn as_written(cx: &mut Context, syntax: &Syntax, request: &Request) -> Rewritten {
    let main = &syntax.units[0];
    if request.target == Some(Target::Iso) {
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

fn comments<'a>(cx: &Context<'a>, syntax: &Syntax) -> Comments<'a> {
    let units = if cx.is_fpc() { &syntax.units[..1] } else { &syntax.units };
    // The comment that asks for free composition means nothing in Pascal.
    let all = units.iter().flat_map(|unit| &unit.comments[usize::from(unit.is_free)..]).copied();
    let is_inclusion = |comment: &Span| {
        let name =
            directive(cx.sources.text(*comment)).and_then(|text| text.split_whitespace().next());
        name.is_some_and(|name| {
            name.eq_ignore_ascii_case("include") || name.eq_ignore_ascii_case("i")
        })
    };
    let mut kept: Vec<Span> =
        all.filter(|comment| !cx.is_fpc() || !is_inclusion(comment)).collect();
    kept.sort_unstable();
    let mut comments = Comments::new(cx.sources, kept, Some(Language::Pascal));
    comments.keeps_directives = cx.is_fpc();
    comments
}
