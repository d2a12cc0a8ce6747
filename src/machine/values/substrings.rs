//! Finding, taking and replacing parts of strings, which programs do too often for a call of the
//! library. Places count from 1.

use std::ops::Range;

use memchr::memmem;

use super::Values;
use super::texts::{MAX_SHORT_LENGTH, OWNED, locate};
use crate::bytecode::header::ELEMENTS;
use crate::machine::fault::Fault;
use crate::model::{Scalar, TypeId, TypeKind};

/// What `copy` takes of a string of some length.
#[inline(always)]
pub fn part(length: usize, index: i64, count: i64) -> Range<usize> {
    let start = index.saturating_sub(1).clamp(0, length as i64) as usize;
    start..start + count.clamp(0, (length - start) as i64) as usize
}

/// Where a part first stands in a text, or 0. An empty part is never found.
#[inline]
pub fn position(part: &[u8], text: &[u8], from: i64) -> i64 {
    let start = usize::try_from(from).ok().and_then(|from| from.checked_sub(1));
    let found = start.and_then(|start| {
        let rest = text.get(start..)?;
        let at = match part {
            [] => None,
            &[byte] => memchr::memchr(byte, rest),
            // Preparing a search takes longer than one in so short a text.
            &[first, second, ..] if rest.len() <= MAX_SHORT_LENGTH => {
                memchr::memchr_iter(first, rest).find(|&at| {
                    rest.get(at + 1) == Some(&second)
                        && (part.len() == 2 || rest[at..].starts_with(part))
                })
            }
            _ => memmem::find(rest, part),
        };
        Some(start + at?)
    });
    found.map_or(0, |index| index as i64 + 1)
}

impl Values<'_> {
    #[inline(always)]
    pub(super) fn text_length(&mut self, text: i64) -> i64 {
        let (_, length) = locate(&self.memory, text);
        self.drop_text(text);
        length as i64
    }

    #[inline(always)]
    pub(super) fn substring(&mut self, text: i64, index: i64, count: i64) -> Result<i64, Fault> {
        let (address, length) = locate(&self.memory, text);
        let taken = part(length, index, count);
        self.part_of(text, address + taken.start, taken.len())
    }

    #[inline(always)]
    pub(super) fn trimmed(&mut self, text: i64) -> Result<i64, Fault> {
        let ((address, _), bytes) = (locate(&self.memory, text), self.text(text)?);
        let end = bytes.iter().rposition(|&byte| byte > b' ').map_or(0, |last| last + 1);
        let start = bytes[..end].iter().position(|&byte| byte > b' ').unwrap_or(0);
        self.part_of(text, address + start, end - start)
    }

    #[inline(always)]
    pub(super) fn position(&mut self, part: i64, text: i64, from: i64) -> Result<i64, Fault> {
        let found = position(self.text(part)?, self.text(text)?, from);
        self.drop_text(part);
        self.drop_text(text);
        Ok(found)
    }

    /// Puts a text in place of some characters of a string variable.
    #[inline(always)]
    pub(super) fn splice(
        &mut self,
        variable: usize,
        ty: TypeId,
        index: i64,
        count: i64,
        new: i64,
    ) -> Result<(), Fault> {
        let ((start, length), added) =
            (locate(&self.memory, self.text_at(variable, ty)?), locate(&self.memory, new));
        let gone = part(length, index, count);
        let (tail, left) = ((start + gone.end, length - gone.end), length - gone.len());

        // Mere deleting needs no new string.
        let is_in_place = added.1 == 0
            && match *self.model.type_kind(ty) {
                TypeKind::ShortString(capacity) => left <= capacity.into(),
                _ => {
                    left > 0
                        && self.is_private(start - ELEMENTS)
                        && !self.is_wasteful(start - ELEMENTS, left)
                }
            };
        if is_in_place {
            self.memory.copy_bytes(tail.0, start + gone.start, tail.1)?;
            match ty {
                TypeId::STRING => self.set_length(start - ELEMENTS, left),
                _ => self.memory.set(Scalar::U8, variable, left as i64)?,
            }
        } else {
            let whole = self.new_string([(start, gone.start), added, tail])?;
            self.store_text(whole as i64 | OWNED, variable, ty)?;
        }
        self.drop_text(new);
        Ok(())
    }
}
