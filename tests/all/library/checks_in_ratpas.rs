//! What the checker takes and refuses of the library and its types in Ratpas.

use crate::support::rat;

#[test]
fn a_literal_fits_wherever_there_is_room() {
    let name = "name = var packed array [1..5] of char";
    rat(&format!("name := 'Ann'  writeln (name = 'Ann', name < 'B')  {name}")).program();
    rat(&format!("name := 'Annabel'  {name}")).is_refused("type-mismatch", "7 characters");
    rat(&format!("s := 'a'  name := s  s = var string  {name}"))
        .is_refused("type-mismatch", "is a string");
    rat(
        "show ('a')  show ('abc')  show (s = val array [i..j = integer] of char) = { writeln (s) }",
    )
    .program();
}

#[test]
fn constants_tables_and_types_come_in_any_order() {
    rat("writeln (a[n], last, 'a' in letters)
         a = var array [1..n] of byte  n = length (days)  last = high (a)
         days : array [1..k] of integer = (31, 2 * 14, n)  k = length (title)  title = 'a' + 'bc'
         letters = vowels + ['b'..'d']  vowels = ['a', 'e']")
    .program();
    rat("skip  n = high (a)  a = var array [1..n] of byte").is_refused("cycle", "n -> a -> n");
    rat("skip  a = b + [1]  b = a * [2]").is_refused("cycle", "a -> b -> a");
    rat("skip  n = 1 + t  t : array [1..2] of byte = (1, 2)")
        .is_refused("wrong-kind", "`t` is a table");
}

#[test]
fn the_library_takes_an_array_of_integers() {
    rat(
        "writeln (mean (a), sumint (b))  a = var array of integer  b = var array [1..3] of integer",
    )
    .program();
}

#[test]
fn a_table_cannot_be_changed() {
    let table = "t : array [1..2] of integer = (1, 2)";
    for statement in ["t[1] := 0", "inc (t[1])", "read (t[1])", "fillchar (t, 1, 0)"] {
        rat(&format!("{statement}  {table}")).is_refused("read-only", "`t` is a table");
    }
}

#[test]
fn a_record_holds_itself_only_as_free_pascal_allows() {
    rat("setlength (t.kids, 1)  t.kids[0] := t  t = var tree  tree = record kids = array of tree end").program();
    rat("skip  tree = record kids = forest end  forest = array of tree")
        .is_refused("cycle", "contains itself");
    rat("skip  nest = array of nest").is_refused("cycle", "contains itself");
}

#[test]
fn leaving_early_needs_free_composition() {
    let text = "while true break";
    rat(text).is_refused("discipline", "`break`");
    rat(&format!("(*$free*) {text}")).program();
}

#[test]
fn a_switch_on_a_string_needs_a_default() {
    rat("switch s case 'north' skip case else skip  s = var string").program();
    rat("switch s case 'north' skip  s = var string").is_refused("case-label", "`case else`");
}

#[test]
fn the_programs_own_names_hide_the_librarys() {
    let text = "length := red + filemode  inc  writeln (length:1)
                filemode = 2  red = 1  length = var integer  inc = { length := length + 1 }";
    assert_eq!(rat(text).codes(), [""; 0]);
    rat(text).prints("4\n");
}
