//! Scalar cells. Each store goes to memory, and a copy saves the loads that follow.

use std::ops::Range;

use cranelift_codegen::ir::types::I8X16;
use cranelift_codegen::ir::{ConstantData, InstBuilder, Value};
use fixedbitset::FixedBitSet;

use super::Lowering;
use super::operand::{Address, Integer, Operand, Owner};
use crate::bytecode::Instruction::{ForNext, InRange, IndexOpen, Load, Peek, Store, Undefine};
use crate::bytecode::{CELL, Cells, POISON, POISON_WORD, Slot};
use crate::machine::native::helpers;
use crate::machine::native::job::{Job, Routine, RunFacts};
use crate::model::Scalar;

/// More cells than this are poisoned by a call.
pub const MAX_POISONED: u32 = 40;

/// A place in a region's `CellTable`.
pub type CellId = usize;

/// The cells that a region reads or stores, in order of level and offset.
pub struct CellTable {
    slots: Vec<(u16, u32)>,
    kinds: Vec<Scalar>,
    loaded: FixedBitSet,
    /// The cells that the routine ever takes the value from.
    undefined: FixedBitSet,
    pub always_defined: FixedBitSet,
    pub changed_by_calls: FixedBitSet,
    pub undefined_by_calls: FixedBitSet,
}

impl CellTable {
    pub fn of(facts: &RunFacts, job: &Job) -> CellTable {
        let routine = &facts.routines[job.region.routine];
        let instructions =
            &routine.instructions[job.region.start as usize..job.region.end as usize];
        let mut slots = Vec::new();
        for &instruction in instructions {
            match instruction {
                Load(slot) | Peek(slot) | Store(slot) | InRange(slot) => slots.push(slot),
                ForNext(variable, last, ..) => slots.extend([variable, last]),
                IndexOpen(bounds, _) => {
                    slots.extend((0..bounds.count).map(|at| bounds.first.plus(at)))
                }
                _ => {}
            }
        }
        let mut slots: Vec<(u16, u32)> =
            slots.iter().map(|slot| (slot.level, slot.offset)).collect();
        slots.sort_unstable();
        slots.dedup();

        let around = |inner: &&Routine| Some(&facts.routines[inner.parent?]);
        let kind = |&(level, offset): &(u16, u32)| {
            let owner =
                std::iter::successors(Some(routine), around).find(|r| r.entry.level == level);
            owner.and_then(|owner| owner.kinds.get(&offset).copied()).unwrap_or(Scalar::Word)
        };
        let none = FixedBitSet::with_capacity(slots.len());
        let mut table = CellTable {
            kinds: slots.iter().map(kind).collect(),
            slots,
            loaded: none.clone(),
            undefined: none.clone(),
            always_defined: none.clone(),
            changed_by_calls: none.clone(),
            undefined_by_calls: none,
        };

        for &instruction in instructions {
            if let Load(slot) = instruction {
                table.loaded.insert(table.id(slot));
            }
        }
        for &instruction in &routine.instructions {
            if let Undefine(cells) = instruction {
                table.undefined.insert_range(table.among(cells));
            }
        }
        job.always_defined.iter().for_each(|&slot| table.always_defined.insert(table.id(slot)));

        for (cell, slot) in table.slots.iter().enumerate() {
            table.changed_by_calls.set(cell, facts.changed_from_inside.contains(slot));
        }
        for &cells in &facts.undefined_from_inside {
            table.changed_by_calls.insert_range(table.among(cells));
            table.undefined_by_calls.insert_range(table.among(cells));
        }
        table
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn id(&self, slot: Slot) -> CellId {
        self.slots.binary_search(&(slot.level, slot.offset)).expect("the region has this cell")
    }

    pub fn among(&self, Cells { first, count }: Cells) -> Range<CellId> {
        let from = |slot: Slot| self.slots.partition_point(|&at| at < (slot.level, slot.offset));
        from(first)..from(first.plus(count))
    }

    pub fn slot(&self, cell: CellId) -> Slot {
        let (level, offset) = self.slots[cell];
        Slot { level, offset }
    }

    pub fn kind(&self, cell: CellId) -> Scalar {
        self.kinds[cell]
    }

    /// Whether the region only ever reads it where it is known to have a value.
    pub fn is_peeked(&self, cell: CellId) -> bool {
        !self.loaded[cell]
    }
}

impl Lowering<'_> {
    pub(super) fn slot_address(&self, slot: Slot) -> Address {
        let frame = match slot.level {
            Slot::CONSTANTS => Address::new(self.memory, Owner::Unknown),
            level => self.frames[usize::from(level)],
        };
        // The verifier has seen that it lies in its frame, and so in memory.
        let address = frame.plus(u64::from(slot.offset) * CELL as u64);
        Address { owner: Owner::Variable(slot), spread: 0, ..address }
    }

    pub(super) fn cell_address(&self, cell: CellId) -> Address {
        self.slot_address(self.cells.slot(cell))
    }

    /// What a cell holds, whether or not that is a value.
    pub(super) fn peek(&mut self, cell: CellId) -> Operand {
        if let Some(waiting) = self.take_waiting(cell) {
            return match (waiting, self.cells.kind(cell)) {
                (Operand::Real(_), _) => waiting,
                (_, kind) => {
                    self.state.copy_of(cell).unwrap_or_else(|| self.as_kind(waiting, kind))
                }
            };
        }
        let operand = self.state.copy_of(cell).unwrap_or_else(|| {
            // A little-endian cell starts with its scalar, whose width bounds what is loaded.
            self.get(self.cell_address(cell), self.cells.kind(cell))
        });
        self.state.keep_copy(cell, operand);
        operand
    }

    pub(super) fn peek_integer(&mut self, cell: CellId) -> Integer {
        let operand = self.peek(cell);
        self.integer(operand)
    }

    pub(super) fn load(&mut self, cell: CellId, is_checked: bool) {
        if is_checked {
            self.require_defined(cell);
        }
        // A result may be passed on without a value, which only its whole cell shows.
        let operand = match self.cells.undefined[cell] && !self.state.defined[cell] {
            true => self.get(self.cell_address(cell), Scalar::Word),
            false => self.peek(cell),
        };
        self.push(operand);
    }

    pub(super) fn require_defined(&mut self, cell: CellId) {
        if !self.state.defined.put(cell) {
            // No narrow scalar makes the high half of its cell poison, and hardly any wide one.
            self.fail_if_poison_at(self.cell_address(cell).plus(4));
        }
    }

    pub(super) fn store(&mut self, cell: CellId) {
        if self.defer_store(cell) {
            return;
        }
        let operand = self.pop_value(Scalar::Word);
        self.begin_change();
        self.write(cell, operand);
    }

    pub(super) fn write(&mut self, cell: CellId, operand: Operand) {
        let operand = self.unlike_poison(operand, Scalar::Word);
        let word = self.word(operand);
        self.put(self.cell_address(cell), word);
        self.note_value(cell, operand);
    }

    pub(super) fn note_value(&mut self, cell: CellId, operand: Operand) {
        let copy = self.as_kind(operand, self.cells.kind(cell));
        self.state.keep_copy(cell, copy);
        self.state.defined.insert(cell);
    }

    /// An operand as a load of its cell would give it.
    pub(super) fn as_kind(&mut self, operand: Operand, kind: Scalar) -> Operand {
        match kind {
            Scalar::Double if !operand.is_constant() => self.real(operand).into(),
            _ if operand.range().is_within(kind) => operand,
            _ => {
                let integer = self.integer(operand);
                self.truncate(integer, kind).into()
            }
        }
    }

    pub(super) fn undefine(&mut self, cells: Cells) {
        let (first, among) = (self.slot_address(cells.first), self.cells.among(cells));
        self.state.copies.retain(|(cell, _)| !among.contains(cell));
        self.state.defined.remove_range(among);
        if self.defer_undefining(cells) {
            return;
        }

        self.begin_change();
        self.state
            .overwrite(Address { owner: Owner::Unknown, ..first }, cells.count as usize * CELL);
        if cells.count > MAX_POISONED {
            let arguments = [self.pointer_to(first), self.constant(cells.count.into())];
            self.call_helper(helpers::undefine as *const () as usize, &arguments);
            return self.forget_registers();
        }
        self.fill(first, cells.count, POISON);
        if self.job.has_shadow {
            self.fill(first.plus(self.facts.addresses.shadow as u64), cells.count, 0);
        }
    }

    fn fill(&mut self, first: Address, cells: u32, byte: u8) {
        if cells >= 2 {
            let pair = self.vector_of(byte);
            (0..cells / 2).for_each(|at| self.put(first.plus(u64::from(at) * 16), pair));
        }
        if cells % 2 == 1 {
            let word = self.constant(if byte == POISON { POISON_WORD } else { 0 });
            self.put(first.plus(u64::from(cells - 1) * CELL as u64), word);
        }
    }

    fn vector_of(&mut self, byte: u8) -> Value {
        let constant = self.cursor.func.dfg.constants.insert(ConstantData::from(&[byte; 16][..]));
        self.ins().vconst(I8X16, constant)
    }
}
