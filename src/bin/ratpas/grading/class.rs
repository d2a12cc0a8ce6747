//! Finds the students under a path, and the programs of each.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::archive::{self, Archive, Member, is_archive};
use super::printable;
use super::submission::language_of;
use crate::CommandResult;
use crate::folders::{natural_order, walk};
use crate::reporter::Reporter;
use crate::sources::LanguageChoice;

/// Moodle names what a student hands in `NAME_NUMBER_assignsubmission_KIND`.
const MOODLE_MARK: &str = "_assignsubmission_";
const FILES_NAMED: usize = 3;

/// Where a program is.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub path: OsString,
    /// The file on the disk that holds it, if that is an archive.
    pub archive: Option<OsString>,
    /// The program was found in a folder, and not named.
    pub is_found: bool,
}

pub struct Student {
    /// The folder, archive or file that was handed in.
    pub place: PathBuf,
    pub programs: Vec<Origin>,
    /// The other files, in words.
    others: Vec<String>,
    /// A loose file is a student's only if it is a program.
    pub must_have_program: bool,
}

impl Student {
    /// What to say if no program turns up.
    pub fn lack(&self) -> String {
        let modules = self
            .programs
            .iter()
            .map(|module| format!("the module {}", file_name(module.path.as_ref())));
        let found: Vec<String> = modules.chain(self.others.iter().cloned()).collect();
        match found.len() {
            0 => "there is no file".to_owned(),
            1..=FILES_NAMED => format!("there is no program, only {}", found.join(", ")),
            count => format!(
                "there is no program among {count} files, such as {}",
                found[..FILES_NAMED].join(", ")
            ),
        }
    }
}

fn file_name(path: &Path) -> String {
    printable::name(path.file_name().unwrap_or_default())
}

/// The name that a student's folder, archive or file gives.
pub fn student_name(place: &Path) -> String {
    let name = file_name(place);
    if let Some((start, _)) = name.split_once(MOODLE_MARK) {
        return start.rsplit_once('_').map_or(start, |(name, _)| name).to_owned();
    }
    let is_file = !place.is_dir() && (is_archive(place) || language_of(place).is_some());
    let bare = name.strip_suffix(".txt").unwrap_or(&name).rsplit_once('.').filter(|_| is_file);
    bare.map_or(name.clone(), |(stem, _)| stem.to_owned())
}

pub struct Roll<'a> {
    pub students: Vec<Student>,
    /// By `identity`.
    positions: HashMap<PathBuf, usize>,
    language: &'a LanguageChoice,
}

impl<'a> Roll<'a> {
    pub fn new(language: &'a LanguageChoice) -> Self {
        Roll { students: Vec::new(), positions: HashMap::new(), language }
    }

    /// Archives in a folder are opened only if `is_class`, as they have no cases beside them.
    pub fn add(&mut self, path: &Path, is_class: bool, reporter: &Reporter) -> CommandResult {
        let unreadable = |error| reporter.cannot("read", path, &error);
        if fs::metadata(path).map_err(unreadable)?.is_dir() {
            self.add_folder(path, is_class);
        } else if is_archive(path) {
            let members = archive::open(path).map_err(unreadable)?;
            self.add_archive(&wrapper(path, &members), path, &members);
        } else {
            if language_of(path).is_none() {
                self.language.require(path, reporter)?;
            }
            let program = Origin { path: path.into(), archive: None, is_found: false };
            self.student_at(path.into()).programs.push(program);
        }
        Ok(())
    }

    fn add_folder(&mut self, class: &Path, opens_archives: bool) {
        let first = self.students.len();
        for file in walk(class, |_| true) {
            if is_archive(&file) && opens_archives && !file.is_symlink() {
                match archive::open(&file) {
                    Ok(members) if members.is_empty() => {
                        self.note(class, &file, None, &Member::Folder)
                    }
                    Ok(members) => self.add_archive(class, &file, &members),
                    Err(error) => {
                        self.note(class, &file, None, &Member::Unreadable(error.to_string()))
                    }
                }
            } else {
                self.note(class, &file, None, &Member::Other);
            }
        }

        // The walk has met no empty folder, and no link to a folder.
        for entry in fs::read_dir(class).into_iter().flatten().flatten() {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".")
                || entry.file_name() == "__MACOSX";
            let folder = entry.path();
            if folder.is_dir()
                && !is_hidden
                && !self.students.iter().any(|student| student.place.starts_with(&folder))
            {
                let link =
                    folder.is_symlink().then(|| Member::Unreadable("it is a link".to_owned()));
                self.note(class, &folder, None, &link.unwrap_or(Member::Folder));
            }
        }
        self.students[first..].sort_by_cached_key(|student| path_order(&student.place));
        self.positions =
            (0..).zip(&self.students).map(|(at, student)| (identity(&student.place), at)).collect();
    }

    fn add_archive(&mut self, class: &Path, file: &Path, members: &Archive) {
        let mut members = Vec::from_iter(members);
        members.sort_by_cached_key(|(path, _)| path_order(path));
        let is_download = members.iter().any(|(path, _)| is_from_moodle(path));
        for (path, member) in members {
            if is_from_moodle(path) || !is_download {
                self.note(class, path, Some(file), member);
            }
        }
    }

    /// Gives a file or a folder to its student.
    fn note(&mut self, class: &Path, path: &Path, archive: Option<&Path>, member: &Member) {
        let mut below_class = path.ancestors().take_while(|&folder| folder != class);
        let of_moodle =
            below_class.clone().filter(|part| file_name(part).contains(MOODLE_MARK)).last();
        let Some(place) = of_moodle.or(below_class.by_ref().last()) else { return };
        let is_wanted =
            |found| self.language.lang.is_none() || self.language.of(path) == Some(found);
        let is_program = language_of(path).is_some_and(is_wanted);

        let student = self.student_at(place.into());
        student.must_have_program |= place != path
            || of_moodle.is_some()
            || !matches!(member, Member::Other | Member::Source(_));
        match member {
            Member::Folder => {}
            Member::Unreadable(reason) => {
                student.others.push(format!("{}, which cannot be read ({reason})", file_name(path)))
            }
            _ if is_program => student.programs.push(Origin {
                path: path.into(),
                archive: archive.map(Into::into),
                is_found: true,
            }),
            _ => student.others.push(file_name(path)),
        }
    }

    fn student_at(&mut self, place: PathBuf) -> &mut Student {
        let position = *self.positions.entry(identity(&place)).or_insert(self.students.len());
        if position == self.students.len() {
            self.students.push(Student {
                place,
                programs: vec![],
                others: vec![],
                must_have_program: false,
            });
        }
        &mut self.students[position]
    }
}

/// Moodle may give one student several folders or files, which start alike.
fn identity(place: &Path) -> PathBuf {
    let name = file_name(place);
    name.split_once(MOODLE_MARK).map_or(place.into(), |(start, _)| place.with_file_name(start))
}

fn is_from_moodle(path: &Path) -> bool {
    path.to_string_lossy().contains(MOODLE_MARK)
}

fn path_order(path: &Path) -> Vec<impl Ord + use<>> {
    path.iter().map(|part| natural_order(part.as_ref())).collect()
}

/// The folder that holds the whole of an archive, or else the archive.
fn wrapper(archive: &Path, members: &Archive) -> PathBuf {
    let first = members
        .keys()
        .last()
        .and_then(|path| path.ancestors().find(|part| part.parent() == Some(archive)));
    let wraps = |folder: &&Path| {
        !is_from_moodle(folder)
            && members.keys().all(|path| path.starts_with(folder))
            && members.keys().any(|path| path != folder)
    };
    first.filter(wraps).unwrap_or(archive).into()
}
