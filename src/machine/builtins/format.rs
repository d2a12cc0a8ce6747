//! `format`: a pattern such as `%-8s %6.2f`, filled with values.

use std::iter::repeat_n;

use crate::extended::Extended;
use crate::machine::numerals::{Precision, Style, hexadecimal, styled};

pub enum Value {
    /// `%u` and `%x` show a negative integer in 32 bits, unless it is wide.
    Integer {
        number: i64,
        is_wide: bool,
    },
    Real(Extended),
    Text(Vec<u8>),
    /// Something that no letter can show, by the name of its kind.
    Other(&'static str),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Mismatch {
    /// The pattern ends inside a field, or the field has no known letter.
    Malformed,
    /// The field needs the value at this position, counted from 0.
    Missing(usize),
    Kind {
        wanted: &'static str,
        found: &'static str,
    },
    TooLong,
}

impl Value {
    fn is_not(&self, wanted: &'static str) -> Mismatch {
        let found = match self {
            Value::Integer { .. } => "an integer",
            Value::Real(..) => "a real",
            Value::Text(_) => "a string",
            Value::Other(kind) => kind,
        };
        Mismatch::Kind { wanted, found }
    }
}

/// The text may take `room` bytes. An error comes with the field at fault.
pub fn format<'p>(
    pattern: &'p [u8],
    values: &[Value],
    room: usize,
) -> Result<Vec<u8>, (&'p [u8], Mismatch)> {
    let (mut text, mut reader) = (Vec::new(), Reader { rest: pattern, values, next_value: 0 });
    while let Some(start) = memchr::memchr(b'%', reader.rest) {
        let (before, field) = reader.rest.split_at(start);
        text.extend_from_slice(before);
        reader.rest = &field[1..];
        match reader.field(room.saturating_sub(text.len())) {
            Ok(piece) => text.extend(piece),
            Err(mismatch) => return Err((&field[..field.len() - reader.rest.len()], mismatch)),
        }
    }
    text.extend_from_slice(reader.rest);
    Ok(text)
}

struct Reader<'p, 'v> {
    rest: &'p [u8],
    values: &'v [Value],
    next_value: usize,
}

impl<'v> Reader<'_, 'v> {
    /// Reads what follows a `%`: `[index:][-][width][.precision]letter`.
    fn field(&mut self, room: usize) -> Result<Vec<u8>, Mismatch> {
        if self.rest.is_empty() {
            return Ok(Vec::new());
        }
        if self.take(b'%') {
            return Ok(vec![b'%']);
        }

        let mut width = self.number()?;
        if self.take(b':') {
            self.next_value = usize::try_from(width.take().unwrap_or(0)).unwrap_or(usize::MAX);
        }
        let is_left = self.take(b'-');
        if width.is_none() {
            width = self.number()?;
        }
        let precision = if self.take(b'.') { self.number()?.unwrap_or(0) } else { -1 };
        let letter = self.rest.split_off_first().ok_or(Mismatch::Malformed)?.to_ascii_lowercase();

        let pads_with_zeros = b"du".contains(&letter);
        let width = width
            .map_or(0, |width| if pads_with_zeros { width.saturating_abs() } else { width.max(0) });
        if width.max(if pads_with_zeros { precision } else { 0 }) as u64 > room as u64 {
            return Err(Mismatch::TooLong);
        }

        let mut piece = self.convert(letter, precision)?;
        let spaces = repeat_n(b' ', (width as usize).saturating_sub(piece.len()));
        let at = if is_left { piece.len() } else { 0 };
        piece.splice(at..at, spaces);
        if piece.len() > room { Err(Mismatch::TooLong) } else { Ok(piece) }
    }

    fn convert(&mut self, letter: u8, precision: i64) -> Result<Vec<u8>, Mismatch> {
        let digits = precision.max(0) as usize;
        let (style, significant, places) = match letter {
            b'd' | b'u' | b'x' => {
                let (number, is_wide) = self.integer()?;
                let bits = if is_wide { number as u64 } else { u64::from(number as u32) };
                return Ok(match letter {
                    b'd' => with_zeros(number < 0, number.unsigned_abs(), digits),
                    b'u' => with_zeros(false, bits, digits),
                    _ => hexadecimal(bits, digits.min(if is_wide { 31 } else { 16 })),
                });
            }
            b's' => {
                let most = usize::try_from(precision).unwrap_or(usize::MAX);
                return match self.value()? {
                    Value::Text(text) => Ok(text[..text.len().min(most)].to_vec()),
                    other => Err(other.is_not("a string")),
                };
            }
            b'e' => (Style::Exponent, precision, 3),
            b'g' => (Style::General, precision, 3),
            b'f' => (Style::Fixed, -1, precision),
            b'n' => (Style::Number, -1, precision),
            b'm' => (Style::Currency, -1, precision),
            _ => return Err(Mismatch::Malformed),
        };

        match self.value()? {
            &Value::Real(value) => {
                Ok(styled(value, Precision::Extended, style, significant, places))
            }
            other => Err(other.is_not("a real")),
        }
    }

    fn take(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }

    /// Digits, or `*` for the next value.
    fn number(&mut self) -> Result<Option<i64>, Mismatch> {
        if self.take(b'*') {
            return Ok(Some(self.integer()?.0).filter(|&number| number != -1));
        }
        let length = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let digits = self.rest.split_off(..length).unwrap_or_default();
        let add =
            |sum: i64, digit: &u8| sum.saturating_mul(10).saturating_add((digit - b'0').into());
        Ok((length > 0).then(|| digits.iter().fold(0, add)))
    }

    fn integer(&mut self) -> Result<(i64, bool), Mismatch> {
        match self.value()? {
            &Value::Integer { number, is_wide } => Ok((number, is_wide)),
            other => Err(other.is_not("an integer")),
        }
    }

    fn value(&mut self) -> Result<&'v Value, Mismatch> {
        let value = self.values.get(self.next_value).ok_or(Mismatch::Missing(self.next_value))?;
        self.next_value += 1;
        Ok(value)
    }
}

fn with_zeros(is_negative: bool, size: u64, digits: usize) -> Vec<u8> {
    let mut buffer = itoa::Buffer::new();
    let text = buffer.format(size);
    let zeros = repeat_n(b'0', digits.saturating_sub(text.len()));
    is_negative.then_some(b'-').into_iter().chain(zeros).chain(text.bytes()).collect()
}
