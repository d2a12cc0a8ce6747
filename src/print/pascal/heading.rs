//! Prints what stands before a program's declarations.

use super::notation::Pascal;
use crate::model::SymbolId;
use crate::print::{Printer, point};
use crate::syntax::ast::Unit;

impl Printer<'_, Pascal<'_>> {
    pub(super) fn program_heading(&mut self, main: &Unit, files: &[SymbolId]) {
        let model = self.notation.model;
        let (wanted, span) = match &main.heading {
            Some(heading) => (self.sources.text(heading.name.span).into(), heading.span),
            None => {
                let stem = self.sources.files()[0].path.file_stem().unwrap_or_default();
                (stem.to_string_lossy(), point(main.block.span.start))
            }
        };
        let name = self.notation.spellings.program_name(&wanted);
        let listed = main.heading.iter().flat_map(|heading| &heading.parameters);
        let mut parameters = vec![SymbolId::INPUT, SymbolId::OUTPUT];
        for file in listed.filter_map(|name| model.binding(name)).chain(files.iter().copied()) {
            if !parameters.contains(&file) {
                parameters.push(file);
            }
        }
        // What stands before the first statement describes the whole program.
        self.line(span, |printer| {
            printer.text(&format!("program {name}("));
            printer.list(
                &parameters,
                ",",
                |_| span,
                |printer, &file| {
                    printer.page.text(printer.notation.spellings.of(file).unwrap_or_default())
                },
            );
            printer.text(");");
        });
    }
}
