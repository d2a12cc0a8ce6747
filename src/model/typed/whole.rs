//! Everything of one kind in a routine, or in a whole program.

use super::{Argument, Call, Expr, Node, Statement};
use crate::model::{Model, RoutineId, SymbolId};

impl Model {
    /// The sequences of statements that a routine runs, in order.
    pub fn sequences(&self, routine: RoutineId) -> Vec<&[Statement]> {
        let body = &self.routines[routine].body[..];
        match routine {
            RoutineId::MAIN => {
                let initializations = self.units.iter().map(|unit| &unit.initialization[..]);
                let finalizations = self.units.iter().rev().map(|unit| &unit.finalization[..]);
                let before = [&self.initialization[..]].into_iter().chain(initializations);
                before.chain([body]).chain(finalizations).collect()
            }
            _ => vec![body],
        }
    }

    /// The statements and expressions of one routine, in pre-order.
    pub fn nodes_of(&self, routine: RoutineId) -> impl Iterator<Item = Node<'_>> {
        Node::walk_all(self.outermost_statements(routine), true)
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        Node::walk_all(self.routines.ids().flat_map(|id| self.outermost_statements(id)), true)
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        let outermost = self.routines.ids().flat_map(|id| self.outermost_statements(id));
        Node::walk_all(outermost, false).filter_map(Node::statement)
    }

    fn outermost_statements(&self, routine: RoutineId) -> impl Iterator<Item = Node<'_>> {
        self.sequences(routine).into_iter().flatten().map(Node::Statement)
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.nodes().filter_map(Node::expr)
    }

    /// The routine that a call runs, unless that is a formal routine or a procedural value.
    pub fn callee(&self, call: &Call) -> Option<RoutineId> {
        self.routine_of(call.symbol()?)
    }

    /// The arguments for the program's own routines, each with its parameter.
    pub fn arguments(&self) -> impl Iterator<Item = (SymbolId, &Argument)> {
        self.nodes().filter_map(Node::call).flat_map(|call| {
            let signature = call.symbol().and_then(|callee| self.signature(callee));
            signature.into_iter().flat_map(|signature| signature.parameters()).zip(&call.arguments)
        })
    }
}
