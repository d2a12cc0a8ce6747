//! The routines on the bits of an integer. Its parameter's type says how many there are.

use super::{Call, Reply};
use crate::library::Builtin::*;

/// What `bsfbyte` and its kin give for zero.
const NO_BIT: u32 = 255;

pub fn run(call: &mut Call) -> Reply {
    let width = 8 * call.model().size_of(call.ty(0)) as u32;
    let mask = |bits: u32| u64::MAX >> (64 - bits);
    let (number, half) = (call.integer(0), width / 2);
    let bits = number as u64 & mask(width);
    let steps = || call.integer(1) as u32 % width;
    let rotated = |left: u32| (bits << left | bits.unbounded_shr(width - left)) & mask(width);
    let result = match call.routine() {
        Lo => bits & mask(half),
        Hi => bits >> half,
        Swap => rotated(half),
        SwapEndian => bits.swap_bytes() >> (64 - width),
        PopCnt => bits.count_ones().into(),
        BsfByte | BsfWord | BsfDWord | BsfQWord => {
            if bits == 0 { NO_BIT } else { bits.trailing_zeros() }.into()
        }
        BsrByte | BsrWord | BsrDWord | BsrQWord => bits.checked_ilog2().unwrap_or(NO_BIT).into(),
        RolByte | RolWord | RolDWord | RolQWord => rotated(steps()),
        RorByte | RorWord | RorDWord | RorQWord => rotated((width - steps()) % width),
        _ => (number >> steps()) as u64,
    } as i64;
    let is_signed = call.model().bounds(call.ty(0)).0 < 0;
    let unused =
        if is_signed && matches!(call.routine(), Swap | SwapEndian) { 64 - width } else { 0 };
    Ok((result << unused >> unused).into())
}
