//! A clock that `sleep` puts forward at once, so that no program holds a worker by waiting.

use std::cell::Cell;
use std::ops::Range;
use std::time::Duration;

use ratpas::{Pages, Platform, RunOptions};

pub struct SkippingClock {
    system: &'static dyn Platform,
    skipped: Cell<Duration>,
}

impl Default for SkippingClock {
    fn default() -> Self {
        SkippingClock { system: RunOptions::default().platform, skipped: Cell::default() }
    }
}

impl Platform for SkippingClock {
    fn now(&self) -> Duration {
        self.system.now() + self.skipped.get()
    }

    fn sleep(&self, duration: Duration) {
        self.skipped.update(|skipped| skipped + duration);
    }

    fn random_seed(&self) -> u32 {
        self.system.random_seed()
    }

    fn reserve(&self, bytes: usize, dense: &[Range<usize>]) -> Option<Pages> {
        self.system.reserve(bytes, dense)
    }
}
