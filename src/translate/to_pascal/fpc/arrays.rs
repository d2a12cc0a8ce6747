//! Free Pascal takes no fixed array for one that grows, so its elements are listed.

use crate::library::Builtin;
use crate::model::{TypeId, TypeKind, Value};
use crate::syntax::ast::{Designator, Expr, ExprKind, SetMember, Statement, StatementKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub struct Arrays<'r, 'a>(pub &'r mut Context<'a>);

impl Arrays<'_, '_> {
    /// The checker allows this only for a small array, which is found without a call.
    fn list_elements(&mut self, value: &mut Expr, target: TypeId) {
        let (cx, Some(array)) = (&mut *self.0, value.as_designator()) else { return };
        let model = cx.model;
        if let &TypeKind::Array { index, .. } = model.type_kind(cx.type_of_place(array))
            && model.is_dynamic(target)
        {
            let members = model.range(index).into_iter().flatten().map(|at| {
                let first = build::element(array.clone(), cx.literal(&Value::Ordinal(at), index));
                SetMember { first, last: None }
            });
            value.kind = ExprKind::Set(members.collect());
        }
    }
}

impl VisitorMut for Arrays<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        walk_mut::statement(self, node);
        if let StatementKind::Assign { target, value } = &mut node.kind {
            self.list_elements(value, self.0.type_of_place(target));
        }
    }

    fn expression(&mut self, node: &mut Expr) {
        walk_mut::expression(self, node);
        let joins = matches!(node.kind, ExprKind::Chain(..))
            || node.as_designator().and_then(|call| self.0.builtin(call)) == Some(Builtin::Concat);
        if joins {
            let ty = self.0.type_of(node);
            walk_mut::operands(node).into_iter().for_each(|part| self.list_elements(part, ty));
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        walk_mut::designator(self, node);
        let Some(signature) = self.0.signature(node) else { return };
        for (parameter, given) in
            signature.parameters().zip(node.arguments_mut().into_iter().flatten())
        {
            self.list_elements(&mut given.value, self.0.model.symbols[parameter].ty);
        }
    }
}
