//! Adds types to the model, and shares those that expressions make again and again.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::limits::VARIABLE_CELLS;
use crate::model::{Type, TypeId, TypeKind};
use crate::source::Span;

#[derive(Default)]
pub struct SharedTypes {
    strings: FxHashMap<(usize, bool), TypeId>,
    set_values: FxHashMap<(Option<bool>, TypeId), TypeId>,
    dynamic_arrays: FxHashMap<TypeId, TypeId>,
}

impl Checker<'_> {
    pub fn dynamic_type(&mut self, element: TypeId) -> TypeId {
        if let Some(&known) = self.shared_types.dynamic_arrays.get(&element) {
            return known;
        }
        let ty = self.new_type(TypeKind::Dynamic(element), None);
        self.shared_types.dynamic_arrays.insert(element, ty);
        ty
    }

    pub fn string_type(&mut self, length: usize, packed: bool) -> TypeId {
        if let Some(&known) = self.shared_types.strings.get(&(length, packed)) {
            return known;
        }
        let index = TypeKind::Subrange { host: TypeId::INTEGER, low: 1, high: length as i64 };
        let index = self.new_type(index, None);
        let ty = self.new_type(TypeKind::Array { packed, index, element: TypeId::CHAR }, None);
        self.shared_types.strings.insert((length, packed), ty);
        ty
    }

    /// The type of a set that an expression makes (ISO's canonical set type).
    pub fn set_value_type(&mut self, packed: Option<bool>, base: Option<TypeId>) -> TypeId {
        let Some(base) = base.map(|base| self.model.host(base)) else { return TypeId::EMPTY_SET };
        if let Some(&known) = self.shared_types.set_values.get(&(packed, base)) {
            return known;
        }
        let ty = self.new_type(TypeKind::Set { packed, base: Some(base) }, None);
        self.shared_types.set_values.insert((packed, base), ty);
        ty
    }

    /// Adds a type other than a record of the user's, and works out its size.
    pub fn new_type(&mut self, kind: TypeKind, span: Option<Span>) -> TypeId {
        let model = &self.model;
        let (cells, inner) = match kind {
            TypeKind::Array { index, element, .. } => {
                let (low, high) = model.bounds(index);
                let length = high.abs_diff(low).saturating_add(1);
                (length.saturating_mul(model.value_count(element).into()), Some(element))
            }
            TypeKind::Conformant { element, .. } => (1, Some(element)),
            // One cell for the file's state, then the buffer variable.
            TypeKind::File { component, .. } => (1 + u64::from(model.value_count(component)), None),
            TypeKind::Set { base: Some(base), .. } => {
                (2 + (model.bounds(base).1 >> 6).abs_diff(model.bounds(base).0 >> 6), None)
            }
            TypeKind::ShortString(capacity) => (u64::from(capacity) / 8 + 1, None),
            _ => (1, None),
        };
        let inner = inner.map(|inner| &model.types[inner]);
        let has_file = matches!(kind, TypeKind::File { .. }) || inner.is_some_and(|ty| ty.has_file);
        let has_variants = inner.is_some_and(|ty| ty.has_variants);
        let is_empty = inner.is_some_and(|ty| ty.is_empty);
        let Some(cells) = self.limit_size(cells, span) else { return TypeId::ERROR };
        let layout = self.model.lay_out(&kind);
        self.model.types.push(Type {
            kind,
            layout,
            name: None,
            span,
            cells,
            has_file,
            has_variants,
            is_empty,
        })
    }

    pub fn limit_size(&mut self, cells: u64, span: Option<Span>) -> Option<u32> {
        if cells > VARIABLE_CELLS {
            let text = format!(
                "this type holds {cells} values, and the limit for a variable is {VARIABLE_CELLS}"
            );
            let diagnostic = Diagnostic::new(codes::TOO_LARGE, span.unwrap_or_default(), text);
            self.report(diagnostic.help("give the arrays smaller bounds, such as `1..1000`"));
            return None;
        }
        Some(cells as u32)
    }
}
