//! Arithmetic: Free Pascal's `mod` and `round`, operators on bits, and numbers that wrap round.

use rustc_hash::FxHashSet;

use crate::library::Builtin;
use crate::limits::MAXINT;
use crate::model::TypeId;
use crate::syntax::ast::{
    Designator, Expr, ExprKind, Link, NodeId, Operator, Statement, StatementKind, UnaryOperator,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

const SIGN_BIT: i128 = 63;
/// The greatest power of two that an `int64` holds.
const MAX_MODULUS: i128 = 1 << (SIGN_BIT - 1);

pub struct Numbers<'n, 'a> {
    cx: &'n mut Context<'a>,
    /// The values that are only compared with zero.
    tested: FxHashSet<NodeId>,
    /// The value of the assignment in hand, which must fit its variable anyway.
    assigned: NodeId,
}

/// What is known of one operator in a chain.
#[derive(Clone, Copy)]
struct LinkFacts {
    ty: TypeId,
    left_may_be_negative: bool,
    right_may_be_negative: bool,
    has_qword: bool,
}

impl VisitorMut for Numbers<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        let wraps_to = match &node.kind {
            StatementKind::Assign { value, .. }
                if self.cx.syntax.settings.at(node.span).range_checks =>
            {
                self.assigned = value.id;
                None
            }
            StatementKind::Assign { target, value } => {
                let (cx, ty) = (&*self.cx, self.cx.type_of_place(target));
                cx.range(value).filter(|range| !range.is_within(cx.model.bounds(ty))).map(|_| ty)
            }
            _ => None,
        };
        walk_mut::statement(self, node);
        if let (StatementKind::Assign { value, .. }, Some(name)) =
            (&mut node.kind, wraps_to.and_then(sized_name))
        {
            self.cx.cast(name, value);
        }
    }

    fn expression(&mut self, node: &mut Expr) {
        let (cx, ty) = (&*self.cx, self.cx.type_of(node));
        match &mut node.kind {
            ExprKind::Chain(..) => self.chain(node),
            ExprKind::Unary(UnaryOperator::Not, operand) if cx.model.is_integer(ty) => {
                let all_ones = match cx.model.exact_bounds(ty) {
                    (0, most) => most,
                    _ => -1,
                };
                self.expression(operand);
                let all_ones = build::integer(all_ones);
                node.kind = build::binary(all_ones, Operator::Subtract, build::take(operand)).kind;
            }
            // In Ratpas `trunc` gives an `integer`, unless a wider type is asked for.
            ExprKind::Designator(call) if cx.builtin(call) == Some(Builtin::Trunc) => {
                let is_assigned = node.id == self.assigned;
                walk_mut::expression(self, node);
                if !is_assigned {
                    self.cx.cast("int64", node);
                }
            }
            ExprKind::Designator(call)
                if ty == TypeId::SINGLE
                    && matches!(cx.builtin(call), Some(Builtin::Sqr | Builtin::Sqrt)) =>
            {
                walk_mut::expression(self, node);
                self.cx.cast("single", node);
            }
            ExprKind::Designator(call) if cx.builtin(call) == Some(Builtin::Sqr) => {
                let wraps = ty == TypeId::LONGINT
                    && cx.range(node).is_some_and(|range| range.high > MAXINT);
                walk_mut::expression(self, node);
                if wraps {
                    self.cx.cast("longint", node);
                }
            }
            _ => walk_mut::expression(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let builtin = self.cx.builtin(node);
        // Arithmetic gives 64 bits in Free Pascal, and these routines do something else with those.
        use Builtin::{Hi, IntToHex, Lo, Random, RandomRange};
        let minds_width = matches!(builtin, Some(Random | RandomRange | IntToHex | Lo | Hi));
        let is_real = node.arguments().first().is_some_and(|first| self.cx.is_real(&first.value));
        for operand in walk_mut::suffix_operands(&mut node.suffixes) {
            let cx = &*self.cx;
            let is_widened = minds_width
                && cx.type_of(operand) == TypeId::INT64
                && !cx.has_wide_operand(operand);
            self.expression(operand);
            if is_widened {
                self.cx.cast("int64", operand);
            }
        }
        if builtin == Some(Builtin::Round) && is_real {
            node.name = self.cx.helper_name("round_even");
        }
    }
}

/// The greatest value of `a * b div c` and its like. An `Interval` stops at 64 bits, so its
/// quotient would hide that the product has overflowed.
fn greatest_quotient(cx: &Context, first: &Expr, links: &[Link]) -> Option<i128> {
    links.iter().try_fold(i128::from(cx.range(first)?.high), |left, link| match link.operator {
        Operator::Multiply => Some(left.saturating_mul(cx.range(&link.operand)?.high.into())),
        Operator::Div => Some(left / i128::from(cx.range(&link.operand)?.low.max(1))),
        _ => None,
    })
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

impl<'n, 'a> Numbers<'n, 'a> {
    pub fn new(cx: &'n mut Context<'a>) -> Self {
        Numbers { cx, tested: FxHashSet::default(), assigned: NodeId::ADDED }
    }

    fn chain(&mut self, node: &mut Expr) {
        let ExprKind::Chain(first, links) = &node.kind else { return };
        let (cx, signs) = (&*self.cx, &self.cx.signs);
        self.tested.extend(cx.compared_with_zero(first, links));

        let all_facts = links.iter().enumerate().map(|(at, link)| {
            let is_tested = link.operator == Operator::Mod
                && at + 1 == links.len()
                && self.tested.contains(&node.id);
            let type_after = |link| {
                cx.operation(link).map_or_else(|| cx.type_of(node), |operation| operation.ty)
            };
            let left_type = links[..at].last().map_or_else(|| cx.type_of(first), type_after);
            LinkFacts {
                ty: type_after(link),
                has_qword: [left_type, cx.type_of(&link.operand), type_after(link)]
                    .contains(&TypeId::QWORD),
                left_may_be_negative: !is_tested
                    && signs.chain_may_be_negative(cx, first, &links[..at]),
                right_may_be_negative: signs.may_be_negative(cx, &link.operand),
            }
        });
        let all_facts: Vec<LinkFacts> = all_facts.collect();
        let differs = |(link, facts): (&Link, &LinkFacts)| match link.operator {
            Operator::Mod => facts.left_may_be_negative || facts.right_may_be_negative,
            Operator::And | Operator::Or => cx.model.is_integer(facts.ty),
            _ if facts.ty == TypeId::SINGLE => true,
            operator => matches!(
                operator,
                Operator::Xor | Operator::ShiftLeft | Operator::ShiftRight | Operator::Power
            ),
        };
        let marked: Vec<bool> = links.iter().zip(&all_facts).map(differs).collect();
        let wraps = |link| cx.operation(link).is_some_and(|operation| operation.wraps);
        let overflows = links.iter().any(|link| link.operator == Operator::Multiply && wraps(link))
            && (cx.range(node).is_some_and(|range| range.magnitude() == i64::MAX)
                || greatest_quotient(cx, first, links) > Some(i64::MAX.into()));
        if overflows {
            let what = "`{$Q-}`, and this product may overflow";
            let help = "keep the numbers small with `mod`";
            return self.cx.lacks(node.span, what, help);
        }
        if marked.contains(&true)
            && let Some(literal) = self.cx.folded(node)
        {
            return node.kind = literal.kind;
        }
        walk_mut::expression(self, node);
        let mut all_facts = all_facts
            .into_iter()
            .zip(&marked)
            .filter_map(|(facts, &is_marked)| is_marked.then_some(facts));
        build::relink(node, &marked, |left, link| {
            self.operation(left, link, all_facts.next().expect("each marked link has its facts"))
        });
    }

    fn operation(
        &mut self,
        left: Expr,
        Link { operator, operand, .. }: Link,
        facts: LinkFacts,
    ) -> Expr {
        let cx = &mut *self.cx;
        let constant = cx.ordinal(&operand);
        let mask =
            constant.filter(|&mask| mask > 0 && mask < MAX_MODULUS && (mask + 1).count_ones() == 1);

        let routine = match operator {
            Operator::Mod if !facts.left_may_be_negative => {
                return build::binary(left, operator, cx.call(Builtin::Abs, [operand]));
            }
            Operator::Mod => return cx.helper("remainder", [left, operand]),
            _ if facts.ty == TypeId::SINGLE && operator != Operator::Power => {
                return build::call(
                    cx.predeclared("single"),
                    [build::binary(left, operator, operand)],
                );
            }
            Operator::Power => {
                let (power, is_whole) =
                    (cx.call(Builtin::Power, [left, operand]), cx.model.is_integer(facts.ty));
                return if is_whole { cx.call(Builtin::Round, [power]) } else { power };
            }
            Operator::ShiftLeft | Operator::ShiftRight => {
                return shift(cx, left, operator, operand, facts);
            }
            Operator::Xor if facts.ty == TypeId::BOOLEAN => {
                return build::binary(left, Operator::NotEqual, operand);
            }
            Operator::And
                if let Some(mask) = mask
                    && !facts.has_qword =>
            {
                return build::binary(left, Operator::Mod, build::integer(mask + 1));
            }
            Operator::And => Builtin::BitAnd,
            Operator::Or => Builtin::BitOr,
            _ => Builtin::BitXor,
        };
        on_bits(cx, routine, [left, operand], facts)
    }
}

/// Calls a routine that works on the bits of an `int64`, which may stand for those of a `qword`.
fn on_bits(cx: &mut Context, routine: Builtin, mut operands: [Expr; 2], facts: LinkFacts) -> Expr {
    if facts.has_qword {
        operands.iter_mut().for_each(|operand| cx.cast("int64", operand));
    }
    let mut result = cx.call(routine, operands);
    if facts.ty == TypeId::QWORD {
        cx.cast("qword", &mut result);
    }
    result
}

/// A shift works on 32 bits or on 64, and takes its count modulo that.
fn shift(
    cx: &mut Context,
    mut left: Expr,
    operator: Operator,
    mut count: Expr,
    facts: LinkFacts,
) -> Expr {
    let (narrow_type, is_left) = (sized_name(facts.ty), operator == Operator::ShiftLeft);
    let bits = if narrow_type.is_some() { 32 } else { 64 };
    let needs_bits = !is_left && facts.left_may_be_negative;
    if needs_bits && narrow_type.is_some() {
        cx.cast("longword", &mut left);
    }

    // Plain arithmetic does, if it can neither overflow nor meet a sign.
    let is_plain = narrow_type.is_some() || !is_left && !needs_bits && !facts.has_qword;
    let mut result = match cx.ordinal(&count).map(|count| count.rem_euclid(bits)) {
        Some(count @ 0..SIGN_BIT) if is_plain => {
            let operator = if is_left { Operator::Multiply } else { Operator::Div };
            build::binary(left, operator, build::integer(1i128 << count))
        }
        _ => {
            if narrow_type.is_some() {
                count = build::binary(count, Operator::Mod, build::integer(bits));
            }
            on_bits(
                cx,
                if is_left { Builtin::ShiftLeft } else { Builtin::ShiftRight },
                [left, count],
                facts,
            )
        }
    };
    if let Some(name) = narrow_type.filter(|_| is_left || needs_bits) {
        cx.cast(name, &mut result);
    }
    result
}
