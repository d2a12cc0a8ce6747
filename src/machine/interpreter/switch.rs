//! Chains handlers in WebAssembly, where a call from one to the next costs more than most do.
//!
//! One loop holds the superinstructions and the light handlers, as the arms of a switch. The other
//! handlers are called from outside it, and return.

use super::Interpreter;
use super::dispatch::{HandlerFn, Superinstruction, Threaded, run_out_of_fuel};
use super::handlers::*;
use super::registers::Registers;
use super::superinstructions::with_superinstructions;

/// The registers between two handlers: `pc`, `sp`, the top and the fuel.
pub type Continuation = (*const Threaded, *mut i64, i64, isize);

macro_rules! arms {
    ($(($($handler:ident)+))*) => { pastey::paste! {
        /// The arm that an instruction takes.
        #[derive(Clone, Copy, Default)]
        pub enum Selected {
            #[default]
            OwnHandler,
            $([<$($handler)+>],)*
        }

        pub const SUPERINSTRUCTIONS: &[(&[Opcode], Selected)] =
            &[$((<($($handler,)+)>::OPCODES, Selected::[<$($handler)+>])),*];

        /// Runs arms until the fuel is spent, or an instruction needs its own handler. One that
        /// fails does, to say why.
        ///
        /// # Safety
        /// The interpreter's invariants hold for the registers.
        #[inline(always)]
        unsafe fn run_arms(vm: &mut Interpreter, (mut pc, mut sp, mut top, mut fuel): Continuation) -> Continuation {
            while fuel > 0 {
                let mut registers = Registers::new(vm, pc, sp, top, fuel);
                // SAFETY: the linker has selected the arm for these instructions.
                unsafe {
                    match (*pc).arm.get() {
                        Selected::OwnHandler => break,
                        $(Selected::[<$($handler)+>] => match <($($handler,)+)>::run(&mut registers) {
                            Ok(()) => (sp, top) = registers.stack.settle(),
                            Err((sp, top)) => return (registers.pc, sp, top, fuel),
                        })*
                    }
                }
                (pc, fuel) = (registers.next, registers.fuel - 1);
            }
            (pc, sp, top, fuel)
        }
    } };
}

// The light handlers are those that call nothing. A call would keep the loop's locals in memory.
with_superinstructions!(arms(Push)(Load)(Store)(Address)(Offset)(Drop)(Duplicate)(UndefineOne)(
    FetchByte
)(FetchSmall)(FetchLong)(FetchWord)(Fetch)(FetchCharacter)(Length)(
    AssignByte
)(AssignSmall)(AssignLong)(AssignWord)(Assign)(Index)(IndexOpen)(
    IndexRefCounted
)(IndexShort)(Follow)(TextOfShort)(TextOfCharacter)(Check)(CheckResult)(
    CheckPointer
)(Add)(Subtract)(Multiply)(Div)(Mod)(Remainder)(Wrapping)(Min)(Max)(Negate)(
    Abs
)(Truncate)(And)(Or)(Xor)(Not)(ShiftLeft)(ShiftRight)(Compare)(AddReal)(
    SubtractReal
)(MultiplyReal)(DivideReal)(NegateReal)(AbsReal)(SquareRoot)(CompareReal)(
    ToReal
)(InSet)(Include)(Exclude)(InRange)(Jump)(JumpIf)(Switch)(ForNext)(Call)(
    Return
)(ReturnValue));

pub fn select(threaded: &Threaded, superinstruction: Selected) {
    threaded.arm.set(superinstruction);
}

/// What to call to start a chain at an instruction.
pub fn entry(_: &Threaded) -> HandlerFn {
    run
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
    vm.continuation = Some((pc, sp, top, fuel));
}

/// # Safety
/// The interpreter's invariants hold for the registers.
unsafe fn run(vm: &mut Interpreter, pc: *const Threaded, sp: *mut i64, top: i64, fuel: isize) {
    let mut next = Some((pc, sp, top, fuel));
    // SAFETY: as the caller promises, and each handler keeps the invariants for the next.
    unsafe {
        while let Some(registers) = next {
            let (pc, sp, top, fuel) = run_arms(vm, registers);
            if fuel <= 0 {
                return run_out_of_fuel(vm, pc, sp, top);
            }
            (*pc).handler.get()(vm, pc, sp, top, fuel);
            next = vm.continuation.take();
        }
    }
}
