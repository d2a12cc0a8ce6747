//! Declarations with the comments that lead up to them, so that they can be printed in any order.

use super::*;

/// A declaration, and the offset from which the comments before it are its own.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub declaration: &'a Declaration,
    pub lead: u32,
}

impl<D: Dialect> Printer<'_, D> {
    /// Adds declarations, with those of their modules. `lead` is where the last one's comments end.
    pub(super) fn collect<'a>(
        &self,
        declarations: &'a [Declaration],
        lead: &mut u32,
        items: &mut Vec<Item<'a>>,
    ) {
        for declaration in declarations {
            match &declaration.kind {
                DeclarationKind::Module(module) => self.collect(&module.declarations, lead, items),
                DeclarationKind::Import { .. } => {}
                _ => {
                    items.push(Item { declaration, lead: *lead });
                    *lead = self.page.comments.trailing_end(declaration.span.end);
                }
            }
        }
    }

    /// Adds a block's declarations, and gives the offset from which comments belong to its body.
    pub(super) fn collect_block<'a>(
        &self,
        block: &'a Block,
        source: Language,
        after_heading: u32,
        items: &mut Vec<Item<'a>>,
    ) -> u32 {
        let last_statement = block.body.last().filter(|_| source == Language::Ratpas);
        let mut lead = last_statement
            .map_or(after_heading, |last| self.page.comments.trailing_end(last.span.end));
        self.collect(&block.declarations, &mut lead, items);
        if last_statement.is_some() { after_heading } else { lead }
    }
}
