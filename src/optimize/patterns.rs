//! The sequences that have a fused instruction, longest first within each kind.

use crate::bytecode::Instruction::{self, *};
use crate::bytecode::{Array, Bounds, Constants, NIL, Relation, Slot, Test};
use crate::limits::MAXINT;

pub const LONGEST_PATTERN: usize = 5;
const FEW_CELLS: u32 = 12;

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
    let counting =
        |operands: usize| move |(instruction, length): Fusion| (instruction, length + operands);
    // Of two that are equally long the later is taken, as a number is cheaper than a slot.
    let candidates = [
        on_the_stack(plain),
        first.and_then(|a| after_one_operand(a, &plain[1..])).map(counting(1)),
        first.zip(second).and_then(|(a, b)| after_two_operands(a, b, &plain[2..])).map(counting(2)),
        with_number(plain),
        match *plain {
            [Load(slot), Push(number), ..] | [Push(number), Load(slot), Add | Multiply, ..] => {
                i32::try_from(number)
                    .ok()
                    .and_then(|number| after_slot_and_number(slot, number, &plain[2..]))
                    .map(counting(2))
            }
            _ => None,
        },
    ];
    candidates.into_iter().flatten().max_by_key(|&(_, length)| length)
}

/// What may follow a sum: a check, a store, both or neither. Gives how many instructions that is.
/// A sum that is not checked is still expected to be an integer. If it is not, it falls back.
fn ending(rest: &[Instruction]) -> (Bounds, Option<Slot>, usize) {
    match *rest {
        [Check(bounds), Store(to), ..] => (bounds, Some(to), 2),
        [Check(bounds), ..] => (bounds, None, 1),
        [Store(to), ..] => (Bounds::new(-MAXINT, MAXINT), Some(to), 1),
        _ => (Bounds::new(-MAXINT, MAXINT), None, 0),
    }
}

fn field_of(array: Array, offset: u32) -> Array {
    Array { first: array.first.plus(offset), ..array }
}

fn power_of_two(number: i64) -> Option<u8> {
    (number > 0 && number.count_ones() == 1).then(|| number.trailing_zeros() as u8)
}

fn after_slot_and_number(left: Slot, number: i32, rest: &[Instruction]) -> Option<Fusion> {
    let signed = |operator: Instruction, number: i32| {
        if operator == Add { Some(number) } else { number.checked_neg() }
    };
    Some(match *rest {
        [operator @ (Add | Subtract), ref rest @ ..] => {
            let (right, (bounds, to, length)) = (signed(operator, number)?, ending(rest));
            let fused = match to {
                Some(to) if to == left => Increase(to, right, bounds),
                Some(to) => SetShifted { to, left, right, bounds },
                None => Shifted(left, right, bounds),
            };
            (fused, 1 + length)
        }
        [Multiply, Push(added), operator @ (Add | Subtract), ..] => {
            (Linear(left, number, signed(operator, added.try_into().ok()?)?), 3)
        }
        [Multiply, ..] => (Linear(left, number, 0), 1),
        [Div, ..] => (Halved(left, power_of_two(number.into())?), 1),
        [Compare(relation), JumpIf(truth, target), ..] => {
            (JumpSlotTest(left, Test::new(relation.when(truth), number), target), 2)
        }
        // The general form would divide.
        [Mod, ..] if power_of_two(number.into()).is_some() => (LoadLowBits(left, number - 1), 1),
        _ => return None,
    })
}

fn with_number(plain: &[Instruction]) -> Option<Fusion> {
    let [Push(value), ref rest @ ..] = *plain else { return None };
    let number = i32::try_from(value).ok();
    Some(match *rest {
        [Store(to), ..] => (Set(to, value), 2),
        [Add, ..] => (AddNumber(number?), 2),
        [Subtract, ..] => (AddNumber(number?.checked_neg()?), 2),
        [Div, ..] => (Halve(power_of_two(value)?), 2),
        [Mod, ..] => (LowBits(power_of_two(value).and(number)? - 1), 2),
        [Compare(relation), JumpIf(truth, target), ..] => {
            (JumpTest(Test::new(relation.when(truth), number?), target), 3)
        }
        [Load(index), IndexAt(array), Assign(offset), ..] => {
            (SetElement { array: field_of(array, offset), index, value: number? }, 4)
        }
        _ => return None,
    })
}

fn after_two_operands(left: Slot, right: Slot, rest: &[Instruction]) -> Option<Fusion> {
    let (reference, index) = (left, right);
    Some(match *rest {
        [operator @ (Add | Subtract), ref rest @ ..] => {
            let (bounds, to, length) = ending(rest);
            let fused = match (operator, to) {
                (Add, Some(to)) => SetSum { to, left, right, bounds },
                (Add, None) => Sum(left, right, bounds),
                (_, Some(to)) => SetDifference { to, left, right, bounds },
                (_, None) => Difference(left, right, bounds),
            };
            (fused, 1 + length)
        }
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
            (MoveToElement { array: field_of(array, offset), index, from: left }, 2)
        }
        [Index(dimension), Fetch(offset), ..] => {
            (LoadElementVia { reference, index, dimension, offset }, 2)
        }
        [Index(dimension), Assign(offset), ..] => {
            (StoreElementVia { reference, index, dimension, offset }, 2)
        }
        [Index(dimension), ..] => (ElementVia { reference, index, dimension }, 1),
        [IndexOpen(bounds), Fetch(offset), ..] => {
            (LoadOpenElement { reference, index, bounds, offset }, 2)
        }
        [IndexOpen(bounds), Assign(offset), ..] => {
            (StoreOpenElement { reference, index, bounds, offset }, 2)
        }
        [IndexOpen(bounds), ..] => (OpenElement { reference, index, bounds }, 1),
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
        [Address(set), InSet(window), JumpIf(truth, target), ..] => {
            (JumpInSet { truth, member: slot, set, window, target }, 3)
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
        [Undefine(first, cells @ ..=FEW_CELLS), ..] => (UndefineFew(first, cells as u8), 1),
        [Check(bounds), Store(to), ..] => (StoreChecked(to, bounds), 2),
        [Check(bounds), ReturnValue(level), ..] => (ReturnChecked(level, bounds), 2),
        [Add, Check(bounds), Store(to), ..] => (AddStore(to, bounds), 3),
        [Add, Check(bounds), ..] => (AddChecked(bounds), 2),
        [MultiplyReal, AddReal, Store(to), ..] => (MultiplyAddStore(to), 3),
        [CheckVariant { selector, variant, .. }, Fetch(offset), ..] => {
            (FetchVariant { selector, variant, offset }, 2)
        }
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
