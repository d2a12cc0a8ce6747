//! Warns of declarations that nothing uses.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Model, ScopeKind, SymbolId, SymbolKind, TypeKind, Use, UseKind};
use crate::source::Span;
use crate::syntax::Syntax;
use crate::syntax::ast::Ident;

pub fn check(syntax: &Syntax, model: &Model) -> Vec<Diagnostic> {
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
    let constants = model.types.values().iter().flat_map(|ty| match &ty.kind {
        TypeKind::Enumeration(constants) => &constants[..],
        _ => &[],
    });
    let needed: FxHashSet<Span> =
        constants.filter(|&&c| is_used[c]).map(|&c| model.symbols[c].declaration).collect();

    let mut warnings = Vec::new();
    for unit in &syntax.units {
        // A unit may offer more than one program needs.
        let offered = unit.implementation.as_ref().map_or(0, |part| part.interface_length);
        for name in
            unit.block.declarations[..offered].iter().flat_map(|declaration| declaration.names())
        {
            model.binding(name).into_iter().for_each(|symbol| is_used[symbol] = true);
        }
        for declaration in unit.block.all_declarations() {
            for name in declaration.names() {
                if let Some(symbol) = model.binding(name)
                    && !needed.contains(&declaration.span)
                    && !std::mem::replace(&mut is_used[symbol], true)
                {
                    warnings.push(warning(symbol, name, model));
                }
            }
        }
    }
    warnings
}

fn warning(symbol: SymbolId, name: &Ident, model: &Model) -> Diagnostic {
    let text = format!("the {} `{}` is never used", model.noun(symbol), model.spelling(symbol));
    Diagnostic::new(codes::UNUSED, name.span, text).help("use it or remove it")
}
