//! `from-pascal`.

pub mod from_fpc;

use crate::support::{Case, file, pas, rat};

/// The Ratpas for a program, which must print the same and raise no doubts of its own.
#[track_caller]
fn converted(case: &Case) -> String {
    let text = case.program().to_ratpas().unwrap();
    rat(&text).prints(&case.run().0);
    assert!(
        !rat(&text)
            .codes()
            .iter()
            .any(|code| ["mixed-and-or", "misleading-indentation"].contains(code)),
        "{text}"
    );
    text
}

#[test]
fn a_program_reads_top_down() {
    let text = "{ Says whether ten is even. }
program parity(output);
const start = 10; { where to begin }
var val: boolean;

{ Counts down in twos. }
function isodd(n: integer): boolean; forward;

function iseven(n: integer): boolean;
begin
  iseven := (n = 0) or isodd(n - 1)
end;

function isodd;
begin
  if (n = 0) then begin isodd := false end
  else begin if n > 0 then isodd := iseven((n - 1)) end
end;

begin
  val := iseven(start); { the answer }
  writeln(val);
end.";
    insta::assert_snapshot!(converted(&file("parity.pas", text)));
}

#[test]
fn the_precedence_of_and_or_and_not_is_kept() {
    let statements = "for a := false to true do for b := false to true do for c := false to true do
        writeln(a or b and c, a and b or c, not a = b, not (a = b), (a or b) = c, not a and not (b or c), a = (b and c))";
    assert!(converted(&pas("var a, b, c: boolean;", statements)).contains("a or (b and c)"));
}

#[test]
fn free_composition_is_asked_for_only_when_needed() {
    let is_free =
        |statements| converted(&pas("var r, s: record end;", statements)).starts_with("(*$free*)");
    assert!(!is_free("begin writeln; begin writeln; end end"));
    assert!(!is_free("if true then begin writeln end else begin if false then else writeln end"));
    assert!(!is_free("with r do with s do writeln"));
    assert!(is_free("writeln; if true then writeln"));
    assert!(is_free("repeat writeln; writeln until true"));
}

#[test]
fn each_arm_stays_with_its_own_selection() {
    converted(&pas("", "if false then begin if true then write('a') end else write('b')"));
    converted(&pas("", "case 2 of 1: case 1 of 1: write('a') end; 2: write('b') end"));
    converted(&pas("", "if false then case 1 of 1: if true then write('a') end else write('b')"));
    converted(&pas(
        "var i: integer;",
        "case 2 of 1: for i := 1 to 2 do case i of 1, 2: end; 2: write('b') end",
    ));
}

#[test]
fn reserved_names_are_changed() {
    let declarations = "type switch = record module: char end; var skip: switch; procedure abort(export: char); begin write(export) end;";
    assert!(
        converted(&pas(declarations, "skip.module := 'x'; abort(skip.module)"))
            .contains("abort_ (skip_.module_)")
    );
}

#[test]
fn a_goto_to_the_very_end_becomes_abort() {
    let text = converted(&pas(
        "label 9; procedure p; begin goto 9 end;",
        "write('a'); p; write('b'); 9: ;",
    ));
    assert!(text.contains("abort") && !text.contains('9'));
}

#[test]
fn every_other_goto_is_reported_at_its_line() {
    let case = pas("label 1;\nprocedure p(procedure q); begin end;", "goto 1;\n1: writeln");
    let lines: Vec<usize> = case
        .program()
        .to_ratpas()
        .unwrap_err()
        .iter()
        .map(|message| message.location().line)
        .collect();
    assert_eq!(lines, [5]);
}

#[test]
fn routines_stay_parameters() {
    let case = pas(
        "function one: integer; begin one := 1 end; procedure show(n: integer); begin write(n:1) end;
         procedure apply(procedure p(n: integer); function f: integer); begin p(f) end;",
        "apply(show, one)",
    );
    let text = converted(&case);
    assert!(text.contains("apply (p (n = val integer), f () : integer) ="), "{text}");
}
