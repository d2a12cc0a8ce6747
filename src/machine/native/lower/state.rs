//! What is known at one point of the code.

use cranelift_codegen::ir::Value;
use fixedbitset::FixedBitSet;

use super::cells::CellId;
use super::deferred::DeferredStore;
use super::operand::{Address, Integer, Operand};
use crate::analysis::Interval;
use crate::model::Scalar;

/// More than this would not stay in registers, and a reload costs no more than a spill.
const MAX_COPIES: usize = 12;
const MAX_FINDINGS: usize = 40;

#[derive(Clone, Default)]
pub struct State {
    pub stack: Vec<Operand>,
    /// Copies of what cells hold, the latest last.
    pub copies: Vec<(CellId, Operand)>,
    /// The cells that are known to have values.
    pub defined: FixedBitSet,
    /// Work that need not be done and checked again.
    pub findings: Vec<(Work, Operand)>,
    /// The stores that memory still lacks. None waits from one node to the next.
    pub deferred: Vec<DeferredStore>,
    /// Which exit a check takes if it fails.
    pub checkpoint: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// Masking a number to an address.
    Confine(Value),
    /// Adding an index to its root.
    Row(Value, Value, u64),
    /// Following a pointer.
    Follow(Value),
    Fetch(Address, Scalar),
    /// Fetching a handle. This and the next two hold until something changes a block or a handle.
    Handle(Address),
    /// Finding the length of a block, given the size of its elements.
    Length(Address, u64),
    /// Finding an element in a block, by an index.
    Element(Address, Option<Value>, i64),
    /// Making this text, from the operand that is kept with it.
    Text(Value),
}

impl Work {
    pub fn concerns_blocks(self) -> bool {
        matches!(self, Work::Handle(_) | Work::Length(..) | Work::Element(..))
    }
}

impl State {
    pub fn copy_of(&self, cell: CellId) -> Option<Operand> {
        self.copies.iter().find(|&&(held, _)| held == cell).map(|&(_, operand)| operand)
    }

    pub fn keep_copy(&mut self, cell: CellId, operand: Operand) {
        self.copies.retain(|&(held, _)| held != cell);
        self.copies.push((cell, operand));
    }

    pub fn drop_old_copies(&mut self) {
        self.copies.drain(..self.copies.len().saturating_sub(MAX_COPIES));
    }

    pub fn found(&self, work: Work) -> Option<Operand> {
        self.findings.iter().find(|(done, _)| *done == work).map(|&(_, operand)| operand)
    }

    pub fn keep_finding(&mut self, work: Work, operand: impl Into<Operand>) {
        if self.findings.len() == MAX_FINDINGS {
            self.findings.remove(0);
        }
        self.findings.push((work, operand.into()));
    }

    /// Forgets what a store may change.
    pub fn overwrite(&mut self, address: Address, size: usize) {
        self.findings.retain(|&(work, _)| match work {
            Work::Fetch(other, scalar) => !address.may_overlap(size, other, scalar.size()),
            _ => true,
        });
    }

    /// Notes that an integer lies in a range, for all that is made from the same value.
    pub fn narrow(&mut self, integer: Integer, range: Interval) -> Integer {
        self.for_each_kin(integer, |kin| {
            kin.range = kin
                .range
                .intersection(integer.range.intersection(range).plus(kin.plus - integer.plus));
        });
        Integer { range: integer.range.intersection(range), ..integer }
    }

    /// Notes that some low bytes of an integer are not poison.
    pub fn tell_from_poison(&mut self, integer: Integer, bytes: u8) -> Integer {
        self.for_each_kin(integer, |kin| {
            if kin.is_same(integer) {
                kin.unlike_poison = Some(bytes);
            }
        });
        Integer { unlike_poison: Some(bytes), ..integer }
    }

    fn for_each_kin(&mut self, integer: Integer, mut change: impl FnMut(&mut Integer)) {
        let copies = self.copies.iter_mut().map(|(_, operand)| operand);
        let findings = self.findings.iter_mut().map(|(_, operand)| operand);
        for operand in self.stack.iter_mut().chain(copies).chain(findings) {
            if let Operand::Integer(kin) = operand
                && kin.value.is_some()
                && kin.value == integer.value
            {
                change(kin);
            }
        }
    }
}
