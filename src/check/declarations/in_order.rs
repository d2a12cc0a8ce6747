//! Declarations as Pascal has them: each name is declared before it is used.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Entry, Routine, RoutineId, Symbol, SymbolId, SymbolKind, TypeId, UseKind};
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    /// Takes and gives the routines that have been declared forward so far.
    pub fn some_declarations(
        &mut self,
        declarations: &'a [ast::Declaration],
        mut forwards: Vec<RoutineId>,
    ) -> Vec<RoutineId> {
        for declaration in declarations {
            // A pointer may name a type that is defined later in the same type section.
            if !matches!(declaration.kind, ast::DeclarationKind::Type { .. }) {
                self.resolve_pointers();
            }

            self.start_declaration(declaration);
            match &declaration.kind {
                ast::DeclarationKind::Routine(routine) => {
                    self.routine_in_order(routine, &mut forwards)
                }
                ast::DeclarationKind::Damaged => {
                    self.unknown.incomplete.insert(self.scope);
                }
                _ => {
                    let (meaning, ty) = self.meaning(declaration);
                    for name in declaration.names() {
                        let symbol = self.new_symbol(name, SymbolKind::Unknown, ty);
                        self.define(symbol, &meaning, ty);
                        self.enter(name.span, Entry::of(symbol));
                        if let ast::DeclarationKind::Initialized(declared) = &declaration.kind {
                            self.resolve_pointers();
                            self.initialize(symbol, declared);
                        }
                    }
                }
            }
        }

        self.resolve_pointers();
        forwards
    }

    pub fn require_bodies(&mut self, forwards: Vec<RoutineId>) {
        if !self.unknown.incomplete.contains(&self.scope) {
            forwards.into_iter().for_each(|routine| self.require_body(routine));
        }
    }

    fn routine_in_order(&mut self, declared: &'a ast::Routine, forwards: &mut Vec<RoutineId>) {
        let heading = &declared.heading;
        let is_forward = matches!(declared.body, ast::RoutineBody::Forward);
        let routine = match self.announced(heading) {
            Some((symbol, routine)) if !is_forward => {
                self.bind(&heading.name, symbol, UseKind::Listed);
                if self.dialect.overloading {
                    self.bind_repeated_heading(heading, routine);
                } else {
                    self.check_second_heading(heading, symbol);
                }
                self.model.routines[routine].span = self.declaring.span;
                routine
            }
            _ => {
                let symbol = self.new_symbol(&heading.name, SymbolKind::Unknown, TypeId::ERROR);
                let routine = self.new_routine(symbol, heading);
                if self.dialect.overloading {
                    self.routine_heading(routine, heading);
                    self.enter_overload(symbol, heading);
                } else {
                    self.enter(heading.name.span, Entry::of(symbol));
                    self.routine_heading(routine, heading);
                }
                routine
            }
        };

        if is_forward {
            forwards.push(routine);
        } else {
            self.routine_body(routine, declared);
        }
    }

    /// The routine of this name that was declared `forward` here and has no body yet.
    fn announced(&self, heading: &ast::Heading) -> Option<(SymbolId, RoutineId)> {
        let symbol = self.model.scopes[self.scope].entries.get(&heading.name.name)?.symbol;
        let routines = self
            .overloads_of(symbol)
            .into_iter()
            .filter_map(|one| Some((one, self.model.routine_of(one)?)));
        let waiting: Vec<_> =
            routines.filter(|&(_, routine)| self.model.routines[routine].scope.is_none()).collect();
        let repeated = waiting.iter().find(|&&(_, routine)| self.repeats_heading(heading, routine));
        let is_bare =
            heading.parameters.is_empty() && heading.result.is_none() && !heading.overloads;
        repeated.or(waiting.first().filter(|_| is_bare || !self.dialect.overloading)).copied()
    }

    fn check_second_heading(&mut self, heading: &ast::Heading, symbol: SymbolId) {
        let (name, noun) = (self.model.spelling(symbol), self.model.noun(symbol));
        let diagnostic = if heading.is_function != (noun == "function") {
            let text = format!("`{name}` was declared forward as a {noun}");
            Diagnostic::new(codes::BAD_FORWARD, heading.span, text)
        } else if !heading.parameters.is_empty() || heading.result.is_some() {
            let repeated = Span::new(heading.name.span.end, heading.span.end);
            let text = format!(
                "`{name}` was declared forward, so ISO 7185 does not repeat its parameters or result type"
            );
            Diagnostic::new(codes::BAD_FORWARD, repeated, text).replace(
                "give the name alone",
                repeated,
                "",
            )
        } else {
            return;
        };
        self.report(self.with_declaration(diagnostic, symbol));
    }

    fn require_body(&mut self, routine: RoutineId) {
        let Routine { symbol: Some(symbol), scope: None, span, .. } = self.model.routines[routine]
        else {
            return;
        };
        let Symbol { name, spelling, .. } = &self.model.symbols[symbol];
        if self.overloads_of(self.model.scopes[self.scope].entries[name].symbol).contains(&symbol) {
            let text = format!("`{spelling}` is declared forward, but its body never follows");
            let diagnostic = Diagnostic::new(codes::BAD_FORWARD, span, text);
            self.report(diagnostic.help(match self.dialect.overloading {
                true => "write the body later in the same block, under exactly the same heading",
                false => "write the body later among the same block's routines",
            }));
        }
    }
}
