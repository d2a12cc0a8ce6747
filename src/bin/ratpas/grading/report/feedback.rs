//! A page for each student, with nothing of anyone else's.

use std::collections::HashSet;

use quick_xml::escape::escape;

use super::grade_book::points;
use super::{Row, by_program, by_student};
use crate::grading::batch::Graded;
use crate::grading::class::student_name;

const STYLE: &str = ":root { color-scheme: light dark; font-family: system-ui, sans-serif }
body { max-width: 60rem; margin: auto; padding: 1rem; overflow-wrap: anywhere }
pre { white-space: pre-wrap; border-left: 3px solid gray; padding-left: 1rem }";
/// In characters, which keeps a file's name within 255 bytes.
const MAX_NAME: usize = 60;

/// Each page with the name of its file. Students of one name get a number.
pub fn pages<'a>(grades: &'a [Graded]) -> impl Iterator<Item = (String, String)> + 'a {
    let mut taken = HashSet::new();
    by_student(grades).map(move |own| {
        let name = student_name(own[0].task.student.as_ref());
        let is_safe = |c: char| c.is_alphanumeric() || !c.is_ascii() || " -".contains(c);
        let stem: String =
            name.chars().take(MAX_NAME).map(|c| if is_safe(c) { c } else { '_' }).collect();
        let (mut file, mut number) = (format!("{stem}.html"), 1);
        while !taken.insert(file.to_lowercase()) {
            number += 1;
            file = format!("{stem} ({number}).html");
        }
        (file, page(&name, own))
    })
}

fn page(name: &str, own: &[Graded]) -> String {
    let (name, sections) = (escape(name), String::from_iter(by_program(own).map(section)));
    format!(
        "<!doctype html>
<html lang=\"en\">
<meta charset=\"utf-8\">
<meta name=\"viewport\" content=\"width=device-width\">
<title>{name}</title>
<style>{STYLE}</style>
<main>
<h1>{name}</h1>
{sections}</main>
</html>
"
    )
}

fn section(runs: &[Graded]) -> String {
    let program = Row::of(&runs[0]).program;
    let mut text = format!(
        "<h2>{}</h2>\n<p>Passed {} of {}.</p>\n",
        escape(program),
        points(runs),
        runs.len()
    );
    for run in runs.iter().filter(|run| !run.grade.has_passed()) {
        let Row { case, verdict, message, .. } = Row::of(run);
        let is_for_every_case = run.grade.verdict.is_for_every_case();
        let heading = if is_for_every_case { verdict } else { format!("{verdict} on {case}") };
        text += &format!("<h3>{}</h3>\n<p>{}</p>\n", escape(heading), escape(message));
        if !run.grade.details.is_empty() {
            text += &format!("<pre>{}</pre>\n", escape(&run.grade.details));
        }
        if is_for_every_case {
            break;
        }
    }
    text
}
