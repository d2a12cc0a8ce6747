//! Keeps the start of a program's input and output for the page.

use std::io::{self, ErrorKind, Read, Write};
use std::iter::repeat_n;

use crate::source::{CodePage, OutputDecoder};

const MAX_BYTES: usize = 1 << 20;
/// No character, which the page leaves out.
const FILLER: char = '\u{FFFF}';

/// Passes a stream through, in either direction.
pub struct Kept<Stream> {
    stream: Stream,
    bytes: Vec<u8>,
    /// A read has found that the input has nothing yet.
    pub would_block: bool,
}

impl<Stream> Kept<Stream> {
    pub fn new(stream: Stream) -> Kept<Stream> {
        Kept { stream, bytes: Vec::new(), would_block: false }
    }

    /// One UTF-16 unit a byte, as the page counts in bytes. A letter is filled up to its length.
    pub fn into_text(self, page: CodePage) -> String {
        let letters = OutputDecoder::new(page).letters(&self.bytes, true).into_iter();
        let filled = |(letter, length): (char, usize)| {
            repeat_n(FILLER, length - letter.len_utf16()).chain([letter])
        };
        letters.flat_map(filled).collect()
    }

    fn keep(&mut self, bytes: &[u8]) -> usize {
        self.bytes.extend(&bytes[..bytes.len().min(MAX_BYTES - self.bytes.len())]);
        bytes.len()
    }
}

impl<Stream: Read> Read for Kept<Stream> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer).inspect_err(|error| {
            self.would_block = error.kind() == ErrorKind::WouldBlock;
        })?;
        Ok(self.keep(&buffer[..count]))
    }
}

impl<Stream: Write> Write for Kept<Stream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.stream.write(bytes)?;
        Ok(self.keep(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
