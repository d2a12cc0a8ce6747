//! Enumerations, and the constants that they declare.

use crate::check::Checker;
use crate::diagnostic::codes;
use crate::model::{SymbolKind, TypeKind, Value};
use crate::syntax::ast::{self, TypeExpr, TypeExprKind};

impl<'a> Checker<'a> {
    /// If the type is an enumeration, declares its constants in the block or module around it.
    pub fn declare_enumeration(&mut self, written: &'a TypeExpr) {
        let (names, given) = match &written.kind {
            TypeExprKind::Enumeration(names) => (names, &[][..]),
            TypeExprKind::Numbered { names, values } => (names, &values[..]),
            _ => return,
        };
        let ty = self.new_type(TypeKind::Enumeration(Vec::new()), Some(written.span));
        let mut last = None;
        for (position, name) in names.iter().enumerate() {
            let value = given
                .get(position)
                .and_then(Option::as_ref)
                .and_then(|value| self.enumerated_value(value, last));
            let value = *last.insert(value.unwrap_or(last.map_or(0, |last| last + 1)));
            let kind = SymbolKind::Constant(Value::Ordinal(value));
            let constant =
                self.within(self.declaring_scope(), |checker| checker.declare(name, kind, ty));
            if let TypeKind::Enumeration(constants) = &mut self.model.types[ty].kind {
                constants.push(constant);
            }
        }
        // An enumeration's size may depend on its values.
        self.model.types[ty].layout =
            self.lay_out(&self.model.type_kind(ty).clone(), Some(written.span));
    }

    fn enumerated_value(&mut self, written: &'a ast::Expr, last: Option<i64>) -> Option<i64> {
        let (value, _) =
            self.ordinal_constant(written, codes::BAD_TYPE, "the value of an enumerated constant")?;
        if i32::try_from(value).is_ok() && last.is_none_or(|last| last < value) {
            return Some(value);
        }
        let text = "the values of an enumeration must rise, and fit in 32 bits";
        self.error(codes::BAD_TYPE, written.span, text);
        None
    }
}
