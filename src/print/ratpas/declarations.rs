//! Prints Ratpas blocks and declarations.

use super::{Ratpas, structure};
use crate::print::Printer;
use crate::source::Span;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Expr, Heading, Module, ParameterGroup, Routine,
    RoutineBody,
};

impl<'a> Printer<'a, Ratpas<'a>> {
    /// Prints a block of a Ratpas tree.
    pub(super) fn block(&mut self, block: &'a Block) {
        let start = block.body.first().map_or(0, |first| first.span.start);
        let early = block.declarations.partition_point(|import| import.span.start < start);
        let (imports, others) = block.declarations.split_at(early);
        self.declarations(imports.iter().map(|import| (import, None)));
        if !imports.is_empty() {
            self.page.blank_line();
        }
        block.body.iter().for_each(|statement| self.statement(statement));
        if !block.body.is_empty() && !others.is_empty() {
            self.page.blank_line();
        }
        self.declarations(others.iter().map(|declaration| (declaration, None)));
    }

    /// Each declaration comes with the offset of its leading comments, if it is out of its source order.
    pub(super) fn declarations(
        &mut self,
        declarations: impl Iterator<Item = (&'a Declaration, Option<u32>)>,
    ) {
        let mut previous_is_long = None;
        for (declaration, lead) in declarations {
            let is_long = match &declaration.kind {
                DeclarationKind::Routine(routine) => self.expression_body(routine).is_none(),
                kind => matches!(kind, DeclarationKind::Module(_)),
            };
            if previous_is_long.replace(is_long).is_some_and(|previous| previous || is_long) {
                self.page.blank_line();
            }
            self.page.cursor = lead.unwrap_or(self.page.cursor);
            self.declaration(declaration);
        }
    }

    fn declaration(&mut self, declaration: &'a Declaration) {
        let span = declaration.span;
        match &declaration.kind {
            DeclarationKind::Routine(routine) => return self.routine(routine, span),
            DeclarationKind::Module(module) => return self.module(module, span),
            _ => self.page.begin(span.start),
        }
        if let DeclarationKind::Import { .. } = declaration.kind {
            self.text("import ");
        }
        self.names(declaration.names());
        self.meaning(declaration);
        self.page.end(span.end);
    }

    fn module(&mut self, module: &'a Module, span: Span) {
        self.word_header(span, "module");
        self.indented(|printer| {
            printer.declarations(module.declarations.iter().map(|inner| (inner, None)))
        });
        self.closing(module.exports_span, "export ", "", |printer| {
            printer.list(
                &module.exports,
                ",",
                |export| export.name.span,
                |printer, export| {
                    printer.name(&export.name);
                    printer.text(if export.read_only { "-" } else { "" });
                },
            );
        });
    }

    fn expression_body(&self, routine: &'a Routine) -> Option<&'a Expr> {
        match (&routine.body, &self.notation.conversion) {
            (RoutineBody::Expression(value), _) => Some(value),
            (RoutineBody::Block(block), Some(_)) => structure::only_result(&routine.heading, block),
            _ => None,
        }
    }

    fn routine(&mut self, routine: &'a Routine, span: Span) {
        self.page.begin(span.start);
        self.heading(
            self.notation
                .conversion
                .as_ref()
                .map_or(&routine.heading, |conversion| conversion.full_heading(routine)),
            false,
        );
        self.text(" =");
        if let Some(value) = self.expression_body(routine) {
            self.page.gap_if_needed(value.span.start);
            self.expression(value);
            return self.page.end(span.end);
        }
        let RoutineBody::Block(block) = &routine.body else { return };
        self.page.end_opening(routine.heading.span.end);
        self.page.opening_line("{");
        self.indented(|printer| match printer.notation.conversion {
            Some(_) => printer.converted_block(block, false),
            None => printer.block(block),
        });
        self.page.cursor = span.start;
        self.closing(Span::point(span.end), "}", "", |_| ());
    }

    fn heading(&mut self, heading: &Heading, is_formal: bool) {
        self.name(&heading.name);
        if is_formal || !heading.parameters.is_empty() {
            self.text(" (");
            self.list(
                &heading.parameters,
                ",",
                ParameterGroup::span,
                |printer, group| match group {
                    ParameterGroup::Data { names, passing, ty, .. } => {
                        printer.names(names);
                        printer.text(if passing.is_by_reference() { " = var" } else { " = val" });
                        printer.spaced_type(ty);
                    }
                    ParameterGroup::Routine(formal) => printer.heading(formal, true),
                },
            );
            self.text(")");
        }
        if let Some(result) = &heading.result {
            self.text(" :");
            self.spaced_type(result);
        }
    }
}
