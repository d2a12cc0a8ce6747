//! Checks `with`, which opens the fields of a record.

use rustc_hash::FxHashMap;

use super::NOTHING;
use crate::check::Checker;
use crate::check::expressions::designators::Access;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Place, Statement, StatementKind};
use crate::model::{RecordId, ScopeKind, Shape, TypeId, WithId};
use crate::source::Span;
use crate::syntax::ast;

#[derive(Default)]
pub struct OpenRecords {
    read_only: FxHashMap<WithId, Span>,
}

impl OpenRecords {
    /// The export mark that makes the record of a `with` read-only.
    pub fn read_only(&self, with: WithId) -> Option<Span> {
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
            self.withs.read_only.extend(read_only.map(|mark| (with, mark)));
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
