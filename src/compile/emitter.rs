//! Collects one routine's instructions, with its jump targets and temporary cells.

use super::frames::Frame;
use crate::bytecode::{Instruction, Op, SiteId, Slot, Target};
use crate::model::Scalar;

/// Until `finish`, a target is the number of a place that may not be known yet.
#[derive(Default)]
pub struct Emitter {
    /// The site of the next instructions.
    pub site: SiteId,
    ops: Vec<Op>,
    targets: Vec<u32>,
    frame: Frame,
    in_use: Vec<Temporary>,
    spare: Vec<Temporary>,
}

/// A cell for a scalar is never reused for bytes, nor the reverse.
#[derive(Clone, Copy)]
struct Temporary {
    slot: Slot,
    /// `None` for a scalar.
    cells: Option<u32>,
}

impl Emitter {
    pub fn new(frame: Frame) -> Emitter {
        Emitter { frame, ..Emitter::default() }
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.ops.push(Op { instruction, site: self.site, inlined: None });
    }

    pub fn position(&self) -> u32 {
        self.ops.len() as u32
    }

    pub fn last(&self) -> Option<Instruction> {
        self.ops.last().map(|op| op.instruction)
    }

    /// Takes back the last instruction.
    pub fn retract(&mut self) {
        self.ops.pop();
    }

    pub fn replace(&mut self, position: u32, instruction: Instruction) {
        self.ops[position as usize].instruction = instruction;
    }

    pub fn new_target(&mut self) -> Target {
        self.targets.push(u32::MAX);
        Target(self.targets.len() as u32 - 1)
    }

    /// Makes a target stand for the next instruction.
    pub fn place(&mut self, target: Target) {
        self.targets[target.0 as usize] = self.position();
    }

    pub fn here(&mut self) -> Target {
        let target = self.new_target();
        self.place(target);
        target
    }

    pub fn position_of(&self, target: Target) -> u32 {
        self.targets[target.0 as usize]
    }

    /// A cell for an ordinal or an address, which is taken until `release`.
    pub fn temporary_cell(&mut self) -> Slot {
        self.temporary(None)
    }

    pub fn temporary_bytes(&mut self, cells: u32) -> Slot {
        self.temporary(Some(cells))
    }

    pub fn permanent_bytes(&mut self, cells: u32) -> Slot {
        self.frame.take(cells)
    }

    /// Puts instructions before all the others.
    pub fn prepend(&mut self, instructions: &[Instruction]) {
        let site = self.ops.first().map_or(self.site, |op| op.site);
        self.ops.splice(
            0..0,
            instructions.iter().map(|&instruction| Op { instruction, site, inlined: None }),
        );
        self.targets.iter_mut().for_each(|at| *at = at.saturating_add(instructions.len() as u32));
    }

    fn temporary(&mut self, cells: Option<u32>) -> Slot {
        let slot = match (self.spare.iter().rposition(|spare| spare.cells == cells), cells) {
            (Some(position), _) => self.spare.swap_remove(position).slot,
            (None, Some(cells)) => self.frame.take(cells),
            (None, None) => self.frame.take_scalar(Scalar::Word),
        };
        self.in_use.push(Temporary { slot, cells });
        slot
    }

    /// How many are in use, for `release` to go back to.
    pub fn temporaries(&self) -> usize {
        self.in_use.len()
    }

    pub fn release(&mut self, in_use: usize) {
        self.spare.extend(self.in_use.drain(in_use..));
    }

    /// The instructions, and the frame with its temporaries.
    pub fn finish(mut self) -> (Vec<Op>, Frame) {
        for target in self.ops.iter_mut().filter_map(|op| op.instruction.target_mut()) {
            *target = self.targets[*target as usize];
        }
        self.ops.shrink_to_fit();
        (self.ops, self.frame)
    }
}
