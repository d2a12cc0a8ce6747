//! Keeps the start of a program's input and output for the page.

use std::io::{self, Read, Write};

const MAX_BYTES: usize = 1 << 20;

/// Passes a stream through, in either direction.
pub struct Kept<Stream> {
    stream: Stream,
    bytes: Vec<u8>,
}

impl<Stream> Kept<Stream> {
    pub fn new(stream: Stream) -> Kept<Stream> {
        Kept { stream, bytes: Vec::new() }
    }

    /// One character a byte, as a step may stop inside a character.
    pub fn into_text(self) -> String {
        self.bytes.into_iter().map(char::from).collect()
    }

    fn keep(&mut self, bytes: &[u8]) -> usize {
        self.bytes.extend(&bytes[..bytes.len().min(MAX_BYTES - self.bytes.len())]);
        bytes.len()
    }
}

impl<Stream: Read> Read for Kept<Stream> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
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
