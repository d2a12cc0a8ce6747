//! The five styles of `floattostrf`, which `floattostr` and `format` use too.

use super::reals::{write_digits, write_exponent};
use super::{Precision, name_of_special, write_real};
use crate::extended::Extended;

const MAX_DIGITS: i64 = 17;
const MAX_PLACES: i64 = 18;

/// In the order of `tfloatformat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub enum Style {
    General,
    Exponent,
    Fixed,
    Number,
    Currency,
}

/// `significant` serves the first two styles. `digits` counts the exponent's digits in the second,
/// and decimal places in the last three. For both, -1 asks for the usual number.
pub fn styled(
    value: Extended,
    of: Precision,
    style: Style,
    significant: i64,
    digits: i64,
) -> Vec<u8> {
    if let Some(name) = name_of_special(value) {
        return name.into();
    }
    let significant = if significant == -1 { MAX_DIGITS } else { significant.clamp(2, MAX_DIGITS) };
    let places = if digits == -1 { 2 } else { digits.min(MAX_PLACES) };
    let mut text = match style {
        Style::General => general(value, of, significant),
        Style::Exponent => exponent(value, of, significant, digits),
        Style::Fixed => fixed(value, of, places),
        Style::Number => grouped(fixed(value, of, places.min(MAX_DIGITS))),
        Style::Currency => grouped(fixed(value, of, places)),
    };
    if value < Extended::ZERO && text.iter().any(|byte| (b'1'..=b'9').contains(byte)) {
        text.insert(0, b'-');
    }
    text.extend((style == Style::Currency).then_some(b'$'));
    text
}

fn general(value: Extended, precision: Precision, significant: i64) -> Vec<u8> {
    let significant = significant.min(precision.digits());
    let mut decimal = precision.decimal(value);
    decimal.round_near_ties(significant);
    decimal.trim_zeros();
    let (length, point) = (decimal.digits().len() as i64, decimal.point);
    let mut text = Vec::new();
    if (-4..=significant).contains(&point) {
        let whole = point.max(1);
        write_digits(&mut text, &decimal, point - whole, whole, length - point);
    } else {
        write_digits(&mut text, &decimal, 0, 1, length - 1);
        text.push(b'E');
        write_exponent(&mut text, point - 1, false, 1);
    }
    text
}

fn exponent(value: Extended, precision: Precision, significant: i64, digits: i64) -> Vec<u8> {
    let significant = significant.min(precision.digits());
    let mut decimal = precision.decimal(value);
    decimal.round_near_ties(significant);
    let mut text = Vec::new();
    write_digits(&mut text, &decimal, 0, 1, significant - 1);
    if digits > 0 || decimal.point != 1 {
        text.push(b'E');
        write_exponent(&mut text, decimal.point - 1, true, digits.min(4));
    }
    text
}

fn fixed(value: Extended, precision: Precision, places: i64) -> Vec<u8> {
    let mut text = Vec::new();
    write_real(&mut text, value.abs(), precision, Some(0), Some(places));
    text.trim_ascii_start().to_vec()
}

fn grouped(mut text: Vec<u8>) -> Vec<u8> {
    let whole = text.iter().position(|&byte| byte == b'.').unwrap_or(text.len());
    for group in 1..whole.div_ceil(3) {
        text.insert(whole - 3 * group, b',');
    }
    text
}
