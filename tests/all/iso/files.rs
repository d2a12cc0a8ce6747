//! Files, input and output: clauses 6.6.5.2, 6.9 and 6.10.

use crate::support::*;

#[test]
fn c6_6_5_2_buffer_variables() {
    let statements = "rewrite(f); f^ := 1; put(f); write(f, 2, 3); write(eof(f)); reset(f); get(f); write(f^:2); f^ := 9; read(f, n, x); write(n:2, x:4:1, eof(f))";
    pas("var f: file of integer; n: integer; x: real;", statements).prints(" true 2 9 3.0 true");
}

#[test]
fn c6_6_5_2_reset_ends_the_last_line() {
    pas("var f: text; c: char;", "rewrite(f); write(f, 'a'); reset(f); read(f, c); write(eoln(f), eof(f), '[', f^, ']'); get(f); write(eof(f))").prints(" truefalse[ ] true");
}

#[test]
fn c6_6_5_2_files_live_inside_other_variables() {
    let declarations = "type box = record f: array [1..2] of text end; var p: ^box; c: char;
        procedure copy(depth: integer); var own: text; begin rewrite(own); write(own, depth:1); if depth < 3 then copy(depth + 1); reset(own); write(own^) end;";
    pas(declarations, "new(p); rewrite(p^.f[2]); write(p^.f[2], 'x'); reset(p^.f[2]); read(p^.f[2], c); write(c); dispose(p); copy(1)").prints("x321");
}

#[test]
fn c6_9_1_read() {
    pas(
        "var n: integer; x: real; c: char;",
        "read(n, c, x); write(n:1, c, x:1:2); read(x, c); write(x:5:1, c, '.')",
    )
    .reading("\n -12,+1.5e-1\n7\n")
    .prints("-12,0.15  7.0 .");
    pas("var b: boolean;", "read(b)").is_refused("bad-argument", "boolean");
    pas("", "read(input)").is_refused("argument-count", "at least one");
}

#[test]
fn c6_9_2_readln() {
    pas("var n, m: integer;", "readln(n); readln; readln(m); write(n + m:1, eof)")
        .reading("1 junk\nskipped\n2")
        .prints("3 true");
    pas("var f: file of char;", "readln(f)").is_refused("bad-argument", "text file");
}

#[test]
fn c6_9_3_write() {
    pas("", "write(1, true, 'c', 'ab', 123:1, 'c':2, 'abc':2, 'ab':3, true:1, false:6)")
        .prints("          1 truecab123 cab abt false");
    pas("", "write(1:2:3)").is_refused("bad-argument", "decimal places");
    pas("type t = (a);", "write(a)").is_refused("bad-argument", "prints only");
    pas("var f: file of integer;", "write(f, 1:2)").is_refused("bad-argument", "field width");
}

#[test]
fn c6_9_3_4_reals() {
    pas("", "write(3.14159, -0.5:1, 9.996:10, 0.0:9, 1e300:11)")
        .prints(" 3.1415899999999999e+000-5.0e-001 1.00e+001 0.0e+000 1.000e+300");
    pas("", "write(0.125:1:2, -0.125:6:2, 0.96:4:1, 1e20:23:1, 0.0004:6:3, 1.005:5:2)")
        .prints("0.13 -0.13 1.0100000000000000000000.0 0.000 1.01");
}

#[test]
fn reals_round_from_the_shortest_decimal_that_reads_back() {
    pas("", "write(2.675:1:2, 0.1249999999999998:5:2, 0.124991:5:2, 0.1249999999999998:9)")
        .prints("2.68 0.12 0.12 1.2e-001");
    pas("", "write(0.1:1:15, 0.1:23:20)").prints("0.100000000000000 0.10000000000000001000");
}

#[test]
fn c6_9_5_page_ends_an_unfinished_line() {
    pas("", "write('a'); page; writeln('b'); page(output)").prints("a\n\x0cb\n\x0c");
}

#[test]
fn c6_10_program_parameters() {
    file("t.pas", "program t; begin end.").prints("");
    file("t.pas", "program t(input); begin writeln end.")
        .is_refused("program-parameter", "`output`");
    file("t.pas", "program t(f); begin end.").is_refused("program-parameter", "must be declared");
    file("t.pas", "program t(output, output); begin end.").is_refused("program-parameter", "twice");
    file("t.pas", "program t(output); var output: text; begin end.")
        .is_refused("duplicate", "`output`");
    file("t.pas", "program t(output); procedure p; var output: char; begin output := 'x'; write(output) end; begin p end.").prints("x");
}

#[test]
fn c6_9_1_a_character_is_stored_before_the_file_moves_on() {
    let statements = "a['a'] := '-'; a['b'] := '-'; read(a[input^]); write(a['a'], a['b']);
        read(a['b'], b[eoln]); write(ord(b[true]):3, eof)";
    pas("var a: array [char] of char; b: array [boolean] of char;", statements)
        .reading("ab")
        .prints("a- 32 true");
}
