//! Finds the cases in a folder, under the names that teachers and judges give their files.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use ratpas::Language;
use serde::{Deserialize, Serialize};

use super::data::{DataFile, files_under};
use crate::folders::{has_extension, natural_order};

/// Where a package of Kattis or of Polygon keeps its cases.
const PACKAGE_FOLDERS: [&str; 2] = ["data", "tests"];

/// The paths are `OsString`s because only those go through JSON whole.
#[derive(Clone, Serialize, Deserialize)]
pub struct Case {
    pub name: OsString,
    /// The path without an extension.
    stem: OsString,
    pub input: Option<OsString>,
    pub expected: Option<OsString>,
}

impl Case {
    /// The files in the folder that is named after the case, with this extension.
    pub fn files(&self, extension: &str) -> Vec<DataFile> {
        let folder = Path::new(&self.stem).with_added_extension(extension);
        if folder.is_dir() && !folder.is_symlink() {
            files_under(&folder, |_| true)
        } else {
            Vec::new()
        }
    }
}

pub fn is_part_of_case(folder: &Path) -> bool {
    has_extension(folder, "files") || has_extension(folder, "expected")
}

/// What one folder holds.
pub struct Listing {
    /// Each has an input, an expected output, or both.
    pub cases: Vec<Case>,
    sources: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

impl Listing {
    /// The folder that the teacher has named. If it has no cases, those of the folders in it count.
    pub fn of_teacher(folder: &Path) -> io::Result<Listing> {
        let mut listing = Listing::read(folder, true)?;
        if !listing.cases.is_empty() {
            return Ok(listing);
        }

        let is_of_package =
            |inner: &PathBuf| PACKAGE_FOLDERS.iter().any(|name| inner.ends_with(name));
        let package = listing.folders.iter().find(|inner| is_of_package(inner));
        if let Some(inner) = package {
            return Listing::of_teacher(inner);
        }
        for inner in &listing.folders {
            for mut case in Listing::of_teacher(inner)?.cases {
                case.name = [inner.file_name().unwrap_or_default(), &case.name].join("/".as_ref());
                listing.cases.push(case);
            }
        }
        Ok(listing)
    }

    /// A program's folder may be a submission's: its links are not followed, and it is no error if
    /// it cannot be read.
    pub fn beside_program(folder: &Path) -> Listing {
        Listing::read(folder, false).unwrap_or(Listing {
            cases: vec![],
            sources: vec![],
            folders: vec![],
        })
    }

    fn read(folder: &Path, is_trusted: bool) -> io::Result<Listing> {
        let names =
            fs::read_dir(Path::new(".").join(folder))?.flatten().map(|entry| entry.file_name());
        let shown = names.filter(|name| !name.as_encoded_bytes().starts_with(b"."));
        let mut paths: Vec<PathBuf> = shown.map(|name| folder.join(name)).collect();
        paths.sort_by_cached_key(|path| (natural_order(path), path.clone()));
        let (mut files, mut folders): (Vec<_>, Vec<_>) =
            paths.into_iter().partition(|path| path.is_file());
        files.retain(|file| is_trusted || !file.is_symlink());
        folders.retain(|inner| inner.is_dir() && !inner.is_symlink() && !is_part_of_case(inner));

        // In this order, `NAME.in` and `NAME.out` replace any other file of their case.
        files.sort_by_key(|file| has_extension(file, "in") || has_extension(file, "out"));
        let mut cases = BTreeMap::new();
        for file in &files {
            let Some((name, role)) = role_of(file, is_trusted) else { continue };
            let stem = folder.join(&name);
            let case = cases.entry(natural_order(&stem)).or_insert(Case {
                name,
                stem: stem.into(),
                input: None,
                expected: None,
            });
            *(if role == Role::Input { &mut case.input } else { &mut case.expected }) =
                Some(file.into());
        }

        files.retain(|file| Language::of_path(file).is_some());
        Ok(Listing { cases: cases.into_values().collect(), sources: files, folders })
    }

    /// A case that is named after a program is for that one alone. Any other is for them all.
    pub fn is_for(&self, case: &Case, program: &Path) -> bool {
        let likeness = |source: &Path| {
            let stem = source.file_stem().unwrap_or_default();
            suffix_after(stem, &case.name).map(|_| stem.len())
        };
        likeness(program) >= self.sources.iter().filter_map(|source| likeness(source)).max()
    }
}

#[derive(PartialEq)]
enum Role {
    Input,
    Expected,
}

/// The name of the case that a file belongs to. Beside a program, a plain `output.txt` is only
/// what its last run has left.
fn role_of(file: &Path, is_trusted: bool) -> Option<(OsString, Role)> {
    let stem = file.file_stem()?;
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
    let lower = stem.to_string_lossy().to_lowercase();
    let numbered = |word: &str| {
        let number = lower.strip_prefix(word)?.trim_start_matches(['_', '-', '.']);
        if number.is_empty() && is_trusted {
            Some("case".into())
        } else {
            is_number(number).then(|| number.into())
        }
    };
    match &*file.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
        "in" => Some((stem.into(), Role::Input)),
        "out" | "ans" => Some((stem.into(), Role::Expected)),
        "" if is_number(&lower) => Some((stem.into(), Role::Input)),
        "a" if is_number(&lower) => Some((stem.into(), Role::Expected)),
        "txt" => Option::or(
            numbered("input").map(|name| (name, Role::Input)),
            numbered("output").map(|name| (name, Role::Expected)),
        ),
        _ => None,
    }
}

/// What a case's name adds to a program's, if it is named after it: `sum`, `sum2` or `sum-zero`.
pub fn suffix_after<'a>(stem: &OsStr, case: &'a OsStr) -> Option<&'a [u8]> {
    let suffix = case.as_encoded_bytes().strip_prefix(stem.as_encoded_bytes())?;
    suffix.first().is_none_or(|next| b"-_. 0123456789".contains(next)).then_some(suffix)
}
