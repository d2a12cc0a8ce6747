//! Goes on after an error that the run has been told to allow.

use super::Interpreter;
use crate::bytecode::{CELL, Instruction};
use crate::machine::fault::Fault;

impl Interpreter<'_> {
    /// The instruction at `position` has failed, with the stack as it was before it.
    pub fn recover(&mut self, fault: Fault) -> Result<(), Fault> {
        match (self.linked.code[self.position].instruction, &fault) {
            (
                Instruction::CheckVariant(_, variant, part, may_change),
                &Fault::InactiveVariant(record, _),
            ) => {
                self.runtime.values.allow_variant(record, part, variant, may_change)?;
            }
            // The variable stays without a value, so that each place that reads it is told.
            (Instruction::Load(_), _) => {
                self.runtime.values.memory.set_word(self.sp, 0)?;
                self.sp += CELL;
            }
            (
                Instruction::Fetch(..) | Instruction::FetchHandle(_) | Instruction::CheckResult,
                _,
            ) => {
                self.runtime.values.memory.set_word(self.sp - CELL, 0)?;
            }
            // Anything else is tried again with zeros, unless there was nothing to make zero.
            (
                _,
                &(Fault::Undefined { address, length }
                | Fault::UndefinedPart { address, length, .. }),
            ) if self
                .runtime
                .values
                .memory
                .undefined_bytes(address, length as usize)
                .any(|is_poison| is_poison) =>
            {
                return self.runtime.values.zero_undefined(address, length as usize);
            }
            _ => return Err(fault),
        }
        self.position += 1;
        Ok(())
    }
}
