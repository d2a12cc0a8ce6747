//! The routines that turn values into text, and text into values.

use std::iter::repeat_n;

use super::format::{self, Mismatch};
use super::{Answer, Call, Problem, Reply};
use crate::diagnostic::codes;
use crate::library::Builtin::*;
use crate::machine::fault::problem::quote;
use crate::machine::fault::{Fault, Need};
use crate::machine::numerals::{
    self, Precision, Style, ordinals, parse_real, parse_signed, parse_unsigned, styled,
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

pub fn to_text(call: &mut Call) -> Reply {
    let digits = |bits| -> Result<Vec<u8>, Fault> {
        let count = call.integer(1).max(0) as usize;
        call.make_room(count)?;
        Ok(numerals::last_digits(bits_of(call), bits, count).collect())
    };
    let made = match call.routine() {
        IntToStr | UIntToStr => itoa::Buffer::new().format(call.wide_integer(0)).into(),
        HexStr => digits(4)?,
        OctStr => digits(3)?,
        BinStr | IntToBin => digits(1)?,
        IntToHex => {
            let count = call.integer(1).max(0) as usize;
            call.make_room(count)?;
            numerals::hexadecimal(bits_of(call), count)
        }
        Dec2Numb => in_base(call.integer(0), call.integer(1) as usize, base(call, 2)?),
        IntToRoman => {
            let mut rest = call.integer(0).max(0);
            let letters = ROMAN.map(|(worth, letters)| {
                let count = rest / worth;
                rest %= worth;
                letters.repeat(count as usize)
            });
            letters.concat().into()
        }
        BoolToStr if call.count() == 3 => call.bytes(if call.truth(0) { 1 } else { 2 })?.into(),
        BoolToStr => [["0", "-1"], ["False", "True"]][call.integer(1) as usize]
            [call.integer(0) as usize]
            .into(),
        FloatToStr => styled(call.real(0), call.precision(0), Style::General, 15, 0),
        FloatToStrF => {
            let style = Style::from_repr(call.integer(1) as usize).unwrap_or(Style::General);
            styled(call.real(0), call.precision(0), style, call.integer(2), call.integer(3))
        }
        FormatFloat => numerals::format_float(call.bytes(0)?, call.real(1), widened(call, 1)),
        _ => formatted(call)?,
    };
    Ok(made.into())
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

fn in_base(number: i64, at_least: usize, base: u32) -> Vec<u8> {
    let Ok(number) = u32::try_from(number) else { return Vec::new() };
    let rests = std::iter::successors(Some(number), |rest| Some(rest / base).filter(|&n| n > 0));
    let mut digits: Vec<u8> = rests
        .filter_map(|rest| Some(char::from_digit(rest % base, base)?.to_ascii_uppercase() as u8))
        .collect();
    digits.extend(repeat_n(b'0', at_least.saturating_sub(digits.len())));
    digits.reverse();
    digits
}

fn widened(call: &Call, position: usize) -> Precision {
    match call.precision(position) {
        Precision::Extended => Precision::Extended,
        _ => Precision::Widened,
    }
}

fn formatted(call: &Call) -> Result<Vec<u8>, Fault> {
    let values = (1..call.count()).map(|position| {
        let ty = call.ty(position);
        Ok(match call.model().host(ty) {
            _ if call.is_real(position) => {
                format::Value::Real(call.real(position), widened(call, position))
            }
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
        let text = format!("{} in the pattern of `format` {problem}", quote(field));
        Problem::new(codes::BAD_FORMAT, text).help(help).into()
    })
}

/// `strtoint` and its kin.
pub fn from_text(call: &mut Call) -> Reply {
    let text = call.bytes(0)?;
    let real = || parse_real(text.trim_ascii()).ok().filter(|value| value.is_finite());
    let longint = |text: &[u8]| parse_signed(text, 4).ok().filter(|&n| i32::try_from(n).is_ok());
    let (value, wanted): (Option<Answer>, _) = match call.routine() {
        StrToFloat | StrToFloatDef | TryStrToFloat => (real().map(Into::into), "a number"),
        StrToInt64 | StrToInt64Def | TryStrToInt64 => {
            (parse_signed(text, 8).ok().map(Into::into), "an `int64`")
        }
        StrToQWord => (parse_unsigned(text).ok().map(|n| (n as i64).into()), "a `qword`"),
        StrToBool => {
            let word =
                [&b"false"[..], b"true"].iter().position(|word| text.eq_ignore_ascii_case(word));
            (word.map(|n| n == 1).or(real().map(|x| x != 0.0)).map(Into::into), "a truth value")
        }
        Hex2Dec => {
            let digits = text.strip_prefix(b"$").unwrap_or(text);
            (longint(&[b"$", digits].concat()).map(Into::into), "a number in base 16")
        }
        Numb2Dec => {
            let number = i32::from_str_radix(&String::from_utf8_lossy(text), base(call, 1)?);
            (number.ok().map(|n| i64::from(n).into()), "a number in that base")
        }
        _ => (longint(text).map(Into::into), "an integer of 32 bits"),
    };
    match (call.routine(), value) {
        (TryStrToInt | TryStrToInt64 | TryStrToFloat, value) => {
            let is_number = value.is_some();
            match value {
                Some(Answer::Integer(number)) => call.set_integer(1, number)?,
                Some(Answer::Real(number)) => call.set_real(1, number)?,
                _ if call.is_real(1) => call.set_real(1, 0.0)?,
                _ => call.set_integer(1, 0)?,
            }
            Ok(is_number.into())
        }
        (_, Some(value)) => Ok(value),
        (StrToIntDef | StrToInt64Def | StrToFloatDef, None) => call.argument(1),
        (routine, None) => {
            let shown = if text.is_empty() { "an empty string".to_owned() } else { quote(text) };
            let problem = format!("`{}` is given {shown}, which is not {wanted}", routine.name());
            let help = if text.trim_ascii_end() != text {
                "it ends in a space, which `trim` removes"
            } else {
                "to ask whether a string is a number, use `trystrtoint` or `trystrtofloat`"
            };
            Err(Problem::new(codes::BAD_NUMBER, problem).help(help).into())
        }
    }
}

/// `val`, which gives 0 along with the place of a mistake.
pub fn val(call: &mut Call) -> Reply {
    let (text, ty, model) = (call.bytes(0)?.to_vec(), call.ty(1), call.model());
    let mistake = if call.is_real(1) {
        let value =
            parse_real(&text).and_then(|x| if x.is_finite() { Ok(x) } else { Err(text.len()) });
        call.set_real(1, value.unwrap_or(0.0))?;
        value.err()
    } else {
        let value = ordinals::parse(model, ty, &text);
        match value {
            Ok(value) => call.set_wide_integer(1, value)?,
            Err(_) => call.set_zero(1)?,
        }
        value.err()
    };
    if call.count() > 2 {
        call.set_integer(2, mistake.unwrap_or(0) as i64)?;
    }
    Ok(Answer::None)
}

/// `str`, whose last argument takes the text.
pub fn str(call: &mut Call) -> Reply {
    let target = call.count() - 1;
    let given = |position| (position < target).then(|| call.integer(position));
    let mut text = Vec::new();
    if call.is_real(0) {
        numerals::write_real(&mut text, call.real(0), call.precision(0), given(1), given(2));
    } else {
        let is_left = crate::machine::numerals::ordinals::write(
            &mut text,
            call.model(),
            call.ty(0),
            call.integer(0),
        );
        let spaces = (given(1).unwrap_or(0).clamp(0, 255) as usize).saturating_sub(text.len());
        let at = if is_left { text.len() } else { 0 };
        text.splice(at..at, repeat_n(b' ', spaces));
    }
    call.set_text(target, &text)?;
    Ok(Answer::None)
}
