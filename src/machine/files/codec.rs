//! The bytes of a typed file. `docs/files.md` gives the format, which is a promise to users.
//! It depends on a component's type alone, never on how the machine lays it out in memory.

use super::streams::Reader;
use crate::limits::MAXINT;
use crate::machine::fault::{Fault, FileFault};
use crate::machine::memory::Memory;
use crate::machine::values::{reals, sets, variants};
use crate::model::{Fields, Model, Scalar, TypeId, TypeKind};

const MAGIC: &[u8] = b"RATPAS\x1a";
const VERSION: u8 = 1;
/// What stands for a part that has no value.
pub(super) const UNDEFINED: i64 = i32::MIN as i64;

/// A chain of types can be far deeper than anything written in one declaration.
pub(super) fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, step)
}

#[derive(Clone, Copy)]
pub struct Codec<'a> {
    pub model: &'a Model,

    /// A pointer in a file from outside cannot point into this run's heap.
    pub keeps_pointers: bool,
}

impl Codec<'_> {
    /// A file of characters or of numbers from 0 to 255 is its bytes, with no header.
    pub(super) fn is_byte(self, component: TypeId) -> bool {
        matches!(self.model.host(component), TypeId::CHAR | TypeId::INTEGER)
            && self
                .model
                .range(component)
                .is_some_and(|range| *range.start() >= 0 && *range.end() <= 255)
    }

    /// Whether an integer type has values that 32 bits cannot tell from no value.
    pub(super) fn is_wide(self, ty: TypeId) -> bool {
        self.model.range(ty).is_some_and(|range| *range.start() < -MAXINT || *range.end() > MAXINT)
    }

    pub fn header(self, component: TypeId) -> Vec<u8> {
        if self.is_byte(component) {
            return Vec::new();
        }
        [MAGIC, &[VERSION], self.outline(component).as_bytes(), b"\n"].concat()
    }

    pub fn check_header(self, component: TypeId, reader: &mut Reader) -> Result<(), Fault> {
        let header = self.header(component);
        if !reader.has_more()? {
            return Ok(());
        }

        reader.has_at_least(header.len())?;
        let problem = match reader.buffered() {
            found if found.starts_with(&header) => {
                reader.consume(header.len());
                return Ok(());
            }
            found if !found.starts_with(MAGIC) => {
                "it is not a typed file that Ratpas wrote".to_owned()
            }
            found if found.get(MAGIC.len()) > Some(&VERSION) => {
                "a later version of Ratpas wrote it".to_owned()
            }
            _ => format!(
                "it was written as a file of another type than {}",
                self.model.describe(component)
            ),
        };
        Err(FileFault::Damaged(problem).into())
    }

    fn outline(self, ty: TypeId) -> String {
        deeper(|| match *self.model.type_kind(self.model.host(ty)) {
            TypeKind::Integer if self.is_wide(ty) => "l".to_owned(),
            TypeKind::Integer => "i".to_owned(),
            TypeKind::ShortString(_) => "t".to_owned(),
            TypeKind::Char => "c".to_owned(),
            TypeKind::Real => "r".to_owned(),
            TypeKind::Enumeration(_) => "e".to_owned(),
            TypeKind::Set { .. } => "s".to_owned(),
            TypeKind::Array { element, .. } => format!(
                "[{}]{}",
                self.model.value_count(ty) / self.model.value_count(element),
                self.outline(element)
            ),
            TypeKind::Record(record) => self.outline_fields(&self.model.records[record].fields),
            _ => "p".to_owned(),
        })
    }

    fn outline_fields(self, fields: &Fields) -> String {
        let mut text: String =
            fields.fixed.iter().map(|&field| self.outline(self.model.symbols[field].ty)).collect();
        if let Some(part) = fields.part.map(|part| &self.model.parts[part]) {
            let tag = part.tag.map_or(String::new(), |_| self.outline(part.tag_type));
            let variants: String =
                part.variants.iter().map(|variant| self.outline_fields(variant)).collect();
            text += &format!("<{tag}{variants}>");
        }
        format!("{{{text}}}")
    }

    pub fn encode_component(
        self,
        memory: &Memory,
        address: usize,
        ty: TypeId,
        bytes: &mut Vec<u8>,
    ) {
        if self.is_byte(ty) {
            return bytes.push(memory.get(self.model.scalar(ty), address) as u8);
        }
        let length = bytes.len();
        self.encode(memory, address, ty, bytes);
        // A component with no parts must still be counted.
        if bytes.len() == length {
            bytes.push(0);
        }
    }

    fn encode(self, memory: &Memory, address: usize, ty: TypeId, bytes: &mut Vec<u8>) {
        let scalar = match self.model.type_kind(ty) {
            TypeKind::Set { .. } => Scalar::U32,
            TypeKind::ShortString(_) => Scalar::U8,
            _ => self.model.scalar(ty),
        };
        let defined = memory.defined(scalar, address);
        let value = defined.unwrap_or(UNDEFINED);
        let small = |number: i64| (number as i32).to_le_bytes();

        match *self.model.type_kind(ty) {
            TypeKind::Real if let Some(real) = reals::load(self.model, memory, address, ty) => {
                bytes.extend(real.to_f64().to_le_bytes())
            }
            TypeKind::Real | TypeKind::Pointer(_) => bytes.extend(value.to_le_bytes()),
            TypeKind::Subrange { .. } if defined.is_some() && self.is_wide(ty) => {
                bytes.extend(small(1).into_iter().chain(value.to_le_bytes()))
            }
            TypeKind::ShortString(capacity) if defined.is_some() => {
                let text = memory
                    .bytes(address + 1, value.min(capacity.into()) as usize)
                    .unwrap_or_default();
                bytes.extend(small(text.len() as i64).iter().chain(text))
            }
            TypeKind::Set { base: Some(base), .. } if value != UNDEFINED => {
                let members = || sets::members(memory, address, self.model.set_words(base));
                bytes.extend(small(members().count() as i64));
                bytes.extend(members().flat_map(small));
            }
            TypeKind::Array { element, .. } => deeper(|| {
                self.elements(address, ty, element)
                    .for_each(|at| self.encode(memory, at, element, bytes))
            }),
            TypeKind::Record(record) => deeper(|| {
                self.encode_fields(memory, address, &self.model.records[record].fields, bytes)
            }),
            _ => bytes.extend(small(value)),
        }
    }

    pub(super) fn elements(
        self,
        array: usize,
        ty: TypeId,
        element: TypeId,
    ) -> impl Iterator<Item = usize> {
        (array..array + self.model.stride(ty)).step_by(self.model.stride(element))
    }

    fn encode_fields(self, memory: &Memory, record: usize, fields: &Fields, bytes: &mut Vec<u8>) {
        for (address, ty) in self.model.fields_at(record, fields) {
            self.encode(memory, address, ty, bytes);
        }

        let Some(part) = fields.part.map(|part| &self.model.parts[part]) else { return };
        let active = variants::active(memory, record, part).map(|(variant, _)| variant);
        bytes.extend(active.map_or(UNDEFINED as i32, |variant| variant as i32).to_le_bytes());
        if let Some(fields) = active.and_then(|variant| part.variants.get(variant as usize)) {
            self.encode_fields(memory, record, fields, bytes);
        }
    }
}
