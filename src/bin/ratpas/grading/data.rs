//! The files that a run is given, or must leave.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use ratpas::Language;

use super::flags::TrialFlags;
use crate::folders::{has_extension, walk};

pub struct DataFile {
    pub original: PathBuf,
    /// Its path from the scratch folder.
    pub place: PathBuf,
}

pub fn files_under(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<DataFile> {
    let files = walk(folder, |path| !path.is_symlink() && is_wanted(path)).into_iter();
    let placed = |original: PathBuf| {
        Some(DataFile { place: original.strip_prefix(folder).ok()?.to_owned(), original })
    };
    files.filter_map(placed).collect()
}

/// What `--dir` and `--file` give to every run. Sources and expected outputs are no data.
pub fn shared_data(flags: &TrialFlags, expected: &[OsString]) -> Vec<DataFile> {
    let real = |path: &Path| path.canonicalize().ok();
    let expected =
        LazyCell::new(|| HashSet::<_>::from_iter(expected.iter().map(|path| real(path.as_ref()))));
    let is_data = |path: &Path| {
        Language::of_path(path).is_none()
            && !has_extension(path, "out")
            && !expected.contains(&real(path))
    };
    let of_folder = flags.dir.iter().flat_map(|folder| files_under(folder, is_data));
    let bound = flags.run.files.iter().filter(|binding| binding.path.is_file());
    let bound =
        bound.map(|file| DataFile { original: file.path.clone(), place: confined(&file.path) });
    of_folder.chain(bound).collect()
}

/// A path without the parts that would lead out of the scratch folder.
pub fn confined(path: &Path) -> PathBuf {
    path.components().filter(|part| matches!(part, Component::Normal(_))).collect()
}
