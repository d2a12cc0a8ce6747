//! Writes reals (ISO 6.9.3.4). Both forms round from the shortest decimal that reads back.

use std::io::Write;

use super::super::fault::Fault;
use super::text::TextOut;

/// Enough digits to tell any two doubles apart. Any after these are written as zeros.
const DIGITS: usize = 17;
/// What the floating form needs besides decimal places: a sign, `0.` and `e+000`.
const FLOATING_EXTRAS: usize = 8;

/// A magnitude as `0.d1 d2 d3 ...` times ten to the power `point`.
struct Decimal {
    digits: [u8; DIGITS],
    point: i64,
}

impl Decimal {
    /// The decimal to round from. The shortest one lacks the noise that makes 2.675 less than a
    /// tie, so it serves unless more digits are wanted than it has.
    fn for_rounding(value: f64, kept: impl FnOnce(i64) -> i64) -> Decimal {
        let (shortest, length) = Decimal::parse(format_args!("{:e}", value.abs()));
        if kept(shortest.point) <= length as i64 {
            return shortest;
        }
        Decimal::parse(format_args!("{:.16e}", value.abs())).0
    }

    /// Also gives the number of digits.
    fn parse(scientific: std::fmt::Arguments) -> (Decimal, usize) {
        let mut text = [0u8; 32];
        let _ = (&mut text[..]).write_fmt(scientific);
        let text = std::str::from_utf8(&text).unwrap_or_default().trim_end_matches('\0');
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let mut digits = [b'0'; DIGITS];
        let given = mantissa.bytes().filter(u8::is_ascii_digit);
        let length = digits.iter_mut().zip(given).map(|(slot, digit)| *slot = digit).count();
        (Decimal { digits, point: exponent.parse().unwrap_or(0) + 1 }, length)
    }

    /// Keeps some digits. A tie rounds away from zero.
    fn round(&mut self, kept: i64) {
        if kept >= DIGITS as i64 {
            return;
        }
        let rounds_up = kept >= 0 && self.digits[kept as usize] >= b'5';
        let kept = kept.max(0) as usize;
        self.digits[kept..].fill(b'0');
        if !rounds_up {
            return;
        }
        match self.digits[..kept].iter().rposition(|&digit| digit != b'9') {
            Some(last) => {
                self.digits[last] += 1;
                self.digits[last + 1..].fill(b'0');
            }
            None => {
                self.digits = [b'0'; DIGITS];
                self.digits[0] = b'1';
                self.point += 1;
            }
        }
    }

    /// Writes the digits at some positions, with zeros before the first and after the last.
    fn write(&self, from: i64, to: i64, out: &mut TextOut) -> Result<(), Fault> {
        let (start, end) = (from.clamp(0, DIGITS as i64), to.clamp(0, DIGITS as i64));
        out.repeat(b'0', (to.min(0) - from.min(0)) as usize)?;
        out.write(self.digits[start as usize..end as usize].iter().copied())?;
        out.repeat(b'0', (to.max(DIGITS as i64) - from.max(DIGITS as i64)) as usize)
    }
}

impl TextOut<'_, '_> {
    pub fn floating(&mut self, value: f64, width: usize) -> Result<(), Fault> {
        let places = width.saturating_sub(FLOATING_EXTRAS).clamp(1, DIGITS - 1);
        let mut decimal = Decimal::for_rounding(value, |_| places as i64 + 1);
        decimal.round(places as i64 + 1);
        self.repeat(b' ', width.saturating_sub(places + FLOATING_EXTRAS))?;
        self.write([if value < 0.0 { b'-' } else { b' ' }, decimal.digits[0], b'.'])?;
        decimal.write(1, places as i64 + 1, self)?;
        let exponent = decimal.point - 1;
        let digits = [100, 10, 1].map(|unit| b'0' + (exponent.abs() / unit % 10) as u8);
        self.write([b'e', if exponent < 0 { b'-' } else { b'+' }].into_iter().chain(digits))
    }

    pub fn fixed(&mut self, value: f64, width: usize, places: usize) -> Result<(), Fault> {
        let mut decimal = Decimal::for_rounding(value, |point| point + places as i64);
        decimal.round(decimal.point + places as i64);
        let whole_digits = decimal.point.max(1);
        let is_negative = value < 0.0;
        self.repeat(
            b' ',
            width.saturating_sub(usize::from(is_negative) + whole_digits as usize + 1 + places),
        )?;
        self.write(is_negative.then_some(b'-'))?;
        decimal.write(decimal.point - whole_digits, decimal.point, self)?;
        self.write([b'.'])?;
        decimal.write(decimal.point, decimal.point + places as i64, self)
    }
}
