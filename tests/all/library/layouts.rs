//! Types have Free Pascal's bytes, and typed files in the first layout still open.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng as Rng;

use super::generated::{compare, pick};
use crate::support::{command, files_in, folder_with, read};

/// A type, and statements that give each part of a variable of it a value.
fn some_type(rng: &mut Rng, depth: u32, variable: &str) -> (String, String) {
    let (low, width) = (rng.random_range(0..200), pick(rng, &[0, 7, 15, 20, 31, 50]));
    let (low, name) = (pick(rng, &[0, low]), rng.random::<u32>());
    let (ty, value) = match rng.random_range(0..if depth == 0 { 4 } else { 8 }) {
        0 => (pick(rng, &["byte", "word", "longint", "int64", "1..9"]).to_owned(), "9".to_owned()),
        1 => (pick(rng, &["single", "double", "extended"]).to_owned(), "0.1".to_owned()),
        2 => (format!("set of {low}..{}", low + width), format!("[{low}] + [{}]", low + width)),
        3 => (format!("(a{name}, b{name})"), format!("b{name}")),
        4 => {
            let (element, setting) = some_type(rng, depth - 1, &format!("{variable}[1]"));
            return (format!("array [0..2] of {element}"), setting);
        }
        _ => {
            let (fields, setting) = some_fields(rng, depth - 1, variable, 2);
            return (format!("{} record {fields} end", pick(rng, &["", "packed"])), setting);
        }
    };
    (ty, format!("{variable} := {value};"))
}

fn some_fields(rng: &mut Rng, depth: u32, record: &str, variant_depth: u32) -> (String, String) {
    let (mut fields, mut setting) = (String::new(), String::new());
    for _ in 0..rng.random_range(1..4) {
        let name = format!("f{}", rng.random::<u32>());
        let (ty, more) = some_type(rng, depth, &format!("{record}.{name}"));
        fields += &format!("{name}: {ty};");
        setting += &more;
    }
    if variant_depth > 0 && rng.random_bool(0.3) {
        let [(first, more), (second, _)] =
            [(); 2].map(|()| some_fields(rng, depth, record, variant_depth - 1));
        fields += &format!("case byte of 0: ({first}); 1: ({second})");
        setting += &more;
    }
    (fields, setting)
}

#[test]
#[ignore = "needs fpc"]
fn types_have_the_same_bytes_in_every_mode() {
    compare(|rng| {
        let (mut variables, mut statements) = (String::new(), String::new());
        for n in 0..40 {
            let directive = match rng.random_range(0..8) {
                0 => format!(
                    "{{$packrecords {}}}",
                    pick(rng, &["1", "2", "4", "8", "16", "default"])
                ),
                1 => format!("{{$packenum {}}}", pick(rng, &[1, 2, 4])),
                2 => format!("{{$packset {}}}", pick(rng, &["1", "2", "4", "8", "default"])),
                _ => String::new(),
            };
            let (ty, setting) = some_type(rng, 2, &format!("v{n}"));
            variables += &format!("{directive} v{n}, w{n}: {ty};\n");
            statements += &format!(
                "fillchar(v{n}, sizeof(v{n}), 0); {setting} show(v{n}, sizeof(v{n}), '{n}');
                move(bytes, w{n}, sizeof(w{n})); show(w{n}, sizeof(w{n}), 'copy');\n"
            );
        }
        let text = format!(
            "{{$mode {}}} var bytes: array [1..9999] of byte; {variables}
            procedure show(var x; size: longint; name: string); var i: longint;
            begin move(x, bytes, size); write(name); for i := 1 to size do write(' ', bytes[i]); writeln end;
            begin {statements} end.",
            pick(rng, &["fpc", "objfpc", "tp", "delphi"])
        );
        (text, String::new())
    });
}

/// Each `.dat` in `tests/old_layout` was written by the program beside it, under the release that
/// first had `assign`. The program shows a file that exists, and otherwise writes it.
#[test]
fn files_of_the_first_layout_are_named_and_still_read_and_written() {
    let stored = files_in("tests/old_layout");
    for data in stored.iter().filter(|path| path.extension().is_some_and(|end| end == "dat")) {
        let (bytes, printed) = (std::fs::read(data).unwrap(), read(&data.with_extension("out")));
        let folder = folder_with(&[("test.pas", &read(&data.with_extension("pas")))]);
        let (copy, run) = (folder.path().join("stock.dat"), ["run", "test.pas", "--old-layout"]);

        command(folder.path(), &run).assert().success();
        assert_eq!(std::fs::read(&copy).unwrap(), bytes, "{data:?}");
        command(folder.path(), &run).assert().success().stdout(printed);

        let refused = command(folder.path(), &run[..2]).assert().code(3).stdout("");
        assert!(String::from_utf8_lossy(&refused.get_output().stderr).contains("`--old-layout`"));
        assert_eq!(std::fs::read(&copy).unwrap(), bytes);
    }
}
