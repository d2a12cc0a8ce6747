//! The routines on the bits of an integer. Its parameter's type says how many there are.

use super::Call;

/// What `bsfbyte` and its kin give for zero.
const NO_BIT: u32 = 255;

#[derive(Clone, Copy)]
pub struct Bits {
    bits: u64,
    width: u32,
    is_signed: bool,
}

fn mask(width: u32) -> u64 {
    u64::MAX >> (64 - width)
}

impl Bits {
    /// The bits of the first argument.
    pub fn of(call: &Call) -> Bits {
        let (model, ty) = (call.model(), call.ty(0));
        let width = 8 * model.size_of(ty) as u32;
        Bits {
            bits: call.integer(0) as u64 & mask(width),
            width,
            is_signed: model.bounds(ty).0 < 0,
        }
    }

    pub fn low_half(self) -> i64 {
        (self.bits & mask(self.width / 2)) as i64
    }

    pub fn high_half(self) -> i64 {
        (self.bits >> (self.width / 2)) as i64
    }

    pub fn with_halves_swapped(self) -> i64 {
        self.rotated_left((self.width / 2).into())
    }

    pub fn with_bytes_reversed(self) -> i64 {
        self.extended(self.bits.swap_bytes() >> (64 - self.width))
    }

    pub fn rotated_left(self, steps: i64) -> i64 {
        let left = steps.rem_euclid(self.width.into()) as u32;
        self.extended(
            (self.bits << left | self.bits.unbounded_shr(self.width - left)) & mask(self.width),
        )
    }

    pub fn ones(self) -> u32 {
        self.bits.count_ones()
    }

    pub fn lowest_one(self) -> u32 {
        if self.bits == 0 { NO_BIT } else { self.bits.trailing_zeros() }
    }

    pub fn highest_one(self) -> u32 {
        self.bits.checked_ilog2().unwrap_or(NO_BIT)
    }

    /// Other bits as a number of the same type.
    fn extended(self, bits: u64) -> i64 {
        let unused = if self.is_signed { 64 - self.width } else { 0 };
        (bits as i64) << unused >> unused
    }
}
