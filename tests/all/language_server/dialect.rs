//! The server on Free Pascal, and on the library that Ratpas shares with it.

use serde_json::{Value, json};

use super::{each, start, with, with_open};
use crate::lsp_client::{Client, at, uri};
use crate::support::{folder_with, fpc};

const PROGRAM: &str = "{$mode objfpc}
uses math;
type spot = record across, down: integer end;
const origin: spot = (across: 0; down: 0);
var path: array of spot; each: spot; step: function(const from: spot): spot;
function beside(const from: spot): spot; forward;
function double(n: integer; by: integer = 2): integer; begin double := n; double += double; Result := Result * by end;
function double(s: string): string; begin exit(s + s) end;
function beside(const from: spot): spot; begin beside := from; inc(Result.across) end;
begin
  setlength(path, 2); step := @beside; path[0] := step(origin);
  for each in path do writeln(max(double(each.down), 1), double('a'));
end.
";

/// The request for the place just after the first occurrence of some text.
fn after(uri: &str, text: &str, piece: &str) -> Value {
    let before = &text[..text.find(piece).unwrap() + piece.len()];
    let line = before.rsplit('\n').next().unwrap();
    at(uri, before.matches('\n').count() as u32, line.chars().count() as u32)
}

fn hover(client: &mut Client, place: Value) -> String {
    client.ask("textDocument/hover", place).unwrap()["contents"]["value"]
        .as_str()
        .unwrap()
        .to_owned()
}

fn labels(client: &mut Client, place: Value) -> Vec<String> {
    let items = client.ask("textDocument/completion", place).unwrap();
    each(&items, |item| item["label"].as_str().unwrap().to_owned())
}

#[test]
fn hover_gives_the_help_of_the_library_in_both_languages() {
    with_open("a.pas", PROGRAM, |client, uri| {
        assert_eq!(client.diagnostics(uri), [Value::Null; 0]);
        let max = hover(client, after(uri, PROGRAM, "writeln(ma"));
        assert!(max.contains("function max(") && max.ends_with("From the unit `math`."), "{max}");
        assert!(hover(client, after(uri, PROGRAM, "uses ma")).contains("unit math"));
        assert!(hover(client, after(uri, PROGRAM, "; Res")).contains("Result: "));
    });
    with_open("a.rat", "writeln (uppercase ('a'))", |client, uri| {
        let shown = hover(client, at(uri, 0, 11));
        assert!(
            shown.contains("function uppercase(")
                && shown.ends_with('.')
                && !shown.contains("unit"),
            "{shown}"
        );
    });
}

#[test]
fn completion_follows_calls_and_dynamic_arrays_and_knows_units() {
    for typed in ["path[0].", "beside(origin).", "(each).do"] {
        let text = PROGRAM.replace("end.", &format!("  {typed}\nend."));
        with_open("a.pas", &text, |client, uri| {
            assert_eq!(
                labels(client, after(uri, &text, &format!("\n  {typed}"))),
                ["across", "down"]
            );
        });
    }
    with_open("a.pas", PROGRAM, |client, uri| {
        assert!(labels(client, after(uri, PROGRAM, "uses m")).contains(&"crt".to_owned()));
        let offered = labels(client, after(uri, PROGRAM, "begin double := "));
        let is_offered = |name: &str| offered.iter().any(|label| label == name);
        assert!(
            ["result", "by", "max", "xor"].map(is_offered) == [true; 4] && !is_offered("clrscr")
        );
        assert_eq!(labels(client, after(uri, PROGRAM, "{$mo")), [""; 0]);
    });
}

#[test]
fn signature_help_shows_the_overloads_and_the_argument() {
    with_open("a.pas", PROGRAM, |client, uri| {
        let mut ask =
            |piece| client.ask("textDocument/signatureHelp", after(uri, PROGRAM, piece)).unwrap();
        assert_eq!(ask("max(double(")["signatures"].as_array().unwrap().len(), 2);
        let help = ask("down), ");
        assert!(help["signatures"][0]["label"].as_str().unwrap().starts_with("max("));
        assert_eq!(help["activeParameter"], 1);
    });
}

#[test]
fn renaming_any_name_leaves_a_valid_program() {
    with_open("a.pas", PROGRAM, |client, uri| {
        for piece in [
            "type s",
            "record a",
            "const o",
            "var p",
            "; e",
            "; s",
            "function b",
            "spot; forward;\nfunction d",
            "by end;\nfunction d",
            "beside(const f",
            "; b",
        ] {
            let answer = client.ask(
                "textDocument/rename",
                with(after(uri, PROGRAM, piece), "newName", json!("fresh_1")),
            );
            let mut lines: Vec<String> = PROGRAM.lines().map(str::to_owned).collect();
            for edit in answer.unwrap()["changes"][uri].as_array().unwrap().iter().rev() {
                let ((line, first), end) =
                    (start(edit), edit["range"]["end"]["character"].as_u64().unwrap());
                lines[line as usize].replace_range(first as usize..end as usize, "fresh_1");
            }
            let renamed = lines.join("\n");
            assert_eq!(renamed.matches("Result").count(), 3, "{renamed}");
            assert_eq!(fpc(&renamed).codes(), [""; 0], "{renamed}");
        }
    });
}

#[test]
fn rename_refuses_where_it_has_not_read_all_uses() {
    for statements in ["{$ifdef windows} n := 2 {$endif}", "try n := 2 finally end"] {
        with_open(
            "a.pas",
            &format!("var n: byte; begin n := 1; {statements} end."),
            |client, uri| {
                let answer =
                    client.ask("textDocument/rename", with(at(uri, 0, 4), "newName", json!("m")));
                assert!(answer.unwrap_err().contains("would be missed"));
            },
        );
    }
}

#[test]
fn units_and_included_files_are_followed() {
    let unit = "\nunit tools; interface\n{ Says hello. }\nprocedure greet;\nimplementation procedure greet; begin end; end.";
    let folder = folder_with(&[("tools.pas", unit), ("part.inc", "var n: lost;")]);
    let (mut client, main) = (Client::start(), uri(&folder.path().join("a.pas")));
    let text = "uses tools;\n{$I part.inc}\nconst own = 1;\nbegin tools.greet; n := own end.";
    client.open(&main, text);
    assert_eq!(each(&json!(client.diagnostics(&main)), start), [(1, 0)]);
    assert!(hover(&mut client, after(&main, text, "tools.g")).ends_with("Says hello."));
    assert_eq!(labels(&mut client, after(&main, text, "tools.")), ["greet"]);
    let found = client.ask("textDocument/definition", after(&main, text, "uses t")).unwrap();
    assert!(found["uri"].as_str().unwrap().ends_with("tools.pas") && start(&found) == (1, 0));
    let outline = client.ask("textDocument/documentSymbol", at(&main, 0, 0)).unwrap();
    assert_eq!(each(&outline, |entry| entry["name"].clone()), ["own"]);
    let place = with(after(&main, text, "tools.g"), "newName", json!("wave"));
    let changes = client.ask("textDocument/rename", place).unwrap()["changes"].take();
    assert_eq!(each(&changes[found["uri"].as_str().unwrap()], start), [(3, 10), (4, 25)]);
    client.stop();
}

#[test]
fn a_file_that_is_saved_in_a_code_page_has_one_byte_letters() {
    let (folder, mut client) = (folder_with(&[]), Client::start());
    let text = "var c: char; begin read(c); case c of 'а'..'я': ; 'А'..'Я': end end.";
    for (name, saved, errors) in [("old.pas", &b"{ \xFF }"[..], false), ("new.pas", b"{ }", true)] {
        std::fs::write(folder.path().join(name), saved).unwrap();
        let uri = uri(&folder.path().join(name));
        client.open(&uri, text);
        assert_eq!(!client.diagnostics(&uri).is_empty(), errors, "{name}");
    }
    client.stop();
}

#[test]
fn the_server_keeps_to_the_rules_that_it_is_given() {
    let errors = |rules: &str| {
        let mut client = Client::uninitialized(&["--rules", rules]);
        client.ask("initialize", json!({ "capabilities": {} })).unwrap();
        client.open("untitled:p.pas", "program p; begin writeln(length('ab')) end.");
        client.diagnostics("untitled:p.pas").len()
    };
    assert_eq!([errors("auto"), errors("fpc"), errors("iso")], [0, 0, 1]);
}
