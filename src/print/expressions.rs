//! Prints expressions, with the parentheses that the language being printed needs.

use super::{Notation, Printer};
use crate::model::quote;
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Argument, Designator, Expr, ExprKind, FieldValue, Link, Operator, Precedence, SetMember,
    Suffix, SuffixKind, UnaryOperator,
};

impl<N: Notation> Printer<'_, N> {
    pub(super) fn expression(&mut self, expr: &Expr) {
        self.operand(expr, Precedence::Logical);
    }

    pub(super) fn expressions(&mut self, exprs: &[Expr]) {
        self.list(exprs, ",", |expr| expr.span, Self::expression);
    }

    fn bare<'e>(&self, expr: &'e Expr) -> &'e Expr {
        if self.notation.is_verbatim() { expr } else { expr.without_parentheses() }
    }

    /// Prints an expression where nothing looser than `loosest` may stand bare.
    fn operand(&mut self, expr: &Expr, loosest: Precedence) {
        // Pascal keeps an operand's parentheses. Ratpas does not, as most are only what Pascal demands.
        let clarifies = !Self::IS_RATPAS
            && loosest > Precedence::Logical
            && matches!(expr.kind, ExprKind::Parenthesized(_));
        let loosest = if clarifies { Precedence::Factor } else { loosest };
        let expr = self.bare(expr);
        self.page.before(expr.span.start);
        if self.notation.is_verbatim() || Self::precedence(expr) >= loosest {
            return self.unparenthesized(expr);
        }
        self.text("(");
        self.unparenthesized(expr);
        self.text(")");
    }

    fn precedence(expr: &Expr) -> Precedence {
        match &expr.kind {
            ExprKind::Chain(_, links) => links[links.len() - 1].operator.precedence(N::LANGUAGE),
            ExprKind::Unary(UnaryOperator::Not, _) if Self::IS_RATPAS => Precedence::Negation,
            ExprKind::Unary(UnaryOperator::Plus | UnaryOperator::Minus, _) => Precedence::Adding,
            _ => Precedence::Factor,
        }
    }

    fn unparenthesized(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Integer(value) if !self.notation.is_verbatim() => {
                self.text(itoa::Buffer::new().format(*value))
            }
            ExprKind::Real(value)
                if !self.notation.is_verbatim() && !self.is_written(*value, expr) =>
            {
                self.text(&format!("{value:?}"))
            }
            ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Damaged => {
                self.text(self.sources.text(expr.span))
            }
            ExprKind::Text(text) if self.notation.has_character_codes() => {
                self.text(&with_codes(text))
            }
            ExprKind::Text(text) => self.text(&quote(&String::from_utf8_lossy(text))),
            ExprKind::Nil => self.text("nil"),
            ExprKind::Designator(designator) => self.designator(designator),
            ExprKind::Address(designator) => {
                self.text("@");
                self.designator(designator);
            }
            ExprKind::Selected(whole, suffixes) => {
                self.operand(whole, Precedence::Factor);
                self.suffixes(suffixes, true);
            }
            ExprKind::Range(first, last) => self.range(first, Some(last)),
            ExprKind::Set(members) => {
                self.text("[");
                let span = |member: &SetMember| member.first.span;
                self.list(members, ",", span, |p, member| {
                    p.range(&member.first, member.last.as_ref())
                });
                self.text("]");
            }
            ExprKind::List(items) => {
                self.text("(");
                self.expressions(items);
                self.text(")");
            }
            ExprKind::Record(fields) => {
                self.text("(");
                let separator = if Self::IS_RATPAS { "," } else { ";" };
                self.list(fields, separator, |field| field.field.span, Self::field_value);
                self.text(")");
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

    /// Whether the source has a real in a form that every language reads.
    fn is_written(&self, value: f64, literal: &Expr) -> bool {
        let written = if literal.span == NOWHERE { "" } else { self.sources.text(literal.span) };
        let has_digits = |part: &str| part.starts_with(|c: char| c.is_ascii_digit());
        written.parse() == Ok(value)
            && written.split('.').all(has_digits)
            && written.contains(['.', 'e', 'E'])
    }

    pub(super) fn range(&mut self, first: &Expr, last: Option<&Expr>) {
        self.expression(first);
        if let Some(last) = last {
            self.text("..");
            self.expression(last);
        }
    }

    /// Prints ` = ` and the value of a table. If that is too long, each list in it gets a row.
    pub(super) fn first_value(&mut self, value: &Expr) {
        self.text(" =");
        let ExprKind::List(items) = &value.kind else {
            self.page.gap_if_needed(value.span.start);
            return self.expression(value);
        };
        self.page.row_gap(value.span.start);
        self.text("(");
        self.page.open_aligned();
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.page.after(items[position - 1].span.end);
                self.text(",");
                match item.kind {
                    ExprKind::List(_) | ExprKind::Record(_) => self.page.row_gap(item.span.start),
                    _ => self.page.gap(item.span.start),
                }
            }
            self.expression(item);
        }
        self.page.close();
        self.text(")");
    }

    fn field_value(&mut self, FieldValue { field, value }: &FieldValue) {
        self.name(field);
        self.text(": ");
        self.expression(value);
    }

    /// Whether the result of `earlier` needs parentheses to be the left operand of `later`.
    fn must_close(&self, earlier: Operator, later: Operator) -> bool {
        let (before, after) = (earlier.precedence(N::LANGUAGE), later.precedence(N::LANGUAGE));
        // Ratpas warns of `and` and `or` mixed, though it gives the mixture a meaning.
        let is_unclear = before == after
            && (after == Precedence::Relational
                || (after == Precedence::Logical && earlier != later));
        !self.notation.is_verbatim() && (before < after || is_unclear)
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
            if is_closed { Precedence::Factor } else { links[0].operator.precedence(N::LANGUAGE) },
        );
        for (position, link) in links.iter().enumerate() {
            if position > 0 && self.must_close(links[position - 1].operator, link.operator) {
                self.text(")");
            }
            self.page.after(links[..position].last().map_or(first, |last| &last.operand).span.end);
            self.text(" ");
            self.text(link.operator.text());
            self.page.gap(link.operand.span.start);
            self.operand(&link.operand, tighter(link.operator.precedence(N::LANGUAGE)));
        }
        self.page.close();
    }

    pub(super) fn designator(&mut self, designator: &Designator) {
        let has_name = self.name(&designator.name);
        self.suffixes(&designator.suffixes, has_name);
    }

    fn suffixes(&mut self, suffixes: &[Suffix], mut has_name: bool) {
        for suffix in suffixes {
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

/// A string in quotes, with `#` and a number for each byte that is no printable character.
fn with_codes(text: &[u8]) -> String {
    let (mut literal, mut run) = (String::new(), String::new());
    for chunk in text.utf8_chunks() {
        let characters =
            chunk.valid().chars().map(|c| if c.is_ascii_control() { Err(c as u8) } else { Ok(c) });
        for character in characters.chain(chunk.invalid().iter().copied().map(Err)) {
            match character {
                Ok(printable) => run.push(printable),
                Err(code) if run.is_empty() => literal += &format!("#{code}"),
                Err(code) => literal += &format!("{}#{code}", quote(&std::mem::take(&mut run))),
            }
        }
    }
    if run.is_empty() && !literal.is_empty() { literal } else { literal + &quote(&run) }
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
