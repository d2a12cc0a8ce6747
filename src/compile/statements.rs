//! Compiles statements.

use super::places::Purpose;
use super::{Compiler, Observed};
use crate::bytecode::Instruction::Drop;
use crate::bytecode::{Control, RuntimeCall, Subject, Target, cells_of};
use crate::model::WithId;
use crate::model::typed::{Expr, ExprKind, Place, Statement, StatementKind};

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        let (in_use, open) = (self.out.temporaries(), self.ref_counted.open.len());
        self.at(statement.span, Subject::Plain);
        let tests_itself = matches!(
            statement.kind,
            StatementKind::Sequence(_)
                | StatementKind::If { .. }
                | StatementKind::While(..)
                | StatementKind::Repeat(..)
                | StatementKind::Labelled(..)
        );
        // What the checker has made of one statement has that one's span, and is one step.
        let is_lowered = match &statement.kind {
            StatementKind::Sequence(inner) => {
                inner.len() > 1 && inner.iter().all(|it| it.span == statement.span)
            }
            StatementKind::With(_, _, body) => body.span == statement.span,
            _ => false,
        };
        if !tests_itself || is_lowered {
            self.observe();
        }
        let observed = self.observed;
        if is_lowered {
            self.observed = Observed::No;
        }

        match &statement.kind {
            StatementKind::Assign(place, value) => self.assign(place, value),
            StatementKind::Initialize(place, initial) => self.initialize(place, initial),
            StatementKind::Call(call) => _ = self.call(call),
            StatementKind::Library(call) => _ = self.library_call(call, None),
            StatementKind::Discard(value) => self.discard(value),
            StatementKind::ForIn(for_in) => self.for_in(for_in),
            StatementKind::Standard(standard) => self.standard_procedure(standard, statement.span),
            StatementKind::Sequence(statements) => {
                statements.iter().for_each(|s| self.statement(s))
            }
            StatementKind::If { arms, otherwise } => self.if_statement(arms, otherwise.as_deref()),
            StatementKind::Case { selector, arms, otherwise } => {
                self.case_statement(selector, arms, otherwise.as_deref());
            }
            StatementKind::While(condition, body) => self.while_loop(condition, body),
            StatementKind::Repeat(body, condition) => self.repeat_loop(body, condition),
            StatementKind::For(for_loop) => self.for_loop(for_loop),
            StatementKind::With(with, record, body) => self.with(*with, record, body),
            StatementKind::Labelled(label, body) => {
                self.place_label(*label);
                self.statement(body);
            }
            StatementKind::Goto(label) => self.goto(*label),
            StatementKind::Exit => self.exit(),
            StatementKind::Break => self.end_iteration(true),
            StatementKind::Continue => self.end_iteration(false),
            StatementKind::Abort => self.emit(Control::Abort),
        }

        self.observed = observed;
        for (slot, ty) in self.ref_counted.open.split_off(open) {
            self.release(slot, ty);
        }
        self.out.release(in_use);
    }

    fn discard(&mut self, value: &Expr) {
        match &value.kind {
            ExprKind::Call(call) => {
                if self.call(call).is_none() {
                    self.emit(Drop)
                }
            }
            _ if self.model.is_scalar(value.ty) => {
                self.expression(value);
                self.emit_all((0..cells_of(value.ty)).map(|_| Drop));
            }
            _ if self.model.is_text(value.ty) => {
                self.text(value);
                self.emit(RuntimeCall::DropText);
            }
            _ => {
                self.structure(value, Purpose::READ);
                self.emit(Drop);
            }
        }
    }

    /// The condition of a statement, which an observer sees as a step.
    pub(super) fn test(&mut self, condition: &Expr, truth: bool, target: Target) {
        self.at(condition.span, Subject::Plain);
        self.observe();
        self.branch(condition, truth, target);
    }

    fn with(&mut self, with: WithId, record: &Place, body: &Statement) {
        let pins_target = self.summaries.statement_frees(body);
        let (saved, pins) =
            self.keep(record, Purpose { may_change: true, pins_parts: true, pins_target });
        self.bytecode.withs.insert(with, saved);
        self.holding(pins, |compiler| compiler.statement(body));
    }
}
