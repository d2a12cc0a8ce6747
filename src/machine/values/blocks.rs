//! Room on the heap for strings and dynamic arrays, which come in every size and may grow.

use std::collections::{BTreeMap, BTreeSet};

use super::Values;
use crate::machine::fault::{Fault, Need};

/// Sizes are multiples of this.
pub const GRAIN: usize = 16;
/// Up to this size a free block waits for another of just its size. Larger ones are merged.
const SMALL: usize = 1024;

pub struct Blocks {
    /// For each small size, the address of a free block, whose first word leads to the next.
    small: [usize; SMALL / GRAIN + 1],
    /// The sizes of the gaps between large blocks, which do not count against the memory limit.
    gaps: BTreeMap<usize, usize>,
    gaps_by_size: BTreeSet<(usize, usize)>,
}

impl Default for Blocks {
    fn default() -> Blocks {
        Blocks { small: [0; _], gaps: BTreeMap::new(), gaps_by_size: BTreeSet::new() }
    }
}

impl Blocks {
    fn add_gap(&mut self, address: usize, size: usize) {
        if size > 0 {
            self.gaps.insert(address, size);
            self.gaps_by_size.insert((size, address));
        }
    }

    /// Gives the size of the gap that started at the address, or 0.
    fn remove_gap(&mut self, address: usize) -> usize {
        let size = self.gaps.remove(&address).unwrap_or(0);
        self.gaps_by_size.remove(&(size, address));
        size
    }
}

impl Values<'_> {
    #[inline(always)]
    pub(super) fn take_block(&mut self, size: usize) -> Result<usize, Fault> {
        match self.blocks.small.get_mut(size / GRAIN) {
            Some(free @ 1..) => Ok(std::mem::replace(free, self.memory.own_word(*free) as usize)),
            _ => self.take_fresh_block(size),
        }
    }

    #[inline(never)]
    fn take_fresh_block(&mut self, size: usize) -> Result<usize, Fault> {
        match self.blocks.gaps_by_size.range((size, 0)..).next().filter(|_| size > SMALL) {
            Some(&(_, address)) => self.take_from_gap(address, size).map(|()| address),
            None => self.grow_heap(size, Need::RefCounted),
        }
    }

    fn take_from_gap(&mut self, address: usize, size: usize) -> Result<(), Fault> {
        self.budget.charge(size, Need::RefCounted)?;
        let gap = self.blocks.remove_gap(address);
        self.blocks.add_gap(address + size, gap - size);
        Ok(())
    }

    /// Makes a large block longer where it lies, if there is room after it.
    pub(super) fn extend_block(&mut self, address: usize, size: usize, wanted: usize) -> bool {
        let (end, more) = (address + size, wanted - size);
        match self.blocks.gaps.get(&end) {
            _ if size <= SMALL => false,
            Some(&gap) => gap >= more && self.take_from_gap(end, more).is_ok(),
            None => end == self.heap.top && self.grow_heap(more, Need::RefCounted).is_ok(),
        }
    }

    #[inline(always)]
    pub(super) fn free_block(&mut self, address: usize, size: usize) {
        match self.blocks.small.get_mut(size / GRAIN) {
            Some(free) => {
                self.memory.set_own_word(address, std::mem::replace(free, address) as u64)
            }
            None => self.free_large_block(address, size),
        }
    }

    #[inline(never)]
    fn free_large_block(&mut self, address: usize, size: usize) {
        self.budget.refund(size);
        let end = address + size + self.blocks.remove_gap(address + size);
        let start = match self.blocks.gaps.range(..address).next_back() {
            Some((&before, &gap)) if before + gap == address => before,
            _ => address,
        };
        self.blocks.remove_gap(start);
        if end == self.heap.top {
            self.heap.top = start;
        } else {
            self.blocks.add_gap(start, end - start);
        }
    }
}
