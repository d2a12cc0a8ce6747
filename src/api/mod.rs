//! The public API: thin types over the stages, which stay private.

mod analysis;
mod program;
mod run;

pub use analysis::{Analysis, CheckOptions, Source, check};
pub use program::{FileVariable, Program, TranslateOptions};
pub use run::{Ending, Outcome, RunOptions};
