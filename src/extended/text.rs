//! Extended reals from and to decimal digits.

use std::fmt;

use rustc_apfloat::ieee::X87DoubleExtended;

use super::Extended;

/// The greatest power of ten that is exact.
const MAX_EXACT_POWER: u32 = 27;
/// So many digits tell any two values apart.
const DIGITS: usize = 21;
/// A greater exponent gives infinity or zero, whatever digits come before it.
const MAX_EXPONENT: i64 = 100_000;

impl Extended {
    /// The nearest value to digits that may have a point and an exponent, but no sign.
    pub fn parse(text: &str) -> Option<Extended> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<f64>().ok()? as i64;
        let exponent = exponent.clamp(-MAX_EXPONENT, MAX_EXPONENT) - fraction.len() as i64;

        // Where both the digits and the power are exact, one operation rounds rightly.
        let add_digit =
            |sum: u64, digit: char| sum.checked_mul(10)?.checked_add(digit.to_digit(10)?.into());
        if let Some(digits) = whole.chars().chain(fraction.chars()).try_fold(0, add_digit)
            && let Ok(count @ ..=MAX_EXACT_POWER) = u32::try_from(exponent.abs())
        {
            let power = Extended::from(5u64.pow(count)) * (1u64 << count);
            let digits = Extended::from(digits);
            return Some(if exponent < 0 { digits / power } else { digits * power });
        }
        format!("0{whole}{fraction}e{exponent}")
            .parse::<X87DoubleExtended>()
            .ok()
            .map(Extended::from_soft)
    }

    /// A finite value in the form `1.25e+3`, with at most so many digits.
    pub fn scientific(self, digits: usize) -> String {
        match self.as_f64() {
            Some(double) => format!("{double:.*e}", digits - 1),
            None => format!("{:width$.digits$}", self.to_soft(), width = 0).to_ascii_lowercase(),
        }
    }
}

/// The fewest digits that read back, in the form that a double has where it can show them.
impl fmt::Debug for Extended {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let double = self.to_f64();
        let reads_back =
            |text: &String| Extended::parse(text.trim_start_matches('-')) == Some(self.abs());
        let as_double = format!("{double:?}");
        if !self.is_finite() || reads_back(&as_double) {
            return formatter.write_str(&as_double);
        }

        let with_digits =
            |digits: usize| format!("{:.digits$}", self.to_soft()).to_ascii_lowercase();
        let text = (1..DIGITS).map(with_digits).find(reads_back);
        formatter.write_str(&text.unwrap_or_else(|| with_digits(DIGITS)).replace("e+", "e"))
    }
}
