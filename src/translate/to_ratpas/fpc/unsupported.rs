//! Reports the parts of Free Pascal's dialect that have no form in Ratpas.

use crate::analysis::Usage;
use crate::library::{Builtin, Effect};
use crate::model::TypeId;
use crate::syntax::ast::{Block, Designator, Expr, ExprKind, Operator, TypeExpr, TypeExprKind};
use crate::syntax::visit::{Visitor, walk};
use crate::translate::Context;

pub fn report(cx: &mut Context, usage: &Usage, main: &Block) {
    let (model, syntax) = (cx.model, cx.syntax);
    for part in
        syntax.units.iter().filter_map(|unit| unit.implementation.as_ref()?.finalization.first())
    {
        cx.lacks(part.span, "`finalization`", "move its statements to the end of the program");
    }
    let mut disturbances = usage.disturbances.clone();
    disturbances.sort_unstable();
    disturbances.dedup();
    for (call, variable) in disturbances {
        let what = format!(
            "way for a call to change `{}`, which a loop around it counts with",
            model.spelling(variable)
        );
        cx.lacks(call, &what, "give the routine a variable of its own");
    }
    let tests_errors = cx.calls(Builtin::IoResult);
    Unsupported { cx, tests_errors }.block(main);
}

struct Unsupported<'s, 'a> {
    cx: &'s mut Context<'a>,
    tests_errors: bool,
}

impl Visitor for Unsupported<'_, '_> {
    fn type_expr(&mut self, node: &TypeExpr) {
        let (what, help) = match &node.kind {
            TypeExprKind::Routine(_) => (
                "procedural types but for parameters",
                "pass the routine, or choose it with an enumeration and `case`",
            ),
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
            _ => return walk::type_expr(self, node),
        };
        self.cx.lacks(node.span, what, help);
    }

    fn constant(&mut self, node: &Expr) {
        self.expression(node);
    }

    fn expression(&mut self, node: &Expr) {
        match &node.kind {
            ExprKind::Address(name) if super::procedural::is_routine(self.cx, name) => {}
            ExprKind::Address(_) => {
                self.cx.lacks(node.span, "`@`", "use `new`, an index or a `var` parameter")
            }
            ExprKind::Chain(_, links)
                if links.iter().any(|link| link.operator == Operator::SymmetricDifference) =>
            {
                self.cx.lacks(node.span, "`><`", "write it as `(a - b) + (b - a)`")
            }
            _ => walk::expression(self, node),
        }
    }

    fn designator(&mut self, node: &Designator) {
        let cx = &*self.cx;
        let works_on_file =
            cx.builtin(node).is_some_and(|builtin| builtin.description().effect == Effect::Files);
        let is_cast = cx.is_type(&node.name) && !node.suffixes.is_empty();
        if works_on_file && self.tests_errors && !self.cx.syntax.settings.at(node.span).io_checks {
            self.tests_errors = false;
            let what = "`{$I-}`, so a failure here would stop the program";
            let help = "test first, with `fileexists` or `trystrtoint`";
            self.cx.lacks(node.span, what, help);
        } else if is_cast && cx.declared_type(&node.name) == TypeId::POINTER {
            self.cx.lacks(node.span, "casts of pointers", "use a pointer of the right type");
        }
        walk::designator(self, node);
    }
}
