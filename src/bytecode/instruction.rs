//! The instructions. Each comment gives the stack before and after, its top on the right.

use super::operands::{
    Arithmetic, Bounds, Cells, Dimension, Entry, Members, Operand, OperandMut, Relation, Rounding,
    Slot, Target,
};
use super::table::{Flow, instructions};
use super::{Control, FileOperation, FormulaId, LibraryId, RuntimeCall, SiteId};
use crate::model::{PartId, RoutineId, Scalar, SetWords};

instructions! { Instruction;
    // Variables. Reading one that has no value is an error.

    /// → value
    Push(value: i64): 0 => 1;
    /// → value
    Load(slot: Slot): 0 => 1;
    /// → value, from a cell that is known to have one
    Peek(slot: Slot): 0 => 1;
    /// value →
    Store(slot: Slot): 1 => 0;
    /// → address
    Address(slot: Slot): 0 => 1;
    /// Takes the value from some cells.
    Undefine(cells: Cells): 0 => 0;
    /// address → address + offset
    Offset(offset: u64): 1 => 1;
    /// address → the value at address + offset
    Fetch(scalar: Scalar, offset: u64): 1 => 1;
    /// The same, where there is known to be a value.
    FetchKnown(scalar: Scalar, offset: u64): 1 => 1;
    /// The same for a handle, which no `Assign` of a number changes.
    FetchHandle(offset: u64): 1 => 1;
    /// handle → the length of its long string or dynamic array
    Length: 1 => 1;
    /// value address →
    Assign(scalar: Scalar, offset: u64): 2 => 0;
    /// address index → the element's address
    Index(dimension: Dimension): 2 => 1;
    /// address index → the element's address, by a conformant array's bounds and element size.
    /// For an open array, which starts at 0, `stride` is that size too. Otherwise it is 0.
    IndexOpen(bounds: Cells, stride: u32): 2 => 1;
    /// handle index → the address of an element of a dynamic array or a long string
    #[strum(serialize = "index_counted")]
    IndexRefCounted(first_index: u8, stride: u64): 2 => 1;
    /// address index → the address of a character of a short string
    IndexShort(capacity: u8): 2 => 1;
    /// address → a character of a string, which always has a value
    FetchCharacter: 1 => 1;
    /// address → the handle of the long string there, which no other variable now shares
    Unshare: 1 => 1;
    /// address → text
    TextOfShort: 1 => 1;
    /// character → text
    TextOfCharacter: 1 => 1;
    /// pointer → address
    Follow: 1 => 1;
    /// The same, in a program where `@` may have made the pointer.
    FollowAny: 1 => 1;
    /// source destination →
    Copy(size: u64): 2 => 0;
    /// → pointer
    New(size: u64, class: u32): 0 => 1;
    /// pointer →
    Dispose(class: u32): 1 => 0;
    /// value →
    Drop: 1 => 0;
    /// value → value value
    Duplicate: 1 => 2;

    // Checks. Each leaves the stack as it is.

    Check(bounds: Bounds): 1 => 1;
    /// The function that has just returned has given a result.
    CheckResult: 1 => 1;
    /// The pointer on top is nil or still valid.
    CheckPointer: 1 => 1;
    /// A variant of the record whose address is on top is active, or can be made so.
    CheckVariant(selector: u64, variant: u32, part: PartId, may_change: bool): 1 => 1;

    // Arithmetic: a b → result, or a → result.

    Add: 2 => 1;
    Subtract: 2 => 1;
    Multiply: 2 => 1;
    Div: 2 => 1;
    /// ISO's, whose result is never negative.
    Mod: 2 => 1;
    /// What `Div` leaves, with the sign of the left operand.
    Remainder: 2 => 1;
    /// On 64 bits with no sign.
    Unsigned(operator: Arithmetic): 2 => 1;
    /// An overflow is no error.
    Wrapping(operator: Arithmetic): 2 => 1;
    And: 2 => 1;
    Or: 2 => 1;
    Xor: 2 => 1;
    /// By the right operand's low six bits.
    ShiftLeft: 2 => 1;
    /// The same, bringing in zeros.
    ShiftRight: 2 => 1;
    Min: 2 => 1;
    Max: 2 => 1;
    /// Keeps the bits that an integer of this size has.
    Truncate(scalar: Scalar): 1 => 1;
    Negate: 1 => 1;
    Abs: 1 => 1;
    Not: 1 => 1;
    Compare(relation: Relation): 2 => 1;
    AddReal: 2 => 1;
    SubtractReal: 2 => 1;
    MultiplyReal: 2 => 1;
    DivideReal: 2 => 1;
    NegateReal: 1 => 1;
    AbsReal: 1 => 1;
    SquareRoot: 1 => 1;
    CompareReal(relation: Relation): 2 => 1;
    ToReal: 1 => 1;
    UnsignedToReal: 1 => 1;
    /// Rounds to the nearest `single`, which the stack holds as a double.
    ToSingle: 1 => 1;
    /// The result may have 64 bits if `is_wide`, and otherwise lies within `maxint`.
    ToInteger(rounding: Rounding, is_wide: bool): 1 => 1;
    /// operands → result, in extended precision. An extended real takes two cells.
    Calculate(formula: FormulaId, cells: u32, results: u32): cells => results;

    // One member of a set.

    /// value address → whether the value is in the set there
    InSet(words: SetWords): 2 => 1;
    /// value address → , changing the set there
    Include(words: SetWords, members: Members): 2 => 0;
    Exclude(words: SetWords): 2 => 0;
    /// found low high → found, or whether the slot's value lies from low to high
    InRange(sought: Slot): 3 => 1;

    // Control.

    Jump(target: Target): 0 => 0, Flow::Stop;
    /// truth →
    JumpIf(truth: bool, target: Target): 1 => 0;
    /// value → . One `Case` or `NoCase` follows for each value of the bounds.
    Switch(bounds: Bounds): 1 => 0, Flow::Table(bounds.extent.saturating_add(1));
    Case(target: Target): 0 => 0, Flow::Stop;
    NoCase: 0 => 0, Flow::Stop;
    /// Adds the step to the variable and jumps, unless it has reached the last value.
    ForNext(variable: Slot, last: Slot, step: i32, target: Target): 0 => 0;
    /// arguments → the result, if any
    Call(routine: RoutineId, entry: Entry): entry.parameter_cells => entry.is_function.into();
    /// arguments → the result, if it is a scalar or a text
    Library(site: LibraryId, cells: u32, results: u32): cells => results;
    /// Leaves the routine of this level.
    Return(level: u16): 0 => 0, Flow::Stop;
    /// result →
    ReturnValue(level: u16): 1 => 0, Flow::Stop;
    /// Counts a statement, and stops before it if a trace or a debugger wants that.
    Observe(statement: SiteId): 0 => 0;
    /// Tells them that a call begins.
    ObserveCall: 0 => 0;
    // The other three sets of instructions.
    Runtime(call: RuntimeCall): call.stack_effect().0 => call.stack_effect().1;
    File(operation: FileOperation): operation.stack_effect().0 => operation.stack_effect().1;
    Control(control: Control): control.stack_effect().0 => control.stack_effect().1, control.flow();
}

macro_rules! sets_are_instructions {
    ($($set:ty => $variant:ident),*) => {$(
        impl From<$set> for Instruction {
            fn from(instruction: $set) -> Instruction {
                Instruction::$variant(instruction)
            }
        }
    )*};
}

sets_are_instructions!(RuntimeCall => Runtime, FileOperation => File, Control => Control);

impl Instruction {
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        let mut found = None;
        self.visit(&mut |operand| {
            if let OperandMut::Target(target) = operand {
                found = Some(target);
            }
        });
        found
    }

    pub fn target(mut self) -> Option<u32> {
        self.target_mut().copied()
    }

    /// Visits each slot, with the number of cells that the instruction may touch from it.
    pub fn visit_slots(&mut self, mut visit: impl FnMut(&mut Slot, u32)) {
        self.visit(&mut |operand| {
            if let OperandMut::Cells(first, count) = operand {
                visit(first, count);
            }
        });
    }

    /// Whether it jumps or calls. A program that runs for ever passes such an instruction.
    pub fn may_repeat(self) -> bool {
        self.target().is_some()
            || matches!(
                self,
                Instruction::Call(..)
                    | Instruction::Switch(_)
                    | Instruction::Control(
                        Control::CallClosure(..) | Control::CallValue(..) | Control::GotoOutward(_)
                    )
            )
    }

    /// The level that a return leaves, and whether it gives a result.
    pub fn returns(self) -> Option<(u16, bool)> {
        match self {
            Instruction::Return(level) => Some((level, false)),
            Instruction::ReturnValue(level) => Some((level, true)),
            _ => None,
        }
    }
}
