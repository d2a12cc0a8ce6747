//! The operands that instructions carry.

use std::cmp::Ordering;

use crate::limits::NESTING;
use crate::model::typed::Operator;

/// A cell at a fixed place in a frame, reached through the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Slot {
    pub offset: u32,
    pub level: u16,
}

impl Slot {
    /// The display's last entry leads to the constants.
    pub const CONSTANTS: u16 = NESTING as u16 + 2;

    pub fn plus(self, cells: u32) -> Slot {
        Slot { offset: self.offset + cells, ..self }
    }
}

/// The values from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Bounds {
    pub low: i32,
    /// `high - low`, so that one comparison tests both ends.
    pub extent: u32,
}

impl Bounds {
    pub fn new(low: i64, high: i64) -> Bounds {
        Bounds { low: low as i32, extent: high.wrapping_sub(low) as u32 }
    }

    pub fn high(self) -> i64 {
        i64::from(self.low) + i64::from(self.extent)
    }

    /// How far a value is above `low`, if it is within the bounds.
    #[inline(always)]
    pub fn position(self, value: i64) -> Option<usize> {
        let position = value.wrapping_sub(self.low.into()) as u64;
        (position <= self.extent.into()).then_some(position as usize)
    }
}

/// One dimension of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Dimension {
    pub bounds: Bounds,
    /// The cells in one element.
    pub stride: u32,
}

impl Dimension {
    /// The distance in cells from the first element to this one.
    #[inline(always)]
    pub fn offset(self, index: i64) -> Option<usize> {
        Some(self.bounds.position(index)? * self.stride as usize)
    }
}

/// An array that lies in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Array {
    pub first: Slot,
    pub dimension: Dimension,
}

/// A comparison, as the set of orders that satisfy it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation(u8);

impl Relation {
    pub const LESS: Relation = Relation(0b001);
    pub const EQUAL: Relation = Relation(0b010);
    pub const GREATER: Relation = Relation(0b100);
    pub const LESS_EQUAL: Relation = Relation(0b011);
    pub const NOT_EQUAL: Relation = Relation(0b101);
    pub const GREATER_EQUAL: Relation = Relation(0b110);

    pub fn of(operator: Operator) -> Relation {
        let bit = |order| u8::from(operator.accepts(order)) << (order as i8 + 1);
        Relation(bit(Ordering::Less) | bit(Ordering::Equal) | bit(Ordering::Greater))
    }

    /// The relation that holds exactly when this one's truth is `truth`.
    pub fn when(self, truth: bool) -> Relation {
        if truth { self } else { Relation(!self.0 & 0b111) }
    }

    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 != 0
    }

    pub fn text(self) -> &'static str {
        ["never", "<", "=", "<=", ">", "<>", ">=", "always"][usize::from(self.0)]
    }
}

/// A comparison with a number, as a run of values that may wrap around. One subtraction tests it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Test {
    first: i64,
    extent: u64,
}

impl Test {
    pub fn new(relation: Relation, number: i32) -> Test {
        let number = i64::from(number);
        let (first, last) = match relation {
            Relation::LESS => (i64::MIN, number - 1),
            Relation::LESS_EQUAL => (i64::MIN, number),
            Relation::GREATER => (number + 1, i64::MAX),
            Relation::GREATER_EQUAL => (number, i64::MAX),
            Relation::EQUAL => (number, number),
            _ => (number + 1, number - 1),
        };
        Test { first, extent: last.wrapping_sub(first) as u64 }
    }

    #[inline(always)]
    pub fn passes(self, value: i64) -> bool {
        value.wrapping_sub(self.first) as u64 <= self.extent
    }
}

/// What a call needs to know of its routine. The linker fills it in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The position of the routine's first instruction. In a linked call, the distance to it.
    pub start: u32,
    pub parameter_cells: u32,
    pub frame_cells: u32,
    /// The frame and the deepest that its operand stack gets.
    pub total_cells: u32,
    pub level: u16,
}
