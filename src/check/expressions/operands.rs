//! What a designator comes to: a variable, a value, or the call of a procedure.

use super::designators::{Access, Resolved};
use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::{Builtin, Effect};
use crate::model::typed::{Expr, StatementKind};
use crate::model::{Role, Routine, RoutineId, Signature, Symbol, SymbolId, SymbolKind, TypeId};
use crate::source::Span;
use crate::syntax::ast::{Designator, Suffix, SuffixKind};

pub enum Operand {
    Variable(Access),
    Value(Expr),
    /// A call that gives no value, and its text.
    Action(StatementKind, Span),
}

/// What the place of a designator needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Value,
    Variable,
    Statement,
}

impl<'a> Checker<'a> {
    pub fn designator_value(&mut self, designator: &'a Designator) -> Option<Expr> {
        let operand = self.designator_operand(designator)?;
        self.value_of(operand)
    }

    /// A designator that stands for a value, which may be a variable's.
    pub fn designator_operand(&mut self, designator: &'a Designator) -> Option<Operand> {
        let resolved = self.resolve_designator(designator)?;
        let operand = self.operand(resolved, Wanted::Value)?;
        let is_plain_function =
            |signature: &Signature| signature.result.is_some() && signature.groups.is_empty();
        match &operand {
            Operand::Variable(Access { place, .. })
                if self.dialect.routine_values_without_at
                    && self.model.procedural(place.ty).is_some_and(is_plain_function) =>
            {
                let callee = self.value_of(operand)?;
                self.call_value(callee, &[], designator.span)
            }
            _ => Some(operand),
        }
    }

    pub fn value_of(&mut self, operand: Operand) -> Option<Expr> {
        match operand {
            Operand::Value(value) => Some(value),
            Operand::Variable(access) => Some(access.place.into_value()),
            Operand::Action(_, span) => {
                let text =
                    format!("`{}` calls a procedure, but a value is needed here", self.text(span));
                self.error(codes::WRONG_KIND, span, text);
                None
            }
        }
    }

    /// The variable that a designator names.
    pub fn variable(&mut self, designator: &'a Designator) -> Option<Access> {
        let resolved = self.resolve_designator(designator)?;
        self.assignable_place(resolved)
    }

    pub fn assignable_place(&mut self, resolved: Resolved<'a>) -> Option<Access> {
        match self.operand(resolved, Wanted::Variable)? {
            Operand::Variable(access) => Some(access),
            Operand::Value(Expr { ty: TypeId::ERROR, .. }) => None,
            _ => {
                let text = format!(
                    "`{}` is only a value, but a variable is needed here",
                    self.text(resolved.span)
                );
                self.error(codes::WRONG_KIND, resolved.span, text);
                None
            }
        }
    }

    pub fn operand(&mut self, resolved: Resolved<'a>, wanted: Wanted) -> Option<Operand> {
        let id = resolved.found.symbol;
        if let Some(result) = self.result_named(resolved, wanted) {
            let place = self.entire_variable(result, resolved.name_span);
            return self
                .select(Operand::Variable(Access { place, read_only: None }), resolved.suffixes);
        }

        let (arguments, rest, span) = match resolved.suffixes {
            [Suffix { kind: SuffixKind::Arguments(arguments), span }, rest @ ..] => {
                (&arguments[..], rest, resolved.span.to(*span))
            }
            all => (&[][..], all, resolved.name_span),
        };
        if let Some(error) = self.foreign_call(id, arguments, span) {
            self.report(error);
            self.salvage(resolved.suffixes);
            return None;
        }
        if !self.suits(resolved, wanted) {
            self.salvage(resolved.suffixes);
            return None;
        }

        let Symbol { ref kind, ty, .. } = self.model.symbols[id];
        let called = match *kind {
            SymbolKind::Variable(_) | SymbolKind::Field(_) => {
                let whole = self.whole_variable(resolved);
                return self.select(Operand::Variable(whole), resolved.suffixes);
            }
            SymbolKind::Constant(ref value) => {
                let value = self.value_as_expression(value, ty, resolved.name_span);
                return self.select(Operand::Value(value), resolved.suffixes);
            }
            SymbolKind::Type => {
                self.cast(ty, arguments, span, wanted == Wanted::Variable && rest.is_empty())
            }
            _ if !rest.is_empty() && !self.can_select_from_call(id) => {
                self.nothing_to_select(resolved);
                return None;
            }
            SymbolKind::Builtin(routine) => self.builtin_call(routine, arguments, span),
            _ => self.call(Resolved { span, ..resolved }, arguments),
        };

        let Some(called) = called else {
            self.salvage(rest);
            return None;
        };
        self.select(called, rest)
    }

    fn can_select_from_call(&self, routine: SymbolId) -> bool {
        self.dialect.structured_results && self.is_function(routine)
    }

    fn is_function(&self, routine: SymbolId) -> bool {
        match self.model.symbols[routine].kind {
            SymbolKind::Builtin(Builtin::New) => self.dialect.new_as_function,
            SymbolKind::Builtin(routine) => routine.is_function(),
            _ => self
                .overloads_of(routine)
                .iter()
                .any(|&one| self.model.signature(one).is_some_and(|s| s.result.is_some())),
        }
    }

    /// Whether a name is of a kind that can come to what is wanted. If not, that is reported.
    fn suits(&mut self, resolved: Resolved, wanted: Wanted) -> bool {
        let id = resolved.found.symbol;
        let Symbol { ref kind, ty, ref spelling, .. } = self.model.symbols[id];
        let has_suffix = !resolved.suffixes.is_empty();
        let is_called = matches!(
            resolved.suffixes.first(),
            Some(Suffix { kind: SuffixKind::Arguments(_), .. })
        );
        let is_selected_from =
            self.dialect.structured_results && resolved.suffixes.len() > usize::from(is_called);

        let suits = match (kind, wanted) {
            (SymbolKind::Type, Wanted::Value) if is_called && !self.dialect.type_casts => {
                let text = format!("`{spelling}` is a type, and ISO 7185 has no type casts");
                self.model
                    .first_turbo_use
                    .get_or_insert(resolved.name_span.to(resolved.suffixes[0].span));
                let diagnostic = Diagnostic::new(codes::WRONG_KIND, resolved.name_span, text);
                self.report(diagnostic.help("convert with `ord`, `chr`, `round` or `trunc`; an integer becomes a real by itself"));
                return false;
            }
            (SymbolKind::Type, _) => {
                is_called
                    && self.dialect.type_casts
                    && (wanted != Wanted::Statement || is_selected_from)
            }
            (SymbolKind::Constant(_), Wanted::Value)
                if has_suffix && !(self.dialect.strings && self.model.is_text(ty)) =>
            {
                self.wrong_kind(id, resolved.name_span, "a variable");
                return false;
            }
            (SymbolKind::Constant(_), _) => wanted == Wanted::Value,
            (SymbolKind::Import(_) | SymbolKind::Unknown, _) => false,
            (SymbolKind::Builtin(_), Wanted::Value) => self.is_function(id),
            _ if self.needs_constant() => false,
            (SymbolKind::Variable(variable), Wanted::Variable) => variable.role != Role::Bound,
            (SymbolKind::Variable(_) | SymbolKind::Field(_), Wanted::Statement) => {
                self.dialect.results_can_be_dropped
                    && (has_suffix || self.model.procedural(ty).is_some())
            }
            (SymbolKind::Variable(_) | SymbolKind::Field(_), _) => true,
            (SymbolKind::Builtin(Builtin::Slice), Wanted::Variable) => true,
            (_, Wanted::Value) => self.is_function(id),
            (_, Wanted::Variable) => is_selected_from,
            (SymbolKind::Builtin(routine), Wanted::Statement)
                if routine.description().effect == Effect::Outside =>
            {
                true
            }
            (_, Wanted::Statement) => self.dialect.results_can_be_dropped || !self.is_function(id),
        };

        if !suits {
            let needed = match wanted {
                _ if self.needs_constant() => "a constant",
                Wanted::Value => "a value",
                Wanted::Variable => "a variable",
                Wanted::Statement => "a procedure",
            };
            self.wrong_kind(id, resolved.name_span, needed);
        }
        suits
    }

    /// The variable that holds a function's result, if its name means that here.
    fn result_named(&mut self, resolved: Resolved, wanted: Wanted) -> Option<SymbolId> {
        let first = resolved.suffixes.first().map(|suffix| &suffix.kind);
        if !self.dialect.structured_results
            || wanted == Wanted::Statement
            || matches!(first, Some(SuffixKind::Arguments(_)))
        {
            return None;
        }

        let function = self.enclosing_function(resolved.found.symbol)?;
        let Routine { symbol, result, ref signature, .. } = self.model.routines[function];
        let could_be_call = signature.groups.is_empty();
        let is_result = match wanted {
            _ if self.dialect.function_name_is_variable => true,
            Wanted::Value => self.dialect.readable_result && !could_be_call,
            _ => {
                self.dialect.readable_result
                    || first.is_some_and(|first| !matches!(first, SuffixKind::Arrow))
            }
        };
        if !is_result || self.needs_constant() {
            return None;
        }

        self.rebind(resolved, symbol?);
        self.results.note_set(function);
        result
    }

    /// The function around the current statement that this name may stand for.
    pub fn enclosing_function(&self, name: SymbolId) -> Option<RoutineId> {
        self.model.routine_of(name)?;
        let overloads = self.overloads_of(name);
        self.model.routine_chain(self.routine()).find(|&routine| {
            let Routine { symbol, result, .. } = self.model.routines[routine];
            result.is_some() && symbol.is_some_and(|symbol| overloads.contains(&symbol))
        })
    }

    fn nothing_to_select(&mut self, resolved: Resolved<'a>) {
        let name = self.text(resolved.name_span);
        let noun = self.model.noun(resolved.found.symbol);
        let text = format!("`{name}` is a {noun}, so nothing can be selected from it");
        let help = match resolved.suffixes[0].kind {
            SuffixKind::Index(_) => "arguments stand in round parentheses",
            _ => "put a function's result into a variable first, and select from that",
        };
        self.report(Diagnostic::new(codes::BAD_SELECTOR, resolved.span, text).help(help));
        self.salvage(resolved.suffixes);
    }
}
