//! Verifies every routine and lays them end to end, with relative jumps and complete calls.

use rustc_hash::FxHashMap;

use super::dispatch::Threaded;
use super::handlers::Opcode;
use super::verify::{Unsound, verify};
use super::{chaining, superinstructions};
use crate::bytecode::{Bytecode, Entry, Instruction, Op};
use crate::model::{Id, LabelId, RoutineId, Table};
use crate::source::Span;

/// A linked distance counts words, which the processor can scale for free.
const WORDS: u32 = (size_of::<Threaded>() / size_of::<usize>()) as u32;
const MAX_INSTRUCTIONS: u32 = i32::MAX as u32 / WORDS;

fn distance(from: u32, to: u32) -> u32 {
    to.wrapping_sub(from).wrapping_mul(WORDS)
}

/// Code that has passed the verifier. Only `new` can make it.
pub struct Linked<'a> {
    pub bytecode: &'a Bytecode,
    pub code: Vec<Threaded>,
    pub entries: Table<RoutineId, Entry>,
    pub landings: FxHashMap<LabelId, (RoutineId, u32)>,
    /// How many entries of the display the program uses.
    pub levels: usize,
}

impl<'a> Linked<'a> {
    pub fn new(bytecode: &'a Bytecode) -> Result<Linked<'a>, Unsound> {
        let mut entries: Table<RoutineId, Entry> = Table::default();
        let mut start = 0;
        for (id, code) in bytecode.routines.iter() {
            // One cell more, because a push on an empty stack saves the idle top register too.
            let total_cells =
                code.frame_cells.saturating_add(verify(bytecode, id)?).saturating_add(1);
            let (parameter_cells, frame_cells, level) =
                (code.parameter_cells, code.frame_cells, code.level);
            entries.push(Entry {
                start,
                parameter_cells,
                frame_cells,
                total_cells,
                level,
                is_function: code.is_function,
            });
            start += code.ops.len() as u32;
            if start > MAX_INSTRUCTIONS {
                return Err(Unsound::Jump);
            }
        }

        let levels = entries.values().iter().map(|entry| usize::from(entry.level) + 1).max();
        let (code, landings) = (Vec::with_capacity(start as usize), FxHashMap::default());
        let mut linked = Linked { bytecode, code, levels: levels.unwrap_or(0), entries, landings };
        for (id, code) in bytecode.routines.iter() {
            let start = linked.entries[id].start;
            linked
                .landings
                .extend(code.landings.iter().map(|&(label, at)| (label, (id, start + at))));
            for (at, &Op { mut instruction, .. }) in (0u32..).zip(&code.ops) {
                instruction
                    .target_mut()
                    .into_iter()
                    .for_each(|target| *target = distance(at, *target));
                if let Instruction::Call(callee, entry) = &mut instruction {
                    let callee = linked.entries[*callee];
                    *entry = Entry { start: distance(start + at, callee.start), ..callee };
                }
                linked.code.push(Threaded::new(instruction));
            }
        }

        if bytecode.is_optimized {
            let opcodes: Vec<Opcode> =
                linked.code.iter().map(|op| Opcode::of(&op.instruction)).collect();
            for (op, selected) in linked.code.iter().zip(superinstructions::select(&opcodes)) {
                selected.into_iter().for_each(|selected| chaining::select(op, selected));
            }
        }
        Ok(linked)
    }

    pub fn position_of(&self, pc: *const Threaded) -> usize {
        (pc.addr() - self.code.as_ptr().addr()) / size_of::<Threaded>()
    }

    pub fn span_at(&self, pc: *const Threaded) -> Span {
        self.bytecode.sites[self.origin(self.position_of(pc)).1.site].span
    }

    /// The position that the instruction at a position may jump to.
    pub fn target_of(&self, position: usize) -> Option<usize> {
        let (routine, op) = self.origin(position);
        Some((self.entries[routine].start + op.instruction.target()?) as usize)
    }

    /// The routine that holds a position, and the instruction there as it was compiled.
    pub fn origin(&self, position: usize) -> (RoutineId, &'a Op) {
        let routine = RoutineId::new(
            self.entries.values().partition_point(|entry| entry.start as usize <= position) - 1,
        );
        (
            routine,
            &self.bytecode.routines[routine].ops[position - self.entries[routine].start as usize],
        )
    }
}
