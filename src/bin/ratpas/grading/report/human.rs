//! The failures, then the table, then a line that sums up.

use std::collections::BTreeMap;

use super::table::{paint, table};
use super::{Row, by_program, counted, remedies};
use crate::grading::batch::Graded;
use crate::grading::verdict::Verdict;

/// A program's further failures get one line each.
const MAX_DETAILED_FAILURES: usize = 2;

pub fn render(grades: &[Graded], is_colored: bool) -> String {
    let failures: String = by_program(grades).map(|grades| failures(grades, is_colored)).collect();
    let remedies: String = remedies(grades).map(|remedy| remedy + "\n").collect();
    format!("{failures}{}\n{}\n{remedies}", table(grades, is_colored), summary(grades))
}

fn failures(grades: &[Graded], is_colored: bool) -> String {
    let mut failed: Vec<&Graded> =
        grades.iter().filter(|m| m.grade.verdict != Verdict::Passed).collect();
    failed.dedup_by(|a, b| [a, b].iter().all(|graded| graded.grade.verdict.is_for_every_case()));

    let mut text = String::new();
    for (count, &graded @ Graded { grade, .. }) in failed.iter().enumerate() {
        let Row { program, case, verdict, message, .. } = Row::of(graded);
        let verdict = paint(&verdict, grade.verdict, is_colored);
        let case =
            if grade.verdict.is_for_every_case() { String::new() } else { format!(" on {case}") };
        text += &format!("{verdict}: {program}{case}: {message}\n");
        if count < MAX_DETAILED_FAILURES {
            text.extend(grade.details.lines().map(|line| format!("  {line}\n")));
        }
        if count < MAX_DETAILED_FAILURES || count + 1 == failed.len() {
            text.push('\n');
        }
    }
    text
}

fn summary(grades: &[Graded]) -> String {
    let is_flawless =
        |grades: &&[Graded]| grades.iter().all(|m| m.grade.verdict == Verdict::Passed);
    let (flawless, programs) =
        (by_program(grades).filter(is_flawless).count(), by_program(grades).count());
    let mut counts = BTreeMap::new();
    grades.iter().for_each(|graded| *counts.entry(graded.grade.verdict).or_insert(0) += 1);
    let counts: Vec<_> =
        counts.iter().map(|(verdict, count)| format!("{count} {verdict}")).collect();
    format!(
        "{flawless} of {} passed every case. Runs: {}.",
        counted(programs, "program"),
        counts.join(", ")
    )
}
