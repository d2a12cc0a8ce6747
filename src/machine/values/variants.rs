//! Variant records. A selector names the active variant; changing it undefines the fields.

use std::ops::Range;

use super::{OpenFiles, Values};
use crate::bytecode::{FIXED_VARIANT, selector_for};
use crate::machine::fault::{Allowance, Fault};
use crate::machine::memory::Memory;
use crate::model::{Fields, Model, PartId, SELECTOR, TypeFlags, VariantPart};
use crate::source::Span;

/// The active variant of a part of the record at an address, and whether it is fixed.
pub fn active(memory: &Memory, record: usize, part: &VariantPart) -> Option<(u32, bool)> {
    let selector = memory.defined(SELECTOR, selector_address(record, part))? as u32;
    Some(((selector & !FIXED_VARIANT).checked_sub(1)?, selector & FIXED_VARIANT != 0))
}

/// The value of a part's tag, if it has one.
pub fn tag(model: &Model, memory: &Memory, record: usize, part: &VariantPart) -> Option<i64> {
    let address = record + model.field(part.tag?).position.memory as usize;
    memory.defined(model.scalar(part.tag_type), address)
}

/// Some fields, then those of the active variant among them, and so on inwards.
pub fn present<'a>(
    model: &'a Model,
    memory: &'a Memory,
    record: usize,
    fields: &'a Fields,
) -> impl Iterator<Item = &'a Fields> {
    std::iter::successors(Some(fields), move |fields| {
        let part = &model.parts[fields.part?];
        part.variants.get(active(memory, record, part)?.0 as usize)
    })
}

/// Makes a selector name a variant, and changes nothing else.
pub fn select(
    memory: &mut Memory,
    record: usize,
    part: &VariantPart,
    variant: u32,
    is_fixed: bool,
) -> Result<(), Fault> {
    let selector = selector_for(variant) | if is_fixed { FIXED_VARIANT } else { 0 };
    memory.set(SELECTOR, selector_address(record, part), selector.into())
}

/// The bytes that the variants of a part share.
pub fn shared_bytes(record: usize, part: &VariantPart) -> Range<usize> {
    record + part.layout.shared.start as usize..record + part.layout.shared.end as usize
}

pub fn selector_address(record: usize, part: &VariantPart) -> usize {
    record + part.layout.selector as usize
}

impl Values<'_> {
    /// A field of a variant is about to be used, and the selector does not name that variant.
    #[inline(never)]
    pub fn enter_variant(
        &mut self,
        record: usize,
        part: PartId,
        variant: u32,
        may_change: bool,
        files: &mut impl OpenFiles,
        place: impl FnOnce() -> Span,
    ) -> Result<(), Fault> {
        let is_overlay = self.model.dialect.variants_overlay;
        let may_activate = may_change && self.model.parts[part].tag.is_none();
        let has_references = self.model.parts[part].layout.flags.intersects(TypeFlags::REFERENCES);
        if self.is_borrowed(record) {
            // A guest may read plain bytes as another variant, but must not switch to that.
            let is_readable = is_overlay && !has_references
                || self.is_tagged_as(record, part, variant) && self.is_raw(record, part);
            if is_readable { Ok(()) } else { Err(Fault::InactiveVariant(record, part)) }
        } else if is_overlay {
            // A pointer in the other variant outlives a mere look at its bytes.
            self.overlay(record, part, variant, may_change || !has_references)
        } else if self.is_tagged_as(record, part, variant)
            || self.is_raw(record, part) && self.model.parts[part].tag.is_none()
        {
            self.overlay(record, part, variant, true)
        } else if may_activate {
            self.activate(record, part, Some(variant), files)
        } else if self.allowances.has_passed(place, Allowance::InactiveVariant) {
            self.allow_variant(record, part, variant, may_change)
        } else {
            Err(Fault::InactiveVariant(record, part))
        }
    }

    fn is_tagged_as(&self, record: usize, part: PartId, variant: u32) -> bool {
        let part = &self.model.parts[part];
        tag(self.model, &self.memory, record, part).and_then(|tag| part.variant_for.get(&tag))
            == Some(&variant)
    }

    /// Goes on with a variant that is not the active one.
    pub fn allow_variant(
        &mut self,
        record: usize,
        part: PartId,
        variant: u32,
        may_change: bool,
    ) -> Result<(), Fault> {
        let flags = self.model.parts[part].layout.flags;
        let must_switch = active(&self.memory, record, &self.model.parts[part]).is_none()
            || flags.intersects(TypeFlags::REFERENCES | TypeFlags::SELECTORS);
        self.overlay(record, part, variant, may_change && must_switch)
    }

    /// Makes a variant the active one, or none of them.
    fn activate(
        &mut self,
        record: usize,
        id: PartId,
        variant: Option<u32>,
        files: &mut impl OpenFiles,
    ) -> Result<(), Fault> {
        let part = &self.model.parts[id];
        let selector = selector_address(record, part);
        let keeps_bytes =
            self.allowances.has(Allowance::InactiveVariant) || self.is_raw(record, id);
        match active(&self.memory, record, part) {
            Some((current, _)) if Some(current) == variant => return Ok(()),
            Some((_, true)) => return Err(Fault::FixedVariant),
            Some(_) if self.pins.holds(selector) => return Err(Fault::VariantInUse),
            _ if let Some(variant) = variant.filter(|_| keeps_bytes) => {
                return self.overlay(record, id, variant, true);
            }
            None if !self.is_raw(record, id) => {}
            _ => self.end_variant(record, id, files)?,
        }

        let Some(variant) = variant else { return Ok(()) };
        select(&mut self.memory, record, part, variant, false)?;
        self.start_variant(record, id, variant)
    }

    /// Gives the strings and dynamic arrays of a new variant their empty values.
    pub(super) fn start_variant(
        &mut self,
        record: usize,
        part: PartId,
        variant: u32,
    ) -> Result<(), Fault> {
        let has_handles = self.model.parts[part].layout.flags.intersects(TypeFlags::REF_COUNTED);
        let variant = has_handles.then_some(variant);
        let handles = self.walk_variant(Some(TypeFlags::REF_COUNTED), record, part, variant);
        for (address, ty) in handles.collect(self.model, &self.memory) {
            self.start_handle(address, ty);
        }
        Ok(())
    }

    /// Leaves a part with no active variant and no values.
    fn end_variant(
        &mut self,
        record: usize,
        id: PartId,
        files: &mut impl OpenFiles,
    ) -> Result<(), Fault> {
        let part = &self.model.parts[id];
        let shared = shared_bytes(record, part);
        let has_handles = part.layout.flags.intersects(TypeFlags::REF_COUNTED);
        let variant = active(&self.memory, record, part).filter(|_| has_handles).map(|(at, _)| at);
        self.destroy(shared.clone(), self.walk_variant(None, record, id, variant).pending, files)?;

        self.memory.undefine(shared.start, shared.len())?;

        // The selectors lie outside the variants' bytes.
        let mut inner = Some(part);
        while let Some(part) = inner {
            let variant = active(&self.memory, record, part);
            self.memory.undefine(selector_address(record, part), SELECTOR.size())?;
            let fields = variant.and_then(|(variant, _)| part.variants.get(variant as usize));
            inner = fields.and_then(|fields| fields.part).map(|part| &self.model.parts[part]);
        }
        Ok(())
    }

    pub(super) fn set_tag(
        &mut self,
        record: usize,
        id: PartId,
        value: i64,
        files: &mut impl OpenFiles,
    ) -> Result<(), Fault> {
        let (model, part) = (self.model, &self.model.parts[id]);
        self.activate(record, id, part.variant_for.get(&value).copied(), files)?;
        let Some(tag) = part.tag.map(|tag| model.field(tag).position.memory) else { return Ok(()) };
        self.memory.set(model.scalar(part.tag_type), record + tag as usize, value)
    }

    /// The variant that `new` fixed, if it did.
    pub(super) fn fixed_variant(&self, record: usize, part: PartId) -> Option<u32> {
        let (variant, is_fixed) = active(&self.memory, record, &self.model.parts[part])?;
        is_fixed.then_some(variant)
    }

    /// Whether `dispose` may name this variant, or none, for a part (ISO 6.6.5.3). After `new`
    /// without tags it may name the active ones, as the BSI suite's CONF216 does.
    pub(super) fn may_dispose_as(&self, record: usize, part: PartId, named: Option<u32>) -> bool {
        let parts = &self.model.parts;
        let mut outward = std::iter::successors(Some(part), |&part| Some(parts[part].outer?.part));
        self.fixed_variant(record, part) == named
            || (outward.all(|part| self.fixed_variant(record, part).is_none())
                && active(&self.memory, record, &parts[part]).map(|(variant, _)| variant) == named)
    }

    pub(super) fn copy_guarded(
        &mut self,
        from: usize,
        to: usize,
        size: usize,
    ) -> Result<(), Fault> {
        let selector = |address| self.memory.get(SELECTOR, address);
        let would_change = |address: usize| selector(address) != selector(address - to + from);
        if self.pins.any_within(to..to + size, would_change) {
            return Err(Fault::VariantInUse);
        }
        self.memory.copy(from, to, size)
    }
}
