//! Arithmetic: Free Pascal's `mod` and `round`, operators on bits, and numbers that wrap round.

use rustc_hash::FxHashSet;

use super::Converter;
use crate::library::Builtin;
use crate::model::{TypeId, typed};
use crate::source::{NOWHERE, Span};
use crate::syntax::ast::{
    Designator, Expr, ExprKind, Link, Operator, Statement, StatementKind, UnaryOperator,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Added, build, constants};

pub struct Numbers<'n, 'c, 'a> {
    shared: &'n mut Converter<'c, 'a>,
    /// The values that are only compared with zero.
    tested: FxHashSet<Span>,
}

/// What is known of one operator in a chain.
#[derive(Clone, Copy)]
struct Step {
    ty: TypeId,
    left_may_be_negative: bool,
    right_may_be_negative: bool,
}

impl VisitorMut for Numbers<'_, '_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        let wraps_to = match &node.kind {
            StatementKind::Assign { target, value }
                if !self.shared.syntax.settings.at(node.span).range_checks =>
            {
                let (cx, ty) = (&*self.shared.cx, self.shared.cx.type_of_place(target));
                let (low, high) = cx.model.exact_bounds(ty);
                cx.range(value)
                    .filter(|range| cx.model.is_integer(ty) && (range.0 < low || range.1 > high))
                    .map(|_| ty)
            }
            _ => None,
        };
        walk_mut::statement(self, node);
        if let (StatementKind::Assign { value, .. }, Some(name)) =
            (&mut node.kind, wraps_to.and_then(sized_name))
        {
            self.shared.cx.cast(name, value);
        }
    }

    fn expression(&mut self, node: &mut Expr) {
        let (cx, ty) = (&*self.shared.cx, self.shared.cx.type_of(node));
        match &mut node.kind {
            ExprKind::Chain(..) => self.chain(node),
            ExprKind::Unary(UnaryOperator::Not, operand) if cx.model.is_integer(ty) => {
                let all_ones = match cx.model.exact_bounds(ty) {
                    (0, most) => most,
                    _ => -1,
                };
                self.expression(operand);
                node.kind = build::binary(
                    build::integer(all_ones),
                    Operator::Subtract,
                    build::take(operand),
                )
                .kind;
            }
            _ => walk_mut::expression(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let builtin = self.shared.cx.builtin(node);
        // Arithmetic gives 64 bits in Free Pascal, and these routines do something else with those.
        let minds_width = matches!(
            builtin,
            Some(
                Builtin::Random
                    | Builtin::RandomRange
                    | Builtin::IntToHex
                    | Builtin::Lo
                    | Builtin::Hi
            )
        );
        let is_real =
            node.arguments().first().is_some_and(|first| self.shared.cx.is_real(&first.value));
        for operand in walk_mut::suffix_operands(&mut node.suffixes) {
            let cx = &*self.shared.cx;
            let is_widened = minds_width
                && cx.type_of(operand) == TypeId::INT64
                && !cx.has_wide_operand(operand);
            self.expression(operand);
            if is_widened {
                self.shared.cx.cast("int64", operand);
            }
        }
        if builtin == Some(Builtin::Round) && is_real {
            node.name = self.shared.helpers.name(self.shared.cx, "round_even");
        }
    }
}

fn sized_name(ty: TypeId) -> Option<&'static str> {
    Some(match ty {
        TypeId::SHORTINT => "shortint",
        TypeId::BYTE => "byte",
        TypeId::SMALLINT => "smallint",
        TypeId::WORD => "word",
        TypeId::LONGINT => "longint",
        TypeId::LONGWORD => "longword",
        _ => return None,
    })
}

impl<'n, 'c, 'a> Numbers<'n, 'c, 'a> {
    pub fn new(shared: &'n mut Converter<'c, 'a>) -> Self {
        Numbers { shared, tested: FxHashSet::default() }
    }

    fn chain(&mut self, node: &mut Expr) {
        let ExprKind::Chain(first, links) = &node.kind else { return };
        let (cx, signs) = (&*self.shared.cx, &self.shared.signs);
        if let [Link { operator: Operator::Equal | Operator::NotEqual, operand, .. }] = &links[..]
            && cx.ordinal(operand) == Some(0)
        {
            self.tested
                .extend(Some(first.without_parentheses().span).filter(|&span| span != NOWHERE));
        }
        let checked = cx.checked(node.span);
        let checked_links = match checked.map(|checked| &checked.kind) {
            Some(typed::ExprKind::Chain(_, links)) => &links[..],
            _ => &[],
        };
        let steps = links.iter().enumerate().map(|(at, link)| {
            let checked =
                checked_links.iter().find(|checked| checked.span.end == link.operand.span.end);
            let is_tested = link.operator == Operator::Mod
                && at + 1 == links.len()
                && self.tested.contains(&node.span);
            Step {
                ty: checked.map_or_else(|| cx.type_of(node), |checked| checked.ty),
                left_may_be_negative: !is_tested
                    && signs.of_chain(cx, first, &links[..at]).may_be_negative,
                right_may_be_negative: signs.of(cx, &link.operand).may_be_negative,
            }
        });
        let steps: Vec<Step> = steps.collect();
        let differs = |(link, step): (&Link, &Step)| match link.operator {
            Operator::Mod => step.left_may_be_negative || step.right_may_be_negative,
            Operator::And | Operator::Or => cx.model.is_integer(step.ty),
            Operator::Divide => step.ty == TypeId::SINGLE,
            operator => matches!(
                operator,
                Operator::Xor | Operator::ShiftLeft | Operator::ShiftRight | Operator::Power
            ),
        };
        let marked: Vec<bool> = links.iter().zip(&steps).map(differs).collect();
        let overflows =
            checked_links.iter().any(|link| link.wraps && link.operator == Operator::Multiply)
                && cx.range(node).is_some_and(|range| range.magnitude() > i64::MAX.into());
        if overflows {
            return self.shared.refuse(
                node.span,
                "`{$Q-}`, and this product may overflow",
                "keep the numbers small with `mod`",
            );
        }
        if marked.contains(&true)
            && let Some((value, ty)) = checked.and_then(|c| Some((constants::value_of(c)?, c.ty)))
        {
            return node.kind = self.shared.cx.literal(&value, ty).kind;
        }
        walk_mut::expression(self, node);
        let mut steps = steps
            .into_iter()
            .zip(&marked)
            .filter_map(|(step, &is_marked)| is_marked.then_some(step));
        build::relink(node, &marked, |left, link| {
            self.operation(left, link, steps.next().expect("each marked link has a step"))
        });
    }

    fn operation(
        &mut self,
        mut left: Expr,
        Link { operator, operand, .. }: Link,
        step: Step,
    ) -> Expr {
        let (cx, helpers) = (&mut *self.shared.cx, &mut *self.shared.helpers);
        let constant = cx.ordinal(&operand);
        let mask =
            constant.filter(|&mask| mask > 0 && mask < 1 << 62 && (mask + 1).count_ones() == 1);
        let mut two_to = |cx: &mut _, exponent| match constant {
            Some(bits @ 0..63) => build::integer(1i128 << bits),
            _ => helpers.call(cx, "two_to", [exponent]),
        };
        let helper = match operator {
            Operator::Mod if !step.left_may_be_negative => {
                return build::binary(left, operator, cx.call(Builtin::Abs, [operand]));
            }
            Operator::Mod => "remainder",
            Operator::Divide => {
                return build::call(
                    cx.refer(Added::Predeclared("single")),
                    [build::binary(left, operator, operand)],
                );
            }
            Operator::Power => {
                let power = cx.call(Builtin::Power, [left, operand]);
                return if cx.model.is_integer(step.ty) {
                    cx.call(Builtin::Round, [power])
                } else {
                    power
                };
            }
            Operator::ShiftLeft => {
                let mut product = build::binary(left, Operator::Multiply, two_to(cx, operand));
                sized_name(step.ty).into_iter().for_each(|name| cx.cast(name, &mut product));
                return product;
            }
            Operator::ShiftRight => {
                if step.left_may_be_negative {
                    cx.cast(
                        if sized_name(step.ty).is_some() { "longword" } else { "qword" },
                        &mut left,
                    );
                }
                return build::binary(left, Operator::Div, two_to(cx, operand));
            }
            Operator::Xor if step.ty == TypeId::BOOLEAN => {
                return build::binary(left, Operator::NotEqual, operand);
            }
            Operator::And if let Some(mask) = mask => {
                return build::binary(left, Operator::Mod, build::integer(mask + 1));
            }
            Operator::And => "bit_and",
            Operator::Or => "bit_or",
            _ => "bit_xor",
        };
        helpers.call(cx, helper, [left, operand])
    }
}
