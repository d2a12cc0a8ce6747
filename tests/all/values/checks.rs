//! The mistakes that Free Pascal lets pass, for each kind of value.

use crate::support::{Case, fpc, rat};

/// A procedure's declarations and statements, so that its variables start with no value.
fn local(declarations: &str, statements: &str) -> Case {
    fpc(&format!(
        "{{$mode objfpc}} procedure p; {declarations} begin {statements} end; begin p end."
    ))
}

#[test]
fn an_unset_variable_of_every_size_is_caught() {
    for ty in [
        "byte", "shortint", "word", "smallint", "longint", "cardinal", "int64", "qword", "single",
        "real", "char", "boolean", "string",
    ] {
        local(&format!("var x: {ty};"), "writeln(x)").traps("undefined", "`x`");
        local(
            &format!("var a, b: array [1..2] of {ty};"),
            &format!("a[1] := default({ty}); b := a; write(b[1], b[2])"),
        )
        .traps("undefined", "`b[2]`");
    }
    local("var q: ^string;", "new(q); writeln(q^ + 'x')").traps("undefined", "`q^`");
    rat("write (s)  s = var string").traps("undefined", "`s`");
}

#[test]
fn a_result_is_needed_only_where_it_is_used() {
    let function = "function f: integer; begin end; function g: string; begin end;";
    local(function, "f; g; write('fine')").prints("fine");
    local(function, "f; write(f)").traps("no-result", "`f`");
    local(function, "write(g)").traps("undefined", "`g`");
}

#[test]
fn an_index_past_the_length_is_caught() {
    local("var s: string;", "s := 'abc'; write(s[4])").traps("index", "1..3");
    local("var s: ansistring;", "s := 'abc'; s[4] := 'd'").traps("index", "1..3");
    local("var s: ansistring;", "s := 'abc'; write(s[0])").traps("index", "1..3");
    local("var a: array of byte;", "setlength(a, 2); write(a[2])").traps("index", "0..1");
    local("var a: array of byte;", "a[0] := 1").traps("index", "empty");
    local("procedure q(a: array of byte); begin write(a[0]) end;", "q([])").traps("index", "empty");
    local("var a: array of byte; n: integer;", "n := -1; setlength(a, n)").traps("range", "-1");
}

#[test]
fn each_size_overflows_at_its_own_end() {
    local("var n: int64;", "n := high(n); n := n + 1").traps("overflow", "64 bits");
    local("var n: qword;", "n := 0; n := n - 1").traps("overflow", "qword");
    local("var n: qword; i: int64;", "n := high(n); i := n").traps("range", "18446744073709551615");
    local("var n: qword; i: int64;", "i := -1; n := i").traps("range", "-1");
    local("var x: single;", "x := 1e30; x := x * x").traps("overflow", "real");
    let failure = fpc("var n: integer; begin n := 200; n := n * n end.").run().1.unwrap();
    assert!(failure.render(ratpas::MessageFormat::Human).contains("use `longint`"));
}

#[test]
fn a_pointer_to_a_variable_that_is_gone_dangles() {
    let gone = |declarations: &str, statements: &str| {
        local(&format!("var q: ^byte; {declarations}"), &format!("{statements}; write(q^)"))
            .traps("dangling-pointer", "no longer exists");
    };
    gone("procedure r; var b: byte; begin b := 1; q := @b end;", "r");
    gone(
        "procedure keep(var b: byte); begin q := @b end; procedure r(b: byte); begin keep(b) end;",
        "r(1)",
    );
    gone("a: array of byte;", "setlength(a, 1); q := @a[0]; a := nil; setlength(a, 1)");
    gone("type t = array [1..2] of byte; var h: ^t;", "new(h); q := @h^[2]; dispose(h); new(h)");
}

#[test]
fn no_pointer_is_made_from_bytes() {
    let pointers = "type link = ^integer; var q: link; n: int64; r: record case byte of 0: (n: int64); 1: (q: link) end;";
    let forge =
        |statements: &str| local(pointers, &format!("new(q); q^ := 1; {statements}; write(q^)"));
    forge("move(q, n, 8); n := n + 1; move(n, q, 8)").traps("undefined", "`q`");
    forge("fillchar(q, 8, 1)").traps("undefined", "`q`");
    forge("r.q := q; r.n := r.n + 1; q := r.q").traps("undefined", "`r.q`");
    forge("r.q := q; n := r.n; q := r.q").prints("1");
    local("var n: int64; q: ^ansistring;", "n := 64; q := @n; write(q^)")
        .traps("dangling-pointer", "int64");
    local("var n: byte; any: pointer; q: ^int64;", "any := @n; q := any")
        .traps("dangling-pointer", "byte");
    local("var n: byte; q: ^byte;", "q := @n; dispose(q)").traps("dangling-pointer", "`@`");
}

#[test]
fn bytes_stay_inside_their_variable() {
    local("var a: array [1..4] of word;", "fillchar(a[2], 7, 0)").traps("index", "only 6");
    local("var a: array of word;", "setlength(a, 2); fillchar(a, 16, 0)").traps("index", "only 8");
    local("var s: ansistring; n: int64;", "s := 'abc'; move(s[2], n, 3)").traps("index", "only 2");
    local("var b: byte; procedure q(var x); begin int64(x) := 0 end;", "q(b)")
        .traps("dangling-pointer", "int64");
}

#[test]
fn a_variable_that_is_disposed_of_under_a_with_has_no_value() {
    local(
        "type t = record n: byte end; var q: ^t;",
        "new(q); with q^ do begin n := 1; dispose(q); write(n) end",
    )
    .traps("undefined", "`n`");
}
