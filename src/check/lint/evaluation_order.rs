//! Warns of an expression whose value depends on the order in which its parts are worked out.

use rustc_hash::FxHashMap;

use super::effects::{Changes, Effects, root_variable};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::*;
use crate::model::*;
use crate::source::Span;

pub fn check(model: &Model, effects: &Effects) -> Vec<Diagnostic> {
    let mut order = Order { model, effects, warnings: Vec::new() };
    let bodies = model.routines.values().iter().flat_map(|routine| &routine.body);
    bodies.for_each(|statement| order.statement(statement));
    order.warnings
}

/// The variables that part of an expression reads, and those that its calls change.
#[derive(Default)]
struct Touched<'a> {
    read: FxHashMap<SymbolId, Span>,
    changed: FxHashMap<SymbolId, &'a Call>,
}

struct Order<'a> {
    model: &'a Model,
    effects: &'a Effects<'a>,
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
                let rest =
                    links.iter().map(|link| (&link.operand, link.operands != Operands::Booleans));
                self.together([(&**first, false)].into_iter().chain(rest))
            }
            _ => self.together(expr.operands().into_iter().map(|operand| (operand, true))),
        };
        match &expr.kind {
            ExprKind::Variable(place) => {
                touched.read.extend(root_variable(place).map(|v| (v, place.span)))
            }
            ExprKind::Call(call) => {
                let mut changes = Changes::default();
                self.effects.add_call(call, &mut changes);
                touched
                    .changed
                    .extend(changes.variables.into_iter().map(|variable| (variable, call)));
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
                let earlier_reads =
                    next.changed.keys().filter(|variable| all.read.contains_key(variable));
                let later_reads =
                    next.read.keys().filter(|variable| all.changed.contains_key(variable));
                if let Some(variable) = earlier_reads.chain(later_reads).min().copied() {
                    let clash = all.read.remove(&variable).zip(next.changed.remove(&variable));
                    let clash = clash
                        .or_else(|| next.read.remove(&variable).zip(all.changed.remove(&variable)));
                    self.warnings.extend(
                        clash.map(|(read, call)| warning(self.model, variable, read, call)),
                    );
                }
            }
            all.read.extend(next.read);
            all.changed.extend(next.changed);
        }
        all
    }
}

fn warning(model: &Model, variable: SymbolId, read: Span, call: &Call) -> Diagnostic {
    let (function, name) = (model.spelling(call.callee), model.spelling(variable));
    let text = format!("`{function}` changes `{name}`, which the same expression also uses");
    Diagnostic::new(codes::ORDER_OF_EVALUATION, call.span, text)
        .related(read, "this may be read before or after the call")
        .note("Pascal does not fix the order in which operands are worked out, so compilers differ here")
        .help(format!("call `{function}` in a statement of its own, and keep its result in a variable"))
}
