//! Copies the tree in the form that the later passes expect.

use super::{Context, build};
use crate::model::{SymbolKind, TypeId};
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Routine, RoutineBody,
    Statement, StatementKind, SuffixKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};

/// The main block and then that of each import. No name has a qualifier, every body is a block,
/// and a literal has the length of its array.
pub fn copy(cx: &Context) -> Vec<Block> {
    let files = [0].into_iter().chain(cx.model.imported.iter().copied());
    let mut blocks: Vec<Block> = files.map(|file| cx.syntax.units[file].block.clone()).collect();
    blocks.iter_mut().for_each(|block| Flatten(cx).block(block));
    blocks
}

struct Flatten<'f, 'a>(&'f Context<'a>);

impl Flatten<'_, '_> {
    /// A list of one item reads as that item in parentheses, which a printer would drop.
    fn restore_lists(&self, value: &mut Expr, ty: TypeId) {
        let model = self.0.model;
        let is_list = model.is_dynamic(ty)
            || model
                .array_parts(ty)
                .is_some_and(|(index, _)| model.bounds(index).0 == model.bounds(index).1);
        if is_list && let ExprKind::Parenthesized(only) = &mut value.kind {
            value.kind = ExprKind::List(vec![build::take(only)]);
        }
        match (&mut value.kind, model.element(ty)) {
            (ExprKind::List(items), Some(element)) => {
                items.iter_mut().for_each(|item| self.restore_lists(item, element))
            }
            (ExprKind::Record(fields), _) => fields.iter_mut().for_each(|field| {
                self.restore_lists(&mut field.value, self.0.declared_type(&field.field))
            }),
            _ => {}
        }
    }
}

impl VisitorMut for Flatten<'_, '_> {
    fn declaration(&mut self, node: &mut Declaration) {
        if let DeclarationKind::Initialized(table) = &mut node.kind {
            self.restore_lists(&mut table.value, self.0.declared_type(&table.name));
        }
        walk_mut::declaration(self, node);
    }

    fn expression(&mut self, node: &mut Expr) {
        match self.0.model.fitted_literals.get(&node.span) {
            Some((bytes, _)) => node.kind = ExprKind::Text(bytes[..].into()),
            None => walk_mut::expression(self, node),
        }
    }

    fn routine(&mut self, node: &mut Routine) {
        if let RoutineBody::Expression(value) = &mut node.body {
            let (target, span) = (build::variable(node.heading.name), value.span);
            let kind = StatementKind::Assign { target, value: build::take(value) };
            let body = vec![Statement { kind, span }];
            node.body = RoutineBody::Block(Block { body, span, ..Block::default() });
        }
        walk_mut::routine(self, node);
    }

    fn constant(&mut self, node: &mut Expr) {
        self.expression(node);
    }

    fn designator(&mut self, node: &mut Designator) {
        while let Some(SymbolKind::Import(_)) = self.0.kind(&node.name)
            && let Some(SuffixKind::Field(name)) = node.suffixes.first().map(|first| &first.kind)
        {
            node.name = *name;
            node.suffixes.remove(0);
        }
        walk_mut::designator(self, node);
    }
}
