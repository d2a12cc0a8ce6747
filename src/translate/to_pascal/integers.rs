//! Keeps integer arithmetic exact where Free Pascal's is not. It squares in 32 bits, and it takes
//! a sum or a product of two numbers that cannot be negative for a number without a sign.

use rustc_hash::FxHashSet;

use super::Target;
use super::fpc::needs_comparisons;
use super::rounding::written_reals;
use crate::analysis::Interval;
use crate::library::Builtin;
use crate::limits::MAXINT;
use crate::model::{TypeId, WORD};
use crate::syntax::ast::{Block, Expr, ExprKind, Link, NodeId, Operator, Statement, StatementKind};
use crate::syntax::visit::{Visitor, VisitorMut, walk, walk_mut};
use crate::translate::{Added, Context, build};

/// What must be known before the order of evaluation is fixed.
#[derive(Default)]
pub struct Hazards {
    /// The expressions that the Pascal will evaluate twice, or not at all.
    pub repeated: FxHashSet<NodeId>,
    /// The calls of `sqr` that could wrap round where the program is right.
    squares: FxHashSet<NodeId>,
}

impl Hazards {
    pub fn find(cx: &Context, blocks: &[Block], target: Target) -> Hazards {
        let mut finder =
            HazardFinder { cx, target, found: Hazards::default(), stored: FxHashSet::default() };
        blocks.iter().for_each(|block| finder.block(block));
        finder.found
    }

    pub fn avoid(self, cx: &mut Context, blocks: &mut [Block], target: Target) {
        for block in blocks {
            Squares { cx, target, wanted: &self.squares }.block(block);
            Signedness { cx, target }.block(block);
        }
    }
}

struct HazardFinder<'s, 'a> {
    cx: &'s Context<'a>,
    target: Target,
    found: Hazards,
    /// The expressions that are an error if they are past `maxint`.
    stored: FxHashSet<NodeId>,
}

impl HazardFinder<'_, '_> {
    fn note_stored(&mut self, value: &Expr) {
        let value = value.without_parentheses();
        self.stored.insert(value.id);
        if let ExprKind::Chain(first, links) = &value.kind {
            let terms = || [&**first].into_iter().chain(links.iter().map(|link| &link.operand));
            if links.iter().all(|link| link.operator == Operator::Add)
                && terms().all(|term| self.cx.range(term).is_some_and(|r| r.low >= 0))
            {
                terms().for_each(|term| self.note_stored(term));
            }
        }
    }

    /// Whether an operation makes Free Pascal widen a value to 64 bits.
    fn is_widened(&self, value: &Expr) -> bool {
        let changes = |operator, operand| match operator {
            Operator::Add | Operator::Subtract => self.cx.ordinal(operand) != Some(0),
            Operator::Multiply => self.cx.ordinal(operand) != Some(1),
            _ => false,
        };
        matches!(&value.without_parentheses().kind, ExprKind::Chain(first, links)
            if links.iter().all(|link| changes(link.operator, &link.operand))
                && changes(links[0].operator, first))
    }
}

impl Visitor for HazardFinder<'_, '_> {
    fn statement(&mut self, node: &Statement) {
        match &node.kind {
            StatementKind::Assign { target, value } => {
                let values = self.cx.model.range(self.cx.type_of_place(target));
                if values.is_some_and(|values| *values.end() <= MAXINT) {
                    self.note_stored(value);
                }
            }
            StatementKind::Call(call)
                if self.target == Target::Iso
                    && matches!(self.cx.builtin(call), Some(Builtin::Write | Builtin::Writeln)) =>
            {
                call.arguments().iter().for_each(|item| self.note_stored(&item.value))
            }
            _ => {}
        }
        if let StatementKind::Call(call) = &node.kind {
            let formats = written_reals(self.cx, call).filter_map(|item| item.format.last());
            self.found.repeated.extend(formats.map(|format| format.id));
        }
        walk::statement(self, node);
    }

    fn expression(&mut self, node: &Expr) {
        match &node.kind {
            ExprKind::Chain(first, links) => {
                let last_hazard = links.iter().rposition(|link| match link.operator {
                    Operator::Mod => self.target == Target::Iso,
                    Operator::In if self.target == Target::Fpc && needs_comparisons(self.cx, link) => true,
                    Operator::In => matches!(&link.operand.without_parentheses().kind, ExprKind::Set(members) if members.is_empty()),
                    _ => false,
                });
                if let Some(last) = last_hazard {
                    self.found.repeated.insert(first.id);
                    self.found.repeated.extend(links[..=last].iter().map(|link| link.operand.id));
                }
            }
            ExprKind::Designator(call)
                if self.cx.builtin(call) == Some(Builtin::Sqr)
                    && !self.stored.contains(&node.id)
                    && self.cx.range(node).is_some_and(|range| range.high > MAXINT) =>
            {
                let operand = &call.arguments()[0].value;
                if !self.is_widened(operand)
                    && self.cx.model.size_of(self.cx.type_of(operand)) < WORD
                {
                    self.found.squares.insert(node.id);
                    self.found.repeated.extend((self.target == Target::Iso).then_some(operand.id));
                }
            }
            _ => {}
        }

        walk::expression(self, node);
    }
}

struct Squares<'s, 'a> {
    cx: &'s mut Context<'a>,
    target: Target,
    wanted: &'s FxHashSet<NodeId>,
}

impl VisitorMut for Squares<'_, '_> {
    fn expression(&mut self, node: &mut Expr) {
        walk_mut::expression(self, node);
        if self.wanted.contains(&node.id)
            && node.as_designator().is_some_and(|call| self.cx.builtin(call) == Some(Builtin::Sqr))
            && let Some(operand) = walk_mut::operands(node).pop()
        {
            match self.target {
                Target::Iso => {
                    node.kind =
                        build::binary(operand.clone(), Operator::Multiply, build::take(operand))
                            .kind
                }
                Target::Fpc => make_signed(self.cx, operand, Target::Fpc),
            }
        }
    }
}

/// Gives a value a type with a sign. In ISO Pascal this works only if it is not negative.
fn make_signed(cx: &mut Context, value: &mut Expr, target: Target) {
    let name = cx.refer(match target {
        Target::Iso => Added::Builtin(Builtin::Abs),
        Target::Fpc => Added::Predeclared("int64"),
    });
    *value = build::call(name, [build::take(value)]);
}

struct Signedness<'s, 'a> {
    cx: &'s mut Context<'a>,
    target: Target,
}

impl Signedness<'_, '_> {
    /// Whether Free Pascal keeps an operand in a type that has no sign.
    fn is_unsigned(&self, operand: &Expr) -> bool {
        let cx = &*self.cx;
        let has_no_sign =
            |value| cx.model.range(cx.type_of(value)).is_some_and(|r| *r.start() >= 0);
        match (cx.ordinal(operand), operand.as_designator()) {
            // Beside a `qword`, Ratpas too works without a sign.
            _ if cx.type_of(operand) == TypeId::QWORD => false,
            (Some(value), _) => {
                // The smallest type that holds such a constant is `byte`, `word` or `longword`.
                matches!(value, 128..=255 | 32768..=65535 | 0x8000_0000..=0xffff_ffff)
            }
            (_, Some(call)) => match (cx.builtin(call), call.arguments()) {
                (Some(Builtin::Ord | Builtin::Succ | Builtin::Pred), [only]) => {
                    has_no_sign(&only.value)
                }
                _ => has_no_sign(operand),
            },
            _ => false,
        }
    }

    /// Whether a negative number may arise anywhere in some arithmetic.
    fn meets_negative(&self, value: &Expr) -> bool {
        let is_negative = |range: Option<Interval>| range.is_some_and(|range| range.low < 0);
        let ExprKind::Chain(first, links) = &value.without_parentheses().kind else {
            return is_negative(self.cx.range(value));
        };
        let mut so_far = self.cx.range(first);
        self.meets_negative(first)
            || links.iter().any(|Link { operator, operand, .. }| {
                let both = so_far.zip(self.cx.range(operand));
                so_far = both.map(|(left, right)| self.cx.range_after(left, *operator, right));
                self.meets_negative(operand) || is_negative(so_far) && !operator.is_comparison()
            })
    }

    fn arithmetic(&mut self, value: &mut Expr, needs_sign: bool) {
        match &mut value.kind {
            ExprKind::Parenthesized(inner) => self.arithmetic(inner, needs_sign),
            ExprKind::Chain(first, links)
                if !matches!(links[0].operator, Operator::And | Operator::Or) =>
            {
                let is_unsigned = needs_sign
                    && matches!(links[0].operator, Operator::Add | Operator::Multiply)
                    && [&**first, &links[0].operand]
                        .iter()
                        .all(|operand| self.cx.is_integer(operand) && self.is_unsigned(operand));
                self.arithmetic(first, needs_sign);
                links.iter_mut().for_each(|link| self.arithmetic(&mut link.operand, needs_sign));
                let mut operands = [&mut **first, &mut links[0].operand].into_iter();
                if is_unsigned
                    && let Some(operand) = operands.find(|o| self.cx.ordinal(o).is_none())
                {
                    make_signed(self.cx, operand, self.target);
                }
            }
            ExprKind::Designator(call) if self.cx.builtin(call) == Some(Builtin::Abs) => {
                walk_mut::operands(value)
                    .into_iter()
                    .for_each(|operand| self.arithmetic(operand, true))
            }
            _ => walk_mut::expression(self, value),
        }
    }
}

impl VisitorMut for Signedness<'_, '_> {
    fn expression(&mut self, node: &mut Expr) {
        self.arithmetic(node, self.meets_negative(node));
    }
}
