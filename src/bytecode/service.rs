//! The instructions that run outside the machine's inner loop: sets, files, and what is rare.

use super::{Bounds, Relation, Slot};
use crate::model::{LabelId, PartId, RoutineId, SetWindow, StandardFunction, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Service {
    /// value →
    Drop,
    /// value → value value
    Duplicate,
    /// real → result
    RealFunction(StandardFunction),
    /// left right → truth, for the strings at two addresses
    CompareStrings(Relation, u32),
    /// unpacked low high start packed count → , for `pack` and `unpack`
    Transfer {
        element: TypeId,
        to_packed: bool,
    },

    // Sets are worked out on a stack of their own.
    EmptySet,
    /// value →
    AddMember,
    /// low high →
    AddMembers,
    /// address →
    LoadSet(SetWindow),
    /// address →
    StoreSet(SetWindow, Bounds),
    Union,
    Intersection,
    SetMinus,
    /// → truth
    CompareSets(Relation),
    /// value → truth
    HasMember,
    /// value address → , changing the set there
    Include(SetWindow, Bounds),
    Exclude(SetWindow),

    // Variants, and references that keep a variable in existence.
    /// value record-address →
    SetTag(PartId),
    /// address → address. Fixes a variant of a new record.
    FixVariant(PartId, u32),
    /// address → address. The record's variant is fixed as given, or is not fixed.
    CheckFixed(PartId, Option<u32>),
    /// address → address. The record was not made by `new` with tags.
    CheckWhole(PartId),
    /// source destination cells → , without changing a variant that is pinned
    CopyGuarded,
    /// address → address
    PinTarget,
    /// address → address, for the selector at this offset
    PinVariant(u32),
    /// file → file
    PinBuffer,
    Unpin(u32),

    // Files. `file` is the address of the file's variable.
    /// file →
    Reset(TypeId),
    Rewrite(TypeId),
    Get,
    Put,
    Page,
    ReadLine,
    WriteLine,
    /// file → the address of its buffer variable
    Buffer,
    /// The same, but a component must be there to read.
    BufferToRead,
    /// file → truth
    Eof,
    Eoln,
    /// file → value
    ReadChar,
    ReadInteger,
    ReadReal,
    /// file value width →
    WriteChar,
    WriteInteger,
    WriteBoolean,
    WriteReal,
    WriteString(u32),
    /// file value width places →
    WriteFixed,
    /// address → address. Closes the files among some cells.
    CloseFiles(u32),

    // Control.
    /// Copies a conformant value parameter above the frame. The second slot holds its bounds.
    CopyOpen(Slot, Slot),
    /// → a routine with the display that it needs
    MakeClosure(RoutineId),
    DropClosures(u32),
    /// arguments closure → the result, if any
    CallClosure {
        parameter_cells: u32,
        is_function: bool,
    },
    /// Follows `CallClosure`.
    RestoreDisplay,
    /// Notes the state that a `goto` from a nested routine returns to.
    Mark,
    Unmark,
    /// A `goto` out of the routine.
    Leave(LabelId),
    /// Reports the state to whoever records the run.
    Observe,
    Halt,
    Abort,
}

impl Service {
    /// Whether it changes the display or the extent of the stack, or needs to see the calls.
    pub fn is_control(self) -> bool {
        use Service::*;
        matches!(
            self,
            CopyOpen(..)
                | MakeClosure(_)
                | DropClosures(_)
                | CallClosure { .. }
                | RestoreDisplay
                | Mark
                | Unmark
                | Leave(_)
                | Observe
        )
    }

    /// How many cells it takes from the stack, and how many it leaves.
    #[inline(always)]
    pub fn stack_effect(self) -> (u32, u32) {
        use Service::*;
        match self {
            EmptySet | Union | Intersection | SetMinus | Unpin(_) | CopyOpen(..)
            | DropClosures(_) | RestoreDisplay | Mark | Unmark | Leave(_) | Observe | Halt
            | Abort => (0, 0),
            CompareSets(_) | MakeClosure(_) => (0, 1),
            AddMember | LoadSet(_) | StoreSet(..) | Reset(_) | Rewrite(_) | Get | Put | Page
            | ReadLine | WriteLine | Drop => (1, 0),
            RealFunction(_) | HasMember | FixVariant(..) | CheckFixed(..) | CheckWhole(_)
            | PinTarget | PinVariant(_) | PinBuffer | Buffer | BufferToRead | Eof | Eoln
            | ReadChar | ReadInteger | ReadReal | CloseFiles(_) => (1, 1),
            AddMembers | Include(..) | Exclude(_) | SetTag(_) => (2, 0),
            Duplicate => (1, 2),
            CompareStrings(..) => (2, 1),
            WriteChar | WriteInteger | WriteBoolean | WriteReal | WriteString(_) | CopyGuarded => {
                (3, 0)
            }
            WriteFixed => (4, 0),
            Transfer { .. } => (6, 0),
            CallClosure { parameter_cells, is_function } => {
                (parameter_cells + 1, is_function.into())
            }
        }
    }
}
