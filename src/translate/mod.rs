//! Rewrites a copy of a checked syntax tree, where a plain change of notation would change its meaning.
//! `print` then prints the result. A node that stands for source text keeps that text's span, and
//! with it its comments.
//!
//! Start with `to_pascal` or `to_ratpas`, which list their passes in order. Every pass works through
//! the `Context`, asks it the questions in `facts`, and makes new nodes with `build`.

mod build;
mod compiler_files;
mod constants;
mod context;
mod evaluation_order;
mod facts;
mod flatten;
mod helpers;
mod ranges;
mod signs;
mod temporaries;
pub mod to_pascal;
pub mod to_ratpas;

pub use context::{Added, Context};
pub use helpers::Helpers;
use temporaries::Temporaries;
pub use to_pascal::Target;
