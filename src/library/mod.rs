//! What is predeclared, each thing described once. The checker, the compiler, the editor and
//! `docs/library.md` all draw on these tables.
//! Begin with `routines`, which has a row for each routine.

mod absent;
mod data;
#[cfg(test)]
mod manual;
mod reals;
mod routines;
mod signature;

use strum::VariantArray;

pub use absent::{absent_name, is_absent_unit};
pub use data::{CONSTANTS, Global, Literal, TYPES};
pub use routines::Builtin;
pub use signature::{Overload, Parameter};

/// Where a predeclared name comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Unit {
    /// ISO 7185.
    Standard,
    /// What the P4 compiler adds to it.
    P4,
    /// What Free Pascal has without a `uses` clause.
    System,
    Crt,
    Math,
    SysUtils,
    StrUtils,
    DateUtils,
    Dos,
    /// What only Ratpas has.
    Ratpas,
}

impl Unit {
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The unit that a `uses` clause means by a name in lower case.
    pub fn named(name: &str) -> Option<Unit> {
        [
            Unit::System,
            Unit::Crt,
            Unit::Math,
            Unit::SysUtils,
            Unit::StrUtils,
            Unit::DateUtils,
            Unit::Dos,
        ]
        .into_iter()
        .find(|unit| unit.name() == name)
    }
}

/// The unit that has a name, which is in lower case.
pub fn home_of(name: &str) -> Option<Unit> {
    let routine = Builtin::VARIANTS.iter().find(|routine| routine.name() == name);
    let variable = Global::VARIANTS.iter().find(|variable| variable.name() == name);
    let ty = TYPES.iter().find(|(_, all)| all.iter().any(|&(own, _)| own == name));
    let constant = CONSTANTS.iter().find(|(_, all)| all.iter().any(|&(own, _)| own == name));
    (routine.map(|routine| routine.description().units[0]))
        .or(variable.map(|variable| variable.description().unit))
        .or(ty.map(|&(unit, _)| unit))
        .or(constant.map(|&(unit, _)| unit))
}

/// What a call may do besides giving a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Pure,
    /// The routine changes its `var` and `out` arguments, and nothing else.
    Changes,
    /// The routine works on a file, so `{$I-}` applies to it.
    Files,
    /// The routine uses the screen, the clock, the random generator or other state outside the program.
    Outside,
    /// The statement after it does not run next.
    Leaves,
}

/// One row of the table of routines.
pub struct Description {
    /// Each of these units has it.
    pub units: &'static [Unit],
    pub effect: Effect,
    /// In Pascal's notation, without the name. `signature.rs` gives the additions to it.
    pub signatures: &'static [&'static str],
    pub help: &'static str,
}

impl Builtin {
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn overloads(self) -> impl Iterator<Item = Overload> {
        self.description().signatures.iter().map(|signature| Overload::parse(signature))
    }

    pub fn is_function(self) -> bool {
        let first = self.description().signatures[0];
        !first.is_empty() && !first.ends_with(')')
    }

    /// Each way to call it, as a heading.
    pub fn headings(self) -> impl Iterator<Item = String> {
        self.description().signatures.iter().map(move |rest| format!("{}{rest}", self.name()))
    }
}
