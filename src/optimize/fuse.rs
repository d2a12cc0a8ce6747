//! Replaces sequences of plain instructions by fused ones.
//! The plain sequence is kept after the routine's end. A fused instruction whose check fails
//! runs that instead, so errors are the same with and without the optimiser.

use super::patterns::{LONGEST_PATTERN, best_fusion};
use super::rewrite::{Rewrite, jump_targets};
use crate::bytecode::{Code, Constants, Flow, Instruction, Op};

pub fn fuse(code: &mut Code, constants: &mut Constants) {
    let is_target = jump_targets(code);
    let instructions: Vec<Instruction> = code.ops.iter().map(|op| op.instruction).collect();
    // Only the first instruction of a sequence may be jumped to.
    let mut fusion_at = |at: usize| {
        let joined =
            is_target[at + 1..].iter().take(LONGEST_PATTERN - 1).take_while(|&&is| !is).count();
        best_fusion(&instructions[at..=at + joined], constants)
    };
    // From the end backwards: the fewest instructions that can cover the rest, and how they start.
    let mut fewest = vec![0u32; instructions.len() + 1];
    let mut choices = vec![None; instructions.len()];
    for at in (0..instructions.len()).rev() {
        choices[at] = fusion_at(at).filter(|&(_, length)| fewest[at + length] <= fewest[at + 1]);
        fewest[at] = 1 + fewest[at + choices[at].map_or(1, |(_, length)| length)];
    }

    let mut fused = Vec::new();
    let mut rewrite = Rewrite::of(code, |out, at| {
        let Some((instruction, length)) = choices[at] else {
            out.push(code.ops[at]);
            return 1;
        };
        fused.push((out.position(), at..at + length));
        out.push(Op { instruction, ..code.ops[at + length - 1] });
        length
    });
    for (position, plain) in fused {
        rewrite.set_fallback(position, rewrite.position());
        let last = code.ops[plain.end - 1];
        code.ops[plain].iter().for_each(|&op| rewrite.push(op));
        if last.instruction.flow() == Flow::Next {
            rewrite.push_placed(Op { instruction: Instruction::Jump(position + 1), ..last });
        }
    }
    rewrite.apply(code);
}
