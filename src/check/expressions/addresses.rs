//! Checks `@variable`, and routines as values.

use crate::check::Checker;
use crate::check::expressions::designators::{ReadOnly, Resolved};
use crate::check::expressions::operands::Wanted;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Expr, ExprKind};
use crate::model::{RoutineId, Symbol, SymbolId, SymbolKind, TypeId, TypeKind};
use crate::source::Span;
use crate::syntax::ast::Designator;

impl<'a> Checker<'a> {
    /// `wanted` picks among routines of one name, and gives a pointer its type.
    pub fn address(
        &mut self,
        designator: &'a Designator,
        wanted: TypeId,
        span: Span,
    ) -> Option<Expr> {
        let resolved = self.resolve_designator(designator)?;
        if self.names_routine(resolved) {
            return self.routine_value(resolved, wanted).map(|value| Expr { span, ..value });
        }

        let access = self.needing_constant(false, |checker| checker.assignable_place(resolved))?;
        if self.dialect.routine_values_without_at
            && self.model.procedural(access.place.ty).is_some()
        {
            return Some(access.place.into_value());
        }
        if let Some(ReadOnly::Value) = access.read_only {
            self.change(access);
            return None;
        }

        let place = access.place;
        let ty = match self.model.pointer_target(wanted) {
            Some(target) if self.model.same(target, place.ty) => wanted,
            _ if self.syntax.settings.at(span).typed_addresses => {
                self.new_type(TypeKind::Pointer(place.ty), None)
            }
            _ => TypeId::POINTER,
        };
        Some(Expr { kind: ExprKind::AddressOf(place), ty, span })
    }

    /// A designator where a procedural value is wanted, so that it is not called by itself.
    pub fn procedural_value(&mut self, designator: &'a Designator, wanted: TypeId) -> Option<Expr> {
        let resolved = self.resolve_designator(designator)?;
        let Symbol { ty, ref spelling, .. } = self.model.symbols[resolved.found.symbol];
        if !self.names_routine(resolved) || self.model.procedural(ty).is_some() {
            let operand = self.operand(resolved, Wanted::Value)?;
            return self.value_of(operand);
        }
        if !self.dialect.routine_values_without_at {
            let text = format!("`{spelling}` is wanted as a value here, so it needs `@` before it");
            let start = Span::point(resolved.span.start);
            self.report(Diagnostic::new(codes::WRONG_KIND, resolved.span, text).replace(
                "write `@`",
                start,
                "@",
            ));
            return None;
        }
        self.routine_value(resolved, wanted)
    }

    fn names_routine(&self, resolved: Resolved) -> bool {
        let kind = &self.model.symbols[resolved.found.symbol].kind;
        resolved.suffixes.is_empty()
            && matches!(kind, SymbolKind::Routine(_) | SymbolKind::Builtin(_))
    }

    fn routine_value(&mut self, resolved: Resolved, wanted: TypeId) -> Option<Expr> {
        let (model, span) = (&self.model, resolved.span);
        let fits = |&symbol: &SymbolId| {
            model
                .procedural(wanted)
                .zip(model.signature(symbol))
                .is_some_and(|(a, b)| model.congruent(a, b))
        };
        let fitting = self.overloads_of(resolved.found.symbol).iter().copied().find(fits);
        let symbol = fitting.unwrap_or(resolved.found.symbol);

        let Some(routine) = model.routine_of(symbol) else {
            self.report(self.left_out(span, "predeclared routines as values"));
            return None;
        };
        if model.routines[routine].parent != Some(RoutineId::MAIN) {
            let text = format!(
                "`{}` is inside another routine, so it cannot be a value",
                model.spelling(symbol)
            );
            self.report(
                Diagnostic::new(codes::WRONG_KIND, span, text)
                    .help("declare it in the main program"),
            );
            return None;
        }

        let kind = TypeKind::Routine(Box::new(model.routines[routine].signature.clone()));
        self.rebind(resolved, symbol);
        let ty = if fitting.is_some() { wanted } else { self.new_type(kind, None) };
        Some(Expr { kind: ExprKind::Routine(routine), ty, span })
    }
}
