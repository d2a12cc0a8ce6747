//! Prints statements as Ratpas.

use super::Ratpas;
use super::structure::{self, Selection};
use crate::print::Printer;
use crate::source::Span;
use crate::syntax::ast::{CaseArm, IfArm, Otherwise, Statement, StatementKind};

impl<'a> Printer<'a, Ratpas<'a>> {
    fn is_converting(&self) -> bool {
        self.notation.conversion.is_some()
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        use StatementKind as S;
        let span = statement.span;
        match &statement.kind {
            S::If { arms, otherwise } => {
                let written = Selection::new(arms, otherwise);
                self.if_statement(if self.is_converting() {
                    written.simplified()
                } else {
                    written
                });
            }
            S::Case { selector, arms } => {
                self.test_header(span, "switch ", selector, "");
                for (position, CaseArm { labels, body, span }) in arms.iter().enumerate() {
                    if let (Some(first), Some(last)) = (labels.first(), labels.last()) {
                        self.page.lift(span.start, first.span.start);
                        self.header(span.to(last.span), "case ", "", |p| p.expressions(labels));
                    } else {
                        self.word_header(*span, "case else");
                    }
                    self.controlled(body, position + 1 < arms.len());
                }
            }
            S::While { condition, body } => {
                self.test_header(span, "while ", condition, "");
                self.controlled(body, false);
            }
            S::For(for_loop) => {
                self.header(span.to(for_loop.last.span), "", "", |printer| {
                    printer.for_header(for_loop)
                });
                self.controlled(&for_loop.body, false);
            }
            S::ForIn(for_in) => {
                self.for_in_header(span, for_in, "");
                self.controlled(&for_in.body, false);
            }
            S::With { records, body } => {
                let (records, body) = if self.is_converting() {
                    structure::joined_with(records, body)
                } else {
                    (records.iter().collect(), &**body)
                };
                self.header(span.to(records[records.len() - 1].span), "with ", "", |printer| {
                    printer.list(&records, ",", |record| record.span, |p, it| p.designator(it))
                });
                self.controlled(body, false);
            }
            S::Repeat { body, condition } => {
                self.word_header(span, "repeat");
                match &body[..] {
                    _ if self.is_converting() => self.converted(
                        &structure::flatten(body),
                        Span::new(span.start, condition.span.start),
                        false,
                    ),
                    [only] => self.controlled(only, false),
                    _ => self
                        .indented(|printer| body.iter().for_each(|inner| printer.statement(inner))),
                }
                self.closing(condition.span, "until ", "", |printer| printer.expression(condition));
            }
            S::Group(statements) => self.braces(&statements.iter().collect::<Vec<_>>(), span),
            S::Assign { target, value } => {
                self.line(span, |printer| printer.assignment(target, value))
            }
            S::Call(call) => self.line(span, |printer| printer.designator(call)),
            S::Abort | S::Goto(_) => self.line(span, |printer| printer.text("abort")),
            S::Empty => self.page.lead_up_to(span.start),
            S::Skip | S::Damaged | S::Update { .. } | S::Labelled { .. } | S::Return(_) => {
                self.line(span, |printer| printer.text("skip"))
            }
        }
    }

    fn if_statement(&mut self, Selection { arms, otherwise }: Selection) {
        for (position, IfArm { keyword, condition, body }) in arms.iter().enumerate() {
            self.test_header(*keyword, if position == 0 { "if " } else { "elif " }, condition, "");
            self.controlled(body, position + 1 < arms.len() || otherwise.is_some());
        }
        if let Some(Otherwise { keyword, body }) = otherwise {
            self.header(*keyword, "else", "", |_| ());
            self.controlled(body, false);
        }
    }

    fn controlled(&mut self, body: &Statement, has_next_arm: bool) {
        match body.kind {
            _ if self.is_converting() => {
                self.converted(&structure::flatten_one(body), body.span, has_next_arm)
            }
            StatementKind::Group(_) => self.statement(body),
            _ => self.indented(|printer| printer.statement(body)),
        }
    }

    /// Prints what a Pascal statement controls, in braces only if it needs them.
    fn converted(&mut self, statements: &[&Statement], span: Span, has_next_arm: bool) {
        match statements {
            [] => self.indented(|printer| {
                printer.line(Span::point(span.end), |printer| printer.text("skip"))
            }),
            [only] if !(has_next_arm && structure::takes_another_arm(only)) => {
                self.indented(|printer| printer.statement(only))
            }
            _ => self.braces(statements, span),
        }
    }

    fn braces(&mut self, statements: &[&Statement], span: Span) {
        self.header(Span::point(span.start), "{", "", |_| ());
        self.indented(|printer| {
            statements.iter().for_each(|statement| printer.statement(statement))
        });
        self.closing(Span::point(span.end), "}", "", |_| ());
    }
}
