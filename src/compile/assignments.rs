//! Compiles assignments, and the copying of arrays and records.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{Address, Copy};
use crate::bytecode::{Destination, RuntimeCall, Slot, Subject};
use crate::library::Builtin;
use crate::model::typed::{Argument, Expr, ExprKind, Initial, LibraryCall, Place, ProjectionKind};
use crate::model::{Role, TypeFlags, TypeId, VariantRef};
use crate::source::Span;

impl Compiler<'_> {
    pub(super) fn assign(&mut self, place: &Place, value: &Expr) {
        if self.model.is_scalar(place.ty) {
            let result = place.entire().filter(|&v| self.model.variable(v).role == Role::Result);
            let destination = result.map_or(Destination::Variable(place.span), Destination::Symbol);
            self.fitted(value, place.ty, destination);
            self.store_to(place);
        } else if self.model.is_set(place.ty) {
            self.assign_set(place, value);
        } else if self.goes_as_text(value, place.ty) {
            self.assign_text(place, value);
        } else if let ExprKind::Library(call @ LibraryCall { routine: Builtin::Concat, .. }) =
            &value.kind
        {
            // With the variable itself to fill, `a := a + [x]` need not copy `a`.
            let mut call = call.clone();
            call.push(Argument::Reference(place.clone()));
            self.library_call(&call, None);
        } else {
            self.assign_structure(place, value);
        }
    }

    fn assign_structure(&mut self, place: &Place, value: &Expr) {
        // Finding the destination may run code or change a variant, with the source in hand.
        let is_held = place.has_call() || self.is_in_variant(place);
        let mut pins = 0;
        if self.may_displace(place, value) {
            self.stand_in(value);
        } else {
            pins = self.structure(value, Purpose::READ.held(is_held));
        }
        self.whole_address(place, Purpose::WRITE);
        self.copy(place.ty, place.span);
        self.unpin(pins);
    }

    /// Whether assigning may end the variant that holds the value, as in `v.new := v.old`.
    fn may_displace(&self, target: &Place, value: &Expr) -> bool {
        let model = self.model;
        let untagged_variants = |place: &Place| -> Vec<VariantRef> {
            let fields = place.projections.iter().filter_map(|projection| match projection.kind {
                ProjectionKind::Field(field) => Some(field),
                _ => None,
            });
            let variants = fields.flat_map(|field| model.variants_around(field));
            variants.filter(|variant| model.parts[variant.part].tag.is_none()).collect()
        };
        let ExprKind::Variable(source) = &value.kind else { return false };
        let (read, activated) = (untagged_variants(source), untagged_variants(target));
        read.iter().any(|a| activated.iter().any(|b| a.part == b.part && a.variant != b.variant))
    }

    /// Pushes the address of a copy of an array or record, which needs no pins.
    pub(super) fn stand_in(&mut self, value: &Expr) {
        let copy = self.temporary(value.ty);
        self.structure(value, Purpose::READ);
        self.emit(Address(copy));
        self.copy_to_new(copy, value.ty);
        self.emit(Address(copy));
    }

    /// Copies an array or record, given the addresses of the source and the destination.
    pub(super) fn copy(&mut self, ty: TypeId, destination: Span) {
        self.at(destination, Subject::Plain);
        if self.is_ref_counted(ty) {
            self.push_size(ty);
            self.emit(RuntimeCall::CopyRefCounted(self.model.innermost_element(ty)));
        } else if self.model.layout(ty).flags.intersects(TypeFlags::SELECTORS)
            || self.model.is_conformant(ty)
        {
            self.push_size(ty);
            self.emit(RuntimeCall::CopyGuarded);
        } else {
            self.emit(Copy(self.size(ty)));
        }
    }

    /// The same, to a slot that holds nothing and that nothing refers to.
    pub(super) fn copy_to_new(&mut self, slot: Slot, ty: TypeId) {
        self.emit(Copy(self.size(ty)));
        self.count_handles(Address(slot), ty, RuntimeCall::Retain);
    }

    /// Gives a variable its first value. What that leaves out is zero.
    pub(super) fn initialize(&mut self, place: &Place, initial: &Initial) {
        if !matches!(initial, Initial::Value(_)) {
            self.address(place, Purpose::WRITE);
            self.emit(RuntimeCall::Clear(place.ty));
        }
        self.initialize_part(&mut place.clone(), initial);
    }

    fn initialize_part(&mut self, place: &mut Place, initial: &Initial) {
        match initial {
            Initial::Value(value) => self.assign(place, value),
            Initial::Elements(elements) => {
                for (position, part) in (0..).zip(elements) {
                    self.at_element(place, position, |compiler, place| {
                        compiler.initialize_part(place, part)
                    });
                }
            }
            Initial::Fields(fields) => {
                for &(field, ref part) in fields {
                    let (projection, ty) =
                        (ProjectionKind::Field(field), self.model.symbols[field].ty);
                    self.at_part(place, projection, ty, |compiler, place| {
                        compiler.initialize_part(place, part)
                    });
                }
            }
        }
    }
}
