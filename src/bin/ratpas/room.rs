//! Gives the command its stack, and a message where the system has too little memory for it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicI32, AtomicIsize, Ordering::Relaxed};

use crate::Status;

/// On a stack as deep as this, the library need not make one for each stage.
const STACK_BYTES: usize = 80 << 20;

/// Windows would commit the whole of a stack that `stacker` makes, but only reserves a thread's.
#[cfg(windows)]
pub fn with_deep_stack<T: Send + 'static>(command: fn() -> T) -> T {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(command);
    thread
        .unwrap_or_else(|_| give_up())
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

#[cfg(not(windows))]
pub fn with_deep_stack<T>(command: fn() -> T) -> T {
    /// For the threads that a command starts.
    const SPARE_BYTES: usize = 16 << 20;
    // `stacker` panics if it gets no room.
    if memmap2::MmapMut::map_anon(STACK_BYTES + SPARE_BYTES).is_err() {
        give_up();
    }
    stacker::grow(STACK_BYTES, command)
}

/// This must allocate nothing.
fn give_up() -> ! {
    let text = "error: the system gives ratpas too little memory; if it has a limit, as by `ulimit -v`, raise that\n";
    let _ = io::stderr().write_all(text.as_bytes());
    std::process::exit(Status::Usage as i32)
}

/// The exit status for an overdrawn `ALLOWANCE`, or 0 while nothing is counted.
static PENALTY: AtomicI32 = AtomicI32::new(0);
static ALLOWANCE: AtomicIsize = AtomicIsize::new(0);

/// Ends the process with a status if some work holds more than so many bytes at once.
pub fn within<T>(bytes: usize, status: i32, work: impl FnOnce() -> T) -> T {
    ALLOWANCE.store(bytes.try_into().unwrap_or(isize::MAX), Relaxed);
    PENALTY.store(status, Relaxed);
    let result = work();
    PENALTY.store(0, Relaxed);
    result
}

fn charge(bytes: isize) {
    if PENALTY.load(Relaxed) != 0 && ALLOWANCE.fetch_sub(bytes, Relaxed) < bytes {
        std::process::exit(PENALTY.swap(0, Relaxed));
    }
}

/// The system's allocator, but for a message in place of an abort.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

// SAFETY: every request goes to `System` as it came.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        charge(layout.size() as isize);
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        charge(layout.size() as isize);
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        charge(size as isize - layout.size() as isize);
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        charge(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}
