//! Pascal's files. A file variable is a `Handle`, and its buffer variable follows that. A file that
//! has no name and is not bound to anything outside is kept in memory.

mod codec;
mod components;
mod direct;
mod everyday_input;
mod faults;
mod names;
mod numbers;
mod opening;
mod operations;
mod reading;
mod reals;
mod streams;
mod text;
mod writing;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::ops::Range;

use super::fault::{Fault, Need};
use super::host::{ErrorOutput, Host};
use super::{Interrupt, Runtime};
use crate::bytecode::BUFFER;
use crate::library::Global;
use crate::model::{SymbolId, TypeId};
use direct::DirectFile;
pub use faults::{BadNumber, FileFault, NumberProblem};
use names::{Handle, Names};
pub use opening::Opening;
pub use reading::Doubts;
use streams::Reader;
pub use streams::Writer;

/// Something outside the program that one of its file variables stands for.
pub trait ExternalFile {
    /// How messages should name it, such as by its path.
    fn name(&self) -> String;

    /// Opens it at its start, for `reset`.
    fn open(&self) -> io::Result<Box<dyn Read + '_>>;

    /// Empties or creates it, for `rewrite`.
    fn create(&self) -> io::Result<Box<dyn Write + '_>>;
}

pub struct Streams<'a> {
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    pub is_interactive: bool,
    pub interrupt: &'a Interrupt,
    pub host: Host<'a>,
}

/// The standard streams keep these numbers, whatever becomes of the variables.
const INPUT: usize = 0;
const OUTPUT: usize = 1;
const ERRORS: usize = 2;

pub struct Files<'a> {
    open: Vec<File<'a>>,
    /// Numbers in `open` that are free to be used again.
    closed: Vec<usize>,
    /// The files that end with their variables.
    by_address: BTreeMap<usize, usize>,
    names: Names,
    pub interrupt: &'a Interrupt,
    pub host: Host<'a>,
    /// Whether files behave as in Free Pascal, rather than as ISO 7185 has them.
    is_everyday: bool,
    /// What `ioresult` will give. Until it is asked, no file does anything.
    pub io_result: i64,
    /// The next operation is under `{$I-}`.
    is_tolerant: bool,
    /// Whether an operation may have more to heed than its file. Most never have.
    pub needs_care: bool,
    pub doubts: Doubts,
    /// Room for one value's text or bytes.
    scratch: Vec<u8>,
}

struct File<'a> {
    origin: Origin<'a>,
    /// The name in the handle that opened it.
    name: u32,
    ty: TypeId,
    mode: Mode<'a>,
    window: Window,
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
enum Window {
    Stale,
    Filled,
    AtEnd,
}

struct ErrorStream<'a>(Option<ErrorOutput<'a>>);

impl Write for ErrorStream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.inspect(|take| take(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'a> File<'a> {
    fn new(origin: Origin<'a>, ty: TypeId, mode: Mode<'a>) -> File<'a> {
        File { origin, name: 0, ty, mode, window: Window::Stale }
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
    pub fn new(streams: Streams<'a>, is_everyday: bool) -> Files<'a> {
        let Streams { input, output, is_interactive, interrupt, host } = streams;
        let reader =
            Reader::from_stream(Box::new(input), "the standard input".into(), !is_everyday);
        let mut writer = Writer::to_stream(Box::new(output), "the standard output".into());
        (writer.flushes_lines, writer.may_be_closed) = (is_interactive, true);
        let mut errors = Writer::to_stream(Box::new(ErrorStream(host.error_output)), String::new());
        errors.flushes_lines = true;
        let modes = [Mode::Reading(reader), Mode::Writing(writer), Mode::Writing(errors)];
        Files {
            open: modes.map(|mode| File::new(Origin::Standard, TypeId::TEXT, mode)).into(),
            closed: Vec::new(),
            by_address: BTreeMap::new(),
            names: Names::default(),
            interrupt,
            host,
            is_everyday,
            io_result: 0,
            is_tolerant: false,
            needs_care: false,
            doubts: Doubts::default(),
            scratch: Vec::new(),
        }
    }

    /// Passes on everything that has been written, even after one file fails.
    pub fn flush_all(&mut self) -> Result<(), Fault> {
        self.flush_from(OUTPUT)
    }

    fn flush_from(&mut self, first: usize) -> Result<(), Fault> {
        let results = self.open[first..].iter_mut().map(|file| match &mut file.mode {
            Mode::Writing(writer) => writer.flush(),
            _ => Ok(()),
        });
        let is_quiet = |fault: &Fault| matches!(fault, Fault::File(f) if matches!(**f, FileFault::OutputClosed));
        results.filter_map(Result::err).min_by_key(is_quiet).map_or(Ok(()), Err)
    }

    pub fn standard_output(&mut self) -> &mut Writer<'a> {
        self.open[OUTPUT].writer().expect("the standard output is never closed")
    }

    /// How many bytes the program has read from the standard input.
    #[allow(dead_code)]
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
        let handle = Handle::from_word(word);
        match self.number_in(handle).map(|number| &self.open[number].mode) {
            Some(Mode::Reading(_)) => "a file being read",
            Some(Mode::Writing(_)) => "a file being written",
            Some(Mode::Direct(_)) => "an open file",
            _ if self.names.get(handle.name).is_some() => "a closed file",
            _ => "a file not yet opened",
        }
    }

    /// A copy of a handle may outlive its file, whose number then serves another name.
    #[inline]
    fn number_in(&self, handle: Handle) -> Option<usize> {
        let number = handle.number()?;
        (self.open.get(number)?.name == handle.name).then_some(number)
    }
}

impl<'a> Runtime<'a> {
    /// Connects the standard files and the bound files to their variables in the main frame.
    pub(super) fn open_outermost_files(
        &mut self,
        frame: usize,
        bound: Vec<(SymbolId, &'a dyn ExternalFile)>,
    ) -> Result<(), Fault> {
        let (model, homes) = (self.model, &self.bytecode.homes);
        let address = |variable| homes[variable].address_in(frame);
        self.set_handle(address(SymbolId::INPUT), Handle::open(0, INPUT))?;
        self.set_handle(address(SymbolId::OUTPUT), Handle::open(0, OUTPUT))?;
        if let Some(&variable) = model.globals.get(&Global::StdErr) {
            self.set_handle(address(variable), Handle::open(0, ERRORS))?;
        }
        let global = |global| model.globals.get(&global).copied();
        for (variable, external) in bound {
            let ty = model.symbols[variable].ty;
            self.add_file(
                address(variable),
                File::new(Origin::External(external), ty, Mode::Unopened),
            )?;
            match variable {
                SymbolId::INPUT => self.open_file(address(variable), ty, Opening::Reset, None)?,
                SymbolId::OUTPUT => {
                    self.open_file(address(variable), ty, Opening::Rewrite, None)?
                }
                _ => {}
            }
        }
        if let Some(prd) = global(Global::Prd).map(address) {
            if self.file_number(prd).is_err() {
                self.open_file(prd, TypeId::TEXT, Opening::Rewrite, None)?;
            }
            self.open_file(prd, TypeId::TEXT, Opening::Reset, None)?;
        }
        let prr = global(Global::Prr).map(address);
        prr.map_or(Ok(()), |prr| self.open_file(prr, TypeId::TEXT, Opening::Rewrite, None))
    }

    fn add_file(&mut self, address: usize, file: File<'a>) -> Result<usize, Fault> {
        let (files, name) = (&mut self.files, file.name);
        let number = files.closed.pop().unwrap_or(files.open.len());
        if number == files.open.len() {
            self.budget.charge(2 * size_of::<File>(), Need::ScratchFile)?;
            files.open.push(file);
        } else {
            files.open[number] = file;
        }
        // Free Pascal lets a file variable be copied, so its file lasts until it is closed.
        if !files.is_everyday {
            files.by_address.insert(address, number);
        }
        self.set_handle(address, Handle::open(name, number))?;
        Ok(number)
    }

    /// Ends the files whose variables lie in a range, as those variables cease to exist.
    pub(super) fn close_files(&mut self, range: Range<usize>) -> Result<(), Fault> {
        while let Some((&address, &number)) = self.files.by_address.range(range.clone()).next() {
            self.remove_file(address, number)?;
        }
        Ok(())
    }

    fn remove_file(&mut self, address: usize, number: usize) -> Result<(), Fault> {
        self.files.by_address.remove(&address);
        self.files.closed.push(number);
        self.files.open[number].name = Handle::FREE;
        self.discard_contents(number)
    }

    /// Leaves a file unopened. One that is not a scratch file keeps what was written to it.
    fn discard_contents(&mut self, number: usize) -> Result<(), Fault> {
        match std::mem::replace(&mut self.files.open[number].mode, Mode::Unopened) {
            Mode::Reading(Reader { charged, .. }) | Mode::Kept(_, charged) => {
                self.budget.refund(charged)
            }
            Mode::Writing(mut writer) => {
                self.budget.refund(writer.charged);
                writer.flush()?;
            }
            Mode::Unopened | Mode::Direct(_) => {}
        }
        Ok(())
    }

    #[inline]
    fn handle(&self, address: usize) -> Handle {
        Handle::from_word(self.memory.word(address))
    }

    fn set_handle(&mut self, address: usize, handle: Handle) -> Result<(), Fault> {
        self.memory.set_word(address, handle.word())
    }

    /// The number of the file whose variable is at an address.
    #[inline]
    fn file_number(&self, address: usize) -> Result<usize, Fault> {
        self.files.number_in(self.handle(address)).ok_or_else(|| FileFault::NotOpen.into())
    }

    /// The same, for an operation that changes the file (ISO 6.5.5).
    #[inline]
    fn file_to_change(&self, address: usize) -> Result<usize, Fault> {
        self.require_unpinned(address)?;
        self.file_number(address)
    }

    #[inline]
    fn require_unpinned(&self, address: usize) -> Result<(), Fault> {
        if self.pins.holds(address) { Err(FileFault::BufferInUse.into()) } else { Ok(()) }
    }
}
