//! Checks expressions other than operators.

mod constants;
pub mod designators;
mod operators;

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Expr, ExprKind};
use crate::model::{SymbolKind, TypeId, Value};
use crate::syntax::ast::{self, ExprKind as Written};

impl<'a> Checker<'a> {
    pub fn expression(&mut self, expr: &'a ast::Expr) -> Expr {
        let checked = match &expr.kind {
            Written::Integer(_) | Written::Real(_) | Written::Text(_) => {
                self.literal(expr).map(constant)
            }
            Written::Nil => Some((ExprKind::Nil, TypeId::NIL)),
            Written::Designator(designator) => self.designator_value(designator),
            Written::Set(members) => self.set_value(members),
            Written::Parenthesized(inner) => return self.expression(inner),
            Written::Unary(operator, operand) => self.unary(*operator, operand),
            Written::Chain(first, links) => self.chain(first, links),
            Written::Address(_)
            | Written::Selected(..)
            | Written::Range(..)
            | Written::List(_)
            | Written::Record(_)
            | Written::Damaged => None,
        };
        let (kind, ty) = checked.unwrap_or((ExprKind::Error, TypeId::ERROR));
        Expr { kind, ty, span: expr.span }
    }

    fn designator_value(&mut self, designator: &'a ast::Designator) -> Option<(ExprKind, TypeId)> {
        let resolved = self.resolve_designator(designator)?;
        let id = resolved.found.symbol;
        let symbol = &self.model.symbols[id];
        match &symbol.kind {
            SymbolKind::Variable(_) | SymbolKind::Field(_) => {
                let place = self.place(resolved)?.place;
                let ty = place.ty;
                return Some((ExprKind::Variable(place), ty));
            }
            SymbolKind::Constant(value) if resolved.suffixes.is_empty() => {
                return Some(constant((value.clone(), symbol.ty)));
            }
            SymbolKind::Constant(_) => self.wrong_kind(id, resolved.name_span, "a variable"),
            &SymbolKind::Builtin(function) if function.is_function() => {
                let arguments = self.arguments_of(resolved)?;
                return self.standard_function(function, arguments, resolved.span);
            }
            _ if self.model.signature(id).is_some_and(|signature| signature.result.is_some()) => {
                let ty = symbol.ty;
                return Some((ExprKind::Call(self.call(resolved)?), ty));
            }
            SymbolKind::Type
                if matches!(
                    resolved.suffixes,
                    [ast::Suffix { kind: ast::SuffixKind::Arguments(_), .. }]
                ) =>
            {
                let text =
                    format!("`{}` is a type, and ISO 7185 has no type casts", symbol.spelling);
                let diagnostic = Diagnostic::new(codes::WRONG_KIND, resolved.name_span, text);
                self.report(diagnostic.help("convert with `ord`, `chr`, `round` or `trunc`; an integer becomes a real by itself"));
            }
            _ => self.wrong_kind(id, resolved.name_span, "a value"),
        }
        self.salvage(resolved.suffixes);
        None
    }

    fn set_value(&mut self, members: &'a [ast::SetMember]) -> Option<(ExprKind, TypeId)> {
        let mut base = None;
        let mut member = |written: &'a ast::Expr| {
            let value = self.expression(written);
            match base {
                Some(base) => self.require(&value, base, "like the set's first member, this one"),
                None if self.require_ordinal(&value, "a member of a set") => base = Some(value.ty),
                None => base = Some(TypeId::ERROR),
            }
            value
        };
        let members =
            members.iter().map(|m| (member(&m.first), m.last.as_ref().map(&mut member))).collect();
        (base != Some(TypeId::ERROR))
            .then(|| (ExprKind::Set(members), self.set_value_type(None, base)))
    }
}

fn constant((value, ty): (Value, TypeId)) -> (ExprKind, TypeId) {
    let kind = match value {
        Value::Ordinal(value) => ExprKind::Ordinal(value),
        Value::Real(value) => ExprKind::Real(value),
        Value::Text(text) => ExprKind::Text(text),
        Value::Set(_) | Value::Nil => ExprKind::Nil,
    };
    (kind, ty)
}
