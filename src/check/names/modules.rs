//! Modules: what they export, and what they keep hidden or read-only.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::declarations::any_order::Placed;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::{Entry, ScopeKind, SymbolId, UseKind};
use crate::source::Span;
use crate::syntax::ast::{self, Ident};

/// What a module shows to the scope around it.
#[derive(Default)]
pub struct Exports {
    /// The exported names, each with the place in the export list that it is due to.
    named: Vec<(Span, Entry)>,
    /// Constants of enumerations inside exported declarations. They yield to any other name.
    incidental: Vec<SymbolId>,
}

impl<'a> Checker<'a> {
    pub fn declare_module(
        &mut self,
        module: &'a ast::Module,
        span: Span,
        all: &mut Vec<Placed<'a>>,
    ) -> Exports {
        let scope = self.inner_scope(ScopeKind::Module, span);
        let first = all.len();
        let exports = self.within(scope, |checker| {
            checker.declare_names(&module.declarations, all);
            checker.collect_exports(module, &all[first..])
        });
        if self.unknown.incomplete.contains(&scope) {
            self.unknown.incomplete.insert(self.scope);
        }
        exports
    }

    fn collect_exports(&mut self, module: &ast::Module, inside: &[Placed<'a>]) -> Exports {
        let mut declarations = FxHashMap::default();
        let mut fields = FxHashMap::default();
        for &(scope, declaration) in inside {
            for name in declaration.names() {
                declarations.insert(self.declared_symbol(name), (scope, declaration));
            }
            for field in declaration.all_types().flat_map(ast::TypeExpr::field_names) {
                fields.entry(field.name).or_insert(field.span);
            }
        }

        let mut exports = Exports::default();
        for &ast::Export { name, read_only } in &module.exports {
            let scope = &mut self.model.scopes[self.scope];
            if !scope.exports.insert(name.name) {
                let text = format!("`{}` is exported twice", self.text(name.span));
                self.error(codes::DUPLICATE, name.span, text);
                continue;
            }
            if read_only {
                scope.read_only_exports.insert(name.name);
            }

            if let Some(&Entry { symbol, read_only: inner_export }) = scope.entries.get(&name.name)
            {
                self.bind(&name, symbol, UseKind::Listed);
                let export = read_only.then_some(name.span).or(inner_export);
                exports.named.push((name.span, Entry { symbol, read_only: export }));
                self.export_enumerations(symbol, name.span, &declarations, &mut exports);
                let declaration = declarations.get(&symbol).map(|(_, d)| &d.kind);
                let is_variable =
                    matches!(declaration, Some(ast::DeclarationKind::Variables { .. }));
                if read_only && !is_variable && !fields.contains_key(&name.name) {
                    let text = format!(
                        "`{}` is not a variable or a field, so it cannot be read-only",
                        self.text(name.span)
                    );
                    let diagnostic = Diagnostic::new(codes::WRONG_KIND, name.span, text);
                    self.report(diagnostic.help("remove the `-`"));
                }
            } else if let Some(field) = fields.get(&name.name) {
                self.types.export_field(*field, name, self.scope);
            } else {
                self.unknown_export(&name);
            }
        }
        exports
    }

    fn export_enumerations(
        &mut self,
        symbol: SymbolId,
        span: Span,
        declarations: &FxHashMap<SymbolId, Placed<'a>>,
        exports: &mut Exports,
    ) {
        let mut found = declarations.get(&symbol).copied();
        // Another name for an enumeration is that enumeration. The bound ends a cycle of names.
        for _ in 0..declarations.len().min(crate::limits::NESTING) {
            let Some((
                scope,
                ast::Declaration { kind: ast::DeclarationKind::Synonym { target, .. }, .. },
            )) = found
            else {
                break;
            };
            let target = self.within(scope, |checker| checker.search(target.name.name));
            found = target.and_then(|(target, _)| declarations.get(&target.symbol).copied());
        }

        let Some((_, declaration)) = found else { return };
        let is_a_type = matches!(declaration.kind, ast::DeclarationKind::Type { .. });
        for (position, ty) in declaration.all_types().enumerate() {
            let ast::TypeExprKind::Enumeration(names) = &ty.kind else { continue };
            let constants = names.iter().map(|name| self.declared_symbol(name));
            if is_a_type && position == 0 {
                exports.named.extend(constants.map(|symbol| (span, Entry::of(symbol))));
            } else {
                exports.incidental.extend(constants);
            }
        }
    }

    fn unknown_export(&mut self, name: &Ident) {
        if self.unknown.incomplete.contains(&self.scope) || self.is_casualty(name) {
            return;
        }
        let written = self.sources.text(name.span);
        let entries = self.model.scopes[self.scope].entries.values();
        let near = prose::near_spelling(written, entries.map(|e| self.model.spelling(e.symbol)));
        let text = format!("`{written}` is exported, but the module does not declare it");
        let mut diagnostic = Diagnostic::new(codes::UNDECLARED, name.span, text);
        if let Some(near) = near {
            diagnostic = diagnostic.replace(format!("write `{near}`"), name.span, near);
        }
        self.report(diagnostic);
        self.unknown.incomplete.extend(self.model.scopes[self.scope].parent);
    }

    pub fn enter_exports(&mut self, exports: Exports) {
        for (span, entry) in exports.named {
            self.enter(span, entry);
        }
        for symbol in exports.incidental {
            let name = self.model.symbols[symbol].name;
            let entries = &mut self.model.scopes[self.scope].entries;
            entries.entry(name).or_insert(Entry::of(symbol));
        }
    }

    pub fn hidden_symbol(&self, symbol: SymbolId, used_at: Span) -> Diagnostic {
        let name = self.model.spelling(symbol);
        let text = format!("`{name}` is hidden inside {}", self.module_around(symbol));
        let diagnostic = Diagnostic::new(codes::HIDDEN, used_at, text);
        self.with_declaration(diagnostic, symbol)
            .help(format!("use what the module exports, or add `{name}` to its export list"))
    }

    pub fn hidden_field(&self, field: SymbolId, used_at: Span) -> Diagnostic {
        let note = "a field is visible outside a module when it, or the declaration that \
                    contains it, is exported";
        self.hidden_symbol(field, used_at).note(note)
    }

    fn module_around(&self, symbol: SymbolId) -> String {
        let scopes = self.model.scope_chain(self.model.symbols[symbol].scope);
        let mut scopes = scopes.map(|scope| &self.model.scopes[scope]);
        let Some(module) = scopes.find(|scope| scope.kind == ScopeKind::Module) else {
            return "its file".to_owned();
        };
        match scopes.next() {
            Some(outer) if outer.kind == ScopeKind::File => {
                format!("the module in {}", self.sources.file(module.span).name())
            }
            _ => format!("the module on line {}", self.sources.line(module.span)),
        }
    }
}
