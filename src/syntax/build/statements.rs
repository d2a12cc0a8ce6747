//! Builds statements.

use super::*;

impl<R: Grammar> Builder<'_, R> {
    pub fn statements(&self, pair: Pair<R>) -> Built<Vec<Statement>> {
        let pairs = self.parts(pair).filter(|pair| self.kind(pair) != Kind::EmptyStatement);
        collect(pairs.map(|pair| self.statement(pair)))
    }

    fn statement(&self, pair: Pair<R>) -> Built<Statement> {
        let kind = self.kind(&pair);
        let (span, parts) = self.open(pair);
        Ok(Statement { kind: self.nested(span, || self.statement_kind(kind, parts))?, span })
    }

    fn statement_kind(&self, kind: Kind, mut parts: Parts<R>) -> Built<StatementKind> {
        let inner = |pair| self.statement(pair).map(Box::new);
        Ok(match kind {
            Kind::SimpleStatement => {
                let target = self.designator(parts.expect())?;
                match parts.next() {
                    Some(value) => StatementKind::Assign { target, value: self.expression(value)? },
                    None => StatementKind::Call(target),
                }
            }
            Kind::IfStatement => self.if_statement(parts.pairs)?,
            Kind::CaseStatement => StatementKind::Case {
                selector: self.expression(parts.expect())?,
                arms: collect(parts.map(|arm| self.case_arm(arm)))?,
            },
            Kind::WhileStatement => StatementKind::While {
                condition: self.expression(parts.expect())?,
                body: inner(parts.expect())?,
            },
            Kind::RepeatStatement => StatementKind::Repeat {
                body: self.statements(parts.expect())?,
                condition: self.expression(parts.expect())?,
            },
            Kind::ForStatement => StatementKind::For(Box::new(ForLoop {
                variable: self.ident(parts.expect()),
                first: self.expression(parts.expect())?,
                downward: parts.at(Token::Downto),
                last: self.expression(parts.expect())?,
                body: self.statement(parts.expect())?,
            })),
            Kind::WithStatement => {
                let records = std::iter::from_fn(|| parts.next_if(Kind::Designator));
                let records = collect(records.map(|record| self.designator(record)))?;
                if let Some(excess) = records.get(limits::NESTING) {
                    return Err(too_deep(excess.span));
                }
                StatementKind::With { records, body: inner(parts.expect())? }
            }
            Kind::Group => StatementKind::Group(self.statements(parts.expect())?),
            Kind::LabelledStatement => StatementKind::Labelled {
                label: self.label(parts.expect()),
                body: inner(parts.expect())?,
            },
            Kind::GotoStatement => StatementKind::Goto(self.label(parts.expect())),
            Kind::ReturnStatement => {
                StatementKind::Return(parts.next().map(|value| self.expression(value)).transpose()?)
            }
            Kind::SkipStatement => StatementKind::Skip,
            Kind::AbortStatement => StatementKind::Abort,
            Kind::EmptyStatement => StatementKind::Empty,
            _ => StatementKind::Damaged,
        })
    }

    fn if_statement(&self, pairs: Pairs<R>) -> Built<StatementKind> {
        let mut parts = Parts { pairs, kinds: &self.kinds };
        let mut arms = Vec::new();
        loop {
            let words = parts.pairs.clone().take_while(|p| matches!(self.kind(p), Kind::Token(_)));
            let keyword = words.map(|word| self.token_span(&word)).reduce(Span::to);
            let Some(keyword) = keyword else { break };
            let condition = self.expression(parts.expect())?;
            arms.push(IfArm { keyword, condition, body: self.statement(parts.expect())? });
        }
        arms.shrink_to_fit();
        let otherwise = parts.next().map(|pair| -> Built<_> {
            let (span, mut parts) = self.open(pair);
            let keyword = Span::new(span.start, span.start + "else".len() as u32);
            Ok(Box::new(Otherwise { keyword, body: self.statement(parts.expect())? }))
        });
        Ok(StatementKind::If { arms, otherwise: otherwise.transpose()? })
    }

    fn case_arm(&self, pair: Pair<R>) -> Built<CaseArm> {
        let (span, mut parts) = self.open(pair);
        let labels = self.expressions(parts.expect())?;
        Ok(CaseArm { labels, body: self.statement(parts.expect())?, span })
    }
}
