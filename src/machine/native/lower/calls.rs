//! The start and the end of a routine, and calls.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Signature, Value};
use cranelift_codegen::isa::CallConv;

use super::Lowering;
use super::instructions::calls_routine;
use super::operand::{Address, Integer, Operand, Owner};
use crate::analysis::Interval;
use crate::bytecode::{CELL, Control, Instruction, Slot};
use crate::machine::native::entry::{DEOPTIMIZED, REGISTER_ARGUMENTS};
use crate::machine::native::helpers;
use crate::machine::native::job::signature_of;
use crate::model::{Id, RoutineId, Scalar};

/// Marks a load of what stays the same while the code runs.
const FIXED: MemFlagsData = MemFlagsData::trusted().with_readonly().with_can_move();

/// Every function takes words and gives one.
pub fn signature(parameters: usize, convention: CallConv) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; parameters], returns: vec![word], call_conv: convention }
}

impl Lowering<'_> {
    pub(super) fn load_fixed(&mut self, place: usize) -> Value {
        let place = self.constant(place as i64);
        self.ins().load(I64, FIXED, place, 0)
    }

    fn load_at(&mut self, place: usize) -> Value {
        let place = self.constant(place as i64);
        self.ins().load(I64, MemFlagsData::trusted(), place, 0)
    }

    fn display_entry(&self, level: u16) -> usize {
        self.facts.addresses.display + usize::from(level) * size_of::<usize>()
    }

    fn show_in_display(&mut self, frame: Value) {
        let place = self.constant(self.display_entry(self.routine.entry.level) as i64);
        self.ins().store(MemFlagsData::trusted(), frame, place, 0);
    }

    /// Finds the frames and the operand stack.
    pub(super) fn begin(&mut self, parameters: &[Value]) {
        let entry = self.routine.entry;
        let globals =
            Address::new(self.memory, Owner::Unknown).plus(self.facts.addresses.globals as u64);
        self.frames.push(globals);
        for level in 1..=entry.level {
            let is_own = level == entry.level;
            let frame =
                if is_own { parameters[0] } else { self.load_fixed(self.display_entry(level)) };
            self.frames.push(Address::new(frame, Owner::Unknown));
        }

        let variables = (u64::from(entry.frame_cells) + 1) * CELL as u64;
        self.bottom = self.frames[usize::from(entry.level)].plus(variables);
        self.state.defined.clone_from(&self.cells.always_defined);
        if self.job.region.is_routine {
            self.begin_routine(parameters[0], &parameters[1..]);
        } else {
            self.begin_loop(parameters[1]);
        }
    }

    fn begin_routine(&mut self, frame: Value, arguments: &[Value]) {
        let (entry, refusal) = (self.routine.entry, self.new_block());
        let end = self.plus(frame, i64::from(entry.total_cells) * CELL as i64);
        let limit = self.load_at(self.facts.addresses.frame_limit);
        let is_beyond = self.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        self.branch_off(is_beyond, refusal);
        if self.code.iter().any(|&instruction| calls_routine(instruction)) {
            let is_interrupted = self.is_interrupted();
            self.branch_off(is_interrupted, refusal);
        }
        let body = self.new_block();
        self.ins().jump(body, &[]);
        self.switch_to_cold(refusal);
        let deoptimized = self.constant(DEOPTIMIZED);
        self.ins().return_(&[deoptimized]);
        self.switch_to(body);

        if self.code.iter().any(|&instruction| self.needs_display(instruction)) {
            self.saved_display = Some(self.load_at(self.display_entry(entry.level)));
            self.show_in_display(frame);
        }
        for (offset, &argument) in (0..).zip(arguments) {
            for cell in self.cells.among(Slot { level: entry.level, offset }.and_on(1)) {
                let argument = Integer::new(argument, Interval::ANY).into();
                let copy = self.as_kind(argument, self.cells.kind(cell));
                self.state.keep_copy(cell, copy);
            }
        }
        self.set_checkpoint(0);
    }

    /// Whether something that an instruction runs looks for this routine's frame in the display.
    fn needs_display(&self, mut instruction: Instruction) -> bool {
        match instruction {
            Instruction::Call(callee, _) | Instruction::Control(Control::MakeClosure(callee)) => {
                self.facts.routines[callee].parent == Some(self.job.region.routine)
            }
            Instruction::Control(_) => {
                let mut has_slots = false;
                instruction.visit_slots(|_, _| has_slots = true);
                has_slots
            }
            _ => false,
        }
    }

    fn begin_loop(&mut self, bottom: Value) {
        if self.routine.moves_stack {
            self.bottom = Address::new(bottom, Owner::Unknown);
        }
        for depth in 0..self.job.depth as usize {
            let operand = self.get(self.stack_address(depth), Scalar::Word);
            self.push(operand);
        }
        self.set_checkpoint(self.job.region.start);

        // A cell that the loop itself undefines may well have no value at its start.
        let mut undefined = self.cells.undefined_by_calls.clone();
        for node in &self.graph.nodes {
            for &instruction in node.instructions(self.code) {
                if let Instruction::Undefine(cells) = instruction {
                    undefined.insert_range(self.cells.among(cells));
                }
            }
        }
        for &slot in &self.job.likely_defined {
            if !undefined[self.cells.id(slot)] {
                self.require_defined(self.cells.id(slot));
            }
        }
    }

    pub(super) fn restore_display(&mut self) {
        if let Some(saved) = self.saved_display {
            self.show_in_display(saved);
        }
    }

    pub(super) fn return_from_routine(&mut self, has_result: bool) {
        let result = if has_result { self.pop_integer() } else { Integer::constant(0) };
        let (may_mislead, result) = (
            Interval::new(DEOPTIMIZED, DEOPTIMIZED).is_within(result.range),
            self.value_of(result),
        );
        if may_mislead {
            self.fail_if_number(result, IntCC::Equal, DEOPTIMIZED);
        }
        self.check_reals();
        self.restore_display();
        self.ins().return_(&[result]);
        self.is_reached = false;
    }

    pub(super) fn stack_address(&self, depth: usize) -> Address {
        self.bottom.plus((depth * CELL) as u64)
    }

    pub(super) fn store_operands(&mut self, depth: usize, operands: &[Operand]) {
        for (depth, &operand) in (depth..).zip(operands) {
            let word = self.word(operand);
            self.put(self.stack_address(depth), word);
        }
    }

    /// Moves the top operands to their places in memory.
    pub(super) fn hand_over(&mut self, count: u32) -> Vec<Operand> {
        self.begin_change();
        let depth = self.state.stack.len() - count as usize;
        let operands = self.state.stack.split_off(depth);
        self.store_operands(depth, &operands);
        operands
    }

    fn call_function(&mut self, function: Value, arguments: &[Value]) -> Value {
        let (count, function_data) = (arguments.len(), &mut *self.cursor.func);
        let convention = function_data.signature.call_conv;
        let signature = *self.signatures[count]
            .get_or_insert_with(|| function_data.import_signature(signature(count, convention)));
        let call = self.ins().call_indirect(signature, function, arguments);
        self.cursor.func.dfg.first_result(call)
    }

    pub(super) fn call_helper(&mut self, helper: usize, arguments: &[Value]) -> Value {
        let (helper, jit) =
            (self.constant(helper as i64), self.constant(self.facts.addresses.jit as i64));
        self.call_function(helper, &[&[jit], arguments].concat())
    }

    /// Loading a cell again after a call costs less than saving a register around it.
    pub(super) fn forget_registers(&mut self) {
        self.state.copies.retain(|(_, operand)| operand.is_constant());
        self.state.findings.clear();
    }

    pub(super) fn call(&mut self, callee: RoutineId) {
        let (routine, number) =
            (&self.facts.routines[callee], self.constant(callee.index() as i64));
        let result = self.call_numbered(number, routine.entry.parameter_cells);
        if routine.entry.is_function {
            let result = self.as_kind(result.into(), routine.result);
            self.push(result);
        }
    }

    /// Calls a procedural value, or a closure, if that is an outermost routine of the right signature.
    pub(super) fn call_indirectly(&mut self, arguments: u32, is_function: bool, is_closure: bool) {
        self.check_reals();
        let mut number = self.bits(self.top());
        if is_closure {
            number = self.call_helper(helpers::routine_of as *const () as usize, &[number]);
        }
        let signatures = &self.facts.signatures;
        self.fail_if_number(number, IntCC::UnsignedGreaterThanOrEqual, signatures.len() as i64);
        let signature = self.entry_of(signatures.as_ptr().expose_provenance(), number);
        self.fail_if_number(signature, IntCC::NotEqual, signature_of(arguments, is_function));
        let result = self.call_numbered(number, arguments);
        if is_function {
            self.push(result);
        }
    }

    fn entry_of(&mut self, table: usize, number: Value) -> Value {
        let (table, offset) = (self.constant(table as i64), self.ins().ishl_imm_u(number, 3));
        let place = self.ins().iadd(table, offset);
        self.ins().load(I64, MemFlagsData::trusted(), place, 0)
    }

    fn call_numbered(&mut self, number: Value, parameter_cells: u32) -> Integer {
        let operands = self.hand_over(self.code[self.position as usize].stack_effect().0);
        let in_registers = &operands[..REGISTER_ARGUMENTS.min(parameter_cells as usize)];
        let mut arguments = vec![self.pointer_to(self.stack_address(self.state.stack.len()))];
        arguments.extend(in_registers.iter().map(|&operand| self.bits(operand)));
        let function = self.entry_of(self.facts.addresses.functions, number);
        let result = self.call_function(function, &arguments);
        let has_deoptimized = self.ins().icmp_imm_s(IntCC::Equal, result, DEOPTIMIZED);
        let exit = self.exit_at(self.position, operands.len());
        self.branch_off(has_deoptimized, exit);

        self.forget_registers();
        self.state.copies.retain(|&(cell, _)| !self.cells.changed_by_calls[cell]);
        self.state.defined.difference_with(&self.cells.undefined_by_calls);
        Integer::new(result, Interval::ANY)
    }
}
