//! Finds the files of a program through the caller, and adds them to the sources.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, codes};
use crate::limits;
use crate::source::{Charset, CodePage, SourceFile, Sources, decode, decode_in};

/// Gives the bytes of an imported or included file, or of a unit.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// Gives the path of a file whose name differs from this one's only in letter case.
pub type FindSpelling<'a> = &'a dyn Fn(&Path) -> Option<PathBuf>;

/// What the caller knows of the files of a program.
#[derive(Clone, Copy, Default)]
pub struct Access<'a> {
    pub read: Option<ReadFile<'a>>,
    pub find_spelling: Option<FindSpelling<'a>>,
    /// For the files that are not Unicode, in place of a guess.
    pub code_page: Option<CodePage>,
    /// How the main file is saved, if its text comes from an editor.
    pub saved_as: Option<Charset>,
}

pub struct Files<'a> {
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub access: Access<'a>,
}

/// A byte of a file takes at most this many once it is decoded.
const MAX_GROWTH: usize = 3;
const MEBIBYTE: usize = 1 << 20;

impl Files<'_> {
    /// Adds a file, and gives its place among the sources if it holds text that can be read.
    pub fn add(&mut self, path: PathBuf, bytes: &[u8]) -> Option<usize> {
        let too_large = bytes.len() > limits::SOURCE_BYTES
            || self.sources.size() + MAX_GROWTH * bytes.len() > limits::PROGRAM_BYTES;
        // A unit may have too few letters for a guess of its own.
        let earlier = Some(self.sources.code_page()).filter(|page| page.has_one_byte_letters());
        let mut decoded =
            decode_in(self.access.code_page.or(earlier), if too_large { &[] } else { bytes });
        if let Some(charset) = self.access.saved_as.filter(|_| self.sources.files().is_empty()) {
            decoded.encoding.charset = charset;
        }
        let is_binary = decoded.is_binary;
        let file = self.sources.add(path, if is_binary { decode(&[]) } else { decoded });
        if too_large || is_binary {
            self.diagnostics.push(if too_large { oversized(file) } else { binary(file) });
            return None;
        }
        Some(self.sources.files().len() - 1)
    }

    /// Reads the file that a name stands for, or gives the reason that there is none.
    /// Names ignore case, and file systems often do not.
    pub fn seek(
        &self,
        folder: &Path,
        name: &str,
        extensions: &[&str],
    ) -> Result<(PathBuf, Vec<u8>), String> {
        let path_of = |stem: &str, extension: &str| {
            folder.join(if extension.is_empty() {
                stem.to_owned()
            } else {
                format!("{stem}.{extension}")
            })
        };
        let (lower, upper) = (name.to_lowercase(), name.to_uppercase());
        let capitalised: String = upper.chars().take(1).chain(lower.chars().skip(1)).collect();

        let mut usual = Vec::new();
        for stem in [name, &lower, &upper, &capitalised] {
            for extension in extensions.iter().flat_map(|&end| [end.to_owned(), end.to_uppercase()])
            {
                let path = path_of(stem, &extension);
                usual.extend((!usual.contains(&path)).then_some(path));
            }
        }
        let others = extensions
            .iter()
            .filter_map(|extension| self.access.find_spelling?(&path_of(name, extension)));

        let mut reason = format!("there is no file {}", usual[0].display());
        for path in usual.into_iter().chain(others) {
            match self.access.read.map(|read| read(&path)) {
                Some(Ok(bytes)) => return Ok((path, bytes)),
                Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => {
                    reason = format!("{} cannot be read: {error}", path.display());
                }
                _ => {}
            }
        }
        Err(reason)
    }
}

fn oversized(file: &SourceFile) -> Diagnostic {
    let text = format!(
        "the source is too large: the limit is {} MiB for a file and {} MiB for a program",
        limits::SOURCE_BYTES / MEBIBYTE,
        limits::PROGRAM_BYTES / MEBIBYTE
    );
    Diagnostic::new(codes::SOURCE_TOO_LARGE, file.span(0..0), text)
}

fn binary(file: &SourceFile) -> Diagnostic {
    Diagnostic::new(codes::BINARY_FILE, file.span(0..0), "this is a binary file, not source text")
        .help("give the file that holds the program's text; a word processor must save it as plain text")
}
