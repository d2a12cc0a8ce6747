//! Variants as views of the same bytes. A selector of zero says that the bytes are *raw*: they
//! have values, but belong to no variant yet, as after `fillchar`.

use super::variants::{self, selector_address};
use super::walk::Walk;
use crate::bytecode::{FIXED_VARIANT, POISON, selector_for};
use crate::machine::Runtime;
use crate::machine::fault::Fault;
use crate::model::{PartId, SELECTOR, TypeFlags};

impl Runtime<'_> {
    pub(super) fn is_raw(&self, record: usize, part: PartId) -> bool {
        self.memory.get(SELECTOR, selector_address(record, &self.model.parts[part])) == 0
    }

    /// Makes a part raw, and the parts inside its variants.
    pub(super) fn make_raw(&mut self, record: usize, part: PartId) -> Result<(), Fault> {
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
        let (model, part) = (self.model, &self.model.parts[id]);
        let active = variants::active(&self.memory, record, part);
        let old = active.map(|(variant, _)| variant);
        let shared =
            record + part.layout.shared.start as usize..record + part.layout.shared.end as usize;
        let has_poison = self.memory.bytes(shared.start, shared.len())?.contains(&POISON);
        let is_unused = old.is_none() && !self.is_raw(record, id);
        if has_poison && old.is_some() {
            self.expose(self.walk_variant(None, record, id, old))?;
        }
        if must_switch || self.has_references(id, variant) {
            let selector = selector_address(record, part);
            let has_references = part.layout.flags.intersects(TypeFlags::REFERENCES);
            if has_references && self.pins.holds(selector) {
                return Err(Fault::VariantInUse);
            }
            let references =
                self.references_in(self.walk_variant(Some(TypeFlags::REFERENCES), record, id, old));
            if !is_unused {
                self.make_raw(record, id)?;
            }
            let fixed =
                if active.is_some_and(|(_, is_fixed)| is_fixed) { FIXED_VARIANT } else { 0 };
            self.memory.set(SELECTOR, selector, (fixed | selector_for(variant)).into())?;
            // The selectors of records in the variant may have been another variant's bytes.
            let inner = self.walk_variant(
                Some(TypeFlags::SELECTORS),
                record,
                id,
                Some(variant).filter(|_| !is_unused),
            );
            for (record, ty) in inner.collect(model, &self.memory) {
                model.variant_part(ty).map_or(Ok(()), |part| self.make_raw(record, part))?;
            }
            if has_references && is_unused {
                self.start_empty(self.walk_variant(
                    Some(TypeFlags::REF_COUNTED),
                    record,
                    id,
                    Some(variant),
                ))?;
            } else if has_references {
                if old.is_some() {
                    self.forget_references(shared);
                }
                self.vet_references(
                    references,
                    self.walk_variant(Some(TypeFlags::REFERENCES), record, id, Some(variant)),
                )?;
            }
        }
        if has_poison && old.is_some() {
            self.complete_values(self.walk_variant(None, record, id, Some(variant)))?;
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
        let blanks: Vec<bool> = self.memory.undefined_bytes(address, length).collect();
        let bytes = self.memory.bytes_mut(address, length)?.iter_mut();
        bytes.zip(blanks).filter(|&(_, is_poison)| is_poison).for_each(|(byte, _)| *byte = 0);
        Ok(())
    }
}
