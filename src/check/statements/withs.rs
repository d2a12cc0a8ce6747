//! Checks `with`, which opens the fields of a record.

use rustc_hash::FxHashMap;

use super::NOTHING;
use crate::check::Checker;
use crate::check::expressions::designators::{Access, ReadOnly};
use crate::check::expressions::operands::Operand;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Place, Statement, StatementKind};
use crate::model::{RecordId, ScopeKind, TypeId, TypeKind, WithId};
use crate::source::Span;
use crate::syntax::ast;

#[derive(Default)]
pub struct OpenRecords {
    read_only: FxHashMap<WithId, ReadOnly>,
}

impl OpenRecords {
    /// What makes the record of a `with` read-only.
    pub fn read_only(&self, with: WithId) -> Option<ReadOnly> {
        self.read_only.get(&with).copied()
    }
}

impl<'a> Checker<'a> {
    pub fn with(
        &mut self,
        records: &'a [ast::Designator],
        body: &'a ast::Statement,
        span: Span,
    ) -> StatementKind {
        let Some((first, others)) = records.split_first() else { return self.statement(body).kind };
        let inside = Span::new(first.span.end, span.end);
        let mut statements = Vec::new();
        let opened =
            self.record_to_open(first, &mut statements).and_then(|access| self.open_record(access));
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
        let kind =
            opened.map_or(NOTHING, |(with, _, place)| StatementKind::With(with, place, body));

        if statements.is_empty() {
            return kind;
        }
        statements.push(Statement { kind, span });
        StatementKind::Sequence(statements)
    }

    /// A function's result, or a part of one, is first put into a variable by one of the `statements`.
    fn record_to_open(
        &mut self,
        written: &'a ast::Designator,
        statements: &mut Vec<Statement>,
    ) -> Option<Access> {
        if !self.dialect.with_on_results {
            return self.variable(written);
        }
        let value = match self.designator_operand(written)? {
            Operand::Variable(access) if !matches!(access.read_only, Some(ReadOnly::Value)) => {
                return Some(access);
            }
            other => self.value_of(other)?,
        };
        let place = self.hidden_variable(value.ty, written.span);
        statements.push(Statement {
            kind: StatementKind::Assign(place.clone(), value),
            span: written.span,
        });
        Some(Access { place, read_only: None })
    }

    fn open_record(
        &mut self,
        Access { place, read_only }: Access,
    ) -> Option<(WithId, RecordId, Place)> {
        if let &TypeKind::Record(record) = self.model.type_kind(place.ty) {
            let with = self.model.withs.push(place.ty);
            self.withs.read_only.extend(read_only.map(|export| (with, export)));
            return Some((with, record, place));
        }
        if place.ty != TypeId::ERROR {
            let text =
                format!("`with` opens a record, but {}", self.what_it_is(place.span, place.ty));
            let mut diagnostic = Diagnostic::new(codes::TYPE_MISMATCH, place.span, text);
            if self.model.is_pointer(place.ty) {
                diagnostic = diagnostic.insert("follow the pointer", place.span.end, "^");
            }
            self.report(diagnostic);
        }
        None
    }
}
