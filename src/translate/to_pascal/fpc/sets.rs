//! Free Pascal's sets hold only values from 0 to 255, and no constant may be listed twice.

use crate::model::TypeKind;
use crate::syntax::ast::{Expr, ExprKind, Link, Operator, SetMember, TypeExpr, TypeExprKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

const MAX_MEMBER: u8 = u8::MAX;
const HELP: &str = "use an array of booleans, or `--to iso` for a compiler with larger sets";

pub struct Sets<'s, 'a>(pub &'s mut Context<'a>);

fn ends(members: &[SetMember]) -> impl Iterator<Item = &Expr> {
    members.iter().flat_map(|member| [&member.first].into_iter().chain(&member.last))
}

/// Whether a link is `in` with a written set whose members may not fit.
pub fn needs_comparisons(cx: &Context, link: &Link) -> bool {
    matches!(&link.operand.without_parentheses().kind, ExprKind::Set(members)
        if link.operator == Operator::In
            && ends(members).any(|end| cx.range(end).is_some_and(|range| !range.is_within((0, MAX_MEMBER.into())))))
}

impl VisitorMut for Sets<'_, '_> {
    fn type_expr(&mut self, node: &mut TypeExpr) {
        let cx = &*self.0;
        if let TypeExprKind::Set { .. } = node.kind
            && let Some(TypeKind::Set { base: Some(base), .. }) =
                cx.type_at(node.span).map(|ty| cx.model.type_kind(ty))
            && let (low, high) = cx.model.bounds(*base)
            && (low < 0 || high > MAX_MEMBER.into())
        {
            let text = format!(
                "Free Pascal's sets hold only values from 0 to 255, and this one is over {low}..{high}"
            );
            self.0.refuse(node.span, text, HELP);
        }
        walk_mut::type_expr(self, node);
    }

    fn constant(&mut self, node: &mut Expr) {
        self.expression(node);
    }

    fn expression(&mut self, node: &mut Expr) {
        if let ExprKind::Chain(value, links) = &node.kind
            && let [link] = &links[..]
            && needs_comparisons(self.0, link)
            && let ExprKind::Set(members) = &link.operand.without_parentheses().kind
        {
            let tests = members.iter().map(|member| comparison(value, member));
            node.kind =
                build::joined(tests, Operator::Or).map_or(ExprKind::Damaged, |all| all.kind);
        }
        walk_mut::expression(self, node);
        if let ExprKind::Set(members) = &mut node.kind
            && !self.0.model.bracket_lists.contains(&node.span)
        {
            let is_outside = |end: &&Expr| {
                self.0.ordinal(end).is_some_and(|value| !(0..=MAX_MEMBER.into()).contains(&value))
            };
            if let Some(end) = ends(members).find(is_outside) {
                self.0.refuse(end.span, "Free Pascal's sets hold only values from 0 to 255", HELP);
            }
            self.widen(members);
            let parts = self.without_overlaps(std::mem::take(members));
            let sets = parts.into_iter().map(|members| build::expression(ExprKind::Set(members)));
            node.kind =
                build::joined(sets, Operator::Add).map_or(ExprKind::Damaged, |all| all.kind);
        }
    }
}

impl Sets<'_, '_> {
    /// Free Pascal gives all members the type of one, and refuses a constant outside that.
    fn widen(&mut self, members: &mut [SetMember]) {
        let cx = &mut *self.0;
        let constants: Vec<i128> = ends(members).filter_map(|end| cx.ordinal(end)).collect();
        for end in members
            .iter_mut()
            .flat_map(|member| [&mut member.first].into_iter().chain(&mut member.last))
        {
            let (low, high) = cx.model.exact_bounds(cx.type_of(end));
            if cx.ordinal(end).is_none()
                && constants.iter().any(|constant| !(low..=high).contains(constant))
                && let Some(host) = cx.type_name(cx.host_type(end))
            {
                *end = build::call(host, [build::take(end)]);
            }
        }
    }

    /// Starts a new list at each constant that an earlier one covers.
    fn without_overlaps(&self, members: Vec<SetMember>) -> Vec<Vec<SetMember>> {
        let (mut parts, mut part, mut covered) =
            (Vec::new(), Vec::new(), [false; MAX_MEMBER as usize + 1]);
        for member in members {
            let value = |end| usize::try_from(self.0.ordinal(end)?).ok();
            let run =
                value(&member.first).zip(value(member.last.as_ref().unwrap_or(&member.first)));
            if let Some((low, high)) =
                run.filter(|&(low, high)| low <= high && high < covered.len())
            {
                if covered[low..=high].contains(&true) {
                    parts.push(std::mem::take(&mut part));
                    covered.fill(false);
                }
                covered[low..=high].fill(true);
            }
            part.push(member);
        }
        parts.push(part);
        parts
    }
}

fn comparison(value: &Expr, SetMember { first, last }: &SetMember) -> Expr {
    let compare = |operator, end: &Expr| build::binary(value.clone(), operator, end.clone());
    match last {
        None => compare(Operator::Equal, first),
        Some(last) => build::binary(
            compare(Operator::GreaterEqual, first),
            Operator::And,
            compare(Operator::LessEqual, last),
        ),
    }
}
