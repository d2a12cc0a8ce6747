//! Warns of declarations that nothing uses.

use rustc_hash::FxHashSet;

use crate::check::declarations::any_order::write_becomes;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::*;
use crate::source::{Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::Ident;
use crate::syntax::visit::walk_declarations;

pub fn check(syntax: &Syntax, model: &Model, sources: &Sources) -> Vec<Diagnostic> {
    let mut is_used = model.symbols.map(|_| false);
    for &Use { symbol, span, kind, scope } in &model.uses {
        let declared = &model.symbols[symbol];
        is_used[symbol] |= match declared.kind {
            // An export counts as a use, as a module may offer more than one program needs.
            SymbolKind::Routine(_) if kind == UseKind::Listed => {
                model.scopes[scope].kind == ScopeKind::Module
            }
            SymbolKind::Routine(routine) => !model.routines[routine].span.contains(span),
            _ => !declared.declaration.contains(span),
        };
    }
    // A declaration may be there for the constants of an enumeration in it.
    let constants = model.types.values().iter().flat_map(|ty| match &ty.shape {
        Shape::Enumeration(constants) => &constants[..],
        _ => &[],
    });
    let needed: FxHashSet<Span> =
        constants.filter(|&&c| is_used[c]).map(|&c| model.symbols[c].declaration).collect();
    let mut warnings = Vec::new();
    for unit in &syntax.units {
        walk_declarations(&unit.block.declarations, &mut |declaration| {
            for name in declaration.names() {
                if let Some(symbol) = model.binding(name)
                    && !needed.contains(&declaration.span)
                    && !std::mem::replace(&mut is_used[symbol], true)
                {
                    warnings.push(warning(symbol, name, model, sources));
                }
            }
        });
    }
    warnings
}

fn warning(symbol: SymbolId, name: &Ident, model: &Model, sources: &Sources) -> Diagnostic {
    let Symbol { spelling, scope, kind, .. } = &model.symbols[symbol];
    let hidden = model
        .scope_chain(*scope)
        .skip(1)
        .find_map(|outer| model.scopes[outer].entries.get(&name.name));
    if matches!(kind, SymbolKind::Constant(_))
        && hidden.is_some_and(|entry| model.is_assignable(entry.symbol))
    {
        let text = format!(
            "this declares a new constant `{spelling}` that is never used; an assignment is written with `:=`"
        );
        return write_becomes(
            Diagnostic::new(codes::NOT_AN_ASSIGNMENT, name.span, text),
            name,
            sources,
        );
    }
    let text = format!("the {} `{spelling}` is never used", model.noun(symbol));
    Diagnostic::new(codes::UNUSED, name.span, text).help("use it or remove it")
}
