//! Shares the memory limit between the stack, the heap, and what the machine keeps beside them.

use super::fault::{Fault, Need};
use super::memory::CELL_BYTES;

/// The stack's limit rises by this many cells at a time, so that calls rarely come here.
const STACK_STEP: usize = 1 << 12;

pub struct Budget {
    cells: usize,
    /// The stack has never reached this address.
    pub stack_limit: usize,
    /// The heap has never reached below this address.
    pub heap_floor: usize,
    /// Bytes in the records of calls, at the deepest so far.
    pub call_bytes: usize,
    /// Bytes in scratch files and other things outside the cells.
    pub other_bytes: usize,
}

impl Budget {
    pub fn new(cells: usize) -> Budget {
        Budget { cells, stack_limit: 0, heap_floor: cells, call_bytes: 0, other_bytes: 0 }
    }

    pub fn limit_bytes(&self) -> usize {
        self.cells * CELL_BYTES
    }

    pub fn stack_bytes(&self) -> usize {
        self.stack_limit * CELL_BYTES + self.call_bytes
    }

    pub fn heap_bytes(&self) -> usize {
        (self.cells - self.heap_floor) * CELL_BYTES
    }

    fn free_cells(&self) -> usize {
        (self.heap_floor - self.stack_limit)
            .saturating_sub((self.call_bytes + self.other_bytes).div_ceil(CELL_BYTES))
    }

    /// Lets the stack reach an address. `stack_limit` never passes the end of memory.
    pub fn raise_stack(&mut self, address: usize, call_bytes: usize) -> Result<(), Fault> {
        self.call_bytes = self.call_bytes.max(call_bytes);
        let (needed, free) = (address.saturating_sub(self.stack_limit), self.free_cells());
        if needed > free {
            return Err(Fault::OutOfMemory(Need::Stack));
        }
        self.stack_limit += needed + ((free - needed) / 2).min(STACK_STEP);
        Ok(())
    }

    /// The address of cells that have never been used.
    pub fn take_heap(&mut self, cells: usize) -> Result<usize, Fault> {
        if cells > self.free_cells() {
            return Err(Fault::OutOfMemory(Need::Heap));
        }
        self.heap_floor -= cells;
        Ok(self.heap_floor)
    }

    pub fn charge(&mut self, bytes: usize, need: Need) -> Result<(), Fault> {
        if bytes > self.free_cells() * CELL_BYTES {
            return Err(Fault::OutOfMemory(need));
        }
        self.other_bytes += bytes;
        Ok(())
    }

    pub fn refund(&mut self, bytes: usize) {
        self.other_bytes -= bytes;
    }
}
