//! Writes a real as Free Pascal's `write` and `str` do.

use std::iter::repeat_n;

use super::Decimal;
use crate::extended::Extended;
use crate::model::TypeId;

/// The text of a real is a short string.
const MAX_LENGTH: i64 = 255;
const MAX_PLACES: i64 = 216;

/// The type that a real is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
    Extended,
}

impl From<TypeId> for Precision {
    fn from(ty: TypeId) -> Precision {
        match ty {
            TypeId::SINGLE => Precision::Single,
            TypeId::EXTENDED => Precision::Extended,
            _ => Precision::Double,
        }
    }
}

impl Precision {
    pub(super) fn digits(self) -> i64 {
        match self {
            Precision::Single => 10,
            Precision::Double => 17,
            Precision::Extended => 21,
        }
    }

    pub(super) fn exponent_digits(self) -> i64 {
        match self {
            Precision::Single => 2,
            Precision::Double => 3,
            Precision::Extended => 4,
        }
    }

    pub(super) fn decimal(self, value: Extended) -> Decimal {
        Decimal::nearest(value, self.digits() as usize)
    }
}

/// Appends a real. It has the floating form if the places are absent or negative.
pub fn write_real(
    text: &mut Vec<u8>,
    value: Extended,
    precision: Precision,
    width: Option<i64>,
    places: Option<i64>,
) {
    let (decimal, is_negative) = (precision.decimal(value), value.is_sign_negative());
    let field = width.unwrap_or(0).clamp(0, MAX_LENGTH);
    if let Some(name) = name_of_special(value) {
        pad(
            text,
            width.map_or(precision.digits() + precision.exponent_digits() + 4, |_| field)
                - name.len() as i64,
        );
        return text.extend_from_slice(name);
    }

    if let Some(places @ 0..) = places.map(|places| places.min(MAX_PLACES)) {
        let mut rounded = decimal;
        rounded.round_near_ties(decimal.point + places);
        let whole = rounded.point.max(1);
        let length = i64::from(is_negative) + whole + places + i64::from(places > 0);
        if length <= MAX_LENGTH {
            pad(text, field - length);
            text.extend(is_negative.then_some(b'-'));
            return write_digits(text, &rounded, rounded.point - whole, whole, places);
        }
    }

    // A sign, a point, `E` and the exponent with its sign.
    let extras = 4 + precision.exponent_digits();
    let count = width.map_or(MAX_LENGTH, |_| field - extras).clamp(2, precision.digits());
    let mut rounded = decimal;
    rounded.round_near_ties(count);
    pad(text, field - count - extras);
    text.push(if is_negative { b'-' } else { b' ' });
    write_digits(text, &rounded, 0, 1, count - 1);
    text.push(b'E');
    write_exponent(text, rounded.point - 1, true, precision.exponent_digits());
}

pub fn name_of_special(value: Extended) -> Option<&'static [u8]> {
    match value {
        _ if value.is_infinite() => Some(if value.is_sign_negative() { b"-Inf" } else { b"+Inf" }),
        _ => value.is_nan().then_some(b"Nan"),
    }
}

fn pad(text: &mut Vec<u8>, spaces: i64) {
    text.extend(repeat_n(b' ', spaces.max(0) as usize));
}

/// Appends the digits from a position on, with a point after the whole ones if others follow.
pub(super) fn write_digits(text: &mut Vec<u8>, of: &Decimal, from: i64, whole: i64, places: i64) {
    text.extend((from..from + whole).map(|position| of.digit(position)));
    text.extend((places > 0).then_some(b'.'));
    text.extend((from + whole..from + whole + places).map(|position| of.digit(position)));
}

pub(super) fn write_exponent(text: &mut Vec<u8>, exponent: i64, shows_plus: bool, at_least: i64) {
    text.extend(if exponent < 0 { Some(b'-') } else { shows_plus.then_some(b'+') });
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(exponent.abs()).as_bytes();
    text.extend(repeat_n(b'0', (at_least - digits.len() as i64).max(0) as usize));
    text.extend_from_slice(digits);
}
