//! The machine's memory: one run of 64-bit cells, with the stack at the bottom and the heap on top.

use std::cell::Cell;

use super::fault::Fault;
use crate::bytecode::UNDEFINED;

pub const CELL_BYTES: usize = 8;
/// An address must fit in the low half of a pointer.
const MOST_CELLS: usize = i32::MAX as usize;

/// Zeroed cells. The system gives them pages only when they are touched.
/// If it will not even promise that many, the program gets as many as it will.
pub fn reserve(bytes: usize) -> Vec<i64> {
    let mut sizes =
        std::iter::successors(Some((bytes / CELL_BYTES).min(MOST_CELLS)), |cells| Some(cells / 2));
    sizes.find_map(|cells| bytemuck::allocation::try_zeroed_vec(cells).ok()).unwrap_or_default()
}

/// Turns a value into what its cell holds, and back. No value is all zeros, as fresh memory is.
#[inline(always)]
pub fn flip(bits: i64) -> i64 {
    bits ^ UNDEFINED
}

#[derive(Clone, Copy)]
pub struct Memory<'a>(&'a [Cell<i64>]);

impl<'a> Memory<'a> {
    pub fn new(cells: &'a [Cell<i64>]) -> Memory<'a> {
        Memory(cells)
    }

    pub fn len(self) -> usize {
        self.0.len()
    }

    /// A pointer through which every cell may be read and written.
    pub fn base(self) -> *mut i64 {
        self.0.as_ptr() as *mut i64
    }

    #[inline(always)]
    pub fn cell(self, address: usize) -> Option<&'a Cell<i64>> {
        self.0.get(address)
    }

    #[inline]
    pub fn cells(self, address: usize, count: usize) -> Result<&'a [Cell<i64>], Fault> {
        self.0.get(address..).and_then(|rest| rest.get(..count)).ok_or(Fault::BadAddress)
    }

    /// The value of a cell, which may be `UNDEFINED`.
    #[inline]
    pub fn get(self, address: usize) -> i64 {
        self.cell(address).map_or(UNDEFINED, |cell| flip(cell.get()))
    }

    #[inline(always)]
    pub fn defined(self, address: usize) -> Option<i64> {
        self.cell(address).map(Cell::get).filter(|&bits| bits != 0).map(flip)
    }

    #[inline(always)]
    pub fn set(self, address: usize, value: i64) -> Result<(), Fault> {
        self.cell(address).map(|cell| cell.set(flip(value))).ok_or(Fault::BadAddress)
    }

    #[inline]
    pub fn undefine(self, address: usize, count: usize) -> Result<(), Fault> {
        self.cells(address, count).map(|cells| cells.iter().for_each(|cell| cell.set(0)))
    }

    /// The two runs are the same or apart, or else `to` is below `from`.
    #[inline]
    pub fn copy(self, from: usize, to: usize, count: usize) -> Result<(), Fault> {
        let pairs = self.cells(to, count)?.iter().zip(self.cells(from, count)?);
        pairs.for_each(|(to, from)| to.set(from.get()));
        Ok(())
    }

    /// The cells of a string, which must all have values. `operand` goes into the fault.
    pub fn string(
        self,
        address: usize,
        length: usize,
        operand: u8,
    ) -> Result<&'a [Cell<i64>], Fault> {
        let cells = self.cells(address, length)?;
        match cells.iter().position(|cell| cell.get() == 0) {
            Some(position) => Err(Fault::UndefinedPart { operand, position: position as u32 }),
            None => Ok(cells),
        }
    }

    /// Whether none of the cells has a value.
    pub fn is_undefined(self, address: usize, count: usize) -> bool {
        self.cells(address, count).map_or(true, |cells| cells.iter().all(|cell| cell.get() == 0))
    }
}
