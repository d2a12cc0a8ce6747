//! Works out formulas one term at a time, and finds the term that fails.

use super::arithmetic::real;
use super::reals::cells_as;
use crate::bytecode::{Formula, Output, Rounding, SiteId, Term};
use crate::extended::Extended;
use crate::library::Builtin;
use crate::machine::fault::Fault;
use crate::model::TypeId;

/// The values that wait for an operator. It is kept only to save allocating it.
#[derive(Default)]
pub struct Calculator {
    stack: Vec<Extended>,
}

impl Calculator {
    /// Gives the cells of the result. A fault comes with the site of its term, if it has one.
    pub fn calculate(
        &mut self,
        formula: &Formula,
        mut cells: &[i64],
    ) -> Result<[i64; 2], (Fault, Option<SiteId>)> {
        self.stack.clear();
        for &(term, site) in &formula.terms {
            let (taken, rest) = cells.split_at(term.cells() as usize);
            let value = self.apply(term, taken).map_err(|fault| (fault, Some(site)))?;
            self.stack.push(value);
            cells = rest;
        }
        self.output(formula.output).map_err(|fault| (fault, None))
    }

    fn pop(&mut self) -> Extended {
        self.stack.pop().unwrap_or_default()
    }

    fn apply(&mut self, term: Term, cells: &[i64]) -> Result<Extended, Fault> {
        let mut binary = |operation: fn(Extended, Extended) -> Extended| {
            let (right, left) = (self.pop(), self.pop());
            if term == Term::Divide && right == Extended::ZERO {
                return Err(Fault::DivisionByZero);
            }
            checked(operation(left, right), [left, right])
        };
        match term {
            Term::Integer => Ok(cells[0].into()),
            Term::Unsigned => Ok((cells[0] as u64).into()),
            Term::Double => Ok(real(cells[0]).into()),
            Term::Extended => Ok(Extended::from_cells([cells[0], cells[1]])),
            Term::Add => binary(|a, b| a + b),
            Term::Subtract => binary(|a, b| a - b),
            Term::Multiply => binary(|a, b| a * b),
            Term::Divide => binary(|a, b| a / b),
            Term::Negate => Ok(-self.pop()),
            Term::Abs => Ok(self.pop().abs()),
            Term::Square => function(Builtin::Sqr, self.pop()),
            Term::SquareRoot => function(Builtin::Sqrt, self.pop()),
        }
    }

    fn output(&mut self, output: Output) -> Result<[i64; 2], Fault> {
        let value = self.pop();
        match output {
            Output::Extended => Ok(value.cells()),
            Output::Double => cells_as(TypeId::REAL, value),
            Output::Single => cells_as(TypeId::SINGLE, value),
            Output::Truth(relation) => Ok([relation.holds(self.pop(), value).into(), 0]),
            Output::Integer(rounding) => {
                let (function, whole) = match rounding {
                    Rounding::TowardsZero => (Builtin::Trunc, value),
                    _ => (Builtin::Round, value.round_ties_even()),
                };
                Ok([whole.to_i64().ok_or(Fault::BadArgument(function, value.to_f64()))?, 0])
            }
        }
    }
}

/// One of the functions of ISO 7185.
pub fn function(function: Builtin, x: Extended) -> Result<Extended, Fault> {
    if function == Builtin::Ln && x <= Extended::ZERO
        || function == Builtin::Sqrt && x < Extended::ZERO
    {
        return Err(Fault::BadArgument(function, x.to_f64()));
    }
    checked(function.of_extended().ok_or(Fault::BadAddress)?(x), [x])
}

/// A result may be infinite, or not a number, only where an operand already is.
fn checked<const N: usize>(result: Extended, operands: [Extended; N]) -> Result<Extended, Fault> {
    let is_new = |test: fn(Extended) -> bool| test(result) && !operands.into_iter().any(test);
    if !result.is_finite() && (is_new(Extended::is_infinite) || is_new(Extended::is_nan)) {
        return Err(Fault::RealOverflow);
    }
    Ok(result)
}
