//! The registers, and the small moves that instructions are made of.
//!
//! Every unsafe method requires that the interpreter's invariants hold, and that its slots, distances
//! and use of the stack are those of the instruction at `pc`, which the verifier has checked.

use std::sync::atomic::{Ordering, compiler_fence};

use super::dispatch::{Threaded, Yield};
use super::stack::Stack;
use super::{Activation, Interpreter};
use crate::bytecode::{CELL, Entry, FileOperation, POISON_WORD, RuntimeCall, Slot, Target};
use crate::machine::fault::{Fault, Stop};
use crate::machine::files::Runtime;
use crate::machine::memory::Memory;
use crate::machine::values::operations::Operands;
use crate::model::Scalar;

/// Some runtime calls work on many bytes, so each counts as this many instructions.
pub const LONG_CALL_FUEL: isize = 16;

pub struct Registers<'c, 'a> {
    pub vm: &'c mut Interpreter<'a>,
    pub pc: *const Threaded,
    pub next: *const Threaded,
    pub stack: Stack,
    pub fuel: isize,
}

#[expect(unsafe_op_in_unsafe_fn, reason = "each body is one move under the module's contract")]
impl<'c, 'a> Registers<'c, 'a> {
    #[inline(always)]
    pub fn new(
        vm: &'c mut Interpreter<'a>,
        pc: *const Threaded,
        sp: *mut i64,
        top: i64,
        fuel: isize,
    ) -> Self {
        Registers { vm, pc, next: pc, stack: Stack::new(sp, top), fuel }
    }

    /// Moves on to the next instruction, and gives the stack that it starts with.
    #[inline(always)]
    pub unsafe fn advance(&mut self) -> Stack {
        (self.pc, self.next) = (self.next, self.next.add(1));
        self.stack
    }

    #[inline(always)]
    pub fn memory(&mut self) -> &mut Memory {
        &mut self.vm.runtime.values.memory
    }

    #[inline(always)]
    pub unsafe fn cell(&self, slot: &Slot) -> *mut i64 {
        self.vm.display.get_unchecked(usize::from(slot.level)).add(slot.offset as usize)
    }

    #[inline(always)]
    pub unsafe fn address(&self, slot: &Slot) -> usize {
        self.vm.address(self.cell(slot))
    }

    /// A cell's value. `is_known` is asked only if the cell looks like poison.
    #[inline(always)]
    pub unsafe fn load(&self, slot: &Slot, is_known: impl FnOnce() -> bool) -> Result<i64, Fault> {
        let value = *self.cell(slot);
        if value == POISON_WORD {
            std::hint::cold_path();
            let address = self.address(slot);
            if !is_known() && !self.vm.runtime.values.memory.is_shadowed(address) {
                return Err(Fault::Undefined { address, length: CELL as u32 });
            }
        }
        Ok(value)
    }

    #[inline(always)]
    pub unsafe fn store(&mut self, slot: &Slot, value: i64) {
        *self.cell(slot) = value;
        if value == POISON_WORD {
            std::hint::cold_path();
            let (address, memory) = (self.address(slot), self.memory());
            memory.shadow.add(address).cast::<i64>().write(!0);
            memory.has_shadow = true;
        }
    }

    #[inline(always)]
    pub unsafe fn undefine(&mut self, slot: &Slot) {
        *self.cell(slot) = POISON_WORD;
        if self.memory().has_shadow {
            let address = self.address(slot);
            self.memory().shadow.add(address).cast::<i64>().write(0);
        }
    }

    /// Replaces the address on top of the stack by the value there.
    #[inline(always)]
    pub fn fetch(&mut self, scalar: Scalar, offset: u64) -> Result<(), Fault> {
        let address = self.stack.top.wrapping_add(offset as i64) as usize;
        self.stack.top = self.memory().fetch(scalar, address)?;
        Ok(())
    }

    #[inline(always)]
    pub unsafe fn assign(&mut self, scalar: Scalar, offset: u64) -> Result<(), Fault> {
        let (value, address) = self.stack.pop_two();
        self.memory().set(scalar, address.wrapping_add(offset as i64) as usize, value)
    }

    /// Counts work on many bytes as many instructions, so that an interrupt is still seen soon.
    #[inline(always)]
    pub fn spend(&mut self, bytes: u64) {
        self.fuel -= (bytes >> 9) as isize;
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
    pub unsafe fn call(&mut self, entry: &Entry) -> Result<(), Yield> {
        let frame = self.stack.save().sub(entry.parameter_cells as usize);
        let end = frame.addr() as u64 + u64::from(entry.total_cells) * CELL as u64;
        let depth = self.vm.calls.len();
        if end > self.vm.stack_limit as u64 || depth == self.vm.calls.capacity() {
            return Err(Yield::Control);
        }
        let shown = self.vm.display.get_unchecked_mut(usize::from(entry.level));
        let activation =
            Activation { return_to: self.next, frame, saved: std::mem::replace(shown, frame) };
        self.vm.calls.as_mut_ptr().add(depth).write(activation);
        self.vm.calls.set_len(depth + 1);
        self.stack = Stack::new(frame.add(entry.frame_cells as usize), 0);
        self.jump(Target(entry.start));
        Ok(())
    }

    /// Returns with the top as the result. Every routine that runs has an activation.
    #[inline(always)]
    pub unsafe fn return_from_routine(&mut self, level: u16) {
        let depth = self.vm.calls.len() - 1;
        let Activation { return_to, frame, saved } = self.vm.calls.as_ptr().add(depth).read();
        self.vm.calls.set_len(depth);
        *self.vm.display.get_unchecked_mut(usize::from(level)) = saved;
        (self.next, self.stack) = (return_to, Stack::new(frame, self.stack.top));
    }

    /// Replaces the cells from `first` on by some results.
    #[inline(always)]
    pub unsafe fn give(&mut self, first: *mut i64, results: [i64; 2], count: u32) {
        self.stack = Stack::new(first, results[0]);
        match count {
            0 => _ = self.stack.pop(),
            1 => {}
            _ => self.stack.push(results[1]),
        }
    }

    #[inline(always)]
    pub unsafe fn runtime_call(&mut self, call: RuntimeCall) -> Result<(), Fault> {
        self.with_operands(
            call.stack_effect(),
            #[inline(always)]
            |vm, operands| {
                let Runtime { values, files } = &mut vm.runtime;
                values.perform(call, operands, files)
            },
        )
    }

    #[inline(always)]
    pub unsafe fn long_runtime_call(&mut self, call: RuntimeCall) -> Result<(), Fault> {
        self.fuel -= LONG_CALL_FUEL;
        self.runtime_call(call)
    }

    #[inline(always)]
    pub unsafe fn file_operation(&mut self, operation: FileOperation) -> Result<(), Stop> {
        let pc = self.pc;
        self.fuel -= LONG_CALL_FUEL;
        self.with_operands(
            operation.stack_effect(),
            #[inline(always)]
            |vm, operands| vm.runtime.perform(operation, operands, || vm.linked.span_at(pc)),
        )
    }

    /// Moves an instruction's operands from the stack to `work`, and its result back.
    #[inline(always)]
    unsafe fn with_operands<E>(
        &mut self,
        (taken, left): (u32, u32),
        work: impl FnOnce(&mut Interpreter, &mut Operands) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut operands = Operands::default();
        for operand in operands.0[..taken as usize].iter_mut().rev() {
            *operand = self.stack.pop();
        }

        work(self.vm, &mut operands)?;
        operands.0[..left as usize].iter().for_each(|&result| self.stack.push(result));
        Ok(())
    }
}
