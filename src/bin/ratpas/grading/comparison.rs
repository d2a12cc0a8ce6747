//! Whether an output is the expected one.

use std::borrow::Cow;

use clap::{Args, ValueEnum};
use encoding_rs::{Encoding, UTF_8};

#[derive(Args, Clone, Copy, Default)]
pub struct Comparison {
    /// What to compare
    #[arg(
        long = "compare",
        value_name = "UNITS",
        default_value = "lines",
        conflicts_with = "exact"
    )]
    pub unit: Unit,
    /// Skip constant text that was written just before a read, unless it is an answer
    #[arg(long)]
    pub ignore_prompts: bool,
    /// Compare byte for byte: line ends, trailing spaces and a byte-order mark count
    #[arg(long)]
    pub exact: bool,
    /// Accept a real that is this close, absolutely or relatively
    #[arg(long, value_name = "EPSILON", value_parser = tolerance, conflicts_with = "exact")]
    tolerance: Option<f64>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Unit {
    #[default]
    #[value(name = "lines")]
    Line,
    /// The kind and amount of white space do not count
    #[value(name = "tokens")]
    Token,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or("write a number that is not negative, such as 0.001 or 1e-6")
}

impl Comparison {
    /// The text that is compared. `lines` splits it into the units.
    pub fn prepare(self, text: &[u8]) -> Cow<'_, [u8]> {
        match self.unit {
            Unit::Line if self.exact => text.into(),
            Unit::Line => normalize(text).into(),
            Unit::Token => {
                Vec::from_iter(tokens(&normalize(text)).flat_map(|token| [token, b"\n"]))
                    .concat()
                    .into()
            }
        }
    }

    /// The index of the first line that differs, in prepared texts.
    pub fn first_difference(self, expected: &[u8], actual: &[u8]) -> Option<usize> {
        let (mut expected, mut actual) = (lines(expected), lines(actual));
        let pairs = std::iter::repeat_with(|| (expected.next(), actual.next()));
        pairs.take_while(|pair| *pair != (None, None)).position(|pair| match pair {
            (Some(expected), Some(actual)) => !self.accepts(expected, actual),
            _ => true,
        })
    }

    pub fn accepts(self, expected: &[u8], actual: &[u8]) -> bool {
        expected == actual || self.tolerance.is_some_and(|most| is_close(expected, actual, most))
    }
}

/// Each keeps its line end, if it has one.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

pub fn tokens(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|token| !token.is_empty())
}

/// Every line ends in LF, with no space before it. There is no byte-order mark.
pub fn normalize(text: &[u8]) -> Vec<u8> {
    let text = match Encoding::for_bom(text) {
        Some((encoding, length)) if encoding == UTF_8 => Cow::from(&text[length..]),
        Some((encoding, _)) => encoding.decode(text).0.into_owned().into_bytes().into(),
        None => text.into(),
    };

    let trim = |text: &mut Vec<u8>| while text.pop_if(|last| b" \t".contains(last)).is_some() {};
    let (mut normal, mut previous) = (Vec::with_capacity(text.len() + 1), 0);
    for &byte in text.iter() {
        match (std::mem::replace(&mut previous, byte), byte) {
            (b'\r', b'\n') => {}
            (_, b'\r' | b'\n') => {
                trim(&mut normal);
                normal.push(b'\n');
            }
            _ => normal.push(byte),
        }
    }

    trim(&mut normal);
    if normal.last().is_some_and(|&last| last != b'\n') {
        normal.push(b'\n');
    }
    normal
}

/// Spaces beside a number do not count, since they change with the number's length.
fn is_close(mut expected: &[u8], mut actual: &[u8], tolerance: f64) -> bool {
    loop {
        let (Some(ours), Some(theirs)) = (split_at_number(expected), split_at_number(actual))
        else {
            return expected.trim_ascii() == actual.trim_ascii();
        };
        if ours.0.trim_ascii() != theirs.0.trim_ascii() || !is_near(ours.1, theirs.1, tolerance) {
            return false;
        }
        (expected, actual) = (ours.2, theirs.2);
    }
}

/// Two integers must be the same.
fn is_near(expected: &str, actual: &str, tolerance: f64) -> bool {
    /// Lets a difference of exactly the tolerance pass, though binary fractions are inexact.
    const MARGIN: f64 = 1.0 + 1e-6;
    let has_real = [expected, actual].iter().any(|number| number.contains(['.', 'e', 'E']));
    match (expected.parse::<f64>(), actual.parse::<f64>()) {
        (Ok(wanted), Ok(found)) if has_real && wanted.is_finite() => {
            (wanted - found).abs() <= tolerance * wanted.abs().max(1.0) * MARGIN
        }
        _ => expected == actual,
    }
}

/// What is before the first number, the number, and what is after it.
fn split_at_number(text: &[u8]) -> Option<(&[u8], &str, &[u8])> {
    let first_digit = text.iter().position(u8::is_ascii_digit)?;
    let digits_end =
        |from: usize| from + text[from..].iter().take_while(|c| c.is_ascii_digit()).count();
    let start = first_digit - usize::from(matches!(text[..first_digit], [.., b'-' | b'+']));
    let mut end = digits_end(first_digit);
    if let [b'.', b'0'..=b'9', ..] = text[end..] {
        end = digits_end(end + 1);
    }
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'-' | b'+', b'0'..=b'9', ..] =
        text[end..]
    {
        end = digits_end(end + 2);
    }
    Some((&text[..start], str::from_utf8(&text[start..end]).ok()?, &text[end..]))
}

#[cfg(test)]
mod tests {
    use super::Comparison;

    fn passes(comparison: Comparison, expected: &[u8], actual: &[u8]) -> bool {
        let [expected, actual] = [expected, actual].map(|text| comparison.prepare(text));
        comparison.first_difference(&expected, &actual).is_none()
    }

    #[test]
    fn what_an_editor_does_not_show_counts_only_if_exact() {
        let (usual, exact) =
            (Comparison::default(), Comparison { exact: true, ..Comparison::default() });
        let utf16 = b"\xFF\xFEa\0\r\0\n\0b\0";
        for same in [&b"a\r\nb\r\n"[..], b"a\rb", b"a \t\nb\n ", b"\xEF\xBB\xBFa\nb\n", utf16] {
            assert!(passes(usual, same, b"a\nb\n") && !passes(exact, same, b"a\nb\n"));
        }
        for other in [&b" a\nb\n"[..], b"a\n\nb\n", b"a\nb\n\n", b"a\n", b"A\nb\n", b""] {
            assert!(!passes(usual, b"a\nb\n", other));
        }
        assert!(!passes(usual, b"\xE9", b"\xE8"));
    }

    #[test]
    fn a_tolerance_is_for_reals_only() {
        let close = Comparison { tolerance: Some(0.01), ..Comparison::default() };
        for (expected, actual, verdict) in [
            ("x=3.14, y=2", "x= 3.1415E+000, y=2.0", true),
            ("10.00", " 9.99", true),
            ("0.10", "0.11", true),
            ("-0.00", "0.00", true),
            ("1e9", "1005000000.0", true),
            ("0.10", "0.12", false),
            ("1.0", "-1.0", false),
            ("1000", "1001", false),
            ("x=1.0", "y=1.0", false),
            ("1.0", "1.0 2.0", false),
            ("1.0", "NaN", false),
            ("1e999", "1.0", false),
        ] {
            assert_eq!(passes(close, expected.as_bytes(), actual.as_bytes()), verdict, "{actual}");
        }
    }
}
