//! What can be known of a checked program without running it.

pub mod address_taken;
pub mod definite_assignment;
mod mentions;

pub use mentions::Mentions;
