//! Passes control from one instruction to the next.
//!
//! Each instruction has a small function that ends by calling the next one's, with the registers
//! as arguments. An optimising compiler turns those calls into jumps. Nothing depends on that:
//! after `FUEL` calls the chain returns to `Core::run`, which also looks for an interrupt.

use std::cell::Cell;

use super::Core;
use super::handlers::Kind;
use super::registers::Registers;
use crate::bytecode::{CELL, Instruction};
use crate::machine::fault::Fault;

/// Few enough that the chain fits on the native stack even when nothing is optimised.
pub const FUEL: isize = 1024;

pub type Handler = unsafe fn(&mut Core, *const Threaded, *mut i64, i64, isize);

/// An instruction with the function that carries it out, and perhaps some that follow it.
pub struct Threaded {
    /// Changes when native code that starts here is ready.
    pub handler: Cell<Handler>,
    pub instruction: Instruction,
}

/// Why the chain of instructions has returned.
pub enum Pause {
    OutOfFuel,
    /// The instruction at `position` needs `Core::control`.
    Control,
    Fault(Fault),
}

impl From<Fault> for Pause {
    #[inline(always)]
    fn from(fault: Fault) -> Pause {
        Pause::Fault(fault)
    }
}

/// What one kind of instruction does.
pub trait Step {
    const KIND: Kind;

    /// A step that fails has changed nothing but the registers.
    ///
    /// # Safety
    /// The core's invariants hold for the registers, and the instruction at `pc` is of this kind.
    unsafe fn run(registers: &mut Registers) -> Result<(), Pause>;
}

/// Something that is made for each kind of step.
pub trait StepUser {
    type Output;

    fn with<S: Step>() -> Self::Output;
}

/// Makes the handler for one instruction.
pub struct Single;

impl StepUser for Single {
    type Output = Handler;

    fn with<S: Step>() -> Handler {
        single::<S>
    }
}

/// Steps that one handler runs in a row, written as a tuple. Only the last may jump.
pub trait Sequence {
    const KINDS: &[Kind];

    /// # Safety
    /// The core's invariants hold for the registers, and the instructions from `pc` are of `KINDS`.
    unsafe fn run(core: &mut Core, pc: *const Threaded, sp: *mut i64, top: i64, fuel: isize);
}

macro_rules! tuples_are_sequences {
    ($(($($step:ident),+))*) => {$(
        impl<$($step: Step),+> Sequence for ($($step),+) {
            const KINDS: &[Kind] = &[$($step::KIND),+];

            unsafe fn run(core: &mut Core, pc: *const Threaded, sp: *mut i64, top: i64, fuel: isize) {
                let mut registers = Registers::new(core, pc, sp, top, fuel);
                // SAFETY: as the caller promises, and each step keeps the invariants for the next.
                unsafe {
                    $(
                        let before = registers.advance();
                        if $step::run(&mut registers).is_err() {
                            let (sp, top) = before.settle();
                            return run_alone(registers.core, registers.pc, sp, top, fuel);
                        }
                    )+
                    proceed(registers)
                }
            }
        }
    )*};
}

tuples_are_sequences! {
    (A, B) (A, B, C) (A, B, C, D) (A, B, C, D, E)
}

/// The handler for one instruction.
///
/// # Safety
/// The core's invariants hold for the registers, and the instruction at `pc` is of the step's kind.
unsafe fn single<S: Step>(
    core: &mut Core,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
) {
    let mut registers = Registers::new(core, pc, sp, top, fuel);
    // SAFETY: as the caller promises.
    unsafe {
        registers.advance();
        match S::run(&mut registers) {
            Ok(()) => proceed(registers),
            Err(why) => pause(registers.core, pc, sp, top, why),
        }
    }
}

/// Runs the instruction at `pc` without those that follow it. A sequence leaves it to this to say
/// why a step has failed, which keeps the sequence small.
///
/// # Safety
/// The core's invariants hold for the registers.
#[cold]
#[inline(never)]
pub unsafe fn run_alone(core: &mut Core, pc: *const Threaded, sp: *mut i64, top: i64, fuel: isize) {
    // SAFETY: the handler is the one for the instruction.
    unsafe { Kind::of(&(*pc).instruction).handler()(core, pc, sp, top, fuel) }
}

/// Goes on to the next instruction.
///
/// # Safety
/// The core's invariants hold for the registers, with `next` as the instruction.
#[inline(always)]
unsafe fn proceed(Registers { core, next, stack, fuel, .. }: Registers) {
    // SAFETY: as the caller promises.
    unsafe {
        let (sp, top) = stack.settle();
        if fuel <= 1 {
            return run_out_of_fuel(core, next, sp, top);
        }
        (*next).handler.get()(core, next, sp, top, fuel - 1);
    }
}

#[cold]
#[inline(never)]
unsafe fn run_out_of_fuel(core: &mut Core, pc: *const Threaded, sp: *mut i64, top: i64) {
    // SAFETY: the registers are those of `proceed`.
    unsafe { pause(core, pc, sp, top, Pause::OutOfFuel) }
}

/// Stores the registers in the core, which ends the chain.
///
/// # Safety
/// The core's invariants hold for the registers.
#[cold]
#[inline(never)]
unsafe fn pause(core: &mut Core, pc: *const Threaded, sp: *mut i64, top: i64, why: Pause) {
    // SAFETY: the stack has room to save its top.
    unsafe { *sp = top };
    (core.position, core.sp, core.pause) = (core.position_of(pc), core.address(sp) + CELL, why);
}
