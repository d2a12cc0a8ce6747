//! Finds the texts that wait on the operand stack during a call, as `f(a)` does in `f(a) + g(b)`.
//! If the call never returns, unwinding must drop them.

use rustc_hash::FxHashMap;

use crate::bytecode::{Code, Instruction, RuntimeCall};
use crate::machine::values::Values;

/// For each position with any: which cells under its operands hold texts, the deepest first.
pub type StackMaps = FxHashMap<u32, Vec<bool>>;

/// The code must have been verified.
pub fn stack_maps(code: &Code, values: &Values) -> StackMaps {
    let (mut maps, mut is_seen) = (StackMaps::default(), vec![false; code.ops.len()]);
    let mut work: Vec<(u32, Vec<bool>)> = code.entry_points().map(|at| (at, Vec::new())).collect();
    while let Some((at, mut stack)) = work.pop() {
        if std::mem::replace(&mut is_seen[at as usize], true) {
            continue;
        }
        let instruction = code.ops[at as usize].instruction;
        let (taken, left) = instruction.stack_effect();

        stack.truncate(stack.len() - taken as usize);
        if stack.contains(&true) {
            maps.insert(at, stack.clone());
        }
        stack.resize(stack.len() + left as usize, may_own_text(instruction, values));
        work.extend(code.successors(at).map(|next| (next, stack.clone())));
    }
    maps
}

/// Whether an instruction's result is a text that may own its block.
fn may_own_text(instruction: Instruction, values: &Values) -> bool {
    use RuntimeCall::*;
    match instruction {
        Instruction::Runtime(Concatenate(_) | OwnText | TakeText | TextOfArray(_)) => true,
        Instruction::Runtime(TextOfInteger | Substring | Trim) => true,
        Instruction::Library(site, ..) => {
            values.bytecode.library_sites[site].result.is_some_and(|ty| values.model.is_string(ty))
        }
        _ => false,
    }
}
