//! Long strings and dynamic arrays. A variable holds a *handle*: 0 if it is empty, or else the
//! address of a block, whose header counts the handles to it. The last one to go frees it.

use std::rc::Rc;

use super::Values;
use super::blocks::GRAIN;
use super::walk::Walk;
use crate::bytecode::POISON_WORD;
use crate::bytecode::header::{CAPACITY, ELEMENTS, HANDLES, LENGTH, PINS};
use crate::machine::fault::{Fault, Need};
use crate::machine::memory::Memory;
use crate::model::{Id, Scalar, TypeFlags, TypeId, TypeKind};

/// What a handle and a pin add to the word that holds both counts.
const HANDLE: u64 = 1 << (8 * HANDLES);
pub(super) const PIN: u64 = 1 << (8 * PINS);
/// A type with more handles than this, or with variants, is walked each time.
const MAX_LISTED: usize = 8;

/// For each type that has been asked about, where its handles lie, if they can be listed.
#[derive(Default)]
pub struct HandleLists(Vec<Option<Option<HandleList>>>);

type HandleList = Rc<[(usize, TypeId)]>;

/// The handle in a variable. One with no value has no block either.
#[inline(always)]
pub fn handle_at(memory: &Memory, address: usize) -> usize {
    match memory.word(address) {
        POISON_WORD => 0,
        handle => handle as usize,
    }
}

#[inline(always)]
pub fn length(memory: &Memory, handle: usize) -> usize {
    memory.own_word(handle.wrapping_add(LENGTH)) as usize
}

/// Whether changing the block changes no other variable.
#[inline(always)]
pub fn is_unique(memory: &Memory, handle: usize) -> bool {
    memory.get(Scalar::U32, handle.wrapping_add(HANDLES)) == 1
}

impl Values<'_> {
    /// Adds to a block's counts, and says whether any is left.
    #[inline(always)]
    fn add_to_counts(&mut self, handle: usize, change: u64) -> bool {
        let counts = self.memory.own_word(handle).wrapping_add(change);
        self.memory.set_own_word(handle, counts);
        counts != 0
    }

    #[inline(always)]
    pub(super) fn retain_handle(&mut self, handle: usize) {
        if handle != 0 {
            self.add_to_counts(handle, HANDLE);
        }
    }

    pub(super) fn pin_handle(&mut self, handle: usize) {
        if handle != 0 {
            self.add_to_counts(handle, PIN);
        }
    }

    /// Whether nothing but one variable leads to a block or into it.
    #[inline(always)]
    pub(super) fn is_private(&self, handle: usize) -> bool {
        self.memory.own_word(handle) == HANDLE && !self.has_addresses()
    }

    /// Takes a `HANDLE` or a `PIN` from a block's counts, and says whether that has freed it.
    #[inline(always)]
    fn count_down(&mut self, handle: usize, unit: u64) -> bool {
        if handle == 0 || self.add_to_counts(handle, unit.wrapping_neg()) {
            return false;
        }
        let size = ELEMENTS + self.capacity(handle);
        self.forget_addresses(handle..handle + size);
        self.free_block(handle, size);
        true
    }

    #[inline(always)]
    pub(super) fn release_string(&mut self, handle: usize) {
        self.count_down(handle, HANDLE);
    }

    #[inline(always)]
    pub(super) fn release_handle(&mut self, handle: usize, ty: TypeId) {
        self.release_count(handle, ty, HANDLE)
    }

    #[inline(always)]
    pub(super) fn release_count(&mut self, handle: usize, ty: TypeId, unit: u64) {
        if self.count_down(handle, unit) && ty != TypeId::STRING {
            self.release_elements(handle, ty);
        }
    }

    /// The elements of a block that has just been freed, if they have handles of their own.
    fn owning_elements(&self, handle: usize, ty: TypeId) -> Option<(usize, TypeId, usize)> {
        let TypeKind::Dynamic(element) = *self.model.type_kind(ty) else { return None };
        let has_handles = self.model.layout(element).flags.intersects(TypeFlags::REF_COUNTED);
        has_handles.then(|| (handle + ELEMENTS, element, length(&self.memory, handle)))
    }

    #[inline(never)]
    fn release_elements(&mut self, handle: usize, ty: TypeId) {
        if let Some((first, element, count)) = self.owning_elements(handle, ty) {
            self.release_all(Walk::over(TypeFlags::REF_COUNTED, first, element, count));
        }
    }

    #[inline]
    fn listed_handles(&mut self, ty: TypeId) -> Option<HandleList> {
        match self.handle_lists.0.get(ty.index()) {
            Some(Some(list)) => list.clone(),
            _ => self.list_handles(ty),
        }
    }

    #[cold]
    fn list_handles(&mut self, ty: TypeId) -> Option<HandleList> {
        let mut walk = Walk::over(TypeFlags::REF_COUNTED, 0, ty, 1);
        let list: HandleList = std::iter::from_fn(|| walk.next(self.model, &self.memory))
            .take(MAX_LISTED + 1)
            .collect();
        let is_fixed = !self.model.layout(ty).flags.intersects(TypeFlags::SELECTORS);
        let list = (is_fixed && list.len() <= MAX_LISTED).then_some(list);
        self.handle_lists.0.resize(self.model.types.len(), None);
        self.handle_lists.0[ty.index()].insert(list).clone()
    }

    /// Visits the address and the type of each handle in some variables side by side.
    #[inline(always)]
    fn each_handle(
        &mut self,
        (address, ty, count): (usize, TypeId, usize),
        mut visit: impl FnMut(&mut Self, usize, TypeId),
    ) {
        match self.listed_handles(ty) {
            Some(list) if list.is_empty() => {}
            Some(list) => {
                let stride = self.model.stride(ty);
                for start in (0..count).map(|position| address + position * stride) {
                    list.iter().for_each(|&(offset, ty)| visit(self, start + offset, ty));
                }
            }
            None => {
                let mut walk = Walk::over(TypeFlags::REF_COUNTED, address, ty, count);
                while let Some((address, ty)) = walk.next(self.model, &self.memory) {
                    visit(self, address, ty);
                }
            }
        }
    }

    /// Counts the handles in some variables that have just been copied.
    pub(super) fn retain(&mut self, address: usize, ty: TypeId, count: usize) {
        self.each_handle((address, ty, count), |values, address, _| {
            values.retain_handle(handle_at(&values.memory, address))
        })
    }

    /// Empties the strings and dynamic arrays in some variables.
    #[inline(always)]
    pub(super) fn release(&mut self, address: usize, ty: TypeId, count: usize) {
        match (ty, count) {
            (TypeId::STRING, 1) => self.replace_handle(address, TypeId::STRING, 0),
            _ => self.release_each(address, ty, count),
        }
    }

    fn release_each(&mut self, address: usize, ty: TypeId, count: usize) {
        self.each_handle((address, ty, count), |values, at, ty| values.replace_handle(at, ty, 0))
    }

    /// The same without recursion, for arrays that may nest deeply.
    fn release_all(&mut self, mut walk: Walk) {
        while let Some((address, ty)) = walk.next(self.model, &self.memory) {
            let handle = handle_at(&self.memory, address);
            self.memory.set_own_word(address, 0);
            if self.count_down(handle, HANDLE)
                && let Some((first, element, count)) = self.owning_elements(handle, ty)
            {
                walk.add(first, element, count);
            }
        }
    }

    /// Stores a handle that has been counted, and releases the one that was there.
    #[inline(always)]
    pub(super) fn replace_handle(&mut self, address: usize, ty: TypeId, handle: usize) {
        let old = handle_at(&self.memory, address);
        self.memory.set_own_word(address, handle as u64);
        self.release_handle(old, ty)
    }

    /// Gives a new variable's strings and dynamic arrays the empty values that they start with.
    pub(super) fn start_empty(&mut self, address: usize, ty: TypeId) {
        self.each_handle((address, ty, 1), Values::start_handle)
    }

    pub(super) fn start_handle(&mut self, address: usize, ty: TypeId) {
        if self.model.dialect.strings_start_empty || self.model.is_dynamic(ty) {
            self.memory.set_own_word(address, 0);
        }
    }

    /// Assigns some variables that hold handles. The source may lie in what the target releases.
    pub(super) fn copy_ref_counted(
        &mut self,
        from: usize,
        to: usize,
        ty: TypeId,
        count: usize,
    ) -> Result<(), Fault> {
        let size = count * self.model.stride(ty);
        if let Some(list) = self.listed_handles(ty).filter(|_| count == 1) {
            let mut old = [0; MAX_LISTED];
            for (old, &(offset, _)) in old.iter_mut().zip(&*list) {
                *old = handle_at(&self.memory, to + offset);
                self.retain_handle(handle_at(&self.memory, from + offset));
            }
            self.memory.copy(from, to, size)?;
            list.iter().zip(old).for_each(|(&(_, ty), old)| self.release_handle(old, ty));
            return Ok(());
        }

        let mut old = Vec::new();
        self.each_handle((to, ty, count), |values, at, ty| {
            old.push((handle_at(&values.memory, at), ty))
        });
        self.copy_guarded(from, to, size)?;
        self.retain(to, ty, count);
        old.into_iter().for_each(|(handle, ty)| self.release_handle(handle, ty));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn capacity(&self, handle: usize) -> usize {
        self.memory.own_word(handle + CAPACITY) as usize
    }

    /// A block with one handle, a length of 0, and room for at least so many bytes.
    #[inline(always)]
    pub(super) fn new_block(&mut self, bytes: usize) -> Result<usize, Fault> {
        let size = self.block_size(bytes)?;
        let handle = self.take_block(size)?;
        self.memory.set_own_word(handle, HANDLE);
        self.set_length(handle, 0);
        self.memory.set_own_word(handle + CAPACITY, (size - ELEMENTS) as u64);
        Ok(handle)
    }

    #[inline(always)]
    fn block_size(&self, bytes: usize) -> Result<usize, Fault> {
        if bytes > self.budget.limit {
            return Err(Fault::OutOfMemory(Need::RefCounted));
        }
        Ok((ELEMENTS + bytes).next_multiple_of(GRAIN))
    }

    #[inline(always)]
    pub(super) fn set_length(&mut self, handle: usize, length: usize) {
        self.memory.set_own_word(handle + LENGTH, length as u64)
    }

    /// Gives a block that only the caller's handle leads to, with room for `bytes`: this one if it
    /// will do, or else a new and empty one. Room grows by half, so appending is quick on average.
    #[inline]
    pub(super) fn room_in(&mut self, handle: usize, bytes: usize) -> Result<usize, Fault> {
        if !is_unique(&self.memory, handle) {
            return self.new_block(bytes);
        }
        let capacity = self.capacity(handle);
        if bytes <= capacity {
            return Ok(handle);
        }
        let spare = (capacity / 2).min(self.budget.free_bytes().saturating_sub(bytes) / 2);
        let size = self.block_size(bytes.max(capacity + spare))?;
        if !self.extend_block(handle, ELEMENTS + capacity, size) {
            return self.new_block(size - ELEMENTS);
        }
        self.memory.set_own_word(handle + CAPACITY, (size - ELEMENTS) as u64);
        Ok(handle)
    }

    /// Whether a block has far more room than it needs for so many bytes.
    pub(super) fn is_wasteful(&self, handle: usize, bytes: usize) -> bool {
        self.capacity(handle) / 4 > bytes.max(GRAIN * GRAIN)
    }
}
