//! The program's values in memory, and the checks on them: the heap, strings and dynamic arrays,
//! sets and variants. `operations.rs` leads from each instruction to the file that carries it out.

mod addresses;
pub mod arithmetic;
pub mod arrays;
mod blocks;
pub mod formulas;
mod guest;
pub mod heap;
pub mod images;
mod lifetimes;
pub mod operations;
mod overlays;
mod pins;
pub mod reals;
pub mod ref_counts;
pub mod sets;
pub mod snapshot;
pub mod substrings;
pub mod texts;
pub mod variants;
mod walk;

pub use lifetimes::OpenFiles;

use crate::bytecode::Bytecode;
use crate::library::Global;
use crate::machine::fault::{Allowance, Allowances, Fault};
use crate::machine::memory::{Budget, Memory};
use crate::model::{Model, Scalar};

pub struct Values<'a> {
    pub model: &'a Model,
    pub bytecode: &'a Bytecode,
    pub memory: Memory,
    pub budget: Budget,
    pub allowances: Allowances,
    pub sets: sets::SetStack,
    pub pins: pins::Pins,
    pub calculator: formulas::Calculator,
    heap: heap::Heap,
    handle_lists: ref_counts::HandleLists,
    blocks: blocks::Blocks,
    addresses: addresses::AddressTable,
    guest: Option<guest::Guest>,
}

impl<'a> Values<'a> {
    pub fn new(
        model: &'a Model,
        bytecode: &'a Bytecode,
        memory: Memory,
        allowed: Vec<Allowance>,
    ) -> Values<'a> {
        Values {
            model,
            bytecode,
            budget: Budget::new(memory.limit),
            heap: heap::Heap::new(memory.limit, bytecode.heap_classes.len()),
            memory,
            allowances: Allowances::new(allowed),
            sets: sets::SetStack::default(),
            pins: pins::Pins::default(),
            calculator: formulas::Calculator::default(),
            blocks: blocks::Blocks::default(),
            addresses: addresses::AddressTable::default(),
            handle_lists: ref_counts::HandleLists::default(),
            guest: None,
        }
    }

    /// Where a variable of the library is, if the program uses it.
    fn global_place(&self, global: Global) -> Option<(Scalar, usize)> {
        let variable = *self.model.globals.get(&global)?;
        Some((
            self.model.scalar(self.model.symbols[variable].ty),
            self.bytecode.address_of_global(variable),
        ))
    }

    pub fn global(&self, global: Global) -> Option<i64> {
        self.global_place(global).and_then(|(scalar, address)| self.memory.defined(scalar, address))
    }

    pub fn set_global(&mut self, global: Global, value: i64) -> Result<(), Fault> {
        self.global_place(global)
            .map_or(Ok(()), |(scalar, address)| self.memory.set(scalar, address, value))
    }
}
