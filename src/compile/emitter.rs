//! Collects one routine's instructions, with its jump targets and temporary cells.

use crate::bytecode::{Instruction, Op, SiteId, Slot, Target};

/// Until `finish`, a target is the number of a place that may not be known yet.
pub struct Emitter {
    /// The site of the next instructions.
    pub site: SiteId,
    ops: Vec<Op>,
    targets: Vec<u32>,
    level: u16,
    cells_in_use: u32,
    frame_cells: u32,
}

impl Default for Emitter {
    fn default() -> Emitter {
        Emitter::new(0, 0)
    }
}

impl Emitter {
    pub fn new(level: u16, frame_cells: u32) -> Emitter {
        Emitter {
            site: SiteId(0),
            ops: Vec::new(),
            targets: Vec::new(),
            level,
            cells_in_use: frame_cells,
            frame_cells,
        }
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

    /// Cells of the frame, which are taken until `release`.
    pub fn temporary(&mut self, cells: u32) -> Slot {
        let slot = Slot { level: self.level, offset: self.cells_in_use };
        self.cells_in_use += cells;
        self.frame_cells = self.frame_cells.max(self.cells_in_use);
        slot
    }

    /// A mark for `release`.
    pub fn temporaries(&self) -> u32 {
        self.cells_in_use
    }

    pub fn release(&mut self, mark: u32) {
        self.cells_in_use = mark;
    }

    /// The instructions, and the size of the frame.
    pub fn finish(mut self) -> (Vec<Op>, u32) {
        for target in self.ops.iter_mut().filter_map(|op| op.instruction.target_mut()) {
            *target = self.targets[*target as usize];
        }
        self.ops.shrink_to_fit();
        (self.ops, self.frame_cells)
    }
}
