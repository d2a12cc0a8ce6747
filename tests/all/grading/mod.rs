//! `ratpas test`: its verdicts, how it finds cases, and its reports.

mod classes;
mod fairness;
mod isolation;
mod judging;
mod reports;

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{command, fenced_blocks, project_path, read};

const SUM: &str = "read (a, b)  writeln (a + b:1)  a, b = var integer";

fn tree_with(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

/// The status and the report.
fn test(folder: &Path, arguments: &str) -> (i32, String) {
    let ran = command(folder, &["test"]).args(arguments.split(' ')).output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8(ran.stdout).unwrap())
}

fn rows(report: &str) -> Vec<Value> {
    report.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each run as `program case verdict`, with the program's name alone.
fn verdicts(folder: &Path, arguments: &str) -> Vec<String> {
    let rows = rows(&test(folder, &format!("--format json {arguments}")).1);
    let summary = |row: &Value| {
        let [program, case, verdict] =
            ["program", "case", "verdict"].map(|key| row[key].as_str().unwrap());
        format!("{} {case} {verdict}", Path::new(program).file_stem().unwrap().display())
    };
    rows.iter().map(summary).collect()
}

#[test]
fn each_verdict_in_the_same_order_for_any_number_of_jobs() {
    let folder = tree_with(&[
        ("cases/1.in", "2 3"),
        ("cases/1.out", "5 \r\n"),
        ("class/a.rat", SUM),
        ("class/b.pas", "program b(output); begin write(6) end."),
        ("class/c/c.rat", "write (x)"),
        ("class/d.rat", "read (n)  write (1 div (n - 2))  n = var integer"),
        ("class/e.rat", "write (5:1)  abort"),
        ("class/f.rat", "while true skip"),
        ("class/g.rat", "p  p = { p }"),
        ("class/h.rat", "while true write (1:99)"),
        ("class/module.rat", "module n = 1 export n"),
    ]);
    let expected = [
        "a 1 passed",
        "b 1 wrong-output",
        "c 1 source-error",
        "d 1 run-time-error",
        "e 1 run-time-error",
        "f 1 time-limit",
        "g 1 memory-limit",
        "h 1 output-limit",
    ];
    for jobs in [1, 4] {
        let flags = format!("--jobs {jobs} --timeout 0.5 --max-memory 1 --max-output 1K");
        assert_eq!(verdicts(folder.path(), &format!("class --cases cases {flags}")), expected);
    }
    let (status, report) = test(folder.path(), "class/d.rat --cases cases");
    assert!(status == 1 && report.contains("2 3") && report.contains("n = 2"), "{report}");
    assert_eq!(test(folder.path(), "class/a.rat --cases cases").0, 0);
    assert_eq!(test(folder.path(), "class/a.rat --cases cases --exact").0, 1);
    assert_eq!(
        verdicts(folder.path(), "class/module.rat --cases cases"),
        ["module 1 source-error"]
    );
    for wrong in ["class", "nowhere", "cases --cases cases", "class --cases nowhere", "class -j 0"]
    {
        assert_eq!(test(folder.path(), wrong), (2, String::new()), "{wrong}");
    }
}

#[test]
fn a_case_beside_programs_is_for_the_one_it_is_named_after_or_else_for_all() {
    let names =
        ["sum.rat", "sum2.rat", "sum.out", "sum-a.out", "sum2.out", "sums.out", "10.out", "9.out"];
    let folder =
        tree_with(&names.map(|name| (name, if name.ends_with("rat") { "skip" } else { "" })));
    let found = verdicts(folder.path(), "sum.rat .").join(",").replace(" passed", "");
    assert_eq!(found, "sum 9,sum 10,sum sum,sum sum-a,sum sums,sum2 9,sum2 10,sum2 sum2,sum2 sums");
}

#[test]
fn the_flags_of_run_and_a_tolerance_apply() {
    let folder = tree_with(&[("p.rat", "write (1 / 3:1:4)  unused = 1"), ("p.out", "0.33")]);
    for (flags, verdict) in [
        ("--no-optimize", "wrong-output"),
        ("--tolerance 0.01", "passed"),
        ("--tolerance 0.001", "wrong-output"),
        ("--tolerance 0.01 --deny-warnings", "source-error"),
        ("--file f=data", "source-error"),
    ] {
        assert_eq!(verdicts(folder.path(), &format!("p.rat {flags}")), [format!("p p {verdict}")]);
    }
}

#[test]
fn the_report_in_the_manual_is_true() {
    let folder = tree_with(&[
        ("class/ann.rat", SUM),
        ("class/bob.rat", &SUM.replace("+ b", "+ abs (b)")),
        ("cases/small.in", "2 3"),
        ("cases/small.out", "5"),
        ("cases/negative.in", "2 -3"),
        ("cases/negative.out", "-1"),
    ]);
    let manual = read(&project_path("docs/marking.md"));
    let (_, shown) =
        fenced_blocks(&manual).into_iter().find(|&(kind, _)| kind == "report").unwrap();
    assert_eq!(test(folder.path(), "class --cases cases").1.replace('\\', "/"), shown);
}

#[test]
fn a_difference_is_short_and_shows_the_place() {
    let long_line = "writeln ('a':5000, 'b', 'c':5000)";
    let folder = tree_with(&[
        ("long.rat", long_line),
        ("long.out", &format!("{:>5000}X{:>5000}", 'a', 'c')),
        ("many.rat", "for n := 1 to 9999 writeln (n:1)  n = var integer"),
        ("many.out", &(1..=5000).chain(6000..9000).map(|n| format!("{n}\n")).collect::<String>()),
    ]);
    let report = test(folder.path(), ".").1;
    assert!(report.len() < 1500 && report.contains(" ab ") && report.contains(" aX "), "{report}");
    assert!(
        report.contains("line 5001 is `5001`, not `6000`") && report.contains("+ 5001"),
        "{report}"
    );
}

#[cfg(unix)]
#[test]
fn names_and_output_stay_text_in_every_format() {
    use quick_xml::events::Event;

    let name = "=1+1,\"<a&b>\u{1b}[2J\n.rat";
    let folder =
        tree_with(&[(name, "write (chr (27), '[2J]]><x>', chr (0), chr (255))"), ("@x.out", "?")]);
    let report = |format| test(folder.path(), &format!("{name} --format {format}")).1;
    for format in ["human", "json", "junit", "csv"] {
        assert!(!report(format).contains(|c: char| c.is_control() && c != '\n'), "{format}");
    }
    let row = &rows(&report("json"))[0];
    assert!(row["program"] == name && row["seconds"].is_number());
    assert_eq!(row["message"], r"line 1 is `\u{1b}[2J]]><x>\u{0}\xff`, not `?`");

    let csv = report("csv");
    let records: Vec<_> = csv::Reader::from_reader(csv.as_bytes()).into_records().collect();
    let [Ok(record)] = &records[..] else { panic!("{csv}") };
    assert_eq!([&record[0], &record[1]], [r#"'=1+1,"<a&b>\u{1b}[2J\n.rat"#, "'@x"]);

    let xml = report("junit");
    let (mut reader, mut elements) = (quick_xml::Reader::from_str(&xml), 0);
    while let Some(event) = Some(reader.read_event().unwrap()).filter(|event| *event != Event::Eof)
    {
        elements += usize::from(matches!(event, Event::Start(_)));
    }
    assert!(elements == 4 && xml.contains(r#"<failure type="wrong-output""#), "{xml}");
}
