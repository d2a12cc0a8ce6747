//! How a frame keeps a variable.

use super::{CELL, Slot};
use crate::model::TypeId;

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

#[derive(Clone, Copy, Debug, Default, PartialEq)]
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

/// A place that has been found once and can be reached again.
#[derive(Clone, Copy, Debug)]
pub enum SavedPlace {
    /// This many bytes after a slot.
    Fixed(Slot, u64),
    /// The place's address is in this slot.
    Kept(Slot),
}

/// What a conformant or open array brings for each dimension, a cell for each field.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Descriptor {
    pub low: i64,
    pub high: i64,
    /// The bytes in one element.
    pub stride: i64,
}

impl Descriptor {
    pub const CELLS: u32 = 3;
    pub const STRIDE_CELL: u32 = 2;

    pub fn count(self) -> usize {
        self.high.wrapping_sub(self.low).wrapping_add(1) as usize
    }

    pub fn bytes(self) -> usize {
        self.count().wrapping_mul(self.stride as usize)
    }
}

/// What a routine's frame holds that must be released when its call ends.
#[derive(Clone, Debug, Default)]
pub struct Owners {
    /// The variables and temporaries that hold handles, by their first cells.
    pub variables: Vec<(u32, TypeId)>,
    pub copied_arrays: Vec<CopiedArray>,
}

/// A conformant or open array that is passed by value, and so is copied to above the frame.
#[derive(Clone, Copy, Debug)]
pub struct CopiedArray {
    /// The cell with its address.
    pub parameter: Slot,
    pub descriptor: Slot,
    pub ty: TypeId,
}
