//! Builds expressions and constants, with pest's Pratt parser.

use std::collections::BTreeMap;

use pest::iterators::{Pair, Pairs};
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::{Builder, Built, collect, too_deep};
use crate::limits;
use crate::source::Span;
use crate::syntax::Notation;
use crate::syntax::ast::{
    Argument, Designator, Expr, ExprKind, Ident, Link, Operator, Precedence, SetMember, Suffix,
    SuffixKind, UnaryOperator,
};
use crate::syntax::grammar::{Grammar, Kind, Token};

fn binary_operator(kind: Kind) -> Option<Operator> {
    let Kind::Token(token) = kind else { return None };
    Some(match token {
        Token::Plus => Operator::Add,
        Token::Minus => Operator::Subtract,
        Token::Star => Operator::Multiply,
        Token::Slash => Operator::Divide,
        Token::Div => Operator::Div,
        Token::Mod => Operator::Mod,
        Token::And => Operator::And,
        Token::Or => Operator::Or,
        Token::Equal => Operator::Equal,
        Token::NotEqual => Operator::NotEqual,
        Token::Less => Operator::Less,
        Token::LessEqual => Operator::LessEqual,
        Token::Greater => Operator::Greater,
        Token::GreaterEqual => Operator::GreaterEqual,
        Token::In => Operator::In,
        Token::Xor => Operator::Xor,
        Token::Shl => Operator::ShiftLeft,
        Token::Shr => Operator::ShiftRight,
        Token::Power => Operator::Power,
        Token::SymmetricDifference => Operator::SymmetricDifference,
        _ => return None,
    })
}

pub(super) fn operator_table<R: Grammar>(kinds: &[Kind]) -> PrattParser<R> {
    // A prefix sorts just after the infix operators of its level, so that it binds tighter.
    let mut levels: BTreeMap<(Precedence, bool), Vec<Op<R>>> = BTreeMap::new();
    for &rule in R::rules() {
        let kind = kinds[rule.index()];
        let prefix_level = match kind {
            Kind::Token(Token::Not) if R::NOTATION == Notation::Ratpas => {
                Some(Precedence::Negation)
            }
            Kind::Token(Token::Not) => Some(Precedence::Factor),
            Kind::FactorSign => Some(Precedence::Multiplying),
            Kind::TermSign => Some(Precedence::Adding),
            _ => None,
        };
        if let Some(level) = prefix_level {
            levels.entry((level, true)).or_default().push(Op::prefix(rule));
        } else if let Some(operator) = binary_operator(kind) {
            let level = (operator.precedence(R::LANGUAGE), false);
            levels.entry(level).or_default().push(Op::infix(rule, Assoc::Left));
        }
    }
    let levels = levels.into_values().filter_map(|ops| ops.into_iter().reduce(|a, b| a | b));
    levels.fold(PrattParser::new(), PrattParser::op)
}

impl<R: Grammar> Builder<'_, R> {
    /// Builds an `expression` or a `constant`.
    pub fn expression(&self, pair: Pair<R>) -> Built<Expr> {
        let mut pairs = pair.clone().into_inner();
        if pairs.len() == 1 {
            return self.operand(pairs.next().expect("the length is one"));
        }
        if pairs.clone().any(|part| matches!(self.kind(&part), Kind::LeftOut(_))) {
            return Ok(self.node(ExprKind::Damaged, self.span(&pair)));
        }
        self.limit_prefixes(pairs.clone())?;
        self.operators
            .map_primary(|pair| self.operand(pair))
            .map_prefix(|prefix, operand| {
                let operand = operand?;
                let operator = match prefix.as_str() {
                    "+" => UnaryOperator::Plus,
                    "-" => UnaryOperator::Minus,
                    _ => UnaryOperator::Not,
                };
                let span = self.token_span(&prefix).to(operand.span);
                Ok(self.node(ExprKind::Unary(operator, Box::new(operand)), span))
            })
            .map_infix(|left, infix, right| Ok(self.extend_chain(left?, &infix, right?)))
            .parse(pairs)
    }

    /// The Pratt parser recurses on a run of `not` and signs, before `nested` could count it.
    fn limit_prefixes(&self, pairs: Pairs<R>) -> Built<()> {
        let mut run = 0;
        for pair in pairs {
            let is_prefix = matches!(self.kind(&pair), Kind::Token(Token::Not) | Kind::FactorSign);
            run = if is_prefix { run + 1 } else { 0 };
            if run > 0 && self.depth.get() + run > limits::NESTING {
                return Err(too_deep(self.token_span(&pair)));
            }
        }
        Ok(())
    }

    fn extend_chain(&self, left: Expr, infix: &Pair<R>, operand: Expr) -> Expr {
        let operator = binary_operator(self.kind(infix)).expect("the table holds only operators");
        let span = left.span.to(operand.span);
        let link = Link { operator, operator_span: self.token_span(infix), operand };
        let level = |operator: Operator| operator.precedence(R::LANGUAGE);
        let kind = match left.kind {
            ExprKind::Chain(first, mut links) if level(links[0].operator) == level(operator) => {
                links.push(link);
                ExprKind::Chain(first, links)
            }
            _ => ExprKind::Chain(Box::new(left), vec![link]),
        };
        self.node(kind, span)
    }

    pub fn node(&self, kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span, id: self.names.borrow_mut().next_node() }
    }

    pub fn designator_node(&self, name: Ident, suffixes: Vec<Suffix>, span: Span) -> Designator {
        Designator { name, suffixes, span, id: self.names.borrow_mut().next_node() }
    }

    fn indices(&self, pair: Pair<R>) -> Built<Vec<Expr>> {
        let is_slice =
            pair.clone().into_inner().any(|part| self.kind(&part) == Kind::Token(Token::DotDot));
        let mut indices = collect(self.parts(pair).map(|item| self.expression(item)))?;
        if is_slice && let Some((last, first)) = indices.pop().zip(indices.pop()) {
            let span = first.span.to(last.span);
            indices.push(self.node(ExprKind::Range(Box::new(first), Box::new(last)), span));
        }
        Ok(indices)
    }

    fn operand(&self, pair: Pair<R>) -> Built<Expr> {
        let (span, text) = (self.token_span(&pair), pair.as_str());
        let kind = match self.kind(&pair) {
            Kind::Number => self.number(text),
            Kind::String => self.string(&pair),
            Kind::Selected => return self.selected(pair),
            Kind::Address => {
                let variable = self.designator(self.parts(pair).expect())?;
                let span = span.to(variable.span);
                return Ok(self.node(ExprKind::Address(variable), span));
            }
            Kind::Token(Token::Nil) => ExprKind::Nil,
            Kind::Designator | Kind::Path => return self.designator(pair).map(Expr::from),
            Kind::Parens => {
                let inner = self.nested(span, || self.expression(self.parts(pair).expect()))?;
                ExprKind::Parenthesized(Box::new(inner))
            }
            Kind::SetValue => {
                let members = self.parts(pair).map(|member| self.set_member(member));
                ExprKind::Set(self.nested(span, || collect(members))?)
            }
            _ => ExprKind::Damaged,
        };
        Ok(self.node(kind, span))
    }

    fn set_member(&self, pair: Pair<R>) -> Built<SetMember> {
        let mut parts = self.parts(pair);
        let first = self.expression(parts.expect())?;
        Ok(SetMember { first, last: parts.next().map(|last| self.expression(last)).transpose()? })
    }

    /// A string or parentheses, and what is selected from that.
    fn selected(&self, pair: Pair<R>) -> Built<Expr> {
        let mut pairs = pair.into_inner();
        let whole = self.operand(pairs.next().expect("something is selected from"))?;
        let suffixes = self.suffixes(pairs)?;
        let Some(span) = suffixes.last().map(|last| whole.span.to(last.span)) else {
            return Ok(whole);
        };
        let Some(inner) = whole.as_designator() else {
            return Ok(self.node(ExprKind::Selected(Box::new(whole), suffixes), span));
        };
        let suffixes = inner.suffixes.iter().cloned().chain(suffixes).collect();
        Ok(self.designator_node(inner.name, suffixes, span).into())
    }

    pub(super) fn designator(&self, pair: Pair<R>) -> Built<Designator> {
        let mut pairs = pair.clone().into_inner();
        let first = pairs.next().expect("a designator is not empty");
        if self.kind(&first) != Kind::Name {
            // `(p^).next` is `p^.next`.
            let (span, inner) = (self.span(&pair), pairs.next().expect("a variable is enclosed"));
            let mut whole = self.nested(span, || self.designator(inner))?;
            whole.suffixes.extend(self.suffixes(pairs)?);
            return Ok(Designator { span, ..whole });
        }
        let (name, suffixes) = (self.ident(first), self.suffixes(pairs)?);
        let span = name.span.to(suffixes.last().map_or(name.span, |last| last.span));
        Ok(self.designator_node(name, suffixes, span))
    }

    fn suffixes(&self, pairs: Pairs<R>) -> Built<Vec<Suffix>> {
        collect(pairs.filter_map(|pair| self.suffix(pair).transpose()))
    }

    fn suffix(&self, pair: Pair<R>) -> Built<Option<Suffix>> {
        let span = self.token_span(&pair);
        let kind = match self.kind(&pair) {
            Kind::Name => SuffixKind::Field(self.ident(pair)),
            Kind::Token(Token::Arrow) => SuffixKind::Arrow,
            Kind::Indices => SuffixKind::Index(self.nested(span, || self.indices(pair))?),
            Kind::Arguments => {
                let arguments = self.parts(pair).map(|argument| self.argument(argument));
                SuffixKind::Arguments(self.nested(span, || collect(arguments))?)
            }
            _ => return Ok(None),
        };
        Ok(Some(Suffix { kind, span }))
    }

    fn argument(&self, pair: Pair<R>) -> Built<Argument> {
        let mut parts = self.parts(pair);
        let value = self.expression(parts.expect())?;
        Ok(Argument { value, format: collect(parts.map(|part| self.expression(part)))? })
    }
}
