//! Warns of `total = 0` after a routine's statements, which declares where `:=` would assign.

use crate::check::declarations::any_order::write_becomes;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Model, SymbolId, SymbolKind};
use crate::source::Sources;
use crate::syntax::Syntax;
use crate::syntax::ast::{Declaration, Ident};

pub fn check(syntax: &Syntax, model: &Model, sources: &Sources) -> Vec<Diagnostic> {
    let blocks = syntax.units.iter().flat_map(|unit| unit.block.all_blocks());
    // Only up to the first declaration of another kind can a constant pass for a statement.
    let constants = blocks.flat_map(|block| {
        block.declarations.iter().map_while(|declaration| constant_name(declaration, model))
    });
    let warnings = constants.filter_map(|(name, constant)| {
        let hidden = &model.symbols[hidden_variable(constant, model)?];
        let text = format!(
            "this declares a constant that hides the outer `{}`; an assignment is written with `:=`",
            hidden.spelling
        );
        let mut warning = Diagnostic::new(codes::NOT_AN_ASSIGNMENT, name.span, text)
            .help("if a constant is meant, give it another name");
        if let Some(span) = hidden.span {
            warning = warning.related(span, "this stays as it is, and is out of the routine's reach");
        }
        Some(write_becomes(warning, name, sources))
    });
    warnings.collect()
}

fn constant_name<'a>(declaration: &'a Declaration, model: &Model) -> Option<(&'a Ident, SymbolId)> {
    let name = declaration.names().first()?;
    let symbol = model.binding(name)?;
    matches!(model.symbols[symbol].kind, SymbolKind::Constant(_)).then_some((name, symbol))
}

/// The variable or function that a constant hides, if the constant could be assigned to it.
fn hidden_variable(constant: SymbolId, model: &Model) -> Option<SymbolId> {
    let constant = &model.symbols[constant];
    let mut outer_scopes = model.scope_chain(constant.scope).skip(1);
    let hidden = outer_scopes.find_map(|scope| model.scopes[scope].entries.get(&constant.name))?;
    (model.is_assignable(hidden.symbol)
        && model.symbols[hidden.symbol].span.is_some()
        && model.assignable(model.symbols[hidden.symbol].ty, constant.ty))
    .then_some(hidden.symbol)
}
