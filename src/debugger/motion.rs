//! Moves a program forwards and backwards, and decides where it stops.

use std::time::Duration;

use super::breakpoints::{Breakpoint, given};
use super::connection::Connection;
use super::expressions::Expressions;
use super::timeline::{Progress, Timeline};
use super::watchpoints::{Change, Watchpoint};
use crate::machine::Step;

/// Why the program has stopped, in the protocol's terms.
#[derive(Clone)]
pub struct Halt {
    pub reason: &'static str,
    pub description: Option<String>,
    pub breakpoints: Vec<usize>,
}

pub enum Motion {
    /// On to a breakpoint, or else to a statement with at most so many calls in progress.
    Forward { depth: usize, reason: &'static str },
    /// Through a replay up to a step, to find the last place to stop that lies before `limit`.
    Search { end: Step, limit: Step, found: (Step, Halt) },
    /// To a step, whatever is on the way.
    Seek(Step, Halt),
}

pub enum Status {
    /// Go on after this time, in which the program may be looked at.
    Waits(Duration),
    NeedsInput,
    Moving,
    Stopped(Halt),
    Ended,
}

pub struct Driver<'a> {
    pub timeline: Timeline<'a>,
    pub expressions: Expressions<'a>,
    pub breakpoints: Vec<Breakpoint>,
    pub watchpoints: Vec<Watchpoint>,
    pub motion: Option<Motion>,
    pub connection: &'a Connection,
}

impl Halt {
    pub fn plain(reason: &'static str) -> Halt {
        Halt { reason, description: None, breakpoints: Vec::new() }
    }
}

impl Driver<'_> {
    pub fn go(&mut self, motion: Motion) {
        self.motion = Some(motion);
        self.arm();
    }

    /// Goes to the statement before this one in the same call, or else to the one that made the call.
    pub fn step_back(&mut self) {
        let machine = self.timeline.machine();
        let innermost = machine.state().depth() - 1;
        let target = match machine.is_before_statement() {
            true => machine.observer().previous(),
            false => machine.observer().latest(innermost),
        };
        self.replay(Motion::Seek(
            target.max(1),
            Halt::plain(if target == 0 { "entry" } else { "step" }),
        ));
    }

    pub fn reverse_continue(&mut self) {
        let machine = self.timeline.machine();
        let end = machine.observer().step();
        let limit = end + Step::from(!machine.is_before_statement());
        self.replay(Motion::Search { end, limit, found: (1, Halt::plain("entry")) });
    }

    /// Stops at the next statement.
    pub fn pause(&mut self) {
        let next = self.timeline.machine().observer().step() + 1;
        match self.motion {
            Some(Motion::Forward { .. }) => {
                self.go(Motion::Forward { depth: usize::MAX, reason: "pause" })
            }
            Some(_) => self.go(Motion::Seek(next, Halt::plain("pause"))),
            None => {}
        }
    }

    fn replay(&mut self, motion: Motion) {
        self.timeline.rewind();
        self.breakpoints.iter_mut().for_each(|breakpoint| breakpoint.hits.count = 0);
        for watchpoint in &mut self.watchpoints {
            (watchpoint.hits.count, watchpoint.value) = (0, None);
        }
        self.go(motion);
    }

    fn is_seeking(&self) -> bool {
        matches!(self.motion, Some(Motion::Seek(..)))
    }

    /// Tells the observer all that may stop the motion.
    pub fn arm(&mut self) {
        let is_seeking = self.is_seeking();
        let heeded = self.breakpoints.iter().filter(|it| !is_seeking || it.hits.is_needed());
        let places = heeded
            .flat_map(|breakpoint| &breakpoint.places)
            .map(|place| (place.site, place.guard()));
        self.timeline.machine().observer().set_breakpoints(places.collect());
        self.aim();
    }

    /// The part of `arm` that changes as the program moves.
    fn aim(&mut self) {
        let (is_seeking, observer) = (self.is_seeking(), self.timeline.machine().observer());
        (observer.until, observer.depth) = match self.motion {
            Some(Motion::Forward { depth, .. }) => (Step::MAX, depth),
            Some(Motion::Search { end, .. }) => (end, 0),
            Some(Motion::Seek(target, _)) => (target, 0),
            None => return,
        };

        let step = observer.step();
        observer.watched.clear();
        for watchpoint in self.watchpoints.iter().filter(|it| !is_seeking || it.hits.is_needed()) {
            observer.watched.extend_from_slice(&watchpoint.snapshot.pieces);
            let looks = [1, watchpoint.watched.first_step().unwrap_or(1)];
            observer.until =
                looks.into_iter().filter(|&look| look > step).fold(observer.until, Step::min);
        }
    }

    /// Moves a little way.
    pub fn advance(&mut self) -> Status {
        match self.timeline.resume() {
            Progress::Arrived => self.arrive(),
            Progress::Waits(Duration::ZERO) => Status::Moving,
            Progress::Waits(duration) => Status::Waits(duration),
            Progress::NeedsInput => Status::NeedsInput,
            Progress::Ended => Status::Ended,
        }
    }

    fn arrive(&mut self) -> Status {
        let (hit, change) = (self.breakpoint_hit(), self.watchpoint_hit());
        let machine = self.timeline.machine();
        let (calls, observer) = (machine.state().depth(), machine.observer());
        let (step, previous) = (observer.step(), observer.previous());

        match &mut self.motion {
            Some(Motion::Forward { depth, reason }) => {
                if let Some(halt) =
                    change.or(hit).or((calls <= *depth).then(|| Halt::plain(reason)))
                {
                    return Status::Stopped(halt);
                }
            }
            Some(Motion::Search { end, limit, found }) => {
                // Going back, the place to stop is before the statement that makes the change.
                for (at, halt) in [(previous, change), (step, hit)] {
                    if let Some(halt) = halt.filter(|_| (found.0..*limit).contains(&at)) {
                        *found = (at, halt);
                    }
                }
                if step >= *end {
                    let (target, halt) = found.clone();
                    self.replay(Motion::Seek(target, halt));
                    return Status::Moving;
                }
            }
            Some(Motion::Seek(target, halt)) if step >= *target => {
                return Status::Stopped(halt.clone());
            }
            Some(Motion::Seek(..)) | None => {}
        }
        self.aim();
        Status::Moving
    }

    fn breakpoint_hit(&mut self) -> Option<Halt> {
        let (machine, mut halt) = (self.timeline.machine(), Halt::plain("breakpoint"));
        let (site, step) = (machine.state().statement()?, machine.observer().step());
        let is_forward = matches!(self.motion, Some(Motion::Forward { .. }));
        for Breakpoint { id, terms, places, hits, logged, .. } in &mut self.breakpoints {
            let Some(place) = places.iter_mut().find(|place| place.site == site) else { continue };
            match place.holds(&self.expressions, machine) {
                Err(reason) => halt.description = Some(format!("the condition fails: {reason}")),
                Ok(holds) if !holds || !hits.add() => continue,
                Ok(_) if given(&terms.log_message).is_none() => {}
                Ok(_) => {
                    if is_forward && step > *logged {
                        *logged = step;
                        self.connection.say("console", &place.message(&self.expressions, machine));
                    }
                    continue;
                }
            }
            halt.breakpoints.push(*id);
        }
        Some(halt).filter(|halt| !halt.breakpoints.is_empty())
    }

    fn watchpoint_hit(&mut self) -> Option<Halt> {
        let (machine, mut halt) = (self.timeline.machine(), Halt::plain("data breakpoint"));
        let is_searching = matches!(self.motion, Some(Motion::Search { .. }));
        for watchpoint in &mut self.watchpoints {
            halt.description = match watchpoint.update(&machine.state()) {
                Some(Change::Value(text))
                    if watchpoint.holds(&self.expressions, machine) && watchpoint.hits.add() =>
                {
                    Some(text)
                }
                Some(Change::Start(text)) if is_searching && watchpoint.is_unconditional() => {
                    Some(text)
                }
                _ => continue,
            };
            halt.breakpoints.push(watchpoint.id);
        }
        Some(halt).filter(|halt| !halt.breakpoints.is_empty())
    }
}
