//! The predeclared routines at run time. `tests/library` holds programs with what Free Pascal prints.

mod checks_in_ratpas;
mod errors;
mod folder;
pub mod generated;
mod io_in_ratpas;
mod layouts;
#[cfg(unix)]
mod terminal;

use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;

use crate::support::{Case, command, files_in, folder_with, fpc, read};

/// A program in everyday Pascal, which has every unit.
fn with_every_unit(declarations: &str, statements: &str) -> Case {
    let units = "{$mode objfpc}{$H+} uses crt, math, sysutils, strutils;";
    fpc(&format!("{units}\n{declarations}\nbegin\n{statements}\nend.\n"))
}

fn programs() -> impl Iterator<Item = PathBuf> {
    files_in("tests/library")
        .into_iter()
        .filter(|path| path.extension().is_some_and(|e| e == "pas"))
}

fn input_of(program: &Path) -> Vec<u8> {
    std::fs::read(program.with_extension("in")).unwrap_or_default()
}

/// The output, and whether the program reached its end.
fn finish(mut command: Command, input: Vec<u8>) -> (String, bool) {
    let ran = command.write_stdin(input).output().unwrap();
    eprint!("{}", String::from_utf8_lossy(&ran.stderr));
    (String::from_utf8_lossy(&ran.stdout).into_owned(), ran.status.success())
}

fn run_here(text: &str, input: Vec<u8>) -> (String, bool) {
    let folder = folder_with(&[("test.pas", text)]);
    finish(command(folder.path(), &["run", "test.pas"]), input)
}

/// Compiles a program, and gives a way to run it on an input.
fn built_by_fpc(text: &str) -> impl Fn(Vec<u8>) -> (String, bool) + use<> {
    let folder = folder_with(&[("test.pas", text)]);
    let in_folder = |folder: &Path, program: &Path| {
        let mut command = Command::new(program);
        command.current_dir(folder).timeout(Duration::from_secs(60));
        command
    };
    let mut fpc = in_folder(folder.path(), Path::new("fpc"));
    let built = fpc.args(["-Cr", "-Co", "test.pas"]).output().unwrap();
    assert!(built.status.success(), "{text}\n{}", String::from_utf8_lossy(&built.stdout));
    move |input| finish(in_folder(folder.path(), &folder.path().join("test")), input)
}

fn run_under_fpc(text: &str, input: Vec<u8>) -> (String, bool) {
    built_by_fpc(text)(input)
}

fn check_programs(run: fn(&str, Vec<u8>) -> (String, bool)) {
    for path in programs() {
        let (output, has_finished) = run(&read(&path), input_of(&path));
        let expected = read(&path.with_extension("out"));
        for (line, (found, expected)) in output.lines().zip(expected.lines()).enumerate() {
            assert_eq!(found, expected, "line {} from {path:?}", line + 1);
        }
        assert!(has_finished && output == expected, "{path:?} printed\n{output}");
    }
}

#[test]
fn programs_print_what_free_pascal_printed() {
    check_programs(run_here);
}

#[test]
#[ignore = "needs fpc"]
fn free_pascal_still_prints_that() {
    check_programs(run_under_fpc);
}
