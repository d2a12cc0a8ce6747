//! The `ratpas` command: a thin layer of files, streams and exit statuses over the library.

mod arguments;
mod commands;
mod ctrl_c;
mod debugging;
mod folders;
mod grading;
mod output;
mod paths;
mod replace;
mod reporter;
mod room;
mod running;
mod sources;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};

use arguments::Arguments;
use reporter::{Format, Reporter};
use sources::RULES_VARIABLE;

/// The exit statuses, which are a promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    SourceErrors = 1,
    Usage = 2,
    RunTimeError = 3,
    Aborted = 4,
}

/// A command that fails has already told the user why.
type CommandResult<T = ()> = Result<T, Status>;

fn main() -> ExitCode {
    room::with_deep_stack(execute)
}

fn execute() -> ExitCode {
    let arguments = match Arguments::try_parse_from(wild::args_os()) {
        Ok(arguments) => arguments,
        Err(error) => return ExitCode::from(refuse(&with_origin(error)) as u8),
    };
    let reporter =
        Reporter { format: arguments.message_format, denies_warnings: arguments.deny_warnings };
    let result = arguments.command.execute(Arguments::command, &reporter);
    ExitCode::from(result.err().unwrap_or(Status::Success) as u8)
}

/// Reports wrong arguments in the format that they ask for. Help and the version also come here.
fn refuse(error: &clap::Error) -> Status {
    match arguments::format_among_wrong_arguments() {
        Some(format @ (Format::Short | Format::Json)) if error.use_stderr() => {
            let text = error.to_string();
            let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error:");
            let line = cause.split_whitespace().collect::<Vec<_>>().join(" ");
            Reporter { format, denies_warnings: false }.usage(line)
        }
        _ => error.exit(),
    }
}

/// Blames the environment for a wrong value that came from there, and not the flag.
fn with_origin(mut error: clap::Error) -> clap::Error {
    let value = std::env::var(RULES_VARIABLE).ok().map(ContextValue::String);
    if value.is_some() && error.get(ContextKind::InvalidValue) == value.as_ref() {
        error.insert(ContextKind::InvalidArg, ContextValue::String(RULES_VARIABLE.to_owned()));
    }
    error
}
