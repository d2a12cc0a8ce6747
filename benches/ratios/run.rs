//! Run time, with every check on, against Lua and against compiled Pascal with its own checks.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{fpc, once, ratpas, side_by_side};

const ROUNDS: usize = 7;
const CORE: &[&str] =
    &["calls.pas", "helpers.rat", "matrix.pas", "queens.pas", "sieve.pas", "trees.pas"];
const MORE: &[&str] = &["records.pas", "sets.pas", "strings.pas", "text.pas"];

fn program(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").join(name)
}

/// Our time as a ratio to Lua's and to Free Pascal's.
fn compare(name: &str) -> [f64; 2] {
    let (source, folder) = (program(name), tempfile::tempdir().unwrap());
    once(&mut fpc(&["-O2", "-Cr", "-Co"], &source.with_extension("pas"), folder.path()));
    let mut lua = Command::new("lua5.4");
    lua.arg(source.with_extension("lua"));
    let compiled = Command::new(folder.path().join(source.file_stem().unwrap()));

    let mut commands = [ratpas("run", &source), lua, compiled];
    let expected = std::fs::read(source.with_extension("out")).unwrap();
    for command in &mut commands {
        assert!(command.output().unwrap().stdout == expected, "{command:?} prints something else");
    }
    let [ours, lua, compiled] = side_by_side(ROUNDS, commands).map(|cost| cost.seconds);
    println!("| {name} | {ours:.2} s | {:.2} | {:.1} |", ours / lua, ours / compiled);
    [ours / lua, ours / compiled]
}

pub fn report() {
    println!("| Program | Ratpas | ÷ Lua | ÷ fpc |\n|---|---|---|---|");
    for group in [CORE, MORE] {
        let ratios: Vec<_> = group.iter().map(|name| compare(name)).collect();
        let [lua, compiled] = [0, 1].map(|rival| {
            ratios.iter().map(|ratio| ratio[rival]).product::<f64>().powf(1.0 / group.len() as f64)
        });
        println!("| **geometric mean** | | **{lua:.2}** | **{compiled:.1}** |");
    }
    let styles = ["helpers.rat", "helpers.pas"].map(|name| ratpas("run", &program(name)));
    let [procedures, flat] = side_by_side(3 * ROUNDS, styles);
    println!("\nhelpers.rat ÷ helpers.pas: {:.2}", procedures.seconds / flat.seconds);
}
