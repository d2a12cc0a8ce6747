//! Statements that change a variable by something: `+=` and its kin, `inc`, `dec`, `include` and
//! `exclude`. Each becomes an assignment.

use crate::check::Checker;
use crate::library::Builtin;
use crate::model::TypeId;
use crate::model::typed::{Expr, ExprKind, Place, Root, Statement, StatementKind};
use crate::source::Span;
use crate::syntax::ast::{self, Operator};

impl<'a> Checker<'a> {
    pub fn update(
        &mut self,
        target: &'a ast::Designator,
        change: &'a ast::Link,
        span: Span,
    ) -> Option<StatementKind> {
        let place = self.assignment_target(target);
        let operand = self.expression(&change.operand);
        Some(self.change_by(place?, span, |checker, old| {
            checker.operate(old, change, operand, span, false)
        }))
    }

    /// `inc`, `dec`, `include` or `exclude`.
    pub fn change_by_call(
        &mut self,
        routine: Builtin,
        written: &'a [ast::Argument],
        span: Span,
    ) -> Option<StatementKind> {
        let (name, is_set) =
            (routine.name(), matches!(routine, Builtin::Include | Builtin::Exclude));
        self.count_arguments(name, 1 + usize::from(is_set)..=2, written, span)?;
        let place = self.changed_argument(name, &written[0].value);
        let given = written.get(1).map(|argument| self.expression(&argument.value));
        let (place, mut operand) = (place?, given.or(self.integer(1, span))?);

        let adds = matches!(routine, Builtin::Inc | Builtin::Include);
        let operator = if adds { Operator::Add } else { Operator::Subtract };
        match self.model.set_base(place.ty) {
            Some(base) if is_set => {
                self.require(&operand, base, "the member");
                operand = self.set_value(vec![(operand, None)], span);
            }
            _ if is_set => return self.bad_argument(name, "a set", place.ty, place.span),
            _ if self.model.is_pointer(place.ty) && self.dialect.names_what_is_left_out => {
                self.report(self.left_out(span, "pointer arithmetic"));
                return None;
            }
            _ if self.model.is_ordinal(place.ty) => {
                self.require(&operand, TypeId::INTEGER, "the step")
            }
            _ => return self.bad_argument(name, "an ordinal variable", place.ty, place.span),
        }

        Some(self.change_by(place, span, |checker, old| {
            match is_set || checker.model.is_integer(old.ty) {
                true => checker.combine(old, operator, operand, span),
                false => checker.stepped(old, operator, operand, span),
            }
        }))
    }

    /// A character or an enumerated value, some steps on or back.
    fn stepped(&mut self, old: Expr, operator: Operator, steps: Expr, span: Span) -> Expr {
        let (ty, is_checked) =
            (self.model.host(old.ty), self.syntax.settings.at(span).range_checks);
        let apply = |function, argument, ty| {
            Expr::new(ExprKind::Function(function, Box::new(argument)), ty, span)
        };
        if is_checked && matches!(steps.kind, ExprKind::Ordinal(1)) {
            let function = if operator == Operator::Add { Builtin::Succ } else { Builtin::Pred };
            return apply(function, old, ty);
        }
        let number = self.combine(apply(Builtin::Ord, old, TypeId::LONGINT), operator, steps, span);
        if is_checked && ty == TypeId::CHAR {
            apply(Builtin::Chr, number, ty)
        } else {
            self.wrapped(number, ty)
        }
    }

    /// Assigns a value that is made from the old one. A place with a call in it is found only once.
    fn change_by(
        &mut self,
        place: Place,
        span: Span,
        new_value: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> StatementKind {
        if !place.has_call() {
            let value = new_value(self, place.clone().into_value());
            return self.assign_value(place, value);
        }
        self.finding_once(place, span, |checker, found| checker.change_by(found, span, new_value))
    }

    /// A statement that names a place several times, and means the one that is found at its start.
    pub fn finding_once(
        &mut self,
        place: Place,
        span: Span,
        statement: impl FnOnce(&mut Self, Place) -> StatementKind,
    ) -> StatementKind {
        if place.entire().is_some() {
            return statement(self, place);
        }
        let with = self.model.withs.push(place.ty);
        let kind = statement(self, Place::whole(Root::With(with), place.ty, place.span));
        StatementKind::With(with, place, Box::new(Statement { kind, span }))
    }
}
