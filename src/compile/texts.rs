//! Compiles expressions on strings. Any character or string is pushed as one cell, a text.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{
    Address, Compare, FetchHandle, Push, TextOfCharacter, TextOfShort,
};
use crate::bytecode::{Form, Relation, RuntimeCall, Subject};
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, LibraryCall, Link, Operands, Place};
use crate::model::{TypeId, TypeKind};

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
                    (ExprKind::Variable(_), TypeKind::String) => self.emit(FetchHandle(0)),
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

    /// Compiles a call of a routine on strings that has instructions of its own, if it is one.
    pub(super) fn string_routine(&mut self, call: &LibraryCall) -> bool {
        let model = self.model;
        let types: Vec<TypeId> =
            call.arguments.iter().filter_map(|it| Some(it.type_and_span()?.0)).collect();
        let is_whole = |ty| model.is_integer(ty) && ty != TypeId::QWORD;
        // How many of the first arguments are texts, and what is done with all.
        let (texts, work) = match (call.routine, &types[..]) {
            (Builtin::Length, &[ty]) if model.is_string(ty) => (1, RuntimeCall::TextLength),
            (Builtin::Copy, &[ty, _, _]) if model.is_string(ty) => (1, RuntimeCall::Substring),
            (Builtin::Trim, [_]) => (1, RuntimeCall::Trim),
            (Builtin::Pos | Builtin::PosEx, _) => (2, RuntimeCall::Position),
            (Builtin::Insert, &[_, ty, _]) if model.is_string(ty) => {
                (1, RuntimeCall::InsertText(ty))
            }
            (Builtin::Delete, &[ty, ..]) if model.is_string(ty) => (0, RuntimeCall::DeleteText(ty)),
            (Builtin::IntToStr, _) if is_whole(call.parameters[0]) => {
                (0, RuntimeCall::TextOfInteger)
            }
            (Builtin::Str, &[number, ty]) if is_whole(number) => (0, RuntimeCall::StoreText(ty)),
            _ => return false,
        };

        let mut pins = 0;
        for position in 0..types.len() {
            let (_, form) = self.library_argument(call, position, &mut pins);
            if position < texts && form == Form::Scalar {
                self.emit(TextOfCharacter);
            } else if position == 0 && call.routine == Builtin::Str {
                self.at(call.span, Subject::Plain);
                self.emit(RuntimeCall::TextOfInteger);
            }
        }
        self.at(call.span, Subject::Plain);
        self.emit(work);
        self.unpin(pins);
        true
    }

    pub(super) fn compare_texts(&mut self, left: &Expr, relation: Relation, right: &Expr) {
        let is_empty = matches!(&right.kind, ExprKind::Text(text) if text.is_empty());
        if is_empty && self.model.is_string(left.ty) && self.length(left) {
            return self.emit_all([Push(0), Compare(relation)]);
        }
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
