//! Arithmetic on normal numbers, which is several times faster than `rustc_apfloat`'s general
//! kind. Each function gives nothing if an operand or its result is not normal.

use super::{BIAS, Extended, FIRST_BIT, SIGN};

const DOUBLE_BIAS: i32 = f64::MAX_EXP - 1;
const DOUBLE_FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const DROPPED_BITS: u32 = u64::BITS - f64::MANTISSA_DIGITS;

/// `significand * 2^(exponent - 63)`. In this order, the fields compare as the magnitudes do.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Normal {
    exponent: i32,
    significand: u64,
    is_negative: bool,
}

fn unpack(x: Extended) -> Option<Normal> {
    let (exponent, significand) = (x.exponent(), x.significand);
    let is_normal = (1 - BIAS..=BIAS).contains(&exponent) && significand >= FIRST_BIT;
    is_normal.then_some(Normal { exponent, significand, is_negative: x.is_sign_negative() })
}

/// The nearest to `wide * 2^(exponent - 127)`, and of two the even one.
fn round(is_negative: bool, exponent: i32, wide: u128) -> Option<Extended> {
    let shift = wide.leading_zeros();
    let wide = wide.checked_shl(shift)?;
    let (kept, rest) = ((wide >> 64) as u64, wide as u64);
    let (significand, carries) = kept.overflowing_add((rest > FIRST_BIT - (kept & 1)).into());

    let biased = BIAS + exponent - shift as i32 + i32::from(carries);
    let sign = if is_negative { SIGN } else { 0 };
    (2..=2 * BIAS)
        .contains(&biased)
        .then(|| Extended::from_parts(significand | FIRST_BIT, sign | biased as u16))
}

pub fn add(x: Extended, y: Extended) -> Option<Extended> {
    let (x, y) = (unpack(x)?, unpack(y)?);
    let (large, small) = if x > y { (x, y) } else { (y, x) };
    let [wide, other] = [large, small].map(|x| u128::from(x.significand) << 63);
    // The last bit stands for all that are shifted out.
    let shift = (large.exponent - small.exponent).min(127) as u32;
    let other = other >> shift | u128::from(other.trailing_zeros() < shift);
    let sum = if x.is_negative == y.is_negative { wide + other } else { wide - other };
    round(large.is_negative, large.exponent + 1, sum)
}

pub fn mul(x: Extended, y: Extended) -> Option<Extended> {
    let (x, y) = (unpack(x)?, unpack(y)?);
    let product = u128::from(x.significand) * u128::from(y.significand);
    round(x.is_negative != y.is_negative, x.exponent + y.exponent + 1, product)
}

pub fn div(x: Extended, y: Extended) -> Option<Extended> {
    let (x, y) = (unpack(x)?, unpack(y)?);
    let is_less = x.significand < y.significand;
    let (dividend, divisor) =
        (u128::from(x.significand) << (63 + u32::from(is_less)), u128::from(y.significand));
    let quotient = dividend / divisor;
    // A quotient is never a tie, so all that counts is on which side of a half the rest is.
    let rest = if 2 * (dividend - quotient * divisor) > divisor { u64::MAX } else { 0 };
    let exponent = x.exponent - y.exponent - i32::from(is_less);
    round(x.is_negative != y.is_negative, exponent, quotient << 64 | u128::from(rest))
}

pub fn from_f64(x: f64) -> Option<Extended> {
    let exponent = (x.abs().to_bits() >> DOUBLE_FRACTION_BITS) as i32 - DOUBLE_BIAS;
    let sign = if x < 0.0 { SIGN } else { 0 };
    x.is_normal().then(|| {
        Extended::from_parts(
            x.to_bits() << DROPPED_BITS | FIRST_BIT,
            sign | (BIAS + exponent) as u16,
        )
    })
}

pub fn to_f64(x: Extended) -> Option<f64> {
    let x = unpack(x).filter(|x| x.exponent.abs() < DOUBLE_BIAS - 64)?;
    let scale = f64::from_bits(((DOUBLE_BIAS + x.exponent - 63) as u64) << DOUBLE_FRACTION_BITS);
    Some(x.significand as f64 * if x.is_negative { -scale } else { scale })
}
