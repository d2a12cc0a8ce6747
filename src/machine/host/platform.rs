//! The clock, chance and memory of the computer that a program runs on.

use std::ops::Range;
use std::time::Duration;

/// Bytes that start as zeros, for a program's variables.
pub type Pages = Box<dyn AsMut<[u8]>>;

/// Makes some of the given bytes, which `Platform::reserve` gave, read as one value without touching
/// them. Tells which.
#[derive(Clone, Copy)]
pub struct LazyFill(pub(crate) unsafe fn(&mut [u8], u8) -> Range<usize>);

/// What a run needs of an operating system. A browser, or a test, may stand in for one.
pub trait Platform {
    /// The time since 1970 began, in UTC.
    fn now(&self) -> Duration;

    /// Blocks for a short while. Only [`Program::run`](crate::Program::run) and
    /// [`trace`](crate::Program::trace) call it.
    fn sleep(&self, duration: Duration);

    /// A number for `randomize`, which should differ from run to run.
    fn random_seed(&self) -> u32;

    /// Gives zeroed bytes, most of which are never touched. If it refuses, fewer are asked for.
    /// A large program fills each `dense` part from its start, so large pages pay there.
    fn reserve(&self, bytes: usize, dense: &[Range<usize>]) -> Option<Pages> {
        let _ = dense;
        Some(Box::new(bytemuck::try_zeroed_vec::<u8>(bytes).ok()?))
    }

    /// Only the operating system has one.
    #[doc(hidden)]
    fn lazy_fill(&self) -> Option<LazyFill> {
        None
    }
}
