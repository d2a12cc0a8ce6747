//! Warns where Free Pascal works with 80 bits, as Ratpas has only doubles.

use crate::library::Builtin;
use crate::model::TypeId;
use crate::syntax::ast::{
    Block, Designator, Expr, ExprKind, Statement, StatementKind, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{Visitor, walk};
use crate::translate::Context;

pub fn report(cx: &mut Context, main: &Block) {
    Precision(cx).block(main);
}

struct Precision<'p, 'a>(&'p mut Context<'a>);

impl Precision<'_, '_> {
    fn is_extended(&self, value: &Expr) -> bool {
        let cx = &*self.0;
        let is_operand = |link| {
            cx.operation(link).is_some_and(|operation| operation.ty == TypeId::EXTENDED)
                || cx.type_of(&link.operand) == TypeId::EXTENDED
        };
        cx.type_of(value) == TypeId::EXTENDED
            || matches!(&value.kind, ExprKind::Chain(first, links)
                if cx.type_of(first) == TypeId::EXTENDED || links.iter().any(is_operand))
    }

    /// A literal or a function's result that goes straight into a narrower variable loses nothing.
    fn stored(&mut self, value: &Expr, target: TypeId) {
        match &value.without_parentheses().kind {
            _ if target == TypeId::EXTENDED => self.expression(value),
            ExprKind::Real(_) => {}
            ExprKind::Unary(_, operand) => self.stored(operand, target),
            ExprKind::Designator(name) => self.designator(name),
            _ => self.expression(value),
        }
    }
}

impl Visitor for Precision<'_, '_> {
    fn statement(&mut self, node: &Statement) {
        let StatementKind::Assign { target, value } = &node.kind else {
            return walk::statement(self, node);
        };
        self.designator(target);
        self.stored(value, self.0.type_of_place(target));
    }

    fn type_expr(&mut self, node: &TypeExpr) {
        let model = self.0.model;
        if matches!(node.kind, TypeExprKind::File { .. })
            && let Some(component) =
                self.0.type_at(node.span).and_then(|ty| model.file_component(ty))
            && model.size_of(component) != model.old_size_of(component).0
        {
            let text = "Ratpas may lay this file's components out otherwise, and then cannot read the Pascal's files";
            self.0.warn(
                node.span,
                text,
                "use `real` for `extended`, and no mode or directive that packs",
            );
        }
        walk::type_expr(self, node);
    }

    fn expression(&mut self, node: &Expr) {
        if !self.is_extended(node) {
            return walk::expression(self, node);
        }
        let text = "Free Pascal works this out with 19 digits and Ratpas with 16, so a last digit, a rounding or a comparison may differ";
        let help =
            "compare the outputs, or keep each constant and result in a variable of the type real";
        self.0.warn(node.span, text, help);
    }

    fn designator(&mut self, node: &Designator) {
        let (cx, given) = (&*self.0, node.arguments());
        let targets: Vec<TypeId> = match (cx.signature(node), cx.builtin(node)) {
            (Some(signature), _) => {
                signature.parameters().map(|own| cx.model.symbols[own].ty).collect()
            }
            // What is read shows its precision only where it is used.
            (_, Some(Builtin::Read | Builtin::Readln)) => vec![TypeId::REAL; given.len()],
            _ => return walk::designator(self, node),
        };
        given.iter().zip(targets).for_each(|(argument, ty)| self.stored(&argument.value, ty));
    }
}
