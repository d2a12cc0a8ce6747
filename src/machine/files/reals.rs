//! Writes reals (ISO 6.9.3.4) with the digits that `fpc -Miso` gives.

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
    fn of(value: f64) -> Decimal {
        let mut text = [0u8; 32];
        let _ = write!(&mut text[..], "{:.16e}", value.abs());
        let mut digits = [text[0]; DIGITS];
        digits[1..].copy_from_slice(&text[2..=DIGITS]);
        let exponent = std::str::from_utf8(&text[DIGITS + 2..])
            .ok()
            .and_then(|e| e.trim_end_matches('\0').parse::<i64>().ok());
        Decimal { digits, point: exponent.unwrap_or(0) + 1 }
    }

    /// Keeps some digits. A tie rounds away from zero.
    fn round(&mut self, kept: i64) {
        if kept >= DIGITS as i64 {
            return;
        }
        let rounds_up = kept >= 0 && is_half_or_more(&self.digits[kept as usize..]);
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

/// A tail such as 4999999998x is the nearest that a double comes to a tie, and counts as one.
fn is_half_or_more(tail: &[u8]) -> bool {
    match tail {
        [b'5'..=b'9', ..] => true,
        [b'4', nines @ .., b'8' | b'9', _] => {
            !nines.is_empty() && nines.iter().all(|&digit| digit == b'9')
        }
        _ => false,
    }
}

impl TextOut<'_, '_> {
    pub fn floating(&mut self, value: f64, width: usize) -> Result<(), Fault> {
        let places = width.saturating_sub(FLOATING_EXTRAS).clamp(1, DIGITS - 1);
        let mut decimal = Decimal::of(value);
        decimal.round(places as i64 + 1);
        self.repeat(b' ', width.saturating_sub(places + FLOATING_EXTRAS))?;
        self.write([if value < 0.0 { b'-' } else { b' ' }, decimal.digits[0], b'.'])?;
        decimal.write(1, places as i64 + 1, self)?;
        let exponent = decimal.point - 1;
        let digits = [100, 10, 1].map(|unit| b'0' + (exponent.abs() / unit % 10) as u8);
        self.write([b'e', if exponent < 0 { b'-' } else { b'+' }].into_iter().chain(digits))
    }

    pub fn fixed(&mut self, value: f64, width: usize, places: usize) -> Result<(), Fault> {
        let mut decimal = Decimal::of(value);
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
