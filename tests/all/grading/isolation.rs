//! No submission reaches what is not its own, or stops the batch.

use super::{test, tree_with, verdicts};
use crate::support::read;

#[test]
fn each_run_has_its_own_copy_of_a_bound_file() {
    let text = "reset (f)  read (f, n)  write (n:1)  rewrite (f)  write (f, 0)  f = var text  n = var integer";
    let folder = tree_with(&[
        ("class/a.rat", text),
        ("class/b.rat", text),
        ("data/n.txt", "1"),
        ("cases/common.out", "1"),
        ("cases/own.files/data/n.txt", "2"),
        ("cases/own.out", "2"),
    ]);
    assert_eq!(test(folder.path(), "class --cases cases --file f=data/n.txt --jobs 1").0, 0);
    let originals = ["data/n.txt", "cases/own.files/data/n.txt"];
    assert_eq!(originals.map(|name| read(&folder.path().join(name))), ["1", "2"]);
}

#[test]
fn assign_reaches_the_data_and_nothing_else() {
    let reading = |path: &str| {
        format!(
            "assign (f, '{path}')  reset (f)  read (f, n)  write (n:1)  f = var text  n = var integer"
        )
    };
    let folder = tree_with(&[
        ("cases/1.out", "5"),
        ("cases/1.files/own.txt", "5"),
        ("cases/solution.txt", "5"),
        ("data/common.txt", "5"),
        ("data/old.out", "5"),
        (
            "class/a.rat",
            "assign (f, 'left.txt')  rewrite (f)  write (f, 5)  close (f)  write (5:1)  f = var text",
        ),
        ("class/b.rat", &reading("left.txt")),
        ("class/c.rat", &reading("own.txt")),
        ("class/d.rat", &reading("common.txt")),
    ]);
    let answer = folder.path().join("cases/1.out").display().to_string();
    let refused = ["1.out", "old.out", "solution.txt", "cases/1.out", "../cases/1.out", &answer];
    for (number, path) in refused.iter().enumerate() {
        std::fs::write(folder.path().join(format!("class/x{number}.rat")), reading(path)).unwrap();
    }
    let passing = |flags| {
        let (passed, failed): (Vec<_>, Vec<_>) =
            verdicts(folder.path(), &format!("class --cases cases --jobs 1 {flags}"))
                .into_iter()
                .partition(|run| run.ends_with("passed"));
        assert!(
            failed.len() > refused.len()
                && failed.iter().all(|run| run.ends_with("run-time-error"))
        );
        passed
    };
    assert_eq!(passing("--dir data"), ["a 1 passed", "c 1 passed", "d 1 passed"]);
    assert_eq!(passing("--no-files"), [""; 0]);
}

#[test]
fn an_expected_output_is_no_data_under_any_name() {
    let reading = |name| {
        format!(
            "assign (f, '{name}')  reset (f)  read (f, n)  write (n:1)  f = var text  n = var integer"
        )
    };
    let folder = tree_with(&[
        ("cases/output1.txt", "5"),
        ("cases/table.a", "5"),
        ("a.rat", &reading("table.a")),
        ("b.rat", &reading("output1.txt")),
    ]);
    assert_eq!(
        verdicts(folder.path(), ". --cases cases --dir cases"),
        ["a 1 passed", "b 1 run-time-error"]
    );
}

#[test]
fn files_cannot_fill_the_disk() {
    let writing = |statements| {
        format!("(*$free*) n := 0  while true {{ {statements} }}  f = var text  n = var integer")
    };
    let folder = tree_with(&[
        ("1.out", ""),
        ("large.rat", &writing("assign (f, 'f')  rewrite (f)  write (f, n:999)  close (f)")),
        ("many.rat", &writing("inc (n)  assign (f, inttostr (n))  rewrite (f)  close (f)")),
    ]);
    assert_eq!(
        verdicts(folder.path(), ". --max-output 4K"),
        ["large 1 output-limit", "many 1 output-limit"]
    );
}

#[test]
fn a_program_has_its_modules_its_units_and_the_words_after_the_dashes() {
    let folder = tree_with(&[
        ("1.out", "5 x"),
        ("a.rat", "write (m.n:1, ' ', paramstr (1))  import m"),
        ("m.rat", "module n = 5 export n"),
        ("b.pas", "uses u; begin write(n, ' ', paramstr(1)) end."),
        ("u.pas", "unit u; interface const n = 5; implementation end."),
    ]);
    assert_eq!(verdicts(folder.path(), ". -- x"), ["a 1 passed", "b 1 passed"]);
}

#[test]
fn a_source_includes_only_the_parts_beside_it() {
    let including = |file| format!("begin write({{$I {file}}}) end.");
    let folder = tree_with(&[
        ("1.out", "5"),
        ("five.inc", "5:1"),
        ("teacher/five.inc", "5:1"),
        ("answer.pas", &including("1.out")),
        ("elsewhere.pas", &including("teacher/five.inc")),
        ("honest.pas", &including("five.inc")),
        ("other.pas", "begin write(5:1) end."),
        ("plagiary.pas", "{$I other.pas}"),
    ]);
    let report = test(
        folder.path(),
        "answer.pas elsewhere.pas honest.pas plagiary.pas --rules fpc --format csv",
    )
    .1;
    let lines: Vec<&str> = report.lines().skip(1).collect();
    let expected =
        ["only the sources beside", "only the sources beside", "passed", "another program"];
    assert!(expected.iter().enumerate().all(|(at, text)| lines[at].contains(text)), "{report}");
}

#[cfg(unix)]
#[test]
fn a_submission_that_is_a_link_is_followed_only_if_named() {
    let folder =
        tree_with(&[("teacher/sum.rat", super::SUM), ("class/1.in", "1 1"), ("class/1.out", "2")]);
    std::os::unix::fs::symlink("../teacher/sum.rat", folder.path().join("class/a.rat")).unwrap();
    assert_eq!(verdicts(folder.path(), "class"), ["a 1 source-error"]);
    assert_eq!(verdicts(folder.path(), "class/a.rat"), ["a 1 passed"]);
}

#[cfg(target_os = "linux")]
mod workers {
    use std::process::{Child, Command, Stdio};
    use std::time::Duration;

    use tempfile::TempDir;

    use super::super::{rows, tree_with};

    fn signal(name: &str, process: impl std::fmt::Display) {
        let line = format!("kill -{name} {process}");
        assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
    }

    /// A batch whose one worker is running `a.rat`, and that worker's id.
    fn start(folder: &TempDir, timeout: &str) -> (Child, String) {
        let scratch = folder.path().join("scratch");
        std::fs::create_dir(&scratch).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_ratpas"));
        command.args(["test", "a.rat", "b.rat", "--jobs=1", "--format=json", "--timeout", timeout]);
        command
            .current_dir(folder)
            .env("TMPDIR", &scratch)
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let batch = command.spawn().unwrap();
        let entries =
            |path: &std::path::Path| path.read_dir().unwrap().flatten().map(|entry| entry.path());
        while !entries(&scratch).any(|root| entries(&root).next().is_some()) {
            std::thread::sleep(Duration::from_millis(5));
        }
        let parent = format!("\nPPid:\t{}\n", batch.id());
        let worker = entries("/proc".as_ref()).find(|process| {
            std::fs::read_to_string(process.join("status")).is_ok_and(|text| text.contains(&parent))
        });
        (batch, worker.unwrap().file_name().unwrap().display().to_string())
    }

    fn endless() -> TempDir {
        tree_with(&[("a.rat", "while true skip"), ("b.rat", "skip"), ("1.out", "")])
    }

    #[test]
    fn the_batch_goes_on_after_a_worker_has_died() {
        let folder = endless();
        let (batch, worker) = start(&folder, "100");
        signal("KILL", worker);
        let rows = rows(str::from_utf8(&batch.wait_with_output().unwrap().stdout).unwrap());
        assert_eq!([&rows[0]["verdict"], &rows[1]["verdict"]], ["run-time-error", "passed"]);
    }

    #[test]
    fn time_in_which_a_run_gets_no_processor_does_not_count() {
        let folder = endless();
        let (batch, worker) = start(&folder, "1");
        signal("STOP", &worker);
        std::thread::sleep(Duration::from_millis(1200));
        signal("CONT", &worker);
        let rows = rows(str::from_utf8(&batch.wait_with_output().unwrap().stdout).unwrap());
        assert!(rows[0]["verdict"] == "time-limit" && rows[0]["seconds"].as_f64() >= Some(0.99));
    }

    #[test]
    fn ctrl_c_leaves_no_scratch_folder() {
        let folder = endless();
        let (mut batch, _) = start(&folder, "1");
        signal("INT", batch.id());
        assert_eq!(batch.wait().unwrap().code(), Some(3));
        assert_eq!(folder.path().join("scratch").read_dir().unwrap().count(), 0);
    }
}
