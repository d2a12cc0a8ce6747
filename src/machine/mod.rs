//! The stack machine. It runs verified bytecode, and explains any error in the source's terms.
//!
//! Its folders are layers, and each imports only from those before it: `host`, `fault`, `memory`,
//! `numerals`, `values`, `files`, `builtins`, `interpreter`, `native`, `inspect`, and the messages
//! of `report` and `post_mortem`. `Machine`, here, drives them, and `evaluator` does so for a
//! debugger's expressions.

mod builtins;
mod evaluator;
mod fault;
mod files;
pub mod host;
pub mod inspect;
#[allow(unsafe_code)]
mod interpreter;
#[allow(unsafe_code)]
mod memory;
#[allow(unsafe_code)]
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), path = "native/absent.rs")]
mod native;
mod numerals;
mod post_mortem;
mod report;
mod values;

pub use evaluator::Evaluator;
pub use fault::Allowance;
pub use interpreter::{Guard, Observer, Step};

use std::io::{Read, Write};
use std::time::Duration;

use crate::diagnostic::Diagnostic;
use crate::model::SymbolId;
use crate::source::Span;
use builtins::Builtins;
use fault::{Fault, FileFault, Stop};
use files::{Files, Runtime};
use host::{ExternalFile, Host, NativeCode};
use inspect::{MAX_STRING_LENGTH, Program, State};
use interpreter::Interpreter;
use interpreter::dispatch::FUEL;
use memory::Memory;
use native::Jit;
use values::Values;

/// Everything outside the program that a run may touch.
pub struct Environment<'a> {
    pub input: Box<dyn Read + 'a>,
    pub output: Box<dyn Write + 'a>,
    pub files: Vec<(SymbolId, &'a dyn ExternalFile)>,
    pub host: Host<'a>,
    pub max_memory: usize,
    pub allowed: Vec<Allowance>,
    pub native: NativeCode,
    /// The place to name if the program ends with too much output.
    pub last_statement: Span,
    /// Whether to say what Free Pascal's rules make of an error. Finding out takes a second check.
    pub may_be_meant_for_fpc: Box<dyn Fn() -> bool + 'a>,
}

/// Why `Machine::resume` has returned.
#[expect(clippy::large_enum_variant, reason = "a run has few events")]
pub enum Event {
    Ended(Ending),
    /// The machine has run as many instructions as it was asked to.
    Paused,
    NeedsInput,
    Sleeps(Duration),
    /// The `Observer` has stopped the run before a statement.
    Observe,
}

pub enum Ending {
    Finished,
    Aborted,
    /// Nobody reads the output any more, or the observer has seen enough.
    Abandoned,
    Failed(Diagnostic),
    /// The host could not read or write a file.
    FileFailed(Diagnostic),
}

pub struct Machine<'a> {
    program: Program<'a>,
    /// Boxed, because native code holds its address.
    jit: Box<Jit<'a>>,
    /// What kept the program from starting.
    false_start: Option<Stop>,
    /// The run has stopped at an `Observe`, which has done its work.
    is_observed: bool,
    last_statement: Span,
    may_be_meant_for_fpc: Box<dyn Fn() -> bool + 'a>,
    /// About the input that the program read, and the errors that were allowed.
    pub warnings: Vec<Diagnostic>,
    /// What the program has ended with, if it has met no error.
    pub exit_code: i64,
}

impl<'a> Machine<'a> {
    pub fn new(program: Program<'a>, environment: Environment<'a>) -> Machine<'a> {
        let Program { sources, model, bytecode } = program;
        let Environment {
            input,
            output,
            files,
            host,
            max_memory,
            allowed,
            native,
            last_statement,
            may_be_meant_for_fpc,
        } = environment;
        let memory = Memory::reserve(max_memory, host.platform);
        let runtime = Runtime {
            values: Values::new(model, bytecode, memory, allowed),
            files: Files::new(input, output, host, model.dialect.fpc_files),
        };

        let mut vm = Interpreter::new(runtime, Builtins::new(sources.files()[0].name()));
        let started = vm.start().map_err(Stop::from).and_then(|()| {
            vm.runtime.start_screen()?;
            vm.runtime.open_outermost_files(files)
        });
        Machine {
            program,
            jit: Jit::new(vm, native),
            false_start: started.err(),
            is_observed: false,
            last_statement,
            may_be_meant_for_fpc,
            warnings: Vec::new(),
            exit_code: 0,
        }
    }

    /// Runs about so many instructions, or until the program waits or ends. Native code counts
    /// none. After `Event::Ended` there is nothing to resume.
    pub fn resume(&mut self, instructions: u64) -> Event {
        self.jit.vm.position += usize::from(std::mem::take(&mut self.is_observed));
        let stop = match self.false_start.take().map_or_else(|| self.run(instructions), Err) {
            Ok(()) => return Event::Paused,
            Err(stop) => stop,
        };
        match stop {
            Stop::NeedsInput => Event::NeedsInput,
            Stop::Sleep(duration) => Event::Sleeps(duration),
            Stop::Observe => {
                self.is_observed = true;
                Event::Observe
            }
            Stop::Fault(fault) => self.fail(&fault),
            Stop::Halt => self.end(Ending::Finished),
            Stop::Abort => self.end(Ending::Aborted),
            Stop::OutputClosed => self.end(Ending::Abandoned),
        }
    }

    fn run(&mut self, mut instructions: u64) -> Result<(), Stop> {
        while instructions > 0 {
            let fuel = instructions.min(FUEL as u64);
            instructions -= fuel;
            match self.jit.run(fuel as isize) {
                Err(Stop::Fault(fault)) => self.recover(fault)?,
                result => result?,
            }
        }
        self.jit.vm.runtime.files.standard_output().flush()
    }

    /// Goes on after an error that the run has been told to allow, with one warning for its place.
    fn recover(&mut self, fault: Fault) -> Result<(), Fault> {
        let place = self.jit.vm.site().span;
        let allowances = &mut self.jit.vm.runtime.values.allowances;
        let Some(allowance) = Allowance::of(&fault).filter(|&kind| allowances.has(kind)) else {
            return Err(fault);
        };
        if allowances.is_new(place, allowance) {
            self.warnings.push(report::allowed(&fault, allowance, &self.state()));
        }
        self.jit.vm.recover(fault)
    }

    /// Ends a run that met no error. It fails after all if its files cannot be written.
    pub fn end(&mut self, mut ending: Ending) -> Event {
        match self.jit.vm.runtime.files.flush_all(true) {
            Err(Stop::Fault(fault)) => return self.fail(&fault),
            Err(_) => ending = Ending::Abandoned,
            Ok(()) => {}
        }

        let (code, halt) = self.jit.vm.builtins.exit_code(&self.jit.vm.runtime.values);
        if matches!(ending, Ending::Finished) && code != 0 {
            self.exit_code = code;
            self.warnings.push(report::exit_code(code, halt.unwrap_or(self.jit.vm.site().span)));
            ending = Ending::Aborted;
        }
        self.conclude(ending)
    }

    pub fn look_for_prompts(&mut self) {
        self.jit.vm.runtime.look_for_prompts()
    }

    pub fn take_prompts(&mut self) -> Vec<std::ops::Range<usize>> {
        self.jit.vm.runtime.take_prompts()
    }

    pub fn leaves_compiler_busy(&mut self) -> bool {
        self.jit.leaves_compiler_busy()
    }

    fn fail(&mut self, fault: &Fault) -> Event {
        // The first error is the one to report.
        self.flush();

        let state = self.state();
        let mut error = report::explain(fault, &state);
        if let Some(instead) =
            report::what_fpc_does(fault, &state).filter(|_| (self.may_be_meant_for_fpc)())
        {
            error = error.note(format!(
                "the file is valid ISO 7185, and is read as that; under `--rules fpc`, {instead}"
            ));
        }
        self.conclude(match fault {
            Fault::File(fault) if matches!(**fault, FileFault::Host { .. }) => {
                Ending::FileFailed(error)
            }
            _ => Ending::Failed(Diagnostic { calls: post_mortem::calls(&state), ..error }),
        })
    }

    fn conclude(&mut self, ending: Ending) -> Event {
        let Files { warnings: input, host, .. } = &self.jit.vm.runtime.files;
        self.warnings
            .extend(input.ignored_comma().map(|(number, at)| report::ignored_comma(number, at)));
        self.warnings.extend(input.ran_out.map(report::input_ran_out));

        // Whatever ended a run that had passed its limit of output, the limit came first.
        let Some(limit) = host.meter.passed_limit() else { return Event::Ended(ending) };
        let (at, calls) = match ending {
            Ending::Failed(error) | Ending::FileFailed(error) => (error.primary.span, error.calls),
            _ => (self.last_statement, Vec::new()),
        };
        Event::Ended(Ending::Failed(Diagnostic { calls, ..report::too_much_output(limit, at) }))
    }

    /// Passes on what the program has written so far. There is nobody to tell if that fails.
    pub fn flush(&mut self) {
        let _ = self.jit.vm.runtime.files.flush_all(false);
    }

    /// The same for the standard output alone. A closed one is noticed at the next write.
    pub fn flush_output(&mut self) {
        let _ = self.jit.vm.runtime.files.standard_output().flush();
    }

    /// Whether the run rests before a statement, and not in the middle of one.
    pub fn is_before_statement(&self) -> bool {
        self.is_observed
    }

    pub fn observer(&mut self) -> &mut Observer {
        &mut self.jit.vm.observer
    }

    pub fn state(&self) -> State<'_> {
        let vm = &self.jit.vm;
        State {
            program: self.program,
            max_length: MAX_STRING_LENGTH,
            values: &vm.runtime.values,
            vm,
        }
    }
}
