//! The interpreter: its registers, its display and its calls. `handlers.rs` says what each
//! instruction does, and `dispatch.rs` how one leads to the next.
//!
//! The inner loop does not check three opcodes of access. Each rests on an invariant that the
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

#[cfg_attr(not(target_family = "wasm"), path = "tail_calls.rs")]
#[cfg_attr(target_family = "wasm", path = "switch.rs")]
mod chaining;
mod control;
pub mod dispatch;
mod frames;
mod guest;
pub mod handlers;
mod link;
mod observer;
mod recover;
pub mod registers;
mod stack;
mod stack_maps;
mod superinstructions;
mod unwind;
pub mod verify;

pub use frames::Frame;
pub use observer::{Guard, Observer, Step};

use crate::bytecode::{CELL, FIRST_CONSTANT, SiteId, Slot};
use crate::machine::builtins::Builtins;
use crate::machine::fault::Fault;
use crate::machine::files::Runtime;
use crate::machine::values::Values;
use crate::model::RoutineId;
use dispatch::{FUEL, HandlerFn, Threaded, Yield};
use link::Linked;

const DISPLAY_SIZE: usize = Slot::CONSTANTS as usize + 1;
/// A control instruction leaves the inner loop, which takes as long as about this many others.
const CONTROL_FUEL: isize = 60;

pub struct Interpreter<'a> {
    pub(super) display: [*mut i64; DISPLAY_SIZE],
    pub(super) calls: Vec<Activation>,
    /// The address that `budget.stack_limit` stands for, in bytes.
    pub(super) stack_limit: usize,
    /// The instruction being run, the address of the stack's first free cell, and how many more
    /// handlers may run. The inner loop keeps them in registers, and stores them when it yields.
    pub(super) position: usize,
    pub(super) sp: usize,
    pub(super) fuel: isize,
    yielded: Yield,
    /// What a handler hands back to the loop, unless it has yielded.
    #[cfg(target_family = "wasm")]
    continuation: Option<chaining::Continuation>,
    /// The source of the term that has failed, if the instruction is a formula.
    failed_term: Option<SiteId>,
    control: control::ControlStacks,
    pub(super) linked: Linked<'a>,
    pub(super) runtime: Runtime<'a>,
    pub(super) builtins: Builtins,
    pub(super) observer: Observer,
}

/// A call in progress.
pub(super) struct Activation {
    pub(super) return_to: *const Threaded,
    pub(super) frame: *mut i64,
    /// What the display held at the routine's level.
    pub(super) saved: *mut i64,
}

impl<'a> Interpreter<'a> {
    pub fn new(runtime: Runtime<'a>, builtins: Builtins) -> Interpreter<'a> {
        Interpreter {
            display: [runtime.values.memory.base.cast(); DISPLAY_SIZE],
            calls: Vec::new(),
            stack_limit: 0,
            position: 0,
            sp: 0,
            fuel: 0,
            yielded: Yield::OutOfFuel,
            #[cfg(target_family = "wasm")]
            continuation: None,
            failed_term: None,
            control: control::ControlStacks::default(),
            linked: Linked::new(runtime.values.bytecode)
                .expect("the compiler makes sound bytecode"),
            runtime,
            builtins,
            observer: Observer::default(),
        }
    }

    /// Lays out the constants and the main program's frame.
    pub fn start(&mut self) -> Result<(), Fault> {
        let constants: &[u8] = bytemuck::cast_slice(self.linked.bytecode.constants.cells());
        let (frame, main) = (constants.len(), self.linked.entries[RoutineId::MAIN]);
        self.reach(frame, main.total_cells)?;

        let Values { memory, model, .. } = &mut self.runtime.values;
        memory.bytes_mut(0, frame)?.copy_from_slice(constants);
        memory.define(FIRST_CONSTANT, frame - FIRST_CONSTANT)?;
        if !model.dialect.zeroed_globals {
            memory.undefine(frame, main.frame_cells as usize * CELL)?;
        }

        // At rest the top of the stack is saved, so one cell is in use.
        self.display[0] = self.pointer(frame);
        self.sp = frame + (main.frame_cells as usize + 1) * CELL;
        Ok(())
    }

    /// Runs until the fuel is spent, a trap is met or the program stops. `start` must have
    /// succeeded. If `ignores_trap`, the first instruction is run whatever its handler is.
    pub fn run(&mut self, mut ignores_trap: bool) -> Yield {
        assert!(self.sp > 0, "the main program has its frame");
        while self.fuel > 0 {
            // An interrupted program steps on to a jump or a call, where its variables are in order.
            let is_interrupted = self.runtime.files.host.interrupt.is_raised();
            let threaded = &self.linked.code[self.position];
            if is_interrupted && threaded.instruction.may_repeat() {
                return Fault::Interrupted.into();
            }
            let is_alone = std::mem::take(&mut ignores_trap) || is_interrupted;
            let handler =
                if is_alone { dispatch::run_alone as HandlerFn } else { chaining::entry(threaded) };
            let fuel = if is_interrupted { 1 } else { self.fuel };

            let (pc, sp) = (self.instruction(self.position), self.pointer(self.sp - CELL));
            // SAFETY: `start`, `control` or the last yield has left the invariants true.
            unsafe { handler(self, pc, sp, *sp, fuel) };

            match std::mem::replace(&mut self.yielded, Yield::OutOfFuel) {
                Yield::Control => {
                    self.fuel -= CONTROL_FUEL;
                    if let Err(stop) = self.control() {
                        return stop.into();
                    }
                }
                Yield::OutOfFuel if is_interrupted => self.fuel = FUEL,
                other => return other,
            }
        }
        Yield::OutOfFuel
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
