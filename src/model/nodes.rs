//! What the checker has found out about each expression and designator of the syntax tree.

use super::typed::Operands;
use super::{Model, TypeId};
use crate::syntax::ast::NodeId;

#[derive(Clone, Copy, Debug)]
pub struct NodeFacts {
    pub ty: TypeId,
    /// The node is a variable or a part of one, not a call or a constant.
    pub is_variable: bool,
    /// For a right operand, the operation that takes it, unless that has been folded away.
    pub operation: Option<Operation>,
}

/// One operator, applied to operands of known types.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub operands: Operands,
    pub ty: TypeId,
    /// Under `{$Q-}`: an overflow is no error.
    pub wraps: bool,
}

impl Model {
    /// `None` for a node that was not checked as a value, such as one that a rewrite has built.
    pub fn node(&self, id: NodeId) -> Option<NodeFacts> {
        *self.node_facts.get(id.0 as usize)?
    }
}
