//! Seeded programs with reals, strings, sized integers and ragged input print the same after
//! either translation.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng as Rng;
use ratpas::{RunOptions, Target};

use super::compiled_by_fpc::run_under_fpc;
use super::to_fpc::translation;
use crate::library::generated::{
    generators, integer_expression, integer_program, lines, pick, shown, string_expression,
};
use crate::support::{Case, fpc, rat};

#[track_caller]
fn printed(case: &Case) -> String {
    let (output, failure) = case.run_with(&RunOptions::default());
    assert_eq!(failure.map(|error| error.to_string()), None, "{}", case.text());
    output
}

#[track_caller]
fn assert_same_lines(found: &str, expected: &str) {
    assert!(!expected.is_empty());
    found.lines().zip(expected.lines()).for_each(|(found, expected)| assert_eq!(found, expected));
    assert_eq!(found, expected);
}

/// Each target that takes the program without a message is compiled. The target `fpc` must.
fn check_translations(case: &Case, input: &str) {
    let expected = printed(&case.clone().reading(input));
    for target in [Target::Iso, Target::Fpc] {
        let pascal = translation(case, Some(target));
        if target == Target::Fpc || pascal.messages.is_empty() {
            assert_eq!(pascal.messages.first().map(ToString::to_string), None);
            assert_same_lines(&run_under_fpc(&pascal.text, target, input), &expected);
        }
    }
}

/// Converts Pascal without the lines that get a warning, and translates the result again.
fn check_conversion(text: &str, input: &str) {
    let warnings = fpc(text).program().conversion().unwrap().warnings;
    let is_sure = |number| warnings.iter().all(|warning| warning.location().line != number);
    let sure = text.lines().zip(1..).filter_map(|(line, number)| is_sure(number).then_some(line));
    let text = &sure.collect::<Vec<_>>().join("\n");
    assert!(warnings.len() < text.lines().count());

    let conversion = fpc(text).program().conversion().unwrap();
    let converted = rat(&conversion.text).reading(input);
    assert_same_lines(&printed(&converted), &run_under_fpc(text, Target::Fpc, input));
    check_translations(&converted, input);
}

/// Words between any white space, with or without a last line end.
fn ragged(rng: &mut Rng, words: &[&str]) -> String {
    let gaps = ["", " ", "  ", "\t", "\n", "\r\n", " \n\n"];
    let body: String =
        (0..40).map(|_| [pick(rng, &gaps[1..]), pick(rng, words)].concat()).collect();
    body + pick(rng, &gaps[..5])
}

/// The same text in both notations, with values that often lie near a tie.
fn real_item(rng: &mut Rng, operands: &[&str]) -> String {
    let [a, b, c] = [(); 3].map(|()| pick(rng, operands));
    let (width, places) = (rng.random_range(1..22), rng.random_range(1..7));
    let value = match rng.random_range(0..5) {
        0 => format!("{a} * {b} / 100"),
        1 => format!("({a} + {b}) / 2 * {c}"),
        2 => format!("-{a} / 8 * ({b} - {b})"),
        3 => format!("{a} / 20 - {b} * {c}"),
        _ => format!("sqr ({a}) / (abs ({b}) + 3)"),
    };
    let format =
        [String::new(), format!(":{width}"), format!(":{width}:{places}"), format!(":1:{places}")];
    value + &format[rng.random_range(0..format.len())]
}

#[test]
#[ignore = "needs fpc"]
fn reals_keep_their_digits_in_pascal() {
    for (_, mut rng) in generators() {
        let operands = ["x", "y", "n", "k", "0.15", "2.5", "7.0", "3", "sqrt (n)", "(1 / 3)"];
        let body: String = (0..200)
            .map(|_| {
                let item = real_item(&mut rng, &operands);
                format!("writeln ('{item} = ', {item})\n")
            })
            .collect();
        let case =
            rat(&format!("read (x, y, n)\n{body}x, y = var real  n = var integer  k = 1.15"));
        assert!(translation(&case, Some(Target::Iso)).messages.is_empty());
        check_translations(
            &case,
            &format!("{}.5 0.{}5\n3", rng.random_range(0..40), rng.random_range(0..9)),
        );
    }
}

#[test]
#[ignore = "needs fpc"]
fn ragged_input_is_read_alike_in_pascal() {
    for (_, mut rng) in generators() {
        for body in [
            "not eof { read (c)  write (ord (c):4) }",
            "not eof { readln (s)  writeln (s, '|') }",
            "not seekeof { read (x)  write (x:6:1) }",
            "not eof { while not eoln { read (c)  write (c) }  readln  writeln ('|') }",
        ] {
            let text =
                format!("(*$free*) while {body}  c = var char  s = var string  x = var real");
            check_translations(&rat(&text), &ragged(&mut rng, &["7", "-12", "0.25", "+3e1"]));
        }
    }
}

#[test]
#[ignore = "needs fpc"]
fn reals_and_ragged_input_keep_their_values_in_ratpas() {
    for (_, mut rng) in generators() {
        let operands = ["x", "y", "n", "2.5", "3", "s"];
        let body = lines(40, || shown(&real_item(&mut rng, &operands)));
        let step =
            pick(&mut rng, &["read(x)", "readln(x)", "read(x, c)", "read(x); if eoln then readln"]);
        let text = format!(
            "var x, y: real; s: single; n: integer; c: char; begin n := 3; y := 0.15; s := 0.1;
            while not eof do begin {step}; writeln(ord(c), eoln);\n{body} end end."
        );
        check_conversion(
            &text,
            &(ragged(&mut rng, &["7", "-12", ".5", "5.", "0.45", "1e2"]) + " 1"),
        );
    }
}

#[test]
#[ignore = "needs fpc"]
fn sized_integers_keep_their_values_in_ratpas() {
    for (_, mut rng) in generators() {
        let body = lines(150, || shown(&integer_expression(&mut rng, 2, &["and", "or", "xor"])));
        check_conversion(&integer_program(&mut rng, "", body).0, "");
    }
}

#[test]
#[ignore = "needs fpc"]
fn strings_keep_their_lengths_in_ratpas() {
    for (_, mut rng) in generators() {
        let body = lines(100, || {
            let (target, value) =
                (pick(&mut rng, &["tiny", "short", "long"]), string_expression(&mut rng, 2));
            let text = value.replace('\'', "''");
            format!(
                "{target} := {value}; delete(long, 300, 9999); writeln('{text}: ', tiny:7, short + '|' + short, long)"
            )
        });
        let variables = "var tiny: string[5]; short: string; long: ansistring;";
        let start = "short := dupestring('ab', 70); long := short + short;";
        check_conversion(
            &format!("uses sysutils, strutils; {variables} begin {start}\n{body} end."),
            "",
        );
    }
}
