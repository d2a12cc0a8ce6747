//! Prints Pascal's blocks: the sections of declarations, and the body.

use super::notation::{END_LABEL, Pascal};
use super::plan::{Definition, Entry};
use crate::print::items::Item;
use crate::print::{Notation, Printer};
use crate::source::{NOWHERE, Span};
use crate::syntax::ast::{Block, DeclarationKind, Expr, Ident, Label, TypeExpr};

impl<'a> Printer<'a, Pascal<'a>> {
    /// The blocks after the first are those of the imports.
    pub(super) fn main_block(&mut self, blocks: &'a [Block]) {
        let (main, after_heading, mut items) = (&blocks[0], self.page.cursor, Vec::new());
        for import in &blocks[1..] {
            let mut start = self.sources.file(import.span).base;
            self.collect(&import.declarations, &mut start, &mut items);
        }
        let body_lead = self.collect_items(main, after_heading, &mut items);
        let has_abort = self.notation.has_abort;
        if has_abort {
            self.open_section("label", true);
            self.indented(|printer| printer.page.plain_line(&format!("{END_LABEL};")));
        }
        self.declarations(main, &items, true);
        self.page.blank_line();
        self.body(main, body_lead, if has_abort { ";" } else { "" });
        if has_abort {
            self.page.no_blank_line();
            self.page.plain_line(&format!("{END_LABEL}:"));
        }
        self.close_body(main.span, "end.");
    }

    pub(super) fn collect_items(
        &self,
        block: &'a Block,
        start: u32,
        items: &mut Vec<Item<'a>>,
    ) -> u32 {
        let statements_first = self.notation.model.dialect.declarations_in_any_order;
        self.collect_block(block, start, statements_first, items)
    }

    pub(super) fn declarations(&mut self, block: &Block, items: &[Item<'a>], is_main: bool) {
        self.introductions(items);
        self.labels(&block.labels, is_main);

        let mut lacks_additions = is_main;
        let mut open = None;
        for entry in self.notation.plan(items) {
            match entry {
                Entry::Data(section, definition) => {
                    if open.replace(section) != Some(section) {
                        self.open_section(section.into(), is_main);
                    }
                    self.indented(|printer| match definition {
                        Definition::Declared(item) => printer.data_declaration(item),
                        Definition::Hoisted(ty) => printer.hoisted_type(ty),
                    });
                }
                Entry::Substituted(Item { declaration, lead }) => {
                    self.page.cursor = lead;
                    let end = self.page.comments.trailing_end(declaration.span.end);
                    self.indented(|printer| printer.page.comments_before(end));
                }
                Entry::Routine(item, routine, role) => {
                    open = None;
                    if std::mem::take(&mut lacks_additions) {
                        self.added_routines();
                    }
                    self.page.indent += usize::from(!is_main);
                    self.page.blank_line();
                    self.routine(item, routine, role);
                    self.page.indent -= usize::from(!is_main);
                    self.page.blank_line();
                }
            }
        }
        if lacks_additions {
            self.added_routines();
        }
        self.instances(block, is_main);
    }

    /// These come last, as they may call any routine of the block, and only its body calls them.
    fn instances(&mut self, block: &Block, is_main: bool) {
        let all =
            self.notation.tree.prologue.iter().filter_map(|added| added.instances.get(&block.span));
        for instance in all.flatten() {
            let text = instance.text(|name| self.notation.spell(name, self.sources));
            self.page.indent += usize::from(!is_main);
            self.page.blank_line();
            text.lines().for_each(|line| self.page.plain_line(line));
            self.page.indent -= usize::from(!is_main);
            self.page.blank_line();
        }
    }

    /// A module's declarations are scattered, so what describes it as a whole goes before them all.
    fn introductions(&mut self, items: &[Item]) {
        for &Item { declaration, lead } in items {
            if let DeclarationKind::Module(_) = declaration.kind {
                self.page.paragraph(lead, self.end_of_introduction(declaration));
            }
        }
    }

    fn labels(&mut self, labels: &[Label], is_main: bool) {
        let (Some(first), Some(last)) = (labels.first(), labels.last()) else { return };
        self.open_section("label", is_main);
        self.indented(|printer| {
            printer.line(first.span.to(last.span), |printer| {
                printer.list(labels, ",", |label| label.span, |p, label| p.text(&p.label(label)));
                printer.text(";");
            })
        });
    }

    fn open_section(&mut self, keyword: &str, is_main: bool) {
        if is_main {
            self.page.blank_line();
        }
        self.page.opening_line(keyword);
    }

    /// The helpers are among these in ISO Pascal, which has its routines after its variables.
    fn added_routines(&mut self) {
        if self.notation.tree.prologue.is_none() {
            self.helpers();
        }
        if let Some(name) = &self.notation.skip {
            self.page.blank_line();
            for line in [&format!("procedure {name};"), "begin", "end;"] {
                self.page.plain_line(line);
            }
        }
    }

    /// Prints a constant, a type or some variables.
    fn data_declaration(&mut self, Item { declaration, lead }: Item) {
        self.page.cursor = lead;
        self.page.comments_before(declaration.span.start);
        self.page.no_blank_line();
        self.line(declaration.span, |printer| {
            printer.names(declaration.names());
            if let DeclarationKind::Constant { name, value } = &declaration.kind {
                return printer.constant_value(name, value);
            }
            printer.meaning(declaration);
            printer.text(";");
        });
    }

    /// A constant that has been worked out keeps its arithmetic as a comment.
    fn constant_value(&mut self, name: &Ident, value: &Expr) {
        self.text(" = ");
        self.expression(value);
        self.text(";");
        let written = self.notation.tree.arithmetic.get(&name.id);
        if let Some(written) =
            written.filter(|written| !self.sources.text(written.span).contains('\''))
        {
            self.text("  { ");
            self.without_comments(|printer| printer.expression(written));
            self.text(" }");
        }
    }

    fn hoisted_type(&mut self, ty: &TypeExpr) {
        self.page.cursor = ty.span.start;
        self.page.no_blank_line();
        self.page.begin(ty.span.start);
        self.page.text(self.notation.type_name(ty).unwrap_or_default());
        self.text(" =");
        self.spaced_definition(ty);
        self.text(";");
        self.page.end(if ty.span == NOWHERE { ty.span.end } else { ty.span.end - 1 });
    }

    /// Prints `begin` and the statements. `lead` is where their comments start.
    pub(super) fn body(&mut self, block: &Block, lead: u32, last_ending: &str) {
        self.page.opening_line("begin");
        self.page.cursor = lead;
        self.indented(|printer| printer.sequence(&block.body, last_ending));
    }

    /// Any comment of the routine that has found no other place goes at the end of its body.
    pub(super) fn close_body(&mut self, whole: Span, last_word: &str) {
        self.page.cursor = whole.start;
        self.page.begin_tight(whole.end);
        self.text(last_word);
        self.page.end(whole.end);
    }
}
