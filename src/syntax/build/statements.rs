//! Builds statements.

use pest::iterators::{Pair, Pairs};

use super::{Builder, Built, Parts, collect, too_deep};
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{
    CaseArm, Expr, ExprKind, ForIn, ForLoop, IfArm, Link, Operator, Otherwise, Statement,
    StatementKind,
};
use crate::syntax::grammar::{Grammar, Kind, Token};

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
            Kind::SimpleStatement => self.simple_statement(parts)?,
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
            Kind::ForInStatement => StatementKind::ForIn(Box::new(ForIn {
                variable: self.ident(parts.expect()),
                collection: self.expression(parts.expect())?,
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

    fn simple_statement(&self, mut parts: Parts<R>) -> Built<StatementKind> {
        let target = self.designator(parts.expect())?;
        let Some(next) = parts.next() else { return Ok(StatementKind::Call(target)) };
        if self.kind(&next) != Kind::Update {
            return Ok(StatementKind::Assign { target, value: self.expression(next)? });
        }
        let operator = match next.as_str() {
            "+=" => Operator::Add,
            "-=" => Operator::Subtract,
            "*=" => Operator::Multiply,
            _ => Operator::Divide,
        };
        let (operator_span, operand) = (self.token_span(&next), self.expression(parts.expect())?);
        Ok(StatementKind::Update {
            target,
            change: Box::new(Link { operator, operator_span, operand }),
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
        let labels = parts.next_if(Kind::CaseLabels).map(|labels| self.case_labels(labels));
        let labels = labels.transpose()?.unwrap_or_default();
        let body = match parts.next_if(Kind::Statements) {
            Some(several) => self.as_one_statement(several)?,
            None => self.statement(parts.expect())?,
        };
        Ok(CaseArm { labels, body, span })
    }

    fn as_one_statement(&self, pair: Pair<R>) -> Built<Statement> {
        let whole = self.span(&pair);
        let mut all = self.statements(pair)?;
        Ok(match &all[..] {
            [] => Statement { kind: StatementKind::Empty, span: whole },
            [_] => all.remove(0),
            [first, .., last] => {
                Statement { span: first.span.to(last.span), kind: StatementKind::Group(all) }
            }
        })
    }

    pub(super) fn case_labels(&self, pair: Pair<R>) -> Built<Vec<Expr>> {
        collect(self.parts(pair).map(|label| self.case_label(label)))
    }

    fn case_label(&self, pair: Pair<R>) -> Built<Expr> {
        if self.kind(&pair) != Kind::LabelRange {
            return self.expression(pair);
        }
        let mut parts = self.parts(pair);
        let first = self.expression(parts.expect())?;
        let Some(last) = parts.next().map(|last| self.expression(last)).transpose()? else {
            return Ok(first);
        };
        let span = first.span.to(last.span);
        Ok(self.node(ExprKind::Range(Box::new(first), Box::new(last)), span))
    }
}
