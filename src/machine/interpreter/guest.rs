//! Runs a guest's routine as if a call of a resting program had made it.

use super::Interpreter;
use crate::bytecode::{CELL, Slot};
use crate::machine::fault::Fault;
use crate::model::RoutineId;

impl Interpreter<'_> {
    /// Borrows the program's memory, which `leave_guest` must give back whether or not this fails.
    ///
    /// The guest's bytecode has the program's frames, and one more routine, whose parent is the one
    /// of the activation at `depth`. Its constants from `first_constant` on are its own.
    pub fn enter_guest(
        &mut self,
        lender: &mut Interpreter,
        depth: usize,
        routine: RoutineId,
        first_constant: usize,
    ) -> Result<(), Fault> {
        // Only then does the display suit the guest's slots.
        let (own, theirs) = (&self.linked.bytecode.routines, &lender.linked.bytecode.routines);
        let parent = lender.activation(depth).routine;
        let mut around = std::iter::successors(Some(parent), |&inner| own[inner].parent);
        assert!(own[routine].parent == Some(parent));
        assert!(around.all(|outer| own[outer].frame_cells <= theirs[outer].frame_cells));

        let (display, frame) = (lender.display_at(depth), lender.sp + CELL);
        self.runtime.values.borrow_memory(&mut lender.runtime.values, frame);
        self.display[..display.len()].copy_from_slice(&display);
        self.display[usize::from(Slot::CONSTANTS)] = self.pointer(0);
        self.stack_limit = self.pointer(self.runtime.values.budget.stack_limit).addr();
        (self.position, self.sp, self.failed_term) = (0, frame, None);

        let constants =
            bytemuck::cast_slice(&self.linked.bytecode.constants.cells()[first_constant..]);
        self.runtime.values.memory.write(first_constant * CELL, constants)?;
        let entry = self.linked.entries[routine];
        self.reach(frame, entry.total_cells)?;
        self.enter(entry, frame);
        Ok(())
    }

    /// Lets go of the program's strings and variables. Calls that have run out of memory may be
    /// half made, so they are not ended.
    pub fn leave_guest(&mut self, lender: &mut Interpreter, ends_calls: bool) {
        for depth in (1..self.depth()).rev().filter(|_| ends_calls) {
            if depth + 1 < self.depth() {
                let _ = self.drop_waiting_texts(depth);
            }
            let frame = self.activation(depth);
            let _ = self.runtime.values.end_scope(
                frame.address,
                frame.routine,
                &mut self.runtime.files,
            );
        }
        let _ = self.runtime.values.unpin_to(0);
        self.runtime.values.sets.truncate(0);
        self.control = Default::default();
        self.calls.clear();
        self.sp = 0;
        self.runtime.values.swap_memory(&mut lender.runtime.values);
    }
}
