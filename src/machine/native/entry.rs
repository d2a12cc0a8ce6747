//! Enters native code from the stack machine, and puts the machine in order when it deoptimises.

use super::Jit;
use super::backend::Compiled;
use super::helpers::FrameState;
use crate::bytecode::{CELL, Control, Entry, Instruction};
use crate::machine::fault::Stop;
use crate::machine::host::NativeCode;
use crate::machine::interpreter::Activation;
use crate::model::Id;

/// A routine's first arguments are passed in registers as well as in its frame.
pub const REGISTER_ARGUMENTS: usize = 5;
/// What code gives when it has left the rest to the stack machine. Such a result is returned by
/// the machine too, so this is a number that no real has and that no program is likely to.
pub const DEOPTIMIZED: i64 = 0xFFF7_1EF7_1EF7_1EF7_u64 as i64;

/// Takes a frame. A routine then takes arguments, and a loop the bottom of the operand stack.
pub type Function = unsafe extern "C" fn(*mut i64, i64, i64, i64, i64, i64) -> i64;

impl Jit<'_> {
    /// # Safety
    /// The interpreter is at rest, and its invariants hold.
    #[inline(never)]
    pub(super) unsafe fn run_native(&mut self) -> Result<(), Stop> {
        let Some((&Compiled { function, region, depth, .. }, window)) = self.code_here() else {
            return Ok(());
        };
        let entry = &self.vm.linked.entries[region.routine];
        let (frame, sp) = (self.vm.display[usize::from(entry.level)], self.vm.pointer(self.vm.sp));
        let operands = (entry.total_cells - entry.frame_cells) as usize * CELL;
        self.frame_limit = self.vm.stack_limit.min(sp.addr() + operands + window);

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
                    self.vm.calls.pop().expect("only a routine that was called returns");
                self.vm.display[usize::from(level)] = saved;
                // SAFETY: the caller's operand stack has room for a result, or a cell to spare.
                unsafe { *frame = result };
                self.vm.position = self.vm.position_of(return_to);
                self.vm.sp = self.vm.address(frame) + usize::from(is_function) * CELL;
            }
        }
        self.deoptimization.stop.take().map_or(Ok(()), Err)
    }

    /// The code for the present position, and how far its calls may move the frames on.
    fn code_here(&mut self) -> Option<(&Compiled, usize)> {
        if self.policy == NativeCode::Always {
            self.compile_here();
        }
        if self.tier.as_ref()?.has_shadow != self.vm.runtime.values.memory.has_shadow {
            self.start_again_with_shadow();
            return self.code_here();
        }
        let tier = self.tier.as_ref()?;
        Some((tier.installed.get(&self.vm.position)?, tier.window))
    }

    #[cold]
    fn compile_here(&mut self) {
        if self.tier.is_none() {
            self.make_tier();
        }
        if self.tier.as_ref().is_some_and(|t| t.installed.contains_key(&self.vm.position)) {
            return;
        }
        let (routine, _) = self.vm.linked.origin(self.vm.position);
        let start = self.vm.position as u32 - self.vm.linked.entries[routine].start;
        if let Some(&region) = self.regions_of(routine).iter().find(|r| r.start == start) {
            self.request(region);
            self.install_finished();
        }
    }

    /// Records the calls that native code was in, and goes to where the innermost one stopped.
    fn restore_calls(&mut self) {
        if let Some(panic) = self.deoptimization.panic.take() {
            std::panic::resume_unwind(panic);
        }

        let mut caller = None;
        while let Some(FrameState { position, frame, sp }) = self.deoptimization.frames.pop() {
            if let Some(call) = caller.replace(position) {
                if let Instruction::Control(Control::CallClosure(..)) =
                    self.vm.linked.code[call].instruction
                {
                    self.vm.suspend_display(call);
                }
                let level = self.vm.linked.entries[self.vm.linked.origin(position).0].level;
                let saved = std::mem::replace(&mut self.vm.display[usize::from(level)], frame);
                self.vm.calls.push(Activation {
                    return_to: self.vm.instruction(call + 1),
                    frame,
                    saved,
                });
            }
            (self.vm.position, self.vm.sp) = (position, self.vm.address(sp));
        }

        let instruction = &self.vm.linked.code[self.vm.position].instruction;
        if std::mem::take(&mut self.deoptimization.is_performed) {
            let (taken, left) = instruction.stack_effect();
            self.vm.sp = self.vm.sp - taken as usize * CELL + left as usize * CELL;
            self.vm.position += 1;
        } else if self.policy == NativeCode::WhenHot
            && let Some(callee) = self.callee()
        {
            // Deoptimising is costly, however little time the routine itself takes.
            self.warm(callee.start as usize);
        }
    }

    /// The routine that the present instruction calls.
    fn callee(&self) -> Option<Entry> {
        let top = self.vm.runtime.values.memory.word(self.vm.sp - CELL) as usize;
        let number = match self.vm.linked.code[self.vm.position].instruction {
            Instruction::Call(callee, _) => callee.index(),
            Instruction::Control(Control::CallValue(..)) => top,
            Instruction::Control(Control::CallClosure(..)) => {
                self.vm.routine_of_closure(top)?.index()
            }
            _ => return None,
        };
        self.vm.linked.entries.values().get(number).copied()
    }
}
