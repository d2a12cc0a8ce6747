//! Buffered bytes in and out. For a scratch file, the buffer is the whole file.

use std::io::{self, ErrorKind, Read, Write};

use super::Console;
use crate::machine::fault::{Fault, FileFault, Need, Stop};
use crate::machine::host::Interrupt;
use crate::machine::memory::Budget;
use crate::source::OutputDecoder;

pub const CHUNK: usize = 1 << 16;

pub struct Reader<'a> {
    stream: Option<Box<dyn Read + 'a>>,
    name: String,
    interrupt: Option<Interrupt>,
    buffer: Vec<u8>,
    position: usize,
    /// How many bytes have left the buffer.
    dropped: usize,
    /// Text from outside may have a byte-order mark, other line ends and a final Ctrl-Z.
    pub is_foreign_text: bool,
    has_started: bool,
    /// For text: the current line, counted from 1, and whether any of it has been read.
    pub line: usize,
    pub is_inside_line: bool,
    /// For text: the last line ended with CR, so an LF that follows belongs to it.
    pub is_after_return: bool,
    /// For text: the last thing read was this number.
    pub last_number: Vec<u8>,
    /// For text: how often the program has read at the end.
    pub reads_at_end: u32,
    /// The bytes that count against the memory limit.
    pub charged: usize,
    /// For the input of a run that does not block: where the present operation began.
    checkpoint: Option<Checkpoint>,
}

/// An operation that runs out of input goes back to this, and is tried again when there is more.
struct Checkpoint {
    last_number: Vec<u8>,
    position: usize,
    line: usize,
    is_inside_line: bool,
    is_after_return: bool,
}

impl<'a> Reader<'a> {
    pub fn from_stream(
        stream: Box<dyn Read + 'a>,
        name: String,
        is_text: bool,
        interrupt: &Interrupt,
    ) -> Reader<'a> {
        Reader {
            stream: Some(stream),
            name,
            interrupt: Some(interrupt.clone()),
            is_foreign_text: is_text,
            ..Reader::from_bytes(Vec::new(), 0)
        }
    }

    pub fn from_bytes(buffer: Vec<u8>, charged: usize) -> Reader<'a> {
        Reader {
            stream: None,
            name: String::new(),
            interrupt: None,
            buffer,
            position: 0,
            dropped: 0,
            is_foreign_text: false,
            has_started: false,
            line: 1,
            is_inside_line: false,
            is_after_return: false,
            last_number: Vec::new(),
            reads_at_end: 0,
            checkpoint: None,
            charged,
        }
    }

    pub fn into_bytes(self) -> (Vec<u8>, usize) {
        (self.buffer, self.charged)
    }

    pub fn total_read(&self) -> usize {
        self.dropped + self.position
    }

    /// What can be read without waiting.
    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    #[inline]
    pub fn consume(&mut self, bytes: usize) {
        self.position += bytes;
    }

    /// Moves the buffered bytes that pass a test to `last_number`, until that has a length.
    #[inline]
    pub fn keep_while(&mut self, most: usize, test: impl Fn(u8) -> bool) {
        let rest = &self.buffer[self.position..];
        let room = most.saturating_sub(self.last_number.len());
        let length = rest.iter().take(room).take_while(|&&byte| test(byte)).count();
        self.last_number.extend_from_slice(&rest[..length]);
        self.position += length;
    }

    #[inline]
    pub fn can_rewind(&self) -> bool {
        self.checkpoint.is_some()
    }

    pub fn set_checkpoint(&mut self) {
        let Reader { position, line, is_inside_line, is_after_return, .. } = *self;
        let last_number = self.last_number.clone();
        self.checkpoint =
            Some(Checkpoint { last_number, position, line, is_inside_line, is_after_return });
    }

    pub fn rewind(&mut self) {
        if let Some(checkpoint) = &self.checkpoint {
            (self.position, self.line) = (checkpoint.position, checkpoint.line);
            self.is_inside_line = checkpoint.is_inside_line;
            self.is_after_return = checkpoint.is_after_return;
            self.last_number.clone_from(&checkpoint.last_number);
        }
    }

    /// Adds text that did not come from the stream.
    pub fn supply(&mut self, text: &[u8]) {
        self.buffer.extend_from_slice(text);
    }

    pub fn has_ended(&self) -> bool {
        self.stream.is_none()
    }

    pub fn end(&mut self) {
        self.stream = None;
    }

    /// Adds more of the stream to the buffer, and says whether there was any.
    #[cold]
    pub fn refill(&mut self) -> Result<bool, Fault> {
        let Some(stream) = &mut self.stream else { return Ok(false) };
        let done_with = match &mut self.checkpoint {
            Some(checkpoint) => std::mem::take(&mut checkpoint.position),
            None => self.position,
        };
        self.buffer.drain(..done_with);
        (self.dropped, self.position) = (self.dropped + done_with, self.position - done_with);

        let kept = self.buffer.len();
        self.buffer.resize(kept + CHUNK, 0);
        let result = loop {
            match stream.read(&mut self.buffer[kept..]) {
                _ if self.interrupt.as_ref().is_some_and(Interrupt::is_raised) => {
                    break Err(Fault::Interrupted);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result.map_err(|error| host_fault("read", &self.name, error)),
            }
        };

        self.buffer.truncate(kept + result.as_ref().map_or(0, |&count| count));
        if result? == 0 {
            self.stream = None;
        } else if self.is_foreign_text && !std::mem::replace(&mut self.has_started, true) {
            self.read_byte_order_mark()?;
        }
        Ok(self.buffer.len() > kept || self.stream.is_some())
    }

    /// Passes over UTF-8's mark. After UTF-16's, the rest of the stream is turned into UTF-8.
    fn read_byte_order_mark(&mut self) -> Result<(), Fault> {
        // The decoder of UTF-16 takes three bytes at once, and would lose them if it had to wait.
        while matches!(
            self.buffer[..],
            [0xEF] | [0xEF, 0xBB] | [0xFE | 0xFF] | [0xFE, 0xFF] | [0xFF, 0xFE]
        ) && !self.has_ended()
        {
            if let Err(fault) = self.refill() {
                self.stream = Some(Box::new(self.unread()));
                self.has_started = false;
                return Err(fault);
            }
        }

        match encoding_rs::Encoding::for_bom(&self.buffer) {
            Some((encoding, length)) if encoding == encoding_rs::UTF_8 => {
                self.dropped = self.buffer.drain(..length).len();
            }
            Some(_) => {
                self.stream = Some(Box::new(encoding_rs_io::DecodeReaderBytes::new(self.unread())))
            }
            None => {}
        }
        Ok(())
    }

    /// Takes the buffer and the stream, as one stream.
    fn unread(&mut self) -> impl Read + use<'a> {
        let rest = self.stream.take().unwrap_or_else(|| Box::new(io::empty()));
        io::Cursor::new(std::mem::take(&mut self.buffer)).chain(rest)
    }

    /// Whether any byte is left.
    pub fn has_more(&mut self) -> Result<bool, Fault> {
        self.has_at_least(1)
    }

    pub fn has_at_least(&mut self, bytes: usize) -> Result<bool, Fault> {
        while self.buffered().len() < bytes && self.refill()? {}
        Ok(self.buffered().len() >= bytes)
    }
}

pub struct Writer<'a> {
    stream: Option<Box<dyn Write + 'a>>,
    name: String,
    pub buffer: Vec<u8>,
    passed_on: usize,
    /// The length of the buffer at which it must be passed on, or charged for.
    full_at: usize,
    pub flushes_lines: bool,
    /// Whether a reader that has gone just ends the run. Elsewhere that loses data.
    pub may_be_closed: bool,
    /// Gives the letters of the standard output, for a terminal and for the console.
    pub decoder: OutputDecoder,
    pub is_terminal: bool,
    /// What the standard output passes through, once the program has used `crt`.
    pub console: Option<Box<Console<'a>>>,
    /// For text: the current line has characters and no end yet.
    pub is_inside_line: bool,
    /// The bytes that count against the memory limit.
    pub charged: usize,
}

impl<'a> Writer<'a> {
    pub fn to_stream(stream: Box<dyn Write + 'a>, name: String) -> Writer<'a> {
        Writer { stream: Some(stream), name, full_at: CHUNK, ..Writer::to_memory() }
    }

    pub fn to_memory() -> Writer<'a> {
        Writer {
            stream: None,
            name: String::new(),
            buffer: Vec::new(),
            passed_on: 0,
            full_at: 0,
            flushes_lines: false,
            may_be_closed: false,
            decoder: OutputDecoder::default(),
            is_terminal: false,
            console: None,
            is_inside_line: false,
            charged: 0,
        }
    }

    pub fn total_length(&self) -> usize {
        self.passed_on + self.buffer.len()
    }

    /// To be called after adding to `buffer`.
    #[inline]
    pub fn settle(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        if self.buffer.len() <= self.full_at {
            return Ok(());
        }
        if self.stream.is_some() {
            return self.flush();
        }
        let wanted = self.buffer.len() + self.buffer.len().min(CHUNK);
        budget.charge(wanted - self.charged, Need::ScratchFile)?;
        (self.charged, self.full_at) = (wanted, wanted);
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        self.flush_with(false)
    }

    /// `is_last` says that no bytes will follow to finish a letter.
    pub fn flush_with(&mut self, is_last: bool) -> Result<(), Stop> {
        self.pass_on(is_last).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe if self.may_be_closed => Stop::OutputClosed,
            _ => host_fault("write", &self.name, error).into(),
        })
    }

    /// Passes on the last of a file that is being closed, which the standard output never is.
    pub fn finish(mut self) -> Result<(), Fault> {
        self.pass_on(true).map_err(|error| host_fault("write", &self.name, error))
    }

    fn pass_on(&mut self, is_last: bool) -> io::Result<()> {
        let Some(stream) = &mut self.stream else { return Ok(()) };
        self.passed_on += self.buffer.len();
        if self.is_terminal || self.console.is_some() {
            let mut letters = self.decoder.decode(&self.buffer, is_last).into_bytes();
            if let Some(console) = &mut self.console {
                console.print(&letters);
                letters = std::mem::take(&mut console.pending);
            }
            if self.is_terminal {
                self.buffer = letters;
            }
        }
        if self.buffer.is_empty() {
            return Ok(());
        }

        let result = stream.write_all(&self.buffer).and_then(|()| stream.flush());
        self.buffer.clear();
        result
    }
}

pub fn host_fault(doing: &'static str, name: &str, error: io::Error) -> Fault {
    FileFault::Host { doing, name: name.to_owned(), error }.into()
}
