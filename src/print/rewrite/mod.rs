//! Rewrites a copy of a checked syntax tree, where a plain change of notation would change its meaning.
//! A node that stands for source text keeps that text's span, and with it its type and its comments.

pub mod build;
mod draft;
pub mod effects;
pub mod order;
mod ranges;
mod temporaries;
pub mod walk;

pub use draft::{Added, Draft, is_comparison};
pub use ranges::Range;
pub use temporaries::Temporaries;
