//! Makes bytecode faster without changing what it prints or which errors it meets.
//! Small routines are inlined, and jumps are shortened.

mod inline;
mod jumps;
mod rewrite;

use crate::bytecode::{Bytecode, Instruction};
use crate::model::{Id, RoutineId};
use crate::order::Needs;

pub fn optimize(bytecode: &mut Bytecode) {
    let mut calls = Needs::new(bytecode.routines.len());
    for (caller, code) in bytecode.routines.iter() {
        for op in &code.ops {
            if let Instruction::Call(callee, _) = op.instruction {
                calls.add(caller.index(), callee.index(), ());
            }
        }
    }
    let mut inliner = inline::Inliner::new(bytecode);
    for routine in calls.groups().into_iter().flatten().map(RoutineId::new) {
        inliner.expand_calls(routine, bytecode);
        jumps::tidy(&mut bytecode.routines[routine]);
        inliner.consider(routine, bytecode);
    }
    for routine in bytecode.routines.ids() {
        jumps::copy_tails(&mut bytecode.routines[routine]);
    }
    bytecode.is_optimized = true;
}
