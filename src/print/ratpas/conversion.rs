//! Turns a Pascal program top down: statements first, then routines in the order they are called.

use rustc_hash::{FxHashMap, FxHashSet};

use super::structure::{flatten, keeps_discipline};
use super::{INDENT, Ratpas, reformat};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Model, RoutineId, SymbolId, SymbolKind, typed};
use crate::print::Printer;
use crate::print::comments::Comments;
use crate::print::items::Item;
use crate::print::page::Page;
use crate::source::{Language, Sources, Span};
use crate::syntax::ast::{Block, DeclarationKind, Heading, Routine, RoutineBody, Unit};
use crate::syntax::tokens::is_reserved;
use crate::syntax::visit::walk_declarations;

pub(super) struct Conversion<'a> {
    pub model: &'a Model,
    /// New spellings for names that Ratpas reserves. Pascal has no underscores, so none collides.
    pub renamed: FxHashMap<SymbolId, String>,
    /// The heading with the parameters, for each routine that was declared `forward`.
    forwards: FxHashMap<SymbolId, &'a Heading>,
    /// The order in which a reader who follows the calls from the top meets the routines.
    ranks: FxHashMap<RoutineId, usize>,
}

/// A checked Pascal program as Ratpas, or what stands in the way.
pub fn convert(unit: &Unit, model: &Model, sources: &Sources) -> Result<String, Vec<Diagnostic>> {
    if unit.language == Language::Ratpas {
        return Ok(reformat(unit, sources));
    }
    let obstacles = obstacles(model);
    if !obstacles.is_empty() {
        return Err(obstacles);
    }
    let comments = Comments::new(sources, unit.comments.clone(), Some(Language::Ratpas));
    let notation = Ratpas { conversion: Some(Conversion::new(unit, model)) };
    let mut printer = Printer { sources, notation, page: Page::new(sources, comments, INDENT) };
    if !unit.blocks().into_iter().all(|block| keeps_discipline(&block.body)) {
        printer.page.plain_line("(*$free*)");
    }
    // What stands around the heading describes the whole program.
    let after_heading = unit
        .heading
        .as_ref()
        .map_or(0, |heading| printer.page.comments.trailing_end(heading.span.end));
    printer.page.comments_before(after_heading.max(end_of_introduction(&unit.block)));
    printer.page.blank_line();
    printer.converted_block(&unit.block, true);
    Ok(printer.page.finish().text)
}

/// Comments between a heading and the first section describe the whole, not a declaration.
fn end_of_introduction(block: &Block) -> u32 {
    if block.declarations.first().is_some_and(|first| first.span.start == block.span.start) {
        0
    } else {
        block.span.start
    }
}

/// The labels at the very end of the program, after which nothing is done.
fn final_labels(
    statements: &[typed::Statement],
    labels: &mut FxHashSet<crate::model::LabelId>,
) -> bool {
    statements.iter().rev().all(|statement| match &statement.kind {
        typed::StatementKind::Sequence(inner) => final_labels(inner, labels),
        typed::StatementKind::Labelled(label, body) => {
            final_labels(std::slice::from_ref(body), labels) && labels.insert(*label)
        }
        _ => false,
    })
}

fn obstacles(model: &Model) -> Vec<Diagnostic> {
    let mut at_end = FxHashSet::default();
    final_labels(&model.routines[RoutineId::MAIN].body, &mut at_end);
    let mut found = Vec::new();
    let mut statements: Vec<&typed::Statement> =
        model.routines.values().iter().flat_map(|routine| &routine.body).collect();
    while let Some(statement) = statements.pop() {
        if let typed::StatementKind::Goto(label) = statement.kind
            && !at_end.contains(&label)
        {
            let text = format!(
                "`goto {}` has no form in Ratpas, which jumps only to the end of the program",
                model.labels[label].value
            );
            found.push(Diagnostic::new(codes::NOT_CONVERTIBLE, statement.span, text).help(
                "rewrite it with a loop, a condition or a boolean variable, and convert again",
            ));
        }
        statements.extend(statement.children());
    }
    for parameter in
        model.routines.values().iter().flat_map(|routine| routine.signature.parameters())
    {
        let symbol = &model.symbols[parameter];
        if let (SymbolKind::Formal { .. }, Some(span)) = (&symbol.kind, symbol.span) {
            let text = format!(
                "the {} `{}` is a parameter, and Ratpas has no routines as parameters",
                model.noun(parameter),
                symbol.spelling
            );
            found.push(Diagnostic::new(codes::NOT_CONVERTIBLE, span, text).help(
                "pass a value of an enumeration, choose the routine with `case`, and convert again",
            ));
        }
    }
    found
}

impl<'a> Conversion<'a> {
    fn new(unit: &'a Unit, model: &'a Model) -> Conversion<'a> {
        let reserved = model
            .symbols
            .iter()
            .filter(|(_, symbol)| is_reserved(&symbol.spelling, Language::Ratpas));
        let renamed = reserved.map(|(id, symbol)| (id, format!("{}_", symbol.spelling))).collect();
        let mut forwards = FxHashMap::default();
        walk_declarations(&unit.block.declarations, &mut |declaration| {
            if let DeclarationKind::Routine(routine) = &declaration.kind
                && matches!(routine.body, RoutineBody::Forward)
            {
                forwards.extend(
                    model.binding(&routine.heading.name).map(|symbol| (symbol, &routine.heading)),
                );
            }
        });
        let mut calls: FxHashMap<RoutineId, Vec<RoutineId>> = FxHashMap::default();
        model.calls().for_each(|(caller, callee)| calls.entry(caller).or_default().push(callee));
        let mut conversion = Conversion { model, renamed, forwards, ranks: FxHashMap::default() };
        let mut pending = vec![RoutineId::MAIN];
        while let Some(routine) = pending.pop() {
            let rank = conversion.ranks.len();
            if *conversion.ranks.entry(routine).or_insert(rank) == rank {
                pending.extend(calls.get(&routine).into_iter().flatten().rev());
            }
        }
        conversion
    }

    pub fn full_heading(&self, routine: &'a Routine) -> &'a Heading {
        let forward =
            self.model.binding(&routine.heading.name).and_then(|symbol| self.forwards.get(&symbol));
        forward.copied().unwrap_or(&routine.heading)
    }

    /// Routines that are never called come last.
    fn rank(&self, item: &Item) -> Option<usize> {
        let routine =
            self.model.routine_of(self.model.binding(item.declaration.names().first()?)?)?;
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

        let is_forward = |item: &Item| matches!(&item.declaration.kind, DeclarationKind::Routine(r) if matches!(r.body, RoutineBody::Forward));
        let (forwards, mut items): (Vec<Item>, Vec<Item>) = items.into_iter().partition(is_forward);
        if let Some(conversion) = &self.notation.conversion {
            items.sort_by_cached_key(|item| {
                conversion.rank(item).map_or((is_main, 0), |rank| (!is_main, rank))
            });
        }
        // The comments of a `forward` go with the routine's body.
        let announced: FxHashMap<_, _> =
            forwards.iter().map(|item| (item.declaration.names()[0].name, item)).collect();
        for item in &items {
            if let Some(forward) = announced.get(&item.declaration.names()[0].name) {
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
