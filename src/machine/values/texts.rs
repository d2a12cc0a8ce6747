//! Strings. On the stack, any character or string is one cell, a *text*, whose low bits say what
//! the rest is. Whatever takes a text from the stack must drop it.

use super::Values;
use super::ref_counts::{self, handle_at};
use crate::bytecode::header::ELEMENTS;
use crate::bytecode::{CHARACTERS, Relation};
use crate::machine::fault::Fault;
use crate::machine::memory::Memory;
use crate::model::{Scalar, TypeId, TypeKind};

pub const KIND_BITS: u32 = 3;
const KIND: i64 = (1 << KIND_BITS) - 1;
/// A handle, which a variable or a constant counts for.
const BORROWED: i64 = 0;
/// A handle that counts for itself.
pub const OWNED: i64 = 1;
/// The address of a short string.
pub const SHORT: i64 = 2;
pub const CHARACTER: i64 = 3;
/// Some bytes of a variable or a constant: their address, and above that their number.
const PART: i64 = 4;
const PART_LENGTH_SHIFT: u32 = 38;
pub const MAX_SHORT_LENGTH: usize = 255;

#[inline(always)]
pub fn of_short(memory: &Memory, address: usize) -> Result<i64, Fault> {
    memory.fetch(Scalar::U8, address).map(|_| (address as i64) << KIND_BITS | SHORT)
}

#[inline(always)]
pub fn of_character(character: i64) -> i64 {
    (character & 255) << KIND_BITS | CHARACTER
}

/// Where a text's bytes are, and how many.
#[inline(always)]
pub fn locate(memory: &Memory, text: i64) -> (usize, usize) {
    let rest = (text >> KIND_BITS) as usize;
    match text & KIND {
        BORROWED | OWNED => {
            (handle(text).wrapping_add(ELEMENTS), ref_counts::length(memory, handle(text)))
        }
        SHORT => (rest + 1, memory.get(Scalar::U8, rest) as u8 as usize),
        CHARACTER => (CHARACTERS + rest, 1),
        PART => (
            ((text & ((1 << PART_LENGTH_SHIFT) - 1)) >> KIND_BITS) as usize,
            (text >> PART_LENGTH_SHIFT) as usize,
        ),
        _ => (0, 0),
    }
}

#[inline(always)]
fn handle(text: i64) -> usize {
    (text & !KIND) as usize
}

impl Values<'_> {
    #[inline(always)]
    pub fn text(&self, text: i64) -> Result<&[u8], Fault> {
        let (address, length) = locate(&self.memory, text);
        self.memory.bytes(address, length)
    }

    #[inline(always)]
    pub fn drop_text(&mut self, text: i64) {
        if text & KIND == OWNED {
            self.release_string(handle(text));
        }
    }

    #[inline]
    pub fn new_text(&mut self, bytes: &[u8]) -> Result<i64, Fault> {
        if bytes.is_empty() {
            return Ok(0);
        }
        let handle = self.new_block(bytes.len())?;
        self.memory.bytes_mut(handle + ELEMENTS, bytes.len())?.copy_from_slice(bytes);
        self.set_length(handle, bytes.len());
        Ok(handle as i64 | OWNED)
    }

    /// A new string of some runs of bytes, each an address and a length.
    #[inline(always)]
    pub(super) fn new_string<const N: usize>(
        &mut self,
        runs: [(usize, usize); N],
    ) -> Result<usize, Fault> {
        let total = runs.iter().fold(0usize, |total, &(_, length)| total.saturating_add(length));
        if total == 0 {
            return Ok(0);
        }
        let (handle, mut filled) = (self.new_block(total)?, 0);
        for (from, length) in runs {
            self.memory.copy_bytes(from, handle + ELEMENTS + filled, length)?;
            filled += length;
        }
        self.set_length(handle, total);
        Ok(handle)
    }

    /// Some bytes of a text, in its place. A variable's are not copied.
    #[inline(always)]
    pub(super) fn part_of(
        &mut self,
        text: i64,
        address: usize,
        length: usize,
    ) -> Result<i64, Fault> {
        if text & KIND != OWNED && length < 1 << (63 - PART_LENGTH_SHIFT) {
            return Ok((length as i64) << PART_LENGTH_SHIFT | (address as i64) << KIND_BITS | PART);
        }
        let part = self.new_string([(address, length)])?;
        self.drop_text(text);
        Ok(part as i64 | OWNED)
    }

    /// The text in a string variable.
    pub fn text_at(&self, address: usize, ty: TypeId) -> Result<i64, Fault> {
        match self.model.type_kind(ty) {
            TypeKind::String => self.memory.fetch(Scalar::Word, address),
            _ => of_short(&self.memory, address),
        }
    }

    /// Takes the string out of a temporary variable.
    pub(super) fn take_text(&mut self, address: usize) -> Result<i64, Fault> {
        let handle = self.memory.fetch(Scalar::Word, address)?;
        self.memory.set_word(address, 0).map(|()| handle | OWNED)
    }

    pub(super) fn text_of_array(
        &mut self,
        address: usize,
        length: usize,
        ends_at_zero: bool,
    ) -> Result<i64, Fault> {
        let bytes = self.memory.bytes(address, length)?;
        let length = bytes.iter().position(|&byte| ends_at_zero && byte == 0).unwrap_or(length);
        self.memory.characters(address, length, 0)?;
        self.new_string([(address, length)]).map(|handle| handle as i64 | OWNED)
    }

    /// The same text, which stays as it is whatever happens to variables.
    #[inline(always)]
    pub(super) fn own_text(&mut self, text: i64) -> Result<i64, Fault> {
        match text & KIND {
            OWNED => {}
            BORROWED => self.retain_handle(handle(text)),
            _ => return Ok(self.new_string([locate(&self.memory, text)])? as i64 | OWNED),
        }
        Ok(text | OWNED)
    }

    /// Adds some bytes, which may be its own, to a string. The handle given takes this one's place.
    #[inline(always)]
    fn append(&mut self, old: usize, from: usize, count: usize) -> Result<usize, Fault> {
        if count == 0 {
            return Ok(old);
        }
        let length = ref_counts::length(&self.memory, old);
        let has_room =
            ref_counts::is_unique(&self.memory, old) && length + count <= self.capacity(old);
        let new = if has_room { old } else { self.room_in(old, length + count)? };
        self.memory.copy_bytes(from, new + ELEMENTS + length, count)?;
        self.set_length(new, length + count);
        if new != old {
            self.memory.copy_bytes(old + ELEMENTS, new + ELEMENTS, length)?;
            self.release_string(old);
        }
        Ok(new)
    }

    #[inline]
    pub(super) fn concatenate(
        &mut self,
        left: i64,
        right: i64,
        is_cut: bool,
    ) -> Result<i64, Fault> {
        let (first, (from, mut count)) = (locate(&self.memory, left), locate(&self.memory, right));
        if is_cut {
            count = count.min(MAX_SHORT_LENGTH.saturating_sub(first.1));
        }
        let whole = match left & KIND {
            OWNED => self.append(handle(left), from, count)?,
            _ => self.new_string([first, (from, count)])?,
        };
        self.drop_text(right);
        Ok(whole as i64 | OWNED)
    }

    #[inline(always)]
    pub(super) fn compare_texts(
        &mut self,
        left: i64,
        relation: Relation,
        right: i64,
    ) -> Result<bool, Fault> {
        let ((a, a_length), (b, b_length)) =
            (locate(&self.memory, left), locate(&self.memory, right));
        // Most texts differ in their first word, or end in it.
        let (a_start, b_start) = (self.memory.own_word(a), self.memory.own_word(b));
        let (alike, shorter) =
            ((a_start ^ b_start).trailing_zeros() as usize / 8, a_length.min(b_length));
        let order = if shorter <= alike {
            a_length.cmp(&b_length)
        } else if alike < size_of::<u64>() {
            a_start.swap_bytes().cmp(&b_start.swap_bytes())
        } else {
            self.memory.bytes(a, a_length)?.cmp(self.memory.bytes(b, b_length)?)
        };
        self.drop_text(left);
        self.drop_text(right);
        Ok(relation.accepts(order))
    }

    /// Assigns to a string, or to an array of characters. What does not fit is cut off.
    #[inline(always)]
    pub(super) fn store_text(
        &mut self,
        text: i64,
        address: usize,
        ty: TypeId,
    ) -> Result<(), Fault> {
        if ty == TypeId::STRING {
            let owned = self.own_text(text)?;
            self.replace_handle(address, ty, handle(owned));
            return Ok(());
        }
        let (from, length) = locate(&self.memory, text);
        if let TypeKind::ShortString(capacity) = *self.model.type_kind(ty) {
            let length = length.min(capacity.into());
            self.memory.copy_bytes(from, address + 1, length)?;
            self.memory.set(Scalar::U8, address, length as i64)?;
        } else {
            self.store_characters((from, length), address, ty)?;
        }
        self.drop_text(text);
        Ok(())
    }

    #[inline(never)]
    fn store_characters(
        &mut self,
        (from, length): (usize, usize),
        address: usize,
        ty: TypeId,
    ) -> Result<(), Fault> {
        let size = self.model.stride(ty);
        self.memory.copy_bytes(from, address, length.min(size))?;
        self.memory.bytes_mut(address, size)?[length.min(size)..].fill(0);
        self.memory.define(address, size)
    }

    pub fn store_bytes(&mut self, address: usize, ty: TypeId, bytes: &[u8]) -> Result<(), Fault> {
        if let TypeKind::ShortString(capacity) = *self.model.type_kind(ty) {
            let kept = &bytes[..bytes.len().min(capacity.into())];
            self.memory.bytes_mut(address + 1, kept.len())?.copy_from_slice(kept);
            return self.memory.set(Scalar::U8, address, kept.len() as i64);
        }
        let text = self.new_text(bytes)?;
        self.store_text(text, address, ty)
    }

    /// Assigns two texts, joined. If the first is the variable's own, the second is appended.
    #[inline]
    pub(super) fn store_joined(
        &mut self,
        [left, right]: [i64; 2],
        address: usize,
        ty: TypeId,
    ) -> Result<(), Fault> {
        let ((start, length), (from, count)) =
            (locate(&self.memory, left), locate(&self.memory, right));
        match *self.model.type_kind(ty) {
            TypeKind::String
                if left & KIND <= OWNED && handle(left) == handle_at(&self.memory, address) =>
            {
                self.drop_text(left);
                let whole = self.append(handle(left), from, count)?;
                self.memory.set_own_word(address, whole as u64);
            }
            // The second text may be the variable's, and is moved before the first covers it.
            TypeKind::ShortString(capacity)
                if start == address + 1
                    || !(address..=address + MAX_SHORT_LENGTH).contains(&start) =>
            {
                let length = length.min(capacity.into());
                let count = count.min(usize::from(capacity) - length);
                self.memory.copy_bytes(from, address + 1 + length, count)?;
                if start != address + 1 {
                    self.memory.copy_bytes(start, address + 1, length)?;
                }
                self.memory.set(Scalar::U8, address, (length + count) as i64)?;
                self.drop_text(left);
            }
            _ => {
                let whole = self.concatenate(left, right, false)?;
                return self.store_text(whole, address, ty);
            }
        }
        self.drop_text(right);
        Ok(())
    }

    /// Copies a short string, or its lack of a value, into one of another capacity.
    pub(super) fn copy_short(&mut self, from: usize, to: usize, ty: TypeId) -> Result<(), Fault> {
        match of_short(&self.memory, from) {
            Ok(text) => self.store_text(text, to, ty),
            Err(_) => self.memory.undefine(to, 1),
        }
    }

    /// Gives a long string a block of its own, so that a character of it can change.
    #[cold]
    pub fn unshare(&mut self, address: usize) -> Result<(), Fault> {
        let copy =
            self.new_string([locate(&self.memory, self.memory.fetch(Scalar::Word, address)?)])?;
        self.replace_handle(address, TypeId::STRING, copy);
        Ok(())
    }

    /// New characters are `chr(0)`.
    pub fn resize_string(&mut self, address: usize, ty: TypeId, length: i64) -> Result<(), Fault> {
        let TypeKind::ShortString(capacity) = *self.model.type_kind(ty) else {
            return self.resize(address, ty, length.max(0));
        };
        let old = self.memory.defined(Scalar::U8, address).unwrap_or(0) as usize;
        let length = length.clamp(0, capacity.into());
        // A short string keeps what was cut from it, as in Free Pascal.
        self.zero_undefined(address + 1 + old, (length as usize).saturating_sub(old))?;
        self.memory.set(Scalar::U8, address, length)
    }
}
