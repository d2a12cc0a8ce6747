//! The Pascal that comes out.

mod comments;
mod compiled_by_fpc;
mod generated;
pub mod order;
pub mod to_fpc;

use ratpas::{NameStyle, TranslateOptions};

use crate::support::{file, pas, project_path, rat, read};

/// Programs whose names or order a careless translation would get wrong, with their output.
pub const AWKWARD: &[(&str, &str)] = &[
    ("a_b := 1  aB := 2  write (a_b:1, ab:1)  a_b, ab = var integer", "12"),
    ("write_ln := 1  writeln (write_ln:1)  write_ln = var integer", "1\n"),
    ("uses := 1  string := 2  write (uses:1, string:1)  uses, string = var integer", "12"),
    ("output := 1  input := 2  write (output + input:1)  output, input = var integer", "3"),
    ("write (a:1, b:1)  module x = 1 a = x export a  module x = 2 b = x export b", "12"),
    ("write (abs (-1):1, m:1)  module abs = 5  m = abs export m", "15"),
    (
        "with r show (n)  n = 4  show (k = val integer) = { write (k:1) }  module r = var t  t = record n = char end export r",
        "4",
    ),
    ("with r a_b := ab  r = var record a_b = integer end  ab = 3", ""),
    ("r.t := 'x'  write (r.t)  r = var record t = t end  t = char", "x"),
    ("write (f (2):1)  f (f = val integer) : integer = f + 1", "3"),
    ("p  c = (red, blue)  best = blue  p = { write (ord (best):1, blue:1) blue = 7 }", "17"),
    ("v := b  w := v  write (ord (w):1)  v = var b..c  w = var (a, b, c)", "1"),
    ("show (up)  show (way = val (up, down)) = { write (ord (way):1) }", "0"),
    ("skip  test (1)  test (skip_ = val integer) = { skip }", ""),
    ("write (f:1)  f : integer = { g  g = { f := 2 } }", "2"),
    ("write (m:1, -m:2, x:5:1)  m = -(1 + 1)  x = -y  y = 0.5", "-2 2 -0.5"),
    ("(* } { *) write ('a') // *) (* $I x\n(*$R-*) write ('b')", "ab"),
    (
        "rewrite (f)  f^.x := 1  put (f)  reset (f)  write (f^.x:1)  f = var file of record x = 0..9 end",
        "1",
    ),
    (
        "new (v [1])  v [1]^ [2] := nil  write (v [1]^ [2] = nil)  v = var t  t = array [1..2] of ^t",
        " true",
    ),
    ("a := 1  public := 2  write (a + public:1)  a = var integer  public = var integer", "3"),
    (
        "n := 3  write (n * 0.15:1:1, n * 0.15:9, -0.01 * n:5:1, 0.125:1:2)  n = var integer",
        "0.4 4.5e-001 -0.00.13",
    ),
    (
        "x := 3  write (x * 1.5e-2:8, x * 15 / 100:1:next, next:1)  x = var real  next : integer = { write ('.')  next := 1 }",
        " 4.5e-002.0.5.1",
    ),
    ("real := 0  write (-1.0 * real:1:1, abs:1:1)  real = var integer  abs = 2.25", "0.02.3"),
    ("x := 0.1  write (x = 0.1, x = k, x * 3 = 3 * k)  x = var real  k = 0.1", " true true true"),
    (
        "x := sin (1)  write (x = sin (1), trunc (x / x * 100 * 1.15):4, sqrt (2))  x = var real",
        " true 114 1.4142135623730951e+000",
    ),
    (
        "write (trunc (100 * 1.15):1, 1 / 3 - 1 / 4 = 1 / 12, sqr (0.15) / (abs (-1.15) + 3))",
        "114false 5.4216867469879509e-003",
    ),
    ("_1 := 1  __ := 2  write (_1 + __:1)  _1, __ = var integer", "3"),
];

#[test]
fn awkward_programs_keep_their_meaning_in_both_styles() {
    let mut numbered = TranslateOptions::default();
    numbered.names = NameStyle::Numbered;
    for (text, output) in AWKWARD {
        rat(text).prints(output);
        file("numbered.pas", rat(text).program().translate(&numbered)).prints(output);
    }
}

#[test]
fn a_sample_reads_as_recorded() {
    insta::assert_snapshot!(
        file("calculator.rat", read(&project_path("samples/calculator.rat"))).pascal()
    );
}

#[test]
fn forward_appears_only_inside_a_cycle_and_sparingly() {
    let forwards = |text: &str| rat(text).pascal().matches("forward").count();
    assert_eq!(forwards("a  a = { b }  b = { c }  c = { skip }"), 0);
    assert_eq!(forwards("a  a = { if false a }"), 0);
    assert_eq!(forwards("a  a = { inner inner = { if false a } }"), 0);
    assert_eq!(forwards("a  a = { b }  b = { if false a }"), 1);
    assert_eq!(forwards("a  a = { b }  b = { c }  c = { if false a }"), 1);
    // A field that is named like a routine is no call of it.
    assert_eq!(forwards("a  a = { b }  b = { with r a := 1 }  r = var record a = integer end"), 0);
}

#[test]
fn parentheses_are_those_that_pascal_needs_and_those_around_an_operation() {
    let pascal = rat("write (((a)) + (a * a), a - (a - a), a * -a, (-a) mod a, not a = a, a < a and p or p, (p or p) and p)  a = 1  p = true").pascal();
    let flat = pascal.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(flat.contains("write(a + (a * a), a - (a - a), a * (-a), (-a) mod a, not (a = a), (a < a) and p or p, (p or p) and p)"), "{pascal}");
}

#[test]
fn skip_and_abort_are_declared_only_when_used() {
    let [plain, with_both] = ["writeln", "skip abort"].map(|text| rat(text).pascal());
    assert!(!plain.contains("label") && !plain.contains("procedure"));
    assert!(with_both.contains("label\n  9999;") && with_both.contains("procedure skip;"));
}

#[test]
fn a_name_that_an_import_shares_is_named_after_it() {
    let module = "module  init = { clear }  clear = { skip }  only = 1  export init";
    let case = rat("stacks.init  queues.init  init  init = { skip }  import stacks  import queues");
    let pascal = case.importing("stacks.rat", module).importing("queues.rat", module).pascal();
    assert!(pascal.ends_with("  StacksInit;\n  QueuesInit;\n  init\nend.\n"), "{pascal}");
    assert!(pascal.contains("procedure QueuesClear;") && !pascal.contains('2'), "{pascal}");
}

#[test]
fn a_pascal_source_gets_the_named_types_that_free_pascal_wants() {
    let declarations = "type t = array [1..2] of ^t; var f: file of record x: char end;";
    let pascal = pas(declarations, "rewrite(f)").pascal();
    assert!(pascal.contains("TLink = ^t;") && pascal.contains("file of FItem;"), "{pascal}");
}

#[test]
fn lines_are_wrapped_near_80_columns() {
    let terms = ["first_value * second_value"; 20].join(" + ");
    let pascal =
        rat(&format!("writeln ({terms}, {terms})  first_value = 1  second_value = 2")).pascal();
    assert!(pascal.lines().all(|line| line.len() <= 80), "{pascal}");
}

#[test]
fn the_heading_lists_the_files_that_are_asked_for() {
    let program = file("2 b.rat", "rewrite (the_log)  the_log, scratch = var text").program();
    let mut options = TranslateOptions::default();
    options.files.extend(program.file_variable("THE_LOG"));
    assert!(program.translate(&options).contains("\nprogram N2B(input, output, TheLog);"));
}

#[test]
fn standard_pascal_begins_once_with_the_directives_for_free_pascal() {
    let start = "{$mode iso}{$minfpconstprec 64}\nprogram test(input, output);\n\nbegin";
    let case = rat("write (100000)");
    assert!(case.pascal().starts_with(start));
    assert_eq!(case.translated().pascal(), case.pascal());
}
