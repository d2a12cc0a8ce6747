//! The operations of the x87 unit, for processors that have none. Arithmetic gives the same bits.
//! The other functions are summed in 113 bits and rounded, where the unit may be one bit off.

use std::sync::LazyLock;

use rustc_apfloat::ieee::{Double, Quad, Single, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert, Round};

use super::{BIAS, Extended, normal};

const LN_2: u128 = 0x3FFE_62E4_2FEF_A39E_F357_93C7_6730_07E6;
const PI: u128 = 0x4000_921F_B544_42D1_8469_898C_C517_01B8;
/// The unit reduces angles by the first 66 bits of pi, so its `sin(pi)` is not the true one.
const UNIT_PI: u128 = PI >> 47 << 47;
/// Enough terms for each series to be right to 75 bits.
const TERMS: usize = 32;

static RECIPROCALS: LazyLock<[Quad; 2 * TERMS]> =
    LazyLock::new(|| std::array::from_fn(|n| (whole(1) / whole(n as i128)).value));

pub fn from_f64(x: f64) -> Extended {
    normal::from_f64(x).unwrap_or_else(|| {
        Extended::from_soft(Double::from_bits(x.to_bits().into()).convert(&mut false).value)
    })
}

pub fn to_f64(x: Extended) -> f64 {
    normal::to_f64(x).unwrap_or_else(|| f64::from_bits(converted::<Double>(x).to_bits() as u64))
}

pub fn to_f32(x: Extended) -> f32 {
    f32::from_bits(converted::<Single>(x).to_bits() as u32)
}

pub fn add(x: Extended, y: Extended) -> Extended {
    normal::add(x, y).unwrap_or_else(|| Extended::from_soft((x.to_soft() + y.to_soft()).value))
}

pub fn sub(x: Extended, y: Extended) -> Extended {
    normal::add(x, -y).unwrap_or_else(|| Extended::from_soft((x.to_soft() - y.to_soft()).value))
}

pub fn mul(x: Extended, y: Extended) -> Extended {
    normal::mul(x, y).unwrap_or_else(|| Extended::from_soft((x.to_soft() * y.to_soft()).value))
}

pub fn div(x: Extended, y: Extended) -> Extended {
    normal::div(x, y).unwrap_or_else(|| Extended::from_soft((x.to_soft() / y.to_soft()).value))
}

pub fn sqrt(x: Extended) -> Extended {
    if x < Extended::ZERO {
        return Extended::NAN;
    }
    if x == Extended::ZERO || !x.is_finite() {
        return x;
    }

    // With an even exponent, the root of 128 bits is the significand. It is never a tie.
    let exponent = x.to_soft().ilogb();
    let significand = u128::from(x.significand << x.significand.leading_zeros());
    let square = significand << (63 + exponent.rem_euclid(2));
    let root = square.isqrt();
    let nearest = root + u128::from(square - root * root > root);
    Extended::from_parts(nearest as u64, (BIAS + exponent.div_euclid(2)) as u16)
}

pub fn round_ties_even(x: Extended) -> Extended {
    Extended::from_soft(x.to_soft().round_to_integral(Round::NearestTiesToEven).value)
}

pub fn scale(x: Extended, power: Extended) -> Extended {
    Extended::from_soft(x.to_soft().scalbn(to_f64(power) as i32))
}

pub fn sin(x: Extended) -> Extended {
    trigonometric(x, |angle| sine(angle, 0))
}

pub fn cos(x: Extended) -> Extended {
    trigonometric(x, |angle| sine(angle, 1))
}

pub fn tan(x: Extended) -> Extended {
    trigonometric(x, |angle| (sine(angle, 0) / sine(angle, 1)).value)
}

/// The unit gives back an angle that is too large to reduce.
fn trigonometric(x: Extended, function: fn(Quad) -> Quad) -> Extended {
    if x.is_finite() && x.exponent() >= 63 { x } else { rounded(function(converted(x))) }
}

/// The sine of an angle plus some quarters of a turn.
fn sine(angle: Quad, quarters: i128) -> Quad {
    let quarter = Quad::from_bits(UNIT_PI).scalbn(-1);
    let rest = angle.ieee_rem(quarter).value;
    let turned = ((angle - rest).value / quarter).value;
    let quarters = quarters + turned.to_i128_r(128, Round::NearestTiesToEven, &mut true).value % 4;

    let (is_cosine, square) = (quarters % 2 != 0, (rest * rest).value);
    let step = |sum: Quad, term: usize| {
        let n = 2 * term - usize::from(is_cosine);
        (whole(1) - product([sum, square, RECIPROCALS[n], RECIPROCALS[n + 1]])).value
    };
    let sum = (1..TERMS / 2).rev().fold(whole(1), step);
    let value = if is_cosine { sum } else { (sum * rest).value };
    if quarters.rem_euclid(4) < 2 { value } else { -value }
}

pub fn atan2(y: Extended, x: Extended) -> Extended {
    let (pi, is_steep) = (Quad::from_bits(PI), y.abs() > x.abs());
    let (less, more) = if is_steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    let slope = match less == more {
        true => whole((less != Extended::ZERO).into()),
        false => (converted::<Quad>(less) / converted(more)).value,
    };

    let atan = |t: Quad| odd_series(t, -(t * t).value);
    let mut angle = match to_f64(rounded(slope)) > std::f64::consts::SQRT_2 - 1.0 {
        true => (pi.scalbn(-2) + atan(centered(slope))).value,
        false => atan(slope),
    };
    if is_steep {
        angle = (pi.scalbn(-1) - angle).value;
    }
    if x.is_sign_negative() {
        angle = (pi - angle).value;
    }
    rounded(angle).copysign(y)
}

pub fn times_log2(y: Extended, x: Extended) -> Extended {
    if x <= Extended::ZERO || !x.is_finite() {
        return mul(y, from_f64(to_f64(x).log2()));
    }
    let power = mul(x, from_f64(std::f64::consts::FRAC_1_SQRT_2)).to_soft().ilogb() + 1;
    let t = centered(converted::<Quad>(x).scalbn(-power));
    let fraction = (odd_series(t, (t * t).value).scalbn(1) / Quad::from_bits(LN_2)).value;
    rounded(product([converted(y), (whole(power.into()) + fraction).value]))
}

/// For an argument from -1 to 1.
pub fn exp2_minus_one(x: Extended) -> Extended {
    let x = product([converted(x), Quad::from_bits(LN_2)]);
    let step = |sum: Quad, n: usize| product([(whole(1) + sum).value, x, RECIPROCALS[n]]);
    rounded((1..TERMS).rev().fold(Quad::ZERO, step))
}

/// `t (1 + ratio / 3 + ratio^2 / 5 + ...)`, which is `atanh t` or `atan t` if the ratio is `±t^2`.
fn odd_series(t: Quad, ratio: Quad) -> Quad {
    let step = |sum: Quad, n: usize| ((sum * ratio).value + RECIPROCALS[2 * n + 1]).value;
    product([t, (0..TERMS).rev().fold(Quad::ZERO, step)])
}

/// `(x - 1) / (x + 1)`, which brings a value near 1 close to 0.
fn centered(x: Quad) -> Quad {
    ((x - whole(1)).value / (x + whole(1)).value).value
}

fn product<const N: usize>(factors: [Quad; N]) -> Quad {
    factors[1..].iter().fold(factors[0], |product, &factor| (product * factor).value)
}

fn whole(number: i128) -> Quad {
    Quad::from_i128(number).value
}

fn converted<T: Float>(x: Extended) -> T
where
    X87DoubleExtended: FloatConvert<T>,
{
    x.to_soft().convert(&mut false).value
}

fn rounded(x: Quad) -> Extended {
    Extended::from_soft(x.convert(&mut false).value)
}
