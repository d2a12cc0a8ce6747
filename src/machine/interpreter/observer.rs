//! Counts the statements of code that was compiled to be observed, and picks those to stop before.

use crate::bytecode::SiteId;
use crate::machine::memory::Memory;
use crate::model::Id;

/// Numbers the statements that a run comes to, from 1.
pub type Step = u64;

/// The run stops before a statement for which any of the public fields asks. By default, before all.
#[derive(Default)]
pub struct Observer {
    /// The first step that is not passed.
    pub until: Step,
    /// No statement is passed while there are at most so many activations.
    pub depth: usize,
    /// Whether a statement has a breakpoint, by its site.
    pub breakpoints: Vec<bool>,
    /// Bytes by their addresses. No statement is passed once memory differs from them.
    pub watched: Vec<(usize, Vec<u8>)>,

    step: Step,
    previous: Step,
    /// For each depth, the activation that is there or was there last.
    activations: Vec<Steps>,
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
        self.breakpoints = std::mem::take(&mut other.breakpoints);
        self.watched = std::mem::take(&mut other.watched);
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, depth: usize) {
        let steps = Steps { entered: self.step, latest: self.latest(depth.wrapping_sub(1)) };
        match self.activations.get_mut(depth) {
            Some(activation) => *activation = steps,
            None => self.activations.resize(depth + 1, steps),
        }
    }

    /// Counts a statement, and says whether the run goes on.
    #[inline(always)]
    pub(super) fn passes(&mut self, site: SiteId, depth: usize, memory: &Memory) -> bool {
        self.step += 1;
        if let Some(activation) = self.activations.get_mut(depth) {
            self.previous = std::mem::replace(&mut activation.latest, self.step);
        }
        self.step < self.until
            && depth >= self.depth
            && self.breakpoints.get(site.index()) != Some(&true)
            && (self.watched.is_empty() || !self.has_seen_change(memory))
    }

    #[inline(never)]
    fn has_seen_change(&self, memory: &Memory) -> bool {
        self.watched
            .iter()
            .any(|(at, old)| memory.bytes(*at, old.len()).is_ok_and(|new| new != old))
    }
}
