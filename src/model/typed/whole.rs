//! Everything of one kind in a whole program, in no particular order.

use super::{Argument, Expr, ExprKind, Statement, StatementKind};
use crate::model::{Model, SymbolId};

impl Model {
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        let bodies = self.routines.values().iter().flat_map(|routine| &routine.body);
        let mut pending: Vec<_> = bodies.chain(&self.initialization).collect();
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.children())))
    }

    /// Each comes before those inside it.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.statements().flat_map(|statement| {
            let mut pending = statement.operands();
            std::iter::from_fn(move || {
                pending.pop().inspect(|next| pending.extend(next.operands()))
            })
        })
    }

    /// The arguments for the program's own routines, each with its parameter.
    pub fn arguments(&self) -> impl Iterator<Item = (SymbolId, &Argument)> {
        let procedures = self.statements().filter_map(|statement| match &statement.kind {
            StatementKind::Call(call) => Some(call),
            _ => None,
        });
        let functions = self.expressions().filter_map(|value| match &value.kind {
            ExprKind::Call(call) => Some(call),
            _ => None,
        });
        procedures.chain(functions).flat_map(|call| {
            let signature = call.symbol().and_then(|callee| self.signature(callee));
            signature.into_iter().flat_map(|signature| signature.parameters()).zip(&call.arguments)
        })
    }
}
