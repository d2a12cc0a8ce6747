//! Reads the components of a typed file in the format of `codec.rs`, and refuses damaged ones.

use super::codec::{Codec, UNDEFINED, deeper};
use super::streams::Reader;
use crate::bytecode::NIL;
use crate::machine::fault::{Fault, FileFault};
use crate::machine::memory::Memory;
use crate::machine::values::{reals, sets, variants};
use crate::model::{Fields, TypeId, TypeKind};

impl Codec<'_> {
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
        self.model.types[ty].is_empty && !self.model.has_variants(ty)
    }

    fn take<const N: usize>(self, reader: &mut Reader) -> Result<[u8; N], Fault> {
        reader.has_at_least(N)?;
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
        let value = match *self.model.type_kind(ty) {
            TypeKind::Real => match f64::from_le_bytes(self.take(reader)?) {
                real if real.to_bits() as i64 == UNDEFINED => UNDEFINED,
                real if !real.is_nan() => {
                    return reals::store(self.model, memory, address, ty, real.into());
                }
                _ => return Err(damaged("it holds a real that is not a number")),
            },
            TypeKind::Subrange { .. } if self.is_wide(ty) => {
                if self.small(reader)? == UNDEFINED {
                    return Ok(());
                }
                let value = i64::from_le_bytes(self.take(reader)?);
                let value = if ty == TypeId::QWORD { value } else { self.within(ty, value)? };
                return memory.set(self.model.scalar(ty), address, value);
            }
            TypeKind::ShortString(capacity) => {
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
            TypeKind::Pointer(_) => match i64::from_le_bytes(self.take(reader)?) {
                pointer if pointer == NIL || self.keeps_pointers => pointer,
                _ => UNDEFINED,
            },
            TypeKind::Set { base: Some(base), .. } => {
                return self.decode_set(memory, address, base, reader);
            }
            TypeKind::Array { element, .. } => {
                return deeper(|| {
                    self.elements(address, ty, element)
                        .try_for_each(|at| self.decode(memory, at, element, reader))
                });
            }
            TypeKind::Record(record) => {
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
        let (count, words) = (self.small(reader)?, self.model.set_words(base));
        if count == UNDEFINED {
            return Ok(());
        }
        memory.bytes_mut(address, words.size())?.fill(0);
        (0..count as u32).try_for_each(|_| {
            let member = self.within(base, self.small(reader)?)?;
            sets::change_member(memory, address, words, member, true)
        })
    }

    fn decode_fields(
        self,
        memory: &mut Memory,
        record: usize,
        fields: &Fields,
        reader: &mut Reader,
    ) -> Result<(), Fault> {
        for (address, ty) in self.model.fields_at(record, fields) {
            self.decode(memory, address, ty, reader)?;
        }

        let Some(part) = fields.part.map(|part| &self.model.parts[part]) else { return Ok(()) };
        let active = self.small(reader)?;
        if active == UNDEFINED {
            return Ok(());
        }

        let fields = part
            .variants
            .get(active as usize)
            .ok_or_else(|| damaged("it holds a variant that the type lacks"))?;
        variants::select(memory, record, part, active as u32, false)?;
        self.decode_fields(memory, record, fields, reader)
    }
}

fn damaged(problem: &str) -> Fault {
    FileFault::Damaged(problem.to_owned()).into()
}
