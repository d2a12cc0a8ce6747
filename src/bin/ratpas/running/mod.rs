//! Connects a running program to the terminal, to files on disk, and to Ctrl-C.

mod bindings;
mod flags;
mod folder;
mod legible;
mod standard_input;
mod streams;
mod surroundings;
mod terminal;
mod watchdog;

use std::io::Read;
use std::path::Path;

use ratpas::{Outcome, Program, RunOptions};

use crate::CommandResult;
use crate::output::spare_sources;
use crate::reporter::Reporter;
pub use bindings::{Bindings, file_variable};
pub use flags::{Allowed, Binding, RunFlags, local_options};
pub use folder::DiskFolder;
pub use legible::Legible;
pub use streams::Streams;
pub use surroundings::Surroundings;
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

    let streams = Streams::new(program, flags.timeout);
    let error_output = |bytes: &[u8]| streams.write_error(bytes);

    let mut options = flags.options();
    options.files = bindings.files();
    options.timeout = flags.timeout;
    options.folder = folder.as_ref().map(|folder| folder as _);
    options.arguments = surroundings.words(reporter)?;
    streams.lend(&mut options, &error_output);

    let outcome = run(&mut streams.input(), options)?;
    streams.conclude(outcome, reporter)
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
