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
    (
        "a := [1] + [2]  b := a  a := [0] + a + a + [3, 4]  b := b + []  b [0] := 9  for n in a + b write (n:1)
         a, b = var array of integer  n = var integer",
        "012123492",
    ),
    (
        "b := a + ['x']  a := b  a := a + ['y']  a [0] := 'z'  a := a + a  write (b [0], length (b):1, a [2], a [3])  a, b = var array of string",
        "x1zy",
    ),
    (
        "m := m + [[]] + [[1, 2]]  m [0] := m [0] + [7]  write (m [0, 0]:1, m [1, 1]:1)  m = var array of array of integer",
        "72",
    ),
    (
        "a := a + [next] + [next]  write (length (a):1, a [1]:1)  a = var array of integer  next : integer = { a := a + [0]  next := length (a) }",
        "22",
    ),
    (
        "write (total (square, 3):1)  twice (wave)  wave = { write ('~') }  square (k = val integer) : integer = k * k
         total (term (k = val integer) : integer, n = val integer) : integer = { if n = 0 total := 0 else total := term (n) + total (term, n - 1) }
         twice (action ()) = { action  action }",
        "14~~",
    ),
    (
        "show (2, size, seven)  seven : integer = 7  size (v = val array of string) : integer = length (v)
         show (n = val integer, measure (v = val array of string) : integer, more () : integer) = { write (n * measure (['a', 'b']) + more:1) }",
        "11",
    ),
    (
        "write (join (split (' a  bc ' + chr (9) + 'd'), '|'), length (split ('')):1, join (split (';a;;b;', ';'), '|'), length (split ('', ';')):1)
         write (join (split ('aaab', 'aa'), '|'), join (split ('ab', ''), '|'), split ('x y') [1])",
        "a|bc|d0|a||b|1|ababy",
    ),
    (
        "for s in letters ('añ€🎲') write (length (s):1)  t [1] := 'p'  t [2] := 'q'  write (join (t), join (['a', s], ', '))
         s = var string  t = var array [1..2] of string",
        "1234pqa, 🎲",
    ),
    (
        "n := -6  k := 100000  write (bit_and (n, 7):1, bit_or (n, 1):3, bit_xor (k, k + 1) * 2:2, shift_left (k, 20):13, shift_right (n, 60):3)
         write (sqr (bit_or (k, 0)):12, bit_and (k, 1) = 0, 1 + bit_or (1, 2 + 2):2)  n, k = var integer",
        "2 -5 2 104857600000 15 10000000000 true 6",
    ),
    ("split := 2  write (split + join:1)  split = var integer  join = 3", "5"),
    (
        "a := [5, 3, 9, 1, 3, 8, 2]  b := a  sort (a)  for n in b write (n:1)  sort (a, left)  for n in a write (n:1)  a := []  sort (a)
         a, b = var array of integer  n = var integer  left (x, y = val integer) : boolean = x >= y",
        "12335899853321",
    ),
    (
        "for d in day { t [d].key := 7 * ord (d) mod 2  t [d].name := d }  rank (0)  for d in day write (t [d].name:4)
         t = var array [day] of items  items = record key = integer  name = day end  d = var day  day = (mon, tue, wed, thu, fri)
         rank (best = val integer) = { sort (t, is_nearer)  is_nearer (x, y = var items) : boolean = abs (x.key - best) < abs (y.key - best) }",
        " mon wed fri tue thu",
    ),
    (
        "w := split ('pear Fig apple fig')  sort (w)  write (join (w, ' '))  c := 'cab'  sort (c)  write (c)  x [-1] := 2.5  x [0] := 1  order (x)  write (x [0]:4:1)
         w = var array of string  c = var packed array [1..3] of char  x = var array [-1..0] of real
         order (v = var array [i..j = integer] of real) = { sort (v) }",
        "Fig apple fig pearabc 2.5",
    ),
    (
        "a := [4, 3, 2, 1, 0]  by (a, noisy)  a = var array of integer  noisy (x, y = val integer) : boolean = { write (x:1, y:1)  noisy := x < y }
         by (v = var array of integer, order (x, y = val integer) : boolean) = { sort (v, order) }",
        "3412132301",
    ),
    (
        "a [1] := 3  a [2] := 1  a [3] := 0  sort (slice (a, 2))  write (a [1]:1, a [3]:1)  a = var array [1..9] of integer",
        "10",
    ),
    (
        "a := [2, 0, 1]  i := 0  exchange (i, a [i])  s := 'abc'  t := s  exchange (s [1], s [3])  exchange (s, t)  write (i:1, a [0]:1, a [2]:1, s, t)
         a = var array of integer  i = var integer  s, t = var string",
        "201abccba",
    ),
    (
        "t [1] := 4  t [2] := 5  a := a + t  a := concat (t, a)  write (length (a):1, a [3]:1)  a = var array of integer  t = var array [1..2] of integer",
        "45",
    ),
    (
        "a := [300, 1, 1]  a := a + [-1]  show (a)  show ([7, 7, -500])  b := copy (a)  insert ([256], b, 0)  write (b [0]:4)  a, b = var array of integer
         show (v = val array of integer) = { for n in v write (n:1)  n = var integer }",
        "30011-177-500 256",
    ),
    (
        "t := 'hello'  for s in ['one', 'three', t] write (s)  for x in [1.5, 2] write (x:4:1)  for n in [1, -1, 1] write (n:2)
         s, t = var string  x = var real  n = var integer",
        "onethreehello 1.5 2.0 1-1 1",
    ),
    ("write (format ('%d %d %d', [300, 1, 1]), maxintvalue ([256, 2]):4)", "300 1 1 256"),
    ("n := 200  write (-bit_and (n, 8):1, -shift_right (n, 1) * 2:1)  n = var integer", "-8-200"),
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

#[test]
fn the_copy_of_an_element_cannot_be_changed_but_what_it_shares_can() {
    let looping = |body| {
        rat(&format!(
            "(*$free*) setlength (a, 1)  a [0].list := [1]  for p in a {body}  write (a [0].list [0]:1)
             a = var array of item  p = var item  item = record n = integer  list = array of integer end"
        ))
    };
    looping("p.n := 5").is_refused("read-only", "part of a copy");
    looping("with p read (n)").is_refused("read-only", "part of a copy");
    assert_eq!(looping("p.list [0] := 2").run().0, "2");
}

#[test]
fn appending_copies_nothing() {
    let mut options = ratpas::RunOptions::default();
    // Two copies of the array would not fit.
    options.max_memory = 6 << 20;
    let case = rat(
        "(*$free*) for n := 1 to 1000000 a := a + [n]  write (a [999999]:1)  a = var array of integer  n = var integer",
    );
    assert_eq!(case.run_with(&options).0, "1000000");
}

#[test]
fn an_element_needs_brackets_to_be_added() {
    rat("a := a + 1  a = var array of integer").is_refused("type-mismatch", "only with another");
    assert_eq!(rat("a := b + ['xy']  a = var array of string").codes(), ["undeclared"]);
}

#[test]
fn a_nested_or_imported_routine_can_be_passed() {
    let twice = "twice (action (n = val digit)) = { action (1)  action (2) }";
    rat(&format!("outer (5)  twice (marks.show)  import marks  digit = integer  {twice}
        outer (base = val integer) = {{ twice (show)  show (n = val integer) = {{ write (base + n:1) }} }}"))
        .importing("marks.rat", "module show (n = val integer) = { write (n:2) } export show")
        .prints("67 1 2");
    rat(&format!("twice (wave)  wave = {{ skip }}  digit = 1..9  {twice}"))
        .is_refused("type-mismatch", "heading of `wave`");
}

#[test]
fn sorting_agrees_with_a_stable_sort_at_every_length() {
    for length in 0..40 {
        let mut numbers: Vec<u32> = (0..length).map(|n| (n * n * 37 + 11 * length) % 100).collect();
        let program = format!(
            "(*$free*) a := {numbers:?}  sort (a, by_tens)  for n in a write (n:1, ' ')
             a = var array of integer  n = var integer  by_tens (x, y = val integer) : boolean = x div 10 < y div 10"
        );
        numbers.sort_by_key(|n| n / 10);
        assert_eq!(
            rat(&program).run().0,
            numbers.iter().map(|n| format!("{n} ")).collect::<String>()
        );
    }
}

#[test]
fn what_cannot_be_sorted_or_exchanged_is_explained() {
    let declarations = "a = var array of r  r = record k = integer end  s = var string  n = var integer  f (x = val r) : boolean = true";
    let refused = |statement: &str, code, text| {
        rat(&format!("{statement}  {declarations}")).is_refused(code, text)
    };
    refused("sort (a)", "bad-argument", "needs a function");
    refused("sort (a, f)", "bad-argument", "must take two elements");
    refused("sort (s)", "bad-argument", "needs an array");
    refused("exchange (s, n)", "type-mismatch", "of one type");
    refused("exchange (n, 1)", "bad-argument", "needs a variable");
    rat("a [1] := 1  sort (a)  a = var array [1..2] of integer")
        .traps("undefined", "an element of `a`");
    rat("for n in a skip  a = var array [1..2] of char  n = var char")
        .traps("undefined", "an element of `a`");
}

#[test]
fn a_sort_is_one_step_of_a_trace() {
    let program =
        rat("a := [3, 2, 1]  sort (a)  exchange (a [0], a [1])  a = var array of integer")
            .program();
    assert!(
        !program
            .trace(&mut std::io::empty(), &mut std::io::sink(), &Default::default(), 4)
            .is_cut_short
    );
}
