//! Rewrites a copy of a checked syntax tree, where a plain change of notation would change its meaning.
//! A node that stands for source text keeps that text's span, and with it its type and its comments.

pub mod build;
pub mod clashes;
mod compiler_files;
pub mod constants;
mod draft;
pub mod effects;
mod facts;
pub mod flatten;
mod helpers;
pub mod order;
mod ranges;
pub mod signs;
mod temporaries;
pub mod walk;

pub use compiler_files::declare_compiler_files;
pub use draft::{Added, Draft};
pub use facts::is_comparison;
pub use helpers::Helpers;
pub use ranges::Range;
pub use temporaries::Temporaries;
