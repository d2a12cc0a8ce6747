//! The pointers that `@` makes. Each stands for an entry here, which goes when its variable does.
//! Such a pointer is negative, and has the entry's generation above its number.

use std::collections::BTreeMap;
use std::ops::Range;

use super::images::Extent;
use super::{Values, heap};
use crate::bytecode::NIL;
use crate::machine::fault::{Fault, Need};
use crate::model::{TypeId, TypeKind};

const GENERATION: i64 = 1 << 32;
/// What an entry takes here and in the map, roughly.
const ENTRY_BYTES: usize = 64;

struct Entry {
    /// The pointer that is valid now.
    pointer: i64,
    address: usize,
    ty: TypeId,
}

#[derive(Default)]
pub struct AddressTable {
    entries: Vec<Entry>,
    free: Vec<u32>,
    live: BTreeMap<(usize, TypeId), u32>,
}

impl Values<'_> {
    pub(super) fn refer(&mut self, address: usize, ty: TypeId) -> Result<i64, Fault> {
        let AddressTable { entries, free, live } = &mut self.addresses;
        if let Some(&number) = live.get(&(address, ty)) {
            return Ok(entries[number as usize].pointer);
        }
        let number = free.pop().unwrap_or(entries.len() as u32);
        if number as usize == entries.len() {
            self.budget.charge(ENTRY_BYTES, Need::Heap)?;
            entries.push(Entry { pointer: i64::MIN | i64::from(number), address, ty });
        }
        live.insert((address, ty), number);
        let entry = &mut entries[number as usize];
        (entry.address, entry.ty) = (address, ty);
        Ok(entry.pointer)
    }

    /// The variables in a range have ceased to exist.
    #[inline(always)]
    pub fn forget_addresses(&mut self, range: Range<usize>) {
        if self.has_addresses() {
            self.forget_live_addresses(range);
        }
    }

    /// Whether any pointer from `@` is valid.
    #[inline(always)]
    pub(super) fn has_addresses(&self) -> bool {
        !self.addresses.live.is_empty()
    }

    #[inline(never)]
    fn forget_live_addresses(&mut self, range: Range<usize>) {
        let AddressTable { entries, free, live } = &mut self.addresses;
        let keys = (range.start, TypeId::ERROR)..(range.end.max(range.start), TypeId::ERROR);
        for (_, number) in live.extract_if(keys, |_, _| true) {
            let entry = &mut entries[number as usize];
            entry.pointer += GENERATION;
            // An entry is retired before its generation wraps.
            if entry.pointer < -GENERATION {
                free.push(number);
            }
        }
    }

    fn entry(&self, pointer: i64) -> Option<&Entry> {
        self.addresses.entries.get(pointer as u32 as usize).filter(|entry| entry.pointer == pointer)
    }

    /// The address that a pointer of either kind leads to.
    #[inline]
    pub fn target(&self, pointer: i64) -> Result<usize, Fault> {
        match pointer {
            ..0 => self.entry(pointer).map(|entry| entry.address).ok_or(Fault::Gone),
            _ => heap::target(&self.memory, pointer).ok_or_else(|| heap::pointer_fault(pointer)),
        }
    }

    /// Whether a variable can be used as one of another type without making a pointer from bytes.
    fn may_view(&self, actual: TypeId, room: usize, wanted: TypeId) -> bool {
        let (from, to) = (self.model.layout(actual), self.model.layout(wanted));

        let is_alike = match (self.model.type_kind(actual), self.model.type_kind(wanted)) {
            (TypeKind::Pointer(a), TypeKind::Pointer(b)) => a == b,
            _ => self.model.innermost_element(actual) == self.model.innermost_element(wanted),
        };
        to.size <= room as u64 && (is_alike || from.is_plain() && to.is_plain())
    }

    /// A pointer is about to become one to this type. If it dangles, following it will say so.
    pub(super) fn check_target(&mut self, pointer: i64, wanted: TypeId) -> Result<(), Fault> {
        let Some(address) = self.target(pointer).ok().filter(|_| pointer != NIL) else {
            return Ok(());
        };
        let actual = match self.entry(pointer) {
            Some(entry) => entry.ty,
            None => heap::class_of(pointer)
                .map_or(TypeId::ERROR, |class| self.bytecode.heap_classes[class]),
        };
        let end = address + self.model.stride(actual);
        self.check_view(Extent { address, end, element: actual }, wanted)
    }

    pub(super) fn check_view(&mut self, extent: Extent, wanted: TypeId) -> Result<(), Fault> {
        let (actual, room) = (extent.element, extent.end.saturating_sub(extent.address));
        if actual == wanted && room > 0 {
            return Ok(());
        }
        if !self.may_view(actual, room, wanted) {
            return Err(Fault::WrongTarget { actual, wanted });
        }
        let count = self.model.layout(wanted).size.div_ceil(self.model.layout(actual).size);
        self.expose_all(extent.address, actual, count as usize)
    }
}
