//! Conditions, modes and included files. A name that is not declared shows which text is read.

use super::errors;
use crate::support::fpc;

#[track_caller]
fn reads_only(name: &str, statements: &str) {
    fpc(&format!("{statements} end.")).is_refused("undeclared", &format!("`{name}`"));
}

#[test]
fn conditions_choose_text() {
    reads_only("yes", "begin {$ifdef FPC} yes {$else} no {$endif}");
    reads_only(
        "yes",
        "begin {$IFNDEF unix} no it's {$ELSE} yes {$ENDIF}".replace("it's", "it's\n").as_str(),
    );
    reads_only(
        "yes",
        "{$define a}{$define b}{$undef a} begin (*$ifdef a*) no {$elseif defined(B)} yes {$else} no {$ifend}",
    );
    reads_only("yes", "begin {$ifdef no} {$ifdef fpc} no {$else} no {$endif} {$else} yes {$endif}");
    reads_only(
        "yes",
        "begin {$if (fpc_fullversion >= 30000) and not defined(windows)} yes {$endif}",
    );
    reads_only(
        "yes",
        "{$mode objfpc}{$R+,Q-} begin {$ifopt Q-}{$ifdef fpc_objfpc} yes {$endif}{$endif}",
    );
    reads_only("yes", "{$push}{$R-}{$pop} begin {$ifopt R+} yes {$endif}");
    reads_only("yes", "begin writeln('{$ifdef no}'); // {$ifdef no}\n yes");
}

#[test]
fn a_wrong_directive_gets_one_message() {
    fpc("begin {$ifdef a} writeln end.").is_refused("directive", "never closed");
    fpc("begin {$ifdef fpc} writeln end.").is_refused("directive", "never closed");
    fpc("begin {$endif} end.").is_refused("directive", "belongs to no");
    fpc("begin {$if size > 3}{$endif} end.").is_refused("directive", "cannot be worked out");
    fpc("{$error too old} begin end.").is_refused("directive", "too old");
    fpc("{$mode macpas} begin end.").is_refused("left-out", "macpas");
}

#[test]
fn the_mode_says_whether_comments_nest() {
    reads_only("yes", "begin { a { b } no } (* c (* d *) no *) { *) } yes");
    reads_only("yes", "{$mode tp} begin { a { b } (* c (* d *) yes");
    fpc("begin { a { b } end.").is_refused("unclosed", "never closed");
}

#[test]
fn nothing_after_the_end_is_read() {
    assert_eq!(errors(&fpc("begin end.\n1 2 it's { {$endif} {$I missing} begin")), []);
}

#[test]
fn an_included_file_keeps_its_own_places() {
    let case = fpc("var\n{$I Names}\nbegin\n  a := 1; {$include 'more/steps.inc'}\n  c := 3\nend.")
        .importing("names.inc", "a: integer; // no line end")
        .importing("more/steps.inc", "\nb := 2;");
    let lines: Vec<String> = case.errors().iter().map(ToString::to_string).collect();
    assert_eq!(lines.len(), 2, "{lines:?}");
    assert!(
        lines[0].starts_with("test.pas:5:3:") && lines[1].starts_with("more/steps.inc:2:1:"),
        "{lines:?}"
    );
}

#[test]
fn an_include_stays_in_the_folder_and_comes_to_an_end() {
    fpc("{$I none} begin x end.").is_refused("directive", "there is no file none");
    fpc("{$I ../a.inc} begin end.")
        .importing("a.inc", "")
        .is_refused("directive", "folder or below");
    fpc("{$I a.inc} begin end.")
        .importing("a.inc", "{$I a.inc}{$I a.inc}")
        .is_refused("directive", "16 deep");
}
