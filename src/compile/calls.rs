//! Compiles calls. The arguments that the caller pushes become the start of the new frame.

use super::places::Purpose;
use super::*;
use crate::bytecode::Entry;

/// What a call holds until it returns.
#[derive(Default)]
struct Held {
    pins: u32,
    closures: u32,
}

impl Compiler<'_> {
    pub(super) fn call(&mut self, call: &typed::Call) {
        let Some(callee) = call.symbol() else { return self.service(Service::Abort) };
        let signature = self.model.signature(callee).expect("only a routine is called");
        let mut held = Held::default();
        let mut parameter_cells = 0;
        let mut rest = &call.arguments[..];
        for group in &signature.groups {
            let arguments =
                rest.split_off(..group.len()).expect("the checker counted the arguments");
            for (&parameter, argument) in group.iter().zip(arguments) {
                parameter_cells += self.argument(parameter, argument, &mut held);
            }
            if let Some((actual, span)) = arguments[0].type_and_span() {
                parameter_cells +=
                    self.conformant_bounds(self.model.symbols[group[0]].ty, actual, span);
            }
        }
        self.at(call.span, Subject::Plain);
        match self.model.symbols[callee].kind {
            SymbolKind::Routine(routine) => {
                let is_function = signature.result.is_some();
                self.emit(Instruction::Call(
                    routine,
                    Entry { parameter_cells, is_function, ..Entry::default() },
                ))
            }
            _ => {
                self.emit(Load(self.slot(callee)));
                self.service(Service::CallClosure(parameter_cells, signature.result.is_some()));
                self.service(Service::RestoreDisplay);
            }
        }
        self.unpin(held.pins);
        if held.closures > 0 {
            self.service(Service::DropClosures(held.closures));
        }
    }

    /// Pushes an argument, and gives the number of cells that it takes.
    fn argument(&mut self, parameter: SymbolId, argument: &Argument, held: &mut Held) -> u32 {
        let ty = self.model.symbols[parameter].ty;
        let destination = Destination::Symbol(parameter);
        match argument {
            Argument::Reference(place) => {
                held.pins += self.whole_address(place, Purpose::WRITE.held(true))
            }
            &Argument::Routine(routine) => match self.model.symbols[routine].kind {
                SymbolKind::Routine(routine) => {
                    self.service(Service::MakeClosure(routine));
                    held.closures += 1;
                }
                _ => self.emit(Load(self.slot(routine))),
            },
            Argument::Value(value) if self.model.is_scalar(ty) => {
                self.fitted(value, ty, destination)
            }
            // The routine makes its own copy, from the value as it is now.
            Argument::Value(value) if self.model.is_conformant(ty) => {
                self.structure(value, false);
                if matches!(&value.kind, ExprKind::Variable(place) if place.entire().is_none()) {
                    let copy = self.out.temporary(self.model.cells(value.ty));
                    self.emit(Address(copy));
                    self.emit(Copy(self.model.cells(value.ty)));
                    self.emit(Address(copy));
                }
            }
            Argument::Value(value) => {
                let (cells, mark) = (self.model.cells(ty), self.out.temporaries());
                if self.model.is_set(ty) {
                    self.set(value);
                    let copy = self.out.temporary(cells);
                    self.emit(Address(copy));
                    self.store_set(ty, value.span, destination);
                    self.emit(Address(copy));
                } else {
                    self.structure(value, false);
                }
                self.emit(PushBlock(cells));
                self.out.release(mark);
                return cells;
            }
        }
        1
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
