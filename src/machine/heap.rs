//! The heap. A pointer holds an address and a generation, and the cell before a variable holds
//! the generation that is valid now, so a dangling pointer stays wrong when its memory is reused.

use super::Runtime;
use super::fault::Fault;
use super::memory::Memory;
use crate::bytecode::NIL;

/// The generation is the high half of a pointer and of a header. The low half of a header counts
/// the references that pin a live variable, or links a free one to the next.
const GENERATION: i64 = 1 << 32;
const LOW_HALF: i64 = GENERATION - 1;
/// A block is retired at this generation, which therefore never wraps.
const LAST_GENERATION: i64 = i32::MAX as i64 * GENERATION;

#[derive(Default)]
pub struct Heap {
    /// For each size of variable, the address of a free one, or 0.
    free: Vec<u32>,
}

/// The address of the variable that a pointer identifies, unless it is nil or dangling.
#[inline(always)]
pub fn target(memory: Memory, pointer: i64) -> Option<usize> {
    let address = (pointer & LOW_HALF) as usize;
    let header = memory.cell(address.wrapping_sub(1))?.get();
    ((header ^ pointer) >> 32 == 0).then_some(address)
}

#[inline(always)]
pub fn is_valid(memory: Memory, pointer: i64) -> bool {
    pointer == NIL || target(memory, pointer).is_some()
}

/// Why a pointer has no target.
pub fn pointer_fault(pointer: i64) -> Fault {
    if pointer == NIL { Fault::Nil } else { Fault::Dangling }
}

/// Adds to the count of references to the variable at an address.
pub fn count_reference(memory: Memory, address: usize, change: i64) {
    memory
        .cell(address.wrapping_sub(1))
        .inspect(|header| header.set(header.get().wrapping_add(change)));
}

impl Runtime<'_> {
    #[inline]
    pub(super) fn allocate(&mut self, cells: usize, size_class: usize) -> Result<i64, Fault> {
        let (address, generation) = match self.heap.free.get_mut(size_class) {
            Some(free) if *free != 0 => {
                let address = *free as usize;
                let block = self.memory.cells(address - 1, cells + 1)?;
                let header = block[0].get();
                *free = (header & LOW_HALF) as u32;
                self.memory.undefine(address, cells)?;
                (address, header & !LOW_HALF)
            }
            _ => (self.budget.take_heap(cells + 1)? + 1, GENERATION),
        };
        self.memory.cells(address - 1, 1)?[0].set(generation);
        Ok(generation | address as i64)
    }

    #[inline]
    pub(super) fn dispose(&mut self, pointer: i64, size_class: usize) -> Result<(), Fault> {
        let address = target(self.memory, pointer).ok_or_else(|| pointer_fault(pointer))?;
        let header = &self.memory.cells(address - 1, 1)?[0];
        if header.get() & LOW_HALF != 0 {
            return Err(Fault::DisposedInUse);
        }
        if size_class >= self.heap.free.len() {
            self.heap.free.resize(size_class + 1, 0);
        }
        let next_generation = header.get().wrapping_add(GENERATION);
        header.set(next_generation | i64::from(self.heap.free[size_class]));
        if next_generation != LAST_GENERATION {
            self.heap.free[size_class] = address as u32;
        }
        Ok(())
    }
}
