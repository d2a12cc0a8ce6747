//! Compiles a routine: what starts it, its statements, and what ends it.

use super::emitter::Emitter;
use super::frames::{Frame, cells_for};
use super::places::Location;
use super::{Compiler, Observed};
use crate::bytecode::Instruction::{self, Address, Peek, Return, ReturnValue, Undefine};
use crate::bytecode::{
    Code, Control, CopiedArray, Descriptor, Keeping, Owners, RuntimeCall, Slot, Subject, cells_of,
};
use crate::model::{Role, Routine, RoutineId, Symbol, SymbolId, SymbolKind, TypeId, TypeKind};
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
        if self.observed == Observed::Yes {
            self.emit(Instruction::ObserveCall);
        }
        self.prologue(routine, &frame);
        if has_landings {
            self.emit(Control::SetUnwindPoint);
        }
        if id == RoutineId::MAIN {
            self.main_program(routine);
        } else {
            self.body(&routine.body);
        }
        self.at(routine.end, Subject::Plain);
        self.observe();
        if has_landings && id != RoutineId::MAIN {
            self.emit(Control::DropUnwindPoint);
        }
        let owners = self.end_scope(routine, &frame);
        self.epilogue(routine);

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
            owners,
            is_function: self.stacked_result(routine).is_some(),
        }
    }

    /// The main block, between the units' `initialization` and `finalization` parts. As in Free
    /// Pascal, `halt` finalises the units that have been initialised, the last first.
    fn main_program(&mut self, main: &Routine) {
        let (model, mut finalizations) = (self.model, Vec::new());
        // A first value is part of a declaration, and no step of a run.
        let observed = std::mem::replace(&mut self.observed, Observed::No);
        self.body(&model.initialization);
        self.observed = observed;
        for unit in &model.units {
            self.body(&unit.initialization);
            if !unit.finalization.is_empty() {
                let target = self.out.new_target();
                self.emit(Control::OnHalt(target));
                finalizations.push((target, &unit.finalization));
            }
        }

        self.body(&main.body);

        for (target, statements) in finalizations.into_iter().rev() {
            self.emit(Control::Halt);
            self.out.place(target);
            self.body(statements);
        }
    }

    /// The result variable, if its value goes back on the stack.
    fn stacked_result(&self, routine: &Routine) -> Option<SymbolId> {
        routine.result.filter(|&result| self.model.fits_cell(self.model.symbols[result].ty))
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
            if frame.unset_cells > first.offset {
                self.emit(Undefine(first.and_on(frame.unset_cells - first.offset)));
            }
        }

        for &local in &routine.locals {
            self.start_empty(self.slot(local), self.model.symbols[local].ty);
        }

        for &(parameter, arrival) in &frame.arrivals {
            let (ty, home) = (self.model.symbols[parameter].ty, self.slot(parameter));
            self.emit_all((0..cells_of(ty)).map(|cell| Peek(arrival.plus(cell))));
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

        for CopiedArray { parameter, descriptor, ty } in self.copied_arrays(routine) {
            self.emit(Control::CopyOpen(parameter, descriptor.and_on(Descriptor::CELLS)));
            self.count_handles(Peek(parameter), ty, RuntimeCall::Retain);
        }
    }

    fn copied_arrays(&self, routine: &Routine) -> Vec<CopiedArray> {
        let copied = |parameter: SymbolId| {
            let Symbol { ref kind, ty, .. } = self.model.symbols[parameter];
            let (&TypeKind::Conformant { low, .. }, SymbolKind::Variable(variable)) =
                (self.model.type_kind(ty), kind)
            else {
                return None;
            };
            let array =
                CopiedArray { parameter: self.slot(parameter), descriptor: self.slot(low), ty };
            (variable.role == Role::ValueParameter && !variable.is_constant).then_some(array)
        };
        routine.signature.parameters().filter_map(copied).collect()
    }

    /// Ends the routine's variables, unless none would notice. Gives those that hold handles.
    fn end_scope(&mut self, routine: &Routine, frame: &Frame) -> Owners {
        let parameters = frame.arrivals.iter().map(|&(parameter, _)| parameter);
        let variables =
            routine.locals.iter().copied().chain(parameters).chain(self.stacked_result(routine));
        let in_memory: Vec<(Slot, TypeId)> = variables
            .filter(|&variable| self.bytecode.homes[variable].keeping == Keeping::Bytes)
            .map(|variable| (self.slot(variable), self.model.symbols[variable].ty))
            .chain(self.ref_counted.all.iter().copied())
            .collect();
        let copied_arrays = self.copied_arrays(routine);

        let mut types =
            in_memory.iter().map(|&(_, ty)| ty).chain(copied_arrays.iter().map(|array| array.ty));
        if routine.parent.is_some() && types.any(|ty| self.must_be_ended(ty)) {
            self.emit(Address(Slot { level: routine.level, offset: 0 }));
            self.emit(RuntimeCall::EndScope(self.routine));
        }

        let with_handles = in_memory.into_iter().filter(|&(_, ty)| self.is_ref_counted(ty));
        Owners {
            variables: with_handles.map(|(slot, ty)| (slot.offset, ty)).collect(),
            copied_arrays,
        }
    }

    /// Whether a variable of a type may hold a file or a handle, or have a pointer from `@`.
    pub(super) fn must_be_ended(&self, ty: TypeId) -> bool {
        self.address_taken.refers || self.model.has_file(ty) || self.is_ref_counted(ty)
    }

    fn epilogue(&mut self, routine: &Routine) {
        if routine.parent.is_none() {
            return self.emit(Control::Halt);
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
}
