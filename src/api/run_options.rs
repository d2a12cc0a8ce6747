//! What a run is given, and what comes of it.

use std::ops::Range;
use std::time::Duration;

use super::FileVariable;
use super::operating_system::OperatingSystem;
use crate::diagnostic::Message;
use crate::machine::Allowance;
use crate::machine::host::{
    ErrorOutput, ExternalFile, Folder, Interrupt, Keyboard, NativeCode, Platform, Screen,
};

/// How to [`run`](crate::Program::run) a program.
#[derive(Clone)]
#[non_exhaustive]
pub struct RunOptions<'a> {
    /// What outermost file variables stand for. Every other file is kept in memory.
    pub files: Vec<(FileVariable, &'a dyn ExternalFile)>,
    /// The longest that the program may run. By default there is no limit.
    pub timeout: Option<Duration>,
    /// The most bytes that variables, calls and scratch files may take. By default 1024 MiB.
    pub max_memory: usize,
    /// The errors to let pass, each with one warning for each place where it happens.
    pub allowed: Vec<Allowance>,
    /// The most bytes that the program may write, to its output and to outside files together.
    /// By default there is no limit.
    pub max_output: Option<u64>,
    /// Stops the program from another thread. A limit of time or output raises it too.
    pub interrupt: Option<Interrupt>,
    /// Whether the bytecode is optimised, as it is by default. The results are the same.
    pub optimize: bool,
    /// What is compiled to machine code. By default what is hot. The results are the same.
    pub native: NativeCode,
    /// Whether each line of output is flushed, as suits a terminal. By default output is flushed
    /// in large blocks, before waiting for input, and at the end.
    pub flush_lines: bool,
    /// The files that `assign` reaches. By default there are none.
    pub folder: Option<&'a dyn Folder>,
    /// The words that `paramstr` gives, from 1 on.
    pub arguments: Vec<Vec<u8>>,
    /// Takes what the program writes to `stderr`. By default that is dropped.
    pub error_output: Option<ErrorOutput<'a>>,
    /// The terminal behind the output. Without it, `crt` draws nothing and does not wait.
    pub screen: Option<&'a dyn Screen>,
    /// The terminal behind the input. Without it, `readkey` takes the input's next byte.
    pub keyboard: Option<&'a dyn Keyboard>,
    /// How many seconds the time that `now` gives is ahead of UTC. By default 0.
    pub utc_offset: i32,
    /// The clock, the seed of `randomize`, and memory. By default the operating system's.
    pub platform: &'a dyn Platform,
    /// Whether to fill [`Outcome::prompts`], which slows reading and writing.
    pub finds_prompts: bool,
}

impl Default for RunOptions<'_> {
    fn default() -> Self {
        RunOptions {
            files: Vec::new(),
            timeout: None,
            max_memory: 1024 << 20,
            allowed: Vec::new(),
            max_output: None,
            interrupt: None,
            optimize: true,
            native: NativeCode::WhenHot,
            flush_lines: false,
            folder: None,
            arguments: Vec::new(),
            error_output: None,
            screen: None,
            keyboard: None,
            utc_offset: 0,
            platform: &OperatingSystem,
            finds_prompts: false,
        }
    }
}

/// What came of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub ending: Ending,
    /// Doubts about the input that it read, and the errors that were allowed.
    pub warnings: Vec<Message>,
    /// The code of `halt` or `exitcode` that has made the ending `Aborted`, or else 0.
    pub exit_code: i64,
    /// The bytes of the output that each `write` of constants gave, where only more of the same
    /// came before the next read of the standard input. See [`RunOptions::finds_prompts`].
    pub prompts: Vec<Range<usize>>,
    /// Whether a thread is still making machine code for the run. It ends by itself, but a caller
    /// that measures the time of its process should not charge that to the next run.
    pub is_still_compiling: bool,
}

/// How a run ended. In every case the output so far has been flushed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ending {
    /// The program reached its end.
    Finished,
    /// The program ran `abort`, or ended with a code other than 0.
    Aborted,
    /// The reader of the output closed it.
    OutputClosed,
    /// A run-time error, a limit or an interrupt. The message has the post-mortem.
    Failed(Message),
    /// A stream or an external file could not be read or written.
    FileFailed(Message),
}
