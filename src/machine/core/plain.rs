//! What each plain instruction does, and which fault it meets.

#![expect(
    clippy::unnecessary_lazy_evaluations,
    reason = "a fault has a destructor, which would run on the path that succeeds"
)]

use super::super::{heap, sets};
use super::dispatch::{Pause, handlers};
use super::registers::{Registers, finite, modulo, real};
use super::*;
use crate::bytecode::Bounds;
use crate::bytecode::Instruction::*;
use crate::bytecode::Service::*;
use crate::model::StandardFunction;

#[inline(always)]
fn within(bounds: Bounds, value: i64) -> Result<usize, Fault> {
    bounds.position(value).ok_or_else(|| Fault::OutOfRange(value, bounds))
}

#[inline(always)]
fn exact(result: Option<i64>) -> Result<i64, Fault> {
    result.ok_or_else(|| Fault::Overflow)
}

#[inline(always)]
fn real_result(result: f64) -> Result<i64, Fault> {
    finite(result).ok_or_else(|| Fault::RealOverflow)
}

#[inline(always)]
fn not_zero(divisor_is_zero: bool) -> Result<(), Fault> {
    if divisor_is_zero { Err(Fault::DivisionByZero) } else { Ok(()) }
}

handlers! {
    r -> Result<(), Pause>, dispatch::pause;

    Push(value) => r.push(value),
    Load(ref slot) => r.push(r.load(slot).map_err(|()| Fault::Undefined)?),
    Store(ref slot) => { let value = r.pop(); r.store(slot, value) },
    Address(ref slot) => r.push(r.address(r.cell(slot))),
    Undefine(ref slot, cells) => { r.cell(slot).write_bytes(0, cells as usize); r.spend(cells) },
    Offset(offset) => r.top = r.top.wrapping_add(offset.into()),
    Fetch(offset) => r.top = r.fetch(r.top, offset).map_err(|()| Fault::Undefined)?,
    Assign(offset) => {
        let (value, address) = r.pop_two();
        r.assign(address, offset, value).map_err(|()| Fault::BadAddress)?
    },
    Index(dimension) => {
        let index = r.pop();
        r.top = r.index(r.top, dimension, index).map_err(|()| Fault::OutOfRange(index, dimension.bounds))?
    },
    IndexAt(ref array) => {
        let out_of_range = |()| Fault::OutOfRange(r.top, array.dimension.bounds);
        r.top = r.address(r.element(array, r.top).map_err(out_of_range)?)
    },
    IndexOpen(ref bounds) => {
        let [low, high, stride] = r.open_bounds(bounds);
        let position = within(Bounds::new(low, high), r.pop())?;
        r.top = r.top.wrapping_add(stride.wrapping_mul(position as i64))
    },
    Follow => r.top = r.follow(r.top).map_err(|()| heap::pointer_fault(r.top))?,
    Copy(cells) => {
        let (from, to) = r.pop_two();
        r.memory().copy(from as usize, to as usize, cells as usize)?;
        r.spend(cells)
    },
    PushBlock(cells) => {
        r.memory().copy(r.top as usize, r.address(r.sp) as usize, cells as usize)?;
        r.sp = r.sp.add(cells as usize);
        r.pop();
        r.spend(cells)
    },
    New { cells, size_class } => {
        let pointer = r.core.runtime.allocate(cells as usize, size_class as usize)?;
        r.push(pointer);
        r.spend(cells)
    },
    Dispose { size_class } => { let pointer = r.pop(); r.core.runtime.dispose(pointer, size_class as usize)? },

    Check(bounds) => within(bounds, r.top)?,
    CheckPointer => if !heap::is_valid(r.memory(), r.top) { return Err(Fault::Dangling.into()) },
    CheckVariant { selector, variant, part, activates: false } => {
        if r.fetch(r.top, selector).map(|active| active as u32) != Ok(variant) {
            return Err(Fault::InactiveVariant(r.top as u32, part).into());
        }
    },
    CheckVariant { variant, part, .. } => r.core.runtime.activate(r.top as usize, part, Some(variant))?,

    Add => r.combine(|a, b| exact(a.checked_add(b)))?,
    Subtract => r.combine(|a, b| exact(a.checked_sub(b)))?,
    Multiply => r.combine(|a, b| exact(a.checked_mul(b)))?,
    Div => { not_zero(r.top == 0)?; r.combine(|a, b| exact(a.checked_div(b)))? },
    Mod => { not_zero(r.top == 0)?; r.combine(|a, b| modulo(a, b).ok_or_else(|| Fault::NegativeModulus(b)))? },
    Negate => r.top = exact(r.top.checked_neg())?,
    Abs => r.top = exact(r.top.checked_abs())?,
    Square => r.top = exact(r.top.checked_mul(r.top))?,
    Odd => r.top &= 1,
    Not => r.top ^= 1,
    Compare(relation) => { let right = r.pop(); r.top = relation.holds(r.top, right).into() },
    AddReal => r.combine(|a, b| real_result(real(a) + real(b)))?,
    SubtractReal => r.combine(|a, b| real_result(real(a) - real(b)))?,
    MultiplyReal => r.combine(|a, b| real_result(real(a) * real(b)))?,
    DivideReal => { not_zero(real(r.top) == 0.0)?; r.combine(|a, b| real_result(real(a) / real(b)))? },
    NegateReal => r.top = (-real(r.top)).to_bits() as i64,
    CompareReal(relation) => { let right = r.pop(); r.top = relation.holds(real(r.top), real(right)).into() },
    ToReal => r.top = (r.top as f64).to_bits() as i64,
    InSet(window) => {
        let set = r.pop() as usize;
        r.top = sets::contains(r.memory(), set, window, r.top).ok_or_else(|| Fault::Undefined)?.into()
    },
    InRange(ref sought) => {
        let (low, high) = r.pop_two();
        r.top |= i64::from((low..=high).contains(&flip(*r.cell(sought))))
    },

    Jump(distance) => r.jump(distance),
    JumpIf(truth, distance) => { let value = r.pop(); r.jump_if(value == i64::from(truth), distance) },
    Switch(bounds) => {
        let value = r.pop();
        r.pc = r.next.add(bounds.position(value).ok_or_else(|| Fault::NoCase(value))?);
        let Case(distance) = (*r.pc).instruction else { return Err(Fault::NoCase(value).into()) };
        r.jump(distance)
    },
    Case(_) => Err(Fault::BadAddress)?,
    NoCase => Err(Fault::BadAddress)?,
    ForEnter { ref variable, ref last, bounds, downward, target } => {
        let (from, to) = r.pop_two();
        if if downward { from < to } else { from > to } {
            r.jump(target)
        } else {
            within(bounds, from)?;
            within(bounds, to)?;
            r.store(variable, from);
            r.store(last, to)
        }
    },
    ForNext { ref variable, ref last, step, target } => {
        let variable = r.cell(variable);
        if *variable != *r.cell(last) {
            *variable = flip(flip(*variable).wrapping_add(step.into()));
            r.jump(target)
        }
    },
    Call(_, ref entry) => r.call(entry)?,
    Return(level) => { r.leave_routine(level); r.pop() },
    ReturnValue(level) => r.leave_routine(level),

    // The services that inner loops use get a function each, which is compiled for just that one.
    Service(RealFunction(StandardFunction::Abs)) => r.serve(RealFunction(StandardFunction::Abs))?,
    Service(RealFunction(StandardFunction::Sqr)) => r.serve(RealFunction(StandardFunction::Sqr))?,
    Service(RealFunction(function)) => r.serve(RealFunction(function))?,
    Service(CompareStrings(relation, length)) => { r.serve(CompareStrings(relation, length))?; r.spend(length) },
    Service(LoadSet(window)) => r.serve(LoadSet(window))?,
    Service(StoreSet(window, bounds)) => r.serve(StoreSet(window, bounds))?,
    Service(Include(window, bounds)) => r.serve(Include(window, bounds))?,
    Service(Exclude(window)) => r.serve(Exclude(window))?,
    Service(Union) => r.serve(Union)?,
    Service(SetTag(part)) => r.serve(SetTag(part))?,
    Service(PinTarget) => r.serve(PinTarget)?,
    Service(Unpin(count)) => r.serve(Unpin(count))?,
    Service(Eoln) => r.serve(Eoln)?,
    Service(ReadChar) => r.serve(ReadChar)?,
    Service(WriteChar) => r.serve(WriteChar)?,
    Service(service) => {
        if service.is_control() {
            return Err(Pause::Control);
        }
        r.serve(service)?;
        r.fuel -= SERVICE_FUEL
    },
}

/// Some services work on many cells, so each counts as this many instructions.
const SERVICE_FUEL: isize = 64;
