//! Warnings. Each one stays silent wherever it cannot be sure.

mod effects;
mod evaluation_order;
mod indentation;
mod results;
mod unset;
mod unused;

use crate::diagnostic::Diagnostic;
use crate::model::Model;
use crate::source::Sources;
use crate::syntax::Syntax;

pub fn warn(syntax: &Syntax, model: &Model, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    // After an error, statements are missing from the model, and any warning could be wrong.
    if diagnostics.iter().any(Diagnostic::is_error) {
        return;
    }
    let effects = effects::Effects::of(model);
    diagnostics.extend(indentation::check(syntax, sources));
    diagnostics.extend(unused::check(syntax, model, sources));
    diagnostics.extend(unset::check(model, &effects));
    diagnostics.extend(results::check(model, sources, &effects));
    diagnostics.extend(evaluation_order::check(model, &effects));
}
