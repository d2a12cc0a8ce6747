//! Decides what to compile, and when. A region is compiled once the stack machine has spent a
//! share of the time in it that compiling it will take.

use rustc_hash::FxHashMap;

use crate::bytecode::Code;
use crate::model::{Id, RoutineId, Table};

/// What any compilation costs, counted as instructions to compile.
const OVERHEAD: u32 = 40;
/// How many instructions may be compiled for each sample: more with a processor to spare.
const PER_SAMPLE: u32 = 1;
const PER_SAMPLE_WITH_THREAD: u32 = 4;
/// Compiling a larger region would take seconds.
const MAX_COST: u32 = 60_000;

/// A routine or one of its loops. It is entered only at its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub routine: RoutineId,
    pub start: u32,
    pub end: u32,
    pub is_routine: bool,
}

impl Region {
    pub fn contains(self, position: u32) -> bool {
        (self.start..self.end).contains(&position)
    }

    fn cost(self) -> u32 {
        self.end - self.start + OVERHEAD
    }
}

/// A routine's regions, the smallest first. No two start at one place. `is_whole` asks for the
/// whole routine too.
pub fn all_of(
    routines: &Table<RoutineId, Code>,
    routine: RoutineId,
    is_whole: bool,
) -> Vec<Region> {
    let ops = &routines[routine].ops;
    let mut ends = FxHashMap::default();
    for (at, op) in (0..).zip(ops) {
        ends.extend(op.instruction.target().filter(|&to| to <= at).map(|to| (to, at + 1)));
    }
    ends.extend(is_whole.then_some((0, ops.len() as u32)));
    let is_routine = |start| start == 0 && routine != RoutineId::MAIN;
    let region = |(start, end)| Region { routine, start, end, is_routine: is_routine(start) };
    let mut regions: Vec<Region> = ends.into_iter().map(region).collect();
    regions.retain(|region| region.cost() <= MAX_COST);
    regions.sort_by_key(|region| (region.cost(), region.start));
    regions
}

pub struct Regions {
    candidates: Vec<Option<Vec<Candidate>>>,
    per_sample: u32,
}

struct Candidate {
    region: Region,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// The region's samples have paid for compiling this many instructions.
    Warming(u32),
    Requested,
    Finished,
}

impl Regions {
    pub fn new(routines: usize, has_thread: bool) -> Regions {
        Regions {
            candidates: (0..routines).map(|_| None).collect(),
            per_sample: if has_thread { PER_SAMPLE_WITH_THREAD } else { PER_SAMPLE },
        }
    }

    /// Counts a sample, and gives a region that is now worth compiling.
    pub fn warm(
        &mut self,
        routines: &Table<RoutineId, Code>,
        routine: RoutineId,
        position: u32,
    ) -> Option<Region> {
        let candidates = self.candidates[routine.index()].get_or_insert_with(|| {
            let candidate = |region| Candidate { region, progress: Progress::Warming(0) };
            // The main block runs once, so only its loops can be entered again.
            all_of(routines, routine, routine != RoutineId::MAIN)
                .into_iter()
                .map(candidate)
                .collect()
        });

        let mut smallest_hot = None;
        for candidate in candidates.iter_mut().rev().filter(|c| c.region.contains(position)) {
            match &mut candidate.progress {
                Progress::Requested => return None,
                Progress::Finished => {}
                Progress::Warming(paid) => {
                    *paid += self.per_sample;
                    if *paid >= candidate.region.cost() {
                        smallest_hot = Some(candidate.region);
                    }
                }
            }
        }

        // What is around a hot loop is likely to be hot next, and then holds the loop too.
        let hot = smallest_hot?;
        let is_worth_it = |candidate: &&mut Candidate| {
            let Candidate { region, progress } = **candidate;
            matches!(progress, Progress::Warming(_))
                && region.contains(position)
                && region.cost() <= 3 * hot.cost()
        };
        let chosen = candidates.iter_mut().rev().find(is_worth_it)?;
        chosen.progress = Progress::Requested;

        let chosen = chosen.region;
        for inner in candidates.iter_mut().filter(|inner| chosen.contains(inner.region.start)) {
            if let Progress::Warming(paid) = &mut inner.progress {
                *paid = 0;
            }
        }
        Some(chosen)
    }

    pub fn finish(&mut self, region: Region) {
        let candidates = self.candidates[region.routine.index()].iter_mut().flatten();
        for candidate in candidates.filter(|candidate| candidate.region == region) {
            candidate.progress = Progress::Finished;
        }
    }

    pub fn forget(&mut self) {
        self.candidates.fill_with(|| None);
    }
}
