//! Branches, and the joining of what is known on the ways that meet.

use cranelift_codegen::cursor::{Cursor, CursorPosition};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{
    Block, BlockArg, BlockCall, Inst, InstBuilder, JumpTableData, MemFlagsData, Value,
};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::cells::CellId;
use super::graph::case_target;
use super::integers::Overflow;
use super::operand::{Integer, Operand, Real};
use super::state::State;
use crate::analysis::Interval;
use crate::bytecode::Instruction::{Load, Peek, Store};
use crate::bytecode::{Arithmetic, Bounds, Slot};

/// A cell that is read within this many instructions of a join is passed to it in a register.
const SOON: usize = 32;

/// The branches to a node that has not been translated yet.
#[derive(Default)]
pub struct Arrivals {
    block: Option<Block>,
    ways: Vec<(Inst, State)>,
}

/// Where a branch that is about to be made leads.
struct Way {
    block: Block,
    arguments: Vec<BlockArg>,
    /// The node that waits for the branch, and what is known on it.
    ahead: Option<(usize, State)>,
}

impl Lowering<'_> {
    /// Prepares to go to a position with what is known now.
    fn way_to(&mut self, position: u32) -> Way {
        let way = |block, arguments| Way { block, arguments, ahead: None };
        match self.graph.node_at(position) {
            Some(node) if node >= self.next_node => {
                let block = self.arrivals[node].block.unwrap_or_else(|| self.new_block());
                self.arrivals[node].block = Some(block);
                Way { ahead: Some((node, self.state.clone())), ..way(block, Vec::new()) }
            }
            Some(node) if let Some((block, arguments)) = self.way_back(node) => {
                way(block, arguments)
            }
            _ => way(self.exit_at(position, 0), Vec::new()),
        }
    }

    /// Nothing, if what the loop takes for granted does not hold here.
    fn way_back(&mut self, node: usize) -> Option<(Block, Vec<BlockArg>)> {
        let header = self.headers.get(&node)?;
        let (block, carried, stack) = (header.block, header.carried.clone(), &self.state.stack);
        let is_unchanged = |(&before, &now): (&Operand, &Operand)| before.either(now).is_some();
        if header.stack.len() != stack.len() || !header.stack.iter().zip(stack).all(is_unchanged) {
            return None;
        }
        let argument = |(cell, parameter): (CellId, Operand)| {
            let operand = self.peek(cell);
            operand
                .range()
                .is_within(parameter.range())
                .then(|| self.like(parameter, operand).into())
        };
        Some((block, carried.into_iter().map(argument).collect::<Option<_>>()?))
    }

    /// An operand in the kind of register that a parameter has.
    pub(super) fn like(&mut self, parameter: Operand, operand: Operand) -> Value {
        match parameter {
            Operand::Real(_) => self.real(operand).value,
            _ => self.bits(operand),
        }
    }

    fn take_ways(&mut self, branch: Inst, ways: impl IntoIterator<Item = Way>) {
        for (node, state) in ways.into_iter().filter_map(|way| way.ahead) {
            self.arrivals[node].ways.push((branch, state));
        }
        self.is_reached = false;
    }

    pub(super) fn jump(&mut self, position: u32) {
        self.check_reals();
        let way = self.way_to(position);
        let branch = self.ins().jump(way.block, &way.arguments);
        self.take_ways(branch, [way]);
    }

    pub(super) fn jump_if(&mut self, truth: bool, target: u32) {
        let (code, left, right) = self.pop_test();
        let (code, next) = (if truth { code } else { code.complement() }, self.position + 1);
        match decided(code, left.range, right.range) {
            _ if target == next => return self.jump(next),
            Some(holds) => return self.jump(if holds { target } else { next }),
            None => self.check_reals(),
        }
        let (flag, before) = (self.compare(code, left, right), self.state.clone());
        self.assume(code, left, right);
        let taken = self.way_to(target);
        self.state = before;
        self.assume(code.complement(), left, right);
        let other = self.way_to(next);
        let branch =
            self.ins().brif(flag, taken.block, &taken.arguments, other.block, &other.arguments);
        self.take_ways(branch, [taken, other]);
    }

    pub(super) fn pop_test(&mut self) -> (IntCC, Integer, Integer) {
        match self.pop() {
            Operand::Test(code, left, right) => (code, left, right),
            operand => (IntCC::NotEqual, self.integer(operand), Integer::constant(0)),
        }
    }

    /// Notes that a comparison holds.
    fn assume(&mut self, code: IntCC, left: Integer, right: Integer) {
        self.state.narrow(left, allowed(code, left.range, right.range));
        self.state.narrow(right, allowed(code.swap_args(), right.range, left.range));
    }

    /// The next value is stored before the test, and taken back if there is none. That leaves one
    /// branch in each iteration.
    pub(super) fn for_next(&mut self, variable: Slot, last: Slot, step: i32, target: u32) {
        self.check_reals();
        let (cell, last, step) = (self.cells.id(variable), self.cells.id(last), i64::from(step));
        let [now, last] = [cell, last].map(|cell| self.peek_integer(cell));
        let next = self.calculate(now, Arithmetic::Add, Integer::constant(step), Overflow::Signed);
        let code = match step {
            1 => IntCC::SignedLessThanOrEqual,
            -1 => IntCC::SignedGreaterThanOrEqual,
            _ => return self.deoptimize(),
        };
        let range = next.range.intersection(allowed(code, next.range, last.range));
        let next = Integer::new(self.value_of(next), range);
        let (flag, before) = (self.compare(code, next, last), self.state.clone());

        self.write(cell, next.into());
        self.set_checkpoint(target);
        let (again, done) = (self.way_to(target), self.new_block());
        let branch = self.ins().brif(flag, again.block, &again.arguments, done, &[]);
        self.take_ways(branch, [again]);

        self.switch_to(done);
        self.state = before;
        // Cranelift sees through any other load, and would keep the old value in a register.
        let place = self.pointer_to(self.cell_address(cell));
        let stored = self.ins().atomic_load(I64, MemFlagsData::trusted(), place);
        let value = self.plus(stored, -step);
        self.put(self.cell_address(cell), value);
        self.state.keep_copy(cell, Integer::new(value, now.range).into());
        self.jump(self.position + 1);
    }

    pub(super) fn switch(&mut self, bounds: Bounds) {
        let selector = self.pop_integer();
        self.check_reals();
        let selector = self.require_within(selector, bounds.into());
        let value = self.value_of(selector);
        let index = self.plus(value, bounds.low.wrapping_neg());
        let index = self.ins().ireduce(I32, index);

        let (exit, mut ways) = (self.checkpoint_exit(), FxHashMap::default());
        let no_case = BlockCall::new(exit, [], &mut self.cursor.func.dfg.value_lists);
        let mut calls = Vec::new();
        for entry in &self.code[self.position as usize + 1..][..=bounds.extent as usize] {
            let (block, arguments) = match case_target(entry) {
                Some(target) => {
                    let way = ways.entry(target).or_insert_with(|| self.way_to(target));
                    (way.block, way.arguments.clone())
                }
                None => (exit, Vec::new()),
            };
            calls.push(BlockCall::new(block, arguments, &mut self.cursor.func.dfg.value_lists));
        }

        let table = self.cursor.func.create_jump_table(JumpTableData::new(no_case, &calls));
        let branch = self.ins().br_table(index, table);
        self.take_ways(branch, ways.into_values());
    }

    /// Starts a node with what is known on all the ways to it. Says whether there are any.
    pub(super) fn arrive(&mut self, node: usize) -> bool {
        let Arrivals { block: Some(block), mut ways } = std::mem::take(&mut self.arrivals[node])
        else {
            return false;
        };
        if ways.len() == 1 {
            self.state = ways.remove(0).1;
            self.switch_to(block);
            return true;
        }

        let Some((_, first)) = ways.first() else { return false };
        let mut state = State { copies: Vec::new(), findings: Vec::new(), ..first.clone() };
        ways.iter().for_each(|(_, other)| state.defined.intersect_with(&other.defined));
        for (depth, operand) in state.stack.iter_mut().enumerate() {
            let operands: Vec<Operand> = ways.iter().map(|(_, way)| way.stack[depth]).collect();
            *operand =
                shared(&operands).unwrap_or_else(|| self.block_parameter(block, &ways, &operands));
        }
        for &(cell, _) in &first.copies {
            let operands = ways.iter().map(|(_, way)| way.copy_of(cell));
            let Some(operands) = operands.collect::<Option<Vec<_>>>() else { continue };
            let operand = shared(&operands).or_else(|| {
                self.is_read_soon(cell).then(|| self.block_parameter(block, &ways, &operands))
            });
            state.copies.extend(operand.map(|operand| (cell, operand)));
        }
        for &(work, _) in &first.findings {
            let operands: Option<Vec<_>> = ways.iter().map(|(_, way)| way.found(work)).collect();
            state.findings.extend(operands.and_then(|all| Some((work, shared(&all)?))));
        }

        self.state = state;
        self.switch_to(block);
        self.set_checkpoint(self.position);
        true
    }

    /// Makes a parameter of a block for an operand that differs with the way there.
    fn block_parameter(
        &mut self,
        block: Block,
        ways: &[(Inst, State)],
        operands: &[Operand],
    ) -> Operand {
        let dfg = &mut self.cursor.func.dfg;
        let parameter = if operands.iter().any(|operand| matches!(operand, Operand::Real(_))) {
            Real::new(dfg.append_block_param(block, F64)).into()
        } else {
            let range = operands.iter().map(|operand| operand.range()).reduce(Interval::union);
            Integer::new(dfg.append_block_param(block, I64), range.unwrap_or(Interval::ANY)).into()
        };

        for (&(branch, _), &operand) in ways.iter().zip(operands) {
            self.cursor.set_position(CursorPosition::At(branch));
            let (value, dfg) = (self.like(parameter, operand), &mut self.cursor.func.dfg);
            let (tables, exceptions) = (&mut dfg.jump_tables, &mut dfg.exception_tables);
            for call in dfg.insts[branch].branch_destination_mut(tables, exceptions) {
                if call.block(&dfg.value_lists) == block {
                    call.append_argument(value, &mut dfg.value_lists);
                }
            }
        }
        parameter
    }

    fn is_read_soon(&self, cell: CellId) -> bool {
        let slot = self.cells.slot(cell);
        let mut next = self.code[self.position as usize..].iter().take(SOON);
        let is_read = next.find_map(|&instruction| match instruction {
            Load(other) | Peek(other) if other == slot => Some(true),
            Store(other) if other == slot => Some(false),
            _ => None,
        });
        is_read.unwrap_or_else(|| self.carried.contains(&cell))
    }
}

fn shared(operands: &[Operand]) -> Option<Operand> {
    operands.iter().try_fold(operands[0], |all, &operand| all.either(operand))
}

/// The values of a left operand for which a comparison can hold.
fn allowed(code: IntCC, left: Interval, right: Interval) -> Interval {
    let is_single = right.low == right.high;
    match code {
        IntCC::Equal => right,
        IntCC::NotEqual if is_single && left.low == right.low => {
            Interval::new(left.low.saturating_add(1), i64::MAX)
        }
        IntCC::SignedLessThan => Interval::new(i64::MIN, right.high.saturating_sub(1)),
        IntCC::SignedLessThanOrEqual => Interval::new(i64::MIN, right.high),
        IntCC::SignedGreaterThan => Interval::new(right.low.saturating_add(1), i64::MAX),
        IntCC::SignedGreaterThanOrEqual => Interval::new(right.low, i64::MAX),
        _ => Interval::ANY,
    }
}

/// Whether a comparison holds, if the ranges of its operands settle that.
fn decided(code: IntCC, left: Interval, right: Interval) -> Option<bool> {
    let always = |code| match code {
        IntCC::Equal => left.low == left.high && left == right,
        IntCC::NotEqual => left.high < right.low || right.high < left.low,
        IntCC::SignedLessThan => left.high < right.low,
        IntCC::SignedLessThanOrEqual => left.high <= right.low,
        IntCC::SignedGreaterThan => left.low > right.high,
        IntCC::SignedGreaterThanOrEqual => left.low >= right.high,
        _ => false,
    };
    (always(code) || always(code.complement())).then(|| always(code))
}
