//! Prints statements as Pascal. Each is given the text that must follow it on its last line.

use super::*;

impl Printer<'_, Pascal<'_>> {
    pub(super) fn sequence(&mut self, statements: &[Statement], last_ending: &str) {
        for (position, statement) in statements.iter().enumerate() {
            self.statement(
                statement,
                if position + 1 < statements.len() { ";" } else { last_ending },
            );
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
                self.header(span.to(condition.span), "while ", " do", |printer| {
                    printer.expression(condition)
                });
                self.controlled(body, ending);
            }
            StatementKind::For(for_loop) => {
                self.header(span.to(for_loop.last.span), "", " do", |printer| {
                    printer.for_header(for_loop)
                });
                self.controlled(&for_loop.body, ending);
            }
            StatementKind::With { records, body } => {
                self.header(span.to(records[records.len() - 1].span), "", " do", |printer| {
                    printer.with_header(records)
                });
                self.controlled(body, ending);
            }
            StatementKind::Repeat { body, condition } => {
                self.header(
                    Span::new(span.start, span.start + "repeat".len() as u32),
                    "repeat",
                    "",
                    |_| (),
                );
                self.indented(|printer| printer.sequence(ungrouped(body), ""));
                self.closing(condition.span, "until ", ending, |printer| {
                    printer.expression(condition)
                });
            }
            StatementKind::Group(statements) => self.compound(statements, span, ending),
            StatementKind::Labelled { label, body } => {
                let depth = self.page.indent.min(1);
                self.page.indent -= depth;
                self.header(label.span, &format!("{}:", label.value), "", |_| ());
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
        match &statement.kind {
            StatementKind::Assign { target, value } => self.assignment(target, value),
            StatementKind::Call(call) => self.designator(call),
            StatementKind::Goto(label) => self.text(&format!("goto {}", label.value)),
            StatementKind::Abort => self.text(&format!("goto {END_LABEL}")),
            StatementKind::Skip => self.page.text(self.dialect.skip.as_deref().unwrap_or_default()),
            _ => {}
        }
    }

    fn controlled(&mut self, body: &Statement, ending: &str) {
        match body.kind {
            StatementKind::Group(_) => self.statement(body, ending),
            _ => self.indented(|printer| printer.statement(body, ending)),
        }
    }

    fn compound(&mut self, statements: &[Statement], span: Span, ending: &str) {
        self.header(point(span.start), "begin", "", |_| ());
        self.indented(|printer| printer.sequence(statements, ""));
        self.closing(point(span.end), "end", ending, |_| ());
    }

    fn if_statement(&mut self, arms: &[IfArm], otherwise: Option<&Otherwise>, ending: &str) {
        for (position, IfArm { keyword, condition, body }) in arms.iter().enumerate() {
            self.header(
                keyword.to(condition.span),
                if position == 0 { "if " } else { "else if " },
                " then",
                |p| p.expression(condition),
            );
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
        self.header(span.to(selector.span), "case ", " of", |printer| printer.expression(selector));
        self.indented(|printer| {
            for (position, CaseArm { labels, body, span }) in arms.iter().enumerate() {
                let separator = if position + 1 < arms.len() { ";" } else { "" };
                printer.header(span.to(labels[labels.len() - 1].span), "", ":", |printer| {
                    printer.expressions(labels)
                });
                printer.indented(|printer| printer.statement(body, separator));
            }
        });
        self.closing(point(span.end), "end", ending, |_| ());
    }
}

/// `repeat` needs no `begin` and `end` around its statements.
fn ungrouped(body: &[Statement]) -> &[Statement] {
    match body {
        [Statement { kind: StatementKind::Group(inner), .. }] => inner,
        _ => body,
    }
}
