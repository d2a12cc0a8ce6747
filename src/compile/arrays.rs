//! Compiles the indexing of arrays and strings, and finds their bounds and elements.

use super::Compiler;
use super::places::{Location, Purpose};
use crate::bytecode::Instruction::{
    self, Add, Compare, Drop, Duplicate, Fetch, Index, IndexOpen, IndexRefCounted, IndexShort,
    JumpIf, Max, Multiply, Offset, Peek, Push, Store, Subtract, Unshare,
};
use crate::bytecode::header::{ELEMENTS, LENGTH};
use crate::bytecode::{Descriptor, Dimension, Form, Relation, RuntimeCall, Slot, Subject};
use crate::model::typed::{Expr, ExprKind, Place, ProjectionKind, Root};
use crate::model::{Id, Scalar, TypeId, TypeKind};
use crate::source::Span;

impl Compiler<'_> {
    /// `purpose` is what the element is found for, and `pins` counts what that holds.
    pub(super) fn element(
        &mut self,
        array: Location,
        (ty, span): (TypeId, Span),
        index: &Expr,
        purpose: Purpose,
        pins: &mut u32,
    ) -> Location {
        let model = self.model;
        let index_type = model.array_parts(ty).map_or(TypeId::INT64, |(index, _)| index);
        let subject = Subject::Index { array: span, ty: index_type };
        let stride = self.size(model.element(ty).expect("only an array or a string is indexed"));
        let bounds = self.bounds(index_type);

        let (instruction, offset) = match (model.type_kind(ty), &index.kind) {
            (TypeKind::Dynamic(_) | TypeKind::String, _) => {
                return self.open_element(array, (ty, span), index, purpose, pins);
            }
            // The length, which can be set while the string has no value.
            (TypeKind::ShortString(_), ExprKind::Ordinal(0)) => return array,
            // A string may be filled first, and given its length afterwards.
            (&TypeKind::ShortString(capacity), _) if purpose.may_change => {
                self.push_location(array);
                self.expression(index);
                self.at(index.span, subject);
                self.emit(Index(Dimension { low: 0, extent: capacity.into(), stride: 1 }));
                return Location::Character;
            }
            (&TypeKind::ShortString(capacity), _) => {
                self.push_location(array);
                self.expression(index);
                self.at(index.span, subject);
                self.emit(IndexShort(capacity));
                return Location::Character;
            }
            (&TypeKind::Conformant { low, .. }, _) => {
                self.push_location(array);
                let known = u32::try_from(stride).ok().filter(|_| model.is_open_array(ty));
                (IndexOpen(self.slot(low).and_on(Descriptor::CELLS), known.unwrap_or(0)), 0)
            }
            (_, &ExprKind::Ordinal(value)) if let Some(position) = bounds.position(value) => {
                return array.plus(position * stride);
            }
            _ => {
                let dimension = Dimension { low: bounds.low, extent: bounds.extent as u32, stride };
                (Index(dimension), self.push_base(array))
            }
        };

        self.expression(index);
        self.at(index.span, subject);
        self.emit(instruction);
        Location::Offset(offset)
    }

    fn open_element(
        &mut self,
        array: Location,
        (ty, span): (TypeId, Span),
        index: &Expr,
        purpose: Purpose,
        pins: &mut u32,
    ) -> Location {
        // A call in the index may change the length, and so move the elements.
        let early = index.has_call().then(|| {
            let slot = self.out.temporary_cell();
            self.expression(index);
            self.emit(Store(slot));
            slot
        });

        let is_string = ty == TypeId::STRING;
        self.at(span, Subject::Value(ty));
        if is_string && purpose.may_change {
            self.push_location(array);
            self.emit(Unshare);
        } else {
            self.load(array, ty);
        }
        if purpose.pins_target {
            self.emit(RuntimeCall::PinRefCounted(ty));
            *pins += 1;
        }

        match early {
            Some(slot) => self.emit(Peek(slot)),
            None => self.expression(index),
        }
        self.at(index.span, Subject::Index { array: span, ty: TypeId::INT64 });
        let stride = self.model.element(ty).map_or(1, |element| self.size(element));
        self.emit(IndexRefCounted(is_string.into(), stride));
        if is_string { Location::Character } else { Location::Offset(0) }
    }

    /// Leaves the address of a slice's first element, and sets the bounds of its type.
    pub(super) fn slice(
        &mut self,
        array: Location,
        (whole, span): (TypeId, Span),
        ends: &[Expr; 2],
        ty: TypeId,
        purpose: Purpose,
        pins: &mut u32,
    ) {
        let TypeKind::Conformant { low, high, element, .. } = *self.model.type_kind(ty) else {
            unreachable!("a slice is an open array")
        };
        let (low, high, done) = (self.slot(low), self.slot(high), self.out.new_target());
        self.push_location(array);
        let [first, last] = ends.each_ref().map(|end| {
            let slot = self.out.temporary_cell();
            self.expression(end);
            self.emit(Store(slot));
            slot
        });

        // While the ends are checked, the bounds are those of the whole.
        self.at(span, Subject::Value(whole));
        let count = self.open(whole, purpose, pins);
        let (start, index) = match self.model.array_parts(whole) {
            Some((index, _)) => (self.bounds_of(whole)[0], index),
            None => (Push(self.model.is_string(whole).into()), TypeId::INT64),
        };
        self.emit_all([start, Store(low), start].into_iter().chain(count));
        self.emit_all([Add, Push(1), Subtract, Store(high)]);
        self.emit_all([Push(self.size(element) as i64), Store(low.plus(Descriptor::STRIDE_CELL))]);

        // An empty slice may lie anywhere.
        self.emit_all([Peek(last), Peek(first), Compare(Relation::LESS), JumpIf(true, done)]);
        let element_at = |slot| [Peek(slot), IndexOpen(low.and_on(Descriptor::CELLS), 0)];
        self.at(ends[1].span, Subject::Index { array: span, ty: index });
        self.emit_all([Duplicate].into_iter().chain(element_at(last)).chain([Drop]));
        self.at(ends[0].span, Subject::Index { array: span, ty: index });
        self.emit_all(element_at(first));

        self.out.place(done);
        self.emit_all([
            Push(0),
            Store(low),
            Peek(last),
            Peek(first),
            Subtract,
            Push(-1),
            Max,
            Store(high),
        ]);
        if self.model.is_string(whole) {
            self.push_length(ty);
            self.emit(RuntimeCall::ExposeCharacters);
        }
    }

    /// Replaces the address of an array of any kind by that of its first element, and gives what
    /// pushes the number of elements. A string's characters are elements too.
    pub(super) fn open(
        &mut self,
        ty: TypeId,
        purpose: Purpose,
        pins: &mut u32,
    ) -> Vec<Instruction> {
        let count = self.out.temporary_cell();
        match *self.model.type_kind(ty) {
            TypeKind::Dynamic(_) | TypeKind::String => {
                self.emit(if ty == TypeId::STRING && purpose.may_change {
                    Unshare
                } else {
                    Fetch(Scalar::Word, 0)
                });
                if purpose.pins_target {
                    self.emit(RuntimeCall::PinRefCounted(ty));
                    *pins += 1;
                }
                let length = Fetch(Scalar::Word, LENGTH as u64);
                self.emit_all([Duplicate, length, Store(count), Offset(ELEMENTS as u64)]);
            }
            TypeKind::ShortString(_) => {
                self.emit_all([Duplicate, Fetch(Scalar::U8, 0), Store(count), Offset(1)])
            }
            _ => return self.length_of(ty),
        }
        vec![Peek(count)]
    }

    /// Pushes a variable for an untyped parameter: its address, the end of the array that it is an
    /// element of or else its own end, and the type of its innermost elements.
    pub(super) fn extent(&mut self, place: &Place, purpose: Purpose) -> u32 {
        let model = self.model;
        if let Root::Variable(variable) = place.root
            && place.ty == TypeId::UNTYPED
        {
            self.push_extent_of(self.slot(variable));
            return 0;
        }

        let mut first = place.projections.len();
        while let Some(projection) = place.projections[..first]
            .last()
            .filter(|projection| matches!(projection.kind, ProjectionKind::Index(_)))
        {
            first -= 1;
            if model.array_parts(projection.from).is_none() {
                break;
            }
        }

        let whole = place.projections.get(first).map_or(place.ty, |projection| projection.from);
        let (location, mut pins) =
            self.locate_projections(place, &place.projections[..first], purpose);
        let (start, end) = (self.out.temporary_cell(), self.out.temporary_cell());
        self.push_location(location);
        self.emit_all([Duplicate, Store(start)]);
        let is_ref_counted =
            matches!(model.type_kind(whole), TypeKind::Dynamic(_) | TypeKind::String);
        if is_ref_counted && first < place.projections.len() {
            let count = self.open(whole, purpose, &mut pins);
            let stride = model.element(whole).map_or(1, |element| self.size(element));
            self.emit_all(count.into_iter().chain([Push(stride as i64), Multiply]));
        } else {
            self.push_size(whole);
        }
        self.emit_all([Add, Store(end), Peek(start)]);

        let mut location = Location::Offset(0);
        for (position, projection) in place.projections.iter().enumerate().skip(first) {
            let so_far =
                position.checked_sub(1).map_or(place.root_span, |at| place.projections[at].span);
            location = self.project(location, projection, so_far, purpose.held(false), &mut pins);
        }
        self.push_base_and_offset(location);

        let element = if model.is_string(whole) && first < place.projections.len() {
            TypeId::UNTYPED
        } else {
            self.model.innermost_element(place.ty)
        };
        self.emit_all([Peek(end), Push(element.index() as i64)]);
        pins
    }

    /// Pushes the three cells of an untyped parameter.
    pub(super) fn push_extent_of(&mut self, parameter: Slot) {
        self.emit_all((0..Form::Extent.cells()).map(|cell| Peek(parameter.plus(cell))));
    }

    /// Pushes the number of bytes in a value of a type, which may be conformant.
    pub(super) fn push_size(&mut self, ty: TypeId) {
        let TypeKind::Conformant { low, .. } = *self.model.type_kind(ty) else {
            return self.emit(Push(self.size(ty) as i64));
        };
        self.push_length(ty);
        self.emit_all([Peek(self.slot(low).plus(Descriptor::STRIDE_CELL)), Multiply]);
    }

    /// Pushes the number of elements of an array with bounds.
    pub(super) fn push_length(&mut self, array: TypeId) {
        self.emit_all(self.length_of(array));
    }

    fn length_of(&self, array: TypeId) -> Vec<Instruction> {
        match self.bounds_of(array) {
            [Push(low), Push(high)] => vec![Push(high - low + 1)],
            [low, high] => vec![high, low, Subtract, Push(1), Add],
        }
    }

    /// The instructions that push the first and the last index of an array.
    pub(super) fn bounds_of(&self, array: TypeId) -> [Instruction; 2] {
        match *self.model.type_kind(array) {
            TypeKind::Conformant { low, high, .. } => [Peek(self.slot(low)), Peek(self.slot(high))],
            TypeKind::Array { index, .. } => <[i64; 2]>::from(self.model.bounds(index)).map(Push),
            _ => unreachable!("only an array has bounds"),
        }
    }
}
