//! Marks that are taken for one another, and text out of its place, in Pascal and Clang.

use crate::diagnostic::codes;
use crate::source::Span;
use crate::syntax::recovery::blocks::blocks_before;
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

pub fn wrong_mark(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let (text, replacement) = match tokens.spelling(at) {
        "=" if tokens.expects("BECOMES") => {
            ("an assignment is written with `:=`; `=` compares", ":=")
        }
        ":=" if tokens.expects("EQUAL") && !tokens.expects("PLUS") => {
            ("a constant or a type is defined with `=`, not `:=`", "=")
        }
        "=" if tokens.expects("COLON") && tokens.expects("COMMA") => {
            ("a `:` stands between a variable and its type", ":")
        }
        ":" if tokens.expects("EQUAL") && !tokens.expects("PLUS") => {
            ("a constant or a type is defined with `=`, not `:`", "=")
        }
        ";" if tokens.is(before(at), ";") => ("one `;` is enough here", ""),
        ";" if tokens.expected == ["DOT"] && at + 1 == tokens.len() => {
            ("a program ends with `end.`", ".")
        }
        _ if tokens.expected == ["EOI"] => {
            let diagnostic = tokens.error(
                codes::SYNTAX,
                at,
                at,
                "text follows the `end.` that ends the program",
            );
            let rest = Span::new(tokens.span(at).start, tokens.text.len() as u32);
            return Some(Mistake::repaired_by(
                diagnostic.help("remove it, or make it a comment"),
                vec![edit(rest, "")],
            ));
        }
        _ if tokens.is(at, "var")
            && blocks_before(tokens, at).open.iter().any(|&opener| tokens.is(opener, "begin")) =>
        {
            let diagnostic = tokens.error(
                codes::MISPLACED,
                at,
                at,
                "variables are declared before `begin`, not among the statements",
            );
            let body = blocks_before(tokens, at).open[0];
            let end = (at..tokens.len()).find(|&at| tokens.is(at, ";"))?;
            return Some(Mistake::repaired_by(
                diagnostic,
                vec![edit(tokens.start_of(body), "\0; "), edit(tokens.spans(at, end), "")],
            ));
        }
        _ => return None,
    };
    Some(tokens.instead(codes::SYNTAX, at, text, replacement).into())
}
