//! Reads numbers as Free Pascal's `val` does. An error is the place of the wrong byte, from 1.

use crate::extended::Extended;

/// Reads an integer for a variable of so many bytes. Its range is for the caller to check.
pub fn parse_signed(text: &[u8], bytes: u32) -> Result<i64, usize> {
    let (is_negative, base, start) = prefix(text);
    let most = if base == 10 { i64::MAX as u64 + u64::from(is_negative) } else { u64::MAX };
    let size = digits(text, start, base, most)? as i64;
    // In another base, the digits are the variable's bits.
    let unused_bits = if base == 10 { 0 } else { 64 - 8 * bytes };
    Ok(if is_negative { size.wrapping_neg() } else { size << unused_bits >> unused_bits })
}

pub fn parse_unsigned(text: &[u8]) -> Result<u64, usize> {
    match prefix(text) {
        (true, _, start) => Err(start + 1),
        (false, base, start) => digits(text, start, base, u64::MAX),
    }
}

/// The sign, the base, and where the digits that matter start.
fn prefix(text: &[u8]) -> (bool, u32, usize) {
    let mut at = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let is_negative = text.get(at) == Some(&b'-');
    at += usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let (base, length) = match text[at..] {
        [b'$' | b'x' | b'X', ..] => (16, 1),
        [b'0', b'x' | b'X', ..] => (16, 2),
        [b'&', ..] => (8, 1),
        [b'%', ..] => (2, 1),
        _ => (10, 0),
    };
    at += length;
    while at + 1 < text.len() && text[at] == b'0' {
        at += 1;
    }
    (is_negative, base, at)
}

fn digits(text: &[u8], start: usize, base: u32, most: u64) -> Result<u64, usize> {
    // A zero byte ends the number, as in an array of characters.
    let end = text.iter().position(|&byte| byte == 0).unwrap_or(text.len());
    if start >= end && !text[..end].ends_with(b"0") {
        return Err(start + 1);
    }
    (start..end).try_fold(0u64, |size, at| {
        let digit = char::from(text[at]).to_digit(base);
        let size = digit.and_then(|d| size.checked_mul(base.into())?.checked_add(d.into()));
        size.filter(|&size| size <= most).ok_or(at + 1)
    })
}

/// Every part may be empty, so that `.5`, `5.` and even `.` are numbers. The result may be infinite.
/// It is the nearest double unless `is_extended`.
pub fn parse_real(text: &[u8], is_extended: bool) -> Result<Extended, usize> {
    let after = |at: usize, bytes: &[u8]| {
        at + usize::from(text.get(at).is_some_and(|byte| bytes.contains(byte)))
    };
    let after_digits =
        |at: usize| at + text[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let sign = text.iter().take_while(|&&byte| byte == b' ').count();
    let start = after(sign, b"+-");
    let mantissa_end = after_digits(after(after_digits(start), b"."));
    let exponent = after(mantissa_end, b"eE");
    let end = if exponent > mantissa_end { after_digits(after(exponent, b"+-")) } else { exponent };
    if end < text.len() || end == start || exponent > mantissa_end && end == exponent {
        return Err(end + 1);
    }
    let number = |end: usize| match str::from_utf8(&text[start..end]).ok()? {
        digits if is_extended => Extended::parse(digits),
        digits => digits.parse::<f64>().ok().map(Extended::from),
    };
    let size = number(end).or_else(|| number(mantissa_end)).unwrap_or_default();
    Ok(if text[sign] == b'-' { -size } else { size })
}
