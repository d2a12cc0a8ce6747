//! All that a running program can reach of the world outside, which is what its caller lends it.

mod interrupt;
mod meter;
mod platform;

pub use interrupt::{Interrupt, PATIENCE};
pub use meter::Meter;
pub use platform::{LazyFill, Pages, Platform};

use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::time::Duration;

use crate::source::CodePage;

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

impl OpenFile for io::Empty {
    fn set_length(&mut self, _: u64) -> io::Result<()> {
        Ok(())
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

/// Something outside the program that one of its file variables stands for.
pub trait ExternalFile {
    /// How messages should name it, such as by its path.
    fn name(&self) -> String;

    /// Opens it at its start, for `reset`.
    fn open(&self) -> io::Result<Box<dyn Read + '_>>;

    /// Empties or creates it, for `rewrite`.
    fn create(&self) -> io::Result<Box<dyn Write + '_>>;
}

/// The terminal that shows the output, which is then UTF-8 whatever the program's code page.
/// `crt` draws on it by writing ANSI sequences to the output.
pub trait Screen {
    /// Called once, before the program first draws. Gives the numbers of columns and rows.
    /// After the run, the caller should reset the colours and show the cursor.
    fn take_over(&self) -> (u16, u16);

    /// The cursor's column and row, counted from 0, if the terminal tells them.
    fn cursor(&self) -> Option<(u16, u16)>;

    /// Called at the end of a run that leaves the cursor on or above its picture's last row.
    /// A caller that has more to show should go below that row, which is counted from 0.
    fn picture_ends_at(&self, _row: u16) {}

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
pub struct Host<'a> {
    pub platform: &'a dyn Platform,
    pub interrupt: Interrupt,
    pub meter: Meter,
    pub folder: Option<&'a dyn Folder>,
    pub arguments: Vec<Vec<u8>>,
    pub screen: Option<&'a dyn Screen>,
    pub keyboard: Option<&'a dyn Keyboard>,
    pub error_output: Option<ErrorOutput<'a>>,
    pub code_page: CodePage,
    pub utc_offset: i32,
    pub flushes_lines: bool,
    /// Whether the run blocks until there is input. Otherwise it pauses.
    pub is_blocking: bool,
}

impl<'a> Host<'a> {
    /// A host that lends nothing but a platform.
    pub fn bare(platform: &'a dyn Platform, code_page: CodePage) -> Host<'a> {
        Host {
            platform,
            interrupt: Interrupt::default(),
            meter: Meter::new(None, Interrupt::default()),
            folder: None,
            arguments: Vec::new(),
            screen: None,
            keyboard: None,
            error_output: None,
            code_page,
            utc_offset: 0,
            flushes_lines: false,
            is_blocking: false,
        }
    }
}

/// Which parts of a program are compiled to machine code, where that can be done at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NativeCode {
    /// The stack machine runs everything.
    Never,
    /// The routines and loops that take enough time to repay it.
    WhenHot,
    /// Every routine and loop, when it is first reached. This is slower, and meant for tests.
    Always,
}
