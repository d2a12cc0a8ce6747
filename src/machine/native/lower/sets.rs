//! One member of a set variable.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};

use super::Lowering;
use super::operand::{Address, Integer, Operand, Owner};
use crate::analysis::Interval;
use crate::bytecode::Slot;
use crate::model::{Scalar, SetWords};

/// The values that a set's words have bits for.
pub fn span_of(words: SetWords) -> Interval {
    let first = i64::from(words.first_word) * 32;
    Interval::new(first, first + i64::from(words.words) * 32 - 1)
}

impl Lowering<'_> {
    /// Pops the address of a set, which has a value if its first word has.
    pub(super) fn pop_set(&mut self, words: SetWords) -> Address {
        let set = self.pop();
        let set = self.address(set, 0, words.size() as u64);
        if !matches!(set.owner, Owner::Variable(Slot { level: Slot::CONSTANTS, .. })) {
            self.fetch(set, Scalar::U32);
        }
        set
    }

    /// The word with the bit at a position, which is known to lie in the set.
    fn word_at(&mut self, set: Address, words: SetWords, position: Integer) -> Address {
        let all = Interval::new(0, i64::from(words.words) - 1);
        let number = match position.as_constant() {
            _ if words.words == 1 => Integer::constant(0),
            Some(position) => Integer::constant((position >> 5).clamp(all.low, all.high)),
            None => {
                let position = self.value_of(position);
                Integer::new(self.ins().ushr_imm_u(position, 5), all)
            }
        };
        let word = self.element(set.into(), number, all, 4);
        self.address(word, 0, 4)
    }

    pub(super) fn in_set(&mut self, words: SetWords) {
        let (set, member, span) = (self.pop_set(words), self.pop_integer(), span_of(words));
        let value = self.value_of(member);
        let mut position = self.plus(value, -span.low);
        let is_inside = (!member.range.is_within(span)).then(|| {
            let is_inside = self.ins().icmp_imm_u(
                IntCC::UnsignedLessThanOrEqual,
                position,
                span.high - span.low,
            );
            let zero = self.constant(0);
            position = self.ins().select(is_inside, position, zero);
            self.ins().uextend(I32, is_inside)
        });

        let word = self.word_at(set, words, Integer::new(position, Interval::NATURAL));
        let word = self.load_as(I32, word);
        let shifted = self.ins().ushr(word, value);
        let bit = is_inside.unwrap_or_else(|| self.ins().iconst(I32, 1));
        let bit = self.ins().band(shifted, bit);
        let truth = self.ins().uextend(I64, bit);
        self.push(Integer::new(truth, Interval::TRUTH));
    }

    /// Includes a member that must lie in a range, or else excludes one.
    pub(super) fn change_member(&mut self, words: SetWords, included: Option<Interval>) {
        let (set, member, span) = (self.pop_set(words), self.pop_integer(), span_of(words));
        let member =
            self.require_within(member, included.map_or(span, |range| span.intersection(range)));
        let value = self.value_of(member);
        let position = Integer::new(self.plus(value, -span.low), member.range.plus(-span.low));
        let (address, one) = (self.word_at(set, words, position), self.ins().iconst(I32, 1));
        let (word, bit) = (self.load_as(I32, address), self.ins().ishl(one, value));
        let word = match included {
            Some(_) => self.ins().bor(word, bit),
            None => self.ins().band_not(word, bit),
        };
        let word = Operand::from(Integer::new(self.ins().uextend(I64, word), Scalar::U32));
        self.assign(address, Scalar::U32, word);
    }
}
