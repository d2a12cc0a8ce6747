//! Runs the hot parts of a program as machine code, made by Cranelift from the verified bytecode.
//! `docs/native.md` tells how. Its safety rests on the interpreter's invariants, and on these:
//!
//! - **Memory is current**, but for the stores in `lower/deferred.rs`. Native code writes variables to
//!   their frames as the stack machine would, and registers only hold copies. So it can deoptimise at
//!   any checkpoint by storing its operand stack, and the stack machine goes on from there. It
//!   reports no error itself.
//! - **Addresses.** Each access starts from a frame, or from an address that was masked to the
//!   size of memory, and goes no further on than that size again, where the shadow lies.
//!   A range that bounds an index comes from the width of a load or from a check in the same code,
//!   never from a declaration.
//! - **Calls.** A routine starts only if its frame ends below `frame_limit`, which also bounds the
//!   processor's stack. A call is entered in `Interpreter::calls` only if native code deoptimises during it.
//! - **Fixed places.** The code holds the addresses of the `Jit`, its memory and its linked code,
//!   none of which moves while the run lasts. It is entered only from `Jit::run`.
//! - **Code is never writable and executable at once**, and is dropped only while none runs.

mod backend;
mod entry;
mod helpers;
mod job;
mod lower;
mod regions;
mod stubs;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::bytecode::CELL;
use crate::machine::fault::Stop;
use crate::machine::host::NativeCode;
use crate::machine::interpreter::Interpreter;
use crate::machine::interpreter::dispatch::{self, HandlerFn, Yield};
use crate::model::{Id, RoutineId};
use backend::{Backend, Compiled};
use entry::Function;
use helpers::Deoptimization;
use job::{Job, RunFacts};
use regions::{Region, Regions};

/// A run this short is over before anything could be compiled.
const SAMPLES_IGNORED: u32 = 64;
/// Going in and out of native code takes about as long as this many instructions.
const ENTRY_FUEL: isize = 24;
/// The most of the processor's stack that calls in native code may take.
const MAX_STACK_BYTES: usize = 32 << 20;

/// The interpreter, with the native code that takes over from it.
pub struct Jit<'a> {
    pub vm: Interpreter<'a>,
    policy: NativeCode,
    samples: u32,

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
    /// Whether the installed code was made for memory that has shadow bytes set.
    has_shadow: bool,
    stack_bytes: usize,
    /// How many bytes of frames fit before `stack_bytes` of the processor's stack may be used up.
    window: usize,
}

impl<'a> Jit<'a> {
    pub fn new(vm: Interpreter<'a>, policy: NativeCode) -> Box<Jit<'a>> {
        let deoptimization = Deoptimization::default();
        let mut jit =
            Box::new(Jit { vm, policy, samples: 0, tier: None, frame_limit: 0, deoptimization });
        if policy == NativeCode::Always {
            for routine in jit.vm.linked.bytecode.routines.ids() {
                jit.regions_of(routine).into_iter().for_each(|region| jit.divert(region));
            }
        }
        jit
    }

    /// For a run that has ended: whether its thread is still compiling, as that cannot be stopped.
    pub fn leaves_compiler_busy(&mut self) -> bool {
        self.tier.as_mut().is_some_and(|tier| tier.backend.abandon())
    }

    /// Runs until the interpreter has spent some fuel, or the program stops.
    pub fn run(&mut self, fuel: isize) -> Result<(), Stop> {
        // The stubs of formulas take that for granted.
        crate::extended::x87::use_all_bits();
        self.vm.fuel = fuel;
        let mut has_given_up = false;
        loop {
            match self.vm.run(has_given_up) {
                Yield::Stop(stop) => return Err(stop),
                Yield::Trap => self.vm.fuel -= ENTRY_FUEL,
                Yield::OutOfFuel | Yield::Control => break,
            }

            // Code that gives up at its very start must not be asked again.
            let start = self.vm.position;
            // SAFETY: the interpreter has yielded, with its invariants true.
            unsafe { self.run_native() }?;
            has_given_up = self.vm.position == start;
        }
        self.sample();
        Ok(())
    }

    /// Notes where the stack machine is, each time that it has used up its fuel.
    fn sample(&mut self) {
        if self.samples < SAMPLES_IGNORED {
            self.samples += 1;
        } else if self.policy == NativeCode::WhenHot {
            // A call that is about to enter native code has cost the caller its time.
            let is_entering = self
                .tier
                .as_ref()
                .and_then(|tier| tier.installed.get(&self.vm.position))
                .is_some_and(|code| code.region.is_routine);
            let call = self
                .vm
                .calls
                .last()
                .filter(|_| is_entering)
                .map(|call| self.vm.position_of(call.return_to));
            self.warm(call.unwrap_or(self.vm.position));
        }
    }

    fn warm(&mut self, position: usize) {
        if self.tier.is_none() {
            self.make_tier();
        }
        let (routine, _) = self.vm.linked.origin(position);
        let at = position as u32 - self.vm.linked.entries[routine].start;
        let Some(tier) = &mut self.tier else { return };
        if let Some(region) = tier.regions.warm(&self.vm.linked.bytecode.routines, routine, at) {
            self.request(region);
        }
        self.install_finished();
    }

    fn make_tier(&mut self) {
        let stack_bytes = MAX_STACK_BYTES.min(stacker::remaining_stack().unwrap_or(0) / 2);
        let routines = &self.vm.linked.bytecode.routines;
        let functions: Box<[Function]> =
            vec![helpers::not_compiled as Function; routines.len()].into();
        let facts = Arc::new(RunFacts::of(self, &functions));
        let backend = Backend::new(facts.clone(), self.policy == NativeCode::Always);
        let Some(backend) = backend else { return self.policy = NativeCode::Never };

        self.tier = Some(Box::new(Tier {
            facts,
            regions: Regions::new(routines.len(), backend.has_thread()),
            backend,
            installed: FxHashMap::default(),
            displaced: FxHashMap::default(),
            routines: functions,
            has_shadow: self.vm.runtime.values.memory.has_shadow,
            stack_bytes,
            window: stack_bytes,
        }));
    }

    fn regions_of(&self, routine: RoutineId) -> Vec<Region> {
        regions::all_of(&self.vm.linked.bytecode.routines, routine, true)
    }

    fn request(&mut self, region: Region) {
        let Some(tier) = &self.tier else { return };
        let job = Job::new(&self.vm, &tier.facts, region, tier.has_shadow);
        if let Some(tier) = &mut self.tier {
            tier.backend.submit(job);
        }
    }

    fn install_finished(&mut self) {
        while let Some(tier) = &mut self.tier
            && let Some((job, compiled)) = tier.backend.take_finished()
        {
            if job.has_shadow != tier.has_shadow {
                continue;
            }
            tier.regions.finish(job.region);
            let Some(compiled) = compiled else { continue };
            let (region, entry) = (job.region, self.vm.linked.entries[job.region.routine]);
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
        let position = (self.vm.linked.entries[region.routine].start + region.start) as usize;
        let displaced = self.vm.linked.code[position].handler.replace(dispatch::trap);
        if let Some(tier) = &mut self.tier {
            tier.displaced.entry(position).or_insert(displaced);
        }
    }

    /// Drops all the code, which took it for granted that no shadow byte is set. This happens
    /// once at most.
    #[cold]
    fn start_again_with_shadow(&mut self) {
        let Some(tier) = &mut self.tier else { return };
        tier.has_shadow = true;
        tier.routines.fill(helpers::not_compiled);
        tier.installed.clear();
        tier.regions.forget();
        if self.policy == NativeCode::WhenHot {
            for (position, handler) in tier.displaced.drain() {
                self.vm.linked.code[position].handler.set(handler);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{empty, sink};
    use std::time::{Duration, Instant};

    use crate::api::Driving;
    use crate::{CheckOptions, NativeCode, Rules, RunOptions, Source};

    #[test]
    fn a_hot_loop_is_compiled_in_the_background_while_it_runs() {
        let text = "uses sysutils; var i: word;
            begin repeat for i := 1 to 9999 do; sleep(0) until false end.";
        let source = Source::new("p.pas", text);
        let program =
            crate::check(&source, &CheckOptions { rules: Rules::Fpc, ..CheckOptions::default() })
                .into_program()
                .unwrap();
        let (options, driving) = (RunOptions::default(), Driving::Blocking(NativeCode::WhenHot));
        let mut run = program.load(
            program.bytecode(true),
            Box::new(empty()),
            Box::new(sink()),
            &options,
            driving,
        );

        // Each `sleep` returns from `resume`. The deadline only turns a hang into a failure.
        let deadline = Instant::now() + Duration::from_secs(120);
        while run.machine.jit.tier.as_ref().is_none_or(|tier| tier.installed.is_empty()) {
            assert!(Instant::now() < deadline, "nothing has been compiled");
            run.machine.resume(u64::MAX);
        }

        let has_spare_processor = std::thread::available_parallelism().unwrap().get() > 1;
        assert_eq!(
            run.machine.jit.tier.as_ref().unwrap().backend.has_thread(),
            has_spare_processor
        );
    }
}
