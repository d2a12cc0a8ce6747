//! Interval arithmetic: the values that an ordinal can have.
//! Whether a declared range is to be trusted is for each user to decide.

use crate::model::Scalar;
use crate::model::typed::Operator;

/// Both ends are included. Arithmetic saturates at 64 bits.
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

    /// The values in both. If there are none, the code is never reached, and either will do.
    pub fn intersection(self, other: Interval) -> Interval {
        let both = Interval::new(self.low.max(other.low), self.high.min(other.high));
        if both.low <= both.high { both } else { self }
    }

    pub fn plus(self, amount: i64) -> Interval {
        Interval::new(self.low.saturating_add(amount), self.high.saturating_add(amount))
    }

    pub fn negated(self) -> Interval {
        Interval::new(self.high.saturating_neg(), self.low.saturating_neg())
    }

    /// The greatest distance from zero.
    pub fn magnitude(self) -> i64 {
        self.high.max(self.low.saturating_neg())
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

    /// The values of `self operator right`, where that does not fail. `mod` is ISO's.
    pub fn apply(self, operator: Operator, right: Interval) -> Interval {
        match operator {
            Operator::Add => self.combine(right, |a, b| a + b).0,
            Operator::Subtract => self.combine(right, |a, b| a - b).0,
            Operator::Multiply => self.combine(right, |a, b| a * b).0,
            Operator::Div if right.low >= 0 => {
                let least = right.low.max(1);
                Interval::new(self.low.min(0) / least, self.high.max(0) / least)
            }
            Operator::Div => self.union(self.negated()),
            Operator::Mod => Interval::new(0, right.high.max(1) - 1),
            _ => Interval::ANY,
        }
    }

    /// The values of Free Pascal's `mod`, which has the sign of its left operand.
    pub fn remainder(self, divisor: Interval) -> Interval {
        let most = divisor.magnitude().max(1) - 1;
        Interval::new(if self.low < 0 { -most } else { 0 }, most)
    }

    /// The least interval around this one that `and`, `or` and `xor` never lead out of.
    pub fn to_whole_bits(self) -> Interval {
        let high = (u64::MAX >> (self.high.max(!self.low) | 1).leading_zeros()) as i64;
        Interval::new(if self.low < 0 { !high } else { 0 }, high)
    }
}

impl From<(i64, i64)> for Interval {
    fn from((low, high): (i64, i64)) -> Interval {
        Interval { low, high }
    }
}

impl From<Scalar> for Interval {
    fn from(scalar: Scalar) -> Interval {
        scalar.range().into()
    }
}

#[cfg(test)]
mod tests {
    use super::{Interval, Operator};

    #[test]
    fn results_past_64_bits_are_noticed() {
        let product = |a: Interval, b| a.combine(b, |a, b| a * b);
        let small = Interval::new(-3, 2);
        assert_eq!(product(small, small), (Interval::new(-6, 9), true));
        assert_eq!(product(Interval::NATURAL, small), (Interval::ANY, false));
        assert_eq!(Interval::new(-5, 2).to_whole_bits(), Interval::new(-8, 7));
    }

    #[test]
    fn every_result_lies_in_the_interval_of_its_operator() {
        let all = || (-4..=4).flat_map(|low| (low..=4).map(move |high| Interval::new(low, high)));
        let pairs = |x: Interval, y: Interval| {
            (x.low..=x.high).flat_map(move |a| (y.low..=y.high).map(move |b| (a, b)))
        };
        for (x, y) in all().flat_map(|x| all().map(move |y| (x, y))) {
            for (a, b) in pairs(x, y) {
                for (result, values) in [
                    (Some(a + b), x.apply(Operator::Add, y)),
                    (Some(a - b), x.apply(Operator::Subtract, y)),
                    (Some(a * b), x.apply(Operator::Multiply, y)),
                    (a.checked_div(b), x.apply(Operator::Div, y)),
                    ((b > 0).then(|| a.rem_euclid(b)), x.apply(Operator::Mod, y)),
                    (a.checked_rem(b), x.remainder(y)),
                ] {
                    assert!(result.is_none_or(|n| values.low <= n && n <= values.high));
                }
            }
        }
    }
}
