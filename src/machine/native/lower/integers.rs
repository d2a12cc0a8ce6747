//! Integer arithmetic. A check is made only where the operands' ranges leave a doubt.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use super::access::integer_type;
use super::operand::{Integer, Operand};
use crate::analysis::Interval;
use crate::bytecode::{Arithmetic, Instruction, Relation, Slot};
use crate::model::Scalar;

/// What an overflow means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overflow {
    Signed,
    Unsigned,
    Ignored,
}

impl Lowering<'_> {
    pub(super) fn arithmetic(&mut self, operator: Arithmetic, overflow: Overflow) {
        let (right, left) = (self.pop_integer(), self.pop_integer());
        let result = match operator {
            Arithmetic::Div | Arithmetic::Remainder => self.divide(
                left,
                right,
                operator == Arithmetic::Div,
                overflow == Overflow::Unsigned,
            ),
            _ => self.calculate(left, operator, right, overflow),
        };
        self.push(result);
    }

    pub(super) fn calculate(
        &mut self,
        left: Integer,
        operator: Arithmetic,
        right: Integer,
        overflow: Overflow,
    ) -> Integer {
        let (range, fits) = left.range.combine(
            right.range,
            match operator {
                Arithmetic::Add => |a, b| a + b,
                Arithmetic::Subtract => |a, b| a - b,
                _ => |a, b| a * b,
            },
        );
        let is_natural = [left.range, right.range, range].iter().all(|range| range.low >= 0);
        let fits = fits && (overflow != Overflow::Unsigned || is_natural);

        let moved = |integer: Integer, by: Option<i64>| {
            let plus = i32::try_from(integer.plus.checked_add(by?)?).ok()?.into();
            Some(Integer { value: integer.value, plus, range, unlike_poison: None })
        };
        let simple = match operator {
            _ if !fits => None,
            _ if range.low == range.high => Some(Integer::constant(range.low)),
            Arithmetic::Add => {
                moved(left, right.as_constant()).or(moved(right, left.as_constant()))
            }
            Arithmetic::Subtract => moved(left, right.as_constant().and_then(i64::checked_neg)),
            _ => None,
        };
        if let Some(simple) = simple {
            return simple;
        }

        let (a, b) = (self.value_of(left), self.value_of(right));
        if fits || overflow == Overflow::Ignored {
            let value = match operator {
                Arithmetic::Add => self.ins().iadd(a, b),
                Arithmetic::Subtract => self.ins().isub(a, b),
                _ => self.ins().imul(a, b),
            };
            return Integer::new(value, if fits { range } else { Interval::ANY });
        }

        let is_signed = overflow == Overflow::Signed;
        let (value, overflows) = match operator {
            Arithmetic::Add if is_signed => self.ins().sadd_overflow(a, b),
            Arithmetic::Add => self.ins().uadd_overflow(a, b),
            Arithmetic::Subtract if is_signed => self.ins().ssub_overflow(a, b),
            Arithmetic::Subtract => self.ins().usub_overflow(a, b),
            _ if is_signed => self.ins().smul_overflow(a, b),
            _ => self.ins().umul_overflow(a, b),
        };
        self.fail_if(overflows);
        Integer::new(value, if is_signed { range } else { Interval::ANY })
    }

    /// Dividing by -1, which may overflow, is left to the stack machine along with 0.
    fn divide(
        &mut self,
        left: Integer,
        mut right: Integer,
        is_quotient: bool,
        is_unsigned: bool,
    ) -> Integer {
        if right.range.low >= 0 {
            right = self.require_within(right, Interval::new(1, i64::MAX));
        } else if right.range.high >= -1 {
            let divisor = self.value_of(right);
            let next = self.plus(divisor, 1);
            self.fail_if_number(next, IntCC::UnsignedLessThanOrEqual, 1);
        }

        let is_natural = left.range.low >= 0 && right.range.low >= 0;
        let narrow = if is_natural { Scalar::U32 } else { Scalar::I32 };
        let is_narrow = (is_natural || !is_unsigned)
            && left.range.is_within(narrow)
            && right.range.is_within(narrow);
        let [a, b] = [left, right].map(|operand| {
            let value = self.value_of(operand);
            if is_narrow { self.ins().ireduce(I32, value) } else { value }
        });
        let value = match (is_quotient, is_natural || is_unsigned) {
            (true, true) => self.ins().udiv(a, b),
            (true, false) => self.ins().sdiv(a, b),
            (false, true) => self.ins().urem(a, b),
            (false, false) => self.ins().srem(a, b),
        };
        let value = if is_narrow { self.widen(value, narrow) } else { value };

        let (low, high) = (left.range.low.min(0), left.range.high.max(0));
        let range = match is_quotient {
            _ if is_unsigned && right.range.low < 0 => Interval::ANY,
            true if is_unsigned && !is_natural => Interval::ANY,
            true if right.range.low > 0 => {
                Interval::new(low / right.range.low, high / right.range.low)
            }
            true => {
                Interval::new(-left.range.magnitude(), left.range.magnitude()).union(left.range)
            }
            false if is_unsigned => Interval::new(0, right.range.high),
            false if right.range.low == i64::MIN => Interval::new(low, high),
            false => {
                let most = right.range.magnitude().max(1) - 1;
                Interval::new(low.max(-most), high.min(most))
            }
        };
        Integer::new(value, range)
    }

    pub(super) fn modulo(&mut self) {
        let (right, left) = (self.pop_integer(), self.pop_integer());
        let right = self.require_within(right, Interval::new(1, i64::MAX));
        let range = Interval::new(0, right.range.high.max(1) - 1);
        let value = if right.as_constant().is_some_and(|number| number.count_ones() == 1) {
            let value = self.value_of(left);
            self.ins().band_imm_s(value, range.high)
        } else {
            let remainder = self.divide(left, right, false, false);
            if left.range.low >= 0 {
                return self.push(remainder);
            }
            let (remainder, modulus) = (self.value_of(remainder), self.value_of(right));
            let raised = self.ins().iadd(remainder, modulus);
            let is_negative = self.ins().icmp_imm_s(IntCC::SignedLessThan, remainder, 0);
            self.ins().select(is_negative, raised, remainder)
        };
        self.push(Integer::new(value, range));
    }

    /// The operations that cannot fail.
    pub(super) fn bitwise(&mut self, instruction: Instruction) {
        let (right, left) = (self.pop_integer(), self.pop_integer());
        let (a, b, x, y) = (self.value_of(left), self.value_of(right), left.range, right.range);
        let whole_bits = x.union(y).to_whole_bits();
        let count = if y.is_within(Interval::new(0, 63)) { y } else { Interval::new(0, 63) };

        let (value, range) = match instruction {
            Instruction::And => {
                let most = [x, y].iter().filter(|range| range.low >= 0).map(|r| r.high).min();
                (self.ins().band(a, b), most.map_or(whole_bits, |most| Interval::new(0, most)))
            }
            Instruction::Or => (self.ins().bor(a, b), whole_bits),
            Instruction::Xor => (self.ins().bxor(a, b), whole_bits),
            Instruction::ShiftLeft => {
                let (range, fits) = x.combine(count, |value, count| value << count);
                (self.ins().ishl(a, b), if fits { range } else { Interval::ANY })
            }
            Instruction::ShiftRight => {
                let most = if x.low >= 0 { x.high as u64 } else { u64::MAX } >> count.low;
                let range =
                    i64::try_from(most).map_or(Interval::ANY, |most| Interval::new(0, most));
                (self.ins().ushr(a, b), range)
            }
            Instruction::Min => (self.ins().smin(a, b), x.combine(y, i128::min).0),
            _ => (self.ins().smax(a, b), x.combine(y, i128::max).0),
        };
        self.push(Integer::new(value, range));
    }

    pub(super) fn truncate(&mut self, integer: Integer, scalar: Scalar) -> Integer {
        if integer.range.is_within(scalar) {
            return integer;
        }
        let value = self.value_of(integer);
        let low_bytes = self.ins().ireduce(integer_type(scalar.size()), value);
        Integer::new(self.widen(low_bytes, scalar), scalar)
    }

    fn widen(&mut self, value: Value, scalar: Scalar) -> Value {
        match scalar.range() {
            (0, _) => self.ins().uextend(I64, value),
            _ => self.ins().sextend(I64, value),
        }
    }

    pub(super) fn negate(&mut self, is_absolute: bool) {
        let integer = self.pop_integer();
        let integer = self.require_within(integer, Interval::new(-i64::MAX, i64::MAX));
        let (value, Interval { low, high }) = (self.value_of(integer), integer.range);
        let result = match is_absolute {
            true => {
                Integer::new(self.ins().iabs(value), Interval::new(0, integer.range.magnitude()))
            }
            false => {
                let range = Interval::new(high.saturating_neg(), low.saturating_neg());
                Integer::new(self.ins().ineg(value), range)
            }
        };
        self.push(result);
    }

    pub(super) fn compare_integers(&mut self, relation: Relation) {
        let (right, left) = (self.pop_integer(), self.pop_integer());
        let code = match [(0, 1), (0, 0), (1, 0)].map(|(a, b)| relation.holds(a, b)) {
            [true, false, false] => IntCC::SignedLessThan,
            [true, true, false] => IntCC::SignedLessThanOrEqual,
            [false, true, false] => IntCC::Equal,
            [true, false, true] => IntCC::NotEqual,
            [false, true, true] => IntCC::SignedGreaterThanOrEqual,
            [false, false, true] => IntCC::SignedGreaterThan,
            [holds, ..] => return self.push(Integer::constant(holds.into())),
        };
        self.push(Operand::Test(code, left, right));
    }

    pub(super) fn in_range(&mut self, sought: Slot) {
        let (high, low, found) = (self.pop_integer(), self.pop_integer(), self.pop_integer());
        let sought = self.peek_integer(self.cells.id(sought));
        let from_low = self.compare(IntCC::SignedLessThanOrEqual, low, sought);
        let to_high = self.compare(IntCC::SignedLessThanOrEqual, sought, high);
        let is_within = self.ins().band(from_low, to_high);
        let is_within = self.truth(is_within);
        self.state.stack.extend([Operand::from(found), is_within.into()]);
        self.bitwise(Instruction::Or);
    }
}
