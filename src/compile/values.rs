//! Gives a value with parts a temporary variable, and keeps count of the handles in variables.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{self, Address, Assign, Push, Undefine};
use crate::bytecode::{Destination, RuntimeCall, SavedPlace, Slot, Subject};
use crate::model::typed::{Expr, ExprKind, Place, Projection, ProjectionKind, Root};
use crate::model::{Scalar, TypeFlags, TypeId, WithId};
use crate::source::Span;

/// The temporaries of a routine that hold handles. None is used for two things.
#[derive(Default)]
pub(super) struct RefCountedTemporaries {
    pub all: Vec<(Slot, TypeId)>,
    /// The temporaries that a statement being compiled must empty at its end.
    pub open: Vec<(Slot, TypeId)>,
}

impl Compiler<'_> {
    pub(super) fn is_ref_counted(&self, ty: TypeId) -> bool {
        self.model.layout(ty).flags.intersects(TypeFlags::REF_COUNTED)
    }

    /// Room for a value of a type, with no handles in it, until the statement ends.
    pub(super) fn temporary(&mut self, ty: TypeId) -> Slot {
        let cells = super::frames::cells_for(self.model, ty);
        if !self.is_ref_counted(ty) {
            return self.out.temporary_bytes(cells);
        }
        let slot = self.out.permanent_bytes(cells);
        self.ref_counted.all.push((slot, ty));
        self.ref_counted.open.push((slot, ty));
        // A loop's condition comes here again before its statement ends.
        self.release(slot, ty);
        slot
    }

    /// The same, as a new variable starts.
    pub(super) fn fresh_temporary(&mut self, ty: TypeId) -> Slot {
        let slot = self.temporary(ty);
        // A string shows that it has no value in its first cell.
        let cells =
            if self.model.is_string(ty) { 1 } else { super::frames::cells_for(self.model, ty) };
        self.emit(Undefine(slot.and_on(cells)));
        if ty != TypeId::STRING {
            self.start_empty(slot, ty);
        }
        slot
    }

    pub(super) fn start_empty(&mut self, slot: Slot, ty: TypeId) {
        if self.model.is_dynamic(ty)
            || ty == TypeId::STRING && self.model.dialect.strings_start_empty
        {
            self.emit_all([Push(0), Address(slot), Assign(Scalar::Word, 0)]);
        } else if self.is_ref_counted(ty) && ty != TypeId::STRING {
            self.emit(Address(slot));
            self.emit(RuntimeCall::StartEmpty(ty));
        }
    }

    pub(super) fn release(&mut self, slot: Slot, ty: TypeId) {
        self.count_handles(Address(slot), ty, RuntimeCall::Release);
    }

    /// Retains or releases the handles in the variable whose address an instruction pushes.
    pub(super) fn count_handles(
        &mut self,
        address: Instruction,
        ty: TypeId,
        count: fn(TypeId) -> RuntimeCall,
    ) {
        if self.is_ref_counted(ty) {
            self.emit(address);
            self.push_size(ty);
            self.emit(count(self.model.innermost_element(ty)));
        }
    }

    /// A place that stands for a variable that the source does not name.
    pub(super) fn place_at(&mut self, saved: SavedPlace, ty: TypeId, span: Span) -> Place {
        let with = WithId(u32::MAX - self.bytecode.withs.len() as u32);
        self.bytecode.withs.insert(with, saved);
        Place { root: Root::With(with), root_span: span, projections: Vec::new(), ty, span }
    }

    /// Pushes the address of a value that is no scalar, and gives the number of pins to undo.
    pub(super) fn structure(&mut self, expr: &Expr, purpose: Purpose) -> u32 {
        let slot = match &expr.kind {
            ExprKind::Variable(place) => return self.whole_address(place, purpose),
            ExprKind::Text(text) if !self.model.is_string(expr.ty) => {
                self.bytecode.constants.add(text)
            }
            ExprKind::Nil => self.bytecode.constants.add(&[0; size_of::<i64>()]),
            ExprKind::Call(call) => self.call(call).expect("a result with parts has a variable"),
            ExprKind::Library(call) if !self.gives_text(call, expr.ty) => {
                self.library_call(call, Some(expr.ty)).expect("a result with parts has a variable")
            }
            ExprKind::Array(elements) => self.new_array(elements, expr),
            ExprKind::Cast(operand) => self.converted(operand, expr.ty, Destination::None),
            _ => self.converted(expr, expr.ty, Destination::None),
        };
        self.emit(Address(slot));
        0
    }

    /// Puts a set or a text into a temporary of a type.
    pub(super) fn converted(&mut self, value: &Expr, ty: TypeId, destination: Destination) -> Slot {
        let slot = self.temporary(ty);
        if self.model.is_set(ty) {
            self.set(value);
            self.emit(Address(slot));
            self.store_set(ty, value.span, destination);
        } else {
            self.text(value);
            self.emit(Address(slot));
            self.emit(RuntimeCall::StoreText(ty));
        }
        slot
    }

    /// Whether a value must become a text on its way into a variable of a type.
    pub(super) fn goes_as_text(&self, value: &Expr, ty: TypeId) -> bool {
        let model = self.model;
        let is_alike = model.is_char_array(value.ty)
            && (value.ty == ty
                || !model.is_conformant(value.ty) && self.size(value.ty) == self.size(ty));
        model.is_string(ty) || model.is_char_array(ty) && !model.is_conformant(ty) && !is_alike
    }

    fn new_array(&mut self, elements: &[Expr], array: &Expr) -> Slot {
        let slot = self.temporary(array.ty);
        self.at(array.span, Subject::Plain);
        self.emit_all([Address(slot), Push(elements.len() as i64)]);
        self.emit(RuntimeCall::Resize(array.ty));
        let mut place = self.place_at(SavedPlace::Fixed(slot, 0), array.ty, array.span);
        for (position, element) in (0..).zip(elements) {
            self.at_element(&mut place, position, |compiler, place| {
                compiler.assign(place, element)
            });
        }
        slot
    }

    /// Compiles something with a place narrowed to one of its elements, counted from 0.
    pub(super) fn at_element(
        &mut self,
        array: &mut Place,
        position: i64,
        compile: impl FnOnce(&mut Self, &mut Place),
    ) {
        let low =
            self.model.array_parts(array.ty).map_or(0, |(index, _)| self.model.bounds(index).0);
        let index =
            Expr { kind: ExprKind::Ordinal(low + position), ty: TypeId::INT64, span: array.span };
        let element = self.model.element(array.ty).expect("only an array has elements");
        self.at_part(array, ProjectionKind::Index(Box::new(index)), element, compile);
    }

    pub(super) fn at_part(
        &mut self,
        whole: &mut Place,
        kind: ProjectionKind,
        ty: TypeId,
        compile: impl FnOnce(&mut Self, &mut Place),
    ) {
        let from = std::mem::replace(&mut whole.ty, ty);
        whole.projections.push(Projection { kind, from, span: whole.span });
        compile(self, whole);
        whole.projections.pop();
        whole.ty = from;
    }
}
