//! `crt` on a pseudo-terminal, whose screen an emulator keeps, and without a terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Termios, Winsize, tcgetattr, tcsetwinsize};
use serde_json::json;
use tempfile::TempDir;
use vt100::Color;

use super::with_every_unit;
use crate::dap_client::Debugger;
use crate::support::folder_with;

const PATIENCE: Timespec = Timespec { tv_sec: 60, tv_nsec: 0 };
const LAST_WORD: &str = "<ended>";

struct Session {
    master: File,
    slave: File,
    first_modes: Termios,
    child: Child,
    emulator: vt100::Parser,
    _folder: TempDir,
}

impl Session {
    fn start(statements: &str) -> Session {
        Session::of(
            format!("uses crt; var n: integer; s: string;\nbegin {statements} end.").as_bytes(),
        )
    }

    fn of(source: &[u8]) -> Session {
        let folder = folder_with(&[]);
        std::fs::write(folder.path().join("p.pas"), source).unwrap();
        Session::running(&[env!("CARGO_BIN_EXE_ratpas"), "run", "p.pas"], folder)
    }

    fn running(command: &[&str], folder: TempDir) -> Session {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let name = ptsname(&master, Vec::new()).unwrap();
        let slave = File::from(rustix::fs::open(name, flags, Mode::empty()).unwrap());
        tcsetwinsize(&slave, Winsize { ws_row: 30, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 })
            .unwrap();
        let first_modes = tcgetattr(&slave).unwrap();
        // A session of its own makes this the program's terminal, so that Ctrl-C is a signal.
        let child = Command::new("setsid")
            .arg("--ctty")
            .args(command)
            .args(["--message-format", "short"])
            .current_dir(&folder)
            .env_remove("NO_COLOR")
            .stdin(slave.try_clone().unwrap())
            .stdout(slave.try_clone().unwrap())
            .stderr(slave.try_clone().unwrap())
            .spawn()
            .unwrap();
        let emulator = vt100::Parser::new(30.try_into().unwrap(), 100.try_into().unwrap(), 0);
        Session { master: master.into(), slave, first_modes, child, emulator, _folder: folder }
    }

    fn wait_for(&mut self, text: &str) {
        while !self.emulator.screen().contents().contains(text) {
            let ready = poll(&mut [PollFd::new(&self.master, PollFlags::IN)], Some(&PATIENCE));
            assert_eq!(ready, Ok(1), "no {text:?} in {:?}", self.emulator.screen().contents());
            let mut bytes = [0; 4096];
            let length = self.master.read(&mut bytes).unwrap();
            self.emulator.process(&bytes[..length]);
            if bytes[..length].ends_with(b"\x1b[6n") {
                let (row, column) = self.emulator.screen().cursor_position();
                write!(self.master, "\x1b[{};{}R", row + 1, column + 1).unwrap();
            }
        }
    }

    fn answer(&mut self, prompt: &str, keys: &str) {
        self.wait_for(prompt);
        self.master.write_all(keys.as_bytes()).unwrap();
    }

    /// Waits for the end, and insists that the terminal is as it was.
    fn finish(&mut self) -> ExitStatus {
        let status = self.child.wait().unwrap();
        self.slave.write_all(LAST_WORD.as_bytes()).unwrap();
        self.wait_for(LAST_WORD);
        assert_eq!(
            format!("{:?}", tcgetattr(&self.slave).unwrap()),
            format!("{:?}", self.first_modes)
        );
        let screen = self.emulator.screen();
        assert_eq!((screen.fgcolor(), screen.bgcolor()), (Color::Default, Color::Default));
        assert!(!screen.hide_cursor());
        status
    }

    fn rows(&self) -> Vec<String> {
        let rows = self.emulator.screen().rows(0, 100);
        rows.map(|row| row.replace(LAST_WORD, "").trim_end().to_owned()).collect()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

#[test]
fn text_goes_where_the_cursor_is_in_its_colours() {
    let mut session = Session::start(
        "writeln('gone'); clrscr; gotoxy(5, 3); textcolor(yellow); textbackground(blue); write('Hi');
         normvideo; write(wherex, wherey, ' ', screenwidth, ' ', hi(windmax));
         textattr := red; gotoxy(1, 1); write('red and more'); gotoxy(4, 1); clreol",
    );
    assert!(session.finish().success());
    assert_eq!(session.rows()[..3], ["red", "", "    Hi73 100 29"]);
    let colors = |row, column| {
        session.emulator.screen().cell(row, column).map(|cell| (cell.fgcolor(), cell.bgcolor()))
    };
    assert_eq!(colors(2, 4), Some((Color::Idx(11), Color::Idx(4))));
    assert_eq!(colors(2, 6), Some((Color::Default, Color::Default)));
    assert_eq!(colors(0, 0), Some((Color::Idx(1), Color::Default)));
}

#[test]
fn a_window_wraps_and_scrolls_and_lines_shift() {
    let mut session = Session::start(
        "clrscr; for n := 1 to 5 do writeln('########');
         window(3, 2, 6, 3); clrscr; write('abcdefghij'); window(1, 1, 100, 30);
         insline; gotoxy(1, 5); delline; highvideo; lowvideo; gotoxy(1, 9)",
    );
    assert!(session.finish().success());
    assert_eq!(session.rows()[..6], ["", "########", "##efgh##", "##ij  ##", "########", ""]);
}

#[test]
fn the_terminal_is_asked_where_an_untouched_cursor_is() {
    let mut session = Session::start("writeln; write('abc'); write(wherex, ',', wherey)");
    session.wait_for("abc4,2");
    assert!(session.finish().success());
}

#[test]
fn keys_need_no_enter_and_lines_can_still_be_typed() {
    let mut session = Session::start(
        "write('ready ', keypressed, '?'); for n := 1 to 4 do write(' ', ord(readkey));
         write(' name?'); readln(s); write('[', s, '] wait'); repeat delay(1) until keypressed; write(readkey)",
    );
    session.answer("FALSE?", "a\x1b[A\r");
    session.answer("name?", "Adx\x7fa\r");
    session.answer("wait", "!");
    assert!(session.finish().success());
    assert_eq!(session.rows()[..2], ["ready FALSE? 97 0 72 13 name?Ada", "[Ada] wait!"]);
}

#[test]
fn the_terminal_is_restored_however_the_program_ends() {
    let start = |rest: &str| {
        let mut session = Session::start(&format!(
            "cursoroff; textcolor(red); textbackground(green); write('key?'); readkey; write('got'); {rest}"
        ));
        session.wait_for("key?");
        assert!(!tcgetattr(&session.slave).unwrap().local_modes.contains(LocalModes::ECHO));
        session.answer("key?", "x");
        session.wait_for("got");
        session
    };
    for (rest, status) in [("", 0), ("halt(1)", 4), ("n := 0; n := 1 div n", 3)] {
        assert_eq!(start(rest).finish().code(), Some(status), "{rest}");
    }
    for rest in ["readkey", "readln", "delay(60000)", "repeat until false"] {
        let mut session = start(rest);
        session.answer("got", "\x03");
        assert_eq!(session.finish().code(), Some(3), "{rest}");
        assert!(session.rows().concat().contains("error[stopped]"), "{rest}");
    }
    let mut session = start("readkey");
    kill_process(Pid::from_child(&session.child), Signal::TERM).unwrap();
    assert_eq!(session.finish().code(), None);
}

#[test]
fn an_error_starts_a_line_below_all_that_was_shown() {
    for (drawing, shown) in [
        ("write('sum: ')", &["sum:"][..]),
        ("writeln('sum')", &["sum"]),
        ("clrscr; write('a'); gotoxy(2, 3)", &["a", "", ""]),
        ("clrscr; gotoxy(3, 3); write('low'); gotoxy(1, 1); write('top')", &["top", "", "  low"]),
    ] {
        let mut session = Session::start(&format!("{drawing}; n := 0; n := 1 div n"));
        assert_eq!(session.finish().code(), Some(3));
        let rows = session.rows();
        assert_eq!(rows[..shown.len()], *shown, "{drawing}");
        assert!(rows[shown.len()].starts_with("p.pas:2:"), "{drawing}: {rows:?}");
    }
}

#[test]
fn without_a_terminal_there_is_plain_text() {
    let statements = "textmode(co80); clrscr; textcolor(red); cursorbig; cursoron; sound(440); nosound; delay(60000);
        gotoxy(3, 2); while wherex < 6 do write('.'); write(wherey, readkey, ord(readkey), ' ');
        repeat until keypressed; while keypressed do write(ord(readkey)); repeat until keypressed";
    let (output, failure) = with_every_unit("", statements).reading("a\n").run();
    assert_eq!((&*output, failure.is_none()), ("...2a10 13", true));
}

#[test]
fn a_terminal_shows_and_takes_the_letters_of_a_code_page() {
    for (page, uses) in [("1251", ""), ("866", "uses crt;"), ("koi8-r", "uses crt;")] {
        let text = format!(
            "{uses} var s: string; begin write('Введите слово:'); readln(s);
             writeln(length(s), s[2], s = 'спать'); write(stderr, 'конец') end."
        );
        let mut session = Session::of(&ratpas::CodePage::named(page).unwrap().encode(&text));
        session.answer("слово:", "спать\r");
        assert!(session.finish().success());
        assert_eq!(session.rows()[..3], ["Введите слово:спать", "5пTRUE", "конец"], "{page}");
    }

    let mut session =
        Session::start("{$codepage cp866} write('?'); write(ord(readkey), keypressed)");
    session.answer("?", "я");
    assert!(session.finish().success());
    assert_eq!(session.rows()[0], "?239FALSE");
}

#[test]
fn the_codes_of_boxes_are_drawn_as_boxes() {
    let mut session = Session::start("clrscr; write(#201#205#187, 'é'); write(wherex, chr(219))");
    assert!(session.finish().success());
    assert_eq!(session.rows()[0], "╔═╗é5█");
}

/// Opens the terminal that the debugger asks for, as an editor would.
fn debugged(source: &str, line: usize) -> (Debugger, Session) {
    let folder = folder_with(&[("p.pas", source)]);
    let path = folder.path().join("p.pas");
    let mut debugger = Debugger::initialized(json!({ "supportsRunInTerminalRequest": true }));
    debugger.send("launch", json!({ "program": path }));
    let request = debugger.take(|message| message["command"] == "runInTerminal");
    let words = request["arguments"]["args"].as_array().unwrap().iter();
    let session = Session::running(&Vec::from_iter(words.filter_map(|word| word.as_str())), folder);
    debugger.set_breakpoints(&path, json!([{ "line": line }]));
    debugger.get("configurationDone", json!({}));
    (debugger, session)
}

#[test]
fn a_debugged_program_has_the_terminal_and_a_replay_asks_it_nothing() {
    let source = "uses crt; var n: integer; key: char; begin write('n? '); readln(n);
        gotoxy(5, 3); write('key? '); repeat until keypressed; key := readkey; write(n);
        write(key) end.";
    let (mut debugger, mut session) = debugged(source, 3);
    session.answer("n?", "42\r");
    session.answer("key?", "k");
    assert_eq!(debugger.halt()["reason"], "breakpoint");

    assert_eq!(debugger.go("reverseContinue")["reason"], "entry");
    debugger.go("continue");
    debugger.go("stepBack");
    assert_eq!(debugger.get("evaluate", json!({ "expression": "ord(key) + n" }))["result"], "149");
    debugger.go("continue");
    assert_eq!(debugger.go("continue")["exitCode"], 0);
    debugger.leave();
    assert!(session.finish().success());
    assert_eq!(session.rows()[..3], ["n? 42", "", "    key? 42k"]);
}

#[test]
fn a_debugged_program_ends_with_its_client_or_its_terminal() {
    let source = "var n: integer; begin write('n? '); readln(n);\nwriteln(n) end.";
    let (mut debugger, mut session) = debugged(source, 2);
    session.wait_for("n?");
    debugger.take(|message| message["event"] == "ratpasNeedsInput");
    assert_eq!(debugger.go("pause")["reason"], "pause");
    assert!(debugger.client.hang_up().success() && session.finish().success());

    for is_killed in [false, true] {
        let (mut debugger, mut session) = debugged(source, 2);
        session.answer("n?", "\x03");
        if is_killed {
            session.child.kill().unwrap();
        }
        debugger.take(|message| message["event"] == "terminated");
        debugger.leave();
        session.child.wait().unwrap();
    }
}
