//! One run of a program, and a replay of it for whoever goes back.
//!
//! The *present* alone touches the world, and never goes back. While the *past* is looked at, the
//! present waits where it was, until the replay has caught up with it.

use std::io::{Read, Write, empty, sink};
use std::time::Duration;

use super::recorded::Recorded;
use crate::api::{Driving, Outcome, Program, Run};
use crate::bytecode::Bytecode;
use crate::machine::{Event, Machine, Observer};

/// How many instructions run between two looks at the client's requests.
const SLICE: u64 = 1 << 17;

pub struct Timeline<'a> {
    program: &'a Program,
    bytecode: &'a Bytecode,
    playback: &'a Recorded<'a>,
    present: Run<'a>,
    past: Option<Run<'a>>,
    /// How the present has ended, if it has.
    outcome: Option<Outcome>,
}

pub enum Progress {
    /// The observer has stopped the run before a statement.
    Arrived,
    /// Resume it after this time. If that is not zero, it rests in the middle of a statement.
    Waits(Duration),
    NeedsInput,
    Ended,
}

impl<'a> Timeline<'a> {
    pub fn new(
        program: &'a Program,
        bytecode: &'a Bytecode,
        [recording, playback]: [&'a Recorded<'a>; 2],
        input: impl Read + 'a,
        output: impl Write + 'a,
    ) -> Timeline<'a> {
        let (input, options) = (Box::new(recording.input(input)), recording.options());
        let present = program.load(bytecode, input, Box::new(output), &options, Driving::InSlices);
        Timeline { program, bytecode, playback, present, past: None, outcome: None }
    }

    /// The machine that is being looked at.
    pub fn machine(&mut self) -> &mut Machine<'a> {
        &mut self.past.as_mut().unwrap_or(&mut self.present).machine
    }

    /// The outcome, if the end is being looked at.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref().filter(|_| self.past.is_none())
    }

    /// Goes to before the first statement.
    pub fn rewind(&mut self) {
        // A run that is dropped flushes its files, which moves the tape.
        self.past = None;
        self.playback.tape.rewind();
        let (input, options) = (Box::new(self.playback.input(empty())), self.playback.options());
        self.past = Some(self.program.load(
            self.bytecode,
            input,
            Box::new(sink()),
            &options,
            Driving::InSlices,
        ));
    }

    pub fn resume(&mut self) -> Progress {
        let now = self.present.machine.observer().step();
        if let Some(mut past) = self.past.take_if(|past| past.machine.observer().step() >= now) {
            self.present.machine.observer().take_orders_from(past.machine.observer());
        }
        if let Some(Run { machine, .. }) = &mut self.past {
            let Observer { until, .. } = machine.observer();
            *until = now.min(*until);
            match machine.resume(SLICE) {
                Event::Observe => return Progress::Arrived,
                // A replay cannot end before the present, unless the system refuses it memory.
                Event::Ended(_) => self.past = None,
                Event::Paused | Event::NeedsInput | Event::Sleeps(_) => {}
            }
            return Progress::Waits(Duration::ZERO);
        }
        if self.outcome.is_some() {
            return Progress::Ended;
        }

        let event = self.present.machine.resume(SLICE);
        self.present.machine.flush_output();
        match event {
            Event::Observe => Progress::Arrived,
            Event::Paused => Progress::Waits(Duration::ZERO),
            Event::Sleeps(duration) => Progress::Waits(duration),
            Event::NeedsInput => Progress::NeedsInput,
            Event::Ended(ending) => {
                self.outcome = Some(self.present.outcome(ending));
                Progress::Ended
            }
        }
    }

    /// Ends the run, with its files written. There is an outcome only if it has ended by itself.
    pub fn into_outcome(self) -> Option<Outcome> {
        self.outcome
    }
}
