//! Makes bytecode faster without changing what it prints or which errors it meets.
//! Small routines are inlined, and jumps are shortened.

mod inline;
mod jumps;
mod rewrite;

use rustc_hash::FxHashSet;

use crate::bytecode::{Bytecode, Instruction, Op};
use crate::model::{Id, RoutineId};
use crate::order::DependencyGraph;

pub fn optimize(bytecode: &mut Bytecode) {
    let mut calls = DependencyGraph::new(bytecode.routines.len());
    for (caller, code) in bytecode.routines.iter() {
        for op in &code.ops {
            if let Instruction::Call(callee, _) = op.instruction {
                calls.add(caller.index(), callee.index(), ());
            }
        }
    }

    let parents: FxHashSet<_> =
        bytecode.routines.values().iter().filter_map(|code| code.parent).collect();
    let mut inliner = inline::Inliner::new(bytecode);
    for component in calls.components() {
        for routine in component.iter().copied().map(RoutineId::new) {
            let calls_itself = |op: &Op| matches!(op.instruction, Instruction::Call(callee, _) if callee == routine);
            let is_recursive =
                component.len() > 1 || bytecode.routines[routine].ops.iter().any(calls_itself);
            inliner.expand_calls(routine, is_recursive, bytecode);
            jumps::tidy(&mut bytecode.routines[routine], !parents.contains(&routine));
            inliner.unroll(routine, bytecode);
            inliner.consider(routine, bytecode);
        }
    }

    for routine in bytecode.routines.ids() {
        jumps::copy_tails(&mut bytecode.routines[routine]);
    }
    bytecode.is_optimized = true;
}
