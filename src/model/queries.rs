//! Questions about one type.

use std::ops::RangeInclusive;

use super::{
    Fields, Model, PartId, Signature, SymbolId, SymbolKind, TypeFlags, TypeId, TypeKind, Value,
    VariantRef,
};
use crate::limits::MAXINT;

impl Model {
    pub fn type_kind(&self, ty: TypeId) -> &TypeKind {
        &self.types[ty].kind
    }

    pub fn value_count(&self, ty: TypeId) -> u32 {
        self.types[ty].values
    }

    /// The type that a subrange is cut from. Any other type is its own host.
    pub fn host(&self, ty: TypeId) -> TypeId {
        match self.type_kind(ty) {
            TypeKind::Subrange { host, .. } => *host,
            _ => ty,
        }
    }

    /// The values of an ordinal type.
    pub fn range(&self, ty: TypeId) -> Option<RangeInclusive<i64>> {
        match self.type_kind(ty) {
            TypeKind::Integer => Some(-MAXINT..=MAXINT),
            TypeKind::Char => Some(0..=255),
            TypeKind::Enumeration(constants) => {
                Some(self.ordinal_of(*constants.first()?)..=self.ordinal_of(*constants.last()?))
            }
            TypeKind::Subrange { low, high, .. } => Some(*low..=*high),
            _ => None,
        }
    }

    pub fn ordinal_of(&self, constant: SymbolId) -> i64 {
        match self.symbols[constant].kind {
            SymbolKind::Constant(Value::Ordinal(value)) => value,
            _ => 0,
        }
    }

    /// The constant of an enumeration, or of a subrange of one, that has this value.
    pub fn enumerated(&self, ty: TypeId, value: i64) -> Option<SymbolId> {
        let TypeKind::Enumeration(constants) = self.type_kind(self.host(ty)) else { return None };
        let position =
            constants.binary_search_by_key(&value, |&constant| self.ordinal_of(constant));
        Some(constants[position.ok()?])
    }

    /// The first and last value of a type that is known to be ordinal.
    pub fn bounds(&self, ty: TypeId) -> (i64, i64) {
        self.range(ty).map_or((0, 0), RangeInclusive::into_inner)
    }

    /// Like `bounds`, with the true end of `QWORD`.
    pub fn exact_bounds(&self, ty: TypeId) -> (i128, i128) {
        let (low, high) = self.bounds(ty);
        (low.into(), if ty == TypeId::QWORD { u64::MAX.into() } else { high.into() })
    }

    pub fn is_ordinal(&self, ty: TypeId) -> bool {
        self.range(ty).is_some()
    }

    pub fn is_numeric(&self, ty: TypeId) -> bool {
        self.is_integer(ty) || self.is_real(ty)
    }

    pub fn is_integer(&self, ty: TypeId) -> bool {
        self.host(ty) == TypeId::INTEGER
    }

    /// Whether a type is an enumeration, `boolean` too, or a subrange of one.
    pub fn is_enumerated(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(self.host(ty)), TypeKind::Enumeration(_))
    }

    pub fn is_real(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::Real)
    }

    /// Whether values have a length of their own: short and long strings.
    pub fn is_string(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::ShortString(_) | TypeKind::String)
    }

    /// Whether a type is an array of characters with fixed, conformant or open bounds.
    pub fn is_char_array(&self, ty: TypeId) -> bool {
        self.array_parts(ty).is_some_and(|(_, element)| element == TypeId::CHAR)
    }

    /// Whether a value can stand for a string: a character, a string or an array of characters.
    pub fn is_text(&self, ty: TypeId) -> bool {
        self.host(ty) == TypeId::CHAR || self.is_string(ty) || self.is_char_array(ty)
    }

    pub fn is_dynamic(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::Dynamic(_))
    }

    pub fn is_open_array(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::Conformant { is_open: true, .. })
    }

    /// The signature of a procedural type.
    pub fn procedural(&self, ty: TypeId) -> Option<&Signature> {
        if let TypeKind::Routine(signature) = self.type_kind(ty) { Some(signature) } else { None }
    }

    /// What indexing gives: the element type of any array, or the character of a string.
    pub fn element(&self, ty: TypeId) -> Option<TypeId> {
        match *self.type_kind(ty) {
            TypeKind::Dynamic(element) => Some(element),
            TypeKind::ShortString(_) | TypeKind::String => Some(TypeId::CHAR),
            _ => self.array_parts(ty).map(|(_, element)| element),
        }
    }

    /// What an array with bounds is made of, past every dimension. Any other type gives itself.
    pub fn innermost_element(&self, ty: TypeId) -> TypeId {
        let inward = std::iter::successors(Some(ty), |&ty| Some(self.array_parts(ty)?.1));
        inward.last().unwrap_or(ty)
    }

    /// Whether a value is a file, or holds one.
    pub fn has_file(&self, ty: TypeId) -> bool {
        self.layout(ty).flags.intersects(TypeFlags::FILES)
    }

    /// Whether a value holds a variant part, be it only in the buffer of a file.
    pub fn has_variants(&self, ty: TypeId) -> bool {
        self.layout(ty).flags.intersects(TypeFlags::SELECTORS)
    }

    pub fn is_pointer(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::Pointer(_) | TypeKind::Nil)
    }

    pub fn is_set(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::Set { .. })
    }

    /// Whether a value has no parts.
    pub fn is_scalar(&self, ty: TypeId) -> bool {
        self.is_ordinal(ty)
            || self.is_real(ty)
            || self.is_pointer(ty)
            || self.procedural(ty).is_some()
    }

    /// Whether a value has no parts, and takes one cell.
    pub fn fits_cell(&self, ty: TypeId) -> bool {
        self.is_scalar(ty) && ty != TypeId::EXTENDED
    }

    pub fn is_conformant(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::Conformant { .. })
    }

    pub fn is_packed(&self, ty: TypeId) -> bool {
        match self.type_kind(ty) {
            TypeKind::Array { packed, .. } | TypeKind::Conformant { packed, .. } => *packed,
            TypeKind::Record(record) => self.records[*record].packed,
            _ => false,
        }
    }

    /// The index and element types of an array, conformant or not.
    pub fn array_parts(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        match self.type_kind(ty) {
            TypeKind::Array { index, element, .. }
            | TypeKind::Conformant { index, element, .. } => Some((*index, *element)),
            _ => None,
        }
    }

    pub fn file_component(&self, ty: TypeId) -> Option<TypeId> {
        match self.type_kind(ty) {
            TypeKind::File { component, .. } => Some(*component),
            _ => None,
        }
    }

    pub fn pointer_target(&self, ty: TypeId) -> Option<TypeId> {
        match self.type_kind(ty) {
            TypeKind::Pointer(target) => Some(*target),
            _ => None,
        }
    }

    pub fn set_base(&self, ty: TypeId) -> Option<TypeId> {
        match self.type_kind(ty) {
            TypeKind::Set { base, .. } => *base,
            _ => None,
        }
    }

    /// The outermost variant part of a record type.
    pub fn variant_part(&self, ty: TypeId) -> Option<PartId> {
        match self.type_kind(ty) {
            TypeKind::Record(record) => self.records[*record].fields.part,
            _ => None,
        }
    }

    /// The length of a string type (ISO 6.4.3.2). P4 takes any array of characters for one.
    pub fn string_length(&self, ty: TypeId) -> Option<u32> {
        let &TypeKind::Array { packed, index, element } = self.type_kind(ty) else { return None };
        let TypeKind::Subrange { host: TypeId::INTEGER, low: 1, high: 2.. } = self.type_kind(index)
        else {
            return None;
        };
        let is_string = match self.dialect.unpacked_strings {
            false => packed && element == TypeId::CHAR,
            true => self.host(element) == TypeId::CHAR,
        };
        is_string.then_some(self.value_count(ty))
    }

    /// The fixed fields and the tag, but not those of the variants.
    pub fn own_fields<'a>(&self, fields: &'a Fields) -> impl Iterator<Item = SymbolId> + use<'a> {
        fields.fixed.iter().copied().chain(fields.part.and_then(|part| self.parts[part].tag))
    }

    /// The variants that hold a field, outermost first.
    pub fn variants_around(&self, field: SymbolId) -> Vec<VariantRef> {
        let inward = std::iter::successors(self.field(field).variant, |v| self.parts[v.part].outer);
        let mut variants: Vec<_> = inward.collect();
        variants.reverse();
        variants
    }
}
