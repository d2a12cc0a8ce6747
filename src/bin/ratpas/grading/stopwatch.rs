//! Limits a worker's processor time, which a busy machine does not use up.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use cpu_time::ProcessTime;
use ratpas::Interrupt;

use super::breakdown::Breakdown;

const TICK: Duration = Duration::from_millis(10);
/// How much more work is allowed after the limit.
const GRACE: Duration = Duration::from_secs(3);
/// Work that waits uses no processor time. It is ended after a minute and this many limits.
const LIMITS_OF_WAITING: u32 = 30;
const LEAST_WAITING: Duration = Duration::from_secs(60);

/// One thread watches all the work in turn, as starting one takes longer than most runs.
#[derive(Clone, Default)]
pub struct Stopwatch(Arc<Mutex<Option<Lap>>>);

struct Lap {
    start: Duration,
    limit: Duration,
    interrupt: Interrupt,
    if_stuck: Breakdown,
    /// Counted in ticks, which leaves out the time for which the batch was suspended.
    waited: Duration,
}

fn processor_time() -> Duration {
    ProcessTime::now().as_duration()
}

impl Stopwatch {
    pub fn start() -> Stopwatch {
        let stopwatch = Stopwatch::default();
        let watched = stopwatch.clone();
        thread::spawn(move || {
            loop {
                thread::sleep(TICK);
                watched.lap().iter_mut().for_each(Lap::tick);
            }
        });
        stopwatch
    }

    fn lap(&self) -> MutexGuard<'_, Option<Lap>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the result of some work, and the processor time that it took.
    pub fn time<T>(
        &self,
        limit: Duration,
        interrupt: Interrupt,
        if_stuck: Breakdown,
        work: impl FnOnce() -> T,
    ) -> (T, Duration) {
        let start = processor_time();
        *self.lap() = Some(Lap { start, limit, interrupt, if_stuck, waited: Duration::ZERO });
        let result = work();
        *self.lap() = None;
        (result, processor_time().saturating_sub(start))
    }
}

impl Lap {
    /// Raises the interrupt at the limit, and ends the process if that does not help.
    fn tick(&mut self) {
        self.waited += TICK;
        let spent = processor_time().saturating_sub(self.start);
        if spent > self.limit {
            self.interrupt.raise();
        }
        let longest_wait =
            self.limit.saturating_mul(LIMITS_OF_WAITING).saturating_add(LEAST_WAITING);
        if spent > self.limit.saturating_add(GRACE) || self.waited > longest_wait {
            std::process::exit(self.if_stuck as i32);
        }
    }
}
