//! The types that have fixed ids, and those that the library's tables name.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::names::predeclared::names_in;
use crate::dialect::Dialect;
use crate::library::TYPES;
use crate::model::{Role, ScopeId, Symbol, SymbolId, SymbolKind, TypeId, TypeKind, Value};
use crate::source::Span;

#[derive(Default)]
pub struct LibraryTypes {
    by_text: FxHashMap<&'static str, TypeId>,
}

const fn integers(low: i64, high: i64) -> TypeKind {
    TypeKind::Subrange { host: TypeId::INTEGER, low, high }
}

/// The types with fixed ids, in the order of the constants of `TypeId`, each with what the tables call it.
const FIXED: [(&str, TypeKind); 23] = [
    ("?", TypeKind::Error),
    ("integer", TypeKind::Integer),
    ("real", TypeKind::Real),
    ("char", TypeKind::Char),
    ("boolean", TypeKind::Enumeration(Vec::new())),
    ("text", TypeKind::File { packed: false, component: TypeId::CHAR }),
    ("nil", TypeKind::Nil),
    ("[]", TypeKind::Set { packed: None, base: None }),
    ("shortint", integers(i8::MIN as i64, i8::MAX as i64)),
    ("byte", integers(0, u8::MAX as i64)),
    ("smallint", integers(i16::MIN as i64, i16::MAX as i64)),
    ("word", integers(0, u16::MAX as i64)),
    ("longint", integers(i32::MIN as i64, i32::MAX as i64)),
    ("longword", integers(0, u32::MAX as i64)),
    ("int64", integers(i64::MIN, i64::MAX)),
    ("qword", integers(0, i64::MAX)),
    ("single", TypeKind::Real),
    ("extended", TypeKind::Real),
    ("shortstring", TypeKind::ShortString(u8::MAX)),
    ("string", TypeKind::String),
    ("pointer", TypeKind::Pointer(TypeId::UNTYPED)),
    ("", TypeKind::Untyped),
    ("file", TypeKind::File { packed: false, component: TypeId::BYTE }),
];

impl Checker<'_> {
    pub fn make_fixed_types(&mut self) {
        for (text, kind) in FIXED {
            let ty = self.new_type(kind, None);
            self.library_types.by_text.insert(text, ty);
        }
        self.library_types.by_text.insert("extended", self.best_real());
    }

    /// What `integer` means.
    pub fn plain_integer_type(&self, dialect: Dialect) -> TypeId {
        match (dialect.sized_arithmetic, dialect.small_integer) {
            (false, _) => TypeId::INTEGER,
            (true, true) => TypeId::SMALLINT,
            (true, false) => TypeId::LONGINT,
        }
    }

    /// What `string` means at a place.
    pub fn plain_string(&self, span: Span) -> TypeId {
        let is_short = self.dialect.short_strings && !self.syntax.settings.at(span).long_strings;
        if is_short { TypeId::SHORT_STRING } else { TypeId::STRING }
    }

    /// The type that a type's name stands for at a place. Directives change two of them.
    pub fn type_of_symbol(&self, symbol: SymbolId, span: Span) -> TypeId {
        match &self.model.symbols[symbol] {
            Symbol { span: None, spelling, .. } if &**spelling == "string" => {
                self.plain_string(span)
            }
            Symbol { span: None, spelling, .. } if &**spelling == "integer" => {
                self.plain_integer_type(self.dialect)
            }
            other => other.ty,
        }
    }

    /// The type that the library's tables mean by a text. `UNTYPED` inside it stands for any type.
    pub fn library_type(&mut self, text: &'static str) -> TypeId {
        if let Some(&known) = self.library_types.by_text.get(text) {
            return known;
        }
        let definition =
            TYPES.iter().flat_map(|(_, types)| *types).find(|&&(name, _)| name == text);
        let ty = match definition {
            Some(&(_, definition)) => self.library_type(definition),
            None => {
                let kind = self.library_type_kind(text);
                self.new_type(kind, None)
            }
        };
        self.library_types.by_text.insert(text, ty);
        ty
    }

    fn library_type_kind(&mut self, text: &'static str) -> TypeKind {
        match text {
            "array" => TypeKind::Dynamic(TypeId::UNTYPED),
            "array of const" => self.open_array(TypeId::UNTYPED),
            "file of T" => TypeKind::File { packed: false, component: TypeId::UNTYPED },
            "procedure" => TypeKind::Routine(Box::default()),
            _ if let Some((_, ty)) = text.split_once("): ") => {
                let ty = self.library_type(ty);
                TypeKind::Record(self.library_record(names_in(text), ty))
            }
            _ if let Some(target) = text.strip_prefix('^') => {
                TypeKind::Pointer(self.library_type(target))
            }
            _ if let Some(base) = text.strip_prefix("set of ") => {
                TypeKind::Set { packed: None, base: Some(self.library_type(base)) }
            }
            _ if let Some(element) = text.strip_prefix("dynamic array of ") => {
                TypeKind::Dynamic(self.library_type(element))
            }
            _ if let Some(element) = text.strip_prefix("array of ") => {
                let element = self.library_type(element);
                self.within(ScopeId::PREDECLARED, |checker| checker.open_array(element))
            }
            _ => {
                assert!(
                    text.starts_with('('),
                    "the library's tables name an unknown type, `{text}`"
                );
                let ty = self.model.types.next_id();
                let constants = names_in(text).zip(0..);
                let declare = |(name, value)| {
                    self.library_symbol(name, SymbolKind::Constant(Value::Ordinal(value)), ty)
                };
                TypeKind::Enumeration(constants.map(declare).collect())
            }
        }
    }

    pub fn open_array(&mut self, element: TypeId) -> TypeKind {
        let [low, high] = [(); 2].map(|()| self.hidden_symbol_for(Role::Bound, TypeId::INT64));
        TypeKind::Conformant {
            packed: false,
            index: TypeId::INT64,
            element,
            low,
            high,
            is_open: true,
        }
    }
}
