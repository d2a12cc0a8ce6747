//! Works out the values of constants, and of literals wherever they stand.

use crate::check::Checker;
use crate::check::types::ORDINAL_TYPES;
use crate::diagnostic::{Code, Diagnostic, codes};
use crate::limits::MAXINT;
use crate::model::{Symbol, SymbolKind, TypeId, Value};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, Operator, UnaryOperator};

type Constant = (Value, TypeId);

impl Checker<'_> {
    /// The value of a constant, or `None` after an error.
    pub fn constant(&mut self, expr: &ast::Expr) -> Option<Constant> {
        match self.fold(expr)? {
            (Value::Ordinal(value), _) if value.unsigned_abs() > MAXINT as u64 => {
                let text = format!(
                    "this constant is {value}, which is outside -maxint..maxint ({MAXINT})"
                );
                self.error(codes::BAD_CONSTANT, expr.span, text);
                None
            }
            constant => {
                if is_arithmetic(expr) {
                    self.model.folded.insert(expr.without_parentheses().span, constant.0.clone());
                }
                Some(constant)
            }
        }
    }

    /// A constant that must be ordinal. `role` names it in the message.
    pub fn ordinal_constant(
        &mut self,
        expr: &ast::Expr,
        code: Code,
        role: &str,
    ) -> Option<(i64, TypeId)> {
        match self.constant(expr)? {
            (Value::Ordinal(value), ty) => Some((value, ty)),
            (_, ty) => {
                let text = format!(
                    "{role} must be ordinal, but `{}` is {}",
                    self.text(expr.span),
                    self.a_value_of(ty)
                );
                self.report(Diagnostic::new(code, expr.span, text).note(ORDINAL_TYPES));
                None
            }
        }
    }

    fn fold(&mut self, expr: &ast::Expr) -> Option<Constant> {
        match &expr.kind {
            ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Text(_) => self.literal(expr),
            ExprKind::Parenthesized(inner) => self.fold(inner),
            ExprKind::Designator(name) if name.dotted_names().count() > name.suffixes.len() => {
                let symbol = self.resolve_whole(name.dotted_names())?;
                if let Symbol { kind: SymbolKind::Constant(value), ty, .. } =
                    &self.model.symbols[symbol]
                {
                    return Some((value.clone(), *ty));
                }
                self.wrong_kind(symbol, expr.span, "a constant");
                None
            }
            ExprKind::Unary(sign @ (UnaryOperator::Plus | UnaryOperator::Minus), operand) => {
                let factor = if *sign == UnaryOperator::Minus { -1 } else { 1 };
                let value = self.number(operand, sign.text())?;
                self.apply(value, Operator::Multiply, Value::Ordinal(factor), expr.span)
            }
            ExprKind::Chain(first, links) => {
                let mut result = self.number(first, links[0].operator.text());
                for link in links {
                    let operand = self.number(&link.operand, link.operator.text());
                    let span = first.span.to(link.operand.span);
                    let applied =
                        result.zip(operand).map(|(a, b)| self.apply(a, link.operator, b, span));
                    result = applied.flatten().map(|(value, _)| value);
                }
                result.map(with_numeric_type)
            }
            ExprKind::Damaged => {
                self.lose_names_in(expr.span);
                None
            }
            _ => {
                self.error(
                    codes::BAD_CONSTANT,
                    expr.span,
                    format!("`{}` is not a constant", self.text(expr.span)),
                );
                None
            }
        }
    }

    /// The value of a number, character or string.
    pub fn literal(&mut self, expr: &ast::Expr) -> Option<Constant> {
        let text = match &expr.kind {
            &ExprKind::Integer(value) if value <= MAXINT.into() => {
                return Some((Value::Ordinal(value as i64), TypeId::INTEGER));
            }
            &ExprKind::Real(value) if value.is_finite() => {
                return Some((Value::Real(value), TypeId::REAL));
            }
            ExprKind::Text(text) => {
                return Some(match &**text {
                    &[byte] => (Value::Ordinal(byte.into()), TypeId::CHAR),
                    bytes => (Value::Text(bytes.into()), self.string_type(bytes.len())),
                });
            }
            ExprKind::Integer(_) => format!("is larger than maxint, which is {MAXINT}"),
            _ => format!("is larger than the largest real, which is about {:.1e}", f64::MAX),
        };
        self.error(codes::BAD_CONSTANT, expr.span, format!("`{}` {text}", self.text(expr.span)));
        None
    }

    fn number(&mut self, expr: &ast::Expr, operator: &str) -> Option<Value> {
        let (value, ty) = self.fold(expr)?;
        if !self.model.is_numeric(ty) {
            let text = format!(
                "`{operator}` needs a number, but `{}` is {}",
                self.text(expr.span),
                self.a_value_of(ty)
            );
            self.error(codes::BAD_CONSTANT, expr.span, text);
            return None;
        }
        Some(value)
    }

    fn apply(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        span: Span,
    ) -> Option<Constant> {
        let result = match (&left, &right) {
            (&Value::Ordinal(a), &Value::Ordinal(b)) if operator != Operator::Divide => {
                integer_arithmetic(a, operator, b).map(Value::Ordinal)
            }
            _ => real_arithmetic(as_real(&left), operator, as_real(&right)).map(Value::Real),
        };
        if let Err(problem) = result {
            self.error(codes::BAD_CONSTANT, span, format!("`{}` {problem}", self.text(span)));
        }
        result.ok().map(with_numeric_type)
    }
}

/// Whether a constant is more than a name or a literal with at most one sign.
fn is_arithmetic(expr: &ast::Expr) -> bool {
    match &expr.without_parentheses().kind {
        ExprKind::Unary(_, operand) => {
            matches!(operand.without_parentheses().kind, ExprKind::Unary(..) | ExprKind::Chain(..))
        }
        other => matches!(other, ExprKind::Chain(..)),
    }
}

fn with_numeric_type(value: Value) -> Constant {
    let ty = if matches!(value, Value::Real(_)) { TypeId::REAL } else { TypeId::INTEGER };
    (value, ty)
}

fn as_real(value: &Value) -> f64 {
    match *value {
        Value::Ordinal(value) => value as f64,
        Value::Real(value) => value,
        _ => f64::NAN,
    }
}

fn integer_arithmetic(a: i64, operator: Operator, b: i64) -> Result<i64, &'static str> {
    let result = match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Div | Operator::Mod if b == 0 => return Err("divides by zero"),
        Operator::Div => a.checked_div(b),
        Operator::Mod if b < 0 => return Err("has a negative number after `mod`"),
        Operator::Mod => Some(a.rem_euclid(b)),
        _ => return Err("is not a constant"),
    };
    result.ok_or("is far larger than maxint")
}

fn real_arithmetic(a: f64, operator: Operator, b: f64) -> Result<f64, &'static str> {
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide if b == 0.0 => return Err("divides by zero"),
        Operator::Divide => a / b,
        _ => return Err("has a real where `div` and `mod` need integers"),
    };
    if result.is_finite() { Ok(result) } else { Err("is larger than the largest real") }
}
