//! The registers, and the small steps that instructions are made of.
//! The top of the stack lives in `top`, and the rest in memory below `sp`.
//!
//! Every unsafe method requires that the core's invariants hold, and that its slots, distances
//! and use of the stack are those of the instruction at `pc`, which the verifier has checked.

use std::sync::atomic::{Ordering, compiler_fence};

use super::super::heap;
use super::super::memory::Memory;
use super::super::services::Operands;
use super::dispatch::Pause;
use super::*;
use crate::bytecode::{Array, Dimension, Entry, Service};

/// A check that has failed. Only plain instructions go on to say which.
pub type Checked<T> = Result<T, ()>;

#[inline(always)]
pub fn real(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

#[inline(always)]
pub fn finite(result: f64) -> Option<i64> {
    result.is_finite().then_some(result.to_bits() as i64)
}

/// ISO's `mod`, whose result is never negative.
#[inline(always)]
pub fn modulo(value: i64, modulus: i64) -> Option<i64> {
    (modulus > 0).then(|| value.rem_euclid(modulus))
}

pub struct Registers<'c, 'a> {
    pub core: &'c mut Core<'a>,
    pub pc: *const Threaded,
    pub next: *const Threaded,
    pub sp: *mut i64,
    pub top: i64,
    pub fuel: isize,
}

#[expect(unsafe_op_in_unsafe_fn, reason = "each body is one step under the module's contract")]
impl<'a> Registers<'_, 'a> {
    #[inline(always)]
    pub fn memory(&self) -> Memory<'a> {
        self.core.runtime.memory
    }

    #[inline(always)]
    pub unsafe fn push(&mut self, value: i64) {
        *self.sp = flip(self.top);
        (self.sp, self.top) = (self.sp.add(1), value);
    }

    #[inline(always)]
    pub unsafe fn pop(&mut self) -> i64 {
        self.sp = self.sp.sub(1);
        std::mem::replace(&mut self.top, flip(*self.sp))
    }

    /// Pops the top two cells, the deeper one first.
    #[inline(always)]
    pub unsafe fn pop_two(&mut self) -> (i64, i64) {
        let right = self.pop();
        (self.pop(), right)
    }

    /// Replaces the top two cells by a result.
    #[inline(always)]
    pub unsafe fn combine<E>(
        &mut self,
        operation: impl FnOnce(i64, i64) -> Result<i64, E>,
    ) -> Result<(), E> {
        let right = self.pop();
        self.top = operation(self.top, right)?;
        Ok(())
    }

    #[inline(always)]
    pub unsafe fn cell(&self, slot: &Slot) -> *mut i64 {
        self.core.display.get_unchecked(usize::from(slot.level)).add(slot.offset as usize)
    }

    #[inline(always)]
    pub unsafe fn read(&self, cell: *mut i64) -> Checked<i64> {
        if *cell == 0 { Err(()) } else { Ok(flip(*cell)) }
    }

    #[inline(always)]
    pub unsafe fn load(&self, slot: &Slot) -> Checked<i64> {
        self.read(self.cell(slot))
    }

    #[inline(always)]
    pub unsafe fn store(&self, slot: &Slot, value: i64) {
        *self.cell(slot) = flip(value);
    }

    /// An array in a frame is one slot to the verifier, so its elements need no other check.
    #[inline(always)]
    pub unsafe fn element(
        &self,
        Array { first, dimension }: &Array,
        index: i64,
    ) -> Checked<*mut i64> {
        Ok(self.cell(first).add(dimension.offset(index).ok_or(())?))
    }

    #[inline(always)]
    pub fn index(&self, array: i64, dimension: Dimension, index: i64) -> Checked<i64> {
        Ok(array.wrapping_add(dimension.offset(index).ok_or(())? as i64))
    }

    /// A conformant array's first and last index, and the size of its elements.
    #[inline(always)]
    pub unsafe fn open_bounds(&self, bounds: &Slot) -> [i64; 3] {
        self.cell(bounds).cast::<[i64; 3]>().read().map(flip)
    }

    #[inline(always)]
    pub unsafe fn open_element(&self, array: &Slot, index: &Slot, bounds: &Slot) -> Checked<i64> {
        let ([low, high, stride], index) = (self.open_bounds(bounds), self.load(index)?);
        let offset = (low..=high).contains(&index).then(|| index.wrapping_sub(low)).ok_or(())?;
        Ok(self.load(array)?.wrapping_add(offset.wrapping_mul(stride)))
    }

    #[inline(always)]
    pub fn follow(&self, pointer: i64) -> Checked<i64> {
        heap::target(self.memory(), pointer).map(|address| address as i64).ok_or(())
    }

    #[inline(always)]
    pub fn fetch(&self, address: i64, offset: u32) -> Checked<i64> {
        self.memory().defined(address.wrapping_add(offset.into()) as usize).ok_or(())
    }

    #[inline(always)]
    pub fn assign(&self, address: i64, offset: u32, value: i64) -> Checked<()> {
        self.memory()
            .cell(address.wrapping_add(offset.into()) as usize)
            .map(|cell| cell.set(flip(value)))
            .ok_or(())
    }

    #[inline(always)]
    pub fn address(&self, cell: *mut i64) -> i64 {
        self.core.address(cell) as i64
    }

    /// Counts work on many cells as many instructions, so that an interrupt is still seen soon.
    #[inline(always)]
    pub fn spend(&mut self, cells: u32) {
        self.fuel -= (cells >> 6) as isize;
    }

    /// The linker gives distances in words.
    #[inline(always)]
    pub unsafe fn jump(&mut self, distance: u32) {
        self.next = self.pc.cast::<usize>().offset(distance as i32 as isize).cast();
    }

    #[inline(always)]
    pub unsafe fn jump_if(&mut self, condition: bool, distance: u32) {
        if condition {
            // Keeps this a branch, which the processor can predict, and not a conditional move.
            compiler_fence(Ordering::SeqCst);
            self.jump(distance);
        }
    }

    #[inline(always)]
    pub unsafe fn call(&mut self, entry: &Entry) -> Result<(), Pause> {
        let (frame, depth) =
            (self.sp.add(1).sub(entry.parameter_cells as usize), self.core.calls.len());
        if frame.wrapping_add(entry.total_cells as usize).addr() > self.core.stack_limit
            || depth == self.core.calls.capacity()
        {
            return Err(Pause::Control);
        }
        *self.sp = flip(self.top);
        let saved =
            std::mem::replace(self.core.display.get_unchecked_mut(usize::from(entry.level)), frame);
        self.core.calls.as_mut_ptr().add(depth).write(Activation {
            return_to: self.next,
            frame,
            saved,
        });
        self.core.calls.set_len(depth + 1);
        self.sp = frame.add(entry.frame_cells as usize);
        self.jump(entry.start);
        Ok(())
    }

    /// Returns with `top` as the result. Every routine that runs has an activation.
    #[inline(always)]
    pub unsafe fn leave_routine(&mut self, level: u16) {
        let depth = self.core.calls.len() - 1;
        let Activation { return_to, frame, saved } = self.core.calls.as_ptr().add(depth).read();
        self.core.calls.set_len(depth);
        *self.core.display.get_unchecked_mut(usize::from(level)) = saved;
        (self.next, self.sp) = (return_to, frame);
    }

    /// Runs a service that is no control service.
    #[inline(always)]
    pub unsafe fn serve(&mut self, service: Service) -> Result<(), Fault> {
        let (taken, left) = service.stack_effect();
        *self.sp = flip(self.top);
        let first = self.sp.add(1).sub(taken as usize);
        let operands = Operands(std::slice::from_raw_parts(first.cast(), taken.max(left) as usize));
        let (linked, pc) = (self.core.linked, self.pc);
        self.core.runtime.serve(service, operands, || linked.span_at(pc))?;
        self.sp = first.add(left as usize);
        self.pop();
        Ok(())
    }
}
