//! Rebuilds a routine's code while keeping its jumps right.

use crate::bytecode::{Code, Op};

pub struct Rewrite {
    /// Each with whether its target is still a position in the old code.
    ops: Vec<(Op, bool)>,
    /// Where each old position has gone.
    moved: Vec<u32>,
}

impl Rewrite {
    /// Calls `replace` with each old position that it has not consumed. It gives how many it takes.
    pub fn of(code: &Code, mut replace: impl FnMut(&mut Rewrite, usize) -> usize) -> Rewrite {
        let mut rewrite = Rewrite {
            ops: Vec::with_capacity(code.ops.len()),
            moved: Vec::with_capacity(code.ops.len()),
        };
        while rewrite.moved.len() < code.ops.len() {
            let (old, new) = (rewrite.moved.len(), rewrite.position());
            let taken = replace(&mut rewrite, old);
            rewrite.moved.resize(old + taken, new);
        }
        rewrite
    }

    pub fn position(&self) -> u32 {
        self.ops.len() as u32
    }

    /// Adds an instruction whose target is a position in the old code.
    pub fn push(&mut self, op: Op) {
        self.ops.push((op, true));
    }

    /// Adds an instruction whose target is a position in the new code.
    pub fn push_placed(&mut self, op: Op) {
        self.ops.push((op, false));
    }

    pub fn apply(self, code: &mut Code) {
        let retarget = |(mut op, is_old): (Op, bool)| {
            if let Some(target) = op.instruction.target_mut().filter(|_| is_old) {
                *target = self.moved[*target as usize];
            }
            op
        };
        code.ops = self.ops.iter().copied().map(retarget).collect();
        code.landings.iter_mut().for_each(|(_, at)| *at = self.moved[*at as usize]);
    }
}
