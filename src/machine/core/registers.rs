//! The registers, and the small steps that instructions are made of.
//!
//! Every unsafe method requires that the core's invariants hold, and that its slots, distances
//! and use of the stack are those of the instruction at `pc`, which the verifier has checked.

use std::sync::atomic::{Ordering, compiler_fence};

use super::super::heap;
use super::super::memory::Memory;
use super::super::services::Operands;
use super::dispatch::Pause;
use super::stack::Stack;
use super::*;
use crate::bytecode::{Dimension, Entry, Service, Target};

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
    pub stack: Stack,
    pub fuel: isize,
}

#[expect(unsafe_op_in_unsafe_fn, reason = "each body is one step under the module's contract")]
impl<'c, 'a> Registers<'c, 'a> {
    #[inline(always)]
    pub fn new(
        core: &'c mut Core<'a>,
        pc: *const Threaded,
        sp: *mut i64,
        top: i64,
        fuel: isize,
    ) -> Self {
        Registers { core, pc, next: pc, stack: Stack::new(sp, top), fuel }
    }

    /// Moves on to the next instruction, and gives the stack that it starts with.
    #[inline(always)]
    pub unsafe fn advance(&mut self) -> Stack {
        (self.pc, self.next) = (self.next, self.next.add(1));
        self.stack
    }

    #[inline(always)]
    pub fn memory(&self) -> Memory<'a> {
        self.core.runtime.memory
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
    pub unsafe fn jump(&mut self, Target(distance): Target) {
        self.next = self.pc.cast::<usize>().offset(distance as i32 as isize).cast();
    }

    #[inline(always)]
    pub unsafe fn jump_if(&mut self, condition: bool, distance: Target) {
        if condition {
            // Keeps this a branch, which the processor can predict, and not a conditional move.
            compiler_fence(Ordering::SeqCst);
            self.jump(distance);
        }
    }

    #[inline(always)]
    pub unsafe fn call(&mut self, entry: &Entry) -> Result<(), Pause> {
        let (frame, depth) =
            (self.stack.save().sub(entry.parameter_cells as usize), self.core.calls.len());
        if frame.wrapping_add(entry.total_cells as usize).addr() > self.core.stack_limit
            || depth == self.core.calls.capacity()
        {
            return Err(Pause::Control);
        }
        let saved =
            std::mem::replace(self.core.display.get_unchecked_mut(usize::from(entry.level)), frame);
        self.core.calls.as_mut_ptr().add(depth).write(Activation {
            return_to: self.next,
            frame,
            saved,
        });
        self.core.calls.set_len(depth + 1);
        self.stack = Stack::new(frame.add(entry.frame_cells as usize), 0);
        self.jump(Target(entry.start));
        Ok(())
    }

    /// Returns with `top` as the result. Every routine that runs has an activation.
    #[inline(always)]
    pub unsafe fn leave_routine(&mut self, level: u16) {
        let depth = self.core.calls.len() - 1;
        let Activation { return_to, frame, saved } = self.core.calls.as_ptr().add(depth).read();
        self.core.calls.set_len(depth);
        *self.core.display.get_unchecked_mut(usize::from(level)) = saved;
        (self.next, self.stack) = (return_to, Stack::new(frame, self.stack.top));
    }

    /// Runs a service that is no control service.
    #[inline(always)]
    pub unsafe fn serve(&mut self, service: Service) -> Result<(), Fault> {
        let (taken, left) = service.stack_effect();
        let first = self.stack.save().sub(taken as usize);
        let operands = Operands(std::slice::from_raw_parts(first.cast(), taken.max(left) as usize));
        let (linked, pc) = (self.core.linked, self.pc);
        self.core.runtime.serve(service, operands, || linked.span_at(pc))?;
        self.stack = Stack::restore(first.add(left as usize));
        Ok(())
    }
}
