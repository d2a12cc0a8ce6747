//! Counts the statements of code that was compiled to be observed, and picks those to stop before.

use super::Interpreter;
use crate::bytecode::{Relation, SiteId, Slot};
use crate::model::{Id, Scalar};

/// Numbers the statements that a run comes to, from 1.
pub type Step = u64;

/// The run stops before a statement for which a breakpoint or a public field asks. By default, before all.
#[derive(Default)]
pub struct Observer {
    /// The first step that is not passed.
    pub until: Step,
    /// No statement is passed while there are at most so many activations.
    pub depth: usize,

    /// Bytes by their addresses. No statement is passed once memory differs from them.
    pub watched: Vec<(usize, Vec<u8>)>,

    /// The statements with breakpoints, and the same by their sites.
    breakpoints: Vec<(SiteId, Option<Guard>)>,
    has_breakpoint: Vec<bool>,

    step: Step,
    previous: Step,
    /// For each depth, the activation that is there or was there last.
    activations: Vec<Steps>,
}

/// A comparison of a variable with a number, which must hold for a breakpoint's condition to.
/// It spares a hot loop the whole evaluation.
#[derive(Clone, Copy)]
pub struct Guard {
    pub variable: Slot,
    pub scalar: Scalar,
    pub relation: Relation,
    pub number: i64,
}

#[derive(Clone, Copy, Default)]
struct Steps {
    /// The last step before the call. No other activation at the same depth has it.
    entered: Step,
    /// The activation's current statement, or else its caller's.
    latest: Step,
}

impl Observer {
    /// The last statement that the run has come to.
    pub fn step(&self) -> Step {
        self.step
    }

    /// The step before that in the same call, or else the statement that has made the call.
    pub fn previous(&self) -> Step {
        self.previous
    }

    /// The last step before the activation at a depth began.
    pub fn entered(&self, depth: usize) -> Step {
        self.activations.get(depth).map_or(0, |activation| activation.entered)
    }

    /// The statement that the activation at a depth is in.
    pub fn latest(&self, depth: usize) -> Step {
        self.activations.get(depth).map_or(self.step, |activation| activation.latest)
    }

    /// Stops wherever another run's observer would have.
    pub fn take_orders_from(&mut self, other: &mut Observer) {
        (self.until, self.depth) = (other.step + 1, other.depth);
        self.set_breakpoints(std::mem::take(&mut other.breakpoints));
        self.watched = std::mem::take(&mut other.watched);
    }

    pub fn set_breakpoints(&mut self, breakpoints: Vec<(SiteId, Option<Guard>)>) {
        self.has_breakpoint =
            vec![false; breakpoints.iter().map(|(site, _)| site.index() + 1).max().unwrap_or(0)];
        breakpoints.iter().for_each(|(site, _)| self.has_breakpoint[site.index()] = true);
        self.breakpoints = breakpoints;
    }

    /// Notes that a call begins at a depth. Says whether there was room, and else `make_room`.
    #[inline(always)]
    pub(super) fn enter(&mut self, depth: usize) -> bool {
        let steps = Steps { entered: self.step, latest: self.latest(depth.wrapping_sub(1)) };
        self.activations.get_mut(depth).map(|activation| *activation = steps).is_some()
    }

    pub(super) fn make_room(&mut self, depth: usize) {
        self.activations.resize(depth + 1, Steps::default());
    }

    /// Counts a statement, unless it needs a closer look.
    #[inline(always)]
    pub(super) fn passes(&mut self, site: SiteId, depth: usize) -> bool {
        let step = self.step + 1;
        let is_plain = step < self.until
            && depth >= self.depth
            && self.has_breakpoint.get(site.index()) != Some(&true)
            && self.watched.is_empty();
        let Some(activation) = self.activations.get_mut(depth).filter(|_| is_plain) else {
            return false;
        };
        (self.step, activation.latest) = (step, step);
        true
    }
}

impl Interpreter<'_> {
    /// Counts a statement that has not been passed at once, and says whether the run stops there.
    pub(super) fn stops_at(&mut self, site: SiteId) -> bool {
        let (observer, depth) = (&mut self.observer, self.calls.len());
        observer.step += 1;
        observer.previous =
            std::mem::replace(&mut observer.activations[depth].latest, observer.step);

        let (observer, memory) = (&self.observer, &self.runtime.values.memory);
        let holds = |Guard { variable, scalar, relation, number }| {
            memory
                .defined(scalar, self.slot_address(variable))
                .is_some_and(|value| relation.holds(value, number))
        };
        let has_changed =
            |(at, old): &(usize, Vec<u8>)| memory.bytes(*at, old.len()).is_ok_and(|new| new != old);
        observer.step >= observer.until
            || depth < observer.depth
            || observer
                .breakpoints
                .iter()
                .any(|&(own, guard)| own == site && guard.is_none_or(holds))
            || observer.watched.iter().any(has_changed)
    }
}
