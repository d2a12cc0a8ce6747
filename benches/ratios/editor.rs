//! How soon the language server answers on 5,000 lines. Each request follows an edit, so each
//! pays for a whole new analysis.

use std::time::Instant;

use crate::lsp_client::{Client, at, uri};
use serde_json::json;

use crate::large_program;

const ROUNDS: usize = 21;
/// `   total := total + r.count mod 7`, in the middle of the program.
const LINE: u32 = 5 + 9 * 277 + 3;
const LAST_COLUMN: u32 = 32;

/// The median time in milliseconds from typing a character to the answer. With no method, the
/// answer is the file's messages.
fn latency(character: &str, method: Option<&str>) -> f64 {
    let (folder, mut client) = (tempfile::tempdir().unwrap(), Client::start());
    let uri = uri(&folder.path().join("large.rat"));
    client.open(&uri, &large_program::with_steps(555));
    assert!(client.diagnostics(&uri).is_empty());
    let mut request = at(&uri, LINE, 4);
    request["context"] = json!({ "includeDeclaration": true, "triggerKind": 1 });
    request["newName"] = json!("sum");
    request["options"] = json!({ "tabSize": 3, "insertSpaces": true });

    let mut times: Vec<f64> = (2..)
        .take(ROUNDS)
        .map(|version| {
            let start = Instant::now();
            client.edit(&uri, version, (LINE, LAST_COLUMN, LAST_COLUMN + 1), character);
            match method {
                Some(method) => _ = client.ask(&format!("textDocument/{method}"), request.clone()),
                None => _ = client.diagnostics(&uri),
            }
            (client.last_arrival - start).as_secs_f64() * 1e3
        })
        .collect();
    client.stop();
    times.sort_by(f64::total_cmp);
    times[ROUNDS / 2]
}

pub fn report() {
    println!("| Answer | Sound file | With a syntax error |\n|---|---|---|");
    let methods = [
        "hover",
        "definition",
        "references",
        "completion",
        "documentSymbol",
        "rename",
        "formatting",
    ];
    for method in [None].into_iter().chain(methods.map(Some)) {
        let [sound, broken] = ["8", ")"].map(|character| latency(character, method));
        println!("| {} | {sound:.0} ms | {broken:.0} ms |", method.unwrap_or("messages"));
    }
}
