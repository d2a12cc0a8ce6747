//! The errors that a run may be told to let pass, and the warnings that take their place.

use rustc_hash::FxHashSet;

use super::Fault;
use crate::source::Span;

/// A run-time error that old programs make on purpose, or get away with elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Allowance {
    /// A field of a variant that is not active is read from the active one's bytes.
    InactiveVariant,
    /// What has no value is read as zero.
    Undefined,
}

impl Allowance {
    /// The one that would let a fault pass.
    pub(crate) fn of(fault: &Fault) -> Option<Allowance> {
        match fault {
            Fault::InactiveVariant(..) => Some(Allowance::InactiveVariant),
            Fault::Undefined { .. } | Fault::UndefinedPart { .. } => Some(Allowance::Undefined),
            _ => None,
        }
    }

    /// The code of the error, which is also what `--allow` takes.
    pub fn code(self) -> &'static str {
        match self {
            Allowance::InactiveVariant => "inactive-variant",
            Allowance::Undefined => "undefined",
        }
    }

    pub(crate) fn effect(self) -> &'static str {
        match self {
            Allowance::InactiveVariant => "reads the other variant's bytes",
            Allowance::Undefined => "reads zero",
        }
    }
}

#[derive(Default)]
pub struct Allowances {
    allowed: Vec<Allowance>,
    warned: FxHashSet<(Span, Allowance)>,
}

impl Allowances {
    pub fn new(allowed: Vec<Allowance>) -> Allowances {
        Allowances { allowed, ..Allowances::default() }
    }

    pub fn has(&self, allowance: Allowance) -> bool {
        self.allowed.contains(&allowance)
    }

    /// Whether it has been let pass at a place before, and so needs no warning.
    pub fn has_passed(&self, place: impl FnOnce() -> Span, allowance: Allowance) -> bool {
        !self.warned.is_empty() && self.warned.contains(&(place(), allowance))
    }

    /// Whether this is the first time that something passes at a place.
    pub fn is_new(&mut self, place: Span, allowance: Allowance) -> bool {
        self.warned.insert((place, allowance))
    }
}
