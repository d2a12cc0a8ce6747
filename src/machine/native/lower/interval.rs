//! The values that an integer can have.

use crate::bytecode::{Bounds, POISON_WORD};
use crate::model::Scalar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub const ANY: Interval = Interval::new(i64::MIN, i64::MAX);
    pub const NATURAL: Interval = Interval::new(0, i64::MAX);
    pub const TRUTH: Interval = Interval::new(0, 1);

    pub const fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn is_within(self, other: impl Into<Interval>) -> bool {
        let other = other.into();
        other.low <= self.low && self.high <= other.high
    }

    pub fn union(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// What is in both. If nothing is, the code is never reached, and either will do.
    pub fn meet(self, other: Interval) -> Interval {
        let both = Interval::new(self.low.max(other.low), self.high.min(other.high));
        if both.low <= both.high { both } else { self }
    }

    /// Moves it, as far as 64 bits go.
    pub fn moved(self, by: i64) -> Interval {
        Interval::new(self.low.saturating_add(by), self.high.saturating_add(by))
    }

    /// The results of an operation that has its extremes at the corners, and whether they all fit
    /// 64 bits. Those that do not are left out.
    pub fn combine(self, other: Interval, operation: fn(i128, i128) -> i128) -> (Interval, bool) {
        let corners = [self.low, self.high]
            .map(|left| [other.low, other.high].map(|right| operation(left.into(), right.into())));
        let corners = corners.as_flattened();
        let (low, high) =
            corners.iter().fold((i128::MAX, i128::MIN), |(l, h), &c| (l.min(c), h.max(c)));
        let clamp = |value: i128| value.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        let fits = i128::from(clamp(low)) == low && i128::from(clamp(high)) == high;
        (Interval::new(clamp(low), clamp(high)), fits)
    }

    /// The greatest distance from zero, as far as 63 bits go.
    pub fn magnitude(self) -> i64 {
        self.high.max(self.low.saturating_neg())
    }

    /// The least interval around it that `and`, `or` and `xor` never lead out of.
    pub fn to_whole_bits(self) -> Interval {
        let high = (u64::MAX >> (self.high.max(!self.low) | 1).leading_zeros()) as i64;
        Interval::new(if self.low < 0 { !high } else { 0 }, high)
    }

    /// Whether the low bytes of one of its values may all be blank.
    pub fn may_look_like_poison(self, bytes: usize) -> bool {
        let to_next = POISON_WORD.wrapping_sub(self.low) as u64 & u64::MAX >> (64 - 8 * bytes);
        to_next <= self.high.abs_diff(self.low)
    }
}

impl From<Scalar> for Interval {
    fn from(scalar: Scalar) -> Interval {
        let (low, high) = scalar.range();
        Interval { low, high }
    }
}

impl From<Bounds> for Interval {
    fn from(bounds: Bounds) -> Interval {
        Interval::new(bounds.low, bounds.high())
    }
}

#[cfg(test)]
mod tests {
    use super::{Interval, POISON_WORD};

    #[test]
    fn a_blank_is_found_among_signed_and_unsigned_values() {
        assert!(
            Interval::new(0, 157).may_look_like_poison(1)
                && Interval::new(-99, 0).may_look_like_poison(1)
        );
        assert!(!Interval::new(-98, 156).may_look_like_poison(1));
        assert!(Interval::new(400, 420).may_look_like_poison(1));
        assert!(!Interval::new(0, i32::MAX.into()).may_look_like_poison(4));
        assert!(
            Interval::ANY.may_look_like_poison(8) && !Interval::NATURAL.may_look_like_poison(8)
        );
        assert!(Interval::new(POISON_WORD, POISON_WORD).may_look_like_poison(8));
    }

    #[test]
    fn results_past_64_bits_are_noticed() {
        let product = |a: Interval, b| a.combine(b, |a, b| a * b);
        let small = Interval::new(-3, 2);
        assert_eq!(product(small, small), (Interval::new(-6, 9), true));
        assert_eq!(product(Interval::NATURAL, small), (Interval::ANY, false));
        assert_eq!(Interval::new(-5, 2).to_whole_bits(), Interval::new(-8, 7));
    }
}
