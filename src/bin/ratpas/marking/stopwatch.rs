//! Limits a worker's processor time, which a busy machine does not use up.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use cpu_time::ProcessTime;
use ratpas::Interrupt;

/// The exit status of a worker whose work did not stop when it was told to.
pub const STUCK: i32 = 124;

const TICK: Duration = Duration::from_millis(10);
/// How much more work is allowed after the limit.
const GRACE: Duration = Duration::from_secs(3);
/// Work that waits uses no processor time. It is ended after a minute and this many limits.
const LIMITS_OF_WAITING: u32 = 30;
const LEAST_WAITING: Duration = Duration::from_secs(60);

pub struct Timed<T> {
    pub result: T,
    pub spent: Duration,
}

/// Raises the interrupt at the limit, and ends the process if that does not help.
pub fn time<T>(limit: Duration, interrupt: &Interrupt, work: impl FnOnce() -> T) -> Timed<T> {
    let start = ProcessTime::now();
    let longest_wait = limit.saturating_mul(LIMITS_OF_WAITING).saturating_add(LEAST_WAITING);
    thread::scope(|scope| {
        // Dropping the sender, when the work is done, ends the watch at once.
        let (_working, done) = channel::<()>();
        scope.spawn(move || {
            // Counting ticks leaves out the time for which the batch was suspended.
            let mut waited = Duration::ZERO;
            while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                waited += TICK;
                let spent = start.elapsed();
                if spent > limit {
                    interrupt.raise();
                }
                if spent > limit.saturating_add(GRACE) || waited > longest_wait {
                    std::process::exit(STUCK);
                }
            }
        });
        Timed { result: work(), spent: start.elapsed() }
    })
}
