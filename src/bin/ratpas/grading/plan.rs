//! Pairs the students' programs with the cases that each must pass.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::cases::{Case, Listing, is_part_of_case};
use super::class::{Origin, Roll, Student};
use super::printable;
use super::submission::holds_module;
use crate::CommandResult;
use crate::reporter::Reporter;
use crate::sources::SourceFlags;

/// One program on one case.
#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    pub program: Origin,
    pub case: Case,
    /// The place of the student whose program it is.
    pub student: OsString,
    /// The task stands for a missing program, for this reason. It counts only if the student has none.
    pub lack: Option<String>,
}

pub struct Planner<'a> {
    /// The cases for every program. Without them, each has those beside it.
    pub cases: Option<Vec<Case>>,
    /// The teacher's own files and folders, which may lie among the students'.
    pub teachers_own: Vec<&'a Path>,
    pub flags: &'a SourceFlags,
    pub reporter: &'a Reporter,
}

impl Planner<'_> {
    /// The tasks, program by program. It is wrong usage if there are none.
    pub fn plan(&self, paths: &[PathBuf]) -> CommandResult<Vec<Task>> {
        let students = self.students(paths)?;
        if students.iter().all(|student| student.programs.is_empty()) {
            return Err(self.reporter.usage("there is no program to test"));
        }

        let mut listings = BTreeMap::new();
        let (mut tasks, mut without_cases) = (Vec::new(), Vec::new());
        for student in &students {
            let task = |program: &Origin, case: &Case, lack: Option<String>| Task {
                program: program.clone(),
                case: case.clone(),
                student: student.place.clone().into(),
                lack,
            };
            for program in &student.programs {
                let path = Path::new(&program.path);
                let cases =
                    self.cases.clone().unwrap_or_else(|| self.cases_beside(path, &mut listings));
                tasks.extend(cases.iter().map(|case| task(program, case, None)));
                if cases.is_empty() && !holds_module(path, self.flags) {
                    without_cases.push(printable::name(path));
                }
            }
            if student.must_have_program {
                let missing =
                    Origin { path: student.place.clone().into(), archive: None, is_found: true };
                tasks.extend(
                    self.cases
                        .iter()
                        .flatten()
                        .map(|case| task(&missing, case, Some(student.lack()))),
                );
            }
        }

        if tasks.is_empty() {
            return Err(self.reporter.usage(
                "there are no cases: put NAME.in and NAME.out beside the program, or in the folder that `--cases` names",
            ));
        }
        if !without_cases.is_empty() {
            self.reporter
                .warn("no-cases", &format!("there are no cases for {}", without_cases.join(", ")));
        }
        Ok(tasks)
    }

    /// Each program is given once.
    fn students(&self, paths: &[PathBuf]) -> CommandResult<Vec<Student>> {
        let mut roll = Roll::new(&self.flags.language);
        paths.iter().try_for_each(|path| roll.add(path, self.cases.is_some(), self.reporter))?;

        let whole = |path: &Path| std::path::absolute(path).unwrap_or(path.into());
        let real = |path: &Path| path.canonicalize().ok();
        let own: Vec<PathBuf> = self.teachers_own.iter().filter_map(|path| real(path)).collect();
        let mut seen = BTreeSet::new();
        for student in &mut roll.students {
            let holds_own = real(&student.place)
                .is_some_and(|place| own.iter().any(|own| own.starts_with(&place)));
            let had_programs = !student.programs.is_empty();
            student.programs.retain(|program| {
                let path = Path::new(&program.path);
                let is_own = holds_own
                    && program.is_found
                    && !path.is_symlink()
                    && real(path).is_some_and(|it| own.contains(&it));
                !is_own && seen.insert(whole(path))
            });
            student.must_have_program &= !holds_own
                && !is_part_of_case(&student.place)
                && had_programs != student.programs.is_empty();
        }
        Ok(roll.students)
    }

    fn cases_beside(&self, program: &Path, listings: &mut BTreeMap<PathBuf, Listing>) -> Vec<Case> {
        let folder = program.parent().unwrap_or(program);
        let listing = listings.entry(folder.into()).or_insert_with(|| {
            let mut listing = Listing::beside_program(folder);
            keep_answered(&mut listing.cases, self.reporter);
            listing
        });
        listing.cases.iter().filter(|case| listing.is_for(case, program)).cloned().collect()
    }
}

/// Warns of each input that has no expected output, and drops it.
pub fn keep_answered(cases: &mut Vec<Case>, reporter: &Reporter) {
    for input in cases.extract_if(.., |case| case.expected.is_none()).filter_map(|case| case.input)
    {
        reporter
            .warn("no-cases", &format!("{} has no .out, so it is no case", printable::name(input)));
    }
}
