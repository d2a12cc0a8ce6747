//! The variables that `new` makes. A pointer holds a place and a generation, and the word at that
//! place holds the generation that is valid now. So a dangling pointer stays wrong when its memory
//! is reused.

use rustc_hash::FxHashMap;

use super::Values;
use crate::bytecode::NIL;
use crate::machine::fault::{Fault, Need};
use crate::machine::memory::Memory;
use crate::model::Scalar;

/// The word before a variable. The generation is its high half, as in a pointer. Its low half counts
/// the references that pin a live variable, or links a free one to the next.
pub const HEADER: usize = 8;
const LOW_HALF: i64 = (1 << 32) - 1;
/// A generation counts how often the block has been used, and above that has the variable's class.
const GENERATION: i64 = 1 << 32;
const CLASS: i64 = GENERATION << 20;
/// This and all later classes share a number in a generation, which keeps the sign bit clear.
const LAST_CLASS: usize = (1 << 11) - 1;

pub struct Heap {
    /// The first address that has never been used.
    pub top: usize,
    /// For each class, or type of variable, the place of a free one, or 0.
    pub free: Vec<u32>,
    /// The classes of the variables that have been disposed of while pinned, by their addresses.
    doomed: FxHashMap<usize, usize>,
}

impl Heap {
    pub fn new(start: usize, classes: usize) -> Heap {
        Heap {
            top: start.next_multiple_of(HEADER),
            free: vec![0; classes],
            doomed: FxHashMap::default(),
        }
    }
}

#[inline(always)]
pub fn header_of(pointer: i64) -> usize {
    ((pointer & LOW_HALF) as usize).wrapping_mul(HEADER)
}

/// The address of the variable that a pointer identifies, unless it is nil or dangling.
#[inline(always)]
pub fn target(memory: &Memory, pointer: i64) -> Option<usize> {
    let header = header_of(pointer);
    ((memory.word(header) ^ pointer) >> 32 == 0).then_some(header.wrapping_add(HEADER))
}

#[inline(always)]
pub fn is_valid(memory: &Memory, pointer: i64) -> bool {
    pointer == NIL || target(memory, pointer).is_some()
}

/// The class of the variable that a pointer from `new` leads to, unless there are too many.
pub fn class_of(pointer: i64) -> Option<usize> {
    Some((pointer / CLASS) as usize).filter(|&class| class < LAST_CLASS)
}

/// Why a pointer has no target.
pub fn pointer_fault(pointer: i64) -> Fault {
    if pointer == NIL { Fault::Nil } else { Fault::Dangling }
}

/// Adds to the count of references that pin the variable at an address, and gives the count.
#[inline]
pub fn add_pins(memory: &mut Memory, address: usize, change: i64) -> i64 {
    let header = address.wrapping_sub(HEADER);
    let count = memory.get(Scalar::U32, header).wrapping_add(change);
    memory.set(Scalar::U32, header, count).map_or(0, |()| count)
}

impl Values<'_> {
    /// The address of memory that the heap has never used.
    pub(super) fn grow_heap(&mut self, bytes: usize, need: Need) -> Result<usize, Fault> {
        if bytes > self.memory.size() - self.heap.top {
            return Err(Fault::OutOfMemory(need));
        }
        self.budget.charge(bytes, need)?;
        self.heap.top += bytes;
        Ok(self.heap.top - bytes)
    }

    /// Whether the block that a pointer leads to still waits for the `new` that gives that pointer.
    pub fn is_free(&self, pointer: i64) -> bool {
        let first = class_of(pointer)
            .and_then(|class| self.heap.free.get(class))
            .map(|&place| place.into());
        let next = |&link: &i64| Some(self.memory.word(header_of(link)) & LOW_HALF);
        let mut places = std::iter::successors(first, next).take_while(|&place| place != 0);
        places.any(|place| place == pointer & LOW_HALF)
    }

    #[inline]
    pub fn allocate(&mut self, size: u64, class: usize) -> Result<i64, Fault> {
        let size = size.min(self.memory.size() as u64) as usize;
        let Some(free) = self.heap.free.get_mut(class) else { return Err(Fault::BadAddress) };
        let (header, generation) = match *free as usize * HEADER {
            0 => {
                let header = self.grow_heap(HEADER + size.next_multiple_of(HEADER), Need::Heap)?;
                (header, class.min(LAST_CLASS) as i64 * CLASS + GENERATION)
            }
            header => {
                let link = self.memory.word(header);
                *free = link as u32;
                (header, link & !LOW_HALF)
            }
        };
        self.memory.undefine(header + HEADER, size)?;
        self.memory.set_word(header, generation)?;
        Ok(generation | (header / HEADER) as i64)
    }

    #[inline]
    pub fn dispose(&mut self, pointer: i64, class: usize) -> Result<(), Fault> {
        if pointer < 0 {
            return Err(Fault::NotFromNew);
        }
        let address = target(&self.memory, pointer).ok_or_else(|| pointer_fault(pointer))?;
        let header = self.memory.word(address - HEADER);
        if header & LOW_HALF != 0 {
            return self.dispose_pinned(address, header, class);
        }
        self.recycle(address, header.wrapping_add(GENERATION), class)
    }

    /// Where that is allowed, the variable loses its value and its pointers now, and its memory
    /// when the last reference to it ends.
    #[cold]
    fn dispose_pinned(&mut self, address: usize, header: i64, class: usize) -> Result<(), Fault> {
        if !self.model.dialect.loose_disposal {
            return Err(Fault::DisposedInUse);
        }
        self.heap.doomed.insert(address, class);
        self.memory.undefine(address, self.model.stride(self.bytecode.heap_classes[class]))?;
        self.memory.set_word(address - HEADER, header.wrapping_add(GENERATION))
    }

    #[inline]
    pub(super) fn unpin_target(&mut self, address: usize) -> Result<(), Fault> {
        if add_pins(&mut self.memory, address, -1) == 0
            && !self.heap.doomed.is_empty()
            && let Some(class) = self.heap.doomed.remove(&address)
        {
            self.recycle(address, self.memory.word(address - HEADER), class)?;
        }
        Ok(())
    }

    #[inline]
    fn recycle(&mut self, address: usize, generation: i64, class: usize) -> Result<(), Fault> {
        let Some(free) = self.heap.free.get_mut(class) else { return Err(Fault::BadAddress) };
        self.memory.set_word(address - HEADER, generation | i64::from(*free))?;
        // A block is retired at its last generation, which therefore never wraps.
        if generation.wrapping_add(GENERATION) % CLASS != 0 {
            *free = (address / HEADER - 1) as u32;
        }
        Ok(())
    }
}
