//! The table of programs by cases.

use std::collections::HashMap;
use std::path::Path;

use anstream::adapter::strip_str;
use clap::builder::styling::AnsiColor;

use super::by_program;
use super::grade_book::points;
use super::labels::Labels;
use crate::grading::batch::Graded;
use crate::grading::cases::suffix_after;
use crate::grading::plan::Task;
use crate::grading::printable;
use crate::grading::verdict::Verdict;

/// The cases that do not fit in so many characters go into a further table.
const WIDEST: usize = 100;
const GAP: &str = "  ";

/// A heading, and a cell for each program.
type Column = Vec<String>;

pub fn paint(text: &str, verdict: Verdict, is_colored: bool) -> String {
    let color = if verdict == Verdict::Passed { AnsiColor::Green } else { AnsiColor::Red };
    if is_colored { format!("{0}{text}{0:#}", color.on_default()) } else { text.to_owned() }
}

pub fn table(grades: &[Graded], labels: &Labels, is_colored: bool) -> String {
    let programs: Vec<&[Graded]> = by_program(grades).collect();
    let column = |heading: &str, cell: &dyn Fn(&[Graded]) -> String| -> Column {
        [heading.to_owned()].into_iter().chain(programs.iter().map(|grades| cell(grades))).collect()
    };
    let names = column("program", &|grades| labels[&*grades[0].task.program.path].clone());
    let totals = column("passed", &|grades| format!("{}/{}", points(grades), grades.len()));
    let cases = case_columns(&programs, is_colored);

    let mut tables = vec![vec![&names, &totals]];
    for case in &cases {
        let room = |table: &[&Column]| {
            WIDEST.saturating_sub(table.iter().map(|c| width(c) + GAP.len()).sum())
        };
        match tables.last_mut() {
            Some(table) if table.len() == 2 || width(case) <= room(table) => table.push(case),
            _ => tables.push(vec![&names, &totals, case]),
        }
    }
    tables.iter().map(|columns| lay_out(columns)).collect::<Vec<_>>().join("\n")
}

fn case_columns(programs: &[&[Graded]], is_colored: bool) -> Vec<Column> {
    let cases_of =
        |grades: &[Graded]| grades.iter().map(|m| m.task.case.name.clone()).collect::<Vec<_>>();
    let share_cases = programs.iter().all(|grades| cases_of(grades) == cases_of(programs[0]));
    let (mut columns, mut by_heading) = (Vec::<Column>::new(), HashMap::new());
    for (row, grades) in (1..).zip(programs) {
        for Graded { task, grade } in *grades {
            let heading =
                if share_cases { printable::name(&task.case.name) } else { general_name(task) };
            let index = *by_heading.entry(heading.clone()).or_insert(columns.len());
            if index == columns.len() {
                columns.push([vec![heading], vec![String::new(); programs.len()]].concat());
            }
            columns[index][row] = paint(short_word(grade.verdict), grade.verdict, is_colored);
        }
    }
    columns
}

/// Cases that are named after their programs share a column, in which `*` is the program's name.
fn general_name(task: &Task) -> String {
    match suffix_after(
        Path::new(&task.program.path).file_stem().unwrap_or_default(),
        &task.case.name,
    ) {
        Some(suffix) => format!("*{}", printable::line(suffix)),
        None => printable::name(&task.case.name),
    }
}

fn short_word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Passed => "ok",
        Verdict::WrongOutput => "wrong",
        Verdict::SourceError => "source",
        Verdict::RunTimeError => "error",
        Verdict::TimeLimit => "time",
        Verdict::MemoryLimit => "memory",
        Verdict::OutputLimit => "output",
        Verdict::NoProgram => "none",
        Verdict::CheckerError => "checker",
    }
}

fn shown_width(cell: &str) -> usize {
    strip_str(cell).map(|text| text.chars().count()).sum()
}

fn width(column: &Column) -> usize {
    column.iter().map(|cell| shown_width(cell)).max().unwrap_or_default()
}

fn lay_out(columns: &[&Column]) -> String {
    let widths: Vec<usize> = columns.iter().map(|column| width(column)).collect();
    let rows = (0..columns[0].len()).map(|row| {
        let cells = columns.iter().zip(&widths);
        let cells = cells.map(|(column, &width)| {
            column[row].clone() + &" ".repeat(width - shown_width(&column[row]))
        });
        cells.collect::<Vec<_>>().join(GAP).trim_end().to_owned() + "\n"
    });
    rows.collect()
}
