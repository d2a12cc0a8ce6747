//! Sets in the middle of an expression. Each covers just the words that it needs, so members of
//! any size are exact, and its storage is reused, so nothing is allocated per instruction.

use super::budget::Budget;
use super::fault::{Fault, Need};
use super::memory::{CELL_BYTES, Memory, flip};
use crate::bytecode::{Bounds, Relation};
use crate::model::SetWindow;

/// The members of one set value lie within this many words of each other.
const MOST_WORDS: i64 = 1 << 16;
pub const WIDEST_SPREAD: i64 = MOST_WORDS * 64;

#[derive(Default)]
pub struct SetStack {
    sets: Vec<Set>,
    depth: usize,
}

#[derive(Default)]
struct Set {
    first_word: i64,
    words: Vec<i64>,
}

impl Set {
    fn word(&self, number: i64) -> i64 {
        self.words.get(number.wrapping_sub(self.first_word) as usize).copied().unwrap_or(0)
    }

    fn numbered_words(&self) -> impl Iterator<Item = (i64, i64)> {
        (self.first_word..).zip(self.words.iter().copied())
    }

    fn update(&mut self, change: impl Fn(i64, i64) -> i64) {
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
        if length > MOST_WORDS {
            return Err(Fault::SetTooWide);
        }
        budget.charge(
            (length as usize).saturating_sub(self.words.capacity()) * CELL_BYTES,
            Need::Stack,
        )?;
        self.words.resize(length as usize, 0);
        self.words.rotate_right((self.first_word - start) as usize);
        self.first_word = start;
        Ok(())
    }

    /// A member that lies outside the bounds.
    fn stray_member(&self, bounds: Bounds) -> Option<i64> {
        let (low, high) = (i64::from(bounds.low), bounds.high());
        let member = |(number, word): (i64, i64), bit: fn(i64) -> u32| {
            (word != 0).then(|| number * 64 + i64::from(bit(word)))
        };
        let least = self.numbered_words().find_map(|word| member(word, i64::trailing_zeros))?;
        let mut from_top = self
            .words
            .iter()
            .enumerate()
            .rev()
            .map(|(at, &word)| (self.first_word + at as i64, word));
        let greatest = from_top.find_map(|word| member(word, |word| 63 - word.leading_zeros()))?;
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
            set.cover(low >> 6, high >> 6, budget)?;
            SetWindow::masks(low, high)
                .for_each(|(word, mask)| set.words[(word - set.first_word) as usize] |= mask);
        }
        Ok(())
    }

    pub fn load(
        &mut self,
        memory: Memory,
        address: usize,
        window: SetWindow,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        memory.defined(address).ok_or(Fault::Undefined)?;
        self.push_empty(budget)?;
        let (set, cells) = (self.top(), memory.cells(address + 1, window.words as usize)?);
        if cells.len() > set.words.capacity() {
            budget.charge(cells.len() * CELL_BYTES, Need::Stack)?;
        }
        set.first_word = window.first_word.into();
        set.words.extend(cells.iter().map(|cell| flip(cell.get())));
        Ok(())
    }

    pub fn store(
        &mut self,
        memory: Memory,
        address: usize,
        window: SetWindow,
        bounds: Bounds,
    ) -> Result<(), Fault> {
        let set = self.pop();
        if let Some(member) = set.stray_member(bounds) {
            return Err(Fault::OutOfRange(member, bounds));
        }
        let cells = memory.cells(address + 1, window.words as usize)?;
        (i64::from(window.first_word)..)
            .zip(cells)
            .for_each(|(number, cell)| cell.set(flip(set.word(number))));
        memory.set(address, 0)
    }

    pub fn union(&mut self, budget: &mut Budget) -> Result<(), Fault> {
        let (left, right) = self.operands();
        if !right.words.is_empty() {
            left.cover(right.first_word, right.first_word + right.words.len() as i64 - 1, budget)?;
            left.update(|number, word| word | right.word(number));
        }
        Ok(())
    }

    pub fn intersection(&mut self) {
        let (left, right) = self.operands();
        left.update(|number, word| word & right.word(number));
    }

    pub fn difference(&mut self) {
        let (left, right) = self.operands();
        left.update(|number, word| word & !right.word(number));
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
        self.pop().word(value >> 6) >> (value & 63) & 1 != 0
    }
}

/// Whether a value is in the set variable at an address. `None` if the variable has no value.
#[inline(always)]
pub fn contains(memory: Memory, address: usize, window: SetWindow, value: i64) -> Option<bool> {
    memory.defined(address)?;
    Some(
        window
            .cell_of(value)
            .is_some_and(|cell| memory.get(address + cell) >> (value & 63) & 1 != 0),
    )
}

/// Puts a value into the set variable at an address, or takes it out.
pub fn change_member(
    memory: Memory,
    address: usize,
    window: SetWindow,
    value: i64,
    is_in: bool,
) -> Result<(), Fault> {
    memory.defined(address).ok_or(Fault::Undefined)?;
    let Some(cell) = window.cell_of(value).map(|cell| address + cell) else { return Ok(()) };
    let others = memory.get(cell) & !(1 << (value & 63));
    memory.set(cell, others | i64::from(is_in) << (value & 63))
}

/// The members of the set variable at an address, in order.
pub fn members(memory: Memory<'_>, address: usize, window: SetWindow) -> impl Iterator<Item = i64> {
    (0..window.words).flat_map(move |at| {
        let (word, first) = (
            memory.get(address + 1 + at as usize),
            (i64::from(window.first_word) + i64::from(at)) * 64,
        );
        (0..if word == 0 { 0 } else { 64 })
            .filter(move |bit| word >> bit & 1 != 0)
            .map(move |bit| first + bit)
    })
}
