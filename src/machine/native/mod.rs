//! Runs the hot parts of a program as machine code, made by Cranelift from the verified bytecode.
//! `docs/native.md` tells how. Its safety rests on the core's invariants, and on these:
//!
//! - **Memory is current.** Native code writes every variable to its frame as the stack machine
//!   would, and registers only hold copies. So it can leave at any checkpoint by storing its
//!   operand stack, and the stack machine goes on from there. It reports no error itself.
//! - **Addresses.** Each access starts from a frame, or from an address that was masked to the
//!   size of memory, and goes no further on than that size again, where the mapping has the marks.
//!   A range that bounds an index comes from the width of a load or from a check in the same code,
//!   never from a declaration.
//! - **Calls.** A routine starts only if its frame ends below `frame_limit`, which also bounds the
//!   processor's stack. A call is entered in `Interpreter::calls` only if native code is left during it.
//! - **Fixed places.** The code holds the addresses of the core, its memory and its linked code,
//!   none of which moves while `Interpreter::run` lasts. It is entered from nowhere else.
//! - **Code is never writable and executable at once**, and is dropped only while none runs.

mod backend;
mod entry;
mod helpers;
mod job;
mod lower;
mod regions;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::interpreter::Interpreter;
use super::interpreter::dispatch::HandlerFn;
use crate::bytecode::CELL;
use crate::machine::NativeCode;
use crate::model::{Id, RoutineId};
use backend::{Backend, Compiled};
use entry::Function;
use helpers::Deoptimization;
use job::{Job, RunFacts};
use regions::{Region, Regions};

/// A run this short is over before anything could be compiled.
const SAMPLES_IGNORED: u32 = 64;
/// A prime, so that the samples do not keep step with a loop.
const PAUSES_PER_SAMPLE: u64 = 17;
/// The most of the processor's stack that calls in native code may take.
const MAX_STACK_BYTES: usize = 32 << 20;

pub struct Native {
    policy: NativeCode,
    samples: u32,
    pauses: u64,
    /// Made when it is first needed, so that a short run pays nothing for it.
    tier: Option<Box<Tier>>,
    /// Native code calls no routine whose frame would end above this.
    frame_limit: usize,
    deoptimization: Deoptimization,
}

struct Tier {
    facts: Arc<RunFacts>,
    regions: Regions,
    backend: Backend,
    /// The code that starts at each position.
    installed: FxHashMap<usize, Compiled>,
    /// The handlers that entering native code has displaced.
    displaced: FxHashMap<usize, HandlerFn>,
    /// What native code calls for each routine.
    routines: Box<[Function]>,
    /// Whether the installed code was made for memory that has marks.
    has_shadow: bool,
    stack_bytes: usize,
    /// How many bytes of frames fit before `stack_bytes` of the processor's stack may be used up.
    window: usize,
}

impl Native {
    pub fn new(policy: NativeCode) -> Native {
        Native {
            policy,
            samples: 0,
            pauses: 0,
            tier: None,
            frame_limit: 0,
            deoptimization: Deoptimization::default(),
        }
    }
}

impl Interpreter<'_> {
    pub(super) fn prepare_native(&mut self) {
        if self.native.policy == NativeCode::Always {
            self.make_tier();
            for region in self
                .linked
                .bytecode
                .routines
                .ids()
                .flat_map(|id| self.regions_of(id))
                .collect::<Vec<_>>()
            {
                self.divert(region);
            }
        }
    }

    /// Notes where the stack machine is, each time that it has used up its fuel.
    pub(super) fn sample(&mut self) {
        if self.native.samples < SAMPLES_IGNORED {
            self.native.samples += 1;
        } else if self.native.policy == NativeCode::WhenHot {
            self.warm(self.position);
        }
    }

    /// The same for a pause of another kind, after which the machine has new fuel. A loop that
    /// pauses in every pass would otherwise never be sampled.
    pub(super) fn sample_now_and_then(&mut self) {
        self.native.pauses += 1;
        if self.native.pauses.is_multiple_of(PAUSES_PER_SAMPLE) {
            self.sample();
        }
    }

    fn warm(&mut self, position: usize) {
        if self.native.tier.is_none() {
            self.make_tier();
        }
        let (routine, _) = self.linked.origin(position);
        let at = position as u32 - self.linked.entries[routine].start;
        let Some(tier) = &mut self.native.tier else { return };
        if let Some(region) = tier.regions.warm(&self.linked.bytecode.routines, routine, at) {
            self.request(region);
        }
        self.install_finished();
    }

    fn make_tier(&mut self) {
        let stack_bytes = MAX_STACK_BYTES.min(stacker::remaining_stack().unwrap_or(0) / 2);
        let routines = &self.linked.bytecode.routines;
        let functions: Box<[Function]> =
            vec![helpers::not_compiled as Function; routines.len()].into();
        let facts = Arc::new(RunFacts::of(self, &functions));
        let backend = Backend::new(facts.clone(), self.native.policy == NativeCode::Always);
        let Some(backend) = backend else { return self.native.policy = NativeCode::Never };
        self.native.tier = Some(Box::new(Tier {
            facts,
            regions: Regions::new(routines.len(), backend.has_thread()),
            backend,
            installed: FxHashMap::default(),
            displaced: FxHashMap::default(),
            routines: functions,
            has_shadow: self.runtime.values.memory.has_shadow,
            stack_bytes,
            window: stack_bytes,
        }));
    }

    fn regions_of(&self, routine: RoutineId) -> Vec<Region> {
        regions::all_of(&self.linked.bytecode.routines, routine, true)
    }

    fn request(&mut self, region: Region) {
        let Some(tier) = &self.native.tier else { return };
        let job = Job::new(self, &tier.facts, region, tier.has_shadow);
        if let Some(tier) = &mut self.native.tier {
            tier.backend.submit(job);
        }
    }

    fn install_finished(&mut self) {
        while let Some(tier) = &mut self.native.tier
            && let Some((job, compiled)) = tier.backend.take_finished()
        {
            if job.has_shadow != tier.has_shadow {
                continue;
            }
            tier.regions.finish(job.region);
            let Some(compiled) = compiled else { continue };
            let (region, entry) = (job.region, self.linked.entries[job.region.routine]);
            // A call moves the frames on by at least the caller's own.
            let frame_bytes = (entry.frame_cells as usize + 1) * CELL;
            tier.window =
                tier.window.min(tier.stack_bytes / compiled.stack_bytes.div_ceil(frame_bytes));
            if region.is_routine {
                tier.routines[region.routine.index()] = compiled.function;
            }
            tier.installed.insert((entry.start + region.start) as usize, compiled);
            self.divert(region);
        }
    }

    /// Makes the stack machine enter native code where a region starts.
    fn divert(&mut self, region: Region) {
        let position = (self.linked.entries[region.routine].start + region.start) as usize;
        let displaced = self.linked.code[position].handler.replace(entry::enter);
        if let Some(tier) = &mut self.native.tier {
            tier.displaced.entry(position).or_insert(displaced);
        }
    }

    /// Drops all the code, which took it for granted that memory has no marks. This happens once
    /// at most.
    #[cold]
    fn start_again_with_shadow(&mut self) {
        let Some(tier) = &mut self.native.tier else { return };
        tier.has_shadow = true;
        tier.routines.fill(helpers::not_compiled);
        tier.installed.clear();
        tier.regions.forget();
        if self.native.policy == NativeCode::WhenHot {
            for (position, handler) in tier.displaced.drain() {
                self.linked.code[position].handler.set(handler);
            }
        }
    }
}
