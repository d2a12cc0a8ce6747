//! References held by `var` parameters and `with`, which keep what they refer to in existence.

use rustc_hash::FxHashMap;

use super::heap;
use super::memory::Memory;

#[derive(Clone, Copy)]
pub enum Pin {
    /// The heap variable at this address may not be disposed of.
    Target(u32),
    /// The variant selector or the file at this address may not change.
    Cell(u32),
}

#[derive(Default)]
pub struct Pins {
    stack: Vec<Pin>,
    cells: FxHashMap<usize, u32>,
}

impl Pins {
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn push(&mut self, pin: Pin, memory: Memory) {
        match pin {
            Pin::Target(address) => heap::count_reference(memory, address as usize, 1),
            Pin::Cell(address) => *self.cells.entry(address as usize).or_default() += 1,
        }
        self.stack.push(pin);
    }

    pub fn truncate(&mut self, length: usize, memory: Memory) {
        while self.stack.len() > length {
            match self.stack.pop() {
                Some(Pin::Target(address)) => heap::count_reference(memory, address as usize, -1),
                Some(Pin::Cell(address)) => match self.cells.get_mut(&(address as usize)) {
                    Some(count @ 2..) => *count -= 1,
                    _ => drop(self.cells.remove(&(address as usize))),
                },
                None => {}
            }
        }
    }

    #[inline]
    pub fn holds(&self, address: usize) -> bool {
        !self.cells.is_empty() && self.cells.contains_key(&address)
    }

    /// Whether a pinned cell in a range passes a test.
    pub fn any_within(
        &self,
        mut range: std::ops::Range<usize>,
        test: impl Fn(usize) -> bool,
    ) -> bool {
        if self.cells.len() < range.len() {
            self.cells.keys().any(|&address| range.contains(&address) && test(address))
        } else {
            range.any(|address| self.holds(address) && test(address))
        }
    }
}
