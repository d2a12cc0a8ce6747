//! Compiles the operators between two operands.

use super::Compiler;

use super::places::Purpose;
use crate::analysis::Interval;
use crate::bytecode::Instruction::{
    Add, AddReal, And, CheckPointer, Compare, CompareReal, Div, DivideReal, Mod, Multiply,
    MultiplyReal, Or, Push, Remainder, ShiftLeft, ShiftRight, Subtract, SubtractReal, Truncate,
    Unsigned, Wrapping, Xor,
};
use crate::bytecode::{Arithmetic, Destination, Relation, RuntimeCall, Subject};
use crate::model::typed::{Expr, ExprKind, Link, Operands, Operator};
use crate::model::{Scalar, TypeId};
use crate::source::Span;

impl Compiler<'_> {
    pub(super) fn chain(&mut self, first: &Expr, links: &[Link]) {
        // A comparison stands alone in its chain, so only arithmetic has more than one link.
        let Link { operator, operands, ref operand, span, .. } = links[0];
        let relation = Relation::of(operator);
        match operands {
            Operands::Member => self.membership(first, operand),
            Operands::Sets => self.compare_sets(first, relation, operand),
            Operands::Texts => self.compare_texts(first, relation, operand),
            Operands::Strings => {
                let pins = self.structure(first, Purpose::READ.held(operand.has_call()));
                self.structure(operand, Purpose::READ);
                self.at(span, Subject::Pair(first.span, operand.span));
                self.emit(RuntimeCall::CompareStrings(relation, self.size(first.ty) as u32));
                self.unpin(pins);
            }
            Operands::Pointers => {
                self.valid_pointer(first);
                self.valid_pointer(operand);
                self.emit(Compare(relation));
            }
            _ => {
                self.expression(first);
                let (mut ty, mut span, mut values) = (first.ty, first.span, None);
                for link in links {
                    // Only a change of sign needs to know the values so far.
                    let so_far = |compiler: &Self| values.unwrap_or_else(|| compiler.values(first));
                    if link.left_to_real {
                        self.convert_number(
                            ty,
                            if link.operator.is_comparison() { link.operand.ty } else { link.ty },
                        );
                    }
                    if link.mixes_signs(ty) {
                        self.expression(&link.operand);
                        self.compare_integers_exactly(
                            [ty, link.operand.ty],
                            Relation::of(link.operator),
                        );
                        (ty, span) = (link.ty, link.span);
                        continue;
                    }
                    self.prepare_operand(link, ty, span, so_far);
                    if link.operator == Operator::ShiftRight
                        && self.model.scalar(link.ty) != Scalar::Word
                    {
                        self.emit(Truncate(Scalar::U32));
                    }
                    self.expression(&link.operand);
                    let operand = &link.operand;
                    self.prepare_operand(link, operand.ty, operand.span, |c| c.values(operand));
                    self.at(link.span, Subject::On(operand.span));
                    self.operator(link);
                    (ty, span, values) = (link.ty, link.span, Some(self.stored_values(link.ty)));
                }
            }
        }
    }

    fn valid_pointer(&mut self, pointer: &Expr) {
        self.expression(pointer);
        if self.checks_dangling_values(pointer.ty) && self.out.last() != Some(CheckPointer) {
            self.at(pointer.span, Subject::Value(pointer.ty));
            self.emit(CheckPointer);
        }
    }

    /// Makes the operand on top of the stack fit an operator that has, or lacks, a sign.
    fn prepare_operand(
        &mut self,
        link: &Link,
        ty: TypeId,
        span: Span,
        values: impl FnOnce(&Self) -> Interval,
    ) {
        let is_unsigned = link.operands == Operands::Unsigned;
        if !link.wraps
            && (is_unsigned || link.operands == Operands::Ordinals)
            && is_unsigned != (ty == TypeId::QWORD)
        {
            let wanted = if is_unsigned { TypeId::QWORD } else { TypeId::INT64 };
            self.check_conversion(values(self), ty, span, wanted, Destination::None);
        }
        if is_unsigned && arithmetic(link.operator).is_none() {
            // With its sign bit turned over, it compares as a signed number would.
            self.emit_all([Push(i64::MIN), Xor]);
        }
    }

    fn operator(&mut self, link: &Link) {
        let is_floored = link.operator == Operator::Mod && !self.model.dialect.signed_remainder;
        match (link.operands, arithmetic(link.operator)) {
            (Operands::Reals, _) => {
                self.emit(match link.operator {
                    Operator::Add => AddReal,
                    Operator::Subtract => SubtractReal,
                    Operator::Multiply => MultiplyReal,
                    Operator::Divide => DivideReal,
                    relation => CompareReal(Relation::of(relation)),
                });
                self.convert_number(TypeId::REAL, link.ty);
            }
            (Operands::Bits, _) => self.bit_operator(link),
            (_, None) => self.emit(Compare(Relation::of(link.operator))),
            (
                _,
                Some(operator @ (Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply)),
            ) if link.wraps => self.emit(Wrapping(operator)),
            (Operands::Unsigned, Some(operator)) => self.emit(Unsigned(operator)),
            (_, Some(operator)) => self.emit(match operator {
                Arithmetic::Add => Add,
                Arithmetic::Subtract => Subtract,
                Arithmetic::Multiply => Multiply,
                Arithmetic::Div => Div,
                Arithmetic::Remainder if is_floored => Mod,
                Arithmetic::Remainder => Remainder,
            }),
        }
    }

    fn bit_operator(&mut self, link: &Link) {
        let is_narrow = self.model.scalar(link.ty) != Scalar::Word;
        match link.operator {
            Operator::And => self.emit(And),
            Operator::Or => self.emit(Or),
            Operator::ShiftLeft | Operator::ShiftRight if is_narrow => {
                // A narrow shift works on 32 bits, and by its count's low five.
                if !matches!(link.operand.kind, ExprKind::Ordinal(0..32)) {
                    self.emit_all([Push(31), And]);
                }
                self.emit(if link.operator == Operator::ShiftLeft {
                    ShiftLeft
                } else {
                    ShiftRight
                });
                self.truncate(link.ty);
            }
            Operator::ShiftLeft => self.emit(ShiftLeft),
            Operator::ShiftRight => self.emit(ShiftRight),
            _ => self.emit(Xor),
        }
    }
}

fn arithmetic(operator: Operator) -> Option<Arithmetic> {
    Some(match operator {
        Operator::Add => Arithmetic::Add,
        Operator::Subtract => Arithmetic::Subtract,
        Operator::Multiply => Arithmetic::Multiply,
        Operator::Div => Arithmetic::Div,
        Operator::Mod => Arithmetic::Remainder,
        _ => return None,
    })
}

impl Link {
    /// Whether it compares a `qword` with a signed integer. Without checks, both count as signed.
    fn mixes_signs(&self, left: TypeId) -> bool {
        self.operands == Operands::Ordinals
            && self.operator.is_comparison()
            && !self.wraps
            && [left, self.operand.ty].contains(&TypeId::QWORD)
    }
}
