//! A spreadsheet with a row for each student, and a point for each case passed.

use std::io;

use super::{by_program, by_student, without_formula};
use crate::grading::batch::Graded;
use crate::grading::class::student_name;
use crate::grading::printable;
use crate::grading::verdict::Verdict;

/// Without it, Excel reads the names in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

pub fn render(grades: &[Graded]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::from(BYTE_ORDER_MARK));
    writer.write_record(["student", "points", "possible", "program", "remark"])?;
    for own in by_student(grades) {
        let counted = best_programs(own);
        let runs = || counted.iter().copied().flatten();
        let is_judged = own.iter().all(|run| run.grade.verdict != Verdict::CheckerError);
        let programs: Vec<_> =
            counted.iter().map(|runs| printable::name(&runs[0].task.program.path)).collect();
        let failure = runs().find(|run| !run.grade.has_passed());
        let row = [
            student_name(own[0].task.student.as_ref()),
            if is_judged {
                counted.iter().map(|runs| points(runs)).sum::<usize>().to_string()
            } else {
                String::new()
            },
            runs().count().to_string(),
            programs.join(", "),
            match failure {
                _ if !is_judged => "the checker has failed".to_owned(),
                Some(Graded { grade, .. }) => format!("{}: {}", grade.verdict, grade.message),
                None => String::new(),
            },
        ];
        writer.write_record(row.map(|cell| without_formula(&cell)))?;
    }
    writer.into_inner().map_err(|failure| failure.into_error())
}

pub fn points(runs: &[Graded]) -> usize {
    runs.iter().filter(|run| run.grade.has_passed()).count()
}

/// Programs on the same cases are attempts at one task, of which the best counts.
fn best_programs<'a, 't>(own: &'a [Graded<'t>]) -> Vec<&'a [Graded<'t>]> {
    let cases = |runs: &'a [Graded<'t>]| runs.iter().map(|run| &run.task.case.name);
    let mut best: Vec<&[Graded]> = Vec::new();
    for runs in by_program(own) {
        match best.iter_mut().find(|other| cases(other).eq(cases(runs))) {
            Some(other) if points(other) < points(runs) => *other = runs,
            Some(_) => {}
            None => best.push(runs),
        }
    }
    best
}
