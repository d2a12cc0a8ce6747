//! The failures, then the table, then a line that sums up.

use std::collections::{BTreeMap, HashMap};

use super::labels::{Labels, labels};
use super::table::{paint, table};
use super::{Row, by_program, counted, remedies};
use crate::grading::batch::Graded;
use crate::grading::verdict::Verdict;

/// A program's further failures get one line each.
const MAX_DETAILED_FAILURES: usize = 2;
/// The table shows the rest.
const MAX_NAMED_ALIKE: usize = 5;

pub fn render(grades: &[Graded], is_colored: bool) -> String {
    let (labels, groups) = (labels(grades), like_failures(grades));
    let of_programs = groups.chunk_by(|a, b| a[0].task.program == b[0].task.program);
    let failures: String =
        of_programs.map(|groups| failures(groups, &labels, is_colored)).collect();
    let remedies: String = remedies(grades).map(|remedy| remedy + "\n").collect();
    format!("{failures}{}\n{}\n{remedies}", table(grades, &labels, is_colored), summary(grades))
}

/// The failed runs, in groups that have one message for one case, but for the place in the source.
fn like_failures<'a, 't>(grades: &'a [Graded<'t>]) -> Vec<Vec<&'a Graded<'t>>> {
    let (mut groups, mut positions) = (Vec::<Vec<&Graded>>::new(), HashMap::new());
    for graded @ Graded { task, grade } in grades.iter().filter(|graded| !graded.grade.has_passed())
    {
        let after_path = grade.message.strip_prefix(&Row::of(graded).program);
        let message = after_path
            .and_then(|rest| rest.split_once(": "))
            .map_or(&*grade.message, |(_, text)| text);
        let case =
            (!grade.verdict.is_for_every_case()).then_some((&task.case.name, &task.case.expected));
        let position = *positions.entry((grade.verdict, case, message)).or_insert(groups.len());
        match groups.get_mut(position) {
            None => groups.push(vec![graded]),
            Some(group) if group[group.len() - 1].task.program != task.program => {
                group.push(graded)
            }
            Some(_) => {}
        }
    }
    groups
}

/// The groups that one program is the first of.
fn failures(groups: &[Vec<&Graded>], labels: &Labels, is_colored: bool) -> String {
    let label = |graded: &&Graded| labels[&*graded.task.program.path].as_str();
    let mut text = String::new();
    for (count, group) in groups.iter().enumerate() {
        let (Row { program, case, verdict, message, .. }, grade) =
            (Row::of(group[0]), &group[0].grade);
        let (verdict, name) = (paint(&verdict, grade.verdict, is_colored), label(&group[0]));
        let case =
            if grade.verdict.is_for_every_case() { String::new() } else { format!(" on {case}") };
        text += &format!("{verdict}: {name}{case}: {}\n", message.replacen(&program, name, 1));

        if let alike @ [_, ..] = &group[1..] {
            let names: Vec<&str> = alike.iter().take(MAX_NAMED_ALIKE).map(label).collect();
            let more = if alike.len() > names.len() {
                format!(" and {} more", alike.len() - names.len())
            } else {
                String::new()
            };
            text += &format!("  likewise {}{more}\n", names.join(", "));
        }
        if count < MAX_DETAILED_FAILURES {
            text.extend(grade.details.lines().map(|line| format!("  {line}\n")));
        }
        if count < MAX_DETAILED_FAILURES || count + 1 == groups.len() {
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
