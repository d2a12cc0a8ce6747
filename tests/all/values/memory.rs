//! What counts against the memory limit, and what is freed.

use ratpas::RunOptions;

use crate::support::{Case, fpc, pas};

fn code_within(mebibytes: usize, case: &Case) -> Option<&'static str> {
    let mut options = RunOptions::default();
    options.max_memory = mebibytes << 20;
    case.run_with(&options).1.map(|message| message.code())
}

fn program(declarations: &str, statements: &str) -> Case {
    let variables = "var i: longint; s, t: string; a: array of string;";
    fpc(&format!("{{$mode objfpc}}{{$H+}} {variables} {declarations} begin {statements} end."))
}

#[test]
fn small_values_take_their_real_size() {
    for (ty, count) in
        [("boolean", 3_000_000), ("char", 3_000_000), ("-9..999", 1_500_000), ("integer", 750_000)]
    {
        let case = pas(&format!("var a: array [1..{count}] of {ty};"), "a := a");
        assert_eq!(
            (code_within(4, &case), code_within(2, &case)),
            (None, Some("out-of-memory")),
            "{ty}"
        );
    }
}

#[test]
fn strings_and_dynamic_arrays_count_against_the_limit() {
    for statements in
        ["s := 'x'; while true do s := s + s", "setlength(a, 1000000)", "setlength(s, high(int64))"]
    {
        assert_eq!(code_within(4, &program("", statements)), Some("out-of-memory"), "{statements}");
    }
}

#[test]
fn what_nothing_leads_to_is_freed() {
    let declarations = "type box = record s: string; a: array of string end; var p: ^box; b: box;
        function big: string; begin setlength(result, 100000) end;
        function boxed(s: string): box; begin result.s := s + s; result.a := [s, big] end;
        procedure take(b: box; words: array of string); var own: box; begin own := b; exit end;";
    for statement in [
        "s := big",
        "big",
        "if big + 'x' < big then t := big",
        "a := [big, big]; setlength(a, 1)",
        "setlength(s, 2000 * i); t := s; t[1] := 'x'",
        "b := boxed(big)",
        "take(boxed(big), [big])",
        "new(p); p^ := boxed(big); dispose(p)",
        "b := boxed(big); fillchar(b, sizeof(b), 0)",
        "for t in boxed(big).a do break",
    ] {
        let case = program(declarations, &format!("for i := 1 to 200 do begin {statement} end"));
        assert_eq!(code_within(4, &case), None, "{statement}");
    }
}

#[test]
fn appending_does_not_copy_the_string() {
    // Two copies of it would not fit.
    let declarations = "function piece: string; begin setlength(result, 1000) end;";
    let statements = "s := ''; for i := 1 to 3000 do s := s + piece + 'x'";
    assert_eq!(code_within(4, &program(declarations, statements)), None);
}

#[test]
fn arguments_that_no_memory_could_hold_are_an_error() {
    let declarations = "type big = array [1..1000000000] of real; var a: big;
        function f(x: big; n: integer): integer; begin f := n end;";
    pas(declarations, "write(f(a, f(a, f(a, f(a, f(a, f(a, 1)))))))")
        .traps("out-of-memory", "do not fit");
}
