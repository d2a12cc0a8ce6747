//! Works out operators and functions whose operands are constants.
//! That is done where a constant is needed, and under `sized_arithmetic` everywhere.

use std::ops::{Add, Div, Mul, Sub};

use crate::check::Checker;
use crate::diagnostic::codes;
use crate::extended::Extended;
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, Link, Operands};
use crate::model::{TypeId, Value};
use crate::source::Span;
use crate::syntax::ast::{Operator, UnaryOperator};

type Runs = Vec<(i64, i64)>;
type Problem = &'static str;

impl Checker<'_> {
    pub fn folds(&self) -> bool {
        self.needs_constant() || self.dialect.sized_arithmetic
    }

    /// The value of an integer or other ordinal constant.
    pub fn exact(&self, constant: &Expr) -> Option<i128> {
        let ExprKind::Ordinal(bits) = constant.kind else { return None };
        Some(if constant.ty == TypeId::QWORD { (bits as u64).into() } else { bits.into() })
    }

    pub fn number(&self, constant: &Expr) -> Option<Extended> {
        match constant.kind {
            ExprKind::Real(value) => Some(value),
            ExprKind::Ordinal(bits) if constant.ty == TypeId::QWORD => Some((bits as u64).into()),
            ExprKind::Ordinal(value) if self.dialect.sized_arithmetic => Some(value.into()),
            ExprKind::Ordinal(value) => Some((value as f64).into()),
            _ => None,
        }
    }

    /// A sign is part of a number in every dialect.
    pub fn fold_unary(&self, operator: UnaryOperator, operand: &Expr, span: Span) -> Option<Expr> {
        let kind = match (operator, &operand.kind) {
            (UnaryOperator::Minus, &ExprKind::Real(value)) => ExprKind::Real(-value),
            (UnaryOperator::Minus, _) => return self.integer(-self.exact(operand)?, span),
            (UnaryOperator::Plus, ExprKind::Ordinal(_)) => {
                return self.integer(self.exact(operand)?, span);
            }
            (UnaryOperator::Not, &ExprKind::Ordinal(value)) if self.folds() => match operand.ty {
                TypeId::QWORD => ExprKind::Ordinal(!value),
                ty if self.model.is_integer(ty) => return self.integer((!value).into(), span),
                _ => ExprKind::Ordinal(1 - value),
            },
            _ => return None,
        };
        Some(Expr { kind, ty: operand.ty, span })
    }

    pub fn fold_link(&mut self, left: &Expr, link: &Link) -> Option<Expr> {
        if !self.folds() || link.operands == Operands::Sets && !self.needs_constant() {
            return None;
        }
        // Free Pascal takes `n mod 1` for the constant 0, which has no sign beside a `qword`.
        if self.dialect.sized_arithmetic
            && link.operator == Operator::Mod
            && self.exact(&link.operand) == Some(1)
            && !left.has_call()
        {
            return self.integer(0, link.span);
        }
        let folded = self.apply(left, link)?;
        self.accept_folded(folded, link.span)
    }

    /// A problem is an error where a constant is needed. Elsewhere it is left to the run.
    fn accept_folded(&mut self, folded: Result<Expr, Problem>, span: Span) -> Option<Expr> {
        match folded {
            Ok(constant) => Some(constant),
            Err(problem) if self.needs_constant() => {
                self.error(codes::BAD_CONSTANT, span, format!("`{}` {problem}", self.text(span)));
                Some(Expr::error(span))
            }
            Err(_) => None,
        }
    }

    fn apply(&mut self, left: &Expr, link: &Link) -> Option<Result<Expr, Problem>> {
        let Link { operator, operand: ref right, ty, span, .. } = *link;
        let truth = |holds: bool| Value::Ordinal(holds.into());
        let compares = operator.is_comparison();

        let value = match link.operands {
            Operands::Pointers => return None,
            Operands::Member => {
                let (member, runs) = (self.exact(left)? as i64, runs_of(right)?);
                Ok(truth(runs.iter().any(|&(low, high)| (low..=high).contains(&member))))
            }
            Operands::Sets => Ok(set_operation(runs_of(left)?, operator, runs_of(right)?)),
            Operands::Strings | Operands::Texts => {
                let (a, b) = (bytes_of(left)?, bytes_of(right)?);
                if !compares {
                    // Names that double a text, one after another, must not fill the memory.
                    let fits = a.len() + b.len() <= MAX_TEXT_LENGTH;
                    return Some(
                        fits.then(|| self.text_constant(&[a, b].concat(), span))
                            .ok_or("is too long"),
                    );
                }
                Ok(truth(operator.accepts(a.cmp(&b))))
            }
            Operands::Reals => {
                let (a, b) = (self.number(left)?, self.number(right)?);
                match compares {
                    true => Ok(truth(operator.accepts(a.partial_cmp(&b)?))),
                    false => self.real_arithmetic(a, operator, b, ty).map(Value::Real),
                }
            }
            _ => {
                let (a, b) = (self.exact(left)?, self.exact(right)?);
                match compares {
                    true => Ok(truth(operator.accepts(a.cmp(&b)))),
                    false => return Some(self.integer_arithmetic(a, link, b)),
                }
            }
        };

        Some(value.map(|value| self.value_as_expression(&value, ty, span)))
    }

    fn integer_arithmetic(&self, a: i128, link: &Link, b: i128) -> Result<Expr, Problem> {
        const TOO_LARGE: Problem = "is far larger than maxint";
        let bits =
            |bits: u64| if link.ty == TypeId::QWORD { bits.into() } else { (bits as i64).into() };

        let value = match link.operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a.checked_mul(b).ok_or(TOO_LARGE)?,
            Operator::Div | Operator::Mod if b == 0 => return Err("divides by zero"),
            Operator::Div => a / b,
            Operator::Mod if self.dialect.sized_arithmetic => a % b,
            Operator::Mod if b < 0 => return Err("has a negative number after `mod`"),
            Operator::Mod => a.rem_euclid(b),
            Operator::And => a & b,
            Operator::Or => a | b,
            Operator::Xor => a ^ b,
            Operator::ShiftLeft => bits((a as u64).wrapping_shl(b as u32)),
            _ => bits((a as u64).wrapping_shr(b as u32)),
        };

        if self.dialect.sized_arithmetic && link.ty != TypeId::BOOLEAN {
            return self.integer(value, link.span).ok_or(TOO_LARGE);
        }
        let (low, high) =
            self.model.exact_bounds(if link.ty == TypeId::QWORD { link.ty } else { TypeId::INT64 });
        let constant = Expr { kind: ExprKind::Ordinal(value as i64), ty: link.ty, span: link.span };
        (low..=high).contains(&value).then_some(constant).ok_or(TOO_LARGE)
    }

    /// The value of a predeclared function of one constant, whose result has type `ty`.
    pub fn fold_function(
        &mut self,
        function: Builtin,
        argument: &Expr,
        ty: TypeId,
        span: Span,
    ) -> Option<Expr> {
        if !self.folds() && !matches!(function, Builtin::Ord | Builtin::Chr) {
            return None;
        }

        let ordinal = |value: i128| {
            let (low, high) = self.model.exact_bounds(ty);
            let constant = Expr { kind: ExprKind::Ordinal(value as i64), ty, span };
            (low..=high)
                .contains(&value)
                .then_some(constant)
                .ok_or("is outside the range of its type")
        };
        let integer = |value: i128| self.integer(value, span).ok_or("is far larger than maxint");

        let folded = match (function, self.exact(argument)) {
            (Builtin::Ord | Builtin::Chr, Some(n)) => ordinal(n),
            (Builtin::Odd, Some(n)) => ordinal(n & 1),
            (Builtin::Succ | Builtin::Pred, Some(n)) => {
                let next = if function == Builtin::Succ { n + 1 } else { n - 1 };
                if self.model.is_integer(ty) { integer(next) } else { ordinal(next) }
            }
            (Builtin::Abs, Some(n)) => integer(n.abs()),
            (Builtin::Sqr, Some(n)) => integer(n.saturating_mul(n)),
            (Builtin::Lo | Builtin::Hi, Some(n)) => {
                let half = self.model.size_of(argument.ty).max(2) * u64::from(u8::BITS / 2);
                integer((if function == Builtin::Hi { n >> half } else { n }) & ((1 << half) - 1))
            }
            _ => match self.real_function(function, self.number(argument)?)? {
                value if !value.is_finite() => Err("has no value"),
                value if self.model.is_integer(ty) => {
                    ordinal(value.to_i64().map_or(i128::MAX, i128::from))
                }
                value => Ok(Expr { kind: ExprKind::Real(value), ty: self.best_real(), span }),
            },
        };
        self.accept_folded(folded, span)
    }

    /// Free Pascal works out constants in extended precision, and then rounds them to their type.
    fn real_arithmetic(
        &self,
        a: Extended,
        operator: Operator,
        b: Extended,
        ty: TypeId,
    ) -> Result<Extended, Problem> {
        fn apply<T>(a: T, operator: Operator, b: T) -> T
        where
            T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
        {
            match operator {
                Operator::Add => a + b,
                Operator::Subtract => a - b,
                Operator::Multiply => a * b,
                _ => a / b,
            }
        }

        if operator == Operator::Divide && b == Extended::ZERO {
            return Err("divides by zero");
        }
        let result = match self.dialect.sized_arithmetic {
            true => apply(a, operator, b),
            false => apply(a.to_f64(), operator, b.to_f64()).into(),
        };
        let result = ty.rounded(result);
        let fits =
            result.is_finite() || result.is_infinite() && (a.is_infinite() || b.is_infinite());
        fits.then_some(result).ok_or("is larger than the largest real")
    }

    fn real_function(&self, function: Builtin, x: Extended) -> Option<Extended> {
        let (is_extended, double) = (self.dialect.sized_arithmetic, x.to_f64());
        Some(match function {
            Builtin::Abs => x.abs(),
            Builtin::Trunc | Builtin::Int => x.trunc(),
            Builtin::Frac => x.fract(),
            Builtin::Round if is_extended => x.round_ties_even(),
            Builtin::Round => double.round().into(),
            _ if is_extended => function.of_extended()?(x),
            _ => function.of_double()?(double).into(),
        })
    }
}

const MAX_TEXT_LENGTH: usize = 1 << 16;

/// The bytes of a constant that is a character or a string.
pub fn bytes_of(text: &Expr) -> Option<Vec<u8>> {
    match &text.kind {
        ExprKind::Text(bytes) => Some(bytes.to_vec()),
        &ExprKind::Ordinal(byte) if text.ty == TypeId::CHAR => Some(vec![byte as u8]),
        _ => None,
    }
}

/// The members of a set that is written with constants.
pub fn runs_of(set: &Expr) -> Option<Runs> {
    let ExprKind::Set(members) = &set.kind else { return None };
    let ends = members.iter().map(|(first, last)| {
        match (&first.kind, &last.as_ref().unwrap_or(first).kind) {
            (&ExprKind::Ordinal(low), &ExprKind::Ordinal(high)) => Some((low, high)),
            _ => None,
        }
    });
    ends.collect::<Option<Runs>>().map(merged)
}

pub fn merged(mut runs: Runs) -> Runs {
    runs.retain(|(low, high)| low <= high);
    runs.sort_unstable();
    runs.dedup_by(|next, run| {
        let touches = next.0 <= run.1.saturating_add(1);
        if touches {
            run.1 = run.1.max(next.1);
        }
        touches
    });
    runs
}

fn set_operation(a: Runs, operator: Operator, b: Runs) -> Value {
    let union = |a: &Runs, b: &Runs| merged([&a[..], b].concat());
    let outside = |runs: &Runs| {
        let starts =
            std::iter::once(Some(i64::MIN)).chain(runs.iter().map(|run| run.1.checked_add(1)));
        let ends = runs.iter().map(|run| run.0.checked_sub(1)).chain([Some(i64::MAX)]);
        starts.zip(ends).filter_map(|(start, end)| start.zip(end)).collect::<Runs>()
    };
    let minus = |a: &Runs, b: &Runs| outside(&union(&outside(a), b));
    let runs = match operator {
        Operator::Add => union(&a, &b),
        Operator::Subtract => minus(&a, &b),
        Operator::Multiply => minus(&a, &outside(&b)),
        Operator::SymmetricDifference => union(&minus(&a, &b), &minus(&b, &a)),
        Operator::LessEqual => return Value::Ordinal(minus(&a, &b).is_empty().into()),
        Operator::GreaterEqual => return Value::Ordinal(minus(&b, &a).is_empty().into()),
        _ => return Value::Ordinal(((a == b) == (operator == Operator::Equal)).into()),
    };
    Value::Set(runs.into())
}
