//! Checks `case`, and the labels that it shares with variant parts.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::expressions::folding::bytes_of;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::TypeId;
use crate::model::typed::{Expr, Place, Statement, StatementKind};
use crate::source::Span;
use crate::syntax::ast::{self, Operator};

/// The labels seen so far, by their first values, each with its last value and its place.
pub type CaseLabels = BTreeMap<i64, (i64, Span)>;

impl<'a> Checker<'a> {
    pub fn case(
        &mut self,
        selector: &'a ast::Expr,
        arms: &'a [ast::CaseArm],
        span: Span,
    ) -> StatementKind {
        let selector = self.expression(selector);
        let (arms, default) = arms
            .split_at(arms.len() - usize::from(arms.last().is_some_and(ast::CaseArm::is_default)));
        if self.model.is_string(selector.ty) {
            return self.case_on_string(selector, arms, default.first(), span);
        }
        let is_ordinal = self.require_ordinal(&selector, "the value that chooses a case");
        let ty = if is_ordinal { selector.ty } else { TypeId::ERROR };
        let mut seen = CaseLabels::default();
        let arms = arms.iter().map(|arm| {
            let labels = arm.labels.iter().filter(|_| is_ordinal);
            let values = labels.filter_map(|label| self.case_label(label, ty, &mut seen)).collect();
            (values, self.statement(&arm.body))
        });
        let arms = arms.collect();
        let otherwise = default.first().map(|arm| Box::new(self.statement(&arm.body)));
        StatementKind::Case { selector, arms, otherwise }
    }

    /// Checks one label of a case statement or of a variant part.
    pub fn case_label(
        &mut self,
        label: &'a ast::Expr,
        selector: TypeId,
        seen: &mut CaseLabels,
    ) -> Option<RangeInclusive<i64>> {
        let (low, high) = match &label.kind {
            ast::ExprKind::Range(first, last) => {
                (self.label_value(first, selector)?, self.label_value(last, selector)?)
            }
            _ => self.label_value(label, selector).map(|value| (value, value))?,
        };

        if low > high {
            let range = self.model.describe_range(selector, low, high);
            let text =
                format!("the range {range} is empty: its first value must not be after its last");
            self.error(codes::CASE_LABEL, label.span, text);
            return None;
        }

        if let Some((&start, &(_, earlier))) =
            seen.range(..=high).next_back().filter(|(_, (end, _))| low <= *end)
        {
            let shown = self.model.describe_ordinal(selector, low.max(start));
            self.repeated_label(&shown, label.span, earlier);
            return None;
        }
        seen.insert(low, (high, label.span));
        Some(low..=high)
    }

    fn label_value(&mut self, label: &'a ast::Expr, selector: TypeId) -> Option<i64> {
        let (value, ty) = self.ordinal_constant(label, codes::CASE_LABEL, "a case label")?;
        if !self.model.compatible(selector, ty) {
            self.wrong_label(&self.model.describe_ordinal(ty, value), ty, selector, label.span);
            return None;
        }
        Some(value)
    }

    fn repeated_label(&mut self, shown: &str, span: Span, earlier: Span) {
        let error =
            Diagnostic::new(codes::CASE_LABEL, span, format!("the label {shown} is used twice"));
        self.report(error.related(earlier, "it is already used here"));
    }

    fn wrong_label(&mut self, shown: &str, ty: TypeId, selector: TypeId, span: Span) {
        let (found, wanted) = (self.a_value_of(ty), self.a_value_of(selector));
        let text = format!("the label {shown} is {found}, but the choice is made on {wanted}");
        self.error(codes::CASE_LABEL, span, text);
    }

    /// Becomes a chain of comparisons with a copy of the string.
    fn case_on_string(
        &mut self,
        selector: Expr,
        arms: &'a [ast::CaseArm],
        default: Option<&'a ast::CaseArm>,
        span: Span,
    ) -> StatementKind {
        if default.is_none() && !self.dialect.partial_string_case {
            let text = "a choice on a string cannot list every value, so it needs a `case else`";
            self.report(
                Diagnostic::new(codes::CASE_LABEL, selector.span, text)
                    .help("end it with `case else skip`"),
            );
        }

        let copy = self.hidden_variable(selector.ty, selector.span);
        let mut seen = FxHashMap::default();
        let mut tests = Vec::new();
        for arm in arms {
            let each: Vec<Expr> = arm
                .labels
                .iter()
                .filter_map(|label| self.string_test(&copy, label, &mut seen))
                .collect();
            let any = each.into_iter().reduce(|a, b| {
                let span = a.span.to(b.span);
                self.combine(a, Operator::Or, b, span)
            });
            tests.push((any.unwrap_or(Expr::error(arm.span)), self.statement(&arm.body)));
        }

        let otherwise = default.map(|arm| Box::new(self.statement(&arm.body)));
        let choice = match tests.is_empty() {
            true => otherwise.map_or(super::NOTHING, |only| only.kind),
            false => StatementKind::If { arms: tests, otherwise },
        };
        let statements = [(selector.span, StatementKind::Assign(copy, selector)), (span, choice)];
        StatementKind::Sequence(statements.map(|(span, kind)| Statement { kind, span }).into())
    }

    fn string_test(
        &mut self,
        string: &Place,
        label: &'a ast::Expr,
        seen: &mut FxHashMap<Vec<u8>, Span>,
    ) -> Option<Expr> {
        let mut compare = |operator, written: &'a ast::Expr| {
            let (value, ty) = self.constant(written)?;
            let text = self.value_as_expression(&value, ty, written.span);
            let Some(bytes) = bytes_of(&text) else {
                let shown = self.model.describe_value(ty, &value);
                self.wrong_label(&shown, ty, string.ty, written.span);
                return None;
            };
            if operator == Operator::Equal
                && let Some(earlier) = seen.insert(bytes, written.span)
            {
                self.repeated_label(&self.model.describe_value(ty, &value), written.span, earlier);
            }
            Some(self.combine(string.clone().into_value(), operator, text, written.span))
        };

        let ast::ExprKind::Range(first, last) = &label.kind else {
            return compare(Operator::Equal, label);
        };
        let (above, below) =
            (compare(Operator::GreaterEqual, first)?, compare(Operator::LessEqual, last)?);
        Some(self.combine(above, Operator::And, below, label.span))
    }
}
