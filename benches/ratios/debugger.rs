//! How long the debugger takes over a whole program. Breakpoints cost nothing until they are reached.

use std::path::Path;
use std::time::Instant;

use serde_json::json;

use crate::dap_client::Debugger;
use crate::measure::{geometric_mean, once, ratpas};
use crate::run::{EVERYDAY, STANDARD, program};

const ROUNDS: usize = 3;

/// The seconds from the adapter's start to the program's end.
fn debug(source: &Path, folder: &Path) -> f64 {
    let (start, mut debugger) = (Instant::now(), Debugger::initialized(json!({})));
    debugger.get("launch", json!({ "program": source, "cwd": folder }));
    assert_eq!(debugger.go("configurationDone")["exitCode"], 0);
    let seconds = start.elapsed().as_secs_f64();
    debugger.leave();
    seconds
}

pub fn report() {
    println!("| Program | Debugged ÷ `--no-native` |\n|---|---|");
    let folder = tempfile::tempdir().unwrap();
    let compare = |name: &&str| {
        let (source, mut fastest) = (program(name), [f64::INFINITY; 2]);
        for _ in 0..ROUNDS {
            let plain = once(ratpas("run", &source).arg("--no-native").current_dir(&folder));
            fastest =
                [fastest[0].min(debug(&source, folder.path())), fastest[1].min(plain.seconds)];
        }
        println!("| {name} | {:.2} |", fastest[0] / fastest[1]);
        fastest[0] / fastest[1]
    };
    let mean = geometric_mean(STANDARD.iter().chain(EVERYDAY).map(compare));
    println!("| **geometric mean** | {mean:.2} |");
}
