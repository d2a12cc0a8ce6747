//! What the optimiser and the verifier need to know of each instruction.

use super::Instruction::{self, *};
use super::{Array, Code, Service, Slot};
use crate::model::{RoutineId, Table};

/// Where control goes after an instruction, other than to its jump target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    Stop,
    /// To one of this many following instructions.
    Table(u32),
}

impl Instruction {
    /// How many cells it takes from the stack, and how many it leaves.
    pub fn stack_effect(self, routines: &Table<RoutineId, Code>) -> (u32, u32) {
        match self {
            Undefine(..)
            | Jump(_)
            | Case(_)
            | NoCase
            | ForNext { .. }
            | Return(_)
            | Move { .. }
            | UndefineFew(..)
            | Set(..)
            | SetShifted { .. }
            | Increase(..)
            | MoveToElement { .. }
            | JumpSlotTest(..)
            | JumpInSet { .. }
            | SetSum { .. }
            | SetDifference { .. }
            | SetElement { .. }
            | JumpLess(..)
            | JumpLessEqual(..)
            | JumpEqual(..)
            | JumpNotEqual(..)
            | JumpOdd(..)
            | JumpSlotNil(..)
            | JumpElement(..)
            | ReturnSlot(..) => (0, 0),
            Push(_)
            | Load(_)
            | Address(_)
            | New { .. }
            | Sum(..)
            | Difference(..)
            | Product(..)
            | Quotient(..)
            | Remainder(..)
            | RealSum(..)
            | RealDifference(..)
            | RealProduct(..)
            | Element(..)
            | LoadElement(..)
            | ElementVia { .. }
            | LoadElementVia { .. }
            | OpenElement { .. }
            | LoadOpenElement { .. }
            | LoadVia(..)
            | FollowSlot(_)
            | Shifted(..)
            | Linear(..)
            | Halved(..)
            | LoadLowBits(..)
            | LoadField(..) => (0, 1),
            Store(_)
            | Dispose { .. }
            | JumpIf(..)
            | Switch(_)
            | ReturnValue(_)
            | StoreChecked(..)
            | AddSlotStore { .. }
            | StoreElement(..)
            | StoreElementVia { .. }
            | StoreOpenElement { .. }
            | StoreVia(..)
            | StoreField(..)
            | JumpCompareSlot(..)
            | JumpNil(..)
            | JumpAt(..)
            | JumpTest(..)
            | ReturnChecked(..) => (1, 0),
            Offset(_)
            | Fetch(_)
            | IndexAt(_)
            | Follow
            | Check(_)
            | CheckPointer
            | CheckVariant { .. }
            | Negate
            | Abs
            | Square
            | Odd
            | Not
            | NegateReal
            | ToReal
            | AddSlot(_)
            | SubtractSlot(_)
            | MultiplySlot(_)
            | DivSlot(_)
            | ModSlot(_)
            | AddRealSlot(_)
            | SubtractRealSlot(_)
            | MultiplyRealSlot(_)
            | DivideRealSlot(_)
            | FetchAt(_)
            | IndexSlot(..)
            | FetchIndexSlot(..)
            | FetchField(_)
            | InSetAt(..)
            | AddNumber(_)
            | Halve(_)
            | LowBits(_)
            | FetchVariant { .. } => (1, 1),
            Assign(_)
            | Copy(_)
            | ForEnter { .. }
            | AddStore(..)
            | AddRealStore(_)
            | AssignAt(_)
            | AssignIndexSlot(..)
            | JumpCompare(..)
            | JumpCompareReal(..) => (2, 0),
            Index(_) | IndexOpen(_) | Add | Subtract | Multiply | Div | Mod | Compare(_)
            | AddReal | SubtractReal | MultiplyReal | DivideReal | CompareReal(_) | InSet(_)
            | FetchIndex(..) => (2, 1),
            AddChecked(_) => (2, 1),
            InRange(_) => (3, 1),
            MultiplyAddStore(_) => (3, 0),
            PushBlock(cells) => (1, cells),
            Call(routine, _) => {
                (routines[routine].parameter_cells, routines[routine].is_function.into())
            }
            Instruction::Service(service) => service.stack_effect(),
        }
    }

    pub fn flow(self) -> Flow {
        match self {
            Jump(_)
            | Case(_)
            | NoCase
            | Return(_)
            | ReturnValue(_)
            | ReturnSlot(..)
            | ReturnChecked(..)
            | Instruction::Service(Service::Leave(_) | Service::Halt | Service::Abort) => {
                Flow::Stop
            }
            Switch(bounds) => Flow::Table(bounds.extent + 1),
            _ => Flow::Next,
        }
    }

    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Jump(target)
            | JumpIf(_, target)
            | Case(target)
            | ForEnter { target, .. }
            | ForNext { target, .. }
            | JumpCompare(_, target)
            | JumpCompareReal(_, target)
            | JumpCompareSlot(_, _, target)
            | JumpLess(_, _, target)
            | JumpLessEqual(_, _, target)
            | JumpEqual(_, _, target)
            | JumpNotEqual(_, _, target)
            | JumpOdd(_, _, target)
            | JumpNil(_, target)
            | JumpTest(_, target)
            | JumpSlotTest(_, _, target)
            | JumpInSet { target, .. }
            | JumpSlotNil(_, _, target)
            | JumpElement(_, _, _, target)
            | JumpAt(_, _, target) => Some(target),
            _ => None,
        }
    }

    pub fn target(mut self) -> Option<u32> {
        self.target_mut().copied()
    }

    /// Whether it jumps or calls. A program that runs for ever passes such an instruction.
    pub fn may_repeat(self) -> bool {
        self.target().is_some()
            || matches!(
                self,
                Call(..)
                    | Switch(_)
                    | Instruction::Service(Service::CallClosure { .. } | Service::Leave(_))
            )
    }

    /// The level that a return leaves, and whether it gives a result.
    pub fn returns(self) -> Option<(u16, bool)> {
        match self {
            Return(level) => Some((level, false)),
            ReturnValue(level) | ReturnSlot(level, _) | ReturnChecked(level, _) => {
                Some((level, true))
            }
            _ => None,
        }
    }

    /// Visits each slot, with the number of cells that the instruction may touch from it.
    pub fn visit_slots(&mut self, mut visit: impl FnMut(&mut Slot, u64)) {
        let mut array = |array: &mut Array, others: &mut [&mut Slot]| {
            let Array { mut first, dimension } = *array;
            visit(&mut first, u64::from(dimension.bounds.extent) * u64::from(dimension.stride) + 1);
            array.first = first;
            others.iter_mut().for_each(|slot| visit(slot, 1));
        };
        match self {
            IndexAt(a) | FetchAt(a) | AssignAt(a) | JumpAt(_, a, _) => array(a, &mut []),
            Element(a, index)
            | LoadElement(a, index)
            | StoreElement(a, index)
            | JumpElement(_, a, index, _) => {
                array(a, &mut [index]);
            }
            SetElement { array: a, index, .. } => array(a, &mut [index]),
            MoveToElement { array: a, index, from } => array(a, &mut [index, from]),
            UndefineFew(first, cells) => visit(first, (*cells).into()),
            JumpInSet { member, set, window, .. } => {
                visit(member, 1);
                visit(set, u64::from(window.words) + 1);
            }
            Undefine(slot, cells) => visit(slot, (*cells).into()),
            IndexOpen(bounds) => visit(bounds, 3),
            OpenElement { reference, index, bounds }
            | LoadOpenElement { reference, index, bounds, .. }
            | StoreOpenElement { reference, index, bounds, .. } => {
                visit(reference, 1);
                visit(index, 1);
                visit(bounds, 3);
            }
            InSetAt(set, window) => visit(set, u64::from(window.words) + 1),
            Instruction::Service(Service::CopyOpen(parameter, bounds)) => {
                visit(parameter, 1);
                visit(bounds, 3);
            }
            Load(a)
            | Store(a)
            | Address(a)
            | InRange(a)
            | StoreChecked(a, _)
            | Set(a, _)
            | Shifted(a, ..)
            | Linear(a, ..)
            | Halved(a, _)
            | LoadLowBits(a, _)
            | Increase(a, ..)
            | MultiplyAddStore(a)
            | JumpSlotTest(a, ..)
            | AddSlot(a)
            | SubtractSlot(a)
            | MultiplySlot(a)
            | DivSlot(a)
            | ModSlot(a)
            | AddStore(a, _)
            | AddRealSlot(a)
            | SubtractRealSlot(a)
            | MultiplyRealSlot(a)
            | DivideRealSlot(a)
            | AddRealStore(a)
            | IndexSlot(_, a)
            | FetchIndexSlot(_, a, _)
            | AssignIndexSlot(_, a, _)
            | LoadVia(a, _)
            | StoreVia(a, _)
            | FollowSlot(a)
            | LoadField(a, _)
            | StoreField(a, _)
            | JumpCompareSlot(_, a, _)
            | JumpOdd(_, a, _)
            | JumpSlotNil(_, a, _)
            | ReturnSlot(_, a) => visit(a, 1),
            ForEnter { variable: a, last: b, .. }
            | ForNext { variable: a, last: b, .. }
            | Move { to: a, from: b }
            | SetShifted { to: a, left: b, .. }
            | AddSlotStore { to: a, right: b, .. }
            | ElementVia { reference: a, index: b, .. }
            | LoadElementVia { reference: a, index: b, .. }
            | StoreElementVia { reference: a, index: b, .. }
            | Sum(a, b, _)
            | Difference(a, b, _)
            | Product(a, b)
            | Quotient(a, b)
            | Remainder(a, b)
            | RealSum(a, b)
            | RealDifference(a, b)
            | RealProduct(a, b)
            | JumpLess(a, b, _)
            | JumpLessEqual(a, b, _)
            | JumpEqual(a, b, _)
            | JumpNotEqual(a, b, _) => {
                [a, b].into_iter().for_each(|slot| visit(slot, 1));
            }
            SetSum { to, left, right, .. } | SetDifference { to, left, right, .. } => {
                [to, left, right].into_iter().for_each(|slot| visit(slot, 1));
            }
            // No catch-all: the machine trusts this list, so a new instruction must be put in it.
            Push(_)
            | Offset(_)
            | Fetch(_)
            | Assign(_)
            | Index(_)
            | Follow
            | Copy(_)
            | PushBlock(_)
            | New { .. }
            | Dispose { .. }
            | Check(_)
            | CheckPointer
            | CheckVariant { .. }
            | Add
            | Subtract
            | Multiply
            | Div
            | Mod
            | Negate
            | Abs
            | Square
            | Odd
            | Not
            | Compare(_)
            | AddReal
            | SubtractReal
            | MultiplyReal
            | DivideReal
            | NegateReal
            | CompareReal(_)
            | ToReal
            | InSet(_)
            | Jump(_)
            | JumpIf(..)
            | Switch(_)
            | Case(_)
            | NoCase
            | Call(..)
            | Return(_)
            | ReturnValue(_)
            | Instruction::Service(_)
            | FetchIndex(..)
            | FetchField(_)
            | JumpCompare(..)
            | JumpCompareReal(..)
            | JumpNil(..)
            | ReturnChecked(..)
            | AddNumber(_)
            | Halve(_)
            | LowBits(_)
            | AddChecked(_)
            | FetchVariant { .. }
            | JumpTest(..) => {}
        }
    }
}

impl Code {
    /// The positions that may run after the one at `at`, its fallback not counted.
    pub fn successors(&self, at: u32) -> impl Iterator<Item = u32> + use<> {
        let instruction = self.ops[at as usize].instruction;
        let following = match instruction.flow() {
            Flow::Next => 1,
            Flow::Stop => 0,
            Flow::Table(entries) => entries,
        };
        (at + 1..=at + following).chain(instruction.target())
    }
}
