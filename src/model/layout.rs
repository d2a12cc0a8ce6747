//! Where the bytes of a value lie. They follow Free Pascal's layout, so that a value usually is
//! its own byte image. Only a variant part adds something: a selector, after the record's fields.

use std::ops::{BitOr, Range};

use super::{Fields, Model, SymbolId, TypeId, TypeKind};
use crate::extended::Extended;

/// The size of a pointer, and of anything else that stands for something outside the variable.
pub const WORD: u64 = 8;
pub const SELECTOR: Scalar = Scalar::U32;

/// How a value with no parts is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    /// Any 64 bits but a real.
    Word,
    Single,
    Double,
}

impl Scalar {
    #[inline(always)]
    pub const fn size(self) -> usize {
        match self {
            Scalar::U8 | Scalar::I8 => 1,
            Scalar::U16 | Scalar::I16 => 2,
            Scalar::U32 | Scalar::I32 | Scalar::Single => 4,
            Scalar::Word | Scalar::Double => 8,
        }
    }

    /// The least and the greatest integer that the bytes can hold.
    pub const fn range(self) -> (i64, i64) {
        match self {
            Scalar::U8 => (0, u8::MAX as i64),
            Scalar::I8 => (i8::MIN as i64, i8::MAX as i64),
            Scalar::U16 => (0, u16::MAX as i64),
            Scalar::I16 => (i16::MIN as i64, i16::MAX as i64),
            Scalar::U32 => (0, u32::MAX as i64),
            Scalar::I32 => (i32::MIN as i64, i32::MAX as i64),
            Scalar::Word | Scalar::Single | Scalar::Double => (i64::MIN, i64::MAX),
        }
    }

    /// The integer whose bytes are the low ones of a value.
    #[inline(always)]
    pub fn truncate(self, value: i64) -> i64 {
        let unused = i64::BITS - u8::BITS * self.size() as u32;
        match self.range() {
            (0, high) => value & high,
            _ => value << unused >> unused,
        }
    }

    /// The scalar that Free Pascal picks for a range.
    pub fn holding(low: i64, high: i64) -> Scalar {
        let narrow = [Scalar::U8, Scalar::I8, Scalar::U16, Scalar::I16, Scalar::I32, Scalar::U32];
        let holds = |scalar: &Scalar| scalar.range().0 <= low && high <= scalar.range().1;
        narrow.into_iter().find(holds).unwrap_or(Scalar::Word)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    /// A value's bytes in memory. Never 0, so that every variable has an address of its own.
    pub size: u64,
    /// A value's bytes in Free Pascal, which `sizeof` gives.
    pub image_size: u64,
    pub align: u64,
    pub flags: TypeFlags,
}

/// What the directives say about the layout of a type, where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    /// The least size of an enumeration.
    pub enumeration: u8,
    /// The greatest alignment of a field, if there is one.
    pub fields: Option<u8>,
    /// The unit of a set's size. Without one, that is 4 or 32.
    pub sets: Option<u8>,
}

/// What a value holds besides plain bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TypeFlags(u8);

impl TypeFlags {
    pub const NONE: TypeFlags = TypeFlags(0);
    /// Pointers or routines, which must not be made from bytes.
    pub const POINTERS: TypeFlags = TypeFlags(1);
    /// Long strings or dynamic arrays, whose references are counted.
    pub const REF_COUNTED: TypeFlags = TypeFlags(2);
    pub const FILES: TypeFlags = TypeFlags(4);
    pub const SELECTORS: TypeFlags = TypeFlags(8);
    /// Parts whose bytes are not those of their image: packed sets, and records with selectors.
    pub const UNLIKE_IMAGE: TypeFlags = TypeFlags(16);
    pub const REFERENCES: TypeFlags =
        TypeFlags(TypeFlags::POINTERS.0 | TypeFlags::REF_COUNTED.0 | TypeFlags::FILES.0);

    pub fn intersects(self, kinds: TypeFlags) -> bool {
        self.0 & kinds.0 != 0
    }
}

impl BitOr for TypeFlags {
    type Output = TypeFlags;

    fn bitor(self, other: TypeFlags) -> TypeFlags {
        TypeFlags(self.0 | other.0)
    }
}

/// A distance from the start of a record, in memory and in the byte image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub memory: u64,
    pub image: u64,
}

impl Position {
    pub(super) fn aligned(self, align: u64) -> Position {
        let round = |offset: u64| offset.checked_next_multiple_of(align).unwrap_or(offset);
        Position { memory: round(self.memory), image: round(self.image) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct PartLayout {
    /// Where the record notes which variant is active.
    pub selector: u64,
    /// The bytes that the variants share.
    pub shared: Range<u64>,
    /// The shared bytes in the byte image.
    pub image: Range<u64>,
    /// What any of the variants holds.
    pub flags: TypeFlags,
}

/// The 32-bit words of a set variable. The first has the members from `32 * first_word`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetWords {
    pub first_word: i32,
    pub words: u32,
}

const SET_WORD_SIZE: usize = size_of::<u32>();
/// A member's number, shifted right by this, is that of its word.
const WORD_SHIFT: u32 = u32::BITS.ilog2();
const LAST_BIT: i64 = u32::BITS as i64 - 1;

impl SetWords {
    /// The fewest words that hold the values from `low` to `high`.
    pub fn over(low: i64, high: i64) -> SetWords {
        SetWords {
            first_word: (low >> WORD_SHIFT) as i32,
            words: ((high >> WORD_SHIFT) - (low >> WORD_SHIFT) + 1) as u32,
        }
    }

    pub fn size(self) -> usize {
        self.words as usize * SET_WORD_SIZE
    }

    /// Each word that has values from `low` to `high`, with the bits for those values.
    pub fn masks(low: i64, high: i64) -> impl Iterator<Item = (i64, u32)> {
        (low >> WORD_SHIFT..=high >> WORD_SHIFT).map(move |word| {
            let from_low =
                if word == low >> WORD_SHIFT { u32::MAX << (low & LAST_BIT) } else { u32::MAX };
            let to_high = if word == high >> WORD_SHIFT {
                u32::MAX >> (LAST_BIT - (high & LAST_BIT))
            } else {
                u32::MAX
            };
            (word, from_low & to_high)
        })
    }

    /// How many bytes into the variable the word with a value's bit lies.
    #[inline(always)]
    pub fn offset_of(self, value: i64) -> Option<usize> {
        let word = ((value >> WORD_SHIFT) - i64::from(self.first_word)) as u64;
        (word < self.words.into()).then(|| word as usize * SET_WORD_SIZE)
    }
}

impl Layout {
    fn plain(size: u64, align: u64) -> Layout {
        Layout { size, image_size: size, align, flags: TypeFlags::NONE }
    }

    fn word(flags: TypeFlags) -> Layout {
        Layout { flags, ..Layout::plain(WORD, WORD) }
    }

    /// Whether the value is its byte image.
    pub fn is_own_image(self) -> bool {
        !self.flags.intersects(TypeFlags::UNLIKE_IMAGE)
    }

    /// Whether any bytes are harmless in it too.
    pub fn is_plain(self) -> bool {
        self.flags == TypeFlags::NONE && self.is_own_image()
    }
}

impl Model {
    pub fn layout(&self, ty: TypeId) -> Layout {
        self.types[ty].layout
    }

    /// The bytes that a variable takes in memory.
    #[inline]
    pub fn stride(&self, ty: TypeId) -> usize {
        self.layout(ty).size as usize
    }

    /// The address and the type of each of some fields, without their variants, in a record.
    pub fn fields_at(
        &self,
        record: usize,
        fields: &Fields,
    ) -> impl Iterator<Item = (usize, TypeId)> {
        self.own_fields(fields).map(move |field| {
            (record + self.field(field).position.memory as usize, self.symbols[field].ty)
        })
    }

    /// What `sizeof` gives.
    pub fn size_of(&self, ty: TypeId) -> u64 {
        self.layout(ty).image_size
    }

    /// How an ordinal, a real or a pointer is stored. Of an extended real, that is the first word.
    pub fn scalar(&self, ty: TypeId) -> Scalar {
        match self.type_kind(ty) {
            TypeKind::Enumeration(constants) => {
                self.enumeration_scalar(constants, self.layout(ty).size)
            }
            kind => self.scalar_for(ty, kind),
        }
    }

    pub(super) fn enumeration_scalar(&self, constants: &[SymbolId], least_size: u64) -> Scalar {
        let value = |constant: Option<&SymbolId>| constant.map_or(0, |&c| self.ordinal_of(c));
        let (low, high) = (value(constants.first()), value(constants.last()));
        match least_size {
            1 => Scalar::holding(low, high),
            2 => Scalar::holding(low, high.max(1 << u8::BITS)),
            _ => Scalar::I32,
        }
    }

    fn scalar_for(&self, ty: TypeId, kind: &TypeKind) -> Scalar {
        match *kind {
            TypeKind::Integer => Scalar::I32,
            TypeKind::Real if ty == TypeId::SINGLE => Scalar::Single,
            TypeKind::Real if self.stored_real(ty) == TypeId::EXTENDED => Scalar::Word,
            TypeKind::Real => Scalar::Double,
            TypeKind::Char => Scalar::U8,

            // Where types are compared by structure, a subrange may stand for its host.
            TypeKind::Subrange { host: TypeId::INTEGER, low, high }
                if !self.dialect.types_by_structure || Scalar::holding(low, high).size() > 4 =>
            {
                Scalar::holding(low, high)
            }
            TypeKind::Subrange { host, .. } => self.scalar(host),
            _ => Scalar::Word,
        }
    }

    /// The type as which a variable holds a real.
    pub fn stored_real(&self, ty: TypeId) -> TypeId {
        if ty == TypeId::EXTENDED && self.has_old_layout { TypeId::REAL } else { ty }
    }

    /// Where a set of this base type keeps its members.
    pub fn set_words(&self, base: TypeId) -> SetWords {
        match self.bounds(base) {
            // Where types are compared by structure, all small sets must have one layout.
            (0.., ..32) if !self.dialect.types_by_structure => SetWords::over(0, 31),
            (0.., ..256) => SetWords::over(0, 255),
            (low, high) => SetWords::over(low, high),
        }
    }

    /// The layout of the next type to be added. For a record, it also places the fields.
    /// Sizes saturate, as the checker refuses a type that is too large.
    pub fn lay_out(&mut self, kind: &TypeKind, packing: Packing) -> Layout {
        let id = self.types.next_id();
        match *kind {
            TypeKind::Array { index, element, .. } => {
                let ((low, high), element) = (self.bounds(index), self.layout(element));
                let times = |size: u64| size.saturating_mul(high.abs_diff(low).saturating_add(1));
                Layout {
                    size: times(element.size),
                    image_size: times(element.image_size),
                    ..element
                }
            }
            TypeKind::Conformant { element, .. } => Layout::word(self.layout(element).flags),
            TypeKind::Record(record) => self.lay_out_record(record, packing.fields.map(u64::from)),
            TypeKind::Set { base: Some(base), .. } => self.lay_out_set(base, packing.sets),
            TypeKind::Enumeration(ref constants) => {
                let least = if id == TypeId::BOOLEAN { 1 } else { packing.enumeration.into() };
                let size = self.enumeration_scalar(constants, least).size() as u64;
                Layout::plain(size, size)
            }
            // A number for the file's state, then the buffer variable.
            TypeKind::File { component, .. } => {
                let buffer = self.layout(component);
                let size = buffer.size.saturating_add(2 * WORD - 1) / WORD * WORD;
                let flags = TypeFlags::FILES | buffer.flags;
                Layout { flags, ..Layout::plain(size, WORD) }
            }
            TypeKind::Pointer(_) | TypeKind::Nil | TypeKind::Routine(_) => {
                Layout::word(TypeFlags::POINTERS)
            }
            TypeKind::ShortString(capacity) => Layout::plain(u64::from(capacity) + 1, 1),
            TypeKind::Untyped => Layout::plain(1, 1),
            TypeKind::Real if self.stored_real(id) == TypeId::EXTENDED => {
                Layout::plain(Extended::SIZE as u64, 2 * WORD)
            }
            TypeKind::String | TypeKind::Dynamic(_) => Layout::word(TypeFlags::REF_COUNTED),
            _ => {
                let size = self.scalar_for(id, kind).size() as u64;
                Layout::plain(size, size)
            }
        }
    }

    fn lay_out_set(&mut self, base: TypeId, unit: Option<u8>) -> Layout {
        let size = self.set_words(base).size() as u64;
        let (Some(unit), (low @ 0.., high @ ..256)) = (unit.map(u64::from), self.bounds(base))
        else {
            return Layout::plain(
                size,
                if size.is_multiple_of(WORD) { WORD } else { SET_WORD_SIZE as u64 },
            );
        };

        let [first, last] = [low, high].map(|member| member as u64 / (8 * unit));
        let image_size = match (last - first + 1) * unit {
            3 => 4,
            bytes => bytes,
        };
        self.set_image_starts.insert(self.types.next_id(), (first * unit) as usize);
        let is_whole = first == 0 && image_size == size;
        let flags = if is_whole { TypeFlags::NONE } else { TypeFlags::UNLIKE_IMAGE };
        Layout { size, image_size, align: image_size.next_power_of_two().min(WORD), flags }
    }
}
