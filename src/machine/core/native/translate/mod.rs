//! Translates a region of bytecode to Cranelift's instructions, in one pass over its nodes.

mod access;
mod calls;
mod cells;
mod exits;
mod flow;
mod graph;
mod integers;
mod interval;
mod loops;
mod operand;
mod reals;
mod set_values;
mod sets;
mod state;
mod steps;
mod strings;
mod structures;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::CondCode;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Function, InstBuilder, SigRef, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_codegen::packed_option::ReservedValue;
use rustc_hash::FxHashMap;

use super::entry::REGISTER_ARGUMENTS;
use super::job::{Job, Outline, Routine};
use crate::bytecode::{Arithmetic, Bounds, Flow, Instruction, Service};
use crate::model::Scalar;
use cells::{CellId, CellTable};
use graph::Graph;
use integers::Overflow;
use operand::{Address, Integer, Operand, Owner};
use state::State;

struct Translator<'a> {
    outline: &'a Outline,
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

pub fn translate(outline: &Outline, job: &Job, convention: CallConv, function: &mut Function) {
    let routine = &outline.routines[job.region.routine];
    let (graph, cells) =
        (Graph::of(&routine.instructions, job.region), CellTable::of(outline, job));
    let count = match job.region.is_routine {
        true => 1 + REGISTER_ARGUMENTS.min(routine.entry.parameter_cells as usize),
        false => 2,
    };
    function.signature = calls::signature(count, convention);
    let start = function.dfg.make_block();
    let parameters: Vec<Value> =
        (0..count).map(|_| function.dfg.append_block_param(start, I64)).collect();
    let mut translator = Translator {
        outline,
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
    translator.switch_to(start);
    translator.memory = translator.load_fixed(outline.places.memory);
    translator.begin(&parameters);
    translator.jump(job.region.start);
    (0..graph.nodes.len()).for_each(|node| translator.node(node));
    translator.finish_exits();
}

/// Whether only the stack machine can run an instruction, with every call on record.
fn leaves_native_code(instruction: Instruction) -> bool {
    match instruction {
        _ if calls_routine(instruction) => false,
        Instruction::Service(
            Service::MakeClosure(_) | Service::DropClosures(_) | Service::RestoreDisplay,
        ) => false,
        Instruction::Service(service) => service.is_control() || service.flow() != Flow::Next,
        Instruction::Case(_) | Instruction::NoCase => true,
        _ => false,
    }
}

fn calls_routine(instruction: Instruction) -> bool {
    use Service::{CallClosure, CallValue};
    matches!(
        instruction,
        Instruction::Call(..) | Instruction::Service(CallClosure(..) | CallValue(..))
    )
}

/// Whether an instruction usually becomes a call.
fn calls_out(instruction: Instruction) -> bool {
    match instruction {
        Instruction::Undefine(cells) => cells.count > cells::MOST_BLANKED,
        Instruction::Copy(size) => size > access::MOST_COPIED,
        Instruction::Call(..) | Instruction::Library(..) => true,
        Instruction::New(..) | Instruction::Dispose(_) => true,
        Instruction::Service(_) => !leaves_native_code(instruction),
        _ => false,
    }
}

/// Whether running an instruction twice does no harm.
fn is_pure(instruction: Instruction) -> bool {
    use Instruction::*;
    let changes = matches!(
        instruction,
        Store(_)
            | Undefine(_)
            | Assign(..)
            | Copy(_)
            | Include(..)
            | Exclude(_)
            | Unshare
            | FollowAny
            | CheckVariant(.., true)
    );
    !(changes
        || calls_out(instruction)
        || leaves_native_code(instruction)
        || instruction.may_repeat())
}

impl Translator<'_> {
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
            self.instruction(self.code[position as usize]);
            if std::mem::take(&mut self.has_changed) {
                self.set_checkpoint(position + 1);
            }
        }
        if self.is_reached {
            self.jump(span.end);
        }
    }

    fn instruction(&mut self, instruction: Instruction) {
        use Instruction::*;
        match instruction {
            _ if leaves_native_code(instruction) => self.leave(),
            Push(number) => self.push(Integer::constant(number)),
            Load(slot) => self.load(self.cells.id(slot), true),
            Peek(slot) => self.load(self.cells.id(slot), false),
            Store(slot) => self.store(self.cells.id(slot)),
            Address(slot) => self.push(self.slot_address(slot)),
            Undefine(cells) => self.undefine(cells),
            Offset(offset) => self.offset(offset),
            Fetch(scalar, offset) => {
                let address = self.pop_address(offset, scalar.size());
                let operand = self.fetch(address, scalar);
                self.push(operand);
            }
            Assign(scalar, offset) => {
                let (address, operand) =
                    (self.pop_address(offset, scalar.size()), self.pop_unchecked());
                self.assign(address, scalar, operand);
            }
            Index(dimension) => self.index(dimension),
            IndexOpen(bounds) => self.index_open(bounds),
            IndexCounted(first, stride) => self.index_counted(first.into(), stride),
            IndexShort(capacity) => self.index_short(capacity),
            FetchCharacter => {
                let address = self.pop_address(0, 1);
                let character = self.get(address, Scalar::U8);
                self.push(character);
            }
            Unshare => self.unshare(),
            TextOfShort | TextOfCharacter => self.make_text(instruction == TextOfShort),
            Follow => self.follow(),
            FollowAny => self.follow_any(),
            Copy(size) if !calls_out(instruction) => self.copy(size),
            Drop => _ = self.pop(),
            Duplicate => self.push(self.top()),

            Check(bounds) => {
                let integer = self.pop_integer();
                let integer = self.require_within(integer, bounds.into());
                self.push(integer);
            }
            CheckResult => {
                let result = self.pop_value(Scalar::Word);
                self.push(result);
            }
            CheckPointer => self.check_pointer(),
            CheckVariant(selector, variant, _, may_change) => {
                self.check_variant(selector, variant, may_change)
            }

            Add => self.arithmetic(Arithmetic::Add, Overflow::Signed),
            Subtract => self.arithmetic(Arithmetic::Subtract, Overflow::Signed),
            Multiply => self.arithmetic(Arithmetic::Multiply, Overflow::Signed),
            Div => self.arithmetic(Arithmetic::Div, Overflow::Signed),
            Remainder => self.arithmetic(Arithmetic::Remainder, Overflow::Signed),
            Unsigned(operator) => self.arithmetic(operator, Overflow::Unsigned),
            Wrapping(operator) => self.arithmetic(operator, Overflow::Ignored),
            Mod => self.modulo(),
            And | Or | Xor | ShiftLeft | ShiftRight | Min | Max => self.bitwise(instruction),
            Truncate(scalar) => {
                let integer = self.pop_integer();
                let integer = self.truncate(integer, scalar);
                self.push(integer);
            }
            Negate | Abs => self.negate(instruction == Abs),
            Not => {
                let (code, left, right) = self.pop_test();
                self.push(Operand::Test(code.complement(), left, right));
            }
            Compare(relation) => self.compare_integers(relation),
            AddReal | SubtractReal | MultiplyReal | DivideReal => self.real_arithmetic(instruction),
            NegateReal | AbsReal | SquareRoot | ToSingle => self.real_function(instruction),
            CompareReal(relation) => self.compare_reals(relation),
            ToReal | UnsignedToReal => self.convert_to_real(instruction == ToReal),
            ToInteger(rounding, is_wide) => self.convert_to_integer(rounding, is_wide),

            InSet(words) => self.in_set(words),
            Include(words, members) => {
                self.change_member(words, Some(Bounds::from(members).into()))
            }
            Exclude(words) => self.change_member(words, None),
            InRange(sought) => self.in_range(sought),

            Jump(target) => self.jump(target.0),
            JumpIf(truth, target) => self.jump_if(truth, target.0),
            Switch(bounds) => self.switch(bounds),
            ForNext(variable, last, step, target) => self.for_next(variable, last, step, target.0),
            Call(callee, _) => self.call(callee),
            Return(_) => self.return_from_routine(false),
            ReturnValue(_) => self.return_from_routine(true),
            Case(_) | NoCase => self.leave(),
            Service(service) => self.service(service),
            Copy(_) | New(..) | Dispose(_) | Library(..) => self.perform(),
        }
    }

    fn service(&mut self, service: Service) {
        match service {
            _ if let Some(lanes) = self.graph.set_lanes(self.position) => {
                self.sets.lanes = lanes;
                self.set_service(service);
            }
            Service::StoreJoined(ty) => self.store_joined(ty),
            Service::MakeClosure(routine) => self.make_closure(routine),
            Service::DropClosures(count) => self.drop_closures(count),
            Service::CallClosure(cells, is_function) => {
                self.call_indirectly(cells, is_function, true)
            }
            Service::CallValue(cells, is_function) => {
                self.call_indirectly(cells, is_function, false)
            }
            // Native code has left the display as it was, which the machine must not see undone.
            Service::RestoreDisplay => self.begin_change(),
            _ => self.perform(),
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
