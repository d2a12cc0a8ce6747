//! Calculations in extended precision. A whole expression is one instruction, so that native code
//! can keep what lies between its operators in the x87 unit.

use super::{Relation, Rounding, SiteId};
use crate::model::TypeId;

/// How many cells a scalar takes on the stack.
pub fn cells_of(ty: TypeId) -> u32 {
    if ty == TypeId::EXTENDED { 2 } else { 1 }
}

#[derive(Clone, Debug)]
pub struct Formula {
    /// In postfix order, each with the source that an error in it speaks of.
    pub terms: Vec<(Term, SiteId)>,
    pub output: Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Term {
    // Each of these takes the next of the instruction's operands.
    Integer,
    Unsigned,
    Double,
    Extended,

    Add,
    Subtract,
    Multiply,
    Divide,

    Negate,
    Abs,
    Square,
    SquareRoot,
}

/// What the instruction makes of the value that is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Extended,
    Double,
    Single,
    Integer(Rounding),
    /// Two values are left.
    Truth(Relation),
}

impl Term {
    /// How many of the instruction's cells it takes.
    pub fn cells(self) -> u32 {
        match self {
            Term::Integer | Term::Unsigned | Term::Double => 1,
            Term::Extended => 2,
            _ => 0,
        }
    }
}

impl Formula {
    /// How many cells it takes from the stack, and how many it leaves.
    pub fn stack_effect(&self) -> (u32, u32) {
        let taken = self.terms.iter().map(|(term, _)| term.cells()).sum();
        (taken, if self.output == Output::Extended { 2 } else { 1 })
    }
}
