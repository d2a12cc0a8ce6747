//! Connects a running program to the terminal, to files on disk, and to Ctrl-C.

mod bindings;
mod flags;
mod folder;
mod legible;
mod standard_input;
mod surroundings;
mod terminal;
mod watchdog;

use std::cell::RefCell;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use ratpas::{Ending, Interrupt, Outcome, Program, RunOptions};

use crate::output::spare_sources;
use crate::reporter::Reporter;
use crate::{CommandResult, Status};
pub use bindings::{Bindings, file_variable};
pub use flags::{Binding, RunFlags};
pub use folder::DiskFolder;
pub use legible::Legible;
use standard_input::StandardInput;
pub use surroundings::Surroundings;
use terminal::Terminal;
pub use watchdog::lift_time_limit;

/// Sets up a run as the command line asks, and turns its outcome into messages and a status.
/// `result_file` is what `run` will write besides the program's own files.
pub fn supervise(
    program: &Program,
    flags: &RunFlags,
    surroundings: &Surroundings,
    result_file: Option<&Path>,
    reporter: &Reporter,
    run: impl FnOnce(&mut dyn Read, RunOptions) -> CommandResult<Outcome>,
) -> CommandResult {
    let bindings = bind(program, flags, result_file).map_err(|text| reporter.usage(text))?;
    let folder = surroundings.folder(program, reporter)?;

    let interrupt = Interrupt::default();
    let terminal = Terminal::new(interrupt.clone());
    let errors = RefCell::new(Legible::new(io::stderr(), program.code_page()));
    let error_output = |bytes: &[u8]| drop(errors.borrow_mut().write_all(bytes));
    watchdog::start(interrupt.clone(), flags.timeout);

    let mut options = flags.options();
    options.files = bindings.files();
    options.timeout = flags.timeout;
    options.interrupt = Some(interrupt.clone());
    options.flush_lines = io::stdout().is_terminal();
    options.folder = folder.as_ref().map(|folder| folder as _);
    options.arguments = surroundings.words(reporter)?;
    options.error_output = Some(&error_output);
    options.screen = io::stdout().is_terminal().then_some(&terminal);
    options.keyboard = io::stdin().is_terminal().then_some(&terminal);

    let outcome = run(&mut StandardInput::new(interrupt, program.code_page()), options)?;
    let has_failed = matches!(outcome.ending, Ending::Failed(_) | Ending::FileFailed(_));
    if has_failed || !outcome.warnings.is_empty() {
        terminal.make_room_for_messages();
    }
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

/// Refuses, before anything is written, every way in which the run could lose data.
fn bind(
    program: &Program,
    flags: &RunFlags,
    result_file: Option<&Path>,
) -> Result<Bindings, String> {
    let bindings = Bindings::new(program, &flags.files)?;
    bindings.spare_standard_input(program)?;
    if let Some(out) = result_file {
        spare_sources(out, program.analysis())?;
        bindings.spare(out)?;
    }
    Ok(bindings)
}
