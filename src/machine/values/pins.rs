//! References held by `var` parameters and `with`, which keep what they refer to in existence.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ref_counts::PIN;
use super::{Values, heap};
use crate::machine::fault::Fault;
use crate::model::TypeId;

#[derive(Clone, Copy)]
pub enum Pin {
    /// The heap variable at this address must stay.
    Target(usize),
    /// The variant selector or the file at this address may not change.
    Part(usize),
    /// What `@` points to is not kept.
    Nothing,
    /// The block of a dynamic array or a long string of this type must stay.
    RefCounted(usize, TypeId),
}

#[derive(Default)]
pub struct Pins {
    stack: Vec<Pin>,
    parts: FxHashMap<usize, u32>,
}

impl Pins {
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    #[inline]
    pub fn holds(&self, address: usize) -> bool {
        !self.parts.is_empty() && self.parts.contains_key(&address)
    }

    /// Whether a pinned part in a range passes a test.
    pub fn any_within(&self, mut range: Range<usize>, test: impl Fn(usize) -> bool) -> bool {
        if self.parts.len() < range.len() {
            self.parts.keys().any(|&address| range.contains(&address) && test(address))
        } else {
            range.any(|address| self.holds(address) && test(address))
        }
    }
}

impl Values<'_> {
    #[inline]
    pub(super) fn pin(&mut self, pin: Pin) {
        match pin {
            Pin::Target(address) => _ = heap::add_pins(&mut self.memory, address, 1),
            Pin::Part(address) => *self.pins.parts.entry(address).or_default() += 1,
            Pin::Nothing => {}
            Pin::RefCounted(handle, _) => self.pin_handle(handle),
        }
        self.pins.stack.push(pin);
    }

    /// Undoes the latest pins, until so many are left.
    #[inline]
    pub fn unpin_to(&mut self, count: usize) -> Result<(), Fault> {
        while self.pins.len() > count
            && let Some(pin) = self.pins.stack.pop()
        {
            match pin {
                Pin::Target(address) => self.unpin_target(address)?,
                Pin::Nothing => {}
                Pin::RefCounted(handle, ty) => self.release_count(handle, ty, PIN),
                Pin::Part(address) => match self.pins.parts.get_mut(&address) {
                    Some(count @ 2..) => *count -= 1,
                    _ => drop(self.pins.parts.remove(&address)),
                },
            }
        }
        Ok(())
    }
}
