//! The rare instructions that change the display or the extent of the stack, or stop the program.

use super::Target;
use super::operands::{Cells, Slot};
use super::table::{Flow, instructions};
use crate::model::{LabelId, RoutineId};

instructions! { Control;

    /// Copies a conformant value parameter above the frame.
    CopyOpen(parameter: Slot, bounds: Cells): 0 => 0;
    /// → a routine with the display that it needs
    MakeClosure(routine: RoutineId): 0 => 1;
    DropClosures(count: u32): 0 => 0;
    /// arguments closure → the result, if any
    CallClosure(arguments: u32, is_function: bool): arguments.saturating_add(1) => is_function.into();
    /// arguments routine → the result, if any, for a value of a procedural type
    CallValue(arguments: u32, is_function: bool): arguments.saturating_add(1) => is_function.into();
    /// Follows `CallClosure`.
    RestoreDisplay: 0 => 0;
    /// Notes the state that a `goto` from a nested routine returns to.
    #[strum(serialize = "mark")]
    SetUnwindPoint: 0 => 0;
    #[strum(serialize = "unmark")]
    DropUnwindPoint: 0 => 0;
    /// A `goto` out of the routine.
    #[strum(serialize = "leave")]
    GotoOutward(label: LabelId): 0 => 0, Flow::Stop;
    /// Has the next `Halt` unwind to here, and go on at a unit's `finalization`.
    OnHalt(finalization: Target): 0 => 0;
    /// Goes to the latest `OnHalt` that is left, or else ends the program.
    Halt: 0 => 0, Flow::Stop;
    Abort: 0 => 0, Flow::Stop;
}
