//! `ratpas run`.

use clap::Args;

use crate::CommandResult;
use crate::reporter::Reporter;
use crate::running::{self, RunFlags, Surroundings};
use crate::sources::{ProgramFile, Shown};

#[derive(Args)]
#[command(after_help = "Examples:
  ratpas run queens.rat
  ratpas run report.pas --file marks=marks.txt --timeout 5")]
pub struct Run {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    flags: RunFlags,
    #[command(flatten)]
    surroundings: Surroundings,
    /// Run the bytecode as it was compiled
    #[arg(long)]
    no_optimize: bool,
}

impl Run {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let program = self.program.compile(Shown::WrongResults, reporter)?;
        running::supervise(
            program,
            &self.flags,
            &self.surroundings,
            None,
            reporter,
            |input, mut options| {
                options.optimize = !self.no_optimize;
                Ok(program.run(input, &mut std::io::stdout().lock(), &options))
            },
        )
    }
}
