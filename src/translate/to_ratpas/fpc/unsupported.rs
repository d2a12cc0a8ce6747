//! Reports the parts of Free Pascal's dialect that have no form in Ratpas.

use super::Converter;
use crate::library::{Builtin, Effect};
use crate::model::{SymbolKind, TypeId};
use crate::syntax::ast::{Block, Designator, Expr, ExprKind, Operator, TypeExpr, TypeExprKind};
use crate::syntax::visit::{VisitorMut, walk_mut};

pub fn report(shared: &mut Converter, main: &mut Block) {
    let (model, syntax) = (shared.cx.model, shared.syntax);
    for part in
        syntax.units.iter().filter_map(|unit| unit.implementation.as_ref()?.finalization.first())
    {
        shared.refuse(part.span, "`finalization`", "move its statements to the end of the program");
    }
    let mut disturbances = std::mem::take(&mut shared.usage.disturbances);
    disturbances.sort_unstable();
    disturbances.dedup();
    for (call, variable) in disturbances {
        let what = format!(
            "way for a call to change `{}`, which a loop around it counts with",
            model.spelling(variable)
        );
        shared.refuse(call, &what, "give the routine a variable of its own");
    }
    let tests_errors = shared.calls(Builtin::IoResult);
    Search { shared, tests_errors }.block(main);
}

struct Search<'s, 'c, 'a> {
    shared: &'s mut Converter<'c, 'a>,
    tests_errors: bool,
}

impl VisitorMut for Search<'_, '_, '_> {
    fn type_expr(&mut self, node: &mut TypeExpr) {
        let (what, help) = match &node.kind {
            TypeExprKind::Routine(_) => {
                ("procedural types", "choose the routine with an enumeration and `case`")
            }
            TypeExprKind::Untyped => ("parameters without a type", "give it a type"),
            TypeExprKind::UntypedFile => ("files without a type", "use `file of byte`"),
            TypeExprKind::Numbered { .. } => ("enumerations with given values", "use constants"),
            TypeExprKind::Record { fields, .. }
                if fields
                    .variants
                    .as_ref()
                    .is_some_and(|part| part.tag.is_none() && part.variants.len() > 1) =>
            {
                ("variants that overlay each other", "give the record a tag field, or plain fields")
            }
            _ => return walk_mut::type_expr(self, node),
        };
        self.shared.refuse(node.span, what, help);
    }

    fn constant(&mut self, node: &mut Expr) {
        self.expression(node);
    }

    fn expression(&mut self, node: &mut Expr) {
        match &node.kind {
            ExprKind::Address(_) => {
                self.shared.refuse(node.span, "`@`", "use `new`, an index or a `var` parameter")
            }
            ExprKind::Chain(_, links)
                if links.iter().any(|link| link.operator == Operator::SymmetricDifference) =>
            {
                self.shared.refuse(node.span, "`><`", "write it as `(a - b) + (b - a)`")
            }
            _ => walk_mut::expression(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let cx = &*self.shared.cx;
        let works_on_file =
            cx.builtin(node).is_some_and(|builtin| builtin.description().effect == Effect::Files);
        let is_cast =
            matches!(cx.kind(&node.name), Some(SymbolKind::Type)) && !node.suffixes.is_empty();
        if works_on_file
            && self.tests_errors
            && !self.shared.syntax.settings.at(node.span).io_checks
        {
            self.tests_errors = false;
            self.shared.refuse(
                node.span,
                "`{$I-}`, so a failure here would stop the program",
                "test first, with `fileexists` or `trystrtoint`",
            );
        } else if is_cast && cx.type_after(&node.name, &[]) == TypeId::POINTER {
            self.shared.refuse(node.span, "casts of pointers", "use a pointer of the right type");
        }
        walk_mut::designator(self, node);
    }
}
