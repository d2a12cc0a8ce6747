//! The public API: thin types over the stages, which stay private.

mod analysis;
mod fixing;
mod layout;
mod output_limit;
mod program;
mod run;
mod views;

pub use crate::machine::host::{Access, Folder, FolderError, Keyboard, OpenFile, Screen};
pub use analysis::{Analysis, CheckOptions, Source, check};
pub use fixing::{Fixed, fix};
pub use layout::format;
pub use program::{FileVariable, Program, TranslateOptions, Translation};
pub use run::{Ending, Outcome, RunOptions};
pub use views::Trace;
