//! Prints a checked program as one file of Pascal, once `translate` has rewritten it.
//! `plan` puts each block's declarations in Pascal's order, `hoist` names the types that need it,
//! and `names` spells every symbol. `heading`, `blocks`, `routines` and `statements` then print.

mod blocks;
mod heading;
mod hoist;
mod names;
mod notation;
mod plan;
mod routines;
mod statements;
mod words;

use super::comments::{Comments, directive};
use super::page::Page;
use super::{Printed, Printer};
use crate::diagnostic::Diagnostic;
use crate::model::{Model, SymbolId};
use crate::source::{Language, Sources, Span};
use crate::syntax::Syntax;
use crate::translate::{Context, Target, to_pascal};
use heading::ISO_DIRECTIVES;
pub use names::NameStyle;
pub(super) use names::is_printed;
use notation::Pascal;

const INDENT: usize = 2;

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

/// Prints a program that has no errors.
pub fn translation(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
    request: &Request,
) -> Translated {
    let mut cx = Context::new(syntax, model, sources);
    let renames = request.names == NameStyle::Numbered;
    let tree = to_pascal::rewrite(&mut cx, request.target, request.files, renames);
    let diagnostics = std::mem::take(&mut cx.messages);
    let notation = Pascal::new(&cx, &tree, request.names);
    let page = Page::new(sources, comments(&cx), INDENT);
    let mut printer = Printer { sources, notation, page };
    printer.program_heading(&syntax.units[0]);
    printer.main_block(&tree.blocks);
    Translated { printed: printer.page.finish(), target: tree.target, diagnostics }
}

fn comments<'a>(cx: &Context<'a>) -> Comments<'a> {
    let syntax = cx.syntax;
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
    let is_replaced = |comment: &Span| match cx.is_fpc() {
        true => is_inclusion(comment),
        false => ISO_DIRECTIVES.contains(&cx.sources.text(*comment)),
    };
    let mut kept: Vec<Span> = all.filter(|comment| !is_replaced(comment)).collect();
    kept.sort_unstable();
    let mut comments = Comments::new(cx.sources, kept, Some(Language::Pascal));
    comments.keeps_directives = cx.is_fpc();
    comments
}
