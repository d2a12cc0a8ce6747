//! The values that an integer expression can have, as far as declared types tell.

use super::Context;
use crate::library::Builtin;
use crate::syntax::ast::{Expr, ExprKind, Operator, UnaryOperator};

/// The least value and the greatest.
#[derive(Clone, Copy)]
pub struct Range(pub i128, pub i128);

impl Range {
    pub fn may_be_negative(self) -> bool {
        self.0 < 0
    }

    pub fn magnitude(self) -> i128 {
        self.0.saturating_abs().max(self.1.saturating_abs())
    }

    /// The values of `self operator right`. `mod` is ISO's.
    pub fn after(self, operator: Operator, right: Range) -> Range {
        let (Range(a, b), Range(c, d)) = (self, right);
        match operator {
            Operator::Add => Range(a.saturating_add(c), b.saturating_add(d)),
            Operator::Subtract => Range(a.saturating_sub(d), b.saturating_sub(c)),
            Operator::Multiply if a >= 0 && c >= 0 => {
                Range(a.saturating_mul(c), b.saturating_mul(d))
            }
            Operator::Multiply => Range::around(self.magnitude().saturating_mul(right.magnitude())),
            Operator::Div if a >= 0 && c >= 0 => Range(0, b / c.max(1)),
            Operator::Mod => Range(0, d.max(1) - 1),
            Operator::Div | Operator::ShiftRight | Operator::And => Range::around(self.magnitude()),
            _ => Range::around(i64::MAX.into()),
        }
    }

    fn around(magnitude: i128) -> Range {
        Range(-magnitude, magnitude)
    }
}

impl Context<'_> {
    /// `None` unless the expression is an integer.
    pub fn range(&self, expr: &Expr) -> Option<Range> {
        let declared = |expr| {
            let (low, high) = self.model.range(self.type_of(expr))?.into_inner();
            Some(
                self.ordinal(expr).map_or(Range(low.into(), high.into()), |only| Range(only, only)),
            )
        };
        if !self.is_integer(expr) {
            return None;
        }
        match &expr.without_parentheses().kind {
            ExprKind::Unary(UnaryOperator::Minus, operand) => {
                Some(Range(0, 0).after(Operator::Subtract, self.range(operand)?))
            }
            ExprKind::Chain(first, links) => {
                links.iter().try_fold(self.range(first)?, |left, link| {
                    let (right, is_signed) =
                        (self.range(&link.operand)?, self.is_fpc() && left.may_be_negative());
                    let values = left.after(link.operator, right);
                    Some(if is_signed && link.operator == Operator::Mod {
                        Range::around(right.magnitude())
                    } else {
                        values
                    })
                })
            }
            ExprKind::Designator(call) => match (self.builtin(call), call.arguments()) {
                (Some(Builtin::Ord), [only]) => declared(&only.value),
                (Some(Builtin::Abs), [only]) => {
                    Some(Range(0, self.range(&only.value)?.magnitude()))
                }
                (Some(Builtin::Sqr), [only]) => {
                    Some(Range(0, self.range(&only.value)?.magnitude().saturating_pow(2)))
                }
                _ => declared(expr),
            },
            _ => declared(expr),
        }
    }
}
