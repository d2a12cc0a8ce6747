//! Which numbers can be negative, from all that is ever stored in each variable, field and function.

use rustc_hash::FxHashSet;

use super::Context;
use crate::library::Builtin;
use crate::model::{Role, SymbolId, SymbolKind, TypeId, Value};
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Link, Operator, Routine,
    Statement, StatementKind, SuffixKind, UnaryOperator,
};
use crate::syntax::visit::{Visitor, walk};

const MAX_ROUNDS: usize = 12;

#[derive(Default)]
pub struct Signs {
    /// An array stands for all its elements, and a field for that field of every record.
    negative: FxHashSet<SymbolId>,
    /// Whether whole records are filled from outside, so that any field may be negative.
    has_filled_records: bool,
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

    pub fn may_be_negative(&self, cx: &Context, value: &Expr) -> bool {
        match &value.kind {
            _ if cx.type_of(value) == TypeId::QWORD => false,
            ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Text(_) => false,
            ExprKind::Parenthesized(inner) | ExprKind::Unary(UnaryOperator::Plus, inner) => {
                self.may_be_negative(cx, inner)
            }
            ExprKind::Chain(first, links) => self.chain_may_be_negative(cx, first, links),
            ExprKind::Designator(designator) => self.of_designator(cx, designator),
            ExprKind::List(items) => items.iter().any(|item| self.may_be_negative(cx, item)),
            _ => true,
        }
    }

    /// The same, for an operand with some of the operators after it.
    pub fn chain_may_be_negative(&self, cx: &Context, first: &Expr, links: &[Link]) -> bool {
        links.iter().fold(self.may_be_negative(cx, first), |left, link| {
            let right = self.may_be_negative(cx, &link.operand);
            match link.operator {
                _ if cx.operation(link).is_some_and(|it| it.ty == TypeId::QWORD) => false,
                Operator::Subtract | Operator::ShiftLeft => true,
                Operator::Mod => left && cx.is_fpc(),
                Operator::And => left && right,
                _ => left || right,
            }
        })
    }

    fn of_designator(&self, cx: &Context, designator: &Designator) -> bool {
        use Builtin::{
            Abs, Exp, Length, Max, Min, Ord, Pi, Pos, Random, Round, Sqr, Sqrt, Succ, Trunc,
        };
        let declared = cx.model.range(cx.type_of_place(designator));
        match (cx.builtin(designator), cx.kind(&designator.name)) {
            (Some(Abs | Exp | Length | Pi | Pos | Sqr), _) => false,
            (Some(Max | Min | Ord | Random | Round | Sqrt | Succ | Trunc), _) => {
                designator.arguments().iter().any(|given| self.may_be_negative(cx, &given.value))
            }
            (Some(_), _) | (_, Some(SymbolKind::Constant(Value::Ordinal(..0)))) => true,
            (_, Some(SymbolKind::Constant(Value::Real(value)))) => value.to_f64() < 0.0,
            (_, Some(SymbolKind::Constant(_))) => false,
            _ if declared.is_some_and(|values| *values.start() >= 0) => false,
            _ => store_of(cx, designator).is_none_or(|holder| self.of_symbol(cx, holder)),
        }
    }

    fn of_symbol(&self, cx: &Context, symbol: SymbolId) -> bool {
        let is_filled_elsewhere = match cx.model.symbols[symbol].kind {
            SymbolKind::Field(_) => self.has_filled_records,
            SymbolKind::Variable(variable) => variable.role == Role::Bound,
            SymbolKind::Routine(_) => false,
            _ => true,
        };
        self.is_unknown || is_filled_elsewhere || self.negative.contains(&symbol)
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
    fn store(&mut self, holder: Option<SymbolId>, may_be_negative: bool) {
        self.has_grown |=
            may_be_negative && holder.is_some_and(|holder| self.signs.negative.insert(holder));
    }

    fn store_value(&mut self, holder: Option<SymbolId>, value: &Expr) {
        self.store(holder, self.signs.may_be_negative(self.cx, value));
    }

    /// Something outside the program's own statements fills a variable.
    fn fill(&mut self, ty: TypeId, holder: Option<SymbolId>) {
        let model = self.cx.model;
        let innermost = std::iter::successors(Some(ty), |&ty| model.element(ty)).last();
        if innermost.is_some_and(|element| !model.is_scalar(element)) {
            self.has_grown |= !std::mem::replace(&mut self.signs.has_filled_records, true);
        }
        self.store(holder, true);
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
                self.store(Some(parameter), true);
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
        if let DeclarationKind::Initialized(table) = &node.kind
            && self.signs.may_be_negative(self.cx, &table.value)
        {
            self.fill(self.cx.declared_type(&table.name), self.cx.symbol(&table.name));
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
            StatementKind::ForIn(for_in) => self.store(cx.symbol(&for_in.variable), true),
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
