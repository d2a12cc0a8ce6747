//! The instructions. Each comment gives the stack before and after, its top on the right.

use super::{Array, Bounds, Dimension, Entry, Relation, Service, Slot, Test};
use crate::model::{PartId, RoutineId, SetWindow};

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Instruction {
    // Variables. Reading a cell that has no value is an error.
    /// → value
    Push(i64),
    /// → value
    Load(Slot),
    /// value →
    Store(Slot),
    /// → address
    Address(Slot),
    /// Takes the value from some cells.
    Undefine(Slot, u32),
    /// address → address + offset
    Offset(u32),
    /// address → the value at address + offset
    Fetch(u32),
    /// value address →
    Assign(u32),
    /// address index → the element's address
    Index(Dimension),
    /// index → the element's address
    IndexAt(Array),
    /// address index → the element's address, by the bounds of a conformant array
    IndexOpen(Slot),
    /// pointer → address
    Follow,
    /// source destination →
    Copy(u32),
    /// address → the cells there
    PushBlock(u32),
    /// → pointer
    New {
        cells: u32,
        size_class: u32,
    },
    /// pointer →
    Dispose {
        size_class: u32,
    },

    // Checks. Each leaves the stack as it is.
    Check(Bounds),
    /// The pointer on top is nil or still valid.
    CheckPointer,
    /// A variant of the record whose address is on top is active, or can be made so.
    CheckVariant {
        selector: u32,
        variant: u32,
        part: PartId,
        activates: bool,
    },

    // Arithmetic: a b → result, or a → result.
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Negate,
    Abs,
    Square,
    Odd,
    Not,
    Compare(Relation),
    AddReal,
    SubtractReal,
    MultiplyReal,
    DivideReal,
    NegateReal,
    CompareReal(Relation),
    ToReal,
    /// value address → whether the value is in the set there
    InSet(SetWindow),
    /// found low high → found, or whether the slot's value lies from low to high
    InRange(Slot),

    // Control.
    Jump(u32),
    /// truth →
    JumpIf(bool, u32),
    /// value → . One `Case` or `NoCase` follows for each value of the bounds.
    Switch(Bounds),
    Case(u32),
    NoCase,
    /// first last → . Jumps if the loop has no pass.
    ForEnter {
        variable: Slot,
        last: Slot,
        bounds: Bounds,
        downward: bool,
        target: u32,
    },
    /// Steps the variable and jumps, unless it has reached the last value.
    ForNext {
        variable: Slot,
        last: Slot,
        step: i32,
        target: u32,
    },
    /// arguments → the result, if any
    Call(RoutineId, Entry),
    /// Leaves the routine of this level.
    Return(u16),
    /// result →
    ReturnValue(u16),
    Service(Service),

    // Fused by the optimiser, whose `patterns` gives the plain instructions that each stands for.
    // A slot may be a constant. If a check fails, the plain instructions run instead.
    Move {
        to: Slot,
        from: Slot,
    },
    Set(Slot, i64),
    StoreChecked(Slot, Bounds),
    UndefineFew(Slot, u8),

    AddSlot(Slot),
    SubtractSlot(Slot),
    MultiplySlot(Slot),
    DivSlot(Slot),
    ModSlot(Slot),
    AddNumber(i32),
    Halve(u8),
    LowBits(i32),
    Sum(Slot, Slot, Bounds),
    Difference(Slot, Slot, Bounds),
    Product(Slot, Slot),
    Quotient(Slot, Slot),
    Remainder(Slot, Slot),
    Shifted(Slot, i32, Bounds),
    Linear(Slot, i32, i32),
    Halved(Slot, u8),
    LoadLowBits(Slot, i32),
    SetSum {
        to: Slot,
        left: Slot,
        right: Slot,
        bounds: Bounds,
    },
    SetDifference {
        to: Slot,
        left: Slot,
        right: Slot,
        bounds: Bounds,
    },
    SetShifted {
        to: Slot,
        left: Slot,
        right: i32,
        bounds: Bounds,
    },
    Increase(Slot, i32, Bounds),
    AddSlotStore {
        to: Slot,
        right: Slot,
        bounds: Bounds,
    },
    AddStore(Slot, Bounds),
    AddChecked(Bounds),

    AddRealSlot(Slot),
    SubtractRealSlot(Slot),
    MultiplyRealSlot(Slot),
    DivideRealSlot(Slot),
    RealSum(Slot, Slot),
    RealDifference(Slot, Slot),
    RealProduct(Slot, Slot),
    AddRealStore(Slot),
    MultiplyAddStore(Slot),

    Element(Array, Slot),
    LoadElement(Array, Slot),
    StoreElement(Array, Slot),
    SetElement {
        array: Array,
        index: Slot,
        value: i32,
    },
    MoveToElement {
        array: Array,
        index: Slot,
        from: Slot,
    },
    FetchAt(Array),
    AssignAt(Array),
    IndexSlot(Dimension, Slot),
    FetchIndexSlot(Dimension, Slot, u32),
    AssignIndexSlot(Dimension, Slot, u32),
    FetchIndex(Dimension, u32),
    ElementVia {
        reference: Slot,
        index: Slot,
        dimension: Dimension,
    },
    LoadElementVia {
        reference: Slot,
        index: Slot,
        dimension: Dimension,
        offset: u32,
    },
    StoreElementVia {
        reference: Slot,
        index: Slot,
        dimension: Dimension,
        offset: u32,
    },
    OpenElement {
        reference: Slot,
        index: Slot,
        bounds: Slot,
    },
    LoadOpenElement {
        reference: Slot,
        index: Slot,
        bounds: Slot,
        offset: u32,
    },
    StoreOpenElement {
        reference: Slot,
        index: Slot,
        bounds: Slot,
        offset: u32,
    },
    LoadVia(Slot, u32),
    StoreVia(Slot, u32),
    FollowSlot(Slot),
    LoadField(Slot, u32),
    StoreField(Slot, u32),
    FetchField(u32),
    FetchVariant {
        selector: u32,
        variant: u32,
        offset: u32,
    },
    InSetAt(Slot, SetWindow),

    JumpCompare(Relation, u32),
    JumpCompareReal(Relation, u32),
    JumpCompareSlot(Relation, Slot, u32),
    JumpTest(Test, u32),
    JumpSlotTest(Slot, Test, u32),
    JumpLess(Slot, Slot, u32),
    JumpLessEqual(Slot, Slot, u32),
    JumpEqual(Slot, Slot, u32),
    JumpNotEqual(Slot, Slot, u32),
    JumpOdd(bool, Slot, u32),
    JumpNil(bool, u32),
    JumpSlotNil(bool, Slot, u32),
    JumpElement(bool, Array, Slot, u32),
    JumpAt(bool, Array, u32),
    JumpInSet {
        truth: bool,
        member: Slot,
        set: Slot,
        window: SetWindow,
        target: u32,
    },
    ReturnSlot(u16, Slot),
    ReturnChecked(u16, Bounds),
}
