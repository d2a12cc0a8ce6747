//! `ratpas check`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::Step;
use crate::reporter::Reporter;
use crate::sources::{self, SourceFlags};

/// Report errors and warnings, cyclic types among them
#[derive(Args)]
#[command(after_help = "Example:\n  ratpas check --message-format short *.rat")]
pub struct Check {
    /// The programs or modules, or - for standard input
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    flags: SourceFlags,
}

impl Check {
    pub fn execute(self, reporter: &Reporter) -> Step {
        sources::each(&self.paths, |path| {
            reporter.judge(self.flags.analyse(path, reporter)?.messages())
        })
    }
}
