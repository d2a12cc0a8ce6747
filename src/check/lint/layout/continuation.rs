//! Warns of a line that starts with a sign, and so continues the value on the line before.

use super::is_flush_with;
use crate::diagnostic::{Diagnostic, codes};
use crate::source::{Language, SourceFile};
use crate::syntax::tokens::{Token, TokenKind, is_reserved, tokens};

pub fn check(file: &SourceFile) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut previous: Option<Token> = None;
    // The start of the last line that continues no other, and the brackets open since then.
    let (mut first_line, mut open) = (None, 0);

    for token in tokens(&file.text, Language::Ratpas).filter(|t| t.kind != TokenKind::Comment) {
        let (spelling, span) = (&file.text[token.range()], file.span(token.range()));
        let start = *first_line.get_or_insert(span.start);
        if let Some(last) = previous.replace(token)
            && file.text[last.end as usize..token.start as usize].contains('\n')
        {
            let follows_operand = ends_operand(last, &file.text);
            if follows_operand && matches!(spelling, "-" | "+") {
                let looks_unary = !file.text[token.end as usize..].starts_with(char::is_whitespace);
                if looks_unary && spelling == "-"
                    || open == 0 && is_flush_with(file, span.start, start)
                {
                    let text = format!("this `{spelling}` continues the value on the line before");
                    let warning = Diagnostic::new(codes::MISLEADING_INDENTATION, span, text)
                        .related(file.span(last.range()), "the value does not end here")
                        .note("a line end does not end a statement")
                        .help(format!(
                            "if that is meant, end the line before with the `{spelling}`"
                        ));
                    warnings.push(warning);
                }
            } else if open == 0 && (follows_operand || !continues(&file.text[last.range()])) {
                first_line = Some(span.start);
            }
        }

        open += i32::from(matches!(spelling, "(" | "[")) - i32::from(matches!(spelling, ")" | "]"));
    }
    warnings
}

fn ends_operand(token: Token, text: &str) -> bool {
    match token.kind {
        TokenKind::Word => !is_reserved(&text[token.range()], Language::Ratpas),
        TokenKind::Punctuation => matches!(&text[token.range()], ")" | "]" | "^" | "↑" | "@"),
        _ => true,
    }
}

/// Whether a line that ends in this keyword or symbol leaves a value unfinished.
fn continues(last: &str) -> bool {
    !["{", "}", "else", "repeat", "skip", "abort", "end", "module", "nil"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(last))
}
