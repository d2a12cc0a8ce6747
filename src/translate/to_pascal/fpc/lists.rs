//! What only Ratpas has for lists and bits, as Free Pascal's own operators and routines, or as helpers.

use crate::library::Builtin;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub struct Lists<'l, 'a>(pub &'l mut Context<'a>);

impl VisitorMut for Lists<'_, '_> {
    fn expression(&mut self, node: &mut Expr) {
        walk_mut::expression(self, node);
        let cx = &mut *self.0;
        if matches!(node.kind, ExprKind::Chain(..)) && cx.model.is_dynamic(cx.type_of(node)) {
            let parts: Vec<Expr> = walk_mut::operands(node).into_iter().map(build::take).collect();
            node.kind = cx.call(Builtin::Concat, parts).kind;
        }
    }
}
