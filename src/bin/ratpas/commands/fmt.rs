//! `ratpas fmt`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::folders::each_source;
use crate::paths::is_standard_stream;
use crate::reporter::Reporter;
use crate::sources::LanguageChoice;
use crate::{CommandResult, Status, output};

#[derive(Args)]
#[command(after_help = "Examples:
  ratpas fmt queens.rat
  ratpas fmt --check *.rat
  ratpas fmt - < queens.rat")]
pub struct Fmt {
    /// The files or folders to change in place, or - to filter standard input
    #[arg(value_name = "PATH", default_value = "-", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageChoice,
    /// Change nothing, and fail if a file would change
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        each_source(
            &self.paths,
            |_| Some(ratpas::Language::Ratpas),
            reporter,
            |path| self.format(path, reporter),
        )
    }

    fn format(&self, path: &Path, reporter: &Reporter) -> CommandResult {
        let source = self.language.read(path, reporter)?;
        if source.language != ratpas::Language::Ratpas {
            return Err(reporter.usage(format!(
                "`fmt` lays out Ratpas, and {} is not; `translate` prints Pascal neatly",
                path.display()
            )));
        }

        let formatted = reporter.accept(ratpas::format(&source))?;
        match (self.check, formatted == source.bytes) {
            (true, true) => Ok(()),
            (true, false) => {
                let name = source.path.display();
                let text = format!("{name} is not formatted; `ratpas fmt` would change it");
                Err(reporter.placeless("not-formatted", &text, Status::SourceErrors))
            }
            (false, true) if !is_standard_stream(path) => Ok(()),
            (false, _) => output::write(path, &formatted, reporter),
        }
    }
}
