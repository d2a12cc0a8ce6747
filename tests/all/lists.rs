//! Loops over values, sums of arrays, routines as parameters, and the routines for lists.

use crate::support::rat;

/// Ratpas with free composition, and what it prints. `translation::to_fpc` translates each.
pub const CASES: &[(&str, &str)] = &[
    (
        "a := [3, 1]  for n in a write (n:1)  for n in [5, 4] write (n:1)  for c in 'xy' write (c)  for d in day write (d:4)
         a = var array of integer  n = var integer  c = var char  d = var day  day = (mon, tue)",
        "3145xy mon tue",
    ),
    (
        "a := [1, 2, 3]  for n in a { write (n:1)  a := [] }  a = var array of integer  n = var integer",
        "123",
    ),
    (
        "t [1] := 'a'  t [2] := 'bc'  show (t)  t = var array [1..2] of string
         show (v = var array [i..j = integer] of string) = { for s in v { if s = 'a' continue  write (s) }  s = var string }",
        "bc",
    ),
];

#[test]
fn each_case_is_laid_out_without_a_change_of_meaning() {
    for (text, output) in CASES {
        let formatted = ratpas::format(&rat(&format!("(*$free*) {text}")).source).unwrap();
        assert_eq!(rat(str::from_utf8(&formatted).unwrap()).run().0, *output);
    }
}

#[test]
fn a_loop_over_values_keeps_the_discipline_and_its_variable() {
    rat("skip  for c in 'ab' write (c)  c = var char").is_refused("discipline", "`for`");
    rat("for c in 'ab' c := 'x'  c = var char").is_refused("for-variable", "`c`");
    rat("for n in 'ab' skip  n = var integer").is_refused("type-mismatch", "each element");
}
