//! The `Platform` of a run that names none.

#[cfg(target_os = "linux")]
mod remapping;
#[cfg(windows)]
mod reservation;

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, SystemTime};

use crate::machine::host::{LazyFill, Platform};

/// WebAssembly has no operating system, so there the clock stands still.
const HAS_CLOCK: bool = cfg!(not(target_family = "wasm"));

pub struct OperatingSystem;

impl Platform for OperatingSystem {
    fn now(&self) -> Duration {
        HAS_CLOCK.then(|| SystemTime::UNIX_EPOCH.elapsed().ok()).flatten().unwrap_or_default()
    }

    fn sleep(&self, duration: Duration) {
        if HAS_CLOCK {
            std::thread::sleep(duration);
        }
    }

    fn random_seed(&self) -> u32 {
        RandomState::new().hash_one(0) as u32
    }

    fn lazy_fill(&self) -> Option<LazyFill> {
        cfg_select! {
            target_os = "linux" => Some(LazyFill(remapping::fill)),
            windows => Some(LazyFill(reservation::fill)),
            _ => None,
        }
    }

    #[cfg(windows)]
    fn reserve(&self, bytes: usize, _: &[std::ops::Range<usize>]) -> Option<super::Pages> {
        Some(Box::new(reservation::Reservation::new(bytes)?))
    }

    /// The system gives a mapping its pages only when they are touched.
    #[cfg(unix)]
    #[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
    fn reserve(&self, bytes: usize, dense: &[std::ops::Range<usize>]) -> Option<super::Pages> {
        /// What is left to the rest of the process, where its address space has a limit.
        const SPARE_BYTES: usize = 24 << 20;
        let map = |bytes| memmap2::MmapOptions::new().len(bytes).no_reserve_swap().map_anon().ok();
        let (mapping, _spare) = (map(bytes)?, map(bytes.min(SPARE_BYTES))?);
        #[cfg(target_os = "linux")]
        for part in dense {
            const HUGE_PAGE: usize = 2 << 20;
            // Huge pages fault less often, but would slow the start of a small program.
            let start = part.start.next_multiple_of(HUGE_PAGE) + HUGE_PAGE;
            if start < part.end {
                let _ = mapping.advise_range(memmap2::Advice::HugePage, start, part.end - start);
            }
        }
        Some(Box::new(mapping))
    }
}
