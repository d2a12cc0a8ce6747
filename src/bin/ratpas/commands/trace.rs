//! `ratpas trace`.

use std::io::{self, Write};

use clap::Args;

use crate::Step;
use crate::output::Output;
use crate::reporter::Reporter;
use crate::running::{self, RunFlags, Surroundings};
use crate::sources::{ProgramFile, Shown};

/// Record a run as a web page that steps through it
#[derive(Args)]
#[command(after_help = "Example:\n  ratpas trace list.rat -o run.html")]
pub struct Trace {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: RunFlags,
    #[command(flatten)]
    surroundings: Surroundings,
    /// Stop the recording, and the program, after this many steps
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    max_steps: u32,
}

impl Trace {
    pub fn execute(self, reporter: &Reporter) -> Step {
        let program = self.program.compile(Shown::WrongResults, reporter)?;
        running::supervise(
            program,
            &self.flags,
            &self.surroundings,
            self.output.file(),
            reporter,
            |input, mut options| {
                // The page shows the output as plain text.
                options.screen = None;
                // The program's prompts show as usual, unless the page itself goes to standard output.
                let mut shown: Box<dyn Write> = match self.output.file() {
                    Some(_) => Box::new(io::stdout()),
                    None => Box::new(io::sink()),
                };
                let trace = program.trace(input, &mut shown, &options, self.max_steps as usize);
                running::lift_time_limit();
                self.output.write(&trace.page, program.analysis(), reporter)?;
                if trace.is_cut_short {
                    let steps = self.max_steps;
                    let text = format!(
                        "the recording stopped after {steps} steps; `--max-steps` allows more"
                    );
                    reporter.warn("step-limit", &text);
                }
                Ok(trace.outcome)
            },
        )
    }
}
