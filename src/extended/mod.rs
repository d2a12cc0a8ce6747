//! Reals of 80 bits, which Free Pascal calls `extended`. Every single and double is one too.
//! `x87` calculates them on x86-64 and `software` elsewhere, and `functions` builds on either.

mod functions;
#[cfg(any(test, not(target_arch = "x86_64")))]
mod normal;
#[cfg(any(test, not(target_arch = "x86_64")))]
mod software;
#[cfg(test)]
mod tests;
mod text;
#[cfg(target_arch = "x86_64")]
pub mod x87;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rustc_apfloat::Float;
use rustc_apfloat::ieee::X87DoubleExtended;
#[cfg(not(target_arch = "x86_64"))]
use software as unit;
#[cfg(target_arch = "x86_64")]
use x87 as unit;

/// The fields lie as the x87 unit loads them.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Extended {
    /// Its first bit is the one before the point.
    significand: u64,
    sign_and_exponent: u16,
}

const SIGN: u16 = 1 << 15;
/// The exponent of what is infinite or no number.
const SPECIAL: u16 = SIGN - 1;
const BIAS: i32 = 16383;
const FIRST_BIT: u64 = 1 << 63;

impl Extended {
    pub const SIZE: usize = 10;
    pub const ZERO: Extended = Extended::from_parts(0, 0);
    pub const ONE: Extended = Extended::from_parts(FIRST_BIT, BIAS as u16);
    pub const PI: Extended = Extended::from_parts(0xC90F_DAA2_2168_C235, 0x4000);
    pub const INFINITY: Extended = Extended::from_parts(FIRST_BIT, SPECIAL);
    pub const NAN: Extended = Extended::from_parts(FIRST_BIT | FIRST_BIT >> 1, SIGN | SPECIAL);

    pub const fn from_parts(significand: u64, sign_and_exponent: u16) -> Extended {
        Extended { significand, sign_and_exponent }
    }

    /// A value from the two cells that hold it on the stack.
    pub fn from_cells([low, high]: [i64; 2]) -> Extended {
        Extended::from_parts(low as u64, high as u16)
    }

    pub fn cells(self) -> [i64; 2] {
        [self.significand as i64, self.sign_and_exponent.into()]
    }

    /// The nearest double.
    pub fn to_f64(self) -> f64 {
        unit::to_f64(self)
    }

    /// The nearest single.
    pub fn to_f32(self) -> f32 {
        unit::to_f32(self)
    }

    /// The same value as a double, if there is one.
    pub fn as_f64(self) -> Option<f64> {
        Some(self.to_f64()).filter(|&double| Extended::from(double) == self || self.is_nan())
    }

    /// The whole part, if it fits.
    pub fn to_i64(self) -> Option<i64> {
        let size = match self.exponent() {
            ..0 => 0,
            exponent @ 0..64 => i128::from(self.significand >> (63 - exponent)),
            _ => return None,
        };
        i64::try_from(if self.is_sign_negative() { -size } else { size }).ok()
    }

    pub fn significand(self) -> u64 {
        self.significand
    }

    /// The power of two that the first bit of the significand stands for.
    pub fn exponent(self) -> i32 {
        i32::from(self.sign_and_exponent & SPECIAL).max(1) - BIAS
    }

    pub fn is_sign_negative(self) -> bool {
        self.sign_and_exponent & SIGN != 0
    }

    /// Bytes from `fillchar` may lack the first bit, and those are no number either.
    pub fn is_finite(self) -> bool {
        match self.sign_and_exponent & SPECIAL {
            0 => true,
            exponent => exponent != SPECIAL && self.significand >= FIRST_BIT,
        }
    }

    pub fn is_infinite(self) -> bool {
        self.abs().cells() == Extended::INFINITY.cells()
    }

    pub fn is_nan(self) -> bool {
        !self.is_finite() && !self.is_infinite()
    }

    pub fn abs(self) -> Extended {
        Extended { sign_and_exponent: self.sign_and_exponent & !SIGN, ..self }
    }

    pub fn copysign(self, sign: Extended) -> Extended {
        if self.is_sign_negative() == sign.is_sign_negative() { self } else { -self }
    }

    pub fn trunc(self) -> Extended {
        match self.exponent() {
            ..0 => Extended::ZERO.copysign(self),
            exponent @ 0..63 => {
                Extended { significand: self.significand & !(u64::MAX >> (exponent + 1)), ..self }
            }
            _ => self,
        }
    }

    fn to_soft(self) -> X87DoubleExtended {
        Float::from_bits(u128::from(self.sign_and_exponent) << 64 | u128::from(self.significand))
    }

    fn from_soft(value: X87DoubleExtended) -> Extended {
        let bits = value.to_bits();
        Extended::from_parts(bits as u64, (bits >> 64) as u16)
    }
}

impl From<f64> for Extended {
    fn from(value: f64) -> Extended {
        unit::from_f64(value)
    }
}

impl From<u64> for Extended {
    fn from(value: u64) -> Extended {
        match value.checked_ilog2() {
            Some(power) => Extended::from_parts(value << (63 - power), BIAS as u16 + power as u16),
            None => Extended::ZERO,
        }
    }
}

impl From<i64> for Extended {
    fn from(value: i64) -> Extended {
        let size = Extended::from(value.unsigned_abs());
        if value < 0 { -size } else { size }
    }
}

impl PartialEq for Extended {
    fn eq(&self, other: &Extended) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Extended {
    fn partial_cmp(&self, other: &Extended) -> Option<Ordering> {
        let rank = |value: &Extended| {
            let size =
                i128::from(value.exponent() + BIAS - 1) << 64 | i128::from(value.significand);
            (!value.is_nan()).then_some(if value.is_sign_negative() { -size } else { size })
        };
        Some(rank(self)?.cmp(&rank(other)?))
    }
}

impl Neg for Extended {
    type Output = Extended;

    fn neg(self) -> Extended {
        Extended { sign_and_exponent: self.sign_and_exponent ^ SIGN, ..self }
    }
}

/// The right operand may be anything that widens, such as a double.
macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Into<Extended>> $operator<T> for Extended {
            type Output = Extended;

            #[inline]
            fn $method(self, right: T) -> Extended {
                unit::$method(self, right.into())
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
