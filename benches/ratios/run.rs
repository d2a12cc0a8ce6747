//! Run time and memory, with every check on, against compiled Pascal and Lua.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::flat_program;
use crate::measure::{Cost, fastest_runs, fpc, geometric_mean, once, ratpas, side_by_side};

const ROUNDS: usize = 3;
pub const STANDARD: &[&str] = &[
    "bodies.pas",
    "calls.pas",
    "helpers.rat",
    "machine.pas",
    "matrix.pas",
    "mixture.pas",
    "queens.pas",
    "records.pas",
    "sets.pas",
    "sieve.pas",
    "strings.pas",
    "text.pas",
    "trees.pas",
];
pub const EVERYDAY: &[&str] = &[
    "bignums.pas",
    "grids.pas",
    "integrals.pas",
    "numerals.pas",
    "parsing.pas",
    "particles.pas",
    "roster.pas",
    "routes.pas",
    "segments.pas",
    "sorting.pas",
    "tables.pas",
    "words.pas",
];
/// Some 4,300 lines.
const FLAT_ROUTINES: usize = 250;
const FLAT_ROUNDS: usize = 20_000;

pub fn program(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").join(name)
}

/// Our time as a ratio to that of Free Pascal without and with its checks, LuaJIT and the stack
/// machine, and the stack machine's as a ratio to Lua's. Some programs are not written in Lua.
type Ratios = [Option<f64>; 5];

fn row(name: &str, time: &str, ratios: Ratios, memory: &str) {
    let ratios = ratios.map(|ratio| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}")));
    println!("| {name} | {time} | {} | {memory} |", ratios.join(" | "));
}

fn compare(source: &Path, mode: &str) -> Ratios {
    let folder = tempfile::tempdir().unwrap();
    let compiled = |name: &str, flags: &[&str]| {
        let folder = folder.path().join(name);
        std::fs::create_dir(&folder).unwrap();
        once(&mut fpc(&[&[mode, "-O2"], flags].concat(), &source.with_extension("pas"), &folder));
        Command::new(folder.join(source.file_stem().unwrap()))
    };
    let mut commands = vec![compiled("plain", &[]), ratpas("run", source), ratpas("run", source)];
    commands[2].arg("--no-native");
    commands.push(compiled("checked", &["-Cr", "-Co"]));
    let script = source.with_extension("lua");
    // LuaJIT's Lua is older, and lacks the operators on integers that some scripts use.
    for mut lua in ["lua5.4", "luajit"].map(Command::new).into_iter().filter(|_| script.exists()) {
        if lua.arg(&script).output().expect("Lua is installed").status.success() {
            commands.push(lua);
        }
    }

    commands.iter_mut().for_each(|command| _ = command.current_dir(folder.path()));
    let outputs: Vec<_> = commands.iter_mut().map(|c| c.output().unwrap().stdout).collect();
    let expected = std::fs::read(source.with_extension("out")).unwrap_or(outputs[0].clone());
    for (command, output) in commands.iter().zip(&outputs) {
        assert!(*output == expected, "{command:?} prints something else");
    }
    let costs: Vec<Cost> = fastest_runs(ROUNDS, &mut commands);
    let ratio = |a: usize, b: usize| Some(costs[a].seconds / costs.get(b)?.seconds);
    let ratios = [ratio(1, 0), ratio(1, 3), ratio(1, 5), ratio(1, 2), ratio(2, 4)];
    let time = format!("{:.2} s", costs[1].seconds);
    let memory = format!("{:.0}, {:.0}", costs[1].megabytes, costs[0].megabytes);
    row(source.file_name().unwrap().to_str().unwrap(), &time, ratios, &memory);
    ratios
}

pub fn report() {
    println!(
        "| Program | Ratpas | ÷ fpc | ÷ fpc with checks | ÷ LuaJIT | ÷ `--no-native` | `--no-native` ÷ Lua | MB, and fpc's |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    let folder = tempfile::tempdir().unwrap();
    let flat = folder.path().join("flat.pas");
    std::fs::write(&flat, flat_program::with_routines(FLAT_ROUTINES, FLAT_ROUNDS)).unwrap();
    let standard = STANDARD.iter().map(|name| (program(name), "-Miso"));
    let everyday = EVERYDAY.iter().map(|name| program(name)).chain([flat]).map(|p| (p, "-Mfpc"));
    let all: Vec<Ratios> =
        standard.chain(everyday).map(|(source, mode)| compare(&source, mode)).collect();
    let means = std::array::from_fn(|column| {
        Some(geometric_mean(all.iter().filter_map(|row| row[column])))
    });
    row("**geometric mean**", "", means, "");

    let styles = ["helpers.rat", "helpers.pas"].map(|name| ratpas("run", &program(name)));
    let [procedures, flat] = side_by_side(7 * ROUNDS, styles);
    println!("\nhelpers.rat ÷ helpers.pas: {:.2}", procedures.seconds / flat.seconds);
}
