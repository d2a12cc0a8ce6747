//! Text as Free Pascal reads it: the bytes as they are, with a value ending at white space.

use super::text::TextIn;
use crate::machine::fault::Stop;

/// A word is read into a short string.
const MAX_WORD_LENGTH: usize = 255;

impl TextIn<'_, '_> {
    #[inline]
    pub fn peek_byte(&mut self) -> Result<Option<u8>, Stop> {
        while self.reader.buffered().is_empty() && self.wait()? {}
        Ok(self.reader.buffered().first().copied())
    }

    #[inline]
    pub fn next_byte(&mut self) -> Result<Option<u8>, Stop> {
        let byte = self.peek_byte()?;
        self.reader.consume(byte.is_some().into());
        self.reader.line += usize::from(byte == Some(b'\n'));
        Ok(byte)
    }

    /// Moves past the bytes that pass a test, and gives the first other one.
    #[inline]
    pub fn skip_bytes(&mut self, is_skipped: impl Fn(u8) -> bool) -> Result<Option<u8>, Stop> {
        loop {
            match self.peek_byte()? {
                Some(byte) if is_skipped(byte) => self.next_byte()?,
                other => return Ok(other),
            };
        }
    }

    /// Appends what comes before the line's end, until the text has a length.
    pub fn rest_of_line(&mut self, text: &mut Vec<u8>, most: usize) -> Result<(), Stop> {
        while text.len() < most && !matches!(self.peek_byte()?, None | Some(b'\n' | b'\r')) {
            let buffered = self.reader.buffered();
            let wanted = &buffered[..buffered.len().min(most - text.len())];
            let length = memchr::memchr2(b'\n', b'\r', wanted).unwrap_or(wanted.len());
            text.extend_from_slice(&wanted[..length]);
            self.reader.consume(length);
        }
        Ok(())
    }

    pub fn skip_line(&mut self) -> Result<(), Stop> {
        self.skip_bytes(|byte| byte != b'\n' && byte != b'\r')?;
        if self.next_byte()? == Some(b'\r') && self.peek_byte()? == Some(b'\n') {
            self.next_byte()?;
        }
        Ok(())
    }

    /// The next word, which is empty at the end of the file.
    pub fn word(&mut self) -> Result<&[u8], Stop> {
        self.skip_bytes(|byte| byte <= b' ')?;
        self.reader.last_number.clear();
        while self.reader.last_number.len() < MAX_WORD_LENGTH && self.peek_byte()? > Some(b' ') {
            self.reader.keep_while(MAX_WORD_LENGTH, |byte| byte > b' ');
        }
        Ok(&self.reader.last_number)
    }
}
