//! The type that arithmetic gives. Under `sized_arithmetic` it is what Free Pascal gives on a
//! 64-bit machine, as that decides wrap-around, the choice of overloads and how a real is written.

use crate::check::Checker;
use crate::limits::MAXINT;
use crate::model::TypeId;
use crate::model::typed::{Expr, ExprKind, Link, Operands};
use crate::source::Span;
use crate::syntax::ast::{Operator, UnaryOperator};

/// The sized integers, in the order in which Free Pascal tries them for a constant.
const SIZED: [TypeId; 8] = [
    TypeId::SHORTINT,
    TypeId::BYTE,
    TypeId::SMALLINT,
    TypeId::WORD,
    TypeId::LONGINT,
    TypeId::LONGWORD,
    TypeId::INT64,
    TypeId::QWORD,
];

impl Checker<'_> {
    /// The first of the sized integers that holds a range.
    pub fn type_holding(&self, low: i128, high: i128) -> Option<TypeId> {
        SIZED.into_iter().find(|&ty| {
            let (least, most) = self.model.exact_bounds(ty);
            least <= low && high <= most
        })
    }

    /// An integer constant, unless no type holds it.
    pub fn integer(&self, value: i128, span: Span) -> Option<Expr> {
        let ty = match self.type_holding(value, value)? {
            ty @ TypeId::QWORD => ty,
            ty if self.dialect.sized_arithmetic => ty,
            _ if value.abs() <= MAXINT.into() => TypeId::INTEGER,
            _ => TypeId::INT64,
        };
        Some(Expr { kind: ExprKind::Ordinal(value as i64), ty, span })
    }

    /// Whether an integer type has values outside `-maxint..maxint`.
    pub fn is_wide(&self, ty: TypeId) -> bool {
        let (low, high) = self.model.bounds(ty);
        low < -MAXINT || high > MAXINT
    }

    pub fn is_signed(&self, ty: TypeId) -> bool {
        self.model.bounds(ty).0 < 0
    }

    /// The sized integer that an integer type is stored as.
    pub fn stored_as(&self, ty: TypeId) -> TypeId {
        match (self.model.size_of(ty), self.is_signed(ty)) {
            (1, true) => TypeId::SHORTINT,
            (1, false) => TypeId::BYTE,
            (2, true) => TypeId::SMALLINT,
            (2, false) => TypeId::WORD,
            (4, _) if self.model.bounds(ty).1 > MAXINT => TypeId::LONGWORD,
            (4, _) => TypeId::LONGINT,
            _ if ty == TypeId::QWORD => ty,
            _ => TypeId::INT64,
        }
    }

    /// The type of a calculation on integers where they have no sizes of their own.
    pub fn plain_integer(&self, operands: &[TypeId]) -> TypeId {
        if operands.iter().any(|&ty| self.is_wide(ty)) { TypeId::INT64 } else { TypeId::INTEGER }
    }

    pub fn unary_type(&self, operator: UnaryOperator, ty: TypeId) -> TypeId {
        match operator {
            _ if !self.dialect.sized_arithmetic => self.plain_integer(&[ty]),
            UnaryOperator::Not => self.stored_as(ty),
            _ => TypeId::INT64,
        }
    }

    pub fn integer_operation(
        &self,
        left: &Expr,
        operator: Operator,
        right: &Expr,
        wraps: bool,
    ) -> Option<(Operands, TypeId)> {
        use Operator::{Add, And, Div, Mod, Multiply, Or, ShiftLeft, ShiftRight, Subtract, Xor};
        let is_sized = self.dialect.sized_arithmetic;
        let stored = [left.ty, right.ty].map(|ty| self.stored_as(ty));
        let has = |ty| stored.contains(&ty);
        let is_signed_64 = |value: &Expr| {
            self.stored_as(value.ty) == TypeId::INT64 && !self.is_unsigned_sum(value)
        };
        let is_unsigned = !self.is_signed(left.ty) && !self.is_signed(right.ty);

        let ty = match operator {
            ShiftLeft | ShiftRight => return Some((Operands::Bits, self.shifted_type(left.ty))),
            And | Or | Xor if is_sized => {
                return Some((Operands::Bits, self.bits_type(left.ty, operator, right.ty)));
            }
            Div | Mod if has(TypeId::QWORD) && self.is_natural(left) && self.is_natural(right) => {
                TypeId::QWORD
            }
            Add | Subtract | Multiply
                if has(TypeId::QWORD) && !is_signed_64(left) && !is_signed_64(right) =>
            {
                TypeId::QWORD
            }
            Add | Subtract | Multiply | Div | Mod if !is_sized => {
                self.plain_integer(&[left.ty, right.ty])
            }
            // Free Pascal makes any such sum or product unsigned, and then stops a program at
            // `a + b - c` or `a + b > -1`. Here it is so only where a result could differ.
            Add | Multiply if is_unsigned && wraps && !has(TypeId::INT64) => TypeId::QWORD,
            Multiply if stored == [TypeId::LONGWORD; 2] => TypeId::QWORD,
            Add | Subtract | Multiply | Div | Mod => TypeId::INT64,
            _ => return None,
        };
        Some((if ty == TypeId::QWORD { Operands::Unsigned } else { Operands::Ordinals }, ty))
    }

    fn is_natural(&self, value: &Expr) -> bool {
        self.is_unsigned_sum(value) || matches!(value.kind, ExprKind::Ordinal(0..))
    }

    /// Whether a value is unsigned, or is only sums and products of such values.
    fn is_unsigned_sum(&self, value: &Expr) -> bool {
        let ExprKind::Chain(first, links) = &value.kind else { return !self.is_signed(value.ty) };
        let keeps_sign = |link: &Link| {
            matches!(link.operator, Operator::Add | Operator::Multiply)
                && self.is_natural(&link.operand)
        };
        !self.is_signed(value.ty) || links.iter().rev().all(keeps_sign) && self.is_natural(first)
    }

    /// Without checks, Free Pascal also takes a narrower signed variable as a `qword`.
    pub fn compares_unsigned(&self, left: &Expr, right: &Expr, wraps: bool) -> bool {
        let is_converted = |side: &Expr| {
            wraps && side.constant().is_none() && self.stored_as(side.ty) != TypeId::INT64
        };
        [left.ty, right.ty].contains(&TypeId::QWORD)
            && [left, right].into_iter().all(|side| self.is_natural(side) || is_converted(side))
    }

    fn shifted_type(&self, ty: TypeId) -> TypeId {
        match self.stored_as(ty) {
            wide @ (TypeId::INT64 | TypeId::QWORD) => wide,
            _ if self.is_signed(ty) => TypeId::LONGINT,
            _ => TypeId::LONGWORD,
        }
    }

    fn bits_type(&self, left: TypeId, operator: Operator, right: TypeId) -> TypeId {
        let size = |ty| self.model.size_of(ty);
        let stored = [left, right].map(|ty| self.stored_as(ty));
        let ((a, b), (c, d)) = (self.model.exact_bounds(left), self.model.exact_bounds(right));
        let common = self.type_holding(a.min(c), b.max(d)).unwrap_or(TypeId::INT64);
        let masks = |mask, other| !self.is_signed(mask) && size(mask) >= size(other).max(4);
        match operator {
            Operator::And if masks(right, left) => stored[1],
            Operator::And if masks(left, right) => stored[0],
            Operator::And => common,
            _ if stored.contains(&TypeId::INT64) => TypeId::INT64,
            _ if stored.contains(&TypeId::QWORD) => TypeId::QWORD,
            _ if self.is_signed(left) == self.is_signed(right) => common,
            _ => TypeId::INT64,
        }
    }

    /// The type in which two numbers meet as reals.
    pub fn real_type(&self, left: TypeId, right: TypeId) -> TypeId {
        let mut widest_first = [TypeId::EXTENDED, TypeId::REAL, TypeId::SINGLE].into_iter();
        let widest = widest_first.find(|ty| [left, right].contains(ty));
        widest.filter(|_| self.dialect.sized_arithmetic).unwrap_or(TypeId::REAL)
    }

    /// The type of `pi`, `sin` and their kin.
    pub fn best_real(&self) -> TypeId {
        if self.dialect.sized_arithmetic { TypeId::EXTENDED } else { TypeId::REAL }
    }
}
