//! The decimal digits of a real, and the ways to round them.

use std::cmp::Ordering;

use crate::extended::Extended;

const MAX_DIGITS: usize = 24;

/// A magnitude as `0.d1 d2 d3 ...` times ten to the power `point`. Zero has no digits.
#[derive(Clone, Copy)]
pub struct Decimal {
    digits: [u8; MAX_DIGITS],
    length: usize,
    pub point: i64,
}

impl Decimal {
    const ZERO: Decimal = Decimal { digits: [b'0'; MAX_DIGITS], length: 0, point: 1 };

    /// The fewest digits that read back as the same double.
    pub fn shortest(value: f64) -> Decimal {
        Decimal::parse(zmij::Buffer::new().format(value.abs()).as_bytes())
    }

    /// The nearest decimal of at most 21 digits. As in Free Pascal, zeros at its end count among
    /// its digits if they stand before the point or if it was rounded down.
    pub fn nearest(value: Extended, count: usize) -> Decimal {
        if value == Extended::ZERO || !value.is_finite() {
            return Decimal::ZERO;
        }
        let mut decimal = Decimal::exact(value.abs(), count + 1);
        if decimal.length > count {
            let is_tie = decimal.length == count + 1 && decimal.digits[count] == b'5';
            let goes_up = match is_tie.then(|| error_of_scaling(value)) {
                Some(Ordering::Equal) => !decimal.digits[count - 1].is_multiple_of(2),
                Some(error) => error.is_gt(),
                None => decimal.digits[count] >= b'5',
            };
            decimal.cut(count, goes_up);
        }
        decimal
    }

    /// The first digits of a positive value. One more, which is not 0, stands for any others.
    fn exact(value: Extended, count: usize) -> Decimal {
        let (mut decimal, has_more) =
            Decimal::by_integers(value, count).unwrap_or_else(|| Decimal::by_text(value));
        if has_more || decimal.digits[count..].iter().any(|&digit| digit != b'0') {
            decimal.digits[count] = b'1';
            decimal.length = count + 1;
        } else {
            let significant = decimal.digits.iter().rposition(|&digit| digit != b'0');
            decimal.length =
                significant.map_or(0, |last| last + 1).max(decimal.point.clamp(0, 22) as usize);
        }
        decimal
    }

    /// The quick way, for values whose digits fit in 128 bits. Says whether any were left off.
    fn by_integers(value: Extended, count: usize) -> Option<(Decimal, bool)> {
        let (exponent, zeros) = (i64::from(value.exponent()), value.significand().trailing_zeros());
        let (mantissa, fraction_bits) = (value.significand() >> zeros, 63 - i64::from(zeros));
        // 1233 / 4096 is close to the logarithm of 2, so this gives `count` digits or one more.
        let scale = u32::try_from(count as i64 - 1 - ((exponent * 1233) >> 12)).ok()?;
        let scaled = u128::from(mantissa).checked_mul(5u128.checked_pow(scale)?)?;
        let (whole, has_more) = match fraction_bits - exponent - i64::from(scale) {
            shift @ 1.. => (scaled >> shift, i64::from(scaled.trailing_zeros()) < shift),
            shift => (scaled << -shift, false),
        };
        let mut buffer = itoa::Buffer::new();
        let text = match u64::try_from(whole) {
            Ok(small) => buffer.format(small),
            Err(_) => buffer.format(whole),
        };
        let mut decimal = Decimal { point: text.len() as i64 - i64::from(scale), ..Decimal::ZERO };
        decimal.digits[..text.len()].copy_from_slice(text.as_bytes());
        Some((decimal, has_more))
    }

    /// No real comes so near a short decimal that 50 digits could not tell them apart.
    fn by_text(value: Extended) -> (Decimal, bool) {
        let text = value.scientific(51);
        let mut rest = text.bytes().take_while(|&byte| byte != b'e').skip(MAX_DIGITS + 1);
        (Decimal::parse(text.as_bytes()), rest.any(|digit| digit != b'0'))
    }

    /// Reads digits that may have a point and an exponent.
    fn parse(text: &[u8]) -> Decimal {
        let mut parts = text.split(|&byte| byte == b'e');
        let mantissa = parts.next().unwrap_or_default();
        let exponent = parts.next().and_then(|text| str::from_utf8(text).ok()?.parse().ok());
        let whole = mantissa.iter().position(|&byte| byte == b'.').unwrap_or(mantissa.len());
        let mut decimal = Decimal { point: whole as i64 + exponent.unwrap_or(0), ..Decimal::ZERO };
        let mut position = 0;
        for &digit in mantissa.iter().filter(|byte| byte.is_ascii_digit()) {
            if position == 0 && digit == b'0' {
                decimal.point -= 1;
            } else if position < MAX_DIGITS {
                decimal.digits[position] = digit;
                position += 1;
                decimal.length = if digit == b'0' { decimal.length } else { position };
            }
        }
        if decimal.length == 0 { Decimal::ZERO } else { decimal }
    }

    pub fn digits(&self) -> &[u8] {
        &self.digits[..self.length]
    }

    /// The digit at a position counted from 0, with zeros before the first and after the last.
    pub fn digit(&self, position: i64) -> u8 {
        usize::try_from(position).ok().and_then(|at| self.digits().get(at)).map_or(b'0', |&d| d)
    }

    /// Keeps some digits. A tie rounds away from zero.
    pub fn round(&mut self, kept: i64) {
        self.round_if(kept, |tail| tail[0] >= b'5');
    }

    /// The same, but a tail such as 49998x counts as a tie, as it does in Free Pascal.
    pub fn round_near_ties(&mut self, kept: i64) {
        self.round_if(kept, |tail| match tail {
            [b'4', nines @ .., b'8' | b'9', _] => {
                !nines.is_empty() && nines.iter().all(|&digit| digit == b'9')
            }
            _ => tail[0] >= b'5',
        });
    }

    fn round_if(&mut self, kept: i64, goes_up: impl FnOnce(&[u8]) -> bool) {
        match usize::try_from(kept) {
            Ok(kept) if kept < self.length => self.cut(kept, goes_up(&self.digits()[kept..])),
            Ok(_) => {}
            Err(_) => self.length = 0,
        }
    }

    fn cut(&mut self, kept: usize, goes_up: bool) {
        self.length = kept;
        if !goes_up {
            return;
        }
        match self.digits().iter().rposition(|&digit| digit != b'9') {
            Some(last) => {
                self.digits[last] += 1;
                self.length = last + 1;
            }
            None => {
                (self.digits[0], self.length) = (b'1', 1);
                self.point += 1;
            }
        }
    }

    pub fn trim_zeros(&mut self) {
        self.length = self.digits().iter().rposition(|&digit| digit != b'0').map_or(0, |at| at + 1);
    }
}

/// Free Pascal multiplies a value below 4 by 10^37, and rounds that to 96 bits, before it takes the
/// digits. Whether the product grows or shrinks by this decides a tie.
fn error_of_scaling(value: Extended) -> Ordering {
    const LOST_BITS: u32 = 54;
    let lost = value.significand().wrapping_mul(5u64.wrapping_pow(37)) % (1 << LOST_BITS);
    match lost >> (LOST_BITS - 1) {
        _ if value.exponent() >= 2 || lost == 0 => Ordering::Equal,
        0 => Ordering::Less,
        _ => Ordering::Greater,
    }
}
