//! The flags that say which files and words a single run is given.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;
use ratpas::Program;

use super::DiskFolder;
use crate::CommandResult;
use crate::reporter::Reporter;

#[derive(Args)]
pub struct Surroundings {
    /// The folder whose files `assign` reaches [default: the current one]
    #[arg(long, value_name = "PATH")]
    dir: Option<PathBuf>,
    /// Let `assign` reach no files
    #[arg(long, conflicts_with = "dir")]
    no_files: bool,
    /// After `--`, the words that `paramstr` gives the program
    #[arg(value_name = "WORD")]
    words: Vec<OsString>,
}

impl Surroundings {
    pub fn folder(
        &self,
        program: &Program,
        reporter: &Reporter,
    ) -> CommandResult<Option<DiskFolder>> {
        let open = |path: &Path| DiskFolder::new(path, program.analysis().paths());
        match &self.dir {
            _ if self.no_files => Ok(None),
            // A program that uses no files must run even where the current folder is closed to it.
            None => Ok(open(Path::new(".")).ok()),
            Some(path) => open(path).map(Some).map_err(|error| {
                reporter.usage(format!(
                    "`--dir` names `{}`, which cannot be opened: {error}",
                    path.display()
                ))
            }),
        }
    }

    /// clap could insist on the `--` itself, but would then refuse a source's name after it.
    pub fn words(&self, reporter: &Reporter) -> CommandResult<Vec<Vec<u8>>> {
        let after_dashes = wild::args_os().skip_while(|word| word != "--").skip(1).count();
        if self.words.len() > after_dashes {
            let word = self.words[0].display();
            let text = format!("`{word}` is unexpected; words for the program go after `--`");
            return Err(reporter.usage(text));
        }
        Ok(self.words.iter().map(|word| word.as_encoded_bytes().to_vec()).collect())
    }
}
