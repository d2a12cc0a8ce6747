//! The target `fpc`: what differs from ISO 7185 is made explicit, or refused at its place.

use ratpas::{Target, TranslateOptions, Translation};

use crate::support::{Case, command, file, folder_with, pas, rat};

pub const INPUT: &str = "ab\n12+1.5e1x\n";

/// Ratpas with free composition, and what it prints on `INPUT`.
const CASES: &[(&str, &str)] = &[
    ("q := high (qword)  w := 10  t := q div w  write (q - w * t:1)  q, t = var qword  w = var longword", "5"),
    ("x := 0.1  n := 2  s := 1  write (min (x, 2) = x, min (n, x) = x, s / 3 = 1 / 3)  x = var real  n = var integer  s = var single", " true true true"),
    ("write (t [2, 1]:1)  t : array [1..2, 1..1] of integer = ((4), (5))", "5"),
    ("v.kind := true  write (v.kind)  v = var record switch kind = kind case true, false end  kind = boolean", " true"),
    ("w := b  write (succ (w) = c)  for i := 1 to 0 skip  w = var a..b  e = (a, b, c)  i = var 1..9", " true"),
    ("z := 'ab'  unpack (z, a, 'y')  a ['x'] := 'c'  pack (a, 'x', z)  write (z)  a = var array ['x'..'z'] of char  z = var packed array [1..2] of char", "ca"),
    ("readln  read (n, c, x, d)  write (n:1, c, x:1:1, d, eoln)  n = var integer  c, d = var char  x = var real", "12+15.0x true"),
    ("while input^ <> '+' get (input)  readln (s)  write (s, eof)  s = var string", "+1.5e1x true"),
    ("read (a, b, c)  write (a, b, c, '.')  a, b, c = var char", "ab ."),
    ("write (7, true, 1 = 2:2, 'abc':2, 'abc':4, 'c':2)", "          7 truefaab abc c"),
    ("n := 2  write ('abc':n, true:n + 3, 'abc':n + 2)  n = var integer", "ab true abc"),
    ("write (1.5, 2.5:9)", " 1.5000000000000000e+000 2.5e+000"),
    ("n := -7  write (n mod 3:1, n mod 7 = 0, 2 * n mod 5 + 1:1)  n = var integer", "2 true2"),
    ("x := 2.5  write (round (x):1, round (-x):1, round (0.49999999999999994):1)  x = var real", "3-30"),
    ("x := 0  write (-x:1:1, x * (-2):4:1, -x:9)  x = var real", "0.0 0.0 0.0e+000"),
    ("x := 0.1  write (x = 0.1, x = k, x * 3 = 3 * k)  x = var real  k = 0.1", " true true true"),
    ("n := 1  x := sin (n)  write (n / 7.0:1:12, x = sin (1))  n = var integer  x = var real", "0.142857142857 true"),
    ("read (a, b, c, n)  readln (a)  write (a, b, c, n:1, eof)  a, b, c = var char  n = var integer", "+b 12 true"),
    ("write (f:1)  n = var integer  f : integer = { read (c)  if c = 'b' f := 1 else f := f + 1  c = var char }", "2"),
    ("result := 1  out (result)  result = var integer  out (out = val integer) = { write (out:1) }", "1"),
    ("write (1:1)  stop  write (2:1)  stop = { abort }", "1"),
    ("rewrite (f)  write (eof (f))  reset (f)  write (eof (f))  f = var file of integer", " true true"),
    ("rewrite (t)  write (eof (t))  t = var text", " true"),
    ("rewrite (f)  write (f, 3)  reset (f)  read (f, x)  write (x:1:1)  f = var file of integer  x = var real", "3.0"),
    (
        "rewrite (f)  for i := 1 to 3 { f^.v := i  put (f) }  reset (f)  get (f)  write (f^.v:1)  rest (f)
         rest (g = var list) = { while not eof (g) { with g^ write (v:1)  get (g) } }
         f = var list  list = file of record v = integer end  i = var integer",
        "223",
    ),
    (
        "deep (2)  deep (k = val integer) = { rewrite (t)  writeln (t, k)  if k > 0 deep (k - 1)
         reset (t)  read (t, n)  write (n:1)  t = var text  n = var integer }",
        "012",
    ),
    (
        "a ['x'] := 1  a ['y'] := 2  outer (a)  say ('hello')  a = var array ['x'..'y'] of integer
         outer (v = var array [lo..hi = char] of integer) = { inner (v)  write (v [hi]:1) }
         inner (w = var array [i..j = char] of integer) = { w [j] := w [i] + 4  write (i) }
         say (s = val packed array [m..n = integer] of char) = { write (s [m], n:1, s, s:2) }",
        "x5h5hellohe",
    ),
    ("n := 1000  write (n in [1..5, 999..n], 3 in [1..5, 3], n in [n - 1])  n = var integer", " true truefalse"),
    ("n := 0  for i := 0 to n - 1 write ('?')  write ('.')  i = var 0..9  n = var integer", "."),
    (
        "new (p, true)  p^.b := true  dispose (p, true)  write ('.')
         p = var ^record switch b = boolean case true, false end",
        ".",
    ),
    ("write (dark_red, light:7, dark_red:4)  shade = (dark_red, light)", "dark_red  lightdark"),
    ("s := 'abc'  w := 'x'  write (s + w:5, s:2, length (s):1, w = 'x')  s = var string  w = var packed array [1..3] of char", "abcx ab3 true"),
    (
        "write (days [feb]:1, 'e' in vowels, last:3, first)  month = (jan, feb)  last = ord (feb) + (-1) mod 4
         days : array [month] of integer = (31, 7 * 4)  vowels = ['a', 'e']  first = chr (65)",
        "28 true  4A",
    ),
    ("for i := 1 to 5 switch i case 1..2 write ('a') case 4 break case else write ('-')  i = var integer", "aa-"),
    (
        "n := 0  while next < 2 * next - 6 or n < 5 { if n = 2 continue  write (n:1)  if n > 5 break }
         n = var integer  next : integer = { n := n + 1  next := n }",
        "46",
    ),
    ("write (made (3) [2]:1)  made (n = val integer) : array of integer = { setlength (a, n)  a [2] := 9  made := a  a = var array of integer }", "9"),
    ("i := 1  s := [1]  write ([i..3] <= s)  for i := maxint to maxint - 1 skip  for i := 3 to -i skip  i = var 1..2  s = var set of 1..9", "false"),
("n := 100000  w := 65535  write (int64 (sqr (n)), int64 (sqr (w) + n):11)  n = var integer  w = var word", "10000000000 4294936225"),
("a ['x'] := 1  a ['y'] := 2  d := a  write (d [1]:1, size (a):1)  a = var array ['x'..'y'] of integer  d = var array of integer  size (v = val array of integer) : integer = length (v)", "22"),
("InputAt := 7  write (input^, InputAt:1)  InputAt = var integer", "a7"),
("c := 'a'  write (copy (c, 0, 9))  c = var char", "a"),
("e := 0.1  s := stringofchar ('a', 300)  write (e = 0.1, length (shortstring (s)):4)  e = var extended  s = var string", " true 255"),
("randseed := 1  n := 999  write (random (n + 1):1, max (1, 2):2, trim (' a '))  n = var integer", "417 2a"),
];

pub fn cases() -> Vec<(Case, &'static str)> {
    let pascal = [
        (
            pas(
                "function one: integer; begin one := 1 end; function same(n: integer): integer; begin same := n end;
                 procedure show(function f(n: integer): integer; function g: integer); begin write(f(g):1) end;
                 procedure pass(function f(n: integer): integer); begin show(f, one) end;",
                "pass(same)",
            ),
            "1",
        ),
        (pas("label 1; var n: integer;", "n := 0; 1: n := n + 1; if n < 3 then goto 1; write(n:1)"), "3"),
    ];
    let ratpas = CASES
        .iter()
        .chain(crate::lists::CASES)
        .map(|(text, output)| (rat(&format!("(*$free*) {text}")).reading(INPUT), *output));
    ratpas.chain(pascal).collect()
}

pub fn translation(case: &Case, target: Option<Target>) -> Translation {
    let mut options = TranslateOptions::default();
    options.target = target;
    case.program().translation(&options)
}

/// The Pascal for `fpc`, which must come without any message.
#[track_caller]
pub fn for_fpc(case: &Case) -> String {
    let translation = translation(case, Some(Target::Fpc));
    assert!(translation.messages.is_empty(), "{}: {}", case.text(), translation.messages[0]);
    translation.text
}

#[test]
fn each_program_and_its_translation_print_the_same() {
    for (case, output) in cases() {
        assert_eq!(case.run().0, output, "{}", case.text());
        let pascal = for_fpc(&case);
        let folder = folder_with(&[("translated.pas", &pascal)]);
        let ran =
            command(folder.path(), &["run", "translated.pas"]).write_stdin(INPUT).output().unwrap();
        let complaints = String::from_utf8_lossy(&ran.stderr);
        assert_eq!(String::from_utf8_lossy(&ran.stdout), output, "{pascal}{complaints}");
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1, "{pascal}\nleaves a file");
    }
}

#[test]
fn a_helper_is_added_only_where_it_is_needed() {
    let text = "(*$free*) sum := 0  for i := 1 to last if i mod 3 = 1 sum := sum + i * 0.5
        writeln ('Sum':5, sum / last:1:2, last)  i = var integer  sum = var real  last = 2 * 5";
    insta::assert_snapshot!(for_fpc(&rat(text)));
}

/// Each message as its column, its level and its code.
fn messages(text: &str, target: Target) -> Vec<(usize, &'static str)> {
    let messages = translation(&rat(text), Some(target)).messages;
    messages.iter().map(|message| (message.location().column, message.code())).collect()
}

#[test]
fn what_free_pascal_lacks_is_reported_at_its_place() {
    for (before, place) in [
        ("s := []  s = var ", "set of 0..999"),
        ("write ([1] = [", "300])"),
        "rewrite (t)  t^ := 'a'  t = var text".split_at(13),
        ("p := nil  p = var t  t = ", "^t"),
        ("write (1 div ", "0)"),
        ("skip  p (a = var ", "array [i..j = char, k..l = char] of char) = { skip }"),
    ] {
        let found = messages(&format!("{before}{place}"), Target::Fpc);
        assert_eq!(found, [(before.len() + 1, "not-translatable")], "{place}");
    }
    assert_eq!(messages("page", Target::Fpc), [(1, "translation-differs")]);
    assert_eq!(messages("readln  readlikefpc", Target::Fpc), [(9, "translation-differs")]);
}

#[test]
fn files_that_free_pascal_treats_otherwise_get_a_warning() {
    for (before, place, target) in [
        ("skip  ", "page", Target::Iso),
        ("write (", "input^, input^)", Target::Iso),
        ("p  p = { rewrite (f)  p  ", "f = var text }", Target::Iso),
        ("read (c)  write (", "eof)  c = var char", Target::Iso),
        ("reset (f)  read (f, c)  write (", "eof (f))  c = var char  f = var text", Target::Fpc),
    ] {
        let found = messages(&format!("{before}{place}"), target);
        assert_eq!(found, [(before.len() + 1, "translation-differs")], "{place}");
    }
}

#[test]
fn a_last_line_gets_its_end_in_the_translation_too() {
    let case =
        rat("while not eof echo  echo = { read (c)  write (c, '.') }  c = var char").reading("ab");
    case.prints("a.b. .");
    case.replaced_by("p.pas", for_fpc(&case)).under_fpc_rules().prints("a.b. .");
}

#[test]
fn iso_refuses_at_the_first_place_that_needs_more_and_is_otherwise_chosen() {
    for (before, place) in [
        ("write (1, ", "max (1, 2), min (1, 2))"),
        ("skip  s = var ", "string"),
        ("skip  ", "v = ['a']"),
        ("skip  ", "t : array [1..2] of char = ('a', 'b')"),
        ("skip  a = var ", "array of char"),
        ("switch 1 case ", "1..2 skip"),
        ("switch 1 case 1 skip ", "case else skip"),
        ("write (", "red)  colour = (red, blue)"),
        ("write (", "'ab' + 'c')"),
        ("write (", "'')"),
        ("skip  r = record end  v = var r  f : ", "r = v"),
    ] {
        let text = format!("{before}{place}");
        assert_eq!(
            messages(&text, Target::Iso),
            [(before.len() + 1, "not-translatable")],
            "{text}"
        );
        assert_eq!(translation(&rat(&text), None).target, Target::Fpc);
    }
    let standard =
        "w := 'a'  write (w, n:1, '.')  w = var packed array [1..3] of char  n = length ('ab')";
    assert_eq!(translation(&rat(standard), None).target, Target::Iso);
    rat(standard).prints("a  2.");
}

#[test]
fn a_program_for_free_pascal_is_only_laid_out() {
    let text = "{$mode objfpc} uses math; const t: array [1..2] of byte = ($0F, 2); var s: string[9] = 'a'#9;
        function f(const a: array of byte; k: integer = 1): integer; overload; begin result := a[k] shl 1 end;
        var b: byte; begin {$R-} for b in t do case b of 1..3: s += 'x' else exit end; write(s, f(t)) end.";
    let case = file("everyday.pas", text).under_fpc_rules();
    insta::assert_snapshot!(for_fpc(&case));
    assert_eq!(translation(&case, Some(Target::Iso)).messages[0].code(), "not-translatable");
}

#[test]
fn clarifying_parentheses_and_the_codes_of_keys_stay() {
    let pascal = for_fpc(&rat(
        "(*$free*) n := (1)  write (n + (n * 2), (n - 1) - n, ((n) * 2))  switch readkey case chr (72) skip case down skip
         down = chr (80)  n = var integer",
    ));
    for kept in
        ["n := 1;", "n + (n * 2):", "(n - 1) - n:", " n * 2:", "chr(72):", "down = chr(80);"]
    {
        assert!(pascal.contains(kept), "{kept}\n{pascal}");
    }
}
