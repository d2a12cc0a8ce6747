//! Step back and reverse continue.

use serde_json::json;

use super::{SQUARES, Session, text};
use crate::support::{files_in, read};

#[test]
fn steps_back_retrace_steps_over() {
    let mut session = Session::pascal(SQUARES).run_to(4);
    assert_eq!([(); 3].map(|()| session.after("stepBack")), ["main:9", "main:8", "main:7"]);
    assert_eq!(session.go("stepBack")["reason"], "entry");

    let mut look = |command| (session.after(command), session.value("sum"));
    let mut forwards: Vec<_> = (0..13).map(|_| look("next")).collect();
    assert_eq!(forwards.pop().unwrap(), ("main:12".into(), "55".into()));
    forwards.into_iter().rev().for_each(|before| assert_eq!(look("stepBack"), before));
    assert_eq!(session.go("continue")["exitCode"], 0);
    assert_eq!(session.output("stdout"), "55\n");
}

#[test]
fn reverse_continue_heeds_conditions_and_counts_and_logs_nothing_twice() {
    let mut session = Session::pascal(SQUARES);
    session.break_at(json!([
        { "line": 4, "hitCondition": "2" },
        { "line": 9, "condition": "i = 4" },
        { "line": 5, "logMessage": "{n}" },
        { "line": 11 },
    ]));
    session.start();
    let mut look =
        |command| format!("{} {}", text(&session.go(command)["reason"]), session.value("i"));
    let moves = [
        "continue",
        "continue",
        "reverseContinue",
        "reverseContinue",
        "reverseContinue",
        "continue",
        "continue",
    ];
    assert_eq!(
        moves.map(&mut look).join(", "),
        "breakpoint 4, breakpoint 5, breakpoint 4, breakpoint 2, entry 0, breakpoint 2, breakpoint 4"
    );
    assert_eq!(session.output("console"), "1\n2\n3\n4\n5\n");
}

#[test]
fn from_an_error_to_where_the_wrong_value_came_from() {
    let mut session = Session::pascal(
        "var p: ^integer; n: integer;
        function less(k: integer): integer; begin less := k - 3 end;
        begin new(p); p^ := 9; dispose(p); new(p);
          p^ := 3;
          p^ := less(p^);
          n := 5;
          writeln(n div p^)
        end.",
    );
    assert_eq!(session.start()["reason"], "exception");
    assert_eq!(session.after("stepBack"), "main:7");
    assert_eq!(session.go("next")["reason"], "exception");

    session.watch("p^", json!({}));
    let mut back = || {
        format!("{} at {}", text(&session.go("reverseContinue")["description"]), session.calls())
    };
    assert_eq!(
        [(); 3].map(|()| back()),
        [
            "p^ goes from 3 to 0 at main:5",
            "p^ goes from undefined to 3 at main:4",
            "p^ starts as undefined at main:3"
        ]
    );
    assert_eq!(session.go("reverseContinue")["reason"], "entry");
    assert_eq!(session.output("stderr").matches("error[").count(), 1);
}

#[test]
fn a_replay_has_the_same_input_time_chance_and_files_and_writes_nothing() {
    let program = "uses sysutils; var f: text; old, word: string; chance: longint; time: qword;
        begin readln(word); randomize; chance := random(1000000000); sleep(20); time := gettickcount64;
          assign(f, 'data.txt'); reset(f); readln(f, old); close(f); erase(f); writeln(stderr, 'erased');
          assign(f, 'log.txt'); append(f); writeln(f, word); close(f); append(f); write(f, old); writeln(word);
          sleep(20);
          close(f); writeln(fileexists('data.txt'))
        end.";
    let files =
        [("p.pas", program), ("in", "typed\n"), ("data.txt", "kept\n"), ("log.txt", "first\n")];
    let mut session = Session::launch(&files, json!({ "input": "in" })).run_to(6);
    let all = "word + old + inttostr(chance) + ' ' + inttostr(time)";
    let first = session.value(all);
    assert!(first.starts_with("'typedkept"), "{first}");

    assert_eq!((&*session.after("stepBack"), session.value(all)), ("main:5", first.clone()));
    assert_eq!(
        (text(&session.go("reverseContinue")["reason"]), &*session.value("word")),
        ("entry", "''")
    );
    session.break_at(json!([{ "line": 7 }]));
    assert_eq!((&*session.after("continue"), session.value(all)), ("main:7", first));
    assert_eq!(
        (&*session.output("stdout"), &*session.output("stderr")),
        ("typed\nFALSE\n", "erased\n")
    );
    assert_eq!(read(&session.folder.path().join("log.txt")), "first\ntyped\nkept");
}

#[test]
fn leaving_in_the_past_loses_nothing_that_was_written() {
    let program =
        "var f: text; begin assign(f, 'out'); rewrite(f); write(f, 'all');\nclose(f) end.";
    let mut session = Session::pascal(program).run_to(2);
    session.go("reverseContinue");
    session.debugger.leave();
    assert_eq!(read(&session.folder.path().join("out")), "all");
}

#[test]
fn the_samples_print_the_same_after_a_trip_to_their_start() {
    let is_program = |path: &std::path::PathBuf| {
        path.extension().is_some_and(|end| end == "pas" || end == "rat")
    };
    let programs = ["samples", "tests/library"].into_iter().flat_map(files_in).filter(is_program);
    for path in programs.filter(|path| path.with_extension("out").exists()) {
        let input = Some(path.with_extension("in")).filter(|input| input.exists());
        let mut session = Session::launch(
            &[("unused", "")],
            json!({ "program": path, "input": input, "stopOnEntry": true }),
        );

        let mut halt = session.start();
        for command in
            [["stepIn"; 9].as_slice(), &["stepBack", "next", "next", "reverseContinue", "continue"]]
                .concat()
        {
            if halt["exitCode"].is_null() {
                halt = session.go(command);
            }
        }
        assert_eq!(session.output("stdout"), read(&path.with_extension("out")), "{path:?}");
    }
}
