//! The operands that instructions carry.

use std::cmp::Ordering;

use crate::analysis::Interval;
use crate::library::Builtin;
use crate::limits::NESTING;
use crate::model::typed::Operator;
use crate::model::{LabelId, PartId, RoutineId, Scalar, SetWords, TypeId};

/// An operand that the verifier and the optimiser must know of.
pub enum OperandMut<'a> {
    /// The first of some cells, and how many they are.
    Cells(&'a mut Slot, u32),
    Target(&'a mut u32),
}

pub trait Operand {
    fn visit<'a>(&'a mut self, _: &mut impl FnMut(OperandMut<'a>)) {}
}

/// The machine trusts `visit`, so a type must say that it has no slot and no target.
macro_rules! plain_operands {
    ($($ty:ty),*) => { $(impl Operand for $ty {})* };
}
plain_operands!(bool, u8, u16, u32, u64, i32, i64);
plain_operands!(
    Arithmetic, Bounds, Dimension, Entry, Members, Relation, Rounding, Scalar, SetWords
);
plain_operands!(Builtin, super::FormulaId, LabelId, super::LibraryId, PartId, RoutineId, TypeId);
plain_operands!(super::SiteId);

/// A position in a routine's code. In linked code, the distance to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target(pub u32);

impl Operand for Target {
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(OperandMut<'a>)) {
        visit(OperandMut::Target(&mut self.0));
    }
}

/// A cell at a fixed place in a frame, reached through the display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Slot {
    pub offset: u32,
    pub level: u16,
}

impl Slot {
    /// The display's last entry leads to the constants.
    pub const CONSTANTS: u16 = NESTING as u16 + 2;

    /// Saturates, as a frame that is too large is never made.
    pub fn plus(self, cells: u32) -> Slot {
        Slot { offset: self.offset.saturating_add(cells), ..self }
    }

    pub fn and_on(self, count: u32) -> Cells {
        Cells { first: self, count }
    }
}

impl Operand for Slot {
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(OperandMut<'a>)) {
        visit(OperandMut::Cells(self, 1));
    }
}

/// A run of cells in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells {
    pub first: Slot,
    pub count: u32,
}

impl Operand for Cells {
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(OperandMut<'a>)) {
        visit(OperandMut::Cells(&mut self.first, self.count));
    }
}

/// The values from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: i64,
    /// `high - low`, so that one comparison tests both ends.
    pub extent: u64,
}

impl Bounds {
    pub fn new(low: i64, high: i64) -> Bounds {
        Bounds { low, extent: high.wrapping_sub(low) as u64 }
    }

    pub fn high(self) -> i64 {
        self.low.wrapping_add(self.extent as i64)
    }

    /// How far a value is above `low`, if it is within the bounds.
    #[inline(always)]
    pub fn position(self, value: i64) -> Option<u64> {
        let position = value.wrapping_sub(self.low) as u64;
        (position <= self.extent).then_some(position)
    }
}

impl From<Bounds> for Interval {
    fn from(bounds: Bounds) -> Interval {
        Interval::new(bounds.low, bounds.high())
    }
}

/// The least and the greatest member that a set variable may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Members(pub i32, pub i32);

impl From<Members> for Bounds {
    #[inline(always)]
    fn from(Members(low, high): Members) -> Bounds {
        Bounds::new(low.into(), high.into())
    }
}

/// One dimension of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(4))]
pub struct Dimension {
    pub low: i64,
    pub extent: u32,
    /// The bytes in one element.
    pub stride: u64,
}

impl Dimension {
    #[inline(always)]
    pub fn bounds(self) -> Bounds {
        Bounds { low: self.low, extent: self.extent.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Div,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    TowardsZero,
    HalfAway,
    HalfEven,
}

/// A comparison, as the set of orders that satisfy it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(u8);

impl Relation {
    pub const LESS: Relation = Relation(0b001);
    pub const EQUAL: Relation = Relation(0b010);
    pub const GREATER: Relation = Relation(0b100);
    pub const LESS_EQUAL: Relation = Relation(0b011);
    pub const GREATER_EQUAL: Relation = Relation(0b110);

    pub fn of(operator: Operator) -> Relation {
        let bit = |order| u8::from(operator.accepts(order)) << (order as i8 + 1);
        Relation(bit(Ordering::Less) | bit(Ordering::Equal) | bit(Ordering::Greater))
    }

    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 != 0
    }

    #[inline(always)]
    pub fn accepts(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }

    pub fn text(self) -> &'static str {
        ["never", "<", "=", "<=", ">", "<>", ">=", "always"][usize::from(self.0)]
    }
}

/// What a call needs to know of its routine. The compiler gives what the stack holds before and
/// after, and the linker fills in the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The position of the routine's first instruction. In a linked call, the distance to it.
    pub start: u32,
    pub parameter_cells: u32,
    pub frame_cells: u32,
    /// The frame and the deepest that its operand stack gets.
    pub total_cells: u32,
    pub level: u16,
    pub is_function: bool,
}
