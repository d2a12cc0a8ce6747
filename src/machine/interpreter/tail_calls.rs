//! Chains handlers by calls. An optimising compiler turns those into jumps, but nothing depends on that.

use super::Interpreter;
use super::dispatch::{HandlerFn, Superinstruction, Threaded, proceed, run_alone};
use super::handlers::*;
use super::registers::Registers;
use super::superinstructions::with_superinstructions;

/// What stands for a superinstruction.
pub type Selected = HandlerFn;

macro_rules! table {
    ($(($($handler:ident)+))*) => {
        pub const SUPERINSTRUCTIONS: &[(&[Opcode], Selected)] =
            &[$((<($($handler),+)>::OPCODES, fused::<($($handler),+)>)),*];
    };
}

with_superinstructions!(table);

pub fn select(threaded: &Threaded, superinstruction: Selected) {
    threaded.handler.set(superinstruction);
}

/// What to call to start a chain at an instruction.
pub fn entry(threaded: &Threaded) -> HandlerFn {
    threaded.handler.get()
}

/// # Safety
/// The interpreter's invariants hold for the registers.
#[inline(always)]
pub unsafe fn pass_on(
    vm: &mut Interpreter,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
) {
    // SAFETY: as the caller promises.
    unsafe { (*pc).handler.get()(vm, pc, sp, top, fuel) }
}

/// The handler for a superinstruction.
///
/// # Safety
/// The interpreter's invariants hold for the registers, and the instructions from `pc` are its own.
unsafe fn fused<H: Superinstruction>(
    vm: &mut Interpreter,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
) {
    let mut registers = Registers::new(vm, pc, sp, top, fuel);
    // SAFETY: as the caller promises.
    unsafe {
        match H::run(&mut registers) {
            Ok(()) => proceed(registers),
            Err((sp, top)) => run_alone(registers.vm, registers.pc, sp, top, fuel),
        }
    }
}
