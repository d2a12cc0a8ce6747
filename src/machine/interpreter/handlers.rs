//! What each instruction does, and which fault it meets.

#![expect(
    clippy::unnecessary_lazy_evaluations,
    reason = "a fault has a destructor, which would run on the path that succeeds"
)]

use super::dispatch::{Handler, HandlerFn, HandlerUser, Single, Yield};
use super::registers::{LONG_CALL_FUEL, Registers};

use crate::bytecode::header::ELEMENTS;
use crate::bytecode::{
    Bounds, CELL, Cells, Descriptor, FIXED_VARIANT, FileOperation as F, Instruction as I,
    POISON_WORD, RuntimeCall as R, selector_for,
};
use crate::machine::fault::Fault;
use crate::machine::files::Runtime;
use crate::machine::values::arithmetic::{self, bits, divisor, exact, on_reals, real};
use crate::machine::values::{heap, ref_counts, sets, texts};
use crate::model::{SELECTOR, Scalar};

/// Defines a `Handler` for each row of `Name: pattern => work`. The work may leave early by `?`,
/// but changes nothing except the registers before its last one.
macro_rules! handlers {
    ($registers:ident; $($name:ident: $pattern:pat => $work:expr,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Opcode {
            $($name,)*
        }

        impl Opcode {
            #[allow(unused_variables, reason = "here the patterns only choose")]
            pub fn of(instruction: &I) -> Opcode {
                match *instruction {
                    $($pattern => Opcode::$name,)*
                }
            }

            pub fn use_handler<User: HandlerUser>(self) -> User::Output {
                match self {
                    $(Opcode::$name => User::with::<$name>(),)*
                }
            }

            pub fn handler(self) -> HandlerFn {
                self.use_handler::<Single>()
            }
        }

        $(
            pub struct $name;

            impl Handler for $name {
                const OPCODE: Opcode = Opcode::$name;

                #[inline(always)]
                #[allow(unused_parens, reason = "a pattern with alternatives needs them")]
                unsafe fn run($registers: &mut Registers) -> Result<(), Yield> {
                    // SAFETY: the instruction at `pc` has this opcode. What the work does with
                    // the registers rests on the interpreter's invariants.
                    unsafe {
                        let ($pattern) = (*$registers.pc).instruction else {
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
fn within(bounds: Bounds, value: i64) -> Result<u64, Fault> {
    bounds.position(value).ok_or_else(|| Fault::OutOfRange(value, bounds))
}

#[inline(always)]
fn element(first: i64, bounds: Bounds, index: i64, stride: u64) -> Result<i64, Fault> {
    Ok(first.wrapping_add(within(bounds, index)?.wrapping_mul(stride) as i64))
}

/// The same for an array that may have no elements.
#[inline(always)]
fn open_element(first: i64, low: i64, high: i64, index: i64, stride: u64) -> Result<i64, Fault> {
    let position = index.wrapping_sub(low) as u64;
    if position >= high.wrapping_sub(low).wrapping_add(1) as u64 {
        return Err(Fault::OutOfRange(index, Bounds::new(low, high)));
    }
    Ok(first.wrapping_add(position.wrapping_mul(stride) as i64))
}

handlers! { r;
    Push: I::Push(value) => r.stack.push(value),
    Load: I::Load(ref slot) | I::Peek(ref slot) => {
        let value = r.load(slot, || matches!((*r.pc).instruction, I::Peek(_)))?;
        r.stack.push(value)
    },
    Store: I::Store(ref slot) => {
        let value = r.stack.pop();
        r.store(slot, value)
    },
    Address: I::Address(ref slot) => r.stack.push(r.address(slot) as i64),
    UndefineOne: I::Undefine(Cells { ref first, count: 1 }) => r.undefine(first),
    Undefine: I::Undefine(Cells { ref first, count }) => {
        let address = r.address(first);
        r.memory().undefine(address, count as usize * CELL)?;
        r.spend(u64::from(count) * CELL as u64)
    },
    Offset: I::Offset(offset) => r.stack.top = r.stack.top.wrapping_add(offset as i64),
    FetchByte: I::Fetch(Scalar::U8, offset) | I::FetchKnown(Scalar::U8, offset) => r.fetch(Scalar::U8, offset)?,
    FetchSmall: I::Fetch(Scalar::I16, offset) | I::FetchKnown(Scalar::I16, offset) => r.fetch(Scalar::I16, offset)?,
    FetchLong: I::Fetch(Scalar::I32, offset) | I::FetchKnown(Scalar::I32, offset) => r.fetch(Scalar::I32, offset)?,
    FetchWord: I::Fetch(Scalar::Word | Scalar::Double, offset) | I::FetchKnown(Scalar::Word | Scalar::Double, offset) | I::FetchHandle(offset) => r.fetch(Scalar::Word, offset)?,
    Fetch: I::Fetch(scalar, offset) | I::FetchKnown(scalar, offset) => r.fetch(scalar, offset)?,
    Length: I::Length => r.stack.top = ref_counts::length(&r.vm.runtime.values.memory, r.stack.top as usize) as i64,
    AssignByte: I::Assign(Scalar::U8 | Scalar::I8, offset) => r.assign(Scalar::U8, offset)?,
    AssignSmall: I::Assign(Scalar::U16 | Scalar::I16, offset) => r.assign(Scalar::I16, offset)?,
    AssignLong: I::Assign(Scalar::U32 | Scalar::I32, offset) => r.assign(Scalar::I32, offset)?,
    AssignWord: I::Assign(Scalar::Word | Scalar::Double, offset) => r.assign(Scalar::Word, offset)?,
    Assign: I::Assign(scalar, offset) => r.assign(scalar, offset)?,
    Index: I::Index(dimension) => r.stack.combine(|array, index| element(array, dimension.bounds(), index, dimension.stride))?,
    IndexOpen: I::IndexOpen(ref bounds, _) => {
        let Descriptor { low, high, stride } = r.cell(&bounds.first).cast::<Descriptor>().read();
        r.stack.combine(|array, index| open_element(array, low, high, index, stride as u64))?
    },
    IndexRefCounted: I::IndexRefCounted(low, stride) => {
        let (memory, low) = (&r.vm.runtime.values.memory, i64::from(low));
        r.stack.combine(|handle, index| {
            let high = (ref_counts::length(memory, handle as usize) as i64).wrapping_add(low - 1);
            open_element(handle.wrapping_add(ELEMENTS as i64), low, high, index, stride)
        })?
    },
    IndexShort: I::IndexShort(capacity) => {
        let memory = &r.vm.runtime.values.memory;
        r.stack.combine(|string, index| {
            let length = memory.fetch(Scalar::U8, string as usize)?.min(capacity.into());
            // The index 0 leads to the length.
            if index as u64 > length as u64 { Err(Fault::OutOfRange(index, Bounds::new(1, length))) } else { Ok(string.wrapping_add(index)) }
        })?
    },
    FetchCharacter: I::FetchCharacter => r.stack.top = r.vm.runtime.values.memory.get(Scalar::U8, r.stack.top as usize),
    Unshare: I::Unshare => {
        let (runtime, string) = (&mut r.vm.runtime, r.stack.top as usize);
        if !ref_counts::is_unique(&runtime.values.memory, runtime.values.memory.fetch(Scalar::Word, string)? as usize) {
            runtime.values.unshare(string)?;
        }
        r.stack.top = runtime.values.memory.word(string)
    },
    TextOfShort: I::TextOfShort => r.stack.top = texts::of_short(&r.vm.runtime.values.memory, r.stack.top as usize)?,
    TextOfCharacter: I::TextOfCharacter => r.stack.top = texts::of_character(r.stack.top),
    FollowAny: I::FollowAny => r.stack.top = r.vm.runtime.values.target(r.stack.top)? as i64,
    Follow: I::Follow => {
        let pointer = r.stack.top;
        r.stack.top = heap::target(r.memory(), pointer).ok_or_else(|| heap::pointer_fault(pointer))? as i64
    },
    Copy: I::Copy(size) => {
        let (from, to) = r.stack.pop_two();
        r.memory().copy(from as usize, to as usize, size as usize)?;
        r.spend(size)
    },
    New: I::New(size, class) => {
        let pointer = r.vm.runtime.values.allocate(size, class as usize)?;
        r.stack.push(pointer);
        r.spend(size)
    },
    Dispose: I::Dispose(class) => {
        let pointer = r.stack.pop();
        r.vm.runtime.values.dispose(pointer, class as usize)?
    },
    Drop: I::Drop => r.stack.pop(),
    Duplicate: I::Duplicate => r.stack.push(r.stack.top),

    Check: I::Check(bounds) => within(bounds, r.stack.top)?,
    CheckResult: I::CheckResult => if r.stack.top == POISON_WORD { Err(Fault::Undefined { address: 0, length: 0 })? },
    CheckPointer: I::CheckPointer => if !heap::is_valid(&r.vm.runtime.values.memory, r.stack.top) { Err(Fault::Dangling)? },
    CheckVariant: I::CheckVariant(selector, variant, part, may_change) => {
        let record = r.stack.top as usize;
        let active = r.memory().get(SELECTOR, record.wrapping_add(selector as usize)) as u32;
        if active & !FIXED_VARIANT != selector_for(variant) {
            let (linked, pc) = (&r.vm.linked, r.pc);
            let Runtime { values, files } = &mut r.vm.runtime;
            values.enter_variant(record, part, variant, may_change, files, || linked.span_at(pc))?;
            r.spend(selector)
        }
    },

    Add: I::Add => r.stack.combine(|a, b| exact(a.checked_add(b)))?,
    Subtract: I::Subtract => r.stack.combine(|a, b| exact(a.checked_sub(b)))?,
    Multiply: I::Multiply => r.stack.combine(arithmetic::multiply)?,
    Div: I::Div => r.stack.combine(|a, b| exact(a.checked_div(divisor(b)?)))?,
    Mod: I::Mod => r.stack.combine(arithmetic::modulo)?,
    Remainder: I::Remainder => r.stack.combine(|a, b| divisor(b).map(|b| a.wrapping_rem(b)))?,
    Unsigned: I::Unsigned(operator) => r.stack.combine(|a, b| arithmetic::unsigned(operator, a, b))?,
    Wrapping: I::Wrapping(operator) => r.stack.combine(|a, b| arithmetic::wrapping(operator, a, b))?,
    And: I::And => r.stack.merge(|a, b| a & b),
    Or: I::Or => r.stack.merge(|a, b| a | b),
    Xor: I::Xor => r.stack.merge(|a, b| a ^ b),
    ShiftLeft: I::ShiftLeft => r.stack.merge(|a, b| a.wrapping_shl(b as u32)),
    ShiftRight: I::ShiftRight => r.stack.merge(|a, b| (a as u64).wrapping_shr(b as u32) as i64),
    Min: I::Min => r.stack.merge(i64::min),
    Max: I::Max => r.stack.merge(i64::max),
    Truncate: I::Truncate(scalar) => r.stack.top = scalar.truncate(r.stack.top),
    Negate: I::Negate => r.stack.top = exact(r.stack.top.checked_neg())?,
    Abs: I::Abs => r.stack.top = exact(r.stack.top.checked_abs())?,
    Not: I::Not => r.stack.top = (r.stack.top == 0).into(),
    Compare: I::Compare(relation) => r.stack.merge(|a, b| relation.holds(a, b).into()),

    AddReal: I::AddReal => r.stack.combine(|a, b| on_reals(a, b, |a, b| a + b))?,
    SubtractReal: I::SubtractReal => r.stack.combine(|a, b| on_reals(a, b, |a, b| a - b))?,
    MultiplyReal: I::MultiplyReal => r.stack.combine(|a, b| on_reals(a, b, |a, b| a * b))?,
    DivideReal: I::DivideReal => {
        divisor(r.stack.top << 1)?;
        r.stack.combine(|a, b| on_reals(a, b, |a, b| a / b))?
    },
    NegateReal: I::NegateReal => r.stack.top = bits(-real(r.stack.top)),
    AbsReal: I::AbsReal => r.stack.top = bits(real(r.stack.top).abs()),
    SquareRoot: I::SquareRoot => r.stack.top = arithmetic::square_root(real(r.stack.top))?,
    CompareReal: I::CompareReal(relation) => r.stack.merge(|a, b| relation.holds(real(a), real(b)).into()),
    ToReal: I::ToReal => r.stack.top = bits(r.stack.top as f64),
    UnsignedToReal: I::UnsignedToReal => r.stack.top = bits(r.stack.top as u64 as f64),
    ToSingle: I::ToSingle => r.stack.top = on_reals(r.stack.top, 0, |x, _| (x as f32).into())?,
    ToInteger: I::ToInteger(rounding, is_wide) => r.stack.top = arithmetic::whole(rounding, is_wide, real(r.stack.top))?,
    Calculate: I::Calculate(formula, cells, count) => {
        let (first, values) = (r.stack.save().sub(cells as usize), &mut r.vm.runtime.values);
        let operands = std::slice::from_raw_parts(first, cells as usize);
        match values.calculator.calculate(&values.bytecode.formulas[formula], operands) {
            Ok(result) => r.give(first, result, count),
            Err((fault, site)) => {
                r.vm.failed_term = site;
                Err(fault)?
            }
        }
    },

    InSet: I::InSet(words) => {
        let set = r.stack.pop() as usize;
        r.stack.top = sets::contains(&r.vm.runtime.values.memory, set, words, r.stack.top)?.into()
    },
    Include: I::Include(words, members) => {
        let (member, set) = r.stack.pop_two();
        within(members.into(), member)?;
        sets::change_member(r.memory(), set as usize, words, member, true)?
    },
    Exclude: I::Exclude(words) => {
        let (member, set) = r.stack.pop_two();
        sets::change_member(r.memory(), set as usize, words, member, false)?
    },
    InRange: I::InRange(ref sought) => {
        let (low, high) = r.stack.pop_two();
        r.stack.top |= i64::from((low..=high).contains(&*r.cell(sought)))
    },

    Jump: I::Jump(distance) => r.jump(distance),
    JumpIf: I::JumpIf(truth, distance) => {
        let value = r.stack.pop();
        r.jump_if((value != 0) == truth, distance)
    },
    Switch: I::Switch(bounds) => {
        let value = r.stack.pop();
        let entry = r.next.add(bounds.position(value).ok_or_else(|| Fault::NoCase(value))? as usize);
        let I::Case(distance) = (*entry).instruction else { return Err(Fault::NoCase(value).into()) };
        r.pc = entry;
        r.jump(distance)
    },
    Case: I::Case(_) | I::NoCase => Err(Fault::BadAddress)?,
    ForNext: I::ForNext(ref variable, ref last, step, target) => {
        let (value, last) = (*r.cell(variable), *r.cell(last));
        if if step > 0 { value < last } else { value > last } {
            r.store(variable, value.wrapping_add(step.into()));
            r.jump(target)
        }
    },
    Call: I::Call(_, ref entry) => r.call(entry)?,
    Library: I::Library(site, cells, count) => {
        let first = r.stack.save().sub(cells as usize);
        let address = r.vm.address(first);
        let result = r.vm.builtins.call(&mut r.vm.runtime, site, address)?;
        r.give(first, result, count);
        r.fuel -= LONG_CALL_FUEL
    },
    Return: I::Return(level) => {
        r.return_from_routine(level);
        r.stack.pop()
    },
    ReturnValue: I::ReturnValue(level) => r.return_from_routine(level),
    Observe: I::Observe(site) => if !r.vm.observer.passes(site, r.vm.calls.len()) { Err(Yield::Control)? },
    ObserveCall: I::ObserveCall => if !r.vm.observer.enter(r.vm.calls.len()) { Err(Yield::Control)? },

    // The runtime calls that inner loops use get a function each, which is compiled for just that one.
    CompareStrings: I::Runtime(R::CompareStrings(relation, length)) => {
        r.runtime_call(R::CompareStrings(relation, length))?;
        r.spend(length.into())
    },
    LoadSet: I::Runtime(R::LoadSet(words)) => r.runtime_call(R::LoadSet(words))?,
    StoreSet: I::Runtime(R::StoreSet(words, members)) => r.runtime_call(R::StoreSet(words, members))?,
    OwnText: I::Runtime(R::OwnText) => r.runtime_call(R::OwnText)?,
    TakeText: I::Runtime(R::TakeText) => r.runtime_call(R::TakeText)?,
    Concatenate: I::Runtime(R::Concatenate(is_cut)) => r.long_runtime_call(R::Concatenate(is_cut))?,
    CompareTexts: I::Runtime(R::CompareTexts(relation)) => r.long_runtime_call(R::CompareTexts(relation))?,
    StoreText: I::Runtime(R::StoreText(ty)) => r.runtime_call(R::StoreText(ty))?,
    StoreJoined: I::Runtime(R::StoreJoined(ty)) => r.long_runtime_call(R::StoreJoined(ty))?,
    TextOfInteger: I::Runtime(R::TextOfInteger) => r.long_runtime_call(R::TextOfInteger)?,
    Substring: I::Runtime(R::Substring) => r.long_runtime_call(R::Substring)?,
    Trim: I::Runtime(R::Trim) => r.long_runtime_call(R::Trim)?,
    Position: I::Runtime(R::Position) => r.long_runtime_call(R::Position)?,
    DeleteText: I::Runtime(R::DeleteText(ty)) => r.long_runtime_call(R::DeleteText(ty))?,
    StartEmpty: I::Runtime(R::StartEmpty(ty)) => r.long_runtime_call(R::StartEmpty(ty))?,
    Retain: I::Runtime(R::Retain(ty)) => r.long_runtime_call(R::Retain(ty))?,
    CopyRefCounted: I::Runtime(R::CopyRefCounted(ty)) => r.long_runtime_call(R::CopyRefCounted(ty))?,
    Release: I::Runtime(R::Release(ty)) => r.long_runtime_call(R::Release(ty))?,
    EndScope: I::Runtime(R::EndScope(routine)) => r.long_runtime_call(R::EndScope(routine))?,
    RealFunction: I::Runtime(R::RealFunction(function)) => r.runtime_call(R::RealFunction(function))?,
    ExtendedFunction: I::Runtime(R::ExtendedFunction(function)) => r.runtime_call(R::ExtendedFunction(function))?,
    SetTag: I::Runtime(R::SetTag(part)) => r.runtime_call(R::SetTag(part))?,
    CheckWhole: I::Runtime(R::CheckWhole(part)) => r.runtime_call(R::CheckWhole(part))?,
    CopyGuarded: I::Runtime(R::CopyGuarded) => r.long_runtime_call(R::CopyGuarded)?,
    PinRefCounted: I::Runtime(R::PinRefCounted(ty)) => r.runtime_call(R::PinRefCounted(ty))?,
    PinVariant: I::Runtime(R::PinVariant(selector)) => r.runtime_call(R::PinVariant(selector))?,
    Eof: I::File(F::Eof) => r.file_operation(F::Eof)?,
    Eoln: I::File(F::Eoln) => r.file_operation(F::Eoln)?,
    ReadChar: I::File(F::ReadChar) => r.file_operation(F::ReadChar)?,
    ReadInteger: I::File(F::ReadInteger(ty)) => r.file_operation(F::ReadInteger(ty))?,
    WriteChar: I::File(F::WriteChar) => r.file_operation(F::WriteChar)?,
    WriteInteger: I::File(F::WriteInteger) => r.file_operation(F::WriteInteger)?,
    PinTarget: I::Runtime(R::PinTarget) => r.runtime_call(R::PinTarget)?,
    Unpin: I::Runtime(R::Unpin(count)) => r.runtime_call(R::Unpin(count))?,
    OtherRuntimeCall: I::Runtime(call) => r.long_runtime_call(call)?,
    OtherFileOperation: I::File(operation) => r.file_operation(operation)?,
    Control: I::Control(_) => Err(Yield::Control)?,
}
