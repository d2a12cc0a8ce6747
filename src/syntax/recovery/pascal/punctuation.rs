//! Punctuation that is mixed up, and text out of its place, in Pascal and Clang.

use crate::diagnostic::codes;
use crate::source::Span;
use crate::syntax::Notation;
use crate::syntax::recovery::blocks::{blocks_before, end_of_block};
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

struct WrongPunctuation {
    found: &'static str,
    right: &'static str,
    is_meant: fn(&TokenList) -> bool,
    text: &'static str,
}

const WRONG_PUNCTUATION: &[WrongPunctuation] = &[
    WrongPunctuation {
        found: "=",
        right: ":=",
        is_meant: |tokens| tokens.expects("BECOMES"),
        text: "an assignment is written with `:=`; `=` compares",
    },
    WrongPunctuation {
        found: ":=",
        right: "=",
        is_meant: expects_definition,
        text: "a constant or a type is defined with `=`, not `:=`",
    },
    WrongPunctuation {
        found: ":=",
        right: "=",
        is_meant: |tokens| {
            tokens.notation == Notation::Fpc && tokens.expects("EQUAL") && tokens.expects("DOT_DOT")
        },
        text: "in a declaration, a first value follows `=`, not `:=`",
    },
    WrongPunctuation {
        found: "=",
        right: ":",
        is_meant: |tokens| tokens.expects("COLON") && tokens.expects("COMMA"),
        text: "a `:` stands between a variable and its type",
    },
    WrongPunctuation {
        found: ":",
        right: "=",
        is_meant: expects_definition,
        text: "a constant or a type is defined with `=`, not `:`",
    },
    WrongPunctuation {
        found: ":",
        right: ";",
        is_meant: |tokens| tokens.expects("SEMICOLON") && tokens.starts_line(tokens.at + 1),
        text: "a `;` belongs here, not a `:`",
    },
    WrongPunctuation {
        found: ";",
        right: "",
        is_meant: |tokens| tokens.is(before(tokens.at), ";"),
        text: "one `;` is enough here",
    },
    WrongPunctuation {
        found: ";",
        right: ".",
        is_meant: |tokens| {
            tokens.expected == ["DOT"]
                && (tokens.at + 1 == tokens.len() || tokens.last_end().is_none())
        },
        text: "a program ends with `end.`",
    },
];

fn expects_definition(tokens: &TokenList) -> bool {
    tokens.expects("EQUAL") && !tokens.expects("PLUS")
}

pub const RECOGNISERS: &[Recogniser] = &[wrong_punctuation, text_after_end, late_declaration];

fn wrong_punctuation(tokens: &TokenList) -> Option<Mistake> {
    let fits = |row: &&WrongPunctuation| tokens.is(tokens.at, row.found) && (row.is_meant)(tokens);
    let row = WRONG_PUNCTUATION.iter().find(fits)?;
    Some(tokens.certainly(codes::SYNTAX, tokens.at, row.text, row.right))
}

fn text_after_end(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    (tokens.expected == ["EOI"]).then(|| {
        let text = "text follows the `end.` that ends the program";
        let (code, text) = tokens.extension_or("text after the last `end.`", text);
        let error = tokens.error_at(code, at, text);
        let rest = Span::new(tokens.span(at).start, tokens.text.len() as u32);
        error.help("remove it, or make it a comment").repaired(rest, "")
    })
}

fn late_declaration(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let open = blocks_before(tokens, at).open;
    let what = match tokens.spelling(at).to_ascii_lowercase().as_str() {
        "var" => "variables",
        "const" => "constants",
        "type" => "types",
        "procedure" | "function" => "routines",
        _ => return None,
    };
    if !open.iter().any(|&opener| tokens.is(opener, "begin")) {
        return None;
    }
    let text = format!("{what} are declared before `begin`, not among the statements");
    let end = match what {
        "routines" => end_of_block(tokens, tokens.next(at, "begin")?)?,
        _ => tokens.next(at, ";")?,
    };
    let edits = vec![edit(tokens.start_of(open[0]), "\0; "), edit(tokens.spans(at, end), "")];
    Some(Mistake::repaired_by(tokens.error_at(codes::MISPLACED, at, text), edits))
}
