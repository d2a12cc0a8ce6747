//! Makes a value fit the type of the place where it is put.

use std::sync::Arc;

use crate::check::Checker;
use crate::check::expressions::designators::extend;
use crate::check::expressions::folding::bytes_of;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, ProjectionKind};
use crate::model::{Type, TypeId, TypeKind};

/// An array that is copied one element at a time has at most so many.
const MAX_ELEMENTS: u64 = 1 << 12;
/// No literal is padded to more than this.
const MAX_PADDING_LENGTH: i128 = 1 << 16;

impl Checker<'_> {
    /// Converts a value for assignment to a type. `place` names what is assigned to.
    pub fn fit(
        &mut self,
        mut value: Expr,
        target: TypeId,
        place: impl FnOnce(&Self) -> String,
    ) -> Expr {
        self.pad_literal(&mut value, target);
        // The machine fills the array itself, but a conversion to Ratpas must write the zeros out.
        if self.dialect.short_strings
            && let Some(bytes) = self.padded(&value, target, 0)
        {
            self.model.fitted_literals.insert(value.span, (bytes.into(), target));
        }
        if let Some(elements) = self.elements_for(&value, target) {
            return Expr { kind: ExprKind::Array(elements), ty: target, span: value.span };
        }
        if value.ty == TypeId::ERROR || self.model.assignable(target, value.ty) {
            return self.convert(value, target);
        }

        let place = place(self);
        let diagnostic = if self.model.has_file(target) && self.model.has_file(value.ty) {
            let text = format!("{place} is or holds a file, and a file cannot be assigned");
            Diagnostic::new(codes::TYPE_MISMATCH, value.span, text)
                .help("copy it one component at a time")
        } else {
            let (wanted, found) = (self.model.describe(target), self.a_value_of(value.ty));
            let text =
                format!("{place} has type {wanted}, but `{}` is {found}", self.text(value.span));
            self.mismatch(text, target, value.ty, value.span)
        };
        self.report(diagnostic);
        value
    }

    /// The elements of a small array with fixed bounds, if it is given to a dynamic one.
    fn elements_for(&self, array: &Expr, target: TypeId) -> Option<Vec<Expr>> {
        let (
            ExprKind::Variable(place),
            &TypeKind::Array { index, element, .. },
            &TypeKind::Dynamic(wanted),
        ) = (&array.kind, self.model.type_kind(array.ty), self.model.type_kind(target))
        else {
            return None;
        };
        let (low, high) = self.model.bounds(index);
        let part = |position| {
            let mut part = place.clone();
            let index = Box::new(Expr::ordinal(position, index, array.span));
            extend(&mut part, ProjectionKind::Index(index), element, array.span);
            part.into_value()
        };
        let fits = self.model.same(wanted, element)
            && !place.has_call()
            && high.abs_diff(low) < MAX_ELEMENTS;
        fits.then(|| (low..=high).map(part).collect())
    }

    fn convert(&mut self, value: Expr, target: TypeId) -> Expr {
        let (model, span) = (&self.model, value.span);
        match value.kind {
            _ if value.ty == target || value.ty == TypeId::ERROR => value,
            _ if model.is_real(target) => self.as_real(value, target),
            ExprKind::Function(Builtin::Trunc | Builtin::Round, _)
                if value.ty == TypeId::INTEGER && self.is_wide(target) =>
            {
                Expr { ty: TypeId::INT64, ..value }
            }
            _ if model.is_ordinal(target) && !self.syntax.settings.at(span).range_checks => {
                if model.includes(target, value.ty) { value } else { self.wrapped(value, target) }
            }
            ExprKind::Nil if model.is_pointer(target) => value,
            ExprKind::Nil => Expr { ty: target, ..value },
            _ if [value.ty, target].contains(&TypeId::POINTER) => {
                Expr { kind: ExprKind::Cast(Box::new(value)), ty: target, span }
            }
            _ => value,
        }
    }

    /// A number as a real of this type.
    pub fn as_real(&self, value: Expr, ty: TypeId) -> Expr {
        let span = value.span;
        let kind = match self.number(&value) {
            _ if value.ty == ty || !self.model.is_numeric(value.ty) => return value,
            Some(number) if ty.rounded(number).is_finite() == number.is_finite() => {
                ExprKind::Real(ty.rounded(number))
            }
            _ if self.model.is_integer(value.ty) => ExprKind::ToReal(Box::new(value)),
            _ => ExprKind::Cast(Box::new(value)),
        };
        Expr { kind, ty, span }
    }

    /// Where the dialect allows it, fills a literal up to the length of an array of characters.
    pub fn pad_literal(&mut self, literal: &mut Expr, array: TypeId) {
        if self.dialect.padded_literals
            && let Some(bytes) = self.padded(literal, array, b' ')
        {
            self.retype_literal(literal, bytes, array);
        }
    }

    /// The bytes of a literal with a filler after them, if it is too short for an array of characters.
    fn padded(&self, literal: &Expr, array: TypeId, filler: u8) -> Option<Vec<u8>> {
        let Type {
            kind: TypeKind::Array { index, element: TypeId::CHAR, .. }, span: Some(_), ..
        } = self.model.types[array]
        else {
            return None;
        };
        let (low, high) = self.model.exact_bounds(index);
        let room = high - low + 1;
        if room > MAX_PADDING_LENGTH || self.model.compatible(array, literal.ty) {
            return None;
        }
        let mut bytes = bytes_of(literal).filter(|bytes| bytes.len() <= room as usize)?;
        bytes.resize(room as usize, filler);
        Some(bytes)
    }

    /// Where the dialect allows it, gives a literal the packing that a conformant array needs.
    pub fn literal_as_array(&mut self, mut literal: Expr, packed: bool) -> Expr {
        let is_standard = packed && matches!(literal.kind, ExprKind::Text(_));
        if let Some(bytes) = bytes_of(&literal)
            .filter(|bytes| self.dialect.padded_literals && !is_standard && !bytes.is_empty())
        {
            let ty = self.string_type(bytes.len(), packed);
            self.retype_literal(&mut literal, bytes, ty);
        }
        literal
    }

    fn retype_literal(&mut self, literal: &mut Expr, bytes: Vec<u8>, ty: TypeId) {
        let bytes: Arc<[u8]> = bytes.into();
        self.model.fitted_literals.insert(literal.span, (bytes.clone(), ty));
        *literal = Expr { kind: ExprKind::Text(bytes), ty, span: literal.span };
    }
}
