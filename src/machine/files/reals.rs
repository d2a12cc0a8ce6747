//! Writes reals (ISO 6.9.3.4). Both forms round from the shortest decimal that reads back.

use super::text::TextOut;
use crate::machine::fault::Stop;
use crate::machine::numerals::Decimal;

/// Enough digits to tell any two doubles apart. Any after these are written as zeros.
const DIGITS: usize = 17;
/// What the floating form needs besides decimal places: a sign, `0.` and `e+000`.
const FLOATING_EXTRAS: usize = 8;

/// The shortest decimal lacks the noise that makes 2.675 less than a tie, so it is what is rounded
/// unless more digits are wanted than it has. `kept` counts those, given where the point is.
fn rounded(value: f64, kept: impl Fn(i64) -> i64) -> Decimal {
    let mut decimal = Decimal::shortest(value);
    let wanted = kept(decimal.point);
    if wanted > (decimal.digits().len() as i64).max(f64::DIGITS.into()) {
        decimal = Decimal::nearest(value.into(), DIGITS);
    }
    decimal.round(kept(decimal.point));
    decimal
}

impl TextOut<'_, '_> {
    pub fn floating(&mut self, value: f64, width: usize) -> Result<(), Stop> {
        let places = width.saturating_sub(FLOATING_EXTRAS).clamp(1, DIGITS - 1);
        let decimal = rounded(value, |_| places as i64 + 1);
        self.repeat(b' ', width.saturating_sub(places + FLOATING_EXTRAS))?;
        self.write([if value < 0.0 { b'-' } else { b' ' }, decimal.digit(0), b'.'])?;
        self.write((1..=places as i64).map(|position| decimal.digit(position)))?;
        let exponent = decimal.point - 1;
        let digits = [100, 10, 1].map(|unit| b'0' + (exponent.abs() / unit % 10) as u8);
        self.write([b'e', if exponent < 0 { b'-' } else { b'+' }].into_iter().chain(digits))
    }

    pub fn fixed(&mut self, value: f64, width: usize, places: usize) -> Result<(), Stop> {
        let decimal = rounded(value, |point| point + places as i64);
        let (point, is_negative) = (decimal.point, value < 0.0);
        let length = usize::from(is_negative) + point.max(1) as usize + 1 + places;
        self.repeat(b' ', width.saturating_sub(length))?;
        self.write(is_negative.then_some(b'-'))?;
        self.write((point - point.max(1)..point).map(|position| decimal.digit(position)))?;
        self.write([b'.'])?;
        let before_zeros = (DIGITS as i64 - point).clamp(0, places as i64);
        self.write((point..point + before_zeros).map(|position| decimal.digit(position)))?;
        self.repeat(b'0', places - before_zeros as usize)
    }
}
