//! What a caller may lend a running program, beyond its two streams.

pub mod interrupt;

use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::time::Duration;

pub use interrupt::{Interrupt, PATIENCE};

/// The files that a program can name with `assign`. Each path is as the program gave it, so it is
/// the folder that must keep the program from reaching further.
pub trait Folder {
    /// Opens a file, at its start.
    fn open(&self, path: &Path, access: Access) -> Result<Box<dyn OpenFile + '_>, FolderError>;

    /// Whether the path names a file.
    fn has_file(&self, path: &Path) -> Result<bool, FolderError>;

    /// Deletes a file.
    fn remove(&self, path: &Path) -> Result<(), FolderError>;

    /// Moves a file, in place of any that has the new path.
    fn rename(&self, old: &Path, new: &Path) -> Result<(), FolderError>;
}

/// What a file of a [`Folder`] is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Reading a file that exists.
    Read,
    /// Reading and writing a file that exists.
    Update,
    /// Reading and writing a file that is first emptied or made.
    Create,
}

/// A file that a [`Folder`] has opened. It needs no buffer.
pub trait OpenFile: Read + Write + Seek {
    /// Cuts the file off, or extends it with zeros.
    fn set_length(&mut self, bytes: u64) -> io::Result<()>;
}

impl OpenFile for std::fs::File {
    fn set_length(&mut self, bytes: u64) -> io::Result<()> {
        self.set_len(bytes)
    }
}

/// Why a [`Folder`] did not do as it was asked.
#[derive(Debug)]
#[non_exhaustive]
pub enum FolderError {
    /// The path leads out of the folder. That stops the program, even under `{$I-}`.
    Outside,
    /// The file is one of the program's sources, and may only be read. That stops it too.
    Source,
    /// An ordinary failure, which a program may ask `ioresult` about.
    Io(io::Error),
}

impl From<io::Error> for FolderError {
    fn from(error: io::Error) -> FolderError {
        FolderError::Io(error)
    }
}

/// The terminal that shows the output. `crt` draws on it by writing ANSI sequences to the output.
pub trait Screen {
    /// Called once, before the program first draws. Gives the numbers of columns and rows.
    /// After the run, the caller should reset the colours and show the cursor.
    fn take_over(&self) -> (u16, u16);

    /// The cursor's column and row, counted from 0, if the terminal tells them.
    fn cursor(&self) -> Option<(u16, u16)>;

    /// Whether colours are wanted.
    fn has_colors(&self) -> bool {
        true
    }
}

/// The keys of the terminal that gives the input, for `crt`.
pub trait Keyboard {
    /// Waits at most so long for a key, and does not echo it. Gives nothing, a character in UTF-8,
    /// or 0 and the PC's code for a special key.
    fn key(&self, patience: Duration) -> io::Result<Vec<u8>>;
}

/// Takes what a program writes to `stderr`.
pub type ErrorOutput<'a> = &'a dyn Fn(&[u8]);

/// All that was lent. `RunOptions` describes each part.
#[derive(Clone, Copy)]
pub struct Host<'a> {
    pub folder: Option<&'a dyn Folder>,
    pub arguments: &'a [Vec<u8>],
    pub screen: Option<&'a dyn Screen>,
    pub keyboard: Option<&'a dyn Keyboard>,
    pub error_output: Option<ErrorOutput<'a>>,
    pub utc_offset: i32,
}
