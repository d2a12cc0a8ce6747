//! The unit `math`, but for its random numbers.

use std::cmp::Ordering;

use super::{Answer, Call};
use crate::diagnostic::codes;
use crate::extended::Extended;
use crate::library::Builtin::*;
use crate::machine::fault::{Fault, Problem};
use crate::model::TypeId;

const ZERO: Extended = Extended::ZERO;

/// The order of the arguments at two positions.
pub fn compare(call: &Call, a: usize, b: usize) -> Ordering {
    if call.is_real(a) {
        return call.real(a).partial_cmp(&call.real(b)).unwrap_or(Ordering::Equal);
    }
    call.wide_integer(a).cmp(&call.wide_integer(b))
}

pub fn ensure_range(call: &Call) -> Result<Answer, Fault> {
    let raised = usize::from(compare(call, 0, 1).is_lt());
    call.argument(if compare(call, raised, 2).is_gt() { 2 } else { raised })
}

pub fn sign(call: &Call) -> i64 {
    let number = if call.is_real(0) { call.real(0) } else { call.integer(0).into() };
    number.partial_cmp(&ZERO).map_or(0, |order| order as i64)
}

/// Whether the first argument is near a value. The last is the tolerance, or 0 for the usual one.
pub fn is_near(call: &Call, other: Extended) -> bool {
    let (ty, x, given) = (call.ty(0), call.real(0), call.real(call.count() - 1));
    let small = match ty {
        TypeId::SINGLE => 1e-4,
        TypeId::EXTENDED => 1e-16,
        _ => 1e-12,
    };
    let size = x.abs().to_f64().min(other.abs().to_f64()).max(1.0);
    ty.rounded(x - other).abs() <= if given == ZERO { (small * size).into() } else { given }
}

pub fn div_mod(call: &mut Call) -> Result<(), Fault> {
    let (dividend, divisor) = (call.integer(0), call.integer(1));
    call.set_integer(2, dividend.checked_div(divisor).ok_or(Fault::DivisionByZero)?)?;
    call.set_integer(3, dividend % divisor)
}

pub fn sin_cos(call: &mut Call) -> Result<(), Fault> {
    let (sine, cosine) = (call.real(0).sin(), call.real(0).cos());
    call.set_real(1, sine).and_then(|()| call.set_real(2, cosine))
}

/// The argument as an integer of so many bits.
pub fn whole(call: &Call, round: fn(Extended) -> Extended, bits: u32) -> Result<i64, Fault> {
    if let Some(value) =
        round(call.real(0)).to_i64().filter(|value| matches!(value >> (bits - 1), -1 | 0))
    {
        return Ok(value);
    }
    let problem =
        Problem::new(codes::OVERFLOW, format!("{} is too large an integer", call.shown()));
    Err(problem.help("`floor64` and `ceil64` reach about 9.2e18").into())
}

pub fn unary(call: &Call, function: fn(Extended) -> Extended) -> Result<Extended, Fault> {
    finite(call, function(call.real(0)))
}

pub fn binary(
    call: &Call,
    function: fn(Extended, Extended) -> Extended,
) -> Result<Extended, Fault> {
    finite(call, function(call.real(0), call.real(1)))
}

/// Near 0, Free Pascal's formulas keep fewer right bits than a double has. Ratpas does better.
pub fn hyperbolic(
    call: &Call,
    formula: fn(Extended) -> Extended,
    exact: fn(f64) -> f64,
) -> Result<Extended, Fault> {
    const NEAR_ZERO: f64 = 1.0 / 2048.0;
    match call.real(0).to_f64() {
        x if x.abs() < NEAR_ZERO && call.result_type() != TypeId::EXTENDED => Ok(exact(x).into()),
        _ => unary(call, formula),
    }
}

/// `fmod`. In this and the next two, each step has the precision of the argument.
pub fn remainder(call: &Call) -> Result<Extended, Fault> {
    let (ty, a, b) = (call.ty(0), call.real(0), call.real(1));
    finite(call, a - b * ty.rounded(a / b).trunc())
}

pub fn round_to(call: &Call) -> Result<Extended, Fault> {
    let ty = call.ty(0);
    let unit = ty.rounded(Extended::from(10.0).powi(call.integer(1)));
    // Adding zero makes a negative zero positive, as an integer is.
    let count = ty.rounded(call.real(0) / unit).round_ties_even() + ZERO;
    finite(call, ty.rounded(count) * unit)
}

pub fn round_half_away_to(call: &Call) -> Result<Extended, Fault> {
    let (ty, x) = (call.ty(0), call.real(0));
    let scale = ty.rounded(Extended::from(10.0).powi(-call.integer(1)));
    let half = if x < ZERO { -0.5 } else { 0.5 };
    finite(call, ty.rounded(ty.rounded(x * scale) + half).trunc() / scale)
}

pub fn logarithm(base: Extended, x: Extended) -> Extended {
    if base > ZERO { x.ln() / base.ln() } else { Extended::NAN }
}

pub fn finite(call: &Call, result: Extended) -> Result<Extended, Fault> {
    let grows = matches!(call.routine(), Power | IntPower | Ldexp | Hypot | Sinh | Cosh);
    let is_given_special =
        (0..call.count()).any(|at| call.is_real(at) && !call.real(at).is_finite());
    let problem = match call.result_type().rounded(result) {
        rounded if rounded.is_finite() || is_given_special => return Ok(result),
        rounded if rounded.is_infinite() && grows && call.real(0) != ZERO => {
            Problem::new(codes::OVERFLOW, format!("{} is too large for a real", call.shown()))
                .help("the largest real is about 1.8e308, and the largest `extended` 1.2e4932")
        }
        _ => {
            Problem::new(codes::DOMAIN, format!("{} has no value", call.shown())).help(domain(call))
        }
    };
    Err(problem.into())
}

fn domain(call: &Call) -> &'static str {
    match call.routine() {
        ArcSin | ArcCos | ArcTanh => "the argument must lie between -1 and 1",
        ArcCosh => "the argument must be at least 1",
        Log10 | Log2 | LogN | LnXp1 => {
            "only a positive number has a logarithm, and a base cannot be 1"
        }
        Power | IntPower => {
            "a negative base needs a whole exponent, and 0 needs one that is not negative"
        }
        _ => "it would take a division by zero",
    }
}

/// The sum of a term for each element, of which there may be none.
pub fn total(call: &Call, term: impl Fn(Extended) -> Extended) -> Result<Extended, Fault> {
    Ok(sum(call.elements(0)?.into_iter().map(term)))
}

pub fn sum_of_squares(call: &Call) -> Result<Extended, Fault> {
    let total = total(call, |x| call.element_type(0).rounded(x * x))?;
    if total.is_finite() { Ok(total) } else { Err(Fault::RealOverflow) }
}

/// A figure that needs at least one element.
pub fn statistic(call: &Call, figure: impl Fn(&[Extended]) -> Extended) -> Result<Extended, Fault> {
    let data = call.elements(0)?;
    if data.is_empty() {
        let text = format!("`{}` is given an array with no elements", call.routine().name());
        return Err(Problem::new(codes::DOMAIN, text).help("test its `length` first").into());
    }
    Ok(figure(&data))
}

/// The element that has this order to the others, as a value of the elements' own type.
pub fn extreme(call: &Call, order: Ordering) -> Result<Answer, Fault> {
    let choose =
        |best: Extended, &x: &Extended| if x.partial_cmp(&best) == Some(order) { x } else { best };
    let found = statistic(call, |data| data.iter().fold(data[0], choose))?;
    Ok(match found.to_i64() {
        Some(integer) if call.model().is_integer(call.result_type()) => integer.into(),
        _ => found.into(),
    })
}

pub fn mean(data: &[Extended]) -> Extended {
    sum(data.iter().copied()) / data.len() as u64
}

pub fn variance(data: &[Extended], divisor: usize) -> Extended {
    let mean = mean(data);
    sum(data.iter().map(|&x| (x - mean).powi(2))) / divisor.max(1) as u64
}

fn sum(values: impl Iterator<Item = Extended>) -> Extended {
    values.fold(ZERO, |total, x| total + x)
}
