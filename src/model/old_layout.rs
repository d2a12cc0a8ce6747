//! The first layout of typed files, which `--old-layout` keeps. It differs from Free Pascal's:
//!
//! - An `extended` is a double, and a set has 4 or 32 bytes.
//! - Only the mode counts, and no directive. In `tp` every record is packed.
//! - A packed record is not aligned, and a record that is written out inside it is not packed.

use super::{Fields, Model, Packing, TypeId, TypeKind, WORD};
use crate::dialect::Mode;

impl Packing {
    pub fn old(mode: Mode) -> Packing {
        let enumeration = if matches!(mode, Mode::Tp | Mode::Delphi) { 1 } else { 4 };
        Packing { enumeration, fields: (mode == Mode::Tp).then_some(1), sets: None }
    }
}

impl Model {
    /// The size and the alignment that a type had, if it is written in the main program's mode.
    pub fn old_size_of(&self, ty: TypeId) -> (u64, u64) {
        let packing = Packing::old(self.dialect.mode);
        let aligned = |size: u64| (size, size.min(WORD));
        stacker::maybe_grow(64 << 10, 4 << 20, || match *self.type_kind(self.host(ty)) {
            TypeKind::Real if ty == TypeId::EXTENDED => aligned(WORD),
            TypeKind::Set { .. } => aligned(self.layout(ty).size),
            TypeKind::Enumeration(ref constants) if self.host(ty) != TypeId::BOOLEAN => {
                aligned(self.enumeration_scalar(constants, packing.enumeration.into()).size() as u64)
            }
            TypeKind::Array { element, .. } => {
                let (size, align) = self.old_size_of(element);
                (size * (self.stride(ty) / self.stride(element)) as u64, align)
            }
            TypeKind::Record(record) => {
                let record = &self.records[record];
                self.old_size_of_fields(&record.fields, record.packed || packing.fields.is_some())
            }
            _ => (self.size_of(ty), self.layout(ty).align),
        })
    }

    /// A variant part counts as one more field, as large as its largest variant.
    fn old_size_of_fields(&self, fields: &Fields, is_packed: bool) -> (u64, u64) {
        let own = self.own_fields(fields).map(|field| self.old_size_of(self.symbols[field].ty));
        let variants = fields.part.iter().flat_map(|&part| &self.parts[part].variants);
        let variants = variants.map(|variant| self.old_size_of_fields(variant, is_packed));
        let part = variants.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)));

        let (end, align) = own.chain(part).fold((0u64, 1), |(end, most), (size, align)| {
            let align = if is_packed { 1 } else { align };
            (end.next_multiple_of(align) + size, most.max(align))
        });
        (end.next_multiple_of(align), align)
    }
}
