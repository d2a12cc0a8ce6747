//! Every sample prints what its `.out` file holds, and every view accepts it.

use std::path::{Path, PathBuf};

use ratpas::{GraphFormat, Language, RunOptions, SymbolsFormat, Target, TranslateOptions};

use crate::support::{Case, command, file, files_in, project_path, rat, read};

/// Each sample that runs, with its expected output.
pub fn runnable() -> Vec<(PathBuf, Case, String)> {
    let programs = files_in("samples")
        .into_iter()
        .map(|path| if path.is_dir() { path.join("main.rat") } else { path });
    let programs =
        programs.filter(|path| Language::of_path(path).is_some() && !path.ends_with("knot.rat"));
    let samples: Vec<_> = programs
        .map(|path| (path.clone(), load(&path), read(&path.with_extension("out"))))
        .collect();
    assert!(samples.len() >= 12);
    samples
}

fn load(path: &Path) -> Case {
    let input = std::fs::read(path.with_extension("in")).unwrap_or_default();
    let beside =
        std::fs::read_dir(path.parent().unwrap()).unwrap().map(|entry| entry.unwrap().path());
    let modules = beside.filter(|other| Language::of_path(other) == Some(Language::Ratpas));
    let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
    modules.fold(file(&name(path), read(path)).reading(input), |case, module| {
        case.importing(&name(&module), &read(&module))
    })
}

#[test]
fn each_prints_its_output_directly_and_through_its_translation() {
    for (path, case, output) in runnable() {
        case.prints(&output);
        assert_eq!(case.codes(), [""; 0], "{path:?} has warnings");
    }
}

#[test]
fn the_command_that_tests_them_passes() {
    let report =
        command(&project_path(""), &["test", "samples", "--format=csv"]).assert().success();
    let rows = String::from_utf8_lossy(&report.get_output().stdout).lines().skip(1).count();
    assert_eq!(rows, runnable().len());
}

#[test]
fn the_index_lists_each_and_knows_which_are_pure() {
    let index = read(&project_path("samples/README.md"));
    let (_, pure) = index.split_once("Pure Ratpas").unwrap();
    for (path, case, _) in runnable() {
        let link = format!("{})", path.file_name().unwrap().display());
        assert!(index.contains(&link), "{path:?}");
        let target = case.program().translation(&TranslateOptions::default()).target;
        assert!(target == Target::Iso || !pure.contains(&link), "{path:?}");
    }
}

#[test]
fn the_knot_is_caught() {
    rat(&read(&project_path("samples/knot.rat")))
        .is_refused("cycle", "person -> family -> household -> person");
}

#[test]
fn each_is_formatted() {
    let all = files_in("samples").into_iter().chain(files_in("samples/maze"));
    for path in all.filter(|path| Language::of_path(path) == Some(Language::Ratpas)) {
        assert_eq!(
            ratpas::format(&rat(&read(&path)).source).unwrap(),
            read(&path).as_bytes(),
            "{path:?}"
        );
    }
}

#[test]
fn each_view_shows_each_sample() {
    for (path, case, output) in runnable() {
        let program = case.program();
        for format in [GraphFormat::Dot, GraphFormat::Mermaid, GraphFormat::Svg] {
            assert!(program.analysis().graph(format).unwrap().contains("main program"), "{path:?}");
        }
        let symbols: serde_json::Value =
            serde_json::from_str(&program.analysis().symbols(SymbolsFormat::Json)).unwrap();
        assert_eq!(symbols["scopes"][0]["name"], "main program");
        assert!(program.analysis().symbols(SymbolsFormat::Table).contains("\nmain program\n"));
        assert!(
            [true, false].iter().all(|&optimize| program.disassemble(optimize).contains("halt"))
        );

        let (input, mut shown) =
            (std::fs::read(path.with_extension("in")).unwrap_or_default(), Vec::new());
        let trace = program.trace(&mut &input[..], &mut shown, &RunOptions::default(), 300);
        assert!(trace.page.contains("\"steps\":[["), "{path:?}");
        assert!(if trace.is_cut_short {
            output.as_bytes().starts_with(&shown)
        } else {
            shown == output.as_bytes()
        });
    }
}

#[test]
fn the_benchmark_programs_are_valid() {
    let programs =
        files_in("benches/programs").into_iter().filter(|path| Language::of_path(path).is_some());
    for path in programs {
        let mut options = ratpas::CheckOptions::default();
        options.chooses_rules = true;
        let analysis = ratpas::check(&ratpas::Source::new(&path, read(&path)), &options);
        assert!(analysis.messages().is_empty(), "{path:?}: {}", analysis.messages()[0]);
    }
}
