//! Rewrites a program until Pascal means the same by it.

pub mod beyond_iso;
pub mod fpc;
pub mod integers;
pub mod subranges;
