//! The unit `math`, but for its random numbers.

use std::cmp::Ordering;

use super::{Answer, Call, Problem, Reply};
use crate::diagnostic::codes;
use crate::library::Builtin::*;
use crate::machine::fault::Fault;

/// The tolerance of `iszero` and `samevalue` if none is given.
const SMALL: f64 = 1e-12;

pub fn run(call: &mut Call) -> Reply {
    let is_real = call.is_real(0);
    Ok(match call.routine() {
        IfThen => call.argument(if call.truth(0) { 1 } else { 2 })?,
        Min => call.argument(compare(call, 0, 1).is_gt().into())?,
        Max => call.argument(compare(call, 0, 1).is_lt().into())?,
        CompareValue => (compare(call, 0, 1) as i64).into(),
        InRange => (compare(call, 0, 1).is_ge() && compare(call, 0, 2).is_le()).into(),
        EnsureRange => {
            let raised = usize::from(compare(call, 0, 1).is_lt());
            call.argument(if compare(call, raised, 2).is_gt() { 2 } else { raised })?
        }
        Sign if is_real => {
            (i64::from(call.real(0).to_f64() > 0.0) - i64::from(call.real(0).to_f64() < 0.0)).into()
        }
        Sign => call.integer(0).signum().into(),
        Floor | Floor64 => whole(call, call.real(0).to_f64().floor())?,
        Ceil | Ceil64 => whole(call, call.real(0).to_f64().ceil())?,
        IsZero => (call.real(0).to_f64().abs() <= or_else(call.real(1).to_f64(), SMALL)).into(),
        SameValue => {
            let (a, b) = (call.real(0).to_f64(), call.real(1).to_f64());
            let usual = SMALL * a.abs().min(b.abs()).max(1.0);
            ((a - b).abs() <= or_else(call.real(2).to_f64(), usual)).into()
        }
        DivMod => {
            let (dividend, divisor) = (call.integer(0), call.integer(1));
            call.set_integer(2, dividend.checked_div(divisor).ok_or(Fault::DivisionByZero)?)?;
            call.set_integer(3, dividend % divisor)?;
            Answer::None
        }
        SinCos => {
            let (sine, cosine) = call.real(0).to_f64().sin_cos();
            call.set_real(1, sine.into())?;
            call.set_real(2, cosine.into())?;
            Answer::None
        }
        SumInt => {
            let sum = call.elements(0)?.into_iter().try_fold(0i64, i64::checked_add);
            sum.ok_or(Fault::Overflow)?.into()
        }
        MinValue | MaxValue | MinIntValue | MaxIntValue | Sum | SumOfSquares | Norm | Mean
        | Variance | StdDev | PopnVariance | PopnStdDev => return statistic(call),
        _ => finite(call, real_function(call))?.into(),
    })
}

fn compare(call: &Call, a: usize, b: usize) -> Ordering {
    if call.is_real(a) {
        return call
            .real(a)
            .to_f64()
            .partial_cmp(&call.real(b).to_f64())
            .unwrap_or(Ordering::Equal);
    }
    call.wide_integer(a).cmp(&call.wide_integer(b))
}

fn or_else(tolerance: f64, usual: f64) -> f64 {
    if tolerance == 0.0 { usual } else { tolerance }
}

fn whole(call: &Call, value: f64) -> Reply {
    let bits = if matches!(call.routine(), Floor | Ceil) { 31 } else { 63 };
    if (-(2f64.powi(bits))..2f64.powi(bits)).contains(&value) {
        return Ok((value as i64).into());
    }
    let problem =
        Problem::new(codes::OVERFLOW, format!("{} is too large an integer", call.shown()));
    Err(problem.help("`floor64` and `ceil64` reach about 9.2e18").into())
}

fn real_function(call: &Call) -> f64 {
    let (x, y) = (call.real(0).to_f64(), || call.real(1).to_f64());
    let whole_power = |base: f64| base.powf(call.integer(1) as f64);
    match call.routine() {
        // Adding zero makes a negative zero positive, as an integer is.
        RoundTo => ((x / whole_power(10.0)).round_ties_even() + 0.0) * whole_power(10.0),
        SimpleRoundTo => {
            let scale = 10f64.powf(-call.integer(1) as f64);
            (x * scale + 0.5f64.copysign(x)).trunc() / scale
        }
        FMod => x - y() * (x / y()).trunc(),
        Power => x.powf(y()),
        IntPower => whole_power(x),
        Ldexp => x * whole_power(2.0),
        Log10 => x.log10(),
        Log2 => x.log2(),
        LogN => logarithm(x, y()),
        LnXp1 => x.ln_1p(),
        Hypot => x.hypot(y()),
        Tan => x.tan(),
        Cotan | Cot => x.tan().recip(),
        Sec => x.cos().recip(),
        Csc => x.sin().recip(),
        ArcSin => x.asin(),
        ArcCos => x.acos(),
        ArcTan2 => x.atan2(y()),
        Sinh => x.sinh(),
        Cosh => x.cosh(),
        Tanh => x.tanh(),
        ArcSinh => x.asinh(),
        ArcCosh => x.acosh(),
        ArcTanh => x.atanh(),
        DegToRad => x.to_radians(),
        RadToDeg => x.to_degrees(),
        other => unreachable!("{other:?} is no real function"),
    }
}

/// A quotient of doubles may fall just short of a whole power, where an extended one does not.
fn logarithm(base: f64, x: f64) -> f64 {
    let quotient = if base > 0.0 { x.ln() / base.ln() } else { f64::NAN };
    if x > 0.0 && base.powf(quotient.round()) == x { quotient.round() } else { quotient }
}

fn finite(call: &Call, result: f64) -> Result<f64, Fault> {
    let grows = matches!(call.routine(), Power | IntPower | Ldexp | Hypot | Sinh | Cosh);
    let problem = match result {
        _ if result.is_finite() => return Ok(result),
        _ if result.is_infinite() && grows && call.real(0).to_f64() != 0.0 => {
            Problem::new(codes::OVERFLOW, format!("{} is too large for a real", call.shown()))
                .help("the largest real is about 1.8e308")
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

fn statistic(call: &mut Call) -> Reply {
    let (data, are_reals) = (call.real_elements(0)?, call.has_real_elements(0));
    if data.is_empty() && !matches!(call.routine(), Sum | SumOfSquares | Norm) {
        let text = format!("`{}` is given an array with no elements", call.routine().name());
        return Err(Problem::new(codes::DOMAIN, text).help("test its `length` first").into());
    }
    let (count, values) = (data.len() as f64, || data.iter().copied());
    let mean = sum(values()) / count;
    let spread = |divisor: f64| sum(values().map(|x| (x - mean).powi(2))) / divisor.max(1.0);
    let result = match call.routine() {
        MinValue | MinIntValue => values().fold(f64::MAX, f64::min),
        MaxValue | MaxIntValue => values().fold(f64::MIN, f64::max),
        Sum => sum(values()),
        SumOfSquares => sum(values().map(|x| x * x)),
        Norm => sum(values().map(|x| x * x)).sqrt(),
        Variance => spread(count - 1.0),
        StdDev => spread(count - 1.0).sqrt(),
        PopnVariance => spread(count),
        PopnStdDev => spread(count).sqrt(),
        _ => mean,
    };
    match call.routine() {
        _ if !result.is_finite() => Err(Fault::RealOverflow.into()),
        MinValue | MaxValue | MinIntValue | MaxIntValue if !are_reals => Ok((result as i64).into()),
        _ => Ok(result.into()),
    }
}

/// Free Pascal adds with more bits than a double has, so what each step loses is kept too.
fn sum(values: impl Iterator<Item = f64>) -> f64 {
    let (total, lost) = values.fold((0f64, 0.0), |(total, lost), x| {
        let (larger, smaller) = if total.abs() >= x.abs() { (total, x) } else { (x, total) };
        (total + x, lost + (larger - (total + x) + smaller))
    });
    total + lost
}
