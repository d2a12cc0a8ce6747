//! Launching, leaving, and clients that do not behave.

use serde_json::json;

use super::{SQUARES, Session, text};
use crate::dap_client::Debugger;
use crate::support::folder_with;

#[test]
fn a_launch_has_arguments_rules_and_allowances() {
    let program =
        "program p(output); var n: integer; procedure show; var k: integer; begin write(k) end;
        begin n := -7; show; writeln(paramstr(2), n mod 2); halt(9) end.";
    let launch =
        json!({ "args": ["a", "b c"], "rules": "fpc", "lang": "pascal", "allow": ["undefined"] });
    let mut session = Session::launch(&[("p.txt", program)], launch);
    assert_eq!((&session.start()["exitCode"], &*session.output("stdout")), (&json!(4), "0b c-1\n"));
    session.take(|it| it["event"] == "terminated");
    assert_eq!(session.ask("next", json!({})), Err("the program has ended".into()));
    session.debugger.leave();
}

#[test]
fn a_wrong_launch_says_why_and_may_be_tried_again() {
    let folder = folder_with(&[("p.rat", "writeln (1)"), ("wrong.rat", "writeln (x)")]);
    let mut debugger = Debugger::initialized(json!({}));
    for (mut launch, reason) in [
        (json!({}), "missing field `program`"),
        (json!({ "program": "absent.rat" }), "cannot read"),
        (json!({ "program": "p.rat", "input": "absent" }), "cannot read absent"),
        (json!({ "program": "p.rat", "rules": "turbo" }), "one of auto, iso, p4, fpc"),
        (json!({ "program": "p.rat", "stopOnEntry": 3 }), "a boolean"),
        (json!({ "program": "wrong.rat" }), "wrong.rat:1:10: error[undeclared]"),
    ] {
        launch["cwd"] = json!(folder.path());
        let refusal = debugger.ask("launch", launch).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
    debugger.get("launch", json!({ "program": folder.path().join("p.rat") }));
    assert_eq!(debugger.go("configurationDone")["exitCode"], 0);
}

#[test]
fn breakpoints_may_come_before_the_launch_and_lines_may_count_from_zero() {
    let folder = folder_with(&[("p.pas", SQUARES)]);
    let (path, mut debugger) =
        (folder.path().join("p.pas"), Debugger::initialized(json!({ "linesStartAt1": false })));
    debugger.take(|it| it["event"] == "initialized");
    let pending = debugger.set_breakpoints(&path, json!([{ "line": 9 }]));
    debugger.get("configurationDone", json!({}));
    debugger.get("launch", json!({ "program": path }));

    let settled = debugger.take(|it| it["event"] == "breakpoint")["body"]["breakpoint"].take();
    assert_eq!(
        [&settled["id"], &settled["verified"], &settled["line"]],
        [&pending[0]["id"], &json!(true), &json!(10)]
    );
    assert_eq!(debugger.halt()["reason"], "breakpoint");
}

#[test]
fn without_debugging_nothing_stops() {
    let mut session =
        Session::launch(&[("p.rat", "writeln (sqrt (-1 * n))  n = 2")], json!({ "noDebug": true }));
    assert_eq!(session.break_at(json!([{ "line": 1 }]))[0]["verified"], false);
    assert_eq!(session.start()["exitCode"], 3);
}

#[test]
fn bad_messages_are_refused_and_change_nothing() {
    let mut session = Session::pascal(SQUARES).run_to(9);
    for rubbish in ["{", "[]", "7", r#"{"type":"request"}"#, r#"{"type":"event","event":"x"}"#] {
        session.client.send(rubbish);
    }
    session.client.send_unframed("Content-Length: many\r\n\r\n");
    let commands = [
        "setBreakpoints",
        "scopes",
        "variables",
        "evaluate",
        "dataBreakpointInfo",
        "launch",
        "goto",
    ];
    let wrong =
        json!({ "frameId": 9, "variablesReference": 9, "expression": 9, "source": 9, "name": 9 });
    for command in commands {
        for arguments in [json!("text"), json!({ "frameId": -1 }), wrong.clone()] {
            assert!(session.ask(command, arguments).is_err(), "{command}");
        }
    }
    assert_eq!((&*session.calls(), session.output("console").lines().count()), ("main:9", 6));
}

#[test]
fn the_adapter_ends_when_its_client_goes_away() {
    for program in
        ["begin repeat until false end.", "begin repeat write('x') until false end.", "begin end."]
    {
        let mut session = Session::pascal(program);
        session.get("configurationDone", json!({}));
        assert!(session.debugger.client.hang_up().success());
    }
}

#[test]
fn a_client_that_opens_no_terminal_gets_the_console() {
    let folder = folder_with(&[("p.rat", "writeln (eof)")]);
    let mut debugger = Debugger::initialized(json!({ "supportsRunInTerminalRequest": true }));
    debugger.send("launch", json!({ "program": folder.path().join("p.rat") }));
    let request = debugger.take(|it| it["command"] == "runInTerminal");
    debugger
        .client
        .send(json!({ "type": "response", "request_seq": request["seq"], "success": false }));
    assert_eq!(debugger.go("configurationDone")["exitCode"], 0);
    assert_eq!(
        text(&debugger.take(|it| it["body"]["category"] == "stdout")["body"]["output"]).trim(),
        "true"
    );
}
