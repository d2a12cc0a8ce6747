//! What becomes of each instruction.

use cranelift_codegen::ir::condcodes::CondCode;

use super::integers::Overflow;
use super::operand::{Integer, Operand};
use super::{Lowering, access, cells};
use crate::bytecode::{Arithmetic, Bounds, Control, Instruction, RuntimeCall};
use crate::model::{Scalar, TypeId};

/// Whether only the stack machine can run an instruction, with every call on record.
pub fn needs_interpreter(instruction: Instruction) -> bool {
    match instruction {
        _ if calls_routine(instruction) => false,
        Instruction::Control(
            Control::MakeClosure(_) | Control::DropClosures(_) | Control::RestoreDisplay,
        ) => false,
        Instruction::Control(_) | Instruction::Case(_) | Instruction::NoCase => true,
        Instruction::Observe(_) | Instruction::ObserveCall => true,
        _ => false,
    }
}

pub fn calls_routine(instruction: Instruction) -> bool {
    use Control::{CallClosure, CallValue};
    matches!(
        instruction,
        Instruction::Call(..) | Instruction::Control(CallClosure(..) | CallValue(..))
    )
}

/// Whether an instruction usually becomes a call.
pub fn calls_out(instruction: Instruction) -> bool {
    match instruction {
        Instruction::Undefine(cells) => cells.count > cells::MAX_POISONED,
        Instruction::Copy(size) => size > access::MAX_INLINE_COPY_BYTES,
        Instruction::Call(..) | Instruction::Library(..) => true,
        Instruction::New(..) | Instruction::Dispose(_) => true,
        Instruction::Runtime(_) | Instruction::File(_) => true,
        Instruction::Control(_) => !needs_interpreter(instruction),
        _ => false,
    }
}

/// Whether running an instruction twice does no harm.
pub fn is_pure(instruction: Instruction) -> bool {
    use Instruction::*;
    let changes = matches!(
        instruction,
        Store(_)
            | Undefine(_)
            | Assign(..)
            | Copy(_)
            | Include(..)
            | Exclude(_)
            | Unshare
            | FollowAny
            | CheckVariant(..)
    );
    !(changes
        || calls_out(instruction)
        || needs_interpreter(instruction)
        || instruction.may_repeat())
}

impl Lowering<'_> {
    pub(super) fn instruction(&mut self, instruction: Instruction) {
        use Instruction::*;
        match instruction {
            _ if needs_interpreter(instruction) => self.deoptimize(),
            Push(number) => self.push(Integer::constant(number)),
            Load(slot) => self.load(self.cells.id(slot), true),
            Peek(slot) => self.load(self.cells.id(slot), false),
            Store(slot) => self.store(self.cells.id(slot)),
            Address(slot) => self.push(self.slot_address(slot)),
            Undefine(cells) => self.undefine(cells),
            Offset(offset) => self.offset(offset),
            Fetch(scalar, offset) => {
                let address = self.pop_address(offset, scalar.size());
                let operand = self.fetch(address, scalar);
                self.push(operand);
            }
            FetchKnown(scalar, offset) => self.fetch_known(scalar, offset),
            FetchHandle(offset) => self.fetch_handle(offset),
            Length => self.length(),
            Assign(scalar, offset) => {
                let (address, operand) =
                    (self.pop_address(offset, scalar.size()), self.pop_unchecked());
                self.assign(address, scalar, operand);
            }
            Index(dimension) => self.index(dimension),
            IndexOpen(bounds, 0) => self.index_conformant(bounds),
            IndexOpen(bounds, stride) => self.index_open(bounds, stride.into()),
            IndexRefCounted(first, stride) => self.index_ref_counted(first.into(), stride),
            IndexShort(capacity) => self.index_short(capacity),
            FetchCharacter => {
                let address = self.pop_address(0, 1);
                let character = self.get(address, Scalar::U8);
                self.push(character);
            }
            Unshare => self.unshare(),
            TextOfShort | TextOfCharacter => self.make_text(instruction == TextOfShort),
            Follow => self.follow(),
            FollowAny => self.follow_any(),
            Copy(size) if !calls_out(instruction) => self.copy(size),
            Drop => _ = self.pop(),
            Duplicate => self.push(self.top()),

            Check(bounds) => {
                let integer = self.pop_integer();
                let integer = self.require_within(integer, bounds.into());
                self.push(integer);
            }
            CheckResult => {
                let result = self.pop_value(Scalar::Word);
                self.push(result);
            }
            CheckPointer => self.check_pointer(),
            CheckVariant(selector, variant, _, may_change) => {
                self.check_variant(selector, variant, may_change)
            }

            Add => self.arithmetic(Arithmetic::Add, Overflow::Signed),
            Subtract => self.arithmetic(Arithmetic::Subtract, Overflow::Signed),
            Multiply => self.arithmetic(Arithmetic::Multiply, Overflow::Signed),
            Div => self.arithmetic(Arithmetic::Div, Overflow::Signed),
            Remainder => self.arithmetic(Arithmetic::Remainder, Overflow::Signed),
            Unsigned(operator) => self.arithmetic(operator, Overflow::Unsigned),
            Wrapping(operator) => self.arithmetic(operator, Overflow::Ignored),
            Mod => self.modulo(),
            And | Or | Xor | ShiftLeft | ShiftRight | Min | Max => self.bitwise(instruction),
            Truncate(scalar) => {
                let integer = self.pop_integer();
                let integer = self.truncate(integer, scalar);
                self.push(integer);
            }
            Negate | Abs => self.negate(instruction == Abs),
            Not => {
                let (code, left, right) = self.pop_test();
                self.push(Operand::Test(code.complement(), left, right));
            }
            Compare(relation) => self.compare_integers(relation),
            AddReal | SubtractReal | MultiplyReal | DivideReal => self.real_arithmetic(instruction),
            NegateReal | AbsReal | SquareRoot | ToSingle => self.real_function(instruction),
            CompareReal(relation) => self.compare_reals(relation),
            ToReal | UnsignedToReal => self.convert_to_real(instruction == ToReal),
            ToInteger(rounding, is_wide) => self.convert_to_integer(rounding, is_wide),

            Calculate(formula, ..) => self.formula(formula),

            InSet(words) => self.in_set(words),
            Include(words, members) => {
                self.change_member(words, Some(Bounds::from(members).into()))
            }
            Exclude(words) => self.change_member(words, None),
            InRange(sought) => self.in_range(sought),

            Jump(target) => self.jump(target.0),
            JumpIf(truth, target) => self.jump_if(truth, target.0),
            Switch(bounds) => self.switch(bounds),
            ForNext(variable, last, step, target) => self.for_next(variable, last, step, target.0),
            Call(callee, _) => self.call(callee),
            Return(_) => self.return_from_routine(false),
            ReturnValue(_) => self.return_from_routine(true),
            Case(_) | NoCase | Observe(_) | ObserveCall => self.deoptimize(),
            Runtime(call) if let Some(lanes) = self.graph.set_lanes(self.position) => {
                self.sets.lanes = lanes;
                self.set_operation(call);
            }
            Runtime(RuntimeCall::StoreJoined(ty)) => self.store_joined(ty),
            Runtime(RuntimeCall::Release(TypeId::STRING)) => self.release_string(),
            Runtime(RuntimeCall::TakeText) => self.take_text(),
            Instruction::Control(control) => self.control(control),

            Runtime(_) | File(_) | Copy(_) | New(..) | Dispose(_) | Library(..) => self.perform(),
        }
    }

    fn control(&mut self, control: Control) {
        match control {
            Control::MakeClosure(routine) => self.make_closure(routine),
            Control::DropClosures(count) => self.drop_closures(count),
            Control::CallClosure(cells, is_function) => {
                self.call_indirectly(cells, is_function, true)
            }
            Control::CallValue(cells, is_function) => {
                self.call_indirectly(cells, is_function, false)
            }
            // Native code has left the display as it was, which the machine must not see undone.
            Control::RestoreDisplay => self.begin_change(),
            _ => self.deoptimize(),
        }
    }
}
