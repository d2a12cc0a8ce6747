//! Rewrites a copy of a checked syntax tree, where a plain change of notation would change its meaning.
//! A node that stands for source text keeps that text's span, and with it its type and its comments.

pub mod build;
mod compiler_files;
pub mod constants;
mod context;
pub mod evaluation_order;
mod facts;
pub mod flatten;
mod helpers;
mod ranges;
pub mod signs;
mod temporaries;
pub mod to_pascal;
pub mod to_ratpas;

pub use compiler_files::declare_compiler_files;
pub use context::{Added, Context};
pub use helpers::Helpers;
pub use temporaries::Temporaries;
pub use to_pascal::Target;
