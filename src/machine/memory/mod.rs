//! The program's memory: bytes at their real size, each of which may have no value.
//!
//! A variable with no value is filled with `POISON`. A real value may look the same, so storing one
//! that does also sets a *shadow byte* for each of its bytes, in a second run of memory as long as
//! the first. Most programs never set one, and then the shadow is never read or paged in.
//!
//! Every method checks its addresses against the end of memory. The raw fields are for the
//! interpreter and native code alone.

mod budget;

pub use budget::Budget;

use crate::bytecode::{CELL, Descriptor, POISON, POISON_WORD};
use crate::machine::fault::Fault;
use crate::machine::host::{LazyFill, Pages, Platform};
use crate::model::Scalar;

/// A pointer has 32 bits for an address, which it counts in words.
const MAX_BYTES: u64 = 1 << 35;
/// The widest access that starts at the last address still lies in the pages.
const SLACK: usize = 1 << 12;
/// A shorter run is filled at once, which is quicker if much of it is used.
const MIN_LAZY_BYTES: usize = 32 << 20;

pub struct Memory {
    /// Owns the bytes, which are reached only through `base` and `shadow`.
    _pages: Pages,
    lazy_fill: Option<LazyFill>,
    /// The runs that have been filled lazily, by their addresses and bytes.
    filled: Vec<(usize, u8)>,
    pub(super) base: *mut u8,
    pub(super) shadow: *mut u8,
    /// A power of two.
    pub(super) size: usize,
    pub(super) has_shadow: bool,
    /// The stack lies below this address, and the heap above it.
    pub limit: usize,
}

impl Memory {
    /// Zeroed memory with room for a stack and a heap of `limit` bytes each, and for gaps in the
    /// heap. If the platform will not promise that much, the program gets as much as it will.
    pub fn reserve(limit: usize, platform: &dyn Platform) -> Memory {
        let wanted = (limit as u64).clamp(1 << 16, MAX_BYTES / 4).next_power_of_two() * 4;
        let mut sizes =
            (SLACK.ilog2()..=wanted.ilog2().min(usize::BITS - 3)).rev().map(|power| 1 << power);
        let reserve = |size: usize| {
            let limit = limit.min(size / 2);
            Memory::within(
                platform.reserve(Memory::bytes_for(size), &[0..limit, limit..size])?,
                size,
                limit,
            )
        };

        // With no room at all, the program is told that its variables do not fit.
        let token = || Memory::within(Box::new(vec![0; Memory::bytes_for(SLACK)]), SLACK, 0);
        let lent = sizes
            .find_map(reserve)
            .map(|memory| Memory { lazy_fill: platform.lazy_fill(), ..memory });
        lent.or_else(token).expect("the pages are large enough")
    }

    /// The memory and its shadow, each with slack, and room to align them.
    fn bytes_for(size: usize) -> usize {
        2 * (size + SLACK) + CELL
    }

    fn within(mut pages: Pages, size: usize, limit: usize) -> Option<Memory> {
        let start = (*pages).as_mut().get_mut(..Memory::bytes_for(size))?.as_mut_ptr();
        let base = start.wrapping_add(start.addr().wrapping_neg() % CELL);
        let shadow = base.wrapping_add(size + SLACK);
        Some(Memory {
            _pages: pages,
            lazy_fill: None,
            filled: Vec::new(),
            base,
            shadow,
            size,
            has_shadow: false,
            limit,
        })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline(always)]
    fn check(&self, address: usize, length: usize) -> Result<(), Fault> {
        if address < self.size && length <= self.size - address {
            Ok(())
        } else {
            Err(Fault::BadAddress)
        }
    }

    #[inline]
    pub fn bytes(&self, address: usize, length: usize) -> Result<&[u8], Fault> {
        self.check(address, length)?;
        // SAFETY: the run is in the pages, and nothing writes to it while `self` is borrowed.
        Ok(unsafe { std::slice::from_raw_parts(self.base.add(address), length) })
    }

    /// What is written here does not count as a value until `define` is called, if it is poison.
    #[inline]
    pub fn bytes_mut(&mut self, address: usize, length: usize) -> Result<&mut [u8], Fault> {
        self.check(address, length)?;
        // SAFETY: as in `bytes`, and `self` is borrowed uniquely.
        Ok(unsafe { std::slice::from_raw_parts_mut(self.base.add(address), length) })
    }

    fn shadow_mut(&mut self, address: usize, length: usize) -> Result<&mut [u8], Fault> {
        self.check(address, length)?;
        // SAFETY: as in `bytes_mut`. The shadow is as long as the memory.
        Ok(unsafe { std::slice::from_raw_parts_mut(self.shadow.add(address), length) })
    }

    #[inline(always)]
    pub(super) fn is_shadowed(&self, address: usize) -> bool {
        // SAFETY: the shadow is as long as the memory.
        address < self.size && unsafe { *self.shadow.add(address) } != 0
    }

    /// A scalar's bits, and whether they are poison. Outside memory there is nothing.
    #[inline(always)]
    fn read(&self, scalar: Scalar, address: usize) -> Option<(i64, bool)> {
        if address >= self.size {
            return None;
        }

        macro_rules! read {
            ($ty:ty) => {{
                // SAFETY: the address is in memory, and `SLACK` bytes follow that.
                let value = unsafe { self.base.add(address).cast::<$ty>().read_unaligned() };
                (value as i64, value == POISON_WORD as $ty)
            }};
        }

        Some(match scalar {
            Scalar::U8 => read!(u8),
            Scalar::I8 => read!(i8),
            Scalar::U16 => read!(u16),
            Scalar::I16 => read!(i16),
            Scalar::U32 => read!(u32),
            Scalar::I32 => read!(i32),
            Scalar::Word | Scalar::Double => read!(i64),
            Scalar::Single => {
                let (bits, is_poison) = read!(u32);
                (f64::from(f32::from_bits(bits as u32)).to_bits() as i64, is_poison)
            }
        })
    }

    /// A scalar as the stack holds it, whether or not it has a value.
    #[inline(always)]
    pub fn get(&self, scalar: Scalar, address: usize) -> i64 {
        self.read(scalar, address).map_or(POISON_WORD, |(value, _)| value)
    }

    #[inline(always)]
    pub fn word(&self, address: usize) -> i64 {
        self.get(Scalar::Word, address)
    }

    /// A word of the machine's own, such as a block's length, which is never poison. A damaged
    /// address is kept inside memory, which is quicker than refusing it.
    #[inline(always)]
    pub fn own_word(&self, address: usize) -> u64 {
        // SAFETY: the address is in memory, and `SLACK` bytes follow that.
        unsafe { self.base.add(address & (self.size - 1)).cast::<u64>().read_unaligned() }
    }

    #[inline(always)]
    pub fn set_own_word(&mut self, address: usize, value: u64) {
        // SAFETY: as in `own_word`.
        unsafe { self.base.add(address & (self.size - 1)).cast::<u64>().write_unaligned(value) }
    }

    pub fn descriptor(&self, address: usize) -> Descriptor {
        let [low, high, stride] = std::array::from_fn(|cell| self.word(address + cell * CELL));
        Descriptor { low, high, stride }
    }

    #[inline(always)]
    pub fn defined(&self, scalar: Scalar, address: usize) -> Option<i64> {
        let (value, is_poison) = self.read(scalar, address)?;
        if is_poison {
            std::hint::cold_path();
            return self.is_shadowed(address).then_some(value);
        }
        Some(value)
    }

    #[inline(always)]
    pub fn fetch(&self, scalar: Scalar, address: usize) -> Result<i64, Fault> {
        match self.defined(scalar, address) {
            Some(value) => Ok(value),
            None => Err(Fault::Undefined { address, length: scalar.size() as u32 }),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, scalar: Scalar, address: usize, value: i64) -> Result<(), Fault> {
        if address >= self.size {
            return Err(Fault::BadAddress);
        }

        macro_rules! write {
            ($value:expr, $ty:ty) => {{
                let value = $value as $ty;
                // SAFETY: the address is in memory, and `SLACK` bytes follow it and the shadow.
                unsafe {
                    self.base.add(address).cast::<$ty>().write_unaligned(value);
                    if value == POISON_WORD as $ty {
                        std::hint::cold_path();
                        self.shadow.add(address).cast::<$ty>().write_unaligned(!0);
                        self.has_shadow = true;
                    }
                }
            }};
        }

        match scalar {
            Scalar::U8 | Scalar::I8 => write!(value, u8),
            Scalar::U16 | Scalar::I16 => write!(value, u16),
            Scalar::U32 | Scalar::I32 => write!(value, u32),
            Scalar::Word | Scalar::Double => write!(value, i64),
            Scalar::Single => write!((f64::from_bits(value as u64) as f32).to_bits(), u32),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn set_word(&mut self, address: usize, value: i64) -> Result<(), Fault> {
        self.set(Scalar::Word, address, value)
    }

    #[inline]
    pub fn undefine(&mut self, address: usize, length: usize) -> Result<(), Fault> {
        self.fill(address, length, POISON)?;
        if self.has_shadow { self.clear_shadow(address, length) } else { Ok(()) }
    }

    /// Fills a run with poison, or with a byte that is none.
    #[inline]
    pub fn fill(&mut self, address: usize, length: usize, byte: u8) -> Result<(), Fault> {
        if length >= MIN_LAZY_BYTES {
            return self.fill_huge(address, length, byte);
        }
        self.bytes_mut(address, length).map(|bytes| bytes.fill(byte))
    }

    /// Pages that are never touched cost nothing. A run that is filled again is probably in use.
    #[cold]
    fn fill_huge(&mut self, address: usize, length: usize, byte: u8) -> Result<(), Fault> {
        let lazy_fill = self.lazy_fill.filter(|_| !self.filled.contains(&(address, byte)));
        self.filled.extend(lazy_fill.map(|_| (address, byte)));
        let bytes = self.bytes_mut(address, length)?;
        // SAFETY: the bytes are from the platform that has given the function.
        let done = lazy_fill.map_or(0..0, |LazyFill(fill)| unsafe { fill(bytes, byte) });
        bytes[..done.start].fill(byte);
        bytes[done.end..].fill(byte);
        Ok(())
    }

    #[cold]
    fn clear_shadow(&mut self, address: usize, length: usize) -> Result<(), Fault> {
        // Reading first leaves pages of the shadow that were never set unpaged.
        let pages = self.shadow_mut(address, length)?.chunks_mut(SLACK);
        pages.filter(|page| page.iter().fold(0, |a, b| a | b) != 0).for_each(|page| page.fill(0));
        Ok(())
    }

    /// Lets every byte of a run count as a value, as it is.
    pub fn define(&mut self, address: usize, length: usize) -> Result<(), Fault> {
        if memchr::memchr(POISON, self.bytes(address, length)?).is_some() {
            self.shadow_mut(address, length)?.fill(!0);
            self.has_shadow = true;
        }
        Ok(())
    }

    /// Writes bytes that are all values.
    pub fn write(&mut self, address: usize, bytes: &[u8]) -> Result<(), Fault> {
        self.bytes_mut(address, bytes.len())?.copy_from_slice(bytes);
        self.define(address, bytes.len())
    }

    /// Copies values and their lack alike. The runs may overlap.
    #[inline]
    pub fn copy(&mut self, from: usize, to: usize, length: usize) -> Result<(), Fault> {
        self.copy_bytes(from, to, length)?;
        if self.has_shadow {
            // SAFETY: both runs have been checked, and the shadow is as long as the memory.
            unsafe { self.shadow.add(from).copy_to(self.shadow.add(to), length) };
        }
        Ok(())
    }

    /// Copies bytes that are never asked whether they have values, such as a string's.
    #[inline(always)]
    pub fn copy_bytes(&mut self, from: usize, to: usize, length: usize) -> Result<(), Fault> {
        self.check(from.max(to), length)?;
        // SAFETY: the later run is in the pages, and so the earlier one is.
        unsafe { copy_run(self.base.add(from), self.base.add(to), length) };
        Ok(())
    }

    /// For each byte of a run, whether it has no value.
    pub fn undefined_bytes(&self, address: usize, length: usize) -> impl Iterator<Item = bool> {
        let bytes = self.bytes(address, length).unwrap_or_default();
        (address..).zip(bytes).map(|(at, &byte)| byte == POISON && !self.is_shadowed(at))
    }

    /// Whether no part of a run has a value.
    pub fn is_undefined(&self, address: usize, length: usize) -> bool {
        self.undefined_bytes(address, length).all(|is_poison| is_poison)
    }

    /// The characters of an array, which must all have values. `operand` goes into the fault.
    #[inline]
    pub fn characters(&self, address: usize, length: usize, operand: u8) -> Result<&[u8], Fault> {
        let bytes = self.bytes(address, length)?;
        if bytes.iter().fold(false, |found, &byte| found | (byte == POISON))
            && let Some(position) =
                self.undefined_bytes(address, length).position(|is_poison| is_poison)
        {
            let address = address + position;
            return Err(Fault::UndefinedPart {
                operand,
                position: position as u32,
                address,
                length: 1,
            });
        }
        Ok(bytes)
    }
}

/// Like `ptr::copy`, with no call for the few bytes that most strings have.
///
/// # Safety
/// Both runs are valid.
#[inline(always)]
unsafe fn copy_run(from: *const u8, to: *mut u8, length: usize) {
    // The first and the last bytes may be the same ones.
    macro_rules! copy_ends {
        ($ty:ty) => {{
            let rest = length - size_of::<$ty>();
            let (first, last) = (
                from.cast::<$ty>().read_unaligned(),
                from.add(rest).cast::<$ty>().read_unaligned(),
            );
            to.cast::<$ty>().write_unaligned(first);
            to.add(rest).cast::<$ty>().write_unaligned(last);
        }};
    }
    // SAFETY: as the caller promises, and no access passes `length`.
    unsafe {
        match length {
            17.. => from.copy_to(to, length),
            8.. => copy_ends!(u64),
            4.. => copy_ends!(u32),
            2.. => copy_ends!(u16),
            1 => *to = *from,
            0 => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Memory, POISON_WORD, Scalar};

    fn small_memory() -> Memory {
        Memory::within(Box::new(vec![0; Memory::bytes_for(1 << 16)]), 1 << 16, 1 << 15).unwrap()
    }

    #[test]
    fn a_value_that_looks_like_poison_is_still_a_value_wherever_it_is_copied() {
        for scalar in [Scalar::I8, Scalar::I16, Scalar::I32, Scalar::Word, Scalar::Double] {
            let mut memory = small_memory();
            memory.undefine(0, 64).unwrap();
            let poison = memory.get(scalar, 0);
            assert_eq!((poison as u8, memory.defined(scalar, 0)), (POISON_WORD as u8, None));
            memory.set(scalar, 0, poison).unwrap();
            memory.copy(0, 32, 16).unwrap();
            assert_eq!(
                (memory.defined(scalar, 32), memory.defined(scalar, 40)),
                (Some(poison), None)
            );
            memory.copy(8, 0, 8).unwrap();
            memory.undefine(32, 8).unwrap();
            assert_eq!((memory.defined(scalar, 0), memory.defined(scalar, 32)), (None, None));
        }
    }

    #[test]
    fn nothing_outside_memory_is_reached() {
        let mut memory = small_memory();
        let end = memory.size();
        assert!(memory.set_word(end, 1).is_err() && memory.fetch(Scalar::U8, end).is_err());
        assert!(memory.copy(0, end - 4, 8).is_err() && memory.bytes(8, usize::MAX).is_err());
    }
}
