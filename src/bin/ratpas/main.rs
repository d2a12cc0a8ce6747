//! The `ratpas` command: a thin layer of files, streams and exit statuses over the library.

mod arguments;
mod commands;
mod files;
mod reporter;
mod running;
mod standard_input;
mod views;

use std::process::ExitCode;

use clap::Parser;

/// The exit statuses, which are a promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    SourceErrors = 1,
    Usage = 2,
    RunTimeError = 3,
    Aborted = 4,
}

/// A step that fails has already told the user why.
type Step<T = ()> = Result<T, Status>;

fn main() -> ExitCode {
    let arguments = arguments::Arguments::parse();
    let reporter = reporter::Reporter {
        format: arguments.message_format,
        denies_warnings: arguments.deny_warnings,
    };
    let status = commands::dispatch(arguments.command, &reporter).err().unwrap_or(Status::Success);
    ExitCode::from(status as u8)
}
