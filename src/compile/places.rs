//! Finds variables and their parts, and loads from and stores to them.

use super::Compiler;
use crate::bytecode::Instruction::{
    self, Address, Assign, CheckVariant, Fetch, FetchCharacter, FetchHandle, Follow, FollowAny,
    Load, Offset, Peek, Store,
};
use crate::bytecode::{
    FileName, FileOperation, Home, Keeping, RuntimeCall, SavedPlace, Slot, Subject, cells_of,
};
use crate::model::typed::{Expr, Place, Projection, ProjectionKind, Root};
use crate::model::{Role, SymbolId, TypeFlags, TypeId, VariantRef};
use crate::source::Span;

/// Where a place is, once the code to find it has run.
#[derive(Clone, Copy)]
pub(super) enum Location {
    /// A scalar that is a cell. Nothing is on the stack.
    Cell(Slot),
    /// The same, and it always has a value.
    Known(Slot),
    /// This many bytes after a slot. Nothing is on the stack.
    Fixed(Slot, u64),
    /// This many bytes after the address on top of the stack.
    Offset(u64),
    /// A character of a string, at the address on top of the stack.
    Character,
}

/// Why a place is being found.
#[derive(Clone, Copy, Default)]
pub(super) struct Purpose {
    /// The place may be given a value, which activates variants that have no tag.
    pub may_change: bool,
    /// Other code runs while its address is held, so its variant and its file must stay as they are.
    pub pins_parts: bool,
    /// That code may dispose of things, so the heap variable around it must stay too.
    pub pins_target: bool,
}

impl Purpose {
    pub const READ: Purpose = Purpose { may_change: false, pins_parts: false, pins_target: false };
    pub const WRITE: Purpose = Purpose { may_change: true, ..Purpose::READ };

    /// The same, with the address held across the user's code if `is_held`.
    pub fn held(self, is_held: bool) -> Purpose {
        Purpose { pins_parts: is_held, pins_target: is_held, ..self }
    }
}

impl Compiler<'_> {
    /// Finds a place. Also gives the number of pins that the caller must undo.
    pub(super) fn locate(&mut self, place: &Place, purpose: Purpose) -> (Location, u32) {
        self.locate_projections(place, &place.projections, purpose)
    }

    pub(super) fn locate_projections(
        &mut self,
        place: &Place,
        projections: &[Projection],
        purpose: Purpose,
    ) -> (Location, u32) {
        let mut location = self.root(place, projections.first());
        // What comes before the last pointer is only read, to get that pointer.
        let last_target = projections
            .iter()
            .rposition(|projection| matches!(projection.kind, ProjectionKind::Deref));
        let last_call = projections
            .iter()
            .rposition(|projection| projection.indices().iter().any(Expr::has_call));
        let is_held = purpose.pins_parts;
        let (mut pins, mut so_far) = (0, place.root_span);

        for (position, projection) in projections.iter().enumerate() {
            let purpose = match () {
                _ if Some(position) < last_target => Purpose::READ,
                _ if Some(position) < last_call => purpose.held(true),
                _ => purpose,
            };
            location = self.project(location, projection, so_far, purpose, &mut pins);
            // The indices of `a [i, j]` share one span, and each belongs to `a`.
            if projections.get(position + 1).is_none_or(|next| next.span != projection.span) {
                so_far = projection.span;
            }
        }
        if !is_held {
            self.unpin(std::mem::take(&mut pins));
        }
        (location, pins)
    }

    fn root(&mut self, place: &Place, first: Option<&Projection>) -> Location {
        match place.root {
            Root::With(with) => self.reach(self.bytecode.withs[&with]),
            Root::Variable(variable)
                if first.is_some_and(|projection| projection.from == TypeId::UNTYPED) =>
            {
                self.push_extent_of(self.slot(variable));
                self.at(place.span, Subject::Plain);
                self.emit(RuntimeCall::CheckView(
                    place.projections.get(1).map_or(place.ty, |next| next.from),
                ));
                Location::Offset(0)
            }
            Root::Variable(variable) => self.variable(variable),
            Root::Value(ref value) if self.model.is_scalar(value.ty) => {
                let slot = self.out.temporary_bytes(cells_of(value.ty));
                self.expression(value);
                self.store(Location::Fixed(slot, 0), value.ty);
                Location::Fixed(slot, 0)
            }
            Root::Value(ref value) => {
                self.structure(value, Purpose::READ);
                Location::Offset(0)
            }
        }
    }

    pub(super) fn variable(&mut self, variable: SymbolId) -> Location {
        let Home { slot, keeping } = self.bytecode.homes[variable];
        match (keeping, self.model.variable(variable).role) {
            (Keeping::Cell, Role::ValueParameter | Role::Bound) => Location::Known(slot),
            (Keeping::Cell, _) => Location::Cell(slot),
            (Keeping::Bytes, _) => Location::Fixed(slot, 0),
            (Keeping::Reference, _) => self.reach(SavedPlace::Kept(slot)),
        }
    }

    pub(super) fn reach(&mut self, saved: SavedPlace) -> Location {
        match saved {
            SavedPlace::Fixed(slot, bytes) => Location::Fixed(slot, bytes),
            SavedPlace::Kept(slot) => {
                self.emit(Peek(slot));
                Location::Offset(0)
            }
        }
    }

    /// Finds a place once, for code that reaches it many times.
    pub(super) fn keep(&mut self, place: &Place, purpose: Purpose) -> (SavedPlace, u32) {
        if let Some(variable) =
            place.entire().filter(|&v| self.bytecode.homes[v].keeping == Keeping::Reference)
        {
            return (SavedPlace::Kept(self.slot(variable)), 0);
        }
        let (location, pins) = self.locate(place, purpose);
        if let Location::Fixed(slot, bytes) = location {
            return (SavedPlace::Fixed(slot, bytes), pins);
        }
        self.push_location(location);
        let slot = self.out.temporary_cell();
        self.emit(Store(slot));
        (SavedPlace::Kept(slot), pins)
    }

    pub(super) fn project(
        &mut self,
        location: Location,
        projection: &Projection,
        so_far: Span,
        purpose: Purpose,
        pins: &mut u32,
    ) -> Location {
        match &projection.kind {
            ProjectionKind::Field(field) => {
                return self.field(location, *field, projection.span, purpose, pins);
            }
            ProjectionKind::Index(index) => {
                return self.element(location, (projection.from, so_far), index, purpose, pins);
            }
            ProjectionKind::Slice(ends, ty) => {
                self.slice(location, (projection.from, so_far), ends, *ty, purpose, pins)
            }
            ProjectionKind::Cast if projection.from == TypeId::UNTYPED => return location,
            ProjectionKind::Cast => {
                self.push_location(location);
                self.emit(RuntimeCall::Expose(projection.from));
            }
            ProjectionKind::Deref => {
                self.at(so_far, Subject::Value(projection.from));
                self.load(location, projection.from);
                self.at(projection.span, Subject::On(so_far));
                let is_pinned = purpose.pins_target && self.address_taken.disposes;
                *pins += u32::from(is_pinned);
                match (is_pinned, self.address_taken.refers) {
                    (false, _) => self.emit(self.follow()),
                    (true, false) => {
                        self.emit_all([Follow, Instruction::Runtime(RuntimeCall::PinTarget)])
                    }
                    (true, true) => {
                        self.emit_all([Instruction::Runtime(RuntimeCall::PinAny), FollowAny])
                    }
                }
            }
            ProjectionKind::Buffer => {
                self.push_location(location);
                self.at(projection.span, Subject::File(FileName::Written(so_far)));
                if purpose.pins_parts {
                    self.emit(RuntimeCall::PinBuffer);
                    *pins += 1;
                }
                self.emit(FileOperation::Buffer);
            }
        }
        Location::Offset(0)
    }

    fn field(
        &mut self,
        record: Location,
        field: SymbolId,
        span: Span,
        purpose: Purpose,
        pins: &mut u32,
    ) -> Location {
        let record = self.check_variants(record, field, span, purpose, pins);
        record.plus(self.model.field(field).position.memory)
    }

    fn check_variants(
        &mut self,
        record: Location,
        field: SymbolId,
        span: Span,
        purpose: Purpose,
        pins: &mut u32,
    ) -> Location {
        if self.model.field(field).variant.is_none() {
            return record;
        }
        self.push_location(record);
        self.at(span, Subject::Field(field));
        for VariantRef { part, variant } in self.model.variants_around(field) {
            let selector = self.model.parts[part].layout.selector;
            self.emit(CheckVariant(selector, variant, part, purpose.may_change));
            let is_harmless = self.model.dialect.variants_overlay
                && !self.model.parts[part].layout.flags.intersects(TypeFlags::REFERENCES);
            if purpose.pins_parts && !is_harmless {
                self.emit(RuntimeCall::PinVariant(selector));
                *pins += 1;
            }
        }
        Location::Offset(0)
    }

    pub(super) fn follow(&self) -> Instruction {
        if self.address_taken.refers { FollowAny } else { Follow }
    }

    pub(super) fn is_in_variant(&self, place: &Place) -> bool {
        let has_variant = |field| self.model.field(field).variant.is_some();
        place
            .projections
            .iter()
            .any(|projection| matches!(projection.kind, ProjectionKind::Field(field) if has_variant(field)))
    }

    /// Leaves an address on the stack, and gives how far after it the location is.
    pub(super) fn push_base(&mut self, location: Location) -> u64 {
        match location {
            Location::Fixed(slot, bytes) => {
                self.emit(Address(slot));
                bytes
            }
            Location::Offset(bytes) => bytes,
            Location::Character => 0,
            Location::Cell(_) | Location::Known(_) => unreachable!("a cell's address is not taken"),
        }
    }

    /// Pushes an address through which a character of a string can be read like any other.
    pub(super) fn push_location(&mut self, location: Location) {
        self.push_base_and_offset(location);
        if matches!(location, Location::Character) {
            self.emit(RuntimeCall::Expose(TypeId::UNTYPED));
        }
    }

    pub(super) fn push_base_and_offset(&mut self, location: Location) {
        if let offset @ 1.. = self.push_base(location) {
            self.emit(Offset(offset));
        }
    }

    /// Pushes the address of a place, and gives the number of pins to undo.
    pub(super) fn address(&mut self, place: &Place, purpose: Purpose) -> u32 {
        let (location, pins) = self.locate(place, purpose);
        self.push_location(location);
        pins
    }

    /// The same for a variable that is used whole, which one from `new` with tags may not be.
    pub(super) fn whole_address(&mut self, place: &Place, purpose: Purpose) -> u32 {
        let pins = self.address(place, purpose);
        if let Some(Projection { kind: ProjectionKind::Deref, .. }) = place.projections.last()
            && let Some(part) = self.model.variant_part(place.ty)
            && !self.model.dialect.variants_overlay
        {
            self.at(place.span, Subject::Plain);
            self.emit(RuntimeCall::CheckWhole(part));
        }
        pins
    }

    pub(super) fn unpin(&mut self, pins: u32) {
        if pins > 0 {
            self.emit(RuntimeCall::Unpin(pins));
        }
    }

    pub(super) fn load(&mut self, location: Location, ty: TypeId) {
        let instruction = match location {
            _ if ty == TypeId::EXTENDED => return self.load_extended(location),
            Location::Cell(slot) => Load(slot),
            Location::Known(slot) => Peek(slot),
            Location::Character => FetchCharacter,
            _ if ty == TypeId::STRING || self.model.is_dynamic(ty) => {
                FetchHandle(self.push_base(location))
            }
            _ => Fetch(self.model.scalar(ty), self.push_base(location)),
        };
        self.emit(instruction);
    }

    pub(super) fn store(&mut self, location: Location, ty: TypeId) {
        let instruction = match location {
            _ if ty == TypeId::EXTENDED => return self.store_extended(location),
            Location::Cell(slot) | Location::Known(slot) => Store(slot),
            _ => Assign(self.model.scalar(ty), self.push_base(location)),
        };
        self.emit(instruction);
    }

    /// Stores the scalar on top of the stack. Setting a tag may change the active variant.
    pub(super) fn store_to(&mut self, place: &Place) {
        let tag =
            place.last_field().and_then(|field| Some((field, self.model.field(field).tag_of?)));
        let Some((field, part)) = tag.filter(|_| !self.model.dialect.variants_overlay) else {
            let (location, _) = self.locate(place, Purpose::WRITE);
            return self.store(location, place.ty);
        };
        let (record, _) = self.locate_projections(
            place,
            &place.projections[..place.projections.len() - 1],
            Purpose::WRITE,
        );
        let record = self.check_variants(record, field, place.span, Purpose::WRITE, &mut 0);
        self.push_location(record);
        self.at(place.span, Subject::Field(field));
        self.emit(RuntimeCall::SetTag(part));
    }
}

impl Location {
    pub fn plus(self, bytes: u64) -> Location {
        match self {
            Location::Fixed(slot, offset) => Location::Fixed(slot, offset + bytes),
            Location::Offset(offset) => Location::Offset(offset + bytes),
            _ => unreachable!("a scalar has no parts"),
        }
    }
}
