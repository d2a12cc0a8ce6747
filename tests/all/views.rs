//! The graph, the symbol table, the bytecode listing and the recorded run.

mod graph;

use ratpas::{GraphFormat, RunOptions, SymbolsFormat};
use serde_json::Value;

use crate::support::*;

const TANGLED: &str = "ping
ping = { pong }
pong = { if false ping }
module
   link = ^cell
   cell = record next = link end
export link
knot = array [1..2] of knot";

const COUNTING: &str = "add (total, 2)
module
   total = var integer
   limit = 9
   add (sum = var integer, n = val 0..limit) = { if n > 0 sum := n + 1 }
export total, limit, add";

#[test]
fn the_graph_marks_pointers_forwards_and_cycles_despite_errors() {
    let graph = |format| rat(TANGLED).analysis().graph(format).unwrap();
    insta::assert_snapshot!(graph(GraphFormat::Dot) + &graph(GraphFormat::Mermaid));
    let svg = graph(GraphFormat::Svg);
    assert!(
        [">pointer<", ">forward<", ">cycle<", ">module on line 4<"]
            .iter()
            .all(|label| svg.contains(label)),
        "{svg}"
    );
    let folder = folder_with(&[("p.rat", TANGLED)]);
    command(folder.path(), &["graph", "p.rat", "-o", "p.svg"]).assert().code(1);
    assert_eq!(read(&folder.path().join("p.svg")), svg);
}

#[test]
fn a_call_is_bolder_than_a_use_and_setting_a_part_of_a_result_is_no_call() {
    let cases = [
        rat(
            "v := origin  origin : point = { origin.x := 0 }  v = var point  point = record x = integer end",
        ),
        fpc(
            "type point = record x: integer end; var v: point; function origin: point; begin with origin do x := 0 end; begin v := origin end.",
        ),
    ];
    for case in cases {
        let arrows = case.analysis().graph(GraphFormat::Mermaid).unwrap();
        assert_eq!(
            (arrows.matches("==>").count(), arrows.matches("-->").count()),
            (1, 3),
            "{arrows}"
        );
    }
}

#[test]
fn a_pascal_programs_own_forward_is_marked() {
    let dot = pas("procedure b; forward; procedure a; begin b end; procedure b; begin a end;", "a")
        .analysis()
        .graph(GraphFormat::Dot)
        .unwrap();
    assert!(
        dot.contains("b\\nprocedure, forward") && dot.matches("label=\"forward\"").count() == 1,
        "{dot}"
    );
}

#[test]
fn symbols_show_kind_type_level_offset_and_visibility() {
    let analysis = rat(COUNTING).analysis();
    insta::assert_snapshot!(analysis.symbols(SymbolsFormat::Table));
    let json: Value = serde_json::from_str(&analysis.symbols(SymbolsFormat::Json)).unwrap();
    let expected = serde_json::json!({ "name": "n", "kind": "value parameter", "type": "0..9", "level": 1, "offset": 1, "visibility": "local", "line": 5 });
    assert_eq!(json["scopes"][0]["scopes"][0]["scopes"][0]["symbols"][1], expected);
}

#[test]
fn bytecode_stands_under_its_lines_with_the_users_names() {
    let program = rat(COUNTING).program();
    insta::assert_snapshot!(format!(
        "{}\n--------\n\n{}",
        program.disassemble(false),
        program.disassemble(true)
    ));
}

fn recorded(text: &str, max_steps: usize) -> (ratpas::Trace, Value) {
    record(&rat(text), max_steps)
}

fn record(case: &Case, max_steps: usize) -> (ratpas::Trace, Value) {
    let trace = case.program().trace(
        &mut "1 22\n3".as_bytes(),
        &mut std::io::sink(),
        &RunOptions::default(),
        max_steps,
    );
    let data =
        trace.page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    let data = serde_json::from_str(data).unwrap();
    (trace, data)
}

#[test]
fn each_step_has_its_line_in_both_languages() {
    let (_, data) = recorded(
        "n := 1\nshow\nn = var integer\nshow =\n{\n   if n > 0\n      writeln (n)\n}",
        100,
    );
    let pascal: Vec<&str> =
        data["run"]["pascal"].as_str().unwrap().lines().map(str::trim).collect();
    let steps = data["steps"].as_array().unwrap().iter();
    let lines: Vec<(u64, &str)> = steps
        .map(|step| (step[1].as_u64().unwrap(), pascal[step[2].as_u64().unwrap() as usize - 1]))
        .collect();
    assert_eq!(
        lines,
        [
            (1, "n := 1;"),
            (2, "show"),
            (6, "if n > 0 then"),
            (7, "writeln(n)"),
            (8, "end;"),
            (2, "end.")
        ]
    );
}

#[test]
fn a_recording_stores_changes_and_says_when_it_stops() {
    let (trace, data) = recorded(
        "(*$free*) n := 0 while true n := n + 1  n = var integer  a = var array [1..90] of char",
        500,
    );
    let steps = data["steps"].as_array().unwrap();
    assert!(
        trace.is_cut_short
            && steps.len() == 500
            && data["run"]["ending"].as_str().unwrap().contains("500 steps")
    );
    assert!(steps[1..].iter().all(|step| step[4].as_array().unwrap().len() <= 1));
}

#[test]
fn each_step_says_how_much_input_has_been_read() {
    let (_, data) = recorded("read (n)\nread (n)\nreadln\nn = var integer", 100);
    let read: Vec<&Value> = data["steps"].as_array().unwrap().iter().map(|step| &step[5]).collect();
    assert_eq!(read, [0, 1, 4, 5]);
    assert_eq!(data["run"]["input"], "1 22\n3");
}

#[test]
fn strings_dynamic_arrays_and_addresses_are_shown_where_they_are() {
    let program = "var s: string; d: array of byte; many: array [1..99] of byte; p, q: ^byte; any: pointer;
        procedure last(const a: array of byte); begin end;
        begin s := 'hi'; setlength(d, 2); d[1] := 7; p := @d[1]; q := @many[50]; any := @s; last(d) end.";
    let (_, data) = record(&fpc(program), 100);
    // The picture inside `last`, from the changes of every step up to there.
    let mut parts = std::collections::HashMap::new();
    for step in data["steps"].as_array().unwrap().split_last().unwrap().1 {
        let changes = step[4].as_array().unwrap();
        parts.extend(changes.iter().map(|change| (change[0].to_string(), &change[1])));
    }
    let part = |number: &Value| parts[&number.to_string()];
    let frames = &parts["0"]["frames"];
    let variable = |position: usize| part(&part(&frames[0])["fields"][position][1]);
    assert_eq!(variable(0)["text"], "'hi'");
    assert_eq!(part(&variable(1)["elements"][1][1])["text"], "7");
    assert_eq!(variable(2)["elements"][0][0], "1..99");
    assert_eq!(variable(3)["pointer"], variable(1)["elements"][1][1]);
    assert_eq!(part(&variable(5)["pointer"]), variable(0));
    assert_eq!(parts["0"]["heap"], serde_json::json!([]));
    assert_eq!(part(&frames[1])["fields"].as_array().unwrap().len(), 1);
    assert_eq!(data["run"]["pascal"], Value::Null);
}

#[cfg(target_os = "linux")]
#[test]
fn on_a_terminal_the_page_goes_beside_the_program_and_replaces_only_a_trace() {
    use rustix::pty::{OpenptFlags, openpt};

    let folder = folder_with(&[("a.rat", "skip"), ("b.rat", "skip"), ("b.html", "my own page")]);
    let trace = |name: &str| {
        let terminal = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        let mut ratpas = std::process::Command::new(env!("CARGO_BIN_EXE_ratpas"));
        let ran =
            ratpas.args(["trace", name]).current_dir(&folder).stdout(terminal).output().unwrap();
        (ran.status.code(), String::from_utf8(ran.stderr).unwrap())
    };
    for _ in 0..2 {
        assert_eq!(
            trace("a.rat"),
            (Some(0), "note: wrote a.html; open it in a browser\n".to_owned())
        );
    }
    assert!(read(&folder.path().join("a.html")).contains("A run of a.rat"));
    assert_eq!(trace("b.rat").0, Some(2));
    assert_eq!(read(&folder.path().join("b.html")), "my own page");
}
