//! What the checker takes and refuses under `--rules fpc`.

use std::path::PathBuf;
use std::time::Duration;

use crate::support::{files_in, folder_with, fpc, pas, project_path, read};

const PATIENCE: Duration = Duration::from_secs(60);

/// Small programs, with an empty line between them.
fn accepted_programs() -> Vec<String> {
    read(&project_path("tests/fpc_dialect/accepted.txt")).split("\n\n").map(str::to_owned).collect()
}

#[test]
fn the_forms_of_free_pascal_are_accepted() {
    for text in accepted_programs() {
        fpc(&text).program();
    }
}

#[test]
#[ignore = "needs fpc"]
fn free_pascal_accepts_them_too() {
    for text in accepted_programs() {
        let folder = folder_with(&[("accepted.pas", &text)]);
        let mut compiler = assert_cmd::Command::new("fpc");
        compiler.current_dir(&folder).args(["-s", "accepted.pas"]).timeout(PATIENCE);
        assert!(compiler.output().expect("fpc is installed").status.success(), "{text}");
    }
}

/// Each program that has a file with its output. The other files are units.
fn programs_with_output() -> Vec<(PathBuf, String)> {
    let outputs = files_in("tests/fpc_dialect")
        .into_iter()
        .filter(|path| path.extension().is_some_and(|end| end == "out"));
    outputs.map(|path| (path.with_extension("pas"), read(&path))).collect()
}

#[test]
fn programs_print_what_free_pascal_prints() {
    for (path, expected) in programs_with_output() {
        let units = ["first.pas", "second.pas"].into_iter();
        let case = units.fold(fpc(&read(&path)), |case, unit| {
            case.importing(unit, &read(&path.with_file_name(unit)))
        });
        let (output, failure) = case.run();
        assert_eq!(
            (output, failure.map(|message| message.to_string())),
            (expected, None),
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs fpc"]
fn free_pascal_prints_the_recorded_output() {
    for (path, expected) in programs_with_output() {
        let folder = folder_with(&[]);
        let mut compiler = assert_cmd::Command::new("fpc");
        compiler.args(["-Cr", "-Co", &format!("-FE{}", folder.path().display())]).arg(&path);
        compiler.timeout(PATIENCE).assert().success();
        let mut built = assert_cmd::Command::new(folder.path().join(path.file_stem().unwrap()));
        built.timeout(PATIENCE).assert().stdout(expected);
    }
}

#[test]
fn each_mistake_gets_one_message() {
    for (text, code, words) in [
        ("var s: string; begin s := 1 end.", "type-mismatch", "`1` is an integer"),
        ("var c: char; s: string; begin c := s end.", "type-mismatch", "`s` is a string"),
        ("var s: string; begin s := s + 1 end.", "bad-operand", "a string and an integer"),
        ("var s: string[256]; begin end.", "bad-type", "from 1 to 255"),
        ("var f: file of ansistring; begin end.", "bad-type", "no length limit"),
        (
            "procedure p(const s: string); begin s[1] := 'a' end; begin end.",
            "read-only",
            "const parameter",
        ),
        ("{$J-} const n: integer = 1; begin n := 2 end.", "read-only", "`n`"),
        ("const a: array [1..3] of byte = (1, 2); begin end.", "type-mismatch", "has 3 elements"),
        ("const b: byte = 256; begin end.", "bad-constant", "outside the range"),
        ("var n: integer; const k = n + 1; begin end.", "wrong-kind", "a constant is needed"),
        ("const k = 1 div 0; begin end.", "bad-constant", "divides by zero"),
        ("begin break end.", "misplaced", "inside a loop"),
        ("procedure p; begin exit(1) end; begin end.", "bad-result", "only in a function"),
        ("var i: integer; begin for i := 1 to 2 do inc(i) end.", "for-variable", "must not change"),
        ("var i: integer; begin case i of 1..5: ; 3: end end.", "case-label", "3 is used twice"),
        ("var s: string; begin case s of 'ab': ; 'ab': end end.", "case-label", "used twice"),
        (
            "procedure p(n: integer); begin end; procedure p(k: integer); begin end; begin end.",
            "duplicate",
            "`p`",
        ),
        (
            "procedure p(n: integer); begin end; procedure p(c: char); begin end; begin p(true) end.",
            "bad-argument",
            "no form of `p` takes a boolean",
        ),
        (
            "procedure p(n: integer); forward; procedure p(c: char); begin end; begin end.",
            "bad-forward",
            "never follows",
        ),
        (
            "procedure p(var n: longint); begin end; var i: integer; begin p(i) end.",
            "type-mismatch",
            "has type longint",
        ),
        (
            "type f = procedure; procedure p; begin end; var v: f; begin v := p end.",
            "wrong-kind",
            "needs `@`",
        ),
        (
            "var v: procedure; procedure o; procedure p; begin end; begin v := @p end; begin end.",
            "wrong-kind",
            "inside another",
        ),
        ("var x: real; begin writeln(integer(x)) end.", "type-mismatch", "cannot be cast"),
        ("var a: array of byte; begin setlength(a, 1, 2) end.", "bad-argument", "fewer dimensions"),
        ("var t: text; begin seek(t, 0) end.", "bad-argument", "no text file"),
        ("begin writeln(copy('a', 1, 2, 3)) end.", "argument-count", "`copy`"),
        ("var n: integer; begin if n > 1 and n < 5 then end.", "bad-operand", "needs parentheses"),
        ("var n: integer; begin if 1 < n < 5 then end.", "bad-operand", "do not chain"),
        ("var a: array [1..2] of byte; begin a(1) := 5 end.", "bad-selector", "only a routine"),
        (
            "type p = ^f; f = procedure(x: p); q = ^g; g = procedure(x: q); var a: p; b: q; begin a := b end.",
            "type-mismatch",
            "`b`",
        ),
        ("begin clrscr end.", "undeclared", "in the unit `crt`"),
        ("uses crtt; begin clrscr; gotoxy(1, 1) end.", "import-not-found", "`crtt`"),
    ] {
        fpc(text).is_refused(code, words);
    }
}

#[test]
fn what_is_left_out_is_named_once() {
    for (text, feature) in [
        ("uses graph; var d: integer; begin initgraph(d, d, ''); closegraph end.", "`graph`"),
        ("uses classes; var l: tstringlist; begin l.add('a'); l.free end.", "`classes`"),
        (
            "var p: pchar; procedure q; var r: pchar; begin end; begin p := 'a'; write(p[0]) end.",
            "pchar",
        ),
        ("var p: ^byte; begin inc(p) end.", "pointer arithmetic"),
        ("type p = ^byte; var v: p; begin v := p(1) end.", "casts between pointers"),
        ("var p: ^byte; begin getmem(p, 1) end.", "`getmem`"),
    ] {
        fpc(text).is_refused("left-out", feature);
    }
    fpc("uses classes, cthreads; begin end.").program();
}

#[test]
fn the_mode_decides_what_integer_and_a_function_name_mean() {
    let large = "const n: integer = 40000; begin end.";
    fpc(large).is_refused("bad-constant", "outside the range");
    fpc(&format!("{{$mode objfpc}} {large}")).program();
    let result = "function f: integer; begin result := 1 end; begin f end.";
    assert_eq!(fpc(result).program().warnings().len(), 1);
    assert!(fpc(&format!("{{$mode delphi}} {result}")).program().warnings().is_empty());
}

#[test]
fn a_unit_shows_its_interface_and_hides_the_rest() {
    let a = "unit a; interface var n: integer; procedure p; implementation uses b; \
             var hidden: integer; procedure p; begin q; hidden := 1 end; end.";
    let b =
        "unit b; interface uses a; procedure q; implementation procedure q; begin n := 1 end; end.";
    let with_units = |text| fpc(text).importing("a.pas", a).importing("b.pas", b);
    assert_eq!(with_units("uses a; begin p; a.n := 2 end.").codes(), [""; 0]);
    with_units("uses a; begin hidden := 2 end.").is_refused("undeclared", "`hidden`");
    with_units("uses a; begin q end.").is_refused("undeclared", "`q`");
    let circle = fpc("uses a; begin end.")
        .importing("a.pas", "unit a; interface uses b; implementation end.");
    circle
        .importing("b.pas", "unit b; interface uses a; implementation end.")
        .is_refused("import-cycle", "uses itself");
}

#[test]
fn correct_programs_get_no_warning() {
    for text in [
        "var n: integer; begin n := n + 1; writeln(n:0) end.",
        "procedure p; const n: integer = 0; var k: integer = 1; begin inc(n, k) end; begin p end.",
        "procedure p; var n, e: integer; begin val('1', n, e); writeln(n, e) end; begin p end.",
        "uses sysutils; procedure p; var n: longint; begin if trystrtoint('1', n) then writeln(n) end; begin p end.",
        "procedure p; var a: array [1..2] of byte; begin fillchar(a, 2, 0); writeln(a[1]) end; begin p end.",
        "procedure p; var n: integer; r: ^integer; begin r := @n; r^ := 1; writeln(n) end; begin p end.",
        "procedure p; var c: char; begin for c in 'ab' do writeln(c) end; begin p end.",
        "function f(n: integer): integer; begin if n > 0 then exit(1); f := 0 end; begin f(1) end.",
        "function f(n: integer): integer; begin if n > 0 then f := 1 else halt end; begin f(1) end.",
        "type r = record x: byte end; function f(b: boolean): r; begin if b then f.x := 1 else with f do x := 2 end; begin f(true) end.",
    ] {
        assert_eq!(fpc(text).codes(), [""; 0], "{text}");
    }
    assert_eq!(
        fpc("procedure p; var n: integer; begin inc(n) end; begin p end.").codes(),
        ["read-before-set"]
    );
}

#[test]
fn iso_rules_name_each_extension() {
    let errors = pas("var n: longint;", "inc(n); writeln(trim('a'), yellow); n := 1").errors();
    let lines: Vec<String> = errors.iter().map(ToString::to_string).collect();
    assert!(lines.len() == 4 && lines.iter().all(|line| line.contains("extension")), "{lines:#?}");
}

#[test]
fn a_short_string_is_not_read_past_its_length_or_filled_past_its_capacity() {
    let with = |statements| {
        fpc(&format!(
            "procedure p; var s: string[3]; i: byte; begin i := 2; {statements} end; begin p end."
        ))
    };
    with("write(s[i])").traps("undefined", "`s` is used");
    with("s := 'a'; write(s[i])").traps("index", "1..1 of `s`");
    with("s[2 * i] := 'a'").traps("index", "..3 of `s`");
}

#[test]
fn a_slice_lies_within_its_array() {
    let with = |slice| {
        fpc(&format!(
            "var a: array [1..4] of byte; n: byte; procedure p(v: array of byte); begin end; begin n := 5; p({slice}) end."
        ))
    };
    with("a[2..n]").traps("index", "`n` is 5, outside the bounds 1..4 of `a`");
    with("a[n - 5..2]").traps("index", "is 0, outside the bounds 1..4");
    with("a[n..n - 1]").prints("");
    with("[length(a[1..2])]").is_refused("bad-argument", "not a slice");
}

#[test]
fn result_without_a_mode_is_warned_of_once_and_hides_nothing() {
    let function =
        "function f: byte; begin f := 1; result := 2; inc(result) end; begin write(f) end.";
    assert_eq!(fpc(function).codes(), ["needs-mode"]);
    fpc(function).prints("3");
    fpc(&format!("var result: byte; {function}")).prints("1");
}

#[test]
fn a_qword_meets_a_signed_integer_by_its_true_value() {
    let with = |statements| {
        fpc(&format!(
            "var q, k: qword; n: int64; begin q := high(qword); n := -1; {statements} end."
        ))
    };
    with("write(q > n, q = n, n < q); for k := 0 to n do write(k)").prints("TRUEFALSETRUE");
    with("for n := 0 to q do write(n)").traps("range", "18446744073709551615");
    with("for k := n to q do write(k)").traps("range", "-1");
}

#[test]
fn a_large_qword_is_its_own_absolute_value() {
    fpc("var q: qword; begin q := high(qword); write(abs(q)) end.").prints("18446744073709551615");
}
