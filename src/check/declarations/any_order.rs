//! Declarations as Ratpas has them: all names first, then their meanings in dependency order.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{ScopeId, ScopeKind, SymbolId, SymbolKind, TypeId};
use crate::source::{Sources, Span};
use crate::syntax::Name;
use crate::syntax::ast::{self, Ident};

/// A declaration of the block or of one of its modules, with the scope that holds it.
pub type Placed<'a> = (ScopeId, &'a ast::Declaration);

impl<'a> Checker<'a> {
    pub fn declarations_in_any_order(&mut self, declarations: &'a [ast::Declaration]) {
        let block = self.scope;
        let mut all = Vec::new();
        self.declare_names(declarations, &mut all);
        let others = self.define_in_dependency_order(all);

        let (mut routines, mut tables) = (Vec::new(), Vec::new());
        for (scope, declaration) in others {
            self.scope = scope;
            self.start_declaration(declaration);
            if let ast::DeclarationKind::Routine(declared) = &declaration.kind {
                let symbol = self.declared_symbol(&declared.heading.name);
                let routine = self.model.routine_of(symbol).expect("it was declared as a routine");
                self.routine_heading(routine, &declared.heading);
                routines.push((scope, routine, declared));
            } else if let ast::DeclarationKind::Initialized(declared) = &declaration.kind {
                tables.push((scope, declared));
            } else {
                self.define_names(declaration);
            }
        }
        self.resolve_pointers();
        for (scope, declared) in tables {
            self.within(scope, |checker| {
                checker.initialize(checker.declared_symbol(&declared.name), declared)
            });
        }
        for (scope, routine, declared) in routines {
            self.scope = scope;
            self.routine_body(routine, declared);
        }
        self.scope = block;
    }

    /// Enters the names of some declarations, whose meanings are not known yet.
    pub fn declare_names(
        &mut self,
        declarations: &'a [ast::Declaration],
        all: &mut Vec<Placed<'a>>,
    ) {
        let mut modules = Vec::new();
        for (position, declaration) in declarations.iter().enumerate() {
            self.start_declaration(declaration);
            match &declaration.kind {
                ast::DeclarationKind::Module(module) => {
                    modules.push(self.declare_module(module, declaration.span, all));
                }
                ast::DeclarationKind::Import { name } => self.declare_import(name),
                _ if position == 0 && self.is_meant_as_assignment(declarations) => {}
                ast::DeclarationKind::Damaged => {
                    self.unknown.incomplete.insert(self.scope);
                }
                _ => {
                    for name in declaration.names() {
                        self.declare_ahead(name, &declaration.kind);
                    }
                    // An enumeration needs nothing, so its constants can be complete at once.
                    declaration.all_types().for_each(|ty| self.declare_enumeration(ty));
                    all.push((self.scope, declaration));
                }
            }
        }

        for exports in modules {
            self.enter_exports(exports);
        }
    }

    /// Variables and routines are worked out last. They get their kind at once, so that a
    /// constant or a type that mentions one is told so, and does not take it for an earlier error.
    fn declare_ahead(&mut self, name: &Ident, kind: &ast::DeclarationKind) {
        let symbol = self.declare(name, SymbolKind::Unknown, TypeId::ERROR);
        match kind {
            ast::DeclarationKind::Variables { .. } => {
                self.model.symbols[symbol].kind = SymbolKind::local_variable();
            }
            ast::DeclarationKind::Initialized(declared) => {
                self.model.symbols[symbol].kind =
                    SymbolKind::Variable(self.initialized_variable(declared));
            }
            ast::DeclarationKind::Routine(declared) => {
                self.new_routine(symbol, &declared.heading);
            }
            _ => {}
        }
    }

    /// Reports `name = value` just after the statements, if it cannot be a constant: the block
    /// declares the name as a variable too, or the value depends on a variable.
    fn is_meant_as_assignment(&mut self, declarations: &[ast::Declaration]) -> bool {
        let mut operands = Vec::new();
        let name = match &declarations[0].kind {
            _ if self.model.scopes[self.scope].kind != ScopeKind::Block => return false,
            ast::DeclarationKind::Constant { name, value } => {
                operands.extend(value.all_designators().map(|operand| operand.name.name));
                name
            }
            ast::DeclarationKind::Synonym { name, target } => {
                operands.extend(target.dotted_names().next().map(|first| first.name));
                name
            }
            _ => return false,
        };

        let declares = |declaration: &ast::Declaration, name| {
            declaration.names().iter().any(|other| other.name == name)
        };
        let is_local = |name| {
            let is_parameter = self.model.scopes[self.scope].entries.contains_key(&name);
            is_parameter
                || declarations.iter().any(|d| {
                    matches!(d.kind, ast::DeclarationKind::Variables { .. }) && declares(d, name)
                })
        };
        let is_outer = |name| {
            self.search(name).is_some_and(|(found, home)| {
                home != ScopeId::PREDECLARED && self.model.is_assignable(found.symbol)
            })
        };
        let is_variable =
            |name| is_local(name) || is_outer(name) && !may_declare(&declarations[1..], name);

        let is_assignment = is_local(name.name)
            || is_outer(name.name) && operands.iter().any(|&operand| is_variable(operand));
        if is_assignment {
            let text = "an assignment is written with `:=`; `=` declares or compares";
            self.report(
                write_becomes(
                    Diagnostic::new(codes::FOREIGN_SYNTAX, declarations[0].span, text),
                    name,
                    self.sources,
                )
                .certain(),
            );
            self.assume_results_are_set();
        }
        is_assignment
    }

    pub fn declared_symbol(&self, name: &Ident) -> SymbolId {
        self.model.binding(name).expect("every name of the block has been declared")
    }

    pub fn define_names(&mut self, declaration: &'a ast::Declaration) {
        let (meaning, ty) = self.meaning(declaration);
        for name in declaration.names() {
            self.define(self.declared_symbol(name), &meaning, ty);
        }
    }
}

/// Whether some declarations give a name a meaning, or have a module that may export it.
fn may_declare(declarations: &[ast::Declaration], name: Name) -> bool {
    declarations.iter().any(|declaration| {
        let mut names = declaration.names().to_vec();
        for inner in declaration.all_types() {
            if let ast::TypeExprKind::Enumeration(constants) = &inner.kind {
                names.extend(constants);
            }
        }
        matches!(declaration.kind, ast::DeclarationKind::Module(_))
            || names.iter().any(|own| own.name == name)
    })
}

/// Adds the fix that turns the declaration of a name into an assignment to it.
pub fn write_becomes(diagnostic: Diagnostic, name: &Ident, sources: &Sources) -> Diagnostic {
    let spaces = sources.text(Span::new(name.span.end, u32::MAX)).find('=').unwrap_or(0) as u32;
    diagnostic.replace(
        "write `:=`",
        Span::new(name.span.end + spaces, name.span.end + spaces + 1),
        ":=",
    )
}
