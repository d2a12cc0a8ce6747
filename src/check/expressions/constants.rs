//! Constants, and literals wherever they stand.

use super::folding::runs_of;
use super::recording::is_worked_out;
use crate::check::Checker;
use crate::diagnostic::{Code, codes};
use crate::extended::Extended;
use crate::limits::MAXINT;
use crate::model::typed::{Expr, ExprKind};
use crate::model::{TypeId, Value};
use crate::source::Span;
use crate::syntax::ast;

#[derive(Default)]
pub struct Constants {
    /// The expression that is being checked must be a constant.
    is_needed: bool,
}

impl<'a> Checker<'a> {
    pub fn needs_constant(&self) -> bool {
        self.constants.is_needed
    }

    /// Does some work with or without the need for a constant.
    pub fn needing_constant<T>(&mut self, is_needed: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.constants.is_needed, is_needed);
        let result = work(self);
        self.constants.is_needed = outer;
        result
    }

    /// The code for an operand that its operator does not take.
    pub fn operand_code(&self) -> Code {
        if self.needs_constant() { codes::BAD_CONSTANT } else { codes::BAD_OPERAND }
    }

    /// The value of a constant, or `None` after an error.
    pub fn constant(&mut self, written: &'a ast::Expr) -> Option<(Value, TypeId)> {
        let checked = self.needing_constant(true, |checker| checker.expression(written));
        let value = self.require_constant(&checked)?;
        if is_worked_out(written) {
            self.model.required_constants.push(written.without_parentheses().span);
        }
        Some((value, checked.ty))
    }

    pub fn require_constant(&mut self, checked: &Expr) -> Option<Value> {
        let not_constant = || format!("`{}` is not a constant", self.text(checked.span));
        let text = match &checked.kind {
            _ if checked.ty == TypeId::ERROR => return None,
            ExprKind::Ordinal(value)
                if checked.ty == TypeId::INTEGER && value.unsigned_abs() > MAXINT as u64 =>
            {
                format!("this constant is {value}, which is outside -maxint..maxint ({MAXINT})")
            }
            ExprKind::Nil if !self.dialect.constant_expressions => not_constant(),
            _ if let Some(value) = checked.constant() => return Some(value),
            _ if let Some(runs) = runs_of(checked) => return Some(Value::Set(runs.into())),
            _ => not_constant(),
        };
        self.error(codes::BAD_CONSTANT, checked.span, text);
        None
    }

    /// A constant that must be ordinal. `role` names it in the message.
    pub fn ordinal_constant(
        &mut self,
        expr: &'a ast::Expr,
        code: Code,
        role: &str,
    ) -> Option<(i64, TypeId)> {
        match self.constant(expr)? {
            (Value::Ordinal(value), ty) => Some((value, ty)),
            (_, ty) => {
                self.not_ordinal(code, role, expr.span, ty);
                None
            }
        }
    }

    pub fn value_as_expression(&self, value: &Value, ty: TypeId, span: Span) -> Expr {
        let kind = match value {
            &Value::Ordinal(value) => ExprKind::Ordinal(value),
            &Value::Real(value) => ExprKind::Real(value),
            Value::Text(text) => ExprKind::Text(text.clone()),
            Value::Nil => ExprKind::Nil,
            Value::Set(runs) => {
                let base = self.model.set_base(ty).unwrap_or(TypeId::INTEGER);
                let member = |value| Expr::ordinal(value, base, span);
                ExprKind::Set(
                    runs.iter()
                        .map(|&(low, high)| (member(low), (low < high).then(|| member(high))))
                        .collect(),
                )
            }
        };
        Expr { kind, ty, span }
    }

    pub fn integer_literal(&mut self, value: i128, span: Span) -> Option<Expr> {
        // A number in another base gives the bits of an `int64`.
        let is_pattern =
            self.sources.text(span).starts_with(['$', '&', '%']) && value <= u64::MAX.into();
        let value = if is_pattern { (value as i64).into() } else { value };
        let (largest, name) = match self.dialect.wide_literals {
            true => (u64::MAX.into(), "the largest integer"),
            false => (i128::from(MAXINT), "maxint"),
        };
        if value > largest {
            let text = format!("`{}` is larger than {name}, which is {largest}", self.text(span));
            self.error(codes::BAD_CONSTANT, span, text);
            return None;
        }
        self.integer(value, span)
    }

    pub fn real_literal(&mut self, double: f64, span: Span) -> Option<Expr> {
        let is_extended = self.dialect.sized_arithmetic;
        let exact = is_extended.then(|| Extended::parse(self.sources.text(span))).flatten();
        let value = exact.unwrap_or(double.into());
        if !value.is_finite() {
            let largest = if is_extended { "1.2e4932" } else { "1.8e308" };
            let text = format!(
                "`{}` is larger than the largest real, which is about {largest}",
                self.text(span)
            );
            self.error(codes::BAD_CONSTANT, span, text);
            return None;
        }

        // Free Pascal gives a literal the type `single` if that holds it exactly.
        let is_single = is_extended && TypeId::SINGLE.rounded(value) == value;
        let ty = if is_single { TypeId::SINGLE } else { self.best_real() };
        Some(Expr { kind: ExprKind::Real(value), ty, span })
    }

    pub fn text_constant(&mut self, bytes: &[u8], span: Span) -> Expr {
        let ty = match bytes {
            &[byte] => return Expr::ordinal(byte.into(), TypeId::CHAR, span),
            _ if self.dialect.short_strings && bytes.len() <= u8::MAX.into() => {
                self.plain_string(span)
            }
            _ if self.dialect.short_strings || bytes.is_empty() => TypeId::STRING,
            _ => self.string_type(bytes.len(), true),
        };
        Expr { kind: ExprKind::Text(bytes.into()), ty, span }
    }
}
