//! Keeps every real a double. Free Pascal gives a literal or a function another precision.

use rustc_hash::FxHashSet;

use super::Target;
use crate::library::{Builtin, Effect};
use crate::model::typed::Operands;
use crate::model::{SymbolKind, TypeId, Value};
use crate::syntax::ast::{
    Declaration, DeclarationKind, Designator, Expr, ExprKind, Link, NodeId, Operator, Statement,
    StatementKind, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk, walk_mut};
use crate::translate::{Context, build};

pub struct Precision<'n, 'a> {
    cx: &'n mut Context<'a>,
    target: Target,
    /// The values whose precision does not matter, as they become doubles at once.
    converted: FxHashSet<NodeId>,
}

impl VisitorMut for Precision<'_, '_> {
    fn declaration(&mut self, node: &mut Declaration) {
        if let DeclarationKind::Constant { name, value } = &mut node.kind
            && self.target == Target::Fpc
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
            && symbol.span.is_none()
            && matches!(symbol.ty, TypeId::REAL | TypeId::EXTENDED)
            && *symbol.spelling != *"real"
        {
            path.name = self.cx.predeclared("double");
        }
        walk_mut::type_expr(self, node);
    }

    fn statement(&mut self, node: &mut Statement) {
        if let StatementKind::Assign { value, .. } = &node.kind {
            self.note_converted(value);
        }
        walk_mut::statement(self, node);
    }

    fn expression(&mut self, node: &mut Expr) {
        let needs_conversion = match &node.kind {
            // The directives of the target `iso` make an exact literal a double.
            ExprKind::Real(real) => self.target == Target::Fpc || !is_exact(*real),
            ExprKind::Designator(name) => self.is_extended(name),
            ExprKind::Chain(first, links) => {
                self.note_exact_literals(first, links);
                false
            }
            _ => false,
        };
        let needs_conversion = needs_conversion && !self.converted.contains(&node.id);

        let unfolded = self.operand_to_unfold(node);

        walk_mut::expression(self, node);
        if let Some(operand) = unfolded.and_then(|at| walk_mut::operands(node).into_iter().nth(at))
        {
            operand.kind = self.cx.standard_helper("AsReal", [build::take(operand)]).kind;
        }
        if needs_conversion {
            self.convert(node);
        } else if let ExprKind::Chain(..) = node.kind {
            for operand in walk_mut::operands(node) {
                if self.cx.type_of(operand) == TypeId::SINGLE {
                    self.convert(operand);
                }
            }
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        use Builtin::{EnsureRange, Exit, IfThen, Max, Min, Round};
        let builtin = self.cx.builtin(node);
        let becomes_helper = builtin == Some(Round) && self.target == Target::Fpc;
        if becomes_helper || matches!(builtin, None | Some(Exit)) && !self.cx.is_type(&node.name) {
            node.arguments().iter().for_each(|argument| self.note_converted(&argument.value));
        }

        walk_mut::designator(self, node);
        // An integer among reals would make Free Pascal choose the form for singles.
        if matches!(builtin, Some(Min | Max | EnsureRange | IfThen))
            && self.cx.model.node(node.id).is_some_and(|call| call.ty == TypeId::REAL)
        {
            walk_mut::suffix_operands(&mut node.suffixes)
                .for_each(|operand| self.make_double(operand))
        }
    }
}

/// Whether a literal is the same in every precision.
fn is_exact(real: f64) -> bool {
    f64::from(real as f32) == real
}

/// The value and the node of a real literal, without any sign.
fn literal(value: &Expr) -> Option<(f64, NodeId)> {
    match &value.kind {
        ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) => literal(inner),
        ExprKind::Real(real) => Some((*real, value.id)),
        _ => None,
    }
}

impl<'n, 'a> Precision<'n, 'a> {
    pub fn new(cx: &'n mut Context<'a>, target: Target) -> Self {
        Precision { cx, target, converted: FxHashSet::default() }
    }

    fn convert(&mut self, value: &mut Expr) {
        match self.target {
            Target::Fpc => self.cx.cast("double", value),
            Target::Iso => {
                value.kind = self.cx.standard_helper("AsReal", [build::take(value)]).kind
            }
        }
    }

    /// Free Pascal works constants out without rounding each step to a double. Gives the position of
    /// an operand that must be no constant, if two such steps would follow each other.
    fn operand_to_unfold(&self, value: &Expr) -> Option<usize> {
        let ExprKind::Chain(first, links) = &value.kind else {
            let takes_real = self.cx.is_real(&value.as_designator()?.arguments().first()?.value);
            return (takes_real && self.constant_steps(value)? > 1).then_some(0);
        };
        let (mut steps, mut first_real) = (self.constant_steps(first)?, None);
        for (position, link) in (1..).zip(links) {
            if self.is_on_reals(link) {
                first_real.get_or_insert(position);
            }
            steps += self.constant_steps(&link.operand)? + usize::from(first_real.is_some());
            if steps > 1 && first_real.is_some() {
                return first_real;
            }
        }
        None
    }

    /// How many operations on reals an expression has, if it is made of constants alone.
    fn constant_steps(&self, value: &Expr) -> Option<usize> {
        let cx = &*self.cx;
        let own = match &value.kind {
            ExprKind::Chain(_, links) => links.iter().filter(|link| self.is_on_reals(link)).count(),
            ExprKind::Designator(name) => match cx.kind(&name.name)? {
                SymbolKind::Builtin(routine) if routine.description().effect == Effect::Pure => {
                    usize::from(cx.is_real(value) && !name.arguments().is_empty())
                }
                SymbolKind::Constant(_) | SymbolKind::Type => 0,
                _ => return None,
            },
            _ => 0,
        };
        walk::operands(value)
            .into_iter()
            .try_fold(own, |steps, operand| Some(steps + self.constant_steps(operand)?))
    }

    fn is_on_reals(&self, link: &Link) -> bool {
        self.cx.operation(link).is_some_and(|operation| operation.operands == Operands::Reals)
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

    /// Whether Free Pascal works a call or a constant out with more than a double's precision.
    fn is_extended(&self, call: &Designator) -> bool {
        use Builtin::{Abs, Arctan, Cos, EnsureRange, Exp, IfThen, Ln, Max, Min, Sin, Sqr, Sqrt};
        let cx = &*self.cx;
        let is_real = || cx.model.node(call.id).is_some_and(|value| cx.model.is_real(value.ty));
        match cx.builtin(call) {
            None => {
                self.target == Target::Iso
                    && matches!(cx.kind(&call.name),
                        Some(SymbolKind::Constant(Value::Real(real))) if !is_exact(real.to_f64()))
            }
            Some(Abs | Sqr | Sqrt)
                if is_real() && self.constant_steps(&call.arguments()[0].value).is_some() =>
            {
                true
            }
            Some(Abs | Sqr | Min | Max | EnsureRange | IfThen) => false,
            Some(Sin | Cos | Exp | Ln | Arctan) => true,
            Some(Sqrt) => {
                is_real() && call.arguments().iter().any(|argument| cx.is_integer(&argument.value))
            }
            Some(_) => is_real(),
        }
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
        self.converted.extend(literals.filter(|&(real, _)| is_exact(real)).map(|(_, id)| id));
    }
}
