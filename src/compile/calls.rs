//! Compiles calls. The arguments that the caller pushes become the start of the new frame.
//! Each is a scalar's value, or else an address, from which the routine may copy.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{self, Address, Peek, Push, Subtract, Undefine};
use crate::bytecode::{
    Control, Descriptor, Destination, Entry, Form, RuntimeCall, SavedPlace, Slot, Subject, cells_of,
};
use crate::model::typed::{Argument, Call, Callee, Expr, ExprKind, Place};
use crate::model::{SymbolId, TypeId, TypeKind};
use crate::source::Span;

/// A call whose arguments are being pushed.
#[derive(Default)]
struct Pending {
    cells: u32,
    pins: u32,
    closures: u32,
    /// What pushes the number of elements of the last array for an open parameter.
    length: Vec<Instruction>,
    /// Short strings that go in and out through a longer one.
    borrowed: Vec<(Slot, SavedPlace, TypeId)>,
    /// A later argument runs code of the user's.
    is_followed_by_call: bool,
    /// The routine, or a later argument, may free something.
    frees: bool,
}

impl Pending {
    fn purpose(&self, purpose: Purpose) -> Purpose {
        Purpose { pins_parts: true, pins_target: self.frees || self.is_followed_by_call, ..purpose }
    }
}

impl Argument {
    pub(super) fn has_call(&self) -> bool {
        match self {
            Argument::Value(value) => value.has_call(),
            Argument::Reference(place) => place.has_call(),
            Argument::Routine(_) => false,
        }
    }
}

impl Compiler<'_> {
    /// Leaves a result that fits a cell on the stack. Any other is in the slot that is given.
    pub(super) fn call(&mut self, call: &Call) -> Option<Slot> {
        let model = self.model;
        let signature = match &call.callee {
            &Callee::Symbol(symbol) => model.signature(symbol),
            Callee::Value(value) => model.procedural(value.ty),
        };
        let signature = signature.expect("only a routine is called");
        let result =
            signature.result.filter(|&ty| !model.fits_cell(ty)).map(|ty| self.fresh_temporary(ty));
        self.emit_all(result.map(Address));

        let frees = self.summaries.call_frees(call);
        let mut pending = Pending { frees, cells: result.is_some().into(), ..Pending::default() };
        let last_call = call.arguments.iter().skip(1).rposition(Argument::has_call);
        let mut arguments = call.arguments.iter().enumerate();
        for group in &signature.groups {
            let mut actual = None;
            for (&parameter, (position, argument)) in group.iter().zip(&mut arguments) {
                pending.is_followed_by_call = Some(position) <= last_call;
                self.argument(parameter, argument, &mut pending);
                actual = actual.or(argument.type_and_span());
            }
            let formal = model.symbols[group[0]].ty;
            if let Some((actual, span)) = actual.filter(|_| model.is_conformant(formal)) {
                pending.cells +=
                    match model.array_parts(actual).filter(|_| !model.is_open_array(formal)) {
                        Some(_) => self.conformant_bounds(formal, actual, span),
                        None => self.open_bounds(formal, &pending.length),
                    };
            }
        }

        self.invoke(call, pending.cells, signature.result.is_some() && result.is_none());
        for (copy, variable, ty) in pending.borrowed {
            self.emit(Address(copy));
            let location = self.reach(variable);
            self.push_location(location);
            self.emit(RuntimeCall::CopyShort(ty));
        }
        self.unpin(pending.pins);
        if pending.closures > 0 {
            self.emit(Control::DropClosures(pending.closures));
        }
        result
    }

    fn invoke(&mut self, call: &Call, parameter_cells: u32, is_function: bool) {
        self.at(call.span, Subject::Plain);
        match &call.callee {
            &Callee::Symbol(symbol) if let Some(routine) = self.model.routine_of(symbol) => {
                let entry = Entry { parameter_cells, is_function, ..Entry::default() };
                self.emit(Instruction::Call(routine, entry))
            }
            &Callee::Symbol(formal) => {
                self.emit(Peek(self.slot(formal)));
                self.emit(Control::CallClosure(parameter_cells, is_function));
                self.emit(Control::RestoreDisplay);
            }
            Callee::Value(value) => {
                self.expression(value);
                self.at(call.span, Subject::On(value.span));
                self.emit(Control::CallValue(parameter_cells, is_function));
            }
        }
    }

    fn argument(&mut self, parameter: SymbolId, argument: &Argument, pending: &mut Pending) {
        let ty = self.model.symbols[parameter].ty;
        pending.cells += 1;
        match argument {
            Argument::Reference(place) => self.reference_argument(ty, place, pending),
            &Argument::Routine(routine) => match self.model.routine_of(routine) {
                Some(routine) => {
                    self.emit(Control::MakeClosure(routine));
                    pending.closures += 1;
                }
                None => self.emit(Peek(self.slot(routine))),
            },
            Argument::Value(value) if self.model.is_scalar(ty) => {
                self.fitted(value, ty, Destination::Symbol(parameter));
                pending.cells += cells_of(ty) - 1;
            }
            Argument::Value(value) if self.model.is_string(ty) => {
                self.lasting_text(value, pending.is_followed_by_call)
            }
            Argument::Value(value) if self.model.is_set(ty) || self.goes_as_text(value, ty) => {
                let copy = self.converted(value, ty, Destination::Symbol(parameter));
                self.emit(Address(copy));
            }
            Argument::Value(value) => {
                self.structure_argument(parameter, value, pending);
                if self.model.is_conformant(ty) {
                    pending.length =
                        self.open(value.ty, pending.purpose(Purpose::READ), &mut pending.pins);
                }
            }
        }
    }

    fn reference_argument(&mut self, ty: TypeId, place: &Place, pending: &mut Pending) {
        let purpose = pending.purpose(Purpose::WRITE);
        if ty == TypeId::UNTYPED {
            pending.pins += self.extent(place, purpose);
            pending.cells += Form::Extent.cells() - 1;
        } else if matches!(self.model.type_kind(ty), TypeKind::ShortString(_))
            && self.size(place.ty) < self.size(ty)
        {
            // The routine may fill the whole of its parameter's type.
            let ((variable, pins), copy) = (self.keep(place, purpose), self.temporary(ty));
            self.emit(Undefine(copy.and_on(1)));
            let location = self.reach(variable);
            self.push_location(location);
            self.emit_all([
                Address(copy),
                Instruction::Runtime(RuntimeCall::CopyShort(ty)),
                Address(copy),
            ]);
            pending.pins += pins;
            pending.borrowed.push((copy, variable, place.ty));
        } else {
            pending.pins += self.whole_address(place, purpose);
            if self.model.is_conformant(ty) {
                pending.length = match self.model.element(ty) {
                    Some(element) if self.model.same(element, place.ty) => vec![Push(1)],
                    _ => self.open(place.ty, purpose, &mut pending.pins),
                };
            }
        }
    }

    /// Pushes the bounds, from 0, and the element size of an open array, and counts the cells.
    fn open_bounds(&mut self, formal: TypeId, length: &[Instruction]) -> u32 {
        self.emit_all(
            [Push(0)].into_iter().chain(length.iter().copied()).chain([Push(1), Subtract]),
        );
        self.push_size(self.model.element(formal).expect("it is an array"));
        Descriptor::CELLS
    }

    /// The routine gets the value as it is now, whatever later arguments do to the variable.
    fn structure_argument(&mut self, parameter: SymbolId, value: &Expr, pending: &mut Pending) {
        let is_variable = matches!(value.kind, ExprKind::Variable(_));
        if self.model.variable(parameter).is_constant {
            pending.pins += self.structure(value, pending.purpose(Purpose::READ));
        } else if is_variable && pending.is_followed_by_call && !self.model.is_conformant(value.ty)
        {
            self.stand_in(value);
        } else {
            self.structure(value, Purpose::READ);
        }
    }

    /// Pushes the bounds and element size of each conformant dimension, and counts the cells.
    fn conformant_bounds(&mut self, formal: TypeId, actual: TypeId, span: Span) -> u32 {
        let TypeKind::Conformant { index, element, low, high, .. } = *self.model.type_kind(formal)
        else {
            return 0;
        };
        let (actual_index, actual_element) = self.model.array_parts(actual).expect("it conforms");
        for (bound, instruction) in [low, high].into_iter().zip(self.bounds_of(actual)) {
            self.emit(instruction);
            self.check_fit(
                self.model.bounds(actual_index).into(),
                span,
                index,
                Destination::Symbol(bound),
            );
        }
        self.push_size(actual_element);
        Descriptor::CELLS + self.conformant_bounds(element, actual_element, span)
    }
}
