//! `--rules p4`: scope from the declaration, and types compared by structure.

use super::declarations::{POINTER_TO_LATER_TYPE, SHADOWED_LATE};
use crate::support::*;

#[test]
fn a_scope_starts_at_its_declaration() {
    pas(SHADOWED_LATE, "show").under_p4_rules().prints("12");
    pas(POINTER_TO_LATER_TYPE, "p").under_p4_rules().prints("x");
}

#[test]
fn a_pointer_may_still_name_a_type_that_follows() {
    pas(
        "type link = ^cell; cell = record next: link end; var l: link;",
        "new(l); l^.next := l; write(l^.next = l)",
    )
    .under_p4_rules()
    .prints(" true");
}

#[test]
fn types_of_one_structure_are_compatible_even_through_cycles() {
    let declarations = "type pa = ^a; pb = ^b; a = record n: integer; next: pa end; b = record m: 1..9; link: pb end;
        var x: a; y: b; procedure show(var r: b); begin write(r.m:1) end;";
    pas(declarations, "x.n := 4; x.next := nil; y := x; show(y); show(x)")
        .under_p4_rules()
        .prints("44");
    pas(declarations, "y := x").is_refused("same-shape", "differ only by name");
}

#[test]
fn other_bounds_other_fields_and_variants_still_differ() {
    let pairs = [
        ("array [1..2] of char", "array [0..1] of char"),
        ("record a: integer end", "record a: real end"),
        ("record a: char end", "record a, b: char end"),
        (
            "record case boolean of true, false: () end",
            "record case boolean of true, false: () end",
        ),
    ];
    for (first, second) in pairs {
        pas(&format!("var x: {first}; y: {second};"), "x := y")
            .under_p4_rules()
            .is_refused("type-mismatch", "`x`");
    }
}

#[test]
fn a_value_that_slips_into_a_subrange_is_still_caught() {
    let declarations = "var wide: record n: integer end; narrow: record n: 1..2 end; small: 1..2;";
    pas(declarations, "wide.n := 9; narrow := wide; small := narrow.n")
        .under_p4_rules()
        .traps("range", "9");
}
