//! The bytes of a typed file. `docs/files.md` gives the format, which is a promise to users.
//! It depends on a component's type alone, never on how the machine lays it out in memory.

use super::super::core::Memory;
use super::super::fault::{Fault, FileFault};
use super::super::{Interrupt, sets, variants};
use super::streams::Reader;
use crate::bytecode::{NIL, selector_for};
use crate::limits::MAXINT;
use crate::model::{Fields, Model, SELECTOR, Scalar, Shape, TypeId};

const MAGIC: &[u8] = b"RATPAS\x1a";
const VERSION: u8 = 1;
/// What stands for a part that has no value.
const UNDEFINED: i64 = i32::MIN as i64;

/// A chain of types can be far deeper than anything written in one declaration.
fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, step)
}

#[derive(Clone, Copy)]
pub struct Codec<'a> {
    pub model: &'a Model,
    pub interrupt: &'a Interrupt,
    /// A pointer in a file from outside cannot point into this run's heap.
    pub keeps_pointers: bool,
}

impl Codec<'_> {
    /// A file of characters or of numbers from 0 to 255 is its bytes, with no header.
    fn is_byte(self, component: TypeId) -> bool {
        matches!(self.model.host(component), TypeId::CHAR | TypeId::INTEGER)
            && self
                .model
                .range(component)
                .is_some_and(|range| *range.start() >= 0 && *range.end() <= 255)
    }

    /// Whether an integer type has values that 32 bits cannot tell from no value.
    fn is_wide(self, ty: TypeId) -> bool {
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
        if !reader.has_more(self.interrupt)? {
            return Ok(());
        }
        reader.has_at_least(header.len(), self.interrupt)?;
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
        deeper(|| match *self.model.shape(self.model.host(ty)) {
            Shape::Integer if self.is_wide(ty) => "l".to_owned(),
            Shape::Integer => "i".to_owned(),
            Shape::ShortString(_) => "t".to_owned(),
            Shape::Char => "c".to_owned(),
            Shape::Real => "r".to_owned(),
            Shape::Enumeration(_) => "e".to_owned(),
            Shape::Set { .. } => "s".to_owned(),
            Shape::Array { element, .. } => format!(
                "[{}]{}",
                self.model.cells(ty) / self.model.cells(element),
                self.outline(element)
            ),
            Shape::Record(record) => self.outline_fields(&self.model.records[record].fields),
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
        let scalar = match self.model.shape(ty) {
            Shape::Set { .. } => Scalar::U32,
            Shape::ShortString(_) => Scalar::U8,
            _ => self.model.scalar(ty),
        };
        let defined = memory.defined(scalar, address);
        let value = defined.unwrap_or(UNDEFINED);
        let small = |number: i64| (number as i32).to_le_bytes();
        match *self.model.shape(ty) {
            Shape::Real | Shape::Pointer(_) => bytes.extend(value.to_le_bytes()),
            Shape::Subrange { .. } if defined.is_some() && self.is_wide(ty) => {
                bytes.extend(small(1).into_iter().chain(value.to_le_bytes()))
            }
            Shape::ShortString(capacity) if defined.is_some() => {
                let text = memory
                    .bytes(address + 1, value.min(capacity.into()) as usize)
                    .unwrap_or_default();
                bytes.extend(small(text.len() as i64).iter().chain(text))
            }
            Shape::Set { base: Some(base), .. } if value != UNDEFINED => {
                let members = || sets::members(memory, address, self.model.set_words(base));
                bytes.extend(small(members().count() as i64));
                bytes.extend(members().flat_map(small));
            }
            Shape::Array { element, .. } => deeper(|| {
                self.elements(address, ty, element)
                    .for_each(|at| self.encode(memory, at, element, bytes))
            }),
            Shape::Record(record) => deeper(|| {
                self.encode_fields(memory, address, &self.model.records[record].fields, bytes)
            }),
            _ => bytes.extend(small(value)),
        }
    }

    fn elements(self, array: usize, ty: TypeId, element: TypeId) -> impl Iterator<Item = usize> {
        let size = |ty| self.model.layout(ty).size as usize;
        (array..array + size(ty)).step_by(size(element))
    }

    fn encode_fields(self, memory: &Memory, record: usize, fields: &Fields, bytes: &mut Vec<u8>) {
        let part = fields.part.map(|part| &self.model.parts[part]);
        for field in fields.fixed.iter().copied().chain(part.and_then(|part| part.tag)) {
            self.encode(
                memory,
                record + self.model.field(field).position.memory as usize,
                self.model.symbols[field].ty,
                bytes,
            );
        }
        let Some(part) = part else { return };
        let active = variants::active(memory, record, part).map(|(variant, _)| variant);
        bytes.extend(active.map_or(UNDEFINED as i32, |variant| variant as i32).to_le_bytes());
        if let Some(fields) = active.and_then(|variant| part.variants.get(variant as usize)) {
            self.encode_fields(memory, record, fields, bytes);
        }
    }

    /// Reads a component into bytes that have no values.
    pub fn decode_component(
        self,
        memory: &mut Memory,
        address: usize,
        ty: TypeId,
        reader: &mut Reader,
    ) -> Result<(), Fault> {
        if self.is_byte(ty) {
            let [byte] = self.take(reader)?;
            return memory.set(self.model.scalar(ty), address, self.within(ty, byte.into())?);
        }
        if self.takes_no_bytes(ty) {
            self.take::<1>(reader).map(drop)
        } else {
            self.decode(memory, address, ty, reader)
        }
    }

    fn takes_no_bytes(self, ty: TypeId) -> bool {
        self.model.types[ty].is_empty && !self.model.types[ty].has_variants
    }

    fn take<const N: usize>(self, reader: &mut Reader) -> Result<[u8; N], Fault> {
        reader.has_at_least(N, self.interrupt)?;
        let bytes = *reader
            .buffered()
            .first_chunk()
            .ok_or_else(|| damaged("it ends in the middle of a component"))?;
        reader.consume(N);
        Ok(bytes)
    }

    fn small(self, reader: &mut Reader) -> Result<i64, Fault> {
        Ok(i32::from_le_bytes(self.take(reader)?).into())
    }

    fn within(self, ty: TypeId, value: i64) -> Result<i64, Fault> {
        if value == UNDEFINED || self.model.range(ty).is_some_and(|range| range.contains(&value)) {
            return Ok(value);
        }
        Err(damaged(&format!(
            "it holds {value}, which is no value of {}",
            self.model.describe_fully(ty)
        )))
    }

    fn decode(
        self,
        memory: &mut Memory,
        address: usize,
        ty: TypeId,
        reader: &mut Reader,
    ) -> Result<(), Fault> {
        let value = match *self.model.shape(ty) {
            Shape::Real => match i64::from_le_bytes(self.take(reader)?) {
                bits if bits == UNDEFINED || f64::from_bits(bits as u64).is_finite() => bits,
                _ => return Err(damaged("it holds a real that is not a number")),
            },
            Shape::Subrange { .. } if self.is_wide(ty) => {
                if self.small(reader)? == UNDEFINED {
                    return Ok(());
                }
                let value = i64::from_le_bytes(self.take(reader)?);
                let value = if ty == TypeId::QWORD { value } else { self.within(ty, value)? };
                return memory.set(self.model.scalar(ty), address, value);
            }
            Shape::ShortString(capacity) => {
                return match self.small(reader)? {
                    UNDEFINED => Ok(()),
                    length if (0..=capacity.into()).contains(&length) => {
                        let text = (0..length).map(|_| self.take(reader).map(|[byte]| byte));
                        let image = std::iter::once(Ok(length as u8)).chain(text);
                        memory.write(address, &image.collect::<Result<Vec<u8>, _>>()?)
                    }
                    _ => Err(damaged("it holds a string that is too long for its type")),
                };
            }
            Shape::Pointer(_) => match i64::from_le_bytes(self.take(reader)?) {
                pointer if pointer == NIL || self.keeps_pointers => pointer,
                _ => UNDEFINED,
            },
            Shape::Set { base: Some(base), .. } => {
                return self.decode_set(memory, address, base, reader);
            }
            Shape::Array { element, .. } => {
                return deeper(|| {
                    self.elements(address, ty, element)
                        .try_for_each(|at| self.decode(memory, at, element, reader))
                });
            }
            Shape::Record(record) => {
                return deeper(|| {
                    self.decode_fields(memory, address, &self.model.records[record].fields, reader)
                });
            }
            _ => self.within(ty, self.small(reader)?)?,
        };
        if value == UNDEFINED { Ok(()) } else { memory.set(self.model.scalar(ty), address, value) }
    }

    fn decode_set(
        self,
        memory: &mut Memory,
        address: usize,
        base: TypeId,
        reader: &mut Reader,
    ) -> Result<(), Fault> {
        let (count, window) = (self.small(reader)?, self.model.set_words(base));
        if count == UNDEFINED {
            return Ok(());
        }
        memory.bytes_mut(address, window.size())?.fill(0);
        (0..count as u32).try_for_each(|_| {
            sets::change_member(
                memory,
                address,
                window,
                self.within(base, self.small(reader)?)?,
                true,
            )
        })
    }

    fn decode_fields(
        self,
        memory: &mut Memory,
        record: usize,
        fields: &Fields,
        reader: &mut Reader,
    ) -> Result<(), Fault> {
        let part = fields.part.map(|part| &self.model.parts[part]);
        for field in fields.fixed.iter().copied().chain(part.and_then(|part| part.tag)) {
            self.decode(
                memory,
                record + self.model.field(field).position.memory as usize,
                self.model.symbols[field].ty,
                reader,
            )?;
        }
        let Some(part) = part else { return Ok(()) };
        let active = self.small(reader)?;
        if active == UNDEFINED {
            return Ok(());
        }
        let fields = part
            .variants
            .get(active as usize)
            .ok_or_else(|| damaged("it holds a variant that the type lacks"))?;
        memory.set(
            SELECTOR,
            variants::selector_address(record, part),
            selector_for(active as u32).into(),
        )?;
        self.decode_fields(memory, record, fields, reader)
    }
}

fn damaged(problem: &str) -> Fault {
    FileFault::Damaged(problem.to_owned()).into()
}
