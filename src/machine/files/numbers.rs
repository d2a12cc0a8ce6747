//! Reads numbers from text (ISO 6.9.1), and says what was there when that fails.

use std::ops::RangeInclusive;

use super::streams::Reader;
use super::text::{Next, TextIn};
use crate::limits::MAXINT;
use crate::machine::fault::{BadNumber, FileFault, NumberProblem, Stop};

/// More digits than this cannot change a double, and are no number that anyone means.
const MAX_NUMBER_LENGTH: usize = 2000;

impl Reader<'_> {
    /// The quick way for the usual case: white space, a small integer and white space again, all
    /// in the buffer. Otherwise nothing is read.
    #[inline]
    pub fn plain_integer(&mut self, most: i64) -> Option<i64> {
        let (mut rest, mut lines) = (self.buffered(), 0);
        loop {
            (rest, lines) = match rest {
                [b' ', rest @ ..] => (rest, lines),
                [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => (rest, lines + 1),
                _ => break,
            };
        }

        let digits = rest.strip_prefix(b"-").unwrap_or(rest);
        let (mut size, mut length) = (0i64, 0);
        while let digit @ b'0'..=b'9' = *digits.get(length)? {
            size = size.wrapping_mul(10).wrapping_add((digit - b'0').into());
            length += 1;
        }
        if !(1..=18).contains(&length)
            || digits[length] > b' '
            || size > most
            || self.is_after_return
        {
            return None;
        }

        let number = if digits.len() < rest.len() { -size } else { size };
        self.consume(self.buffered().len() - digits.len() + length);
        self.last_number.clear();
        (self.line, self.is_inside_line) = (self.line + lines, true);
        Some(number)
    }
}

impl TextIn<'_, '_> {
    /// Gives the bits of an integer within a range.
    pub fn integer(&mut self, range: RangeInclusive<i128>) -> Result<i64, Stop> {
        self.start_number(false)?;
        let number =
            str::from_utf8(&self.reader.last_number).ok().and_then(|text| text.parse().ok());
        match number.filter(|number| range.contains(number)) {
            Some(number) => Ok(number as i64),
            None if *range.end() == MAXINT.into() => {
                Err(self.bad_number(false, NumberProblem::BeyondMaxint))
            }
            None => Err(self.bad_number(false, NumberProblem::TooLarge)),
        }
    }

    pub fn real(&mut self) -> Result<f64, Stop> {
        self.start_number(true)?;
        if self.keep_if(|byte| byte == b'.')? {
            self.digits(true)?;
        }
        if self.keep_if(|byte| byte == b'e' || byte == b'E')? {
            self.keep_if(|byte| byte == b'+' || byte == b'-')?;
            self.digits(true)?;
        }
        let value = std::str::from_utf8(&self.reader.last_number)
            .ok()
            .and_then(|text| text.parse::<f64>().ok());
        value
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.bad_number(true, NumberProblem::TooLarge))
    }

    /// The whole of the number just read, if it goes on with a comma and digits, like `3,5`.
    pub fn with_decimal_comma(&mut self) -> Result<Option<String>, Stop> {
        if !self.reader.buffered().starts_with(b",") {
            return Ok(None);
        }
        let rest = self.rest_of_word()?;
        let length = 1 + rest[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();

        let whole = &self.reader.last_number;
        let is_plain =
            length > 1 && !whole.contains(&b'.') && !matches!(rest.get(length), Some(b',' | b'.'));
        Ok(is_plain
            .then(|| String::from_utf8_lossy(&[whole, &rest[..length]].concat()).into_owned()))
    }

    /// Looks ahead to the next white space, so that no message depends on how the input arrives.
    #[cold]
    fn rest_of_word(&mut self) -> Result<Vec<u8>, Stop> {
        loop {
            let buffered = self.reader.buffered();
            let word = buffered
                .iter()
                .take(MAX_NUMBER_LENGTH)
                .take_while(|byte| !byte.is_ascii_whitespace());
            let word: Vec<u8> = word.copied().collect();
            if word.len() < buffered.len() || !self.wait()? {
                return Ok(word);
            }
        }
    }

    /// Passes over space, and reads a sign and digits into `last_number`.
    fn start_number(&mut self, is_real: bool) -> Result<(), Stop> {
        if !self.reader.last_number.is_empty()
            && matches!(self.reader.buffered(), [b',' | b'.', ..])
        {
            match self.rest_of_word()?[..] {
                [b',', b'0'..=b'9', ..] => {
                    return Err(self.bad_number(is_real, NumberProblem::DecimalComma));
                }
                [b'.', b'0'..=b'9', ..] => {
                    return Err(self.bad_number(is_real, NumberProblem::Fraction));
                }
                _ => {}
            }
        }
        self.reader.last_number.clear();

        loop {
            match self.peek()? {
                Next::FileEnd => return Err(FileFault::PastEnd.into()),
                next @ (Next::LineEnd | Next::Char(b' ' | b'\t' | b'\x0C' | b'\r')) => {
                    self.advance(next)
                }
                // A no-break space, as spreadsheets and word processors write it.
                Next::Char(0xC2) if self.rest_of_word()?.starts_with("\u{a0}".as_bytes()) => {
                    self.advance(Next::Char(0xC2));
                    self.advance(Next::Char(0xA0));
                }
                Next::Char(_) => break,
            }
        }
        self.keep_if(|byte| byte == b'+' || byte == b'-')?;
        self.digits(is_real)
    }

    #[inline]
    fn keep_if(&mut self, test: impl FnOnce(u8) -> bool) -> Result<bool, Stop> {
        let taken = self.take_if(test)?;
        self.reader.last_number.extend(taken);
        Ok(taken.is_some())
    }

    fn digits(&mut self, is_real: bool) -> Result<(), Stop> {
        if !matches!(self.peek()?, Next::Char(b'0'..=b'9')) {
            return Err(self.bad_number(is_real, NumberProblem::Malformed));
        }
        while self.keep_if(|byte| byte.is_ascii_digit())? {
            self.reader.keep_while(MAX_NUMBER_LENGTH + 1, |byte| byte.is_ascii_digit());
            if self.reader.last_number.len() > MAX_NUMBER_LENGTH {
                return Err(self.bad_number(is_real, NumberProblem::TooLarge));
            }
        }
        Ok(())
    }

    /// The text found is what has been read of the number and the rest of its word.
    #[cold]
    fn bad_number(&mut self, is_real: bool, problem: NumberProblem) -> Stop {
        let word = match self.rest_of_word() {
            Ok(rest) => [self.reader.last_number.clone(), rest].concat(),
            Err(stop) => return stop,
        };
        FileFault::Number(BadNumber::new(&word, is_real, problem, self.reader.line)).into()
    }
}
