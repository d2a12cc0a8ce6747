//! Warns of declarations that nothing uses.

use crate::diagnostic::{Diagnostic, codes};
use crate::model::*;
use crate::syntax::Syntax;
use crate::syntax::visit::walk_declarations;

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
    // A type that is there for its constants is used through them.
    for ty in model.types.values() {
        if let (Shape::Enumeration(constants), Some(name)) = (&ty.shape, ty.name) {
            is_used[name] |= constants.iter().any(|&constant| is_used[constant]);
        }
    }
    let mut warnings = Vec::new();
    for unit in &syntax.units {
        walk_declarations(&unit.block.declarations, &mut |declaration| {
            for name in declaration.names() {
                if let Some(symbol) = model.binding(name)
                    && !std::mem::replace(&mut is_used[symbol], true)
                {
                    let text = format!(
                        "the {} `{}` is never used",
                        model.noun(symbol),
                        model.spelling(symbol)
                    );
                    warnings.push(
                        Diagnostic::new(codes::UNUSED, name.span, text).help("use it or remove it"),
                    );
                }
            }
        });
    }
    warnings
}
