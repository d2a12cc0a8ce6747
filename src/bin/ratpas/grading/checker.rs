//! The teacher's checker, which is called as those of testlib are: `CHECKER input output answer`.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use ratpas::{CheckOptions, Ending, Language, Message, Program, RunOptions, Source};
use wait_timeout::ChildExt;

use super::printable::excerpt;
use super::trial::Bench;
use super::verdict::{Grade, Verdict};
use crate::running::DiskFolder;
use crate::sources::read_limited;

const FILES: [&str; 3] = ["input.txt", "output.txt", "answer.txt"];
const TIME_LIMIT: Duration = Duration::from_secs(30);
const MAX_OUTPUT: u64 = 1 << 20;

pub enum Checker {
    Compiled(Box<Program>),
    Executable(PathBuf),
}

/// A checker's exit status, if it has ended with one, and what it has to say.
type Answer = (Option<i64>, Vec<u8>);

impl Checker {
    /// The flags for submissions are not meant for a checker, so it chooses its own rules.
    pub fn load(path: &Path) -> io::Result<Result<Checker, Vec<Message>>> {
        if Language::of_path(path).is_none() {
            return Ok(Ok(Checker::Executable(path.canonicalize()?)));
        }
        let mut options = CheckOptions::default();
        options.chooses_rules = true;
        options.read_import = Some(&read_limited);
        let program =
            ratpas::check(&Source::new(path, read_limited(path)?), &options).into_program();
        Ok(program.map(|program| Checker::Compiled(Box::new(program))))
    }

    /// `texts` are the input, the program's output and the expected one.
    pub fn check(&self, bench: &Bench, texts: [&[u8]; 3]) -> Grade {
        let (status, said) =
            self.ask(bench, texts).unwrap_or_else(|error| (None, error.to_string().into()));
        let said = excerpt(said.trim_ascii(), 0, ratpas::CodePage::Utf8);
        let colon = if said.is_empty() { "" } else { ": " };
        match status {
            Some(0) => Grade::new(Verdict::Passed, ""),
            // A wrong answer, a wrong form, text left over, only some points, and too early an end.
            Some(1 | 2 | 4 | 7 | 8) => Grade::new(
                Verdict::WrongOutput,
                &format!("the checker refuses the output{colon}{said}"),
            ),
            Some(status) => Grade::new(
                Verdict::CheckerError,
                &format!("the checker ended with status {status}{colon}{said}"),
            ),
            None => Grade::new(Verdict::CheckerError, &format!("the checker failed{colon}{said}")),
        }
    }

    fn ask(&self, bench: &Bench, texts: [&[u8]; 3]) -> io::Result<Answer> {
        let scratch = tempfile::tempdir_in(bench.scratch_root)?;
        FILES
            .iter()
            .zip(texts)
            .try_for_each(|(name, text)| fs::write(scratch.path().join(name), text))?;
        match self {
            Checker::Compiled(program) => ask_program(program, bench, scratch.path()),
            Checker::Executable(path) => ask_executable(path, scratch.path()),
        }
    }
}

fn ask_program(program: &Program, bench: &Bench, scratch: &Path) -> io::Result<Answer> {
    let (folder, errors) = (DiskFolder::new(scratch, [])?, RefCell::new(Vec::new()));
    let take_errors = |bytes: &[u8]| errors.borrow_mut().extend_from_slice(bytes);
    let mut options = RunOptions::default();
    options.folder = Some(&folder);
    options.arguments = FILES.map(Vec::from).into();
    options.error_output = Some(&take_errors);
    options.max_output = Some(MAX_OUTPUT);

    let (outcome, output, _) = bench.run(program, b"", options, TIME_LIMIT);
    let said = [errors.take(), output].concat();
    Ok(match outcome.ending {
        Ending::Finished => (Some(0), said),
        Ending::Failed(message) | Ending::FileFailed(message) => (None, message.to_string().into()),
        _ => (Some(outcome.exit_code).filter(|&code| code != 0), said),
    })
}

fn ask_executable(path: &Path, scratch: &Path) -> io::Result<Answer> {
    let log = scratch.join("log");
    let (file, mut command) = (File::create(&log)?, Command::new(path));
    command
        .args(FILES)
        .current_dir(scratch)
        .stdin(Stdio::null())
        .stdout(file.try_clone()?)
        .stderr(file);
    let mut process = command.spawn()?;
    let Some(status) = process.wait_timeout(TIME_LIMIT)? else {
        process.kill().and(process.wait())?;
        return Err(io::ErrorKind::TimedOut.into());
    };
    Ok((status.code().map(i64::from), fs::read(log)?))
}
