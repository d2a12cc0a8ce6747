//! `ratpas symbols`.

use clap::{Args, ValueEnum};
use ratpas::SymbolsFormat;

use crate::CommandResult;
use crate::output::Output;
use crate::reporter::Reporter;
use crate::sources::ProgramFile;

#[derive(Args)]
#[command(after_help = "Example:\n  ratpas symbols words.rat --format json")]
pub struct Symbols {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    output: Output,
    /// How to write them
    #[arg(long, default_value = "table")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Json,
}

impl Symbols {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let format = match self.format {
            Format::Table => SymbolsFormat::Table,
            Format::Json => SymbolsFormat::Json,
        };
        self.program.despite_errors(reporter, |analysis| {
            self.output.write(&analysis.symbols(format), analysis, reporter)
        })
    }
}
