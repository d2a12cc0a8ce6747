//! Free Pascal mixes types that are only alike. Those that the program mixes become one.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::model::{Id, Model, TypeId, TypeKind, typed};
use crate::source::{NOWHERE, Span};
use crate::syntax::ast::{Block, Declaration, DeclarationKind, Ident, TypeExpr, TypeExprKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Added, Context, build};

pub fn adapt(cx: &mut Context, main: &mut Block) {
    let (model, cx) = (cx.model, &mut *cx);
    let mut classes = UnionFind::new(model.types.len());
    for (a, b) in meetings(model) {
        if let (TypeKind::Pointer(_), TypeKind::Pointer(_))
        | (TypeKind::Array { .. }, TypeKind::Array { .. }) =
            (model.type_kind(a), model.type_kind(b))
            && !model.is_text(a)
            && model.types[a].span.or(model.types[b].span).is_some()
        {
            classes.union(a.index(), b.index());
        }
    }
    // The first one to be written out is the most likely to be visible to all.
    let mut types: Vec<TypeId> = model.types.ids().collect();
    types.sort_by_key(|&ty| model.types[ty].span.map(|span| span.start));
    let (mut chosen, mut replaced) = (FxHashMap::default(), FxHashMap::default());
    for ty in types {
        let first = *chosen.entry(classes.find(ty.index())).or_insert(ty);
        if let Some(span) = model.types[ty].span.filter(|_| first != ty) {
            replaced.extend(cx.name_for_type(first).map(|name| (span, name)));
        }
    }
    Types { cx, replaced, owner: String::new(), named: Vec::new() }.block(main);
}

/// The types on both sides of each assignment, argument and comparison.
fn meetings(model: &Model) -> impl Iterator<Item = (TypeId, TypeId)> {
    let assigned = model.statements().filter_map(|statement| match &statement.kind {
        typed::StatementKind::Assign(place, value) => Some((place.ty, value.ty)),
        typed::StatementKind::ForIn(for_in) => {
            Some((model.symbols[for_in.variable].ty, model.element(for_in.over.ty)?))
        }
        _ => None,
    });
    let passed = model.arguments().filter_map(|(parameter, argument)| {
        Some((model.symbols[parameter].ty, argument.type_and_span()?.0))
    });
    let compared = model.expressions().filter_map(|value| match &value.kind {
        typed::ExprKind::Chain(first, links) => Some((first.ty, links[0].operand.ty)),
        _ => None,
    });
    assigned.chain(passed).chain(compared)
}

struct Types<'t, 'a> {
    cx: &'t mut Context<'a>,
    /// The name to put in place of the type that is written in a span.
    replaced: FxHashMap<Span, Ident>,
    /// The name that the declaration in hand declares.
    owner: String,
    /// The declarations of the types that have been given names in the block in hand.
    named: Vec<Declaration>,
}

impl VisitorMut for Types<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        let outer = std::mem::take(&mut self.named);
        walk_mut::block(self, block);
        block.declarations.extend(std::mem::replace(&mut self.named, outer));
    }

    fn declaration(&mut self, node: &mut Declaration) {
        if let Some(symbol) = node.names().first().and_then(|name| self.cx.symbol(name)) {
            self.cx.model.spelling(symbol).clone_into(&mut self.owner);
        }
        walk_mut::declaration(self, node);
    }

    fn type_expr(&mut self, node: &mut TypeExpr) {
        walk_mut::type_expr(self, node);
        match &mut node.kind {
            TypeExprKind::Distinct(other) => node.kind = other.kind.clone(),
            // `packed` changes nothing in Free Pascal, and would forbid passing an element.
            TypeExprKind::Array { packed, element, .. } if !matches!(&element.kind, TypeExprKind::Named(path) if self.cx.declared_type(&path.name) == TypeId::CHAR) => {
                *packed = false
            }
            _ => {}
        }
        if let Some(&name) = self.replaced.get(&node.span) {
            node.kind = build::named_type(name).kind;
        } else if let Some(name) =
            self.cx.rename(&Added::TypeAt(node.span), format!("{}_type", self.owner))
        {
            let kind = std::mem::replace(&mut node.kind, build::named_type(name).kind);
            let span =
                if matches!(kind, TypeExprKind::Record { .. }) { node.span } else { NOWHERE };
            self.named.push(build::declaration(DeclarationKind::Type {
                name,
                definition: TypeExpr { kind, span },
            }));
        }
    }
}
