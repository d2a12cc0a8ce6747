//! A procedural type that only parameters have becomes their headings, as Ratpas writes them.

use rustc_hash::FxHashMap;

use crate::model::{SymbolId, SymbolKind};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Heading, ParameterGroup,
    Passing, Routine, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::Context;

/// Any other use of such a type keeps its declaration, which is then refused.
pub fn spell_out_types(cx: &Context, main: &mut Block) {
    let headings = main.all_declarations().filter_map(|declaration| {
        let DeclarationKind::Type { name, definition } = &declaration.kind else { return None };
        let TypeExprKind::Routine(heading) = &definition.kind else { return None };
        Some((cx.symbol(name)?, (**heading).clone()))
    });
    let mut pass = Types { cx, headings: headings.collect() };
    pass.block(main);
}

struct Types<'t, 'a> {
    cx: &'t Context<'a>,
    headings: FxHashMap<SymbolId, Heading>,
}

impl Types<'_, '_> {
    fn named(&self, ty: &TypeExpr) -> Option<SymbolId> {
        let TypeExprKind::Named(path) = &ty.kind else { return None };
        self.cx.symbol(&path.name)
    }

    fn formals(&self, group: ParameterGroup) -> Vec<ParameterGroup> {
        if let ParameterGroup::Data {
            names,
            passing: Passing::Value | Passing::Const,
            ty,
            default: None,
            ..
        } = &group
            && let Some(heading) = self.named(ty).and_then(|symbol| self.headings.get(&symbol))
        {
            let formal =
                |&name| ParameterGroup::Routine(Heading { name, span: NOWHERE, ..heading.clone() });
            return names.iter().map(formal).collect();
        }
        vec![group]
    }
}

impl VisitorMut for Types<'_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        let groups = std::mem::take(&mut node.heading.parameters);
        node.heading.parameters =
            groups.into_iter().flat_map(|group| self.formals(group)).collect();
        walk_mut::routine(self, node);
    }

    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        let types = block.all_declarations().flat_map(Declaration::all_types);
        let in_use: Vec<SymbolId> = types
            .filter_map(|ty| self.named(ty))
            .filter(|symbol| self.headings.contains_key(symbol))
            .collect();
        let is_spent = |symbol| self.headings.contains_key(&symbol) && !in_use.contains(&symbol);
        block.declarations.retain(|own| {
            !own.names().iter().filter_map(|name| self.cx.symbol(name)).any(is_spent)
        });
    }
}

pub fn is_routine(cx: &Context, name: &Designator) -> bool {
    matches!(cx.kind(&name.name), Some(SymbolKind::Routine(_)))
}

/// Passes each routine by its name alone. Until now, that would have looked like a call.
pub struct Addresses<'p, 'a>(pub &'p Context<'a>);

impl VisitorMut for Addresses<'_, '_> {
    fn expression(&mut self, node: &mut Expr) {
        match &node.kind {
            ExprKind::Address(name) if is_routine(self.0, name) => {
                node.kind = ExprKind::Designator(name.clone())
            }
            _ => walk_mut::expression(self, node),
        }
    }
}
