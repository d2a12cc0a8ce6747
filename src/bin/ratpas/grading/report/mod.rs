//! The grades, for a person, a script, a build server or a spreadsheet.

pub mod feedback;
pub mod grade_book;
mod human;
mod junit;
mod labels;
mod table;

use std::collections::BTreeMap;
use std::io;

use clap::ValueEnum;
use serde::Serialize;

use super::batch::Graded;
use super::printable;

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Human,
    Json,
    Junit,
    Csv,
}

impl Format {
    pub fn render(self, grades: &[Graded], is_colored: bool) -> io::Result<Vec<u8>> {
        match self {
            Format::Human => Ok(human::render(grades, is_colored).into()),
            Format::Json => json(grades),
            Format::Junit => junit::render(grades),
            Format::Csv => csv(grades),
        }
    }
}

/// The fields of JSON and the columns of CSV, which are a promise.
#[derive(Serialize)]
struct Row {
    program: String,
    case: String,
    verdict: String,
    seconds: f64,
    message: String,
}

impl Row {
    fn of(Graded { task, grade }: &Graded) -> Row {
        Row {
            program: printable::name(&task.program.path),
            case: printable::name(&task.case.name),
            verdict: grade.verdict.to_string(),
            seconds: (grade.seconds * 1e3).round() / 1e3,
            message: grade.message.clone(),
        }
    }
}

/// A sentence for each set of flags that would let failed runs pass.
pub fn remedies(grades: &[Graded]) -> impl Iterator<Item = String> {
    let mut helped: BTreeMap<&str, Vec<&Graded>> = BTreeMap::new();
    for graded in grades {
        graded.grade.remedy.iter().for_each(|flags| helped.entry(flags).or_default().push(graded));
    }
    helped.into_iter().map(|(flags, runs)| {
        let programs = runs.chunk_by(|a, b| a.task.program == b.task.program).count();
        format!(
            "{} of {} would pass with `{flags}`.",
            counted(runs.len(), "failed run"),
            counted(programs, "program")
        )
    })
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn by_program<'a, 't>(grades: &'a [Graded<'t>]) -> impl Iterator<Item = &'a [Graded<'t>]> {
    grades.chunk_by(|a, b| a.task.program == b.task.program)
}

fn by_student<'a, 't>(grades: &'a [Graded<'t>]) -> impl Iterator<Item = &'a [Graded<'t>]> {
    grades.chunk_by(|a, b| a.task.student == b.task.student)
}

/// JSON has its own escapes, so a name that is Unicode stays as it is.
fn json(grades: &[Graded]) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    for graded in grades {
        let mut row = Row::of(graded);
        row.program = graded.task.program.path.to_str().map_or(row.program, str::to_owned);
        row.case = graded.task.case.name.to_str().map_or(row.case, str::to_owned);
        serde_json::to_writer(&mut text, &row)?;
        text.push(b'\n');
    }
    Ok(text)
}

fn csv(grades: &[Graded]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for mut row in grades.iter().map(Row::of) {
        for cell in [&mut row.program, &mut row.case, &mut row.message] {
            *cell = without_formula(cell);
        }
        writer.serialize(row)?;
    }
    writer.into_inner().map_err(|failure| failure.into_error())
}

/// An apostrophe keeps a spreadsheet from taking a cell as a formula. Some spreadsheets also
/// start a cell after each semicolon.
fn without_formula(cell: &str) -> String {
    let guard = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{part}") } else { part.to_owned() }
    };
    cell.split(';').map(guard).collect::<Vec<_>>().join(";")
}
