//! Verifies every routine and lays them end to end, with relative jumps and complete calls.

use rustc_hash::FxHashMap;

use super::verify::{Unsound, verify};
use crate::bytecode::{Bytecode, Entry, Instruction, Op};
use crate::model::{Id, LabelId, RoutineId, Table};

/// Code that has passed the verifier. Only `new` can make it.
pub struct Linked<'a> {
    pub(super) bytecode: &'a Bytecode,
    pub(super) code: Vec<Instruction>,
    /// For each fused instruction, the position of its plain ones.
    pub(super) fallbacks: Vec<Option<u32>>,
    pub(super) entries: Table<RoutineId, Entry>,
    pub(super) landings: FxHashMap<LabelId, (RoutineId, u32)>,
    /// How many entries of the display the program uses.
    pub(super) levels: usize,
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
            entries.push(Entry { start, parameter_cells, frame_cells, total_cells, level });
            start =
                i32::try_from(start as usize + code.ops.len()).map_err(|_| Unsound::Jump)? as u32;
        }
        let mut linked = Linked {
            bytecode,
            code: Vec::with_capacity(start as usize),
            fallbacks: Vec::with_capacity(start as usize),
            levels: entries
                .values()
                .iter()
                .map(|entry| usize::from(entry.level) + 1)
                .max()
                .unwrap_or(0),
            entries,
            landings: FxHashMap::default(),
        };
        for (id, code) in bytecode.routines.iter() {
            let start = linked.entries[id].start;
            linked
                .landings
                .extend(code.landings.iter().map(|&(label, at)| (label, (id, start + at))));
            for (at, &Op { mut instruction, fallback, .. }) in (0u32..).zip(&code.ops) {
                instruction
                    .target_mut()
                    .into_iter()
                    .for_each(|target| *target = target.wrapping_sub(at));
                if let Instruction::Call(callee, entry) = &mut instruction {
                    *entry = linked.entries[*callee];
                }
                linked.code.push(instruction);
                linked.fallbacks.push(fallback.map(|plain| start + plain));
            }
        }
        Ok(linked)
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
