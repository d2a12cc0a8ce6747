//! Puts values in place of the constant expressions that the target could not work out, or not alike.

use rustc_hash::FxHashMap;

use super::{Context, is_comparison};
use crate::library::Builtin;
use crate::model::{SymbolKind, TypeId, Value, typed};
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Expr, ExprKind, IdentId, Operator, UnaryOperator,
};
use crate::syntax::visit::{VisitorMut, walk_mut};

/// The expressions that the language being printed works out alike.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    Nothing,
    /// Those on integers and strings, without `mod`.
    Exact,
    /// Those on reals too.
    Arithmetic,
}

/// The value of an expression that the checker has worked out.
pub fn value_of(checked: &typed::Expr) -> Option<Value> {
    match &checked.kind {
        typed::ExprKind::Ordinal(value) => Some(Value::Ordinal(*value)),
        typed::ExprKind::Real(value) => Some(Value::Real(*value)),
        typed::ExprKind::Text(text) => Some(Value::Text(text.clone())),
        typed::ExprKind::Nil => Some(Value::Nil),
        _ => None,
    }
}

/// Gives the expression that each named constant had, if it has lost it.
pub fn fold(cx: &mut Context, blocks: &mut [Block], keep: Keep) -> FxHashMap<IdentId, Expr> {
    let mut folder = Folder { cx, keep, written: FxHashMap::default() };
    blocks.iter_mut().for_each(|block| folder.block(block));
    folder.written
}

struct Folder<'f, 'a> {
    cx: &'f mut Context<'a>,
    keep: Keep,
    written: FxHashMap<IdentId, Expr>,
}

impl Folder<'_, '_> {
    /// Whether this can stay, being made of other constants alone. A bound cannot start with `(`.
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

    /// The type of a constant, as far as it decides how an ordinal value is written.
    fn type_of(&self, constant: &Expr) -> TypeId {
        let (cx, model) = (&*self.cx, self.cx.model);
        match &constant.without_parentheses().kind {
            ExprKind::Text(_) | ExprKind::Selected(..) => TypeId::CHAR,
            ExprKind::Unary(_, first) => self.type_of(first),
            ExprKind::Chain(_, links) if is_comparison(links[0].operator) => TypeId::BOOLEAN,
            ExprKind::Chain(first, _) => self.type_of(first),
            ExprKind::Designator(call) => match (cx.builtin(call), call.arguments()) {
                (Some(Builtin::Chr | Builtin::UpCase | Builtin::LowerCase), _) => TypeId::CHAR,
                (Some(Builtin::Odd), _) => TypeId::BOOLEAN,
                (Some(Builtin::Succ | Builtin::Pred | Builtin::Low | Builtin::High), [of]) => {
                    let ty = self.type_of(&of.value);
                    model.array_parts(ty).map_or(ty, |(index, _)| index)
                }
                _ => cx.type_of_place(call),
            },
            _ => TypeId::INTEGER,
        }
    }

    fn literal_for(&mut self, constant: &Expr) -> Option<Expr> {
        let bare = constant.without_parentheses();
        if self.keep != Keep::Nothing && self.is_plain(bare) {
            return None;
        }
        let is_worked_out = match &bare.kind {
            ExprKind::Designator(name) => !name.suffixes.is_empty(),
            other => matches!(other, ExprKind::Chain(..)),
        };
        // The values in a table are checked as statements are.
        let in_table = || {
            let checked = self.cx.checked(bare.span).filter(|_| is_worked_out)?;
            Some((value_of(checked)?, checked.ty))
        };
        let folded = self.cx.model.folded.get(&bare.span);
        let (value, ty) =
            folded.map(|value| (value.clone(), self.type_of(bare))).or_else(in_table)?;
        (!matches!(value, Value::Set(_))).then(|| self.cx.literal(&value, ty))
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
        walk_mut::declaration(self, node);
    }

    fn constant(&mut self, node: &mut Expr) {
        match self.literal_for(node) {
            Some(literal) => node.kind = literal.kind,
            None => walk_mut::operands(node).into_iter().for_each(|operand| self.constant(operand)),
        }
    }
}
