//! The machine's core: its registers, its display, and the only unsafe code in the crate.
//!
//! The inner loop does not check three kinds of access. Each rests on an invariant that the
//! verifier proves for the code and that calls and returns keep:
//!
//! - **Code.** `pc` points at an instruction of the running routine. Every jump, table
//!   entry and fall-through stays inside its routine.
//! - **Slots.** For each level up to the running routine's, the display points at memory with
//!   room for the frame of the routine around it at that level, and every slot lies in that frame.
//! - **Stack.** `sp` is the verified depth above the bottom of the routine's operand stack, and a
//!   call has checked that the deepest stack fits below the end of memory.
//!
//! Nothing that they depend on is kept in the program's memory. Any address that a program
//! computes is checked against the end of memory when it is used.

mod control;
pub mod dispatch;
mod frames;
pub mod handlers;
mod link;
mod recover;
pub mod registers;
mod stack;
mod stack_maps;
mod superinstructions;
mod unwind;
pub mod verify;

use std::sync::atomic::{AtomicBool, Ordering};

use super::fault::Fault;
use super::inspect::State;
use super::memory::Memory;
use super::{Interrupt, NativeCode, Observer, Program, Runtime};
use crate::bytecode::{CELL, FIRST_CONSTANT, Slot};
use crate::machine::builtins::Builtins;
use crate::machine::fault::Stop;
use crate::machine::native;
use crate::model::RoutineId;
use dispatch::{FUEL, HandlerFn, Threaded, Yield};
pub use frames::Frame;
pub use link::Linked;

const DISPLAY_SIZE: usize = Slot::CONSTANTS as usize + 1;

pub struct Interpreter<'a> {
    pub display: [*mut i64; DISPLAY_SIZE],
    pub calls: Vec<Activation>,
    /// The address that `budget.stack_limit` stands for, in bytes.
    pub stack_limit: usize,
    pub stop: &'a AtomicBool,
    /// The instruction being run and the address of the stack's first free cell. The inner loop
    /// keeps them in registers, and stores them here for a service or at a stop.
    pub position: usize,
    pub sp: usize,
    pub pause: Yield,
    control: control::ControlStacks,
    pub native: native::Native,
    program: Program<'a>,
    pub linked: &'a Linked<'a>,
    pub(super) runtime: Runtime<'a>,
    pub(super) builtins: Builtins,
}

/// A call in progress.
pub struct Activation {
    pub return_to: *const Threaded,
    pub frame: *mut i64,
    /// What the display held at the routine's level.
    pub saved: *mut i64,
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(
        program: Program<'a>,
        linked: &'a Linked<'a>,
        runtime: Runtime<'a>,
        interrupt: &'a Interrupt,
        native: NativeCode,
        builtins: Builtins,
    ) -> Interpreter<'a> {
        Interpreter {
            display: [runtime.values.memory.base.cast(); DISPLAY_SIZE],
            calls: Vec::new(),
            stack_limit: 0,
            stop: interrupt.flag(),
            position: 0,
            sp: 0,
            pause: Yield::OutOfFuel,
            control: control::ControlStacks::default(),
            native: native::Native::new(native),
            program,
            linked,
            runtime,
            builtins,
        }
    }

    /// Lays out the constants and the main program's frame, and gives that frame's address.
    pub(super) fn start(&mut self) -> Result<usize, Fault> {
        let constants: &[u8] = bytemuck::cast_slice(self.linked.bytecode.constants.cells());
        let (frame, main) = (constants.len(), self.linked.entries[RoutineId::MAIN]);
        self.reach(frame, main.total_cells)?;
        self.runtime.values.memory.bytes_mut(0, frame)?.copy_from_slice(constants);
        self.runtime.values.memory.define(FIRST_CONSTANT, frame - FIRST_CONSTANT)?;
        if !self.program.model.dialect.zeroed_globals {
            self.runtime.values.memory.undefine(frame, main.frame_cells as usize * CELL)?;
        }
        self.display[0] = self.pointer(frame);
        // The core is at rest with the top of the stack saved, so one cell is in use.
        self.sp = frame + (main.frame_cells as usize + 1) * CELL;
        Ok(frame)
    }

    /// Runs until the program stops. `start` must have succeeded.
    pub(super) fn run(&mut self, observer: &mut Option<&mut dyn Observer>) -> Stop {
        assert!(self.sp > 0, "the main program has its frame");
        self.prepare_native();
        loop {
            // Once interrupted, it goes on to a jump or a call, where the variables are in order.
            let is_interrupted = self.stop.load(Ordering::Relaxed);
            let Threaded { handler, instruction } = &self.linked.code[self.position];
            if is_interrupted && instruction.may_repeat() {
                return Fault::Interrupted.into();
            }
            let (handler, fuel) = if is_interrupted {
                (dispatch::run_alone as HandlerFn, 1)
            } else {
                (handler.get(), FUEL)
            };
            let (pc, sp) = (self.instruction(self.position), self.pointer(self.sp - CELL));
            // SAFETY: `start`, `control` or the last pause has left the invariants true.
            unsafe { handler(self, pc, sp, *sp, fuel) };
            let outcome = match std::mem::replace(&mut self.pause, Yield::OutOfFuel) {
                Yield::OutOfFuel => {
                    self.sample();
                    Ok(())
                }
                Yield::Control => {
                    self.sample_now_and_then();
                    self.control(observer)
                }
                Yield::Stop(Stop::Fault(fault)) => self.recover(fault).map_err(Stop::from),
                Yield::Stop(stop) => Err(stop),
            };
            if let Err(fault) = outcome {
                return fault;
            }
        }
    }

    pub(super) fn state(&self) -> State<'_> {
        State { program: self.program, values: &self.runtime.values, vm: self }
    }

    /// Lets the stack reach some cells past an address, if the memory limit allows.
    fn reach(&mut self, address: usize, cells: u32) -> Result<(), Fault> {
        let address = address as u64 + u64::from(cells) * CELL as u64;
        if address <= self.runtime.values.budget.stack_limit as u64 {
            return Ok(());
        }
        let call_bytes = self.calls.len() * size_of::<Activation>()
            + self.runtime.values.pins.len() * size_of::<i64>()
            + self.control.bytes();
        self.runtime.values.budget.raise_stack(address, call_bytes)?;
        self.stack_limit = self.pointer(self.runtime.values.budget.stack_limit).addr();
        Ok(())
    }

    pub fn pointer(&self, address: usize) -> *mut i64 {
        self.runtime.values.memory.base.wrapping_add(address).cast()
    }

    #[inline(always)]
    pub fn address(&self, pointer: *mut i64) -> usize {
        pointer.addr() - self.runtime.values.memory.base.addr()
    }

    pub fn instruction(&self, position: usize) -> *const Threaded {
        self.linked.code.as_ptr().wrapping_add(position)
    }

    pub fn position_of(&self, pc: *const Threaded) -> usize {
        self.linked.position_of(pc)
    }
}
