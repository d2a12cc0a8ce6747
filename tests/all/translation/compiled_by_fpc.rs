//! Translations for both targets, compiled by Free Pascal, print what `ratpas run` prints.
//! These need Free Pascal, so they are ignored unless asked for: `cargo test -- --ignored`.

use std::time::Duration;

use assert_cmd::Command;
use ratpas::{Language, NameStyle, Target, TranslateOptions};

use crate::conversion::from_fpc;
use crate::support::{Case, folder_with, fpc, pas, rat};
use crate::translation::{order, to_fpc};
use crate::{generator, samples, translation};

/// Free Pascal loops for ever on some valid programs.
const PATIENCE: Duration = Duration::from_secs(60);
const TARGETS: [Target; 2] = [Target::Iso, Target::Fpc];

pub fn run_under_fpc(pascal: &str, target: Target, input: impl Into<Vec<u8>>) -> String {
    let folder = folder_with(&[("compiled.pas", pascal)]);
    let flags: &[&str] = if target == Target::Iso { &["-Cr", "-Co"] } else { &[] };
    let mut compiler = Command::new("fpc");
    compiler.current_dir(&folder).args(flags).arg("compiled.pas").timeout(PATIENCE);
    let built = compiler.output().expect("fpc is installed");
    assert!(built.status.success(), "{pascal}\n{}", String::from_utf8_lossy(&built.stdout));
    let mut program = Command::new(folder.path().join("compiled"));
    let ran = program.current_dir(&folder).write_stdin(input).timeout(PATIENCE).output().unwrap();
    String::from_utf8_lossy(&ran.stdout).replace("\r\n", "\n")
}

#[track_caller]
fn assert_prints(case: &Case, target: Target, input: &str, output: &str) {
    let pascal = to_fpc::translation(case, Some(target)).text;
    assert_eq!(run_under_fpc(&pascal, target, input), output, "{pascal}");
}

#[test]
#[ignore = "needs fpc"]
fn every_sample_prints_the_same() {
    for (path, case, output) in samples::runnable() {
        let input = std::fs::read(path.with_extension("in")).unwrap_or_default();
        for (names, target) in [NameStyle::Readable, NameStyle::Numbered]
            .into_iter()
            .flat_map(|names| [(names, None), (names, Some(Target::Fpc))])
        {
            let mut options = TranslateOptions::default();
            (options.names, options.target) = (names, target);
            let pascal = case.program().translation(&options);
            // Clang's open arrays become conformant arrays, which `fpc -Miso` lacks.
            if case.source.language != Language::Clang || pascal.target == Target::Fpc {
                assert_eq!(
                    run_under_fpc(&pascal.text, pascal.target, input.clone()),
                    output,
                    "{path:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs fpc"]
fn awkward_names_and_orders_compile() {
    for (text, output) in translation::AWKWARD {
        TARGETS.into_iter().for_each(|target| assert_prints(&rat(text), target, "", output));
    }
}

#[test]
#[ignore = "needs fpc"]
fn effects_keep_their_order_and_integers_stay_exact() {
    for (case, output) in order::cases() {
        TARGETS.into_iter().for_each(|target| assert_prints(&case, target, order::INPUT, output));
    }
}

#[test]
#[ignore = "needs fpc"]
fn what_differs_from_iso_comes_out_right_with_no_flags() {
    for (case, output) in to_fpc::cases() {
        assert_prints(&case, Target::Fpc, to_fpc::INPUT, output);
    }
}

#[test]
#[ignore = "needs fpc"]
fn crt_leaves_long_lines_of_utf_8_whole() {
    let case = rat(
        "clrscr  window (1, 2, 9, 9)  clreol  insline  delline  gotoxy (1, 2)  textcolor (red)  writeln ('x', dupestring ('é─', 50))",
    );
    let output = format!("x{}\n", "é─".repeat(50));
    case.prints(&output);
    assert_prints(&case, Target::Fpc, "", &output);
}

#[test]
#[ignore = "needs fpc"]
fn fpc_programs_print_the_same_after_both_conversions() {
    for (text, output) in from_fpc::CASES {
        assert_eq!(run_under_fpc(text, Target::Fpc, from_fpc::INPUT), *output, "{text}");
        assert_prints(&from_fpc::converted(&fpc(text)), Target::Fpc, from_fpc::INPUT, output);
    }
}

#[test]
#[ignore = "needs fpc"]
fn generated_programs_print_the_same() {
    for seed in 0..40 {
        let case = rat(&generator::program(seed, generator::Mistakes::None));
        let (output, failure) = case.run();
        assert!(failure.is_none());
        TARGETS.into_iter().for_each(|target| assert_prints(&case, target, "", &output));
    }
}

/// Free Pascal rounds from 17 digits, so a real that is cut to 14, 15 or 16 may end otherwise.
#[test]
#[ignore = "needs fpc"]
fn reals_are_written_with_the_same_digits() {
    let declarations = "var i, k, seed, ten: integer; x, y: real;";
    let statements = "seed := 1;
        for i := 1 to 3000 do begin
          seed := (seed * 1103 + 12345) mod 1000003;
          x := seed - 500000; ten := 1;
          for k := 1 to i mod 7 do ten := ten * 10;
          y := ten; x := x / y;
          if odd(i div 7) then begin y := 7; x := x / y end;
          writeln(x, x:9 + i mod 12, x:12:1 + i mod 5, ' ', x:1:1 + i mod 7, ' ', x:1:22)
        end";
    let case = pas(declarations, statements);
    let (theirs, ours) = (run_under_fpc(&case.pascal(), Target::Iso, ""), case.run().0);
    let different: Vec<_> =
        theirs.lines().zip(ours.lines()).filter(|(a, b)| a != b).take(5).collect();
    assert_eq!((different, ours.lines().count()), (Vec::new(), 3000));
}
