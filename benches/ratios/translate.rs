//! Translation and start-up, against the time that Free Pascal takes to compile.

use std::path::Path;
use std::process::Command;

use crate::large_program;
use crate::measure::{fpc, once, ratpas, side_by_side};

/// The command that translates a text to `name.pas`, which it has done once.
fn translating(folder: &Path, name: &str, text: &str) -> Command {
    let source = folder.join(name).with_extension("rat");
    std::fs::write(&source, text).unwrap();
    let mut command = ratpas("translate", &source);
    once(command.arg("-o").arg(source.with_extension("pas")));
    command
}

pub fn report() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path();
    let compiling = |name: &str| fpc(&[], &folder.join(name), folder);

    let large = translating(folder, "large", &large_program::with_steps(10_000));
    let tenfold = translating(folder, "tenfold", &large_program::with_steps(100_000));
    let [large, compiled, tenfold] = side_by_side(5, [large, compiling("large.pas"), tenfold]);
    println!(
        "90,000 lines: {:.2} s and {:.0} MB, {:.2} of fpc's time",
        large.seconds,
        large.megabytes,
        large.seconds / compiled.seconds
    );
    println!(
        "Ten times the source: {:.1} times the time, {:.1} times the memory",
        tenfold.seconds / large.seconds,
        tenfold.megabytes / large.megabytes
    );

    translating(folder, "line", "writeln ('hello')\n");
    let [ours, compiled] =
        side_by_side(30, [ratpas("run", &folder.join("line.rat")), compiling("line.pas")]);
    println!(
        "Running one line: {:.1} ms, {:.2} of fpc's time to compile it",
        ours.seconds * 1e3,
        ours.seconds / compiled.seconds
    );
}
