//! The sequences that have a fused instruction, longest first within each kind.

use crate::bytecode::Instruction::{self, *};
use crate::bytecode::{Array, Bounds, Constants, NIL, Relation, Slot};
use crate::limits::MAXINT;

pub const LONGEST_PATTERN: usize = 5;

/// A fused instruction, and how many plain ones it stands for.
type Fusion = (Instruction, usize);

/// The longest fusion at the start of some instructions.
pub fn best_fusion(plain: &[Instruction], constants: &mut Constants) -> Option<Fusion> {
    let mut operand = |instruction: &Instruction| match *instruction {
        Load(slot) => Some(slot),
        Push(value) => Some(constants.add(&[value])),
        _ => None,
    };
    let first = operand(&plain[0]);
    let second = first.and(plain.get(1)).and_then(operand);
    let after_two = first.zip(second).and_then(|(a, b)| after_two_operands(a, b, &plain[2..]));
    let after_one = || first.and_then(|a| after_one_operand(a, &plain[1..]));
    let counting =
        |operands: usize| move |(instruction, length): Fusion| (instruction, length + operands);
    after_two
        .map(counting(2))
        .or_else(|| after_one().map(counting(1)))
        .or_else(|| on_the_stack(plain))
}

/// A sum that is not checked is still expected to be an integer. If it is not, it falls back.
fn integers() -> Bounds {
    Bounds::new(-MAXINT, MAXINT)
}

fn field_of(array: Array, offset: u32) -> Array {
    Array { first: array.first.plus(offset), ..array }
}

fn after_two_operands(left: Slot, right: Slot, rest: &[Instruction]) -> Option<Fusion> {
    let (reference, index) = (left, right);
    Some(match *rest {
        [Add, Check(bounds), Store(to), ..] => (SetSum { to, left, right, bounds }, 3),
        [Add, Store(to), ..] => (SetSum { to, left, right, bounds: integers() }, 2),
        [Add, Check(bounds), ..] => (Sum(left, right, bounds), 2),
        [Add, ..] => (Sum(left, right, integers()), 1),
        [Subtract, Check(bounds), Store(to), ..] => (SetDifference { to, left, right, bounds }, 3),
        [Subtract, Store(to), ..] => (SetDifference { to, left, right, bounds: integers() }, 2),
        [Subtract, Check(bounds), ..] => (Difference(left, right, bounds), 2),
        [Subtract, ..] => (Difference(left, right, integers()), 1),
        [Multiply, ..] => (Product(left, right), 1),
        [Div, ..] => (Quotient(left, right), 1),
        [Mod, ..] => (Remainder(left, right), 1),
        [AddReal, ..] => (RealSum(left, right), 1),
        [SubtractReal, ..] => (RealDifference(left, right), 1),
        [MultiplyReal, ..] => (RealProduct(left, right), 1),
        [Compare(relation), JumpIf(truth, target), ..] => {
            (compare_and_jump(left, relation.when(truth), right, target), 2)
        }
        [IndexAt(array), Assign(offset), ..] => {
            (SetElement { array: field_of(array, offset), index, value: left }, 2)
        }
        [Index(dimension), Fetch(offset), ..] => {
            (LoadElementVia { reference, index, dimension, offset }, 2)
        }
        [Index(dimension), Assign(offset), ..] => {
            (StoreElementVia { reference, index, dimension, offset }, 2)
        }
        [Index(dimension), ..] => (ElementVia { reference, index, dimension }, 1),
        _ => return None,
    })
}

fn compare_and_jump(left: Slot, relation: Relation, right: Slot, target: u32) -> Instruction {
    match relation {
        Relation::LESS => JumpLess(left, right, target),
        Relation::GREATER => JumpLess(right, left, target),
        Relation::LESS_EQUAL => JumpLessEqual(left, right, target),
        Relation::GREATER_EQUAL => JumpLessEqual(right, left, target),
        Relation::EQUAL => JumpEqual(left, right, target),
        _ => JumpNotEqual(left, right, target),
    }
}

fn after_one_operand(slot: Slot, rest: &[Instruction]) -> Option<Fusion> {
    Some(match *rest {
        [Store(to), ..] => (Move { to, from: slot }, 1),
        [Add, Check(bounds), Store(to), ..] => (AddSlotStore { to, right: slot, bounds }, 3),
        [Add, ..] => (AddSlot(slot), 1),
        [Subtract, ..] => (SubtractSlot(slot), 1),
        [Multiply, ..] => (MultiplySlot(slot), 1),
        [Div, ..] => (DivSlot(slot), 1),
        [Mod, ..] => (ModSlot(slot), 1),
        [AddReal, ..] => (AddRealSlot(slot), 1),
        [SubtractReal, ..] => (SubtractRealSlot(slot), 1),
        [MultiplyReal, ..] => (MultiplyRealSlot(slot), 1),
        [DivideReal, ..] => (DivideRealSlot(slot), 1),
        [IndexAt(array), Fetch(offset), JumpIf(truth, target), ..] => {
            (JumpElement(truth, field_of(array, offset), slot, target), 3)
        }
        [IndexAt(array), Fetch(offset), ..] => (LoadElement(field_of(array, offset), slot), 2),
        [IndexAt(array), Assign(offset), ..] => (StoreElement(field_of(array, offset), slot), 2),
        [IndexAt(array), ..] => (Element(array, slot), 1),
        [Index(dimension), Fetch(offset), ..] => (FetchIndexSlot(dimension, slot, offset), 2),
        [Index(dimension), Assign(offset), ..] => (AssignIndexSlot(dimension, slot, offset), 2),
        [Index(dimension), ..] => (IndexSlot(dimension, slot), 1),
        [Fetch(offset), ..] => (LoadVia(slot, offset), 1),
        [Assign(offset), ..] => (StoreVia(slot, offset), 1),
        [Follow, Fetch(offset), ..] => (LoadField(slot, offset), 2),
        [Follow, Assign(offset), ..] => (StoreField(slot, offset), 2),
        [Follow, ..] => (FollowSlot(slot), 1),
        [Compare(relation), JumpIf(truth, target), ..] => {
            (JumpCompareSlot(relation.when(truth), slot, target), 2)
        }
        [Odd, JumpIf(truth, target), ..] => (JumpOdd(truth, slot, target), 2),
        // A boolean is odd exactly when it is true.
        [JumpIf(truth, target), ..] => (JumpOdd(truth, slot, target), 1),
        [CheckPointer, Push(NIL), Compare(relation), JumpIf(truth, target), ..] => {
            (JumpSlotNil(relation.when(truth) == Relation::EQUAL, slot, target), 4)
        }
        [ReturnValue(level), ..] => (ReturnSlot(level, slot), 1),
        _ => return None,
    })
}

fn on_the_stack(plain: &[Instruction]) -> Option<Fusion> {
    Some(match *plain {
        [Undefine(slot, 1), ..] => (UndefineOne(slot), 1),
        [Check(bounds), Store(to), ..] => (StoreChecked(to, bounds), 2),
        [Check(bounds), ReturnValue(level), ..] => (ReturnChecked(level, bounds), 2),
        [Add, Check(bounds), Store(to), ..] => (AddStore(to, bounds), 3),
        [AddReal, Store(to), ..] => (AddRealStore(to), 2),
        [IndexAt(array), Fetch(offset), JumpIf(truth, target), ..] => {
            (JumpAt(truth, field_of(array, offset), target), 3)
        }
        [IndexAt(array), Fetch(offset), ..] => (FetchAt(field_of(array, offset)), 2),
        [IndexAt(array), Assign(offset), ..] => (AssignAt(field_of(array, offset)), 2),
        [Index(dimension), Fetch(offset), ..] => (FetchIndex(dimension, offset), 2),
        [Follow, Fetch(offset), ..] => (FetchField(offset), 2),
        [Address(set), InSet(window), ..] => (InSetAt(set, window), 2),
        [Compare(relation), JumpIf(truth, target), ..] => {
            (JumpCompare(relation.when(truth), target), 2)
        }
        [CompareReal(relation), JumpIf(truth, target), ..] => {
            (JumpCompareReal(relation.when(truth), target), 2)
        }
        [CheckPointer, Push(NIL), Compare(relation), JumpIf(truth, target), ..] => {
            (JumpNil(relation.when(truth) == Relation::EQUAL, target), 4)
        }
        _ => return None,
    })
}
