//! `fmt` keeps every comment, is a fixed point, and never changes the tree.

use proptest::prelude::*;

use crate::generator::{Dice, Mistakes, program};
use crate::properties::seeded;
use crate::support::{command, file, folder_with, rat, read};

fn formatted(text: &str) -> String {
    String::from_utf8(ratpas::format(&rat(text).source).unwrap()).unwrap()
}

/// The same program with numbered comments and random layout between its words.
fn scrambled(text: &str, dice: &mut Dice) -> (String, usize) {
    let mut comments = 0;
    let words = text.split_whitespace().map(|word| {
        let choice = dice.below(40);
        comments += usize::from(choice < 4);
        match choice {
            0 => format!("{word} (* note{comments}; *) "),
            1 => format!("{word} // note{comments};\n"),
            2 => format!("{word}\n\n(* note{comments};\n  goes on *)\n"),
            3 => format!("{word}\n// note{comments};\n\n"),
            4..=8 => format!("{word}\n"),
            9 => format!("{word}\n\n\n\t"),
            _ => format!("{word} "),
        }
    });
    (words.collect(), comments)
}

/// Without its comments and layout, a translation shows the tree and nothing else.
fn tree(text: &str) -> String {
    let pascal = rat(text).pascal();
    pascal.split(['{', '}']).step_by(2).flat_map(str::split_whitespace).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_three_promises_hold(seed: u64) {
        let (text, comments) = scrambled(&program(seed, Mistakes::None), &mut Dice::new(seed));
        let (once, pascal) = (formatted(&text), rat(&text).pascal());
        prop_assert_eq!(&formatted(&once), &once);
        prop_assert_eq!(tree(&once), tree(&text));
        let notes = |text: &str| text.split("note").skip(1).map(|rest| rest.split(';').next().unwrap().parse().unwrap()).collect::<Vec<usize>>();
        prop_assert_eq!(notes(&once), (1..=comments).collect::<Vec<_>>());
        prop_assert_eq!(notes(&pascal).len(), comments);
    }
}

#[test]
fn the_layout_is_the_papers() {
    let text = "GO(1)// start\n\n\n\ngo(n=val integer)={IF n>0 writeln(n:1,a[1]) ELSE skip}\nmodule a=var array[1..2]of t t=record x,y=char switch b=boolean case true case false z=real end export a-";
    insta::assert_snapshot!(formatted(text));
}

#[test]
fn long_lines_are_wrapped() {
    let text =
        formatted(&format!("writeln ({})", ["first_value + second_value * 3"; 12].join(", ")));
    assert!(text.lines().count() > 4 && text.lines().all(|line| line.len() <= 80), "{text}");
}

#[test]
fn an_import_may_stay_first_and_a_long_table_gets_a_row_for_each_list() {
    let text = "import maps

switch c
case 'a'..'z', '_'
   skip
case else
   s := ''

s = var string [20]
terms = var array of int64
short : row = (1, 2)
origin : point = (x: 0, y: 0)
exits : array [1..3] of array [1..3] of room =
      ((hall, nowhere, nowhere),
       (cellar, pantry, nowhere),
       (nowhere, nowhere, hall))
";
    assert_eq!(formatted(&text.replace("\n      ", "")), text);
}

#[test]
fn parentheses_and_the_spelling_of_numbers_stay() {
    assert_eq!(formatted("x:=((007))+1E3* -y"), "x := ((007)) + 1E3 * -y\n");
}

#[test]
fn line_ends_and_encoding_stay() {
    assert_eq!(formatted("a\r\nb:=1"), "a\r\nb := 1\r\n");
    assert_eq!(formatted("\u{feff}a\rb"), "\u{feff}a\rb\r");
    assert_eq!(
        ratpas::format(&file("a.rat", b"w('\xe9')".to_vec()).source).unwrap(),
        b"w ('\xe9')\n"
    );
    assert_eq!(
        ratpas::format(&file("a.rat", b"\xff\xfea\0".to_vec()).source).unwrap(),
        b"\xff\xfea\0\n\0"
    );
}

#[test]
fn the_command_changes_only_sound_files_and_only_when_asked() {
    let folder = folder_with(&[("good.rat", "a:=1"), ("bad.rat", "a:=1;")]);
    let text = |name| read(&folder.path().join(name));
    command(folder.path(), &["fmt", "--check", "good.rat"]).assert().code(1);
    assert_eq!(text("good.rat"), "a:=1");
    command(folder.path(), &["fmt", "bad.rat", "good.rat"]).assert().code(1);
    assert_eq!((text("good.rat"), text("bad.rat")), ("a := 1\n".to_owned(), "a:=1;".to_owned()));
    command(folder.path(), &["fmt", "--check", "good.rat"]).assert().success();
    command(folder.path(), &["fmt", "-"]).write_stdin("b:=2").assert().success().stdout("b := 2\n");
}
