//! Arithmetic: Free Pascal's `mod` and `round`, operators on bits, and numbers that wrap round.

use rustc_hash::FxHashSet;

use super::Converter;
use crate::library::Builtin;
use crate::model::{TypeId, typed};
use crate::print::page::NOWHERE;
use crate::source::Span;
use crate::syntax::ast::{
    Designator, Expr, ExprKind, Link, Operator, Statement, StatementKind, UnaryOperator,
};
use crate::translate::walk::{self, Pass};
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

impl Pass for Numbers<'_, '_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        let wraps_to = match &node.kind {
            StatementKind::Assign { target, value }
                if !self.shared.syntax.settings.at(node.span).range_checks =>
            {
                let (draft, ty) = (&*self.shared.draft, self.shared.draft.type_of_place(target));
                let (low, high) = draft.model.exact_bounds(ty);
                draft
                    .range(value)
                    .filter(|range| draft.model.is_integer(ty) && (range.0 < low || range.1 > high))
                    .map(|_| ty)
            }
            _ => None,
        };
        walk::statement(self, node);
        if let (StatementKind::Assign { value, .. }, Some(name)) =
            (&mut node.kind, wraps_to.and_then(sized_name))
        {
            self.shared.draft.cast(name, value);
        }
    }

    fn expression(&mut self, node: &mut Expr) {
        let (draft, ty) = (&*self.shared.draft, self.shared.draft.type_of(node));
        match &mut node.kind {
            ExprKind::Chain(..) => self.chain(node),
            ExprKind::Unary(UnaryOperator::Not, operand) if draft.model.is_integer(ty) => {
                let all_ones = match draft.model.exact_bounds(ty) {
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
            _ => walk::expression(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let builtin = self.shared.draft.builtin(node);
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
        let is_real = walk::arguments(node)
            .first()
            .is_some_and(|first| self.shared.draft.is_real(&first.value));
        for operand in walk::suffix_operands(&mut node.suffixes) {
            let draft = &*self.shared.draft;
            let is_widened = minds_width
                && draft.type_of(operand) == TypeId::INT64
                && !draft.has_wide_operand(operand);
            self.expression(operand);
            if is_widened {
                self.shared.draft.cast("int64", operand);
            }
        }
        if builtin == Some(Builtin::Round) && is_real {
            node.name = self.shared.helpers.name(self.shared.draft, "round_even");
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
        let (draft, signs) = (&*self.shared.draft, &self.shared.signs);
        if let [Link { operator: Operator::Equal | Operator::NotEqual, operand, .. }] = &links[..]
            && draft.ordinal(operand) == Some(0)
        {
            self.tested
                .extend(Some(first.without_parentheses().span).filter(|&span| span != NOWHERE));
        }
        let checked = draft.checked(node.span);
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
                ty: checked.map_or_else(|| draft.type_of(node), |checked| checked.ty),
                left_may_be_negative: !is_tested
                    && signs.of_chain(draft, first, &links[..at]).may_be_negative,
                right_may_be_negative: signs.of(draft, &link.operand).may_be_negative,
            }
        });
        let steps: Vec<Step> = steps.collect();
        let differs = |(link, step): (&Link, &Step)| match link.operator {
            Operator::Mod => step.left_may_be_negative || step.right_may_be_negative,
            Operator::And | Operator::Or => draft.model.is_integer(step.ty),
            Operator::Divide => step.ty == TypeId::SINGLE,
            operator => matches!(
                operator,
                Operator::Xor | Operator::ShiftLeft | Operator::ShiftRight | Operator::Power
            ),
        };
        let marked: Vec<bool> = links.iter().zip(&steps).map(differs).collect();
        let overflows =
            checked_links.iter().any(|link| link.wraps && link.operator == Operator::Multiply)
                && draft.range(node).is_some_and(|range| range.magnitude() > i64::MAX.into());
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
            return node.kind = self.shared.draft.literal(&value, ty).kind;
        }
        walk::expression(self, node);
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
        let (draft, helpers) = (&mut *self.shared.draft, &mut *self.shared.helpers);
        let constant = draft.ordinal(&operand);
        let mask =
            constant.filter(|&mask| mask > 0 && mask < 1 << 62 && (mask + 1).count_ones() == 1);
        let mut two_to = |draft: &mut _, exponent| match constant {
            Some(bits @ 0..63) => build::integer(1i128 << bits),
            _ => helpers.call(draft, "two_to", [exponent]),
        };
        let helper = match operator {
            Operator::Mod if !step.left_may_be_negative => {
                return build::binary(left, operator, draft.call(Builtin::Abs, [operand]));
            }
            Operator::Mod => "remainder",
            Operator::Divide => {
                return build::call(
                    draft.refer(Added::Predeclared("single")),
                    [build::binary(left, operator, operand)],
                );
            }
            Operator::Power => {
                let power = draft.call(Builtin::Power, [left, operand]);
                return if draft.model.is_integer(step.ty) {
                    draft.call(Builtin::Round, [power])
                } else {
                    power
                };
            }
            Operator::ShiftLeft => {
                let mut product = build::binary(left, Operator::Multiply, two_to(draft, operand));
                sized_name(step.ty).into_iter().for_each(|name| draft.cast(name, &mut product));
                return product;
            }
            Operator::ShiftRight => {
                if step.left_may_be_negative {
                    draft.cast(
                        if sized_name(step.ty).is_some() { "longword" } else { "qword" },
                        &mut left,
                    );
                }
                return build::binary(left, Operator::Div, two_to(draft, operand));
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
        helpers.call(draft, helper, [left, operand])
    }
}
