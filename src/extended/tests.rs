use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{BIAS, Extended, FIRST_BIT, SIGN};

/// Values of both signs whose exponents lie within a bound, some with few bits.
fn samples(max_exponent: i32) -> Vec<Extended> {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let sample = |_| {
        let unused = if rng.random_bool(0.3) { rng.random_range(0..64) } else { 0 };
        let exponent = (BIAS + rng.random_range(-max_exponent..=max_exponent)) as u16;
        let sign = if rng.random_bool(0.5) { SIGN } else { 0 };
        Extended::from_parts(rng.random::<u64>() << unused | FIRST_BIT, sign | exponent)
    };
    (0..2000).map(sample).chain([Extended::ZERO, Extended::ONE, Extended::PI]).collect()
}

#[test]
fn the_shortest_digits_read_back() {
    for value in samples(70).into_iter().take(300).chain(samples(BIAS - 1).into_iter().take(20)) {
        assert_eq!(Extended::parse(&format!("{:?}", value.abs())), Some(value.abs()));
    }
    let shown = |text| format!("{:?}", Extended::parse(text).unwrap());
    assert_eq!(["0.1", "25e-1", "1e4000", "1e5000"].map(shown), ["0.1", "2.5", "1.0e4000", "inf"]);
    assert_eq!(format!("{:?}", Extended::PI), "3.1415926535897932385");
}

#[cfg(target_arch = "x86_64")]
mod against_the_unit {
    use super::super::{software, x87};
    use super::{BIAS, Extended, samples};

    type Binary = fn(Extended, Extended) -> Extended;

    /// Both ways give results that lie at most so many steps apart.
    fn compare(values: &[Extended], steps: i128, pairs: &[(&str, Binary, Binary)]) {
        let rank = |value: Extended| {
            let [significand, exponent] = value.cells();
            i128::from(exponent) << 63 | i128::from(significand & i64::MAX)
        };
        for (name, unit, software) in pairs {
            for &[x, y] in values.array_windows() {
                let (wanted, found) = (unit(x, y), software(x, y));
                let is_near = (rank(wanted) - rank(found)).abs() <= steps;
                assert!(
                    is_near || wanted.is_nan() && found.is_nan(),
                    "{name} of {x:?} and {y:?} is {wanted:?}, not {found:?}"
                );
            }
        }
    }

    macro_rules! both {
        ($($name:ident($($argument:expr),+)),+; $x:ident $y:ident) => {
            &[$((
                stringify!($name),
                |$x, $y| { let _ = $y; x87::$name($($argument),+) },
                |$x, $y| { let _ = $y; software::$name($($argument),+) },
            )),+]
        };
    }

    #[test]
    fn arithmetic_in_software_gives_the_same_bits() {
        let specials = [Extended::INFINITY, Extended::from_parts(12345, 0), -Extended::ZERO];
        for values in
            [samples(1), samples(70), samples(1100), [&specials[..], &samples(BIAS - 1)].concat()]
        {
            compare(
                &values,
                0,
                both!(add(x, y), sub(x, y), mul(x, y), div(x, y), sqrt(x), round_ties_even(x); x y),
            );
            for x in values {
                let double = x87::to_f64(x);
                assert_eq!((software::to_f64(x), software::to_f32(x)), (double, x87::to_f32(x)));
                assert_eq!(software::from_f64(double), x87::from_f64(double));
            }
        }
        compare(&samples(14), 0, both!(scale(x, y.trunc()); x y));
    }

    #[test]
    fn functions_in_software_differ_by_at_most_the_last_bit() {
        let functions: &[(&str, Binary, Binary)] = both!(
            sin(x), cos(x), tan(x), atan2(x, y), times_log2(y, x), exp2_minus_one(x.fract()); x y
        );
        compare(&samples(4), 1, functions);
        compare(&samples(70), 1, functions);
    }
}
