//! Works out which values an ordinal expression can have, so that needless checks are left out.

use super::*;
use crate::limits::MAXINT;

/// The least and the greatest value. Arithmetic on it saturates.
pub(super) type Interval = (i64, i64);

const ANYTHING: Interval = (i64::MIN, i64::MAX);

impl Compiler<'_> {
    /// Checks the ordinal value on top of the stack against the type of where it is going.
    pub(super) fn check_fit(
        &mut self,
        values: Interval,
        span: Span,
        ty: TypeId,
        destination: Destination,
    ) {
        if self.model.is_ordinal(ty) {
            self.check_range(values, ty, span, Subject::Fit { destination, ty });
        }
    }

    pub(super) fn check_range(
        &mut self,
        (least, greatest): Interval,
        ty: TypeId,
        span: Span,
        subject: Subject,
    ) {
        let (low, high) = self.model.bounds(ty);
        if least < low || greatest > high {
            self.at(span, subject);
            self.emit(Check(Bounds::new(low, high)));
        }
    }

    /// What a variable of this type can hold. P4's rules let any value of the host get in.
    pub(super) fn stored_values(&self, ty: TypeId) -> Interval {
        self.model.bounds(if self.model.dialect.types_by_structure {
            self.model.host(ty)
        } else {
            ty
        })
    }

    pub(super) fn values(&self, expr: &Expr) -> Interval {
        use StandardFunction::*;
        match &expr.kind {
            &ExprKind::Ordinal(value) => (value, value),
            ExprKind::Negate(operand) => negated(self.values(operand)),
            ExprKind::Function(Ord, operand) => self.values(operand),
            ExprKind::Function(Abs, operand) => {
                let (least, greatest) = self.values(operand);
                (0, greatest.max(least.saturating_neg()))
            }
            ExprKind::Function(Sqr, operand) => {
                let values = self.values(operand);
                (0, combine(values, Operator::Multiply, values).1)
            }
            ExprKind::Function(Trunc | Round, _) => (-MAXINT, MAXINT),
            ExprKind::Chain(first, links) if expr.ty == TypeId::INTEGER => {
                let apply =
                    |left, link: &Link| combine(left, link.operator, self.values(&link.operand));
                links.iter().fold(self.values(first), apply)
            }
            _ => self.stored_values(expr.ty),
        }
    }
}

fn negated((least, greatest): Interval) -> Interval {
    (greatest.saturating_neg(), least.saturating_neg())
}

fn combine(left: Interval, operator: Operator, right: Interval) -> Interval {
    match operator {
        Operator::Add => (left.0.saturating_add(right.0), left.1.saturating_add(right.1)),
        Operator::Subtract => (left.0.saturating_sub(right.1), left.1.saturating_sub(right.0)),
        Operator::Multiply => {
            let corners = [left.0, left.1].map(|a| [right.0, right.1].map(|b| a.saturating_mul(b)));
            let corners = corners.as_flattened().iter();
            corners
                .fold((i64::MAX, i64::MIN), |(least, greatest), &c| (least.min(c), greatest.max(c)))
        }
        Operator::Div if right.0 >= 0 => {
            (left.0.min(0) / right.0.max(1), left.1.max(0) / right.0.max(1))
        }
        Operator::Div => (left.0.min(negated(left).0), left.1.max(negated(left).1)),
        Operator::Mod => (0, right.1.max(1) - 1),
        _ => ANYTHING,
    }
}
