//! Removes jumps: to jumps, to returns, to the next instruction, and to the short end of a loop.

use super::rewrite::Rewrite;
use crate::bytecode::Instruction::*;
use crate::bytecode::{Code, Flow, Op, Slot, Target};

/// The most instructions that are copied to save one jump.
const MAX_TAIL_LENGTH: usize = 12;

/// `is_innermost` says that no routine inside this one can read its result.
pub fn tidy(code: &mut Code, is_innermost: bool) {
    shorten_chains(code);
    return_early(code);
    remove_unreachable(code);
    if is_innermost {
        remove_unread_result(code);
    }
}

fn shorten_chains(code: &mut Code) {
    let mut starts_loop = vec![false; code.ops.len() + 1];
    for (at, op) in (0..).zip(&code.ops) {
        op.instruction
            .target()
            .filter(|&to| to <= at)
            .into_iter()
            .for_each(|to| starts_loop[to as usize] = true);
    }

    // Working backwards, a forward jump finds its target already shortened. The jump to the test
    // of a `while` stays the one way into that loop, which native code needs to keep registers.
    for at in (0..code.ops.len()).rev() {
        if let Some(target) = code.ops[at].instruction.target()
            && let Jump(Target(further)) = code.ops[target as usize].instruction
            && !starts_loop[target as usize + 1]
        {
            code.ops[at].instruction.target_mut().into_iter().for_each(|target| *target = further);
        }
    }
}

/// A result that is stored only to be returned stays on the stack instead.
fn return_early(code: &mut Code) {
    let after_jump = |at: usize| match code.ops[at].instruction {
        Jump(Target(target)) => target as usize,
        _ => at,
    };
    let returned = |at: usize| match code.ops[at..] {
        [
            Op { instruction: Load(slot) | Peek(slot), .. },
            last @ Op { instruction: ReturnValue(_), .. },
            ..,
        ] if slot == result_slot(code) => Some(last),
        _ => None,
    };

    let replacement = |at: usize| match code.ops[at].instruction {
        Store(slot) if slot == result_slot(code) => returned(after_jump(at + 1)),
        Jump(Target(target)) => {
            Some(code.ops[target as usize]).filter(|op| op.instruction.returns().is_some())
        }
        _ => None,
    };
    code.ops = (0..code.ops.len()).map(|at| replacement(at).unwrap_or(code.ops[at])).collect();
}

fn result_slot(code: &Code) -> Slot {
    Slot { level: code.level, offset: code.parameter_cells }
}

fn remove_unreachable(code: &mut Code) {
    let mut is_reached = vec![false; code.ops.len()];
    let mut work: Vec<u32> = code.entry_points().collect();
    while let Some(at) = work.pop() {
        if !std::mem::replace(&mut is_reached[at as usize], true) {
            work.extend(code.successors(at));
        }
    }
    let rewrite = Rewrite::of(code, |out, at| {
        let skipped = is_reached[at + 1..].iter().take_while(|&&is_reached| !is_reached).count();
        if code.ops[at].instruction != Jump(Target((at + 1 + skipped) as u32)) {
            out.push(code.ops[at]);
        }
        1 + skipped
    });
    rewrite.apply(code);
}

/// If nothing reads a function's result cell, nothing needs to clear it.
fn remove_unread_result(code: &mut Code) {
    let result = result_slot(code);
    let is_cell = code.scalars.iter().any(|&(offset, _)| offset == { result.offset });
    let reads = |op: &Op| [Load(result), Peek(result)].contains(&op.instruction);
    if code.is_function && is_cell && !code.ops.iter().any(reads) {
        let rewrite = Rewrite::of(code, |out, at| {
            if code.ops[at].instruction != Undefine(result.and_on(1)) {
                out.push(code.ops[at]);
            }
            1
        });
        rewrite.apply(code);
    }
}

/// Replaces a forward jump by a copy of what it leads to, where that saves the jump or lets a
/// value share a superinstruction with what takes it.
pub fn copy_tails(code: &mut Code) {
    let rewrite = Rewrite::of(code, |out, at| {
        let op = code.ops[at];
        let Jump(Target(target)) = op.instruction else {
            out.push(op);
            return 1;
        };
        let start = target as usize;
        let length = if start > at { tail_length(&code.ops[start..], target) } else { 0 };
        let tail = &code.ops[start..start + length];
        tail.iter().for_each(|&copied| out.push(copied));
        if tail.last().is_none_or(|last| last.instruction.flow() == Flow::Next) {
            out.push(Op { instruction: Jump(Target(target + length as u32)), ..op });
        }
        1
    });

    rewrite.apply(code);
    shorten_chains(code);
    remove_unreachable(code);
}

fn tail_length(ops: &[Op], start: u32) -> usize {
    for (position, op) in ops.iter().take(MAX_TAIL_LENGTH).enumerate() {
        match (op.instruction.flow(), op.instruction.target()) {
            (Flow::Next, None) => {}
            (Flow::Stop, _) => return position + 1,
            (Flow::Next, Some(target)) if target <= start || position == 0 => return position + 1,
            _ => break,
        }
    }
    usize::from(matches!(ops[0].instruction, Store(_)))
}
