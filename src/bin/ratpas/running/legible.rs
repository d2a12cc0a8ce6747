//! A stream that a program writes to directly, and that may be a terminal.

use std::io::{self, IsTerminal, Write};

use ratpas::{CodePage, OutputDecoder};

/// Gives a terminal letters, as Windows refuses anything else, and a pipe or a file the bytes.
pub struct Legible<Stream: Write> {
    stream: Stream,
    decoder: Option<OutputDecoder>,
}

impl<Stream: Write + IsTerminal> Legible<Stream> {
    pub fn new(stream: Stream, page: CodePage) -> Self {
        Legible { decoder: stream.is_terminal().then(|| OutputDecoder::new(page)), stream }
    }
}

impl<Stream: Write> Write for Legible<Stream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(decoder) = &mut self.decoder else { return self.stream.write(bytes) };
        self.stream.write_all(decoder.decode(bytes, false).as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl<Stream: Write> Drop for Legible<Stream> {
    fn drop(&mut self) {
        if let Some(decoder) = &mut self.decoder {
            let _ = self.stream.write_all(decoder.decode(&[], true).as_bytes());
        }
    }
}
