//! Real arithmetic. An overflow, a division by zero or a bad square root gives a result that is not
//! finite, and so does all that is worked out from it. So a whole expression needs one check.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use super::Lowering;
use super::operand::{Integer, Operand, Real};
use crate::analysis::Interval;
use crate::bytecode::{Instruction, Relation, Rounding};
use crate::limits::MAXINT;
use crate::model::Scalar;

/// The greatest real below a half. Adding a half itself would round some reals up too far.
const NEARLY_HALF: f64 = 0.5f64.next_down();

impl Lowering<'_> {
    fn pop_real_unchecked(&mut self) -> Real {
        let operand = self.pop_unchecked();
        self.real(operand)
    }

    fn pop_real(&mut self) -> Value {
        let real = self.pop_real_unchecked();
        self.checked(real).value
    }

    /// The checks work on a real's bits, which leaves the units for reals free.
    fn bits_of(&mut self, real: Real) -> Value {
        self.ins().bitcast(I64, MemFlagsData::new(), real.value)
    }

    pub(super) fn checked(&mut self, real: Real) -> Real {
        if real.is_unchecked {
            let bits = self.bits_of(real);
            let unsigned = self.ins().ishl_imm_u(bits, 1);
            let infinite = (f64::INFINITY.to_bits() << 1) as i64;
            self.fail_if_number(unsigned, IntCC::UnsignedGreaterThanOrEqual, infinite);
        }
        Real { is_unchecked: false, ..real }
    }

    pub(super) fn real_unlike_poison(&mut self, real: Real) -> Real {
        let check_poison = |this: &mut Self| {
            let bits = Integer::new(this.bits_of(real), Interval::ANY);
            this.unlike_poison(bits.into(), Scalar::Word);
        };
        if real.is_unchecked {
            // The exponents of poison and of infinity start with 001 and 111. Adding 1 there makes
            // them the only ones of the form 0x0, so one test passes all reals of a usual size.
            let bits = self.bits_of(real);
            let raised = self.ins().iadd_imm_s(bits, 0b001 << 60);
            let outer_bits = self.ins().band_imm_s(raised, 0b101 << 60);
            let is_extreme = self.ins().icmp_imm_u(IntCC::Equal, outer_bits, 0);
            self.rarely(is_extreme, |this| {
                check_poison(this);
                this.checked(real);
            });
        } else if !real.is_unlike_poison {
            check_poison(self);
        }
        Real { is_unchecked: false, is_unlike_poison: true, ..real }
    }

    /// Checks the reals on the stack, while the checkpoint is still before what made them.
    pub(super) fn check_reals(&mut self) {
        self.check_waiting_reals();
        for depth in 0..self.state.stack.len() {
            if let Operand::Real(real) = self.state.stack[depth] {
                self.state.stack[depth] = self.checked(real).into();
            }
        }
    }

    pub(super) fn push_unchecked(&mut self, value: Value) {
        self.push(Real { is_unchecked: true, ..Real::new(value) });
    }

    pub(super) fn real_arithmetic(&mut self, instruction: Instruction) {
        // Dividing by an infinite real would hide it.
        let right = match instruction {
            Instruction::DivideReal => self.pop_real(),
            _ => self.pop_real_unchecked().value,
        };
        let left = self.pop_real_unchecked().value;
        let result = match instruction {
            Instruction::AddReal => self.ins().fadd(left, right),
            Instruction::SubtractReal => self.ins().fsub(left, right),
            Instruction::MultiplyReal => self.ins().fmul(left, right),
            _ => self.ins().fdiv(left, right),
        };
        self.push_unchecked(result);
    }

    pub(super) fn real_function(&mut self, instruction: Instruction) {
        let Real { value, mut is_unchecked, .. } = self.pop_real_unchecked();
        is_unchecked |= matches!(instruction, Instruction::SquareRoot | Instruction::ToSingle);
        let value = match instruction {
            Instruction::NegateReal => self.ins().fneg(value),
            Instruction::AbsReal => self.ins().fabs(value),
            Instruction::SquareRoot => self.ins().sqrt(value),
            _ => {
                let single = self.ins().fdemote(F32, value);
                self.ins().fpromote(F64, single)
            }
        };
        self.push(Real { is_unchecked, ..Real::new(value) });
    }

    /// As in the stack machine, what is no number counts as less.
    pub(super) fn compare_reals(&mut self, relation: Relation) {
        let (right, left) = (self.pop_real(), self.pop_real());
        let (code, truth) = match [(0, 1), (0, 0), (1, 0)].map(|(a, b)| relation.holds(a, b)) {
            [true, false, false] => (FloatCC::GreaterThanOrEqual, false),
            [false, true, true] => (FloatCC::GreaterThanOrEqual, true),
            [true, true, false] => (FloatCC::GreaterThan, false),
            [false, false, true] => (FloatCC::GreaterThan, true),
            [false, true, false] => (FloatCC::Equal, true),
            [true, false, true] => (FloatCC::Equal, false),
            [holds, ..] => return self.push(Integer::constant(holds.into())),
        };
        let flag = self.ins().fcmp(code, left, right);
        let (flag, code) = (self.truth(flag), if truth { IntCC::NotEqual } else { IntCC::Equal });
        self.push(Operand::Test(code, flag, Integer::constant(0)));
    }

    pub(super) fn convert_to_real(&mut self, is_signed: bool) {
        let integer = self.pop_integer();
        if let Some(number) = integer.as_constant().filter(|_| is_signed) {
            return self.push(Integer::constant((number as f64).to_bits() as i64));
        }
        let value = self.value_of(integer);
        let value = match is_signed {
            true => self.ins().fcvt_from_sint(F64, value),
            false => self.ins().fcvt_from_uint(F64, value),
        };
        self.push(Real { is_unlike_poison: true, ..Real::new(value) });
    }

    pub(super) fn convert_to_integer(&mut self, rounding: Rounding, is_wide: bool) {
        let value = self.pop_real_unchecked().value;
        let most = if is_wide { 1 << 62 } else { MAXINT };
        let (size, limit) = (self.ins().fabs(value), self.ins().f64const(most as f64));
        let is_bad = self.ins().fcmp(FloatCC::UnorderedOrGreaterThan, size, limit);
        self.fail_if(is_bad);
        let rounded = match rounding {
            Rounding::TowardsZero => value,
            Rounding::HalfEven => self.ins().nearest(value),
            Rounding::HalfAway => {
                let half = self.ins().f64const(NEARLY_HALF);
                let half = self.ins().fcopysign(half, value);
                self.ins().fadd(value, half)
            }
        };
        let whole = self.ins().fcvt_to_sint(I64, rounded);
        self.push(Integer::new(whole, Interval::new(-most, most)));
    }
}
