//! What Ratpas and Clang have that Pascal has not.

use crate::support::*;

#[test]
fn and_and_or_share_the_loosest_level() {
    rat("write (true or true and false, not 1 = 2 and 1 < 2, not not true)")
        .prints("false true true");
    rat("write (1 < 2 < 3)").is_refused("syntax", "do not chain");
}

#[test]
fn a_sign_covers_its_term_or_follows_an_operator() {
    rat("write (-7 mod 4:3, 2 * -3 mod 4:2, 1 - -2:2, 1 + -7 mod 4:3)").prints(" -3 2 3 -2");
}

#[test]
fn and_and_or_stop_early() {
    rat("write (false and 1 div 0 = 0, true or 1 div 0 = 0)").prints("false true");
}

#[test]
fn a_name_alone_is_a_constant_or_a_type_and_in_parentheses_an_enumeration() {
    rat("v := a  w := c  write (v:1, ord (w):1)  v = var t  t = integer  a = b  b = 2  w = var e  e = (c)").prints("20");
    rat("write (a:1)  a = (b) * (b + 1)  b = 2").prints("6");
}

#[test]
fn constants_are_folded_in_bounds_and_labels() {
    rat("switch f (2) case n - 1 write ('a') case n * n - 1 write (half:1:1)  n = 2  half = 1 / n  f (k = val 1..n) : 0..n + 1 = k + 1").prints("0.5");
    rat("write (c)  c = 1 div (2 - 2)").is_refused("bad-constant", "divides by zero");
    rat("write (c)  c = maxint + 1").is_refused("bad-constant", "outside");
}

#[test]
fn pascals_other_words_are_names() {
    rat("begin  then := 1  do (then)  then = var type  type = integer  begin = { skip }  do (label = val type) = { write (label:1) }").prints("1");
    rat("import stacks  import = { write ('i') }  stacks = { write ('s') }").prints("is");
}

#[test]
fn names_may_have_any_letters_and_ignore_case() {
    rat("größe := 1  変数 := 2  write (GRÖßE + 変数:1)  Größe, 変数 = var integer").prints("3");
}

#[test]
fn a_heading_looks_its_types_up_outside() {
    rat("show (1)  t = integer  show (t = val t) = { write (t:1) }").prints("1");
    rat("show (nil)  t = char  show (t = val ^t) = { new (t) t^ := 'x' write (t^) }").prints("x");
    rat("show (1)  show (n = val t) = { write (n) t = integer }").is_refused("undeclared", "`t`");
}

#[test]
fn variants_nest_in_braces() {
    let record = "r = var record switch a = boolean case false case true { x = char switch b = boolean case true y = char case false } end";
    rat(&format!("r.a := true  r.b := true  r.y := 'y'  write (r.y)  {record}")).prints("y");
}

#[test]
fn conformant_arrays_have_bounds() {
    rat("g [1, 'b'] := 7  show (g)  g = var array [0..1, 'a'..'b'] of integer
         show (m = val array [a..b = integer, c..d = char] of integer) = { write (m [b, d]:1, a:1, c) }").prints("70a");
}

#[test]
fn the_discipline_refuses_each_kind_of_nesting() {
    for body in [
        "skip while false skip",
        "if true if true skip",
        "while false { skip }",
        "repeat skip skip until true",
        "switch 1 case 1 while false skip",
    ] {
        rat(body).is_refused("discipline", "procedure");
        rat(&format!("(*$free*) {body}")).prints("");
    }
    rat("(* not first *) (*$free*) skip if true skip").is_refused("discipline", "procedure");
}

#[test]
fn under_free_composition_an_arm_belongs_to_the_nearest_open_selection() {
    rat("(*$free*) if true if false write ('a') else write ('b')").prints("b");
    rat("(*$free*) if false { if true write ('a') } else write ('b')").prints("b");
    rat("(*$free*) switch 1 case 1 switch 3 case 2 write ('a') case 3 write ('b')").prints("b");
    rat("(*$free*) if false switch 1 case 1 write ('a') else write ('b')").prints("b");
    rat("(*$free*) if false repeat if true skip until true else write ('b')").prints("b");
}

#[test]
fn every_illegal_cycle_is_reported_once_with_its_path() {
    for (declarations, path) in [
        ("t = t", "t -> t"),
        ("a = set of b  b = a", "a -> b -> a"),
        ("f = file of r  r = record x = array [1..2] of f end", "f -> r -> f"),
        ("n = m + 1  module m = n export m", "n -> m -> n"),
        ("r = record switch r case 1 end", "r -> r"),
    ] {
        rat(&format!("skip  {declarations}")).is_refused("cycle", path);
    }
    let errors =
        rat("v [1] := w  v = var a  w = var c  a = array [1..2] of b  b = a  c = d  d = c  e = a")
            .errors();
    let paths: Vec<&str> =
        errors.iter().map(|error| error.text().split(": ").nth(1).unwrap()).collect();
    assert_eq!(paths, ["a -> b -> a", "c -> d -> c"]);
}

#[test]
fn a_constant_or_a_type_cannot_be_made_of_a_variable_or_a_routine() {
    for (declarations, complaint) in [
        ("n = var 1..n", "`n` is a variable"),
        ("text = var text", "`text` is a variable"),
        ("v = var array [1..2] of v", "`v` is a variable"),
        ("k = v  v = var integer", "`v` is a variable"),
        ("k = v + 1  v = var 1..k", "`v` is a variable"),
        ("a = var b  b = var char", "`b` is a variable"),
        ("t = 1..v  module v = var t export v", "`v` is a variable"),
        ("k = p  p (x = val 1..k) = { skip }", "`p` is a procedure"),
        ("t = array [1..2] of f  f : integer = 1", "`f` is a function"),
        ("f : f = 1", "`f` is a function"),
        ("node = char  p = { skip  node = var node }", "`node` is a variable"),
    ] {
        rat(&format!("skip  first = 0  {declarations}")).is_refused("wrong-kind", complaint);
    }
}

#[test]
fn a_cycle_through_a_pointer_or_an_enumerations_constant_is_legal() {
    rat("new (v)  v^ := v  write (v^ = v)  v = var p  p = ^p").prints(" true");
    rat("new (v)  v^ [1].back := v  v = var p  p = ^array [1..2] of record back = p end")
        .prints("");
    rat("v.d [k] := 'x'  write (v.d [b])  v = var r  r = record c = (a, b) d = array [a..k] of char end  k = b").prints("x");
}

fn clang(declarations: &str, statements: &str) -> Case {
    file("test.cln", format!("PROGRAM Test; {declarations} BEGIN {statements} END."))
}

#[test]
fn clang_writes_each_number_after_one_space() {
    clang("VAR A[2], N; CONST C = 7;", "READ(N, A[2]); WRITE('n', N, A[2] / C, -N); WRITE")
        .reading("5 15")
        .prints("n 5 2 -5\n\n");
}

#[test]
fn clang_returns_at_once() {
    let declarations = "FUNCTION F (F); BEGIN WHILE F > 0 DO RETURN F; RETURN 0 END; PROCEDURE P; BEGIN RETURN; WRITE('no') END;";
    clang(declarations, "P; IF F(3) = 3 THEN WRITE(F(0)) ELSE WRITE('no'); RETURN; WRITE('no')")
        .prints(" 0\n");
    clang("PROCEDURE P; BEGIN RETURN 1 END;", "P").is_refused("bad-result", "only a function");
    clang("FUNCTION F; BEGIN IF 1 = 2 THEN RETURN 1 END;", "WRITE(F)").traps("no-result", "`F`");
}

#[test]
fn clang_passes_open_arrays_by_reference_with_their_bounds() {
    let declarations = "VAR T[1]; PROCEDURE Put (A[], I); BEGIN A[I] := 4 END; PROCEDURE Pass (A[], I); BEGIN Put(A, I) END;";
    clang(declarations, "Pass(T, 1); WRITE(T[1])").prints(" 4\n");
    clang(declarations, "Pass(T, 2)").traps("index", "0..1");
    assert_eq!(clang(declarations, "WRITE('half a line', T[0])").run().0, "");
}

#[test]
fn clang_may_use_pascals_names_for_its_own() {
    clang(
        "VAR Integer, Writeln, To, Output;",
        "Integer := 1; Writeln := 2; To := 3; Output := 4; WRITE(Integer, Writeln, To, Output)",
    )
    .prints(" 1 2 3 4\n");
}

#[test]
fn clangs_scope_clashes_and_threats_are_the_checkers() {
    clang("VAR N; PROCEDURE P; PROCEDURE Q; BEGIN N := 1 END; VAR N; BEGIN Q END;", "P")
        .is_refused("used-before-declaration", "`N`");
    clang("VAR I; PROCEDURE P (VAR X); BEGIN X := 1 END;", "FOR I := 1 TO 2 DO P(I)")
        .is_refused("for-variable", "`I`");
}
