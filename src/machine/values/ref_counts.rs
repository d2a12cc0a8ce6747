//! Long strings and dynamic arrays. A variable holds a *handle*: 0 if it is empty, or else the
//! address of a block, whose header counts the handles to it. The last one to go frees it.

use super::Values;
use super::blocks::GRAIN;
use super::walk::Walk;
use crate::bytecode::POISON_WORD;
use crate::bytecode::header::{CAPACITY, ELEMENTS, HANDLES, LENGTH, PINS};
use crate::machine::fault::{Fault, Need};
use crate::machine::memory::Memory;
use crate::model::{Scalar, TypeFlags, TypeId, TypeKind};

/// The handle in a variable. One with no value has no block either.
#[inline]
pub fn handle_at(memory: &Memory, address: usize) -> usize {
    match memory.word(address) {
        POISON_WORD => 0,
        handle => handle as usize,
    }
}

#[inline(always)]
pub fn length(memory: &Memory, handle: usize) -> usize {
    memory.word(handle.wrapping_add(LENGTH)) as usize
}

/// Whether changing the block changes no other variable.
#[inline(always)]
pub fn is_unique(memory: &Memory, handle: usize) -> bool {
    memory.get(Scalar::U32, handle.wrapping_add(HANDLES)) == 1
}

impl Values<'_> {
    #[inline]
    fn add_to_count(&mut self, address: usize, change: i64) -> Result<(), Fault> {
        let count = self.memory.get(Scalar::U32, address);
        self.memory.set(Scalar::U32, address, count.wrapping_add(change))
    }

    #[inline]
    pub(super) fn retain_handle(&mut self, handle: usize) -> Result<(), Fault> {
        if handle == 0 { Ok(()) } else { self.add_to_count(handle + HANDLES, 1) }
    }

    pub(super) fn pin_handle(&mut self, handle: usize) -> Result<(), Fault> {
        if handle == 0 { Ok(()) } else { self.add_to_count(handle + PINS, 1) }
    }

    #[inline]
    pub(super) fn release_handle(&mut self, handle: usize, ty: TypeId) -> Result<(), Fault> {
        self.release_count(handle, ty, HANDLES)
    }

    /// Takes one from a block's `HANDLES` or `PINS`.
    #[inline]
    pub(super) fn release_count(
        &mut self,
        handle: usize,
        ty: TypeId,
        count: usize,
    ) -> Result<(), Fault> {
        match self.count_down(handle, ty, count)? {
            Some((address, ty, count)) => self.release(address, ty, count),
            None => Ok(()),
        }
    }

    /// If that frees the block, gives its elements, where they have handles of their own.
    #[inline]
    fn count_down(
        &mut self,
        handle: usize,
        ty: TypeId,
        count: usize,
    ) -> Result<Option<(usize, TypeId, usize)>, Fault> {
        if handle == 0 {
            return Ok(None);
        }
        self.add_to_count(handle + count, -1)?;
        if self.memory.word(handle) != 0 {
            return Ok(None);
        }

        let (length, capacity) = (length(&self.memory, handle), self.capacity(handle));
        self.forget_addresses(handle..handle + ELEMENTS + capacity);
        self.free_block(handle, ELEMENTS + capacity)?;
        Ok(match *self.model.type_kind(ty) {
            TypeKind::Dynamic(element)
                if self.model.layout(element).flags.intersects(TypeFlags::REF_COUNTED) =>
            {
                Some((handle + ELEMENTS, element, length))
            }
            _ => None,
        })
    }

    /// Counts the handles in some variables that have just been copied.
    pub(super) fn retain(&mut self, address: usize, ty: TypeId, count: usize) -> Result<(), Fault> {
        let mut walk = Walk::over(TypeFlags::REF_COUNTED, address, ty, count);
        while let Some((address, _)) = walk.next(self.model, &self.memory) {
            self.retain_handle(handle_at(&self.memory, address))?;
        }
        Ok(())
    }

    /// Empties the strings and dynamic arrays in some variables.
    pub(super) fn release(
        &mut self,
        address: usize,
        ty: TypeId,
        count: usize,
    ) -> Result<(), Fault> {
        if count == 1 && matches!(self.model.type_kind(ty), TypeKind::String | TypeKind::Dynamic(_))
        {
            return self.replace_handle(address, ty, 0);
        }
        if !self.model.layout(ty).flags.intersects(TypeFlags::REF_COUNTED) {
            return Ok(());
        }
        self.release_all(Walk::over(TypeFlags::REF_COUNTED, address, ty, count))
    }

    fn release_all(&mut self, mut walk: Walk) -> Result<(), Fault> {
        while let Some((address, ty)) = walk.next(self.model, &self.memory) {
            let handle = handle_at(&self.memory, address);
            self.memory.set_word(address, 0)?;
            if let Some((address, ty, count)) = self.count_down(handle, ty, HANDLES)? {
                walk.add(address, ty, count);
            }
        }
        Ok(())
    }

    /// Stores a handle that has been counted, and releases the one that was there.
    #[inline]
    pub(super) fn replace_handle(
        &mut self,
        address: usize,
        ty: TypeId,
        handle: usize,
    ) -> Result<(), Fault> {
        let old = handle_at(&self.memory, address);
        self.memory.set_word(address, handle as i64)?;
        match self.count_down(old, ty, HANDLES)? {
            Some((first, ty, count)) => {
                self.release_all(Walk::over(TypeFlags::REF_COUNTED, first, ty, count))
            }
            None => Ok(()),
        }
    }

    /// Gives the new variables that a walk finds the empty values that they start with.
    pub(super) fn start_empty(&mut self, mut walk: Walk) -> Result<(), Fault> {
        while let Some((address, ty)) = walk.next(self.model, &self.memory) {
            if self.model.dialect.strings_start_empty || self.model.is_dynamic(ty) {
                self.memory.set_word(address, 0)?;
            }
        }
        Ok(())
    }

    /// Assigns some variables that hold handles. The source may lie in what the target releases.
    pub(super) fn copy_ref_counted(
        &mut self,
        from: usize,
        to: usize,
        ty: TypeId,
        count: usize,
    ) -> Result<(), Fault> {
        if count == 1 && self.model.is_dynamic(ty) {
            let handle = handle_at(&self.memory, from);
            self.retain_handle(handle)?;
            return self.replace_handle(to, ty, handle);
        }
        if !self.model.layout(ty).flags.intersects(TypeFlags::REF_COUNTED) {
            return self.copy_guarded(from, to, count * self.model.stride(ty));
        }
        let mut old =
            Walk::over(TypeFlags::REF_COUNTED, to, ty, count).collect(self.model, &self.memory);
        old.iter_mut().for_each(|(address, _)| *address = handle_at(&self.memory, *address));
        self.copy_guarded(from, to, count * self.model.stride(ty))?;
        self.retain(to, ty, count)?;
        old.into_iter().try_for_each(|(handle, ty)| self.release_handle(handle, ty))
    }

    fn capacity(&self, handle: usize) -> usize {
        self.memory.word(handle + CAPACITY) as usize
    }

    /// A block with one handle, a length of 0, and room for at least so many bytes.
    #[inline]
    pub(super) fn new_block(&mut self, bytes: usize) -> Result<usize, Fault> {
        let size = self.block_size(bytes)?;
        let handle = self.take_block(size)?;
        self.memory.set_word(handle, 0)?;
        self.memory.set(Scalar::U32, handle + HANDLES, 1)?;
        self.set_length(handle, 0)?;
        self.memory.set_word(handle + CAPACITY, (size - ELEMENTS) as i64)?;
        Ok(handle)
    }

    fn block_size(&self, bytes: usize) -> Result<usize, Fault> {
        if bytes > self.budget.limit {
            return Err(Fault::OutOfMemory(Need::RefCounted));
        }
        Ok((ELEMENTS + bytes).next_multiple_of(GRAIN))
    }

    #[inline]
    pub(super) fn set_length(&mut self, handle: usize, length: usize) -> Result<(), Fault> {
        self.memory.set_word(handle + LENGTH, length as i64)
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
        self.memory.set_word(handle + CAPACITY, (size - ELEMENTS) as i64)?;
        Ok(handle)
    }

    /// Whether a block has far more room than it needs for so many bytes.
    pub(super) fn is_wasteful(&self, handle: usize, bytes: usize) -> bool {
        self.capacity(handle) / 4 > bytes.max(GRAIN * GRAIN)
    }
}
