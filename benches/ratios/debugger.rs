//! How long the debugger takes to come to a breakpoint at a program's end, and to step back from there.

use std::path::Path;
use std::time::Instant;

use serde_json::json;

use crate::dap_client::Debugger;
use crate::measure::{fastest_runs, geometric_mean, ratpas};
use crate::run::{EVERYDAY, STANDARD, program};

const ROUNDS: usize = 3;

/// The seconds from the adapter's start to the stop, and those for one step back.
fn debug(source: &Path) -> [f64; 2] {
    let (folder, start) = (tempfile::tempdir().unwrap(), Instant::now());
    let mut debugger = Debugger::initialized(json!({}));
    debugger.get("launch", json!({ "program": source, "cwd": folder.path() }));
    debugger.set_breakpoints(
        source,
        json!([{ "line": std::fs::read_to_string(source).unwrap().lines().count() }]),
    );
    assert_eq!(debugger.go("configurationDone")["reason"], "breakpoint");
    let stopped = Instant::now();
    debugger.go("stepBack");
    let times = [stopped - start, stopped.elapsed()].map(|time| time.as_secs_f64());
    debugger.leave();
    times
}

pub fn report() {
    println!(
        "| Program | To the last line ÷ `--no-native` | A step back from there ÷ the same |\n|---|---|---|"
    );
    let folder = tempfile::tempdir().unwrap();
    let compare = |name: &&str| {
        let source = program(name).with_extension("pas");
        let mut plain = [ratpas("run", &source)];
        plain[0].arg("--no-native").current_dir(&folder);
        let round = |_| {
            let [forward, back] = debug(&source);
            [forward, back, fastest_runs(1, &mut plain)[0].seconds]
        };
        let fastest = |a: [f64; 3], b: [f64; 3]| std::array::from_fn(|at| a[at].min(b[at]));
        let [forward, back, plain] = (0..ROUNDS).map(round).reduce(fastest).unwrap();
        println!(
            "| {} | {:.2} | {:.2} |",
            source.file_name().unwrap().display(),
            forward / plain,
            back / plain
        );
        [forward / plain, back / plain]
    };
    let all: Vec<_> = STANDARD.iter().chain(EVERYDAY).map(compare).collect();
    let [forward, back] = [0, 1].map(|column| geometric_mean(all.iter().map(|row| row[column])));
    println!("| **geometric mean** | {forward:.2} | {back:.2} |");
}
