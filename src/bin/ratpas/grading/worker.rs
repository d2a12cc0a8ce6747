//! A process that grades one task after another. It is this program again, with the same arguments
//! and a hidden flag. It reads each task as a line of JSON, and writes the grade as another.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::time::Duration;

use ratpas::Interrupt;
use serde::{Deserialize, Serialize};

use super::breakdown::Breakdown;
use super::class::Origin;
use super::flags::TrialFlags;
use super::plan::Task;
use super::stopwatch::Stopwatch;
use super::submission::{Loader, Submission};
use super::trial::Bench;
use super::verdict::Grade;
use crate::room;

const MAX_COMPILE_TIME: Duration = Duration::from_secs(30);

#[derive(Serialize, Deserialize)]
pub struct Reply {
    /// Nothing for a source that is no program.
    pub grade: Option<Grade>,
    /// The run has left a thread at work, whose time would be charged to the next.
    pub must_retire: bool,
}

/// The worker's side. It compiles a program once for all the tasks of it that come in a row.
pub fn serve(flags: &TrialFlags, denies_warnings: bool, scratch_root: &Path) -> io::Result<()> {
    let stopwatch = Stopwatch::start();
    let mut bench = Bench::new(flags, &stopwatch, scratch_root);
    let mut loader = Loader::new(&flags.source, denies_warnings);
    let mut loaded: Option<(Origin, Submission)> = None;
    for line in io::stdin().lines() {
        let task: Task = serde_json::from_str(&line?)?;
        loaded.take_if(|(program, _)| *program != task.program);
        let (_, submission) = loaded.get_or_insert_with(|| {
            loader.open(&task.program);
            let load = || loader.load(&task.program, flags.source.options());
            let load =
                || room::within(flags.compile_memory(), Breakdown::CompilingTooLarge as i32, load);
            let (submission, _) = stopwatch.time(
                MAX_COMPILE_TIME,
                Interrupt::default(),
                Breakdown::CompilingStuck,
                load,
            );
            (task.program.clone(), submission)
        });
        let grade = match submission {
            Submission::Sound(program) => Some(bench.grade(program, &task.case)),
            Submission::Refused(grade) => Some(grade.clone()),
            Submission::NoProgram => None,
        };
        send(&Reply { grade, must_retire: bench.has_busy_thread.get() }, io::stdout())?;
    }
    Ok(())
}

fn send(message: &impl Serialize, mut stream: impl Write) -> io::Result<()> {
    stream.write_all((serde_json::to_string(message)? + "\n").as_bytes())?;
    stream.flush()
}

/// The batch's side.
pub struct Worker {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Worker {
    pub fn start(scratch_root: &Path) -> io::Result<Worker> {
        let mut arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
        let after_command = arguments.iter().position(|word| word == "test").map_or(0, |at| at + 1);
        arguments.splice(after_command..after_command, ["--worker".into(), scratch_root.into()]);
        let mut command = Command::new(std::env::current_exe()?);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn()?;
        let replies = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Worker { process, replies })
    }

    /// An error is the status of a worker that the task has ended.
    pub fn grade(&mut self, task: &Task) -> Result<Reply, Option<ExitStatus>> {
        self.ask(task).map_err(|_| self.end())
    }

    fn ask(&mut self, task: &Task) -> io::Result<Reply> {
        send(task, self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?)?;
        let mut line = String::new();
        self.replies.read_line(&mut line)?;
        Ok(serde_json::from_str(&line)?)
    }

    /// Waiting closes the worker's input, which tells it to end.
    fn end(&mut self) -> Option<ExitStatus> {
        self.process.wait().ok()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.end();
    }
}
