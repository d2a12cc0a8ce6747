//! Checks expressions. Begin with `expression`, which has the forms that need no file of their own.
//! A name with what follows it goes to `operands`, and an operator to `operators`.

mod addresses;
pub mod array_sums;
mod casts;
pub mod constants;
pub mod designators;
pub mod folding;
mod numbers;
pub mod operands;
mod operator_advice;
mod operators;
mod recording;
mod selector_advice;

use crate::check::Checker;
use crate::check::expressions::operands::Operand;
use crate::diagnostic::codes;
use crate::model::TypeId;
use crate::model::typed::{Expr, ExprKind};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind as Written};

/// What stands between square brackets: values and ranges.
pub type Members = Vec<(Expr, Option<Expr>)>;

impl<'a> Checker<'a> {
    pub fn expression(&mut self, written: &'a ast::Expr) -> Expr {
        let span = written.span;
        let checked = match &written.kind {
            &Written::Integer(value) => self.integer_literal(value, span),
            &Written::Real(value) => self.real_literal(value, span),
            Written::Text(bytes) => Some(self.text_constant(bytes, span)),
            Written::Nil => Some(Expr { kind: ExprKind::Nil, ty: TypeId::NIL, span }),
            Written::Designator(designator) => self.designator_value(designator),
            Written::Selected(whole, suffixes) => {
                let whole = Operand::Value(Expr { span: whole.span, ..self.expression(whole) });
                self.select(whole, suffixes).and_then(|part| self.value_of(part))
            }
            Written::Address(designator) => self.address(designator, TypeId::ERROR, span),
            Written::Set(members) => {
                let members = self.members(members);
                Some(self.set_value(members, span))
            }
            Written::Parenthesized(inner) => return self.expression(inner),
            Written::Unary(operator, operand) => self.unary(*operator, operand, span),
            Written::Chain(first, links) => Some(self.chain(first, links, TypeId::ERROR)),
            Written::Range(..) | Written::List(_) | Written::Record(_) => {
                let text =
                    format!("one value is needed here, but `{}` is several", self.text(span));
                self.error(codes::TYPE_MISMATCH, span, text);
                None
            }
            Written::Damaged => {
                if self.needs_constant() {
                    self.lose_names_in(span);
                }
                None
            }
        };

        let checked = checked.map_or(Expr::error(span), |checked| Expr { span, ..checked });
        self.record_node(written, &checked);
        checked
    }

    /// An expression whose meaning may depend on the type that it is wanted for.
    pub fn expression_for(&mut self, written: &'a ast::Expr, wanted: TypeId) -> Expr {
        let is_procedural = self.model.procedural(wanted).is_some();
        let span = written.span;
        let checked = match &written.kind {
            Written::Set(members)
                if self.model.is_dynamic(wanted) || self.model.is_open_array(wanted) =>
            {
                let members =
                    self.members_for(members, self.model.element(wanted).unwrap_or(TypeId::ERROR));
                Some(self.array_value(members, wanted, span))
            }
            Written::Chain(first, links) if self.model.is_dynamic(wanted) => {
                Some(Expr { span, ..self.chain(first, links, wanted) })
            }
            Written::Address(designator) => self.address(designator, wanted, span),
            Written::Designator(designator) if is_procedural => {
                self.procedural_value(designator, wanted)
            }
            _ => return self.expression(written),
        };
        checked.inspect(|checked| self.record_node(written, checked)).unwrap_or(Expr::error(span))
    }

    pub fn members(&mut self, members: &'a [ast::SetMember]) -> Members {
        self.members_for(members, TypeId::ERROR)
    }

    fn members_for(&mut self, members: &'a [ast::SetMember], wanted: TypeId) -> Members {
        let mut value = |written| self.expression_for(written, wanted);
        members
            .iter()
            .map(|member| (value(&member.first), member.last.as_ref().map(&mut value)))
            .collect()
    }

    pub fn set_value(&mut self, members: Members, span: Span) -> Expr {
        let mut base = None;
        for value in members.iter().flat_map(|(first, last)| [first].into_iter().chain(last)) {
            match base {
                Some(base) => self.require(value, base, "like the set's first member, this one"),
                None if self.require_ordinal(value, "a member of a set") => base = Some(value.ty),
                None => base = Some(TypeId::ERROR),
            }
        }
        if base == Some(TypeId::ERROR) || members.iter().any(|(first, _)| first.ty == TypeId::ERROR)
        {
            return Expr::error(span);
        }
        Expr { kind: ExprKind::Set(members), ty: self.set_value_type(None, base), span }
    }

    /// Values in brackets as the elements of a dynamic or open array.
    pub fn array_value(&mut self, members: Members, array: TypeId, span: Span) -> Expr {
        let element = self.model.element(array).unwrap_or(TypeId::ERROR);
        let elements = self.listed(members, span).into_iter();
        let elements =
            elements.map(|value| self.fit(value, element, |_| "an element".to_owned())).collect();
        Expr { kind: ExprKind::Array(elements), ty: self.dynamic_type(element), span }
    }

    /// The values in square brackets that are no set.
    pub fn listed(&mut self, members: Members, span: Span) -> Vec<Expr> {
        self.model.bracket_lists.insert(span);
        for last in members.iter().filter_map(|(_, last)| last.as_ref()) {
            let text = "a range can stand in a set, but not among the elements of an array";
            self.error(codes::BAD_ARGUMENT, last.span, text);
        }
        members.into_iter().map(|(first, _)| first).collect()
    }
}
