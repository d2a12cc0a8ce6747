//! Finds the files of a program through the caller, and adds them to the sources.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, codes};
use crate::limits;
use crate::source::{SourceFile, Sources, decode};

/// Gives the bytes of an imported or included file, or of a unit.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

pub struct Files<'a> {
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub read: Option<ReadFile<'a>>,
}

impl Files<'_> {
    /// Adds a file, and gives its place among the sources if it holds text that can be read.
    pub fn add(&mut self, path: PathBuf, bytes: &[u8]) -> Option<usize> {
        let too_large = bytes.len() > limits::SOURCE_BYTES
            || self.sources.size() + 3 * bytes.len() > limits::PROGRAM_BYTES;
        let decoded = decode(if too_large { &[] } else { bytes });
        let is_binary = decoded.is_binary;
        let file = self.sources.add(path, if is_binary { decode(&[]) } else { decoded });
        if too_large || is_binary {
            self.diagnostics.push(if too_large { oversized(file) } else { binary(file) });
            return None;
        }
        Some(self.sources.files().len() - 1)
    }

    /// The first of these files that can be read, or else the reason that none can.
    pub fn read_first(&self, paths: &[PathBuf]) -> Result<(PathBuf, Vec<u8>), String> {
        let mut reason = format!("there is no file {}", paths[0].display());
        for path in paths {
            match self.read.map(|read| read(path)) {
                Some(Ok(bytes)) => return Ok((path.clone(), bytes)),
                Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => {
                    reason = format!("{} cannot be read: {error}", path.display());
                }
                _ => {}
            }
        }
        Err(reason)
    }
}

/// The paths that a name may stand for. Names ignore case, and file systems often do not.
pub fn spellings(folder: &Path, name: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let (lower, upper) = (name.to_lowercase(), name.to_uppercase());
    let capitalised: String = upper.chars().take(1).chain(lower.chars().skip(1)).collect();
    let mut paths = Vec::new();
    for stem in [name, &lower, &upper, &capitalised] {
        for extension in extensions.iter().flat_map(|end| [end.to_string(), end.to_uppercase()]) {
            let dot = if extension.is_empty() { "" } else { "." };
            let path = folder.join(format!("{stem}{dot}{extension}"));
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
    }
    paths
}

fn oversized(file: &SourceFile) -> Diagnostic {
    let text = format!(
        "the source is too large: the limit is {} MiB for a file and {} MiB for a program",
        limits::SOURCE_BYTES >> 20,
        limits::PROGRAM_BYTES >> 20
    );
    Diagnostic::new(codes::SOURCE_TOO_LARGE, file.span(0..0), text)
}

fn binary(file: &SourceFile) -> Diagnostic {
    Diagnostic::new(codes::BINARY_FILE, file.span(0..0), "this is a binary file, not source text")
        .help("give the file that holds the program's text; a word processor must save it as plain text")
}
