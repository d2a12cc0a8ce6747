//! Compiles the checked program to plain bytecode, with every run-time check that types leave open.
//! Begin with `routines.rs`, which leads to `statements.rs` and `expressions.rs`.

mod arrays;
mod assignments;
mod calls;
mod emitter;
mod expressions;
mod files;
mod formulas;
mod frames;
mod jumps;
mod library;
mod loops;
mod operators;
mod places;
mod ranges;
mod routines;
mod selection;
mod sets;
mod standard;
mod statements;
mod texts;
mod values;

use rustc_hash::FxHashMap;

use crate::analysis::{AddressTaken, AlwaysDefined, Summaries};
use crate::bytecode::{Bounds, Bytecode, Instruction, Site, Slot, Subject};
use crate::model::{Model, RoutineId, SymbolId, TypeId};
use crate::source::Span;
use emitter::Emitter;

/// Whether the code reports each statement to an observer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Observed {
    Yes,
    No,
}

pub fn compile(model: &Model, observed: Observed) -> Bytecode {
    let (address_taken, summaries) = (AddressTaken::of(model), Summaries::of(model));
    let (mut frames, homes) = frames::lay_out(&summaries, &address_taken);
    let mut compiler = Compiler {
        model,
        address_taken,
        always_defined: AlwaysDefined::of(model),
        summaries,
        observed,
        bytecode: Bytecode { homes, ..Bytecode::default() },
        out: Emitter::default(),
        routine: RoutineId::MAIN,
        heap_classes: FxHashMap::default(),
        jumps: jumps::Jumps::default(),
        ref_counted: values::RefCountedTemporaries::default(),
    };

    for routine in model.routines.ids() {
        let code = compiler.routine(routine, std::mem::take(&mut frames[routine]));
        compiler.bytecode.routines.push(code);
    }
    compiler.bytecode
}

struct Compiler<'a> {
    model: &'a Model,
    address_taken: AddressTaken,
    always_defined: AlwaysDefined<'a>,
    summaries: Summaries<'a>,
    observed: Observed,
    bytecode: Bytecode,
    out: Emitter,
    routine: RoutineId,
    /// Numbers each type of heap variable, so that it can have a free list.
    heap_classes: FxHashMap<TypeId, u32>,
    jumps: jumps::Jumps,
    ref_counted: values::RefCountedTemporaries,
}

impl Compiler<'_> {
    /// The first cell of a variable or a formal routine.
    fn slot(&self, symbol: SymbolId) -> Slot {
        self.bytecode.homes[symbol].slot
    }

    /// Names the source that the next instructions stand for.
    fn at(&mut self, span: Span, subject: Subject) {
        self.out.site = self.bytecode.sites.push(Site { span, subject });
    }

    fn emit(&mut self, instruction: impl Into<Instruction>) {
        self.out.emit(instruction.into());
    }

    fn emit_all(&mut self, instructions: impl IntoIterator<Item = Instruction>) {
        instructions.into_iter().for_each(|instruction| self.emit(instruction));
    }

    fn observe(&mut self) {
        if self.observed == Observed::Yes {
            self.emit(Instruction::Observe(self.out.site));
        }
    }

    fn bounds(&self, ty: TypeId) -> Bounds {
        let (low, high) = self.model.bounds(ty);
        Bounds::new(low, high)
    }

    fn size(&self, ty: TypeId) -> u64 {
        self.model.layout(ty).size
    }
}
