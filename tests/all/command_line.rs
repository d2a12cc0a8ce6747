//! The binary: streams, files, flags and exit statuses.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::support::{command, folder_with, read};

/// The status, output and messages of a command on a file `p.rat`.
fn outcome(text: &str, arguments: &[&str]) -> (i32, String, String) {
    let folder = folder_with(&[("p.rat", text)]);
    let ran = command(folder.path(), arguments).output().unwrap();
    (
        ran.status.code().unwrap(),
        String::from_utf8(ran.stdout).unwrap(),
        String::from_utf8(ran.stderr).unwrap(),
    )
}

#[test]
fn each_exit_status() {
    let run = |text| outcome(text, &["run", "p.rat"]);
    assert_eq!(run("write ('a')"), (0, "a".to_owned(), String::new()));
    assert_eq!(run("write ('a') abort"), (4, "a".to_owned(), String::new()));
    assert!(matches!(run("write ('a', b)"), (1, output, _) if output.is_empty()));
    assert!(matches!(run("write ('a', 1 div 0)"), (3, output, _) if output == "a"));
    for arguments in [
        &["run", "missing.rat"][..],
        &["run", "."],
        &["run"],
        &["run", "p.rat", "--file", "f=x"],
        &["run", "p.rat", "--timeout", "0"],
        &["explain", "x"],
    ] {
        assert!(
            matches!(outcome("skip", arguments), (2, _, said) if said.starts_with("error: ")),
            "{arguments:?}"
        );
    }
}

#[test]
fn check_reports_every_file_and_fails_with_the_gravest_status() {
    let (status, _, said) =
        outcome("x", &["check", "--message-format", "short", "gone.rat", "p.rat"]);
    assert_eq!(
        (status, said.lines().nth(1)),
        (2, Some("p.rat:1:1: error[undeclared]: `x` is not declared"))
    );
}

#[test]
fn json_messages_have_their_fields() {
    let message = |text, verb| {
        serde_json::from_str::<Value>(
            &outcome(text, &["--message-format", "json", verb, "p.rat"]).2,
        )
        .unwrap()
    };
    insta::assert_snapshot!(format!(
        "{:#}\n{:#}",
        message("totl := 1  total = var integer", "check"),
        message("p (0)  p (n = val integer) = { write (1 div n) }", "run")
    ));
}

#[test]
fn run_shows_only_warnings_of_wrong_results_and_denying_makes_all_fail() {
    assert_eq!(outcome("skip  n = 1", &["run", "p.rat"]), (0, String::new(), String::new()));
    assert!(
        matches!(outcome("skip  n = 1", &["check", "p.rat"]), (0, _, said) if said.contains("[unused]"))
    );
    assert!(
        matches!(outcome("write (true or true and true)", &["run", "p.rat"]), (0, _, said) if said.contains("[mixed-and-or]"))
    );
    for verb in ["check", "run", "translate"] {
        assert!(
            matches!(outcome("write (1)  n = 1", &[verb, "p.rat", "--deny-warnings"]), (1, output, _) if output.is_empty())
        );
    }
}

#[test]
fn the_language_comes_from_the_extension_or_the_flag() {
    let pascal = "program p(output); begin write('p') end.";
    let folder = folder_with(&[("a.PP", pascal), ("a.txt", pascal)]);
    command(folder.path(), &["run", "a.PP"]).assert().success().stdout("p");
    command(folder.path(), &["run", "a.txt"]).assert().code(2);
    command(folder.path(), &["run", "a.txt", "--lang", "pascal"]).assert().success().stdout("p");
    command(folder.path(), &["run", "-"]).write_stdin("write ('r')").assert().success().stdout("r");
    command(folder.path(), &["from-pascal", "-"])
        .write_stdin(pascal)
        .assert()
        .success()
        .stdout("write ('p')\n");
}

#[test]
fn an_output_file_is_written_whole_or_not_at_all_and_never_over_a_source() {
    let module = "module n = 1 export n";
    let folder = folder_with(&[
        ("good.rat", "write (m.n)  import m"),
        ("m.rat", module),
        ("bad.rat", "x"),
        ("out.pas", "kept"),
    ]);
    let translate =
        |source, out| command(folder.path(), &["translate", source, "-o", out]).assert();
    translate("bad.rat", "out.pas").code(1);
    translate("good.rat", "./good.rat").code(2);
    translate("good.rat", "m.rat").code(2);
    translate("good.rat", "no/such/folder.pas").code(2);
    assert_eq!(
        [read(&folder.path().join("out.pas")), read(&folder.path().join("m.rat"))],
        ["kept", module]
    );
    translate("good.rat", "out.pas").success().stdout("");
    assert!(read(&folder.path().join("out.pas")).contains("\nprogram good"));
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn a_source_that_comes_from_standard_input_is_not_replaced_either() {
    let folder = folder_with(&[("p.rat", "skip")]);
    let path = folder.path().join("p.rat");
    let ended = std::process::Command::new(env!("CARGO_BIN_EXE_ratpas"))
        .args(["translate", "-", "-o"])
        .arg(&path)
        .stdin(std::fs::File::open(&path).unwrap())
        .output()
        .unwrap();
    assert_eq!((ended.status.code(), read(&path).as_str()), (Some(2), "skip"));
}

#[test]
fn bound_files_are_read_and_written_even_if_the_run_then_fails() {
    let text = "reset (source) read (source, n) rewrite (log) write (log, n + 1:1) read (source, n)  source, log = var text  n = var integer";
    let folder = folder_with(&[("p.rat", text), ("in.txt", "41\r\n")]);
    command(folder.path(), &["run", "p.rat", "--file", "source=in.txt", "--file", "LOG=out.txt"])
        .assert()
        .code(3);
    assert_eq!(read(&folder.path().join("out.txt")), "42");
    command(folder.path(), &["run", "p.rat", "--file", "source=gone.txt"]).assert().code(2);
}

#[test]
fn output_stops_exactly_at_its_limit_with_a_post_mortem() {
    let run = |text, limit| outcome(text, &["run", "p.rat", "--max-output", limit]);
    let (status, output, said) =
        run("p (7)  p (n = val integer) = { while true write (n:1) }", "1");
    assert_eq!((status, output.len()), (3, 1 << 20));
    assert!(said.contains("[output-limit]") && said.contains("1 MiB") && said.contains("n = 7"));
    assert_eq!(run("write ('abc')", "3B"), (0, "abc".to_owned(), String::new()));
    assert!(matches!(run("write ('abc')", "2B"), (3, output, _) if output == "ab"));
    assert!(matches!(run("write (1:maxint)", "0.5K"), (3, output, _) if output.len() == 512));
    for wrong in ["0", "1x", "K", "nan"] {
        assert_eq!(run("skip", wrong).0, 2);
    }
}

#[test]
fn bound_files_count_towards_the_limit_of_output() {
    let text = "rewrite (f)  fill  f = var text  fill = { while true writeln (f, 1) }";
    let folder = folder_with(&[("p.rat", text)]);
    command(folder.path(), &["run", "p.rat", "--file", "f=f.txt", "--max-output", "2K"])
        .assert()
        .code(3);
    assert_eq!(read(&folder.path().join("f.txt")).len(), 2048);
}

#[test]
fn check_and_fmt_take_the_sources_in_a_folder() {
    let folder = folder_with(&[("b10.rat", "write(x)"), ("notes.txt", "x"), (".hidden.rat", "(")]);
    let inner = folder.path().join("b9");
    std::fs::create_dir(&inner).unwrap();
    std::fs::write(inner.join("c.PAS"), "program c(output); begin x end.").unwrap();
    let places = |flags: &[&str]| {
        let mut check = command(folder.path(), &["check", ".", "--message-format=short"]);
        let said = String::from_utf8(check.args(flags).output().unwrap().stderr).unwrap();
        said.lines()
            .map(|line| line.split(':').next().unwrap().replace('\\', "/"))
            .collect::<Vec<_>>()
    };
    assert_eq!(places(&[]), ["./b9/c.PAS", "./b10.rat"]);
    assert_eq!(places(&["--lang", "pascal"]), ["./b9/c.PAS"]);
    command(folder.path(), &["fmt", "--check", "."]).assert().code(1);
    command(folder.path(), &["fmt", "."]).assert().success();
    assert_eq!(read(&folder.path().join("b10.rat")), "write (x)\n");
    command(folder.path(), &["fmt", "b9"]).assert().code(2);
}

#[test]
fn colour_follows_the_environment() {
    let folder = folder_with(&[("p.rat", "x")]);
    let is_coloured = |variables: &[(&str, &str)]| {
        command(folder.path(), &["check", "p.rat"])
            .env_remove("NO_COLOR")
            .envs(variables.iter().copied())
            .output()
            .unwrap()
            .stderr
            .contains(&0x1b)
    };
    assert!(
        !is_coloured(&[])
            && is_coloured(&[("CLICOLOR_FORCE", "1")])
            && !is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")])
    );
}

#[test]
fn help_has_an_example_for_each_command() {
    let help = outcome("", &["--help"]).1;
    let commands = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .map_while(|line| line.split_whitespace().next());
    for name in commands.filter(|&name| name != "help") {
        assert!(outcome("", &[name, "--help"]).1.contains("Example"), "{name}");
    }
    assert_eq!(outcome("", &["--version"]).1, format!("ratpas {}\n", env!("CARGO_PKG_VERSION")));
    assert!(outcome("", &["completions", "bash"]).1.contains("from-pascal"));
}

/// Starts a run with open pipes, and waits until it has printed `?`.
fn start(text: &str, flags: &[&str]) -> Child {
    let folder = folder_with(&[("p.rat", text)]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_ratpas"));
    command.current_dir(&folder).args(["run", "p.rat"]).args(flags);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut prompt = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"?");
    child
}

/// The status, the rest of the output and the messages. Standard input stays open meanwhile.
fn finish(mut child: Child) -> (Option<i32>, String, String) {
    let _input = child.stdin.take();
    let ended = child.wait_with_output().unwrap();
    (
        ended.status.code(),
        String::from_utf8(ended.stdout).unwrap(),
        String::from_utf8(ended.stderr).unwrap(),
    )
}

const ASKING: &str = "write ('?') readln (n) write (n:1)  n = var integer";

#[test]
fn a_prompt_shows_before_the_program_waits_and_one_line_is_enough() {
    let mut child = start(ASKING, &["--timeout", "60"]);
    child.stdin.as_mut().unwrap().write_all(b"7\n").unwrap();
    assert_eq!(finish(child), (Some(0), "7".to_owned(), String::new()));
}

#[test]
fn a_timeout_ends_a_wait_for_input() {
    assert!(
        matches!(finish(start(ASKING, &["--timeout", "0.3"])), (Some(3), _, said) if said.contains("time limit") && said.contains("p.rat:1"))
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_says_where_the_program_was() {
    let child = start(ASKING, &[]);
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(
        matches!(finish(child), (Some(3), _, said) if said.contains("interrupted") && said.contains("n = undefined"))
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = start("while true write ('?')", &[]);
    drop(child.stdout.take());
    assert_eq!(finish(child), (Some(0), String::new(), String::new()));
}

#[test]
fn wrong_arguments_are_reported_in_the_format_that_they_ask_for() {
    let folder = folder_with(&[]);
    let ran = command(folder.path(), &["run", "--fast", "--message-format=json"]).output().unwrap();
    let message: serde_json::Value = serde_json::from_slice(&ran.stderr).unwrap();
    assert_eq!((ran.status.code(), &message["code"]), (Some(2), &"usage".into()));
    assert!(message["message"].as_str().unwrap().contains("--fast"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_tight_limit_of_address_space_gives_a_message_or_a_run() {
    let text =
        "var n, i: longint; begin read(n); for i := 1 to 3000000 do n := n xor i; write(n) end.";
    let folder = folder_with(&[("p.pas", text)]);
    let statuses = (6..=40).map(|tens| {
        let script = format!("ulimit -v {tens}0000; exec \"$0\" run --timeout 100 p.pas");
        let mut shell = assert_cmd::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_ratpas")]).current_dir(&folder);
        let ran = shell.write_stdin("1").output().unwrap();
        let said = String::from_utf8_lossy(&ran.stderr);
        assert!(
            ran.stdout == b"3000001"
                || said.starts_with("error")
                || said.contains("error while loading"),
            "{tens}: {said}"
        );
        ran.status.code().unwrap()
    });
    let statuses = Vec::from_iter(statuses);
    assert!(statuses.contains(&2) && statuses.ends_with(&[0]), "{statuses:?}");
}
