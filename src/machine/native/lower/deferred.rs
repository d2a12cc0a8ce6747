//! Puts off the stores to a call's own cells until a branch or a call, so that those of a call which
//! ends before then are never made. A way out makes the stores that were waiting at its checkpoint.
//!
//! A real that waits is not yet checked. Whoever loads it next takes that duty over, so a run of
//! statements needs only the checks of its last results.

use super::Lowering;
use super::cells::CellId;
use super::instructions::is_pure;
use super::operand::{Integer, Operand, Real};
use crate::bytecode::Instruction::{self, Assign, Jump, Load, Peek, Store, Undefine};
use crate::bytecode::{Cells, POISON_WORD, Slot};
use crate::machine::native::helpers;
use crate::model::Scalar;

/// More stores than this would keep too many values in registers.
const MAX_WAITING: usize = 16;

/// A cell with its new value, or with none.
pub type DeferredStore = (Slot, Option<Operand>);

impl Lowering<'_> {
    fn may_defer(&self, slot: Slot) -> bool {
        let Slot { level, offset } = slot;
        level == self.routine.entry.level
            && (self.job.region.is_routine || offset >= self.routine.own_cells)
            && self.routine.kinds.contains_key(&offset)
            && !self.job.has_shadow
    }

    fn may_defer_all(&self, Cells { first, count }: Cells) -> bool {
        count as usize <= MAX_WAITING / 2 && (0..count).all(|at| self.may_defer(first.plus(at)))
    }

    /// Says whether the store has been put off.
    pub(super) fn defer_store(&mut self, cell: CellId) -> bool {
        let slot = self.cells.slot(cell);
        if !self.may_defer(slot) {
            return false;
        }
        let (operand, copy) = match self.pop_unchecked() {
            Operand::Real(real) => (real.into(), Real { is_unchecked: false, ..real }.into()),
            other => [self.unlike_poison(other, Scalar::Word); 2].into(),
        };
        self.defer((slot, Some(operand)));
        self.note_value(cell, copy);
        true
    }

    /// The same for taking the values from some cells.
    pub(super) fn defer_undefining(&mut self, cells: Cells) -> bool {
        let is_deferred = self.may_defer_all(cells);
        if is_deferred {
            (0..cells.count).for_each(|at| self.defer((cells.first.plus(at), None)));
        }
        is_deferred
    }

    fn defer(&mut self, store: DeferredStore) {
        self.drop_stores(|_, slot| slot == store.0);
        self.state.deferred.push(store);
    }

    /// An overflow is an error even if nothing uses its result.
    fn drop_stores(&mut self, is_needless: impl Fn(&Self, Slot) -> bool) {
        for store in std::mem::take(&mut self.state.deferred) {
            match store {
                (slot, _) if !is_needless(self, slot) => self.state.deferred.push(store),
                (_, Some(Operand::Real(real))) => _ = self.checked(real),
                _ => {}
            }
        }
    }

    /// The value that waits for a cell. The caller must see to its check.
    pub(super) fn take_waiting(&mut self, cell: CellId) -> Option<Operand> {
        let slot = self.cells.slot(cell);
        let waiting = self.state.deferred.iter_mut().find(|(own, _)| *own == slot)?.1.as_mut()?;
        let operand = *waiting;
        if let Operand::Real(real) = waiting {
            real.is_unchecked = false;
        }
        Some(operand)
    }

    pub(super) fn check_waiting_reals(&mut self) {
        for at in 0..self.state.deferred.len() {
            if let (_, Some(Operand::Real(real))) = self.state.deferred[at] {
                self.state.deferred[at].1 = Some(self.checked(real).into());
            }
        }
    }

    /// Makes or drops the waiting stores, as far as the instruction at `position` calls for that.
    pub(super) fn prepare_for(&mut self, instruction: Instruction) {
        if self.state.deferred.is_empty() {
            return;
        }
        self.drop_ended_calls(if let Jump(target) = instruction {
            target.0
        } else {
            self.position
        });
        let may_wait = match instruction {
            Load(slot) | Peek(slot) => !self.state.deferred.contains(&(slot, None)),
            Store(_) | Undefine(_) if self.state.deferred.len() >= MAX_WAITING => false,
            Undefine(cells) => self.may_defer_all(cells),
            Store(_) | Assign(..) => true,
            _ => is_pure(instruction),
        };
        if !may_wait {
            self.make_stores(self.position);
        }
    }

    /// Drops the stores to the cells of inlined calls that are over at a position.
    pub(super) fn drop_ended_calls(&mut self, position: u32) {
        let is_over =
            |this: &Self, slot: Slot| !this.facts.is_in_use(this.routine, position, slot.offset);
        match self.code.get(position as usize) {
            // The arguments of a call are stored just before it starts.
            Some(&Store(slot))
                if { slot.level } == self.routine.entry.level && is_over(self, slot) => {}
            Some(Jump(_)) | None => {}
            Some(_) => self.drop_stores(is_over),
        }
    }

    /// Brings memory up to date, before the instruction at a position.
    pub(super) fn make_stores(&mut self, position: u32) {
        if self.state.deferred.is_empty() {
            return;
        }
        let mut stores = std::mem::take(&mut self.state.deferred);
        for operand in stores.iter_mut().filter_map(|(_, operand)| operand.as_mut()) {
            if let Operand::Real(_) = operand {
                *operand = self.unlike_poison(*operand, Scalar::Word);
            }
        }
        self.check_reals();
        self.put_all(&stores);
        self.set_checkpoint(position);
    }

    fn put_all(&mut self, stores: &[DeferredStore]) {
        for &(slot, operand) in stores {
            let word = self.word(operand.unwrap_or(Integer::constant(POISON_WORD).into()));
            self.put(self.slot_address(slot), word);
        }
    }

    /// On a way out no check can fail, so the machine sees to reals that look like poison.
    pub(super) fn make_last_stores(&mut self, stores: &[DeferredStore]) {
        self.put_all(stores);
        for &(slot, operand) in stores {
            if let Some(Operand::Real(Real { is_unlike_poison: false, .. })) = operand {
                let cell = self.pointer_to(self.slot_address(slot));
                self.call_helper(helpers::define as *const () as usize, &[cell]);
            }
        }
    }
}
