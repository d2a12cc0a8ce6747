//! Prints what stands before a program's declarations.

use super::notation::Pascal;
use crate::model::SymbolId;
use crate::print::{Notation, Printer};
use crate::source::Span;
use crate::syntax::ast::{Ident, Unit};
use crate::translate::Target;

/// They make plain `fpc` follow the standard, and are comments to any other compiler.
pub(super) const ISO_DIRECTIVES: [&str; 2] = ["{$mode iso}", "{$minfpconstprec 64}"];

impl Printer<'_, Pascal<'_>> {
    pub(super) fn program_heading(&mut self, main: &Unit) {
        if self.notation.is_verbatim() {
            return self.written_heading(main);
        }

        let (wanted, span) = match &main.heading {
            Some(heading) => (self.sources.text(heading.name.span).into(), heading.span),
            None => {
                let stem = self.sources.files()[0].path.file_stem().unwrap_or_default();
                (stem.to_string_lossy(), Span::point(main.block.span.start))
            }
        };
        let (tree, helpers) = (self.notation.tree, &self.notation.cx.helpers);
        let name = self.notation.spellings.program_name(&wanted, helpers.mentions());

        if tree.target == Target::Iso {
            self.page.plain_line(&ISO_DIRECTIVES.concat());
        }
        // What stands before the first statement describes the whole program.
        self.line(span, |printer| {
            printer.text(&format!("program {name}"));
            if tree.prologue.is_none() {
                printer.program_parameters(&tree.bound, span);
            }
            printer.text(";");
        });

        let Some(prologue) = &tree.prologue else { return };
        self.page.blank_line();
        self.page.plain_line(&prologue.directives);
        self.uses_clause(&prologue.units);
        self.helpers();
    }

    pub(super) fn helpers(&mut self) {
        for helper in self.notation.cx.helpers.texts(|name| self.notation.spell(name, self.sources))
        {
            self.page.blank_line();
            self.page.plain_line(&helper);
        }
    }

    fn program_parameters(&mut self, bound: &[SymbolId], heading: Span) {
        self.text("(");
        let files = [&[SymbolId::INPUT, SymbolId::OUTPUT], bound].concat();
        self.list(
            &files,
            ",",
            |_| heading,
            |printer, &file| {
                printer.page.text(printer.notation.spellings.of(file).unwrap_or_default())
            },
        );
        self.text(")");
    }

    /// Directives such as `{$mode}` must stay before the first section.
    fn written_heading(&mut self, main: &Unit) {
        if let Some(heading) = &main.heading {
            let name = self.sources.text(heading.name.span);
            self.line(heading.span, |printer| printer.text(&format!("program {name};")));
        }
        self.uses_clause(&main.uses);
        self.page.comments_before(main.block.span.start);
    }

    fn uses_clause(&mut self, units: &[Ident]) {
        if let (Some(first), Some(last)) = (units.first(), units.last()) {
            self.page.comments_before(first.span.start);
            self.page.blank_line();
            self.line(first.span.to(last.span), |printer| {
                printer.text("uses ");
                printer.names(units);
                printer.text(";");
            });
        }
    }
}
