//! Compiles a routine: what starts it, its statements, and what ends it.

use super::Compiler;
use super::emitter::Emitter;
use super::frames::{Frame, cells_for};
use super::places::Location;
use crate::bytecode::Instruction::{self, Address, Drop, Peek, Return, ReturnValue, Undefine};
use crate::bytecode::{Code, Control, Descriptor, Home, Keeping, RuntimeCall, Slot, Subject};
use crate::model::{
    Layout, Role, Routine, RoutineId, Symbol, SymbolId, SymbolKind, TypeFlags, TypeId, TypeKind,
    Variable,
};
use crate::source::Span;

impl Compiler<'_> {
    pub(super) fn routine(&mut self, id: RoutineId, frame: Frame) -> Code {
        let (model, routine) = (self.model, &self.model.routines[id]);
        (self.routine, self.out) = (id, Emitter::new(frame.clone()));
        let heading = routine.symbol.and_then(|symbol| model.symbols[symbol].span);
        let has_landings =
            routine.labels.iter().any(|&label| model.labels[label].is_reached_from_inside);

        self.at(
            heading.unwrap_or(Span::new(routine.span.start, routine.span.start)),
            Subject::Plain,
        );
        self.prologue(routine, &frame);
        if has_landings {
            self.emit(Control::SetUnwindPoint);
        }
        for part in model.sequences(id) {
            self.body(part);
        }
        self.at(routine.end, Subject::Plain);
        self.observe();
        if has_landings {
            self.emit(Control::DropUnwindPoint);
        }
        self.epilogue(routine, &frame);

        let mut landings = self.finish_labels();
        let temporaries = std::mem::take(&mut self.ref_counted).all.into_iter();
        let clearing: Vec<Instruction> =
            temporaries.map(|(slot, ty)| Undefine(slot.and_on(cells_for(model, ty)))).collect();
        self.out.prepend(&clearing);
        landings.iter_mut().for_each(|(_, at)| *at += clearing.len() as u32);
        let (mut ops, frame) = std::mem::take(&mut self.out).finish();
        if frame.cells == u32::MAX {
            // No memory limit has room for this frame, so the routine is never entered.
            ops.truncate(1);
            ops[0].instruction = Instruction::Control(Control::Halt);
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
        for &local in &routine.locals {
            self.start_empty(self.slot(local), self.model.symbols[local].ty);
        }
        for &(parameter, arrival) in &frame.arrivals {
            let (ty, home) = (self.model.symbols[parameter].ty, self.slot(parameter));
            self.emit(Peek(arrival));
            if self.model.is_scalar(ty) {
                self.store(Location::Fixed(home, 0), ty);
            } else if self.model.is_string(ty) {
                self.emit(Address(home));
                self.emit(RuntimeCall::StoreText(ty));
            } else {
                self.emit(Address(home));
                self.copy_to_new(home, ty);
            }
        }
        for (parameter, ty, low) in self.copied_arrays(routine) {
            self.emit(Control::CopyOpen(parameter, low.and_on(Descriptor::CELLS)));
            self.count_handles(Peek(parameter), ty, RuntimeCall::Retain);
        }
    }

    /// The conformant and open arrays that are passed by value, with their types and bounds.
    fn copied_arrays(&self, routine: &Routine) -> Vec<(Slot, TypeId, Slot)> {
        let copied = |parameter: SymbolId| {
            let Symbol { ref kind, ty, .. } = self.model.symbols[parameter];
            let &TypeKind::Conformant { low, .. } = self.model.type_kind(ty) else { return None };
            matches!(
                kind,
                SymbolKind::Variable(Variable {
                    role: Role::ValueParameter,
                    is_constant: false,
                    ..
                })
            )
            .then(|| (self.slot(parameter), ty, self.slot(low)))
        };
        routine.signature.parameters().filter_map(copied).collect()
    }

    fn epilogue(&mut self, routine: &Routine, frame: &Frame) {
        if routine.parent.is_none() {
            return self.emit(Control::Halt);
        }
        let parameters = frame.arrivals.iter().map(|&(parameter, _)| parameter);
        for variable in
            routine.locals.iter().copied().chain(parameters).chain(self.stacked_result(routine))
        {
            let Home { slot, keeping } = self.bytecode.homes[variable];
            if keeping == Keeping::Bytes {
                self.end_variable(&[Address(slot)], self.model.symbols[variable].ty);
            }
        }
        for (parameter, ty, _) in self.copied_arrays(routine) {
            self.count_handles(Peek(parameter), ty, RuntimeCall::Release);
        }
        for (slot, ty) in self.ref_counted.all.clone() {
            self.release(slot, ty);
        }
        let Some(result) = self.stacked_result(routine) else {
            return self.emit(Return(routine.level));
        };
        self.at(routine.end, Subject::Result(self.routine));
        let location = match self.variable(result) {
            Location::Cell(slot) if self.address_taken.discarded.contains(&self.routine) => {
                Location::Known(slot)
            }
            location => location,
        };
        self.load(location, self.model.symbols[result].ty);
        self.emit(ReturnValue(routine.level));
    }

    /// Lets go of what a variable holds as it ceases to exist. `address` pushes its address.
    pub(super) fn end_variable(&mut self, address: &[Instruction], ty: TypeId) {
        let Layout { size, flags, .. } = self.model.layout(ty);
        let closing = flags.intersects(TypeFlags::FILES).then_some(RuntimeCall::CloseFiles(size));
        for service in closing
            .into_iter()
            .chain(self.address_taken.refers.then_some(RuntimeCall::Forget(size)))
        {
            self.emit_all(address.iter().copied().chain([Instruction::Runtime(service), Drop]));
        }
        if let Some((&last, first)) = address.split_last().filter(|_| self.is_ref_counted(ty)) {
            self.emit_all(first.iter().copied());
            self.count_handles(last, ty, RuntimeCall::Release);
        }
    }
}
