//! Functions of extended reals. Each takes the steps that Free Pascal takes, since programs show
//! the last bit, as in `trunc(exp(3 * ln(2)))`.

use super::{Extended, unit};

const ZERO: Extended = Extended::ZERO;
const ONE: Extended = Extended::ONE;
const LN_2: Extended = Extended::from_parts(0xB172_17F7_D1CF_79AC, 0x3FFE);
const LOG2_E: Extended = Extended::from_parts(0xB8AA_3B29_5C17_F0BC, 0x3FFF);
const LOG10_E: Extended = Extended::from_parts(0xDE5B_D8A9_3728_7195, 0x3FFD);
/// Two doubles whose sum is `ln 2`. A whole multiple of the first is exact.
const LN_2_PARTS: [u64; 2] = [0x3FE6_2E42_FEE0_0000, 0x3DEA_39EF_3579_3C76];
/// Past this, `exp` is infinite or zero.
const MAX_EXP: f64 = 12_000.0;

impl Extended {
    pub fn sqrt(self) -> Extended {
        unit::sqrt(self)
    }

    pub fn round_ties_even(self) -> Extended {
        unit::round_ties_even(self)
    }

    pub fn fract(self) -> Extended {
        self - self.trunc()
    }

    pub fn floor(self) -> Extended {
        self.trunc() - i64::from(self < self.trunc())
    }

    pub fn ceil(self) -> Extended {
        -(-self).floor()
    }

    pub fn sin(self) -> Extended {
        unit::sin(self)
    }

    pub fn cos(self) -> Extended {
        unit::cos(self)
    }

    pub fn tan(self) -> Extended {
        unit::tan(self)
    }

    pub fn atan2(self, x: Extended) -> Extended {
        unit::atan2(self, x)
    }

    pub fn atan(self) -> Extended {
        self.atan2(ONE)
    }

    pub fn asin(self) -> Extended {
        self.atan2(self.other_side())
    }

    pub fn acos(self) -> Extended {
        self.other_side().atan2(self)
    }

    /// The other short side of a right-angled triangle whose long side is 1.
    fn other_side(self) -> Extended {
        ((ONE - self) * (ONE + self)).sqrt()
    }

    pub fn hypot(self, other: Extended) -> Extended {
        let (a, b) = (self.abs(), other.abs());
        let (less, more) = if a > b { (b, a) } else { (a, b) };
        if less == ZERO { more } else { more * (ONE + (less / more).powi(2)).sqrt() }
    }

    pub fn ln(self) -> Extended {
        unit::times_log2(LN_2, self)
    }

    pub fn log2(self) -> Extended {
        unit::times_log2(ONE, self)
    }

    pub fn log10(self) -> Extended {
        self.ln() * LOG10_E
    }

    /// `ln (1 + x)`, with a correction for what the sum has lost of a small `x`.
    pub fn ln_1p(self) -> Extended {
        let sum = ONE + self;
        match sum {
            _ if sum == ONE => self,
            _ if self >= 4.0.into() || sum <= ZERO => sum.ln(),
            _ => sum.ln() + (self - (sum - ONE)) / sum,
        }
    }

    pub fn exp(self) -> Extended {
        if self.abs() > MAX_EXP.into() {
            return if self > ZERO { Extended::INFINITY } else { ZERO };
        }
        let power = (self * LOG2_E).round_ties_even();
        let rest = LN_2_PARTS.iter().fold(self, |rest, &part| rest - power * f64::from_bits(part));
        unit::scale(unit::exp2_minus_one(rest * LOG2_E) + ONE, power)
    }

    /// By repeated squaring, from the lowest bit of the exponent.
    pub fn powi(self, exponent: i64) -> Extended {
        let (mut result, mut square) = (ONE, if exponent < 0 { ONE / self } else { self });
        let mut bits = exponent.unsigned_abs();
        while bits > 0 {
            if bits % 2 == 1 {
                result = result * square;
            }
            (square, bits) = (square * square, bits / 2);
        }
        result
    }

    pub fn powf(self, exponent: Extended) -> Extended {
        match exponent.to_i64().filter(|&whole| whole.unsigned_abs() <= i32::MAX as u64) {
            Some(whole) if exponent == whole.into() => self.powi(whole),
            _ => (exponent * self.ln()).exp(),
        }
    }

    pub fn sinh(self) -> Extended {
        let power = self.exp();
        ((power - ONE / power) * 0.5).copysign(self)
    }

    pub fn cosh(self) -> Extended {
        let power = self.exp();
        (power + ONE / power) * 0.5
    }

    pub fn tanh(self) -> Extended {
        let power = (self * -2.0).exp();
        if power.is_infinite() { -ONE } else { (ONE - power) / (ONE + power) }
    }

    pub fn asinh(self) -> Extended {
        (self.abs() + (ONE + self * self).sqrt()).ln().copysign(self)
    }

    pub fn acosh(self) -> Extended {
        (self + ((self - ONE) * (self + ONE)).sqrt()).ln()
    }

    pub fn atanh(self) -> Extended {
        (self.ln_1p() - (-self).ln_1p()) * 0.5
    }
}
