//! Variables, watches and hovers.

use serde_json::{Value, json};

use super::{Session, text};

const DATA: &str = "{$mode objfpc}{$H+} uses sysutils;
type color = (red, green, blue); link = ^node; node = record key: integer; next: link end;
var big: array [1..1000000] of longint; shades: set of color; name: string; list, gone: link;
    grid: array of array of real; byColor: array [color] of char; calls: integer;
function fib(n: integer): integer; begin if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2) end;
function counted: integer; begin inc(calls); counted := calls end;
function endless(s: string): integer; begin repeat s := s + '' until false; endless := 0 end;
procedure outer(var total: integer);
  var unset: real;
  function inner(const k: integer): integer;
  begin
    with list^ do
      inner := key + k
  end;
begin total := inner(5) end;
begin
  big[500001] := 7; shades := [red, blue]; name := 'it''s'#10 + stringofchar('x', 100);
  new(list); list^.key := 1; new(list^.next); list^.next^.next := nil; new(gone); dispose(gone);
  setlength(grid, 2, 3); grid[1, 2] := 0.5; byColor[green] := 'g';
  outer(calls); writeln(calls, ' ', length(name))
end.";

fn parts(session: &mut Session, parent: &Value, mut page: Value) -> Vec<Value> {
    page["variablesReference"] = parent["variablesReference"].clone();
    session.get("variables", page)["variables"].as_array().unwrap().clone()
}

fn listed(variables: &[Value]) -> String {
    Vec::from_iter(
        variables.iter().map(|it| format!("{} = {}", text(&it["name"]), text(&it["value"]))),
    )
    .join("; ")
}

#[test]
fn each_scope_has_its_variables_as_a_post_mortem_spells_them() {
    let mut session = Session::pascal(DATA).run_to(13);
    let scopes = session.get("scopes", json!({ "frameId": 3 }))["scopes"].take();
    assert_eq!(
        [0, 1, 2].map(|at| text(&scopes[at]["name"])),
        ["Locals", "Variables of outer", "Globals"]
    );
    assert_eq!(listed(&parts(&mut session, &scopes[0], json!({}))), "k = 5; inner = undefined");
    assert_eq!(listed(&parts(&mut session, &scopes[1], json!({}))), "total = 0; unset = undefined");

    let globals = parts(&mut session, &scopes[2], json!({}));
    assert_eq!(
        listed(&globals[1..6]),
        format!(
            "shades = [red, blue]; name = 'it''s'#10'{}'; list = ^(key = 1, next = ^...); gone = dangling; \
             grid = [[0.0, 0.0, 0.0], [0.0, 0.0, 0.5]]",
            "x".repeat(100)
        )
    );
    let node = parts(&mut session, &globals[3], json!({}));
    let second = parts(&mut session, &node[1], json!({}));
    assert_eq!(
        (&*listed(&second), text(&second[0]["evaluateName"])),
        ("key = undefined; next = nil", "list^.next^.key")
    );
    assert_eq!(
        listed(&parts(&mut session, &globals[6], json!({ "start": 1, "count": 1 }))),
        "[green] = 'g'"
    );

    assert_eq!(globals[0]["indexedVariables"], 1_000_000);
    let page = parts(
        &mut session,
        &globals[0],
        json!({ "filter": "indexed", "start": 499_999, "count": 2 }),
    );
    assert_eq!(listed(&page), "[500000] = 0; [500001] = 7");
    assert!(parts(&mut session, &globals[0], json!({ "filter": "named" })).is_empty());
    let element =
        json!({ "variablesReference": globals[0]["variablesReference"], "name": "[500001]" });
    assert_eq!(session.get("dataBreakpointInfo", element)["description"], "big[500001]");
    assert!(session.get("dataBreakpointInfo", json!({ "name": "big" }))["dataId"].is_null());

    session.go("next");
    assert!(session.ask("variables", scopes[0].clone()).is_err());
}

#[test]
fn expressions_mean_what_they_would_in_the_program() {
    let mut session = Session::pascal(DATA).run_to(13);
    for (expression, value) in [
        ("key + k * 2", "11"),
        ("next^.key", "undefined"),
        ("big[500000 + key] / 2", "3.5"),
        ("grid[1]", "[0.0, 0.0, 0.5]"),
        ("uppercase(copy(name, 1, 4)) + inttostr(k)", "'IT''S5'"),
        ("name[2]", "'t'"),
        ("shades - [red] + [succ(red)]", "[green, blue]"),
        ("[k, 1..3]", "[1..3, 5]"),
        ("[]", "[]"),
        ("nil", "nil"),
        ("'ab'", "'ab'"),
        ("(list <> nil) and (blue in shades)", "true"),
        ("high(grid[0])", "2"),
        ("fib(k + 5)", "55"),
        ("Result", "undefined"),
        ("output", "a file being written"),
    ] {
        assert_eq!(session.value(expression), value, "{expression}");
    }

    let outside = session.ask("evaluate", json!({ "expression": "k", "frameId": 2 }));
    assert!(outside.unwrap_err().contains("`k`"));
    assert_eq!(
        session.get("evaluate", json!({ "expression": "list^.next", "frameId": 1 }))["namedVariables"],
        2
    );
}

#[test]
fn an_expression_changes_nothing_even_if_it_fails() {
    let mut session = Session::pascal(DATA).run_to(13);
    for (expression, reason) in [
        ("counted", "might change"),
        ("random(5)", "might change"),
        ("eof", "might change"),
        ("@k", "might change"),
        ("k := 1", "does not fit"),
        ("k +", "`+` does not fit"),
        ("", "no complete expression"),
        ("name + k", "`+`"),
        ("big[0 * k]", "1..1000000"),
        ("gone^.key", "dispose"),
        ("unset + 1", "no value"),
        ("endless(name)", "too long"),
        ("randseed", "does not use"),
    ] {
        let value = session.value(expression);
        assert!(value.starts_with("error: ") && value.contains(reason), "{expression}: {value}");
    }
    assert_eq!(session.go("continue")["exitCode"], 0);
    assert_eq!(session.output("stdout"), "6 105\n");
}

#[test]
fn a_caller_sees_its_own_surroundings_through_a_routine_that_was_passed() {
    let mut session = Session::pascal(
        "program p(output);
        procedure dive(level: integer; procedure visit);
          procedure show; begin
            writeln(level) end;
          procedure go; begin if level = 1 then dive(2, show) else visit end;
        begin go end;
        procedure nothing; begin end;
        begin dive(1, nothing) end.",
    )
    .run_to(4);
    assert_eq!(session.calls(), "show:4 go:5 dive:6 go:5 dive:6 main:8");
    let level = |id| {
        session.get("evaluate", json!({ "expression": "level + 0", "frameId": id }))["result"]
            .take()
    };
    assert_eq!([6, 5, 4, 3, 2].map(level), ["1", "2", "2", "1", "1"]);
}

#[test]
fn each_language_has_its_own_expressions() {
    let ratpas = "r.a := 2\nwriteln (r.a)\nr = var record a = integer end\nhalf (n = val integer): real = n / 2";
    let clang = "PROGRAM p; VAR x; BEGIN x := 2;\nWRITE(x) END.";
    for (file, expression, value) in
        [(("p.rat", ratpas), "half (r.a + 1)", "1.5"), (("p.cln", clang), "x * 3 > 5", "true")]
    {
        assert_eq!(Session::launch(&[file], json!({})).run_to(2).value(expression), value);
    }
}

#[test]
fn a_look_at_another_variant_leaves_the_active_one() {
    let program = "var r: record case byte of 0: (w: word); 1: (lo, hi: byte) end;\nbegin r.w := 513;\nwriteln(r.w) end.";
    let mut session = Session::pascal(program).run_to(3);
    assert_eq!((&*session.value("r.hi"), &*session.value("r")), ("2", "(w = 513)"));
}

#[test]
fn no_alias_lets_a_function_change_a_dynamic_array() {
    let ratpas = "d := [2, 1]\nwriteln (d [0])\nd = var row\nrow = array of integer
        sorted (z = val row): integer = { sort (z)  sorted := 1 }";
    let pascal = "type row = array of integer; var d: row; procedure zap(var z: array of integer); begin z[0] := 4 end;
        function zapped(z: row): integer; begin zap(z); zapped := 1 end; begin setlength(d, 1);\nwriteln(d[0]) end.";
    for (file, line, call) in
        [(("p.rat", ratpas), 2, "sorted (d)"), (("p.pas", pascal), 3, "zapped(d)")]
    {
        assert!(
            Session::launch(&[file], json!({})).run_to(line).value(call).contains("might change")
        );
    }
}

#[test]
fn expressions_work_after_the_stack_has_overflowed() {
    let program = "procedure down(n: longint); begin down(n + 1) end; var big: array [1..1020000000] of byte;\nbegin down(1) end.";
    let mut session = Session::pascal(program);
    assert_eq!(session.start()["reason"], "exception");
    assert_eq!(session.value("n > 1000"), "true");
}

#[test]
fn a_typed_constant_is_shown_with_its_routine_and_is_no_step() {
    let program =
        "var g: byte; procedure p; const c: integer = 10; begin\ninc(c) end;\nbegin p end.";
    let mut session = Session::launch(&[("p.pas", program)], json!({ "stopOnEntry": true }));
    session.start();
    assert_eq!((&*session.calls(), &*session.after("stepIn")), ("main:3", "p:2 main:3"));
    let scopes = session.get("scopes", json!({}))["scopes"].take();
    assert_eq!(
        [0, 1].map(|at| listed(&parts(&mut session, &scopes[at], json!({})))),
        ["c = 10", "g = 0"]
    );
}
