//! Typed files on disk. The bytes here are format version 1, which every release must read.

use std::cell::RefCell;
use std::io::{self, Cursor, Read, Write};

use ratpas::{ExternalFile, RunOptions};

use crate::support::*;

struct Stored(RefCell<Vec<u8>>);

impl Write for &Stored {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl ExternalFile for Stored {
    fn name(&self) -> String {
        "stored".to_owned()
    }

    fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(Cursor::new(self.0.borrow().clone())))
    }

    fn create(&self) -> io::Result<Box<dyn Write + '_>> {
        self.0.borrow_mut().clear();
        Ok(Box::new(self))
    }
}

/// Runs with the variable `f` bound to some bytes. Gives the output or the error, and the bytes after.
fn run(declarations: &str, statements: &str, bytes: &[u8]) -> (String, Vec<u8>) {
    let (case, stored) = (pas(declarations, statements), Stored(RefCell::new(bytes.to_vec())));
    let mut options = RunOptions::default();
    options.files.push((case.program().file_variable("f").unwrap(), &stored));
    let (output, failure) = case.run_with(&options);
    (failure.map_or(output, |message| message.text().to_owned()), stored.0.take())
}

const ENTRY: &str = "type colour = (red, green);
    entry = record n: integer; x: real; name: packed array [1..2] of char; s: set of -1..70; p: ^char;
      case kind: colour of red: (); green: (unset: boolean) end;
    var f: file of entry; e: entry;";

const VERSION_1: &[u8] = b"RATPAS\x1a\x01{ir[2]csp<e{}{e}>}\n\
    \xfe\xff\xff\xff\0\0\0\0\0\0\xf8\x3fh\0\0\0i\0\0\0\x02\0\0\0\xff\xff\xff\xff\x46\0\0\0\0\0\0\0\0\0\0\0\
    \x01\0\0\0\x01\0\0\0\0\0\0\x80";

#[test]
fn version_1_is_written() {
    let statements = "with e do begin n := -2; x := 1.5; name := 'hi'; s := [-1, 70]; p := nil; kind := green end; rewrite(f); write(f, e)";
    assert_eq!(run(ENTRY, statements, b"old").1, VERSION_1);
}

#[test]
fn version_1_is_read() {
    let statements = "reset(f); read(f, e); with e do write(n:1, x:4:1, name, s = [-1, 70], p = nil, ord(kind):2, eof(f))";
    assert_eq!(run(ENTRY, statements, VERSION_1).0, "-2 1.5hi true true 1 true");
    assert_eq!(
        run(ENTRY, "reset(f); write(f^.unset)", VERSION_1).0,
        "`f^.unset` is used, but it has no value"
    );
}

#[test]
fn a_file_of_characters_or_bytes_is_just_those() {
    assert_eq!(run("var f: file of 0..255;", "rewrite(f); write(f, 0, 255)", b"").1, [0, 255]);
    assert_eq!(run("var f: file of char;", "reset(f); get(f); write(ord(f^):1)", b"a\r\n").0, "13");
}

#[test]
fn an_empty_file_is_an_empty_file_of_any_type() {
    assert_eq!(run(ENTRY, "reset(f); write(eof(f))", b"").0, " true");
}

#[test]
fn foreign_or_damaged_contents_are_refused_and_left_alone() {
    let changed = |at: usize, byte: u8| [&VERSION_1[..at], &[byte], &VERSION_1[at + 1..]].concat();
    for (bytes, problem) in [
        (b"12 13".to_vec(), "not a typed file"),
        (changed(7, 2), "later version"),
        (changed(9, b'r'), "another type"),
        (VERSION_1[..40].to_vec(), "middle of a component"),
        (changed(VERSION_1.len() - 12, 9), "no value of colour"),
        (changed(VERSION_1.len() - 8, 9), "variant that the type lacks"),
    ] {
        let (said, after) = run(ENTRY, "reset(f); read(f, e)", &bytes);
        assert!(said.contains(problem) && after == bytes, "{said}");
    }
}

#[test]
fn a_stored_pointer_has_no_value_when_read() {
    let statements = "new(p); rewrite(f); write(f, p); reset(f); p := f^";
    assert!(
        run("type link = ^char; var f: file of link; p: link;", statements, b"")
            .0
            .contains("no value")
    );
}

/// Written by the first release, whose machine held every value in 8 bytes.
const RELEASED: &[u8] =
    b"RATPAS\x1a\x01{ii[2]es<{r}{c}>}\x0a\xa5\0\0\0\x01\0\0\x80\0\0\0\x80\x01\0\0\0\x01\0\0\
    \0\x1f\0\0\0\x01\0\0\0x\0\0\0\xa5\0\0\0\x01\0\0\x80\0\0\0\x80\x01\0\0\0\x01\0\0\0\x1f\
    \0\0\0\0\0\0\0\x9a\x99\x99\x99\x99\x99\xb9?";

#[test]
fn a_file_that_a_release_wrote_opens_whole() {
    let declarations = "type stock = record count: 0..200; total: integer;
          flags: packed array [1..2] of boolean; days: set of 1..31;
          case boolean of true: (price: real); false: (code: char) end;
        var f: file of stock; s: stock;";
    let statements =
        "reset(f); read(f, s); write(s.count:1, s.total, s.flags[2], s.days = [31], s.code);
        read(f, s); write(s.price:4:1, eof(f))";
    assert_eq!(run(declarations, statements, RELEASED).0, "165-2147483647 true truex 0.1 true");
}
