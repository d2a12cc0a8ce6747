//! Says in plain words what belongs where the parser stopped.

use super::token_list::TokenList;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::syntax::tokens::TokenKind;

/// What a grammar rule is called in a message. Rules that only continue an expression have no name.
fn phrase(rule: &str) -> Option<String> {
    let phrase =
        match rule {
            "expression" | "condition" | "argument" | "set_member" | "parens" | "set_value"
            | "NIL" => "a value",
            "constant" | "label_range" | "case_labels" | "constant_parens" | "case_arm"
            | "variant" => "a constant",
            "subrange" | "enumeration" | "pointer_type" | "array_type" | "record_type"
            | "set_type" | "file_type" | "conformant_array" => "a type",
            "statements" | "block" | "if_statement" | "IF" | "while_statement" | "WHILE"
            | "simple_statement" => "a statement",
            "variables" | "routine" | "definition" | "MODULE" | "module" | "PROCEDURE" => {
                "a declaration"
            }
            "constant_definition" | "type_definition" | "announced_routine" => "a declaration",
            "interface" | "implementation" => "a declaration",
            "name" | "names" | "path" | "designator" | "export" | "bounds" | "parameter_group"
            | "field_group" => "a name",
            "label" => "a label",
            "EOI" => "the end of the file",
            "BECOMES" => "`:=`",
            "COLON" => "`:`",
            "COMMA" => "`,`",
            "SEMICOLON" => "`;`",
            "DOT_DOT" => "`..`",
            "CLOSE_PAREN" => "`)`",
            "CLOSE_BRACKET" => "`]`",
            "CLOSE_BRACE" => "`}`",
            "BEGIN" | "END" | "THEN" | "DO" | "OF" | "TO" | "DOWNTO" | "UNTIL" | "VAL" | "VAR"
            | "EXPORT" | "CASE" | "PROGRAM" | "INTERFACE" | "IMPLEMENTATION" => {
                return Some(format!("`{}`", rule.to_lowercase()));
            }
            _ => return None,
        };
    Some(phrase.to_owned())
}

/// The punctuation that is worth naming only when nothing could continue an operand.
fn opening_phrase(rule: &str) -> Option<String> {
    let symbol = match rule {
        "EQUAL" => "=",
        "OPEN_PAREN" => "(",
        "OPEN_BRACKET" => "[",
        "OPEN_BRACE" => "{",
        "DOT" => ".",
        _ => return None,
    };
    Some(format!("`{symbol}`"))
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
        .error_at(codes::SYNTAX, 0, "the file holds no program")
        .help(format!("the shortest is something like `{example}`"))
}

pub fn general(tokens: &TokenList) -> Diagnostic {
    let (at, wanted) = (tokens.at, wanted(tokens));
    let found = tokens.describe(at);
    if tokens.is(at, "}") && !tokens.is_ratpas() {
        return tokens.error_at(codes::SYNTAX, at, "this `}` closes no comment");
    }

    if let Some(stray) = tokens.spelling(at).chars().next().filter(|&c| {
        tokens.kind(at) == Some(TokenKind::Punctuation) && !"()[]{}.,:;=<>+-*/^@↑\0".contains(c)
    }) {
        let text = format!(
            "the character {found} (U+{:04X}) has no meaning in {} outside a string or comment",
            stray as u32,
            tokens.language_name()
        );
        return tokens.error_at(codes::SYNTAX, at, text);
    }

    let wanted = if wanted.is_empty() && tokens.expects("LESS") {
        vec!["a comparison".to_owned()]
    } else {
        wanted
    };
    if wanted.is_empty() {
        return tokens.error_at(codes::SYNTAX, at, format!("{found} does not belong here"));
    }

    let after = if at > 0 { format!(" after {}", tokens.describe(at - 1)) } else { String::new() };
    let text = format!("expected {}{after}, but found {found}", prose::list(&wanted, "or"));
    // What is missing at the end of a line is shown there, not on the innocent next line.
    let is_unfinished = at > 0
        && tokens.starts_line(at)
        && !tokens.ends_operand(at - 1)
        && !tokens.is_any(at - 1, &[";", "}", "{", "end", "begin"]);
    tokens.error_at(codes::SYNTAX, at - usize::from(is_unfinished), text)
}
