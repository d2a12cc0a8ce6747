//! Checks statements.

use ast::StatementKind as Written;
use typed::{ForLoop, Place, Statement, StatementKind};

use super::designators::Access;
use super::labels::Site;
use super::records::CaseLabels;
use super::*;

/// Stands for a statement that does nothing, or that has an error.
const NOTHING: StatementKind = StatementKind::Sequence(Vec::new());

impl<'a> Checker<'a> {
    /// Checks the statements of a sequence that covers `reach`.
    pub(super) fn sequence(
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

    fn statement(&mut self, statement: &'a ast::Statement) -> Statement {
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
                    self.expression(value);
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
            Written::Case { selector, arms } => self.case(selector, arms),
            Written::While { condition, body } => {
                StatementKind::While(self.condition(condition), Box::new(self.statement(body)))
            }
            Written::Repeat { body, condition } => {
                let kind = StatementKind::Sequence(self.sequence(body, span, false));
                StatementKind::Repeat(Box::new(Statement { kind, span }), self.condition(condition))
            }
            Written::For(for_loop) => self.for_loop(for_loop),
            Written::With { records, body } => self.with(records, body, span),
            Written::Group(statements) => {
                StatementKind::Sequence(self.sequence(statements, span, false))
            }
            Written::Labelled { label, body } => {
                let label =
                    self.set_label(label.value, Site { label: label.span, reach, is_outermost });
                let body = Box::new(self.statement(body));
                label.map_or(NOTHING, |label| StatementKind::Labelled(label, body))
            }
            Written::Goto(label) => self.goto(*label).map_or(NOTHING, StatementKind::Goto),
            Written::Abort => StatementKind::Abort,
            Written::Skip | Written::Empty | Written::Return(_) => NOTHING,
            Written::Damaged => {
                self.results_assigned.extend(self.model.routine_chain(self.routine()));
                self.jumps.damaged.insert(self.routine());
                NOTHING
            }
        };
        Statement { kind, span }
    }

    fn assignment_target(&mut self, target: &'a ast::Designator) -> Option<Place> {
        let resolved = self.resolve_designator(target)?;
        let symbol = resolved.found.symbol;
        if let SymbolKind::Routine(function) = self.model.symbols[symbol].kind
            && let Some(result) = self.model.routines[function].result
        {
            let name = self.model.spelling(symbol);
            let text =
                if !self.model.routine_chain(self.routine()).any(|routine| routine == function) {
                    format!("the result of `{name}` can be set only inside `{name}`")
                } else if !resolved.suffixes.is_empty() {
                    format!("the result of `{name}` is set as a whole, by `{name} := ...`")
                } else {
                    self.results_assigned.insert(function);
                    return Some(self.entire_variable(result, target.span));
                };
            self.error(codes::BAD_RESULT, target.span, text);
            return None;
        }
        let access = self.assignable_place(resolved)?;
        Some(self.change(access))
    }

    pub(super) fn assign(&mut self, target: Place, value: &'a ast::Expr) -> StatementKind {
        let value = self.expression(value);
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

    fn case(&mut self, selector: &'a ast::Expr, arms: &'a [ast::CaseArm]) -> StatementKind {
        let selector = self.expression(selector);
        let is_ordinal = self.require_ordinal(&selector, "the value that chooses a case");
        let ty = if is_ordinal { selector.ty } else { TypeId::ERROR };
        let mut seen = CaseLabels::default();
        let arms = arms.iter().map(|arm| {
            let labels = arm.labels.iter().filter(|_| is_ordinal);
            let values = labels.filter_map(|label| self.case_label(label, ty, &mut seen)).collect();
            (values, self.statement(&arm.body))
        });
        StatementKind::Case { arms: arms.collect(), selector }
    }

    fn for_loop(&mut self, written: &'a ast::ForLoop) -> StatementKind {
        let name = &written.variable;
        let resolved = self.resolve(name).map(|found| designators::Resolved {
            found,
            name_span: name.span,
            suffixes: &[],
            span: name.span,
        });
        let access = resolved.and_then(|resolved| self.assignable_place(resolved));
        let variable = access.as_ref().and_then(|access| access.place.entire());
        let ty =
            access.as_ref().map(|access| access.place.ty).filter(|&ty| self.model.is_ordinal(ty));
        let [first, last] =
            [(&written.first, "the loop's first value"), (&written.last, "the loop's last value")]
                .map(|(value, role)| {
                    let value = self.expression(value);
                    self.require(&value, ty.unwrap_or(TypeId::ERROR), role);
                    value
                });
        let body = self.controlled_by(access, |checker| checker.statement(&written.body));
        variable.map_or(NOTHING, |variable| {
            StatementKind::For(Box::new(ForLoop {
                variable,
                first,
                last,
                downward: written.downward,
                body,
            }))
        })
    }

    fn with(
        &mut self,
        records: &'a [ast::Designator],
        body: &'a ast::Statement,
        span: Span,
    ) -> StatementKind {
        let Some((first, others)) = records.split_first() else { return self.statement(body).kind };
        let inside = Span::new(first.span.end, span.end);
        let opened = self.variable(first).and_then(|access| self.open_record(access));
        let scope = match opened {
            Some((with, record, _)) => self.inner_scope(ScopeKind::With(with, record), inside),
            None => {
                let unknown_fields = self.inner_scope(ScopeKind::Record, inside);
                self.unknown.incomplete.insert(unknown_fields);
                unknown_fields
            }
        };
        let kind = self.within(scope, |checker| checker.with(others, body, span));
        let body =
            Box::new(Statement { kind, span: if others.is_empty() { body.span } else { span } });
        opened.map_or(NOTHING, |(with, _, place)| StatementKind::With(with, place, body))
    }

    fn open_record(
        &mut self,
        Access { place, read_only }: Access,
    ) -> Option<(WithId, RecordId, Place)> {
        if let &Shape::Record(record) = self.model.shape(place.ty) {
            let with = self.model.withs.push(place.ty);
            self.withs.insert(with, read_only);
            return Some((with, record, place));
        }
        if place.ty != TypeId::ERROR {
            let text = format!(
                "`with` opens a record, but `{}` is {}",
                self.text(place.span),
                self.a_value_of(place.ty)
            );
            let mut diagnostic = Diagnostic::new(codes::TYPE_MISMATCH, place.span, text);
            if self.model.is_pointer(place.ty) {
                diagnostic = diagnostic.replace(
                    "follow the pointer",
                    Span::new(place.span.end, place.span.end),
                    "^",
                );
            }
            self.report(diagnostic);
        }
        None
    }
}
