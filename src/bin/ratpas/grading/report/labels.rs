//! Short names for programs, in the report for a person.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::Path;

use super::by_program;
use crate::grading::batch::Graded;
use crate::grading::class::student_name;
use crate::grading::plan::Task;
use crate::grading::printable;

const MAX_LENGTH: usize = 40;

/// By the programs' paths.
pub type Labels<'a> = HashMap<&'a OsStr, String>;

/// If any path is long, each gives way to the student's name and the file's, where that is unique.
pub fn labels<'a>(grades: &[Graded<'a>]) -> Labels<'a> {
    let tasks: Vec<&Task> = by_program(grades).map(|runs| runs[0].task).collect();
    let whole = |task: &Task| printable::name(&task.program.path);
    let is_any_long = tasks.iter().any(|task| whole(task).chars().count() > MAX_LENGTH);
    let short: Vec<String> =
        tasks.iter().map(|task| if is_any_long { shortened(task) } else { whole(task) }).collect();
    let is_unique = |label: &String| short.iter().filter(|&other| other == label).count() == 1;
    let labels = tasks.iter().zip(&short);
    labels
        .map(|(task, label)| {
            (&*task.program.path, if is_unique(label) { label.clone() } else { whole(task) })
        })
        .collect()
}

fn shortened(task: &Task) -> String {
    let file = printable::name(Path::new(&task.program.path).file_name().unwrap_or_default());
    let student = student_name(task.student.as_ref());
    let label =
        if task.student == task.program.path { student } else { format!("{student}/{file}") };
    let letters: Vec<char> = label.chars().collect();
    if letters.len() <= MAX_LENGTH {
        return label;
    }
    let [start, end] =
        [&letters[..MAX_LENGTH - 16], &letters[letters.len() - 13..]].map(String::from_iter);
    format!("{start}...{end}")
}
