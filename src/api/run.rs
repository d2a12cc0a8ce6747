//! Running a program with given streams and limits.

use std::io::{Read, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::analysis::messages;
use super::output_limit::Meter;
use super::{FileVariable, Program};
use crate::bytecode::Bytecode;
use crate::diagnostic::Message;
use crate::limits::with_deep_stack;
use crate::machine::host::{ErrorOutput, Folder, Host, Keyboard, Screen};
use crate::machine::{self, Allowance, ExternalFile, Interrupt, NativeCode, Observer};

/// How to [`run`](Program::run) a program.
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

impl Program {
    /// Runs the program on the stack machine, with every check on.
    ///
    /// ```
    /// use std::time::Duration;
    /// use ratpas::{CheckOptions, Ending, RunOptions, Source};
    ///
    /// let source = Source::new("spin.rat", "while true skip");
    /// let program = ratpas::check(&source, &CheckOptions::default()).into_program().unwrap();
    /// let mut options = RunOptions::default();
    /// options.timeout = Some(Duration::from_millis(10));
    /// let outcome = program.run(&mut std::io::empty(), &mut std::io::sink(), &options);
    /// assert!(matches!(outcome.ending, Ending::Failed(message) if message.code() == "stopped"));
    /// ```
    pub fn run(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        options: &RunOptions,
    ) -> Outcome {
        self.execute(&self.bytecode(options.optimize), input, output, options, None)
    }

    pub(crate) fn execute(
        &self,
        bytecode: &Bytecode,
        input: &mut dyn Read,
        output: &mut dyn Write,
        options: &RunOptions,
        observer: Option<&mut dyn Observer>,
    ) -> Outcome {
        let (sources, model) = (&self.analysis.sources, &self.analysis.model);
        let interrupt = options.interrupt.clone().unwrap_or_default();
        let meter = Meter::new(options.max_output, &interrupt);
        let files = options.files.iter();
        let files: Vec<_> = files
            .filter_map(|&(variable, file)| Some((self.own_file(variable)?, meter.watch(file))))
            .collect();
        let folder = options.folder.map(|folder| meter.watch(folder));
        let error_output =
            |bytes: &[u8]| options.error_output.map_or((), |take| take(meter.admit(bytes)));
        let environment = machine::Environment {
            input,
            output: &mut meter.watch(output),
            is_interactive: options.flush_lines,
            files: files.iter().map(|(variable, file)| (*variable, file as _)).collect(),
            host: Host {
                folder: folder.as_ref().map(|folder| folder as _),
                arguments: &options.arguments,
                screen: options.screen,
                keyboard: options.keyboard,
                error_output: Some(&error_output),
                utc_offset: options.utc_offset,
            },
            max_memory: options.max_memory,
            allowed: &options.allowed,
            interrupt: &interrupt,
            native: if observer.is_some() { NativeCode::Never } else { options.native },
            observer: observer.map(|observer| observer as _),
        };
        let (ending, warnings) = with_timeout(options.timeout, &interrupt, || {
            with_deep_stack(|| {
                machine::run(machine::inspect::Program { sources, model, bytecode }, environment)
            })
        });
        let main = &self.analysis.syntax.units[0].block;
        let end = main.body.last().map_or(main.span, |statement| statement.span);
        let ending = match meter.judge(ending, end) {
            machine::Ending::Finished => Ending::Finished,
            machine::Ending::Aborted => Ending::Aborted,
            machine::Ending::Abandoned => Ending::OutputClosed,
            machine::Ending::Failed(diagnostic) => {
                Ending::Failed(Message::new(diagnostic, sources))
            }
            machine::Ending::FileFailed(diagnostic) => {
                Ending::FileFailed(Message::new(diagnostic, sources))
            }
        };
        Outcome { ending, warnings: messages(warnings, sources) }
    }
}

fn with_timeout<T>(
    timeout: Option<Duration>,
    interrupt: &Interrupt,
    work: impl FnOnce() -> T,
) -> T {
    let Some(limit) = timeout else { return work() };
    std::thread::scope(|scope| {
        // Dropping the sender, when the work is done, wakes the timer early.
        let (_running, done) = channel::<()>();
        scope.spawn(move || {
            if done.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                interrupt.time_out(limit);
            }
        });
        work()
    })
}
