//! A process that grades one task after another. It is this program again, with the same arguments
//! and a hidden flag. It reads lines of JSON, the paths of all expected outputs and then each task,
//! and answers each task with a line.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};

use serde::{Deserialize, Serialize};

use super::plan::Task;
use super::verdict::Grade;

#[derive(Serialize, Deserialize)]
pub struct Reply {
    /// Nothing for a source that is no program.
    pub grade: Option<Grade>,
    /// The run has left a thread at work, whose time would be charged to the next.
    pub must_retire: bool,
}

pub fn send(message: &impl Serialize, mut stream: impl Write) -> io::Result<()> {
    stream.write_all((serde_json::to_string(message)? + "\n").as_bytes())?;
    stream.flush()
}

pub struct Worker {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Worker {
    pub fn start(scratch_root: &Path, all_expected: &[&OsString]) -> io::Result<Worker> {
        let mut arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
        let after_command = arguments.iter().position(|word| word == "test").map_or(0, |at| at + 1);
        arguments.splice(after_command..after_command, ["--worker".into(), scratch_root.into()]);
        let mut command = Command::new(std::env::current_exe()?);
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn()?;
        let replies = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        send(&all_expected, process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?)?;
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
