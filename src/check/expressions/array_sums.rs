//! Checks `+` and `concat` on arrays that grow. Square brackets are an array there, and elsewhere a set.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::TypeId;
use crate::model::typed::{Argument, Expr, ExprKind};
use crate::source::Span;
use crate::syntax::ast;

pub enum Terms {
    Apart(Vec<Expr>),
    /// They are arrays, and this is their sum.
    Joined(Expr),
}

impl<'a> Checker<'a> {
    /// Checks what may be arrays to join. `wanted` is the type of the result, if that is known.
    pub fn terms(&mut self, written: &[&'a ast::Expr], wanted: TypeId, span: Span) -> Terms {
        // Brackets wait until the other terms have shown the type.
        let is_brackets = |term: &ast::Expr| matches!(term.kind, ast::ExprKind::Set(_));
        let early: Vec<_> = written
            .iter()
            .map(|term| (!is_brackets(term)).then(|| self.expression(term)))
            .collect();
        let is_damaged = early.iter().flatten().any(|term| term.ty == TypeId::ERROR);
        let mut types = early.iter().flatten().map(|term| term.ty).chain([wanted]);
        let array = types.find(|&ty| self.model.is_dynamic(ty)).filter(|_| !is_damaged);
        let terms = early.into_iter().zip(written).map(|(checked, term)| match checked {
            Some(checked) => checked,
            None if is_damaged => {
                self.salvage_value(term);
                Expr::error(term.span)
            }
            None => self.expression_for(term, array.unwrap_or(TypeId::ERROR)),
        });
        let terms: Vec<Expr> = terms.collect();
        let Some(array) = array else { return Terms::Apart(terms) };

        let parts =
            terms.into_iter().map(|part| Argument::Value(self.part_of_sum(part, array))).collect();
        let call = self.library_node(Builtin::Concat, parts, span);
        Terms::Joined(Expr::new(ExprKind::Library(call), array, span))
    }

    fn part_of_sum(&mut self, part: Expr, array: TypeId) -> Expr {
        let is_element = self
            .model
            .element(array)
            .is_some_and(|element| self.model.assignable(element, part.ty));
        if !is_element || self.model.assignable(array, part.ty) {
            return self.fit(part, array, |_| "each part".to_owned());
        }
        let text = format!(
            "an array is joined only with another, but {}",
            self.what_it_is(part.span, part.ty)
        );
        let listed = format!("[{}]", self.sources.text(part.span));
        let diagnostic = Diagnostic::new(codes::TYPE_MISMATCH, part.span, text);
        self.report(diagnostic.replace(
            "put the new element in square brackets",
            part.span,
            &listed,
        ));
        Expr::error(part.span)
    }
}
