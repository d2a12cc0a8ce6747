//! Prints expressions, with the parentheses that the language being printed needs.

use super::*;
use crate::model::quote;

impl<D: Dialect> Printer<'_, D> {
    pub(super) fn expression(&mut self, expr: &Expr) {
        self.operand(expr, Precedence::Logical);
    }

    pub(super) fn expressions(&mut self, exprs: &[Expr]) {
        self.list(exprs, ",", |expr| expr.span, Self::expression);
    }

    fn bare<'e>(&self, expr: &'e Expr) -> &'e Expr {
        if self.dialect.keeps_parentheses() { expr } else { expr.without_parentheses() }
    }

    /// Prints an expression where nothing looser than `loosest` may stand bare.
    fn operand(&mut self, expr: &Expr, loosest: Precedence) {
        let expr = self.bare(expr);
        if let Some(literal) = self.dialect.folded(expr) {
            return self.text(&literal);
        }
        if self.dialect.keeps_parentheses() || Self::precedence(expr) >= loosest {
            return self.unparenthesized(expr);
        }
        self.text("(");
        self.unparenthesized(expr);
        self.text(")");
    }

    fn precedence(expr: &Expr) -> Precedence {
        match &expr.kind {
            ExprKind::Chain(_, links) => links[links.len() - 1].operator.precedence(D::LANGUAGE),
            ExprKind::Unary(UnaryOperator::Not, _) if Self::IS_RATPAS => Precedence::Negation,
            ExprKind::Unary(UnaryOperator::Plus | UnaryOperator::Minus, _) => Precedence::Adding,
            _ => Precedence::Factor,
        }
    }

    fn unparenthesized(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Integer(value) if !self.dialect.keeps_parentheses() => {
                self.text(itoa::Buffer::new().format(*value))
            }
            ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::Address(_)
            | ExprKind::Selected(..)
            | ExprKind::Range(..)
            | ExprKind::List(_)
            | ExprKind::Record(_)
            | ExprKind::Damaged => self.text(self.sources.text(expr.span)),
            ExprKind::Text(text) => self.text(&quote(&String::from_utf8_lossy(text))),
            ExprKind::Nil => self.text("nil"),
            ExprKind::Designator(designator) => self.designator(designator),
            ExprKind::Set(members) => {
                self.text("[");
                self.list(
                    members,
                    ",",
                    |member| member.first.span,
                    |printer, member| {
                        printer.expression(&member.first);
                        if let Some(last) = &member.last {
                            printer.text("..");
                            printer.expression(last);
                        }
                    },
                );
                self.text("]");
            }
            ExprKind::Parenthesized(inner) => {
                self.text("(");
                self.expression(inner);
                self.text(")");
            }
            ExprKind::Unary(UnaryOperator::Not, operand) => {
                self.text("not ");
                self.operand(operand, Self::precedence(expr));
            }
            ExprKind::Unary(sign, operand) => {
                self.text(sign.text());
                self.operand(operand, Precedence::Multiplying);
            }
            ExprKind::Chain(first, links) => self.chain(first, links),
        }
    }

    /// Whether the result of `earlier` needs parentheses to be the left operand of `later`.
    fn must_close(&self, earlier: Operator, later: Operator) -> bool {
        let (before, after) = (earlier.precedence(D::LANGUAGE), later.precedence(D::LANGUAGE));
        // Ratpas warns of `and` and `or` mixed, though it gives the mixture a meaning.
        let is_unclear = before == after
            && (after == Precedence::Relational
                || (after == Precedence::Logical && earlier != later));
        !self.dialect.keeps_parentheses() && (before < after || is_unclear)
    }

    fn chain(&mut self, first: &Expr, links: &[Link]) {
        let closes = links
            .windows(2)
            .filter(|pair| self.must_close(pair[0].operator, pair[1].operator))
            .count();
        self.page.open();
        self.text(&"(".repeat(closes));
        let is_closed = matches!(&self.bare(first).kind, ExprKind::Chain(_, inner) if self.must_close(inner[inner.len() - 1].operator, links[0].operator));
        self.operand(
            first,
            if is_closed { Precedence::Factor } else { links[0].operator.precedence(D::LANGUAGE) },
        );
        for (position, link) in links.iter().enumerate() {
            if position > 0 && self.must_close(links[position - 1].operator, link.operator) {
                self.text(")");
            }
            self.text(" ");
            self.text(link.operator.text());
            self.page.gap(link.operand.span.start);
            self.operand(&link.operand, tighter(link.operator.precedence(D::LANGUAGE)));
        }
        self.page.close();
    }

    pub(super) fn designator(&mut self, designator: &Designator) {
        let mut has_name = self.name(&designator.name);
        for suffix in &designator.suffixes {
            match &suffix.kind {
                SuffixKind::Field(name) => {
                    self.text(if has_name { "." } else { "" });
                    has_name = self.name(name);
                }
                SuffixKind::Arrow => self.text("^"),
                SuffixKind::Index(indices) => {
                    self.either(" [", "[");
                    self.expressions(indices);
                    self.text("]");
                }
                SuffixKind::Arguments(arguments) => {
                    self.either(" (", "(");
                    self.list(arguments, ",", |argument| argument.value.span, Self::argument);
                    self.text(")");
                }
            }
        }
    }

    fn argument(&mut self, argument: &Argument) {
        self.expression(&argument.value);
        for number in &argument.format {
            self.text(":");
            self.expression(number);
        }
    }
}

fn tighter(level: Precedence) -> Precedence {
    match level {
        Precedence::Logical => Precedence::Negation,
        Precedence::Negation => Precedence::Relational,
        Precedence::Relational => Precedence::Adding,
        Precedence::Adding => Precedence::Multiplying,
        Precedence::Multiplying | Precedence::Power | Precedence::Factor => Precedence::Factor,
    }
}
