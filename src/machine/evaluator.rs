//! Works out a debugger's expression in the memory of a machine that is at rest.

use std::io::{empty, sink};
use std::time::Duration;

use super::builtins::Builtins;
use super::fault::{Fault, Stop};
use super::files::{Files, Runtime};
use super::host::{Host, Platform};
use super::inspect::{MAX_STRING_LENGTH, Program, State};
use super::interpreter::Interpreter;
use super::interpreter::dispatch::{FUEL, Yield};
use super::memory::Memory;
use super::values::Values;
use super::{Machine, report};
use crate::bytecode::Bytecode;
use crate::diagnostic::Diagnostic;
use crate::model::{Model, RoutineId};
use crate::source::Sources;

/// An expression is given up after about this many instructions.
const MAX_INSTRUCTIONS: isize = 30_000_000;

pub struct Evaluator<'a> {
    vm: Interpreter<'a>,
    routine: RoutineId,
    first_constant: usize,
}

/// An expression changes nothing, so it never asks for the time or for chance.
struct Nowhere;

impl Platform for Nowhere {
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn sleep(&self, _: Duration) {}

    fn random_seed(&self) -> u32 {
        0
    }
}

impl<'a> Evaluator<'a> {
    /// The bytecode is the program's with a probe's routine added. That has no effects, and the
    /// program has left room for its constants.
    pub fn new(
        model: &'a Model,
        bytecode: &'a Bytecode,
        routine: RoutineId,
        first_constant: usize,
    ) -> Evaluator<'a> {
        let runtime = Runtime {
            values: Values::new(model, bytecode, Memory::reserve(0, &Nowhere), Vec::new()),
            files: Files::new(empty(), sink(), Host::bare(&Nowhere, model.code_page), false),
        };
        let vm = Interpreter::new(runtime, Builtins::new(String::new()));
        Evaluator { vm, routine, first_constant }
    }

    /// Runs the probe inside the activation at a depth. `look` sees its frame at depth 1, and any error.
    pub fn run<T>(
        &mut self,
        machine: &mut Machine,
        depth: usize,
        sources: &Sources,
        look: impl FnOnce(State, Option<Diagnostic>) -> T,
    ) -> T {
        let lender = &mut machine.jit.vm;
        let entered = self.vm.enter_guest(lender, depth, self.routine, self.first_constant);
        let fault = entered.err().or_else(|| self.finish());

        let (vm, values) = (&self.vm, &self.vm.runtime.values);
        let program = Program { sources, model: values.model, bytecode: values.bytecode };
        let state = State { program, max_length: MAX_STRING_LENGTH, values, vm };
        let error = fault.as_ref().map(|fault| report::explain(fault, &state));
        let seen = look(state, error);

        self.vm.leave_guest(lender, !matches!(fault, Some(Fault::OutOfMemory(_))));
        if self.vm.runtime.files.host.interrupt.is_raised() {
            self.vm.runtime.files.host.interrupt = Default::default();
        }
        seen
    }

    fn finish(&mut self) -> Option<Fault> {
        let mut instructions = 0;
        loop {
            instructions += FUEL;
            if instructions > MAX_INSTRUCTIONS {
                self.vm.runtime.files.host.interrupt.raise();
            }
            self.vm.fuel = FUEL;
            match self.vm.run(false) {
                Yield::Stop(Stop::Fault(fault)) => return Some(fault),
                Yield::Stop(_) => return None,
                _ => {}
            }
        }
    }
}
