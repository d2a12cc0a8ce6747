//! Says in plain words what belongs where the parser stopped.

use super::token_list::TokenList;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::syntax::tokens::TokenKind;

/// What a grammar rule is called in a message. Rules that only continue an expression have no name.
fn phrase(rule: &str) -> Option<String> {
    let mark = match rule {
        "expression" | "condition" | "argument" | "set_member" | "parens" | "set_value" | "NIL" => {
            return Some("a value".to_owned());
        }
        "constant" | "label_range" | "case_labels" | "constant_parens" | "case_arm" | "variant" => {
            return Some("a constant".to_owned());
        }
        "subrange" | "enumeration" | "pointer_type" | "array_type" | "record_type" | "set_type"
        | "file_type" | "conformant_array" => {
            return Some("a type".to_owned());
        }
        "statements" | "block" | "if_statement" | "IF" | "while_statement" | "WHILE"
        | "simple_statement" => return Some("a statement".to_owned()),
        "variables"
        | "routine"
        | "definition"
        | "MODULE"
        | "module"
        | "constant_definition"
        | "type_definition"
        | "interface"
        | "implementation"
        | "announced_routine"
        | "PROCEDURE" => {
            return Some("a declaration".to_owned());
        }
        "name" | "names" | "path" | "designator" | "export" | "bounds" | "parameter_group"
        | "field_group" => return Some("a name".to_owned()),
        "label" => return Some("a label".to_owned()),
        "EOI" => return Some("the end of the file".to_owned()),
        "BECOMES" => ":=",
        "COLON" => ":",
        "COMMA" => ",",
        "SEMICOLON" => ";",
        "DOT_DOT" => "..",
        "CLOSE_PAREN" => ")",
        "CLOSE_BRACKET" => "]",
        "CLOSE_BRACE" => "}",
        "BEGIN" | "END" | "THEN" | "DO" | "OF" | "TO" | "DOWNTO" | "UNTIL" | "VAL" | "VAR"
        | "EXPORT" | "CASE" | "PROGRAM" | "INTERFACE" | "IMPLEMENTATION" => {
            return Some(format!("`{}`", rule.to_lowercase()));
        }
        _ => return None,
    };
    Some(format!("`{mark}`"))
}

/// The marks that are worth naming only when nothing could continue an operand.
fn opening_phrase(rule: &str) -> Option<String> {
    let mark = match rule {
        "EQUAL" => "=",
        "OPEN_PAREN" => "(",
        "OPEN_BRACKET" => "[",
        "OPEN_BRACE" => "{",
        "DOT" => ".",
        _ => return None,
    };
    Some(format!("`{mark}`"))
}

fn wanted(tokens: &TokenList) -> Vec<String> {
    let continues =
        ["PLUS", "LESS", "ARROW", "indices", "number"].iter().any(|rule| tokens.expects(rule));
    let rules = tokens.expected.iter();
    let is_pascal_block = |rule: &str| rule == "block" && !tokens.is_ratpas();
    // A Pascal block starts with its declarations.
    let rules = rules.flat_map(|rule| {
        if is_pascal_block(rule) { vec!["routine", "BEGIN"] } else { vec![rule.as_str()] }
    });
    let mut phrases: Vec<String> = rules
        .filter_map(|rule| phrase(rule).or_else(|| opening_phrase(rule).filter(|_| !continues)))
        .collect();
    let has = |phrases: &[String], phrase: &str| phrases.iter().any(|known| known == phrase);
    // The wider phrase covers the narrower.
    for (wide, narrow) in [
        ("a type", "a constant"),
        ("a statement", "`case`"),
        ("a statement", "`begin`"),
        ("a statement", "`{`"),
        ("a statement", "a label"),
        ("a type", "`(`"),
        ("a declaration", "`var`"),
    ] {
        if has(&phrases, wide) {
            phrases.retain(|phrase| phrase != narrow);
        }
    }
    if ["a value", "a constant", "a type", "a statement", "a declaration"]
        .iter()
        .any(|wide| has(&phrases, wide))
    {
        phrases.retain(|phrase| phrase != "a name");
    }
    phrases.sort_by_key(|phrase| (phrase.starts_with('`'), phrase.clone()));
    phrases.dedup();
    phrases
}

pub fn empty_file(tokens: &TokenList) -> Diagnostic {
    let example =
        if tokens.is_ratpas() { "writeln ('hello')" } else { "program p(output); begin end." };
    tokens
        .error(codes::SYNTAX, 0, 0, "the file holds no program")
        .help(format!("the shortest is something like `{example}`"))
}

pub fn general(tokens: &TokenList) -> Diagnostic {
    let (at, wanted) = (tokens.at, wanted(tokens));
    let found = tokens.describe(at);
    if tokens.is(at, "}") && !tokens.is_ratpas() {
        return tokens.error(codes::SYNTAX, at, at, "this `}` closes no comment");
    }
    if let Some(stray) = tokens.spelling(at).chars().next().filter(|&c| {
        tokens.kind(at) == Some(TokenKind::Punctuation) && !"()[]{}.,:;=<>+-*/^@↑\0".contains(c)
    }) {
        let text = format!(
            "the character {found} (U+{:04X}) has no meaning in {} outside a string or comment",
            stray as u32,
            tokens.language_name()
        );
        return tokens.error(codes::SYNTAX, at, at, text);
    }
    let wanted = if wanted.is_empty() && tokens.expects("LESS") {
        vec!["a comparison".to_owned()]
    } else {
        wanted
    };
    if wanted.is_empty() {
        return tokens.error(codes::SYNTAX, at, at, format!("{found} does not belong here"));
    }
    let after = if at > 0 { format!(" after {}", tokens.describe(at - 1)) } else { String::new() };
    let text = format!("expected {}{after}, but found {found}", prose::list(&wanted, "or"));
    // What is missing at the end of a line is shown there, not on the innocent next line.
    let is_unfinished = at > 0
        && tokens.starts_line(at)
        && !tokens.ends_operand(at - 1)
        && !tokens.is_any(at - 1, &[";", "}", "{", "end", "begin"]);
    Diagnostic::new(
        codes::SYNTAX,
        if is_unfinished { tokens.span(at - 1) } else { tokens.span(at) },
        text,
    )
}
