//! No program costs another its time, or holds up the batch.

use super::{rows, test, tree_with, verdicts};
use crate::support::command;

#[test]
fn sleep_moves_the_clock_and_does_not_wait() {
    let folder = tree_with(&[
        (
            "p.pas",
            "uses sysutils; var t: double; begin t := now; sleep(86400000); write(round(now - t)) end.",
        ),
        ("p.out", "1"),
    ]);
    assert_eq!(verdicts(folder.path(), "."), ["p p passed"]);
}

#[test]
fn compiling_has_a_limit_of_memory() {
    let nine = |name: &str| format!("{{$I {name}.inc}}").repeat(9);
    let folder = tree_with(&[
        ("a.inc", &"x:=x+x+x+x;".repeat(1000)),
        ("b.inc", &nine("a")),
        ("c.inc", &nine("b")),
        ("large.pas", &format!("var x: integer; begin {} end.", nine("c"))),
        ("small.pas", "begin end."),
        ("1.out", ""),
        ("2.out", ""),
    ]);
    let rows = rows(&test(folder.path(), ". --rules fpc --format json --jobs 1").1);
    let verdicts: Vec<_> = rows.iter().map(|row| &row["verdict"]).collect();
    assert_eq!(verdicts, ["memory-limit", "memory-limit", "passed", "passed"], "{rows:?}");
    assert_eq!(rows[1]["message"], "compiling the program takes too much memory");
}

#[test]
fn a_program_with_an_include_of_its_own_is_still_another_program() {
    let folder = tree_with(&[
        ("dan.pas", "begin write({$I five.inc}) end."),
        ("five.inc", "5"),
        ("eve.pas", "{$I dan.pas}"),
        ("1.out", "5"),
    ]);
    assert_eq!(verdicts(folder.path(), ". --rules fpc"), ["dan 1 passed", "eve 1 source-error"]);
}

#[test]
fn a_module_needs_no_cases() {
    let folder = tree_with(&[
        ("p.rat", "skip"),
        ("p.out", ""),
        ("m.rat", "module n = 5 export n"),
        ("u.pas", "unit u; interface implementation end."),
    ]);
    command(folder.path(), &["test", "."]).assert().success().stderr("");
}
