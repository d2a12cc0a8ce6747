//! Compiles expressions. A scalar is left on the stack, and for an array or record its address.

use super::Compiler;
use super::formulas::{is_formula, output_for};
use super::places::Location;
use super::places::Purpose;
use crate::bytecode::Instruction::{
    self, CheckPointer, CheckResult, Fetch, FetchKnown, Jump, JumpIf, Negate, NegateReal, Not,
    Push, Truncate, Xor,
};
use crate::bytecode::{Destination, NIL, Output, RuntimeCall, Subject, Target};
use crate::model::typed::{
    Call, Expr, ExprKind, Operands, Operator, Place, Projection, ProjectionKind,
};
use crate::model::{Scalar, TypeId};
use crate::source::Span;

impl Compiler<'_> {
    /// Pushes a scalar.
    pub(super) fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            &ExprKind::Ordinal(value) => self.emit(Push(value)),
            ExprKind::Real(value) if expr.ty == TypeId::EXTENDED => {
                self.emit_all(value.cells().map(Push))
            }
            ExprKind::Real(value) => self.emit(Push(value.to_f64().to_bits() as i64)),
            _ if is_formula(expr) => self.calculate(expr, Output::Extended, expr.span),
            ExprKind::Nil => self.emit(Push(NIL)),
            ExprKind::Variable(place) => {
                let (location, _) = self.locate(place, Purpose::READ);
                self.at(place.span, Subject::Value(place.ty));
                self.load(location, place.ty);
                if let Some(Fetch(scalar, offset)) = self
                    .out
                    .last()
                    .filter(|_| place.ty != TypeId::EXTENDED && self.always_defined.holds(place))
                {
                    self.out.retract();
                    self.emit(FetchKnown(scalar, offset));
                }
                if self.checks_dangling_values(place.ty)
                    && place
                        .holder()
                        .is_some_and(|holder| self.address_taken.disposed_through.contains(&holder))
                {
                    self.emit(CheckPointer);
                }
            }
            _ if self.model.is_dynamic(expr.ty) => {
                self.structure(expr, Purpose::READ);
                self.emit(Fetch(Scalar::Word, 0));
            }
            ExprKind::Call(call) => self.function_call(call, expr),
            ExprKind::Library(call) => _ = self.library_call(call, Some(expr.ty)),
            ExprKind::AddressOf(place) => self.address_of(place, expr),
            ExprKind::Routine(routine) => self.emit(Push(routine.0.into())),
            ExprKind::Function(function, argument) => {
                self.standard_function(*function, argument, expr)
            }
            ExprKind::Negate(operand) => {
                let negate = if self.model.is_real(expr.ty) { NegateReal } else { Negate };
                self.unary(operand, negate, expr.span);
            }
            ExprKind::Not(operand) if self.model.is_integer(expr.ty) => {
                self.expression(operand);
                self.emit_all([Push(-1), Xor]);
                self.truncate(expr.ty);
            }
            ExprKind::Not(operand) => self.unary(operand, Not, expr.span),
            ExprKind::ToReal(operand) => {
                self.expression(operand);
                self.at(expr.span, Subject::On(operand.span));
                self.convert_number(operand.ty, expr.ty);
            }
            ExprKind::Cast(operand) if operand.ty == TypeId::EXTENDED => {
                self.calculate(operand, output_for(expr.ty), expr.span)
            }
            ExprKind::Cast(operand) => self.cast(operand, expr),
            ExprKind::Chain(first, links) if links[0].is_extended() => {
                self.compare_extended(first, &links[0])
            }
            ExprKind::Chain(_, links) if links[0].operands == Operands::Booleans => {
                let (is_false, done) = (self.out.new_target(), self.out.new_target());
                self.branch(expr, false, is_false);
                self.emit_all([Push(1), Jump(done)]);
                self.out.place(is_false);
                self.emit(Push(0));
                self.out.place(done);
            }
            ExprKind::Chain(first, links) => self.chain(first, links),
            ExprKind::Text(_) | ExprKind::Set(_) | ExprKind::Array(_) | ExprKind::Error => {
                unreachable!("this is no scalar")
            }
        }
    }

    fn function_call(&mut self, call: &Call, value: &Expr) {
        let result = self.call(call);
        let routine = call.symbol().and_then(|symbol| self.model.routine_of(symbol));
        if let Some(slot) = result {
            self.at(value.span, routine.map_or(Subject::Value(value.ty), Subject::Result));
            self.load(Location::Fixed(slot, 0), value.ty);
        } else if let Some(routine) =
            routine.filter(|routine| self.address_taken.discarded.contains(routine))
        {
            self.at(value.span, Subject::Result(routine));
            self.emit(CheckResult);
        }
    }

    /// Whether it is an error even to copy or compare a value of this type that dangles.
    pub(super) fn checks_dangling_values(&self, ty: TypeId) -> bool {
        self.address_taken.disposes
            && self.model.pointer_target(ty).is_some()
            && !self.model.dialect.loose_disposal
    }

    pub(super) fn unary(&mut self, operand: &Expr, instruction: Instruction, span: Span) {
        self.expression(operand);
        self.at(span, Subject::On(operand.span));
        self.emit(instruction);
    }

    fn cast(&mut self, operand: &Expr, cast: &Expr) {
        self.expression(operand);
        self.at(cast.span, Subject::On(operand.span));
        if self.model.is_real(cast.ty) {
            self.convert_number(operand.ty, cast.ty);
        } else if self.model.is_ordinal(cast.ty) {
            if !self.values(operand).is_within(self.model.scalar(cast.ty)) {
                self.truncate(cast.ty);
            }
        } else {
            self.check_target(self.model.pointer_target(operand.ty), cast);
        }
    }

    /// The pointer on top of the stack, to a variable of the type `actual`, takes a value's type.
    fn check_target(&mut self, actual: Option<TypeId>, value: &Expr) {
        let wanted = self.model.pointer_target(value.ty);
        if let Some(wanted) = wanted.filter(|&ty| ty != TypeId::UNTYPED && wanted != actual) {
            self.at(value.span, Subject::Plain);
            self.emit(RuntimeCall::CheckTarget(wanted));
        }
    }

    fn address_of(&mut self, place: &Place, value: &Expr) {
        if let Some((Projection { kind: ProjectionKind::Deref, from, .. }, before)) =
            place.projections.split_last()
        {
            let (pointer, _) = self.locate_projections(place, before, Purpose::READ);
            self.at(place.span, Subject::Value(*from));
            self.load(pointer, *from);
        } else {
            self.address(place, Purpose::WRITE);
            self.at(value.span, Subject::Plain);
            self.emit(RuntimeCall::Refer(place.ty));
        }
        self.check_target(Some(place.ty), value);
    }

    /// Wraps the integer on top of the stack round to the size of a type.
    pub(super) fn truncate(&mut self, ty: TypeId) {
        match self.model.scalar(ty) {
            Scalar::Word => {}
            scalar => self.emit(Truncate(scalar)),
        }
    }

    /// Pushes a scalar that has been checked against the type of where it is going.
    pub(super) fn fitted(&mut self, value: &Expr, ty: TypeId, destination: Destination) {
        self.expression(value);
        if self.model.is_ordinal(ty) {
            self.check_conversion(self.values(value), value.ty, value.span, ty, destination);
        } else if self.model.is_real(ty) && ty != value.ty {
            self.at(value.span, Subject::Plain);
            self.convert_number(value.ty, ty);
        }
    }

    /// Pushes a scalar that is used as it is. Only an `integer` can have grown past its type.
    pub(super) fn finished(&mut self, value: &Expr) {
        match value.ty {
            TypeId::INTEGER => self.fitted(value, value.ty, Destination::None),
            _ => self.expression(value),
        }
    }

    /// Jumps if a condition has this truth. `and` and `or` stop as soon as the result is known.
    pub(super) fn branch(&mut self, condition: &Expr, truth: bool, target: Target) {
        match &condition.kind {
            ExprKind::Not(inner) => self.branch(inner, !truth, target),
            &ExprKind::Ordinal(value) => {
                if (value != 0) == truth {
                    self.emit(Jump(target));
                }
            }
            ExprKind::Chain(first, links) if links[0].operands == Operands::Booleans => {
                // Working from the right gives each operand the jump that its result decides.
                let mut jumps = vec![(truth, target, None); links.len() + 1];
                for (position, link) in links.iter().enumerate().rev() {
                    let (truth, target, _) = jumps[position + 1];
                    let decisive = link.operator == Operator::Or;
                    if decisive == truth {
                        jumps[position] = (truth, target, None);
                    } else {
                        let after_operand = self.out.new_target();
                        jumps[position + 1].2 = Some(after_operand);
                        jumps[position] = (decisive, after_operand, None);
                    }
                }
                let operands = [&**first].into_iter().chain(links.iter().map(|link| &link.operand));
                for (operand, (truth, target, after)) in operands.zip(jumps) {
                    self.branch(operand, truth, target);
                    after.into_iter().for_each(|after| self.out.place(after));
                }
            }
            _ => {
                self.expression(condition);
                self.emit(JumpIf(truth, target));
            }
        }
    }
}
