//! Long input works, deep input is refused, and a run can be bounded.

use std::time::Duration;

use ratpas::{NativeCode, RunOptions};

use crate::support::*;

fn joined(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_sum_of_100_000_terms() {
    rat(&format!("n := 1  write (n{}:1)  n = var integer", " + n".repeat(99_999))).prints("100000");
}

#[test]
fn a_selection_of_20_000_arms() {
    let arms = joined(20_000, |n| format!("elif k = {n} write ({n}:1)"));
    rat(&format!("if false skip {arms}  k = 19999")).prints("19999");
}

#[test]
fn a_chain_and_a_cycle_of_100_000_types() {
    let chain = joined(100_000, |n| format!("t{n} = array [1..1] of t{}", n + 1));
    rat(&format!("v := v  write ('ok')  v = var t0  {chain}  t100000 = char")).prints("ok");
    rat(&format!("skip  {chain}  t100000 = t0")).is_refused("cycle", "t99999 -> t100000 -> t0");
}

#[test]
fn a_ring_of_10_000_routines_takes_one_forward() {
    let ring = joined(10_000, |n| format!("p{n} = {{ if false p{} }}", (n + 1) % 10_000));
    assert_eq!(rat(&format!("p0  {ring}")).pascal().matches("forward").count(), 1);
}

/// Each kind of nesting, at a depth.
fn nestings(depth: usize) -> Vec<Case> {
    let around = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
    };
    vec![
        rat(&format!("write ({}:1)", around("(", "1", ")"))),
        rat(&format!("write ({}:1)", around("abs (", "1", ")"))),
        rat(&format!(
            "write (ord ({}):1)",
            around("not not ", "true", "").replacen("not not ", "", depth / 2)
        )),
        rat(&format!("(*$free*) {}", around("if true ", "write (1:1)", ""))),
        rat(&format!("write (1:1)  t = {}", around("^", "char", ""))),
        rat(&format!("write (1:1)  t = {}", around("record a = ", "char", " end"))),
        rat(&around("p  p = { ", "write (1:1)", " }")),
        rat(&format!("write (n:1)  {}", around("module ", "n = 1", " export n"))),
        pas("", &around("begin ", "write(1:1)", " end")),
    ]
}

#[test]
fn nesting_works_up_to_the_limit() {
    nestings(990).iter().for_each(|case| case.prints("1"));
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for depth in [1100, 300_000] {
        nestings(depth).iter().for_each(|case| case.is_refused("nesting-too-deep", "1000"));
    }
}

#[test]
fn unclosed_nesting_is_not_exponential() {
    for opener in ["f (", "a [", "(", "[", "p = { q ", "t = record a = ", "t = array [(", "if a { "]
    {
        assert!(!rat(&format!("skip {}", opener.repeat(200))).errors().is_empty(), "{opener}");
    }
}

#[test]
fn recursion_a_million_deep_works_by_default() {
    rat("write (depth (1000000):1)  depth (n = val integer) : integer = { if n = 0 depth := 0 else depth := 1 + depth (n - 1) }").prints("1000000");
}

#[test]
fn a_variable_that_cannot_exist_is_refused() {
    rat("a [1] := 1  a = var array [integer] of integer").is_refused("too-large", "4294967295");
    rat("skip  a, b = var array [1..1000000000] of char").is_refused("too-large", "`b`");
}

#[test]
fn the_memory_limit_counts_the_heap_and_scratch_files_and_frees_what_has_gone() {
    let mut options = RunOptions::default();
    options.max_memory = 4 << 20;
    let code = |text: &str| {
        rat(&format!("(*$free*) {text}")).run_with(&options).1.map(|message| message.code())
    };
    assert_eq!(code("while true new (p)  p = var ^char"), Some("out-of-memory"));
    assert_eq!(code("rewrite (f) while true write (f, 1)  f = var text"), Some("out-of-memory"));
    assert_eq!(code("rewrite (f) write (f, 1:maxint)  f = var text"), Some("out-of-memory"));
    assert_eq!(
        code("for i := 1 to 500000 { new (p) dispose (p) }  p = var ^char  i = var integer"),
        None
    );
    assert_eq!(
        code(
            "for i := 1 to 500 use  use = { rewrite (f) write (f, 1:100000) f = var text }  i = var integer"
        ),
        None
    );
}

#[test]
fn a_timeout_stops_every_kind_of_loop() {
    let mut options = RunOptions::default();
    options.timeout = Some(Duration::from_millis(20));
    let loops = [
        rat("spin  spin = { while true skip }"),
        pas("label 1;", "1: goto 1"),
        pas("label 1; procedure p; begin goto 1 end;", "1: p"),
        rat("while true a := b  a, b = var array [1..5000000] of char"),
    ];
    for case in loops {
        assert!(case.run_with(&options).1.unwrap().text().contains("time limit"));
    }
}

#[test]
fn a_timeout_stops_a_short_loop_that_switches_a_large_variant() {
    let case = pas(
        "var i: integer; v: record case boolean of true: (a: array [1..20000000] of char); false: (b: char) end;",
        "for i := 1 to 1000000 do begin v.a[1] := 'a'; v.b := 'b' end",
    );
    for native in [NativeCode::Never, NativeCode::Always] {
        let mut options = RunOptions::default();
        (options.timeout, options.native) = (Some(Duration::from_millis(200)), native);
        assert!(case.run_with(&options).1.unwrap().text().contains("time limit"));
    }
}

#[test]
fn a_long_file_may_break_a_line_anywhere_in_its_first_declaration() {
    let rest: String = (0..900).map(|number| format!("c{number} = {number}\n")).collect();
    for first in [
        "n :\ninteger = 7",
        "m,\nk = var integer  n = 7",
        "f (a = val integer,\nb = val integer) = { skip } n = 7",
    ] {
        rat(&format!("write (n:1)\n{first}\n{rest}")).prints("7");
    }
}
