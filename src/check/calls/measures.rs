//! The predeclared functions that take a type, or look at little but the type of a value.

use crate::check::Checker;
use crate::check::expressions::folding::bytes_of;
use crate::extended::Extended;
use crate::library::Builtin;
use crate::model::typed::{Argument, Expr, ExprKind};
use crate::model::{SymbolKind, TypeId, TypeKind};
use crate::source::Span;
use crate::syntax::ast::{self, Operator};

impl<'a> Checker<'a> {
    pub fn measure(
        &mut self,
        function: Builtin,
        written: &'a [ast::Argument],
        span: Span,
    ) -> Option<Expr> {
        self.count_arguments(function.name(), 1..=1, written, span)?;
        let argument = &written[0].value;
        let (ty, value) = match self.type_named_by(argument) {
            Some(ty) => (ty, None),
            None => {
                let value = self.needing_constant(false, |checker| checker.expression(argument));
                (value.ty, Some(value))
            }
        };

        let (measured, needed) = match function {
            _ if ty == TypeId::ERROR => return None,
            _ if value.as_ref().is_some_and(Expr::is_slice) => (None, "a whole array, not a slice"),
            Builtin::Default => (
                self.zero_of(ty, span).filter(|_| value.is_none()),
                "the name of a type with no file",
            ),
            Builtin::SizeOf => (self.size(ty, value, span), "a type or a variable"),
            Builtin::Length => (self.length(ty, value, span), "a string or an array"),
            _ => (
                self.end(function == Builtin::High, ty, value, span),
                "an array, a string or an ordinal type",
            ),
        };
        measured.or_else(|| self.bad_argument(function.name(), needed, ty, argument.span))
    }

    /// The type, if an expression is only the name of one.
    pub fn type_named_by(&mut self, written: &'a ast::Expr) -> Option<TypeId> {
        let ast::ExprKind::Designator(designator) = &written.kind else { return None };
        let mut symbol = self.search(designator.name.name)?.0.symbol;
        for suffix in &designator.suffixes {
            let (ast::SuffixKind::Field(name), &SymbolKind::Import(file)) =
                (&suffix.kind, &self.model.symbols[symbol].kind)
            else {
                return None;
            };
            symbol = self.model.scopes[file].entries.get(&name.name)?.symbol;
        }
        matches!(self.model.symbols[symbol].kind, SymbolKind::Type).then_some(())?;
        self.resolve_whole(designator.dotted_names());
        Some(self.type_of_symbol(symbol, written.span))
    }

    fn count(&self, count: i128, span: Span) -> Option<Expr> {
        let count = self.integer(count, span)?;
        let ty = if self.dialect.sized_arithmetic { TypeId::INT64 } else { count.ty };
        Some(Expr { ty, ..count })
    }

    fn zero_of(&mut self, ty: TypeId, span: Span) -> Option<Expr> {
        let kind = match () {
            () if self.model.has_file(ty) => return None,
            () if self.model.is_ordinal(ty) => ExprKind::Ordinal(0),
            () if self.model.is_real(ty) => ExprKind::Real(Extended::ZERO),
            () if self.model.is_string(ty) => ExprKind::Text([].into()),
            () if self.model.is_set(ty) => ExprKind::Set(Vec::new()),
            () if self.model.compatible(ty, TypeId::NIL) => ExprKind::Nil,
            () => ExprKind::Library(self.library_node(Builtin::Default, Vec::new(), span)),
        };
        Some(Expr { kind, ty, span })
    }

    fn size(&mut self, ty: TypeId, value: Option<Expr>, span: Span) -> Option<Expr> {
        match (self.model.type_kind(ty), value.as_ref().and_then(bytes_of)) {
            (_, Some(literal)) => self.count(literal.len() as i128, span),
            (&TypeKind::Conformant { element, .. }, _) => {
                let (length, each) =
                    (self.length(ty, value, span)?, self.size(element, None, span)?);
                Some(self.combine(length, Operator::Multiply, each, span))
            }
            (TypeKind::Untyped, _) => self.count(0, span),
            _ => self.count(self.model.size_of(ty).into(), span),
        }
    }

    pub(super) fn length(&mut self, ty: TypeId, value: Option<Expr>, span: Span) -> Option<Expr> {
        if let Some(literal) = value.as_ref().and_then(bytes_of) {
            return self.count(literal.len() as i128, span);
        }

        match *self.model.type_kind(ty) {
            TypeKind::Array { index, .. } => {
                let (low, high) = self.model.exact_bounds(index);
                self.count(high - low + 1, span)
            }
            TypeKind::Conformant { low, high, .. } => {
                let [low, high] = [low, high].map(|bound| {
                    self.wrapped(self.entire_variable(bound, span).into_value(), TypeId::INT64)
                });
                let (difference, one) =
                    (self.combine(high, Operator::Subtract, low, span), self.count(1, span)?);
                Some(self.combine(difference, Operator::Add, one, span))
            }
            TypeKind::Dynamic(_) | TypeKind::ShortString(_) | TypeKind::String => {
                let call = self.library_node(Builtin::Length, vec![Argument::Value(value?)], span);
                let ty =
                    if self.dialect.sized_arithmetic { TypeId::INT64 } else { TypeId::INTEGER };
                Some(Expr { kind: ExprKind::Library(call), ty, span })
            }
            _ if self.model.host(ty) == TypeId::CHAR => self.count(1, span),
            _ => None,
        }
    }

    fn end(&mut self, is_high: bool, ty: TypeId, value: Option<Expr>, span: Span) -> Option<Expr> {
        match (self.model.type_kind(ty), is_high) {
            (
                &TypeKind::Array { index: inner, .. } | &TypeKind::Set { base: Some(inner), .. },
                _,
            ) => self.end(is_high, inner, None, span),
            (
                &TypeKind::Conformant { is_open: true, .. }
                | TypeKind::Dynamic(_)
                | TypeKind::ShortString(_),
                false,
            ) => self.count(0, span),
            (&TypeKind::Conformant { low, high, .. }, _) => {
                Some(self.entire_variable(if is_high { high } else { low }, span).into_value())
            }
            (&TypeKind::ShortString(capacity), true) => self.count(capacity.into(), span),
            (TypeKind::String, false) => self.count(1, span),
            (TypeKind::String, true) => self.length(ty, value, span),
            (TypeKind::Dynamic(_), true) => {
                let (length, one) = (self.length(ty, value, span)?, self.count(1, span)?);
                Some(self.combine(length, Operator::Subtract, one, span))
            }
            _ => {
                self.model.range(ty)?;
                let (low, high) = self.model.exact_bounds(ty);
                let end = if is_high { high } else { low };
                match self.model.is_integer(ty) {
                    true if self.dialect.sized_arithmetic => {
                        Some(Expr::ordinal(end as i64, self.stored_as(ty), span))
                    }
                    true => self.integer(end, span),
                    false => Some(Expr::ordinal(end as i64, self.model.host(ty), span)),
                }
            }
        }
    }
}
