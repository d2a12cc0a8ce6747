//! Sources and input as people save them.

use crate::support::*;

/// The same text in each form that it may be saved in.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let mut forms: Vec<Vec<u8>> = [
        text.to_owned(),
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        format!("{text}\x1a"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
    ]
    .map(String::into_bytes)
    .into();
    forms.extend([
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
    ]);
    forms
}

#[test]
fn every_form_of_a_source_runs_the_same() {
    let text = "// größe\nwriteln ('é', n:1)\nn = 1\n";
    let others = [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace(' ', "\x0c").into(),
        text.replace(' ', "\u{2009}").into(),
    ];
    for bytes in forms(text).into_iter().chain(others) {
        assert_eq!(file("LESSON.RAT", bytes).run().0, "é1\n");
    }
}

#[test]
fn every_form_of_a_source_has_its_error_in_the_same_column() {
    for bytes in forms("skip\nwriteln ('é', nothing)\n") {
        file("a.rat", bytes).is_refused("undeclared", "a.rat:2:15");
    }
}

#[test]
fn a_legacy_code_page_is_warned_of_only_outside_comments() {
    let in_string = file("a.rat", b"write ('\xe9')".to_vec());
    assert_eq!((in_string.codes(), in_string.run().0), (vec!["legacy-encoding"], "é".to_owned()));
    assert_eq!(file("a.rat", b"skip (* \xe9 *)".to_vec()).codes(), [""; 0]);
}

#[test]
fn a_binary_file_is_named_as_such() {
    file("a.rat", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3e\0\x01\0\0\0".to_vec())
        .is_refused("binary-file", "binary");
}

#[test]
fn every_form_of_input_reads_the_same() {
    let program = pas(
        "var n, m: integer; c: char;",
        "read(n, m); write(n + m:1, eoln); readln; read(c); write(c, eoln); readln; write(eof)",
    );
    for bytes in forms("1 2\nx\n") {
        program.clone().reading(bytes).prints("3 truex true true");
    }
}

#[test]
fn input_with_a_byte_order_mark_or_in_utf16_is_clean_for_everyday_pascal_too() {
    let program =
        fpc("var s: string; n: byte; begin readln(s); readln(n); write(length(s), s, n, eof) end.");
    let is_marked = |bytes: &Vec<u8>| !bytes[0].is_ascii();
    for bytes in forms("aé\n7\n").into_iter().filter(is_marked) {
        program.clone().reading(bytes).prints("3aé7TRUE");
    }
}

#[test]
fn a_bad_number_in_the_input_is_explained() {
    let reading =
        |ty: &str, input: &str| pas(&format!("var a, b: {ty};"), "read(a, b)").reading(input);
    reading("real", "\n3,5 1")
        .traps("bad-number", "on line 2 of `input`, but found `3,5`, which has a decimal comma");
    reading("integer", "3.5").traps("bad-number", "`3.5`, which has a fraction");
    reading("integer", "99999999999").traps("bad-number", "beyond maxint");
    reading("real", "1e999").traps("bad-number", "too large");
    reading("real", "1. 2").traps("bad-number", "`1.`");
    reading("integer", "- 1").traps("bad-number", "`-`");
}

#[test]
fn an_unusual_space_is_no_syntax_error_for_the_views() {
    assert!(rat("writeln\u{2003}(1)").analysis().is_well_formed());
}
