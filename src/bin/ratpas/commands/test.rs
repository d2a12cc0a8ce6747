//! `ratpas test`.

use std::io;
use std::num::NonZero;
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use clap::{Args, ValueHint};
use ratpas::Interrupt;

use crate::folders::has_extension;
use crate::grading::{self, Case, Checker, Format, Graded, Listing, Planner, TrialFlags, Verdict};
use crate::reporter::Reporter;
use crate::{CommandResult, Status, output};

#[derive(Args)]
#[command(after_help = "Examples:
  ratpas test sum.rat
  ratpas test submissions --cases cases --grades marks.csv --feedback pages

Exit status:
  0  every run passed
  1  some did not
  2  wrong usage, no cases, or a checker or solution that fails")]
pub struct Test {
    /// The programs, or folders or zip files of them
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// The folder of the cases [default: those beside each program]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    cases: Option<PathBuf>,
    /// Take the expected outputs from this program [default cases: those beside it]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    solution: Option<PathBuf>,
    /// How many runs go on at once [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// How to write the report
    #[arg(long, default_value = "human")]
    format: Format,
    /// Also write a spreadsheet with each student's points
    #[arg(long, value_name = "FILE.csv", value_hint = ValueHint::FilePath)]
    grades: Option<PathBuf>,
    /// Also write a page for each student into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    feedback: Option<PathBuf>,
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
        self.check_paths(reporter)?;

        let scratch_root =
            tempfile::Builder::new().prefix("ratpas-test-").tempdir().map_err(trouble)?;
        let interrupt = interrupt_on_ctrl_c();
        let teachers_own =
            [&self.cases, &self.solution, &self.flags.checker, &self.flags.dir, &self.feedback];
        let planner = Planner {
            cases: self.common_cases(scratch_root.path(), reporter)?,
            teachers_own: teachers_own.into_iter().filter_map(Option::as_deref).collect(),
            flags: &self.flags.source,
            reporter,
        };
        let tasks = planner.plan(&self.paths)?;
        let jobs = self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let grades =
            grading::grade_all(&tasks, jobs, scratch_root.path(), &interrupt).map_err(trouble)?;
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
        self.report(&grades, reporter)
    }

    /// Refuses now what would otherwise fail every run, or destroy a file after them.
    fn check_paths(&self, reporter: &Reporter) -> CommandResult {
        if let Some(folder) = &self.flags.dir {
            folder.read_dir().map_err(|error| reporter.cannot("read", folder, &error))?;
        }
        if let Some(path) = &self.flags.checker {
            let checker =
                Checker::load(path).map_err(|error| reporter.cannot("read", path, &error))?;
            reporter.accept(checker).map_err(|_| reporter.usage("the checker does not compile"))?;
        }
        if self.grades.as_ref().is_some_and(|path| !has_extension(path, "csv")) {
            return Err(reporter.usage("`--grades` needs a name that ends in .csv"));
        }
        Ok(())
    }

    fn common_cases(
        &self,
        scratch_root: &Path,
        reporter: &Reporter,
    ) -> CommandResult<Option<Vec<Case>>> {
        let beside_solution = self.solution.as_deref().and_then(Path::parent);
        let Some(folder) = self.cases.as_deref().or(beside_solution) else { return Ok(None) };
        let listing =
            Listing::of_teacher(folder).map_err(|error| reporter.cannot("read", folder, &error))?;
        let mut cases = listing.cases;
        if let Some(solution) = &self.solution {
            grading::solve(solution, &mut cases, &self.flags, scratch_root, reporter)?;
        }
        grading::keep_answered(&mut cases, reporter);
        Ok(Some(cases))
    }

    fn report(&self, grades: &[Graded], reporter: &Reporter) -> CommandResult {
        let is_colored = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let report = self.format.render(grades, is_colored);
        output::print(
            &report.map_err(|error| reporter.cannot("write", Path::new("the report"), &error))?,
            reporter,
        )?;
        if !matches!(self.format, Format::Human) {
            grading::remedies(grades).for_each(|remedy| reporter.remark(&remedy));
        }

        if let Some(path) = &self.grades {
            let book = grading::grade_book::render(grades)
                .map_err(|error| reporter.cannot("write", path, &error))?;
            output::write(path, &book, reporter)?;
        }
        if let Some(folder) = &self.feedback {
            std::fs::create_dir_all(folder)
                .map_err(|error| reporter.cannot("write", folder, &error))?;
            for (name, page) in grading::feedback::pages(grades) {
                output::write(&folder.join(name), page.as_bytes(), reporter)?;
            }
        }

        if grades.iter().any(|graded| graded.grade.verdict == Verdict::CheckerError) {
            return Err(reporter.usage("the checker has failed, so some runs are not judged"));
        }
        if grades.iter().all(|graded| graded.grade.has_passed()) {
            Ok(())
        } else {
            Err(Status::SourceErrors)
        }
    }
}

/// The batch winds down instead of ending at once, so that its scratch folders are removed.
fn interrupt_on_ctrl_c() -> Interrupt {
    let interrupt = Interrupt::default();
    let raiser = interrupt.clone();
    crate::ctrl_c::catch(move || raiser.raise());
    interrupt
}
