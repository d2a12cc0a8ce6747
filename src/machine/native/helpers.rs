//! The functions that native code calls. Each takes the core that the code was made for.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::entry::LEFT;
use crate::bytecode::CELL;
use crate::machine::interpreter::Core;
use crate::machine::interpreter::dispatch::{FUEL, Step, StepUser, Threaded};
use crate::machine::interpreter::registers::Registers;
use crate::model::{Id, RoutineId};

/// What native code leaves behind for the stack machine.
#[derive(Default)]
pub struct Trail {
    /// One for each call that was in progress, the innermost first.
    pub departures: Vec<Departure>,
    /// The instruction at the innermost position has been carried out.
    pub is_performed: bool,
    /// A panic, such as one in the host's streams, which cannot unwind through native code.
    pub panic: Option<Box<dyn Any + Send>>,
}

pub struct Departure {
    pub position: usize,
    pub frame: *mut i64,
    /// The first free cell of the operand stack.
    pub sp: *mut i64,
}

/// Stands for a routine that has no code yet, so that the stack machine makes the call.
pub extern "C" fn not_compiled(_: *mut i64, _: i64, _: i64, _: i64, _: i64, _: i64) -> i64 {
    LEFT
}

/// `place` has a position in its low half, and the depth of the operand stack in its high half.
pub extern "C" fn depart(core: &mut Core, place: u64, frame: *mut i64, bottom: *mut i64) -> i64 {
    let (position, sp) = (place as u32 as usize, bottom.wrapping_add((place >> 32) as usize));
    core.native.trail.departures.push(Departure { position, frame, sp });
    LEFT
}

pub extern "C" fn undefine(core: &mut Core, first: *mut i64, count: usize) {
    let address = core.address(first);
    // The cells are part of a frame, so they are in memory.
    let _ = core.runtime.memory.undefine(address, count * CELL);
}

pub extern "C" fn make_closure(core: &mut Core, routine: usize) -> usize {
    core.make_closure(RoutineId::new(routine))
}

pub extern "C" fn drop_closures(core: &mut Core, count: usize) {
    core.drop_closures(count)
}

pub extern "C" fn routine_of(core: &mut Core, closure: usize) -> usize {
    core.routine_of_closure(closure).map_or(usize::MAX, RoutineId::index)
}

/// Gives the address of `perform` for a kind of step.
pub struct Performer;

impl StepUser for Performer {
    type Output = usize;

    fn with<S: Step>() -> usize {
        perform::<S> as *const () as usize
    }
}

/// Runs one step of the stack machine, and gives 0 if native code may go on.
///
/// # Safety
/// The instruction at `pc` is of the step's kind, and neither jumps nor calls. Its operands are in
/// the cells below `sp`, and the display shows the frames of its slots.
unsafe extern "C" fn perform<S: Step>(core: &mut Core, pc: *const Threaded, sp: *mut i64) -> i64 {
    let had_shadow = core.runtime.memory.has_shadow;
    // SAFETY: as the caller promises. Under an empty stack there is a cell to spare.
    let outcome = catch_unwind(AssertUnwindSafe(|| unsafe {
        let mut registers = Registers::new(core, pc, sp.sub(1), *sp.sub(1), FUEL);
        registers.advance();
        match S::run(&mut registers) {
            Ok(()) => _ = registers.stack.save(),
            Err(why) => {
                registers.core.pause = why;
                return false;
            }
        }
        true
    }));
    match outcome {
        Ok(true) if core.runtime.memory.has_shadow == had_shadow => return 0,
        Ok(is_performed) => core.native.trail.is_performed = is_performed,
        Err(panic) => core.native.trail.panic = Some(panic),
    }
    LEFT
}
