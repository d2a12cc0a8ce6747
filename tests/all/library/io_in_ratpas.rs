//! The library in Ratpas, which keeps ISO's fields and its way of reading.

use crate::support::{command, folder_with, rat};

#[track_caller]
fn prints(text: &str, input: &str, expected: &str) {
    let (output, failure) = rat(text).reading(input).run();
    assert_eq!((&*output, failure.map(|message| message.to_string())), (expected, None));
}

#[test]
fn new_types_are_written_in_the_fields_of_iso() {
    let text = "s := 'abc'  n := high (int64)  q := high (qword)  y := 0.5  b := 7
        write (s, s:2, s:4, '|', n, ' ', q, b, y, '|', green, green:6, green:2)
        s = var string  n = var int64  q = var qword  y = var single  b = var byte  color = (red, green)";
    let numbers = "9223372036854775807 18446744073709551615          7 5.0000000000000000e-001";
    prints(text, "", &format!("abcab abc|{numbers}|green greengr"));
}

#[test]
fn new_types_are_read() {
    let text = "readln (n, q, c)  read (short)  readln (s)  readln (empty)  read (last)
        write (n:1, q:21, c:6, short:3, s:4, length (empty):2, last:4, eoln, seekeof)
        n = var int64  q = var qword  c = var (red, green)  short = var string [2]  s, empty, last = var string";
    let input = "-9223372036854775808 18446744073709551615\r\n Green\r\nabcde\r\n\r\nend";
    prints(text, input, "-9223372036854775808 18446744073709551615 green ab cde 0 end true true");
    rat("read (s)  s = var string").traps("end-of-file", "`input`");
    rat("read (n)  n = var int64")
        .reading("9223372036854775808")
        .traps("bad-number", "out of range");
}

#[test]
fn a_scratch_file_holds_the_new_types_and_outlasts_close() {
    let text = "e.name := 'Ada'  e.low := low (longint)  e.big := high (qword)
        rewrite (f)  write (f, e)  close (f)  reset (f)  read (f, back)
        rewrite (t)  write (t, 'a')  close (t)  append (t)  write (t, 'b')  reset (t)  read (t, s)
        write (back.name, back.low:12, back.big:21, s:3)
        f = var file of entry  e, back = var entry  t = var text  s = var string
        entry = record name = string [5]  low = longint  big = qword  unset = int64 end";
    prints(text, "", "Ada -2147483648 18446744073709551615 ab");
    rat("rewrite (f)  seek (f, 0)  f = var file of integer").traps("file-mode", "has no name");
}

#[test]
fn a_named_typed_file_has_a_buffer_variable_and_no_header() {
    let text = "assign (f, 'n.dat')  rewrite (f)  f^ := 1  put (f)  write (f, 2)
        reset (f)  get (f)  write (f^:1, filepos (f):2)  write (f, 3)  write (eof (f))
        f = var file of integer";
    let folder = folder_with(&[("p.rat", text)]);
    command(folder.path(), &["run", "p.rat"]).assert().success().stdout("2 1 true");
    assert_eq!(std::fs::read(folder.path().join("n.dat")).unwrap(), [1, 0, 0, 0, 3, 0, 0, 0]);
}
