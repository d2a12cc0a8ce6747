//! The world as a debugged run sees it, through a `Tape`. A replay leaves the real one alone.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use super::journal::{Entry, Tape, Track};
use crate::api::RunOptions;
use crate::machine::host::{
    Access, Folder, FolderError, Keyboard, LazyFill, OpenFile, Pages, Platform, Screen,
};

pub struct Recorded<'a> {
    pub tape: Tape<'a>,
    pub real: &'a RunOptions<'a>,
}

/// The input, or a file. In a replay nothing is behind it.
pub struct RecordedStream<'a, T> {
    tape: &'a Tape<'a>,
    track: Track,
    real: T,
}

impl Recorded<'_> {
    pub fn options(&self) -> RunOptions<'_> {
        let is_live = !self.tape.is_playback();
        RunOptions {
            files: Vec::new(),
            platform: self,
            folder: self.real.folder.map(|_| self as _),
            screen: self.real.screen.map(|_| self as _),
            keyboard: self.real.keyboard.map(|_| self as _),
            error_output: self.real.error_output.filter(|_| is_live),
            interrupt: self.real.interrupt.clone().filter(|_| is_live),
            ..self.real.clone()
        }
    }

    pub fn input<T: Read>(&self, real: T) -> RecordedStream<'_, T> {
        RecordedStream { tape: &self.tape, track: Track::Input, real }
    }

    fn in_folder<'s>(
        &'s self,
        work: impl FnOnce(&'s dyn Folder) -> Result<bool, FolderError>,
    ) -> Result<bool, FolderError> {
        let folder = self.real.folder.ok_or(FolderError::Outside)?;
        Ok(self.tape.ask(Track::Files, || Ok(Entry::Number(work(folder)?.into())))?.number() != 0)
    }

    fn on_screen(&self, ask: impl FnOnce(&dyn Screen) -> Option<(u16, u16)>) -> Option<(u16, u16)> {
        let packed = self.tape.number(Track::Screen, || {
            let (column, row) = self.real.screen.and_then(ask).ok_or(ErrorKind::Unsupported)?;
            Ok(u64::from(column) << 16 | u64::from(row))
        });
        packed.ok().map(|packed| ((packed >> 16) as u16, packed as u16))
    }
}

impl Platform for Recorded<'_> {
    /// No routine tells finer times, and a loop that watches the clock then leaves few entries.
    fn now(&self) -> Duration {
        let now = || Ok(self.real.platform.now().as_millis() as u64);
        Duration::from_millis(self.tape.number(Track::Clock, now).unwrap_or(0))
    }

    fn sleep(&self, _: Duration) {}

    fn random_seed(&self) -> u32 {
        let seed = || Ok(self.real.platform.random_seed().into());
        self.tape.number(Track::Chance, seed).unwrap_or(0) as u32
    }

    fn reserve(&self, bytes: usize, dense: &[Range<usize>]) -> Option<Pages> {
        self.real.platform.reserve(bytes, dense)
    }

    fn lazy_fill(&self) -> Option<LazyFill> {
        self.real.platform.lazy_fill()
    }
}

impl Keyboard for Recorded<'_> {
    fn key(&self, patience: Duration) -> io::Result<Vec<u8>> {
        let key = || Ok(self.real.keyboard.ok_or(ErrorKind::Unsupported)?.key(patience)?.into());
        self.tape.bytes(Track::Keyboard, key).map(Vec::from)
    }
}

impl Screen for Recorded<'_> {
    fn take_over(&self) -> (u16, u16) {
        self.on_screen(|screen| Some(screen.take_over())).unwrap_or((1, 1))
    }

    fn cursor(&self) -> Option<(u16, u16)> {
        self.on_screen(|screen| screen.cursor())
    }

    fn picture_ends_at(&self, row: u16) {
        if let Some(screen) = self.real.screen.filter(|_| !self.tape.is_playback()) {
            screen.picture_ends_at(row);
        }
    }

    fn has_colors(&self) -> bool {
        self.real.screen.is_some_and(Screen::has_colors)
    }
}

impl Folder for Recorded<'_> {
    fn open(&self, path: &Path, access: Access) -> Result<Box<dyn OpenFile + '_>, FolderError> {
        let mut real: Box<dyn OpenFile> = Box::new(io::empty());
        self.in_folder(|folder| {
            real = folder.open(path, access)?;
            Ok(true)
        })?;
        Ok(Box::new(RecordedStream { tape: &self.tape, track: Track::Files, real }))
    }

    fn has_file(&self, path: &Path) -> Result<bool, FolderError> {
        self.in_folder(|folder| folder.has_file(path))
    }

    fn remove(&self, path: &Path) -> Result<(), FolderError> {
        self.in_folder(|folder| folder.remove(path).map(|()| true)).map(drop)
    }

    fn rename(&self, old: &Path, new: &Path) -> Result<(), FolderError> {
        self.in_folder(|folder| folder.rename(old, new).map(|()| true)).map(drop)
    }
}

impl<T: Read> Read for RecordedStream<'_, T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.tape.bytes(self.track, || {
            let length = self.real.read(buffer)?;
            Ok(buffer[..length].into())
        })?;
        (&*bytes).read(buffer)
    }
}

impl<T: Write> Write for RecordedStream<'_, T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.tape.number(self.track, || self.real.write_all(bytes).map(|()| 0)).map(|_| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.real.flush()
    }
}

impl<T: Seek> Seek for RecordedStream<'_, T> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.tape.number(self.track, || self.real.seek(position))
    }
}

impl OpenFile for RecordedStream<'_, Box<dyn OpenFile + '_>> {
    fn set_length(&mut self, bytes: u64) -> io::Result<()> {
        self.tape.number(self.track, || self.real.set_length(bytes).map(|()| 0)).map(drop)
    }
}
