//! Each way to misuse a routine has a message.

use ratpas::RunOptions;

use super::with_every_unit;

const VARIABLES: &str = "var t: text; f: file of word; n: longint; b: byte; x: double; s: string;
    data: array of double; hue: (rose, moss);";

#[test]
fn an_error_in_extended_precision_names_its_operator() {
    for (statement, code, text) in [
        ("x := 1 + 0.1 / (e - 2) + 3", "division-by-zero", "`e - 2` is 0 in `0.1 / (e - 2)`"),
        ("if 1 / (e * 1e4000 * 1e4000) < 1 then", "overflow", "`e * 1e4000 * 1e4000`"),
        ("if e * 1e4000 * 1e4000 > 1 then", "overflow", "`e * 1e4000 * 1e4000`"),
        ("x := e * 1e400", "overflow", "`e * 1e400`"),
        ("x := 0.1 * sqrt(1 - e)", "domain", "`1 - e` is -1.0"),
        ("x := ln(e - 2)", "domain", "`e - 2` is 0.0"),
        ("writeln(trunc(e * 1e19))", "overflow", "fits in 64 bits"),
        ("e := unset + 1", "undefined", "`unset`"),
        ("e := nothing", "no-result", "`nothing`"),
    ] {
        let declarations = "var x: double; e: extended;
            function nothing: extended; begin if e < 0 then nothing := 0 end;";
        let body = format!("procedure p; var unset: extended; begin {statement} end;");
        with_every_unit(&format!("{declarations}\n{body}"), "e := 2; p").traps(code, text);
    }
}

#[test]
fn arguments_without_an_answer_are_explained() {
    for (statement, code, text) in [
        ("x := arcsin(2)", "domain", "`arcsin(2)` has no value"),
        ("x := log10(0)", "domain", "`log10(0)`"),
        ("x := power(-8, 0.5)", "domain", "`power(-8, 0.5)`"),
        ("x := power(10, 5000)", "overflow", "too large for a real"),
        ("n := floor(1e10)", "overflow", "too large an integer"),
        ("x := mean(data)", "domain", "no elements"),
        ("divmod(1, n, n, n)", "division-by-zero", ""),
        ("x := encodedate(2023, 2, 29)", "domain", "`encodedate(2023, 2, 29)`"),
        ("s := dec2numb(5, 1, 1)", "domain", "base 1"),
        ("n := strtoint('12x')", "bad-number", "`12x`"),
        ("x := strtofloat('')", "bad-number", "an empty string"),
        ("val('300', b, n)", "range", "300"),
        (
            "s := format('%d', [1.5])",
            "bad-format",
            "`%d` in the pattern of `format` needs an integer",
        ),
        (
            "s := format('%s %5s', ['a'])",
            "bad-format",
            "`%5s` in the pattern of `format` has no value",
        ),
        ("s := format('50% off', [])", "bad-format", "is no field"),
        ("{$assertions on} assert(n > 0, 'n is positive')", "assertion", "n is positive"),
        ("runerror(201)", "assertion", "201"),
    ] {
        with_every_unit(VARIABLES, statement).traps(code, text);
    }
}

#[test]
fn a_result_too_large_for_the_memory_is_not_made() {
    for call in [
        "stringofchar('x', high(int64))",
        "dupestring('ab', maxlongint)",
        "padleft('', maxlongint)",
        "inttohex(1, maxlongint)",
        "format('%2000000000d', [1])",
    ] {
        with_every_unit(VARIABLES, &format!("s := {call}")).traps("out-of-memory", "");
    }
}

#[test]
fn input_that_does_not_fit_is_explained() {
    for (statement, input, code, text) in [
        ("read(n)", "12abc", "bad-number", "`12abc`"),
        ("read(n)", "2.5", "bad-number", "fraction"),
        ("read(x)", "\n2,5", "bad-number", "line 2"),
        ("read(b)", "256", "range", "256"),
        ("read(hue)", "pink", "bad-number", "`pink`"),
        ("read(x)", "", "end-of-file", "`input`"),
        ("repeat readln(n) until n = 9", "1\n", "end-of-file", "again and again"),
    ] {
        with_every_unit(VARIABLES, statement).reading(input).traps(code, text);
    }
}

#[test]
fn a_number_read_at_the_end_is_zero_with_a_warning() {
    let program =
        with_every_unit(VARIABLES, "read(n); write(n); read(n); write(n); read(n); readln")
            .program();
    let mut output = Vec::new();
    let outcome = program.run(&mut "5\n".as_bytes(), &mut output, &RunOptions::default());
    let codes: Vec<_> = outcome.warnings.iter().map(|warning| warning.code()).collect();
    assert_eq!((&output[..], &codes[..]), (&b"50"[..], &["input-ran-out"][..]));
}

#[test]
fn files_that_are_not_ready_are_explained() {
    for (statement, code, text) in [
        ("rewrite(t)", "file-mode", "`t` has no name"),
        ("assign(t, 'a'); writeln(t)", "file-mode", "`t` has not been opened"),
        ("assign(f, 'a'); close(f)", "file-mode", "`f` has not been opened"),
        ("assign(f, 'a'); seek(f, 1)", "file-mode", "`f` has not been opened"),
        ("assign(t, 'a'); reset(t)", "forbidden-path", "`a`"),
        ("{$I-} reset(t); {$I+} writeln", "file-mode", "`ioresult`"),
    ] {
        with_every_unit(VARIABLES, statement).traps(code, text);
    }
}
