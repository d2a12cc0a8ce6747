//! Warns of an expression whose value depends on the order in which its parts are worked out.

use rustc_hash::FxHashMap;

use crate::analysis::{Effects, Location, Summaries};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Call, Expr, ExprKind, Operands, Operator, Statement, StatementKind};
use crate::model::{Model, SymbolId, TypeKind};
use crate::source::Span;

pub fn check(model: &Model, summaries: &Summaries) -> Vec<Diagnostic> {
    let mut order = Order { model, summaries, warnings: Vec::new() };
    let bodies = model.routines.values().iter().flat_map(|routine| &routine.body);
    bodies.for_each(|statement| order.statement(statement));
    order.warnings
}

/// The variables that part of an expression reads, and those that its calls change.
#[derive(Default)]
struct Touched<'a> {
    read: FxHashMap<SymbolId, Span>,
    changed: FxHashMap<SymbolId, &'a Call>,
    /// The variables that the results of its calls come from.
    drawn_on: FxHashMap<SymbolId, &'a Call>,
}

struct Order<'a> {
    model: &'a Model,
    summaries: &'a Summaries<'a>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Order<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        let operands = statement.operands();
        if operands.iter().any(|operand| operand.has_call()) {
            // The other statements work their expressions out one after another.
            let is_unordered =
                matches!(statement.kind, StatementKind::Assign(..) | StatementKind::Call(_));
            self.together(operands.into_iter().map(|operand| (operand, is_unordered)));
        }
        statement.children().into_iter().for_each(|child| self.statement(child));
    }

    fn expression(&mut self, expr: &'a Expr) -> Touched<'a> {
        let mut touched = match &expr.kind {
            // `and` and `or` work from left to right.
            ExprKind::Chain(first, links) => {
                let is_symmetric = links.iter().all(|link| {
                    matches!(
                        link.operator,
                        Operator::Add | Operator::Multiply | Operator::Equal | Operator::NotEqual
                    ) && link.operator == links[0].operator
                        && self.model.is_ordinal(link.operand.ty)
                        && is_same_function(first, &link.operand)
                });
                let rest = links.iter().map(|link| {
                    (&link.operand, link.operands != Operands::Booleans && !is_symmetric)
                });
                self.together([(&**first, false)].into_iter().chain(rest))
            }
            _ => self.together(expr.operands().into_iter().map(|operand| (operand, true))),
        };

        match &expr.kind {
            ExprKind::Variable(place) => {
                touched.read.extend(place.enclosing_variable().map(|v| (v, place.span)))
            }
            ExprKind::Call(call) => {
                let mut effects = Effects::default();
                self.summaries.add_call(call, &mut effects);
                // A table of results that are known already gives the same in any order.
                let kind_of = |variable| self.model.type_kind(self.model.symbols[variable].ty);
                let sources = effects.sources.into_iter().filter_map(Location::variable);
                let sources = sources.filter(|&v| !matches!(kind_of(v), TypeKind::Array { .. }));
                touched.drawn_on.extend(sources.map(|variable| (variable, call)));
                let changed = effects.writes.into_iter().filter_map(Location::variable);
                touched.changed.extend(changed.map(|variable| (variable, call)));
            }
            _ => {}
        }
        touched
    }

    /// Joins operands, each marked if it may be worked out before the earlier ones.
    fn together(&mut self, operands: impl Iterator<Item = (&'a Expr, bool)>) -> Touched<'a> {
        let mut all = Touched::default();
        for (operand, is_unordered) in operands {
            let mut next = self.expression(operand);
            if is_unordered {
                let (model, all, next) = (self.model, &mut all, &mut next);
                self.warnings.extend(
                    changed_operand(model, all, next)
                        .or_else(|| changed_operand(model, next, all))
                        .or_else(|| rival_calls(model, next, all))
                        .or_else(|| rival_calls(model, all, next)),
                );
            }
            all.drawn_on.extend(next.drawn_on);
            all.read.extend(next.read);
            all.changed.extend(next.changed);
        }
        all
    }
}

/// As in `roll + roll`, which has one sum whichever call comes first.
fn is_same_function(a: &Expr, b: &Expr) -> bool {
    matches!((&a.kind, &b.kind), (ExprKind::Call(a), ExprKind::Call(b)) if a.symbol() == b.symbol())
}

/// Takes the first variable that both maps have, so that it is reported once.
fn take_common<A, B>(
    a: &mut FxHashMap<SymbolId, A>,
    b: &mut FxHashMap<SymbolId, B>,
) -> Option<(SymbolId, A, B)> {
    let variable = match a.len() < b.len() {
        true => *a.keys().filter(|variable| b.contains_key(variable)).min()?,
        false => *b.keys().filter(|variable| a.contains_key(variable)).min()?,
    };
    Some((variable, a.remove(&variable)?, b.remove(&variable)?))
}

/// `n + next`
fn changed_operand(model: &Model, user: &mut Touched, changer: &mut Touched) -> Option<Diagnostic> {
    let (variable, read, call) = take_common(&mut user.read, &mut changer.changed)?;
    let (function, name) = (model.callee_name(call), model.spelling(variable));
    let text = format!("`{function}` changes `{name}`, which the same expression also uses");
    Some(warning(text, function, call).related(read, "this may be read before or after the call"))
}

/// `pop - pop`
fn rival_calls(model: &Model, user: &mut Touched, changer: &mut Touched) -> Option<Diagnostic> {
    let (variable, other, call) = take_common(&mut user.drawn_on, &mut changer.changed)?;
    let (function, name) = (model.callee_name(call), model.spelling(variable));
    let text = format!(
        "`{function}` changes `{name}`, which a call of `{}` beside it also uses",
        model.callee_name(other)
    );
    Some(warning(text, function, call).related(other.span, "this may be called first or last"))
}

fn warning(text: String, function: &str, call: &Call) -> Diagnostic {
    Diagnostic::new(codes::ORDER_OF_EVALUATION, call.span, text)
        .note("Ratpas works from left to right, but Pascal does not fix the order, so compilers differ here")
        .help(format!("call `{function}` in a statement of its own, and keep its result in a variable"))
}
