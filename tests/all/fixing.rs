//! `check --fix` and `--require-discipline`.

use std::fs;

use ratpas::{CheckOptions, Source};

use crate::support::{command, files_in, folder_with, rat, read};

fn fixed(name: &str, bytes: impl Into<Vec<u8>>) -> Vec<u8> {
    ratpas::fix(&Source::new(name, bytes), &CheckOptions::default()).source.bytes
}

fn fixed_text(text: &str) -> String {
    String::from_utf8(fixed("test.rat", text)).unwrap()
}

const NESTED: &str = "n := 0;
for i := 1 to 3 do
   for j := 1 to i do
      if j % 2 == 1 then n += j;
while n > 4 do n := n - 1;
writeln (\"n is\", n:2); /* done */

n, i, j : integer;
";

#[test]
fn one_fix_uncovers_the_next_until_the_program_runs() {
    let text = fixed_text(NESTED);
    rat(&text).prints("n is 4\n");
    assert!(text.contains("(* done *)") && !text.contains("free"), "{text}");
    assert_eq!(fixed_text(&text), text);
}

#[test]
fn else_if_becomes_elif_inside_a_loop_too() {
    let text = fixed_text(
        "for i := 1 to 3\n   if i = 1 write ('a')\n   else if i = 2 write ('b')\n   else writeln ('c')\ni = var integer",
    );
    assert!(text.contains("elif") && !text.contains("else if"), "{text}");
    rat(&text).prints("abc\n");
}

#[test]
fn pascal_is_mended_too() {
    let text =
        "program p(output);\nvar n: integer;\nbegin\n  n = 1\n  while n != 1 then n := 1\nend;";
    let expected =
        "program p(output);\nvar n: integer;\nbegin\n  n := 1;\n  while n <> 1 do n := 1\nend.";
    assert_eq!(String::from_utf8(fixed("p.pas", text)).unwrap(), expected);
}

#[test]
fn a_semicolon_before_else_goes_where_one_if_can_be_meant() {
    let after_fixing = |body: &str| {
        let text = fixed("p.pas", format!("program p(input, output); begin\n{body}\nend."));
        String::from_utf8(text).unwrap()
    };
    for body in [
        "if eof then writeln; else writeln",
        "if eof then\n  writeln;\nelse if eoln then\n  writeln;\nelse writeln",
        "if eof then begin if eoln then writeln; writeln end;\nelse writeln",
    ] {
        let right = body.replace("; else", " else").replace(";\nelse", "\nelse");
        assert!(after_fixing(body).contains(&right), "{body}");
    }
    for body in [
        "if eof then if eoln then writeln; else writeln",
        "if eof then\n  writeln;\n  if eoln then writeln;\nelse writeln",
        "if eof then writeln else writeln; else writeln",
    ] {
        assert!(after_fixing(body).contains(body), "{body}");
    }
}

#[test]
fn a_guess_is_never_applied() {
    for text in [
        "writln (1)",
        "n := 7\nn := n // 2\nn = var integer",
        "n := 2\nn *= n + 1\nn = var integer",
        "switch 1\ncase 1\ncase 2 skip",
        "writeln (\"a\\n\")",
        "writeln ('unclosed)\nwriteln (1);",
        "writeln\nif eof\n   write (1)\n   write (2)",
        "writeln\nwhile eof unknown",
        "i := 2\nfor i := i to 3 write (i)\ni = var integer",
    ] {
        assert_eq!(fixed_text(text), text);
    }
}

#[test]
fn every_other_byte_stays() {
    let (wrong, right) = (
        "// é\r\nwrite ('é');\rwrite (1 != 2)\n\u{1a}",
        "// é\r\nwrite ('é')\rwrite (1 <> 2)\n\u{1a}",
    );
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        assert_eq!(fixed("test.rat", encode(wrong)), encode(right));
    }
    let with_returns = fixed_text(&NESTED.replace('\n', "\r\n"));
    assert_eq!(with_returns, fixed_text(NESTED).replace('\n', "\r\n"));
}

#[test]
fn fixing_comes_to_an_end_and_leaves_the_samples_alone() {
    for path in files_in("tests/mistakes") {
        let name = path.to_str().unwrap();
        let once = fixed(name, read(&path));
        assert_eq!(fixed(name, once.clone()), once, "{name}");
    }
    for path in files_in("samples").iter().filter(|path| ratpas::Language::of_path(path).is_some())
    {
        assert_eq!(fixed(path.to_str().unwrap(), read(path)), read(path).as_bytes());
    }
}

#[test]
fn the_command_writes_the_file_and_reports_what_is_left() {
    let folder = folder_with(&[("a.rat", "writeln (1);"), ("b.rat", "writeln (1); writln (2)")]);
    let check = |arguments: &[&str]| command(folder.path(), &[&["check"], arguments].concat());
    let said = check(&["a.rat"]).assert().code(1).get_output().stderr.clone();
    assert!(String::from_utf8(said).unwrap().contains("--fix"));
    check(&["--fix", "a.rat"]).assert().success().stdout("");
    let said = check(&["--fix", "b.rat"]).assert().code(1).get_output().stderr.clone();
    assert!(String::from_utf8(said).unwrap().contains("b.rat:1:13"));
    assert_eq!(fs::read(folder.path().join("a.rat")).unwrap(), b"writeln (1)");
    assert_eq!(fs::read(folder.path().join("b.rat")).unwrap(), b"writeln (1) writln (2)");
    check(&["--fix", "-"]).write_stdin("skip;").assert().success().stdout("skip");
    check(&["--fix", "-"]).write_stdin("skip").assert().success().stdout("skip");
}

#[test]
fn required_discipline_refuses_free_files_and_free_imports() {
    let folder = folder_with(&[
        ("free.rat", "(*$free*)\nwriteln"),
        ("user.rat", "writeln (part.n)\nimport part"),
        ("part.rat", "(*$free*)\nmodule n = 1 export n"),
        ("strict.rat", "writeln"),
    ]);
    for (name, status) in [("free.rat", 1), ("user.rat", 1), ("strict.rat", 0)] {
        command(folder.path(), &["check", name]).assert().success();
        for verb in ["check", "run", "translate"] {
            command(folder.path(), &[verb, name, "--require-discipline"]).assert().code(status);
        }
    }
}
