//! Counts what a run writes, to its output and to files, and stops it at a limit.

use std::cell::Cell;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use crate::diagnostic::{Diagnostic, codes};
use crate::machine::host::{Access, Folder, FolderError, OpenFile};
use crate::machine::{Ending, ExternalFile, Interrupt};
use crate::source::Span;

/// What a new file counts as, so that empty ones cannot fill a disk either.
const NEW_FILE_BYTES: u64 = 512;
/// What is past the limit is dropped until the machine stops. After this much it is refused,
/// which ends even one enormous `write`.
const MAX_DROPPED_BYTES: u64 = 16 << 20;

pub struct Meter<'a> {
    limit: u64,
    written: Cell<u64>,
    interrupt: &'a Interrupt,
}

impl<'a> Meter<'a> {
    pub fn new(limit: Option<u64>, interrupt: &'a Interrupt) -> Meter<'a> {
        Meter { limit: limit.unwrap_or(u64::MAX), written: Cell::new(0), interrupt }
    }

    pub fn watch<T>(&'a self, inner: T) -> Metered<'a, T> {
        Metered { inner, meter: self }
    }

    /// Counts some bytes, and gives how many of them are within the limit.
    fn count(&self, bytes: u64) -> u64 {
        let room = self.limit.saturating_sub(self.written.get());
        self.written.set(self.written.get().saturating_add(bytes));
        if bytes > room {
            self.interrupt.raise();
        }
        bytes.min(room)
    }

    /// The part of some bytes that is within the limit.
    pub fn admit<'b>(&self, bytes: &'b [u8]) -> &'b [u8] {
        &bytes[..self.count(bytes.len() as u64) as usize]
    }

    /// Whatever ended a run that had passed the limit, the limit came first.
    /// `end` is the place to name if the program got to its end.
    pub fn judge(&self, ending: Ending, end: Span) -> Ending {
        if self.written.get() <= self.limit {
            return ending;
        }
        let (place, calls) = match ending {
            Ending::Failed(stop) | Ending::FileFailed(stop) => (stop.primary.span, stop.calls),
            _ => (end, Vec::new()),
        };
        let limit = match self.limit.trailing_zeros() {
            20.. => format!("{} MiB", self.limit >> 20),
            10.. => format!("{} KiB", self.limit >> 10),
            _ => format!("{} bytes", self.limit),
        };
        let text = format!("the program has written more than the output limit of {limit}");
        let error = Diagnostic::new(codes::OUTPUT_LIMIT, place, text)
            .help("look for a loop that writes without end; `--max-output` sets the limit");
        Ending::Failed(Diagnostic { calls, ..error })
    }
}

/// A stream, a file or a folder whose writes are counted.
pub struct Metered<'a, T> {
    inner: T,
    meter: &'a Meter<'a>,
}

impl<T: Write> Write for Metered<'_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.meter.written.get().saturating_sub(self.meter.limit) > MAX_DROPPED_BYTES {
            return Err(ErrorKind::QuotaExceeded.into());
        }
        self.inner.write_all(self.meter.admit(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl<T: Read> Read for Metered<'_, T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer)
    }
}

impl<T: Seek> Seek for Metered<'_, T> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.inner.seek(position)
    }
}

impl OpenFile for Metered<'_, Box<dyn OpenFile + '_>> {
    fn set_length(&mut self, bytes: u64) -> io::Result<()> {
        self.inner.set_length(bytes)
    }
}

impl ExternalFile for Metered<'_, &dyn ExternalFile> {
    fn name(&self) -> String {
        self.inner.name()
    }

    fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        self.inner.open()
    }

    fn create(&self) -> io::Result<Box<dyn Write + '_>> {
        Ok(Box::new(self.meter.watch(self.inner.create()?)))
    }
}

impl Folder for Metered<'_, &dyn Folder> {
    fn open(&self, path: &Path, access: Access) -> Result<Box<dyn OpenFile + '_>, FolderError> {
        if access == Access::Create && !self.inner.has_file(path).unwrap_or(true) {
            self.meter.count(NEW_FILE_BYTES);
        }
        Ok(Box::new(self.meter.watch(self.inner.open(path, access)?)))
    }

    fn has_file(&self, path: &Path) -> Result<bool, FolderError> {
        self.inner.has_file(path)
    }

    fn remove(&self, path: &Path) -> Result<(), FolderError> {
        self.inner.remove(path)
    }

    fn rename(&self, old: &Path, new: &Path) -> Result<(), FolderError> {
        self.inner.rename(old, new)
    }
}
