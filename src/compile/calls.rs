//! Compiles calls. The arguments that the caller pushes become the start of the new frame.
//! Each takes one cell: a scalar's value, or else an address, from which the routine may copy.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{self, Address, Peek};
use crate::bytecode::{Destination, Entry, Service, Subject};
use crate::model::typed::{Argument, Call, Expr, ExprKind};
use crate::model::{Shape, SymbolId, SymbolKind, TypeId};
use crate::source::Span;

/// A call whose arguments are being pushed.
#[derive(Default)]
struct Pending {
    cells: u32,
    pins: u32,
    closures: u32,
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
    pub(super) fn call(&mut self, call: &Call) {
        let Some(callee) = call.symbol() else { return self.service(Service::Abort) };
        let signature = self.model.signature(callee).expect("only a routine is called");
        let frees = self.survey.call_frees(self.model, call);
        let mut pending = Pending { frees, ..Pending::default() };
        let last_call = call.arguments.iter().skip(1).rposition(Argument::has_call);
        let mut arguments = call.arguments.iter().enumerate();
        for group in &signature.groups {
            let mut actual = None;
            for (&parameter, (position, argument)) in group.iter().zip(&mut arguments) {
                pending.is_followed_by_call = Some(position) <= last_call;
                self.argument(parameter, argument, &mut pending);
                actual = actual.or(argument.type_and_span());
            }
            if let Some((actual, span)) = actual {
                pending.cells +=
                    self.conformant_bounds(self.model.symbols[group[0]].ty, actual, span);
            }
        }
        self.at(call.span, Subject::Plain);
        let (parameter_cells, is_function) = (pending.cells, signature.result.is_some());
        match self.model.symbols[callee].kind {
            SymbolKind::Routine(routine) => {
                let entry = Entry { parameter_cells, is_function, ..Entry::default() };
                self.emit(Instruction::Call(routine, entry))
            }
            _ => {
                self.emit(Peek(self.slot(callee)));
                self.service(Service::CallClosure(parameter_cells, is_function));
                self.service(Service::RestoreDisplay);
            }
        }
        self.unpin(pending.pins);
        if pending.closures > 0 {
            self.service(Service::DropClosures(pending.closures));
        }
    }

    fn argument(&mut self, parameter: SymbolId, argument: &Argument, pending: &mut Pending) {
        let ty = self.model.symbols[parameter].ty;
        pending.cells += 1;
        match argument {
            Argument::Reference(place) => {
                pending.pins += self.whole_address(place, pending.purpose(Purpose::WRITE));
            }
            &Argument::Routine(routine) => match self.model.symbols[routine].kind {
                SymbolKind::Routine(routine) => {
                    self.service(Service::MakeClosure(routine));
                    pending.closures += 1;
                }
                _ => self.emit(Peek(self.slot(routine))),
            },
            Argument::Value(value) if self.model.is_scalar(ty) => {
                self.fitted(value, ty, Destination::Symbol(parameter));
            }
            Argument::Value(value) if self.model.is_set(ty) => {
                let copy = self.temporary(ty);
                self.set(value);
                self.emit(Address(copy));
                self.store_set(ty, value.span, Destination::Symbol(parameter));
                self.emit(Address(copy));
            }
            Argument::Value(value) => self.structure_argument(parameter, value, pending),
        }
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
        let Shape::Conformant { index, element, low, high, .. } = *self.model.shape(formal) else {
            return 0;
        };
        let (actual_index, actual_element) = self.model.array_parts(actual).expect("it conforms");
        for (bound, instruction) in [low, high].into_iter().zip(self.bounds_of(actual)) {
            self.emit(instruction);
            self.check_fit(
                self.model.bounds(actual_index),
                span,
                index,
                Destination::Symbol(bound),
            );
        }
        self.push_size(actual_element);
        3 + self.conformant_bounds(element, actual_element, span)
    }
}
