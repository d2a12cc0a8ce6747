//! Stops a running program from outside.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// How long a program that waits may take to notice that it has been stopped.
pub const PATIENCE: Duration = Duration::from_millis(20);

/// A switch that stops a running program. Its clones share it, so another thread can throw it.
///
/// The program stops at its next call or jump, and the message says where it was. An input
/// stream that blocks should give up with an error once [`is_raised`](Self::is_raised).
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    is_raised: AtomicBool,
    timeout: OnceLock<Duration>,
}

impl Interrupt {
    /// Asks the program to stop.
    pub fn raise(&self) {
        self.0.is_raised.store(true, Ordering::Release);
    }

    /// Whether the program has been asked to stop, or has run out of time.
    pub fn is_raised(&self) -> bool {
        self.0.is_raised.load(Ordering::Acquire)
    }

    pub(crate) fn time_out(&self, limit: Duration) {
        self.0.timeout.get_or_init(|| limit);
        self.raise();
    }

    /// The time limit, if that is why the program must stop.
    pub(crate) fn timeout(&self) -> Option<Duration> {
        self.0.timeout.get().copied()
    }

    pub(crate) fn flag(&self) -> &AtomicBool {
        &self.0.is_raised
    }
}
