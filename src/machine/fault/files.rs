//! What can go wrong with a file. `report/files.rs` words it.

use std::io::{self, ErrorKind};

use super::Fault;

/// A `String` is a path, ready to be shown, unless the variant says otherwise.
#[derive(Debug)]
pub enum FileFault {
    /// Neither `reset` nor `rewrite` has been called.
    NotOpen,
    StillOpen,
    /// The operation needs a path from `assign`.
    NoName,
    NeverWritten,
    NotReading,
    NotWriting,
    /// `filemode` was 0 when the file was opened.
    OnlyToRead,
    /// `rewrite (input)` or `reset (output)`.
    OneWay,
    PastEnd,
    EolnAtEnd,
    /// Free Pascal cannot read a real at the very end of a file.
    NoNumberLeft,
    /// The program has read at the end of the file too often to be going anywhere.
    StuckAtEnd,
    BadPosition(i64),
    BadRecordSize(i64),
    EmptyBuffer,
    BufferInUse,
    Number(BadNumber),
    /// A typed file holds something else than its type says, as these words tell.
    Damaged(String),
    /// Nobody has asked `ioresult` about this error, and checks are on again.
    Unheeded(i64),
    NoFolder(String),
    Outside(String),
    IsSource(String),
    /// The folder could not do something with a path.
    Refused {
        doing: &'static str,
        name: String,
        error: io::Error,
    },
    /// An open stream or a bound file failed.
    Host {
        doing: &'static str,
        name: String,
        error: io::Error,
    },
}

impl FileFault {
    /// Free Pascal's number for the error, if it is one that a program may handle.
    pub fn io_result(&self) -> Option<i64> {
        use FileFault::*;
        Some(match self {
            BadRecordSize(_) => 2,
            PastEnd | EolnAtEnd => 100,
            NoName | NeverWritten | StillOpen => 102,
            NotOpen => 103,
            NotReading => 104,
            NotWriting | OnlyToRead => 105,
            Number(_) | NoNumberLeft => 106,
            BadPosition(_) => 218,
            Refused { error, .. } | Host { error, .. } => match error.kind() {
                ErrorKind::NotFound => 2,
                ErrorKind::InvalidFilename => 3,
                ErrorKind::StorageFull | ErrorKind::BrokenPipe => 101,
                ErrorKind::InvalidInput => 218,
                _ => 5,
            },
            _ => return None,
        })
    }
}

impl From<FileFault> for Fault {
    fn from(fault: FileFault) -> Fault {
        Fault::File(Box::new(fault))
    }
}

/// Text that was to be read as a number.
#[derive(Debug)]
pub struct BadNumber {
    pub found: Vec<u8>,
    pub is_real: bool,
    pub problem: NumberProblem,
    /// The line of the file, counted from 1.
    pub line: usize,
}

impl BadNumber {
    pub fn new(word: &[u8], is_real: bool, problem: NumberProblem, line: usize) -> BadNumber {
        BadNumber { found: word.to_vec(), is_real, problem, line }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum NumberProblem {
    Malformed,
    BeyondMaxint,
    TooLarge,
    DecimalComma,
    /// An integer was read, and what is left of the number is its fraction.
    Fraction,
    /// The word names no value of the enumeration that these words describe.
    NoneOf(String),
}
