//! Arithmetic: ISO's `mod` and `round`, and reals that are always doubles.

use rustc_hash::FxHashSet;

use crate::library::Builtin;
use crate::model::{TypeId, Value};
use crate::syntax::ast::{
    Declaration, DeclarationKind, Designator, Expr, ExprKind, ForLoop, Link, NodeId, Operator,
    Statement, StatementKind, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub struct Numbers<'n, 'a> {
    cx: &'n mut Context<'a>,
    /// The values whose precision does not matter, as they become doubles at once.
    converted: FxHashSet<NodeId>,
    /// The values that are only compared with zero.
    tested: FxHashSet<NodeId>,
}

impl VisitorMut for Numbers<'_, '_> {
    fn declaration(&mut self, node: &mut Declaration) {
        if let DeclarationKind::Constant { name, value } = &mut node.kind
            && self.cx.model.is_real(self.cx.declared_type(name))
        {
            self.cx.cast("double", value);
        }
        walk_mut::declaration(self, node);
    }

    fn type_expr(&mut self, node: &mut TypeExpr) {
        if let TypeExprKind::Named(path) = &mut node.kind
            && let Some(symbol) = self.cx.symbol(&path.name)
            && let symbol = &self.cx.model.symbols[symbol]
            && (symbol.span, symbol.ty) == (None, TypeId::EXTENDED)
        {
            path.name = self.cx.predeclared("double");
        }
        walk_mut::type_expr(self, node);
    }

    fn statement(&mut self, node: &mut Statement) {
        if let StatementKind::Assign { value, .. } = &node.kind {
            self.note_converted(value);
        }
        if matches!(&node.kind, StatementKind::For(for_loop) if self.is_refused_though_empty(for_loop))
        {
            node.kind = StatementKind::Skip;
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
        let is_converted = self.converted.contains(&node.id);
        match &mut node.kind {
            ExprKind::Real(_) if !is_converted => self.cx.cast("double", node),
            ExprKind::Chain(..) => self.chain(node),
            ExprKind::Designator(call) => {
                let is_extended = self.is_extended(call);
                self.designator(call);
                if is_extended && !is_converted {
                    self.cx.cast("double", node);
                }
            }
            _ => walk_mut::expression(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        use Builtin::{
            EnsureRange, Exit, Hi, IfThen, IntToHex, Lo, Max, Min, Random, RandomRange, Round, Swap,
        };
        let builtin = self.cx.builtin(node);
        let is_cast = self.cx.is_type(&node.name);
        if matches!(builtin, None | Some(Round | Exit)) && !is_cast {
            node.arguments().iter().for_each(|argument| self.note_converted(&argument.value));
        }

        walk_mut::designator(self, node);
        match builtin {
            Some(Round) => node.name = self.cx.helper_name("Rounded"),
            // An integer among reals would make Free Pascal choose the form for singles.
            Some(Min | Max | EnsureRange | IfThen)
                if self.cx.model.node(node.id).is_some_and(|call| call.ty == TypeId::REAL) =>
            {
                walk_mut::suffix_operands(&mut node.suffixes)
                    .for_each(|operand| self.make_double(operand))
            }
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

/// The value and the node of a real literal, without any sign.
fn literal(value: &Expr) -> Option<(f64, NodeId)> {
    match &value.kind {
        ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) => literal(inner),
        ExprKind::Real(real) => Some((*real, value.id)),
        _ => None,
    }
}

impl<'n, 'a> Numbers<'n, 'a> {
    pub fn new(cx: &'n mut Context<'a>) -> Self {
        Numbers { cx, converted: FxHashSet::default(), tested: FxHashSet::default() }
    }

    fn note_converted(&mut self, value: &Expr) {
        match &value.kind {
            ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) => {
                self.note_converted(inner)
            }
            _ => self.converted.extend((value.id != NodeId::ADDED).then_some(value.id)),
        }
    }

    fn make_double(&mut self, value: &mut Expr) {
        let cx = &mut *self.cx;
        if cx.is_integer(value) {
            let constant = cx.ordinal(value);
            let mut factor =
                cx.literal(&Value::Real((constant.unwrap_or(1) as f64).into()), TypeId::REAL);
            cx.cast("double", &mut factor);
            *value = if constant.is_some() {
                factor
            } else {
                build::binary(factor, Operator::Multiply, build::take(value))
            };
        }
    }

    /// Whether Free Pascal works a call out with more than a double's precision.
    fn is_extended(&self, call: &Designator) -> bool {
        use Builtin::{Abs, Arctan, Cos, EnsureRange, Exp, IfThen, Ln, Max, Min, Sin, Sqr, Sqrt};
        let cx = &*self.cx;
        let is_real = || cx.model.node(call.id).is_some_and(|value| cx.model.is_real(value.ty));
        match cx.builtin(call) {
            None | Some(Abs | Sqr | Min | Max | EnsureRange | IfThen) => false,
            Some(Sin | Cos | Exp | Ln | Arctan) => true,
            Some(Sqrt) => {
                is_real() && call.arguments().iter().any(|argument| cx.is_integer(&argument.value))
            }
            Some(_) => is_real(),
        }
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
                    && signs.of_chain(cx, first, &links[..at]).may_be_negative
            })
            .collect();

        let by_zero = links.iter().find(|link| {
            matches!(link.operator, Operator::Div | Operator::Mod | Operator::Divide)
                && cx.ordinal(&link.operand) == Some(0)
        });
        let by_zero = by_zero.map(|link| link.operand.span);
        self.note_exact_literals(first, links);
        if let Some(span) = by_zero {
            let text =
                "Free Pascal does not compile a division by zero, even if it is never reached";
            self.cx.refuse(span, text, "remove it, or use `abort`");
        }

        walk_mut::expression(self, node);
        for operand in walk_mut::operands(node) {
            if self.cx.type_of(operand) == TypeId::SINGLE {
                self.cx.cast("double", operand);
            }
        }
        build::relink(node, &needs_helper, |left, link| {
            self.cx.helper("Modulo", [left, link.operand])
        });
    }

    /// A literal such as `0.5` is a single, which does no harm beside a double.
    fn note_exact_literals(&mut self, first: &Expr, links: &[Link]) {
        let is_double = |value| self.cx.type_of(value) == TypeId::REAL && literal(value).is_none();
        let mut follows_double = is_double(first);
        let mut beside_double = Vec::from_iter(is_double(&links[0].operand).then_some(first));
        for link in links {
            beside_double.extend(follows_double.then_some(&link.operand));
            follows_double |= self.cx.is_real(&link.operand) || self.cx.is_real(first);
        }
        let literals = beside_double.into_iter().filter_map(literal);
        self.converted
            .extend(literals.filter(|&(real, _)| f64::from(real as f32) == real).map(|(_, id)| id));
    }

    fn is_refused_though_empty(
        &self,
        ForLoop { variable, first, last, downward, .. }: &ForLoop,
    ) -> bool {
        let cx = &*self.cx;
        let (low, high) = cx.model.exact_bounds(cx.declared_type(variable));
        cx.ordinal(first).zip(cx.ordinal(last)).is_some_and(|(first, last)| {
            (if *downward { first < last } else { first > last })
                && (first.min(last) < low || high < first.max(last))
        })
    }

    /// Free Pascal puts both bounds into the variable's type, even if the loop is not entered.
    fn guard(&self, for_loop: &ForLoop) -> Option<Expr> {
        let cx = &*self.cx;
        let (least, _) = cx.model.bounds(cx.declared_type(&for_loop.variable));
        let (lower, upper) = match for_loop.downward {
            true => (&for_loop.last, &for_loop.first),
            false => (&for_loop.first, &for_loop.last),
        };
        let may_be_negative =
            cx.range(upper)?.low < 0 && self.cx.signs.of(cx, upper).may_be_negative;
        (least >= 0 && may_be_negative && !cx.has_call(lower) && !cx.has_call(upper))
            .then(|| build::binary(lower.clone(), Operator::LessEqual, upper.clone()))
    }
}
