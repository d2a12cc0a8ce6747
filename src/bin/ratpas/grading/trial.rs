//! Runs one program on one case, in a scratch folder of its own.

use std::cell::Cell;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use ratpas::{Ending, Interrupt, Program};
use tempfile::TempDir;

use super::breakdown::Breakdown;
use super::cases::Case;
use super::clock::SkippingClock;
use super::data::{DataFile, confined, shared_data};
use super::difference::{input_shown, judge};
use super::flags::TrialFlags;
use super::stopwatch::Stopwatch;
use super::verdict::{Grade, Verdict};
use crate::running::{Binding, Bindings, DiskFolder};

pub struct Bench<'a> {
    flags: &'a TrialFlags,
    stopwatch: &'a Stopwatch,
    shared_data: Vec<DataFile>,
    /// Where the scratch folders are made.
    scratch_root: &'a Path,
    /// One that a run has left empty. Making another takes longer than most runs.
    spare_scratch: Option<TempDir>,
    pub has_busy_thread: Cell<bool>,
}

impl<'a> Bench<'a> {
    pub fn new(flags: &'a TrialFlags, stopwatch: &'a Stopwatch, scratch_root: &'a Path) -> Self {
        Bench {
            flags,
            stopwatch,
            shared_data: shared_data(flags),
            scratch_root,
            spare_scratch: None,
            has_busy_thread: Cell::new(false),
        }
    }

    pub fn grade(&mut self, program: &Program, case: &Case) -> Grade {
        self.grade_in_scratch(program, case).unwrap_or_else(|error| {
            Grade::new(
                Verdict::RunTimeError,
                &format!("the case's files cannot be read or copied: {error}"),
            )
        })
    }

    fn grade_in_scratch(&mut self, program: &Program, case: &Case) -> io::Result<Grade> {
        let spare = self.spare_scratch.take();
        let scratch = spare.map_or_else(|| tempfile::tempdir_in(self.scratch_root), Ok)?;
        let grade = self.run(program, case, scratch.path())?;
        if scratch.path().read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
            self.spare_scratch = Some(scratch);
        }
        Ok(grade)
    }

    fn run(&self, program: &Program, case: &Case, scratch: &Path) -> io::Result<Grade> {
        let expected = case.expected.as_ref().map_or(Ok(Vec::new()), fs::read)?;
        let input = case.input.as_ref().map_or(Ok(Vec::new()), fs::read)?;
        for DataFile { original, place } in self.shared_data.iter().chain(&case.files("files")) {
            let copy = make_room(scratch, place)?;
            io::copy(&mut File::open(original)?, &mut File::create(copy)?)?;
        }
        let bound = self.flags.run.files.iter().map(|Binding { name, path }| {
            Ok(Binding { name: name.clone(), path: make_room(scratch, &confined(path))? })
        });
        let bindings = match Bindings::new(program, &bound.collect::<io::Result<Vec<_>>>()?) {
            Ok(bindings) => bindings,
            Err(reason) => return Ok(Grade::new(Verdict::SourceError, &reason)),
        };
        let (folder, interrupt) = (DiskFolder::new(scratch, [])?, Interrupt::default());
        let clock = SkippingClock::default();
        let mut options = self.flags.options(expected.len());
        options.platform = &clock;
        options.files = bindings.files();
        options.folder = (!self.flags.no_files).then_some(&folder);
        options.interrupt = Some(interrupt.clone());

        let mut output = Vec::new();
        let (outcome, spent) =
            self.stopwatch.time(self.flags.time_limit(), interrupt, Breakdown::RunStuck, || {
                program.run(&mut &input[..], &mut output, &options)
            });
        self.has_busy_thread.update(|was| was || outcome.is_still_compiling);
        let mut grade = self.failure(outcome.ending).unwrap_or_else(|| {
            judge(self.flags.comparison, &expected, &output, program.code_page())
        });
        if grade.verdict != Verdict::Passed {
            grade.details.insert_str(0, &input_shown(&input, program.code_page()));
        }
        Ok(Grade { seconds: spent.as_secs_f64(), ..grade })
    }

    fn failure(&self, ending: Ending) -> Option<Grade> {
        let message = match ending {
            Ending::Finished => return None,
            Ending::Failed(message) | Ending::FileFailed(message) => message,
            _ => {
                return Some(Grade::new(
                    Verdict::RunTimeError,
                    "the program ran `abort`, or `halt` with a status",
                ));
            }
        };
        Some(match message.code() {
            "stopped" => {
                let (place, limit) = (message.location(), self.flags.time_limit().as_secs_f64());
                let text = format!("{place}: the limit of {limit} s of processor time ran out");
                Grade::new(Verdict::TimeLimit, &text).showing(&message)
            }
            "out-of-memory" | "endless-recursion" => {
                Grade::of_message(Verdict::MemoryLimit, &message)
            }
            "output-limit" => Grade::of_message(Verdict::OutputLimit, &message),
            _ => Grade::of_message(Verdict::RunTimeError, &message),
        })
    }
}

/// The whole path of a file in the scratch folder, whose own folder then exists.
fn make_room(scratch: &Path, place: &Path) -> io::Result<PathBuf> {
    let path = scratch.join(place);
    fs::create_dir_all(path.parent().unwrap_or(scratch))?;
    Ok(path)
}
