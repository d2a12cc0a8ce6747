//! Compiles the checked program to plain bytecode, with every run-time check that types leave open.

mod calls;
mod emitter;
mod expressions;
mod files;
mod places;
mod ranges;
mod selection;
mod sets;
mod standard;
mod statements;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bytecode::Instruction::{self, *};
use crate::bytecode::{
    Bounds, Bytecode, Code, Destination, Relation, Service, Slot, Subject, Target,
};
use crate::model::typed::*;
use crate::model::*;
use crate::source::Span;
use emitter::Emitter;

/// Whether the code reports each statement to an observer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Observed {
    Yes,
    No,
}

pub fn compile(model: &Model, observed: Observed) -> Bytecode {
    let mut compiler = Compiler {
        model,
        observed,
        bytecode: Bytecode::default(),
        out: Emitter::default(),
        routine: RoutineId::MAIN,
        disposed: Disposed::find(model),
        size_classes: FxHashMap::default(),
        withs: FxHashMap::default(),
        labels: statements::Labels::default(),
    };
    for routine in model.routines.ids() {
        let code = compiler.routine(routine);
        compiler.bytecode.routines.push(code);
    }
    compiler.bytecode
}

struct Compiler<'a> {
    model: &'a Model,
    observed: Observed,
    bytecode: Bytecode,
    out: Emitter,
    routine: RoutineId,
    disposed: Disposed,
    /// Numbers each size of heap variable, so that it can have a free list.
    size_classes: FxHashMap<u32, u32>,
    withs: FxHashMap<WithId, places::Handle>,
    labels: statements::Labels,
}

/// What the program disposes of. Where it disposes of nothing, no pointer can dangle.
#[derive(Default)]
struct Disposed {
    anything: bool,
    /// The variables and fields that are named in a call of `dispose`.
    through: FxHashSet<SymbolId>,
}

impl Disposed {
    fn find(model: &Model) -> Disposed {
        let mut disposed = Disposed::default();
        let mut statements: Vec<&Statement> =
            model.routines.values().iter().flat_map(|r| &r.body).collect();
        while let Some(statement) = statements.pop() {
            if let Some(pointer) = statement.disposes() {
                disposed.anything = true;
                if let ExprKind::Variable(place) = &pointer.kind {
                    disposed.through.extend(place.holder());
                }
            }
            statements.extend(statement.children());
        }
        disposed
    }
}

impl Compiler<'_> {
    fn routine(&mut self, id: RoutineId) -> Code {
        let routine = &self.model.routines[id];
        self.routine = id;
        self.out = Emitter::new(routine.level, routine.frame_cells);
        let heading = routine.symbol.and_then(|symbol| self.model.symbols[symbol].span);
        let start = heading.unwrap_or(Span::new(routine.span.start, routine.span.start));
        let is_marked =
            routine.labels.iter().any(|&label| self.model.labels[label].is_reached_from_inside);
        self.at(start, Subject::Plain);
        self.prologue(routine);
        if is_marked {
            self.service(Service::Mark);
        }
        routine.body.iter().for_each(|statement| self.statement(statement));
        self.at(routine.end, Subject::Plain);
        self.observe();
        if is_marked {
            self.service(Service::Unmark);
        }
        self.epilogue(routine);
        let landings = self.finish_labels();
        let (ops, frame_cells) = std::mem::take(&mut self.out).finish();
        Code {
            ops,
            landings,
            parent: routine.parent,
            level: routine.level,
            parameter_cells: routine.parameter_cells,
            frame_cells,
            is_function: routine.result.is_some(),
        }
    }

    fn prologue(&mut self, routine: &Routine) {
        // Fresh memory holds no values, so the main program has nothing to clear.
        if routine.parent.is_some() {
            let mut first_local = Slot { level: routine.level, offset: routine.parameter_cells };
            if routine.result.is_some() {
                self.emit(Undefine(first_local.and_on(1)));
                first_local = first_local.plus(1);
            }
            if routine.frame_cells > first_local.offset {
                self.emit(Undefine(first_local.and_on(routine.frame_cells - first_local.offset)));
            }
        }
        for parameter in routine.signature.parameters() {
            if let Symbol {
                kind: SymbolKind::Variable(Variable { role: Role::ValueParameter, .. }),
                ty,
                ..
            } = self.model.symbols[parameter]
                && let Shape::Conformant { low, .. } = *self.model.shape(ty)
            {
                self.service(Service::CopyOpen(self.slot(parameter), self.slot(low).and_on(3)));
            }
        }
    }

    fn epilogue(&mut self, routine: &Routine) {
        if routine.parent.is_none() {
            return self.service(Service::Halt);
        }
        for &local in &routine.locals {
            let ty = &self.model.types[self.model.symbols[local].ty];
            if ty.has_file {
                self.emit(Address(self.slot(local)));
                self.service(Service::CloseFiles(ty.cells));
                self.emit(Drop);
            }
        }
        match routine.result {
            Some(result) => {
                self.at(routine.end, Subject::Result);
                self.emit(Load(self.slot(result)));
                self.emit(ReturnValue(routine.level));
            }
            None => self.emit(Return(routine.level)),
        }
    }

    /// The first cell of a variable or a formal routine.
    fn slot(&self, symbol: SymbolId) -> Slot {
        let offset = match self.model.symbols[symbol].kind {
            SymbolKind::Formal { offset, .. } => offset,
            _ => self.model.variable(symbol).offset,
        };
        Slot { level: self.model.routines[self.model.owner(symbol)].level, offset }
    }

    /// Names the source that the next instructions stand for.
    fn at(&mut self, span: Span, subject: Subject) {
        self.out.site = self.bytecode.sites.push(crate::bytecode::Site { span, subject });
    }

    fn emit(&mut self, instruction: Instruction) {
        self.out.emit(instruction);
    }

    fn service(&mut self, service: Service) {
        self.emit(Instruction::Service(service));
    }

    fn observe(&mut self) {
        if self.observed == Observed::Yes {
            self.service(Service::Observe);
        }
    }

    fn bounds(&self, ty: TypeId) -> Bounds {
        let (low, high) = self.model.bounds(ty);
        Bounds::new(low, high)
    }
}
