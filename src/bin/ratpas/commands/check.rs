//! `ratpas check`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::Step;
use crate::folders::each_source;
use crate::reporter::Reporter;
use crate::sources::SourceFlags;

/// Report errors and warnings, cyclic types among them
#[derive(Args)]
#[command(after_help = "Example:\n  ratpas check --message-format short *.rat")]
pub struct Check {
    /// The programs, modules or folders of them, or - for standard input
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    flags: SourceFlags,
}

impl Check {
    pub fn execute(self, reporter: &Reporter) -> Step {
        each_source(
            &self.paths,
            |path| self.flags.language.of(path),
            reporter,
            |path| reporter.judge(self.flags.analyse(path, reporter)?.messages()),
        )
    }
}
