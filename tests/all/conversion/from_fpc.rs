//! `from-pascal` on Turbo and Free Pascal: what differs is made explicit, or refused with the reason.

use crate::support::{Case, fpc, rat};

pub const INPUT: &str = "3 4\nab\n";

/// Programs, and what Free Pascal's builds of them print on `INPUT`.
pub const CASES: &[(&str, &str)] = &[
    (
        "type fn = function(x: integer): integer; act = procedure;
         function twice(x: integer): integer; begin twice := 2 * x end; procedure wave; begin write('~') end;
         procedure show(f, g: fn; a: act); begin write(f(g(1))); a(); a end; procedure pass(f: fn); begin show(f, @twice, @wave) end;
         begin pass(@twice) end.",
        "4~~",
    ),
    (
        "type l = array of integer; var n: integer; c: char; function pair: l; begin pair := [3, 4] end;
         procedure p; begin for n in pair do write(n) end;
         begin p; for c in 'a' + 'b' do write(c); for n in [2, 1] do write(n); write(c) end.",
        "34ab12b",
    ),
    (
        "var n: 1..9; s: string; k: integer; begin n := n + 1; readln; readln; readln(s); readln(k); write(n, s, k) end.",
        "10",
    ),
    (
        "var w: integer; begin w := 0; write(7, 7:0, 'c':w, true, 1 = 2:7, 'abc':2, 'abc':w + 4) end.",
        "77cTRUE  FALSEabc abc",
    ),
    (
        "var x: real; begin x := 0; write(x:0:1, -x:5:1, x + 2.6:2:0, x + 1.5, x + 1.5:9) end.",
        "0.0 -0.0 3 1.5000000000000000E+000 1.5E+000",
    ),
    (
        "var n: integer; begin n := 1; write(n / 3.0, n / 3.0:12:9) end.",
        " 3.333333433E-01 0.333333343",
    ),
    ("type c = (red, blue); begin write(red, blue:6, '|') end.", "redblue  |"),
    (
        "var n: integer; x: real; begin n := -7; x := 2.5; write(n mod 3, 7 mod n, round(x), round(x + 1)) end.",
        "-1024",
    ),
    (
        "var n: longint; begin n := 2000000000; write(n + n, ' ', maxint, ' ', sizeof(integer)) end.",
        "4000000000 32767 2",
    ),
    (
        "var n: longint; b: byte; begin n := -6; b := 5; write(n and 3, n or b, n xor b, b shl b, n shr 28, not b, true xor true) end.",
        "2-1-116015250FALSE",
    ),
    ("{$R-} var b: byte; begin b := 200; b := b + 100; write(b) end.", "44"),
    (
        "var n: integer; s: string; a: array [1..2] of record k: real end; p: ^char; begin write(n, s, a[2].k:1:1, p = nil) end.",
        "00.0TRUE",
    ),
    (
        "var s: string[3]; t: string; begin s := 'abcde'; t := stringofchar('x', 300); write(s, length(t), #9'x'#10) end.",
        "abc255\tx\n",
    ),
    ("var n: integer; begin n := 5; case n of 1..3: write('?') end; n += 2; write(n) end.", "7"),
    (
        "var n, sum: integer; begin read(n, sum); readln; readln; readln; while not eof do read(n); read(n); write(n, sum) end.",
        "04",
    ),
    (
        "var c: char; begin readln; repeat read(c); write(ord(c), ' ') until c = #26; write(eoln) end.",
        "97 98 10 26 TRUE",
    ),
    (
        "var i: integer; begin for i := 1 to 9 do if i = 4 then break; write(i); for i := 1 to 2 do; write(i) end.",
        "42",
    ),
    (
        "var i: integer; procedure p; begin for i := 1 to 2 do write(i) end; begin p; for i := 3 to 4 do write(i); p end.",
        "123412",
    ),
    (
        "var i: integer; procedure q; begin write(i) end; procedure p; begin for i := 1 to 2 do q end; begin p end.",
        "12",
    ),
    (
        "var c: char; n: integer; a: array [1..2] of integer = (5, 6); begin for c in 'xy' do write(c); for c in ['a', 'c'] do write(c); for n in a do write(n) end.",
        "xyac56",
    ),
    (
        "function f(n: integer): integer; begin f := 1; while n > 0 do begin f := f * 2; if f > 5 then exit; dec(n) end end; begin write(f(1), f(9)) end.",
        "28",
    ),
    (
        "{$mode objfpc} function f(n: integer = 4): integer; begin result := n; write('.') end; procedure p(); begin f; write(f(), f(1)) end; begin p() end.",
        "..4.1",
    ),
    ("function f: integer; begin write('x') end; begin f end.", "x"),
    (
        "procedure p(n: integer); overload; begin write('n') end; procedure p(c: char); overload; begin write('c') end; begin p(1); p('a') end.",
        "nc",
    ),
    ("const n = 1; procedure p; const m = n; n = 2; begin write(m, n) end; begin p end.", "12"),
    (
        "const a: array [1..2] of byte = (1, 2); procedure p; const calls: integer = 0; begin inc(calls); a[calls] := 9 end; begin p; write(a[1], a[2]); p; write(a[2]) end.",
        "929",
    ),
    (
        "type node = record next: ^node end; link = ^node; var p: ^node; q: link; begin new(p); q := p; q^.next := p; write(p^.next = q) end.",
        "TRUE",
    ),
    (
        "function last(const a: array of integer): integer; begin last := a[high(a)] + length(a) end; var v: array [5..6] of integer; begin v[6] := 7; write(last(v)) end.",
        "9",
    ),
    (
        "var n, code: integer; begin val('12', n, code); write(n, code); val('1x', n, code); write(n, code) end.",
        "12002",
    ),
    (
        "uses strutils; var length, skip: integer; begin length := 2; skip := 3; write('a':length, 'b' + 'c':skip) end.",
        " a bc",
    ),
    (
        "type c = (red, blue); var x: real; n, code: integer; e: c; begin val('1.5 ', x, code); write(code); val('$1F', n, code); write(n); val('1-2', n, code); write(code); val('blue', e); write(e) end.",
        "4312blue",
    ),
    (
        "var n: integer; x: real; begin read(n); x := n; x := x * 15 / 100 - 1e-16; write(n * 0.15:0:1, x:4:1) end.",
        "0.5 0.5",
    ),
    (
        "var n: longint; begin n := 100000; write(int64(sqr(n)), ' ', sqr(n + 0 * n)) end.",
        "1410065408 10000000000",
    ),
    (
        "var x: real; begin x := 5000000000.5; write(trunc(x), ' ', round(x), ' ', trunc(x) mod 7, ' ', high(qword)) end.",
        "5000000000 5000000000 2 18446744073709551615",
    ),
    (
        "var i: int64; q: qword; n, k: longint; begin i := 1; q := high(qword); n := 1; k := 63; write(i shl k, ' ', -i shr k, ' ', n shl k, ' ', q xor 1, ' ', q shl 4) end.",
        "-9223372036854775808 1 -2147483648 18446744073709551614 18446744073709551600",
    ),
    (
        "var a: array [1..4] of char; z: array [0..5] of char; s: string; begin a := 'ab'; z := 'cd'; s := z; write(ord(a[4]), a = 'ab', z, z = 'cd', length(s)); a := 'ab  '; write(a = 'ab') end.",
        "0FALSEcdTRUE2FALSE",
    ),
    (
        "var s: string; begin s := stringofchar('x', 250); write(length('abc' + s + 'def'), length(concat(s, s))) end.",
        "255255",
    ),
    (
        "function n(v: array of integer): integer; begin v[0] := 9; n := length(v) end; var a: array [1..3] of integer; d: array of integer; begin setlength(d, 1); write(n(a), n([1, 2]), n(d), a[1], d[0]) end.",
        "32100",
    ),
    (
        "type p = ^byte; var q: p; procedure r; var a: array [1..2] of ansistring; begin write(a[1], q^) end; begin q := new(p); q^ := 1; r end.",
        "1",
    ),
    (
        "var s: single; x: real; begin s := 0.1; x := s * s + 1; write(x:0:12); x := sqr(s); write(x:15:12) end.",
        "1.009999990463 0.010000000708",
    ),
    (
        "var n: smallint; q: qword; begin n := -3; write((n xor q) xor (n mod 1)) end.",
        "18446744073709551613",
    ),
    ("begin write(-2.5 / 8 * (2.5 - 2.5):0:1) end.", "-0.0"),
    ("var c: char; begin c := 'a'; write(copy(c, 0, 9), '|', copy(c, 1, 9)) end.", "|a"),
    (
        "procedure q(v: array of byte); begin write(high(v)) end; procedure p(v: array of byte); begin q(v) end; var a: array [1..3] of byte; begin p(a) end.",
        "2",
    ),
    ("label 9; begin write(1); goto 9; write(2); 9: end.", "1"),
];

#[track_caller]
pub fn converted(case: &Case) -> Case {
    let text = case
        .program()
        .to_ratpas()
        .unwrap_or_else(|errors| panic!("{}\n{}", case.text(), errors[0]));
    rat(&text).reading(INPUT)
}

#[test]
fn each_program_prints_the_same_in_ratpas_and_translated_again() {
    for (text, output) in CASES {
        let case = fpc(text).reading(INPUT);
        assert_eq!(case.run().0, *output, "{text}");
        converted(&case).prints(output);
    }
}

#[test]
fn ragged_input_is_read_as_before() {
    let numbers = "var x: real; begin while not eof do begin read(x); write(x:4:1) end end.";
    let letters = "var c: char; begin while not eof do begin read(c); write(ord(c):3) end end.";
    for (text, input, output) in [
        (numbers, "4 5 6", " 4.0 5.0 6.0"),
        (numbers, "4 5\n", " 4.0 5.0 0.0"),
        (numbers, ".5 5. -.5e1", " 0.5 5.0-5.0"),
        (letters, "a\r\nb", " 97 13 10 98"),
    ] {
        fpc(text).reading(input).prints(output);
        converted(&fpc(text)).reading(input).prints(output);
    }
}

#[test]
fn extended_arithmetic_gets_a_warning_at_its_place() {
    let text =
        "var f: file of extended; x: real; e: extended; procedure p(y: real); begin end; begin
        read(x, e); x := 0.1; x := -sin(x); x := x * 0.5 + x / 3; p(0.1);
        x := x * 0.1;
        if x = 0.1 then
        write(e);
        x := trunc(exp(x)) end.";
    let warnings = fpc(text).program().conversion().unwrap().warnings;
    let found: Vec<_> =
        warnings.iter().map(|found| (found.code(), found.location().line)).collect();
    assert_eq!(found, [1, 3, 4, 5, 6].map(|line| ("translation-differs", line)));
}

#[test]
fn a_unit_joins_the_program() {
    let unit =
        "unit tally; interface var count: integer; procedure add; implementation var step: integer;
        procedure add; begin inc(count, step) end; begin step := 2 end.";
    let text =
        "uses tally; var step: char; begin step := '.'; add; tally.add; write(count:1, step) end.";
    converted(&fpc(text).importing("tally.pas", unit)).prints("4.");
}

#[test]
fn only_what_differs_is_made_explicit() {
    let text = "program average; uses crt;
        var count, i, mark: integer; sum: longint; name: string[20];

        function passed(mark: integer): boolean;
        begin passed := mark mod 100 >= 50 end;

        begin
          readln(name); readln(count);
          for i := 1 to count do begin
            readln(mark); sum := sum + mark;
            if i mod 2 = 1 then writeln(name:20, i, passed(mark))
          end;
          writeln(sum);
          readln
        end.";
    insta::assert_snapshot!(converted(&fpc(text)).text());
}

#[test]
fn what_ratpas_lacks_is_refused_on_its_line_with_the_reason() {
    for (text, reason) in [
        ("var n: integer; p: ^integer; begin\np := @n end.", "`@`"),
        ("type\nf = function: integer; var v: f; begin end.", "procedural types"),
        (
            "var r:\nrecord case boolean of true: (n: word); false: (b: byte) end; begin end.",
            "overlay",
        ),
        ("var f: text; begin {$I-}\nreset(f); {$I+} write(ioresult) end.", "{$I-}"),
        (
            "var i: integer; procedure p; begin i := 9 end; begin for i := 1 to 3 do\np end.",
            "counts with",
        ),
        ("{$Q-} var h: int64; begin\nh := h * 31 end.", "{$Q-}"),
        (
            "procedure p(v: array of char); begin end; var a: array [1..3] of char; begin\np(a[1..2]) end.",
            "slices",
        ),
        (
            "procedure p(var v: array of char); begin end; var a: array [1..3] of char; d: array of char; begin p(d);\np(a) end.",
            "one that grows",
        ),
        (
            "var a: array [1..3] of char; skip: string; begin\na := skip end.",
            "no form for something",
        ),
        ("label again; begin again:\ngoto again end.", "`goto again`"),
        ("var f, g: text; begin assign(f, 'x');\ng := f end.", "a file cannot be assigned"),
    ] {
        let errors = fpc(text).program().to_ratpas().unwrap_err();
        assert_eq!((errors[0].code(), errors[0].location().line), ("not-convertible", 2), "{text}");
        assert!(errors[0].text().contains(reason), "{}", errors[0]);
    }
}
