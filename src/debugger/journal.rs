//! Keeps what the world has answered a run, so that a replay gets the same without asking.

use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind};

use strum::EnumCount;

use crate::machine::host::FolderError;

/// Recording ends here, and with it going back.
pub const MAX_JOURNAL_BYTES: usize = 256 << 20;

/// Each source has a track of its own, as the order between two may depend on when output is flushed.
#[derive(Clone, Copy, EnumCount)]
pub enum Track {
    Input,
    Clock,
    Chance,
    Keyboard,
    Screen,
    Files,
}

#[derive(Clone, PartialEq)]
pub enum Entry {
    Number(u64),
    Bytes(Box<[u8]>),
    Failed(ErrorKind, Option<i32>),
    Outside,
    Source,
}

#[derive(Default)]
pub struct Journal {
    /// Each entry with how often it came in a row, as a program may poll.
    tracks: RefCell<[Vec<(Entry, u64)>; Track::COUNT]>,
    bytes: Cell<usize>,
}

/// A run's access to the journal.
pub struct Tape<'a> {
    journal: &'a Journal,
    /// For a replay, the next entry of each track and how often that has been given.
    cursors: Option<RefCell<[(usize, u64); Track::COUNT]>>,
}

impl Journal {
    pub fn is_full(&self) -> bool {
        self.bytes.get() > MAX_JOURNAL_BYTES
    }

    pub fn recording(&self) -> Tape<'_> {
        Tape { journal: self, cursors: None }
    }

    pub fn playback(&self) -> Tape<'_> {
        Tape { journal: self, cursors: Some(RefCell::default()) }
    }

    fn add(&self, track: Track, entry: Entry) {
        let mut tracks = self.tracks.borrow_mut();
        match tracks[track as usize].last_mut() {
            _ if self.is_full() => *tracks = Default::default(),
            Some((last, count)) if *last == entry => *count += 1,
            _ => {
                let own = if let Entry::Bytes(bytes) = &entry { bytes.len() } else { 0 };
                self.bytes.update(|bytes| bytes + own + size_of::<(Entry, u64)>());
                tracks[track as usize].push((entry, 1));
            }
        }
    }
}

impl Tape<'_> {
    pub fn rewind(&self) {
        self.cursors.iter().for_each(|cursors| _ = cursors.take());
    }

    pub fn is_playback(&self) -> bool {
        self.cursors.is_some()
    }

    /// Asks the world and notes its answer, or else repeats that. Having to wait is no answer.
    pub fn ask(
        &self,
        track: Track,
        world: impl FnOnce() -> Result<Entry, FolderError>,
    ) -> Result<Entry, FolderError> {
        let Some(cursors) = &self.cursors else {
            let answer = world();
            let entry = match &answer {
                Ok(entry) => entry.clone(),
                Err(FolderError::Outside) => Entry::Outside,
                Err(FolderError::Source) => Entry::Source,
                Err(FolderError::Io(error)) if error.kind() == ErrorKind::WouldBlock => {
                    return answer;
                }
                Err(FolderError::Io(error)) => Entry::Failed(error.kind(), error.raw_os_error()),
            };
            self.journal.add(track, entry);
            return answer;
        };

        let (tracks, (next, given)) =
            (self.journal.tracks.borrow(), &mut cursors.borrow_mut()[track as usize]);
        let (entry, count) =
            tracks[track as usize].get(*next).ok_or(io::Error::from(ErrorKind::UnexpectedEof))?;
        (*next, *given) = if *given + 1 < *count { (*next, *given + 1) } else { (*next + 1, 0) };
        match *entry {
            Entry::Outside => Err(FolderError::Outside),
            Entry::Source => Err(FolderError::Source),
            Entry::Failed(kind, code) => {
                Err(code.map_or(kind.into(), io::Error::from_raw_os_error).into())
            }
            _ => Ok(entry.clone()),
        }
    }

    pub fn number(&self, track: Track, world: impl FnOnce() -> io::Result<u64>) -> io::Result<u64> {
        self.ask(track, || Ok(Entry::Number(world()?))).map(Entry::number).map_err(into_io)
    }

    pub fn bytes(
        &self,
        track: Track,
        world: impl FnOnce() -> io::Result<Box<[u8]>>,
    ) -> io::Result<Box<[u8]>> {
        match self.ask(track, || Ok(Entry::Bytes(world()?))).map_err(into_io)? {
            Entry::Bytes(bytes) => Ok(bytes),
            _ => Err(ErrorKind::InvalidData.into()),
        }
    }
}

impl Entry {
    pub fn number(self) -> u64 {
        if let Entry::Number(number) = self { number } else { 0 }
    }
}

fn into_io(error: FolderError) -> io::Error {
    if let FolderError::Io(error) = error { error } else { ErrorKind::InvalidData.into() }
}
