//! Prints statements as Pascal. Each is given the text that must follow it on its last line.

use super::notation::{END_LABEL, Pascal};
use crate::print::Printer;
use crate::source::Span;
use crate::syntax::ast::{CaseArm, Expr, IfArm, Label, Otherwise, Statement, StatementKind};

impl Printer<'_, Pascal<'_>> {
    pub(super) fn sequence(&mut self, statements: &[Statement], last_ending: &str) {
        let is_empty = |statement: &Statement| matches!(statement.kind, StatementKind::Empty);
        let last = statements.iter().rposition(|statement| !is_empty(statement));
        for (position, statement) in statements.iter().enumerate() {
            match statement.kind {
                StatementKind::Empty => self.page.lead_up_to(statement.span.start),
                _ => self
                    .statement(statement, if Some(position) == last { last_ending } else { ";" }),
            }
        }
    }

    fn statement(&mut self, statement: &Statement, ending: &str) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::If { arms, otherwise } => {
                self.if_statement(arms, otherwise.as_deref(), ending)
            }
            StatementKind::Case { selector, arms } => {
                self.case_statement(selector, arms, span, ending)
            }
            StatementKind::While { condition, body } => {
                self.test_header(span, "while ", condition, " do");
                self.controlled(body, ending);
            }
            StatementKind::For(for_loop) => {
                self.header(span.to(for_loop.last.span), "", " do", |p| p.for_header(for_loop));
                self.controlled(&for_loop.body, ending);
            }
            StatementKind::ForIn(for_in) => {
                self.for_in_header(span, for_in, " do");
                self.controlled(&for_in.body, ending);
            }
            StatementKind::With { records, body } => {
                self.header(span.to(records[records.len() - 1].span), "with ", " do", |printer| {
                    printer.list(records, ",", |record| record.span, Self::designator)
                });
                self.controlled(body, ending);
            }
            StatementKind::Repeat { body, condition } => {
                self.word_header(span, "repeat");
                self.indented(|printer| printer.sequence(ungrouped(body), ""));
                self.closing(condition.span, "until ", ending, |p| p.expression(condition));
            }
            StatementKind::Group(statements) => self.compound(statements, span, ending),
            StatementKind::Labelled { label, body } => {
                let depth = self.page.indent.min(1);
                self.page.indent -= depth;
                self.header(label.span, &self.label(label), ":", |_| ());
                self.page.indent += depth;
                self.statement(body, ending);
            }
            StatementKind::Empty | StatementKind::Damaged if ending.is_empty() => {}
            _ => self.line(span, |printer| {
                printer.basic(statement);
                printer.text(ending);
            }),
        }
    }

    fn basic(&mut self, statement: &Statement) {
        use StatementKind as S;
        match &statement.kind {
            S::Assign { target, value } => self.assignment(target, value),
            S::Update { target, change } => {
                self.designator(target);
                self.text(&format!(" {}=", change.operator.text()));
                self.page.gap_if_needed(change.operand.span.start);
                self.expression(&change.operand);
            }
            S::Call(call) => self.designator(call),
            S::Goto(label) => self.text(&format!("goto {}", self.label(label))),
            S::Abort => self.text(&format!("goto {END_LABEL}")),
            S::Skip => self.page.text(self.notation.skip.as_deref().unwrap_or_default()),
            // These are printed as nothing, rewritten before, or printed by `statement`.
            S::Empty | S::Damaged | S::Return(_) | S::Group(_) | S::Labelled { .. } => {}
            S::If { .. } | S::Case { .. } | S::With { .. } => {}
            S::While { .. } | S::Repeat { .. } | S::For(_) | S::ForIn(_) => {}
        }
    }

    pub(super) fn label(&self, label: &Label) -> String {
        match label.name {
            Some(_) => self.sources.text(label.span).to_owned(),
            None => label.value.to_string(),
        }
    }

    fn controlled(&mut self, body: &Statement, ending: &str) {
        match body.kind {
            StatementKind::Group(_) => self.statement(body, ending),
            _ => self.indented(|printer| printer.statement(body, ending)),
        }
    }

    fn compound(&mut self, statements: &[Statement], span: Span, ending: &str) {
        self.header(Span::point(span.start), "begin", "", |_| ());
        self.indented(|printer| printer.sequence(statements, ""));
        self.closing(Span::point(span.end), "end", ending, |_| ());
    }

    fn if_statement(&mut self, arms: &[IfArm], otherwise: Option<&Otherwise>, ending: &str) {
        for (position, IfArm { keyword, condition, body }) in arms.iter().enumerate() {
            let words = if position == 0 { "if " } else { "else if " };
            self.test_header(*keyword, words, condition, " then");
            match position + 1 == arms.len() && otherwise.is_none() {
                true => self.controlled(body, ending),
                // An open `if` at the end of this arm would take the `else` for itself.
                false if body.ends_in_open_if() => {
                    self.compound(std::slice::from_ref(body), body.span, "")
                }
                false => self.controlled(body, ""),
            }
        }
        if let Some(Otherwise { keyword, body }) = otherwise {
            self.header(*keyword, "else", "", |_| ());
            self.controlled(body, ending);
        }
    }

    fn case_statement(&mut self, selector: &Expr, arms: &[CaseArm], span: Span, ending: &str) {
        self.test_header(span, "case ", selector, " of");
        for (position, CaseArm { labels, body, span }) in arms.iter().enumerate() {
            let (Some(first), Some(last)) = (labels.first(), labels.last()) else {
                self.word_header(*span, "else");
                self.indented(|printer| {
                    printer.sequence(ungrouped(std::slice::from_ref(body)), "")
                });
                continue;
            };
            self.indented(|printer| {
                printer.page.lift(span.start, first.span.start);
                printer.header(span.to(last.span), "", ":", |printer| printer.expressions(labels));
                let separator = if position + 1 < arms.len() { ";" } else { "" };
                printer.indented(|printer| printer.statement(body, separator));
            });
        }
        self.closing(Span::point(span.end), "end", ending, |_| ());
    }
}

/// `repeat` and the `else` of a `case` need no `begin` and `end` around their statements.
fn ungrouped(body: &[Statement]) -> &[Statement] {
    match body {
        [Statement { kind: StatementKind::Group(inner), .. }] => inner,
        _ => body,
    }
}
