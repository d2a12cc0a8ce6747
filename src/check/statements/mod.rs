//! Checks statements, and turns some into plainer ones.
//! Begin with `statement_within`, which has an arm for each kind.

pub mod cases;
mod changes;
pub mod labels;
pub mod loops;
pub mod threats;
pub mod withs;

use crate::check::Checker;
use crate::check::statements::labels::Site;
use crate::diagnostic::codes;
use crate::model::typed::{self, Expr, Place, Statement, StatementKind};
use crate::model::{Role, SymbolKind, TypeId};
use crate::source::Span;
use crate::syntax::ast::{self, StatementKind as Written};

/// Stands for a statement that does nothing, or that has an error.
pub const NOTHING: StatementKind = StatementKind::Sequence(Vec::new());

impl<'a> Checker<'a> {
    /// Checks the statements of a sequence that covers `reach`.
    pub fn sequence(
        &mut self,
        statements: &'a [ast::Statement],
        reach: Span,
        is_outermost: bool,
    ) -> Vec<Statement> {
        statements
            .iter()
            .map(|statement| self.statement_within(statement, reach, is_outermost))
            .collect()
    }

    pub fn statement(&mut self, statement: &'a ast::Statement) -> Statement {
        self.statement_within(statement, statement.span, false)
    }

    fn statement_within(
        &mut self,
        statement: &'a ast::Statement,
        reach: Span,
        is_outermost: bool,
    ) -> Statement {
        let span = statement.span;
        let kind = match &statement.kind {
            Written::Assign { target, value } => match self.assignment_target(target) {
                Some(place) => self.assign(place, value),
                None => {
                    self.salvage_value(value);
                    NOTHING
                }
            },
            Written::Call(call) => self.procedure_call(call).unwrap_or(NOTHING),
            Written::If { arms, otherwise } => StatementKind::If {
                arms: arms
                    .iter()
                    .map(|arm| (self.condition(&arm.condition), self.statement(&arm.body)))
                    .collect(),
                otherwise: otherwise.as_ref().map(|last| Box::new(self.statement(&last.body))),
            },
            Written::Case { selector, arms } => self.case(selector, arms, span),
            Written::While { condition, body } => StatementKind::While(
                self.condition(condition),
                Box::new(self.in_loop(|checker| checker.statement(body))),
            ),
            Written::Repeat { body, condition } => {
                let kind = StatementKind::Sequence(
                    self.in_loop(|checker| checker.sequence(body, span, false)),
                );
                StatementKind::Repeat(Box::new(Statement { kind, span }), self.condition(condition))
            }
            Written::For(for_loop) => self.for_loop(for_loop),
            Written::With { records, body } => self.with(records, body, span),
            Written::Group(statements) => {
                StatementKind::Sequence(self.sequence(statements, span, false))
            }
            Written::Labelled { label, body } => {
                let label = self.set_label(*label, Site { label: label.span, reach, is_outermost });
                let body = Box::new(self.statement(body));
                label.map_or(NOTHING, |label| StatementKind::Labelled(label, body))
            }
            Written::Goto(label) => self.goto(*label).map_or(NOTHING, StatementKind::Goto),
            Written::Abort => StatementKind::Abort,
            Written::Skip | Written::Empty | Written::Return(_) => NOTHING,
            Written::Update { target, change } => {
                self.update(target, change, span).unwrap_or(NOTHING)
            }
            Written::ForIn(for_in) => self.for_in(for_in),
            Written::Damaged => {
                self.assume_results_are_set();
                self.jumps.note_damage(self.routine());
                NOTHING
            }
        };

        Statement { kind, span }
    }

    pub fn assignment_target(&mut self, target: &'a ast::Designator) -> Option<Place> {
        let resolved = self.resolve_designator(target)?;
        let symbol = resolved.found.symbol;
        if let SymbolKind::Routine(function) = self.model.symbols[symbol].kind
            && let Some(result) = self.model.routines[function].result
            && (!self.dialect.structured_results || resolved.suffixes.is_empty())
            && !(self.dialect.readable_result && self.enclosing_function(symbol).is_some())
        {
            let name = self.model.spelling(symbol);
            let text =
                if !self.model.routine_chain(self.routine()).any(|routine| routine == function) {
                    format!("the result of `{name}` can be set only inside `{name}`")
                } else if !resolved.suffixes.is_empty() {
                    format!("the result of `{name}` is set as a whole, by `{name} := ...`")
                } else {
                    self.results.note_set(function);
                    return Some(self.entire_variable(result, target.span));
                };
            self.error(codes::BAD_RESULT, target.span, text);
            return None;
        }
        let access = self.assignable_place(resolved)?;
        Some(self.change(access))
    }

    pub fn assign(&mut self, target: Place, written: &'a ast::Expr) -> StatementKind {
        let value = self.expression_for(written, target.ty);
        let assignment = self.assign_value(target, value);
        if let StatementKind::Assign(_, converted) = &assignment {
            self.record_value(written, converted);
        }
        assignment
    }

    pub fn assign_value(&mut self, target: Place, value: Expr) -> StatementKind {
        let is_result =
            target.entire().is_some_and(|v| self.model.variable(v).role == Role::Result);
        let article = if is_result { "the result of " } else { "" };
        let value = self
            .fit(value, target.ty, |checker| format!("{article}`{}`", checker.text(target.span)));
        StatementKind::Assign(target, value)
    }

    fn condition(&mut self, condition: &'a ast::Expr) -> typed::Expr {
        let condition = self.expression(condition);
        self.require(&condition, TypeId::BOOLEAN, "a condition");
        condition
    }
}
