//! The sound declarations of a long file are parsed apart from the rest, which must not show.

use super::errors;
use crate::support::{file, fpc, rat};

fn numbered(each: impl Fn(usize) -> String) -> String {
    (1..=200).map(each).collect()
}

fn pascal() -> String {
    let routine =
        |n| format!("procedure p{n}; {{ {n} }} begin total := total + {n}; p{} end;\n", n - 1);
    let start = "program p(output); var total: integer; procedure p0; begin end;\n";
    format!("{start}{}begin total := 0; p200; writeln(total:1) end.", numbered(routine))
}

fn ratpas() -> String {
    let routine =
        |n| format!("p{n} = {{ total := total + {n}  p{} }} // the step numbered {n}\n", n - 1);
    format!(
        "total := 0  p200  writeln (total:1)\n{}p0 = {{ skip }}\ntotal = var integer\n",
        numbered(routine)
    )
}

#[test]
fn a_long_file_keeps_its_meaning_and_its_comments() {
    for case in [file("test.pas", pascal()), rat(&ratpas())] {
        assert_eq!(case.run().0, "20100\n");
    }
    assert_eq!(rat(&ratpas()).pascal().matches("the step numbered").count(), 200);
}

#[test]
fn each_mistake_in_a_long_file_is_found_at_its_line() {
    let spoil = |text: String| {
        let text = text.replace("+ 1;", "+ * 1;").replace("+ 1 ", "+ * 1 ");
        text.replace("+ 70", "+ * 70").replace("+ 100", "+ lost + 100").replace("+ 200", "+ * 200")
    };
    let expected = [(2, "syntax"), (71, "syntax"), (101, "undeclared"), (201, "syntax")];
    for case in [file("test.pas", spoil(pascal())), fpc(&spoil(pascal())), rat(&spoil(ratpas()))] {
        assert_eq!(errors(&case), expected);
    }
}

#[test]
fn the_order_of_sections_is_checked_across_a_long_file() {
    let late_section = pascal().replace("procedure p90;", "const late = 1; procedure p90;");
    assert_eq!(errors(&file("test.pas", late_section)), [(91, "not-iso")]);
}
