//! The stack machine. It runs verified bytecode, and explains any error in the source's terms.
//! `vm` holds the inner loop and all the unsafe code; the rest serves it.

mod builtins;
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
pub mod numerals;
mod post_mortem;
mod report;
mod values;

use std::io::{Read, Write};

use crate::diagnostic::Diagnostic;
use crate::model::SymbolId;
use builtins::Builtins;
pub use fault::allowances::Allowance;
use fault::{Fault, FileFault, Stop};
pub use files::ExternalFile;
use files::Runtime;
pub use host::interrupt::Interrupt;
use inspect::{Program, State};
use interpreter::dispatch::FUEL;
use native::Jit;
use values::Values;

/// Everything outside the program that a run may touch.
pub struct Environment<'a> {
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    /// Each line of output is passed on at once.
    pub is_interactive: bool,
    pub files: Vec<(SymbolId, &'a dyn ExternalFile)>,
    pub host: host::Host<'a>,
    pub max_memory: usize,
    pub allowed: &'a [Allowance],
    pub interrupt: &'a Interrupt,
    pub native: NativeCode,
    pub observer: Option<&'a mut dyn Observer>,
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

/// Watches code that was compiled to be observed.
pub trait Observer {
    /// Called before each step, and at an error. Says whether the run should go on.
    fn observe(&mut self, state: &State) -> bool;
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

/// Runs a program. Also gives the warnings about its input, and about what was allowed.
pub fn run(program: Program, environment: Environment) -> (Ending, Vec<Diagnostic>) {
    let Environment {
        input,
        output,
        is_interactive,
        files,
        max_memory,
        allowed,
        interrupt,
        native,
        mut observer,
        host,
    } = environment;
    let memory = memory::Memory::reserve(max_memory);
    let limit = max_memory.min(memory.size() / 2);
    memory.expect_much_in(0..limit);
    memory.expect_much_in(limit..memory.size());
    let streams = files::Streams { input, output, is_interactive, interrupt, host };
    let runtime = Runtime {
        values: Values::new(program.model, program.bytecode, memory, limit, allowed.to_vec()),
        files: files::Files::new(streams, program.model.dialect.fpc_files),
    };
    let builtins = Builtins::new(program.sources.files()[0].name());
    let mut vm = interpreter::Interpreter::new(runtime, builtins);
    let started = vm.start().map_err(Stop::from).and_then(|_| {
        vm.runtime.start_screen()?;
        vm.runtime.open_outermost_files(files)
    });
    let (mut jit, mut warnings) = (Jit::new(vm, native), Vec::new());
    let mut stop = started.err().unwrap_or_else(|| {
        loop {
            let Err(stop) = jit.run(FUEL) else { continue };
            let vm = &mut jit.vm;
            match stop {
                Stop::Observe => {
                    let state = State { program, values: &vm.runtime.values, vm };
                    if observer.as_mut().is_some_and(|observer| !observer.observe(&state)) {
                        break stop;
                    }
                }
                Stop::Fault(fault) => {
                    let (place, allowances) = (vm.site().span, &mut vm.runtime.values.allowances);
                    let Some(allowance) =
                        Allowance::of(&fault).filter(|&kind| allowances.has(kind))
                    else {
                        break fault.into();
                    };
                    if allowances.is_new(place, allowance) {
                        let state = State { program, values: &vm.runtime.values, vm };
                        warnings.push(report::allowed(&fault, allowance, &state));
                    }
                    if let Err(fault) = vm.recover(fault) {
                        break fault.into();
                    }
                }
                _ => break stop,
            }
        }
    });
    let vm = &mut jit.vm;
    if let Err(fault) = vm.runtime.files.flush_all()
        && matches!(stop, Stop::Halt | Stop::Abort | Stop::OutputClosed)
    {
        stop = fault;
    }
    let state = State { program, values: &vm.runtime.values, vm };
    let (code, halt) = vm.builtins.exit_code(state.values);
    let ending = match &stop {
        Stop::Halt if code != 0 => {
            warnings.push(report::exit_code(code, halt.unwrap_or(state.site().span)));
            Ending::Aborted
        }
        Stop::Halt => Ending::Finished,
        Stop::Abort => Ending::Aborted,
        Stop::Observe => Ending::Abandoned,
        Stop::OutputClosed => Ending::Abandoned,
        Stop::Fault(error @ Fault::File(fault)) if matches!(**fault, FileFault::Host { .. }) => {
            Ending::FileFailed(report::explain(error, &state, interrupt))
        }
        Stop::Fault(error) => {
            let mut diagnostic = report::explain(error, &state, interrupt);
            if state.has_started() {
                diagnostic.calls = post_mortem::calls(&state);
                observer.map(|observer| observer.observe(&state));
            }
            Ending::Failed(diagnostic)
        }
    };
    let doubts = &state.vm.runtime.files.warnings;
    warnings.extend(doubts.ignored_comma().map(|(number, at)| report::ignored_comma(number, at)));
    warnings.extend(doubts.ran_out.map(report::input_ran_out));
    (ending, warnings)
}
