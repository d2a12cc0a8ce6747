//! Passes control from one instruction to the next.
//!
//! Each instruction has a small function that ends by calling the next one's, with the registers
//! as arguments. An optimising compiler turns those calls into jumps. Nothing depends on that:
//! after `FUEL` instructions the chain returns to `Core::run`, which also looks for an interrupt.

use super::registers::Registers;
use super::*;

pub const FUEL: isize = 4096;

pub type Handler = unsafe fn(&mut Core, *const Threaded, *mut i64, i64, isize);

/// An instruction with the function that carries it out.
pub struct Threaded {
    pub handler: Handler,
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

/// Defines `handler`, which gives the function for each instruction that the arms name.
///
/// An arm works on `$registers` and may leave early by `?`. Then `$failed` is called with the
/// registers as they were, so an arm changes no variable before its last `?`.
macro_rules! handlers {
    ($registers:ident -> $outcome:ty, $failed:path; $($pattern:pat => $body:expr,)*) => {
        pub(super) fn handler(instruction: &Instruction) -> Option<dispatch::Handler> {
            #[allow(unused_variables, reason = "here the patterns only choose")]
            match *instruction {
                $($pattern => Some({
                    #[inline(always)]
                    #[warn(unused_variables)]
                    unsafe fn work($registers: &mut Registers) -> $outcome {
                        // SAFETY: this function was chosen for the instruction at `pc`. What
                        // the arm does with the registers rests on the core's invariants.
                        unsafe {
                            let $pattern = (*$registers.pc).instruction else {
                                std::hint::unreachable_unchecked()
                            };
                            $body;
                        }
                        Ok(())
                    }
                    // SAFETY: the caller of a handler keeps the core's invariants, as `work` does.
                    |core, pc, sp, top, fuel| unsafe {
                        let mut registers = Registers { core, pc, next: pc.add(1), sp, top, fuel };
                        match work(&mut registers) {
                            Ok(()) => dispatch::proceed(registers),
                            Err(failure) => $failed(registers.core, pc, sp, top, fuel, failure),
                        }
                    }
                }),)*
                _ => None,
            }
        }
    };
}
pub(super) use handlers;

/// Goes on to the next instruction.
///
/// # Safety
/// The core's invariants hold for the registers, with `next` as the instruction.
#[inline(always)]
pub unsafe fn proceed(Registers { core, next, sp, top, fuel, .. }: Registers) {
    // SAFETY: as the caller promises.
    unsafe {
        if fuel <= 1 {
            return run_out_of_fuel(core, next, sp, top);
        }
        ((*next).handler)(core, next, sp, top, fuel - 1);
    }
}

#[cold]
#[inline(never)]
unsafe fn run_out_of_fuel(core: &mut Core, pc: *const Threaded, sp: *mut i64, top: i64) {
    // SAFETY: the registers are those of `proceed`.
    unsafe { pause(core, pc, sp, top, 0, Pause::OutOfFuel) }
}

/// Stores the registers in the core, which ends the chain.
///
/// # Safety
/// The core's invariants hold for the registers.
#[cold]
#[inline(never)]
pub unsafe fn pause(
    core: &mut Core,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    _: isize,
    why: Pause,
) {
    // SAFETY: the stack has room to save its top.
    unsafe { *sp = flip(top) };
    (core.position, core.sp, core.pause) = (core.position_of(pc), core.address(sp) + 1, why);
}

/// Runs the plain instructions in place of a fused one whose check has failed.
///
/// # Safety
/// The core's invariants hold for the registers.
#[cold]
#[inline(never)]
pub unsafe fn fall_back(
    core: &mut Core,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
    (): (),
) {
    // SAFETY: the verifier has checked that a fallback starts with the same stack.
    unsafe {
        match core.linked.fallbacks[core.position_of(pc)] {
            Some(plain) => proceed(Registers {
                next: core.instruction(plain as usize),
                core,
                pc,
                sp,
                top,
                fuel,
            }),
            None => pause(core, pc, sp, top, fuel, Fault::BadAddress.into()),
        }
    }
}
