//! Finds the sources in folders.

use std::path::{Path, PathBuf};

use ratpas::Language;
use walkdir::{DirEntry, WalkDir};

use crate::CommandResult;
use crate::paths::is_standard_stream;
use crate::reporter::Reporter;
use crate::sources::each;

/// The files and links at any depth, in order, leaving out hidden ones. No link is followed.
/// A folder that cannot be read is given as if it were a file, so that reading it reports that.
pub fn walk(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(folder).sort_by_key(|entry| natural_order(entry.path()));
    let found = entries.into_iter().filter_entry(is_shown).filter_map(|entry| match entry {
        Ok(entry) => (entry.path().is_file() && is_wanted(entry.path())).then(|| entry.into_path()),
        Err(error) => error.path().map(Path::to_owned),
    });
    found.collect()
}

/// The sources whose extension agrees with the language that the command would read them in.
pub fn sources_in(folder: &Path, read_as: impl Fn(&Path) -> Option<Language>) -> Vec<PathBuf> {
    walk(folder, |path| Language::of_path(path).is_some_and(|found| read_as(path) == Some(found)))
}

/// A key by which `case2` comes before `case10`.
pub fn natural_order(path: &Path) -> Vec<(usize, Vec<u8>)> {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_vec()))
        .collect()
}

/// Handles every file, and every source in a folder. Fails with the gravest status among them.
pub fn each_source(
    paths: &[PathBuf],
    read_as: impl Fn(&Path) -> Option<Language>,
    reporter: &Reporter,
    handle: impl Fn(&Path) -> CommandResult,
) -> CommandResult {
    each(paths, |path| {
        if is_standard_stream(path) || !path.is_dir() {
            return handle(path);
        }
        let mut sources = sources_in(path, &read_as);
        sources.retain(|source| !source.is_symlink());
        if sources.is_empty() {
            return Err(
                reporter.usage(format!("{} holds no source for this command", path.display()))
            );
        }
        each(&sources, &handle)
    })
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}
