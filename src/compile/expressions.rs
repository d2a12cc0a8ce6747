//! Compiles expressions. A scalar is left on the stack, and for an array or record its address.

use super::places::Purpose;
use super::*;
use crate::bytecode::NIL;

impl Compiler<'_> {
    /// Pushes a scalar.
    pub(super) fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            &ExprKind::Ordinal(value) => self.emit(Push(value)),
            &ExprKind::Real(value) => self.emit(Push(value.to_bits() as i64)),
            ExprKind::Nil => self.emit(Push(NIL)),
            ExprKind::Variable(place) => {
                let (location, _) = self.locate(place, Purpose::READ);
                self.at(place.span, Subject::Value(place.ty));
                self.load(location);
                if self.model.is_pointer(place.ty)
                    && place.holder().is_some_and(|holder| self.disposed.through.contains(&holder))
                {
                    self.emit(CheckPointer);
                }
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::Library(_)
            | ExprKind::Cast(_)
            | ExprKind::AddressOf(_)
            | ExprKind::Routine(_)
            | ExprKind::Array(_) => {
                self.service(Service::Abort);
                self.emit(Push(0));
            }
            ExprKind::Function(function, argument) => {
                self.standard_function(*function, argument, expr)
            }
            ExprKind::Negate(operand) => self.unary(
                operand,
                if expr.ty == TypeId::REAL { NegateReal } else { Negate },
                expr.span,
            ),
            ExprKind::Not(operand) => self.unary(operand, Not, expr.span),
            ExprKind::ToReal(operand) => self.unary(operand, ToReal, expr.span),
            ExprKind::Chain(_, links) if links[0].operands == Operands::Booleans => {
                let (is_false, done) = (self.out.new_target(), self.out.new_target());
                self.branch(expr, false, is_false);
                self.emit(Push(1));
                self.emit(Jump(done));
                self.out.place(is_false);
                self.emit(Push(0));
                self.out.place(done);
            }
            ExprKind::Chain(first, links) => self.chain(first, links),
            ExprKind::Text(_) | ExprKind::Set(_) | ExprKind::Error => {
                unreachable!("this is no scalar")
            }
        }
    }

    pub(super) fn unary(&mut self, operand: &Expr, instruction: Instruction, span: Span) {
        self.expression(operand);
        self.at(span, Subject::On(operand.span));
        self.emit(instruction);
    }

    /// Pushes a scalar that has been checked against the type of where it is going.
    pub(super) fn fitted(&mut self, value: &Expr, ty: TypeId, destination: Destination) {
        self.expression(value);
        if self.model.is_ordinal(ty) {
            self.check_fit(self.values(value), value.span, ty, destination);
        }
    }

    /// Pushes the address of an array, record or string, and gives the number of pins to undo.
    pub(super) fn structure(&mut self, expr: &Expr, is_held: bool) -> u32 {
        match &expr.kind {
            ExprKind::Variable(place) => self.whole_address(place, Purpose::READ.held(is_held)),
            ExprKind::Text(text) => {
                let cells: Vec<i64> = text.iter().copied().map(i64::from).collect();
                let slot = self.bytecode.constants.add(&cells);
                self.emit(Address(slot));
                0
            }
            _ => unreachable!("only a variable or a string has parts"),
        }
    }

    fn chain(&mut self, first: &Expr, links: &[Link]) {
        // A comparison stands alone in its chain, so only arithmetic has more than one link.
        let Link { operator, operands, ref operand, span, .. } = links[0];
        let relation = Relation::of(operator);
        match operands {
            Operands::Member => self.membership(first, operand),
            Operands::Sets => self.compare_sets(first, relation, operand),
            Operands::Strings => {
                let pins = self.structure(first, operand.has_call());
                self.structure(operand, false);
                self.at(span, Subject::Pair(first.span, operand.span));
                self.service(Service::CompareStrings(relation, self.model.cells(first.ty)));
                self.unpin(pins);
            }
            Operands::Pointers => {
                self.valid_pointer(first);
                self.valid_pointer(operand);
                self.emit(Compare(relation));
            }
            _ => {
                self.expression(first);
                for link in links {
                    if link.left_to_real {
                        self.emit(ToReal);
                    }
                    self.expression(&link.operand);
                    self.at(link.span, Subject::On(link.operand.span));
                    self.emit(arithmetic(link.operator, link.operands == Operands::Reals));
                }
            }
        }
    }

    fn valid_pointer(&mut self, pointer: &Expr) {
        self.expression(pointer);
        if self.disposed.anything
            && pointer.ty != TypeId::NIL
            && self.out.last() != Some(CheckPointer)
        {
            self.at(pointer.span, Subject::Value(pointer.ty));
            self.emit(CheckPointer);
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

fn arithmetic(operator: Operator, on_reals: bool) -> Instruction {
    match (operator, on_reals) {
        (Operator::Add, false) => Add,
        (Operator::Subtract, false) => Subtract,
        (Operator::Multiply, false) => Multiply,
        (Operator::Div, _) => Div,
        (Operator::Mod, _) => Mod,
        (Operator::Add, true) => AddReal,
        (Operator::Subtract, true) => SubtractReal,
        (Operator::Multiply, true) => MultiplyReal,
        (Operator::Divide, _) => DivideReal,
        (_, false) => Compare(Relation::of(operator)),
        (_, true) => CompareReal(Relation::of(operator)),
    }
}
