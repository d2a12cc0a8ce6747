//! The offsets in the block of a long string or a dynamic array.

/// 32 bits that count the variables and texts that lead to the block.
pub const HANDLES: usize = 0;
/// 32 bits that count the references to its elements. It is freed when both counts are zero.
pub const PINS: usize = 4;
pub const LENGTH: usize = 8;
/// The bytes that there is room for.
pub const CAPACITY: usize = 16;
pub const ELEMENTS: usize = 24;
