//! Seeded programs print the same here as under `fpc -Cr -Co`, and stop at the same place.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng as Rng};

use super::{built_by_fpc, run_here, run_under_fpc};

const INTEGERS: [(&str, i128, i128); 8] = [
    ("shortint", i8::MIN as i128, i8::MAX as i128),
    ("byte", 0, u8::MAX as i128),
    ("smallint", i16::MIN as i128, i16::MAX as i128),
    ("word", 0, u16::MAX as i128),
    ("longint", i32::MIN as i128, i32::MAX as i128),
    ("longword", 0, u32::MAX as i128),
    ("int64", i64::MIN as i128, i64::MAX as i128),
    ("qword", 0, u64::MAX as i128),
];

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

pub fn lines(count: usize, mut line: impl FnMut() -> String) -> String {
    (0..count).map(|_| line() + ";\n").collect()
}

/// `LIBRARY_SEEDS` sets how many programs of each kind are tried.
pub fn generators() -> impl Iterator<Item = (u8, Rng)> {
    let seeds = std::env::var("LIBRARY_SEEDS").map_or(8, |count| count.parse().unwrap());
    (0..seeds).map(|seed| (seed, Rng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])))
}

pub fn compare(make: fn(&mut Rng) -> (String, String)) {
    for (seed, mut rng) in generators() {
        let (text, input) = make(&mut rng);
        let (ours, theirs) =
            (run_here(&text, input.clone().into()), run_under_fpc(&text, input.into()));
        assert!(theirs.0.lines().count() > 1, "seed {seed} prints nothing:\n{text}");
        for (found, expected) in ours.0.lines().zip(theirs.0.lines()) {
            assert_eq!(found, expected, "seed {seed}");
        }
        assert!(ours == theirs, "seed {seed} ends otherwise, after {:?}", ours.0.lines().last());
    }
}

/// A statement that shows an expression beside its value, so that a difference explains itself.
pub fn shown(expression: &str) -> String {
    format!("write('{} = '); writeln({expression})", expression.replace('\'', "''"))
}

pub fn integer_expression(rng: &mut Rng, depth: u32, operators: &[&str]) -> String {
    let (ty, ..) = pick(rng, &INTEGERS);
    let operand = |rng: &mut Rng| integer_expression(rng, depth - 1, operators);
    match if depth == 0 { 0 } else { rng.random_range(0..8) } {
        0 => format!("a_{ty}"),
        1 => format!("{ty}({})", operand(rng)),
        2 => {
            format!("({} {} {})", operand(rng), pick(rng, &["shl", "shr"]), rng.random_range(0..32))
        }
        3 => format!(
            "({} {} {})",
            operand(rng),
            pick(rng, &["div", "mod"]),
            rng.random_range(1..100)
        ),
        4 => format!("(not a_{ty})"),
        _ => format!("({} {} {})", operand(rng), pick(rng, operators), operand(rng)),
    }
}

pub fn integer_program(rng: &mut Rng, directives: &str, body: String) -> (String, String) {
    let variables = INTEGERS.map(|(ty, ..)| format!("a_{ty}: {ty};")).concat();
    let values = INTEGERS.map(|(ty, low, high)| {
        let choices = [
            low,
            high,
            rng.random_range(low..=high),
            rng.random_range(low.max(-9)..9),
            rng.random_range(0..99),
        ];
        format!("a_{ty} := {};", pick(rng, &choices))
    });
    let start = format!("{}\nwriteln(a_int64); writeln(a_qword);", values.concat());
    (format!("{directives} var {variables}\nbegin {start}\n{body} end."), String::new())
}

#[test]
#[ignore = "needs fpc"]
fn integers_wrap_alike_without_checks() {
    compare(|rng| {
        let body = lines(150, || {
            let value = integer_expression(rng, 2, &["+", "-", "*", "and", "or", "xor"]);
            let comparison = format!(
                "{value} {} {}",
                pick(rng, &["<", "=", ">="]),
                integer_expression(rng, 1, &["+"])
            );
            format!(
                "{}; {}; a_{} := {value}",
                shown(&value),
                shown(&comparison),
                pick(rng, &INTEGERS).0
            )
        });
        integer_program(rng, "{$R-}{$Q-}", body)
    });
}

/// Free Pascal's checks also stop a sum of unsigned values that goes on below zero, as `a + b - c`
/// may. Here that has its true value, which Free Pascal gives without its checks.
#[test]
#[ignore = "needs fpc"]
fn integers_overflow_at_the_same_place() {
    for (_, mut rng) in generators() {
        let values: Vec<String> =
            (0..30).map(|_| integer_expression(&mut rng, 2, &["+", "-", "*"])).collect();
        let arms = values.iter().enumerate().map(|(n, value)| {
            format!("{n}: writeln({value}); -{}: {{$push}}{{$R-,Q-}} writeln(int64({value})); {{$pop}}\n", n + 1)
        });
        let body = format!("read(which); case which of {} end", arms.collect::<String>());
        let (text, _) = integer_program(&mut rng, "var which: longint;", body);

        let build = built_by_fpc(&text);
        for (n, value) in (0..).zip(&values) {
            let ours = run_here(&text, format!("{n}").into());
            let theirs = build(format!("{n}").into());
            let is_nested = value.matches(['+', '-', '*']).count() > 1;
            let is_true_value =
                is_nested && !theirs.1 && ours == build(format!("{}", -n - 1).into());
            assert!(ours == theirs || is_true_value, "{value} gives {ours:?}, not {theirs:?}");
        }
    }
}

fn word(rng: &mut Rng) -> String {
    (0..rng.random_range(0..9)).map(|_| pick(rng, &['a', 'b', 'A', ' ', '1'])).collect()
}

pub fn string_expression(rng: &mut Rng, depth: u32) -> String {
    let (index, count) = (rng.random_range(-1..12), rng.random_range(-1..12));
    let operand = |rng: &mut Rng| string_expression(rng, depth - 1);
    match rng.random_range(0..if depth == 0 { 2 } else { 8 }) {
        0 => format!("'{}'", word(rng)),
        1 => pick(rng, &["tiny", "short", "long"]).to_owned(),
        2 => format!("copy({}, {index}, {})", operand(rng), pick(rng, &[count, 999])),
        3 => format!("{}({})", pick(rng, &["upcase", "trim", "reversestring"]), operand(rng)),
        4 => format!("dupestring({}, {})", operand(rng), rng.random_range(0..4)),
        5 => format!("replacestr({}, 'a', {})", operand(rng), string_expression(rng, 0)),
        _ => format!("{} + {}", operand(rng), operand(rng)),
    }
}

#[test]
#[ignore = "needs fpc"]
fn strings_change_alike() {
    compare(|rng| {
        let body = lines(150, || {
            let (target, value) =
                (pick(rng, &["tiny", "short", "long"]), string_expression(rng, 2));
            let (index, count) = (rng.random_range(-1..12), rng.random_range(-1..12));
            let change = match rng.random_range(0..4) {
                0 => format!("insert({value}, {target}, {index})"),
                1 => format!("delete({target}, {index}, {count})"),
                _ => format!("{target} := {value}"),
            };
            let (text, state) = (change.replace('\'', "''"), "tiny:7, '|', short, '|', long");
            format!(
                "{change}; delete(long, 300, maxlongint); writeln('{text}: ', {state}, short < long, pos(tiny, long))"
            )
        });
        let variables = "var tiny: string[5]; short: string; long: ansistring;";
        (format!("uses sysutils, strutils; {variables} begin\n{body} end."), String::new())
    });
}

#[test]
#[ignore = "needs fpc"]
fn reals_are_read_and_written_alike() {
    compare(|rng| {
        let numbers = (0..400).map(|_| {
            let digits: String = (0..rng.random_range(1..12))
                .map(|_| pick(rng, b"0123456789495990") as char)
                .collect();
            let exponent = if rng.random_range(0..8) == 0 {
                rng.random_range(-30..20)
            } else {
                rng.random_range(-9..3)
            };
            format!(
                "{}{digits}e{exponent} {} {}\n",
                pick(rng, &["", "-", "0.", "-31.4159265358"]),
                rng.random_range(0..28),
                rng.random_range(0..19)
            )
        });
        let text = "uses sysutils; var x: double; y: single; z: extended; s: string; width, places: longint;
            begin while not eof do begin
              readln(s); s := copy(s, 1, pos(' ', s) - 1); val(s, x); val(s, y); val(s, z);
              writeln(s, x, y, z, strtofloat(s));
              readln(x, width, places);
              if odd(width) then begin x := x / 3; z := z / 3 end;
              writeln(z:width, z:width:places, floattostr(z), format(' %.*f', [places, z]));
              writeln(x, x:width, x:width:places, y, y:width, y:width:places);
              writeln(floattostr(x), format(' %.*f %.*n %.*g %.*e', [places, x, places, x, width, x, width, x]));
              writeln(floattostrf(x, ffexponent, width, places mod 5), formatfloat(' #,##0.0## ', x), formatfloat('0.000e+00', x))
            end end.";
        (text.to_owned(), numbers.map(|line| line.repeat(2)).collect())
    });
}

/// Values stay between 1e-9 and 1e9 or so, and every function has a value there.
fn real_expression(rng: &mut Rng, depth: u32) -> String {
    let operand = |rng: &mut Rng| real_expression(rng, depth - 1);
    let literal =
        ["0.1", "1.15", "0.5", "3.0", "2.675", "1e3", "7", "pi", "(1.0 / 7)", "third", "sixteenth"];
    match rng.random_range(0..if depth == 0 { 2 } else { 11 }) {
        0 => pick(rng, &literal).to_owned(),
        1 => pick(rng, &["s", "d", "e", "n", "(q * 0.1)", "a[n mod 2]", "twice(e)"]).to_owned(),
        2 => format!(
            "{}({})",
            pick(
                rng,
                &[
                    "sin", "cos", "arctan", "abs", "sqr", "frac", "int", "tan", "arcsinh",
                    "degtorad", "radtodeg", "-"
                ]
            ),
            operand(rng)
        ),
        3 => format!(
            "{}(abs({}) + 1)",
            pick(rng, &["sqrt", "ln", "log10", "log2", "lnxp1", "arccosh", "cot", "sec"]),
            operand(rng)
        ),
        4 => format!(
            "{}(sin({}) / 2)",
            pick(rng, &["exp", "arcsin", "arccos", "sinh", "cosh", "tanh", "arctanh"]),
            operand(rng)
        ),
        5 => format!(
            "{}(abs({}) + 2.0, cos({}) + 2)",
            pick(rng, &["power", "hypot", "arctan2", "logn", "max", "fmod"]),
            operand(rng),
            operand(rng)
        ),
        6 => format!("({} / (abs({}) + 1))", operand(rng), operand(rng)),
        _ => format!("({} {} {})", operand(rng), pick(rng, &["+", "-", "*", "*"]), operand(rng)),
    }
}

#[test]
#[ignore = "needs fpc"]
fn reals_of_every_precision_are_worked_out_alike() {
    compare(|rng| {
        let body = lines(200, || {
            let (value, other) = (real_expression(rng, 2), real_expression(rng, 1));
            let (variable, name) =
                (pick(rng, &["s2", "d2", "e2"]), pick(rng, &["trunc", "round", "floor64"]));
            let use_of_it = match rng.random_range(0..5) {
                0 => format!("{name}(100 * {value})"),
                1 => format!("{value} {} {other}", pick(rng, &["<", "=", ">="])),
                2 => format!("{}({value} + 0.0, -2)", pick(rng, &["roundto", "simpleroundto"])),
                _ => format!("{value} + 0.0"),
            };
            format!("{variable} := {value}; write({variable}, ' '); {}", shown(&use_of_it))
        });
        let text = format!(
            "uses math; const third = 1 / 3; sixteenth = 0.0625;
            var s, s2: single; d, d2: double; e, e2: extended; n: longint; q: qword; a: array [0..1] of extended;
            function twice(x: extended): extended; begin twice := x + x end;
            begin read(s, d, e, n, q, a[0], a[1]);\n{body} end."
        );
        let mut number = |places| format!("{:.places$} ", rng.random_range(0.0..40.0));
        (text, [2, 3, 4, 0, 0, 1, 22].map(&mut number).concat())
    });
}

#[test]
#[ignore = "needs fpc"]
fn files_hold_the_same_and_fail_alike() {
    compare(|rng| {
        let body = lines(200, || {
            let (n, text) = (rng.random_range(0..6), word(rng));
            let steps = [
                "rewrite(f)",
                "reset(f)",
                "reset(f)",
                "close(f)",
                "read(f, n)",
                "truncate(f)",
                &format!("write(f, {n})"),
                &format!("write(f, n, {n})"),
                &format!("seek(f, {n})"),
                "n := filepos(f)",
                "n := filesize(f)",
                "n := ord(eof(f))",
                "rewrite(t)",
                "reset(t)",
                "reset(t)",
                "append(t)",
                "close(t)",
                "readln(t)",
                "read(t, s)",
                &format!("write(t, '{text}')"),
                &format!("writeln(t, {n}:3)"),
                "begin read(t, c); n := ord(c) end",
                "n := ord(eof(t))",
                "n := ord(eoln(t))",
                "n := ord(seekeoln(t))",
                "n := ord(seekeof(t))",
            ]
            .map(str::to_owned);
            let step = &steps[rng.random_range(0..steps.len())];
            format!("{step}; report('{}')", step.replace('\'', "''"))
        });
        let text = format!(
            "{{$I-}} var f: file of word; t: text; n: word; s: string; c: char;
            procedure report(step: string); var code: word;
            begin code := ioresult; writeln(step, ': ', code, ' ', n, ' ', s) end;
            begin assign(f, 'words.dat'); assign(t, 'lines.txt');\n{body} end."
        );
        (text, String::new())
    });
}
