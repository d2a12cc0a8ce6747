//! Checks operators (ISO 6.7.2).

use super::array_sums::Terms;
use crate::check::Checker;
use crate::diagnostic::Diagnostic;
use crate::library::Builtin;
use crate::model::typed::{Argument, Expr, ExprKind, Link, Operands};
use crate::model::{Operation, TypeId, TypeKind};
use crate::source::{Language, Span};
use crate::syntax::ast::{self, Operator, UnaryOperator};

impl<'a> Checker<'a> {
    pub fn unary(
        &mut self,
        operator: UnaryOperator,
        written: &'a ast::Expr,
        span: Span,
    ) -> Option<Expr> {
        let operand = self.expression(written);
        let is_integer = self.model.is_integer(operand.ty);
        let (fits, needed) = match operator {
            UnaryOperator::Not if is_integer && self.dialect.sized_arithmetic => (true, ""),
            UnaryOperator::Not => (self.model.host(operand.ty) == TypeId::BOOLEAN, "a boolean"),
            _ => (self.model.is_numeric(operand.ty), "a number"),
        };
        if !fits {
            if operand.ty != TypeId::ERROR {
                let (text, found) = (self.text(operand.span), self.a_value_of(operand.ty));
                let text = format!("`{}` needs {needed}, but `{text}` is {found}", operator.text());
                let mut diagnostic = Diagnostic::new(self.operand_code(), operand.span, text);
                if operator == UnaryOperator::Not && self.dialect.language == Language::Pascal {
                    diagnostic = diagnostic.help("`not` binds tightest in Pascal, so a comparison needs parentheses: `not (a = b)`");
                }
                self.report(diagnostic);
            }
            return None;
        }

        if let Some(folded) = self.fold_unary(operator, &operand, span) {
            return Some(folded);
        }
        let ty = if is_integer {
            self.unary_type(operator, operand.ty)
        } else {
            self.model.host(operand.ty)
        };
        let kind = match operator {
            UnaryOperator::Plus if operand.ty == TypeId::QWORD => return Some(operand),
            UnaryOperator::Plus => operand.kind,
            UnaryOperator::Not => ExprKind::Not(Box::new(operand)),
            UnaryOperator::Minus => ExprKind::Negate(Box::new(operand)),
        };
        Some(Expr { kind, ty, span })
    }

    pub fn chain(
        &mut self,
        written: &'a ast::Expr,
        links: &'a [ast::Link],
        wanted: TypeId,
    ) -> Expr {
        self.warn_of_mixed_logic(written, links);
        self.warn_of_bits_for_conditions(&links[0]);
        let all: Vec<_> =
            [written].into_iter().chain(links.iter().map(|link| &link.operand)).collect();
        let terms = match self.dialect.array_sums
            && links.iter().all(|link| link.operator == Operator::Add)
        {
            true => self.terms(&all, wanted, written.span.to(all[links.len()].span)),
            false => Terms::Apart(all.iter().map(|operand| self.expression(operand)).collect()),
        };
        let mut operands = match terms {
            Terms::Apart(operands) => operands.into_iter(),
            Terms::Joined(sum) => return sum,
        };

        let mut value = operands.next().expect("a chain has a first operand");
        let mut span = written.span;
        for (position, (link, operand)) in links.iter().zip(operands).enumerate() {
            span = span.to(link.operand.span);
            let compares_again = position > 0
                && link.operator.is_comparison()
                && links[position - 1].operator.is_comparison();
            if compares_again
                && !self.model.compatible(TypeId::BOOLEAN, operand.ty)
                && value.ty != TypeId::ERROR
            {
                self.report(self.chained_comparison(&links[position - 1], link));
                value = Expr::error(span);
            }
            value = self.operate(value, link, operand, span, position > 0);
            self.record_operation(written, &link.operand, &value);
        }
        value
    }

    /// Applies one operator. If it `continues` a chain, the link is added to that.
    pub fn operate(
        &mut self,
        mut left: Expr,
        link: &ast::Link,
        mut right: Expr,
        span: Span,
        continues: bool,
    ) -> Expr {
        if left.ty == TypeId::ERROR || right.ty == TypeId::ERROR {
            return Expr::error(span);
        }
        if link.operator == Operator::Power
            && self.model.is_numeric(left.ty)
            && self.model.is_numeric(right.ty)
        {
            return self.power(left, right, span);
        }

        if link.operator.is_comparison() {
            self.pad_literal(&mut left, right.ty);
            self.pad_literal(&mut right, left.ty);
        }
        match self.link(&left, link.operator, &right, link.operator_span) {
            Some(operation) => self.join(left, operation, right, span, continues),
            None => {
                self.report(self.bad_operands(link, (left.ty, left.span), &right));
                Expr::error(span)
            }
        }
    }

    /// An operator that the checker applies itself, to operands that it knows to fit.
    pub fn combine(&mut self, left: Expr, operator: Operator, right: Expr, span: Span) -> Expr {
        match self.link(&left, operator, &right, span) {
            Some(operation) => {
                // A long list stays flat.
                let continues = matches!(&left.kind, ExprKind::Chain(_, links) if links[0].operands == operation.1.operands);
                self.join(left, operation, right, span, continues)
            }
            None => Expr::error(span),
        }
    }

    fn join(
        &mut self,
        mut left: Expr,
        (operator, Operation { operands, ty, wraps }): (Operator, Operation),
        right: Expr,
        span: Span,
        continues: bool,
    ) -> Expr {
        let mut link =
            Link { operator, operands, left_to_real: false, operand: right, ty, wraps, span };
        if let Some(folded) = self.fold_link(&left, &link) {
            return folded;
        }

        if operands == Operands::Reals {
            // A single needs no conversion to take part as a double.
            let real = self.real_type(left.ty, link.operand.ty);
            if real == TypeId::EXTENDED || !self.model.is_real(link.operand.ty) {
                link.operand = self.as_real(link.operand, real);
            }
            if real == TypeId::EXTENDED || self.exact(&left).is_some() {
                left = self.as_real(left, real);
            }
            link.left_to_real = !self.model.is_real(left.ty);
        }

        let class = |link: &Link| (link.operands == Operands::Booleans, link.is_extended());
        let kind = match left.kind {
            ExprKind::Chain(first, mut links) if continues && class(&links[0]) == class(&link) => {
                links.push(link);
                ExprKind::Chain(first, links)
            }
            kind => ExprKind::Chain(Box::new(Expr { kind, ..left }), vec![link]),
        };
        Expr { kind, ty, span }
    }

    /// What an operator works on and what it gives, if it applies to these operands at all.
    fn link(
        &mut self,
        left: &Expr,
        mut operator: Operator,
        right: &Expr,
        at: Span,
    ) -> Option<(Operator, Operation)> {
        use Operator::{
            Add, And, Divide, In, Multiply, NotEqual, Or, Subtract, SymmetricDifference, Xor,
        };
        let settings = self.syntax.settings.at(at);
        let wraps = !settings.overflow_checks;
        let model = &self.model;
        let both = |ty| model.host(left.ty) == ty && model.host(right.ty) == ty;

        let (operands, ty) = match operator {
            In => {
                let fits =
                    model.set_base(right.ty).is_none_or(|base| model.compatible(base, left.ty));
                (model.is_ordinal(left.ty) && model.is_set(right.ty) && fits)
                    .then_some((Operands::Member, TypeId::BOOLEAN))?
            }
            _ if operator.is_comparison() => {
                (self.comparison(left, operator, right, wraps)?, TypeId::BOOLEAN)
            }
            Xor if both(TypeId::BOOLEAN) => {
                operator = NotEqual;
                (Operands::Ordinals, TypeId::BOOLEAN)
            }
            And | Or if both(TypeId::BOOLEAN) => (
                if settings.complete_booleans { Operands::Bits } else { Operands::Booleans },
                TypeId::BOOLEAN,
            ),
            _ if both(TypeId::INTEGER) && operator != Divide => {
                self.integer_operation(left, operator, right, wraps)?
            }
            Add | Subtract | Multiply | Divide
                if model.is_numeric(left.ty) && model.is_numeric(right.ty) =>
            {
                (Operands::Reals, self.real_type(left.ty, right.ty))
            }
            Add if self.dialect.strings && model.is_text(left.ty) && model.is_text(right.ty) => {
                let is_long =
                    [left.ty, right.ty].contains(&TypeId::STRING) || !self.dialect.short_strings;
                (Operands::Texts, if is_long { TypeId::STRING } else { TypeId::SHORT_STRING })
            }
            Add | Subtract | Multiply | SymmetricDifference => {
                match (model.type_kind(left.ty), model.type_kind(right.ty)) {
                    (&TypeKind::Set { packed, base }, &TypeKind::Set { packed: p, base: b })
                        if model.compatible(left.ty, right.ty) =>
                    {
                        (Operands::Sets, self.set_value_type(packed.or(p), base.or(b)))
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some((operator, Operation { operands, ty, wraps }))
    }

    fn comparison(
        &self,
        left: &Expr,
        operator: Operator,
        right: &Expr,
        wraps: bool,
    ) -> Option<Operands> {
        use Operator::{Equal, GreaterEqual, LessEqual, NotEqual};
        let (model, ty) = (&self.model, left.ty);
        let compatible = model.compatible(ty, right.ty);
        let is_reference =
            model.is_pointer(ty) || model.is_dynamic(ty) || model.procedural(ty).is_some();
        Some(match operator {
            _ if compatible && self.compares_unsigned(left, right, wraps) => Operands::Unsigned,
            _ if compatible && model.is_ordinal(ty) => Operands::Ordinals,
            _ if model.is_numeric(ty) && model.is_numeric(right.ty) => Operands::Reals,
            _ if compatible && model.string_length(ty).is_some() && !self.dialect.short_strings => {
                Operands::Strings
            }
            _ if self.dialect.strings && model.is_text(ty) && model.is_text(right.ty) => {
                Operands::Texts
            }
            Equal | NotEqual if compatible && is_reference => Operands::Pointers,
            Equal | NotEqual | LessEqual | GreaterEqual if compatible && model.is_set(ty) => {
                Operands::Sets
            }
            _ => return None,
        })
    }

    /// `**`, which the unit `math` defines by `power`.
    fn power(&mut self, base: Expr, exponent: Expr, span: Span) -> Expr {
        let is_whole = self.model.is_integer(base.ty) && self.model.is_integer(exponent.ty);
        let operands = [base, exponent]
            .map(|operand| Argument::Value(self.as_real(operand, TypeId::EXTENDED)));
        let call = self.library_node(Builtin::Power, operands.into(), span);
        let real = Expr { kind: ExprKind::Library(call), ty: TypeId::EXTENDED, span };
        match is_whole {
            true => {
                Expr::new(ExprKind::Function(Builtin::Round, Box::new(real)), TypeId::INT64, span)
            }
            false => real,
        }
    }
}
