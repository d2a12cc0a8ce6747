//! Values as the bytes that Free Pascal would have, for `fillchar`, `move` and typed files.
//! Bytes never make a pointer or a handle: one that they change is nil if they are zero, and
//! otherwise has no value.

use std::ops::Range;

use super::walk::Walk;
use super::{Values, variants};
use crate::bytecode::{POISON, POISON_WORD};
use crate::machine::fault::Fault;
use crate::model::{Fields, TypeFlags, TypeId, TypeKind};

/// The bytes from a variable to the end of the array that it is an element of, or to its own end.
#[derive(Clone, Copy)]
pub struct Extent {
    pub address: usize,
    pub end: usize,
    /// The type of its elements, which are no arrays. `UNTYPED` for the characters of a string.
    pub element: TypeId,
}

/// Some bytes of memory, and where they are in an image.
struct Piece {
    address: usize,
    at: usize,
    length: usize,
    /// The variable that it is the image of. The rest of that is zero.
    whole: Range<usize>,
}

impl Piece {
    fn new(address: usize, at: usize, length: usize) -> Piece {
        Piece { address, at, length, whole: address..address }
    }
}

impl Values<'_> {
    /// Appends the image of a variable.
    pub fn image(&self, address: usize, ty: TypeId, image: &mut Vec<u8>) -> Result<(), Fault> {
        let (start, mut pieces) = (image.len(), Vec::new());
        image.resize(start + self.model.size_of(ty) as usize, 0);
        self.add_pieces(address, ty, start, &mut pieces);
        pieces.into_iter().try_for_each(|Piece { address, at, length, .. }| {
            self.memory
                .bytes(address, length)
                .map(|bytes| image[at..][..length].copy_from_slice(bytes))
        })
    }

    /// Gives a variable the value of a whole image.
    pub fn set_image(&mut self, address: usize, ty: TypeId, image: &[u8]) -> Result<(), Fault> {
        let layout = self.model.layout(ty);
        if layout.is_plain() {
            return self.memory.write(address, image);
        }
        if self.pins.any_within(address..address + layout.size as usize, |_| true) {
            return Err(Fault::VariantInUse);
        }

        let old = self.references_in(Walk::over(TypeFlags::REFERENCES, address, ty, 1));
        let mut pieces = Vec::new();
        self.add_pieces(address, ty, 0, &mut pieces);
        for Piece { address, at, length, whole } in pieces {
            self.memory.bytes_mut(whole.start, whole.len())?.fill(0);
            self.memory.write(address, &image[at..][..length])?;
        }

        self.make_records_raw(Walk::over(TypeFlags::SELECTORS, address, ty, 1))?;
        self.vet_references(old, Walk::over(TypeFlags::REFERENCES, address, ty, 1))
    }

    /// The pointers, handles and files that a walk finds, each with its bits, in order of address.
    pub(super) fn references_in(&self, walk: Walk) -> Vec<(usize, TypeId, i64)> {
        let places = walk.collect(self.model, &self.memory).into_iter();
        let mut found: Vec<_> = places.map(|(at, ty)| (at, ty, self.memory.word(at))).collect();
        found.sort_unstable();
        found
    }

    /// After bytes have changed: a reference that is not zero stays only if it was there before.
    pub(super) fn vet_references(
        &mut self,
        mut old: Vec<(usize, TypeId, i64)>,
        new: Walk,
    ) -> Result<(), Fault> {
        for reference @ (address, _, bits) in self.references_in(new) {
            match old.binary_search_by_key(&address, |&(address, ..)| address) {
                Ok(position) if old[position] == reference => old[position].2 = 0,
                _ if bits == 0 => {}
                _ => self.memory.undefine(address, size_of_val(&bits))?,
            }
        }
        for (_, ty, bits) in old {
            if self.model.layout(ty).flags == TypeFlags::REF_COUNTED && bits != POISON_WORD {
                self.release_handle(bits as usize, ty);
            }
        }
        Ok(())
    }

    fn add_pieces(&self, address: usize, ty: TypeId, at: usize, pieces: &mut Vec<Piece>) {
        let layout = self.model.layout(ty);
        let has_gaps = !layout.is_own_image();
        stacker::maybe_grow(64 << 10, 4 << 20, || match *self.model.type_kind(ty) {
            TypeKind::Array { element, .. } if has_gaps => {
                let (size, image_size) =
                    (self.model.layout(element).size, self.model.size_of(element));
                for index in 0..layout.size / size {
                    let (address, at) =
                        (address + (index * size) as usize, at + (index * image_size) as usize);
                    self.add_pieces(address, element, at, pieces);
                }
            }
            TypeKind::Record(record) if has_gaps => {
                self.add_field_pieces(address, &self.model.records[record].fields, at, pieces);
            }
            TypeKind::Set { .. } if has_gaps => {
                let (start, size) = (self.model.set_image_starts[&ty], layout.size as usize);
                let length = (layout.image_size as usize).min(size - start);
                pieces.push(Piece {
                    address: address + start,
                    at,
                    length,
                    whole: address..address + size,
                });
            }
            _ => pieces.push(Piece::new(address, at, layout.image_size as usize)),
        })
    }

    fn add_field_pieces(&self, record: usize, fields: &Fields, at: usize, pieces: &mut Vec<Piece>) {
        for field in self.model.own_fields(fields) {
            let (position, ty) = (self.model.field(field).position, self.model.symbols[field].ty);
            let address = record + position.memory as usize;
            self.add_pieces(address, ty, at + position.image as usize, pieces);
        }

        let Some(part) = fields.part.map(|part| &self.model.parts[part]) else { return };
        let (shared, image) = (&part.layout.shared, &part.layout.image);
        if !part.layout.flags.intersects(TypeFlags::UNLIKE_IMAGE) {
            let (address, length) =
                (record + shared.start as usize, (shared.end - shared.start) as usize);
            return pieces.push(Piece::new(address, at + image.start as usize, length));
        }

        // The variants are not their images, so only one variant can be shown.
        let variant =
            variants::active(&self.memory, record, part).map_or(0, |(variant, _)| variant);
        if let Some(fields) = part.variants.get(variant as usize) {
            self.add_field_pieces(record, fields, at, pieces);
        }
    }

    /// Lets each byte of the values that a walk finds count as a value, for another type to read.
    pub(super) fn expose(&mut self, mut walk: Walk) -> Result<(), Fault> {
        while let Some((address, ty)) = walk.next(self.model, &self.memory) {
            let size = self.model.stride(ty);
            if !self.memory.is_undefined(address, size) {
                self.memory.define(address, size)?;
            }
        }
        Ok(())
    }

    /// The same for some variables side by side.
    pub(super) fn expose_all(
        &mut self,
        address: usize,
        ty: TypeId,
        count: usize,
    ) -> Result<(), Fault> {
        let size = count * self.model.stride(ty);
        if ty == TypeId::UNTYPED {
            return self.memory.define(address, count);
        }
        if size > count && self.memory.bytes(address, size)?.contains(&POISON) {
            let mut walk = Walk::new(None);
            walk.add(address, ty, count);
            self.expose(walk)?;
        }
        Ok(())
    }

    /// The sizes of an extent's elements in memory and in an image, if it has so many bytes.
    pub(super) fn measure(&self, extent: Extent, count: usize) -> Result<(usize, usize), Fault> {
        let layout = self.model.layout(extent.element);
        let (size, image_size) = (layout.size as usize, layout.image_size as usize);
        let room = extent.end.saturating_sub(extent.address) / size * image_size;
        if count > room {
            Err(Fault::PastVariable { count, room })
        } else {
            Ok((size, image_size.max(1)))
        }
    }

    /// The first bytes of an extent's image.
    pub fn read_extent(&self, extent: Extent, count: usize) -> Result<Vec<u8>, Fault> {
        let (size, image_size) = self.measure(extent, count)?;
        if self.model.layout(extent.element).is_own_image() {
            return Ok(self.memory.bytes(extent.address, count)?.to_vec());
        }
        let mut image = Vec::new();
        for index in 0..count.div_ceil(image_size) {
            self.image(extent.address + index * size, extent.element, &mut image)?;
        }
        image.truncate(count);
        Ok(image)
    }

    /// Changes the first bytes of an extent's image. `fill` is told where in those each run starts.
    pub fn write_extent(
        &mut self,
        extent: Extent,
        count: usize,
        fill: impl Fn(usize, &mut [u8]),
    ) -> Result<(), Fault> {
        let (size, image_size) = self.measure(extent, count)?;
        if self.model.layout(extent.element).is_plain() {
            fill(0, self.memory.bytes_mut(extent.address, count)?);
            return self.memory.define(extent.address, count);
        }
        let mut image = Vec::new();
        for (address, at) in (extent.address..).step_by(size).zip((0..count).step_by(image_size)) {
            image.clear();
            self.image(address, extent.element, &mut image)?;
            fill(at, &mut image[..image_size.min(count - at)]);
            self.set_image(address, extent.element, &image)?;
        }
        Ok(())
    }

    /// Makes the first bytes of an extent's image zero, if they are whole elements that nothing
    /// refers into. Says whether it has.
    pub fn zero_extent(&mut self, extent: Extent, count: usize) -> Result<bool, Fault> {
        let (size, image_size) = self.measure(extent, count)?;
        let (elements, address) = (count / image_size, extent.address);
        if elements * image_size != count
            || self.pins.any_within(address..address + elements * size, |_| true)
        {
            return Ok(false);
        }
        self.release(address, extent.element, elements);
        self.memory.fill(address, elements * size, 0).map(|()| true)
    }

    /// `move`. Between elements of one type it copies values, so pointers stay valid.
    pub fn move_bytes(&mut self, from: Extent, to: Extent, count: usize) -> Result<(), Fault> {
        let ((size, image_size), _) = (self.measure(from, count)?, self.measure(to, count)?);
        let is_plain = |extent: Extent| self.model.layout(extent.element).is_plain();
        if from.element == to.element
            && from.element != TypeId::UNTYPED
            && count.is_multiple_of(image_size)
        {
            self.copy_ref_counted(from.address, to.address, to.element, count / image_size)
        } else if is_plain(from) && is_plain(to) {
            self.expose_all(from.address, from.element, count.div_ceil(size))?;
            self.memory.copy(from.address, to.address, count)
        } else {
            let image = self.read_extent(from, count)?;
            self.write_extent(to, count, |at, bytes| {
                bytes.copy_from_slice(&image[at..][..bytes.len()])
            })
        }
    }

    /// Makes a variable all zeros.
    pub(super) fn clear(&mut self, address: usize, ty: TypeId) -> Result<(), Fault> {
        self.release(address, ty, 1);
        self.memory.fill(address, self.model.stride(ty), 0)
    }
}
