//! Warns where Free Pascal's files do something else, and no rewrite makes up for it.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::Target;
use crate::analysis::CallGraph;
use crate::library::Builtin;
use crate::model::{RoutineId, SymbolId, TypeId};
use crate::source::Span;
use crate::syntax::ast::{Block, Designator, SuffixKind};
use crate::syntax::visit::{Visitor, walk};
use crate::translate::Context;

pub fn report(cx: &mut Context, blocks: &[Block], target: Target) {
    let mut finder = FileHazards { cx, target, ends: TextEnds::default(), has_buffer: false };
    blocks.iter().for_each(|block| finder.block(block));
    finder.ends.report(cx);
    if target == Target::Iso {
        report_shared_files(cx);
    }
}

/// How a program finds the ends of texts.
#[derive(Default)]
pub struct TextEnds {
    tests: Vec<Span>,
    stops_within_line: bool,
    minds_lines: bool,
}

impl TextEnds {
    pub fn note(&mut self, cx: &Context, call: &Designator) {
        match cx.builtin(call).filter(|_| cx.is_on_text(call)) {
            Some(Builtin::Eof) => self.tests.push(call.span),
            Some(Builtin::Read | Builtin::Get) => self.stops_within_line = true,
            Some(Builtin::Eoln) => self.minds_lines = true,
            _ => {}
        }
    }

    pub fn report(&self, cx: &mut Context) {
        let text =
            "Free Pascal gives a last line no end if it lacks one, and then `eof` is true sooner";
        if !cx.calls(Builtin::ReadLikeFpc) {
            for &span in self.tests_within_line() {
                cx.warn(span, text, "end the last line of the text, or read it line by line");
            }
        }
    }

    /// The calls of `eof` that may be made just before the end of a line.
    pub fn tests_within_line(&self) -> &[Span] {
        if self.stops_within_line && !self.minds_lines { &self.tests } else { &[] }
    }
}

struct FileHazards<'h, 'a> {
    cx: &'h mut Context<'a>,
    target: Target,
    ends: TextEnds,
    /// The buffer variable of a text has had its warning.
    has_buffer: bool,
}

impl Visitor for FileHazards<'_, '_> {
    fn designator(&mut self, node: &Designator) {
        walk::designator(self, node);
        let cx = &mut *self.cx;
        // The target `fpc` has helpers for `input`.
        let is_input = cx
            .file_argument(node)
            .is_none_or(|file| cx.symbol(&file.name) == Some(SymbolId::INPUT));
        if self.target == Target::Iso || !is_input {
            self.ends.note(cx, node);
        }
        if self.target == Target::Fpc {
            return;
        }

        let is_text_buffer = node.suffixes.split_last().is_some_and(|(last, file)| {
            matches!(last.kind, SuffixKind::Arrow)
                && cx.type_after(&node.name, file) == TypeId::TEXT
        });
        if is_text_buffer && !std::mem::replace(&mut self.has_buffer, true) {
            let text = "in Free Pascal a text's buffer variable holds a line feed at a line end, and `put` does not write it";
            cx.warn(
                node.span,
                text,
                "use `eoln`, `read` and `write`, or translate with `--to fpc`",
            );
        } else if cx.builtin(node) == Some(Builtin::Page) {
            warn_of_page(cx, node.span);
        }
    }
}

pub fn warn_of_page(cx: &mut Context, span: Span) {
    let text = "Free Pascal cannot tell whether a line is unfinished, so `page` will not end it";
    cx.warn(span, text, "call `writeln` first if the line may be unfinished");
}

fn report_shared_files(cx: &mut Context) {
    let model = cx.model;
    let recursive: LazyCell<FxHashSet<RoutineId>, _> = LazyCell::new(|| {
        let cycles =
            CallGraph::of(model).components().into_iter().filter(|cycle| cycle.is_recursive);
        cycles.flat_map(|cycle| cycle.routines).collect()
    });
    let routines = model.routines.iter().filter(|&(id, _)| id != RoutineId::MAIN);
    let locals = routines.flat_map(|(_, routine)| &routine.locals);
    let is_shared = |local: &&SymbolId| {
        model.has_file(model.symbols[**local].ty) && recursive.contains(&model.owner(**local))
    };
    for span in locals.filter(is_shared).filter_map(|&file| model.symbols[file].span) {
        cx.warn(
            span,
            "in Free Pascal all the calls of a routine share this file",
            "translate with `--to fpc`",
        );
    }
}
