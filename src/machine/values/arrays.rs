//! Changes the lengths of dynamic arrays.

use super::Values;
use super::ref_counts::{self, handle_at};
use crate::bytecode::header::ELEMENTS;
use crate::machine::fault::Fault;
use crate::model::TypeId;

/// Some elements that lie side by side.
#[derive(Clone, Copy, PartialEq)]
pub struct Slice {
    pub address: usize,
    pub count: usize,
}

impl Values<'_> {
    fn element_of(&self, array: TypeId) -> (TypeId, usize) {
        let element = self.model.element(array).unwrap_or(TypeId::CHAR);
        (element, self.model.stride(element))
    }

    pub fn slice_at(&self, array: usize) -> Slice {
        let handle = handle_at(&self.memory, array);
        let count = ref_counts::length(&self.memory, handle);
        Slice { address: handle.wrapping_add(ELEMENTS), count }
    }

    /// `setlength`, which also gives the variable a block of its own. New elements are zero.
    pub(super) fn resize(&mut self, array: usize, ty: TypeId, length: i64) -> Result<(), Fault> {
        let length = usize::try_from(length).map_err(|_| Fault::NegativeLength(length))?;
        if length == 0 {
            self.replace_handle(array, ty, 0);
            return Ok(());
        }

        let ((element, stride), old) = (self.element_of(ty), handle_at(&self.memory, array));
        let (had, bytes) = (ref_counts::length(&self.memory, old), length.saturating_mul(stride));
        let new = if self.is_wasteful(old, bytes) {
            self.new_block(bytes)?
        } else {
            self.room_in(old, bytes)?
        };

        let kept = had.min(length);
        let rest = new + ELEMENTS + kept * stride;
        self.memory.bytes_mut(rest, (length - kept) * stride)?.fill(0);
        self.set_length(new, length);
        if new == old {
            self.forget_addresses(rest..rest + (had - kept) * stride);
            self.release(rest, element, had - kept);
            return Ok(());
        }

        self.memory.copy(old + ELEMENTS, new + ELEMENTS, kept * stride)?;
        self.retain(new + ELEMENTS, element, kept);
        self.replace_handle(array, ty, new);
        Ok(())
    }

    /// `setlength` with a length for each dimension.
    pub fn resize_all(&mut self, array: usize, ty: TypeId, lengths: &[i64]) -> Result<(), Fault> {
        let Some((&length, inner)) = lengths.split_first() else { return Ok(()) };
        self.resize(array, ty, length)?;
        let (Slice { address, count }, (element, stride)) =
            (self.slice_at(array), self.element_of(ty));
        let rows = 0..if inner.is_empty() { 0 } else { count };
        rows.into_iter().try_for_each(|row| self.resize_all(address + row * stride, element, inner))
    }

    /// Makes an array of some slices, which may be its own.
    pub fn join_slices(&mut self, array: usize, ty: TypeId, slices: &[Slice]) -> Result<(), Fault> {
        let ((element, stride), length) =
            (self.element_of(ty), slices.iter().map(|s| s.count).sum::<usize>());
        if length == 0 {
            self.replace_handle(array, ty, 0);
            return Ok(());
        }

        // An array that is only added to keeps its block if it can, so appending is quick on average.
        let (old, bytes) = (handle_at(&self.memory, array), length.saturating_mul(stride));
        let grows = old != 0 && slices[0] == self.slice_at(array);
        let new = if grows { self.room_in(old, bytes)? } else { self.new_block(bytes)? };
        let (kept, added) = if new == old { (slices[0].count, &slices[1..]) } else { (0, slices) };

        let first_added = new + ELEMENTS + kept * stride;
        let mut to = first_added;
        for &Slice { address, count } in added {
            self.memory.copy(address, to, count * stride)?;
            to += count * stride;
        }
        self.set_length(new, length);
        self.retain(first_added, element, length - kept);
        if new != old {
            self.replace_handle(array, ty, new);
        }
        Ok(())
    }

    /// The parts of a slice before, among and after `count` elements from `index`.
    pub fn split(&self, slice: Slice, ty: TypeId, index: i64, count: i64) -> [Slice; 3] {
        let within = |position: i64| position.clamp(0, slice.count as i64) as usize;
        let (start, end) = (within(index), within(index.saturating_add(count.max(0))));
        let stride = self.element_of(ty).1;
        let part =
            |start, end| Slice { address: slice.address + start * stride, count: end - start };
        [part(0, start), part(start, end), part(end, slice.count)]
    }
}
