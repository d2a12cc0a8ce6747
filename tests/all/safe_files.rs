//! No command loses data: not through a binding, a link, a redirection or a time limit.
#![cfg(unix)]

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::io::{ErrorKind, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::support::{command, folder_with, read};

const RATPAS: &str = env!("CARGO_BIN_EXE_ratpas");
const COPYING: &str = "reset (old) rewrite (fresh) read (old, n) writeln (fresh, n:1)
old, fresh = var text  n = var integer";
const UNTIDY: &str = "writeln(1+2)";
const TIDY: &str = "writeln (1 + 2)\n";
/// The user and the group `nobody`.
const NOBODY: u32 = 65534;

/// The status and the messages of a line of shell, in which `ratpas` is the binary.
fn shell(folder: &Path, line: &str) -> (i32, String) {
    let script = format!("ratpas() {{ \"$0\" \"$@\"; }}; {line}");
    let ran =
        Command::new("sh").args(["-c", &script, RATPAS]).current_dir(folder).output().unwrap();
    (ran.status.code().unwrap(), String::from_utf8(ran.stderr).unwrap())
}

/// A folder in which `data` has several names, and `future` would have two.
fn folder_of_links() -> TempDir {
    let folder = folder_with(&[("p.rat", COPYING), ("data", "7\n")]);
    let at = |name| folder.path().join(name);
    fs::hard_link(at("data"), at("hard")).unwrap();
    for (target, link) in [("data", "soft"), ("future", "dangling"), (".", "here")] {
        symlink(target, at(link)).unwrap();
    }
    folder
}

#[test]
fn a_run_that_would_write_over_what_it_needs_is_refused_before_it_starts() {
    let folder = folder_of_links();
    for (line, reason) in [
        ("run p.rat --file old=data --file fresh=data", "one file"),
        ("run p.rat --file fresh=./data --file old=here/data", "one file"),
        ("run p.rat --file old=hard --file fresh=soft", "one file"),
        ("run p.rat --file old=future --file fresh=here/dangling", "one file"),
        ("run p.rat --file input=data --file output=hard", "one file"),
        ("run p.rat --file old=data --file fresh=here/p.rat", "the source p.rat"),
        ("run - --file old=data --file fresh=p.rat < p.rat", "the source <stdin>"),
        ("run p.rat --file fresh=soft < data", "the standard input"),
        ("trace p.rat --file old=data -o hard", "bound to `old`"),
        ("trace p.rat --file old=data --file fresh=future -o dangling", "bound to `fresh`"),
        ("trace p.rat -o data < soft", "the standard input"),
    ] {
        let (status, said) = shell(folder.path(), &format!("ratpas {line}"));
        assert!(status == 2 && said.contains(reason), "{line}: {status} {said}");
        assert_eq!(["p.rat", "data"].map(|name| read(&folder.path().join(name))), [COPYING, "7\n"]);
        assert!(!folder.path().join("future").exists(), "{line}");
    }
}

#[test]
fn a_file_that_is_written_through_a_parameter_counts_as_written() {
    let text = "clear (b)  a, b = var text  clear (f = var text) = { rewrite (f) }";
    let folder = folder_with(&[("p.rat", text)]);
    command(folder.path(), &["run", "p.rat", "--file", "b=p.rat"]).assert().code(2);
    assert_eq!(read(&folder.path().join("p.rat")), text);
}

#[test]
fn reading_one_file_twice_or_a_source_loses_nothing_and_is_allowed() {
    let text = "reset (a) reset (b) rewrite (c) rewrite (d) write (a^, b^)  a, b, c, d = var text";
    let folder = folder_with(&[("p.rat", text)]);
    let flags = "--file a=p.rat --file b=p.rat --file c=/dev/null --file d=/dev/null";
    command(folder.path(), &["run", "p.rat"])
        .args(flags.split(' '))
        .assert()
        .success()
        .stdout("rr");
}

#[test]
fn a_stream_that_the_shell_has_opened_is_written_through() {
    for (line, added) in [
        ("translate p.rat -o /dev/stdout >> log", "{$mode iso}"),
        ("translate p.rat -o /dev/stderr 2>> log", "{$mode iso}"),
        ("translate p.rat -o /dev/fd/3 3>> log", "{$mode iso}"),
        ("translate p.rat -o log >> log", "{$mode iso}"),
        ("trace p.rat --file old=data -o /dev/stdout >> log", "<!"),
        ("run p.rat --file old=data --file fresh=/dev/stdout >> log", "7\n"),
        ("run p.rat --file old=data --file fresh=/dev/fd/3 3>> log", "7\n"),
    ] {
        let folder = folder_with(&[("p.rat", COPYING), ("data", "7\n"), ("log", "before\n")]);
        assert_eq!(shell(folder.path(), &format!("ratpas {line}")).0, 0, "{line}");
        assert!(
            read(&folder.path().join("log")).starts_with(&format!("before\n{added}")),
            "{line}"
        );
    }
}

#[test]
fn a_bound_path_need_not_be_unicode() {
    let folder = folder_with(&[("p.rat", COPYING), ("data", "7\n")]);
    let mut run = command(folder.path(), &["run", "p.rat", "--file", "old=data", "--file"]);
    run.arg(OsStr::from_bytes(b"fresh=caf\xe9=1")).assert().success();
    assert_eq!(read(&folder.path().join(OsStr::from_bytes(b"caf\xe9=1"))), "7\n");
}

#[test]
fn links_survive_the_writing_of_their_file() {
    let folder = folder_of_links();
    let at = |name| folder.path().join(name);
    for (source, out) in [("p.rat", "soft"), ("q.rat", "hard"), ("q.rat", "dangling")] {
        fs::write(at("q.rat"), "skip").unwrap();
        let translating = || command(folder.path(), &["translate", source]);
        translating().args(["-o", out]).assert().success();
        translating().assert().stdout(read(&at(out)));
        assert_eq!(read(&at("data")), read(&at("hard")));
    }
    assert!(at("soft").is_symlink() && at("dangling").is_symlink() && at("future").is_file());
    symlink("circle", at("circle")).unwrap();
    command(folder.path(), &["translate", "p.rat", "-o", "circle"]).assert().code(2);
}

#[test]
fn a_file_that_cannot_grow_stays_as_it_was() {
    let text = "writeln(1)".repeat(500);
    let folder = folder_with(&[("alone.rat", &text), ("linked.rat", &text)]);
    fs::hard_link(folder.path().join("linked.rat"), folder.path().join("twin")).unwrap();
    for name in ["alone.rat", "linked.rat"] {
        let line = format!("trap '' XFSZ; ulimit -f 10; ratpas fmt {name}");
        assert_eq!(shell(folder.path(), &line).0, 2);
        assert_eq!(read(&folder.path().join(name)), text);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn is_superuser() -> bool {
    tempfile::tempfile().unwrap().metadata().unwrap().uid() == 0
}

/// The status of `fmt p.rat` for an ordinary user. Permissions mean nothing to the superuser,
/// whose test therefore runs a copy of the binary as `nobody`.
fn format_as_ordinary_user(folder: &Path) -> i32 {
    let programs = folder_with(&[]);
    set_mode(programs.path(), 0o755);
    let copy = programs.path().join("ratpas");
    // Another process copies it, as a file that this one has had open for writing may not run.
    assert!(Command::new("cp").arg(RATPAS).arg(&copy).status().unwrap().success());
    let mut format = Command::new(copy);
    if is_superuser() {
        format.uid(NOBODY).gid(NOBODY);
    }
    format.args(["fmt", "p.rat"]).current_dir(folder).output().unwrap().status.code().unwrap()
}

#[test]
fn it_is_the_file_that_must_be_writable_and_not_its_folder() {
    for (folder_mode, file_mode, status, text) in [
        (0o555, 0o666, 0, TIDY),
        (0o1777, 0o666, 0, TIDY),
        (0o777, 0o444, 2, UNTIDY),
        (0o777, 0o464, 2, UNTIDY),
    ] {
        let folder = folder_with(&[("p.rat", UNTIDY)]);
        let file = folder.path().join("p.rat");
        set_mode(&file, file_mode);
        set_mode(folder.path(), folder_mode);
        let owner = file.metadata().unwrap().uid();
        assert_eq!((format_as_ordinary_user(folder.path()), &*read(&file)), (status, text));
        assert_eq!(file.metadata().unwrap().uid(), owner);
        set_mode(folder.path(), 0o700);
    }
}

#[test]
fn a_file_keeps_its_owner_its_mode_and_its_attributes() {
    let folder = folder_with(&[("plain.rat", UNTIDY), ("marked.rat", UNTIDY)]);
    let files = ["plain.rat", "marked.rat"].map(|name| folder.path().join(name));
    // Only the superuser can give a file away, and not every file system has attributes.
    if is_superuser() {
        chown(&files[0], Some(NOBODY), Some(NOBODY)).unwrap();
    }
    if let Err(error) = xattr::set(&files[1], "user.mark", b"10") {
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
    }
    set_mode(&files[0], 0o640);
    let properties = || {
        files.each_ref().map(|file| {
            let found = file.metadata().unwrap();
            (found.uid(), found.gid(), found.mode(), xattr::get(file, "user.mark").ok())
        })
    };
    let before = properties();
    command(folder.path(), &["fmt", "plain.rat", "marked.rat"]).assert().success();
    assert_eq!(properties(), before);
    assert_eq!(files.each_ref().map(|file| read(file)), [TIDY; 2]);
}

fn start_with_unread_output(folder: &Path, arguments: &[&str]) -> std::process::Child {
    let mut command = Command::new(RATPAS);
    command.current_dir(folder).args(arguments).args(["--timeout", "0.5"]);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
}

#[test]
fn the_time_limit_ends_a_blocked_program_but_never_cuts_off_a_page() {
    let folder = folder_with(&[("p.rat", "while true writeln ('once more')")]);
    let mut trace = start_with_unread_output(folder.path(), &["trace", "p.rat"]);
    let mut page = trace.stdout.take().unwrap();
    page.read_exact(&mut [0]).unwrap();

    // A watchdog acts after one whole period of idleness, so within two of its start.
    for _ in 0..2 {
        let mut run = start_with_unread_output(folder.path(), &["run", "p.rat"]);
        assert_eq!(run.wait().unwrap().code(), Some(3));
    }
    assert_eq!(trace.try_wait().unwrap(), None);
    assert!(std::io::read_to_string(page).unwrap().trim_end().ends_with("</html>"));
    trace.wait().unwrap();
}
