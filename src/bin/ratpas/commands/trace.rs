//! `ratpas trace`.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use crate::CommandResult;
use crate::output::Output;
use crate::paths::is_standard_stream;
use crate::reporter::Reporter;
use crate::running::{self, RunFlags, Surroundings};
use crate::sources::{ProgramFile, Shown};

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
    pub fn execute(mut self, reporter: &Reporter) -> CommandResult {
        let program = self.program.compile(Shown::WrongResults, reporter)?;
        // A page is of no use on a terminal.
        let is_unnamed = !self.output.is_named() && io::stdout().is_terminal();
        if is_unnamed {
            self.output = Output::to(page_beside(&self.program.path, reporter)?);
        }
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
                    Some(_) => Box::new(running::Legible::new(io::stdout(), program.code_page())),
                    None => Box::new(io::sink()),
                };
                let trace = program.trace(input, &mut shown, &options, self.max_steps as usize);
                running::lift_time_limit();
                self.output.write(&trace.page, program.analysis(), reporter)?;
                if let Some(page) = self.output.file().filter(|_| is_unnamed) {
                    reporter.remark(&format!("wrote {}; open it in a browser", page.display()));
                }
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

/// `list.html` for `list.rat`. As nobody has named that file, it may replace only an earlier trace.
fn page_beside(source: &Path, reporter: &Reporter) -> CommandResult<PathBuf> {
    let page =
        if is_standard_stream(source) { Path::new("trace") } else { source }.with_extension("html");
    let is_trace = || {
        let mut start = Vec::new();
        let read = File::open(&page).and_then(|file| file.take(1024).read_to_end(&mut start));
        read.is_ok() && String::from_utf8_lossy(&start).contains("<title>A run of ")
    };
    if page.exists() && !(page.is_file() && is_trace()) {
        let text = format!("{} exists and is not a trace; name the page with `-o`", page.display());
        return Err(reporter.usage(text));
    }
    Ok(page)
}
