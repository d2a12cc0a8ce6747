//! All that the lowering is told. It borrows nothing, so a run need not wait for its thread.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Jit;
use super::entry::Function;
use super::regions::Region;
use super::stubs::Stubs;
use crate::bytecode::{
    CELL, Cells, Control, Entry, InlineId, InlinedCall, Instruction, RuntimeCall, Slot,
};
use crate::machine::fault::Allowance;
use crate::machine::interpreter::{Interpreter, verify};
use crate::model::{Model, RoutineId, Scalar, Table, TypeId, TypeKind};

/// What holds for a whole run.
pub struct RunFacts {
    pub routines: Table<RoutineId, Routine>,
    /// The cells that a routine other than their own stores to, as levels and offsets.
    pub changed_from_inside: FxHashSet<(u16, u32)>,
    pub undefined_from_inside: Vec<Cells>,
    undefined_globals: Vec<Cells>,
    inlined: Table<InlineId, InlinedCall>,
    /// The `signature_of` each outermost routine, by which an indirect call checks its callee.
    pub signatures: Vec<i64>,
    /// The capacity of each type of short string that is appended to.
    pub short_strings: FxHashMap<TypeId, u8>,
    /// Whether reading another variant than the active one is no error, and so may be common.
    pub variants_overlay: bool,
    pub stubs: Stubs,
    pub addresses: Addresses,
}

pub struct Routine {
    pub instructions: Vec<Instruction>,
    pub entry: Entry,
    pub parent: Option<RoutineId>,
    /// The innermost inlined call of each instruction.
    inlined: Vec<Option<InlineId>>,
    /// How many cells come before those of inlined calls.
    pub own_cells: u32,
    /// What each scalar cell holds.
    pub kinds: FxHashMap<u32, Scalar>,
    /// What its result is known to fit.
    pub result: Scalar,
    /// Whether its operand stack may lie further above its frame than at the start.
    pub moves_stack: bool,
}

/// Where things are in this process.
pub struct Addresses {
    pub jit: usize,
    pub code: usize,
    pub display: usize,
    pub functions: usize,
    pub frame_limit: usize,
    pub stop: usize,
    /// The word that holds the address of memory.
    pub memory: usize,
    pub memory_size: u64,
    /// How far a byte's shadow lies after it.
    pub shadow: i64,
    /// Where the main program's frame is in memory.
    pub globals: i64,
}

/// One region to compile, with what the running program shows about it.
pub struct Job {
    pub region: Region,
    /// The cells on the operand stack at its start.
    pub depth: u32,
    /// Cells that have values now, and that nothing in the program takes them from.
    pub always_defined: Vec<Slot>,
    /// Cells that have values now, and so probably will whenever a loop is entered.
    pub likely_defined: Vec<Slot>,
    pub has_shadow: bool,
}

impl RunFacts {
    pub fn of(jit: &Jit, functions: &[Function]) -> RunFacts {
        let vm = &jit.vm;
        let mut facts = RunFacts {
            routines: Table::default(),
            changed_from_inside: FxHashSet::default(),
            undefined_from_inside: Vec::new(),
            undefined_globals: Vec::new(),
            inlined: vm.linked.bytecode.inlined.clone(),
            signatures: Vec::new(),
            short_strings: FxHashMap::default(),
            variants_overlay: vm.runtime.values.model.dialect.variants_overlay
                || vm.runtime.values.allowances.has(Allowance::InactiveVariant),
            stubs: Stubs::of(&vm.linked.bytecode.formulas),
            addresses: Addresses::of(jit, functions),
        };

        for (id, code) in vm.linked.bytecode.routines.iter() {
            let instructions: Vec<Instruction> = code.ops.iter().map(|op| op.instruction).collect();
            instructions.iter().for_each(|&instruction| {
                facts.note(instruction, code.level, vm.runtime.values.model)
            });
            let signature = signature_of(code.parameter_cells, code.is_function);
            facts.signatures.push(if code.level == 1 { signature } else { -1 });
            // A function that is also called as a procedure may give no value.
            let result = Slot { level: code.level, offset: code.parameter_cells };
            let has_value = !instructions.contains(&Instruction::Peek(result));
            let result =
                code.scalars.iter().find(|&&(at, _)| has_value && at == code.parameter_cells);
            let moves_stack =
                |i: &Instruction| matches!(i, Instruction::Control(Control::CopyOpen(..)));
            let inlined: Vec<_> = code.ops.iter().map(|op| op.inlined).collect();
            let bases =
                inlined.iter().flat_map(|&call| facts.calls_around(call)).map(|call| call.base);
            facts.routines.push(Routine {
                own_cells: bases.min().unwrap_or(code.frame_cells),
                inlined,
                moves_stack: instructions.iter().any(moves_stack),
                instructions,
                entry: vm.linked.entries[id],
                parent: code.parent,
                result: result.map_or(Scalar::Word, |&(_, kind)| kind),
                kinds: code.scalars.iter().copied().collect(),
            });
        }
        facts
    }

    /// An inlined call, and those that it is inlined in.
    fn calls_around(&self, call: Option<InlineId>) -> impl Iterator<Item = InlinedCall> {
        std::iter::successors(call, |&call| self.inlined[call].outer).map(|call| self.inlined[call])
    }

    /// Whether a cell of a routine's frame belongs to a call that is in progress at a position.
    pub fn is_in_use(&self, routine: &Routine, position: u32, cell: u32) -> bool {
        let holds = |call: InlinedCall| {
            cell.wrapping_sub(call.base) < self.routines[call.routine].own_cells
        };
        cell < routine.own_cells || self.calls_around(routine.inlined[position as usize]).any(holds)
    }

    fn note(&mut self, instruction: Instruction, level: u16, model: &Model) {
        if let Instruction::Runtime(RuntimeCall::StoreJoined(ty)) = instruction
            && let TypeKind::ShortString(capacity) = *model.type_kind(ty)
        {
            self.short_strings.insert(ty, capacity);
        }
        let (Change::Stores(cells) | Change::Undefines(cells)) = Change::by(instruction) else {
            return;
        };
        let (first, undefines) = (cells.first, Change::by(instruction) == Change::Undefines(cells));
        if { first.level } != level {
            self.changed_from_inside.insert((first.level, first.offset));
            self.undefined_from_inside.extend(undefines.then_some(cells));
        }
        if undefines && { first.level } == 0 {
            self.undefined_globals.push(cells);
        }
    }
}

pub fn signature_of(parameter_cells: u32, is_function: bool) -> i64 {
    i64::from(parameter_cells) << 1 | i64::from(is_function)
}

/// What an instruction does to cells that hold scalars.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Nothing,
    Stores(Cells),
    Undefines(Cells),
}

impl Change {
    pub fn by(instruction: Instruction) -> Change {
        match instruction {
            Instruction::Store(slot)
            | Instruction::ForNext(slot, ..)
            | Instruction::Control(Control::CopyOpen(slot, _)) => Change::Stores(slot.and_on(1)),
            Instruction::Undefine(cells) => Change::Undefines(cells),
            _ => Change::Nothing,
        }
    }
}

impl Addresses {
    fn of(jit: &Jit, functions: &[Function]) -> Addresses {
        let vm = &jit.vm;
        let memory = &vm.runtime.values.memory;
        Addresses {
            jit: (&raw const *jit).expose_provenance(),
            code: vm.linked.code.as_ptr().expose_provenance(),
            display: vm.display.as_ptr().expose_provenance(),
            functions: functions.as_ptr().expose_provenance(),
            frame_limit: (&raw const jit.frame_limit).expose_provenance(),
            stop: vm.runtime.files.host.interrupt.flag().as_ptr().expose_provenance(),
            memory: (&raw const memory.base).expose_provenance(),
            memory_size: memory.size as u64,
            shadow: (memory.shadow.expose_provenance() - memory.base.expose_provenance()) as i64,
            globals: vm.address(vm.display[0]) as i64,
        }
    }
}

impl Job {
    pub fn new(vm: &Interpreter, facts: &RunFacts, region: Region, has_shadow: bool) -> Job {
        let code = &vm.linked.bytecode.routines[region.routine];
        let depth = match region.start {
            0 => 0,
            start => {
                verify::stack_depths(code).ok().and_then(|all| all[start as usize]).unwrap_or(0)
            }
        };
        let mut job = Job {
            region,
            depth,
            always_defined: Vec::new(),
            likely_defined: Vec::new(),
            has_shadow,
        };

        let is_running = vm.linked.origin(vm.position).0 == region.routine;
        let mut seen = FxHashSet::default();
        for op in &code.ops[region.start as usize..region.end as usize] {
            let Instruction::Load(slot @ Slot { level, offset }) = op.instruction else { continue };
            let has_value = || {
                let frame = vm.address(vm.display[usize::from(level)]);
                vm.runtime
                    .values
                    .memory
                    .defined(Scalar::Word, frame + offset as usize * CELL)
                    .is_some()
            };
            if !seen.insert((level, offset)) || !(level == 0 || is_running) || !has_value() {
                continue;
            }
            let covers = |cells: &Cells| offset.wrapping_sub(cells.first.offset) < cells.count;
            if level == 0 && !facts.undefined_globals.iter().any(covers) {
                job.always_defined.push(slot);
            } else if !region.is_routine {
                job.likely_defined.push(slot);
            }
        }
        job
    }
}
