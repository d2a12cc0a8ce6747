//! What each instruction does, and which fault it meets.

#![expect(
    clippy::unnecessary_lazy_evaluations,
    reason = "a fault has a destructor, which would run on the path that succeeds"
)]

use super::dispatch::{Handler, Pause, Step, single};
use super::registers::{Registers, finite, modulo, real};
use super::stack::Stack;
use crate::bytecode::{Bounds, Cells, Instruction as I, Service as S};
use crate::machine::fault::Fault;
use crate::machine::memory::flip;
use crate::machine::{heap, sets};

/// Defines a `Step` for each row of `Name: pattern => work`. The work may leave early by `?`,
/// but changes nothing except the registers before its last one.
macro_rules! steps {
    ($registers:ident; $($name:ident: $pattern:pat => $work:expr,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Kind {
            $($name,)*
        }

        impl Kind {
            #[allow(unused_variables, reason = "here the patterns only choose")]
            pub fn of(instruction: &I) -> Kind {
                match *instruction {
                    $($pattern => Kind::$name,)*
                }
            }

            pub fn handler(self) -> Handler {
                match self {
                    $(Kind::$name => single::<$name>,)*
                }
            }
        }

        $(
            pub struct $name;

            impl Step for $name {
                const KIND: Kind = Kind::$name;

                #[inline(always)]
                unsafe fn run($registers: &mut Registers) -> Result<(), Pause> {
                    // SAFETY: the instruction at `pc` is of this kind. What the work does with
                    // the registers rests on the core's invariants.
                    unsafe {
                        let $pattern = (*$registers.pc).instruction else {
                            std::hint::unreachable_unchecked()
                        };
                        $work;
                    }
                    Ok(())
                }
            }
        )*
    };
}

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

steps! { r;

    Push: I::Push(value) => r.stack.push(value),
    Load: I::Load(ref slot) => r.stack.push(r.load(slot).map_err(|()| Fault::Undefined)?),
    Store: I::Store(ref slot) => { let value = r.stack.pop(); r.store(slot, value) },
    Address: I::Address(ref slot) => r.stack.push(r.address(r.cell(slot))),
    Undefine: I::Undefine(Cells { first: ref slot, count: cells }) => { r.cell(slot).write_bytes(0, cells as usize); r.spend(cells) },
    Offset: I::Offset(offset) => r.stack.top = r.stack.top.wrapping_add(offset.into()),
    Fetch: I::Fetch(offset) => r.stack.top = r.fetch(r.stack.top, offset).map_err(|()| Fault::Undefined)?,
    Assign: I::Assign(offset) => {
        let (value, address) = r.stack.pop_two();
        r.assign(address, offset, value).map_err(|()| Fault::BadAddress)?
    },
    Index: I::Index(dimension) => {
        let index = r.stack.pop();
        r.stack.top = r.index(r.stack.top, dimension, index).map_err(|()| Fault::OutOfRange(index, dimension.bounds))?
    },
    IndexOpen: I::IndexOpen(ref bounds) => {
        let [low, high, stride] = r.open_bounds(&bounds.first);
        let position = within(Bounds::new(low, high), r.stack.pop())?;
        r.stack.top = r.stack.top.wrapping_add(stride.wrapping_mul(position as i64))
    },
    Follow: I::Follow => r.stack.top = r.follow(r.stack.top).map_err(|()| heap::pointer_fault(r.stack.top))?,
    Copy: I::Copy(cells) => {
        let (from, to) = r.stack.pop_two();
        r.memory().copy(from as usize, to as usize, cells as usize)?;
        r.spend(cells)
    },
    PushBlock: I::PushBlock(cells) => {
        let (sp, from) = r.stack.settle();
        r.memory().copy(from as usize, r.address(sp) as usize, cells as usize)?;
        r.stack = Stack::restore(sp.add(cells as usize));
        r.spend(cells)
    },
    New: I::New(cells, size_class) => {
        let pointer = r.core.runtime.allocate(cells as usize, size_class as usize)?;
        r.stack.push(pointer);
        r.spend(cells)
    },
    Dispose: I::Dispose(size_class) => { let pointer = r.stack.pop(); r.core.runtime.dispose(pointer, size_class as usize)? },

    Drop: I::Drop => r.stack.pop(),
    Duplicate: I::Duplicate => r.stack.push(r.stack.top),
    Check: I::Check(bounds) => within(bounds, r.stack.top)?,
    CheckPointer: I::CheckPointer => if !heap::is_valid(r.memory(), r.stack.top) { return Err(Fault::Dangling.into()) },
    CheckVariant: I::CheckVariant(selector, variant, part, false) => {
        if r.fetch(r.stack.top, selector).map(|active| active as u32) != Ok(variant) {
            return Err(Fault::InactiveVariant(r.stack.top as u32, part).into());
        }
    },
    ActivateVariant: I::CheckVariant(_, variant, part, _) => r.core.runtime.activate(r.stack.top as usize, part, Some(variant))?,

    Add: I::Add => r.stack.combine(|a, b| exact(a.checked_add(b)))?,
    Subtract: I::Subtract => r.stack.combine(|a, b| exact(a.checked_sub(b)))?,
    Multiply: I::Multiply => r.stack.combine(|a, b| exact(a.checked_mul(b)))?,
    Div: I::Div => { not_zero(r.stack.top == 0)?; r.stack.combine(|a, b| exact(a.checked_div(b)))? },
    Mod: I::Mod => { not_zero(r.stack.top == 0)?; r.stack.combine(|a, b| modulo(a, b).ok_or_else(|| Fault::NegativeModulus(b)))? },
    Negate: I::Negate => r.stack.top = exact(r.stack.top.checked_neg())?,
    Abs: I::Abs => r.stack.top = exact(r.stack.top.checked_abs())?,
    Square: I::Square => r.stack.top = exact(r.stack.top.checked_mul(r.stack.top))?,
    Odd: I::Odd => r.stack.top &= 1,
    Not: I::Not => r.stack.top ^= 1,
    Compare: I::Compare(relation) => { let right = r.stack.pop(); r.stack.top = relation.holds(r.stack.top, right).into() },
    AddReal: I::AddReal => r.stack.combine(|a, b| real_result(real(a) + real(b)))?,
    SubtractReal: I::SubtractReal => r.stack.combine(|a, b| real_result(real(a) - real(b)))?,
    MultiplyReal: I::MultiplyReal => r.stack.combine(|a, b| real_result(real(a) * real(b)))?,
    DivideReal: I::DivideReal => { not_zero(real(r.stack.top) == 0.0)?; r.stack.combine(|a, b| real_result(real(a) / real(b)))? },
    NegateReal: I::NegateReal => r.stack.top = (-real(r.stack.top)).to_bits() as i64,
    CompareReal: I::CompareReal(relation) => { let right = r.stack.pop(); r.stack.top = relation.holds(real(r.stack.top), real(right)).into() },
    ToReal: I::ToReal => r.stack.top = (r.stack.top as f64).to_bits() as i64,
    InSet: I::InSet(window) => {
        let set = r.stack.pop() as usize;
        r.stack.top = sets::contains(r.memory(), set, window, r.stack.top).ok_or_else(|| Fault::Undefined)?.into()
    },
    InRange: I::InRange(ref sought) => {
        let (low, high) = r.stack.pop_two();
        r.stack.top |= i64::from((low..=high).contains(&flip(*r.cell(sought))))
    },

    Jump: I::Jump(distance) => r.jump(distance),
    JumpIf: I::JumpIf(truth, distance) => { let value = r.stack.pop(); r.jump_if(value == i64::from(truth), distance) },
    Switch: I::Switch(bounds) => {
        let value = r.stack.pop();
        r.pc = r.next.add(bounds.position(value).ok_or_else(|| Fault::NoCase(value))?);
        let I::Case(distance) = (*r.pc).instruction else { return Err(Fault::NoCase(value).into()) };
        r.jump(distance)
    },
    Case: I::Case(_) => Err(Fault::BadAddress)?,
    NoCase: I::NoCase => Err(Fault::BadAddress)?,
    ForNext: I::ForNext(ref variable, ref last, step, target) => {
        let variable = r.cell(variable);
        if *variable != *r.cell(last) {
            *variable = flip(flip(*variable).wrapping_add(step.into()));
            r.jump(target)
        }
    },
    Call: I::Call(_, ref entry) => r.call(entry)?,
    Return: I::Return(level) => { r.leave_routine(level); r.stack.pop() },
    ReturnValue: I::ReturnValue(level) => r.leave_routine(level),

    // The services that inner loops use get a function each, which is compiled for just that one.
    RealFunction: I::Service(S::RealFunction(function)) => r.serve(S::RealFunction(function))?,
    CompareStrings: I::Service(S::CompareStrings(relation, length)) => { r.serve(S::CompareStrings(relation, length))?; r.spend(length) },
    LoadSet: I::Service(S::LoadSet(window)) => r.serve(S::LoadSet(window))?,
    StoreSet: I::Service(S::StoreSet(window, bounds)) => r.serve(S::StoreSet(window, bounds))?,
    Include: I::Service(S::Include(window, bounds)) => r.serve(S::Include(window, bounds))?,
    Exclude: I::Service(S::Exclude(window)) => r.serve(S::Exclude(window))?,
    Union: I::Service(S::Union) => r.serve(S::Union)?,
    SetTag: I::Service(S::SetTag(part)) => r.serve(S::SetTag(part))?,
    PinTarget: I::Service(S::PinTarget) => r.serve(S::PinTarget)?,
    Unpin: I::Service(S::Unpin(count)) => r.serve(S::Unpin(count))?,
    Eoln: I::Service(S::Eoln) => r.serve(S::Eoln)?,
    ReadChar: I::Service(S::ReadChar) => r.serve(S::ReadChar)?,
    WriteChar: I::Service(S::WriteChar) => r.serve(S::WriteChar)?,
    Service: I::Service(service) => {
        if service.is_control() {
            return Err(Pause::Control);
        }
        r.serve(service)?;
        r.fuel -= SERVICE_FUEL
    },
}

/// Some services work on many cells, so each counts as this many instructions.
const SERVICE_FUEL: isize = 64;
