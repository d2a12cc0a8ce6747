//! Finds the programs, and the cases that each must pass.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Component, Path, PathBuf};

use ratpas::Language;
use serde::{Deserialize, Serialize};

use super::flags::TrialFlags;
use super::printable;
use super::submission::holds_module;
use crate::CommandResult;
use crate::folders::{natural_order, sources_in, walk};
use crate::reporter::Reporter;
use crate::sources::{LanguageChoice, SourceFlags};

/// One program on one case. The paths are `OsString`s because only those go through JSON whole.
#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    pub program: OsString,
    /// The program was found in a folder, and not named.
    pub is_found: bool,
    /// The case's `NAME.out`.
    pub expected: OsString,
    pub input: Option<OsString>,
}

impl Task {
    pub fn case(&self) -> &OsStr {
        Path::new(&self.expected).file_stem().unwrap_or_default()
    }

    /// The files in the case's `NAME.files`.
    pub fn data(&self) -> Vec<DataFile> {
        let folder = Path::new(&self.expected).with_extension("files");
        if folder.is_dir() && !folder.is_symlink() {
            files_under(&folder, |_| true)
        } else {
            Vec::new()
        }
    }
}

/// A file that a run gets a copy of.
pub struct DataFile {
    pub original: PathBuf,
    /// The case's path from the scratch folder.
    pub place: PathBuf,
}

fn files_under(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<DataFile> {
    let files = walk(folder, |path| !path.is_symlink() && is_wanted(path)).into_iter();
    let placed = |original: PathBuf| {
        Some(DataFile { place: original.strip_prefix(folder).ok()?.to_owned(), original })
    };
    files.filter_map(placed).collect()
}

/// What `--dir` and `--file` give to every run. Sources and expected outputs are no data.
pub fn shared_data(flags: &TrialFlags) -> Vec<DataFile> {
    let is_data = |path: &Path| Language::of_path(path).is_none() && !has_extension(path, "out");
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

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}

/// The tasks, program by program. It is wrong usage if there are none.
pub fn plan(
    paths: &[PathBuf],
    cases: Option<&Path>,
    flags: &SourceFlags,
    reporter: &Reporter,
) -> CommandResult<Vec<Task>> {
    let programs = find_programs(paths, &flags.language, reporter)?;
    let mut listings = BTreeMap::new();
    let (mut tasks, mut without_cases) = (Vec::new(), Vec::new());
    for (program, is_found) in &programs {
        let folder = cases.unwrap_or(program.parent().unwrap_or(program));
        if !listings.contains_key(folder) {
            listings.insert(folder, Listing::read(folder, cases.is_some(), reporter)?);
        }
        let listing = &listings[folder];
        let own =
            listing.outputs.iter().filter(|out| cases.is_some() || listing.is_for(out, program));
        let before = tasks.len();
        tasks.extend(own.map(|expected| Task {
            program: program.into(),
            is_found: *is_found,
            expected: expected.into(),
            input: listing.inputs.get(&expected.with_extension("")).map(Into::into),
        }));
        if tasks.len() == before && !holds_module(program, flags) {
            without_cases.push(printable::name(program));
        }
    }

    match without_cases.join(", ") {
        _ if programs.is_empty() => return Err(reporter.usage("there is no program to test")),
        _ if tasks.is_empty() => {
            return Err(reporter.usage(
                "there are no cases: put NAME.in and NAME.out beside the program, or in the folder that `--cases` names",
            ));
        }
        names if names.is_empty() => {}
        names => reporter.warn("no-cases", &format!("there are no cases for {names}")),
    }
    Ok(tasks)
}

/// Each program once, and whether it was found in a folder.
fn find_programs(
    paths: &[PathBuf],
    language: &LanguageChoice,
    reporter: &Reporter,
) -> CommandResult<Vec<(PathBuf, bool)>> {
    let mut programs = Vec::new();
    for path in paths {
        if fs::metadata(path).map_err(|error| reporter.cannot("read", path, &error))?.is_dir() {
            let found = sources_in(path, |source| language.of(source));
            programs.extend(found.into_iter().map(|source| (source, true)));
        } else {
            language.require(path, reporter)?;
            programs.push((path.clone(), false));
        }
    }
    let mut seen = BTreeSet::new();
    programs.retain(|(path, _)| seen.insert(std::path::absolute(path).unwrap_or(path.clone())));
    Ok(programs)
}

/// What one folder holds.
struct Listing {
    outputs: Vec<PathBuf>,
    /// By the path without its extension.
    inputs: BTreeMap<PathBuf, PathBuf>,
    sources: Vec<PathBuf>,
}

impl Listing {
    /// A folder that `--cases` does not name may be a submission's: its links are not followed,
    /// and it is no error if it cannot be read.
    fn read(folder: &Path, is_named: bool, reporter: &Reporter) -> CommandResult<Listing> {
        let names: Vec<OsString> = match fs::read_dir(Path::new(".").join(folder)) {
            Ok(entries) => entries.flatten().map(|entry| entry.file_name()).collect(),
            Err(error) if is_named => return Err(reporter.cannot("read", folder, &error)),
            Err(_) => Vec::new(),
        };
        let shown = names.iter().filter(|name| !name.as_encoded_bytes().starts_with(b"."));
        let mut files: Vec<PathBuf> = shown.map(|name| folder.join(name)).collect();
        files.retain(|file| file.is_file() && (is_named || !file.is_symlink()));
        files.sort_by_cached_key(|file| natural_order(&file.with_extension("")));

        let ending =
            |extension| files.iter().filter(move |file| has_extension(file, extension)).cloned();
        let listing = Listing {
            outputs: ending("out").collect(),
            inputs: ending("in").map(|input| (input.with_extension(""), input)).collect(),
            sources: files
                .iter()
                .filter(|file| Language::of_path(file).is_some())
                .cloned()
                .collect(),
        };

        let answered: BTreeSet<_> =
            listing.outputs.iter().map(|out| out.with_extension("")).collect();
        for (_, input) in listing.inputs.iter().filter(|&(name, _)| !answered.contains(name)) {
            reporter.warn(
                "no-cases",
                &format!("{} has no .out, so it is no case", printable::name(input)),
            );
        }
        Ok(listing)
    }

    /// A case that is named after a program is for that one alone. Any other is for them all.
    fn is_for(&self, case: &Path, program: &Path) -> bool {
        let likeness = |source: &Path| {
            let [case, stem] = [case, source].map(|path| path.file_stem().unwrap_or_default());
            suffix_after(stem, case).map(|_| stem.len())
        };
        likeness(program) >= self.sources.iter().filter_map(|source| likeness(source)).max()
    }
}

/// What a case's name adds to a program's, if it is named after it: `sum`, `sum2` or `sum-zero`.
pub fn suffix_after<'a>(stem: &OsStr, case: &'a OsStr) -> Option<&'a [u8]> {
    let suffix = case.as_encoded_bytes().strip_prefix(stem.as_encoded_bytes())?;
    suffix.first().is_none_or(|next| b"-_. 0123456789".contains(next)).then_some(suffix)
}
