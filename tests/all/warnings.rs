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

/// Like `assert_warns`, for everyday Pascal with these declarations.
#[track_caller]
fn assert_pascal_warns(code: &str, is_expected: bool, declarations: &str, bodies: &[&str]) {
    for body in bodies {
        let case = fpc(&format!("{declarations}\nbegin\n{body}\nend."));
        assert!(case.errors().is_empty(), "{body}: {:?}", case.errors()[0].to_string());
        assert_eq!(case.codes().contains(&code), is_expected, "{declarations} {body}");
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
            "if eof skip  if eoln skip",
            "if eof\n   if eoln\n      skip\n   else\n      skip",
        ],
    );
}

#[test]
fn an_undeclared_name_is_reported_once_in_each_routine() {
    assert_eq!(rat("a b  a = { x := x + x }  b = { write (x, x) }").codes(), ["undeclared"; 2]);
}

#[test]
fn two_calls_whose_results_depend_on_their_order() {
    let using = |statement: &str| {
        format!(
            "top := 9  calls := 0  {statement}
            top, calls = var integer  a = var array [1..9] of integer
            pop : integer = {{ pop := a [top]  top := top - 1 }}  peek : integer = a [top]
            take (k = var integer) : integer = {{ take := k  k := k - 1 }}
            next : integer = {{ read (n)  next := n  n = var integer }}
            counted : integer = {{ calls := calls + 1  counted := 1 }}
            known (k = val integer) : integer = {{ a [k] := k  known := a [k] }}
            show (x, y = val integer) = {{ write (x, y) }}"
        )
    };
    for statement in [
        "write (pop - pop)",
        "write (peek + pop)",
        "show (next, next)",
        "write (take (top) div take (top))",
    ] {
        assert_warns("order-of-evaluation", true, &[&using(statement)]);
    }
    for statement in [
        "write (pop + pop)",
        "write (pop, pop)",
        "write (peek - peek)",
        "write (counted - counted)",
        "write (known (1) - known (2))",
    ] {
        assert_warns("order-of-evaluation", false, &[&using(statement)]);
    }
}

#[test]
fn a_constant_that_hides_a_variable() {
    let routine = |body: &str| format!("n := 1  p  n = var integer  one = 1  p = {{ {body} }}");
    for body in ["write (n)  n = 0", "skip  n = one", "write (k)  k = 1  n = -2"] {
        assert_warns("not-an-assignment", true, &[&routine(body)]);
    }
    for body in ["write (n)  n = 'text'", "k := n  k = var integer  n = 0", "write (k)  k = 0"] {
        assert_warns("not-an-assignment", false, &[&routine(body)]);
    }
    assert_eq!(rat(&routine("write (one)  n = 0")).codes(), ["not-an-assignment"]);
    assert_eq!(
        pas("var n: integer; procedure p; const n = 0; begin end;", "n := 1; p").codes(),
        ["unused"]
    );
}

#[test]
fn an_empty_arm_that_takes_the_next_line() {
    let swallowing = [
        "if eof\n   // write (1)\nwriteln",
        "if eof\n   skip\nelse\n\nwriteln",
        "while eof\nwriteln",
        "switch 1\ncase 1 write (1)\ncase 2\nwriteln",
        "p\np =\n{\n\tfor i := 1 to 2\n\twriteln\n\ti = var integer\n}",
        "if eof\n\nif eoln writeln",
    ];
    assert_warns("misleading-indentation", true, &swallowing);
    let meant = [
        "if eof\n{\n   writeln\n}",
        "if eof\nwriteln\nelse\nwriteln",
        "for i := 1 to 2\nfor j := 1 to 2\n   writeln\ni, j = var integer",
        "if eof and\n   eoln\n   writeln",
    ];
    assert_warns("misleading-indentation", false, &meant);
}

#[test]
fn two_statements_after_a_control_on_one_line() {
    let texts = [
        "if eof write (1) write (2)",
        "while eof\n   write (1) write (2)",
        "if eof skip else write (1) write (2)",
    ];
    assert_warns("misleading-indentation", true, &texts);
    assert_warns("misleading-indentation", false, &["if eof { write (1) } write (2)"]);
}

#[test]
fn a_semicolon_that_ends_a_pascal_control() {
    for statements in ["if eof then;\n   writeln", "while eof do ;\nbegin writeln end"] {
        assert_eq!(pas("", statements).codes(), ["misleading-indentation"], "{statements}");
    }
    for statements in ["while eof do;\nwriteln", "if eof then writeln else;\nbegin writeln end"] {
        assert_eq!(pas("", statements).codes(), [""; 0], "{statements}");
    }
}

#[test]
fn a_field_after_the_variants() {
    let record =
        |variants: &str| format!("skip\nr = record\n   switch k = boolean\n{variants}\nend");
    for variants in [
        "   case true\n      a = char\n   case false\n      b = char\n   c = char",
        "      case true a = char\n      case false\n   c = char",
    ] {
        assert_warns("misleading-indentation", true, &[&record(variants)]);
    }
    for variants in [
        "   case true\n   a = char\n   case false\n   b = char",
        "   case true a = char\n   case false {\n   b = char }",
    ] {
        assert_warns("misleading-indentation", false, &[&record(variants)]);
    }
}

#[test]
fn a_line_that_starts_with_a_sign() {
    let using = |text: &str| format!("n := 1\n{text}\nn = var integer");
    for text in ["- n", "--n", "+ 1", "write (1 in [n\n   -2])", "if n < 0\n   -n\n   writeln"] {
        assert_warns("misleading-indentation", true, &[&using(text)]);
    }
    for text in
        ["   - n\n   - n", "n :=\n   n\n   + 1", "write (n,\n-n)", "n := n *\n-1", "write (n\n- 1)"]
    {
        assert_warns("misleading-indentation", false, &[&using(text)]);
    }
}

#[test]
fn slashes_that_look_like_a_division() {
    let using = |text: &str| format!("n := 8\n{text}\nn = var integer  size = 4");
    for text in ["n := n // 2", "n := (n + 1)//size", "n := 7 // (n - 1) + 2", "half = size // 2"] {
        assert_warns("not-a-division", true, &[&using(text)]);
    }
    for text in [
        "n := n   // 2",
        "write (n) // 8",
        "n := n + 2 // 2 more",
        "n := 0 // size",
        "n := n * n // squared",
    ] {
        assert_warns("not-a-division", false, &[&using(text)]);
    }
    assert!(rat(&using("if n // 2 = 0\n   skip")).codes().contains(&"not-a-division"));
}

#[test]
fn a_constant_width_below_one() {
    assert_warns(
        "constant-width",
        true,
        &["write (1:0)", "write (1.5:4:0)", "write ('a':-w)  w = 2"],
    );
    assert_warns(
        "constant-width",
        false,
        &["write (1.5:1:1)", "read (w)  write (1:w)  w = var integer"],
    );
}

#[test]
fn a_forgotten_begin() {
    let sure = [
        "if eof then\n  write(1);\n  write(2)",
        "if eof then write(1)\nelse\n  write(2);\n  write(3)",
        "while eof do write(1);\n  write(2)",
        "for c in 'ab' do\n  write(1);\n  write(2)",
        "while eof do\n  if eof then\n  begin end;\n  write(2)",
        "while eof do\n  if eof then\n    write(1);\n    write(2)",
    ];
    let unsure = [
        "if eof then\n  write(1);\nwrite(2)",
        "while eof do write(1); writeln",
        "if eof then\n  begin end;\n  write(2)",
        "if eof then\n    write(1);\n write(2)",
        "case c of\n  'a':\n  write(1) end;\n  write(2)",
        "if eof then\n  write(1);\n  ;",
        "if eof then write(1);\n write(2)",
        "for c := 'a' to 'b' do\n  if eof then\n  begin end;\n  write(2)",
        "if eof then exit;\n  write(2)",
        "  write(0);\nif eof then\n  write(1);\n  write(2)",
        "repeat if eof then write(1);\n       write(2) until eof",
    ];
    assert_pascal_warns("misleading-indentation", true, "var c: char;", &sure);
    assert_pascal_warns("misleading-indentation", false, "var c: char;", &unsure);
}

#[test]
fn a_loop_that_counts_the_wrong_way() {
    let sure = ["10 to 1", "1 downto 10", "1 to 0", "0 to -5", "ten - 1 to 0", "ten to 1"];
    let unsure = ["1 to 1", "10 downto 1", "1 to none", "ten + 1 to ten", "k to 1"];
    for (is_expected, ranges) in [(true, &sure[..]), (false, &unsure)] {
        for range in ranges {
            let text = format!("for k := {range} skip  k = var integer  ten = 10  none = 0");
            assert_warns("loop-never-runs", is_expected, &[&text]);
            let (data, body) =
                ("const ten = 10; none = 0; var k: integer;", format!("for k := {range} do"));
            assert_pascal_warns("loop-never-runs", is_expected, data, &[&body]);
        }
    }
    assert_warns("loop-never-runs", true, &["for c := 'z' to 'a' skip  c = var char"]);
}

#[test]
fn a_product_that_starts_from_zero() {
    let data = "var i, p: integer; x: real; one: integer = 1; at: ^integer;
        procedure start(var n: integer); begin n := 1 end;";
    let sure = [
        "for i := 1 to 3 do p := p * i",
        "for i := 1 to 3 do if odd(i) then p := (i * p) mod 7",
        "repeat x := x * 2 / 3 until eof",
        "p *= 2; p := 1",
    ];
    let unsure = [
        "p := 1; p := p * 2",
        "read(p); p := p * 2",
        "start(p); p := p * 2",
        "at := @p; at^ := 1; p := p * 2",
        "one := one * 2",
        "for i := 1 to 3 do p := p * 10 + i",
        "for i := 1 to 3 do begin p := p * 2; inc(p) end",
    ];
    assert_pascal_warns("product-from-zero", true, data, &sure);
    assert_pascal_warns("product-from-zero", false, data, &unsure);

    let data = "var p: integer; procedure double; begin p := p * 2 end;";
    assert_pascal_warns("product-from-zero", true, data, &["double"]);
    assert_pascal_warns("product-from-zero", false, data, &["p := 1; double"]);
}

#[test]
fn a_character_compared_with_a_longer_text() {
    let sure = ["c = 'é'", "'я' <> s[1]", "(c >= 'а') and eof", "c = 'yes'", "c = ''"];
    let unsure = ["c = 'e'", "s = 'é'", "c + c = 'é'", "c < 'no'", "c + 'é' = s"];
    for (is_expected, tests) in [(true, sure), (false, unsure)] {
        for test in tests {
            let text = format!("write ({test})  c = var char  s = var string");
            assert_warns("never-equal", is_expected, &[&text]);
            let body = format!("write({test})");
            assert_pascal_warns("never-equal", is_expected, "var c: char; s: string;", &[&body]);
        }
    }
}

#[test]
fn a_text_that_its_field_cuts() {
    assert_warns("text-is-cut", true, &["write ('abc':2)", "write (s:w)  s = 'é'  w = 1"]);
    assert_warns("text-is-cut", false, &["write ('abc':3, 100:1, 'a':1)", "write ('-----':3)"]);
    assert_eq!(pas("", "write('abc':2)").codes(), ["text-is-cut"]);
    assert_pascal_warns("text-is-cut", false, "", &["write('abc':2)"]);
}

#[test]
fn a_constant_that_cannot_fit() {
    let data = "var i: integer; b: byte; q: qword; c: 'a'..'z'; s: string[3];
        procedure p(n: byte); begin end;";
    let sure =
        ["i := 40000", "b := -1", "b := 16 * 16", "c := 'A'", "p(256)", "for b := 0 to 256 do"];
    let unsure = [
        "i := 32767",
        "{$R-} b := 256",
        "b := byte(256)",
        "q := high(qword)",
        "for b := 0 to -1 do",
    ];
    assert_pascal_warns("constant-range", true, data, &sure);
    assert_pascal_warns("constant-range", false, data, &unsure);
    assert_pascal_warns("text-is-cut", true, data, &["s := 'abcd'"]);
    assert_pascal_warns("text-is-cut", false, data, &["s := 'abc'"]);
    assert_warns(
        "constant-range",
        true,
        &["n := 5 + 6  n = var 1..10", "n := maxint + 1  n = var integer"],
    );
    assert_warns("constant-range", false, &["n := 11 - 1  n = var 1..10"]);
}

#[test]
fn a_global_with_the_name_of_the_program() {
    for (is_expected, rest) in [
        (true, "var Sum: integer;"),
        (true, "const sum = 1;"),
        (true, "type t = (sum, product);"),
        (false, "procedure sum; begin end;"),
        (false, "procedure p; var sum: integer; begin end;"),
        (false, "{$mode delphi} var sum: integer;"),
    ] {
        assert_pascal_warns(
            "named-as-program",
            is_expected,
            &format!("program sum; {rest}"),
            &[""],
        );
    }
    assert!(!pas("var test: integer;", "").codes().contains(&"named-as-program"));
}

#[test]
fn a_text_file_that_is_never_closed() {
    let data =
        "var f, g: text; n: file of byte; procedure save(var t: text); begin write(t, 1) end;";
    let sure = [
        "rewrite(f); write(f, 1)",
        "append(f); save(f)",
        "reset(g); rewrite(f); write(f, 1); close(g)",
        "reset(f); close(f); rewrite(f); write(f, 1)",
    ];
    let unsure = [
        "rewrite(f); write(f, 1); close(f)",
        "rewrite(f); write(f, 1); flush(f)",
        "rewrite(f); write(f, 1); reset(f)",
        "rewrite(f)",
        "rewrite(n); write(n, 1)",
        "rewrite(output); write(1)",
    ];
    assert_pascal_warns("file-not-closed", true, data, &sure);
    assert_pascal_warns("file-not-closed", false, data, &unsure);

    let data = "var f: text; procedure shut(var t: text); begin close(t) end;";
    assert_pascal_warns("file-not-closed", false, data, &["rewrite(f); write(f, 1); shut(f)"]);
    let data = "var f: text; procedure finish; begin close(f) end;";
    assert_pascal_warns("file-not-closed", false, data, &["rewrite(f); write(f, 1); finish"]);
}
