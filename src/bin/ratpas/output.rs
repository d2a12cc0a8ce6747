//! Writes a command's result, to standard output or to a file.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use ratpas::Analysis;

use crate::Step;
use crate::paths::{is_same_file, is_standard_stream};
use crate::reporter::Reporter;

#[derive(Args)]
pub struct Output {
    /// Write to a file instead of standard output
    #[arg(short, long = "output", value_name = "OUT", value_hint = ValueHint::FilePath)]
    out: Option<PathBuf>,
}

impl Output {
    /// Nothing if the result goes to standard output.
    pub fn file(&self) -> Option<&Path> {
        self.out.as_deref().filter(|out| !is_standard_stream(out))
    }

    /// Writes what was made of a program, but never over one of its sources.
    pub fn write(&self, text: &str, analysis: &Analysis, reporter: &Reporter) -> Step {
        self.spare_sources(analysis, reporter)?;
        write(self.file().unwrap_or(Path::new("-")), text.as_bytes(), reporter)
    }

    /// Refuses a file that is one of the program's sources, under whatever name.
    pub fn spare_sources(&self, analysis: &Analysis, reporter: &Reporter) -> Step {
        let Some(out) = self.file() else { return Ok(()) };
        match analysis.paths().find(|source| is_same_file(source, out)) {
            Some(source) => Err(reporter.usage(format!(
                "writing to {} would replace the source {}",
                out.display(),
                source.display()
            ))),
            None => Ok(()),
        }
    }
}

/// Writes a file whole or not at all. `-` is standard output.
pub fn write(path: &Path, bytes: &[u8], reporter: &Reporter) -> Step {
    if is_standard_stream(path) {
        return print(bytes, reporter);
    }
    replace(path, bytes).map_err(|error| reporter.cannot("write", path, &error))
}

/// Writes to standard output. A closed pipe is no failure.
pub fn print(bytes: &[u8], reporter: &Reporter) -> Step {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(reporter.cannot("write", Path::new("the standard output"), &error))
        }
        _ => Ok(()),
    }
}

/// Writes beside the file and then renames, so that a failure leaves the old contents.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(device) if !device.is_file() => return fs::write(path, bytes),
        Some(file) if file.permissions().readonly() => {
            return Err(ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    // Through a symbolic link, it is the file behind it that is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    let mut temporary = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    temporary.write_all(bytes)?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.persist(&path).map(drop).map_err(|failure| failure.error)
}
