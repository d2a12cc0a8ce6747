//! Checks, and the ways out of native code.
//!
//! A check that fails goes back to the last checkpoint, since which nothing has been changed, and
//! the stack machine runs on from there. So all the checks of a statement share one exit.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::Lowering;
use super::deferred::DeferredStore;
use super::operand::{Integer, Operand};
use crate::analysis::Interval;
use crate::machine::native::helpers;
use crate::model::Scalar;

pub struct Exit {
    position: u32,
    /// The operands that must be stored, from the bottom of the stack.
    operands: Vec<Operand>,
    depth: usize,
    stores: Vec<DeferredStore>,
    /// Made once a branch needs it.
    block: Option<Block>,
}

impl Lowering<'_> {
    /// `stored` operands lie in memory above those of the present stack.
    fn add_exit(&mut self, position: u32, stored: usize) -> usize {
        let (operands, stores) = (self.state.stack.clone(), self.state.deferred.clone());
        self.exits.push(Exit {
            position,
            depth: operands.len() + stored,
            operands,
            stores,
            block: None,
        });
        self.exits.len() - 1
    }

    fn block_of(&mut self, exit: usize) -> Block {
        *self.exits[exit].block.get_or_insert_with(|| self.cursor.func.dfg.make_block())
    }

    pub(super) fn exit_at(&mut self, position: u32, stored: usize) -> Block {
        let exit = self.add_exit(position, stored);
        self.block_of(exit)
    }

    pub(super) fn set_checkpoint(&mut self, position: u32) {
        self.state.checkpoint = self.add_exit(position, 0);
    }

    pub(super) fn checkpoint_exit(&mut self) -> Block {
        self.block_of(self.state.checkpoint)
    }

    /// Leaves the present instruction to the stack machine.
    pub(super) fn deoptimize(&mut self) {
        self.check_reals();
        let exit = self.exit_at(self.position, 0);
        self.ins().jump(exit, &[]);
        self.is_reached = false;
    }

    pub(super) fn branch_off(&mut self, flag: Value, block: Block) {
        let next = self.new_block();
        self.ins().brif(flag, block, &[], next, &[]);
        self.switch_to(next);
    }

    pub(super) fn fail_if(&mut self, flag: Value) {
        let exit = self.checkpoint_exit();
        self.branch_off(flag, exit);
    }

    pub(super) fn fail_if_number(&mut self, value: Value, code: IntCC, number: i64) {
        let flag = self.ins().icmp_imm_s(code, value, number);
        self.fail_if(flag);
    }

    pub(super) fn require_within(&mut self, integer: Integer, range: Interval) -> Integer {
        if integer.range.is_within(range) {
            return integer;
        }

        let value = self.value_of(integer);
        if integer.range.low >= range.low {
            self.fail_if_number(value, IntCC::SignedGreaterThan, range.high);
        } else if integer.range.high <= range.high {
            self.fail_if_number(value, IntCC::SignedLessThan, range.low);
        } else if range == Scalar::I32.into() {
            let low_half = self.ins().ireduce(I32, value);
            let widened = self.ins().sextend(I64, low_half);
            let differs = self.ins().icmp(IntCC::NotEqual, widened, value);
            self.fail_if(differs);
        } else {
            let start = integer.value.unwrap_or_else(|| self.constant(0));
            let position = self.plus(start, integer.plus.wrapping_sub(range.low));
            let extent = range.high.wrapping_sub(range.low);
            self.fail_if_number(position, IntCC::UnsignedGreaterThan, extent);
        }
        self.state.narrow(integer, range)
    }

    pub(super) fn is_interrupted(&mut self) -> Value {
        let flag = self.constant(self.facts.addresses.stop as i64);
        self.ins().atomic_load(I8, MemFlagsData::trusted(), flag)
    }

    pub(super) fn poll(&mut self) {
        let is_interrupted = self.is_interrupted();
        self.fail_if(is_interrupted);
    }

    pub(super) fn finish_exits(&mut self) {
        let common = self.new_block();
        let place = self.cursor.func.dfg.append_block_param(common, I64);
        for Exit { position, operands, depth, stores, block } in std::mem::take(&mut self.exits) {
            let Some(block) = block else { continue };
            self.switch_to_cold(block);
            self.store_operands(0, &operands);
            self.make_last_stores(&stores);
            let position = i64::from(self.routine.entry.start + position);
            let place = self.constant(position | (depth as i64) << 32);
            self.ins().jump(common, &[place.into()]);
        }
        self.switch_to_cold(common);
        self.restore_display();
        let (frame, bottom) = (self.frames[usize::from(self.routine.entry.level)], self.bottom);
        let (frame, bottom) = (self.pointer_to(frame), self.pointer_to(bottom));
        let deoptimized =
            self.call_helper(helpers::record_frame as *const () as usize, &[place, frame, bottom]);
        self.ins().return_(&[deoptimized]);
    }
}
