//! The fixed limits of the implementation. `docs/limits.md` lists them for users.

/// Bytes in one source file.
pub const SOURCE_BYTES: usize = 64 << 20;
/// Bytes in a program and all its imports, so that a span fits in 32 bits.
pub const PROGRAM_BYTES: usize = 1 << 30;
/// Files in a Pascal program, counting an included one each time.
pub const SOURCE_FILES: usize = 1000;
/// Files that include one another.
pub const INCLUDE_DEPTH: usize = 16;
/// Levels of brackets, statements, types and routines inside one another. A browser gives a
/// worker's calls about half a MiB, and nothing can add to that.
pub const NESTING: usize = if cfg!(target_family = "wasm") { 200 } else { 1000 };
/// Simple values in one variable, or in all the variables of one block.
pub const VARIABLE_CELLS: u64 = 1 << 30;
/// Values in the base type of a set.
pub const SET_VALUES: i64 = 1 << 16;
/// The largest integer. The smallest is its negation.
pub const MAXINT: i64 = i32::MAX as i64;

/// Runs a stage on a native stack that is deep enough for `NESTING` levels.
///
/// Only the pages that the stage touches take memory.
pub fn with_deep_stack<T>(stage: impl FnOnce() -> T) -> T {
    const STACK_BYTES: usize = 128 << 20;
    // WebAssembly would take all those bytes at once, and its calls are on a stack of its own.
    if cfg!(target_family = "wasm") {
        stage()
    } else {
        stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, stage)
    }
}

/// Runs pest, which stops when little of its stack is left.
///
/// WebAssembly hides its stack of calls, but keeps some variables of each call on another, which
/// fills about as fast. A small one of those makes pest stop before the hidden one is full.
pub fn with_parser_stack<T>(parse: impl FnOnce() -> T) -> T {
    const STACK_BYTES: usize = 320 << 10;
    if cfg!(target_family = "wasm") { stacker::grow(STACK_BYTES, parse) } else { parse() }
}
