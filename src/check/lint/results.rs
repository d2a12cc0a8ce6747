//! Warns of a function that can reach its end without a result.

use std::cmp::Ordering;

use crate::analysis::Summaries;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Expr, ExprKind, Node, Statement, StatementKind};
use crate::model::{Model, Symbol, SymbolId};
use crate::source::{Sources, Span};

pub fn check(model: &Model, sources: &Sources, summaries: &Summaries) -> Vec<Diagnostic> {
    let functions = model.routines.values().iter().filter(|routine| routine.labels.is_empty());
    let warnings = functions.filter_map(|function| {
        let result = function.result?;
        let Outcome::Missing(gap) = Paths { sources, summaries, result }.sequence(&function.body)
        else {
            return None;
        };
        let Symbol { spelling, span, .. } = &model.symbols[result];
        let text = format!("the function `{spelling}` can end without a result");
        let warning = Diagnostic::new(codes::RESULT_MAY_BE_MISSING, (*span)?, text);
        Some(
            warning
                .related(gap, "one way through here sets none")
                .help(format!("assign to `{spelling}` on every way through")),
        )
    });
    warnings.collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// The statement has nothing to do with the result.
    Untouched,
    /// Some ways set the result, and the one through this text does not.
    Missing(Span),
    /// Every way sets the result or never ends, or the analysis cannot tell.
    Covered,
}

struct Paths<'a> {
    sources: &'a Sources,
    summaries: &'a Summaries<'a>,
    result: SymbolId,
}

impl Paths<'_> {
    fn sequence(&self, statements: &[Statement]) -> Outcome {
        let mut outcomes =
            statements.iter().map(|s| self.statement(s)).filter(|&o| o != Outcome::Untouched);
        // Two partial statements may cover each other's gaps.
        match (outcomes.next(), outcomes.next()) {
            (None, _) => Outcome::Untouched,
            (Some(only), None) => only,
            _ => Outcome::Covered,
        }
    }

    fn statement(&self, statement: &Statement) -> Outcome {
        let sets_result = |node| self.summaries.of_node(node).may_change(self.result);
        match &statement.kind {
            StatementKind::Sequence(statements) => return self.sequence(statements),
            StatementKind::With(_, record, _)
                if record.enclosing_variable() == Some(self.result) =>
            {
                return Outcome::Covered;
            }
            StatementKind::With(_, _, body) => return self.statement(body),
            StatementKind::While(Expr { kind: ExprKind::Ordinal(1), .. }, _)
            | StatementKind::Repeat(_, Expr { kind: ExprKind::Ordinal(0), .. }) => {
                return Outcome::Covered;
            }
            StatementKind::If { .. } | StatementKind::Case { .. }
                if !statement.operands().into_iter().map(Node::Expr).any(sets_result) =>
            {
                return self.selection(statement);
            }
            _ => {}
        }

        let effects = self.summaries.of_node(Node::Statement(statement));
        let is_covered =
            effects.may_change(self.result) || effects.may_escape || effects.is_unknown();
        if is_covered { Outcome::Covered } else { Outcome::Untouched }
    }

    fn selection(&self, statement: &Statement) -> Outcome {
        let arms = statement.children().into_iter();
        let mut outcomes: Vec<(Outcome, Span)> =
            arms.map(|arm| (self.statement(arm), arm.span)).collect();
        if let StatementKind::If { arms, otherwise: None } = &statement.kind
            && !self.covers_every_order(arms)
        {
            outcomes.push((Outcome::Untouched, arms[arms.len() - 1].0.span));
        }
        if outcomes.iter().all(|(outcome, _)| *outcome == Outcome::Untouched) {
            return Outcome::Untouched;
        }
        match outcomes.into_iter().find(|(outcome, _)| *outcome != Outcome::Covered) {
            Some((Outcome::Untouched, span)) => Outcome::Missing(span),
            Some((missing, _)) => missing,
            None => Outcome::Covered,
        }
    }

    /// Whether conditions such as `n < 0`, `n = 0` and `n > 0` leave no case out.
    fn covers_every_order(&self, arms: &[(Expr, Statement)]) -> bool {
        let comparisons: Vec<_> = arms
            .iter()
            .filter_map(|(condition, _)| match &condition.kind {
                ExprKind::Chain(left, links) if links.len() == 1 => Some((
                    (self.sources.text(left.span), self.sources.text(links[0].operand.span)),
                    links[0].operator,
                )),
                _ => None,
            })
            .collect();
        let Some(&(compared, _)) = comparisons.last() else { return false };
        [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().all(|order| {
            comparisons.iter().any(|&((left, right), operator)| {
                ((left, right) == compared && operator.accepts(order))
                    || ((right, left) == compared && operator.accepts(order.reverse()))
            })
        })
    }
}
