//! `ratpas disasm`.

use clap::Args;

use crate::CommandResult;
use crate::output::Output;
use crate::reporter::Reporter;
use crate::sources::{ProgramFile, Shown};

#[derive(Args)]
#[command(after_help = "Example:\n  ratpas disasm queens.rat --no-optimize")]
pub struct Disasm {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    output: Output,
    /// Print the bytecode as it was compiled
    #[arg(long)]
    no_optimize: bool,
}

impl Disasm {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let program = self.program.compile(Shown::WrongResults, reporter)?;
        self.output.write(&program.disassemble(!self.no_optimize), program.analysis(), reporter)
    }
}
