//! The errors of Annex D, by their numbers there. All are found while the program runs.

use crate::support::*;

const DECLARATIONS: &str = "
    type digit = 0..9; digits = set of digit; two = (one, other); row = array [1..2] of integer;
      shape = record case tag: two of one: (a: integer); other: (b: integer; case inner: boolean of true, false: ()) end;
    var i: integer; d: digit; x: real; c: char; s: digits; r: row; v, w: shape; p, q: ^shape;
      loose: record case two of one: (a: integer); other: (b: integer) end;
      f: file of integer; small: file of digit; t: text; z: packed array [1..2] of integer; long: array [1..3] of integer;
      name: packed array [1..2] of char;
    procedure take(n: digit); begin end;
    procedure takeset(n: digits); begin end;
    procedure takeshape(n: shape); begin end;
    procedure retag(var n: integer); begin v.tag := other end;
    procedure overwrite(var n: integer); begin v := w end;
    procedure freeing(var n: integer); begin dispose(p) end;
    procedure move(var n: integer); begin put(f) end;
    function sign(n: integer): integer; begin if n > 0 then sign := 1 end;";

/// Declares a test for each line: its name, the statements, and the error's code and some text.
macro_rules! errors {
    ($($name:ident: $statements:literal => $code:literal, $text:literal;)*) => {$(
        #[test]
        fn $name() {
            pas(DECLARATIONS, $statements).reading("x 3.5 12").traps($code, $text);
        }
    )*};
}

errors! {
    d01_index: "i := 3; r[i] := 0" => "index", "`i` is 3, outside the bounds 1..2 of `r`";
    d02_inactive_variant: "v.tag := one; v.b := 1" => "inactive-variant", "the tag `tag` is one";
    d02_undefined_tag: "v.a := 1" => "inactive-variant", "no value";
    d02_without_a_tag: "loose.a := 1; i := loose.b" => "inactive-variant", "`loose.b`";
    d02_changed_under_a_reference: "v.tag := one; retag(v.a)" => "in-use", "`v.tag`";
    d02_overwritten_under_a_reference: "v.tag := one; w.tag := other; overwrite(v.a)" => "in-use", "`v`";
    d03_nil: "p := nil; p^.tag := one" => "nil-pointer", "`p`";
    d04_undefined_pointer: "p^.tag := one" => "undefined", "`p`";
    d04_dangling_after_reuse: "new(p); q := p; dispose(p); new(p); q^.tag := one" => "dangling-pointer", "`q`";
    d05_disposed_under_a_var_parameter: "new(p); p^.tag := one; freeing(p^.a)" => "in-use", "`p`";
    d05_disposed_under_with: "new(p); with p^ do dispose(p)" => "in-use", "`p`";
    d06_file_moved_under_its_buffer: "rewrite(f); f^ := 1; move(f^)" => "in-use", "`f`";
    d07_value_parameter: "take(10)" => "range", "10 is outside the range 0..9 of the parameter `n`";
    d08_set_parameter: "takeset([10])" => "range", "member 10";
    d09_writing_while_reading: "rewrite(f); reset(f); write(f, 1)" => "file-mode", "open for reading";
    d10_writing_to_an_undefined_file: "writeln(t)" => "file-mode", "not been opened";
    d11_writing_before_the_end: "rewrite(t); writeln(t); reset(t); page(t)" => "file-mode", "open for reading";
    d12_undefined_buffer: "rewrite(f); write(f, 1); put(f)" => "undefined", "`f`";
    d13_reset_of_an_undefined_file: "reset(f)" => "file-mode", "nothing has been written";
    d14_reading_while_writing: "rewrite(f); get(f)" => "file-mode", "open for writing";
    d15_reading_an_undefined_file: "read(f, i)" => "file-mode", "not been opened";
    d16_reading_past_the_end: "rewrite(f); reset(f); read(f, i)" => "end-of-file", "`f`";
    d16_text_past_the_end: "readln; readln" => "end-of-file", "`input`";
    d17_component_out_of_range: "rewrite(f); write(f, 10); reset(f); read(f, d)" => "range", "10";
    d18_written_value_out_of_range: "rewrite(small); write(small, 10)" => "range", "components of `small`";
    d19_another_variant_than_new_fixed: "new(p, one); p^.tag := other" => "fixed-variant", "`p^.tag`";
    d20_dispose_without_its_tags: "new(p, one); dispose(p)" => "fixed-variant", "same tags";
    d21_dispose_with_more_tags: "new(p, other); p^.tag := other; p^.inner := true; dispose(p, other, true)" => "fixed-variant", "same tags";
    d22_dispose_with_other_tags: "new(p, one); dispose(p, other)" => "fixed-variant", "same tags";
    d23_dispose_of_nil: "p := nil; dispose(p)" => "nil-pointer", "nothing to dispose";
    d24_dispose_of_an_undefined_pointer: "dispose(p)" => "undefined", "`p`";
    d24_dispose_twice: "new(p); dispose(p); dispose(p)" => "dangling-pointer", "twice";
    d25_partial_record_as_a_value: "new(p, one); v := p^" => "fixed-variant", "as a whole";
    d25_partial_record_as_a_target: "new(p, one); p^ := v" => "fixed-variant", "as a whole";
    d25_partial_record_as_an_argument: "new(p, one); takeshape(p^)" => "fixed-variant", "as a whole";
    d26_pack_from_outside: "pack(long, 0, z)" => "index", "index 0";
    d27_pack_of_an_undefined_element: "long[2] := 1; pack(long, 2, z)" => "undefined", "number 3";
    d28_pack_past_the_end: "pack(long, 3, z)" => "index", "index 4";
    d29_unpack_from_outside: "unpack(z, long, 4)" => "index", "index 4";
    d30_unpack_of_an_undefined_element: "z[1] := 1; unpack(z, long, 1)" => "undefined", "`z`";
    d31_unpack_past_the_end: "unpack(z, long, 3)" => "index", "index 4";
    d32_sqr: "i := sqr(50000)" => "overflow", "2500000000";
    d32_sqr_of_a_real: "x := sqr(1e200)" => "overflow", "real";
    d33_ln: "x := ln(0)" => "domain", "`ln`";
    d34_sqrt: "x := sqrt(-1)" => "domain", "-1.0";
    d35_trunc: "i := trunc(1e10)" => "overflow", "`trunc`";
    d36_round: "i := round(-2147483647.5)" => "overflow", "`round`";
    d37_chr: "c := chr(256)" => "range", "256";
    d38_succ: "v.tag := succ(other)" => "range", "other is the last value of two";
    d39_pred: "v.tag := pred(one)" => "range", "one is the first value of two";
    d40_eof_of_an_undefined_file: "write(eof(f))" => "file-mode", "not been opened";
    d41_eoln_of_an_undefined_file: "write(eoln(t))" => "file-mode", "not been opened";
    d42_eoln_at_the_end: "readln; write(eoln)" => "end-of-file", "`eoln`";
    d43_undefined_variable: "i := d" => "undefined", "`d`";
    d43_undefined_set: "s := s + [1]" => "undefined", "`s`";
    d43_undefined_character: "name[1] := 'a'; write(name = 'bb')" => "undefined", "character number 2";
    d43_for_variable_after_its_loop: "for d := 1 to 2 do; i := d" => "undefined", "`d`";
    d43_field_after_its_variant_has_changed: "v.tag := one; v.a := 1; v.tag := other; v.tag := one; i := v.a" => "undefined", "`v.a`";
    d43_comparing_a_dangling_pointer: "new(p); q := p; dispose(p); write(q = nil)" => "dangling-pointer", "`q`";
    d43_copying_a_disposed_pointer: "new(p); dispose(p); q := p" => "dangling-pointer", "`p`";
    d44_real_division: "x := 0; x := 1 / x" => "division-by-zero", "`x`";
    d45_div: "i := 0; i := 1 div i" => "division-by-zero", "`i`";
    d46_mod_zero: "i := 0; i := 1 mod i" => "division-by-zero", "`i`";
    d46_mod_negative: "i := -2; i := 1 mod i" => "domain", "-2";
    d47_overflow: "i := maxint; i := i + 1" => "overflow", "2147483648";
    d47_overflow_downwards: "i := -maxint; i := i - 1" => "overflow", "-2147483648";
    d47_overflow_in_between: "i := maxint; i := i * i * i div i div i" => "overflow", "far beyond";
    d48_no_result: "i := sign(0)" => "no-result", "`sign`";
    d49_assignment: "d := 5; d := d * 2" => "range", "10 is outside the range 0..9 of `d`";
    d50_set_assignment: "s := [-1..3]" => "range", "member -1";
    d51_no_case: "c := 'z'; case c of 'a': end" => "no-case", "'z'";
    d51_no_case_among_scattered_labels: "i := 7; case i of 1, 1000, 100000: end" => "no-case", "7";
    d52_first_value_of_for: "for d := -1 to 5 do" => "range", "-1";
    d53_last_value_of_for: "for d := 5 to 10 do" => "range", "10";
    d54_malformed_integer: "read(i)" => "bad-number", "found `x`";
    d55_integer_out_of_range: "read(c, x, d)" => "range", "12";
    d56_malformed_real: "read(x)" => "bad-number", "found `x`";
    d57_undefined_buffer_in_read: "rewrite(t); read(t, c)" => "file-mode", "open for writing";
    d58_field_width: "write(1:0)" => "field-width", "at least 1";
    d58_decimal_places: "write(1.5:1:0)" => "field-width", "decimal places";
}

#[test]
fn d01_an_index_of_a_conformant_array_is_checked_however_the_element_is_used() {
    for statement in ["a[i] := 'x'", "write(a[i])", "take(a[i])"] {
        let declarations = format!(
            "var s: array [-1..1] of char;  procedure take(var c: char); begin end;
             procedure p(var a: array [l..h: integer] of char; i: integer); begin {statement} end;"
        );
        pas(&declarations, "p(s, 2)").traps("index", "2, outside the bounds -1..1");
        pas(&declarations, "p(s, -2)").traps("index", "-2, outside the bounds -1..1");
    }
}

#[test]
fn d59_bounds_outside_a_conformant_arrays_index_type() {
    let declarations = "type digit = 0..9; var a: array [5..10] of char; procedure p(b: array [l..h: digit] of char); begin end;";
    pas(declarations, "p(a)").traps("range", "10 is outside the range 0..9 of the bound `h`");
}

#[test]
fn d12_a_record_of_variants_alone_is_undefined_unless_one_of_them_is_empty() {
    let file = |other| {
        format!("var f: file of record case boolean of true: (i: integer); false: ({other}) end;")
    };
    pas(&file("c: char"), "rewrite(f); put(f)").traps("undefined", "`f`");
    pas(&file(""), "rewrite(f); put(f); reset(f); write(eof(f))").prints("false");
}

#[test]
fn d43_a_disposed_pointer_is_not_copied_from_an_element_or_a_field() {
    let declarations = "type p = ^char; var q: p; a: array [1..2] of p; r: record x: p end;";
    pas(declarations, "new(a[1]); dispose(a[1]); q := a[1]").traps("dangling-pointer", "`a[1]`");
    pas(declarations, "new(r.x); with r do dispose(x); q := r.x")
        .traps("dangling-pointer", "`r.x`");
    pas(declarations, "new(q); q^ := 'a'; write(q^); dispose(q)").prints("a");
}

#[test]
fn d01_a_later_index_is_reported_with_its_array() {
    pas("var a: array [1..2, 1..3] of char;", "a[1, 4] := 'x'").traps("index", "1..3 of `a`");
}

#[test]
fn d02_a_value_may_move_from_one_untagged_variant_to_another() {
    let declarations = "type s = packed array [1..2] of char;
        var v: record case boolean of true: (a: s); false: (pad: char; b: s) end;";
    pas(declarations, "v.a := 'ab'; v.b := v.a; write(v.b)").prints("ab");
    pas(declarations, "v.a := 'ab'; v.b := v.a; write(v.a)").traps("inactive-variant", "`v.a`");
}

#[test]
fn what_annex_d_allows_is_no_error() {
    let statements =
        "r[1] := 1; v.tag := one; w := v; new(p); p^ := v; i := maxint; i := i * 3 div 3;
        v.a := 1; v.tag := one; loose.a := 1; loose.b := 2; write(i, v.a:2, loose.b:2)";
    pas(DECLARATIONS, statements).prints(" 2147483647 1 2");
}

#[test]
fn a_function_cannot_pull_a_variable_from_under_an_assignment() {
    let declarations = "type r = record a: array [1..2] of integer end; var p: ^r; function gone: integer; begin dispose(p); gone := 1 end;";
    pas(declarations, "new(p); p^.a[1] := gone").traps("dangling-pointer", "`p`");
    pas(declarations, "new(p); p^.a[gone] := 1").traps("in-use", "`p`");
}
