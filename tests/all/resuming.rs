//! Runs that are resumed in slices. `Case::run` also compares every test's program in slices.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::ops::Range;
use std::time::Duration;

use ratpas::{Ending, Keyboard, Pages, Platform, Progress, RunOptions, Screen};

use crate::support::{fpc, rat};

/// A stream whose other end the test holds.
#[derive(Default)]
struct Pipe {
    bytes: RefCell<VecDeque<u8>>,
}

impl Pipe {
    fn send(&self, text: &str) {
        self.bytes.borrow_mut().extend(text.bytes());
    }

    fn take(&self) -> String {
        String::from_utf8(self.bytes.take().into()).unwrap()
    }
}

impl Read for &Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.bytes.borrow_mut().read(buffer)? {
            0 => Err(ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}

impl Write for &Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Keyboard for Pipe {
    fn key(&self, patience: Duration) -> io::Result<Vec<u8>> {
        assert_eq!(patience, Duration::ZERO, "a run in slices never waits");
        Ok(Vec::from_iter(self.bytes.borrow_mut().pop_front()))
    }
}

struct Monochrome;

impl Screen for Monochrome {
    fn take_over(&self) -> (u16, u16) {
        (80, 25)
    }

    fn cursor(&self) -> Option<(u16, u16)> {
        None
    }

    fn has_colors(&self) -> bool {
        false
    }
}

/// A computer whose clock moves only when it sleeps.
struct Pretend {
    time: Cell<Duration>,
    memory: usize,
}

impl Pretend {
    fn with_memory(memory: usize) -> Pretend {
        Pretend { time: Cell::new(Duration::from_secs(365 * 24 * 3600)), memory }
    }
}

impl Platform for Pretend {
    fn now(&self) -> Duration {
        self.time.get()
    }

    fn sleep(&self, duration: Duration) {
        self.time.set(self.now() + duration);
    }

    fn random_seed(&self) -> u32 {
        77
    }

    fn reserve(&self, bytes: usize, _: &[Range<usize>]) -> Option<Pages> {
        (bytes <= self.memory).then(|| Box::new(vec![0u8; bytes]) as Pages)
    }
}

fn code_of(progress: Progress) -> &'static str {
    let Progress::Ended(outcome) = progress else { panic!("{progress:?} is no end") };
    match outcome.ending {
        Ending::Failed(message) | Ending::FileFailed(message) => message.code(),
        Ending::Finished => "finished",
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_prompt_shows_before_the_run_needs_input_and_a_number_may_come_in_pieces() {
    let program =
        fpc("var n: longint; begin write('n? '); readln(n); writeln(n + 1) end.").program();
    let (input, output) = (Pipe::default(), Pipe::default());
    let mut run = program.start(&input, &output, &RunOptions::default());

    assert!(matches!(run.resume(u64::MAX), Progress::NeedsInput));
    assert_eq!(output.take(), "n? ");
    input.send("12");
    assert!(matches!(run.resume(u64::MAX), Progress::NeedsInput));
    input.send("3\n");
    assert_eq!(code_of(run.resume(u64::MAX)), "finished");
    assert_eq!(output.take(), "124\n");

    assert_eq!((code_of(run.resume(1)), output.take()), ("finished", String::new()));
}

#[test]
fn a_read_that_pauses_stays_under_its_switch_for_errors() {
    let text = "var n: longint; begin {$I-} read(n); {$I+} writeln(ioresult) end.";
    assert_eq!(fpc(text).reading("12x\n").run_in_slices().0, "106\n");
}

#[test]
fn a_byte_order_mark_may_come_byte_by_byte() {
    let sum = rat("read (a, b)  writeln (a + b:1)  a, b = var integer");
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| "\u{feff}20 22\r\n".encode_utf16().flat_map(bytes).collect();
    for input in [Vec::from("\u{feff}20 22\n"), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(sum.clone().reading(input).run_in_slices().0, "42\n");
    }
}

#[test]
fn a_line_is_typed_across_pauses() {
    let text = "uses crt; var s: string; begin textcolor(red); readln(s); write(s, readkey) end.";
    let (program, keys, output) = (fpc(text).program(), Pipe::default(), Pipe::default());
    let mut options = RunOptions::default();
    options.keyboard = Some(&keys);
    options.screen = Some(&Monochrome);
    let mut run = program.start(io::empty(), &output, &options);

    for (typed, shown) in [("ax", "ax"), ("\x08b", "\x08 \x08b"), ("\r", "\nab")] {
        keys.send(typed);
        assert!(matches!(run.resume(u64::MAX), Progress::NeedsInput));
        assert_eq!(output.take(), shown);
    }
    keys.send("!");
    assert_eq!((code_of(run.resume(u64::MAX)), output.take()), ("finished", "!".to_owned()));
}

#[test]
fn an_endless_loop_pauses_until_its_time_is_up() {
    let (program, platform) = (
        rat("write ('on')  spin  spin = { while true skip }").program(),
        Pretend::with_memory(1 << 20),
    );
    let (mut options, output) = (RunOptions::default(), Pipe::default());
    (options.platform, options.timeout) = (&platform, Some(Duration::from_secs(5)));
    let mut run = program.start(io::empty(), &output, &options);

    assert!(matches!(run.resume(100_000), Progress::Paused));
    assert_eq!(output.take(), "on");
    platform.sleep(Duration::from_secs(5));
    assert_eq!(code_of(run.resume(100)), "stopped");
}

#[test]
fn the_clock_and_the_seed_are_the_platforms() {
    let text = "uses sysutils; begin sleep(3600000); randomize; writeln(datetimetostr(now), ' ', randseed) end.";
    let (platform, mut options) = (Pretend::with_memory(1 << 20), RunOptions::default());
    options.platform = &platform;
    assert_eq!(fpc(text).run_with(&options).0, "1-1-71 01:00:00 77\n");
}

#[test]
fn a_platform_with_no_memory_gives_an_error() {
    let (platform, mut options) = (Pretend::with_memory(0), RunOptions::default());
    options.platform = &platform;
    assert_eq!(rat("writeln (1)").run_with(&options).1.unwrap().code(), "out-of-memory");
}

#[test]
fn a_run_that_is_dropped_loses_nothing_that_it_wrote() {
    let text = "begin write(stderr, 'unfinished'); readln end.";
    let (program, input, errors) = (fpc(text).program(), Pipe::default(), RefCell::new(Vec::new()));
    let (take, mut options) =
        (|bytes: &[u8]| errors.borrow_mut().extend_from_slice(bytes), RunOptions::default());
    options.error_output = Some(&take);

    let mut run = program.start(&input, io::sink(), &options);
    assert!(matches!(run.resume(u64::MAX), Progress::NeedsInput));
    drop(run);
    assert_eq!(*errors.borrow(), b"unfinished");
}

#[test]
fn a_trace_ends_at_a_read_that_would_block() {
    let program = rat("readln (n)  write ('Next? ')  readln (n)  n = var integer").program();
    let trace = |typed: &str| {
        let input = Pipe::default();
        input.send(typed);
        program.trace(&mut &input, &mut io::sink(), &RunOptions::default(), 100)
    };
    let waiting = trace("1\n");
    assert!(waiting.needs_input && waiting.page.contains("The program waits for input."));
    assert!(waiting.page.contains(r#""output":"Next? ""#));
    assert!(!trace("1\n2\n").needs_input);
}
