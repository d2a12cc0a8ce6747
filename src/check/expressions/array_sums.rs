//! Checks `+` on arrays that grow. Square brackets are an array there, and elsewhere a set.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::TypeId;
use crate::model::typed::{Argument, Expr, ExprKind};
use crate::syntax::ast::{self, Operator};

/// The checked operands of a chain.
pub enum Terms {
    Apart(Vec<Expr>),
    /// They are arrays, and this is their sum.
    Joined(Expr),
}

impl<'a> Checker<'a> {
    /// `wanted` is the type that the chain is wanted for, if that is known.
    pub(super) fn terms(
        &mut self,
        first: &'a ast::Expr,
        links: &'a [ast::Link],
        wanted: TypeId,
    ) -> Terms {
        let written = || [first].into_iter().chain(links.iter().map(|link| &link.operand));
        if !self.dialect.array_sums || links.iter().any(|link| link.operator != Operator::Add) {
            return Terms::Apart(written().map(|operand| self.expression(operand)).collect());
        }

        // Brackets wait until the other operands have shown the type.
        let is_brackets = |operand: &ast::Expr| matches!(operand.kind, ast::ExprKind::Set(_));
        let early: Vec<_> =
            written().map(|it| (!is_brackets(it)).then(|| self.expression(it))).collect();
        let types = early.iter().flatten().map(|operand| operand.ty).chain([wanted]);
        let array =
            types.take_while(|&ty| ty != TypeId::ERROR).find(|&ty| self.model.is_dynamic(ty));
        let is_damaged = early.iter().flatten().any(|operand| operand.ty == TypeId::ERROR);
        let operands = early.into_iter().zip(written()).map(|(checked, operand)| match checked {
            Some(checked) => checked,
            None if is_damaged => {
                self.salvage_value(operand);
                Expr::error(operand.span)
            }
            None => self.expression_for(operand, array.unwrap_or(TypeId::ERROR)),
        });
        let operands: Vec<Expr> = operands.collect();
        let Some(array) = array else { return Terms::Apart(operands) };

        let span = first.span.to(links[links.len() - 1].operand.span);
        let parts = operands
            .into_iter()
            .map(|part| Argument::Value(self.part_of_sum(part, array)))
            .collect();
        Terms::Joined(Expr::new(
            ExprKind::Library(self.library_node(Builtin::Concat, parts, span)),
            array,
            span,
        ))
    }

    fn part_of_sum(&mut self, part: Expr, array: TypeId) -> Expr {
        if part.ty == TypeId::ERROR || self.model.same(array, part.ty) {
            return part;
        }
        let (wanted, found) = (self.model.describe(array), self.what_it_is(part.span, part.ty));
        let text = format!("`+` joins this {wanted} only with another, but {found}");
        let mut diagnostic = Diagnostic::new(codes::TYPE_MISMATCH, part.span, text);
        if self.model.element(array).is_some_and(|element| self.model.assignable(element, part.ty))
        {
            let listed = format!("[{}]", self.sources.text(part.span));
            diagnostic =
                diagnostic.replace("put the new element in square brackets", part.span, &listed);
        }
        self.report(diagnostic);
        Expr::error(part.span)
    }
}
