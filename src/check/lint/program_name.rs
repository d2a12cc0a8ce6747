//! Warns of a global that has the program's name, which Free Pascal refuses.

use crate::diagnostic::{Diagnostic, codes};
use crate::dialect::Mode;
use crate::model::{Model, RoutineId, SymbolKind};
use crate::syntax::Syntax;

pub fn check(syntax: &Syntax, model: &Model) -> Option<Diagnostic> {
    let program = syntax.units.first()?.heading.as_ref()?.name;
    let scope = model.routines[RoutineId::MAIN].scope?;
    let id = model.scopes[scope].entries.get(&program.name)?.symbol;
    let symbol = &model.symbols[id];
    // Free Pascal lets a routine have the name, and in Delphi's mode anything.
    if matches!(symbol.kind, SymbolKind::Routine(_)) || model.dialect.mode == Mode::Delphi {
        return None;
    }

    let text = format!(
        "the {} `{}` has the program's name; that runs here, but Free Pascal refuses it",
        model.noun(id),
        symbol.spelling
    );
    let warning = Diagnostic::new(codes::NAMED_AS_PROGRAM, symbol.span?, text);
    Some(warning.related(program.span, "the program is named here").help("rename the program"))
}
