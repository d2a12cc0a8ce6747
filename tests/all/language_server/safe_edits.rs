//! No edit that the server proposes damages a file. Each is applied here as an editor would.

use serde_json::{Value, json};

use super::{with, with_open};
use crate::lsp_client::{Client, at, uri};
use crate::support::folder_with;

const MAIN: &str = "write (m.double)\nimport m";
const MODULE: &str = "module double = 2 export double";

fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

fn apply_to_units(mut text: Vec<u16>, edits: &Value) -> Vec<u16> {
    for edit in edits.as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|end| {
            let [line, column] =
                ["line", "character"].map(|key| edit["range"][end][key].as_u64().unwrap() as usize);
            let lines = text.split_inclusive(|&unit| unit == u16::from(b'\n'));
            lines.take(line).map(<[u16]>::len).sum::<usize>() + column
        });
        text.splice(start..end, units(edit["newText"].as_str().unwrap()));
    }
    text
}

fn apply(text: &str, edits: &Value) -> String {
    String::from_utf16(&apply_to_units(units(text), edits)).unwrap()
}

fn rename(client: &mut Client, uri: &str, column: u32) -> Result<Value, String> {
    let asked = with(at(uri, 0, column), "newName", json!("twice"));
    client.ask("textDocument/rename", asked).map(|mut edit| edit["changes"].take())
}

fn format(client: &mut Client, uri: &str) -> Value {
    client.ask("textDocument/formatting", at(uri, 0, 0)).unwrap()
}

fn fixes(client: &mut Client, uri: &str) -> Value {
    let all =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9, "character": 0 } });
    client.ask("textDocument/codeAction", with(at(uri, 0, 0), "range", all)).unwrap()
}

#[test]
fn rename_rereads_an_import_that_changed_on_disk_unannounced() {
    let (folder, mut client) = (folder_with(&[("m.rat", MODULE)]), Client::start());
    let [main, module] = ["main.rat", "m.rat"].map(|name| folder.path().join(name));
    client.open(&uri(&main), MAIN);
    assert!(client.diagnostics(&uri(&main)).is_empty());
    let changed = "module  double=2 export  double";
    std::fs::write(&module, changed).unwrap();
    let changes = rename(&mut client, &uri(&main), 10).unwrap();
    assert_eq!(apply(changed, &changes[uri(&module)]), "module  twice=2 export  twice");
    client.stop();
}

#[cfg(unix)]
#[test]
fn any_folder_name_is_served_in_the_clients_own_spelling() {
    for (name, escaped) in [
        ("hw [2]", "hw%20%5B2%5D"),
        ("año^1|{x}", "a%C3%B1o%5E1%7C%7Bx%7D"),
        ("100% C#?", "100%25%20C%23%3F"),
    ] {
        let (folder, mut client) = (folder_with(&[]), Client::start());
        std::fs::create_dir(folder.path().join(name)).unwrap();
        std::fs::write(folder.path().join(name).join("m.rat"), MODULE).unwrap();
        let root = uri(folder.path());
        for spelling in [escaped, name] {
            let main = format!("{root}/{spelling}/main.rat");
            client.open(&main, MAIN);
            assert!(client.diagnostics(&main).is_empty());
            let changes = rename(&mut client, &main, 10).unwrap();
            assert_eq!(apply(MAIN, &changes[&main]), MAIN.replace("double", "twice"));
            let in_module = &changes[format!("{root}/{escaped}/m.rat")];
            assert_eq!(apply(MODULE, in_module), MODULE.replace("double", "twice"));
        }
        client.stop();
    }
}

#[test]
fn half_a_surrogate_pair_is_kept_and_so_is_the_text_that_came_with_it() {
    with_open("a.rat", "write('😀')", |client, uri| {
        let place = |column| json!({ "line": 0, "character": column });
        let insert =
            json!({ "range": { "start": place(0), "end": place(0) }, "text": "write('\\HALF') " });
        let cut_pair = json!({ "range": { "start": place(20), "end": place(21) }, "text": "" });
        let params = json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [insert, cut_pair] });
        let change = json!({ "method": "textDocument/didChange", "params": params });
        client.send(change.to_string().replace("HALF", "\\ud83d"));
        let with_halves = |text: &str| {
            units(text)
                .iter()
                .map(|&unit| if unit == u16::from(b'?') { 0xD83D } else { unit })
                .collect()
        };
        assert_eq!(
            apply_to_units(with_halves("write('\\?') write('?')"), &format(client, uri)),
            with_halves("write ('\\?')\nwrite ('?')\n")
        );
    });
}

#[test]
fn after_a_change_that_cannot_be_read_nothing_is_edited_until_the_whole_text_comes() {
    let text = "write(n) n=1";
    with_open("a.rat", text, |client, uri| {
        let change = |changes| json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": changes });
        let broken =
            json!({ "method": "textDocument/didChange", "params": change(json!(7)) }).to_string();
        for is_json in [true, false] {
            client.send(&broken[usize::from(!is_json)..]);
            client.receive(|message| message["method"] == "window/showMessage");
            if !is_json {
                client.response();
            }
            assert_eq!(format(client, uri), Value::Null);
            assert!(rename(client, uri, 6).unwrap_err().contains("open it again"));
            client.tell("textDocument/didChange", change(json!([{ "text": text }])));
            assert_eq!(apply(text, &format(client, uri)), "write (n)\n\nn = 1\n");
        }
    });
}

#[test]
fn an_old_version_of_a_file_is_another_document() {
    with_open("a.rat", "write(2)", |client, uri| {
        for old in [uri.replace("file:", "git:"), uri.replace("file://", "git:") + "?{\"ref\":1}"] {
            client.open(&old, "write(1)");
            assert_eq!(apply("write(2)", &format(client, uri)), "write (2)\n");
            assert_eq!(apply("write(1)", &format(client, &old)), "write (1)\n");
            client.tell("textDocument/didClose", json!({ "textDocument": { "uri": old } }));
        }
        assert!(format(client, uri).is_array());
    });
}

#[test]
fn a_byte_order_mark_takes_a_column_only_if_the_editor_sent_it() {
    let marked = |text: &str| format!("\u{FEFF}{text}");
    let (folder, mut client) = (folder_with(&[("m.rat", &marked(MODULE))]), Client::start());
    let [main, module] = ["main.rat", "m.rat"].map(|name| uri(&folder.path().join(name)));
    client.open(&main, &marked(MAIN));
    let changes = rename(&mut client, &main, 16).unwrap();
    assert_eq!(apply(&marked(MAIN), &changes[&main]), marked(&MAIN.replace("double", "twice")));
    assert_eq!(apply(MODULE, &changes[&module]), MODULE.replace("double", "twice"));
    client.open(&main, &marked("write(1)"));
    assert_eq!(apply(&marked("write(1)"), &format(&mut client, &main)), marked("write (1)\n"));
    client.stop();
}

#[test]
fn fixes_and_formatting_keep_the_line_ends() {
    let text = "skip\r\nwhile false\r\n   skip";
    with_open("a.rat", text, |client, uri| {
        assert_eq!(
            apply(text, &fixes(client, uri)[0]["edit"]["changes"][uri]),
            "skip\nrun_loop\n\nrun_loop =\n{\n   while false\n      skip\n}".replace('\n', "\r\n")
        );
        assert_eq!(apply(text, &format(client, uri)), format!("{text}\r\n"));
    });
}
