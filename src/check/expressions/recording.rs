//! Tells the model what each node of the syntax tree has come to, for the passes that rewrite it.

use super::operands::Operand;
use crate::check::Checker;
use crate::model::typed::{Argument, Expr, ExprKind, Link};
use crate::model::{NodeFacts, Operation, TypeId};
use crate::syntax::ast::{self, NodeId, UnaryOperator};
use crate::syntax::visit::walk;

impl Checker<'_> {
    pub fn record_node(&mut self, written: &ast::Expr, checked: &Expr) {
        self.record_type(written.id, checked.ty, matches!(checked.kind, ExprKind::Variable(_)));
        self.record_value(written, checked);
    }

    pub fn record_type(&mut self, id: NodeId, ty: TypeId, is_variable: bool) {
        self.model.node_facts[id.0 as usize] = Some(NodeFacts { ty, is_variable, operation: None });
    }

    /// A folded constant is known as a whole, by the value and type that its place converts it to.
    pub fn record_value(&mut self, written: &ast::Expr, checked: &Expr) {
        let written = written.without_parentheses();
        if let Some(value) = checked.constant().filter(|_| is_worked_out(written)) {
            walk::operands(written).into_iter().for_each(|part| self.forget(part));
            self.model.folded.insert(written.id, value);
            self.record_type(written.id, checked.ty, false);
        }
    }

    /// Records the constants that a function of the library has converted to its parameters' types.
    pub fn record_arguments(&mut self, written: &[ast::Argument], call: &Operand) {
        let Operand::Value(Expr { kind: ExprKind::Library(call), .. }) = call else { return };
        for (written, argument) in written.iter().zip(&call.arguments) {
            if let Argument::Value(real @ Expr { kind: ExprKind::Real(_), .. }) = argument {
                self.record_value(&written.value, real);
            }
        }
    }

    /// Records the last step of a chain that starts with `first` and has given `result` so far.
    pub fn record_operation(&mut self, first: &ast::Expr, right: &ast::Expr, result: &Expr) {
        if let ExprKind::Chain(_, links) = &result.kind
            && let Some(&Link { operands, ty, wraps, ref operand, .. }) = links.last()
        {
            self.record_value(right, operand);
            let facts = &mut self.model.node_facts[right.without_parentheses().id.0 as usize];
            facts.iter_mut().for_each(|it| it.operation = Some(Operation { operands, ty, wraps }));
        } else if result.constant().is_some() {
            [first, right].into_iter().for_each(|part| self.forget(part));
        }
    }

    fn forget(&mut self, written: &ast::Expr) {
        let id = written.without_parentheses().id;
        self.model.node_facts[id.0 as usize] = None;
        self.model.folded.remove(&id);
    }
}

/// Whether a constant is more than a name or a literal with at most one sign.
pub fn is_worked_out(written: &ast::Expr) -> bool {
    match &written.without_parentheses().kind {
        ast::ExprKind::Unary(UnaryOperator::Not, _) | ast::ExprKind::Chain(..) => true,
        ast::ExprKind::Unary(_, operand) => {
            matches!(operand.without_parentheses().kind, ast::ExprKind::Unary(..))
                || is_worked_out(operand)
        }
        ast::ExprKind::Designator(name) => name.dotted_names().count() <= name.suffixes.len(),
        _ => false,
    }
}
