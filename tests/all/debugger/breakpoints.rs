//! Breakpoints, steps and pauses, going forwards.

use serde_json::{Value, json};

use super::{SQUARES, Session, text};

/// The value of an expression at each stop.
fn stops(program: &str, breakpoint: Value, expression: &str) -> String {
    let mut session = Session::pascal(program);
    assert_eq!(session.break_at(json!([breakpoint]))[0]["verified"], true);
    let (mut halt, mut values) = (session.start(), Vec::new());
    while halt["reason"] == "breakpoint" {
        values.push(session.value(expression));
        halt = session.go("continue");
    }
    values.join(" ")
}

#[test]
fn steps_go_in_over_and_out() {
    let mut session = Session::launch(&[("p.pas", SQUARES)], json!({ "stopOnEntry": true }));
    assert_eq!((text(&session.start()["reason"]), &*session.calls()), ("entry", "main:7"));
    let steps =
        ["next", "next", "stepIn", "next", "next", "stepIn", "stepIn", "stepOut", "next", "next"];
    assert_eq!(
        steps.map(|step| session.after(step)).join(", "),
        "main:8, main:9, square:4 main:9, square:5 main:9, main:8, main:9, square:4 main:9, main:8, main:9, main:8"
    );
    assert_eq!(session.go("stepOut")["exitCode"], 0);
    assert_eq!(session.output("stdout"), "55\n");
}

#[test]
fn conditions_and_hit_counts_choose_among_the_hits() {
    let at = |terms: (&str, &str)| {
        stops(SQUARES, json!({ "line": 4, "condition": terms.0, "hitCondition": terms.1 }), "n")
    };
    let terms = [
        ("", ""),
        ("odd(n) and (sum > 0)", ""),
        ("", "3"),
        ("", ">= 4"),
        ("", "%2"),
        ("odd(n)", "2"),
    ];
    assert_eq!(terms.map(at), ["1 2 3 4 5", "3 5", "3", "4 5", "2 4", "3"]);
    let conditions = [
        "n > 3",
        "(n < 3) and (i = 2)",
        "(n = 1) or (i = 5)",
        "(n = 1) and true or (i = 5)",
        "(n = 1) = false",
    ];
    assert_eq!(
        conditions.map(|condition| at((condition, ""))),
        ["4 5", "2", "1 5", "1 5", "2 3 4 5"]
    );
}

#[test]
fn a_line_with_several_statements_stops_once_each_time_round() {
    let program = "var i, s: integer;\nbegin
        for i := 1 to 3 do s := s + i;
        while s > 3 do s := s - 1;
        if s = 3 then s := 4; s := s + 1;
        repeat s := s + 1; s := s + 1 until s > 8
    end.";
    let lines = [3, 4, 5, 6].map(|line| stops(program, json!({ "line": line }), "s"));
    assert_eq!(lines, ["0 0 1 3", "6 5 4 3", "3", "5 7"]);
    assert_eq!(stops(program, json!({ "line": 3, "condition": "i = 2" }), "s"), "1");
    assert_eq!(stops(program, json!({ "line": 5, "column": 31 }), "s"), "4");
}

#[test]
fn a_log_message_shows_values_and_does_not_stop() {
    let mut session = Session::pascal(SQUARES);
    session.break_at(json!([{ "line": 9, "condition": "i < 3", "logMessage": "{i}: {square(i + 1) div (i - 1)} {" }]));
    assert_eq!(session.start()["exitCode"], 0);
    let log = session.output("console");
    assert!(
        log.starts_with("1: <") && log.contains("zero") && log.ends_with("> {\n2: 9 {\n"),
        "{log}"
    );
}

#[test]
fn a_breakpoint_moves_to_a_statement_or_says_why_it_cannot_hold() {
    let mut session = Session::pascal(SQUARES);
    let set = session.break_at(json!([
        { "line": 10 },
        { "line": 99 },
        { "line": 9, "condition": "n = 1" },
        { "line": 9, "condition": "i" },
        { "line": 9, "hitCondition": "often" },
    ]));
    assert_eq!((&set[0]["verified"], &set[0]["line"]), (&json!(true), &json!(11)));
    for (at, reason) in (1..).zip(["no statement", "`n`", "a condition", "hit count"]) {
        assert!(
            set[at]["verified"] == false && text(&set[at]["message"]).contains(reason),
            "{}",
            set[at]
        );
    }
    assert_eq!(session.start()["hitBreakpointIds"], json!([set[0]["id"]]));
}

#[test]
fn breakpoints_hold_in_imports_units_and_included_files() {
    let ratpas = [
        ("p.rat", "writeln (m.twice (4))\nimport m"),
        ("m.rat", "module\ntwice (n = val integer): integer =\n 2 * n\nexport twice"),
    ];
    let unit = "unit m; interface function twice(n: integer): integer; implementation
        var hidden: integer = 7; function twice(n: integer): integer; begin
        twice := 2 * n end; end.";
    let pascal = [("p.pas", "uses m; begin writeln(twice(4)) end."), ("m.pas", unit)];
    let included = [
        ("p.pas", "procedure twice(n: integer); begin {$I m.inc} end; begin twice(4) end."),
        ("m.inc", "\n\nwriteln(2 * n)"),
    ];
    for files in [ratpas, pascal, included] {
        let mut session = Session::launch(&files, json!({}));
        let path = session.folder.path().join(files[1].0);
        session.set_breakpoints(&path, json!([{ "line": 3, "condition": "n = 4" }]));
        assert_eq!(session.start()["reason"], "breakpoint");
        assert_eq!((&*session.calls(), &*session.value("n + 1")), ("twice:3 main:1", "5"));
        assert!(files != pascal || session.value("hidden") == "7");
    }
}

#[test]
fn a_change_stops_the_program_wherever_the_variable_has_moved() {
    let mut session = Session::pascal(
        "{$H+} var a: array of string; s: string;\nbegin setlength(a, 2);
        a[1] := 'x';
        a[0] := 'other'; setlength(a, 5000); s := 'x'; a[1] := copy(s, 1, 1);
        a[1] := a[1] + 'y';
        a[1][1] := 'z';
        end.",
    )
    .run_to(3);
    session.watch("a[1]", json!({}));
    let changes = [(); 3].map(|()| text(&session.go("continue")["description"]).to_owned());
    assert_eq!(
        changes,
        ["'' to 'x'", "'x' to 'xy'", "'xy' to 'zy'"].map(|it| format!("a[1] goes from {it}"))
    );
    assert_eq!(session.go("continue")["exitCode"], 0);
}

#[test]
fn a_watched_local_is_that_of_one_call() {
    let mut session = Session::pascal(
        "procedure p(n: integer); var k: integer;
        begin k := n; if n > 5 then p(n - 1); k := 2 * k; k := k + 1 end;
        begin p(6); p(9) end.",
    )
    .run_to(2);
    session.watch("k", json!({ "condition": "k <> 12" }));
    assert_eq!(session.go("continue")["description"], "k goes from undefined to 6");
    assert_eq!(session.go("continue")["description"], "k goes from 12 to 13");
    assert_eq!(session.go("continue")["exitCode"], 0);
}

#[test]
fn an_endless_loop_and_a_long_sleep_can_be_paused() {
    for statement in ["repeat until false", "sleep(1000000)"] {
        let mut session =
            Session::pascal(&format!("uses sysutils; begin writeln('go');\n{statement} end."));
        session.get("configurationDone", json!({}));
        session.take(|it| it["body"]["category"] == "stdout");
        assert_eq!(session.ask("stackTrace", json!({})), Err("notStopped".into()));
        assert_eq!((text(&session.go("pause")["reason"]), &*session.calls()), ("pause", "main:2"));
        session.debugger.leave();
    }
}

#[test]
fn an_error_stops_at_its_line_with_all_still_there() {
    let mut session = Session::launch(
        &[(
            "p.rat",
            "fill (3)\nfill (n = val integer) = {\n  a [n] := 1 }\na = var array [1..2] of integer",
        )],
        json!({}),
    );
    let halt = session.start();
    assert_eq!((text(&halt["reason"]), &*session.calls()), ("exception", "fill:3 main:1"));
    let info = session.get("exceptionInfo", json!({ "threadId": 1 }));
    assert_eq!((&info["description"], text(&info["exceptionId"])), (&halt["text"], "index"));
    assert_eq!((&*session.value("n - 1"), &*session.value("a")), ("2", "undefined"));
    assert!(session.output("stderr").contains(text(&halt["text"])));
    assert_eq!(session.go("continue")["exitCode"], 3);
}
