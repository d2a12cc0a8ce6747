//! Adds types to the model, and shares those that expressions make again and again.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::limits::VARIABLE_CELLS;
use crate::model::{Layout, Packing, RecordId, Type, TypeId, TypeKind, WORD};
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
        let (values, inner) = match kind {
            TypeKind::Array { index, element, .. } => {
                let (low, high) = model.bounds(index);
                let length = high.abs_diff(low).saturating_add(1);
                (length.saturating_mul(model.value_count(element).into()), Some(element))
            }
            TypeKind::Conformant { element, .. } => (1, Some(element)),
            // One value for the file's state, then the buffer variable.
            TypeKind::File { component, .. } => (1 + u64::from(model.value_count(component)), None),
            // One value for each 64-bit word of members, and one more.
            TypeKind::Set { base: Some(base), .. } => {
                let (low, high) = model.bounds(base);
                let word_of = |member: i64| member.div_euclid(u64::BITS.into());
                (2 + word_of(high).abs_diff(word_of(low)), None)
            }
            TypeKind::Record(record) => (model.records[record].fields.fixed.len() as u64, None),
            TypeKind::ShortString(capacity) => (u64::from(capacity) / WORD + 1, None),
            _ => (1, None),
        };
        let is_empty = inner.is_some_and(|inner| model.types[inner].is_empty);
        self.add_type(kind, span, values, is_empty)
    }

    /// The layout of a type under the directives of its place.
    pub fn lay_out(&mut self, kind: &TypeKind, span: Option<Span>) -> Layout {
        let settings = span.map(|span| self.syntax.settings.at(span)).unwrap_or_default();
        let is_packed = |record: RecordId| self.model.records[record].packed;
        let mut packing = Packing {
            enumeration: settings.enumeration_size,
            fields: settings.field_alignment,
            sets: settings.set_unit,
        };
        if self.model.has_old_layout {
            packing = Packing::old(self.dialect.mode);
        } else if self.types.is_in_packed_record {
            packing.fields = Some(1);
        }
        if matches!(*kind, TypeKind::Record(record) if is_packed(record)) {
            packing.fields = Some(1);
        }
        self.model.lay_out(kind, packing)
    }

    /// Lays a type out and adds it, unless it holds too many simple values.
    pub fn add_type(
        &mut self,
        kind: TypeKind,
        span: Option<Span>,
        values: u64,
        is_empty: bool,
    ) -> TypeId {
        if values > VARIABLE_CELLS {
            let text = format!(
                "this type holds {values} values, and the limit for a variable is {VARIABLE_CELLS}"
            );
            let diagnostic = Diagnostic::new(codes::TOO_LARGE, span.unwrap_or_default(), text);
            self.report(diagnostic.help("give the arrays smaller bounds, such as `1..1000`"));
            return TypeId::ERROR;
        }

        let (layout, values) = (self.lay_out(&kind, span), values as u32);

        let ty = Type { kind, layout, name: None, span, values, is_empty };
        self.model.types.push(ty)
    }
}
