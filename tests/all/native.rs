//! Native code against the stack machine, where it takes short cuts. `Case::run` compares them.

use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use ratpas::{NativeCode, RunOptions};

use crate::properties::seeded;
use crate::support::{Case, file};

fn objfpc(text: &str) -> Case {
    file("test.pas", format!("{{$mode objfpc}}\n{text}")).under_fpc_rules()
}

fn iso(text: &str) -> Case {
    file("test.pas", format!("program test(output);\n{text}"))
}

#[track_caller]
fn ends(case: Case, output: &str, error: Option<&str>) {
    let (printed, failure) = case.run();
    assert_eq!((printed.as_str(), failure.map(|message| message.code())), (output, error));
}

fn options(native: NativeCode) -> RunOptions<'static> {
    let mut options = RunOptions::default();
    options.native = native;
    options
}

#[test]
fn an_index_that_fails_late_in_a_loop_fails_there() {
    let text = "var a: array [1..5] of integer; i, n: integer;
        begin n := 7; for i := 1 to n do begin a[i] := i; write(i:1) end end.";
    ends(iso(text), "12345", Some("index"));
    let text = "var a: array [1..5] of integer; i, n: integer;
        begin n := 70; for i := 1 to n do begin a[i] := i; if i = 5 then break end; write(a[5]) end.";
    ends(objfpc(text), "5", None);
}

#[test]
fn an_error_deep_in_native_calls_shows_every_call() {
    let text = "var total: integer;
        function apply(function f(n: integer): integer; n: integer): integer;
        begin apply := 1 + f(n) end;
        function down(n: integer): integer;
          var half: integer;
          procedure split; begin half := 100 div n; if n < 0 then split end;
        begin split; down := half + apply(down, n - 1) end;
        begin total := down(3) + down(40) end.";
    ends(iso(text), "", Some("division-by-zero"));
}

#[test]
fn values_that_look_blank_are_values() {
    let text = "var bytes: array [0..255] of byte; small: array [1..2] of smallint;
          wide: int64; i, sum: longint;
        procedure fresh(last: boolean); var own: array [1..4] of byte;
        begin if not last then own[2] := 157; write(own[2], ' ') end;
        begin
          for i := 0 to 255 do bytes[i] := i;
          for i := 0 to 255 do sum := sum + bytes[i];
          for i := 1 to 2 do begin small[i] := -25187; wide := -7089336938131513955 end;
          write(sum, ' ', small[2], ' ', wide, ' ');
          for i := 1 to 3 do fresh(i = 3)
        end.";
    ends(objfpc(text), "32640 -25187 -7089336938131513955 157 157 ", Some("undefined"));
}

#[test]
fn a_real_overflow_is_found_even_where_the_result_hides_it() {
    for expression in ["1 / (x * x)", "ord(x * x > 0)", "x / (x - x) * 0", "sqrt(-x) * 0"] {
        let text = format!("var x, y: real; begin x := 1e200; y := {expression}; write(y) end.");
        let (printed, failure) = iso(&text).run();
        assert_eq!((printed.as_str(), failure.is_some()), ("", true), "{expression}");
    }
}

#[test]
fn a_goto_into_a_loop_finds_its_variables() {
    let text = "label 1, 2; var i, sum: integer;
        begin
          i := 0; sum := 0;
          if paramcount = 0 then begin sum := 100; goto 2 end;
          1: sum := sum + i;
          2: i := i + 1;
          if i < 5 then goto 1;
          write(sum)
        end.";
    ends(objfpc(text), "110", None);
}

#[test]
fn routines_that_call_each_other_keep_their_variables_and_their_calls() {
    let text = "procedure show(m: integer); forward;
        procedure visit(n: integer); begin if n > 0 then show(n) end;
        procedure show;
        begin visit(m - 1); write(12 div (4 - m):3); visit(m - 2) end;
        begin visit(3); visit(5) end.";
    ends(iso(text), "  4  6 12  4  4  6 12  4", Some("division-by-zero"));
}

#[test]
fn recursion_is_limited_by_memory_alone() {
    let case = iso("function depth(n: integer): integer;
        begin if n = 0 then depth := 0 else depth := depth(n - 1) + 1 end;
        begin write(depth(1500000) + depth(1500000):1) end.");
    assert_eq!(case.run_with(&options(NativeCode::Always)).0, "3000000");
    let [native, machine] = [NativeCode::Always, NativeCode::Never].map(|native| {
        let mut options = options(native);
        options.max_memory = 1 << 20;
        case.run_with(&options).1.expect("it runs out").render(ratpas::MessageFormat::Human)
    });
    assert_eq!(native, machine);
}

#[test]
fn native_loops_and_recursion_can_be_stopped() {
    for text in [
        "begin while true do end.",
        "var i: int64; begin for i := 1 to high(i) do end.",
        "procedure split(n: integer); begin if n > 0 then begin split(n - 1); split(n - 1) end end;
         begin split(100) end.",
    ] {
        for mut options in [NativeCode::Always, NativeCode::WhenHot].map(options) {
            options.timeout = Some(Duration::from_millis(200));
            assert_eq!(objfpc(text).run_with(&options).1.map(|m| m.code()), Some("stopped"));
        }
    }
}

#[test]
fn characters_are_appended_until_a_string_is_full_and_not_to_its_copy() {
    let text = "var short: string[5]; most: shortstring; long, kept: ansistring; i: integer;
        begin
          for i := 1 to 300 do begin
            short := short + 'x'; most := most + 'y'; long := long + 'z';
            if i = 3 then kept := long
          end;
          write(short, length(most), ' ', length(long), kept)
        end.";
    ends(objfpc(text), "xxxxx255 300zzz", None);
}

const TYPES: &[&str] =
    &["shortint", "byte", "smallint", "word", "longint", "cardinal", "int64", "qword"];
const NUMBERS: &[i64] = &[
    0,
    1,
    -1,
    2,
    3,
    7,
    31,
    64,
    157,
    -99,
    255,
    -32768,
    65535,
    1 << 31,
    -1 << 31,
    (1 << 31) - 1,
    1 << 32,
    i64::MAX,
    i64::MIN + 1,
    i64::MIN,
];

fn number() -> impl Strategy<Value = String> {
    select(NUMBERS).prop_map(|number| format!("({number})"))
}

fn integer() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![3 => select(&["a", "b", "c"][..]).prop_map(String::from), 1 => number()];
    leaf.prop_recursive(3, 8, 2, |inner| {
        let operators = &["+", "-", "*", "div", "mod", "and", "or", "xor", "shl", "shr"][..];
        let functions = [TYPES, &["abs", "-", "not", "sqr"]].concat();
        prop_oneof![
            3 => (inner.clone(), select(operators), inner.clone()).prop_map(|(a, op, b)| format!("({a} {op} {b})")),
            1 => (select(functions), inner).prop_map(|(function, a)| format!("({function}({a}))")),
        ]
    })
}

fn set() -> impl Strategy<Value = String> {
    let leaves = &["s", "t", "[]", "[a]", "[a..b]", "[3, 60..70]", "[b, 200]"][..];
    select(leaves).prop_map(String::from).prop_recursive(2, 4, 2, |inner| {
        let operator = select(&["+", "-", "*", "><"][..]);
        (inner.clone(), operator, inner).prop_map(|(a, op, b)| format!("({a} {op} {b})"))
    })
}

/// A program that the checker refuses proves nothing, so the test fails if most are refused.
fn mostly_accepted() -> ProptestConfig {
    let config = seeded(256);
    ProptestConfig { max_global_rejects: config.cases, ..config }
}

proptest! {
    #![proptest_config(mostly_accepted())]

    #[test]
    fn integers_at_their_limits_give_what_the_machine_gives(
        types in prop::array::uniform4(select(TYPES)),
        values in prop::collection::vec(prop::array::uniform3(select(NUMBERS)), 4),
        [left, right, result, index] in prop::array::uniform4(integer()),
        relation in select(&["<", "<=", "=", "<>", ">", ">="][..]),
        checks in select(&["{$R+}{$Q+}", "{$R-}{$Q-}"][..]),
    ) {
        let [a, b, c, d] = types;
        let calls = values.iter().map(|[x, y, z]| format!("try_it({a}({x}), {b}({y}), {c}({z}));"));
        let case = objfpc(&format!(
            "{checks} var table: array [-3..300] of byte;
            procedure try_it(a: {a}; b: {b}; c: {c}); var d: {d};
            begin
              if a = 12345 then try_it(a, b, c);
              if {left} {relation} {right} then d := {result} else d := table[{index} mod 400];
              writeln(d)
            end;
            begin {} end.",
            calls.collect::<String>()
        ));
        prop_assume!(case.errors().is_empty());
        case.run();
    }

    #[test]
    fn small_sets_give_what_the_machine_gives(
        base in select(&["0..20", "33..130", "0..255"][..]),
        [a, b] in prop::array::uniform2(select(&[-1, 0, 20, 33, 63, 64, 130, 255, 256, 600][..])),
        [left, right] in prop::array::uniform2(set()),
        relation in select(&["<=", "=", "<>", ">="][..]),
    ) {
        let case = objfpc(&format!(
            "var s: set of {base}; t: set of byte; i: integer;
            procedure try_it(a, b: integer);
            begin
              if a = 12345 then try_it(a, b);
              write({left} {relation} {right}, b in {left});
              s := {right}
            end;
            begin
              t := [5, 33, 64..66, 255]; s := [low(s), high(s)];
              try_it({a}, {b});
              for i in s do write(i, ' ')
            end."
        ));
        prop_assume!(case.errors().is_empty());
        case.run();
    }
}

#[test]
fn rows_that_a_loop_finds_once_are_the_right_ones_and_fail_in_their_turn() {
    let start = "var d: array of array of longint; i, j, k, sum: longint;
        begin setlength(d, 3, 3); for i := 0 to high(d) do for j := 0 to high(d[i]) do d[i, j] := 3 * i + j;";
    for (statements, output, error) in [
        (
            "for i := 1 to high(d) do for j := 0 to high(d) do inc(sum, d[i - 1, j] * d[j, i]); write(sum)",
            "84",
            None,
        ),
        ("k := 7; for j := 0 to 2 do if j > 5 then sum := d[k, j]; write(sum)", "0", None),
        (
            "for i := 0 to 3 do begin for j := 0 to 2 do inc(sum, d[i, j]); write(sum, ' ') end",
            "3 15 36 ",
            Some("index"),
        ),
        (
            "for j := 0 to 2 do begin write(d[1, 0]); d[1] := d[2]; setlength(d[2], 0) end",
            "36",
            Some("index"),
        ),
    ] {
        ends(objfpc(&format!("{start} {statements} end.")), output, error);
    }
}

#[test]
fn a_global_or_an_element_that_loses_its_value_is_still_caught() {
    let declarations = "type pair = record a, b: longint end; row = array [0..1] of longint;
        var g: array [0..1] of pair; r: row; d: array of longint; ds: array of pair; p: ^pair; one: pair;
        function second(var x: pair): longint; begin result := x.b + 1 end;
        function last(const x: array of longint): longint; begin result := x[high(x)] + 1 end;
        procedure spoil; var half: pair; part: row; begin half.a := 1; part[0] := 1; setlength(ds, 1);";
    for statements in [
        "g[1] := half; write(g[1].b + 1)",
        "g[1] := half; write(second(g[1]))",
        "write(second(half))",
        "new(p); with p^ do write(b + 1)",
        "p := @one; p^ := half; write(one.b + 1)",
        "row(one) := part; write(one.b + 1)",
        "move(part[1], r[1], 4); write(r[1] + 1)",
        "r := part; write(last(r))",
        "write(last(part))",
        "ds[0] := half; write(ds[0].b + 1)",
        "ds := [half]; write(ds[0].b + 1)",
        "insert(half, ds, 0); write(ds[0].b + 1)",
        "ds[0] := half; for one in ds do write(one.b + 1)",
    ] {
        ends(
            objfpc(&format!("{declarations} {statements} end; begin spoil end.")),
            "",
            Some("undefined"),
        );
    }
}

#[test]
fn a_routine_that_is_inlined_in_itself_shows_each_call() {
    let text = "function f(n: integer; s: string): integer;
        begin if n < 2 then f := 10 div n else f := f(n - 1, s + 'l') + f(n - 2, s + 'r') end;
        begin write(f(5, '')) end.";
    ends(objfpc(&format!("{{$H+}} {text}")), "", Some("division-by-zero"));
}

#[test]
fn reals_of_every_size_are_stored_until_they_overflow() {
    let text = "var x, blank: double; bits: qword; i: integer;
        begin
          bits := qword($9D9D9D9D9D9D9D9D); move(bits, x, 8); blank := x * 2; x := blank / 2; write(x < 0, ' ');
          x := 1e-300; for i := 1 to 700 do begin x := x * 10; if i mod 300 = 0 then write(i, ' ') end
        end.";
    ends(objfpc(text), "TRUE 300 600 ", Some("overflow"));
}

#[test]
fn stores_that_are_put_off_are_there_for_a_post_mortem_and_overflow_in_their_turn() {
    let start = "var g: array [1..3] of double; i: integer; big, twice_poison: double;
        procedure work(var target: double; k: integer; x: double); var a, b, c: double; n: integer; begin";
    let end = "end; begin big := 1e300; twice_poison := -1.0044635893046841e-165;
        for i := 1 to 4 do begin work(g[1], i, i); write(i) end end.";
    for (body, output, error) in [
        ("a := x * 2; n := k + 1; target := a; b := a + 1; g[n] := b; c := b", "12", "index"),
        ("a := x; target := a; b := big * (x - 1) * big; c := 1; target := c", "1", "overflow"),
        ("a := big * (x - 1) * big; b := 1 / (a + 1); target := b", "1", "overflow"),
        ("a := big * (x - 1) * big; a := 1; target := a", "1", "overflow"),
        ("a := big * (x - 1) * big", "1", "overflow"),
        ("a := x; target := a; target := b", "", "undefined"),
        ("a := twice_poison * double(0.5); target := 1; g[k] := 1", "123", "index"),
    ] {
        ends(objfpc(&format!("{start} {body} {end}")), output, Some(error));
    }
}
