//! The rules that a Pascal file is read under when none are given.

use ratpas::{CheckOptions, MessageFormat, Source};

use crate::support::{command, folder_with};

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
fn turbo_pascal_under_a_heading_with_files_gets_one_warning_that_names_its_first_use() {
    for (body, first) in [
        ("var s: string; n: longint; begin s := 'a'; n := length(s); write(n) end.", "`string`"),
        ("var n: integer; begin n := 0; inc(n); write(n) // it's one\n end.", "`inc`"),
        ("// one\n var n: byte; begin n := 1; write(n) end.", "`//"),
        ("const a = 2 - 1; begin write(a) end.", "arithmetic"),
        ("begin write(integer(true)) end.", "`integer(true)`"),
    ] {
        let folder = folder_with(&[("p.pas", &format!("program p(output); {body}"))]);
        let run = ["run", "p.pas", "--message-format", "short"];
        let ran = command(folder.path(), &run).assert().success().stdout("1");
        let said = String::from_utf8_lossy(&ran.get_output().stderr);
        assert!(
            said.lines().count() == 1
                && said.split_once("[read-as-fpc]").is_some_and(|(_, text)| text.contains(first)),
            "{said}"
        );
        command(folder.path(), &run).args(["--rules", "iso"]).assert().code(1);
    }
    assert_ne!(messages("{$mode iso} program p(output); var s: string; begin end."), "");
}

#[test]
fn another_breach_of_iso_keeps_its_error_and_one_note_names_the_flag() {
    let notes = |body: &str| {
        let shown = messages(&format!("program p(output); {body}"));
        assert_ne!(shown, "", "{body}");
        shown.matches("it is valid Free Pascal").count()
    };
    assert_eq!(
        notes("var a: array [1..2] of char; b: array [1..2] of char; begin a := b; b := a end."),
        1
    );
    assert_eq!(notes("procedure q; var length: char; begin end; begin length := 'a' end."), 0);
    assert_eq!(notes("begin writeln(missing) end."), 0);
    assert_eq!(notes("begin writeln(1 end."), 0);
}

#[test]
fn the_project_files_of_lazarus_and_delphi_are_pascal() {
    for name in ["project1.lpr", "Project1.DPR"] {
        let text = "program Project1; {$mode objfpc}{$H+} {$APPTYPE CONSOLE}
            uses {$IFDEF UNIX} cthreads, {$ENDIF} Classes, System.SysUtils;
            {$R *.res} begin write(IntToStr(7)) end.";
        command(folder_with(&[(name, text)]).path(), &["run", name]).assert().success().stdout("7");
    }
}

#[test]
fn a_failure_that_only_iso_has_names_the_flag() {
    let says_so = |body: &str, flags: &[&str]| {
        let text =
            format!("program p(input, output); var n: integer; a: array [1..2] of char; {body}");
        let ran = command(folder_with(&[("p.pas", &text)]).path(), &["run", "p.pas"])
            .args(flags)
            .assert()
            .code(3);
        String::from_utf8_lossy(&ran.get_output().stderr).contains("under `--rules fpc`")
    };
    for statements in ["n := n + 1", "write(a[2])", "readln", "n := 0; case n of 1: end"] {
        assert!(says_so(&format!("begin {statements} end."), &[]), "{statements}");
    }
    assert!(!says_so("begin n := n + 1 end.", &["--rules", "iso"]));
    assert!(!says_so("begin n := 0; n := 1 div n end.", &[]));
    assert!(!says_so("procedure q; var k: integer; begin n := k end; begin q end.", &[]));
    assert!(!says_so("begin page; n := n + 1 end.", &[]));
}

#[test]
fn the_environment_stands_for_the_flag() {
    let folder = folder_with(&[("p.pas", "program p(output); begin write(7) end.")]);
    let run = |value: &str, flags: &[&str]| {
        command(folder.path(), &["run", "p.pas"]).args(flags).env("RATPAS_RULES", value).assert()
    };
    run("FPC", &[]).success().stdout("7");
    for (value, flags) in
        [("", &[][..]), ("fpc", &["--rules", "iso"]), ("fpc", &["--rules", "auto"])]
    {
        let printed =
            String::from_utf8_lossy(&run(value, flags).success().get_output().stdout).into_owned();
        assert_eq!(printed.trim_end(), format!("{:11}", 7));
    }
    let refused = run("turbo", &[]).code(2);
    assert!(
        String::from_utf8_lossy(&refused.get_output().stderr)
            .contains("'turbo' for 'RATPAS_RULES'")
    );
}
