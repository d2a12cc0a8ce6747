//! Passes control from one instruction to the next.
//!
//! Each instruction has a small function, its handler, that takes the registers as arguments and
//! ends by passing them on, in the way of `tail_calls.rs` or of `switch.rs`. After `FUEL` handlers
//! the chain returns to `Interpreter::run`, which also looks for an interrupt.

use std::cell::Cell;

use super::handlers::Opcode;
use super::registers::Registers;
use super::{Interpreter, chaining};
use crate::bytecode::{CELL, Instruction};
use crate::machine::fault::Stop;

/// Few enough that the chain fits on the native stack even when nothing is optimised.
pub const FUEL: isize = 1024;

pub type HandlerFn = unsafe fn(&mut Interpreter, *const Threaded, *mut i64, i64, isize);

/// An instruction with the function that carries it out, and perhaps some that follow it.
pub struct Threaded {
    /// Changes when native code that starts here is ready.
    pub handler: Cell<HandlerFn>,
    pub instruction: Instruction,
    #[cfg(target_family = "wasm")]
    pub arm: Cell<chaining::Selected>,
}

impl Threaded {
    pub fn new(instruction: Instruction) -> Threaded {
        Threaded {
            handler: Opcode::of(&instruction).handler().into(),
            instruction,
            #[cfg(target_family = "wasm")]
            arm: Cell::default(),
        }
    }
}

/// Why the chain of instructions has returned.
pub enum Yield {
    OutOfFuel,
    /// The instruction at `position` needs `Interpreter::control`.
    Control,
    /// The handler at `position` is `trap`.
    Trap,
    Stop(Stop),
}

impl<T: Into<Stop>> From<T> for Yield {
    #[inline(always)]
    fn from(stop: T) -> Yield {
        Yield::Stop(stop.into())
    }
}

/// What one kind of instruction does.
pub trait Handler {
    const OPCODE: Opcode;

    /// A handler that fails has changed nothing but the registers.
    ///
    /// # Safety
    /// The interpreter's invariants hold for the registers, and the instruction at `pc` has this opcode.
    unsafe fn run(registers: &mut Registers) -> Result<(), Yield>;
}

/// Something that is made for each handler.
pub trait HandlerUser {
    type Output;

    fn with<H: Handler>() -> Self::Output;
}

/// Makes the handler for one instruction.
pub struct Single;

impl HandlerUser for Single {
    type Output = HandlerFn;

    fn with<H: Handler>() -> HandlerFn {
        single::<H>
    }
}

/// Handlers that run in a row as one, written as a tuple. Only the last may jump.
pub trait Superinstruction {
    const OPCODES: &[Opcode];

    /// If a handler fails, `pc` is left at its instruction, and the error is the `sp` and top before it.
    ///
    /// # Safety
    /// The interpreter's invariants hold for the registers, and the instructions from `next` are of `OPCODES`.
    unsafe fn run(registers: &mut Registers) -> Result<(), (*mut i64, i64)>;
}

macro_rules! tuples_are_superinstructions {
    ($(($($handler:ident),+))*) => {$(
        impl<$($handler: Handler),+> Superinstruction for ($($handler,)+) {
            const OPCODES: &[Opcode] = &[$($handler::OPCODE),+];

            #[inline(always)]
            unsafe fn run(registers: &mut Registers) -> Result<(), (*mut i64, i64)> {
                // SAFETY: as the caller promises, and each handler keeps the invariants for the next.
                unsafe {
                    $(
                        let before = registers.advance();
                        if let Err(why) = $handler::run(registers) {
                            // These handlers' faults own nothing, and a destructor would be a call.
                            std::mem::forget(why);
                            return Err(before.settle());
                        }
                    )+
                }
                Ok(())
            }
        }
    )*};
}

tuples_are_superinstructions! {
    (A) (A, B) (A, B, C) (A, B, C, D) (A, B, C, D, E)
}

/// The handler for one instruction.
///
/// # Safety
/// The interpreter's invariants hold for the registers, and the instruction at `pc` has the handler's opcode.
unsafe fn single<H: Handler>(
    vm: &mut Interpreter,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
) {
    let mut registers = Registers::new(vm, pc, sp, top, fuel);
    // SAFETY: as the caller promises.
    unsafe {
        registers.advance();
        match H::run(&mut registers) {
            Ok(()) => proceed(registers),
            Err(why) => suspend(registers.vm, pc, sp, top, fuel, why),
        }
    }
}

/// Runs the instruction at `pc` without those that follow it. A superinstruction leaves it to this to say
/// why a handler has failed, which keeps it small.
///
/// # Safety
/// The interpreter's invariants hold for the registers.
#[cold]
#[inline(never)]
pub unsafe fn run_alone(
    vm: &mut Interpreter,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
) {
    // SAFETY: the handler is the one for the instruction.
    unsafe { Opcode::of(&(*pc).instruction).handler()(vm, pc, sp, top, fuel) }
}

/// Goes on to the next instruction.
///
/// # Safety
/// The interpreter's invariants hold for the registers, with `next` as the instruction.
#[inline(always)]
pub unsafe fn proceed(Registers { vm, next, stack, fuel, .. }: Registers) {
    // SAFETY: as the caller promises.
    unsafe {
        let (sp, top) = stack.settle();
        if fuel <= 1 {
            return run_out_of_fuel(vm, next, sp, top);
        }
        chaining::pass_on(vm, next, sp, top, fuel - 1);
    }
}

#[cold]
#[inline(never)]
pub unsafe fn run_out_of_fuel(vm: &mut Interpreter, pc: *const Threaded, sp: *mut i64, top: i64) {
    // SAFETY: the registers are those of `proceed`.
    unsafe { suspend(vm, pc, sp, top, 0, Yield::OutOfFuel) }
}

/// Stands in for the handler of an instruction that someone else is to run, such as native code.
///
/// # Safety
/// The interpreter's invariants hold for the registers.
pub unsafe fn trap(vm: &mut Interpreter, pc: *const Threaded, sp: *mut i64, top: i64, fuel: isize) {
    // SAFETY: as the caller promises.
    unsafe { suspend(vm, pc, sp, top, fuel, Yield::Trap) }
}

/// Stores the registers in the interpreter, which ends the chain.
///
/// # Safety
/// The interpreter's invariants hold for the registers.
#[cold]
#[inline(never)]
unsafe fn suspend(
    vm: &mut Interpreter,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
    why: Yield,
) {
    // SAFETY: the stack has room to save its top.
    unsafe { *sp = top };
    (vm.position, vm.sp) = (vm.position_of(pc), vm.address(sp) + CELL);
    (vm.fuel, vm.yielded) = (fuel, why);
}
