//! The flags that say how each trial is run and judged.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};

use super::comparison::Comparison;
use crate::running::RunFlags;
use crate::sources::SourceFlags;

const DEFAULT_TIME: Duration = Duration::from_secs(5);
const DEFAULT_MEMORY: usize = 256 << 20;
const DEFAULT_OUTPUT: u64 = 16 << 20;

#[derive(Args)]
#[command(
    mut_arg("timeout", |flag| flag.help("The most processor time for a run [default: 5]")),
    mut_arg("max_memory", |flag| flag.help("The most memory for a run [default: 256]")),
    mut_arg("max_output", |flag| flag.help("The most that a run may write [default: 16]")),
)]
pub struct TrialFlags {
    #[command(flatten)]
    pub comparison: Comparison,
    /// Let this program judge each output, as a checker of testlib does
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::FilePath, conflicts_with_all = ["unit", "exact", "tolerance"])]
    pub checker: Option<PathBuf>,
    /// Give each case's input in a file of this name too
    #[arg(long, value_name = "NAME", conflicts_with = "no_files")]
    pub input_file: Option<PathBuf>,
    /// Judge the file of this name, and not the standard output
    #[arg(long, value_name = "NAME", conflicts_with = "no_files")]
    pub output_file: Option<PathBuf>,
    #[command(flatten)]
    pub source: SourceFlags,
    #[command(flatten)]
    pub run: RunFlags,
    /// Run the bytecode as it was compiled
    #[arg(long)]
    no_optimize: bool,
    /// Copy this folder's data files into each run's scratch folder
    #[arg(long, value_name = "PATH", value_hint = ValueHint::DirPath)]
    pub dir: Option<PathBuf>,
    /// Let `assign` reach no files
    #[arg(long, conflicts_with = "dir")]
    pub no_files: bool,
    /// The words that `paramstr` gives each program
    #[arg(value_name = "WORD", last = true)]
    words: Vec<OsString>,
}

impl TrialFlags {
    pub fn time_limit(&self) -> Duration {
        self.run.timeout.unwrap_or(DEFAULT_TIME)
    }

    /// A low limit for runs is not meant for the compiler.
    pub fn compile_memory(&self) -> usize {
        self.run
            .max_memory
            .map_or(DEFAULT_MEMORY, |_| self.run.options().max_memory.max(DEFAULT_MEMORY))
    }

    /// The options of `run`, with a limit wherever the flags set none.
    /// The default never refuses an output as long as the expected one.
    pub fn options<'a>(&self, expected_bytes: u64) -> ratpas::RunOptions<'a> {
        let mut options = self.run.options();
        if self.run.max_memory.is_none() {
            options.max_memory = DEFAULT_MEMORY;
        }
        options.max_output.get_or_insert(DEFAULT_OUTPUT.max(2 * expected_bytes));
        options.optimize = !self.no_optimize;
        options.arguments = self.words.iter().map(|word| word.as_encoded_bytes().into()).collect();
        options
    }
}
