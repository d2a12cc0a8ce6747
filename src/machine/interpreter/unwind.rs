//! Leaves calls that will never return, for a `goto` out of a routine or for `halt`. Each ends
//! its variables just as its return would have.

use super::stack_maps::stack_maps;
use super::{Frame, Interpreter};
use crate::bytecode::CELL;
use crate::machine::fault::{Fault, Stop};
use crate::machine::files::Runtime;
use crate::model::{LabelId, RoutineId};

/// How high each of the machine's stacks was at a place that unwinding may come back to.
#[derive(Clone, Copy)]
pub struct UnwindPoint {
    routine: RoutineId,
    sp: usize,
    calls: usize,
    pins: usize,
    sets: usize,
    closures: usize,
    suspended: usize,
    /// The position of a `finalization` that `halt` is to run.
    finalization: Option<usize>,
}

impl Interpreter<'_> {
    pub(super) fn set_unwind_point(&mut self, finalization: Option<usize>) {
        let point = UnwindPoint {
            routine: self.linked.origin(self.position).0,
            sp: self.sp,
            calls: self.calls.len(),
            pins: self.runtime.values.pins.len(),
            sets: self.runtime.values.sets.depth(),
            closures: self.control.closures.len(),
            suspended: self.control.suspended.len(),
            finalization,
        };
        self.control.unwind_points.push(point, &self.display[..self.linked.levels]);
    }

    /// Goes to a label of the activation that the display shows for the label's routine.
    pub(super) fn goto_outward(&mut self, label: LabelId) -> Result<(), Fault> {
        let (levels, (routine, landing)) = (self.linked.levels, self.linked.landings[&label]);
        let (level, points) =
            (usize::from(self.linked.entries[routine].level), &self.control.unwind_points);
        let is_target = |&index: &usize| {
            points.get(index, levels).is_ok_and(|(point, display)| {
                point.routine == routine && display[level] == self.display[level]
            })
        };
        let index = (0..points.len()).rfind(is_target).ok_or(Fault::BadAddress)?;

        self.unwind_to(index)?;
        self.position = landing as usize;
        Ok(())
    }

    /// Goes to the next unit's `finalization`, or else ends the program.
    pub(super) fn halt(&mut self) -> Result<(), Stop> {
        let mut points = self.control.unwind_points.items.iter().enumerate().rev();
        let next = points.find_map(|(index, point)| Some((index, point.finalization?)));
        let Some((index, finalization)) = next else { return Err(Stop::Halt) };

        self.unwind_to(index)?;
        self.control.unwind_points.truncate(index, self.linked.levels);
        self.position = finalization;
        Ok(())
    }

    /// Ends every call since an unwind point, and drops the later points.
    fn unwind_to(&mut self, index: usize) -> Result<(), Fault> {
        let (levels, point) = (self.linked.levels, self.control.unwind_points.items[index]);
        // The activation that set the point must still be the one at that depth.
        assert!(
            point.calls < self.depth() && self.activation(point.calls).routine == point.routine
        );

        for depth in (point.calls..self.depth()).rev() {
            self.drop_waiting_texts(depth)?;
            let mut frames: Vec<Frame> = self.frames_at(depth).collect();
            // The point's own call goes on, but not those that are inlined in it.
            frames.pop_if(|_| depth == point.calls);
            let Runtime { values, files } = &mut self.runtime;
            for frame in frames {
                values.end_scope(frame.address, frame.routine, files)?;
            }
        }
        self.runtime.values.unpin_to(point.pins)?;
        self.runtime.values.sets.truncate(point.sets);

        self.display[..levels].copy_from_slice(self.control.unwind_points.get(index, levels)?.1);
        self.control.closures.truncate(point.closures, levels);
        self.control.suspended.truncate(point.suspended, levels);
        self.control.unwind_points.truncate(index + 1, levels);
        self.calls.truncate(point.calls);
        self.sp = point.sp;
        Ok(())
    }

    pub(super) fn drop_waiting_texts(&mut self, depth: usize) -> Result<(), Fault> {
        let position = self.position_at(depth);
        let (routine, _) = self.linked.origin(position);
        // What waits lies just under the arguments, which have become the callee's frame.
        let end = self.calls.get(depth).map_or(self.sp, |callee| self.address(callee.frame));

        let values = &mut self.runtime.values;
        let find = || stack_maps(&values.bytecode.routines[routine], values);
        let maps = self.control.stack_maps.entry(routine).or_insert_with(find);
        let map = maps.get(&(position as u32 - self.linked.entries[routine].start));
        for (cells_down, &is_text) in (1..).zip(map.into_iter().flatten().rev()) {
            if is_text {
                values.drop_text(values.memory.word(end - cells_down * CELL));
            }
        }
        Ok(())
    }
}
