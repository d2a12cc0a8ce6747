//! Expressions and statements: clauses 6.7 and 6.8.

use crate::support::*;

#[test]
fn c6_7_1_precedence_and_set_constructors() {
    pas(
        "",
        "write(-7 mod 3:2, 2 + 3 * 4:3, true or false and false, not true and false, [3..1] = [])",
    )
    .prints("-1 14 truefalse true");
    pas("", "write([1, 'a'] = [])").is_refused("type-mismatch", "first member");
    pas("", "write([1.5] = [])").is_refused("type-mismatch", "ordinal");
}

#[test]
fn c6_7_2_2_arithmetic() {
    pas("var n: integer;", "n := -7; write(n div 2:3, n mod 2:2, n div 3:3, n mod 3:2, n / 2:5:1)")
        .prints(" -3 1 -2 2 -3.5");
    pas("", "write(1.0 div 2)").is_refused("bad-operand", "`div`");
    pas("", "write(+'a')").is_refused("bad-operand", "number");
}

#[test]
fn c6_7_2_3_boolean_operators_take_booleans() {
    pas("", "write(1 and 2)").is_refused("bad-operand", "`and`");
    pas("", "write(not 1)").is_refused("bad-operand", "`not`");
}

#[test]
fn c6_7_2_4_set_operators() {
    pas("var i: integer;", "i := 100000; write([1..5] - [2, i] + [9] = [1, 3..5, 9], [i] * [i + 1] = [], i in [i - 1..i] + [0])").prints(" true true true");
    pas("", "write([1] + ['a'] = [])").is_refused("bad-operand", "`+`");
}

#[test]
fn c6_7_2_5_comparisons() {
    pas(
        "var p: ^char;",
        "p := nil; write(1 < 1.5, 'ab' < 'b ', [1] <= [1, 2], [1] >= [2], p = nil, false < true)",
    )
    .prints(" true true truefalse true true");
    for comparison in ["'ab' = 'abc'", "[1] < [2]", "p < p", "a = a", "1.0 in [1]"] {
        pas("var p: ^char; a: array [1..2] of char;", &format!("write({comparison})"))
            .is_refused("bad-operand", "cannot");
    }
}

#[test]
fn c6_7_3_a_call_has_an_argument_for_each_parameter() {
    pas("function f(n: char): char; begin f := n end;", "write(f)")
        .is_refused("argument-count", "1 argument");
    pas("procedure p; begin end;", "write(p)").is_refused("wrong-kind", "procedure");
}

#[test]
fn c6_8_1_a_goto_never_enters_a_statement() {
    pas(
        "label 1; var n: integer;",
        "n := 0; begin 1: n := n + 1; if n < 3 then goto 1 end; write(n:1)",
    )
    .prints("3");
    pas("label 1;", "goto 1; begin 1: end").is_refused("bad-goto", "middle");
    pas("label 1;", "if true then goto 1 else 1:").is_refused("bad-goto", "middle");
    pas("label 1; procedure p; begin goto 1 end;", "begin p; 1: end")
        .is_refused("bad-goto", "middle");
}

#[test]
fn c6_8_2_3_only_a_procedure_is_a_statement() {
    pas("function f: char; begin f := 'x' end;", "f").is_refused("wrong-kind", "function");
}

#[test]
fn c6_8_2_4_a_goto_ends_the_activations_that_it_leaves() {
    let declarations = "type r = record n: integer end; var p: ^r; s: set of 0..9;
        procedure outer(depth: integer; procedure escape);
          label 1;
          function leave: integer; var f: text; begin rewrite(f); leave := 0; with p^ do escape end;
          procedure here; begin goto 1 end;
        begin
          if depth = 1 then outer(2, here) else s := [1] + [leave];
          write('skipped');
          1: write(depth:1)
        end;
        procedure never; begin end;";
    pas(declarations, "new(p); outer(1, never); dispose(p); s := [2]; write(s = [2])")
        .prints("1 true");
}

#[test]
fn c6_8_2_4_a_goto_out_of_with_ends_its_reference() {
    let declarations =
        "label 1; type r = record n: integer end; var p: ^r; procedure idle; begin end;";
    pas(declarations, "new(p); with p^ do begin idle; goto 1 end; 1: dispose(p); write('gone')")
        .prints("gone");
}

#[test]
fn c6_8_3_3_a_condition_is_boolean() {
    for statement in ["if 1 then", "while 1 do", "repeat until 1"] {
        pas("", statement).is_refused("type-mismatch", "condition");
    }
}

#[test]
fn c6_8_3_4_else_belongs_to_the_nearest_if() {
    pas("", "if true then if false then write('a') else write('b')").prints("b");
}

#[test]
fn c6_8_3_5_case_labels() {
    pas("var n: integer;", "for n := -1 to 1 do case n * maxint of -2147483647: write('a'); 0, 5: write('b'); maxint: write('c'); end").prints("abc");
    pas("", "case 1 of 1: ; 1: end").is_refused("case-label", "twice");
    pas("", "case 1 of 'a': end").is_refused("case-label", "char");
    pas("", "case 1.0 of 1: end").is_refused("type-mismatch", "ordinal");
}

#[test]
fn c6_8_3_9_for_loops() {
    pas("var i, n: integer; s: 1..2;", "n := 2; for i := 1 to n do n := n + 1; for s := 9 to 0 do; for i := maxint - 1 to maxint do n := n + 1; write(n:1)").prints("6");
    pas("var x: real;", "for x := 1 to 2 do").is_refused("for-variable", "ordinal");
    pas("var i: integer; procedure p; begin for i := 1 to 2 do end;", "")
        .is_refused("for-variable", "declared in `p`");
    pas("procedure p(i: integer); begin for i := 1 to 2 do end;", "")
        .is_refused("for-variable", "declared in `p`");
}

#[test]
fn c6_8_3_9_nothing_threatens_the_control_variable() {
    for threat in ["i := 1", "read(i)", "change(i)", "for i := 1 to 2 do"] {
        let declarations = "var i: integer; procedure change(var n: integer); begin end;";
        pas(declarations, &format!("for i := 1 to 2 do {threat}"))
            .is_refused("for-variable", "must not change");
    }
    pas("var i: integer; procedure uncalled; begin i := 1 end;", "for i := 1 to 2 do")
        .is_refused("for-variable", "`uncalled`");
}

#[test]
fn c6_8_3_10_with_finds_its_record_once() {
    pas(
        "var a: array [1..2] of record n: integer end; i, n: integer;",
        "i := 1; n := 0; with a[i] do begin i := 2; n := 5 end; write(a[1].n:1, n:1)",
    )
    .prints("50");
    pas("var n: integer;", "with n do").is_refused("type-mismatch", "record");
}
