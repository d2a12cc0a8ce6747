//! Lends a resting program's memory to a *guest*: the code of a debugger's expression, which reads
//! the program's variables and keeps its own beyond the ends of the stack and the heap.

use std::mem::swap;

use super::Values;
use super::blocks::Blocks;
use super::heap::Heap;
use crate::machine::memory::Budget;

/// Where a guest's own memory starts.
#[derive(Clone, Copy)]
pub struct Guest {
    stack: usize,
    heap: usize,
}

impl Values<'_> {
    /// Takes the memory of a program whose stack ends at an address. The program's free lists
    /// stay as they are, so it goes on at the same addresses as if nobody had looked.
    pub fn borrow_memory(&mut self, lender: &mut Values, stack: usize) {
        self.swap_memory(lender);
        // The program may rest because it has used up its own.
        self.budget = Budget::new(lender.budget.limit);
        self.budget.stack_limit = lender.budget.stack_limit;
        self.heap = Heap::new(lender.heap.top, self.bytecode.heap_classes.len());
        self.blocks = Blocks::default();
        self.guest = Some(Guest { stack, heap: lender.heap.top });
    }

    pub fn swap_memory(&mut self, other: &mut Values) {
        swap(&mut self.memory, &mut other.memory);
        swap(&mut self.addresses, &mut other.addresses);
    }

    pub(super) fn is_borrowed(&self, address: usize) -> bool {
        self.guest.is_some_and(|Guest { stack, heap }| {
            address < stack || (self.memory.limit..heap).contains(&address)
        })
    }
}
