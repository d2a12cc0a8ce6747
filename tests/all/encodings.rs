//! Sources and input as people save them.

use crate::support::*;

/// The same text in each form that it may be saved in.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let mut forms: Vec<Vec<u8>> = [
        text.to_owned(),
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        format!("{text}\x1a"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
    ]
    .map(String::into_bytes)
    .into();
    forms.extend([
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
    ]);
    forms
}

#[test]
fn every_form_of_a_source_runs_the_same() {
    let text = "// größe\nwriteln ('é', n:1)\nn = 1\n";
    let others = [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.replace(' ', "\x0c").into(),
        text.replace(' ', "\u{2009}").into(),
    ];
    for bytes in forms(text).into_iter().chain(others) {
        assert_eq!(file("LESSON.RAT", bytes).run().0, "é1\n");
    }
}

#[test]
fn every_form_of_a_source_has_its_error_in_the_same_column() {
    for bytes in forms("skip\nwriteln ('é', nothing)\n") {
        file("a.rat", bytes).is_refused("undeclared", "a.rat:2:15");
    }
}

#[test]
fn a_legacy_code_page_is_warned_of_only_outside_comments() {
    let in_string = file("a.rat", b"write ('\xe9')".to_vec());
    assert_eq!((in_string.codes(), in_string.run().0), (vec!["legacy-encoding"], "é".to_owned()));
    assert_eq!(file("a.rat", b"skip (* \xe9 *)".to_vec()).codes(), [""; 0]);
}

#[test]
fn a_binary_file_is_named_as_such() {
    file("a.rat", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3e\0\x01\0\0\0".to_vec())
        .is_refused("binary-file", "binary");
}

#[test]
fn every_form_of_input_reads_the_same() {
    let program = pas(
        "var n, m: integer; c: char;",
        "read(n, m); write(n + m:1, eoln); readln; read(c); write(c, eoln); readln; write(eof)",
    );
    for bytes in forms("1 2\nx\n") {
        program.clone().reading(bytes).prints("3 truex true true");
    }
}

#[test]
fn input_with_a_byte_order_mark_or_in_utf16_is_clean_for_everyday_pascal_too() {
    let program =
        fpc("var s: string; n: byte; begin readln(s); readln(n); write(length(s), s, n, eof) end.");
    let is_marked = |bytes: &Vec<u8>| !bytes[0].is_ascii();
    for bytes in forms("aé\n7\n").into_iter().filter(is_marked) {
        program.clone().reading(bytes).prints("3aé7TRUE");
    }
}

#[test]
fn a_bad_number_in_the_input_is_explained() {
    let reading =
        |ty: &str, input: &str| pas(&format!("var a, b: {ty};"), "read(a, b)").reading(input);
    reading("real", "\n3,5 1")
        .traps("bad-number", "on line 2 of `input`, but found `3,5`, which has a decimal comma");
    reading("integer", "3.5").traps("bad-number", "`3.5`, which has a fraction");
    reading("integer", "99999999999").traps("bad-number", "beyond maxint");
    reading("real", "1e999").traps("bad-number", "too large");
    reading("real", "1. 2").traps("bad-number", "`1.`");
    reading("integer", "- 1").traps("bad-number", "`-`");
}

#[test]
fn an_unusual_space_is_no_syntax_error_for_the_views() {
    assert!(rat("writeln\u{2003}(1)").analysis().is_well_formed());
}

fn in_page(name: &str, text: &str) -> Vec<u8> {
    ratpas::CodePage::named(name).unwrap().encode(text)
}

#[test]
fn a_message_shows_the_letters_of_a_source_in_a_code_page() {
    for page in ["1251", "866", "koi8-r"] {
        let folder = folder_with(&[]);
        let source = in_page(page, "begin writeln('Введите число', n) end.");
        std::fs::write(folder.path().join("p.pas"), source).unwrap();
        let checked = command(folder.path(), &["check", "p.pas"]).assert().code(1);
        assert!(
            String::from_utf8_lossy(&checked.get_output().stderr).contains("'Введите число'"),
            "{page}"
        );
    }
}

#[test]
fn the_flag_or_the_directive_decides_the_code_page() {
    let written = |source: &[u8], flags: &[&str]| {
        let folder = folder_with(&[]);
        std::fs::write(folder.path().join("p.pas"), source).unwrap();
        command(folder.path(), &["run", "p.pas"])
            .args(flags)
            .assert()
            .success()
            .get_output()
            .stdout
            .clone()
    };
    let iso = b"program p(output); begin writeln('\xe9') end.";
    assert_eq!(written(iso, &[]), "é\n".as_bytes());
    assert_eq!(written(iso, &["--encoding", "cp1253"]), "ι\n".as_bytes());
    let declared = [b"{$codepage cp866}", &iso[..]].concat();
    assert_eq!(written(&declared, &[]), "щ\n".as_bytes());
    assert_eq!(written(&declared, &["--encoding", "KOI8-R"]), "И\n".as_bytes());
    assert_eq!(written("begin write('é') end.".as_bytes(), &["--encoding", "866"]), "é".as_bytes());
    assert_eq!(
        written(b"begin write('\xe9', length('\xe9')) end.", &["--encoding", "866"]),
        b"\xe91"
    );
    command(folder_with(&[]).path(), &["run", "p.pas", "--encoding", "1255"]).assert().code(2);
}

#[test]
fn errors_traces_and_reports_show_the_letters_of_a_code_page() {
    let text = "var s: string; c: char; n: byte; begin s := 'Введите число'; c := s[4]; writeln(s); read(n) end.";
    let folder =
        folder_with(&[("right.in", "1"), ("right.out", "Введите число\n"), ("wrong.out", "?\n")]);
    for (name, text) in [("p.pas", text), ("wrong.in", "1 два")] {
        std::fs::write(folder.path().join(name), in_page("1251", text)).unwrap();
    }
    let shown = |arguments: &[&str]| {
        let ran = command(folder.path(), arguments)
            .write_stdin(in_page("1251", "пять"))
            .output()
            .unwrap();
        String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned()
    };
    let expect = |arguments: &[&str], parts: &[&str]| {
        let shown = shown(arguments);
        assert!(parts.iter().all(|part| shown.contains(part)), "{shown}");
    };

    expect(&["run", "p.pas"], &["found `пять`", "s = 'Введите число'", "c = 'д'"]);
    expect(&["trace", "p.pas", "-o", "-"], &["\"Введите число\\n\"", "\"пять\""]);
    expect(
        &["test", "p.pas", "--cases", "."],
        &["is `Введите число`, not `?`", "1 два", "the program writes Windows-1251"],
    );
}

#[test]
fn a_file_is_found_by_the_letters_of_its_name() {
    let folder = folder_with(&[("данные.txt", "7")]);
    let text =
        "var t: text; n: byte; begin assign(t, 'данные.txt'); reset(t); read(t, n); write(n) end.";
    std::fs::write(folder.path().join("p.pas"), in_page("1251", text)).unwrap();
    command(folder.path(), &["run", "p.pas"]).assert().success().stdout("7");
}

#[test]
fn from_pascal_writes_the_letters_of_a_code_page() {
    let text = "{$codepage cp866} const title = 'Итог'; var s: string; c: char; { конец }
        begin s := 'я'; writeln('Имя':5, '═', title:4, s + 'ж', s = 'я');
        c := 'д'; write(ord(c)) end.";
    let program = file("p.pas", in_page("866", text)).under_fpc_rules().program();
    let conversion = program.conversion().unwrap();
    assert!(conversion.text.contains("конец"));
    file("p.rat", conversion.text).prints("  Имя═ИтогяжTRUE\n164");
    assert_eq!(
        Vec::from_iter(conversion.warnings.iter().map(|found| found.location().line)),
        [1, 3]
    );
}
