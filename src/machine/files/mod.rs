//! Pascal's files. A file variable's first word holds 1 more than the number of its state here, and
//! its buffer variable follows. A file that is not bound to anything outside is kept in memory.

mod codec;
mod numbers;
mod operations;
mod reals;
mod streams;
mod text;

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::ops::Range;

use super::fault::{Fault, FileFault, Need};
use super::{Interrupt, Runtime};
use crate::model::{SymbolId, TypeId};
use crate::source::Span;
use streams::{Reader, Writer};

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
}

/// Where the buffer variable lies in a file variable.
const BUFFER: usize = 8;
const INPUT: usize = 0;
const OUTPUT: usize = 1;

pub struct Files<'a> {
    open: Vec<File<'a>>,
    /// Numbers in `open` that are free to be used again.
    closed: Vec<usize>,
    by_address: BTreeMap<usize, usize>,
    interrupt: &'a Interrupt,
    /// A real that was read just before a comma and digits, and where, while those are unread.
    before_comma: Option<(usize, String, Span)>,
    /// The first such real whose comma and digits were then skipped.
    skipped_comma: Option<(String, Span)>,
}

struct File<'a> {
    origin: Origin<'a>,
    ty: TypeId,
    mode: Mode<'a>,
    window: Window,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    /// `input` or `output`, which go one way.
    Standard,
    External(&'a dyn ExternalFile),
    Scratch,
}

enum Mode<'a> {
    Unopened,
    Reading(Reader<'a>),
    Writing(Writer<'a>),
}

/// Whether the buffer variable of a file being read is up to date. It is filled only when it is
/// needed, so that a prompt shows before the program waits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Window {
    Stale,
    Filled,
    AtEnd,
}

impl<'a> Files<'a> {
    pub fn new(Streams { input, output, is_interactive, interrupt }: Streams<'a>) -> Files<'a> {
        let standard =
            |mode| File { origin: Origin::Standard, ty: TypeId::TEXT, mode, window: Window::Stale };
        let reader = Reader::from_stream(Box::new(input), "the standard input".to_owned(), true);
        let mut writer = Writer::to_stream(Box::new(output), "the standard output".to_owned());
        (writer.flushes_lines, writer.may_be_closed) = (is_interactive, true);
        Files {
            open: vec![standard(Mode::Reading(reader)), standard(Mode::Writing(writer))],
            closed: Vec::new(),
            by_address: BTreeMap::new(),
            interrupt,
            before_comma: None,
            skipped_comma: None,
        }
    }

    /// Passes on everything that has been written, even after one file fails.
    pub fn flush_all(&mut self) -> Result<(), Fault> {
        let results = self.open.iter_mut().map(|file| match &mut file.mode {
            Mode::Writing(writer) => writer.flush(),
            _ => Ok(()),
        });
        let is_quiet = |fault: &Fault| matches!(fault, Fault::File(f) if matches!(**f, FileFault::OutputClosed));
        results.filter_map(Result::err).min_by_key(is_quiet).map_or(Ok(()), Err)
    }

    /// A number with a decimal comma of which the program used only the whole part.
    pub fn ignored_comma(&self) -> Option<(&str, Span)> {
        let unread = self.before_comma.as_ref().map(|(_, text, at)| (&**text, *at));
        self.skipped_comma.as_ref().map(|(text, at)| (&**text, *at)).or(unread)
    }

    /// How many bytes the program has written to `output`.
    pub fn output_length(&self) -> usize {
        match &self.open[OUTPUT].mode {
            Mode::Writing(writer) => writer.total_length(),
            _ => 0,
        }
    }

    /// The state of the file whose variable holds this word, in words.
    pub fn describe(&self, number: i64) -> &'static str {
        match self.open.get((number as usize).wrapping_sub(1)).map(|file| &file.mode) {
            Some(Mode::Reading(_)) => "a file being read",
            Some(Mode::Writing(_)) => "a file being written",
            _ => "a file not yet opened",
        }
    }
}

impl<'a> Runtime<'a> {
    /// Connects `input`, `output` and the bound files to their variables in the main frame.
    pub(super) fn open_outermost_files(
        &mut self,
        frame: usize,
        bound: Vec<(SymbolId, &'a dyn ExternalFile)>,
    ) -> Result<(), Fault> {
        let (model, homes) = (self.model, &self.bytecode.homes);
        let address = |variable| homes[variable].address_in(frame);
        self.memory.set_word(address(SymbolId::INPUT), INPUT as i64 + 1)?;
        self.memory.set_word(address(SymbolId::OUTPUT), OUTPUT as i64 + 1)?;
        for (variable, external) in bound {
            let ty = model.symbols[variable].ty;
            self.add_file(address(variable), Origin::External(external), ty)?;
            match variable {
                SymbolId::INPUT => self.reset(address(variable), ty)?,
                SymbolId::OUTPUT => self.rewrite(address(variable), ty)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn add_file(&mut self, address: usize, origin: Origin<'a>, ty: TypeId) -> Result<usize, Fault> {
        let file = File { origin, ty, mode: Mode::Unopened, window: Window::Stale };
        let files = &mut self.files;
        let number = files.closed.pop().unwrap_or(files.open.len());
        if number == files.open.len() {
            self.budget.charge(2 * size_of::<File>(), Need::ScratchFile)?;
            files.open.push(file);
        } else {
            files.open[number] = file;
        }
        files.by_address.insert(address, number);
        self.memory.set_word(address, number as i64 + 1)?;
        Ok(number)
    }

    /// Ends the files whose variables lie in a range, as those variables cease to exist.
    pub(super) fn close_files(&mut self, range: Range<usize>) -> Result<(), Fault> {
        while let Some((&address, &number)) = self.files.by_address.range(range.clone()).next() {
            self.files.by_address.remove(&address);
            self.discard_contents(number)?;
            self.files.closed.push(number);
        }
        Ok(())
    }

    /// Leaves a file unopened. An external one keeps what was written to it.
    fn discard_contents(&mut self, number: usize) -> Result<(), Fault> {
        match std::mem::replace(&mut self.files.open[number].mode, Mode::Unopened) {
            Mode::Reading(reader) => self.budget.refund(reader.charged),
            Mode::Writing(mut writer) => {
                self.budget.refund(writer.charged);
                writer.flush()?;
            }
            Mode::Unopened => {}
        }
        Ok(())
    }

    /// The number of the file whose variable is at an address.
    #[inline]
    fn file_number(&self, address: usize) -> Result<usize, Fault> {
        let number = (self.memory.word(address) as usize).wrapping_sub(1);
        if number < self.files.open.len() { Ok(number) } else { Err(FileFault::NotOpen.into()) }
    }

    /// The same, for an operation that changes the file (ISO 6.5.5).
    #[inline]
    fn file_to_change(&self, address: usize) -> Result<usize, Fault> {
        if self.pins.holds(address) {
            return Err(FileFault::BufferInUse.into());
        }
        self.file_number(address)
    }
}
