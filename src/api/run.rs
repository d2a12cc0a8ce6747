//! Running a program with given streams and limits.

use std::io::{Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::analysis::messages;
use super::{Ending, Outcome, Program, RunOptions};
use crate::bytecode::Bytecode;
use crate::diagnostic::Message;
use crate::limits::with_deep_stack;
use crate::machine::host::{Host, Interrupt, Meter, NativeCode, PATIENCE, Platform};
use crate::machine::inspect::{self, State};
use crate::machine::{self, Environment, Event, Machine};
use crate::source::Sources;

/// How many instructions run between two looks at the clock.
const SLICE: u64 = 1 << 16;

/// A program that has been [started](Program::start), and runs only while it is
/// [resumed](Run::resume). Dropping it ends the program, and flushes what that has written.
pub struct Run<'a> {
    pub(crate) machine: Machine<'a>,
    sources: &'a Arc<Sources>,
    platform: &'a dyn Platform,
    interrupt: Interrupt,
    timeout: Option<Duration>,
    /// The platform's time when the run was started.
    started: Duration,
    outcome: Option<Outcome>,
}

/// Why [`Run::resume`] has returned. In every case the output so far has been flushed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Progress {
    /// The program has finished or failed.
    Ended(Outcome),
    /// The program waits for its input or its keyboard. Resume it when there is more, or the
    /// input has ended.
    NeedsInput,
    /// The program has called `sleep` or `delay`. Resume it after this time.
    Sleeps(Duration),
    /// The program has used up its steps, and can go on at once.
    Paused,
}

/// How a run is driven.
#[derive(Clone, Copy)]
pub(crate) enum Driving {
    /// By `Run::finish`, to its end.
    Blocking(NativeCode),
    /// By the caller. Native code is no use here, since it counts no steps.
    InSlices,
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
        let bytecode = self.bytecode(options.optimize);
        self.load(
            bytecode,
            Box::new(input),
            Box::new(output),
            options,
            Driving::Blocking(options.native),
        )
        .finish(|_| true)
    }

    /// Readies a run that never blocks, for a browser, a debugger or any event loop. The input may
    /// answer [`WouldBlock`](std::io::ErrorKind::WouldBlock) at any byte, and the keyboard is never
    /// waited for. The stack machine runs all of it, whatever [`RunOptions::native`] says.
    ///
    /// ```
    /// use ratpas::{CheckOptions, Progress, RunOptions, Source};
    ///
    /// let source = Source::new("nap.rat", "writeln ('z')  sleep (500)");
    /// let program = ratpas::check(&source, &CheckOptions::default()).into_program().unwrap();
    /// let mut run = program.start(std::io::empty(), std::io::sink(), &RunOptions::default());
    /// assert!(matches!(run.resume(1000), Progress::Sleeps(time) if time.as_millis() == 500));
    /// assert!(matches!(run.resume(1000), Progress::Ended(_)));
    /// ```
    pub fn start<'a>(
        &'a self,
        input: impl Read + 'a,
        output: impl Write + 'a,
        options: &RunOptions<'a>,
    ) -> Run<'a> {
        let bytecode = self.bytecode(options.optimize);
        self.load(bytecode, Box::new(input), Box::new(output), options, Driving::InSlices)
    }

    pub(crate) fn load<'a>(
        &'a self,
        bytecode: &'a Bytecode,
        input: Box<dyn Read + 'a>,
        output: Box<dyn Write + 'a>,
        options: &RunOptions<'a>,
        driving: Driving,
    ) -> Run<'a> {
        let &RunOptions { platform, folder, screen, keyboard, error_output, timeout, .. } = options;
        let interrupt = options.interrupt.clone().unwrap_or_default();
        let host = Host {
            platform,
            interrupt: interrupt.clone(),
            meter: Meter::new(options.max_output, interrupt.clone()),
            folder,
            arguments: options.arguments.clone(),
            screen,
            keyboard,
            error_output,
            code_page: self.code_page(),
            utc_offset: options.utc_offset,
            flushes_lines: options.flush_lines,
            is_blocking: matches!(driving, Driving::Blocking(_)),
        };

        let files = options.files.iter();
        let main = &self.analysis.syntax.units[0].block;
        let environment = Environment {
            input,
            output,
            files: files
                .filter_map(|&(variable, file)| Some((self.own_file(variable)?, file)))
                .collect(),
            host,
            max_memory: options.max_memory,
            allowed: options.allowed.clone(),
            native: if let Driving::Blocking(native) = driving {
                native
            } else {
                NativeCode::Never
            },
            may_be_meant_for_fpc: Box::new(|| self.analysis.may_be_meant_for_fpc()),
            last_statement: main.body.last().map_or(main.span, |statement| statement.span),
        };

        let (sources, model) = (&self.analysis.sources, &self.analysis.model);
        let program = inspect::Program { sources, model, bytecode };
        let mut machine = with_deep_stack(|| Machine::new(program, environment));
        if options.finds_prompts {
            with_deep_stack(|| machine.look_for_prompts());
        }
        Run {
            machine,
            sources,
            platform,
            interrupt,
            timeout,
            started: platform.now(),
            outcome: None,
        }
    }
}

impl Run<'_> {
    /// Runs the program for roughly so many of the machine's steps, or until it waits or ends.
    /// Once it has ended, this gives the same outcome again.
    pub fn resume(&mut self, mut steps: u64) -> Progress {
        with_deep_stack(|| {
            loop {
                if let Some(outcome) = &self.outcome {
                    return Progress::Ended(outcome.clone());
                }
                self.check_clock();

                let slice = steps.min(SLICE);
                steps -= slice;
                match self.machine.resume(slice) {
                    Event::Ended(ending) => self.outcome = Some(self.outcome(ending)),
                    Event::NeedsInput => return Progress::NeedsInput,
                    Event::Sleeps(duration) => return Progress::Sleeps(duration),
                    Event::Paused | Event::Observe if steps == 0 => return Progress::Paused,
                    Event::Paused | Event::Observe => {}
                }
            }
        })
    }

    /// Resumes the program until it ends. `observe` sees each statement of code that was compiled
    /// for that, and any error, and says whether the run should go on.
    pub(super) fn finish(mut self, mut observe: impl FnMut(&State) -> bool) -> Outcome {
        let (timeout, interrupt) = (self.timeout, self.interrupt.clone());
        let mut run = |must_check_clock: bool| {
            let mut event = Event::Paused;
            let ending = loop {
                match event {
                    Event::Ended(ending) => break ending,
                    Event::Observe if !observe(&self.machine.state()) => {
                        event = self.machine.end(machine::Ending::Abandoned);
                        continue;
                    }
                    Event::Sleeps(duration) => self.sleep(duration),
                    Event::Observe | Event::Paused | Event::NeedsInput => {}
                }
                if must_check_clock {
                    self.check_clock();
                }
                event = self.machine.resume(if must_check_clock { SLICE } else { u64::MAX });
            };

            if matches!(ending, machine::Ending::Failed(_)) && self.machine.state().has_started() {
                observe(&self.machine.state());
            }
            self.outcome(ending)
        };
        with_timeout(timeout, &interrupt, |unwatched| with_deep_stack(|| run(unwatched)))
    }

    fn check_clock(&self) {
        let elapsed = self.platform.now().saturating_sub(self.started);
        if let Some(limit) = self.timeout.filter(|&limit| elapsed >= limit) {
            self.interrupt.time_out(limit);
        }
    }

    fn sleep(&self, mut left: Duration) {
        while !left.is_zero() && !self.interrupt.is_raised() {
            self.platform.sleep(left.min(PATIENCE));
            left = left.saturating_sub(PATIENCE);
        }
    }

    pub(crate) fn outcome(&mut self, ending: machine::Ending) -> Outcome {
        let message = |diagnostic| Message::new(diagnostic, self.sources);
        let ending = match ending {
            machine::Ending::Finished => Ending::Finished,
            machine::Ending::Aborted => Ending::Aborted,
            machine::Ending::Abandoned => Ending::OutputClosed,
            machine::Ending::Failed(error) => Ending::Failed(message(error)),
            machine::Ending::FileFailed(error) => Ending::FileFailed(message(error)),
        };
        Outcome {
            ending,
            warnings: messages(std::mem::take(&mut self.machine.warnings), self.sources),
            exit_code: self.machine.exit_code,
            prompts: self.machine.take_prompts(),
            is_still_compiling: self.machine.leaves_compiler_busy(),
        }
    }
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        // The panic may be the output's own.
        if !std::thread::panicking() {
            self.machine.flush();
        }
    }
}

/// Native code and a blocked stream see no clock, so a thread raises the interrupt for them.
/// Where no thread can be had, the work is told to check the clock itself.
fn with_timeout<T>(
    timeout: Option<Duration>,
    interrupt: &Interrupt,
    work: impl FnOnce(bool) -> T,
) -> T {
    let Some(limit) = timeout else { return work(false) };
    std::thread::scope(|scope| {
        // Dropping the sender, when the work is done, wakes the timer early.
        let (_running, done) = channel::<()>();
        let timer = std::thread::Builder::new().spawn_scoped(scope, move || {
            if done.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                interrupt.time_out(limit);
            }
        });
        work(timer.is_err())
    })
}
