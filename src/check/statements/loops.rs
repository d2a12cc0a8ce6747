//! Checks the two kinds of `for` loop, and leaving a loop or a routine early.

use super::NOTHING;
use crate::check::Checker;
use crate::check::calls::arguments::Actual;
use crate::check::expressions::designators::{Access, Resolved};
use crate::check::types::ORDINAL_TYPES;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, ForIn, ForLoop, Place, Statement, StatementKind};
use crate::model::{SymbolId, TypeId};
use crate::source::Span;
use crate::syntax::ast::{self, Ident};

#[derive(Default)]
pub struct Loops {
    /// How many loops are around the current statement.
    depth: usize,
}

impl<'a> Checker<'a> {
    pub fn in_loop<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.loops.depth += 1;
        let checked = body(self);
        self.loops.depth -= 1;
        checked
    }

    fn loop_variable(&mut self, name: &'a Ident) -> Option<Access> {
        let found = self.resolve(name)?;
        let last_name = (name, self.model.uses.len() - 1);
        let (span, suffixes) = (name.span, &[]);
        self.assignable_place(Resolved { found, name_span: span, last_name, suffixes, span })
    }

    pub fn for_loop(&mut self, written: &'a ast::ForLoop) -> StatementKind {
        let access = self.loop_variable(&written.variable);
        let ty =
            access.as_ref().map(|access| access.place.ty).filter(|&ty| self.model.is_ordinal(ty));
        let [first, last] =
            [(&written.first, "the loop's first value"), (&written.last, "the loop's last value")]
                .map(|(value, role)| {
                    let value = self.expression(value);
                    self.require(&value, ty.unwrap_or(TypeId::ERROR), role);
                    match ty {
                        Some(ty) if self.model.compatible(ty, value.ty) => {
                            self.fit(value, ty, |_| role.to_owned())
                        }
                        _ => value,
                    }
                });
        self.counting_loop(access, (first, last, written.downward), &written.body)
    }

    fn counting_loop(
        &mut self,
        access: Option<Access>,
        (first, last, downward): (Expr, Expr, bool),
        body: &'a ast::Statement,
    ) -> StatementKind {
        access.iter().for_each(|access| self.require_countable(&access.place));
        self.loop_body(access, body).map_or(NOTHING, |(variable, body)| {
            StatementKind::For(Box::new(ForLoop { variable, first, last, downward, body }))
        })
    }

    /// Checks a loop's body, and gives it with the loop's variable.
    fn loop_body(
        &mut self,
        access: Option<Access>,
        body: &'a ast::Statement,
    ) -> Option<(SymbolId, Statement)> {
        let variable = access.as_ref().and_then(|access| access.place.entire());
        let body = self.controlled_by(access, |c| c.in_loop(|c| c.statement(body)));
        Some((variable?, body))
    }

    fn require_countable(&mut self, &Place { ty, span, .. }: &Place) {
        if ty != TypeId::ERROR && !self.model.is_ordinal(ty) {
            let text = format!(
                "`{}` controls a `for` loop, so it must be ordinal, not {}",
                self.text(span),
                self.a_value_of(ty)
            );
            self.report(Diagnostic::new(codes::FOR_VARIABLE, span, text).note(ORDINAL_TYPES));
        }
    }

    pub fn for_in(&mut self, written: &'a ast::ForIn) -> StatementKind {
        let access = self.loop_variable(&written.variable);
        let ty = access.as_ref().map_or(TypeId::ERROR, |access| access.place.ty);
        let span = written.collection.span;

        if let Some(values) = self.type_named_by(&written.collection) {
            let values = self.require_ordinal_type(values, span, "a loop over a type");
            let (low, high) = self.model.bounds(values);
            let [first, last] = [low, high].map(|end| Expr::ordinal(end, values, span));
            self.require(&first, ty, "each value");
            return self.counting_loop(access, (first, last, false), &written.body);
        }

        let over = self.collection(&written.collection, ty);
        self.record_node(written.collection.without_parentheses(), &over);
        match self.model.element(over.ty).or(self.model.set_base(over.ty)) {
            Some(element) if !self.model.assignable(ty, element) => {
                let (name, wanted) = (self.text(written.variable.span), self.model.describe(ty));
                let text = format!(
                    "`{name}` has type {wanted}, but each element is {}",
                    self.a_value_of(element)
                );
                self.error(codes::TYPE_MISMATCH, span, text);
            }
            None if over.ty != TypeId::ERROR && over.ty != TypeId::EMPTY_SET => {
                let text = format!(
                    "`for ... in` goes through an array, a string or a set, but {}",
                    self.what_it_is(span, over.ty)
                );
                self.error(codes::TYPE_MISMATCH, span, text);
            }
            _ => {}
        }

        self.loop_body(access, &written.body).map_or(NOTHING, |(variable, body)| {
            StatementKind::ForIn(Box::new(ForIn { variable, over, body }))
        })
    }

    /// Values in brackets are a set if Free Pascal can make one of them, and otherwise a list.
    fn collection(&mut self, written: &'a ast::Expr, element: TypeId) -> Expr {
        let is_small = |member: &Expr| !matches!(member.kind, ExprKind::Ordinal(..0 | 256..));
        match self.actual(written) {
            Actual::Brackets(members, span)
                if !self.model.is_ordinal(element)
                    || !members.iter().all(|(first, last)| last.is_some() || is_small(first)) =>
            {
                let list = self.dynamic_type(element);
                self.array_value(members, list, span)
            }
            Actual::Value(Expr { kind: ExprKind::Ordinal(byte), ty: TypeId::CHAR, span }) => {
                Expr { kind: ExprKind::Text([byte as u8].into()), ty: TypeId::STRING, span }
            }
            other => self.actual_value(other),
        }
    }

    /// `exit`, `break` or `continue`.
    pub fn early_exit(
        &mut self,
        routine: Builtin,
        written: &'a [ast::Argument],
        span: Span,
    ) -> Option<StatementKind> {
        let name = routine.name();
        self.require_freedom(name, span);
        if routine != Builtin::Exit {
            self.count_arguments(name, 0..=0, written, span)?;
            if self.loops.depth == 0 {
                let text = format!("`{name}` can stand only inside a loop of the same routine");
                self.error(codes::MISPLACED, span, text);
            }
            let breaks = routine == Builtin::Break;
            return Some(if breaks { StatementKind::Break } else { StatementKind::Continue });
        }

        self.count_arguments(name, 0..=1, written, span)?;
        let Some(argument) = written.first() else { return Some(StatementKind::Exit) };
        let here = self.routine();
        let Some(result) = self.model.routines[here].result else {
            let text = format!(
                "`exit` takes a value only in a function, and {} is none",
                self.routine_in_words(here)
            );
            self.error(codes::BAD_RESULT, argument.value.span, text);
            self.salvage_arguments(written);
            return None;
        };

        self.results.note_set(here);
        let value = self.expression_for(&argument.value, self.model.symbols[result].ty);
        let value = self.fit(value, self.model.symbols[result].ty, |c| {
            format!("the result of `{}`", c.model.spelling(result))
        });
        let statements =
            [StatementKind::Assign(self.entire_variable(result, span), value), StatementKind::Exit];
        Some(StatementKind::Sequence(statements.map(|kind| Statement { kind, span }).into()))
    }

    fn require_freedom(&mut self, name: &str, span: Span) {
        let file = self.sources.file(span).base;
        let is_free =
            |unit: &ast::Unit| unit.is_free && self.sources.file(unit.block.span).base == file;
        if self.dialect.discipline && !self.syntax.units.iter().any(is_free) {
            let text = format!(
                "`{name}` leaves a body in its middle, which the discipline does not allow"
            );
            let help = "put what should be left out under an `if` or into the loop's condition, or start the file with `(*$free*)`";
            self.report(Diagnostic::new(codes::DISCIPLINE, span, text).help(help));
        }
    }
}
