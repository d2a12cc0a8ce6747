//! The browser as the `Platform` of a run.

use std::cell::Cell;
use std::ops::Range;
use std::time::Duration;

use js_sys::Date;
use ratpas::{Pages, Platform, RunOptions};

/// With the gaps in its heap and its shadow, this takes 1 GiB of WebAssembly's 4 GiB of addresses.
const MAX_MEMORY: usize = 256 << 20;
const PAGE_BYTES: usize = 1 << 16;

pub struct Browser {
    seed: u32,
    /// For a run that must be the same each time: a clock that moves only when it is used.
    pretended_time: Option<Cell<Duration>>,
}

impl Browser {
    pub fn live() -> Browser {
        let seed = js_sys::Math::random() * f64::from(u32::MAX);
        Browser { seed: seed as u32, pretended_time: None }
    }

    /// `started` is a time in JavaScript's milliseconds. It decides the random numbers too.
    pub fn repeatable(started: f64) -> Browser {
        let time = Duration::from_millis(started as u64);
        Browser { seed: time.as_millis() as u32, pretended_time: Some(Cell::new(time)) }
    }

    pub fn options(&self) -> RunOptions<'_> {
        let mut options = RunOptions::default();
        options.platform = self;
        options.max_memory = MAX_MEMORY;
        options.utc_offset = -60 * Date::new_0().get_timezone_offset() as i32;
        options
    }
}

impl Platform for Browser {
    fn now(&self) -> Duration {
        // A loop that waits for the clock must end.
        self.sleep(Duration::from_millis(1));
        self.pretended_time
            .as_ref()
            .map_or_else(|| Duration::from_millis(Date::now() as u64), Cell::get)
    }

    fn sleep(&self, duration: Duration) {
        if let Some(time) = &self.pretended_time {
            time.update(|time| time.saturating_add(duration));
        }
    }

    fn random_seed(&self) -> u32 {
        self.seed
    }

    /// The allocator would fill the bytes with zeros, and so make the system find room for them all.
    fn reserve(&self, bytes: usize, _: &[Range<usize>]) -> Option<Pages> {
        let first_page = std::arch::wasm32::memory_grow::<0>(bytes.div_ceil(PAGE_BYTES));
        let start = std::ptr::with_exposed_provenance_mut(first_page.checked_mul(PAGE_BYTES)?);
        // SAFETY: the pages are new, so they hold zeros and nothing else refers to them.
        Some(Box::new(unsafe { std::slice::from_raw_parts_mut::<'static, u8>(start, bytes) }))
    }
}
