//! Counts what a run writes, to its output and to files, and stops it at a limit.

use std::cell::Cell;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::rc::Rc;

use super::{Access, Folder, FolderError, Interrupt, OpenFile};

/// What a new file counts as, so that empty ones cannot fill a disk either.
const NEW_FILE_BYTES: u64 = 512;
/// What is past the limit is dropped until the machine stops. After this much it is refused,
/// which ends even one enormous `write`.
const MAX_DROPPED_BYTES: u64 = 16 << 20;

/// A meter's clones share one count.
#[derive(Clone)]
pub struct Meter {
    limit: u64,
    written: Rc<Cell<u64>>,
    interrupt: Interrupt,
}

impl Meter {
    pub fn new(limit: Option<u64>, interrupt: Interrupt) -> Meter {
        Meter { limit: limit.unwrap_or(u64::MAX), written: Rc::default(), interrupt }
    }

    pub fn watch<T>(&self, inner: T) -> Box<Metered<T>> {
        Box::new(Metered { inner, meter: self.clone(), gap: 0 })
    }

    /// Opens a file of a folder, and watches it.
    pub fn open<'a>(
        &self,
        folder: &'a dyn Folder,
        path: &Path,
        access: Access,
    ) -> Result<Box<dyn OpenFile + 'a>, FolderError> {
        if access == Access::Create && !folder.has_file(path).unwrap_or(true) {
            self.count(NEW_FILE_BYTES);
        }
        Ok(self.watch(folder.open(path, access)?))
    }

    /// The limit, if more than that has been written.
    pub fn passed_limit(&self) -> Option<u64> {
        (self.written.get() > self.limit).then_some(self.limit)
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
    fn admit<'b>(&self, bytes: &'b [u8]) -> &'b [u8] {
        &bytes[..self.count(bytes.len() as u64) as usize]
    }
}

/// A stream or a file whose writes are counted.
pub struct Metered<T> {
    inner: T,
    meter: Meter,
    /// How far past the file's end the position is. A write there adds those bytes too.
    gap: u64,
}

impl<T: Write> Write for Metered<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.meter.written.get().saturating_sub(self.meter.limit) > MAX_DROPPED_BYTES {
            return Err(ErrorKind::QuotaExceeded.into());
        }
        self.meter.count(std::mem::take(&mut self.gap));
        self.inner.write_all(self.meter.admit(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl<T: Read> Read for Metered<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer)
    }
}

impl<T: Seek> Seek for Metered<T> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        let reached = self.inner.seek(position)?;
        if self.meter.limit != u64::MAX {
            self.gap = reached.saturating_sub(self.inner.seek(SeekFrom::End(0))?);
            self.inner.seek(SeekFrom::Start(reached))?;
        }
        Ok(reached)
    }
}

impl OpenFile for Metered<Box<dyn OpenFile + '_>> {
    fn set_length(&mut self, bytes: u64) -> io::Result<()> {
        let position = self.inner.stream_position()?;
        let growth = bytes.saturating_sub(self.inner.seek(SeekFrom::End(0))?);
        if self.meter.count(growth) == growth {
            self.inner.set_length(bytes)?;
        }
        self.seek(SeekFrom::Start(position)).map(drop)
    }
}
