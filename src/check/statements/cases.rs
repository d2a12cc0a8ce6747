//! Checks `case`, and the labels that it shares with variant parts.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::TypeId;
use crate::model::typed::StatementKind;
use crate::source::Span;
use crate::syntax::ast;

/// The labels seen so far, and where.
pub type CaseLabels = FxHashMap<i64, Span>;

impl<'a> Checker<'a> {
    pub fn case(&mut self, selector: &'a ast::Expr, arms: &'a [ast::CaseArm]) -> StatementKind {
        let selector = self.expression(selector);
        let is_ordinal = self.require_ordinal(&selector, "the value that chooses a case");
        let ty = if is_ordinal { selector.ty } else { TypeId::ERROR };
        let mut seen = CaseLabels::default();
        let arms = arms.iter().map(|arm| {
            let labels = arm.labels.iter().filter(|_| is_ordinal);
            let values = labels
                .filter_map(|label| self.case_label(label, ty, &mut seen))
                .map(|value| value..=value)
                .collect();
            (values, self.statement(&arm.body))
        });
        StatementKind::Case { arms: arms.collect(), selector, otherwise: None }
    }

    /// Checks one label of a case statement or of a variant part.
    pub fn case_label(
        &mut self,
        label: &ast::Expr,
        selector: TypeId,
        seen: &mut CaseLabels,
    ) -> Option<i64> {
        let (value, ty) = self.ordinal_constant(label, codes::CASE_LABEL, "a case label")?;
        let shown = self.model.describe_ordinal(ty, value);
        if !self.model.compatible(selector, ty) {
            let (found, wanted) = (self.a_value_of(ty), self.a_value_of(selector));
            self.error(
                codes::CASE_LABEL,
                label.span,
                format!("the label {shown} is {found}, but the choice is made on {wanted}"),
            );
            return None;
        }
        if let Some(earlier) = seen.insert(value, label.span) {
            let diagnostic = Diagnostic::new(
                codes::CASE_LABEL,
                label.span,
                format!("the label {shown} is used twice"),
            );
            self.report(diagnostic.related(earlier, "it is already used here"));
            return None;
        }
        Some(value)
    }
}
