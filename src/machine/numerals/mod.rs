//! Numbers as text and text as numbers, with the digits that Free Pascal has.

mod decimal;
pub mod ordinals;
mod parsing;
mod pictures;
mod reals;
mod styles;

pub use decimal::Decimal;
pub use parsing::{parse_real, parse_signed, parse_unsigned};
pub use pictures::format_float;
pub use reals::{Precision, name_of_special, write_real};
pub use styles::{Style, styled};

/// The last digits of a number in the base that has so many bits to a digit.
pub fn last_digits(number: u64, bits: u32, count: usize) -> impl Iterator<Item = u8> {
    (0..count).rev().map(move |position| {
        let rest = u32::try_from(position * bits as usize).ok().and_then(|n| number.checked_shr(n));
        b"0123456789ABCDEF"[(rest.unwrap_or(0) & ((1 << bits) - 1)) as usize]
    })
}

/// A number in base 16, with zeros before it up to a count of digits.
pub fn hexadecimal(number: u64, at_least: usize) -> Vec<u8> {
    let needed = number.checked_ilog2().map_or(1, |bit| bit as usize / 4 + 1);
    last_digits(number, 4, needed.max(at_least)).collect()
}
