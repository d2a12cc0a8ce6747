//! LSP 3.17's life cycle, its errors, and the client's capabilities.

use serde_json::{Value, json};

use super::{each, with};
use crate::lsp_client::{Client, at, uri};
use crate::support::folder_with;

const FILE: &str = "untitled:a.rat";

fn error_code(client: &mut Client, method: &str) -> String {
    client.ask(method, json!({})).unwrap_err().split(':').next().unwrap().to_owned()
}

#[test]
fn initialize_comes_first_and_once_and_shutdown_last() {
    let mut client = Client::uninitialized(&["--stdio"]);
    assert_eq!(error_code(&mut client, "shutdown"), "-32002");
    client.open(FILE, "n = 1");
    client.ask("initialize", json!({ "capabilities": {} })).unwrap();
    assert_eq!(client.ask("textDocument/documentSymbol", at(FILE, 0, 0)), Ok(Value::Null));
    assert_eq!(error_code(&mut client, "initialize"), "-32600");
    for unknown in ["no/such", "textDocument/noSuch", "$/noSuch"] {
        assert_eq!(error_code(&mut client, unknown), "-32601");
    }
    assert_eq!(error_code(&mut client, "textDocument/hover"), "-32602");
    client.ask("shutdown", Value::Null).unwrap();
    assert_eq!(error_code(&mut client, "textDocument/hover"), "-32600");
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn exit_without_shutdown_is_status_1() {
    let mut client = Client::uninitialized(&[]);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn what_is_no_message_is_answered_and_the_next_one_is_found() {
    let mut client = Client::start();
    for (sent, code) in [
        ("Content-Length: 5\r\n\r\n{nope", -32700),
        ("Content-Length: 3\r\n\r\n{\"too\":\"short\"}", -32700),
        ("Content-Length: many\r\n\r\n{}", -32700),
        ("Content-Length: -2\r\n\r\n{}", -32700),
        ("Content-Length: 99999999999999\r\n\r\n{}", -32700),
        ("Content-Type: text\r\n\r\n{}", -32700),
        ("content-length:2\r\nContent-Type: text\r\n\r\n[]", -32600),
    ] {
        client.send_unframed(sent);
        let response = client.response();
        assert_eq!(
            (response.get("id"), &response["error"]["code"]),
            (Some(&Value::Null), &json!(code))
        );
        assert_eq!(error_code(&mut client, "no/such"), "-32601", "after {sent}");
    }
    client.send(json!({ "id": 5_000_000_000_u64, "method": 7 }));
    assert_eq!(client.response()["id"], 5_000_000_000_u64);
    client.stop();
}

#[test]
fn the_server_ends_with_its_editor() {
    let editor = Client::start();
    let mut client = Client::uninitialized(&[&format!("--clientProcessId={}", editor.server.id())]);
    client.ask("initialize", json!({})).unwrap();
    let _open_input = client.server.stdin.take();
    editor.stop();
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_client_that_can_watch_files_is_asked_to() {
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    let mut client = Client::capable_of(json!({ "workspace": watching }));
    let request = client.receive(|message| message["method"] == "client/registerCapability");
    assert_eq!(request["params"]["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    client.send(json!({ "jsonrpc": "2.0", "id": request["id"], "result": null }));

    let folder = folder_with(&[]);
    let [main, module] = ["main.rat", "m.rat"].map(|name| folder.path().join(name));
    client.open(&uri(&main), "write (m.n)  import m");
    assert_eq!(client.diagnostics(&uri(&main))[0]["code"], "import-not-found");
    std::fs::write(&module, "module n = 1 export n").unwrap();
    let changes = json!([{ "uri": uri(&module), "type": 1 }]);
    client.tell("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert!(client.diagnostics(&uri(&main)).is_empty());
    client.stop();
}

fn first_line() -> Value {
    let start = json!({ "line": 0, "character": 0 });
    with(at(FILE, 0, 0), "range", json!({ "start": start, "end": start }))
}

#[test]
fn a_plain_client_gets_plain_text_a_flat_outline_and_no_action_literals() {
    let mut client = Client::capable_of(json!({}));
    client.open(FILE, "p;\n(* a*b *)\np = { skip  t = char }");
    let hover = client.ask("textDocument/hover", at(FILE, 0, 0)).unwrap();
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "procedure p ()\n\na*b" }));
    let outline = client.ask("textDocument/documentSymbol", at(FILE, 0, 0)).unwrap();
    assert_eq!(
        each(&outline, |s| json!([s["name"], s["kind"], s["containerName"], s["location"]["uri"]])),
        [json!(["p", 12, null, FILE]), json!(["t", 5, "p", FILE])]
    );
    assert_eq!(client.ask("textDocument/codeAction", first_line()), Ok(json!([])));
    client.stop();
}

#[test]
fn without_literals_a_fix_is_a_command_that_holds_for_one_version() {
    let mut client = Client::capable_of(json!({ "workspace": { "applyEdit": true } }));
    client.open(FILE, "skip;");
    let command = client.ask("textDocument/codeAction", first_line()).unwrap()[0].take();
    client.send(json!({ "id": 2, "method": "workspace/executeCommand", "params": command }));
    let request = client.receive(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(request["params"]["edit"]["changes"][FILE][0]["newText"], "");
    assert_eq!(client.response()["id"], 2);
    client.edit(FILE, 2, (0, 0, 0), " ");
    assert!(client.ask("workspace/executeCommand", command).unwrap_err().starts_with("-32801"));
    client.stop();
}

#[test]
fn fixes_are_not_offered_for_other_kinds_of_action() {
    let mut client = Client::start();
    client.open(FILE, "skip;");
    for (kind, count) in [("quickfix", 1), ("source.organizeImports", 0)] {
        let asked = with(first_line(), "context", json!({ "only": [kind] }));
        assert_eq!(
            each(&client.ask("textDocument/codeAction", asked).unwrap(), |_| ()).len(),
            count
        );
    }
    client.stop();
}
