//! A program's files stay inside its folder, and its sources stay as they are.

use std::path::Path;

use tempfile::TempDir;

use crate::support::{command, folder_with, read};

/// A folder with a file `secret.txt`, and beside that the folder `work`, which has `data/in.txt`.
fn folders() -> TempDir {
    let outer = folder_with(&[("secret.txt", "secret\n")]);
    std::fs::create_dir_all(outer.path().join("work/data")).unwrap();
    std::fs::write(outer.path().join("work/data/in.txt"), "inside\n").unwrap();
    outer
}

/// Runs `work/p.pas` in `work`, and gives the status, the output and the messages.
fn run(outer: &Path, statements: &str, flags: &[&str]) -> (i32, String, String) {
    let text = format!(
        "uses sysutils; var t: text; f: file of char; s: string; c: char;\nbegin {statements} end."
    );
    std::fs::write(outer.join("work/p.pas"), &text).unwrap();
    let ran = command(&outer.join("work"), &["run", "p.pas"]).args(flags).output().unwrap();
    assert_eq!(read(&outer.join("work/p.pas")), text);
    assert_eq!(read(&outer.join("secret.txt")), "secret\n");
    let [output, messages] =
        [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (ran.status.code().unwrap(), output, messages)
}

fn showing(path: &str) -> String {
    format!("assign(t, '{path}'); reset(t); readln(t, s); write(s)")
}

#[track_caller]
fn assert_refused(outer: &Path, statements: &str, flags: &[&str], words: &str) {
    let (status, output, messages) = run(outer, statements, flags);
    let is_refused = messages.contains("forbidden-path") && messages.contains(words);
    assert!((status, &*output) == (3, "") && is_refused, "{statements}\n{messages}");
}

#[test]
fn paths_inside_the_folder_are_reached() {
    let outer = folders();
    let absolute = outer.path().join("work/data/in.txt");
    for path in ["data/in.txt", "./data/../data/in.txt", absolute.to_str().unwrap()] {
        assert_eq!(run(outer.path(), &showing(path), &[]).1, "inside");
    }
    assert_eq!(run(outer.path(), &showing("in.txt"), &["--dir", "data"]).1, "inside");
    assert_eq!(run(outer.path(), &showing("secret.txt"), &["--dir", ".."]).1, "secret");
    assert_eq!(run(outer.path(), "", &["--dir", "missing"]).0, 2);
}

#[test]
fn no_routine_leads_outside_even_with_checks_off() {
    let outer = folders();
    let absolute = outer.path().join("secret.txt");
    for path in ["../secret.txt", "data/../../secret.txt", absolute.to_str().unwrap()] {
        for routine in
            ["reset(t)", "rewrite(t)", "append(t)", "erase(t)", "rename(t, 'x')", "reset(f)"]
        {
            let statements = format!("{{$I-}} assign(t, '{path}'); assign(f, '{path}'); {routine}");
            assert_refused(outer.path(), &statements, &[], "--dir");
        }
        for call in ["fileexists(", "deletefile(", "renamefile('data/in.txt', "] {
            assert_refused(outer.path(), &format!("write({call}'{path}'))"), &[], "--dir");
        }
    }
    assert_refused(outer.path(), &showing("data/in.txt"), &["--no-files"], "--no-files");
}

#[test]
#[cfg(unix)]
fn no_link_leads_outside() {
    let outer = folders();
    let link = |target: &str, name: &str| {
        std::os::unix::fs::symlink(target, outer.path().join("work").join(name)).unwrap()
    };
    link("../secret.txt", "file");
    link("..", "up");
    link("../new.txt", "dangling");
    link("data/in.txt", "harmless");
    for path in ["file", "up/secret.txt", "dangling"] {
        assert_refused(outer.path(), &showing(path), &[], "--dir");
        assert_refused(outer.path(), &format!("assign(t, '{path}'); rewrite(t)"), &[], "--dir");
    }
    assert!(!outer.path().join("new.txt").exists());
    assert_eq!(run(outer.path(), &showing("harmless"), &[]).1, "inside");
}

#[test]
fn a_source_is_read_but_not_changed_under_any_name() {
    let outer = folders();
    assert_eq!(run(outer.path(), "assign(f, 'p.pas'); reset(f); read(f, c); write(c)", &[]).1, "u");
    std::fs::hard_link(outer.path().join("work/p.pas"), outer.path().join("work/alias")).unwrap();
    for path in ["p.pas", "data/../p.pas", "alias"] {
        for routine in [
            "rewrite(t)",
            "append(t)",
            "erase(t)",
            "rename(t, 'x')",
            "reset(f); write(f, 'x')",
            "reset(f); truncate(f)",
        ] {
            let statements = format!("assign(t, '{path}'); assign(f, '{path}'); {routine}");
            assert_refused(outer.path(), &statements, &[], "source");
        }
        assert_refused(
            outer.path(),
            &format!("renamefile('data/in.txt', '{path}')"),
            &[],
            "source",
        );
    }
}

#[test]
fn a_file_that_is_never_closed_keeps_what_was_written() {
    let outer = folders();
    for (ending, status) in
        [("", 0), ("halt(2)", 4), ("s := ''; write(s[1])", 3), ("assign(t, 'other')", 0)]
    {
        let statements = format!("assign(t, 'log.txt'); rewrite(t); write(t, 'kept'); {ending}");
        assert_eq!(run(outer.path(), &statements, &[]).0, status);
        assert_eq!(read(&outer.path().join("work/log.txt")), "kept");
    }
}

#[test]
fn a_position_past_the_end_counts_against_the_limit_of_output() {
    for last in ["write(f, c)", "truncate(f)", "c := chr(filesize(f)); write(f, c)"] {
        let outer = folders();
        let statements = format!("assign(f, 'big'); rewrite(f); seek(f, 400000000); {last}");
        let (status, _, messages) = run(outer.path(), &statements, &["--max-output", "1"]);
        assert!(status == 3 && messages.contains("output-limit"), "{messages}");
        assert_eq!(outer.path().join("work/big").metadata().unwrap().len(), 0);
    }
}

#[test]
fn words_go_after_two_dashes_and_stderr_goes_to_standard_error() {
    let outer = folders();
    let statements = "write(paramcount, paramstr(0), paramstr(2)); write(stderr, paramstr(1))";
    let expected = (0, "2p.pas--b c".to_owned(), "a".to_owned());
    assert_eq!(run(outer.path(), statements, &["--", "a", "--b c"]), expected);
    assert_eq!(run(outer.path(), statements, &["a"]).0, 2);
}

#[test]
fn a_code_from_halt_is_reported() {
    let outer = folders();
    for statements in ["halt(7)", "exitcode := 7"] {
        let (status, _, messages) = run(outer.path(), statements, &[]);
        assert!(status == 4 && messages.contains("code 7"), "{messages}");
    }
    assert_eq!(run(outer.path(), "write(1); halt; write(2)", &[]), (0, "1".into(), String::new()));
}

#[test]
fn a_path_may_be_written_as_on_windows() {
    let outer = folders();
    for path in [r"data\in.txt", r".\DATA\In.TXT", r"data\..\data/in.txt"] {
        assert_eq!(run(outer.path(), &showing(path), &[]).1, "inside", "{path}");
    }
    run(outer.path(), r"assign(t, 'data\out.txt'); rewrite(t); write(t, 1)", &[]);
    assert_eq!(read(&outer.path().join("work/data/out.txt")), "1");
    assert_refused(outer.path(), &showing(r"..\secret.txt"), &[], "--dir");
    assert_refused(outer.path(), r"assign(t, 'data\..\P.PAS'); rewrite(t)", &[], "source");
}

#[test]
#[cfg(unix)]
fn a_backslash_stays_part_of_a_name_that_has_it_or_that_names_no_folder() {
    let outer = folders();
    std::fs::write(outer.path().join(r"work/data\in.txt"), "own").unwrap();
    assert_eq!(run(outer.path(), &showing(r"data\in.txt"), &[]).1, "own");
    run(outer.path(), r"assign(t, 'c:\tp\out.txt'); rewrite(t); write(t, 1)", &[]);
    assert_eq!(read(&outer.path().join(r"work/c:\tp\out.txt")), "1");
}

#[test]
#[cfg(windows)]
fn no_other_spelling_reaches_a_device_a_drive_or_a_source() {
    let outer = folders();
    let writing = |path: &str| format!("assign(t, '{path}'); rewrite(t)");
    for path in [
        "CON",
        "nul.txt",
        r"data\Com1 ",
        "conout$",
        r"y:\x.txt",
        "y:x.txt",
        r"\\.\nul",
        "p.pas:stream",
    ] {
        assert_refused(outer.path(), &writing(path), &[], "--dir");
    }
    for path in ["P.PAS", "p.pas. "] {
        assert_refused(outer.path(), &writing(path), &[], "source");
    }
    let absolute = outer.path().join(r"work\data\in.txt").to_str().unwrap().to_uppercase();
    assert_eq!(run(outer.path(), &showing(&absolute), &[]).1, "inside");
}

#[test]
#[cfg(windows)]
fn a_file_that_another_program_holds_is_an_error_and_stays_whole() {
    use std::os::windows::fs::OpenOptionsExt;

    let text = "var t: text; begin assign(t, 'held.rat'); {$I-} rewrite(t); write(ioresult); {$I+} reset(t) end.";
    let folder = folder_with(&[("p.pas", text), ("held.rat", "write(1)")]);
    let path = folder.path().join("held.rat");
    let holder = std::fs::File::options().read(true).share_mode(0).open(&path).unwrap();

    command(folder.path(), &["run", "p.pas"]).assert().code(3).stdout("5");
    command(folder.path(), &["translate", "p.pas", "-o", "held.rat"]).assert().code(2);
    command(folder.path(), &["fmt", "held.rat"]).assert().code(2);
    drop(holder);
    assert_eq!(std::fs::read(path).unwrap(), b"write(1)");
}
