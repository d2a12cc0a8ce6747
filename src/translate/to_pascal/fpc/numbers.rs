//! Arithmetic: ISO's `mod` and `round`, and the bounds of a `for` loop.

use rustc_hash::FxHashSet;

use crate::library::Builtin;
use crate::model::TypeId;
use crate::syntax::ast::{
    Designator, Expr, ExprKind, ForLoop, NodeId, Operator, Statement, StatementKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

/// Free Pascal's number for a value outside its range.
const RANGE_ERROR: u8 = 201;

pub struct Numbers<'n, 'a> {
    cx: &'n mut Context<'a>,

    /// The values that are only compared with zero.
    tested: FxHashSet<NodeId>,
}

impl VisitorMut for Numbers<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        if let StatementKind::For(for_loop) = &node.kind
            && self.has_constant_outside(for_loop)
        {
            let failure = self.cx.statement(Builtin::RunError, [build::integer(RANGE_ERROR)]);
            node.kind = build::if_then(is_entered(for_loop), failure, None).kind;
        }
        let guard =
            if let StatementKind::For(for_loop) = &node.kind { self.guard(for_loop) } else { None };
        walk_mut::statement(self, node);
        if let Some(mut condition) = guard {
            self.expression(&mut condition);
            build::guard(node, condition);
        }
    }

    fn expression(&mut self, node: &mut Expr) {
        match node.kind {
            ExprKind::Chain(..) => self.chain(node),
            _ => walk_mut::expression(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        use Builtin::{Hi, IntToHex, Lo, Random, RandomRange, Round, Swap};
        walk_mut::designator(self, node);
        match self.cx.builtin(node) {
            Some(Round) => node.name = self.cx.helper_name("Rounded"),
            // Arithmetic gives 64 bits, and these routines do something else with those.
            Some(Random | RandomRange | IntToHex | Lo | Hi | Swap) => {
                for operand in walk_mut::suffix_operands(&mut node.suffixes) {
                    let cx = &*self.cx;
                    let is_plain = cx.ordinal(operand).is_some()
                        || operand.as_designator().is_some_and(|name| {
                            cx.builtin(name).is_none() && cx.symbol(&name.name).is_some()
                        });
                    if !is_plain && cx.type_of(operand) == TypeId::INTEGER {
                        self.cx.cast("longint", operand);
                    }
                }
            }
            _ => {}
        }
    }
}

impl<'n, 'a> Numbers<'n, 'a> {
    pub fn new(cx: &'n mut Context<'a>) -> Self {
        Numbers { cx, tested: FxHashSet::default() }
    }

    fn chain(&mut self, node: &mut Expr) {
        let ExprKind::Chain(first, links) = &node.kind else { return };
        let (cx, signs) = (&*self.cx, &self.cx.signs);
        self.tested.extend(cx.compared_with_zero(first, links));
        let is_tested = |at: usize| at + 1 == links.len() && self.tested.contains(&node.id);
        let needs_helper: Vec<bool> = (0..links.len())
            .map(|at| {
                links[at].operator == Operator::Mod
                    && !is_tested(at)
                    && signs.chain_may_be_negative(cx, first, &links[..at])
            })
            .collect();

        let by_zero = links.iter().find(|link| {
            matches!(link.operator, Operator::Div | Operator::Mod | Operator::Divide)
                && cx.ordinal(&link.operand) == Some(0)
        });
        let by_zero = by_zero.map(|link| link.operand.span);

        if let Some(span) = by_zero {
            let text =
                "Free Pascal does not compile a division by zero, even if it is never reached";
            self.cx.refuse(span, text, "remove it, or use `abort`");
        }

        walk_mut::expression(self, node);
        build::relink(node, &needs_helper, |left, link| {
            self.cx.helper("Modulo", [left, link.operand])
        });
    }

    /// Free Pascal refuses such a bound, though the loop is right if it is not entered.
    fn has_constant_outside(&self, ForLoop { variable, first, last, .. }: &ForLoop) -> bool {
        let values = self.cx.model.bounds(self.cx.declared_type(variable));
        let constant = |bound| {
            self.cx.range(bound).filter(|range| range.low == range.high && range.high < i64::MAX)
        };
        [first, last].into_iter().filter_map(constant).any(|bound| !bound.is_within(values))
    }

    /// Free Pascal puts both bounds into the variable's type, even if the loop is not entered.
    fn guard(&self, for_loop: &ForLoop) -> Option<Expr> {
        let cx = &*self.cx;
        let (least, _) = cx.model.bounds(cx.declared_type(&for_loop.variable));
        let upper = if for_loop.downward { &for_loop.first } else { &for_loop.last };
        let may_be_negative = cx.range(upper)?.low < 0 && self.cx.signs.may_be_negative(cx, upper);
        let has_call = cx.has_call(&for_loop.first) || cx.has_call(&for_loop.last);
        (least >= 0 && may_be_negative && !has_call).then(|| is_entered(for_loop))
    }
}

fn is_entered(ForLoop { first, last, downward, .. }: &ForLoop) -> Expr {
    let (lower, upper) = if *downward { (last, first) } else { (first, last) };
    build::binary(lower.clone(), Operator::LessEqual, upper.clone())
}
