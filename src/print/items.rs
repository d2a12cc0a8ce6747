//! Declarations with the comments that lead up to them, so that they can be printed in any order.

use super::{Notation, Printer};
use crate::source::NOWHERE;
use crate::syntax::ast::{Block, Declaration, DeclarationKind};

/// A declaration, and the offset from which the comments before it are its own.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub declaration: &'a Declaration,
    pub lead: u32,
}

impl<N: Notation> Printer<'_, N> {
    /// Adds declarations, with those of their modules. `lead` is where the last one's comments end.
    pub(super) fn collect<'a>(
        &self,
        declarations: &'a [Declaration],
        lead: &mut u32,
        items: &mut Vec<Item<'a>>,
    ) {
        for declaration in declarations {
            match &declaration.kind {
                DeclarationKind::Module(module) => {
                    items.push(Item { declaration, lead: *lead });
                    *lead = self.end_of_introduction(declaration);
                    self.collect(&module.declarations, lead, items);
                }
                _ if declaration.span == NOWHERE => items.push(Item { declaration, lead: *lead }),
                DeclarationKind::Import { .. } => {}
                _ => {
                    items.push(Item { declaration, lead: *lead });
                    *lead = self.page.comments.trailing_end(declaration.span.end);
                }
            }
        }
    }

    /// Prints what follows the names of a constant, a type, a table or some variables.
    pub(super) fn meaning(&mut self, declaration: &Declaration) {
        match &declaration.kind {
            DeclarationKind::Constant { value, .. } => {
                self.text(" = ");
                self.expression(value);
            }
            DeclarationKind::Synonym { target, .. } => {
                self.text(" = ");
                self.path(target);
            }
            DeclarationKind::Type { definition, .. } => {
                self.text(" =");
                self.spaced_type(definition);
            }
            DeclarationKind::Variables { ty, .. } => {
                self.either(" = var", ":");
                self.spaced_type(ty);
            }
            DeclarationKind::Initialized(table) => {
                self.either(" :", ":");
                self.spaced_type(&table.ty);
                self.first_value(&table.value);
            }
            _ => {}
        }
    }

    /// Where the comments end that describe a module as a whole.
    pub(super) fn end_of_introduction(&self, module: &Declaration) -> u32 {
        self.page.comments.trailing_end(module.span.start + "module".len() as u32)
    }

    /// Adds a block's declarations, and gives the offset from which comments belong to its body.
    pub(super) fn collect_block<'a>(
        &self,
        block: &'a Block,
        after_heading: u32,
        statements_first: bool,
        items: &mut Vec<Item<'a>>,
    ) -> u32 {
        let mut ends = block.body.iter().rev().map(|last| last.span.end);
        let end = ends.find(|&end| end != NOWHERE.end).filter(|_| statements_first);
        let mut lead = end.map_or(after_heading, |end| self.page.comments.trailing_end(end));
        self.collect(&block.declarations, &mut lead, items);
        if end.is_some() { after_heading } else { lead }
    }
}
