//! Expressions on small sets, which are worked out in registers and not on the stack of sets.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use super::instructions::is_pure;
use super::operand::{Integer, Operand};
use super::sets::span_of;
use crate::analysis::Interval;
use crate::bytecode::{Bounds, Instruction, Relation, RuntimeCall};
use crate::model::{Scalar, SetWords};

/// A lane has the bits for 64 values, and the first starts at 0.
const LANE: i64 = 64;
const MAX_LANES: usize = 8;
/// Enough for characters, where no variable says how many are needed.
const USUAL_LANES: usize = 4;

/// The sets of the expression in hand. A lane with no value is empty.
#[derive(Default)]
pub struct SetValues {
    pub lanes: usize,
    stack: Vec<Vec<Option<Value>>>,
}

/// If some instructions start with a whole expression on small sets that changes nothing before
/// its end, its length and the lanes that it needs.
pub fn small_expression(instructions: &[Instruction]) -> Option<(usize, usize)> {
    use RuntimeCall::*;
    let (mut depth, mut lanes) = (0u32, None);
    for (at, &instruction) in instructions.iter().enumerate() {
        let (taken, left, words) = match instruction {
            Instruction::Runtime(EmptySet) => (0, 1, None),
            Instruction::Runtime(LoadSet(words)) => (0, 1, Some(words)),
            Instruction::Runtime(AddMember | AddMembers) => (1, 1, None),
            Instruction::Runtime(Union | Intersection | SetMinus | SymmetricDifference) => {
                (2, 1, None)
            }
            Instruction::Runtime(StoreSet(words, _)) => (1, 0, Some(words)),
            Instruction::Runtime(CompareSets(_)) => (2, 0, None),
            Instruction::Runtime(HasMember) => (1, 0, None),
            _ if depth > 0 && is_pure(instruction) => continue,
            _ => return None,
        };
        if let Some(span) = words.map(span_of) {
            let fits = span.is_within(Interval::new(0, MAX_LANES as i64 * LANE - 1));
            lanes = lanes.max(Some(fits.then_some((span.high / LANE) as usize + 1)?));
        }
        depth = depth.checked_sub(taken)? + left;
        let is_stored = matches!(instruction, Instruction::Runtime(StoreSet(..)));
        if depth == 0 {
            let least = if is_stored { 1 } else { USUAL_LANES };
            let has_members = instructions[..at]
                .iter()
                .any(|&i| matches!(i, Instruction::Runtime(AddMember | AddMembers)));
            return Some((at + 1, lanes.unwrap_or(1).max(if has_members { least } else { 1 })));
        } else if is_stored {
            return None;
        }
    }
    None
}

/// Each piece of a set variable: its lane, its offset, and whether it has the lane's low and high
/// halves.
fn pieces(words: SetWords) -> impl Iterator<Item = (usize, u64, [bool; 2])> {
    let all = words.first_word as usize..words.first_word as usize + words.words as usize;
    (all.start / 2..all.end.div_ceil(2)).map(move |lane| {
        let offset = (2 * lane).saturating_sub(all.start) as u64 * 4;
        (lane, offset, [all.contains(&(2 * lane)), all.contains(&(2 * lane + 1))])
    })
}

/// The bits of a lane for the values from `low` to `high`.
fn mask(lane: usize, low: i64, high: i64) -> i64 {
    let below = |value: i64| (1u128 << value.saturating_sub(lane as i64 * LANE).clamp(0, LANE)) - 1;
    (below(high.saturating_add(1)) & !below(low)) as i64
}

impl Lowering<'_> {
    pub(super) fn set_operation(&mut self, call: RuntimeCall) {
        match call {
            RuntimeCall::EmptySet => self.sets.stack.push(vec![None; self.sets.lanes]),
            RuntimeCall::LoadSet(words) => self.load_set(words),
            RuntimeCall::AddMember => self.add_member(),
            RuntimeCall::AddMembers => self.add_members(),
            RuntimeCall::StoreSet(words, members) => self.store_set(words, members.into()),
            RuntimeCall::CompareSets(relation) => self.compare_sets(relation),
            RuntimeCall::HasMember => self.has_member(),
            operator => self.combine_sets(operator),
        }
    }

    fn pop_lanes(&mut self) -> Vec<Option<Value>> {
        self.sets.stack.pop().expect("the expression is whole")
    }

    fn pop_member(&mut self) -> Integer {
        let member = self.pop_integer();
        self.require_within(member, Interval::new(0, self.sets.lanes as i64 * LANE - 1))
    }

    fn load_set(&mut self, words: SetWords) {
        let (set, mut lanes) = (self.pop_set(words), vec![None; self.sets.lanes]);
        for (lane, offset, halves) in pieces(words) {
            let scalar = if halves == [true; 2] { Scalar::Word } else { Scalar::U32 };
            let piece = self.get(set.plus(offset), scalar);
            let piece = self.bits(piece);
            lanes[lane] = Some(if halves[0] { piece } else { self.ins().ishl_imm_u(piece, 32) });
        }
        self.sets.stack.push(lanes);
    }

    fn store_set(&mut self, words: SetWords, members: Bounds) {
        let (set, lanes) = (self.pop(), self.pop_lanes());
        let set = self.address(set, 0, words.size() as u64);
        let stray = |(lane, bits): (usize, &Option<Value>)| {
            let outside = !mask(lane, members.low, members.high());
            bits.filter(|_| outside != 0).map(|bits| self.ins().band_imm_s(bits, outside))
        };
        let strays = lanes.iter().enumerate().map(stray).collect();
        if let Some(strays) = self.any_of(strays) {
            self.fail_if(strays);
        }

        for (lane, offset, halves) in pieces(words) {
            let mut piece = lanes[lane].unwrap_or_else(|| self.constant(0));
            if !halves[0] {
                piece = self.ins().ushr_imm_u(piece, 32);
            }
            if offset == 0 {
                self.unlike_poison(Integer::new(piece, Interval::ANY).into(), Scalar::U32);
                self.begin_change();
            }
            let piece = if halves == [true; 2] { piece } else { self.ins().ireduce(I32, piece) };
            self.put(set.plus(offset), piece);
        }
        self.state.overwrite(set, words.size());
    }

    fn any_of(&mut self, lanes: Vec<Option<Value>>) -> Option<Value> {
        lanes.into_iter().flatten().reduce(|all, lane| self.ins().bor(all, lane))
    }

    fn add_lanes(&mut self, mut bits: impl FnMut(&mut Self, usize) -> Option<Value>) {
        let lanes = (0..self.sets.lanes).map(|lane| bits(self, lane)).collect();
        self.sets.stack.push(lanes);
        self.combine_sets(RuntimeCall::Union);
    }

    fn add_member(&mut self) {
        let member = self.pop_member();
        let (value, one, zero) = (self.value_of(member), self.constant(1), self.constant(0));
        let (bit, number) = (self.ins().ishl(one, value), self.ins().ushr_imm_u(value, 6));
        let (first, last) = (member.range.low / LANE, member.range.high / LANE);
        self.add_lanes(|this, lane| match lane as i64 {
            lane if lane < first || lane > last => None,
            _ if first == last => Some(bit),
            lane => {
                let is_here = this.ins().icmp_imm_s(IntCC::Equal, number, lane);
                Some(this.ins().select(is_here, bit, zero))
            }
        });
    }

    fn add_members(&mut self) {
        let (high, low) = (self.pop_integer(), self.pop_integer());
        let end = self.sets.lanes as i64 * LANE;
        let high = self.require_within(high, Interval::new(-1, end - 1));
        let low = self.require_within(low, Interval::new(0, end));
        let (low, high) = (self.value_of(low), self.value_of(high));
        let past = self.plus(high, 1);
        self.add_lanes(|this, lane| {
            let (from_low, from_past) = (this.bits_from(lane, low), this.bits_from(lane, past));
            Some(this.ins().band_not(from_low, from_past))
        });
    }

    /// The bits of a lane for a value and all above it.
    fn bits_from(&mut self, lane: usize, value: Value) -> Value {
        let (all, none) = (self.constant(-1), self.constant(0));
        let within = self.plus(value, -LANE * lane as i64);
        let within = self.ins().smax(within, none);
        let (bits, is_past) = (
            self.ins().ishl(all, within),
            self.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, within, LANE),
        );
        self.ins().select(is_past, none, bits)
    }

    fn combine_sets(&mut self, operator: RuntimeCall) {
        let (right, left) = (self.pop_lanes(), self.pop_lanes());
        let lanes = left.into_iter().zip(right).map(|pair| match (operator, pair) {
            (RuntimeCall::Union, (Some(a), Some(b))) => Some(self.ins().bor(a, b)),
            (RuntimeCall::Intersection, (Some(a), Some(b))) => Some(self.ins().band(a, b)),
            (RuntimeCall::SetMinus, (Some(a), Some(b))) => Some(self.ins().band_not(a, b)),
            (_, (Some(a), Some(b))) => Some(self.ins().bxor(a, b)),
            (RuntimeCall::Intersection, _) => None,
            (RuntimeCall::SetMinus, (a, _)) => a,
            (_, (a, b)) => a.or(b),
        });
        let lanes = lanes.collect();
        self.sets.stack.push(lanes);
    }

    fn compare_sets(&mut self, relation: Relation) {
        if relation == Relation::GREATER_EQUAL {
            let count = self.sets.stack.len();
            self.sets.stack.swap(count - 1, count - 2);
        }
        let is_subset = [Relation::LESS_EQUAL, Relation::GREATER_EQUAL].contains(&relation);
        self.combine_sets(if is_subset {
            RuntimeCall::SetMinus
        } else {
            RuntimeCall::SymmetricDifference
        });
        let lanes = self.pop_lanes();
        let zero = Integer::constant(0);
        let rest = self.any_of(lanes).map_or(zero, |rest| Integer::new(rest, Interval::ANY));
        let code = if relation.holds(0, 0) { IntCC::Equal } else { IntCC::NotEqual };
        self.push(Operand::Test(code, rest, zero));
    }

    fn has_member(&mut self) {
        let (lanes, member) = (self.pop_lanes(), self.pop_integer());
        let value = self.value_of(member);
        let (number, mut chosen) = (self.ins().ushr_imm_u(value, 6), self.ins().iconst(I64, 0));
        for (lane, bits) in (0..).zip(lanes).filter_map(|(lane, bits)| Some((lane, bits?))) {
            let is_here = self.ins().icmp_imm_s(IntCC::Equal, number, lane);
            chosen = self.ins().select(is_here, bits, chosen);
        }
        let shifted = self.ins().ushr(chosen, value);
        let truth = self.ins().band_imm_s(shifted, 1);
        self.push(Integer::new(truth, Interval::TRUTH));
    }
}
