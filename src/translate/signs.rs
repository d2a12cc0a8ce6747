//! Which numbers can be negative, from all that is ever stored in each variable, field and function.

use rustc_hash::FxHashMap;

use super::Context;
use crate::library::Builtin;
use crate::model::{Role, SymbolId, SymbolKind, TypeId, Value};
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Link, Operator, Routine,
    Statement, StatementKind, SuffixKind, UnaryOperator,
};
use crate::syntax::visit::{Visitor, walk};

const MAX_ROUNDS: usize = 12;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Sign {
    pub may_be_negative: bool,
    /// A real may be the zero that has a minus sign.
    pub may_be_minus_zero: bool,
}

impl Sign {
    const ANY: Sign = Sign { may_be_negative: true, may_be_minus_zero: true };
    /// The sign of a number that is read, or comes from an integer.
    const PLAIN: Sign = Sign { may_be_negative: true, may_be_minus_zero: false };

    fn or(self, other: Sign) -> Sign {
        Sign {
            may_be_negative: self.may_be_negative || other.may_be_negative,
            may_be_minus_zero: self.may_be_minus_zero || other.may_be_minus_zero,
        }
    }
}

#[derive(Default)]
pub struct Signs {
    /// An array stands for all its elements, and a field for that field of every record.
    stored: FxHashMap<SymbolId, Sign>,
    /// What the fields may hold that have been filled as parts of whole records.
    any_field: Sign,
    is_unknown: bool,
}

impl Signs {
    pub fn find(cx: &Context, blocks: &[Block]) -> Signs {
        let mut flow = Flow { cx, signs: Signs::default(), function: None, has_grown: false };
        let has_converged = (0..MAX_ROUNDS).any(|_| {
            blocks.iter().for_each(|block| flow.block(block));
            !std::mem::take(&mut flow.has_grown)
        });
        flow.signs.is_unknown |= !has_converged;
        flow.signs
    }

    pub fn of(&self, cx: &Context, value: &Expr) -> Sign {
        let sign = match &value.kind {
            ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Text(_) => Sign::default(),
            ExprKind::Parenthesized(inner) | ExprKind::Unary(UnaryOperator::Plus, inner) => {
                self.of(cx, inner)
            }
            ExprKind::Unary(_, operand) if is_nonzero(cx, operand) => Sign::PLAIN,
            ExprKind::Chain(first, links) => self.of_chain(cx, first, links),
            ExprKind::Designator(designator) => self.of_designator(cx, designator),
            ExprKind::List(items) => {
                items.iter().fold(Sign::default(), |all, item| all.or(self.of(cx, item)))
            }
            _ => Sign::ANY,
        };
        Sign { may_be_minus_zero: sign.may_be_minus_zero && !cx.is_integer(value), ..sign }
    }

    /// The sign of an operand with some of the operators after it.
    pub fn of_chain(&self, cx: &Context, first: &Expr, links: &[Link]) -> Sign {
        let (mut left, mut may_be_zero) = (self.of(cx, first), !is_nonzero(cx, first));
        for Link { operator, operand, .. } in links {
            let right = self.of(cx, operand);
            let either = left.or(right);
            let zero_by_negative = may_be_zero && right.may_be_negative;
            let negative_by_zero = left.may_be_negative && !is_nonzero(cx, operand);

            let (may_be_negative, may_be_minus_zero) = match operator {
                Operator::Add => {
                    (either.may_be_negative, left.may_be_minus_zero && right.may_be_minus_zero)
                }
                Operator::Subtract => (true, left.may_be_minus_zero),
                Operator::Multiply => (
                    either.may_be_negative,
                    either.may_be_minus_zero || zero_by_negative || negative_by_zero,
                ),
                Operator::Divide => {
                    (either.may_be_negative, left.may_be_minus_zero || zero_by_negative)
                }
                Operator::Mod => (left.may_be_negative && cx.is_fpc(), false),
                Operator::And => (left.may_be_negative && right.may_be_negative, false),
                _ => (either.may_be_negative, false),
            };
            (left, may_be_zero) = (Sign { may_be_negative, may_be_minus_zero }, true);
        }
        left
    }

    fn of_designator(&self, cx: &Context, designator: &Designator) -> Sign {
        use Builtin::{
            Abs, Exp, Length, Max, Min, Ord, Pi, Pos, Random, Round, Sqr, Sqrt, Succ, Trunc,
        };
        let operands = designator.arguments().iter().map(|argument| self.of(cx, &argument.value));
        let declared = cx.model.range(cx.type_of_place(designator));
        match (cx.builtin(designator), cx.kind(&designator.name)) {
            (Some(Abs | Exp | Length | Pi | Pos | Sqr), _) => Sign::default(),
            (Some(Max | Min | Ord | Random | Round | Sqrt | Succ | Trunc), _) => {
                operands.fold(Sign::default(), Sign::or)
            }
            (Some(_), _) => Sign::ANY,
            (_, Some(SymbolKind::Constant(Value::Ordinal(..0)))) => Sign::PLAIN,
            (_, Some(SymbolKind::Constant(Value::Real(value)))) if value.to_f64() < 0.0 => {
                Sign::PLAIN
            }
            (_, Some(SymbolKind::Constant(_))) => Sign::default(),
            _ if declared.is_some_and(|values| *values.start() >= 0) => Sign::default(),
            _ => store_of(cx, designator).map_or(Sign::ANY, |holder| self.of_symbol(cx, holder)),
        }
    }

    fn of_symbol(&self, cx: &Context, symbol: SymbolId) -> Sign {
        let stored = self.stored.get(&symbol).copied().unwrap_or_default();
        match cx.model.symbols[symbol].kind {
            _ if self.is_unknown => Sign::ANY,
            SymbolKind::Field(_) => stored.or(self.any_field),
            SymbolKind::Variable(variable) if variable.role == Role::Bound => Sign::PLAIN,
            SymbolKind::Variable(_) | SymbolKind::Routine(_) => stored,
            _ => Sign::ANY,
        }
    }
}

fn is_nonzero(cx: &Context, value: &Expr) -> bool {
    let constant = value.as_designator().and_then(|name| cx.kind(&name.name));
    match (&value.without_parentheses().kind, constant) {
        (ExprKind::Real(real), _) => *real != 0.0,
        (_, Some(SymbolKind::Constant(Value::Real(real)))) => real.to_f64() != 0.0,
        (ExprKind::Unary(_, operand), _) => is_nonzero(cx, operand),
        _ => cx.ordinal(value).is_some_and(|ordinal| ordinal != 0),
    }
}

/// The symbol under which a designator's values are noted. What a pointer leads to has none.
fn store_of(cx: &Context, designator: &Designator) -> Option<SymbolId> {
    let mut backwards = designator.suffixes.iter().rev().map(|suffix| &suffix.kind);
    let last_step = backwards.find(|kind| matches!(kind, SuffixKind::Arrow | SuffixKind::Field(_)));
    let holder = cx.holder(designator).filter(|_| !matches!(last_step, Some(SuffixKind::Arrow)))?;
    let is_result = cx.model.role(holder) == Some(Role::Result);
    if is_result { cx.model.routines[cx.model.owner(holder)].symbol } else { Some(holder) }
}

/// One round of following every value to where it is stored.
struct Flow<'f, 'a> {
    cx: &'f Context<'a>,
    signs: Signs,
    function: Option<SymbolId>,
    has_grown: bool,
}

impl Flow<'_, '_> {
    fn store(&mut self, holder: Option<SymbolId>, sign: Sign) {
        let known = match holder {
            Some(holder) => self.signs.stored.entry(holder).or_default(),
            None => return,
        };
        self.has_grown |= known.or(sign) != *known;
        *known = known.or(sign);
    }

    fn store_value(&mut self, holder: Option<SymbolId>, value: &Expr) {
        self.store(holder, self.signs.of(self.cx, value));
    }

    /// Something outside the program's own statements fills a variable.
    fn fill(&mut self, ty: TypeId, holder: Option<SymbolId>) {
        let model = self.cx.model;
        let innermost = std::iter::successors(Some(ty), |&ty| model.element(ty)).last();
        if innermost.is_some_and(|element| !model.is_scalar(element)) {
            self.has_grown |= self.signs.any_field != Sign::PLAIN;
            self.signs.any_field = Sign::PLAIN;
        }
        self.store(holder, Sign::PLAIN);
    }

    fn builtin(&mut self, call: &Designator, builtin: Builtin) {
        let (cx, given) = (self.cx, call.arguments());
        let first = given.first().and_then(|first| first.value.as_designator());
        match (builtin, given) {
            (Builtin::Exit, [result]) => self.store_value(self.function, &result.value),
            (Builtin::Inc, [_, step]) => {
                self.store_value(first.and_then(|p| store_of(cx, p)), &step.value)
            }
            (Builtin::FillChar, [_, _, byte]) if cx.ordinal(&byte.value) == Some(0) => {}
            (Builtin::Inc | Builtin::New | Builtin::SetLength, _) => {}
            _ => {
                for place in cx.changed_arguments(call) {
                    self.fill(cx.type_of_place(place), store_of(cx, place));
                }
            }
        }
    }

    fn call(&mut self, call: &Designator, callee: SymbolId) {
        let (cx, model) = (self.cx, self.cx.model);
        let Some(signature) = model.signature(callee) else { return };
        for (position, parameter) in signature.parameters().enumerate() {
            let Some(argument) = call.arguments().get(position) else {
                self.store(Some(parameter), Sign::PLAIN);
                continue;
            };
            self.store_value(Some(parameter), &argument.value);
            match (&model.symbols[parameter].kind, argument.value.as_designator()) {
                (SymbolKind::Formal { .. }, _) => self.signs.is_unknown = true,
                // A dynamic array is shared even when it is passed by value.
                (SymbolKind::Variable(variable), Some(place))
                    if variable.role == Role::VarParameter
                        || model.is_dynamic(model.symbols[parameter].ty) =>
                {
                    self.store(store_of(cx, place), self.signs.of_symbol(cx, parameter))
                }
                _ => {}
            }
        }
    }
}

impl Visitor for Flow<'_, '_> {
    fn declaration(&mut self, node: &Declaration) {
        if let DeclarationKind::Initialized(table) = &node.kind {
            let holder = self.cx.symbol(&table.name);
            match self.signs.of(self.cx, &table.value) {
                Sign::ANY => self.fill(self.cx.declared_type(&table.name), holder),
                sign => self.store(holder, sign),
            }
        }
        walk::declaration(self, node);
    }

    fn routine(&mut self, node: &Routine) {
        let outer = std::mem::replace(&mut self.function, self.cx.symbol(&node.heading.name));
        walk::routine(self, node);
        self.function = outer;
    }

    fn statement(&mut self, node: &Statement) {
        let cx = self.cx;
        match &node.kind {
            StatementKind::Assign { target, value } => {
                self.store_value(store_of(cx, target), value);
                if let Some(shared) =
                    value.as_designator().filter(|_| cx.model.is_dynamic(cx.type_of(value)))
                {
                    self.store(store_of(cx, shared), self.signs.of_designator(cx, target));
                }
            }
            StatementKind::ForIn(for_in) => self.store(cx.symbol(&for_in.variable), Sign::ANY),
            StatementKind::For(for_loop) => {
                let least = if for_loop.downward { &for_loop.last } else { &for_loop.first };
                self.store_value(cx.symbol(&for_loop.variable), least);
            }
            _ => {}
        }
        walk::statement(self, node);
    }

    fn designator(&mut self, node: &Designator) {
        match (self.cx.builtin(node), self.cx.symbol(&node.name)) {
            (Some(builtin), _) => self.builtin(node, builtin),
            (_, Some(callee)) if !node.arguments().is_empty() => self.call(node, callee),
            _ => {}
        }
        walk::designator(self, node);
    }
}
