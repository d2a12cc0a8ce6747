//! How a frame keeps a variable.

use super::{CELL, Slot};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Keeping {
    /// A scalar whose address is never taken, widened to a cell. Native code may keep it in a
    /// register.
    #[default]
    Cell,
    /// At its real size, from the start of a cell.
    Bytes,
    /// Elsewhere, at the address that a cell holds.
    Reference,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Home {
    pub slot: Slot,
    pub keeping: Keeping,
}

impl Home {
    /// The address of the slot, given that of its frame.
    pub fn address_in(self, frame: usize) -> usize {
        frame + self.slot.offset as usize * CELL
    }
}
