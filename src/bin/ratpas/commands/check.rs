//! `ratpas check`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use ratpas::Message;

use crate::folders::each_source;
use crate::paths::is_standard_stream;
use crate::reporter::Reporter;
use crate::sources::SourceFlags;
use crate::{CommandResult, output};

#[derive(Args)]
#[command(
    after_help = "Examples:\n  ratpas check --message-format short *.rat\n  ratpas check --fix homework.rat"
)]
pub struct Check {
    /// The programs, modules or folders of them, or - for standard input
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    flags: SourceFlags,
    /// Apply the fixes that are certain, in place, and report what is left
    #[arg(long)]
    fix: bool,
}

impl Check {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let handle = |path: &Path| {
            if self.fix { self.fix(path, reporter) } else { self.report(path, reporter) }
        };
        each_source(&self.paths, |path| self.flags.language.of(path), reporter, handle)
    }

    fn report(&self, path: &Path, reporter: &Reporter) -> CommandResult {
        let analysis = self.flags.analyse(path, reporter)?;
        let verdict = reporter.judge(analysis.messages());
        if analysis.messages().iter().any(Message::has_certain_fix) {
            reporter.remark("`ratpas check --fix` applies the fixes that are certain");
        }
        verdict
    }

    fn fix(&self, path: &Path, reporter: &Reporter) -> CommandResult {
        let source = self.flags.language.read(path, reporter)?;
        let fixed = ratpas::fix(&source, &self.flags.options_with_imports());
        let count = fixed.applied.len();
        if count > 0 || is_standard_stream(path) {
            output::write(path, &fixed.source.bytes, reporter)?;
        }
        if count > 0 {
            let fixes = if count == 1 { "fix" } else { "fixes" };
            reporter.remark(&format!("applied {count} {fixes} to {}", source.path.display()));
        }
        reporter.judge(fixed.analysis.messages())
    }
}
