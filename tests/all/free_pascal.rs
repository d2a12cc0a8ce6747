//! Translations, compiled by `fpc -Miso`, print what `ratpas run` prints.
//! These need Free Pascal, so they are ignored unless asked for: `cargo test -- --ignored`.

use std::time::Duration;

use assert_cmd::Command;
use ratpas::{Language, NameStyle, TranslateOptions};

use crate::support::*;
use crate::translation::order;
use crate::{generator, samples, translation};

/// Free Pascal loops for ever on some valid programs.
const PATIENCE: Duration = Duration::from_secs(60);

fn run_under_fpc(pascal: &str, input: Vec<u8>) -> String {
    let folder = folder_with(&[("compiled.pas", pascal)]);
    let mut compiler = Command::new("fpc");
    let built = compiler
        .current_dir(&folder)
        .args(["-Miso", "-Cr", "-Co", "compiled.pas"])
        .timeout(PATIENCE)
        .output()
        .expect("fpc is installed");
    assert!(built.status.success(), "{pascal}\n{}", String::from_utf8_lossy(&built.stdout));
    let ran = Command::new(folder.path().join("compiled"))
        .write_stdin(input)
        .timeout(PATIENCE)
        .output()
        .unwrap();
    String::from_utf8_lossy(&ran.stdout).replace("\r\n", "\n")
}

#[test]
#[ignore = "needs fpc"]
fn every_sample_prints_the_same() {
    // Clang's open arrays become conformant arrays, which Free Pascal lacks.
    for (path, case, _) in samples::runnable()
        .into_iter()
        .filter(|(_, case, _)| case.source.language != Language::Clang)
    {
        for names in [NameStyle::Readable, NameStyle::Numbered] {
            let mut options = TranslateOptions::default();
            options.names = names;
            let input = std::fs::read(path.with_extension("in")).unwrap_or_default();
            assert_eq!(
                run_under_fpc(&case.program().translate(&options), input),
                case.run().0,
                "{path:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs fpc"]
fn awkward_names_and_orders_compile() {
    for (text, output) in translation::AWKWARD {
        assert_eq!(run_under_fpc(&rat(text).pascal(), Vec::new()), *output, "{text}");
    }
}

#[test]
#[ignore = "needs fpc"]
fn effects_keep_their_order_and_integers_stay_exact() {
    for (case, output) in order::cases() {
        assert_eq!(run_under_fpc(&case.pascal(), order::INPUT.into()), output, "{}", case.pascal());
    }
}

#[test]
#[ignore = "needs fpc"]
fn generated_programs_print_the_same() {
    for seed in 0..40 {
        let case = rat(&generator::program(seed, generator::Mistakes::None));
        let (output, failure) = case.run();
        assert!(failure.is_none());
        assert_eq!(run_under_fpc(&case.pascal(), Vec::new()), output, "seed {seed}");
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
    let (theirs, ours) = (run_under_fpc(&case.text(), Vec::new()), case.run().0);
    let different: Vec<_> =
        theirs.lines().zip(ours.lines()).filter(|(a, b)| a != b).take(5).collect();
    assert_eq!((different, ours.lines().count()), (Vec::new(), 3000));
}
