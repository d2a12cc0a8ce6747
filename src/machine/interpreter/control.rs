//! The rare instructions that change the display or the stack's extent: routines as
//! parameters, conformant arrays passed by value, and those that `unwind.rs` carries out.
//! They run with the inner loop at rest and every cell of the stack in memory.

use rustc_hash::FxHashMap;

use super::stack_maps::StackMaps;
use super::unwind::UnwindPoint;
use super::{Activation, Interpreter};
use crate::bytecode::{CELL, Control, Entry, Instruction, NIL, Slot};
use crate::machine::fault::{Fault, Stop};
use crate::model::RoutineId;

#[derive(Default)]
pub(super) struct ControlStacks {
    /// Routines that have been passed as arguments.
    pub closures: Displays<RoutineId>,
    /// For each call of a closure, its depth and position, with the display of the caller.
    pub suspended: Displays<(usize, usize)>,
    pub unwind_points: Displays<UnwindPoint>,
    pub stack_maps: FxHashMap<RoutineId, StackMaps>,
}

/// A stack of things that each keep a copy of the display.
pub(super) struct Displays<T> {
    pub items: Vec<T>,
    entries: Vec<*mut i64>,
}

impl<T> Default for Displays<T> {
    fn default() -> Self {
        Displays { items: Vec::new(), entries: Vec::new() }
    }
}

impl<T> Displays<T> {
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn push(&mut self, item: T, display: &[*mut i64]) {
        self.items.push(item);
        self.entries.extend(display);
    }

    pub fn get(&self, index: usize, levels: usize) -> Result<(&T, &[*mut i64]), Fault> {
        Ok((
            self.items.get(index).ok_or(Fault::BadAddress)?,
            &self.entries[index * levels..][..levels],
        ))
    }

    pub fn truncate(&mut self, length: usize, levels: usize) {
        self.items.truncate(length);
        self.entries.truncate(length * levels);
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.entries[..])
    }
}

impl ControlStacks {
    pub(super) fn bytes(&self) -> usize {
        self.closures.bytes() + self.suspended.bytes() + self.unwind_points.bytes()
    }
}

impl Interpreter<'_> {
    /// Serves the instruction at `position`, and leaves `position` where the run goes on.
    pub(super) fn control(&mut self) -> Result<(), Stop> {
        let levels = self.linked.levels;
        let instruction = self.linked.code[self.position].instruction;
        let control = match instruction {
            Instruction::Control(control) => control,
            Instruction::Call(_, entry) => {
                // The call found no room, and will be tried again.
                self.calls.reserve(1);
                return Ok(
                    self.reach(self.sp - entry.parameter_cells as usize * CELL, entry.total_cells)?
                );
            }
            Instruction::Observe(site) if self.stops_at(site) => return Err(Stop::Observe),
            Instruction::Observe(_) => {
                self.position += 1;
                return Ok(());
            }
            Instruction::ObserveCall => {
                self.observer.make_room(self.calls.len());
                return Ok(());
            }
            _ => return Err(Fault::BadAddress.into()),
        };

        match control {
            Control::CopyOpen(parameter, bounds) => self.copy_open(parameter, bounds.first)?,
            Control::MakeClosure(routine) => {
                let closure = self.make_closure(routine);
                self.runtime.values.memory.set_word(self.sp, closure as i64)?;
                self.sp += CELL;
            }
            Control::DropClosures(count) => self.drop_closures(count as usize),
            Control::CallClosure(parameter_cells, is_function) => {
                return Ok(self.call_closure(parameter_cells, is_function)?);
            }
            Control::CallValue(parameter_cells, is_function) => {
                return Ok(self.call_value(parameter_cells, is_function)?);
            }
            Control::SetUnwindPoint => self.set_unwind_point(None),
            Control::OnHalt(_) => self.set_unwind_point(self.linked.target_of(self.position)),
            Control::DropUnwindPoint => {
                self.control.unwind_points.truncate(self.control.unwind_points.len() - 1, levels)
            }
            Control::GotoOutward(label) => return Ok(self.goto_outward(label)?),
            Control::RestoreDisplay => {
                let last = self.control.suspended.len().wrapping_sub(1);
                let (&(calls, position), display) = self.control.suspended.get(last, levels)?;
                // Only the caller's own display is known to suit its slots.
                assert!(calls == self.calls.len() && position + 1 == self.position);
                self.display[..levels].copy_from_slice(display);
                self.control.suspended.truncate(last, levels);
            }
            Control::Halt => return self.halt(),
            Control::Abort => return Err(Stop::Abort),
        }
        self.position += 1;
        Ok(())
    }

    pub fn make_closure(&mut self, routine: RoutineId) -> usize {
        self.control.closures.push(routine, &self.display[..self.linked.levels]);
        self.control.closures.len() - 1
    }

    pub fn drop_closures(&mut self, count: usize) {
        let closures = &mut self.control.closures;
        closures.truncate(closures.len().saturating_sub(count), self.linked.levels);
    }

    pub fn routine_of_closure(&self, closure: usize) -> Option<RoutineId> {
        self.control.closures.items.get(closure).copied()
    }

    /// Keeps the display for the end of the call of a closure that is made at a position.
    pub fn suspend_display(&mut self, call: usize) {
        self.control.suspended.push((self.calls.len(), call), &self.display[..self.linked.levels]);
    }

    pub(super) fn slot_address(&self, slot: Slot) -> usize {
        self.display(slot.level) + slot.offset as usize * CELL
    }

    /// The operand stack is empty, so it can move up to make room for the copy.
    fn copy_open(&mut self, parameter: Slot, bounds: Slot) -> Result<(), Fault> {
        let (parameter, bounds) = (self.slot_address(parameter), self.slot_address(bounds));
        let memory = &self.runtime.values.memory;
        let size = memory.descriptor(bounds).bytes().min(memory.size());

        let (routine, _) = self.linked.origin(self.position);
        let (entry, copy) = (self.linked.entries[routine], self.sp);
        let end = copy + size.next_multiple_of(CELL);
        self.reach(end, entry.total_cells - entry.frame_cells + 1)?;
        let memory = &mut self.runtime.values.memory;
        memory.copy(memory.word(parameter) as usize, copy, size)?;
        self.sp = end + CELL;
        memory.set_word(parameter, copy as i64)
    }

    fn call_closure(&mut self, parameter_cells: u32, is_function: bool) -> Result<(), Fault> {
        let (levels, closure) =
            (self.linked.levels, self.runtime.values.memory.word(self.sp - CELL) as usize);
        let routine = self.routine_of_closure(closure).ok_or(Fault::BadAddress)?;
        let entry = self.linked.entries[routine];

        // The closure's number came from the program's memory, so the verifier has not seen it.
        if entry.parameter_cells != parameter_cells
            || self.linked.bytecode.routines[routine].is_function != is_function
            || self.linked.code[self.position + 1].instruction
                != Instruction::Control(Control::RestoreDisplay)
        {
            return Err(Fault::BadAddress);
        }

        let frame = self.sp - (1 + parameter_cells as usize) * CELL;
        self.reach(frame, entry.total_cells)?;
        self.suspend_display(self.position);
        self.display[..levels].copy_from_slice(self.control.closures.get(closure, levels)?.1);
        self.enter(entry, frame);
        Ok(())
    }

    /// A procedural value is the number of a routine that needs only the main program's frame.
    fn call_value(&mut self, parameter_cells: u32, is_function: bool) -> Result<(), Fault> {
        let entry = match self.runtime.values.memory.word(self.sp - CELL) {
            NIL => return Err(Fault::Nil),
            routine => {
                *self.linked.entries.values().get(routine as usize).ok_or(Fault::BadAddress)?
            }
        };
        // The number came from the program's memory, so the verifier has not seen it.
        if (entry.level, entry.parameter_cells, entry.is_function)
            != (1, parameter_cells, is_function)
        {
            return Err(Fault::BadAddress);
        }
        let frame = self.sp - (1 + parameter_cells as usize) * CELL;
        self.reach(frame, entry.total_cells)?;
        self.enter(entry, frame);
        Ok(())
    }

    pub(super) fn enter(&mut self, entry: Entry, frame: usize) {
        let (return_to, pointer) = (self.instruction(self.position + 1), self.pointer(frame));
        let saved = std::mem::replace(&mut self.display[usize::from(entry.level)], pointer);
        self.calls.push(Activation { return_to, frame: pointer, saved });
        self.sp = frame + (entry.frame_cells as usize + 1) * CELL;
        self.position = entry.start as usize;
    }
}
