//! Works out which values an ordinal expression can have, so that needless checks are left out.

use super::Compiler;
use crate::bytecode::Instruction::Check;
use crate::bytecode::{Bounds, Destination, Subject};
use crate::library::Builtin::{Abs, Ord, Sqr};
use crate::model::TypeId;
use crate::model::typed::{Expr, ExprKind, Link, Operands, Operator};
use crate::source::Span;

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

    /// The same for a value of a known type. A `qword` past `int64` looks negative on the stack.
    pub(super) fn check_conversion(
        &mut self,
        values: Interval,
        from: TypeId,
        span: Span,
        ty: TypeId,
        destination: Destination,
    ) {
        let (low, high) = self.model.bounds(ty);
        match (from, ty) {
            (TypeId::QWORD, TypeId::QWORD) => {}
            (TypeId::QWORD, _) if values.0 < 0 => {
                self.at(span, Subject::FitUnsigned { destination, ty });
                self.emit(Check(Bounds::new(low.max(0), high.max(0))));
            }
            _ => self.check_fit(values, span, ty, destination),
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
        let (own, host) = (self.model.bounds(ty), self.model.bounds(self.model.host(ty)));
        match ty {
            TypeId::QWORD => ANYTHING,
            _ if self.model.dialect.types_by_structure => (own.0.min(host.0), own.1.max(host.1)),
            _ => own,
        }
    }

    pub(super) fn values(&self, expr: &Expr) -> Interval {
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
            ExprKind::Chain(first, links) if self.model.is_integer(expr.ty) => {
                links.iter().fold(self.values(first), |left, link| self.values_after(left, link))
            }
            // A cast keeps any bits that fit, even if the type has no such value.
            ExprKind::Cast(_) if expr.ty != TypeId::QWORD => self.model.scalar(expr.ty).range(),
            _ => self.stored_values(expr.ty),
        }
    }

    fn values_after(&self, left: Interval, link: &Link) -> Interval {
        let right = self.values(&link.operand);
        match (link.operands, link.operator) {
            (Operands::Bits, Operator::And) if right.0 >= 0 => (0, right.1),
            (Operands::Ordinals, Operator::Mod) if self.model.dialect.signed_remainder => {
                let most = right.1.max(negated(right).1).max(1) - 1;
                (if left.0 < 0 { -most } else { 0 }, most)
            }
            (Operands::Ordinals, operator) => match combine(left, operator, right) {
                (i64::MIN, _) | (_, i64::MAX) if link.wraps => ANYTHING,
                values => values,
            },
            _ => self.model.scalar(link.ty).range(),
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
