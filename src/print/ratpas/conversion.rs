//! Turns a Pascal program top down: statements first, then routines in the order they are called.

use rustc_hash::FxHashMap;

use super::names::Spellings;
use super::structure::{flatten, keeps_discipline};
use super::{INDENT, Ratpas, reformat};
use crate::analysis::CallGraph;
use crate::diagnostic::Diagnostic;
use crate::library::Builtin;
use crate::model::{Model, RoutineId, SymbolId};
use crate::print::comments::{Comments, directive};
use crate::print::items::Item;
use crate::print::page::Page;
use crate::print::{Printed, Printer};
use crate::source::{Language, Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::{Block, Declaration, Heading, Routine, RoutineBody};
use crate::translate::{Context, to_ratpas};

pub(super) struct Conversion<'a> {
    pub cx: &'a Context<'a>,
    pub spellings: Spellings,
    /// The heading with the parameters, for each routine that was declared `forward`.
    forwards: FxHashMap<SymbolId, &'a Heading>,
    /// The order in which a reader who follows the calls from the top meets the routines.
    ranks: FxHashMap<RoutineId, usize>,
}

/// A checked Pascal program as Ratpas with the warnings about it, or what stands in the way.
pub fn convert(
    syntax: &Syntax,
    model: &Model,
    sources: &Sources,
) -> Result<(Printed, Vec<Diagnostic>), Vec<Diagnostic>> {
    let unit = &syntax.units[0];
    if unit.language == Language::Ratpas {
        return Ok((Printed { text: reformat(unit, sources), origins: Vec::new() }, Vec::new()));
    }

    let mut cx = Context::new(syntax, model, sources);
    let main = to_ratpas::rewrite(&mut cx);
    let (errors, warnings): (Vec<_>, _) = cx.messages.drain(..).partition(Diagnostic::is_error);
    if !errors.is_empty() {
        return Err(errors);
    }

    let is_text = |comment: &Span| !cx.is_fpc() || directive(sources.text(*comment)).is_none();
    let mut comments: Vec<Span> =
        syntax.units.iter().flat_map(|unit| &unit.comments).copied().filter(is_text).collect();
    comments.sort_unstable();
    let page = Page::new(sources, Comments::new(sources, comments, Some(Language::Ratpas)), INDENT);
    let conversion = Conversion::new(&cx, Spellings::choose(&cx), &main);
    let helpers = cx.helpers.texts(|name| conversion.spellings.of(&cx, name));

    let mut printer = Printer { sources, notation: Ratpas { conversion: Some(conversion) }, page };
    if needs_free_composition(&cx, &main) {
        printer.page.plain_line("(*$free*)");
    }
    // What stands around the heading describes the whole program.
    let after_heading = unit
        .heading
        .as_ref()
        .map_or(0, |heading| printer.page.comments.trailing_end(heading.span.end));
    printer.page.comments_before(after_heading.max(end_of_introduction(&main)));
    printer.page.blank_line();

    printer.converted_block(&main, true);
    printer.page.remaining_comments();
    for helper in helpers {
        printer.page.blank_line();
        printer.page.plain_line(&helper);
    }
    Ok((printer.page.finish(), warnings))
}

fn needs_free_composition(cx: &Context, main: &Block) -> bool {
    main.all_blocks().any(|block| !keeps_discipline(&block.body))
        || [Builtin::Exit, Builtin::Break, Builtin::Continue].into_iter().any(|b| cx.calls(b))
}

/// Comments between a heading and the first section describe the whole, not a declaration.
fn end_of_introduction(block: &Block) -> u32 {
    if block.declarations.first().is_some_and(|first| first.span.start == block.span.start) {
        0
    } else {
        block.span.start
    }
}

impl<'a> Conversion<'a> {
    fn new(cx: &'a Context<'a>, spellings: Spellings, main: &'a Block) -> Conversion<'a> {
        let model = cx.model;
        let forwards = (main.all_declarations().filter_map(Declaration::routine))
            .filter(|routine| matches!(routine.body, RoutineBody::Forward))
            .filter_map(|Routine { heading, .. }| Some((model.binding(&heading.name)?, heading)))
            .collect();
        let reading_order = CallGraph::of(model).depth_first([RoutineId::MAIN]).pre_order;
        let ranks = reading_order.into_iter().zip(0..).collect();
        Conversion { cx, spellings, forwards, ranks }
    }

    pub fn full_heading(&self, routine: &'a Routine) -> &'a Heading {
        let forward =
            self.cx.symbol(&routine.heading.name).and_then(|symbol| self.forwards.get(&symbol));
        forward
            .copied()
            .filter(|_| !self.cx.is_fpc() || routine.heading.parameters.is_empty())
            .unwrap_or(&routine.heading)
    }

    /// Routines that are never called come last.
    fn rank(&self, item: &Item) -> Option<usize> {
        let routine =
            self.cx.model.routine_of(self.cx.symbol(item.declaration.names().first()?)?)?;
        Some(self.ranks.get(&routine).copied().unwrap_or(usize::MAX))
    }
}

impl<'a> Printer<'a, Ratpas<'a>> {
    /// As in the paper, a routine's own data stands near its statements, and the program's last.
    pub(super) fn converted_block(&mut self, block: &'a Block, is_main: bool) {
        self.page.comments_before(self.page.cursor.max(end_of_introduction(block)));
        let mut items = Vec::new();
        self.page.cursor = self.collect_block(block, self.page.cursor, false, &mut items);
        let statements = flatten(&block.body);
        statements.iter().for_each(|statement| self.statement(statement));
        if statements.is_empty() {
            self.page.plain_line("skip");
        }
        self.page.comments_before(block.span.end);

        let is_forward = |item: &Item| {
            matches!(item.declaration.routine(), Some(Routine { body: RoutineBody::Forward, .. }))
        };
        let (forwards, mut items): (Vec<Item>, Vec<Item>) = items.into_iter().partition(is_forward);
        if let Some(conversion) = &self.notation.conversion {
            items.sort_by_cached_key(|item| {
                conversion.rank(item).map_or((is_main, 0), |rank| (!is_main, rank))
            });
        }
        let cx = self.notation.conversion.as_ref().map(|conversion| conversion.cx);
        let symbol_of = |item: &Item| cx?.symbol(item.declaration.names().first()?);
        // The comments of a `forward` go with the routine's body.
        let announced: FxHashMap<_, _> =
            forwards.iter().map(|item| (symbol_of(item), item)).collect();
        for item in &items {
            if let Some(forward) = announced.get(&symbol_of(item)) {
                let end = self.page.comments.trailing_end(forward.declaration.span.end);
                self.page.comments.defer(Span::new(forward.lead, end), item.declaration.span.start);
            }
        }
        if !items.is_empty() {
            self.page.blank_line();
        }
        self.declarations(items.iter().map(|item| (item.declaration, Some(item.lead))));
    }
}
