//! Types, and what they hold.

use rustc_hash::FxHashMap;

use super::{Layout, PartId, PartLayout, RecordId, ScopeId, Signature, SymbolId, TypeId};
use crate::extended::Extended;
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
    // The sized integers are subranges of `INTEGER`, though some are wider than it.
    pub const SHORTINT: TypeId = TypeId(8);
    pub const BYTE: TypeId = TypeId(9);
    pub const SMALLINT: TypeId = TypeId(10);
    pub const WORD: TypeId = TypeId(11);
    pub const LONGINT: TypeId = TypeId(12);
    pub const LONGWORD: TypeId = TypeId(13);
    pub const INT64: TypeId = TypeId(14);
    /// Values of `qword` are bit patterns, and its range here ends where that of `INT64` does.
    pub const QWORD: TypeId = TypeId(15);
    pub const SINGLE: TypeId = TypeId(16);
    /// The real of 80 bits, which only Free Pascal's rules have.
    pub const EXTENDED: TypeId = TypeId(17);
    pub const SHORT_STRING: TypeId = TypeId(18);
    pub const STRING: TypeId = TypeId(19);
    /// A pointer to anything, whose target is `UNTYPED`.
    pub const POINTER: TypeId = TypeId(20);
    /// The type of a parameter that takes any variable.
    pub const UNTYPED: TypeId = TypeId(21);
    /// `file` alone. Its component is `BYTE`.
    pub const UNTYPED_FILE: TypeId = TypeId(22);

    /// The nearest value that this type of real has.
    pub fn rounded(self, value: Extended) -> Extended {
        match self {
            TypeId::SINGLE => f64::from(value.to_f32()).into(),
            TypeId::EXTENDED => value,
            _ => value.to_f64().into(),
        }
    }
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    /// The first name that was given to it.
    pub name: Option<SymbolId>,
    /// Where it was written out, if anywhere.
    pub span: Option<Span>,
    /// How many simple values a variable holds, which is what limits its size and what `symbols` shows.
    pub values: u32,
    pub layout: Layout,

    /// A variable of the type need not hold any value, like a record with no fields, or with no tag and an empty variant.
    pub is_empty: bool,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Error,
    Integer,
    Real,
    Char,
    /// The constants' values rise, and are their positions unless the source gives others.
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
        /// An open array: the bounds have no names, and run from 0 whatever is passed.
        is_open: bool,
    },
    /// An array that grows, indexed from 0, with this element type.
    Dynamic(TypeId),
    /// A string that lies in its variable, with this capacity.
    ShortString(u8),
    /// A string of any length.
    String,
    /// A procedural type.
    Routine(Box<Signature>),
    Untyped,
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

#[derive(Debug)]
pub struct VariantPart {
    pub layout: PartLayout,
    pub tag: Option<SymbolId>,
    pub tag_type: TypeId,
    pub variants: Vec<Fields>,
    /// The variant for each value of the tag.
    pub variant_for: FxHashMap<i64, u32>,
    /// The variant that holds this part.
    pub outer: Option<VariantRef>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariantRef {
    pub part: PartId,
    pub variant: u32,
}
