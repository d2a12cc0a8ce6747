//! Sets in the middle of an expression. Each covers just the words that it needs, so members of
//! any size are exact, and its storage is reused, so nothing is allocated per instruction.

use crate::bytecode::{Bounds, Relation};
use crate::machine::fault::{Fault, Need};
use crate::machine::memory::{Budget, Memory};
use crate::model::{Scalar, SetWords};

/// The members of one set value lie within this many words of each other.
const MAX_WORDS: i64 = 1 << 17;
pub const WIDEST_SPREAD: i64 = MAX_WORDS * 32;
const WORD_BYTES: usize = 4;

#[derive(Default)]
pub struct SetStack {
    sets: Vec<Set>,
    depth: usize,
}

#[derive(Default)]
struct Set {
    first_word: i64,
    words: Vec<u32>,
}

impl Set {
    fn word(&self, number: i64) -> u32 {
        self.words.get(number.wrapping_sub(self.first_word) as usize).copied().unwrap_or(0)
    }

    fn numbered_words(&self) -> impl Iterator<Item = (i64, u32)> {
        (self.first_word..).zip(self.words.iter().copied())
    }

    fn update(&mut self, change: impl Fn(i64, u32) -> u32) {
        (self.first_word..)
            .zip(&mut self.words)
            .for_each(|(number, word)| *word = change(number, *word));
    }

    fn is_subset(&self, other: &Set) -> bool {
        self.numbered_words().all(|(number, word)| word & !other.word(number) == 0)
    }

    /// Makes room for the words from `first` to `last`.
    #[inline]
    fn cover(&mut self, first: i64, last: i64, budget: &mut Budget) -> Result<(), Fault> {
        if self.words.is_empty() {
            self.first_word = first;
        }
        let start = first.min(self.first_word);
        let length = last.max(self.first_word + self.words.len() as i64 - 1) - start + 1;
        if length == self.words.len() as i64 {
            return Ok(());
        }
        if length > MAX_WORDS {
            return Err(Fault::SetTooWide);
        }

        budget.charge(
            (length as usize).saturating_sub(self.words.capacity()) * WORD_BYTES,
            Need::Stack,
        )?;
        self.words.resize(length as usize, 0);
        self.words.rotate_right((self.first_word - start) as usize);
        self.first_word = start;
        Ok(())
    }

    /// A member that lies outside the bounds.
    fn stray_member(&self, bounds: Bounds) -> Option<i64> {
        let (low, high) = (bounds.low, bounds.high());
        let member = |(number, word): (i64, u32), bit: fn(u32) -> u32| {
            (word != 0).then(|| number * 32 + i64::from(bit(word)))
        };
        let least = self.numbered_words().find_map(|word| member(word, u32::trailing_zeros))?;
        let mut from_top = self
            .words
            .iter()
            .enumerate()
            .rev()
            .map(|(at, &word)| (self.first_word + at as i64, word));
        let greatest = from_top.find_map(|word| member(word, |word| 31 - word.leading_zeros()))?;
        [least, greatest].into_iter().find(|member| !(low..=high).contains(member))
    }
}

impl SetStack {
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn truncate(&mut self, depth: usize) {
        self.depth = depth;
    }

    pub fn push_empty(&mut self, budget: &mut Budget) -> Result<(), Fault> {
        if self.depth == self.sets.len() {
            budget.charge(2 * size_of::<Set>(), Need::Stack)?;
            self.sets.push(Set::default());
        }
        self.sets[self.depth].words.clear();
        self.depth += 1;
        Ok(())
    }

    fn top(&mut self) -> &mut Set {
        &mut self.sets[self.depth - 1]
    }

    fn pop(&mut self) -> &Set {
        self.depth -= 1;
        &self.sets[self.depth]
    }

    /// Pops the right operand, and gives it with the left one, which becomes the result.
    fn operands(&mut self) -> (&mut Set, &Set) {
        self.depth -= 1;
        let (below, above) = self.sets.split_at_mut(self.depth);
        (&mut below[self.depth - 1], &above[0])
    }

    pub fn add(&mut self, low: i64, high: i64, budget: &mut Budget) -> Result<(), Fault> {
        if low <= high {
            let set = self.top();
            set.cover(low >> 5, high >> 5, budget)?;
            SetWords::masks(low, high)
                .for_each(|(word, mask)| set.words[(word - set.first_word) as usize] |= mask);
        }
        Ok(())
    }

    pub fn load(
        &mut self,
        memory: &Memory,
        address: usize,
        words: SetWords,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        require_value(memory, address, words)?;
        self.push_empty(budget)?;
        let (set, (stored, _)) = (self.top(), memory.bytes(address, words.size())?.as_chunks());
        if stored.len() > set.words.capacity() {
            budget.charge(words.size(), Need::Stack)?;
        }
        set.first_word = words.first_word.into();
        set.words.extend(stored.iter().copied().map(u32::from_ne_bytes));
        Ok(())
    }

    pub fn store(
        &mut self,
        memory: &mut Memory,
        address: usize,
        words: SetWords,
        members: Bounds,
    ) -> Result<(), Fault> {
        let set = self.pop();
        if let Some(member) = set.stray_member(members) {
            return Err(Fault::OutOfRange(member, members));
        }
        let (first, (stored, _)) =
            (i64::from(words.first_word), memory.bytes_mut(address, words.size())?.as_chunks_mut());
        (first..).zip(stored).for_each(|(number, word)| *word = set.word(number).to_ne_bytes());
        memory.set(Scalar::U32, address, set.word(first).into())
    }

    /// Combines the top two sets, where the result may have members of either.
    #[inline]
    pub fn merge(
        &mut self,
        budget: &mut Budget,
        operation: fn(u32, u32) -> u32,
    ) -> Result<(), Fault> {
        let (left, right) = self.operands();
        if !right.words.is_empty() {
            left.cover(right.first_word, right.first_word + right.words.len() as i64 - 1, budget)?;
            left.update(|number, word| operation(word, right.word(number)));
        }
        Ok(())
    }

    /// Combines the top two sets, where the result has only members of the left one.
    #[inline]
    pub fn reduce(&mut self, operation: fn(u32, u32) -> u32) {
        let (left, right) = self.operands();
        left.update(|number, word| operation(word, right.word(number)));
    }

    pub fn compare(&mut self, relation: Relation) -> bool {
        let (left, right) = self.operands();
        let holds = match relation {
            Relation::LESS_EQUAL => left.is_subset(right),
            Relation::GREATER_EQUAL => right.is_subset(left),
            _ => (left.is_subset(right) && right.is_subset(left)) == (relation == Relation::EQUAL),
        };
        self.depth -= 1;
        holds
    }

    pub fn has(&mut self, value: i64) -> bool {
        self.pop().word(value >> 5) >> (value & 31) & 1 != 0
    }
}

/// A set variable has a value if its first word has.
#[inline(always)]
fn require_value(memory: &Memory, address: usize, words: SetWords) -> Result<(), Fault> {
    match memory.defined(Scalar::U32, address) {
        Some(_) => Ok(()),
        None => Err(Fault::Undefined { address, length: words.size() as u32 }),
    }
}

/// Whether a value is in the set variable at an address.
#[inline(always)]
pub fn contains(
    memory: &Memory,
    address: usize,
    words: SetWords,
    value: i64,
) -> Result<bool, Fault> {
    require_value(memory, address, words)?;
    let word = words.offset_of(value).map_or(0, |at| memory.get(Scalar::U32, address + at));
    Ok(word >> (value & 31) & 1 != 0)
}

/// Puts a value into the set variable at an address, or takes it out.
#[inline(always)]
pub fn change_member(
    memory: &mut Memory,
    address: usize,
    words: SetWords,
    value: i64,
    is_in: bool,
) -> Result<(), Fault> {
    require_value(memory, address, words)?;
    let Some(word) = words.offset_of(value).map(|at| address + at) else { return Ok(()) };
    let others = memory.get(Scalar::U32, word) & !(1 << (value & 31));
    memory.set(Scalar::U32, word, others | i64::from(is_in) << (value & 31))
}

/// The members of the set variable at an address, in order.
pub fn members(memory: &Memory, address: usize, words: SetWords) -> impl Iterator<Item = i64> {
    (0..words.words).flat_map(move |at| {
        let word = memory.get(Scalar::U32, address + at as usize * WORD_BYTES);
        let first = (i64::from(words.first_word) + i64::from(at)) * 32;
        let bits = 0..if word == 0 { 0 } else { 32 };
        bits.filter(move |bit| word >> bit & 1 != 0).map(move |bit| first + bit)
    })
}
