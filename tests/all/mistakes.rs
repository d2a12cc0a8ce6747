//! Programs with a newcomer's mistakes. Each snapshot shows the source and its messages together.

use ratpas::MessageFormat;
use serde_json::Value;

use crate::support::*;

/// A file whose name starts with `fpc_` is read under Free Pascal's rules.
fn case(name: &str, text: String) -> Case {
    if name.starts_with("fpc_") { file(name, text).under_fpc_rules() } else { file(name, text) }
}

fn mistaken_programs() -> impl Iterator<Item = (String, String)> {
    files_in("tests/mistakes")
        .into_iter()
        .map(|path| (path.file_name().unwrap().to_str().unwrap().to_owned(), read(&path)))
}

#[test]
fn messages_read_as_recorded() {
    for (name, text) in mistaken_programs() {
        let analysis = case(&name, text.clone()).analysis();
        let messages: Vec<String> = analysis
            .messages()
            .iter()
            .map(|message| message.render(MessageFormat::Human))
            .collect();
        assert!(!messages.is_empty(), "{name}");
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false, snapshot_path => "snapshots/mistakes" }, {
            insta::assert_snapshot!(name, format!("{text}\n--------\n\n{}", messages.join("\n\n")));
        });
    }
}

/// The text after a fix, by the JSON form of its edits.
fn apply(fix: &Value, text: &str) -> String {
    let offset = |line: &Value, column: &Value| {
        let start: usize = text
            .split_inclusive('\n')
            .take(line.as_u64().unwrap() as usize - 1)
            .map(str::len)
            .sum();
        start
            + text[start..]
                .chars()
                .take(column.as_u64().unwrap() as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>()
    };
    fix["edits"].as_array().unwrap().iter().rev().fold(text.to_owned(), |mut fixed, edit| {
        let range =
            offset(&edit["line"], &edit["column"])..offset(&edit["end_line"], &edit["end_column"]);
        fixed.replace_range(range, edit["replacement"].as_str().unwrap());
        fixed
    })
}

/// Follows the first message's fix again and again. Gives `None` at an error that has no fix.
fn mended(name: &str, mut text: String) -> Option<String> {
    for _ in 0..10 {
        let Some(first) = case(name, text.clone()).errors().into_iter().next() else {
            return Some(text);
        };
        let message: Value = serde_json::from_str(&first.render(MessageFormat::Json)).unwrap();
        text = apply(message.get("fix").filter(|fix| !fix.is_null())?, &text);
    }
    panic!("the fixes for {name} go round in a circle:\n{text}");
}

/// The programs that need nothing but their fixes.
const MENDED: &str = "
    apostrophe.rat array_size.rat assign_in_condition.rat bare_arguments.pas bare_arguments.rat
    bare_fraction.pas body_without_brace.rat body_without_equals.rat brace_comment.rat
    c_operators.rat call_without_parentheses.rat character_code.rat comment_runs_on.rat
    curly_quotes.rat declarations_first.rat double_quotes.rat else_if.rat empty_arms.rat
    equals_element.rat equals_in_sequence.rat equals_last.rat equals_of_variables.rat
    field_with_var.rat for_in_sequence.rat fpc_comma_between_parameters.pas fpc_early_point.pas
    fpc_else_without_end.pas fpc_late_uses.pas fpc_missing_begin.pas fpc_missing_var.pas
    fpc_misspelt_begin.pas fpc_record_without_end.pas fpc_string_in_parentheses.pas
    free_after_comment.rat hash_comment.rat loop_of_several.rat missing_comma.rat
    missing_end.pas missing_equals.rat missing_semicolon.pas missing_val.rat
    misspelt_keyword.rat nested_loops.rat no_output.pas pascal_parameters.rat
    pascal_variables.rat pointer_without_arrow.rat procedure_keyword.rat python_colon.rat
    record_without_end.rat return.rat semicolons.rat slashes_in_parentheses.rat switch_else.rat
    then_and_do.rat trailing_brace_comments.rat unclosed_comment.rat unclosed_inner_brace.rat
    unclosed_parenthesis.rat unclosed_string.rat variables_without_var.rat";

#[test]
fn following_the_fixes_leads_to_a_valid_program() {
    let mended = mistaken_programs().filter_map(|(name, text)| mended(&name, text).map(|_| name));
    assert_eq!(Vec::from_iter(mended), Vec::from_iter(MENDED.split_whitespace()));
}

#[test]
fn a_declaration_in_a_loop_is_one_mistake() {
    fpc("begin while eof do begin t: integer; t := 1 end end.")
        .is_refused("misplaced", "`t` cannot be declared");
    for text in ["while eof { t = var ^char  t := nil }", "while eof\n   t = var char"] {
        rat(&format!("(*$free*) {text}")).is_refused("misplaced", "`t` cannot be declared");
    }
}

#[test]
fn extracting_a_procedure_keeps_the_meaning() {
    let programs = [
        "writeln (0)\nfor i := 1 to 2 show\nwriteln (9) // last\nj, i = var integer\nshow = { writeln (i) }",
        "for i := 1 to 2\n   for j := i to 2\n      if odd (j) writeln (i, j)\ni, j = var 1..2",
        "n := 2\nwhile n > 0 { writeln (n) n := n - 1 }\nn = var integer",
        "i := 5 writeln (i) for i := 1 to 2 writeln (i)\ni = var integer",
        "writeln (f (1))\nf (n = val integer) : integer = { f := 0 if n > 0 f := 7 }",
    ];
    for text in programs {
        let expected = rat(&format!("(*$free*) {text}")).run().0;
        rat(&mended("test.rat", text.to_owned()).unwrap()).prints(&expected);
    }
}

#[test]
fn a_person_reads_a_note_once_and_a_tool_gets_it_every_time() {
    let errors = rat("while eof skip\nwhile eof skip\nwhile eof skip").errors();
    let with_note =
        |format| errors.iter().filter(|e| e.render(format).contains("(*$free*)")).count();
    assert_eq!((with_note(MessageFormat::Human), with_note(MessageFormat::Json)), (1, 3));
}

#[test]
fn an_empty_string_is_traced_to_the_line_that_was_read() {
    for (before, cause) in [
        ("read(n); readln(s);", "write `readln` for the earlier `read`"),
        ("read(n); readln; readln(s);", "may have read an empty line"),
        ("read(n); readln(s); s := '';", "give it a length first"),
    ] {
        let pascal = fpc(&format!("var n: integer; s: string; begin {before} write(s[1]) end."));
        let statements = before.replace(';', "");
        let ratpas = rat(&format!("{statements} write (s [1])  n = var integer  s = var string"));
        for case in [pascal, ratpas] {
            let message = case.reading("5\n\nabc\n").run().1.unwrap().render(MessageFormat::Human);
            assert!(message.contains(cause), "{message}");
        }
    }
}
