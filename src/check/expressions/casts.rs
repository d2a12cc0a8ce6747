//! Checks casts, which are written as the call of a type's name.

use super::designators::extend;
use super::operands::Operand;
use crate::check::Checker;
use crate::check::calls::arguments::Actual;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, ProjectionKind};
use crate::model::{TypeFlags, TypeId, WORD};
use crate::source::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    /// If the cast is `assigned` to, it must keep the variable and its size.
    pub fn cast(
        &mut self,
        ty: TypeId,
        arguments: &'a [ast::Argument],
        span: Span,
        assigned: bool,
    ) -> Option<Operand> {
        self.count_arguments(&self.model.describe(ty), 1..=1, arguments, span)?;
        let written = &arguments[0].value;
        let actual = if self.model.procedural(ty).is_some() {
            Actual::Value(self.expression_for(written, ty))
        } else {
            self.actual(written)
        };

        let from = actual.ty();
        let value = match actual {
            Actual::Variable(mut access) if from == ty && assigned => {
                access.place.span = span;
                return Some(Operand::Variable(access));
            }
            Actual::Variable(mut access)
                if (assigned || !self.converts(from, ty)) && self.overlays(from, ty) =>
            {
                access.place.span = span;
                extend(&mut access.place, ProjectionKind::Cast, ty, span);
                return Some(Operand::Variable(access));
            }
            Actual::Brackets(members, span) if self.model.is_dynamic(ty) => {
                self.array_value(members, ty, span)
            }
            other => self.actual_value(other),
        };

        if value.ty == TypeId::ERROR || ty == TypeId::ERROR {
            return None;
        }
        if !self.converts(value.ty, ty) {
            self.report(self.bad_cast(&value, ty, span));
            return None;
        }
        Some(Operand::Value(Expr { span, ..self.converted(value, ty) }))
    }

    /// Whether a cast makes a new value, rather than reading the same bytes as another type.
    fn converts(&self, from: TypeId, to: TypeId) -> bool {
        let model = &self.model;
        model.is_ordinal(from) && model.is_ordinal(to)
            || model.is_pointer(from) && model.is_pointer(to)
            || model.assignable(to, from) && !model.is_char_array(to)
    }

    fn overlays(&self, from: TypeId, to: TypeId) -> bool {
        let (source, target) = (self.model.layout(from), self.model.layout(to));
        if from == TypeId::UNTYPED {
            return matches!(target.flags, TypeFlags::NONE | TypeFlags::UNLIKE_IMAGE);
        }
        target.is_plain()
            && source.is_plain()
            && source.size == target.size
            && !self.model.is_conformant(from)
    }

    fn converted(&mut self, value: Expr, ty: TypeId) -> Expr {
        let span = value.span;
        match value.kind {
            _ if value.ty == ty => value,
            ExprKind::Function(Builtin::Trunc | Builtin::Round, _) if self.is_wide(ty) => {
                self.wrapped(Expr { ty: TypeId::INT64, ..value }, ty)
            }
            _ if self.model.is_ordinal(ty) => self.wrapped(value, ty),
            ExprKind::Real(_) => self.as_real(value, ty),
            _ if self.model.is_integer(value.ty) => self.as_real(value, ty),
            ExprKind::Text(ref text)
                if ty == TypeId::STRING || text.len() < self.model.size_of(ty) as usize =>
            {
                Expr { ty, ..value }
            }
            ExprKind::Nil | ExprKind::Routine(_) | ExprKind::Array(_) => Expr { ty, ..value },
            _ if self.model.is_real(ty)
                || self.model.is_string(ty)
                || self.model.is_pointer(ty) =>
            {
                Expr { kind: ExprKind::Cast(Box::new(value)), ty, span }
            }
            _ => value,
        }
    }

    /// An ordinal value as another type, keeping as many of its bits as that has.
    pub fn wrapped(&self, value: Expr, ty: TypeId) -> Expr {
        let span = value.span;
        let ExprKind::Ordinal(bits) = value.kind else {
            return Expr { kind: ExprKind::Cast(Box::new(value)), ty, span };
        };
        let unused = i64::BITS - u8::BITS * self.model.size_of(ty).min(WORD) as u32;
        let kept = match self.is_signed(ty) {
            true => bits << unused >> unused,
            false => ((bits as u64) << unused >> unused) as i64,
        };
        let (low, high) = self.model.bounds(ty);
        match (low..=high).contains(&kept) {
            true => Expr::ordinal(kept, ty, span),
            false if self.model.is_integer(ty) => Expr::ordinal(kept, self.stored_as(ty), span),
            false => Expr { kind: ExprKind::Cast(Box::new(value)), ty, span },
        }
    }

    fn bad_cast(&self, value: &Expr, ty: TypeId, span: Span) -> Diagnostic {
        let model = &self.model;
        let is_address = |ty| model.is_pointer(ty) || model.procedural(ty).is_some();
        if is_address(ty) || is_address(value.ty) {
            return self.left_out(span, "casts between pointers and other types");
        }
        if value.ty == TypeId::UNTYPED {
            return self
                .left_out(span, "untyped parameters that hold pointers, long strings or variants");
        }

        let (text, found) = (self.text(value.span), self.a_value_of(value.ty));
        let text = format!("`{text}` is {found}, which cannot be cast to {}", model.describe(ty));
        Diagnostic::new(codes::TYPE_MISMATCH, span, text).help(match () {
            () if model.is_real(value.ty) && model.is_integer(ty) => {
                "`round` or `trunc` turns a real into an integer"
            }
            () if model.is_text(value.ty) && model.is_numeric(ty) => {
                "`strtoint` and `strtofloat` read a number from text"
            }
            () if model.is_numeric(value.ty) && model.is_string(ty) => {
                "`inttostr` and `str` make text of a number"
            }
            () => {
                "a cast converts an ordinal value, or reads a variable as a type of the same size"
            }
        })
    }
}
