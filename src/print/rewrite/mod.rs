//! Rewrites a copy of a checked syntax tree, where a plain change of notation would change its meaning.
//! A node that stands for source text keeps that text's span, and with it its type and its comments.

pub mod build;
mod draft;
pub mod effects;
mod facts;
mod helpers;
pub mod order;
mod ranges;
pub mod signs;
mod temporaries;
pub mod walk;

pub use draft::{Added, Draft};
pub use facts::is_comparison;
pub use helpers::Helpers;
pub use ranges::Range;
pub use temporaries::Temporaries;
