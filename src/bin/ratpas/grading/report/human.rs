//! The failures, then the table, then a line that sums up.

use std::collections::BTreeMap;

use super::table::{paint, table};
use super::{Row, by_program};
use crate::grading::batch::Marked;
use crate::grading::verdict::Verdict;

/// A program's further failures get one line each.
const MAX_DETAILED_FAILURES: usize = 2;

pub fn render(marks: &[Marked], is_colored: bool) -> String {
    let failures: String = by_program(marks).map(|marks| failures(marks, is_colored)).collect();
    format!("{failures}{}\n{}\n", table(marks, is_colored), summary(marks))
}

fn failures(marks: &[Marked], is_colored: bool) -> String {
    let mut failed: Vec<&Marked> =
        marks.iter().filter(|m| m.mark.verdict != Verdict::Passed).collect();
    // An error in the source is the same for every case.
    failed.dedup_by(|a, b| [a, b].iter().all(|marked| marked.mark.verdict == Verdict::SourceError));
    let mut text = String::new();
    for (count, &marked @ Marked { mark, .. }) in failed.iter().enumerate() {
        let Row { program, case, verdict, message, .. } = Row::of(marked);
        let verdict = paint(&verdict, mark.verdict, is_colored);
        let case = if mark.verdict == Verdict::SourceError {
            String::new()
        } else {
            format!(" on {case}")
        };
        text += &format!("{verdict}: {program}{case}: {message}\n");
        if count < MAX_DETAILED_FAILURES {
            text.extend(mark.details.lines().map(|line| format!("  {line}\n")));
        }
        if count < MAX_DETAILED_FAILURES || count + 1 == failed.len() {
            text.push('\n');
        }
    }
    text
}

fn summary(marks: &[Marked]) -> String {
    let is_flawless = |marks: &&[Marked]| marks.iter().all(|m| m.mark.verdict == Verdict::Passed);
    let (flawless, programs) =
        (by_program(marks).filter(is_flawless).count(), by_program(marks).count());
    let mut counts = BTreeMap::new();
    marks.iter().for_each(|marked| *counts.entry(marked.mark.verdict).or_insert(0) += 1);
    let counts: Vec<_> =
        counts.iter().map(|(verdict, count)| format!("{count} {verdict}")).collect();
    let noun = if programs == 1 { "program" } else { "programs" };
    format!("{flawless} of {programs} {noun} passed every case. Runs: {}.", counts.join(", "))
}
