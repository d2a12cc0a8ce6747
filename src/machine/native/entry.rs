//! Enters native code from the stack machine, and puts the machine in order when it is left.

use super::backend::Compiled;
use super::helpers::FrameState;
use crate::bytecode::{CELL, Control, Entry, Instruction};
use crate::machine::NativeCode;
use crate::machine::interpreter::dispatch::{Threaded, Yield, run_alone};
use crate::machine::interpreter::{Activation, Interpreter};
use crate::model::Id;

/// A routine's first arguments are passed in registers as well as in its frame.
pub const REGISTER_ARGUMENTS: usize = 5;
/// What code gives when it has left the rest to the stack machine. Such a result is returned by
/// the machine too, so this is a number that no real has and that no program is likely to.
pub const DEOPTIMIZED: i64 = 0xFFF7_1EF7_1EF7_1EF7_u64 as i64;
/// Going in and out takes about as long as this many instructions.
const ENTRY_FUEL: isize = 24;

/// Takes a frame. A routine then takes arguments, and a loop the bottom of the operand stack.
pub type Function = unsafe extern "C" fn(*mut i64, i64, i64, i64, i64, i64) -> i64;

/// The handler of an instruction where native code starts.
///
/// # Safety
/// The core's invariants hold for the registers.
pub unsafe fn enter(
    vm: &mut Interpreter,
    pc: *const Threaded,
    sp: *mut i64,
    top: i64,
    fuel: isize,
) {
    // SAFETY: as the caller promises, and native code leaves the invariants true.
    unsafe {
        *sp = top;
        (vm.position, vm.sp) = (vm.position_of(pc), vm.address(sp) + CELL);
        vm.run_native();
        if fuel <= ENTRY_FUEL || !matches!(vm.pause, Yield::OutOfFuel) {
            return;
        }
        let (next, sp) = (vm.instruction(vm.position), vm.pointer(vm.sp - CELL));
        // Code that gave up at its very start must not be asked again.
        let handler = if next == pc { run_alone } else { (*next).handler.get() };
        handler(vm, next, sp, *sp, fuel - ENTRY_FUEL)
    }
}

impl Interpreter<'_> {
    /// # Safety
    /// The core is at rest, and its invariants hold.
    #[inline(never)]
    unsafe fn run_native(&mut self) {
        let Some((&Compiled { function, region, depth, .. }, window)) = self.code_here() else {
            return;
        };
        let entry = &self.linked.entries[region.routine];
        let (frame, sp) = (self.display[usize::from(entry.level)], self.pointer(self.sp));
        let operands = (entry.total_cells - entry.frame_cells) as usize * CELL;
        self.native.frame_limit = self.stack_limit.min(sp.addr() + operands + window);
        let mut arguments = [0; REGISTER_ARGUMENTS];
        if region.is_routine {
            // SAFETY: the frame is in memory, which has slack after it.
            arguments = unsafe { frame.cast::<[i64; REGISTER_ARGUMENTS]>().read() };
        } else {
            arguments[0] = sp.wrapping_sub(depth as usize).expose_provenance() as i64;
        }
        let ([a, b, c, d, e], level, is_function) = (arguments, entry.level, entry.is_function);
        (&raw mut *self).expose_provenance();
        // SAFETY: the code was made for this position of this run.
        match unsafe { function(frame, a, b, c, d, e) } {
            DEOPTIMIZED => self.restore_calls(),
            result => {
                let Activation { return_to, frame, saved } =
                    self.calls.pop().expect("only a routine that was called returns");
                self.display[usize::from(level)] = saved;
                // SAFETY: the caller's operand stack has room for a result, or a cell to spare.
                unsafe { *frame = result };
                self.position = self.position_of(return_to);
                self.sp = self.address(frame) + usize::from(is_function) * CELL;
            }
        }
    }

    /// The code for the present position, and how far its calls may move the frames on.
    #[inline(always)]
    fn code_here(&mut self) -> Option<(&Compiled, usize)> {
        if self.native.tier.as_ref()?.has_shadow != self.runtime.values.memory.has_shadow {
            self.start_again_with_shadow();
        }
        if self.native.policy == NativeCode::Always {
            self.compile_here();
        }
        let tier = self.native.tier.as_ref()?;
        Some((tier.installed.get(&self.position)?, tier.window))
    }

    #[cold]
    fn compile_here(&mut self) {
        if self.native.tier.as_ref().is_some_and(|t| t.installed.contains_key(&self.position)) {
            return;
        }
        let (routine, _) = self.linked.origin(self.position);
        let start = self.position as u32 - self.linked.entries[routine].start;
        if let Some(&region) = self.regions_of(routine).iter().find(|r| r.start == start) {
            self.request(region);
            self.install_finished();
        }
    }

    /// Records the calls that native code was in, and goes to where the innermost one stopped.
    fn restore_calls(&mut self) {
        if let Some(panic) = self.native.deoptimization.panic.take() {
            std::panic::resume_unwind(panic);
        }
        let mut caller = None;
        while let Some(FrameState { position, frame, sp }) =
            self.native.deoptimization.departures.pop()
        {
            if let Some(call) = caller.replace(position) {
                if let Instruction::Control(Control::CallClosure(..)) =
                    self.linked.code[call].instruction
                {
                    self.suspend_display(call);
                }
                let level = self.linked.entries[self.linked.origin(position).0].level;
                let saved = std::mem::replace(&mut self.display[usize::from(level)], frame);
                self.calls.push(Activation { return_to: self.instruction(call + 1), frame, saved });
            }
            (self.position, self.sp) = (position, self.address(sp));
        }
        let instruction = &self.linked.code[self.position].instruction;
        if std::mem::take(&mut self.native.deoptimization.is_performed) {
            let (taken, left) = instruction.stack_effect();
            self.sp = self.sp - taken as usize * CELL + left as usize * CELL;
            self.position += 1;
        } else if self.native.policy == NativeCode::WhenHot
            && let Some(callee) = self.callee()
        {
            // Leaving is costly, however little time the routine itself takes.
            self.warm(callee.start as usize);
        }
    }

    /// The routine that the present instruction calls.
    fn callee(&self) -> Option<Entry> {
        let top = self.runtime.values.memory.word(self.sp - CELL) as usize;
        let number = match self.linked.code[self.position].instruction {
            Instruction::Call(callee, _) => callee.index(),
            Instruction::Control(Control::CallValue(..)) => top,
            Instruction::Control(Control::CallClosure(..)) => self.routine_of_closure(top)?.index(),
            _ => return None,
        };
        self.linked.entries.values().get(number).copied()
    }
}
