//! What the lowering knows of a value. It makes an instruction for one only when it must.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use super::Lowering;
use crate::analysis::Interval;
use crate::bytecode::{POISON_WORD, Slot};

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Integer(Integer),
    Real(Real),
    /// Whether a comparison holds.
    Test(IntCC, Integer, Integer),
    Address(Address),
}

/// `value + plus`, which does not overflow.
#[derive(Clone, Copy, PartialEq)]
pub struct Integer {
    pub value: Option<Value>,
    pub plus: i64,
    pub range: Interval,
    /// How many of the integer's low bytes are known not to look like poison.
    pub unlike_poison: Option<u8>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Real {
    pub value: Value,
    /// An operation that led to it has not been checked. Its failure shows here as a result that
    /// is infinite or no number.
    pub is_unchecked: bool,
    pub is_unlike_poison: bool,
}

/// `root + index * stride + offset`, as the processor sees it.
#[derive(Clone, Copy, PartialEq)]
pub struct Address {
    pub root: Value,
    pub index: Option<(Value, u64)>,
    pub offset: i64,
    /// The address lies at most this far after a place in memory.
    pub spread: u64,
    pub owner: Owner,
}

/// What an address leads into. Two that are known and differ do not overlap.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Variable(Slot),
    Heap,
    Unknown,
}

impl Integer {
    pub fn new(value: Value, range: impl Into<Interval>) -> Integer {
        Integer { value: Some(value), plus: 0, range: range.into(), unlike_poison: None }
    }

    pub fn constant(number: i64) -> Integer {
        let range = Interval::new(number, number);
        Integer { value: None, plus: number, range, unlike_poison: None }
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.range.low == self.range.high).then_some(self.range.low)
    }

    pub fn may_look_like_poison(self, bytes: usize) -> bool {
        self.unlike_poison.is_none_or(|known| usize::from(known) > bytes)
            && may_look_like_poison(self.range, bytes)
    }

    pub fn is_same(self, other: Integer) -> bool {
        (self.value, self.plus) == (other.value, other.plus)
    }
}

impl Real {
    pub fn new(value: Value) -> Real {
        Real { value, is_unchecked: false, is_unlike_poison: false }
    }
}

impl Address {
    pub fn new(root: Value, owner: Owner) -> Address {
        Address { root, index: None, offset: 0, spread: 0, owner }
    }

    pub fn plus(self, bytes: u64) -> Address {
        let (offset, spread) =
            (self.offset.wrapping_add(bytes as i64), self.spread.saturating_add(bytes));
        Address { offset, spread, ..self }
    }

    pub fn may_overlap(self, size: usize, other: Address, other_size: usize) -> bool {
        let (distance, sizes) = (other.offset.wrapping_sub(self.offset), [size, other_size]);
        let [size, other_size] = sizes.map(|size| size as i64);
        match (self.index, other.index) {
            _ if self.root != other.root => {}
            (a, b) if a == b => return -other_size < distance && distance < size,
            // Different fields, whichever elements they are of.
            (Some((_, stride @ 1..)), Some((_, same))) if stride == same => {
                let distance = distance.rem_euclid(stride as i64);
                if size <= distance && distance + other_size <= stride as i64 {
                    return false;
                }
            }
            _ => {}
        }
        self.owner == other.owner || self.owner == Owner::Unknown || other.owner == Owner::Unknown
    }
}

impl Operand {
    /// What is known of a value that is one of two, if the same code gives both.
    pub fn either(self, other: Operand) -> Option<Operand> {
        match (self, other) {
            (Operand::Integer(a), Operand::Integer(b)) if a.is_same(b) => {
                Some(Operand::Integer(Integer {
                    range: a.range.union(b.range),
                    unlike_poison: a.unlike_poison.zip(b.unlike_poison).map(|(a, b)| a.max(b)),
                    ..a
                }))
            }
            _ => (self == other).then_some(self),
        }
    }

    pub fn range(self) -> Interval {
        match self {
            Operand::Integer(integer) => integer.range,
            Operand::Test(..) => Interval::TRUTH,
            Operand::Real(_) | Operand::Address(_) => Interval::ANY,
        }
    }

    pub fn is_constant(self) -> bool {
        matches!(self, Operand::Integer(Integer { value: None, .. }))
    }
}

impl From<Integer> for Operand {
    fn from(integer: Integer) -> Operand {
        Operand::Integer(integer)
    }
}

impl From<Real> for Operand {
    fn from(real: Real) -> Operand {
        Operand::Real(real)
    }
}

impl From<Address> for Operand {
    fn from(address: Address) -> Operand {
        Operand::Address(address)
    }
}

impl Lowering<'_> {
    pub(super) fn constant(&mut self, number: i64) -> Value {
        self.ins().iconst(I64, number)
    }

    pub(super) fn plus(&mut self, value: Value, number: i64) -> Value {
        if number == 0 { value } else { self.ins().iadd_imm_s(value, number) }
    }

    pub(super) fn value_of(&mut self, integer: Integer) -> Value {
        match integer.value {
            Some(value) => self.plus(value, integer.plus),
            None => self.constant(integer.plus),
        }
    }

    pub(super) fn compare(&mut self, code: IntCC, left: Integer, right: Integer) -> Value {
        let (left, right) = (self.value_of(left), self.value_of(right));
        self.ins().icmp(code, left, right)
    }

    pub(super) fn truth(&mut self, flag: Value) -> Integer {
        Integer::new(self.ins().uextend(I64, flag), Interval::TRUTH)
    }

    /// An operand as the stack machine would hold it.
    pub(super) fn integer(&mut self, operand: Operand) -> Integer {
        match operand {
            Operand::Integer(integer) => integer,
            Operand::Real(real) => {
                let bits = self.ins().bitcast(I64, MemFlagsData::new(), real.value);
                Integer::new(bits, Interval::ANY)
            }
            Operand::Test(code, left, right) => {
                let flag = self.compare(code, left, right);
                self.truth(flag)
            }
            Operand::Address(address) => {
                let (start, memory) = (self.start_of(address), self.memory);
                let start = self.ins().isub(start, memory);
                let number = self.plus(start, address.offset);
                Integer { unlike_poison: Some(8), ..Integer::new(number, Interval::ANY) }
            }
        }
    }

    pub(super) fn bits(&mut self, operand: Operand) -> Value {
        let integer = self.integer(operand);
        self.value_of(integer)
    }

    pub(super) fn real(&mut self, operand: Operand) -> Real {
        match operand {
            Operand::Real(real) => real,
            Operand::Integer(Integer { value: None, plus: bits, .. }) => {
                let value = self.ins().f64const(f64::from_bits(bits as u64));
                Real { is_unlike_poison: bits != POISON_WORD, ..Real::new(value) }
            }
            _ => {
                let bits = self.bits(operand);
                Real::new(self.ins().bitcast(F64, MemFlagsData::new(), bits))
            }
        }
    }

    /// What to store in a cell for an operand: a real stays in its own kind of register.
    pub(super) fn word(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Real(real) => real.value,
            _ => self.bits(operand),
        }
    }

    /// An address without its offset.
    pub(super) fn start_of(&mut self, address: Address) -> Value {
        let Some((index, stride)) = address.index else { return address.root };
        let scaled = match stride {
            1 => index,
            _ if stride.is_power_of_two() => {
                self.ins().ishl_imm_u(index, i64::from(stride.ilog2()))
            }
            _ => self.ins().imul_imm_s(index, stride as i64),
        };
        self.ins().iadd(address.root, scaled)
    }

    /// An address as a load or a store takes it.
    pub(super) fn parts_of(&mut self, address: Address) -> (Value, i32) {
        let start = self.start_of(address);
        match i32::try_from(address.offset) {
            Ok(offset) => (start, offset),
            Err(_) => (self.plus(start, address.offset), 0),
        }
    }

    pub(super) fn pointer_to(&mut self, address: Address) -> Value {
        let start = self.start_of(address);
        self.plus(start, address.offset)
    }
}

/// Whether the low bytes of one of some values may all be poison.
fn may_look_like_poison(values: Interval, bytes: usize) -> bool {
    let to_next = POISON_WORD.wrapping_sub(values.low) as u64 & u64::MAX >> (64 - 8 * bytes);
    to_next <= values.high.abs_diff(values.low)
}

#[cfg(test)]
mod tests {
    use super::{Interval, POISON_WORD, may_look_like_poison};

    #[test]
    fn poison_is_found_among_signed_and_unsigned_values() {
        let among = |low, high, bytes| may_look_like_poison(Interval::new(low, high), bytes);
        assert!(among(0, 157, 1) && among(-99, 0, 1) && among(400, 420, 1));
        assert!(!among(-98, 156, 1) && !among(0, i32::MAX.into(), 4));
        assert!(among(i64::MIN, i64::MAX, 8) && !among(0, i64::MAX, 8));
        assert!(among(POISON_WORD, POISON_WORD, 8));
    }
}
