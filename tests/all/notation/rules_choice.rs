//! The rules that a Pascal file is read under when none are given.

use ratpas::{CheckOptions, MessageFormat, Source};

fn messages(text: &str) -> String {
    let mut options = CheckOptions::default();
    options.chooses_rules = true;
    let analysis = ratpas::check(&Source::new("test.pas", text), &options);
    let errors = analysis.messages().iter().filter(|message| message.is_error());
    errors.map(|error| error.render(MessageFormat::Human)).collect()
}

#[test]
fn the_start_of_a_file_can_ask_for_free_pascal() {
    let starts = [
        "",
        "// it's\n",
        "program p;",
        "// c\nprogram p;",
        "program p(output); uses crt;",
        "program p(output); // c\nuses crt;",
        "{$mode objfpc} program p(output);",
        "program p(output); {$MODE tp}",
    ];
    for start in starts {
        assert_eq!(
            messages(&format!("{start} var n: byte; begin n := 1; writeln(n) end.")),
            "",
            "{start}"
        );
    }
    assert_eq!(messages("program p; var n: byte; begin n := 1; inc(n) end."), "");
}

#[test]
fn a_valid_iso_program_is_iso_whatever_its_start() {
    // Free Pascal has no conformant arrays, nests comments, and reserves `unit`.
    let rest =
        "procedure writeln(var unit: array [a..b: integer] of char); begin end; { { } begin end.";
    for start in ["program p;", "{$mode delphi} program p(output);"] {
        assert_eq!(messages(&format!("{start} {rest}")), "");
    }
}

#[test]
fn a_heading_with_files_keeps_iso_and_one_note_names_the_flag() {
    let notes = |body: &str| {
        let shown = messages(&format!("program p(output); {body}"));
        assert_ne!(shown, "", "{body}");
        shown.matches("it is valid Free Pascal").count()
    };
    assert_eq!(notes("const a = 1 + 1; b = 2 * 2; begin writeln(a, b) end."), 1);
    assert_eq!(notes("var n: longint; begin n := 1; inc(n); writeln(n) end."), 1);
    assert_eq!(notes("begin writeln(missing) end."), 0);
    assert_eq!(notes("const a = 1 + 1; begin writeln(a end."), 0);
}
