//! A right answer passes, in whatever form the teacher allows, and a wrong one does not.

use super::{SUM, rows, test, tree_with, verdicts};

#[test]
fn the_report_names_once_each_flag_that_would_help() {
    let folder = tree_with(&[
        ("1.in", "2 3"),
        ("1.out", "5"),
        ("2.in", "2 4"),
        ("2.out", "6"),
        ("asks.rat", &format!("write ('a, b? ')  {SUM}")),
        (
            "iso.pas",
            "program p(input, output); var a, b: integer; begin read(a, b); write(a + b) end.",
        ),
        (
            "turbo.pas",
            "program p(input, output); var a, b: integer; begin read(a, b); write(a + b:0) end.",
        ),
    ]);
    let report = test(folder.path(), ". --rules iso").1;
    for flags in ["--ignore-prompts", "--compare tokens", "--rules fpc"] {
        let remedy = format!("2 failed runs of 1 program would pass with `{flags}`.");
        assert!(report.contains(&remedy) && report.matches(flags).count() == 1, "{report}");
    }
    assert!(report.contains("+ ··········5"), "{report}");
    assert_eq!(
        test(folder.path(), "asks.rat iso.pas --rules iso --compare tokens --ignore-prompts").0,
        0
    );
}

#[test]
fn an_answer_between_reads_is_no_prompt() {
    let asking = |body| {
        format!(
            "(*$free*) for i := 1 to 2 {{ writeln ('Number', ':')  write ('> ')  read (n)  {body} }}  writeln ('Press Enter')  readln  i, n = var integer"
        )
    };
    let folder = tree_with(&[
        ("1.in", "1 1"),
        ("1.out", "YES\nYES"),
        ("2.in", "2 1"),
        ("2.out", "NO\nYES"),
        ("a.rat", &asking("if odd (n) writeln ('YES') else writeln ('NO')")),
        ("both.rat", &asking("if odd (n) writeln ('YES')  writeln ('NO')")),
        ("computed.rat", &asking("writeln (n)  if odd (n) writeln ('YES') else writeln ('NO')")),
        ("other.rat", &asking("if odd (n) writeln ('YES') else writeln ('no')")),
        ("silent.rat", &asking("skip")),
    ]);
    let mut passed = verdicts(folder.path(), ". --ignore-prompts");
    passed.retain(|run| !run.ends_with("wrong-output"));
    assert_eq!(passed, ["a 1 passed", "a 2 passed", "other 1 passed"]);
}

#[test]
fn input_and_output_may_be_files_and_a_case_may_expect_more() {
    let olympiad = |log| {
        format!(
            "var a, b: integer; f: text; begin assign(input, 'INPUT.TXT'); reset(input); read(a, b);
             assign(f, 'log'); rewrite(f); write(f, {log}); close(f); assign(f, 'Output.txt'); rewrite(f); write(f, a + b); close(f) end."
        )
    };
    let folder = tree_with(&[
        ("1.in", "2 3"),
        ("1.out", "5"),
        ("1.expected/log", "2"),
        ("a.pas", &olympiad("a")),
        ("b.pas", &olympiad("b")),
        ("c.rat", SUM),
    ]);
    let rows = rows(
        &test(folder.path(), ". --input-file input.txt --output-file output.txt --format json").1,
    );
    let messages: Vec<_> = rows.iter().map(|row| &row["message"]).collect();
    assert_eq!(
        messages,
        ["", "in log, line 1 is `3`, not `2`", "the program has written no file output.txt"]
    );
}

#[test]
fn a_checker_judges_by_its_exit_status_and_its_failure_is_the_teachers() {
    let checker = "var f: text; n: integer; begin assign(f, paramstr(2)); reset(f); read(f, n);
                   if n = 7 then halt(3); if 10 mod n <> 0 then begin write(stderr, 'no divisor'); halt(1) end end.";
    let folder = tree_with(&[
        ("cases/1.out", "2"),
        ("check.pas", checker),
        ("a.rat", "write (5)"),
        ("b.rat", "write (4)"),
        ("c.rat", "write (7)"),
        ("d.rat", "write (0)"),
    ]);
    let flags = ". --cases cases --checker check.pas";
    assert_eq!(
        verdicts(folder.path(), flags),
        ["a 1 passed", "b 1 wrong-output", "c 1 checker-error", "d 1 checker-error"]
    );
    let (status, report) = test(folder.path(), flags);
    assert!(status == 2 && report.contains("refuses the output: no divisor"), "{report}");
}

#[cfg(unix)]
#[test]
fn a_checker_may_be_any_executable() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tree_with(&[
        ("1.out", "5"),
        ("a.rat", "write (5:1)"),
        ("b.rat", "write (6:1)"),
        ("check", "#!/bin/sh\ncmp -s $2 $3"),
    ]);
    std::fs::set_permissions(folder.path().join("check"), PermissionsExt::from_mode(0o755))
        .unwrap();
    assert_eq!(verdicts(folder.path(), ". --checker check"), ["a 1 passed", "b 1 wrong-output"]);
}

#[test]
fn a_solution_gives_the_expected_outputs() {
    let folder = tree_with(&[
        ("teacher/1.in", "2 3"),
        ("teacher/2.in", "2 -3"),
        ("teacher/sum.rat", SUM),
        ("broken/1.in", "x"),
        ("a.rat", &SUM.replace("+ b", "+ abs (b)")),
    ]);
    assert_eq!(
        verdicts(folder.path(), "a.rat --solution teacher/sum.rat"),
        ["a 1 passed", "a 2 wrong-output"]
    );
    assert_eq!(
        test(folder.path(), "a.rat --solution teacher/sum.rat --cases broken"),
        (2, String::new())
    );
}
