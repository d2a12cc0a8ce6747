//! Types, what they hold, and how many cells of memory they take.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::{Layout, Model, PartId, PartLayout, RecordId, ScopeId, SymbolId, TypeId};
use crate::limits::MAXINT;
use crate::source::Span;
use crate::syntax::Name;

impl TypeId {
    /// The type of something whose error has been reported. It fits everywhere.
    pub const ERROR: TypeId = TypeId(0);
    pub const INTEGER: TypeId = TypeId(1);
    pub const REAL: TypeId = TypeId(2);
    pub const CHAR: TypeId = TypeId(3);
    pub const BOOLEAN: TypeId = TypeId(4);
    pub const TEXT: TypeId = TypeId(5);
    pub const NIL: TypeId = TypeId(6);
    pub const EMPTY_SET: TypeId = TypeId(7);
}

#[derive(Debug)]
pub struct Type {
    pub shape: Shape,
    /// The first name that was given to it.
    pub name: Option<SymbolId>,
    /// Where it was written out, if anywhere.
    pub span: Option<Span>,
    pub cells: u32,
    pub layout: Layout,
    pub has_file: bool,
    pub has_variants: bool,
    /// It need not hold any value, like a record with no fields, or with no tag and an empty variant.
    pub is_empty: bool,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Error,
    Integer,
    Real,
    Char,
    Enumeration(Vec<SymbolId>),
    Subrange {
        host: TypeId,
        low: i64,
        high: i64,
    },
    Array {
        packed: bool,
        index: TypeId,
        element: TypeId,
    },
    /// In the frame, `high` follows `low`, and the size of an element follows `high`.
    Conformant {
        packed: bool,
        index: TypeId,
        element: TypeId,
        low: SymbolId,
        high: SymbolId,
    },
    Record(RecordId),
    /// A set constructor is packed or not as its use requires, and `[]` has no base.
    Set {
        packed: Option<bool>,
        base: Option<TypeId>,
    },
    File {
        packed: bool,
        component: TypeId,
    },
    Pointer(TypeId),
    Nil,
}

#[derive(Debug)]
pub struct Record {
    pub packed: bool,
    pub fields: Fields,
    pub by_name: FxHashMap<Name, SymbolId>,
    pub scope: ScopeId,
    /// The names that the surrounding declaration declares. Exporting one exports the fields.
    pub declared_with: Vec<Name>,
}

#[derive(Debug, Default)]
pub struct Fields {
    pub fixed: Vec<SymbolId>,
    pub part: Option<PartId>,
}

/// In memory: a selector cell that names the active variant, the tag, then the shared cells.
#[derive(Debug)]
pub struct VariantPart {
    /// The offset of the selector in the record.
    pub selector: u32,
    /// The offsets that the variants share.
    pub shared: std::ops::Range<u32>,
    pub layout: PartLayout,
    pub tag: Option<SymbolId>,
    pub tag_type: TypeId,
    pub variants: Vec<Fields>,
    /// The variant for each value of the tag.
    pub variant_for: FxHashMap<i64, u32>,
    /// The variant that holds this part.
    pub outer: Option<VariantRef>,
    pub has_file: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariantRef {
    pub part: PartId,
    pub variant: u32,
}

/// The 64-member words that a set variable stores, after one cell that says it has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetWindow {
    pub first_word: i32,
    pub words: u32,
}

impl SetWindow {
    /// The smallest window that holds the values from `low` to `high`.
    pub fn over(low: i64, high: i64) -> SetWindow {
        SetWindow { first_word: (low >> 6) as i32, words: ((high >> 6) - (low >> 6) + 1) as u32 }
    }

    /// Each word that has values from `low` to `high`, with the bits for those values.
    pub fn masks(low: i64, high: i64) -> impl Iterator<Item = (i64, i64)> {
        (low >> 6..=high >> 6).map(move |word| {
            let from_low = if word == low >> 6 { u64::MAX << (low & 63) } else { u64::MAX };
            let to_high = if word == high >> 6 { u64::MAX >> (63 - (high & 63)) } else { u64::MAX };
            (word, (from_low & to_high) as i64)
        })
    }

    /// Which of a set variable's cells has the bit for a value.
    #[inline(always)]
    pub fn cell_of(self, value: i64) -> Option<usize> {
        let word = ((value >> 6) - i64::from(self.first_word)) as u64;
        (word < self.words.into()).then(|| word as usize + 1)
    }
}

impl Model {
    pub fn shape(&self, ty: TypeId) -> &Shape {
        &self.types[ty].shape
    }

    pub fn cells(&self, ty: TypeId) -> u32 {
        self.types[ty].cells
    }

    /// The type that a subrange is cut from. Any other type is its own host.
    pub fn host(&self, ty: TypeId) -> TypeId {
        match self.shape(ty) {
            Shape::Subrange { host, .. } => *host,
            _ => ty,
        }
    }

    /// The values of an ordinal type.
    pub fn range(&self, ty: TypeId) -> Option<RangeInclusive<i64>> {
        match self.shape(ty) {
            Shape::Integer => Some(-MAXINT..=MAXINT),
            Shape::Char => Some(0..=255),
            Shape::Enumeration(constants) => Some(0..=constants.len() as i64 - 1),
            Shape::Subrange { low, high, .. } => Some(*low..=*high),
            _ => None,
        }
    }

    /// The first and last value of a type that is known to be ordinal.
    pub fn bounds(&self, ty: TypeId) -> (i64, i64) {
        self.range(ty).map_or((0, 0), RangeInclusive::into_inner)
    }

    pub fn is_ordinal(&self, ty: TypeId) -> bool {
        self.range(ty).is_some()
    }

    pub fn is_numeric(&self, ty: TypeId) -> bool {
        matches!(self.host(ty), TypeId::INTEGER | TypeId::REAL)
    }

    pub fn is_pointer(&self, ty: TypeId) -> bool {
        matches!(self.shape(ty), Shape::Pointer(_) | Shape::Nil)
    }

    pub fn is_set(&self, ty: TypeId) -> bool {
        matches!(self.shape(ty), Shape::Set { .. })
    }

    /// Whether a value is one cell with no parts.
    pub fn is_scalar(&self, ty: TypeId) -> bool {
        self.is_ordinal(ty) || ty == TypeId::REAL || self.is_pointer(ty)
    }

    pub fn is_conformant(&self, ty: TypeId) -> bool {
        matches!(self.shape(ty), Shape::Conformant { .. })
    }

    pub fn is_packed(&self, ty: TypeId) -> bool {
        match self.shape(ty) {
            Shape::Array { packed, .. } | Shape::Conformant { packed, .. } => *packed,
            Shape::Record(record) => self.records[*record].packed,
            _ => false,
        }
    }

    /// The index and element types of an array, conformant or not.
    pub fn array_parts(&self, ty: TypeId) -> Option<(TypeId, TypeId)> {
        match self.shape(ty) {
            Shape::Array { index, element, .. } | Shape::Conformant { index, element, .. } => {
                Some((*index, *element))
            }
            _ => None,
        }
    }

    pub fn file_component(&self, ty: TypeId) -> Option<TypeId> {
        match self.shape(ty) {
            Shape::File { component, .. } => Some(*component),
            _ => None,
        }
    }

    pub fn pointer_target(&self, ty: TypeId) -> Option<TypeId> {
        match self.shape(ty) {
            Shape::Pointer(target) => Some(*target),
            _ => None,
        }
    }

    pub fn set_base(&self, ty: TypeId) -> Option<TypeId> {
        match self.shape(ty) {
            Shape::Set { base, .. } => *base,
            _ => None,
        }
    }

    /// The outermost variant part of a record type.
    pub fn variant_part(&self, ty: TypeId) -> Option<PartId> {
        match self.shape(ty) {
            Shape::Record(record) => self.records[*record].fields.part,
            _ => None,
        }
    }

    /// The length of a string type (ISO 6.4.3.2). P4 takes any array of characters for one.
    pub fn string_length(&self, ty: TypeId) -> Option<u32> {
        let &Shape::Array { packed, index, element } = self.shape(ty) else { return None };
        let Shape::Subrange { host: TypeId::INTEGER, low: 1, high: 2.. } = self.shape(index) else {
            return None;
        };
        let is_string = match self.dialect.unpacked_strings {
            false => packed && element == TypeId::CHAR,
            true => self.host(element) == TypeId::CHAR,
        };
        is_string.then_some(self.cells(ty))
    }

    /// Where a set of this base type keeps its members.
    pub fn set_window(&self, base: TypeId) -> SetWindow {
        let (mut low, mut high) = self.bounds(base);
        // Under P4's rules, records that hold different small sets must have one layout.
        if self.dialect.types_by_structure && low >= 0 && high <= 255 {
            (low, high) = (0, 255);
        }
        SetWindow::over(low, high)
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
