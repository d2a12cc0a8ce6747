//! Compiles statements.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::{Service, Subject, Target};
use crate::model::WithId;
use crate::model::typed::{Expr, Place, Statement, StatementKind};

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        let mark = self.out.temporaries();
        self.at(statement.span, Subject::Plain);
        let tests_itself = matches!(
            statement.kind,
            StatementKind::Sequence(_)
                | StatementKind::If { .. }
                | StatementKind::While(..)
                | StatementKind::Repeat(..)
                | StatementKind::Labelled(..)
        );
        if !tests_itself {
            self.observe();
        }
        match &statement.kind {
            StatementKind::Assign(place, value) => self.assign(place, value),
            StatementKind::Call(call) => self.call(call),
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
            StatementKind::Break => self.leave_pass(true),
            StatementKind::Continue => self.leave_pass(false),
            _ => self.service(Service::Abort),
        }
        self.out.release(mark);
    }

    /// The condition of a statement, which an observer sees as a step.
    pub(super) fn test(&mut self, condition: &Expr, truth: bool, target: Target) {
        self.at(condition.span, Subject::Plain);
        self.observe();
        self.branch(condition, truth, target);
    }

    fn with(&mut self, with: WithId, record: &Place, body: &Statement) {
        let pins_target = self.survey.statement_frees(self.model, body);
        let (handle, pins) =
            self.keep(record, Purpose { may_change: true, pins_parts: true, pins_target });
        self.withs.insert(with, handle);
        self.holding(pins, |compiler| compiler.statement(body));
    }
}
