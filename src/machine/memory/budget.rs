//! Shares the memory limit between the stack, the heap, and what the machine keeps beside them.

use crate::machine::fault::{Fault, Need};

/// The stack's limit rises by this many bytes at a time, so that calls rarely come here.
const STACK_STEP: usize = 1 << 15;

pub struct Budget {
    /// The stack lies below this address, and the heap above it.
    pub limit: usize,
    /// The stack has never reached this address.
    pub stack_limit: usize,
    /// Bytes in the records of calls, at the deepest so far.
    call_bytes: usize,
    /// Bytes in the heap and in scratch files.
    pub other_bytes: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Budget {
        Budget { limit, stack_limit: 0, call_bytes: 0, other_bytes: 0 }
    }

    pub fn stack_bytes(&self) -> usize {
        self.stack_limit + self.call_bytes
    }

    #[inline]
    pub fn free_bytes(&self) -> usize {
        self.limit.saturating_sub(self.stack_bytes() + self.other_bytes)
    }

    /// Lets the stack reach an address. `stack_limit` never passes `limit`.
    pub fn raise_stack(&mut self, address: u64, call_bytes: usize) -> Result<(), Fault> {
        self.call_bytes = self.call_bytes.max(call_bytes);
        let (needed, free) = (address.saturating_sub(self.stack_limit as u64), self.free_bytes());
        if needed > free as u64 {
            return Err(Fault::OutOfMemory(Need::Stack));
        }
        self.stack_limit += needed as usize + ((free - needed as usize) / 2).min(STACK_STEP);
        Ok(())
    }

    #[inline]
    pub fn charge(&mut self, bytes: usize, need: Need) -> Result<(), Fault> {
        if bytes > self.free_bytes() {
            return Err(Fault::OutOfMemory(need));
        }
        self.other_bytes += bytes;
        Ok(())
    }

    pub fn refund(&mut self, bytes: usize) {
        self.other_bytes -= bytes;
    }
}
