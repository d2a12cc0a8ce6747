//! `ratpas lsp`, over real standard streams.

mod dialect;
mod life_cycle;
mod neovim;
mod safe_edits;

use crate::lsp_client::{Client, at, uri};
use serde_json::{Value, json};

use crate::support::folder_with;

const PROGRAM: &str = "writeln ('😀', total)
add (2)

(* The sum so far. *)
total = var integer
me = var record age = integer  pets = array [1..2] of ^record legs = integer end end
add (n = val integer) =
{
   total := total + n
   me.age := own
   own = var integer
}
";

/// Runs a session with one open file.
fn with_open(name: &str, text: &str, session: impl FnOnce(&mut Client, &str)) {
    let (folder, mut client) = (folder_with(&[]), Client::start());
    let uri = uri(&folder.path().join(name));
    client.open(&uri, text);
    session(&mut client, &uri);
    client.stop();
}

fn start(found: &Value) -> (u64, u64) {
    (
        found["range"]["start"]["line"].as_u64().unwrap(),
        found["range"]["start"]["character"].as_u64().unwrap(),
    )
}

fn each<T>(list: &Value, item: impl Fn(&Value) -> T) -> Vec<T> {
    list.as_array().unwrap().iter().map(item).collect()
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

#[test]
fn messages_follow_the_typing_in_utf16_columns() {
    with_open("a b.rat", "writeln ('😀', totl)\r\ntotal = 1\r\n", |client, uri| {
        let first = client.diagnostics(uri);
        assert_eq!((start(&first[0]), &first[0]["code"]), ((0, 15), &json!("undeclared")));
        client.edit(uri, 2, (0, 15, 19), "total");
        assert_eq!(client.diagnostics(uri), [Value::Null; 0]);
    });
}

#[test]
fn hover_definition_and_references_work_despite_a_syntax_error() {
    with_open("a.rat", &PROGRAM.replace("add (2)", "add (2 +)"), |client, uri| {
        let hover = client.ask("textDocument/hover", at(uri, 0, 16)).unwrap();
        assert_eq!(
            hover["contents"]["value"],
            "````\nvariable total: integer\n````\nThe sum so far."
        );
        assert_eq!(start(&client.ask("textDocument/definition", at(uri, 8, 4)).unwrap()), (4, 0));
        let found = client.ask(
            "textDocument/references",
            with(at(uri, 4, 0), "context", json!({ "includeDeclaration": false })),
        );
        assert_eq!(each(&found.unwrap(), start), [(0, 15), (8, 3), (8, 12)]);
        assert_eq!(client.ask("textDocument/hover", at(uri, 99, 99)), Ok(Value::Null));
    });
}

#[test]
fn highlighting_knows_names_and_splits_a_comment_into_lines() {
    let text = "\u{feff}if '😀' = s show (1) (* a\n\n b *)\nshow (n = val integer) = { skip }\ns = var string";
    with_open("a.rat", text, |client, uri| {
        let answer = client.ask("textDocument/semanticTokens/full", at(uri, 0, 0)).unwrap();
        let numbers = each(&answer["data"], |number| number.as_u64().unwrap());
        let [keyword, number, string, comment, ty, function] = [0, 1, 2, 3, 5, 6];
        let expected = [
            [0, 1, 2, keyword, 0],
            [0, 3, 4, string, 0],
            [0, 9, 4, function, 0],
            [0, 6, 1, number, 0],
            [0, 3, 4, comment, 0],
            [2, 0, 5, comment, 0],
            [1, 0, 4, function, 0],
            [0, 10, 3, keyword, 0],
            [0, 4, 7, ty, 0],
        ];
        assert_eq!(numbers.as_chunks::<5>().0[..9], expected);
    });
}

#[test]
fn rename_changes_every_use_and_refuses_a_capture() {
    with_open("a.rat", PROGRAM, |client, uri| {
        let mut rename = |name: &str| {
            client.ask("textDocument/rename", with(at(uri, 4, 1), "newName", json!(name)))
        };
        assert_eq!(
            each(&rename("sum").unwrap()["changes"][uri], start),
            [(0, 15), (4, 0), (8, 3), (8, 12)]
        );
        for name in ["own", "me", "while", "9lives", "writeln"] {
            assert!(rename(name).unwrap_err().contains(name));
        }
    });
}

#[test]
fn completion_offers_visible_names_and_fields_in_an_unfinished_line() {
    with_open("a.rat", PROGRAM, |client, uri| {
        let labels = |client: &mut Client, line, column| {
            each(&client.ask("textDocument/completion", at(uri, line, column)).unwrap(), |item| {
                item["label"].clone()
            })
        };
        assert!(
            labels(client, 8, 3).contains(&json!("own"))
                && !labels(client, 1, 0).contains(&json!("own"))
        );
        client.edit(uri, 2, (9, 3, 16), "me.");
        assert_eq!(labels(client, 9, 6), ["age", "pets"]);
        client.edit(uri, 3, (9, 3, 6), "write (me.pets [n]^.");
        assert_eq!(labels(client, 9, 23), ["legs"]);
    });
}

#[test]
fn the_outline_nests_and_pascal_is_served_too() {
    with_open(
        "a.pas",
        "program a;\nprocedure p;\nvar n: char;\nbegin end;\nbegin p end.",
        |client, uri| {
            let outline = client.ask("textDocument/documentSymbol", at(uri, 0, 0)).unwrap();
            assert_eq!(
                (&outline[0]["name"], &outline[0]["children"][0]["name"]),
                (&json!("p"), &json!("n"))
            );
            assert_eq!(client.ask("textDocument/formatting", at(uri, 0, 0)), Ok(Value::Null));
        },
    );
}

#[test]
fn a_breach_of_the_discipline_offers_extraction_and_a_file_can_be_formatted() {
    with_open("a.rat", "skip\nwhile false\n   skip", |client, uri| {
        let cursor = json!({ "line": 2, "character": 4 });
        let actions = client
            .ask(
                "textDocument/codeAction",
                with(at(uri, 0, 0), "range", json!({ "start": cursor, "end": cursor })),
            )
            .unwrap();
        assert_eq!(actions[0]["title"], "extract into a procedure");
        let texts = each(&actions[0]["edit"]["changes"][uri], |edit| edit["newText"].clone());
        assert_eq!(texts, ["run_loop", "\n\nrun_loop =\n{\n   while false\n      skip\n}"]);
        assert_eq!(
            client.ask("textDocument/formatting", at(uri, 0, 0)).unwrap()[0]["newText"],
            "skip\nwhile false\n   skip\n"
        );
    });
}

#[test]
fn imports_come_from_unsaved_buffers_and_names_are_followed_across_files() {
    let (folder, mut client) =
        (folder_with(&[("sizes.rat", "module small = 1 export small")]), Client::start());
    let [main, module] = ["main.rat", "sizes.rat"].map(|name| uri(&folder.path().join(name)));
    client.open(&main, "write (sizes.large)\nimport sizes");
    assert_eq!(client.diagnostics(&main).len(), 1);
    client.open(&module, "module\nlarge = 9\nexport large");
    assert_eq!(client.diagnostics(&main).len(), 0);
    assert_eq!(client.ask("textDocument/definition", at(&main, 0, 14)).unwrap()["uri"], module);
    let changes = &client
        .ask("textDocument/rename", with(at(&module, 1, 0), "newName", json!("huge")))
        .unwrap()["changes"];
    assert_eq!(
        (each(&changes[&main], start), each(&changes[&module], start)),
        (vec![(0, 13)], vec![(1, 0), (2, 7)])
    );
    client.tell("textDocument/didClose", json!({ "textDocument": { "uri": module } }));
    assert_eq!(client.diagnostics(&main).len(), 1);
    client.stop();
}

#[test]
fn bad_requests_get_errors_and_the_server_goes_on() {
    with_open("a.rat", "", |client, uri| {
        assert!(client.ask("no/such", Value::Null).is_err());
        assert!(
            client.ask("textDocument/hover", json!({ "textDocument": { "uri": uri } })).is_err()
        );
        client.tell("textDocument/didChange", json!(7));
        assert_eq!(client.ask("textDocument/documentSymbol", at(uri, 0, 0)), Ok(json!([])));
    });
}

#[test]
fn a_rename_in_a_module_respects_its_open_importers() {
    let (folder, mut client) = (folder_with(&[]), Client::start());
    let [main, module] = ["main.rat", "geo.rat"].map(|name| uri(&folder.path().join(name)));
    client.open(&module, "module point = record x = integer end export point");
    client.open(&main, "with p x := y  import geo  p = var geo.point  y = 7");
    let rename = |client: &mut Client, name: &str| {
        client.ask("textDocument/rename", with(at(&module, 0, 22), "newName", json!(name)))
    };
    assert!(rename(&mut client, "y").unwrap_err().contains("in main.rat"));
    assert_eq!(each(&rename(&mut client, "z").unwrap()["changes"][&main], start), [(0, 7)]);
    client.edit(&main, 2, (0, 13, 13), ")");
    assert!(rename(&mut client, "z").unwrap_err().contains("syntax errors of main.rat"));
    client.stop();
}
