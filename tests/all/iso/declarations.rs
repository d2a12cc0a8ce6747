//! Tokens, blocks, constants, types and variables: clauses 6.1 to 6.5.

use crate::support::*;

#[test]
fn c6_1_1_letter_case_is_ignored() {
    pas("VAR Count: INTEGER;", "cOUNT := 1E1 > 1; ").is_refused("type-mismatch", "boolean");
    pas("VAR Count: INTEGER;", "cOUNT := 2; WriteLn(COUNT:1)").prints("2\n");
}

#[test]
fn c6_1_2_word_symbols_are_reserved() {
    pas("var label: integer;", "").is_refused("reserved-word", "`label`");
}

#[test]
fn c6_1_3_names_are_letters_and_digits_and_all_count() {
    pas("var a_b: integer;", "a_b := 1").is_refused("not-iso", "underscore");
    pas(
        "const averylongname1 = 1; averylongname2 = 2;",
        "write(averylongname1:1, averylongname2:1)",
    )
    .prints("12");
}

#[test]
fn c6_1_4_forward_is_no_reserved_word() {
    pas("var forward: integer;", "forward := 1; write(forward:1)").prints("1");
}

#[test]
fn c6_1_5_numbers() {
    pas("", "write(007:1, 1e2:6:1, 25E-1:4:1)").prints("7 100.0 2.5");
    pas("", "write(1.)").is_refused("not-iso", "ends with its point");
    pas("", "write(1 + .5)").is_refused("syntax", "digit on each side");
    pas("", "write(2147483648)").is_refused("bad-constant", "maxint");
}

#[test]
fn c6_1_6_labels_are_numbers_up_to_9999() {
    pas("label 007;", "goto 7; write('no'); 07: write('yes')").prints("yes");
    pas("label 10000;", "10000:").is_refused("bad-label", "9999");
}

#[test]
fn c6_1_7_strings() {
    pas("", "write('it''s', '''')").prints("it's'");
    pas("", "write('')").is_refused("not-iso", "an empty string");
}

#[test]
fn c6_1_8_comments_do_not_nest_and_separate_tokens() {
    pas("", "write(1{ { }:(* ) *)1); write(4 div{}2:1)").prints("12");
    pas("", "write(4div 2)").is_refused("not-iso", "touches a number");
}

#[test]
fn c6_1_9_alternative_tokens() {
    pas(
        "var a: array (.1..2.) of @integer;",
        "new(a(.1.)); a[1.)@ := 5; { mixed *) write(a(.1]^:1)",
    )
    .prints("5");
}

#[test]
fn c6_2_1_sections_come_once_and_in_order() {
    pas("var n: integer; const c = 1;", "n := c")
        .is_refused("not-iso", "`const` section after `var`");
    pas("var n: integer; var m: integer;", "n := 1; m := n").is_refused("not-iso", "second");
}

#[test]
fn c6_2_1_a_label_marks_exactly_one_statement() {
    pas("label 1;", "").is_refused("bad-label", "marks no statement");
    pas("label 1;", "1: ; 1:").is_refused("bad-label", "two statements");
    pas("", "1:").is_refused("bad-label", "not declared");
}

#[test]
fn c6_2_2_7_one_meaning_in_a_region() {
    pas("var a: integer; A: char;", "").is_refused("duplicate", "`A`");
    pas("procedure p(a: integer); var a: char; begin end;", "").is_refused("duplicate", "`a`");
    pas("type t = (red, green); u = (green, blue);", "").is_refused("duplicate", "green");
}

pub const SHADOWED_LATE: &str = "const size = 1;
    procedure show; const early = size; size = 2; begin write(early:1, size:1) end;";

#[test]
fn c6_2_2_9_a_declaration_comes_before_every_use_in_its_block() {
    let case = pas(SHADOWED_LATE, "show");
    case.is_refused("used-before-declaration", "`size`");
    let shown = case.errors()[0].render(ratpas::MessageFormat::Human);
    assert!(shown.contains("used here") && shown.contains("`size` is declared here"), "{shown}");
    pas("procedure a; begin end; procedure b; procedure c; begin a end; procedure a; begin end; begin end;", "").is_refused("used-before-declaration", "`a`");
    pas("type t = char; r = record a: t; t: char end;", "")
        .is_refused("used-before-declaration", "`t`");
    pas("type t = char; procedure p(a: t; t: char); begin end;", "")
        .is_refused("used-before-declaration", "`t`");
}

pub const POINTER_TO_LATER_TYPE: &str = "type t = char;
    procedure p; type link = ^t; t = record n: integer end; var l: link; begin new(l); l^ := 'x'; write(l^) end;";

#[test]
fn c6_2_2_9_a_pointer_takes_the_type_of_its_own_section() {
    pas(POINTER_TO_LATER_TYPE, "p")
        .errors()
        .iter()
        .find(|error| error.code() == "type-mismatch")
        .expect("`l^` is the record");
    pas("type p = ^missing;", "").is_refused("undeclared", "missing");
}

#[test]
fn c6_2_2_10_required_names_can_be_declared_again() {
    pas("type integer = char; var abs: integer;", "abs := 'x'; write(abs)").prints("x");
}

#[test]
fn c6_3_constants() {
    pas("const a = 2; b = -a; c = -1.5; s = 'hi';", "write(b:1, c:5:1, s)").prints("-2 -1.5hi");
    pas("const c = 'x'; d = -c;", "").is_refused("bad-constant", "needs a number");
    pas("const c = c;", "").is_refused("used-before-declaration", "its own declaration");
}

#[test]
fn c6_4_1_a_type_does_not_contain_itself_and_each_new_type_is_distinct() {
    pas("type t = array [1..2] of t;", "")
        .is_refused("used-before-declaration", "its own declaration");
    pas("var a: record n: char end; b: record n: char end;", "a := b")
        .is_refused("same-shape", "differ only by name");
    pas("type t = record n: char end; u = t; var a: t; b: u;", "a.n := 'x'; b := a; write(b.n)")
        .prints("x");
}

#[test]
fn c6_4_2_ordinal_types() {
    pas(
        "type t = (a, b, c); u = b..c; var v: u;",
        "v := c; write(ord(v):1, pred(v) = b, ord(true):1)",
    )
    .prints("2 true1");
    pas("type t = 2..1;", "").is_refused("bad-type", "empty");
    pas("type t = 1..'a';", "").is_refused("bad-type", "one type");
    pas("type t = 1.0..2.0;", "").is_refused("bad-type", "ordinal");
}

#[test]
fn c6_4_3_2_arrays_and_strings() {
    pas(
        "var a: array [boolean, 1..2] of char;",
        "a[true][2] := 'x'; a[false] := a[true]; write(a[false, 2])",
    )
    .prints("x");
    pas("var a: array [real] of char;", "").is_refused("bad-type", "ordinal");
    for not_a_string in
        ["array [1..2] of char", "packed array [0..1] of char", "packed array [1..2] of 'a'..'z'"]
    {
        pas(&format!("var s: {not_a_string};"), "s := 'ab'")
            .is_refused("type-mismatch", "string of 2");
    }
}

#[test]
fn c6_4_3_3_variant_labels_are_the_values_of_the_tag() {
    let record = |arms: &str| pas(&format!("type t = 1..2; r = record case t of {arms} end;"), "");
    record("1: (); 2: (a: char);").prints("");
    record("1: ()").is_refused("case-label", "none for 2");
    record("1, 2: (); 1: ()").is_refused("case-label", "twice");
    record("1, 2, 3: ()").is_refused("case-label", "not a value");
    record("1: (a: char); 2: (a: char)").is_refused("duplicate", "`a`");
}

#[test]
fn c6_4_3_4_sets_have_an_ordinal_base() {
    pas("type s = set of real;", "").is_refused("bad-type", "ordinal");
    pas(
        "var s: set of -70..70;",
        "s := [-70, -1..1, 64]; write(-70 in s, 2 in s, s * [0..99] = [0, 1, 64])",
    )
    .prints(" truefalse true");
}

#[test]
fn c6_4_3_5_a_file_holds_no_files() {
    pas("type f = file of record t: text end;", "").is_refused("bad-type", "cannot contain files");
}

#[test]
fn c6_4_5_compatible_types() {
    pas(
        "var a: packed array [1..2] of char; b: packed array [1..2] of char;",
        "a := 'hi'; b := a; write(a = b)",
    )
    .prints(" true");
    pas("var a: set of 1..5; b: packed set of 1..5;", "a := []; b := a")
        .is_refused("type-mismatch", "packed set");
    pas("type t = (x); u = (y);", "write(x = y)").is_refused("bad-operand", "cannot compare");
}

#[test]
fn c6_4_6_assignment_compatibility() {
    pas("var x: real;", "x := 2; write(x:1:1)").prints("2.0");
    pas("var n: integer;", "n := 2.0").is_refused("type-mismatch", "real");
    pas("var f, g: text;", "f := g").is_refused("type-mismatch", "cannot be assigned");
}

#[test]
fn c6_5_3_selectors_suit_their_variables() {
    let declarations = "var n: integer; a: array [1..2] of char; r: record x: char end;";
    pas(declarations, "n[1] := 1").is_refused("bad-selector", "array");
    pas(declarations, "a['x'] := 'x'").is_refused("type-mismatch", "index");
    pas(declarations, "a[1, 1] := 'x'").is_refused("bad-selector", "1 dimension");
    pas(declarations, "r.y := 'x'").is_refused("bad-selector", "no field `y`");
}

#[test]
fn c6_5_4_only_a_pointer_variable_is_followed() {
    pas("var n: integer;", "n^ := 1").is_refused("bad-selector", "pointer");
    pas("type p = ^char; function f: p; begin f := nil end;", "write(f^)")
        .is_refused("bad-selector", "function");
}
