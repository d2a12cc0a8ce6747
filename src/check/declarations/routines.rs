//! Routines: their frames, their results, and the scope of their bodies.

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::check::names::Found;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{
    Entry, Role, Routine, RoutineId, ScopeId, ScopeKind, Signature, Symbol, SymbolId, SymbolKind,
    TypeId, Variable, typed,
};
use crate::syntax::ast::{self, Ident, RoutineBody};

/// Which functions assign their results somewhere.
#[derive(Default)]
pub struct Results {
    set: FxHashSet<RoutineId>,
    has_warned_of_mode: bool,
}

impl Results {
    pub fn note_set(&mut self, function: RoutineId) {
        self.set.insert(function);
    }
}

impl<'a> Checker<'a> {
    /// A statement has been lost to an error, and it may have set any result in reach.
    pub fn assume_results_are_set(&mut self) {
        self.results.set.extend(self.model.routine_chain(self.routine()));
    }

    /// Many are taught `Result` where their editor sets a mode that has it, so it counts in any.
    pub fn result_without_mode(&mut self, ident: &Ident) -> Option<(Found, ScopeId)> {
        if !self.dialect.units_and_modes || self.syntax.names.text(ident.name) != "result" {
            return None;
        }
        let mut around = self.model.routine_chain(self.routine());
        let symbol = around.find_map(|routine| self.model.routines[routine].result)?;
        drop(around);

        if !std::mem::replace(&mut self.results.has_warned_of_mode, true) {
            let text = format!(
                "Free Pascal has `{}` only in the modes `objfpc` and `delphi`",
                self.text(ident.span)
            );
            let help =
                "assign to the function's own name, or start the program with `{$mode objfpc}`";
            self.report(Diagnostic::new(codes::NEEDS_MODE, ident.span, text).help(help));
        }
        Some((Found { symbol, read_only: None, with: None }, self.model.symbols[symbol].scope))
    }

    pub fn new_routine(&mut self, symbol: SymbolId, heading: &ast::Heading) -> RoutineId {
        let parent = self.routine();
        let result = heading.is_function.then_some(TypeId::ERROR);
        let routine = self.model.routines.push(Routine {
            symbol: Some(symbol),
            parent: Some(parent),
            level: self.model.routines[parent].level + 1,
            signature: Signature { result, ..Signature::default() },
            span: self.declaring.span,
            ..Routine::default()
        });
        self.model.symbols[symbol].kind = SymbolKind::Routine(routine);
        routine
    }

    pub fn routine_heading(&mut self, routine: RoutineId, heading: &'a ast::Heading) {
        let signature = self.signature(routine, heading);
        for group in &signature.groups {
            self.allocate_parameters(routine, group);
        }
        if let Some(ty) = signature.result {
            let function = self.declared_symbol(&heading.name);
            self.model.symbols[function].ty = ty;
            let kind = SymbolKind::Variable(Variable::new(Role::Result));
            let scope = signature.scope.unwrap_or(self.scope);
            let Symbol { name, ref spelling, span, declaration, .. } = self.model.symbols[function];
            let result =
                Symbol { name, spelling: spelling.clone(), span, declaration, scope, kind, ty };
            let result = self.model.symbols.push(result);
            self.allocate(routine, result, self.model.value_count(ty));
            self.model.routines[routine].result = Some(result);
        }
        self.model.routines[routine].signature = signature;
    }

    pub fn routine_body(&mut self, routine: RoutineId, declared: &'a ast::Routine) {
        let Routine { span, result, ref signature, .. } = self.model.routines[routine];
        let parameters = signature.scope;
        let scope = self.new_scope(ScopeKind::Block, self.scope, routine, span);
        parameters.into_iter().for_each(|parameters| self.copy_names(parameters, scope));
        self.model.routines[routine].scope = Some(scope);

        if let Some(function) = self.model.routines[routine].symbol {
            self.enter_implied(scope, crate::syntax::RESULT, function);
        }
        if let Some((name, symbol)) = self.syntax.names.find("result").zip(result)
            && self.syntax.settings.at(declared.heading.span).result_variable
        {
            self.model.scopes[scope].entries.entry(name).or_insert(Entry::of(symbol));
        }

        let block = if let RoutineBody::Block(block) = &declared.body { Some(block) } else { None };
        self.model.routines[routine].end = self.end_of(span, block);
        let errors_before = self.diagnostics.len();
        self.within(scope, |checker| match (&declared.body, result) {
            (RoutineBody::Block(block), _) => checker.block(block),
            (RoutineBody::Expression(value), Some(result)) => {
                let target = checker.entire_variable(result, declared.heading.name.span);
                let kind = checker.assign(target, value);
                checker.model.routines[routine].body =
                    vec![typed::Statement { kind, span: value.span }];
                checker.results.note_set(routine);
            }
            _ => {}
        });

        // After another error here, the assignment may well be the statement that failed.
        if result.is_some()
            && !self.dialect.results_can_be_dropped
            && !self.results.set.contains(&routine)
            && self.diagnostics.len() == errors_before
        {
            self.report(self.result_never_set(routine, scope, &declared.heading.name));
        }
    }

    fn result_never_set(&self, routine: RoutineId, body: ScopeId, ident: &Ident) -> Diagnostic {
        let name = self.model.routine_name(routine);
        let text = format!("the function `{name}` never sets its result");
        let diagnostic = Diagnostic::new(codes::BAD_RESULT, ident.span, text);
        match self.model.scopes[body].entries.get(&ident.name) {
            Some(namesake) => self.with_declaration(diagnostic, namesake.symbol).help(format!(
                "the inner `{name}` hides the function's own name, so give it another"
            )),
            None => diagnostic
                .help(format!("assign the result to the function's name: `{name} := ...`")),
        }
    }
}
