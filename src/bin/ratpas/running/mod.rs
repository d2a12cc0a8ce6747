//! Connects a running program to the terminal, to files on disk, and to Ctrl-C.

mod flags;
mod standard_input;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::time::Duration;

use ratpas::{Ending, ExternalFile, FileVariable, Interrupt, Outcome, Program, RunOptions};

use crate::reporter::Reporter;
use crate::{Status, Step};
pub use flags::RunFlags;
use standard_input::StandardInput;

/// How long a program that has been told to stop may stay blocked on a file or a full pipe.
const GRACE: Duration = Duration::from_secs(3);

struct DiskFile(PathBuf);

impl ExternalFile for DiskFile {
    fn name(&self) -> String {
        self.0.display().to_string()
    }

    fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(File::open(&self.0)?))
    }

    fn create(&self) -> io::Result<Box<dyn Write + '_>> {
        Ok(Box::new(File::create(&self.0)?))
    }
}

pub fn file_variable(program: &Program, name: &str) -> Result<FileVariable, String> {
    program.file_variable(name).ok_or_else(|| {
        format!("`--file` names `{name}`, which is no outermost file variable of the program")
    })
}

/// Sets up a run as the command line asks, and turns its outcome into messages and a status.
pub fn supervise(
    program: &Program,
    flags: &RunFlags,
    reporter: &Reporter,
    run: impl FnOnce(&mut dyn Read, RunOptions) -> Step<Outcome>,
) -> Step {
    let mut bound: Vec<(FileVariable, DiskFile)> = Vec::new();
    for (name, path) in &flags.files {
        let variable = file_variable(program, name).map_err(|text| reporter.usage(text))?;
        if bound.iter().any(|(other, _)| *other == variable) {
            return Err(reporter.usage(format!("`--file` binds `{name}` twice")));
        }
        bound.push((variable, DiskFile(path.clone())));
    }
    let interrupt = Interrupt::default();
    stop_on_signal_or_delay(&interrupt, flags.timeout);
    let mut options = flags.options();
    options.files = bound.iter().map(|(variable, file)| (*variable, file as _)).collect();
    options.timeout = flags.timeout;
    options.interrupt = Some(interrupt.clone());
    options.flush_lines = io::stdout().is_terminal();
    let outcome = run(&mut StandardInput::new(interrupt), options)?;
    reporter.show(&outcome.warnings);
    let (message, status) = match outcome.ending {
        Ending::Aborted => return Err(Status::Aborted),
        Ending::Failed(message) => (message, Status::RunTimeError),
        Ending::FileFailed(message) => (message, Status::Usage),
        _ => return Ok(()),
    };
    reporter.show([&message]);
    Err(status)
}

/// The machine stops by itself when interrupted. Only if it is blocked is the process ended.
fn stop_on_signal_or_delay(interrupt: &Interrupt, timeout: Option<Duration>) {
    let end_after = |delay: Duration| {
        std::thread::sleep(delay.saturating_add(GRACE));
        std::process::exit(Status::RunTimeError as i32)
    };
    let interrupt = interrupt.clone();
    // Without a handler, Ctrl-C still ends the process, only with no message.
    let _ = ctrlc::set_handler(move || {
        interrupt.raise();
        end_after(Duration::ZERO)
    });
    if let Some(timeout) = timeout {
        std::thread::spawn(move || end_after(timeout));
    }
}
