//! Starts a loop: chooses the cells that stay in registers, and makes some checks just once.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder};
use fixedbitset::FixedBitSet;

use super::Lowering;
use super::cells::CellId;
use super::instructions::{calls_out, calls_routine};
use super::operand::{Integer, Operand, Real};
use super::state::Work;
use crate::analysis::Interval;
use crate::bytecode::Instruction::{
    self, Add, Address, CheckVariant, FetchHandle, ForNext, InRange, Index, IndexOpen,
    IndexRefCounted, Load, Peek, Push, Subtract, Unshare,
};
use crate::bytecode::Slot;
use crate::machine::native::job::Change;
use crate::model::Scalar;

const MAX_INTEGERS: usize = 9;
const MAX_REALS: usize = 10;
/// A loop that runs fewer instructions than this, and no calls, need not look for an interrupt.
const FEW_INSTRUCTIONS: u64 = 1 << 28;
/// A longer one with a counter looks once in so many iterations.
const POLL_PERIOD: i64 = 1 << 12;

/// What the jumps back to the start of a loop must bring.
pub struct Header {
    pub block: Block,
    pub stack: Vec<Operand>,
    /// The cells that are passed as the block's parameters.
    pub carried: Vec<(CellId, Operand)>,
}

/// What the instructions of a loop do.
#[derive(Default)]
struct LoopSummary {
    changed: FixedBitSet,
    undefined: FixedBitSet,
    /// The cells that are read before they are changed, and how often they are read.
    inputs: Vec<(CellId, usize)>,
    instructions: u64,
    calls_routines: bool,
    /// The loop has no inner loop and no call, so registers last through it.
    is_tight: bool,
    /// Some instruction that is usually inline may change a block or a handle.
    may_unshare: bool,
}

/// The variable of a `for` loop that nothing else changes.
#[derive(Clone, Copy)]
struct Counter {
    cell: CellId,
    last: CellId,
    is_upward: bool,
}

impl Lowering<'_> {
    pub(super) fn start_loop(&mut self, node: usize) {
        let (block, mut counted) = (self.new_block(), None);
        let mut header = Header { block, stack: Vec::new(), carried: Vec::new() };
        let (mut arguments, mut is_short, mut keeps_blocks) = (Vec::new(), false, false);
        match self.graph.body(node) {
            Some(body) => {
                let summary = self.summarize(&body);
                let counter = self.counter(&body, &summary).filter(|_| summary.is_tight);
                self.enter_loop(&body, &summary, counter);
                keeps_blocks = summary.keeps_blocks();
                counted = counter.map(|counter| counter.cell);
                let counter_range =
                    counter.and_then(|counter| Some((counter.cell, self.counter_range(counter)?)));
                is_short = counter_range.is_some_and(|(_, all)| {
                    all.high.abs_diff(all.low) < FEW_INSTRUCTIONS / summary.instructions
                });
                for (cell, operand) in self.state.copies.clone() {
                    if summary.changed[cell] {
                        let range = counter_range.filter(|&(counter, _)| counter == cell);
                        let carried = self.parameter_for(block, cell, range.map(|(_, all)| all));
                        arguments.push(BlockArg::from(self.like(carried, operand)));
                        header.carried.push((cell, carried));
                    }
                }
                header.stack.clone_from(&self.state.stack);
            }
            // A `goto` leads into it, and what is known here need not hold on that way.
            None if self.state.stack.is_empty() => {
                self.state.copies.clear();
                self.state.defined.clone_from(&self.cells.always_defined);
            }
            None => return,
        }

        self.state.findings.retain(|&(work, _)| {
            keeps_blocks
                && (work.concerns_blocks() || matches!(work, Work::Confine(_) | Work::Row(..)))
        });
        self.ins().jump(block, &arguments);
        self.switch_to(block);
        header.carried.iter().for_each(|&(cell, operand)| self.state.keep_copy(cell, operand));
        self.carried = header.carried.iter().map(|&(cell, _)| cell).collect();
        self.headers.insert(node, header);
        self.set_checkpoint(self.position);
        match counted.filter(|_| !is_short).and_then(|cell| self.state.copy_of(cell)) {
            // Testing the counter takes less than reaching the flag.
            Some(counter) => {
                let counter = self.bits(counter);
                let phase = self.ins().band_imm_u(counter, POLL_PERIOD - 1);
                let is_due = self.ins().icmp_imm_u(IntCC::Equal, phase, 0);
                self.rarely(is_due, Self::poll);
            }
            None if !is_short => self.poll(),
            None => {}
        }
    }

    fn summarize(&self, body: &[usize]) -> LoopSummary {
        let none = FixedBitSet::with_capacity(self.cells.len());
        let mut summary =
            LoopSummary { changed: none.clone(), undefined: none, ..LoopSummary::default() };
        summary.is_tight = body[1..].iter().all(|&node| self.graph.latches(node).next().is_none());
        for position in body.iter().flat_map(|&node| self.graph.nodes[node].span.clone()) {
            let instruction = self.code[position as usize];
            summary.is_tight &= !calls_out(instruction) || self.graph.set_lanes(position).is_some();
            summary.instructions += 1;
            summary.may_unshare |= matches!(instruction, Unshare | CheckVariant(..));
            summary.calls_routines |= calls_routine(instruction);
            if summary.is_tight {
                let read = match instruction {
                    Load(slot) | Peek(slot) | InRange(slot) => vec![slot],
                    ForNext(variable, last, ..) => vec![variable, last],
                    IndexOpen(bounds, 1..) => vec![bounds.first.plus(1)],
                    IndexOpen(bounds, 0) => {
                        (0..bounds.count).map(|at| bounds.first.plus(at)).collect()
                    }
                    _ => Vec::new(),
                };
                read.into_iter().for_each(|slot| summary.note_read(self.cells.id(slot)));
            }
            match Change::by(instruction) {
                Change::Nothing => {}
                Change::Stores(cells) => summary.changed.insert_range(self.cells.among(cells)),
                Change::Undefines(cells) => {
                    summary.changed.insert_range(self.cells.among(cells));
                    summary.undefined.insert_range(self.cells.among(cells));
                }
            }
        }

        if summary.calls_routines {
            summary.changed.union_with(&self.cells.changed_by_calls);
            summary.undefined.union_with(&self.cells.undefined_by_calls);
        }
        summary.inputs.sort_by_key(|&(_, reads)| std::cmp::Reverse(reads));
        summary
    }

    fn counter(&self, body: &[usize], summary: &LoopSummary) -> Option<Counter> {
        let last_of = |node: usize| self.code[self.graph.nodes[node].span.end as usize - 1];
        let step @ ForNext(variable, last, by, target) =
            last_of(self.graph.latches(body[0]).next()?)
        else {
            return None;
        };

        let mut all = body.iter().flat_map(|&node| self.graph.nodes[node].instructions(self.code));
        let (cell, last) = (self.cells.id(variable), self.cells.id(last));
        let is_harmless = |&instruction: &Instruction| match Change::by(instruction) {
            Change::Nothing => true,
            Change::Stores(cells) | Change::Undefines(cells) => {
                instruction == step || !self.cells.among(cells).contains(&cell)
            }
        };
        let has_counter = target.0 == self.position
            && self.graph.latches(body[0]).all(|latch| last_of(latch) == step)
            && !summary.changed[last]
            && all.all(is_harmless);
        has_counter.then_some(Counter { cell, last, is_upward: by > 0 })
    }

    /// Leaves copies of just the cells that the loop keeps in registers.
    fn enter_loop(&mut self, body: &[usize], summary: &LoopSummary, counter: Option<Counter>) {
        self.state.defined.difference_with(&summary.undefined);
        let mut kept: Vec<CellId> = counter.iter().flat_map(|c| [c.cell, c.last]).collect();
        if summary.is_tight {
            let mut room = [MAX_INTEGERS - kept.len(), MAX_REALS];
            for &(cell, _) in &summary.inputs {
                let room = &mut room[usize::from(self.cells.kind(cell) == Scalar::Double)];
                let is_usable = self.state.defined[cell] || self.cells.is_peeked(cell);
                let is_free = self.state.copy_of(cell).is_some_and(Operand::is_constant);
                if is_usable && *room > 0 && !kept.contains(&cell) {
                    *room -= usize::from(!is_free || summary.changed[cell]);
                    kept.push(cell);
                }
            }
        }

        self.state.copies.retain(|&(cell, operand)| {
            kept.contains(&cell) || (operand.is_constant() && !summary.changed[cell])
        });
        kept.iter().for_each(|&cell| _ = self.peek(cell));
        if let Some(Counter { cell, last, .. }) = counter {
            let limit = self.peek_integer(last);
            let limit = self.require_within(limit, self.cells.kind(cell).into());
            self.state.keep_copy(last, limit.into());
        }

        if summary.is_tight {
            self.tight_until = body[body.len() - 1];
            self.check_indices_once(body, summary, counter);
        }
    }

    /// An index that is out of range in some iteration is as well found before the first.
    fn check_indices_once(
        &mut self,
        body: &[usize],
        summary: &LoopSummary,
        counter: Option<Counter>,
    ) {
        let (graph, code) = (self.graph, self.code);
        let place_of = |position| graph.node_at(position).and_then(|n| body.binary_search(&n).ok());
        let ends_early = body.iter().any(|&node| {
            let is_latch = graph.latches(body[0]).any(|latch| latch == node);
            !is_latch && graph.nodes[node].successors.iter().any(|&to| place_of(to).is_none())
        });

        // Every iteration reaches a node unless an earlier one jumps past it.
        let mut furthest = 0;
        for (place, node) in body.iter().map(|&node| &graph.nodes[node]).enumerate() {
            let instructions = if furthest <= place { node.instructions(code) } else { &[] };
            for (slot, range) in (0..instructions.len()).filter_map(|at| index(&instructions[at..]))
            {
                let cell = self.cells.id(slot);
                let cells = match counter {
                    _ if !summary.changed[cell] => vec![cell],
                    Some(counter) if counter.cell == cell && !ends_early => {
                        vec![cell, counter.last]
                    }
                    _ => Vec::new(),
                };
                for cell in cells {
                    if let Some(Operand::Integer(integer)) = self.state.copy_of(cell) {
                        self.require_within(integer, range);
                    }
                }
            }
            if summary.keeps_blocks() {
                self.find_rows_once(node.instructions(code), summary, furthest <= place);
            }
            let places = node.successors.iter().map(|&to| place_of(to).filter(|&at| at > 0));
            furthest = places.map(|at| at.unwrap_or(body.len())).fold(furthest, usize::max);
        }
    }

    /// Finds the dynamic arrays and rows, such as `a[i]` in `a[i][j]`, that all iterations share.
    /// Code that is not certain to run may have an index that is out of range, so it gets no rows.
    fn find_rows_once(
        &mut self,
        mut code: &[Instruction],
        summary: &LoopSummary,
        is_certain: bool,
    ) {
        while !code.is_empty() {
            let is_fixed = |slot| {
                let cell = self.cells.id(slot);
                !summary.changed[cell] && self.state.copy_of(cell).is_some()
            };
            let (length, stride) = fixed_block(code, is_fixed, is_certain).unwrap_or((1, None));
            if let Some(stride) = stride {
                code[..length].iter().for_each(|&instruction| self.instruction(instruction));
                self.prepare_block(stride);
            }
            code = &code[length..];
        }
    }

    /// All the values that a counter will have.
    fn counter_range(&self, counter: Counter) -> Option<Interval> {
        let first = self.state.copy_of(counter.cell)?.range();
        let both = first.union(self.state.copy_of(counter.last)?.range());
        let all = match counter.is_upward {
            true => Interval::new(first.low, both.high),
            false => Interval::new(both.low, first.high),
        };
        Some(all.intersection(self.cells.kind(counter.cell).into()))
    }

    fn parameter_for(&mut self, block: Block, cell: CellId, range: Option<Interval>) -> Operand {
        let dfg = &mut self.cursor.func.dfg;
        match self.cells.kind(cell) {
            Scalar::Double => Real::new(dfg.append_block_param(block, F64)).into(),
            kind => Integer::new(dfg.append_block_param(block, I64), range.unwrap_or(kind.into()))
                .into(),
        }
    }
}

impl LoopSummary {
    fn keeps_blocks(&self) -> bool {
        self.is_tight && !self.may_unshare
    }

    fn note_read(&mut self, cell: CellId) {
        match self.inputs.iter_mut().find(|(input, _)| *input == cell) {
            Some((_, reads)) => *reads += 1,
            None if self.changed[cell] => {}
            None => self.inputs.push((cell, 1)),
        }
    }
}

/// If some instructions start by indexing with a cell, the cell and the values that it may have.
fn index(instructions: &[Instruction]) -> Option<(Slot, Interval)> {
    let (slot, plus, dimension) = match *instructions {
        [Load(slot) | Peek(slot), Index(dimension), ..] => (slot, 0, dimension),
        [Load(slot) | Peek(slot), Push(plus), Add, Index(dimension), ..] => (slot, plus, dimension),
        [Load(slot) | Peek(slot), Push(minus), Subtract, Index(dimension), ..] => {
            (slot, minus.checked_neg()?, dimension)
        }
        _ => return None,
    };
    Some((slot, Interval::from(dimension.bounds()).plus(plus.checked_neg()?)))
}

/// If some instructions start by fetching a handle that depends only on fixed cells: how many do,
/// and the size of the block's elements if it is indexed.
fn fixed_block(
    code: &[Instruction],
    is_fixed: impl Fn(Slot) -> bool,
    may_index: bool,
) -> Option<(usize, Option<u64>)> {
    let mut length = match *code {
        [Address(_), FetchHandle(_), ..] => 2,
        [Peek(slot), FetchHandle(_), ..] if is_fixed(slot) => 2,
        _ => return None,
    };
    loop {
        length += match code[length..] {
            _ if !may_index => break,
            [Push(_), IndexRefCounted(..), FetchHandle(_), ..] => 3,
            [Load(slot) | Peek(slot), IndexRefCounted(..), FetchHandle(_), ..]
                if is_fixed(slot) =>
            {
                3
            }
            [
                Load(slot) | Peek(slot),
                Push(_),
                Add | Subtract,
                IndexRefCounted(..),
                FetchHandle(_),
                ..,
            ] if is_fixed(slot) => 5,
            _ => break,
        };
    }

    // The handle is used by the first instruction that reaches down to it.
    let mut above = 0;
    let user = code[length..].iter().find(|instruction| {
        let (taken, left) = instruction.stack_effect();
        taken > above || {
            above = above - taken + left;
            false
        }
    });
    Some((length, if let Some(&IndexRefCounted(_, stride)) = user { Some(stride) } else { None }))
}
