//! Puts the statements and calls that Ratpas lacks in terms of those that it has.

use crate::library::Builtin;
use crate::model::SymbolKind;
use crate::source::NOWHERE;
use crate::syntax::ast::{
    CaseArm, Designator, Expr, ExprKind, Statement, StatementKind, SuffixKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Added, Context, build};

pub struct Statements<'s, 'a>(pub &'s mut Context<'a>);

impl Statements<'_, '_> {
    fn covers_all(&self, selector: &Expr, arms: &[CaseArm]) -> bool {
        let cx = &*self.0;
        let values = |label: &Expr| match &label.kind {
            ExprKind::Range(first, last) => {
                cx.ordinal(last).zip(cx.ordinal(first)).map_or(0, |(b, a)| b - a + 1)
            }
            _ => 1,
        };
        let count: i128 = arms.iter().flat_map(|arm| &arm.labels).map(values).sum();
        let ty = cx.host_type(selector);
        let (low, high) = cx.model.exact_bounds(ty);
        arms.last().is_some_and(CaseArm::is_default)
            || cx.model.is_ordinal(ty) && count > high - low
    }

    /// Adds the arguments that a call leaves to their defaults.
    fn complete(&mut self, call: &mut Designator) {
        let Some(signature) = self.0.signature(call) else { return };
        let is_result = self.0.model.node(call.id).is_some_and(|facts| facts.is_variable);
        let missing = signature.parameters().count().saturating_sub(call.arguments().len());
        let Some(first) =
            signature.defaults.len().checked_sub(missing).filter(|_| missing > 0 && !is_result)
        else {
            return;
        };
        let values = signature.defaults[first..].iter().filter_map(|value| {
            let constant = value.constant()?;
            Some(build::argument(self.0.literal(&constant, value.ty)))
        });
        let values: Vec<_> = values.collect();
        match call.arguments_mut() {
            Some(given) => given.extend(values),
            None => *call = Designator { span: call.span, ..build::applied(call.name, values) },
        }
    }
}

impl VisitorMut for Statements<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        if let StatementKind::Assign { target, value } = &mut node.kind {
            walk_mut::designator(self, target);
            if value.as_designator().is_some_and(|call| self.0.builtin(call) == Some(Builtin::New))
            {
                return node.kind = self.0.statement(Builtin::New, [target.clone().into()]).kind;
            }
            return self.expression(value);
        }

        walk_mut::statement(self, node);
        let span = node.span;
        match &mut node.kind {
            StatementKind::Update { target, change } => {
                let current = Expr::from(target.clone());
                if self.0.has_call(&current)
                    && !matches!(self.0.kind(&target.name), Some(SymbolKind::Routine(_)))
                {
                    let what = "`+=` or its kin, and the target holds a call";
                    return self.0.lacks(span, what, "make that call first");
                }
                let value = build::chain(current, vec![*change.clone()]);
                node.kind = StatementKind::Assign { target: target.clone(), value };
            }
            StatementKind::Case { selector, arms } if !self.covers_all(selector, arms) => arms
                .push(CaseArm {
                    labels: Vec::new(),
                    body: build::statement(StatementKind::Empty),
                    span: NOWHERE,
                }),
            StatementKind::Goto(_) => node.kind = self.0.statement(Builtin::Halt, []).kind,
            StatementKind::Call(call) => match self.0.builtin(call) {
                Some(Builtin::Assert) if !self.0.syntax.settings.at(span).assertions => {
                    node.kind = StatementKind::Skip
                }
                Some(Builtin::Val) => {
                    call.name = self.0.refer(Added::Builtin(Builtin::ParseNumber))
                }
                _ => {}
            },
            _ => {}
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        walk_mut::designator(self, node);
        if !matches!(
            node.suffixes.first().map(|first| &first.kind),
            Some(SuffixKind::Field(_) | SuffixKind::Index(_))
        ) {
            self.complete(node);
        }
    }
}
