//! Reads values from text files, by the rules of ISO 7185 or of Free Pascal.

use super::text::{Next, TextIn};
use super::{BUFFER, BufferState, INPUT, Runtime};
use crate::extended::Extended;
use crate::limits::MAXINT;
use crate::machine::fault::{BadNumber, Fault, FileFault, Need, NumberProblem, Stop};
use crate::machine::numerals::{self, ordinals};
use crate::model::{Scalar, TypeId};
use crate::source::Span;

/// What Free Pascal gives for a character at the end of a file.
const CTRL_Z: u8 = 26;
/// A program that reads this often at the end of a file will never stop.
const MAX_READS_AT_END: u32 = 100_000;

/// What the program read that deserves a warning at its end.
#[derive(Default)]
pub struct InputWarnings {
    /// A real that was read just before a comma and digits, and where, while those are unread.
    before_comma: Option<(usize, String, Span)>,
    /// The first such real whose comma and digits were then skipped.
    skipped_comma: Option<(String, Span)>,
    /// Where a number was first read at the end of a file.
    pub ran_out: Option<Span>,
}

impl InputWarnings {
    /// A number with a decimal comma of which the program used only the whole part.
    pub fn ignored_comma(&self) -> Option<(&str, Span)> {
        let unread = self.before_comma.as_ref().map(|(_, text, at)| (&**text, *at));
        self.skipped_comma.as_ref().map(|(text, at)| (&**text, *at)).or(unread)
    }
}

impl TextIn<'_, '_> {
    /// Free Pascal lets a program read at the end of a file, and gives it nothing.
    #[cold]
    fn read_at_end(&mut self) -> Result<(), Stop> {
        self.reader.reads_at_end += 1;
        if self.reader.reads_at_end > MAX_READS_AT_END {
            Err(FileFault::StuckAtEnd.into())
        } else {
            Ok(())
        }
    }

    #[cold]
    fn bad_word(&self, is_real: bool, wanted: Option<String>) -> Stop {
        let word = &self.reader.last_number;
        let is_number = |text: &[u8]| numerals::parse_real(text, false).is_ok();
        let with_point: Vec<u8> = word.iter().map(|&b| if b == b',' { b'.' } else { b }).collect();
        let problem = match wanted {
            Some(ty) => NumberProblem::NoneOf(ty),
            None if !word.iter().any(u8::is_ascii_digit) || !is_number(&with_point) => {
                NumberProblem::Malformed
            }
            None if word.contains(&b',') => NumberProblem::DecimalComma,
            None if !is_real && word.contains(&b'.') => NumberProblem::Fraction,
            None if is_real || word[1..].iter().all(u8::is_ascii_digit) => NumberProblem::TooLarge,
            None => NumberProblem::Malformed,
        };
        FileFault::Number(BadNumber::new(word, is_real, problem, self.reader.line)).into()
    }
}

impl<'a> Runtime<'a> {
    /// Each operation on a text starts here, once.
    #[inline]
    pub(super) fn text_in(&mut self, number: usize) -> Result<TextIn<'_, 'a>, Stop> {
        let (before, from_file) = self.files.open.split_at_mut(number + 1);
        let prompt = from_file
            .first_mut()
            .filter(|_| number == INPUT)
            .and_then(|output| output.writer().ok());
        let reader = before[number].reader()?;
        if reader.can_rewind() {
            reader.set_checkpoint();
        }
        Ok(TextIn { reader, prompt })
    }

    /// The text of a file that is about to move on.
    #[inline]
    fn start_reading(&mut self, file: usize) -> Result<TextIn<'_, 'a>, Stop> {
        let number = self.file_to_change(file)?;
        self.files.open[number].buffer_state = BufferState::Stale;
        if self.files.warnings.before_comma.is_some() {
            self.files.warnings.before_comma.take_if(|(owner, ..)| *owner == number);
        }
        self.text_in(number)
    }

    pub(super) fn is_at_end_of_text(&mut self, number: usize) -> Result<bool, Stop> {
        if self.files.reads_like_fpc {
            return Ok(self.text_in(number)?.peek_byte()?.is_none());
        }
        Ok(self.text_in(number)?.peek()? == Next::FileEnd)
    }

    pub fn is_at_end_of_line(&mut self, file: usize) -> Result<bool, Stop> {
        let is_fpc = self.files.reads_like_fpc;
        let mut text = self.text_in(self.file_number(file)?)?;
        if is_fpc {
            return Ok(matches!(text.peek_byte()?, None | Some(b'\n' | b'\r')));
        }
        match text.peek()? {
            Next::FileEnd => Err(FileFault::EolnAtEnd.into()),
            next => Ok(next == Next::LineEnd),
        }
    }

    /// `seekeof`, or `seekeoln` if line ends are not skipped.
    pub fn seek_end(&mut self, file: usize, skips_lines: bool) -> Result<bool, Stop> {
        let is_fpc = self.files.reads_like_fpc;
        let mut text = self.start_reading(file)?;
        let is_space = |byte| matches!(byte, b' ' | b'\t');
        let is_line_end = |byte| matches!(byte, b'\n' | b'\r');
        if is_fpc {
            let next =
                text.skip_bytes(|byte| is_space(byte) || skips_lines && is_line_end(byte))?;
            return Ok(next.is_none_or(is_line_end));
        }
        loop {
            match text.peek()? {
                next @ Next::Char(byte) if is_space(byte) => text.advance(next),
                Next::LineEnd if skips_lines => text.advance(Next::LineEnd),
                next => return Ok(!matches!(next, Next::Char(_))),
            }
        }
    }

    /// The next byte of the standard input, which stands for a key. It stays there unless taken.
    pub fn key_from_input(&mut self, takes: bool) -> Result<Option<u8>, Stop> {
        if takes && let Some(prompts) = &mut self.files.prompts {
            prompts.note_read();
        }
        self.files.open[INPUT].buffer_state = BufferState::Stale;
        let mut text = self.text_in(INPUT)?;
        let byte = text.peek_byte()?;
        if takes {
            text.reader.is_inside_line = byte.is_some_and(|byte| byte != b'\n');
            text.reader.last_number.clear();
            text.next_byte()?.map_or_else(|| text.read_at_end(), |_| Ok(()))?;
        }
        Ok(byte)
    }

    #[inline]
    pub(super) fn read_char(&mut self, file: usize) -> Result<i64, Stop> {
        if self.files.reads_like_fpc {
            let mut text = self.text_in(self.file_number(file)?)?;
            return text
                .next_byte()?
                .map_or_else(|| text.read_at_end().map(|()| CTRL_Z), Ok)
                .map(i64::from);
        }
        // The program may have changed the buffer variable, and then that is what is read.
        let is_filled =
            self.files.open[self.file_number(file)?].buffer_state == BufferState::Filled;
        let buffered = self.values.memory.defined(Scalar::U8, file + BUFFER).filter(|_| is_filled);
        let mut text = self.start_reading(file)?;
        let next = text.peek()?;
        let Some(byte) = next.as_char() else { return Err(FileFault::PastEnd.into()) };
        text.advance(next);
        text.reader.last_number.clear();
        Ok(buffered.unwrap_or(byte.into()))
    }

    /// The value is for the caller to check against the type's range, unless that is `qword`.
    #[inline]
    pub(super) fn read_integer(
        &mut self,
        file: usize,
        ty: TypeId,
        place: impl FnOnce() -> Span,
    ) -> Result<i64, Stop> {
        let (is_fpc, model) = (self.files.reads_like_fpc, self.values.model);
        let mut text = self.start_reading(file)?;
        let most = if is_fpc { i64::MAX } else { MAXINT };
        if ty != TypeId::QWORD
            && let Some(number) = text.reader.plain_integer(most)
        {
            return Ok(number);
        }

        if !is_fpc {
            return text.integer(match model.bounds(ty) {
                _ if ty == TypeId::QWORD => 0..=u64::MAX.into(),
                (low, high) if low < -MAXINT || high > MAXINT => i64::MIN.into()..=i64::MAX.into(),
                _ => (-MAXINT).into()..=MAXINT.into(),
            });
        }

        let number = match text.word()? {
            [] => {
                text.read_at_end()?;
                self.files.warnings.ran_out.get_or_insert_with(place);
                return Ok(0);
            }
            word if ty == TypeId::QWORD => numerals::parse_unsigned(word).map(|bits| bits as i64),
            word => numerals::parse_signed(word, 8),
        };
        number.map_err(|_| text.bad_word(false, None))
    }

    pub(super) fn read_enumerated(&mut self, file: usize, ty: TypeId) -> Result<i64, Stop> {
        let model = self.values.model;
        let mut text = self.start_reading(file)?;
        let value = match text.word()? {
            [] => return Err(FileFault::PastEnd.into()),
            word => ordinals::parse(model, ty, word),
        };
        let value =
            value.map_err(|_| text.bad_word(false, Some(model.describe_fully(model.host(ty)))))?;
        text.reader.last_number.clear();
        text.reader.is_inside_line = true;
        Ok(value as i64)
    }

    pub(super) fn read_real(
        &mut self,
        file: usize,
        ty: TypeId,
        place: impl FnOnce() -> Span,
    ) -> Result<Extended, Stop> {
        let is_fpc = self.files.reads_like_fpc;
        let mut text = self.start_reading(file)?;
        if !is_fpc {
            let value = text.real()?;
            if let Some(number) = text.with_decimal_comma()? {
                self.files.warnings.before_comma = Some((self.file_number(file)?, number, place()));
            }
            return Ok(value.into());
        }

        // Free Pascal gives 0 only if there is white space before the end.
        text.peek_byte()?.ok_or(FileFault::NoNumberLeft)?;
        let value = match text.word()? {
            [] => {
                self.files.warnings.ran_out.get_or_insert_with(place);
                return Ok(Extended::ZERO);
            }
            word => {
                numerals::parse_real(word, true).ok().filter(|&value| ty.rounded(value).is_finite())
            }
        };
        value.ok_or_else(|| text.bad_word(true, None))
    }

    /// Appends the rest of the line, or as much of it as a variable takes.
    pub(super) fn read_text(
        &mut self,
        file: usize,
        line: &mut Vec<u8>,
        most: usize,
    ) -> Result<(), Stop> {
        let (is_fpc, room) = (self.files.reads_like_fpc, self.values.budget.free_bytes());
        let mut text = self.start_reading(file)?;
        if !is_fpc && text.peek()? == Next::FileEnd {
            return Err(FileFault::PastEnd.into());
        }
        text.rest_of_line(line, most.min(room.saturating_add(1)))?;
        text.reader.last_number.clear();
        if !line.is_empty() {
            (text.reader.is_inside_line, text.reader.is_after_return) = (true, false);
        }
        if line.len() > room { Err(Fault::OutOfMemory(Need::RefCounted).into()) } else { Ok(()) }
    }

    pub(super) fn read_line(&mut self, file: usize) -> Result<(), Stop> {
        let number = self.file_number(file)?;
        if self.files.reads_like_fpc {
            let mut text = self.text_in(number)?;
            return if text.peek_byte()?.is_some() { text.skip_line() } else { text.read_at_end() };
        }

        let warnings = &mut self.files.warnings;
        if let Some((_, text, at)) = warnings.before_comma.take_if(|(owner, ..)| *owner == number) {
            warnings.skipped_comma.get_or_insert((text, at));
        }

        let mut text = self.start_reading(file)?;
        text.reader.last_number.clear();
        loop {
            let next = text.peek()?;
            if next == Next::FileEnd {
                return Err(FileFault::PastEnd.into());
            }
            text.advance(next);
            if next == Next::LineEnd {
                return Ok(());
            }
        }
    }
}
