//! Compiles expressions on strings. Any character or string is pushed as one cell, a text.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{Address, Fetch, TextOfCharacter, TextOfShort};
use crate::bytecode::{Relation, RuntimeCall, Subject};
use crate::model::typed::{Expr, ExprKind, Link, Operands, Place};
use crate::model::{Scalar, TypeId, TypeKind};

impl Compiler<'_> {
    /// Pushes a text. It may still be a variable's, so it must be used before any call.
    pub(super) fn text(&mut self, expr: &Expr) {
        let model = self.model;
        match (&expr.kind, model.type_kind(expr.ty)) {
            (ExprKind::Text(text), _) => {
                let slot = self.bytecode.constants.add_string(text);
                self.emit(Address(slot));
            }
            _ if model.is_scalar(expr.ty) => {
                self.expression(expr);
                self.emit(TextOfCharacter);
            }
            (ExprKind::Chain(first, links), _) => self.concatenation(first, links),
            (ExprKind::Library(call), _) if self.gives_text(call, expr.ty) => {
                self.library_call(call, Some(expr.ty));
            }
            (ExprKind::Cast(operand), TypeKind::String) => self.text(operand),
            (kind, type_kind) => {
                self.structure(expr, Purpose::READ);
                self.at(expr.span, Subject::Value(expr.ty));
                match (kind, type_kind) {
                    (ExprKind::Variable(_), TypeKind::String) => self.emit(Fetch(Scalar::Word, 0)),
                    (_, TypeKind::String) => self.emit(RuntimeCall::TakeText),
                    (_, TypeKind::ShortString(_)) => self.emit(TextOfShort),
                    _ => {
                        self.push_length(expr.ty);
                        let is_from_zero = |(index, _)| model.bounds(index).0 == 0;
                        let ends_at_zero = model.dialect.short_strings
                            && (model.is_open_array(expr.ty)
                                || model.array_parts(expr.ty).is_some_and(is_from_zero));
                        self.emit(RuntimeCall::TextOfArray(ends_at_zero));
                    }
                }
            }
        }
    }

    /// Pushes a text that stays as it is while a call runs, if `outlives_call`.
    pub(super) fn lasting_text(&mut self, expr: &Expr, outlives_call: bool) {
        self.text(expr);
        // Free Pascal reads a short string only after the calls beside it.
        let is_read_late = self.model.dialect.short_strings
            && matches!(self.model.type_kind(expr.ty), TypeKind::ShortString(_))
            && matches!(&expr.kind, ExprKind::Variable(place) if place.entire().is_some());
        if outlives_call
            && !is_read_late
            && !matches!(expr.kind, ExprKind::Text(_))
            && !self.model.is_scalar(expr.ty)
        {
            self.emit(RuntimeCall::OwnText);
        }
    }

    fn concatenation(&mut self, first: &Expr, links: &[Link]) {
        self.lasting_text(first, links.first().is_some_and(|link| link.operand.has_call()));
        for link in links {
            self.text(&link.operand);
            self.at(link.span, Subject::Plain);
            self.emit(RuntimeCall::Concatenate(link.ty != TypeId::STRING));
        }
    }

    pub(super) fn compare_texts(&mut self, left: &Expr, relation: Relation, right: &Expr) {
        self.lasting_text(left, right.has_call());
        self.text(right);
        self.emit(RuntimeCall::CompareTexts(relation));
    }

    pub(super) fn assign_text(&mut self, place: &Place, value: &Expr) {
        let is_long = place.ty == TypeId::STRING;
        let store = match &value.kind {
            // In `s := s + a + b`, joining `a` and `b` first lets them be appended in place.
            ExprKind::Chain(first, links)
                if links.iter().all(|link| {
                    link.operands == Operands::Texts && (link.ty == TypeId::STRING || !is_long)
                }) && self.model.is_string(place.ty) =>
            {
                let has_call = place.has_call() || links.iter().any(|link| link.operand.has_call());
                self.lasting_text(first, has_call);
                if links.len() == 1 {
                    self.lasting_text(&links[0].operand, place.has_call());
                } else {
                    self.concatenation(&links[0].operand, &links[1..]);
                }
                RuntimeCall::StoreJoined(place.ty)
            }
            _ => {
                self.lasting_text(value, place.has_call() || self.is_in_variant(place));
                RuntimeCall::StoreText(place.ty)
            }
        };

        self.address(place, Purpose::WRITE);
        self.at(value.span, Subject::Plain);
        self.emit(store);
    }
}
