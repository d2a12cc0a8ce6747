//! What is shown after a run-time error.

use ratpas::{MessageFormat, RunOptions};

use crate::support::*;

fn post_mortem(case: &Case) -> String {
    case.run().1.unwrap().render(MessageFormat::Human)
}

#[test]
fn values_are_shown_in_their_types_notation_through_inlined_calls() {
    let text = "c := green  s := ['a'..'f', 'x']  name := 'it''s'  new (p)  p^.x := 1.5  q := nil
squares [1] := 1  squares [2] := 4
outer (squares, true)

c = var (red, green)
s = var set of char
name = var packed array [1..4] of char
p, q = var ^record x, y = real end
squares = var row
row = array [1..40] of integer
outer (r = var row, flag = val boolean) =
{
   inner (41)
   unset = var integer
   inner (at = val integer) = { r [at] := 0 }
}";
    insta::assert_snapshot!(post_mortem(&rat(text)));
}

#[test]
fn long_recursion_is_folded() {
    insta::assert_snapshot!(post_mortem(&rat(
        "write (down (500))\ndown (n = val integer) : integer = 1 div n + down (n - 1)"
    )));
}

#[test]
fn endless_recursion_is_named() {
    let mut options = RunOptions::default();
    options.max_memory = 8 << 20;
    for text in [
        "spin  spin = { spin }",
        "ping  ping = { pong }  pong = { ping  n = var array [1..50] of char }",
    ] {
        assert_eq!(rat(text).run_with(&options).1.unwrap().code(), "endless-recursion");
    }
}

#[test]
fn the_elements_that_the_failing_line_names_are_shown() {
    let declarations = "var class: array [1..30] of record mark, tries: integer end; i: integer;
        function mean(k: integer): integer;
        begin with class[k] do
          mean := class[k - 1].mark div tries end;";
    let statements = "for i := 1 to 30 do begin class[i].mark := i; class[i].tries := 17 - i end;
        for i := 2 to 30 do class[i].mark := i + 0 * mean(i)";
    let failure = crate::support::pas(declarations, statements).run().1.unwrap();
    let shown = failure.render(ratpas::MessageFormat::Human);
    assert!(shown.contains("class[17] = (mark = 17, tries = 0)"), "{shown}");
    assert!(shown.contains("class[16] = (mark = 16, tries = 1)"), "{shown}");
}
