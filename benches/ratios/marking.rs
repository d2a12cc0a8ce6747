//! Marking a class with `ratpas test`, against compiling and running each program with Free Pascal.
//! Both sides do one thing at a time.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::measure::{fpc, once, ratpas};

const PROGRAMS: usize = 200;
const CASES: usize = 10;
const ROUNDS: usize = 3;

/// A first-course exercise: sort some marks and sum them up. No two programs are the same text.
fn submission(number: usize) -> String {
    format!(
        "program marks{number}(input, output);
const most = {most};
type list = array [1..most] of integer;
var marks: list; count: integer;

procedure ReadMarks(var marks: list; var count: integer);
var i: integer;
begin
  read(count);
  for i := 1 to count do read(marks[i])
end;

procedure Sort(var marks: list; count: integer);
var i, j, kept: integer;
begin
  for i := 1 to count - 1 do
    for j := i + 1 to count do
      if marks[j] < marks[i] then
        begin kept := marks[i]; marks[i] := marks[j]; marks[j] := kept end
end;

function Total(var marks: list; count: integer): integer;
var i, sum: integer;
begin
  sum := 0;
  for i := 1 to count do sum := sum + marks[i];
  Total := sum
end;

begin
  ReadMarks(marks, count);
  Sort(marks, count);
  writeln('median ', marks[count div 2 + 1]:1);
  writeln('total ', Total(marks, count):1)
end.
",
        most = 100 + number
    )
}

/// Case `n` has `10 n` marks.
fn write_case(folder: &Path, number: usize) -> PathBuf {
    let mut marks: Vec<usize> = (0..10 * number).map(|at| (37 * at + number) % 101).collect();
    let listed: String = marks.iter().map(|mark| format!(" {mark}")).collect();
    let case = folder.join(number.to_string());
    fs::write(case.with_extension("in"), format!("{}\n{listed}\n", marks.len())).unwrap();
    marks.sort_unstable();
    let (median, total) = (marks[marks.len() / 2], marks.iter().sum::<usize>());
    fs::write(case.with_extension("out"), format!("median {median}\ntotal {total}\n")).unwrap();
    case
}

fn mark_with_fpc(programs: &[PathBuf], cases: &[PathBuf], built: &Path) -> f64 {
    let start = Instant::now();
    for program in programs {
        once(&mut fpc(&[], program, built));
        for case in cases {
            let mut run = Command::new(built.join(program.file_stem().unwrap()));
            let ran = run.stdin(File::open(case.with_extension("in")).unwrap()).output().unwrap();
            assert_eq!(ran.stdout, fs::read(case.with_extension("out")).unwrap());
        }
    }
    start.elapsed().as_secs_f64()
}

pub fn report() {
    let folders = [(); 3].map(|()| tempfile::tempdir().unwrap());
    let [class, case_folder, built] = folders.each_ref().map(|folder| folder.path());
    let cases: Vec<_> = (1..=CASES).map(|number| write_case(case_folder, number)).collect();
    let programs: Vec<_> =
        (0..PROGRAMS).map(|number| class.join(format!("p{number}.pas"))).collect();
    for (number, program) in programs.iter().enumerate() {
        fs::write(program, submission(number)).unwrap();
    }
    let mut marking = ratpas("test", class);
    marking.args(["--jobs", "1", "--cases"]).arg(case_folder);
    let (mut ours, mut theirs) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..ROUNDS {
        ours = ours.min(once(&mut marking).seconds);
        theirs = theirs.min(mark_with_fpc(&programs, &cases, built));
    }
    println!(
        "{PROGRAMS} programs on {CASES} cases: {ours:.2} s, {:.2} of fpc's {theirs:.1} s",
        ours / theirs
    );
}
