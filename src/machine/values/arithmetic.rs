//! Arithmetic that can fail. The stack holds a real as its bits.

#![expect(
    clippy::unnecessary_lazy_evaluations,
    reason = "a fault has a destructor, which would run on the path that succeeds"
)]

use crate::bytecode::{Arithmetic, Rounding};
use crate::library::Builtin;
use crate::limits::MAXINT;
use crate::machine::fault::Fault;

#[inline(always)]
pub fn real(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

#[inline(always)]
pub fn bits(real: f64) -> i64 {
    real.to_bits() as i64
}

#[inline(always)]
pub fn exact(result: Option<i64>) -> Result<i64, Fault> {
    result.ok_or_else(|| Fault::Overflow)
}

/// WebAssembly has no flag for overflow, and would call a routine to test every product.
#[inline(always)]
pub fn multiply(a: i64, b: i64) -> Result<i64, Fault> {
    if cfg!(not(target_family = "wasm")) {
        return exact(a.checked_mul(b));
    }
    let (x, y) = (a.unsigned_abs(), b.unsigned_abs());
    let most = i64::MAX as u64 + u64::from((a < 0) != (b < 0));
    let fits = x.leading_zeros() + y.leading_zeros() > u64::BITS || y == 0 || x <= most / y;
    exact(fits.then_some(a.wrapping_mul(b)))
}

#[inline(always)]
pub fn divisor(value: i64) -> Result<i64, Fault> {
    if value == 0 { Err(Fault::DivisionByZero) } else { Ok(value) }
}

/// ISO's `mod`, whose result is never negative.
#[inline(always)]
pub fn modulo(value: i64, modulus: i64) -> Result<i64, Fault> {
    if divisor(modulus)? < 0 {
        return Err(Fault::NegativeModulus(modulus));
    }
    Ok(value.rem_euclid(modulus))
}

#[inline(always)]
pub fn unsigned(operator: Arithmetic, left: i64, right: i64) -> Result<i64, Fault> {
    let (a, b) = (left as u64, right as u64);
    let result = match operator {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Subtract => a.checked_sub(b),
        Arithmetic::Multiply => a.checked_mul(b),
        Arithmetic::Div => Some(a / divisor(right)? as u64),
        Arithmetic::Remainder => Some(a % divisor(right)? as u64),
    };
    result.map(|result| result as i64).ok_or_else(|| Fault::UnsignedOverflow)
}

#[inline(always)]
pub fn wrapping(operator: Arithmetic, left: i64, right: i64) -> Result<i64, Fault> {
    Ok(match operator {
        Arithmetic::Add => left.wrapping_add(right),
        Arithmetic::Subtract => left.wrapping_sub(right),
        Arithmetic::Multiply => left.wrapping_mul(right),
        Arithmetic::Div => left.wrapping_div(divisor(right)?),
        Arithmetic::Remainder => left.wrapping_rem(divisor(right)?),
    })
}

/// A result may be infinite, or not a number, only where an operand already is.
#[inline(always)]
pub fn on_reals(
    left: i64,
    right: i64,
    operation: impl FnOnce(f64, f64) -> f64,
) -> Result<i64, Fault> {
    let (left, right) = (real(left), real(right));
    let result = operation(left, right);
    if !result.is_finite() {
        std::hint::cold_path();
        let is_new = |test: fn(f64) -> bool| test(result) && !test(left) && !test(right);
        if is_new(f64::is_infinite) || is_new(f64::is_nan) {
            return Err(Fault::RealOverflow);
        }
    }
    Ok(bits(result))
}

#[inline(always)]
pub fn square_root(x: f64) -> Result<i64, Fault> {
    if x < 0.0 { Err(Fault::BadArgument(Builtin::Sqrt, x)) } else { Ok(bits(x.sqrt())) }
}

/// `trunc` or `round`. The result has 64 bits if `is_wide`, and otherwise lies within `maxint`.
#[inline(always)]
pub fn whole(rounding: Rounding, is_wide: bool, x: f64) -> Result<i64, Fault> {
    let (function, whole) = match rounding {
        Rounding::TowardsZero => (Builtin::Trunc, x.trunc()),
        Rounding::HalfAway => (Builtin::Round, x.round()),
        Rounding::HalfEven => (Builtin::Round, x.round_ties_even()),
    };
    let fits = match is_wide {
        true => (i64::MIN as f64..-(i64::MIN as f64)).contains(&whole),
        false => whole.abs() <= MAXINT as f64,
    };
    if fits { Ok(whole as i64) } else { Err(Fault::BadArgument(function, x)) }
}

pub fn real_function(function: Builtin, x: f64) -> Result<i64, Fault> {
    if function == Builtin::Ln && x <= 0.0 {
        return Err(Fault::BadArgument(function, x));
    }
    let operation = function.of_double().ok_or_else(|| Fault::BadAddress)?;
    on_reals(bits(x), 0, |x, _| operation(x))
}
