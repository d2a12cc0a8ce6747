//! Procedures, functions and their parameters: clause 6.6.

use crate::support::*;

#[test]
fn c6_6_1_forward_declarations() {
    let announced = "procedure p(n: integer); forward;";
    pas(
        &format!("{announced} procedure q; begin p(1) end; procedure p; begin write(n:1) end;"),
        "q",
    )
    .prints("1");
    pas(announced, "").is_refused("bad-forward", "never follows");
    pas(&format!("{announced} procedure p(n: integer); begin end;"), "")
        .is_refused("bad-forward", "does not repeat");
    pas(&format!("{announced} function p; begin end;"), "")
        .is_refused("bad-forward", "as a procedure");
}

#[test]
fn c6_6_2_function_results() {
    pas("function f: char; procedure p; begin f := 'x' end; begin p end;", "write(f)").prints("x");
    pas("function f: char; begin end;", "").is_refused("bad-result", "never sets");
    pas("function f; begin f := 1 end;", "").is_refused("bad-result", "result type");
    pas("type r = record end; var v: r; function f: r; begin f := v end;", "")
        .is_refused("bad-result", "cannot return");
    pas("function f: char; begin f := 'x' end;", "f := 'y'")
        .is_refused("bad-result", "only inside");
}

#[test]
fn c6_6_3_2_value_parameters_are_copies() {
    let declarations = "type t = array [1..2] of char; s = set of char; var a: t;
        procedure p(b: t; c: s; x: real); begin b[1] := 'n'; write(b[2], 'q' in c, x:4:1) end;";
    pas(declarations, "a[1] := 'y'; a[2] := 'z'; p(a, ['p'..'r'], 1); write(a[1])")
        .prints("z true 1.0y");
    pas("procedure p(f: text); begin end;", "").is_refused("bad-type", "`var` parameter");
}

#[test]
fn c6_6_3_3_var_parameters() {
    let declarations = "var i: integer; s: 1..9; a: array [1..2] of integer; k: packed record n: integer end;
        v: record case tag: boolean of true, false: () end;
        procedure p(var n: integer); begin i := 2; n := 7 end; procedure q(var b: boolean); begin end;";
    pas(declarations, "i := 1; a[2] := 0; p(a[i]); write(a[1]:1, a[2]:1)").prints("70");
    pas(declarations, "p(s)").is_refused("type-mismatch", "1..9");
    pas(declarations, "p((i))").is_refused("bad-argument", "needs a variable");
    pas(declarations, "p(k.n)").is_refused("bad-argument", "packed");
    pas(declarations, "with k do p(n)").is_refused("bad-argument", "packed");
    pas(declarations, "q(v.tag)").is_refused("bad-argument", "tag");
}

#[test]
fn c6_6_3_4_a_passed_procedure_keeps_the_activation_that_passed_it() {
    let declarations = "procedure nothing; begin end;
        procedure nest(depth: integer; procedure earlier);
          procedure show; begin write(depth:1); earlier end;
        begin if depth < 3 then nest(depth + 1, show) else show; write('.', depth:1) end;";
    pas(declarations, "nest(1, nothing)").prints("321.3.2.1");
}

#[test]
fn c6_6_3_5_functions_as_parameters() {
    let declarations =
        "function twice(function f(x: real): real; x: real): real; begin twice := f(f(x)) end;
        function half(x: real): real; begin half := x / 2 end;";
    pas(declarations, "write(twice(half, 10):1:1)").prints("2.5");
    pas(declarations, "write(twice(sqrt, 16))").is_refused("wrong-kind", "of your own");
}

#[test]
fn c6_6_3_6_parameter_lists_must_be_congruous() {
    let passing = |list: &str| {
        pas(
            &format!(
                "procedure p(procedure q(a, b: char)); begin end; procedure r({list}); begin end;"
            ),
            "p(r)",
        )
    };
    passing("x, y: char").prints("");
    for list in ["x: char; y: char", "var x, y: char", "x, y: integer", "x: char"] {
        passing(list).is_refused("type-mismatch", "does not match");
    }
}

const GRIDS: &str = "var small: array [1..2, 0..1] of integer; large: array [-1..1, 5..7] of integer; i, j: integer;
    function sum(var g: array [a..b: integer; c..d: integer] of integer): integer;
      var i, j, s: integer;
    begin s := 0; for i := a to b do for j := c to d do s := s + g[i, j]; sum := s end;
    procedure spoil(row: array [l..h: integer] of integer); begin row[h] := 0; write(l:2, h:2, row[l]:2) end;
    procedure both(var x, y: array [l..h: integer; m..n: integer] of integer); begin x := y; write(sum(x):3) end;";

#[test]
fn c6_6_3_7_conformant_arrays() {
    let fill = "for i := 1 to 2 do for j := 0 to 1 do small[i, j] := i; for i := -1 to 1 do for j := 5 to 7 do large[i, j] := j;";
    pas(
        GRIDS,
        &format!("{fill} spoil(large[0]); write(sum(small):2, sum(large):3); both(small, small)"),
    )
    .prints(" 5 7 5 6 54  6");
    pas(GRIDS, "both(small, large)").is_refused("type-mismatch", "share bounds");
    pas("procedure p(a: array [l..h: char] of char); begin l := h end;", "")
        .is_refused("wrong-kind", "bound");
    pas("procedure p(a: array [l..h: char] of char); begin p(a) end;", "")
        .is_refused("bad-argument", "only as a `var`");
}

#[test]
fn c6_6_3_8_conformability() {
    let show = "procedure show(s: packed array [l..h: integer] of char); begin write(s[h]) end; var a: array [1..2] of char;";
    let (procedure, variable) = show.split_at(show.find("var").unwrap());
    pas(procedure, "show('ab'); show('xyz')").prints("bz");
    pas(&format!("{variable} {procedure}"), "show(a)").is_refused("type-mismatch", "packed");
}

#[test]
fn c6_6_5_3_new_and_dispose() {
    let declarations = "type r = record case a: boolean of false: (); true: (case b: boolean of false: (); true: (n: char)) end; var p: ^r; i: integer;";
    pas(declarations, "new(p, true, true); p^.a := true; p^.b := true; p^.n := 'x'; write(p^.n); dispose(p, true, true)").prints("x");
    pas(declarations, "new(p); p^.a := false; dispose(p, false)").prints("");
    pas(declarations, "new(p, false, true)").is_refused("bad-argument", "selects no variant");
    pas(declarations, "new(i)").is_refused("bad-argument", "pointer");
}

#[test]
fn c6_6_5_4_pack_and_unpack() {
    let declarations =
        "var a: array [0..4] of char; z: packed array [1..3] of char; n: array [1..3] of integer;";
    pas(declarations, "z := 'abc'; unpack(z, a, 2); a[1] := '-'; pack(a, 1, z); write(z)")
        .prints("-ab");
    pas(declarations, "pack(n, 1, z)").is_refused("bad-argument", "element type");
    pas(declarations, "pack(z, 1, z)").is_refused("bad-argument", "unpacked");
}

#[test]
fn c6_6_6_required_functions() {
    pas("", "write(abs(-2):2, sqr(3):2, sqr(1.5):5:2, sqrt(4):4:1, exp(ln(2)):4:1, sin(0):4:1, cos(0):4:1, 4 * arctan(1):5:2)").prints(" 2 9 2.25 2.0 2.0 0.0 1.0 3.14");
    pas("", "write(trunc(-2.7):3, round(2.5):2, round(-2.5):3, chr(ord('a') + 1), succ('a'), pred(0):3, odd(-3))").prints(" -2 3 -3bb -1 true");
    for call in ["trunc(1)", "odd(1.0)", "ord(1.0)", "chr('a')", "abs('a')", "succ(1.5)"] {
        pas("", &format!("write({call})")).is_refused("bad-argument", "needs");
    }
}
