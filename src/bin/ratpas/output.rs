//! Writes a command's result, to standard output or to a file.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use ratpas::Analysis;

use crate::CommandResult;
use crate::paths::{Identity, InheritedStream, is_standard_stream};
use crate::replace::replace;
use crate::reporter::Reporter;

#[derive(Args)]
pub struct Output {
    /// Write to a file instead of standard output
    #[arg(short, long = "output", value_name = "OUT", value_hint = ValueHint::FilePath)]
    out: Option<PathBuf>,
}

impl Output {
    pub fn to(file: PathBuf) -> Output {
        Output { out: Some(file) }
    }

    /// Whether `-o` is given, if only as `-`.
    pub fn is_named(&self) -> bool {
        self.out.is_some()
    }

    /// Nothing if the result goes to standard output.
    pub fn file(&self) -> Option<&Path> {
        self.out.as_deref().filter(|out| !is_standard_stream(out))
    }

    /// Writes what was made of a program, but never over one of its sources.
    pub fn write(&self, text: &str, analysis: &Analysis, reporter: &Reporter) -> CommandResult {
        let Some(out) = self.file() else { return print(text.as_bytes(), reporter) };
        spare_sources(out, analysis).map_err(|text| reporter.usage(text))?;
        let written = match InheritedStream::at(out) {
            Some(InheritedStream::Output) => return print(text.as_bytes(), reporter),
            Some(stream) => stream.writer().and_then(|mut to| to.write_all(text.as_bytes())),
            None => replace(out, text.as_bytes()),
        };
        written.map_err(|error| reporter.cannot("write", out, &error))
    }
}

/// Refuses to write to one of a program's sources, under whatever name.
pub fn spare_sources(out: &Path, analysis: &Analysis) -> Result<(), String> {
    let is_out = |source: &&Path| Identity::of_source(source).is_some_and(|file| file.is_at(out));
    analysis.paths().find(is_out).map_or(Ok(()), |source| {
        Err(format!("writing to {} would replace the source {}", out.display(), source.display()))
    })
}

/// Writes a file whole or not at all. `-` is standard output.
pub fn write(path: &Path, bytes: &[u8], reporter: &Reporter) -> CommandResult {
    if is_standard_stream(path) {
        return print(bytes, reporter);
    }
    replace(path, bytes).map_err(|error| reporter.cannot("write", path, &error))
}

/// Writes to standard output. A closed pipe is no failure.
pub fn print(bytes: &[u8], reporter: &Reporter) -> CommandResult {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(reporter.cannot("write", Path::new("the standard output"), &error))
        }
        _ => Ok(()),
    }
}
