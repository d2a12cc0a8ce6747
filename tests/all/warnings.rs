//! Each warning is given when it is sure, and not otherwise.

use crate::support::*;

#[track_caller]
fn assert_warns(code: &str, is_expected: bool, texts: &[&str]) {
    for text in texts {
        let case = rat(&format!("(*$free*)\n{text}"));
        assert!(case.errors().is_empty(), "{text}: {:?}", case.errors()[0].to_string());
        assert_eq!(case.codes().contains(&code), is_expected, "{text}");
    }
}

#[test]
fn unused_declarations() {
    assert_warns(
        "unused",
        true,
        &[
            "skip  n = 1",
            "skip  t = char",
            "skip  v = var char",
            "skip  p = { p }",
            "skip  l = record next = ^l end",
        ],
    );
    assert_warns(
        "unused",
        false,
        &[
            "write (ord (a))  t = (a, b)",
            "p (1)  p (n = val integer) = { skip }",
            "skip  module n = 1 export n",
        ],
    );
}

#[test]
fn a_read_before_any_set() {
    let data = "n, i = var integer  a = var array [1..2] of integer  p = var ^integer  set_it (k = var integer) = { k := 1 }";
    let with_data =
        |texts: &[&str]| texts.iter().map(|text| format!("{text}  {data}")).collect::<Vec<_>>();
    let sure = with_data(&[
        "write (n)",
        "for i := 1 to 3 n := n + i",
        "write (a [1])",
        "p^ := 1",
        "show  n := 1  show = { write (n) }",
        "while true { write (n) n := 1 }",
    ]);
    let unsure = with_data(&[
        "set_it (n)  write (n)",
        "read (n, a [n])",
        "if eof n := 1  write (n)",
        "start  write (n)  start = { n := 0 }",
        "for i := 1 to 3 { if i > 1 write (n)  n := i }",
        "i := 0  step  step  step = { if i > 0 write (n)  n := 1  i := 1 }",
        "a := a",
    ]);
    assert_warns("read-before-set", true, &sure.iter().map(String::as_str).collect::<Vec<_>>());
    assert_warns("read-before-set", false, &unsure.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn a_function_that_can_end_without_a_result() {
    let function = |body: &str| {
        format!("write (f (1))  fail = {{ abort }}  f (n = val integer) : integer = {{ {body} }}")
    };
    for body in
        ["if n > 0 f := 1", "if n > 0 f := 1 else write (n)", "switch n case 1 f := 1 case 2 skip"]
    {
        assert_warns("result-may-be-missing", true, &[&function(body)]);
    }
    for body in [
        "f := 0 if n > 0 f := 1",
        "if n > 0 f := 1 else fail",
        "if n < 0 f := 1 elif n = 0 f := 2 elif n > 0 f := 3",
        "put  put = { f := 1 }",
    ] {
        assert_warns("result-may-be-missing", false, &[&function(body)]);
    }
}

#[test]
fn a_function_that_changes_what_its_expression_uses() {
    let using = |statement: &str| {
        format!("n := 1  {statement}  n, m = var integer  a = var array [1..9] of integer  next : integer = {{ bump (n) next := n }}
            bump (k = var integer) = {{ k := k + 1 }}  twice (k = val integer) : integer = {{ bump (n) twice := 2 * k }}")
    };
    for statement in ["m := n + next", "m := next * n", "a [n] := next"] {
        assert_warns("order-of-evaluation", true, &[&using(statement)]);
    }
    for statement in [
        "m := next + 1",
        "n := next",
        "m := twice (n)",
        "write (n, next)",
        "write (n > 0 and next > 0)",
    ] {
        assert_warns("order-of-evaluation", false, &[&using(statement)]);
    }
}

#[test]
fn misleading_indentation() {
    assert_warns(
        "misleading-indentation",
        true,
        &["if eof\n   skip\n   skip", "if eof\n   if eoln\n      skip\nelse\n   skip"],
    );
    assert_warns(
        "misleading-indentation",
        false,
        &[
            "if eof\n   skip\nskip",
            "if eof skip skip",
            "if eof\n   if eoln\n      skip\n   else\n      skip",
        ],
    );
}

#[test]
fn an_undeclared_name_is_reported_once_in_each_routine() {
    assert_eq!(rat("a b  a = { x := x + x }  b = { write (x, x) }").codes(), ["undeclared"; 2]);
}
