//! Evaluation goes from left to right, and integers stay exact, whatever the Pascal compiler does.

use crate::support::{Case, rat};

pub const INPUT: &str = "1 2 3 4 5";

const DECLARATIONS: &str = "
    n, i = var integer  x = var real  small = var 0..100  a = var array [0..9] of integer
    p, q = var ^cell  cell = record v = integer  row = array [0..9] of integer end
    files = var array [1..2] of text  shade = var (dark, light)  dim = var dark..dark
    next : integer = { n := n + 1  next := n }
    typed : integer = { read (k)  typed := k  k = var integer }
    loud (k = val integer) : integer = { write ('<', k:1, '>')  loud := k }
    take (k = var integer) : integer = { take := k  k := 0 }
    move : integer = { p := q  move := 1 }
    flip : integer = { shade := light  flip := 0 }
    show (j, k = val integer) = { write (j:2, k:2) }
    store (k = var integer, value = val integer) = { k := value }
    aliased (k = var integer) = { show (k, next) }
";

const CASES: &[(&str, &str)] = &[
    ("show (next, next)", " 1 2"),
    ("show (typed, typed)", " 1 2"),
    ("show (n, next)  show (next, n)", " 0 1 2 2"),
    ("write (next - 10 * next:1, n + next:2)", "-19 5"),
    ("write (next mod 10:1, 7 mod next:1, n:1)", "112"),
    ("write (next in [], n:2)", "false 1"),
    ("write (loud (1):1, loud (2) - loud (3):1)", "<1>1<2><3>-1"),
    ("write (next:next)", " 1"),
    ("a [n] := next  write (a [1]:1)", "1"),
    ("a [next] := n  write (a [1]:1)", "0"),
    ("store (a [n], next)  write (a [0]:1)", "1"),
    ("i := 5  show (take (i), i)", " 5 0"),
    ("aliased (n)", " 0 1"),
    ("new (p)  new (q)  p^.v := 7  q^.v := 8  show (p^.v, move)", " 7 1"),
    ("new (p)  new (q)  q^.v := 8  store (p^.v, move)  write (q^.v:1)", "8"),
    ("new (p)  new (q)  p^.row [1] := 7  q^.row [1] := 8  write (p^.row [move]:1)", "7"),
    ("dim := dark  shade := light  write (dim < shade, dim = light)", " truefalse"),
    ("shade := dark  write (ord (shade) + flip:1)", "0"),
    ("if n = 1 and next < next write ('?')  write (n:1)", "0"),
    ("if n = 0 or next < next write (n:1)", "0"),
    ("if n = 0 and next < next and next mod 2 = 1 write (n:1)", "3"),
    ("if n = 0 write (n:1) elif next < next write ('?')", "0"),
    ("if n = 1 write ('?') elif next < next write (n:1) else write ('?')", "2"),
    ("while next mod 4 <> 0 write (n:1)", "123"),
    ("repeat write (n:1) until next mod 3 = 0", "012"),
    ("for i := next to next write (i:1)", "12"),
    ("switch next - next case -1 write ('a') case 1 write ('b')", "a"),
    ("write (2 in [next..next, next], 1 in [next, n])", " truefalse"),
    ("read (a [typed], i)  show (a [2], i)", " 1 3"),
    ("read (a [typed])  write (a [2]:1)", "1"),
    (
        "rewrite (files [1])  writeln (files [next], n:2, next - next:3)  reset (files [1])
         read (files [1], i, n)  show (i, n)",
        " 1-1",
    ),
    ("n := 50000  x := sqr (n)  write (x:1:1, sqr (n div 1) mod 7:2)", "2500000000.0 1"),
    ("n := 49999  write (sqr (next) div 10:1, n:6)", "250000000 50000"),
    (
        "small := 3  write (small * small - 100:1, abs (small + small):2, small + small > -1)",
        "-91 6 true",
    ),
];

pub fn cases() -> impl Iterator<Item = (Case, &'static str)> {
    CASES.iter().map(|(statements, output)| {
        (rat(&format!("(*$free*) n := 0  {statements} {DECLARATIONS}")).reading(INPUT), *output)
    })
}

#[test]
fn each_program_and_its_translation_print_what_left_to_right_gives() {
    cases().for_each(|(case, output)| case.prints(output));
}

/// The translation of the main program's statements, on one line.
fn translated(statements: &str) -> String {
    let pascal = rat(&format!("(*$free*) {statements} {DECLARATIONS}")).pascal();
    let body = pascal.rsplit_once("\nbegin\n").unwrap().1.trim_end_matches("end.\n");
    body.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn only_what_can_be_disturbed_goes_through_a_temporary() {
    assert_eq!(translated("show (next, next)"), "NextValue := next; show(NextValue, next)");
    assert_eq!(translated("i := i + n + next"), "OldN := n; i := i + OldN + next");
    for untouched in ["show(i, next)", "n := next", "write(next, next)", "i := sqr(n) + sqr(i)"] {
        assert_eq!(translated(untouched), untouched);
    }
}

#[test]
fn a_recursive_function_beside_mod_is_called_once() {
    let text = "write (power (40):1)  power (e = val integer) : integer =
        { if e = 0 power := 1 else power := 3 * power (e - 1) mod 7 }";
    assert!(rat(text).pascal().contains("power := 3 * PowerValue mod 7"));
}
