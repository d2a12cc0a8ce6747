//! Every way out of a scope ends its variables.

use std::io;

use assert_cmd::Command;
use ratpas::{NativeCode, RunOptions};

use crate::support::{Case, folder_with, fpc, pas};

/// Calls `leak` 200 times. Each call leaves by `goto 1`, holding a megabyte.
fn leaving(declarations: &str) -> Case {
    fpc(&format!(
        "{{$mode objfpc}}{{$H+}} label 1; var n: longint; g: string;
        function big: string; begin result := stringofchar('x', 1000000) end;
        function away: string; begin goto 1 end;
        procedure take(a, b: string); begin end;
        {declarations}
        begin n := 0; 1: n := n + 1; if n < 200 then leak; write('done') end."
    ))
}

#[track_caller]
fn fits_in_16_mib(case: &Case) {
    for (optimize, native) in
        [(false, NativeCode::Never), (true, NativeCode::Never), (true, NativeCode::Always)]
    {
        let mut options = RunOptions::default();
        (options.optimize, options.native, options.max_memory) = (optimize, native, 16 << 20);
        let (output, failure) = case.run_with(&options);
        assert_eq!((&*output, failure.map(|m| m.to_string())), ("done", None), "{}", case.text());
    }
}

#[test]
fn a_goto_releases_the_variables_of_each_call_that_it_leaves() {
    for routines in [
        "procedure leak; var s: string; begin s := big; goto 1 end;",
        "procedure leak; var a: array of byte; begin setlength(a, 1000000); away end;",
        "procedure leak; var r: record n: integer; s: array[1..2] of string end; begin r.s[2] := big; away end;",
        "procedure p(s: string); begin away end; procedure leak; begin p(big) end;",
        "procedure p(a: array of string); begin away end; procedure leak; begin p([big]) end;",
        "function f: string; begin result := big; away end; procedure leak; begin g := f end;",
        "procedure p(d: integer); var s: string; begin s := big; if d = 0 then goto 1; p(d - 1) end;
         procedure leak; begin p(3) end;",
    ] {
        fits_in_16_mib(&leaving(routines));
    }
}

#[test]
fn a_goto_drops_the_strings_of_unfinished_expressions() {
    for statement in [
        "g := big + away",
        "g := big + 'a' + big + away",
        "take(big, away)",
        "take(copy(big, 2, 900000), away)",
        "if big = away then g := ''",
        "n := pos(big, away)",
        "g := big; g := g + away",
        "write(big:length(away))",
    ] {
        fits_in_16_mib(&leaving(&format!("procedure leak; begin {statement} end;")));
    }
}

#[test]
fn a_goto_keeps_what_its_target_still_holds() {
    let text = "{$mode objfpc}{$H+}
        procedure outer; label 1; var s, t: string;
          function away: string; var u: string; begin u := s; goto 1 end;
        begin s := stringofchar('a', 3); t := s + away; 1: t := stringofchar('b', 3); write(s, t) end;
        begin outer end.";
    fpc(text).prints("aaabbb");
}

#[test]
fn a_goto_closes_files() {
    let routine = "label 1; var n: integer; procedure away; begin goto 1 end;
        procedure leak; var f: text; begin rewrite(f); write(f, 'x':1000000); away end;";
    fits_in_16_mib(&pas(routine, "n := 0; 1: n := n + 1; if n < 200 then leak; write('done')"));
}

#[test]
fn a_pointer_to_a_variable_dangles_however_its_routine_is_left() {
    for (routine, call) in [
        ("p; var x: integer; begin x := 1; q := @x", "p"),
        ("p(a: array of integer); begin q := @a[1]", "p([1, 2])"),
    ] {
        for way_out in ["", "exit", "goto 1", "away"] {
            fpc(&format!(
                "label 1; var q: ^integer; procedure away; begin goto 1 end;
                procedure {routine}; {way_out} end; begin {call}; 1: write(q^) end."
            ))
            .traps("dangling-pointer", "no longer exists");
        }
    }
}

/// A program that uses the units `a` and `b`. Each part writes its name, then runs a statement.
fn with_units([init_a, init_b, main, final_b, final_a]: [&str; 5]) -> [(&'static str, String); 3] {
    let unit = |name: &str, first: &str, last: &str| {
        format!(
            "unit {name}; interface procedure quit(code: integer); implementation
            procedure quit(code: integer); var s: ansistring; begin s := 'x'; halt(code) end;
            initialization write('+{name} '); {first}
            finalization write('-{name}', exitcode, ' '); flush(output); {last} end."
        )
    };
    [
        ("test.pas", format!("uses a, b; begin write('main '); {main} end.")),
        ("a.pas", unit("a", init_a, final_a)),
        ("b.pas", unit("b", init_b, final_b)),
    ]
}

/// The statements for `with_units`, with what Free Pascal prints and its exit status.
const HALTS: [([&str; 5], &str, i32); 8] = [
    (["", "", "", "", ""], "+a +b main -b0 -a0 ", 0),
    (["", "", "halt; write('no')", "", ""], "+a +b main -b0 -a0 ", 0),
    (["", "", "quit(3)", "", ""], "+a +b main -b3 -a3 ", 3),
    (["", "", "quit(3)", "exitcode := 0", ""], "+a +b main -b3 -a0 ", 0),
    (["", "quit(2)", "", "", ""], "+a +b -a2 ", 2),
    (["halt", "", "", "", ""], "+a ", 0),
    (["", "", "", "quit(5); write('no')", ""], "+a +b main -b0 -a5 ", 5),
    (["exit; write('no')", "", "exit", "exit; write('no')", "halt(1)"], "+a +b main -b0 -a0 ", 1),
];

#[test]
fn halt_finalises_the_units_that_have_been_initialised() {
    for (statements, expected, code) in HALTS {
        let [(_, main), (a, unit_a), (b, unit_b)] = with_units(statements);
        let case = fpc(&main).importing(a, &unit_a).importing(b, &unit_b);
        case.prints(expected);

        let outcome = case.program().run(&mut io::empty(), &mut io::sink(), &RunOptions::default());
        let warnings: Vec<&str> = outcome.warnings.iter().map(|warning| warning.text()).collect();
        let ending = format!("the program ended with code {code}");
        assert_eq!(warnings, Vec::from_iter((code != 0).then_some(ending)), "{statements:?}");
    }
}

#[test]
#[ignore = "needs fpc"]
fn free_pascal_finalises_the_same_units() {
    for (statements, expected, code) in HALTS {
        let files = with_units(statements);
        let folder = folder_with(&files.each_ref().map(|(name, text)| (*name, text.as_str())));
        Command::new("fpc").arg("test.pas").current_dir(&folder).assert().success();
        Command::new(folder.path().join("test")).assert().stdout(expected).code(code);
    }
}
