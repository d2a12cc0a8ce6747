//! Lowers a region of bytecode to Cranelift's instructions, in one pass over its nodes.

mod access;
mod call_outs;
mod calls;
mod cells;
mod deferred;
mod exits;
mod flow;
mod formulas;
mod graph;
mod instructions;
mod integers;
mod loops;
mod operand;
mod reals;
mod set_values;
mod sets;
mod state;
mod strings;
mod structures;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Function, InstBuilder, SigRef, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_codegen::packed_option::ReservedValue;
use rustc_hash::FxHashMap;

use super::entry::REGISTER_ARGUMENTS;
use super::job::{Job, Routine, RunFacts};
use crate::bytecode::Instruction;
use cells::{CellId, CellTable};
use graph::Graph;
use operand::{Address, Integer, Operand, Owner};
use state::State;

struct Lowering<'a> {
    facts: &'a RunFacts,
    job: &'a Job,
    routine: &'a Routine,
    code: &'a [Instruction],
    graph: &'a Graph,
    cells: &'a CellTable,
    cursor: FuncCursor<'a>,
    /// For each number of parameters.
    signatures: [Option<SigRef>; REGISTER_ARGUMENTS + 2],

    /// The start of the program's memory, the frame at each level, and the operand stack.
    memory: Value,
    frames: Vec<Address>,
    bottom: Address,
    /// What the display held, if this routine has put its frame there.
    saved_display: Option<Value>,

    arrivals: Vec<flow::Arrivals>,
    headers: FxHashMap<usize, loops::Header>,
    exits: Vec<exits::Exit>,
    /// The cells that the latest loop passes round in registers.
    carried: Vec<CellId>,
    /// The last node of the latest loop that counts on the copies that it starts with.
    tight_until: usize,

    /// The first node that has not been started, and the instruction in hand.
    next_node: usize,
    position: u32,
    state: State,
    sets: set_values::SetValues,
    /// Whether the present block is still open, and whether it hardly ever runs.
    is_reached: bool,
    is_cold: bool,
    /// The instruction in hand has changed something, so it cannot be run again.
    has_changed: bool,
}

pub fn lower(facts: &RunFacts, job: &Job, convention: CallConv, function: &mut Function) {
    let routine = &facts.routines[job.region.routine];
    let (graph, cells) = (Graph::of(&routine.instructions, job.region), CellTable::of(facts, job));
    let count = match job.region.is_routine {
        true => 1 + REGISTER_ARGUMENTS.min(routine.entry.parameter_cells as usize),
        false => 2,
    };

    function.signature = calls::signature(count, convention);
    let start = function.dfg.make_block();
    let parameters: Vec<Value> =
        (0..count).map(|_| function.dfg.append_block_param(start, I64)).collect();
    let mut lowering = Lowering {
        facts,
        job,
        routine,
        code: &routine.instructions,
        graph: &graph,
        cells: &cells,
        cursor: FuncCursor::new(function),
        signatures: Default::default(),
        memory: Value::reserved_value(),
        frames: Vec::new(),
        bottom: Address::new(parameters[0], Owner::Unknown),
        saved_display: None,
        arrivals: graph.nodes.iter().map(|_| flow::Arrivals::default()).collect(),
        headers: FxHashMap::default(),
        exits: Vec::new(),
        carried: Vec::new(),
        tight_until: 0,
        next_node: 0,
        position: job.region.start,
        state: State::default(),
        sets: set_values::SetValues::default(),
        is_reached: true,
        is_cold: false,
        has_changed: false,
    };

    lowering.switch_to(start);
    lowering.memory = lowering.load_fixed(facts.addresses.memory);
    lowering.begin(&parameters);
    lowering.jump(job.region.start);
    (0..graph.nodes.len()).for_each(|node| lowering.node(node));
    lowering.finish_exits();
}

impl Lowering<'_> {
    fn node(&mut self, node: usize) {
        let span = self.graph.nodes[node].span.clone();
        (self.next_node, self.position) = (node + 1, span.start);
        if !self.arrive(node) {
            return;
        }
        if self.graph.latches(node).next().is_some() {
            self.start_loop(node);
        }

        for position in span.clone() {
            self.position = position;
            if node > self.tight_until {
                self.state.drop_old_copies();
            }
            self.prepare_for(self.code[position as usize]);
            self.instruction(self.code[position as usize]);
            if std::mem::take(&mut self.has_changed) {
                self.set_checkpoint(position + 1);
            }
        }
        if self.is_reached {
            self.drop_ended_calls(span.end);
            self.make_stores(span.end);
            self.jump(span.end);
        }
    }

    fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    fn new_block(&mut self) -> Block {
        self.cursor.func.dfg.make_block()
    }

    fn switch_to(&mut self, block: Block) {
        self.cursor.func.layout.append_block(block);
        self.cursor.goto_bottom(block);
        self.is_reached = true;
        if self.is_cold {
            self.cursor.func.layout.set_cold(block);
        }
    }

    fn switch_to_cold(&mut self, block: Block) {
        self.switch_to(block);
        self.cursor.func.layout.set_cold(block);
    }

    /// Comes between an instruction's last check and its first change to anything.
    fn begin_change(&mut self) {
        self.check_reals();
        self.has_changed = true;
    }

    fn push(&mut self, operand: impl Into<Operand>) {
        self.state.stack.push(operand.into());
    }

    fn top(&self) -> Operand {
        self.state.stack[self.state.stack.len() - 1]
    }

    fn pop_unchecked(&mut self) -> Operand {
        self.state.stack.pop().expect("the verifier has seen the stack's depth")
    }

    fn pop(&mut self) -> Operand {
        match self.pop_unchecked() {
            Operand::Real(real) => self.checked(real).into(),
            operand => operand,
        }
    }

    fn pop_integer(&mut self) -> Integer {
        let operand = self.pop();
        self.integer(operand)
    }

    fn pop_address(&mut self, offset: u64, size: usize) -> Address {
        let operand = self.pop();
        self.address(operand, offset, size as u64)
    }
}
