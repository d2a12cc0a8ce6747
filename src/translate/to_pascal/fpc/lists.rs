//! What only Ratpas has for lists and bits, as Free Pascal's own operators and routines, or as helpers.

use crate::library::Builtin;
use crate::model::TypeId;
use crate::syntax::ast::{Designator, Expr, ExprKind, Operator};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub struct Lists<'l, 'a>(pub &'l mut Context<'a>);

impl VisitorMut for Lists<'_, '_> {
    fn expression(&mut self, node: &mut Expr) {
        walk_mut::expression(self, node);
        let cx = &mut *self.0;
        if matches!(node.kind, ExprKind::Chain(..)) && cx.model.is_dynamic(cx.type_of(node)) {
            let mut parts: Vec<Expr> =
                walk_mut::operands(node).into_iter().map(build::take).collect();
            // Brackets in a row become one list, as `concat` can take its type from none of them.
            parts.dedup_by(|later, earlier| match (&mut earlier.kind, &mut later.kind) {
                (ExprKind::Set(members), ExprKind::Set(more)) => {
                    members.append(more);
                    true
                }
                _ => false,
            });
            node.kind = if parts.len() == 1 {
                parts.remove(0).kind
            } else {
                cx.call(Builtin::Concat, parts).kind
            };
        } else if let Some(call) = node.as_place()
            && let Some(operator) = bit_operator(cx, call)
            && let Some([left, right]) = call.arguments_mut().map(Vec::as_mut_slice)
        {
            // A shift would work on 32 bits, and a `qword` would make the result one too.
            let shifts = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight);
            for (operand, must_be_wide) in [(&mut left.value, shifts), (&mut right.value, false)] {
                if must_be_wide || cx.type_of(operand) == TypeId::QWORD {
                    cx.cast("int64", operand);
                }
            }
            // Without parentheses, a sign before it would belong to the left operand.
            let [left, right] = [left, right].map(|operand| build::take(&mut operand.value));
            node.kind = ExprKind::Parenthesized(Box::new(build::binary(left, operator, right)));
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let cx = &mut *self.0;
        match (cx.builtin(node), node.arguments()) {
            (Some(Builtin::Split), [_]) => node.name = cx.helper_name("Words"),
            (Some(Builtin::Split), _) => node.name = cx.helper_name("Parts"),
            (Some(Builtin::Letters), _) => node.name = cx.helper_name("LettersOf"),
            (Some(Builtin::Join), _) => node.name = cx.helper_name("Joined"),
            // These work in the width of their argument, which an operator leaves narrow.
            (Some(Builtin::Sqr | Builtin::Abs), [only])
                if only
                    .value
                    .as_designator()
                    .is_some_and(|call| bit_operator(cx, call).is_some()) =>
            {
                node.arguments_mut().into_iter().for_each(|all| cx.cast("int64", &mut all[0].value))
            }
            _ => {}
        }
        walk_mut::designator(self, node);
    }
}

fn bit_operator(cx: &Context, call: &Designator) -> Option<Operator> {
    Some(match cx.builtin(call)? {
        Builtin::BitAnd => Operator::And,
        Builtin::BitOr => Operator::Or,
        Builtin::BitXor => Operator::Xor,
        Builtin::ShiftLeft => Operator::ShiftLeft,
        Builtin::ShiftRight => Operator::ShiftRight,
        _ => return None,
    })
}
