//! Compiles a routine: what starts it, its statements, and what ends it.

use super::Compiler;
use super::emitter::Emitter;
use super::frames::Frame;
use super::places::Location;
use super::survey::parts_of;
use crate::bytecode::Instruction::{self, Address, Drop, Peek, Return, ReturnValue, Undefine};
use crate::bytecode::{Code, Service, Slot, Subject};
use crate::model::{Holds, Role, Routine, RoutineId, Shape, SymbolId, SymbolKind, Variable};
use crate::source::Span;

impl Compiler<'_> {
    pub(super) fn routine(&mut self, id: RoutineId, frame: Frame) -> Code {
        let (model, routine) = (self.model, &self.model.routines[id]);
        (self.routine, self.out) = (id, Emitter::new(frame.clone()));
        let heading = routine.symbol.and_then(|symbol| model.symbols[symbol].span);
        let is_marked =
            routine.labels.iter().any(|&label| model.labels[label].is_reached_from_inside);

        self.at(
            heading.unwrap_or(Span::new(routine.span.start, routine.span.start)),
            Subject::Plain,
        );
        self.prologue(routine, &frame);
        if is_marked {
            self.service(Service::Mark);
        }
        for part in parts_of(model, id) {
            self.body(part);
        }
        self.at(routine.end, Subject::Plain);
        self.observe();
        if is_marked {
            self.service(Service::Unmark);
        }
        self.epilogue(routine);

        let mut landings = self.finish_labels();
        let (mut ops, frame) = std::mem::take(&mut self.out).finish();
        if frame.cells == u32::MAX {
            // No memory limit has room for this frame, so the routine is never entered.
            ops.truncate(1);
            ops[0].instruction = Instruction::Service(Service::Halt);
            landings.clear();
        }
        Code {
            ops,
            landings,
            parent: routine.parent,
            level: routine.level,
            parameter_cells: frame.parameter_cells,
            frame_cells: frame.cells,
            scalars: frame.scalars,
            is_function: self.stacked_result(routine).is_some(),
        }
    }

    /// The result variable, if its value goes back on the stack.
    fn stacked_result(&self, routine: &Routine) -> Option<SymbolId> {
        routine.result.filter(|&result| self.model.is_scalar(self.model.symbols[result].ty))
    }

    fn prologue(&mut self, routine: &Routine, frame: &Frame) {
        // The machine prepares the main program's frame.
        if routine.parent.is_some() {
            let mut first = Slot { level: routine.level, offset: frame.parameter_cells };
            // On its own, so that the optimiser can leave it out.
            if self.stacked_result(routine).is_some() {
                self.emit(Undefine(first.and_on(1)));
                first = first.plus(1);
            }
            if frame.cells > first.offset {
                self.emit(Undefine(first.and_on(frame.cells - first.offset)));
            }
        }
        for &(parameter, arrival) in &frame.arrivals {
            let (ty, home) = (self.model.symbols[parameter].ty, self.slot(parameter));
            self.emit(Peek(arrival));
            if self.model.is_scalar(ty) {
                self.store(Location::Fixed(home, 0), ty);
            } else {
                self.emit(Address(home));
                self.copy_to_new(ty);
            }
        }
        for parameter in routine.signature.parameters() {
            let symbol = &self.model.symbols[parameter];
            if let SymbolKind::Variable(Variable {
                role: Role::ValueParameter,
                is_constant: false,
                ..
            }) = symbol.kind
                && let Shape::Conformant { low, .. } = *self.model.shape(symbol.ty)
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
            let layout = self.model.layout(self.model.symbols[local].ty);
            if layout.holds.any_of(Holds::FILES) {
                self.emit(Address(self.slot(local)));
                self.service(Service::CloseFiles(layout.size));
                self.emit(Drop);
            }
        }
        match self.stacked_result(routine) {
            Some(result) => {
                self.at(routine.end, Subject::Result(self.routine));
                let location = self.variable(result);
                self.load(location, self.model.symbols[result].ty);
                self.emit(ReturnValue(routine.level));
            }
            None => self.emit(Return(routine.level)),
        }
    }
}
