//! The public API: thin types over the stages, which stay private.

mod analysis;
mod fixing;
mod layout;
mod operating_system;
mod program;
mod run;
mod run_options;
mod views;

pub use crate::machine::host::{
    Access, ExternalFile, Folder, FolderError, Interrupt, Keyboard, NativeCode, OpenFile, Pages,
    Platform, Screen,
};
pub use analysis::{Analysis, CheckOptions, Source, check};
pub use fixing::{Fixed, fix};
pub use layout::format;
pub use program::{Conversion, FileVariable, Program, TranslateOptions, Translation};
pub(crate) use run::Driving;
pub use run::{Progress, Run};
pub use run_options::{Ending, Outcome, RunOptions};
pub use views::Trace;
