//! `ratpas test`.

use std::io;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use clap::{Args, ValueHint};
use ratpas::Interrupt;

use crate::grading::{self, Case, Format, Listing, Planner, TrialFlags, Verdict};
use crate::reporter::Reporter;
use crate::{CommandResult, Status, output};

/// Run programs on pairs of NAME.in and NAME.out, and report which pass
#[derive(Args)]
#[command(after_help = "Examples:
  ratpas test sum.rat
  ratpas test submissions --cases cases --format csv > marks.csv

Exit status:
  0  every run passed
  1  some did not
  2  wrong usage, or no cases")]
pub struct Test {
    /// The programs, or folders or zip files of them
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// The folder of the cases [default: those beside each program]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    cases: Option<PathBuf>,
    /// How many runs go on at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// How to write the report
    #[arg(long, default_value = "human")]
    format: Format,
    #[command(flatten)]
    flags: TrialFlags,
    /// Serve the batch that started this process, with scratch folders under this one
    #[arg(long, hide = true)]
    worker: Option<PathBuf>,
}

impl Test {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let trouble = |error: io::Error| reporter.cannot("run", Path::new("the tests"), &error);
        if let Some(scratch_root) = &self.worker {
            return grading::serve(&self.flags, reporter.denies_warnings, scratch_root)
                .map_err(trouble);
        }
        if let Some(folder) = &self.flags.dir {
            folder.read_dir().map_err(|error| reporter.cannot("read", folder, &error))?;
        }

        let teachers_own =
            [&self.cases, &self.flags.dir].into_iter().filter_map(Option::as_deref).collect();
        let planner = Planner {
            cases: self.common_cases(reporter)?,
            teachers_own,
            flags: &self.flags.source,
            reporter,
        };
        let tasks = planner.plan(&self.paths)?;
        let jobs = self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let interrupt = interrupt_on_ctrl_c();
        let grades = grading::grade_all(&tasks, jobs, &interrupt).map_err(trouble)?;
        if interrupt.is_raised() {
            return Err(reporter.placeless(
                "stopped",
                "the tests were interrupted",
                Status::RunTimeError,
            ));
        }

        if grades.is_empty() {
            return Err(reporter.usage("there is no program to test, only modules"));
        }
        let is_colored = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        output::print(&self.format.render(&grades, is_colored).map_err(trouble)?, reporter)?;
        let all_passed = grades.iter().all(|graded| graded.grade.verdict == Verdict::Passed);
        if all_passed { Ok(()) } else { Err(Status::SourceErrors) }
    }

    fn common_cases(&self, reporter: &Reporter) -> CommandResult<Option<Vec<Case>>> {
        let Some(folder) = &self.cases else { return Ok(None) };
        let listing =
            Listing::of_teacher(folder).map_err(|error| reporter.cannot("read", folder, &error))?;
        let mut cases = listing.cases;
        grading::keep_answered(&mut cases, reporter);
        Ok(Some(cases))
    }
}

/// The batch winds down instead of ending at once, so that its scratch folders are removed.
fn interrupt_on_ctrl_c() -> Interrupt {
    let interrupt = Interrupt::default();
    let raiser = interrupt.clone();
    crate::ctrl_c::catch(move || raiser.raise());
    interrupt
}
