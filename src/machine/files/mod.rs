//! Pascal's files. A file variable is a `FileValue`, and its buffer variable follows that. A file that
//! has no name and is not bound to anything outside is kept in memory.

mod codec;
mod components;
pub mod console;
mod decoding;
mod direct;

mod fpc_input;
pub mod keys;
mod names;
mod numbers;
mod opening;
mod operations;
mod prompts;
mod reading;
mod reals;
mod screen;
mod streams;
mod text;
mod variables;
mod writing;

pub use console::Console;
pub use opening::Opening;
pub use reading::InputWarnings;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};

use crate::bytecode::BUFFER;
use crate::machine::fault::{Fault, FileFault, Stop};
use crate::machine::host::{ErrorOutput, ExternalFile, Host};
use crate::machine::values::Values;
use crate::model::TypeId;
use crate::source::OutputDecoder;
use direct::DirectFile;
use names::{FileValue, Names};
use prompts::Prompts;
use streams::Reader;
pub use streams::Writer;

/// The standard streams keep these numbers, whatever becomes of the variables.
const INPUT: usize = 0;
const OUTPUT: usize = 1;
const ERRORS: usize = 2;

/// The values and the files together, since a file operation moves data from one to the other.
pub struct Runtime<'a> {
    pub values: Values<'a>,
    pub files: Files<'a>,
}

pub struct Files<'a> {
    open: Vec<File<'a>>,
    /// Numbers in `open` that are free to be used again.
    closed: Vec<usize>,
    /// The files that end with their variables.
    by_address: BTreeMap<usize, usize>,
    names: Names,

    pub host: Host<'a>,
    /// Whether files behave as in Free Pascal, rather than as ISO 7185 has them.
    is_fpc: bool,
    /// The same for reading text alone, which a Ratpas program can ask for.
    pub reads_like_fpc: bool,
    /// What `ioresult` will give. Until it is asked, no file does anything.
    pub io_result: i64,
    /// The next operation is under `{$I-}`.
    is_tolerant: bool,
    /// Whether an operation may have more to heed than its file. Most never have.
    pub needs_care: bool,
    pub warnings: InputWarnings,
    prompts: Option<Box<Prompts>>,
    /// Room for one value's text or bytes.
    scratch: Vec<u8>,
}

struct File<'a> {
    origin: Origin<'a>,
    /// The name in the file value that opened it.
    name: u32,
    ty: TypeId,
    mode: Mode<'a>,
    buffer_state: BufferState,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    /// One of the standard streams, which go one way.
    Standard,
    External(&'a dyn ExternalFile),
    /// A file of the folder, named by `assign`.
    Named,
    Scratch,
}

enum Mode<'a> {
    Unopened,
    Reading(Reader<'a>),
    Writing(Writer<'a>),
    /// A named file that is not text, which is read and written at any position.
    Direct(DirectFile<'a>),
    /// A scratch file after `close`, with its contents and what they were charged.
    Kept(Vec<u8>, usize),
}

/// Whether the buffer variable of a file being read is up to date. It is filled only when it is
/// needed, so that a prompt shows before the program waits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BufferState {
    Stale,
    Filled,
    AtEnd,
}

struct ErrorStream<'a>(ErrorOutput<'a>);

impl Write for ErrorStream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'a> File<'a> {
    fn new(origin: Origin<'a>, ty: TypeId, mode: Mode<'a>) -> File<'a> {
        File { origin, name: 0, ty, mode, buffer_state: BufferState::Stale }
    }

    #[inline]
    fn reader(&mut self) -> Result<&mut Reader<'a>, Fault> {
        match &mut self.mode {
            Mode::Reading(reader) => Ok(reader),
            Mode::Writing(_) => Err(FileFault::NotReading.into()),
            _ => Err(FileFault::NotOpen.into()),
        }
    }

    #[inline]
    fn writer(&mut self) -> Result<&mut Writer<'a>, Fault> {
        match &mut self.mode {
            Mode::Writing(writer) => Ok(writer),
            Mode::Reading(_) => Err(FileFault::NotWriting.into()),
            _ => Err(FileFault::NotOpen.into()),
        }
    }
}

impl<'a> Files<'a> {
    pub fn new(
        input: impl Read + 'a,
        output: impl Write + 'a,
        host: Host<'a>,
        is_fpc: bool,
    ) -> Files<'a> {
        let mut reader = Reader::from_stream(
            Box::new(input),
            "the standard input".into(),
            true,
            &host.interrupt,
        );
        if !host.is_blocking {
            reader.set_checkpoint();
        }

        let mut writer = Writer::to_stream(host.meter.watch(output), "the standard output".into());
        (writer.flushes_lines, writer.may_be_closed) = (host.flushes_lines, true);
        (writer.decoder, writer.is_terminal) =
            (OutputDecoder::new(host.code_page), host.screen.is_some());
        let error_stream: Box<dyn Write> = match host.error_output {
            Some(take) => host.meter.watch(ErrorStream(take)),
            None => Box::new(io::sink()),
        };
        let mut errors = Writer::to_stream(error_stream, String::new());
        errors.flushes_lines = true;

        let modes = [Mode::Reading(reader), Mode::Writing(writer), Mode::Writing(errors)];
        Files {
            open: modes.map(|mode| File::new(Origin::Standard, TypeId::TEXT, mode)).into(),
            closed: Vec::new(),
            by_address: BTreeMap::new(),
            names: Names::default(),
            host,
            is_fpc,
            reads_like_fpc: is_fpc,
            io_result: 0,
            is_tolerant: false,
            needs_care: false,
            warnings: InputWarnings::default(),
            prompts: None,
            scratch: Vec::new(),
        }
    }

    /// Passes on everything that has been written, even after one file fails.
    pub fn flush_all(&mut self, is_last: bool) -> Result<(), Stop> {
        let output = self.standard_output().flush_with(is_last);
        // A closed pipe is no error, so it must not hide one.
        self.flush_files().and(output)
    }

    /// The same for all but the standard output.
    fn flush_files(&mut self) -> Result<(), Stop> {
        let writers = self.open[ERRORS..].iter_mut().filter_map(|file| file.writer().ok());
        writers.map(Writer::flush).fold(Ok(()), Result::and)
    }

    pub fn standard_output(&mut self) -> &mut Writer<'a> {
        self.open[OUTPUT].writer().expect("the standard output is never closed")
    }

    /// How many bytes the program has read from the standard input.
    pub fn input_length(&self) -> usize {
        match &self.open[INPUT].mode {
            Mode::Reading(reader) => reader.total_read(),
            _ => 0,
        }
    }

    /// How many bytes the program has written to the standard output.
    pub fn output_length(&self) -> usize {
        match &self.open[OUTPUT].mode {
            Mode::Writing(writer) => writer.total_length(),
            _ => 0,
        }
    }

    /// The state of the file whose variable holds this word, in words.
    pub fn describe(&self, word: i64) -> &'static str {
        let value = FileValue::from_word(word);
        match self.number_in(value).map(|number| &self.open[number].mode) {
            Some(Mode::Reading(_)) => "a file being read",
            Some(Mode::Writing(_)) => "a file being written",
            Some(Mode::Direct(_)) => "an open file",
            _ if self.names.get(value.name).is_some() => "a closed file",
            _ => "a file not yet opened",
        }
    }

    /// A copy of a file value may outlive its file, whose number then serves another name.
    #[inline]
    fn number_in(&self, value: FileValue) -> Option<usize> {
        let number = value.number()?;
        (self.open.get(number)?.name == value.name).then_some(number)
    }
}
