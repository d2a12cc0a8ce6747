//! Variants as views of the same bytes. A selector of zero says that the bytes are *raw*: they
//! have values, but belong to no variant yet, as after `fillchar`.

use super::Values;
use super::variants::{self, selector_address};
use super::walk::Walk;
use crate::bytecode::POISON;
use crate::machine::fault::Fault;
use crate::model::{PartId, SELECTOR, TypeFlags};

impl Values<'_> {
    pub(super) fn is_raw(&self, record: usize, part: PartId) -> bool {
        self.memory.get(SELECTOR, selector_address(record, &self.model.parts[part])) == 0
    }

    /// Makes a part raw, and the parts inside its variants.
    fn make_raw(&mut self, record: usize, part: PartId) -> Result<(), Fault> {
        let mut parts = vec![part];
        while let Some(part) = parts.pop().map(|part| &self.model.parts[part]) {
            self.memory.set(SELECTOR, selector_address(record, part), 0)?;
            parts.extend(part.variants.iter().filter_map(|variant| variant.part));
        }
        Ok(())
    }

    pub(super) fn walk_variant(
        &self,
        sought: Option<TypeFlags>,
        record: usize,
        part: PartId,
        variant: Option<u32>,
    ) -> Walk {
        let mut walk = Walk::new(sought);
        if let Some(fields) =
            variant.and_then(|at| self.model.parts[part].variants.get(at as usize))
        {
            walk.add_fields(self.model, &self.memory, record, fields);
        }
        walk
    }

    /// Lets a variant be read from the bytes as they are. Returns without making it the active one
    /// if that is safe, and `must_switch` does not ask for it.
    pub(super) fn overlay(
        &mut self,
        record: usize,
        id: PartId,
        variant: u32,
        must_switch: bool,
    ) -> Result<(), Fault> {
        let part = &self.model.parts[id];
        let old = variants::active(&self.memory, record, part).map(|(variant, _)| variant);
        let shared = variants::shared_bytes(record, part);
        let has_poison =
            old.is_some() && self.memory.bytes(shared.start, shared.len())?.contains(&POISON);

        if has_poison {
            self.expose(self.walk_variant(None, record, id, old))?;
        }
        if must_switch || self.has_references(id, variant) {
            self.switch_variant(record, id, variant)?;
        }
        if has_poison {
            self.complete_values(self.walk_variant(None, record, id, Some(variant)))?;
        }
        Ok(())
    }

    /// Makes a variant active over the old bytes, from which no pointer or handle may be made.
    fn switch_variant(&mut self, record: usize, id: PartId, variant: u32) -> Result<(), Fault> {
        let part = &self.model.parts[id];
        let (old, is_fixed) = variants::active(&self.memory, record, part).unzip();
        let has_references = part.layout.flags.intersects(TypeFlags::REFERENCES);
        if has_references && self.pins.holds(selector_address(record, part)) {
            return Err(Fault::VariantInUse);
        }
        if old.is_none() && !self.is_raw(record, id) {
            variants::select(&mut self.memory, record, part, variant, false)?;
            return self.start_variant(record, id, variant);
        }

        let parts = |values: &Self, sought, of| values.walk_variant(Some(sought), record, id, of);
        let references = self.references_in(parts(self, TypeFlags::REFERENCES, old));
        self.make_raw(record, id)?;
        variants::select(&mut self.memory, record, part, variant, is_fixed == Some(true))?;
        // The selectors of records in the variant may have been another variant's bytes.
        self.make_records_raw(parts(self, TypeFlags::SELECTORS, Some(variant)))?;
        if !has_references {
            return Ok(());
        }

        if old.is_some() {
            self.forget_addresses(variants::shared_bytes(record, part));
        }
        self.vet_references(references, parts(self, TypeFlags::REFERENCES, Some(variant)))
    }

    pub(super) fn make_records_raw(&mut self, records: Walk) -> Result<(), Fault> {
        for (record, ty) in records.collect(self.model, &self.memory) {
            self.model.variant_part(ty).map_or(Ok(()), |part| self.make_raw(record, part))?;
        }
        Ok(())
    }

    fn has_references(&self, part: PartId, variant: u32) -> bool {
        let (model, fields) = (self.model, &self.model.parts[part].variants[variant as usize]);
        let own = model.own_fields(fields).map(|field| model.layout(model.symbols[field].ty).flags);
        let inner = fields.part.map(|part| model.parts[part].layout.flags);
        own.chain(inner).any(|flags| flags.intersects(TypeFlags::REFERENCES))
    }

    /// Where a number covers a narrower one of the other variant, the rest of it is zero.
    fn complete_values(&mut self, mut walk: Walk) -> Result<(), Fault> {
        while let Some((address, ty)) = walk.next(self.model, &self.memory) {
            let size = self.model.stride(ty);
            if self.model.layout(ty).is_plain() && !self.memory.is_undefined(address, size) {
                self.zero_undefined(address, size)?;
            }
        }
        Ok(())
    }

    pub fn zero_undefined(&mut self, address: usize, length: usize) -> Result<(), Fault> {
        let poisoned: Vec<bool> = self.memory.undefined_bytes(address, length).collect();
        let bytes = self.memory.bytes_mut(address, length)?.iter_mut();
        bytes.zip(poisoned).filter(|&(_, is_poison)| is_poison).for_each(|(byte, _)| *byte = 0);
        Ok(())
    }
}
