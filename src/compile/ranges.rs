//! Works out which values an ordinal expression can have, so that needless checks are left out.

use super::Compiler;
use crate::analysis::Interval;
use crate::bytecode::Instruction::Check;
use crate::bytecode::{Bounds, Destination, Subject};
use crate::library::Builtin::{Abs, Ord, Sqr};
use crate::model::TypeId;
use crate::model::typed::{Expr, ExprKind, Link, Operands, Operator};
use crate::source::Span;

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
            (TypeId::QWORD, _) if values.low < 0 => {
                self.at(span, Subject::FitUnsigned { destination, ty });
                self.emit(Check(Bounds::new(low.max(0), high.max(0))));
            }
            _ => self.check_fit(values, span, ty, destination),
        }
    }

    pub(super) fn check_range(
        &mut self,
        values: Interval,
        ty: TypeId,
        span: Span,
        subject: Subject,
    ) {
        let (low, high) = self.model.bounds(ty);
        if !values.is_within((low, high)) {
            self.at(span, subject);
            self.emit(Check(Bounds::new(low, high)));
        }
    }

    /// What a variable of this type can hold. P4's rules let any value of the host get in.
    pub(super) fn stored_values(&self, ty: TypeId) -> Interval {
        let declared = |ty| Interval::from(self.model.bounds(ty));
        match ty {
            TypeId::QWORD => Interval::ANY,
            _ if self.model.dialect.types_by_structure => {
                declared(ty).union(declared(self.model.host(ty)))
            }
            _ => declared(ty),
        }
    }

    pub(super) fn values(&self, expr: &Expr) -> Interval {
        match &expr.kind {
            &ExprKind::Ordinal(value) => Interval::new(value, value),
            ExprKind::Negate(operand) => self.values(operand).negated(),
            ExprKind::Function(Ord, operand) => self.values(operand),
            ExprKind::Function(Abs, operand) => Interval::new(0, self.values(operand).magnitude()),
            ExprKind::Function(Sqr, operand) => {
                let values = self.values(operand);
                Interval::new(0, values.apply(Operator::Multiply, values).high)
            }
            ExprKind::Chain(first, links) if self.model.is_integer(expr.ty) => {
                links.iter().fold(self.values(first), |left, link| self.values_after(left, link))
            }
            // A cast keeps any bits that fit, even if the type has no such value.
            ExprKind::Cast(_) if expr.ty != TypeId::QWORD => self.model.scalar(expr.ty).into(),
            _ => self.stored_values(expr.ty),
        }
    }

    fn values_after(&self, left: Interval, link: &Link) -> Interval {
        let right = self.values(&link.operand);
        match (link.operands, link.operator) {
            (Operands::Bits, Operator::And) if right.low >= 0 => Interval::new(0, right.high),
            (Operands::Ordinals, Operator::Mod) if self.model.dialect.signed_remainder => {
                left.remainder(right)
            }
            (Operands::Ordinals, operator) => match left.apply(operator, right) {
                Interval { low: i64::MIN, .. } | Interval { high: i64::MAX, .. } if link.wraps => {
                    Interval::ANY
                }
                values => values,
            },
            _ => self.model.scalar(link.ty).into(),
        }
    }
}
