//! Free Pascal checks a value against a subrange of an enumeration where only its host should count.

use super::Target;
use crate::library::Builtin;
use crate::model::TypeId;
use crate::syntax::ast::{Designator, Expr, ExprKind, Operator};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub struct Subranges<'s, 'a> {
    pub cx: &'s mut Context<'a>,
    pub target: Target,
}

impl Subranges<'_, '_> {
    /// The subrange of an enumeration that Free Pascal takes for a value's type, if it takes one.
    fn subrange(&self, value: &Expr) -> Option<TypeId> {
        let (cx, model) = (&*self.cx, self.cx.model);
        match value.as_designator().map(|call| (cx.builtin(call), call.arguments())) {
            Some((Some(Builtin::Succ | Builtin::Pred), [operand])) => {
                self.subrange(&operand.value).filter(|_| self.target == Target::Iso)
            }
            _ => Some(cx.type_of(value))
                .filter(|&ty| ty != model.host(ty) && model.is_enumerated(ty)),
        }
    }

    fn may_leave(&self, subrange: TypeId, value: &Expr) -> bool {
        let (low, high) = self.cx.model.exact_bounds(subrange);
        let declared = self.cx.model.exact_bounds(self.cx.type_of(value));
        let (least, most) = self.cx.ordinal(value).map_or(declared, |only| (only, only));
        least < low || high < most
    }
}

impl VisitorMut for Subranges<'_, '_> {
    fn expression(&mut self, node: &mut Expr) {
        let by_number = matches!(&node.kind, ExprKind::Chain(left, links)
            if links[0].operator.is_comparison()
                && links[0].operator != Operator::In
                && self.subrange(left).is_some_and(|ty| self.may_leave(ty, &links[0].operand)));
        walk_mut::expression(self, node);
        for operand in walk_mut::operands(node).into_iter().take(if by_number { 2 } else { 0 }) {
            *operand = self.cx.call(Builtin::Ord, [build::take(operand)]);
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let is_succ_or_pred = self.target == Target::Fpc
            && matches!(self.cx.builtin(node), Some(Builtin::Succ | Builtin::Pred));
        for operand in walk_mut::suffix_operands(&mut node.suffixes) {
            let host =
                self.subrange(operand).filter(|_| is_succ_or_pred).map(|ty| self.cx.model.host(ty));
            self.expression(operand);
            if let Some(host) = host.and_then(|host| self.cx.name_for_type(host)) {
                *operand = build::call(host, [build::take(operand)]);
            }
        }
    }
}
