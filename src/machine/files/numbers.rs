//! Reads numbers from text (ISO 6.9.1), and says what was there when that fails.

use super::super::fault::{BadNumber, Fault, FileFault, NumberProblem};
use super::text::{Next, TextIn};
use crate::limits::MAXINT;

/// More digits than this cannot change a double, and are no number that anyone means.
const LONGEST_NUMBER: usize = 2000;
const LONGEST_QUOTE: usize = 40;

impl TextIn<'_, '_> {
    pub fn integer(&mut self) -> Result<i64, Fault> {
        self.start_number(false)?;
        let text = &self.reader.last_number;
        let digits = text.iter().filter(|byte| byte.is_ascii_digit());
        let size =
            digits.fold(0, |size, digit| (size * 10 + i64::from(digit - b'0')).min(MAXINT + 1));
        if size > MAXINT {
            return Err(self.bad_number(false, NumberProblem::TooLarge));
        }
        Ok(if text[0] == b'-' { -size } else { size })
    }

    pub fn real(&mut self) -> Result<f64, Fault> {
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
    pub fn with_decimal_comma(&self) -> Option<String> {
        let (whole, [b',', rest @ ..]) = (&self.reader.last_number, self.reader.buffered()) else {
            return None;
        };
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_plain =
            digits > 0 && !whole.contains(&b'.') && !matches!(rest.get(digits), Some(b',' | b'.'));
        is_plain.then(|| {
            format!(
                "{},{}",
                String::from_utf8_lossy(whole),
                String::from_utf8_lossy(&rest[..digits])
            )
        })
    }

    /// Passes over space, and reads a sign and digits into `last_number`.
    fn start_number(&mut self, is_real: bool) -> Result<(), Fault> {
        if !self.reader.last_number.is_empty() {
            match self.reader.buffered() {
                [b',', b'0'..=b'9', ..] => {
                    return Err(self.bad_number(is_real, NumberProblem::DecimalComma));
                }
                [b'.', b'0'..=b'9', ..] => {
                    return Err(self.bad_number(is_real, NumberProblem::Fraction));
                }
                _ => self.reader.last_number.clear(),
            }
        }
        loop {
            match self.peek()? {
                Next::FileEnd => return Err(FileFault::PastEnd.into()),
                next @ (Next::LineEnd | Next::Char(b' ' | b'\t' | b'\x0C' | b'\r')) => {
                    self.advance(next)
                }
                // A no-break space, as spreadsheets and word processors write it.
                Next::Char(0xC2) if self.reader.buffered().starts_with("\u{a0}".as_bytes()) => {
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
    fn keep_if(&mut self, test: impl FnOnce(u8) -> bool) -> Result<bool, Fault> {
        let taken = self.take_if(test)?;
        self.reader.last_number.extend(taken);
        Ok(taken.is_some())
    }

    fn digits(&mut self, is_real: bool) -> Result<(), Fault> {
        if !self.keep_if(|byte| byte.is_ascii_digit())? {
            return Err(self.bad_number(is_real, NumberProblem::Malformed));
        }
        while self.keep_if(|byte| byte.is_ascii_digit())? {
            if self.reader.last_number.len() > LONGEST_NUMBER {
                return Err(self.bad_number(is_real, NumberProblem::TooLarge));
            }
        }
        Ok(())
    }

    /// The text found is what has been read of the number and the rest of its word.
    #[cold]
    fn bad_number(&mut self, is_real: bool, problem: NumberProblem) -> Fault {
        let rest = self.reader.buffered().iter().take_while(|byte| !byte.is_ascii_whitespace());
        let word: Vec<u8> =
            self.reader.last_number.iter().chain(rest).copied().take(LONGEST_QUOTE + 1).collect();
        let mut found =
            String::from_utf8_lossy(&word[..word.len().min(LONGEST_QUOTE)]).into_owned();
        if word.len() > LONGEST_QUOTE {
            found.push_str("...");
        }
        FileFault::Number(BadNumber { found, is_real, problem, line: self.reader.line }).into()
    }
}
