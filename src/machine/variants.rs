//! Variant records. A selector cell names the active variant; changing it undefines the fields.

use super::Runtime;
use super::fault::Fault;
use super::memory::Memory;
use crate::bytecode::UNDEFINED;
use crate::model::{PartId, VariantPart};

/// Set in a selector whose variant was fixed by `new` with tags. The low half is the variant.
const FIXED: i64 = 1 << 32;

/// The active variant of a part of the record at an address, and whether it is fixed.
pub fn active(memory: Memory, record: usize, part: &VariantPart) -> Option<(u32, bool)> {
    memory
        .defined(record + part.selector as usize)
        .map(|selector| (selector as u32, selector & FIXED != 0))
}

impl Runtime<'_> {
    /// Makes a variant the active one, or none of them.
    #[inline(never)]
    pub(super) fn activate(
        &mut self,
        record: usize,
        part: PartId,
        variant: Option<u32>,
    ) -> Result<(), Fault> {
        let part = &self.model.parts[part];
        let selector = record + part.selector as usize;
        match active(self.memory, record, part) {
            Some((current, _)) if Some(current) == variant => return Ok(()),
            Some((_, true)) => return Err(Fault::FixedVariant),
            Some(_) if self.pins.holds(selector) => return Err(Fault::VariantInUse),
            Some(_) => {
                let shared = record + part.shared.start as usize;
                if part.has_file {
                    self.close_files(shared..shared + part.shared.len())?;
                }
                self.memory.undefine(shared, part.shared.len())?;
            }
            None => {}
        }
        self.memory.set(selector, variant.map_or(UNDEFINED, i64::from))
    }

    pub(super) fn set_tag(&mut self, record: usize, id: PartId, value: i64) -> Result<(), Fault> {
        let part = &self.model.parts[id];
        self.activate(record, id, part.variant_for.get(&value).copied())?;
        self.memory.set(record + part.selector as usize + 1, value)
    }

    pub(super) fn fix_variant(
        &mut self,
        record: usize,
        part: PartId,
        variant: u32,
    ) -> Result<(), Fault> {
        self.memory
            .set(record + self.model.parts[part].selector as usize, FIXED | i64::from(variant))
    }

    /// The variant that `new` fixed, if it did.
    pub(super) fn fixed_variant(&self, record: usize, part: PartId) -> Option<u32> {
        let (variant, is_fixed) = active(self.memory, record, &self.model.parts[part])?;
        is_fixed.then_some(variant)
    }

    /// Whether `dispose` may name this variant, or none, for a part (ISO 6.6.5.3). After `new`
    /// without tags it may name the active ones, as the BSI suite's CONF216 does.
    pub(super) fn may_dispose_as(&self, record: usize, part: PartId, named: Option<u32>) -> bool {
        let parts = &self.model.parts;
        let mut outward = std::iter::successors(Some(part), |&part| Some(parts[part].outer?.part));
        self.fixed_variant(record, part) == named
            || (outward.all(|part| self.fixed_variant(record, part).is_none())
                && active(self.memory, record, &parts[part]).map(|(variant, _)| variant) == named)
    }

    pub(super) fn copy_guarded(
        &mut self,
        from: usize,
        to: usize,
        cells: usize,
    ) -> Result<(), Fault> {
        let would_change =
            |selector: usize| self.memory.get(selector) != self.memory.get(selector - to + from);
        if self.pins.any_within(to..to + cells, would_change) {
            return Err(Fault::VariantInUse);
        }
        self.memory.copy(from, to, cells)
    }
}
