//! Variables that a rewrite adds to a block. Each serves one statement at a time.

use rustc_hash::FxHashMap;

use super::{Context, build};
use crate::model::TypeId;
use crate::syntax::ast::{Block, Ident, TypeExpr, TypeExprKind};

/// The name that a temporary would like, and its type.
type Purpose = (String, TypeId);

#[derive(Default)]
pub struct Temporaries {
    /// Every block uses the same names for the same purpose.
    names: FxHashMap<Purpose, Vec<Ident>>,
    in_use: FxHashMap<Purpose, usize>,
    /// The temporaries that the block in hand has used, by their types.
    used: Vec<(TypeId, TypeExpr, Vec<Ident>)>,
}

impl Temporaries {
    /// A variable that the statement in hand does not use yet, if the type can be given a name.
    pub fn take(&mut self, cx: &mut Context, wanted: &str, ty: TypeId) -> Option<Ident> {
        self.take_exact(cx, wanted, cx.roomy_type(ty))
    }

    /// Like `take`, with the type's own bounds.
    pub fn take_exact(&mut self, cx: &mut Context, wanted: &str, ty: TypeId) -> Option<Ident> {
        let group = match self.used.iter().position(|(other, ..)| *other == ty) {
            Some(group) => group,
            None => {
                self.used.push((ty, written(cx, ty)?, Vec::new()));
                self.used.len() - 1
            }
        };
        let count = self.in_use.entry((wanted.to_owned(), ty)).or_default();
        let names = self.names.entry((wanted.to_owned(), ty)).or_default();
        if *count == names.len() {
            names.push(cx.fresh(wanted));
        }
        let name = names[*count];
        *count += 1;
        let (.., declared) = &mut self.used[group];
        if declared.iter().all(|other| other.id != name.id) {
            declared.push(name);
        }
        Some(name)
    }

    /// Frees all temporaries for the next statement.
    pub fn release(&mut self) {
        self.in_use.clear();
    }

    /// Declares the temporaries that a block's statements have used.
    pub fn declare(&mut self, block: &mut Block) {
        let groups = self.used.drain(..);
        block.declarations.extend(groups.map(|(_, ty, names)| build::variables(names, ty)));
    }
}

/// An array that grows needs no name, as all with like elements are of one type.
fn written(cx: &mut Context, ty: TypeId) -> Option<TypeExpr> {
    match cx.model.element(ty).filter(|_| cx.model.is_dynamic(ty)) {
        Some(element) => {
            Some(build::type_expr(TypeExprKind::Dynamic(Box::new(written(cx, element)?))))
        }
        None => cx.type_name(ty).map(build::named_type),
    }
}
