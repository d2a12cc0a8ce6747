//! Rewrites a Pascal program until Ratpas means the same by it.

pub mod fpc;
pub mod obstacles;
