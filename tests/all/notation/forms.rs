//! The forms of Free Pascal, and those that Ratpas adds to the paper's.

use super::errors;
use crate::support::{command, file, folder_with, fpc, rat};

/// A `case` refuses a label twice, which shows that two constants are equal.
#[track_caller]
fn are_equal(selector: &str, left: &str, right: &str) {
    let text = format!("begin case {selector} of {left}: ; {right}: end end.");
    let codes: Vec<_> = errors(&fpc(&text)).into_iter().map(|(_, code)| code).collect();
    assert!(matches!(codes[..], ["case-label"]), "{text}: {codes:?}");
}

#[test]
fn literals_have_their_values() {
    for (written, value) in
        [("$fF", "255"), ("&17", "15"), ("%101", "5"), ("$FFFFFFFFFFFFFFFF", "-1")]
    {
        are_equal("0", written, value);
    }
    for (written, value) in [("#65", "'A'"), ("#$0D", "^m"), ("^[", "#27"), ("''#39", "''''")] {
        are_equal("'x'", written, value);
    }
}

#[test]
fn operators_bind_as_in_free_pascal() {
    for (written, value) in [
        ("1 + 1 shl 2", "5"),
        ("16 >> 1 << 2", "32"),
        ("1 xor 2 and 6", "3"),
        ("2 * -3", "-6"),
        ("- - 1", "1"),
    ] {
        are_equal("0", written, value);
    }
}

#[test]
fn the_loose_forms_are_read() {
    let program = "
        label again, 7;
        procedure try(out: integer); inline; begin writeln(out) end;
        type link = ^node; node = record class: 1..2; next: link end;
        function first(): link; overload; forward;
        const origin: node = (class: 1; next: nil;);
              grid: array [1..2, 1..1] of real = ((1. ), ((1 + 1) * 2));
        var p: link = @origin; step: procedure(n: integer); cdecl: boolean;
        function first: link; begin first := p end;
        begin
          again: (p^).class := first()^.class; 7: step := @try; try(1); cdecl := 1div 1 = 1;
          case (p)^.class of 1..1: goto again; otherwise writeln('ab'[1]); writeln(grid[1, 1], cdecl); end;
          goto 7; step(1)
        end.";
    assert_eq!(errors(&fpc(program)), []);
}

#[test]
fn a_code_page_keeps_its_one_byte_characters() {
    let program =
        |letter: &[u8]| [b"var c: char; begin c := '", letter, b"'; write(c) end."].concat();
    let case = |letter| file("test.pas", program(letter)).under_fpc_rules();
    for letter in [b"\xFF", b"\x81", b"\xA0"] {
        assert_eq!(case(letter).codes(), [""; 0]);
        let mut output = Vec::new();
        case(letter).program().run(&mut &b""[..], &mut output, &Default::default());
        assert_eq!(output, letter);
    }
    assert_eq!(errors(&case("я".as_bytes())).len(), 1);
}

#[test]
fn a_unit_is_found_beside_the_program_in_any_usual_case() {
    let unit = "unit Tools; interface uses math; const size = 3; implementation end.";
    for name in ["tools.pas", "TOOLS.PAS", "Tools.pp", "tOOls.pas"] {
        assert_eq!(errors(&fpc("uses tOOls; begin writeln(size) end.").importing(name, unit)), []);
    }
    let beside_a_program =
        fpc("uses math; begin writeln(max(1, 2)) end.").importing("math.pas", "begin end.");
    assert_eq!(errors(&beside_a_program), []);
}

#[test]
fn an_import_may_stand_first() {
    let case = rat("import one\nimport two\nwriteln (one.n + two.n : 1)")
        .importing("one.rat", "module n = 1 export n")
        .importing("two.rat", "module n = 2 export n");
    assert_eq!(case.run().0, "3\n");
    assert_eq!(
        rat("import x\nwriteln\nimport = { write ('i') }\nx = { write ('x') }").run().0,
        "ix\n"
    );
}

#[test]
fn a_table_is_told_from_a_function() {
    let program = "writeln (one [1], two [2], sum)
        one : array [1..1] of integer = (7)
        two : array [1..2] of integer = ((1 + 1) * 2, 5)
        sum : integer = (1) + 2";
    assert_eq!(errors(&rat(program)), []);
    rat("writeln (f (1))  f (n = val integer) : integer = (n, 2)")
        .is_refused("syntax", "a table has no parameters");
}

#[test]
fn deep_or_unclosed_nesting_is_refused_without_trying_every_reading() {
    let deep = format!("{}1{}", "(".repeat(5000), ")".repeat(5000));
    fpc(&format!("const a: byte = {deep}; begin end.")).is_refused("nesting-too-deep", "1000");
    rat(&format!("write (f)  f : integer = {deep}")).is_refused("nesting-too-deep", "1000");
    for opener in
        ["type a = class ", "type a = class b = ", "begin try a; ", "const a: b = ((a: (1, "]
    {
        assert_ne!(errors(&fpc(&opener.repeat(60))), []);
    }
}

#[test]
fn the_command_line_finds_units_and_included_files_in_any_case() {
    let folder = folder_with(&[
        ("main.pas", "uses mytools; begin {$I mysteps} end."),
        ("MyTools.Pas", "unit MyTools; interface const size = 3; implementation end."),
        ("MySteps.inc", "writeln(size)"),
    ]);
    command(folder.path(), &["check", "main.pas"]).assert().success().stderr("");
}

#[test]
fn fixing_a_file_keeps_its_code_page_and_what_stands_in_braces() {
    let folder = folder_with(&[]);
    let (path, rest) = (folder.path().join("a.pas"), b"\r\n  writeln(\"a {b} c\")\r\nend.");
    std::fs::write(&path, [b"begin\r\n  writeln('\xDF\x81') { \xFF }", &rest[..]].concat())
        .unwrap();
    command(folder.path(), &["check", "--fix", "a.pas"]).assert().code(1);
    let fixed = [b"begin\r\n  writeln('\xDF\x81'); { \xFF }", &rest[..]].concat();
    assert_eq!(std::fs::read(&path).unwrap(), fixed);
}
