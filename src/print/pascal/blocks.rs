//! Prints Pascal's blocks: the sections of declarations, the routines, and the body.

use super::super::items::Item;
use super::plan::{Definition, Role};
use super::*;

impl<'a> Printer<'a, Pascal<'a>> {
    pub(super) fn main_block(&mut self, syntax: &'a Syntax, has_abort: bool) {
        let main = &syntax.units[0];
        let after_heading = self.page.cursor;
        let mut items = Vec::new();
        for unit in self.dialect.model.imported.iter().map(|&file| &syntax.units[file]) {
            self.collect(
                &unit.block.declarations,
                &mut self.sources.file(unit.block.span).base.clone(),
                &mut items,
            );
        }
        let body_lead = self.collect_block(&main.block, main.language, after_heading, &mut items);
        self.declarations(&main.block, &items, true);
        self.page.blank_line();
        self.open_body(body_lead);
        self.indented(|printer| {
            printer.sequence(&main.block.body, if has_abort { ";" } else { "" })
        });
        if has_abort {
            self.page.no_blank_line();
            self.page.plain_line(&format!("{END_LABEL}:"));
        }
        self.close_body(main.block.span, "end.");
    }

    fn declarations(&mut self, block: &Block, items: &[Item<'a>], is_main: bool) {
        let plan = self.dialect.plan(items, self.dialect.source_language == Language::Pascal);
        if !block.labels.is_empty() {
            self.section("label", is_main, &[&block.labels], |printer, labels| {
                printer.line(labels[0].span.to(labels[labels.len() - 1].span), |printer| {
                    printer.list(
                        labels,
                        ",",
                        |label| label.span,
                        |printer, label| printer.text(&label.value.to_string()),
                    );
                    printer.text(";");
                });
            });
        }
        self.section("const", is_main, &plan.constants, |printer, item| {
            printer.data_declaration(*item)
        });
        self.section("type", is_main, &plan.types, |printer, definition| match *definition {
            Definition::Declared(item) => printer.data_declaration(item),
            Definition::Hoisted(ty) => printer.hoisted_type(ty),
        });
        for item in &plan.substituted {
            self.page.cursor = item.lead;
            self.indented(|printer| {
                printer
                    .page
                    .comments_before(printer.page.comments.trailing_end(item.declaration.span.end))
            });
        }
        self.section("var", is_main, &plan.variables, |printer, item| {
            printer.data_declaration(*item)
        });
        if let Some(skip) = self.dialect.skip.clone().filter(|_| is_main) {
            self.page.blank_line();
            [&format!("procedure {skip};"), "begin", "end;"]
                .into_iter()
                .for_each(|line| self.page.plain_line(line));
        }
        for &(item, routine, role) in &plan.routines {
            self.page.indent += usize::from(!is_main);
            self.page.blank_line();
            self.routine(item, routine, role);
            self.page.indent -= usize::from(!is_main);
            self.page.blank_line();
        }
    }

    fn section<T>(
        &mut self,
        keyword: &str,
        is_main: bool,
        entries: &[T],
        print: impl Fn(&mut Self, &T),
    ) {
        if entries.is_empty() {
            return;
        }
        if is_main {
            self.page.blank_line();
        }
        self.page.opening_line(keyword);
        self.indented(|printer| entries.iter().for_each(|entry| print(printer, entry)));
    }

    /// Prints a constant, a type or some variables.
    fn data_declaration(&mut self, Item { declaration, lead }: Item) {
        self.page.cursor = lead;
        self.page.comments_before(declaration.span.start);
        self.page.no_blank_line();
        self.line(declaration.span, |printer| {
            printer.names(declaration.names());
            match &declaration.kind {
                DeclarationKind::Constant { value, .. } => printer.constant_value(value),
                DeclarationKind::Synonym { target, .. } => {
                    printer.text(" = ");
                    printer.path(target);
                    printer.text(";");
                }
                DeclarationKind::Type { definition: ty, .. }
                | DeclarationKind::Variables { ty, .. } => {
                    printer.text(if matches!(declaration.kind, DeclarationKind::Type { .. }) {
                        " ="
                    } else {
                        ":"
                    });
                    printer.spaced_type(ty);
                    printer.text(";");
                }
                _ => {}
            }
        });
    }

    /// A folded constant keeps its arithmetic as a comment.
    fn constant_value(&mut self, value: &Expr) {
        self.text(" = ");
        self.expression(value);
        self.text(";");
        if self.dialect.folded(value.without_parentheses()).is_some() {
            self.text("  { ");
            // The source's own comments wait, as they cannot stand inside this one.
            (self.dialect.folds, self.page.takes_comments) = (false, false);
            self.expression(value);
            (self.dialect.folds, self.page.takes_comments) = (true, true);
            self.text(" }");
        }
    }

    fn hoisted_type(&mut self, ty: &TypeExpr) {
        self.page.cursor = ty.span.start;
        self.page.no_blank_line();
        self.page.begin(ty.span.start);
        self.page.text(self.dialect.type_name(ty).unwrap_or_default());
        self.text(" =");
        self.spaced_definition(ty);
        self.text(";");
        self.page.end(ty.span.end - 1);
    }

    fn routine(&mut self, Item { declaration, lead }: Item<'a>, routine: &'a Routine, role: Role) {
        let heading = &routine.heading;
        // The comments before a routine wait for its body.
        self.page.cursor = if role == Role::Forward { heading.span.start } else { lead };
        self.page.begin(heading.span.start);
        self.heading(heading, role != Role::BodyOfForward);
        if role == Role::Forward || matches!(routine.body, RoutineBody::Forward) {
            self.text("; forward;");
            return self.page.end(heading.span.end);
        }
        self.text(";");
        self.page.end_opening(heading.span.end);
        let after_heading = self.page.cursor;
        match &routine.body {
            RoutineBody::Block(block) => {
                let mut items = Vec::new();
                let body_lead = self.collect_block(
                    block,
                    self.dialect.source_language,
                    after_heading,
                    &mut items,
                );
                self.declarations(block, &items, false);
                self.open_body(body_lead);
                self.indented(|printer| printer.sequence(&block.body, ""));
            }
            RoutineBody::Expression(value) => {
                self.page.opening_line("begin");
                self.indented(|printer| {
                    printer.line(value.span, |printer| {
                        printer.name(&heading.name);
                        printer.text(" :=");
                        printer.page.gap_if_needed(value.span.start);
                        printer.expression(value);
                    });
                });
            }
            RoutineBody::Forward => {}
        }
        self.close_body(declaration.span, "end;");
    }

    fn open_body(&mut self, lead: u32) {
        self.page.opening_line("begin");
        self.page.cursor = lead;
    }

    /// Any comment of the routine that has found no other place goes at the end of its body.
    fn close_body(&mut self, whole: Span, last_word: &str) {
        self.page.cursor = whole.start;
        self.page.begin_tight(whole.end);
        self.text(last_word);
        self.page.end(whole.end);
    }

    fn heading(&mut self, heading: &Heading, is_full: bool) {
        self.text(if heading.is_function { "function " } else { "procedure " });
        self.name(&heading.name);
        if is_full && !heading.parameters.is_empty() {
            self.text("(");
            self.list(
                &heading.parameters,
                ";",
                ParameterGroup::span,
                |printer, group| match group {
                    ParameterGroup::Routine(heading) => printer.heading(heading, true),
                    ParameterGroup::Data { names, passing, ty, .. } => {
                        printer.text(if passing.is_by_reference() { "var " } else { "" });
                        printer.names(names);
                        printer.text(":");
                        printer.spaced_type(ty);
                    }
                },
            );
            self.text(")");
        }
        if let Some(result) = heading.result.as_ref().filter(|_| is_full) {
            self.text(":");
            self.spaced_type(result);
        }
    }
}
