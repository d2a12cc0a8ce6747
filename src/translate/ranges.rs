//! The values that an integer expression can have, as far as declared types tell.

use super::Context;
use crate::analysis::Interval;
use crate::library::Builtin;
use crate::syntax::ast::{Expr, ExprKind, Operator, UnaryOperator};

/// The magnitude of a result that nothing is known of. `i64::MAX` is kept for one that may overflow.
const UNKNOWN: i64 = i64::MAX - 1;

impl Context<'_> {
    /// `None` unless the expression is an integer.
    pub fn range(&self, expr: &Expr) -> Option<Interval> {
        if !self.is_integer(expr) {
            return None;
        }
        let magnitude = |value| Some(Interval::new(0, self.range(value)?.magnitude()));
        match &expr.without_parentheses().kind {
            ExprKind::Unary(UnaryOperator::Minus, operand) => Some(self.range(operand)?.negated()),
            ExprKind::Chain(first, links) => {
                links.iter().try_fold(self.range(first)?, |left, link| {
                    Some(self.range_after(left, link.operator, self.range(&link.operand)?))
                })
            }
            ExprKind::Designator(call) => match (self.builtin(call), call.arguments()) {
                (Some(Builtin::Ord), [only]) => self.declared_range(&only.value),
                (Some(Builtin::Abs), [only]) => magnitude(&only.value),
                (Some(Builtin::Sqr), [only]) => {
                    magnitude(&only.value).map(|root| root.apply(Operator::Multiply, root))
                }
                _ => self.declared_range(expr),
            },
            _ => self.declared_range(expr),
        }
    }

    fn declared_range(&self, expr: &Expr) -> Option<Interval> {
        let declared = self.model.range(self.type_of(expr))?.into_inner();
        let only = self.ordinal(expr).map(|only| i64::try_from(only).unwrap_or(i64::MAX));
        Some(only.map_or(declared, |only| (only, only)).into())
    }

    /// The values of `left operator right`. Once an operand may be negative, only its magnitude counts.
    pub fn range_after(&self, left: Interval, operator: Operator, right: Interval) -> Interval {
        let is_signed = left.low < 0 || right.low < 0;
        let magnitude = match operator {
            Operator::Multiply if is_signed => left.magnitude().saturating_mul(right.magnitude()),
            Operator::Div if is_signed => left.magnitude(),
            Operator::Mod if self.is_fpc() && left.low < 0 => right.magnitude(),
            Operator::ShiftRight | Operator::And => left.magnitude(),
            _ if let values = left.apply(operator, right)
                && values != Interval::ANY =>
            {
                return values;
            }
            Operator::Add | Operator::Subtract => i64::MAX,
            _ => UNKNOWN,
        };
        Interval::new(-magnitude, magnitude)
    }
}
