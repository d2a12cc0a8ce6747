//! Runs one program on one case, in a scratch folder of its own.

use std::cell::Cell;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ratpas::{Ending, Interrupt, Outcome, Program, RunOptions};
use tempfile::TempDir;

use super::breakdown::Breakdown;
use super::cases::Case;
use super::clock::SkippingClock;
use super::data::{DataFile, confined, shared_data};
use super::flags::TrialFlags;
use super::stopwatch::Stopwatch;
use super::verdict::{Grade, Verdict};
use crate::running::{Binding, Bindings, DiskFolder};

/// What a run has done.
#[derive(Default)]
pub struct Trial {
    /// Why it did not end normally, or left no output.
    pub failure: Option<Grade>,
    pub seconds: f64,
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    pub prompts: Vec<Range<usize>>,
    /// The other files that the case expects, each with what the run has left.
    pub files: Vec<(DataFile, Vec<u8>)>,
}

pub struct Bench<'a> {
    pub flags: &'a TrialFlags,
    pub stopwatch: Stopwatch,
    shared_data: Vec<DataFile>,
    /// Where the scratch folders are made.
    pub scratch_root: &'a Path,
    /// One that a run has left empty. Making another takes longer than most runs.
    spare_scratch: Cell<Option<TempDir>>,
    pub has_busy_thread: Cell<bool>,
}

impl<'a> Bench<'a> {
    /// No run is given the `expected` outputs.
    pub fn new(flags: &'a TrialFlags, scratch_root: &'a Path, expected: &[OsString]) -> Self {
        Bench {
            flags,
            stopwatch: Stopwatch::start(),
            shared_data: shared_data(flags, expected),
            scratch_root,
            spare_scratch: Cell::default(),
            has_busy_thread: Cell::default(),
        }
    }

    pub fn try_case(
        &self,
        program: &Program,
        case: &Case,
        finds_prompts: bool,
    ) -> io::Result<Trial> {
        let spare = self.spare_scratch.take();
        let scratch = spare.map_or_else(|| tempfile::tempdir_in(self.scratch_root), Ok)?;
        let trial = self.try_in(scratch.path(), program, case, finds_prompts)?;
        if scratch.path().read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
            self.spare_scratch.set(Some(scratch));
        }
        Ok(trial)
    }

    fn try_in(
        &self,
        scratch: &Path,
        program: &Program,
        case: &Case,
        finds_prompts: bool,
    ) -> io::Result<Trial> {
        let flags = self.flags;
        let [input_file, output_file] =
            [&flags.input_file, &flags.output_file].map(|name| name.as_deref().map(confined));
        let input = case.input.as_ref().map_or(Ok(Vec::new()), fs::read)?;
        for DataFile { original, place } in self.shared_data.iter().chain(&case.files("files")) {
            io::copy(&mut File::open(original)?, &mut File::create(make_room(scratch, place)?)?)?;
        }
        if let Some(place) = &input_file {
            fs::write(make_room(scratch, place)?, &input)?;
        }

        let bound = flags.run.files.iter().map(|Binding { name, path }| {
            Ok(Binding { name: name.clone(), path: make_room(scratch, &confined(path))? })
        });
        let bindings = match Bindings::new(program, &bound.collect::<io::Result<Vec<_>>>()?) {
            Ok(bindings) => bindings,
            Err(reason) => {
                return Ok(Trial {
                    failure: Some(Grade::new(Verdict::SourceError, &reason)),
                    ..Trial::default()
                });
            }
        };
        let (mut folder, expected_files) = (DiskFolder::new(scratch, [])?, case.files("expected"));
        folder.caseless.extend(input_file.into_iter().chain(output_file.clone()));
        folder.caseless.extend(expected_files.iter().map(|file| file.place.clone()));

        let expected_bytes =
            case.expected.as_ref().map_or(Ok(0), |path| fs::metadata(path).map(|it| it.len()))?;
        let mut options = flags.options(expected_bytes);
        options.files = bindings.files();
        options.folder = (!flags.no_files).then_some(&folder);
        options.finds_prompts = finds_prompts && output_file.is_none();
        let (outcome, output, spent) = self.run(program, &input, options, flags.time_limit());

        let mut failure = self.failure(outcome.ending);
        let mut left_at = |place: &Path| {
            fs::read(scratch.join(place)).unwrap_or_else(|_| {
                let text = format!("the program has written no file {}", place.display());
                failure.get_or_insert(Grade::new(Verdict::WrongOutput, &text));
                Vec::new()
            })
        };
        let output = output_file.map_or(output, |place| left_at(&place));
        let files = expected_files.into_iter().map(|file| (left_at(&file.place), file));
        let files = files.map(|(bytes, file)| (file, bytes)).collect();
        Ok(Trial {
            failure,
            seconds: spent.as_secs_f64(),
            input,
            output,
            prompts: outcome.prompts,
            files,
        })
    }

    /// Gives the outcome, the output and the processor time.
    pub fn run(
        &self,
        program: &Program,
        mut input: &[u8],
        options: RunOptions,
        limit: Duration,
    ) -> (Outcome, Vec<u8>, Duration) {
        let (clock, interrupt, mut output) =
            (SkippingClock::default(), Interrupt::default(), Vec::new());
        let mut options = options;
        options.platform = &clock;
        options.interrupt = Some(interrupt.clone());
        let run = || program.run(&mut input, &mut output, &options);
        let (outcome, spent) = self.stopwatch.time(limit, interrupt, Breakdown::RunStuck, run);
        self.has_busy_thread.update(|was| was || outcome.is_still_compiling);
        (outcome, output, spent)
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
