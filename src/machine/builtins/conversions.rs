//! The routines that turn values into text, and text into values.

use std::iter::repeat_n;

use super::Call;
use super::format::{self, Mismatch};
use crate::diagnostic::codes;
use crate::extended::Extended;
use crate::machine::fault::{Fault, Need, Problem, quote};
use crate::machine::numerals::{
    self, Style, ordinals, parse_real, parse_signed, parse_unsigned, styled,
};
use crate::model::TypeId;

const ROMAN: [(i64, &str); 13] = [
    (1000, "M"),
    (900, "CM"),
    (500, "D"),
    (400, "CD"),
    (100, "C"),
    (90, "XC"),
    (50, "L"),
    (40, "XL"),
    (10, "X"),
    (9, "IX"),
    (5, "V"),
    (4, "IV"),
    (1, "I"),
];

/// The last digits of the first argument, in the base that has so many bits to a digit.
pub fn last_digits(call: &Call, bits: u32) -> Result<Vec<u8>, Fault> {
    call.make_room(call.amount(1))?;
    Ok(numerals::last_digits(bits_of(call), bits, call.amount(1)).collect())
}

pub fn hexadecimal(call: &Call) -> Result<Vec<u8>, Fault> {
    call.make_room(call.amount(1)).map(|()| numerals::hexadecimal(bits_of(call), call.amount(1)))
}

pub fn roman(number: i64) -> Vec<u8> {
    let mut rest = number.max(0);
    let letters = ROMAN.map(|(worth, letters)| {
        let count = rest / worth;
        rest %= worth;
        letters.repeat(count as usize)
    });
    letters.concat().into()
}

/// `booltostr`, with two words of the program's or with a choice between the usual ones.
pub fn truth_as_text<'c>(call: &'c Call) -> Result<&'c [u8], Fault> {
    if call.count() == 3 {
        return call.bytes(if call.truth(0) { 1 } else { 2 });
    }
    let [no, yes] = if call.truth(1) { ["False", "True"] } else { ["0", "-1"] };
    Ok(if call.truth(0) { yes } else { no }.as_bytes())
}

pub fn styled_real(call: &Call) -> Vec<u8> {
    let style = Style::from_repr(call.amount(1)).unwrap_or(Style::General);
    styled(call.real(0), call.precision(0), style, call.integer(2), call.integer(3))
}

/// The bits of the first argument, which are only 32 if it is a `longint`.
fn bits_of(call: &Call) -> u64 {
    let bits = call.integer(0) as u64;
    if call.ty(0) == TypeId::LONGINT { u64::from(bits as u32) } else { bits }
}

fn base(call: &Call, position: usize) -> Result<u32, Fault> {
    match call.integer(position) {
        base @ 2..=36 => Ok(base as u32),
        base => Err(Problem::new(codes::DOMAIN, format!("there are no digits for base {base}"))
            .help("a base lies between 2 and 36")
            .into()),
    }
}

pub fn in_base(call: &Call) -> Result<Vec<u8>, Fault> {
    let (at_least, base) = (call.amount(1), base(call, 2)?);
    let Ok(number) = u32::try_from(call.integer(0)) else { return Ok(Vec::new()) };

    let rests = std::iter::successors(Some(number), |rest| Some(rest / base).filter(|&n| n > 0));
    let mut digits: Vec<u8> = rests
        .filter_map(|rest| Some(char::from_digit(rest % base, base)?.to_ascii_uppercase() as u8))
        .collect();
    digits.extend(repeat_n(b'0', at_least.saturating_sub(digits.len())));
    digits.reverse();
    Ok(digits)
}

pub fn format(call: &Call) -> Result<Vec<u8>, Fault> {
    let values = (1..call.count()).map(|position| {
        let ty = call.ty(position);
        Ok(match call.model().host(ty) {
            _ if call.is_real(position) => format::Value::Real(call.real(position)),
            TypeId::INTEGER => format::Value::Integer {
                number: call.integer(position),
                is_wide: matches!(ty, TypeId::INT64 | TypeId::QWORD),
            },
            TypeId::BOOLEAN => format::Value::Other("a truth value"),
            _ if call.model().is_text(ty) => format::Value::Text(call.bytes(position)?.into()),
            _ => format::Value::Other("another kind of value"),
        })
    });

    let (pattern, values) = (call.bytes(0)?, values.collect::<Result<Vec<_>, Fault>>()?);
    format::format(pattern, &values, call.runtime.values.budget.free_bytes()).map_err(|(field, mismatch)| {
        let (problem, help) = match mismatch {
            Mismatch::TooLong => return Fault::OutOfMemory(Need::RefCounted),
            Mismatch::Malformed => ("is no field".to_owned(), "a field ends in one of the letters d, u, x, s, f, e, g, n and m; write `%%` for a percent sign"),
            Mismatch::Missing(_) => (format!("has no value: the list has only {}", values.len()), "give one value for each field"),
            Mismatch::Kind { wanted, found } => (format!("needs {wanted}, but is given {found}"), "use `%d` for an integer, `%f` for a real and `%s` for a string"),
        };
        let text = format!("{} in the pattern of `format` {problem}", quote(field, call.host().code_page));
        Problem::new(codes::BAD_FORMAT, text).help(help).into()
    })
}

pub fn longint(text: &[u8]) -> Option<i64> {
    parse_signed(text, 4).ok().filter(|&number| i32::try_from(number).is_ok())
}

pub fn int64(text: &[u8]) -> Option<i64> {
    parse_signed(text, 8).ok()
}

pub fn qword(text: &[u8]) -> Option<i64> {
    parse_unsigned(text).ok().map(|number| number as i64)
}

/// A way to read a real, with the precision that the program's rules have.
pub fn real(call: &Call) -> impl Fn(&[u8]) -> Option<Extended> + use<> {
    let is_extended = call.model().dialect.sized_arithmetic;
    move |text| parse_real(text.trim_ascii(), is_extended).ok().filter(|value| value.is_finite())
}

pub fn truth(text: &[u8]) -> Option<bool> {
    let word = [&b"false"[..], b"true"].iter().position(|word| text.eq_ignore_ascii_case(word));
    let number = parse_real(text.trim_ascii(), false).ok().filter(|value| value.is_finite());
    word.map(|n| n == 1).or(number.map(|x| x != Extended::ZERO))
}

pub fn from_hexadecimal(text: &[u8]) -> Option<i64> {
    longint(&[b"$", text.strip_prefix(b"$").unwrap_or(text)].concat())
}

pub fn from_base(call: &Call) -> Result<i64, Fault> {
    let base = base(call, 1)?;
    let parse = |text: &[u8]| i32::from_str_radix(str::from_utf8(text).ok()?, base).ok();
    require(call, parse, "a number in that base").map(i64::from)
}

/// The value that the first argument spells, which must be what is `wanted`.
pub fn require<T>(
    call: &Call,
    parse: impl Fn(&[u8]) -> Option<T>,
    wanted: &str,
) -> Result<T, Fault> {
    let text = call.bytes(0)?;
    parse(text).ok_or_else(|| {
        let shown = if text.is_empty() {
            "an empty string".to_owned()
        } else {
            quote(text, call.host().code_page)
        };
        let problem =
            format!("`{}` is given {shown}, which is not {wanted}", call.routine().name());
        let help = if text.trim_ascii_end() != text {
            "it ends in a space, which `trim` removes"
        } else {
            "to ask whether a string is a number, use `trystrtoint` or `trystrtofloat`"
        };
        Problem::new(codes::BAD_NUMBER, problem).help(help).into()
    })
}

/// `trystrtoint` and its kin, which store 0 if they fail.
pub fn attempt<T: Copy + Default>(
    call: &mut Call,
    parse: impl Fn(&[u8]) -> Option<T>,
    store: fn(&mut Call, T) -> Result<(), Fault>,
) -> Result<bool, Fault> {
    let value = parse(call.bytes(0)?);
    store(call, value.unwrap_or_default()).map(|()| value.is_some())
}

/// `val`, which gives 0 along with the place of a mistake.
pub fn val(call: &mut Call) -> Result<(), Fault> {
    let (text, ty, model) = (call.bytes(0)?.to_vec(), call.ty(1), call.model());
    let mistake = if call.is_real(1) {
        let value = parse_real(&text, model.dialect.sized_arithmetic);
        let value =
            value.and_then(|x| if ty.rounded(x).is_finite() { Ok(x) } else { Err(text.len()) });
        call.set_real(1, value.unwrap_or_default())?;
        value.err()
    } else {
        let value = ordinals::parse(model, ty, &text);
        match value {
            Ok(value) => call.set_wide_integer(1, value)?,
            Err(_) => call.set_zero(1)?,
        }
        value.err()
    };

    if call.count() > 2 { call.set_integer(2, mistake.unwrap_or(0) as i64) } else { Ok(()) }
}

/// `str`, whose last argument takes the text.
pub fn str(call: &mut Call) -> Result<(), Fault> {
    let target = call.count() - 1;
    let given = |position| (position < target).then(|| call.integer(position));
    let mut text = Vec::new();
    if call.is_real(0) {
        numerals::write_real(&mut text, call.real(0), call.precision(0), given(1), given(2));
    } else {
        let is_left = if call.model().is_text(call.ty(0)) {
            text.extend_from_slice(call.bytes(0)?);
            false
        } else {
            ordinals::write(&mut text, call.model(), call.ty(0), call.integer(0))
        };
        let spaces = (given(1).unwrap_or(0).clamp(0, 255) as usize).saturating_sub(text.len());
        let at = if is_left { text.len() } else { 0 };
        text.splice(at..at, repeat_n(b' ', spaces));
    }
    call.set_text(target, &text)
}
