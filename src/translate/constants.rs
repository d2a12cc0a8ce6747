//! Puts values in place of the constant expressions that the target could not work out, or not alike.

use rustc_hash::FxHashMap;

use super::Context;
use crate::library::Builtin;
use crate::model::{SymbolKind, Value};
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Expr, ExprKind, IdentId, Operator, UnaryOperator,
};
use crate::syntax::visit::{VisitorMut, walk_mut};

/// The expressions that the language being printed works out alike.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    Nothing,
    /// Expressions on integers and strings, without `mod`.
    Exact,
    /// Expressions on reals too.
    Arithmetic,
}

/// Gives the expression that each named constant had, if it has lost it.
pub fn fold(cx: &mut Context, blocks: &mut [Block], keep: Keep) -> FxHashMap<IdentId, Expr> {
    let mut folder = Folder { cx, keep, is_in_table: false, written: FxHashMap::default() };
    blocks.iter_mut().for_each(|block| folder.block(block));
    folder.written
}

struct Folder<'f, 'a> {
    cx: &'f mut Context<'a>,
    keep: Keep,
    is_in_table: bool,
    written: FxHashMap<IdentId, Expr>,
}

impl Folder<'_, '_> {
    /// Whether an expression can stay, being made of other constants alone. A bound cannot start with `(`.
    fn is_plain(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Integer(_) | ExprKind::Text(_) => true,
            ExprKind::Real(_) => self.keep == Keep::Arithmetic,
            ExprKind::Unary(sign, operand) => *sign != UnaryOperator::Not && self.is_plain(operand),
            ExprKind::Chain(first, links) => {
                self.is_plain(first)
                    && links.iter().all(|link| {
                        use Operator::{Add, Div, Divide, Multiply, Subtract};
                        (matches!(link.operator, Add | Subtract | Multiply | Div)
                            || link.operator == Divide && self.keep == Keep::Arithmetic)
                            && self.is_plain(link.operand.without_parentheses())
                    })
            }
            ExprKind::Designator(call) if self.cx.builtin(call) == Some(Builtin::Chr) => {
                call.arguments().iter().all(|code| self.is_plain(&code.value))
            }
            ExprKind::Designator(name) => {
                name.suffixes.is_empty()
                    && match self.cx.kind(&name.name) {
                        Some(SymbolKind::Constant(Value::Ordinal(_) | Value::Text(_))) => true,
                        Some(
                            SymbolKind::Constant(Value::Real(_)) | SymbolKind::Builtin(Builtin::Pi),
                        ) => self.keep == Keep::Arithmetic,
                        _ => false,
                    }
            }
            _ => false,
        }
    }

    fn literal_for(&mut self, constant: &Expr) -> Option<Expr> {
        let stays = self.keep != Keep::Nothing && self.is_plain(constant.without_parentheses());
        if stays { None } else { self.cx.folded(constant) }
    }
}

impl VisitorMut for Folder<'_, '_> {
    fn declaration(&mut self, node: &mut Declaration) {
        if let DeclarationKind::Constant { name, value } = &mut node.kind
            && let Some(literal) = self.literal_for(value)
        {
            let written = std::mem::replace(value, literal);
            self.written.insert(name.id, written);
        }
        self.is_in_table = matches!(node.kind, DeclarationKind::Initialized(_));
        walk_mut::declaration(self, node);
        self.is_in_table = false;
    }

    fn constant(&mut self, node: &mut Expr) {
        match self.literal_for(node) {
            Some(literal) => node.kind = literal.kind,
            None if self.is_in_table || matches!(node.kind, ExprKind::Range(..)) => {
                walk_mut::operands(node).into_iter().for_each(|operand| self.constant(operand))
            }
            None => {}
        }
    }
}
