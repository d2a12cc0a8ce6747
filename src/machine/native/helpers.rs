//! The functions that native code calls. Each takes the `Jit` that the code was made for.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Jit;
use super::entry::DEOPTIMIZED;
use crate::bytecode::CELL;
use crate::machine::fault::Stop;
use crate::machine::interpreter::dispatch::{FUEL, Handler, HandlerUser, Threaded, Yield};
use crate::machine::interpreter::registers::Registers;
use crate::model::{Id, RoutineId};

/// What native code hands over to the interpreter when it deoptimises.
#[derive(Default)]
pub struct Deoptimization {
    /// The calls that were in progress, the innermost first.
    pub frames: Vec<FrameState>,
    /// The instruction at the innermost position has been carried out.
    pub is_performed: bool,
    /// Why that instruction could not be carried out.
    pub stop: Option<Stop>,
    /// A panic, such as one in the host's streams, which cannot unwind through native code.
    pub panic: Option<Box<dyn Any + Send>>,
}

pub struct FrameState {
    pub position: usize,
    pub frame: *mut i64,
    /// The first free cell of the operand stack.
    pub sp: *mut i64,
}

/// Stands for a routine that has no code yet, so that the stack machine makes the call.
pub extern "C" fn not_compiled(_: *mut i64, _: i64, _: i64, _: i64, _: i64, _: i64) -> i64 {
    DEOPTIMIZED
}

/// `place` has a position in its low half, and the depth of the operand stack in its high half.
pub extern "C" fn record_frame(
    jit: &mut Jit,
    place: u64,
    frame: *mut i64,
    bottom: *mut i64,
) -> i64 {
    let (position, sp) = (place as u32 as usize, bottom.wrapping_add((place >> 32) as usize));
    jit.deoptimization.frames.push(FrameState { position, frame, sp });
    DEOPTIMIZED
}

pub extern "C" fn undefine(jit: &mut Jit, first: *mut i64, count: usize) {
    let address = jit.vm.address(first);
    // The cells are part of a frame, so they are in memory.
    let _ = jit.vm.runtime.values.memory.undefine(address, count * CELL);
}

/// Lets what a cell holds count as a value, even if it looks like poison.
pub extern "C" fn define(jit: &mut Jit, cell: *mut i64) {
    let address = jit.vm.address(cell);
    let memory = &mut jit.vm.runtime.values.memory;
    let _ = memory.set_word(address, memory.word(address));
}

pub extern "C" fn make_closure(jit: &mut Jit, routine: usize) -> usize {
    jit.vm.make_closure(RoutineId::new(routine))
}

pub extern "C" fn drop_closures(jit: &mut Jit, count: usize) {
    jit.vm.drop_closures(count)
}

pub extern "C" fn routine_of(jit: &mut Jit, closure: usize) -> usize {
    jit.vm.routine_of_closure(closure).map_or(usize::MAX, RoutineId::index)
}

/// Gives the address of `perform` for a handler.
pub struct Performer;

impl HandlerUser for Performer {
    type Output = usize;

    fn with<H: Handler>() -> usize {
        perform::<H> as *const () as usize
    }
}

/// Runs one handler of the stack machine, and gives 0 if native code may go on.
///
/// # Safety
/// The instruction at `pc` has the handler's opcode, and neither jumps nor calls. Its operands are in
/// the cells below `sp`, and the display shows the frames of its slots.
unsafe extern "C" fn perform<H: Handler>(jit: &mut Jit, pc: *const Threaded, sp: *mut i64) -> i64 {
    let had_shadow = jit.vm.runtime.values.memory.has_shadow;
    // SAFETY: as the caller promises. Under an empty stack there is a cell to spare.
    let outcome = catch_unwind(AssertUnwindSafe(|| unsafe {
        let mut registers = Registers::new(&mut jit.vm, pc, sp.sub(1), *sp.sub(1), FUEL);
        registers.advance();
        match H::run(&mut registers) {
            Ok(()) => _ = registers.stack.save(),
            Err(why) => {
                if let Yield::Stop(stop) = why {
                    jit.deoptimization.stop = Some(stop);
                }
                return false;
            }
        }
        true
    }));

    match outcome {
        Ok(true) if jit.vm.runtime.values.memory.has_shadow == had_shadow => return 0,
        Ok(is_performed) => jit.deoptimization.is_performed = is_performed,
        Err(panic) => jit.deoptimization.panic = Some(panic),
    }
    DEOPTIMIZED
}
