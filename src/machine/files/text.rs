//! Text as lines of characters, read and written.

use std::io::ErrorKind;

use super::keys::{is_typed_by_keys, typed_line};
use super::streams::{Reader, Writer};
use crate::machine::fault::{Fault, FileFault, Stop};
use crate::machine::host::Interrupt;
use crate::machine::memory::Budget;

const CTRL_Z: u8 = 0x1A;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Char(u8),
    LineEnd,
    FileEnd,
}

impl Next {
    /// What the buffer variable holds here. The end of a line reads as a space.
    pub fn as_char(self) -> Option<u8> {
        match self {
            Next::Char(byte) => Some(byte),
            Next::LineEnd => Some(b' '),
            Next::FileEnd => None,
        }
    }
}

pub struct TextIn<'f, 'a> {
    pub reader: &'f mut Reader<'a>,
    /// The output to pass on before waiting for input.
    pub prompt: Option<&'f mut Writer<'a>>,
}

impl TextIn<'_, '_> {
    #[inline]
    pub fn peek(&mut self) -> Result<Next, Stop> {
        match self.reader.buffered() {
            &[byte @ b' '..=u8::MAX, ..] => Ok(Next::Char(byte)),
            _ => self.peek_slowly(),
        }
    }

    fn peek_slowly(&mut self) -> Result<Next, Stop> {
        let is_foreign = self.reader.is_foreign_text;
        loop {
            match *self.reader.buffered() {
                [b'\n', ..] if self.reader.is_after_return => {
                    self.reader.is_after_return = false;
                    self.reader.consume(1);
                }
                [b'\n', ..] => return Ok(Next::LineEnd),
                [b'\r', ..] if is_foreign => return Ok(Next::LineEnd),
                [CTRL_Z] if is_foreign => {
                    if !self.wait()? {
                        self.reader.consume(1);
                    }
                }
                [byte, ..] => return Ok(Next::Char(byte)),
                [] => {
                    if !self.wait()? {
                        // Every line has an end, even if the file lacks its last one.
                        return Ok(if self.reader.is_inside_line {
                            Next::LineEnd
                        } else {
                            Next::FileEnd
                        });
                    }
                }
            }
        }
    }

    /// Gets more input, and says whether there was any. If a run that does not block must wait for
    /// it, all that the operation has read is put back.
    #[cold]
    pub(super) fn wait(&mut self) -> Result<bool, Stop> {
        let would_block = |stop: &Stop| match stop.file_fault() {
            Some(FileFault::Host { doing: "read", error, .. }) => {
                error.kind() == ErrorKind::WouldBlock
            }
            _ => matches!(stop, Stop::NeedsInput),
        };
        match self.fetch() {
            Err(stop) if self.reader.can_rewind() && would_block(&stop) => {
                self.reader.rewind();
                Err(Stop::NeedsInput)
            }
            result => result,
        }
    }

    fn fetch(&mut self) -> Result<bool, Stop> {
        let Some(output) = &mut self.prompt else { return Ok(self.reader.refill()?) };
        if self.reader.has_ended() || !is_typed_by_keys(output) {
            output.flush()?;
            return Ok(self.reader.refill()?);
        }

        let line = typed_line(output)?;
        self.reader.supply(&line);
        if line.is_empty() {
            self.reader.end();
        }
        Ok(!line.is_empty())
    }

    /// Moves past what `peek` has just given.
    #[inline]
    pub fn advance(&mut self, peeked: Next) {
        let reader = &mut *self.reader;
        let byte = reader.buffered().first().copied();
        reader.consume(byte.is_some().into());
        reader.is_inside_line = peeked != Next::LineEnd;
        reader.is_after_return = peeked == Next::LineEnd && byte == Some(b'\r');
        reader.line += usize::from(peeked == Next::LineEnd);
    }

    /// Moves past the next character if it passes a test.
    #[inline]
    pub fn take_if(&mut self, test: impl FnOnce(u8) -> bool) -> Result<Option<u8>, Stop> {
        match self.peek()? {
            next @ Next::Char(byte) if test(byte) => {
                self.advance(next);
                Ok(Some(byte))
            }
            _ => Ok(None),
        }
    }
}

pub struct TextOut<'f, 'a> {
    pub writer: &'f mut Writer<'a>,
    pub budget: &'f mut Budget,
    pub interrupt: &'f Interrupt,
}

impl TextOut<'_, '_> {
    #[inline]
    pub fn write(&mut self, bytes: impl IntoIterator<Item = u8>) -> Result<(), Stop> {
        self.writer.buffer.extend(bytes);
        self.writer.is_inside_line = true;
        self.writer.settle(self.budget)
    }

    /// Writes a byte many times. A field can be as wide as `maxint`, so it goes in pieces.
    #[inline]
    pub fn repeat(&mut self, byte: u8, mut count: usize) -> Result<(), Stop> {
        while count > 0 {
            let piece = count.min(1 << 12);
            self.write(std::iter::repeat_n(byte, piece))?;
            count -= piece;
            if count > 0 && self.interrupt.is_raised() {
                return Err(Fault::Interrupted.into());
            }
        }
        Ok(())
    }

    /// Writes at the right of a field, which grows if it is too narrow.
    #[inline]
    pub fn right_aligned(&mut self, bytes: &[u8], width: usize) -> Result<(), Stop> {
        self.repeat(b' ', width.saturating_sub(bytes.len()))?;
        self.write(bytes.iter().copied())
    }

    pub fn end_line(&mut self) -> Result<(), Stop> {
        self.write([b'\n'])?;
        self.writer.is_inside_line = false;
        if self.writer.flushes_lines { self.writer.flush() } else { Ok(()) }
    }

    /// ISO 6.9.5: an unfinished line is ended first.
    pub fn page(&mut self) -> Result<(), Stop> {
        if self.writer.is_inside_line {
            self.end_line()?;
        }
        self.write([b'\x0C'])?;
        self.writer.is_inside_line = false;
        Ok(())
    }
}
