//! Where comments land, in all three printers.

use crate::support::{file, pas, rat};

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in\n{text}"));
}

fn formatted(text: &str) -> String {
    String::from_utf8(ratpas::format(&rat(text).source).unwrap()).unwrap()
}

#[test]
fn comments_move_with_what_they_describe() {
    let text = "go\n\n(* about go *)\ngo = { write (n) }\n(* about n *)\nn = 1 // after n\nc = (a, (* first *)\n b)";
    assert_holds(
        &rat(text).pascal(),
        &["{ about go }\nprocedure go;", "{ about n }\n  n = 1;  { after n }", "(a, { first }\n"],
    );
}

#[test]
fn a_comment_before_a_condition_stays_before_it() {
    let text = "if (* near *) n = 2 skip\nelif (* why *)\n n = 3 skip\nn = 1";
    assert_holds(&formatted(text), &["if (* near *) n = 2\n", "\n(* why *)\nelif n = 3\n"]);
    assert_holds(&rat(text).pascal(), &["if { near } n = 2 then", "{ why }\n  else if n = 3 then"]);

    let case = pas("const n = 1;", "if n = 2 then writeln\nelse\n{ why }\nif n = 3 then writeln");
    assert_holds(&case.program().to_ratpas().unwrap(), &["\n(* why *)\nelif n = 3\n"]);
    assert_holds(&case.pascal(), &["{ why }\n  else if n = 3 then"]);
}

#[test]
fn a_comment_stays_on_its_side_of_an_operand() {
    for line in [
        "write ((* a *) 1 + 2 (* b *), 3 (* c *) * (* d *) 4)\n",
        "while not (* a *) x = y\n   v [(* b *) i + 1] := ((* c *) 1 + 2) * 3\n",
        "for i := (* a *) n + 1 to 9\n   skip\n",
        "switch (* a *) n + 1\ncase (* b *) 1, 2\n   skip\n",
    ] {
        assert_eq!(formatted(line), line);
    }
}

#[test]
fn a_comment_before_a_statement_stays_before_its_temporaries() {
    let text = "n := 0\n\n// why\nwrite (next - next) // how\nn = var integer\nnext : integer = { n := n + 1  next := n }";
    let expected =
        "  n := 0;\n\n  { why }\n  NextValue := next;\n  write(NextValue - next)  { how }\n";
    assert_holds(&rat(text).pascal(), &[expected]);
}

#[test]
fn what_describes_a_module_stands_apart_from_its_first_declaration() {
    let module = "(* A stack. *)\nmodule\n(* How deep. *)\nsize = 9\nexport size";
    let expected = ["\n\n{ A stack. }\n\nconst\n  { How deep. }\n"];
    assert_holds(&rat(&format!("write (size)\n{module}")).pascal(), &expected);
    let importer = rat("write (stack.size)  import stack").importing("stack.rat", module);
    assert_holds(&importer.pascal(), &expected);
}

#[test]
fn the_body_of_a_forward_routine_repeats_its_heading() {
    let text =
        "write (f (1))  f (n = val integer) : real = g (n)  g (k = val integer) : real = f (k)";
    let pascal = rat(text).pascal();
    assert_holds(&pascal, &["function g { (k: integer): real };"]);
    let again = file("again.pas", pascal.replace(" { (k: integer): real }", "")).pascal();
    assert_holds(&again, &["function g { (k: integer): real };"]);
}
