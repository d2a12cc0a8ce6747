//! Calls into the machine, for the instructions that are not worth lowering.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value};

use super::Lowering;
use super::operand::Integer;
use super::state::Work;
use crate::analysis::Interval;
use crate::machine::interpreter::dispatch::Threaded;
use crate::machine::interpreter::handlers::Opcode;
use crate::machine::native::helpers::{self, Performer};
use crate::model::{Id, RoutineId, Scalar};

impl Lowering<'_> {
    /// Has the stack machine's own handler carry out the present instruction.
    pub(super) fn perform(&mut self) {
        let instruction = self.code[self.position as usize];
        let (taken, left) = instruction.stack_effect();
        self.hand_over(taken);
        let depth = self.state.stack.len();
        let position = (self.routine.entry.start + self.position) as usize;
        let pc =
            self.constant((self.facts.addresses.code + position * size_of::<Threaded>()) as i64);
        let sp = self.pointer_to(self.stack_address(depth + taken as usize));
        let has_deoptimized =
            self.call_helper(Opcode::of(&instruction).use_handler::<Performer>(), &[pc, sp]);
        let exit = self.exit_at(self.position, taken as usize);
        self.branch_off(has_deoptimized, exit);
        self.forget_registers();
        for depth in depth..depth + left as usize {
            let result = self.get(self.stack_address(depth), Scalar::Word);
            self.push(result);
        }
    }

    /// Performs the instruction in the rare case that a flag is set. Otherwise `usual` does its
    /// work, with no checks, and gives its result if it has one.
    pub(super) fn perform_if(
        &mut self,
        flag: Value,
        usual: impl FnOnce(&mut Self) -> Option<Value>,
    ) {
        let (taken, left) = self.code[self.position as usize].stack_effect();
        let (aside, next, state) = (self.new_block(), self.new_block(), self.state.clone());
        self.branch_off(flag, aside);
        let result: Option<BlockArg> = usual(self).map(Into::into);
        self.ins().jump(next, &result);

        self.is_cold = true;
        self.switch_to(aside);
        // A short loop looks for no interrupt, but this may take long.
        self.poll();
        self.perform();
        let result: Option<BlockArg> = (left > 0).then(|| self.bits(self.top()).into());
        self.ins().jump(next, &result);
        (self.is_cold, self.state) = (false, state);

        self.switch_to(next);
        self.state
            .findings
            .retain(|(work, _)| !matches!(work, Work::Fetch(..)) && !work.concerns_blocks());
        self.state.stack.truncate(self.state.stack.len() - taken as usize);
        if left > 0 {
            let result = self.cursor.func.dfg.append_block_param(next, I64);
            self.push(Integer::new(result, Interval::ANY));
        }
    }

    pub(super) fn make_closure(&mut self, routine: RoutineId) {
        self.begin_change();
        let routine = self.constant(routine.index() as i64);
        let closure = self.call_helper(helpers::make_closure as *const () as usize, &[routine]);
        self.forget_registers();
        self.push(Integer::new(closure, Interval::ANY));
    }

    pub(super) fn drop_closures(&mut self, count: u32) {
        self.begin_change();
        let count = self.constant(count.into());
        self.call_helper(helpers::drop_closures as *const () as usize, &[count]);
        self.forget_registers();
    }
}
