//! `--allow`, for old programs.

use ratpas::{Allowance, Ending, MessageFormat, RunOptions};

use crate::support::{Case, command, folder_with, pas};

/// The output, the lines of the warnings, and the code of the error if there is one.
fn allowing(allowance: Allowance, case: &Case) -> (String, Vec<usize>, Option<&'static str>) {
    let (mut options, mut output) = (RunOptions::default(), Vec::new());
    options.allowed = vec![allowance];
    let outcome = case.program().run(&mut std::io::empty(), &mut output, &options);
    assert!(
        outcome
            .warnings
            .iter()
            .all(|warning| !warning.is_error() && warning.code() == allowance.code())
    );
    let line =
        |warning: &ratpas::Message| warning.to_string().split(':').nth(1).unwrap().parse().unwrap();
    let failure =
        if let Ending::Failed(message) = &outcome.ending { Some(message.code()) } else { None };
    (String::from_utf8(output).unwrap(), outcome.warnings.iter().map(line).collect(), failure)
}

#[test]
fn what_has_no_value_reads_as_zero_with_one_warning_for_each_place() {
    let declarations =
        "var i, n: integer; x: real; p: ^char; s: set of char; t: packed array [1..2] of char;";
    let statements = "for i := 1 to 3 do write(n:2);\nwrite(n:2, x:4:1);\nwrite(p = nil, 'a' in s);\nt[1] := 'a'; write(t < 'ab')";
    let (output, lines, failure) = allowing(Allowance::Undefined, &pas(declarations, statements));
    assert_eq!(
        (&*output, lines, failure),
        (" 0 0 0 0 0.0 truefalse true", vec![4, 5, 5, 6, 6, 7], None)
    );
}

#[test]
fn an_inactive_variant_shows_the_bytes_of_the_active_one() {
    let declarations =
        "var i: integer; r: record case k: boolean of true: (n: integer); false: (c: char) end;";
    let statements = "r.k := true; r.n := 413;\nfor i := 1 to 2 do write(ord(r.c):4);\nr.c := 'A'; write(r.n:4);\nr.k := false; write(r.c)";
    let (output, lines, failure) =
        allowing(Allowance::InactiveVariant, &pas(declarations, statements));
    assert_eq!((&*output, lines, failure), (" 157 157 321A", vec![5, 6], None));
}

#[test]
fn a_narrow_variant_read_as_a_wide_one_has_zeros_above_it() {
    let case = pas(
        "var r: record case boolean of true: (n: integer); false: (c: char) end;",
        "r.c := 'A'; write(r.n:1)",
    );
    assert_eq!(allowing(Allowance::InactiveVariant, &case), ("65".to_owned(), vec![4], None));
}

#[test]
fn no_allowance_makes_a_pointer() {
    let case = pas(
        "var r: record case boolean of true: (n: real); false: (p: ^char) end;",
        "r.n := 1; write(r.p^)",
    );
    assert_eq!(allowing(Allowance::InactiveVariant, &case).2, Some("undefined"));
    assert_eq!(
        allowing(Allowance::Undefined, &pas("var p: ^char;", "write(p^)")).2,
        Some("nil-pointer")
    );
}

#[test]
fn the_error_names_the_flag_and_the_flag_is_taken() {
    let case = pas("var a: array [1..2] of integer;", "write(a[2]:1)");
    assert!(case.run().1.unwrap().render(MessageFormat::Human).contains("`--allow undefined`"));
    let folder = folder_with(&[("old.pas", &case.text())]);
    for verb in [&["run"][..], &["trace", "-o", "old.html"]] {
        let arguments =
            [verb, &["old.pas", "--allow", "undefined", "--allow", "inactive-variant"]].concat();
        let ran = command(folder.path(), &arguments).assert().success();
        assert!(String::from_utf8_lossy(&ran.get_output().stderr).contains("warning[undefined]"));
    }
}
