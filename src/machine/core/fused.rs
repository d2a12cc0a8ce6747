//! What each fused instruction does. If any check fails, its plain instructions run instead.

use super::super::heap;
use super::dispatch::handlers;
use super::registers::{Checked, Registers, finite, modulo, real};
use super::*;
use crate::bytecode::Instruction::*;
use crate::bytecode::{Bounds, NIL};

#[inline(always)]
fn within(bounds: Bounds, value: i64) -> Checked<i64> {
    bounds.position(value).map(|_| value).ok_or(())
}

#[inline(always)]
fn real_result(result: f64) -> Checked<i64> {
    finite(result).ok_or(())
}

/// `div` by a power of two rounds towards zero.
#[inline(always)]
fn halve(value: i64, times: u8) -> i64 {
    value.wrapping_add((value >> 63) & ((1 << times) - 1)) >> times
}

// A slot holds 32 bits of integer, so arithmetic on two slots cannot overflow 64.
handlers! {
    r -> Checked<()>, dispatch::fall_back;

    Move { ref to, ref from } => r.store(to, r.load(from)?),
    Set(ref to, value) => r.store(to, value),
    StoreChecked(ref to, bounds) => { let value = r.pop(); r.store(to, within(bounds, value)?) },
    UndefineFew(ref first, 1) => *r.cell(first) = 0,
    UndefineFew(ref first, cells) => {
        // A volatile write keeps this a short loop, and not a call of `memset`.
        (0..usize::from(cells)).for_each(|at| r.cell(first).add(at).write_volatile(0))
    },

    AddSlot(ref right) => r.top = r.top.checked_add(r.load(right)?).ok_or(())?,
    SubtractSlot(ref right) => r.top = r.top.checked_sub(r.load(right)?).ok_or(())?,
    MultiplySlot(ref right) => r.top = r.top.checked_mul(r.load(right)?).ok_or(())?,
    DivSlot(ref right) => r.top = r.top.checked_div(r.load(right)?).ok_or(())?,
    ModSlot(ref right) => r.top = modulo(r.top, r.load(right)?).ok_or(())?,
    AddNumber(right) => r.top = r.top.checked_add(right.into()).ok_or(())?,
    Halve(times) => r.top = halve(r.top, times),
    LowBits(mask) => r.top &= i64::from(mask),
    Sum(ref left, ref right, bounds) => r.push(within(bounds, r.load(left)?.wrapping_add(r.load(right)?))?),
    Difference(ref left, ref right, bounds) => r.push(within(bounds, r.load(left)?.wrapping_sub(r.load(right)?))?),
    Product(ref left, ref right) => r.push(r.load(left)?.wrapping_mul(r.load(right)?)),
    Quotient(ref left, ref right) => r.push(r.load(left)?.checked_div(r.load(right)?).ok_or(())?),
    Remainder(ref left, ref right) => r.push(modulo(r.load(left)?, r.load(right)?).ok_or(())?),
    Shifted(ref left, right, bounds) => r.push(within(bounds, r.load(left)?.wrapping_add(right.into()))?),
    Linear(ref left, factor, right) => r.push(r.load(left)?.wrapping_mul(factor.into()).wrapping_add(right.into())),
    LoadLowBits(ref left, mask) => r.push(r.load(left)? & i64::from(mask)),
    Halved(ref left, times) => r.push(halve(r.load(left)?, times)),
    SetSum { ref to, ref left, ref right, bounds } => r.store(to, within(bounds, r.load(left)?.wrapping_add(r.load(right)?))?),
    SetDifference { ref to, ref left, ref right, bounds } => r.store(to, within(bounds, r.load(left)?.wrapping_sub(r.load(right)?))?),
    SetShifted { ref to, ref left, right, bounds } => r.store(to, within(bounds, r.load(left)?.wrapping_add(right.into()))?),
    Increase(ref variable, by, bounds) => {
        let cell = r.cell(variable);
        *cell = flip(within(bounds, r.read(cell)?.wrapping_add(by.into()))?)
    },
    AddSlotStore { ref to, ref right, bounds } => {
        let sum = r.pop().checked_add(r.load(right)?).ok_or(())?;
        r.store(to, within(bounds, sum)?)
    },
    AddStore(ref to, bounds) => { let (a, b) = r.pop_two(); r.store(to, within(bounds, a.checked_add(b).ok_or(())?)?) },
    AddChecked(bounds) => r.combine(|a, b| within(bounds, a.checked_add(b).ok_or(())?))?,

    AddRealSlot(ref right) => r.top = real_result(real(r.top) + real(r.load(right)?))?,
    SubtractRealSlot(ref right) => r.top = real_result(real(r.top) - real(r.load(right)?))?,
    MultiplyRealSlot(ref right) => r.top = real_result(real(r.top) * real(r.load(right)?))?,
    DivideRealSlot(ref right) => r.top = real_result(real(r.top) / real(r.load(right)?))?,
    RealSum(ref left, ref right) => r.push(real_result(real(r.load(left)?) + real(r.load(right)?))?),
    RealDifference(ref left, ref right) => r.push(real_result(real(r.load(left)?) - real(r.load(right)?))?),
    RealProduct(ref left, ref right) => r.push(real_result(real(r.load(left)?) * real(r.load(right)?))?),
    AddRealStore(ref to) => { let (a, b) = r.pop_two(); r.store(to, real_result(real(a) + real(b))?) },
    MultiplyAddStore(ref to) => {
        let (a, b) = r.pop_two();
        let sum = real(r.pop()) + real(a) * real(b);
        r.store(to, real_result(sum)?)
    },

    Element(ref array, ref index) => r.push(r.address(r.element(array, r.load(index)?)?)),
    LoadElement(ref array, ref index) => r.push(r.read(r.element(array, r.load(index)?)?)?),
    StoreElement(ref array, ref index) => *r.element(array, r.load(index)?)? = flip(r.pop()),
    SetElement { ref array, ref index, value } => *r.element(array, r.load(index)?)? = flip(value.into()),
    MoveToElement { ref array, ref index, ref from } => *r.element(array, r.load(index)?)? = flip(r.load(from)?),
    FetchAt(ref array) => r.top = r.read(r.element(array, r.top)?)?,
    AssignAt(ref array) => { let (value, index) = r.pop_two(); *r.element(array, index)? = flip(value) },
    IndexSlot(dimension, ref index) => r.top = r.index(r.top, dimension, r.load(index)?)?,
    FetchIndexSlot(dimension, ref index, offset) => r.top = r.fetch(r.index(r.top, dimension, r.load(index)?)?, offset)?,
    AssignIndexSlot(dimension, ref index, offset) => {
        let (value, array) = r.pop_two();
        r.assign(r.index(array, dimension, r.load(index)?)?, offset, value)?
    },
    FetchIndex(dimension, offset) => { let index = r.pop(); r.top = r.fetch(r.index(r.top, dimension, index)?, offset)? },
    ElementVia { ref reference, ref index, dimension } => r.push(r.index(r.load(reference)?, dimension, r.load(index)?)?),
    LoadElementVia { ref reference, ref index, dimension, offset } => {
        r.push(r.fetch(r.index(r.load(reference)?, dimension, r.load(index)?)?, offset)?)
    },
    StoreElementVia { ref reference, ref index, dimension, offset } => {
        let value = r.pop();
        r.assign(r.index(r.load(reference)?, dimension, r.load(index)?)?, offset, value)?
    },
    OpenElement { ref reference, ref index, ref bounds } => r.push(r.open_element(reference, index, bounds)?),
    LoadOpenElement { ref reference, ref index, ref bounds, offset } => {
        r.push(r.fetch(r.open_element(reference, index, bounds)?, offset)?)
    },
    StoreOpenElement { ref reference, ref index, ref bounds, offset } => {
        let value = r.pop();
        r.assign(r.open_element(reference, index, bounds)?, offset, value)?
    },
    LoadVia(ref reference, offset) => r.push(r.fetch(r.load(reference)?, offset)?),
    StoreVia(ref reference, offset) => { let value = r.pop(); r.assign(r.load(reference)?, offset, value)? },
    FollowSlot(ref pointer) => r.push(r.follow(r.load(pointer)?)?),
    LoadField(ref pointer, offset) => r.push(r.fetch(r.follow(r.load(pointer)?)?, offset)?),
    StoreField(ref pointer, offset) => { let value = r.pop(); r.assign(r.follow(r.load(pointer)?)?, offset, value)? },
    FetchField(offset) => r.top = r.fetch(r.follow(r.top)?, offset)?,
    FetchVariant { selector, variant, offset } => {
        (r.fetch(r.top, selector)? as u32 == variant).then_some(()).ok_or(())?;
        r.top = r.fetch(r.top, offset)?
    },
    InSetAt(ref set, window) => {
        let set = r.cell(set);
        r.read(set)?;
        r.top = window.cell_of(r.top).map_or(0, |cell| flip(*set.add(cell)) >> (r.top & 63) & 1)
    },

    JumpCompare(relation, distance) => { let (a, b) = r.pop_two(); r.jump_if(relation.holds(a, b), distance) },
    JumpCompareReal(relation, distance) => { let (a, b) = r.pop_two(); r.jump_if(relation.holds(real(a), real(b)), distance) },
    JumpCompareSlot(relation, ref right, distance) => { let left = r.pop(); r.jump_if(relation.holds(left, r.load(right)?), distance) },
    JumpTest(test, distance) => { let value = r.pop(); r.jump_if(test.passes(value), distance) },
    JumpSlotTest(ref slot, test, distance) => r.jump_if(test.passes(r.load(slot)?), distance),
    JumpLess(ref left, ref right, distance) => r.jump_if(r.load(left)? < r.load(right)?, distance),
    JumpLessEqual(ref left, ref right, distance) => r.jump_if(r.load(left)? <= r.load(right)?, distance),
    JumpEqual(ref left, ref right, distance) => r.jump_if(r.load(left)? == r.load(right)?, distance),
    JumpNotEqual(ref left, ref right, distance) => r.jump_if(r.load(left)? != r.load(right)?, distance),
    JumpOdd(truth, ref slot, distance) => r.jump_if(r.load(slot)? & 1 == i64::from(truth), distance),
    JumpNil(truth, distance) => {
        let pointer = r.pop();
        heap::is_valid(r.memory(), pointer).then_some(()).ok_or(())?;
        r.jump_if((pointer == NIL) == truth, distance)
    },
    JumpSlotNil(truth, ref slot, distance) => {
        let pointer = r.load(slot)?;
        heap::is_valid(r.memory(), pointer).then_some(()).ok_or(())?;
        r.jump_if((pointer == NIL) == truth, distance)
    },
    JumpElement(truth, ref array, ref index, distance) => r.jump_if(r.read(r.element(array, r.load(index)?)?)? == i64::from(truth), distance),
    JumpAt(truth, ref array, distance) => { let index = r.pop(); r.jump_if(r.read(r.element(array, index)?)? == i64::from(truth), distance) },
    JumpInSet { truth, ref member, ref set, window, target } => {
        let (member, set) = (r.load(member)?, r.cell(set));
        r.read(set)?;
        r.jump_if(window.cell_of(member).map_or(0, |cell| flip(*set.add(cell)) >> (member & 63) & 1) == i64::from(truth), target)
    },
    ReturnSlot(level, ref result) => { r.top = r.load(result)?; r.leave_routine(level) },
    ReturnChecked(level, bounds) => { within(bounds, r.top)?; r.leave_routine(level) },
}
