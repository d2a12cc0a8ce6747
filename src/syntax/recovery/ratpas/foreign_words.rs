//! Keywords of other languages, which are ordinary names in Ratpas.

use super::parts::ratpas_part;
use super::statements::{default_case, remove_all};
use crate::diagnostic::codes;
use crate::syntax::recovery::blocks::blocks_before;
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

pub const FOREIGN_WORDS: [&str; 16] = [
    "then",
    "do",
    "begin",
    "return",
    "elseif",
    "elsif",
    "endif",
    "goto",
    "procedure",
    "function",
    "def",
    "const",
    "type",
    "program",
    "uses",
    "otherwise",
];

pub fn foreign_word(tokens: &TokenList, at: usize) -> Mistake {
    let word = tokens.spelling(at).to_ascii_lowercase();
    let error = |text: String| tokens.error(codes::FOREIGN_SYNTAX, at, at, text);
    let line_end = tokens.line_end(at);
    let removed = |last: usize| vec![edit(tokens.spans(at, last), "")];
    match word.as_str() {
        "then" | "do" | "endif" => {
            let text = format!(
                "Ratpas has no `{word}`; what is controlled follows at once, and needs no closing word"
            );
            remove_all(tokens, at, text).into()
        }
        "elseif" | "elsif" => tokens
            .instead(codes::FOREIGN_SYNTAX, at, format!("Ratpas writes `{word}` as `elif`"), "elif")
            .into(),
        "begin" => begin_and_end(tokens, at),
        "return" => return_statement(tokens, at),
        "goto" => error("Ratpas has no `goto`".to_owned())
            .help("use a loop or a procedure; `abort` ends the program")
            .into(),
        "def" => {
            let is_inside = |&next: &usize| {
                !tokens.starts_line(next) || tokens.margin(next).len() > tokens.margin(at).len()
            };
            let last = (at + 1..tokens.len()).take_while(is_inside).last().unwrap_or(at);
            let text = "Ratpas has no `def`; a procedure is declared as in `greet (times = val integer) = { ... }`";
            Mistake::repaired_by(
                error(text.to_owned()),
                vec![edit(tokens.spans(at, last), format!("{} = \0", tokens.spelling(at + 1)))],
            )
        }
        "otherwise" => default_case(tokens, at),
        "program" | "uses" => {
            let help = if word == "uses" {
                "to use a module in another file, declare `import name`"
            } else {
                "if this is Pascal, name the file .pas"
            };
            let diagnostic =
                error(format!("a Ratpas file has no `{word}` line; it starts with its statements"))
                    .help(help);
            let is_pascal = word == "program" && tokens.is(before(tokens.len()), ".");
            // In a whole Pascal program, every further line would be a mistake of its own.
            Mistake::repaired_by(
                diagnostic,
                if is_pascal {
                    vec![edit(tokens.spans(0, tokens.len() - 1), "\0")]
                } else {
                    removed(line_end - 1)
                },
            )
        }
        _ => {
            let form = match word.as_str() {
                "const" => "`limit = 10`",
                "type" => "`digit = 0..9`",
                "function" => "`twice (n = val integer) : integer = 2 * n`",
                _ => "`greet (times = val integer) = { ... }`",
            };
            let diagnostic = error(format!(
                "Ratpas has no `{word}`; a declaration starts with its name, as in {form}"
            ));
            diagnostic
                .replace(
                    format!("remove the `{word}`"),
                    tokens.span(at).to(tokens.start_of(at + 1)),
                    "",
                )
                .into()
        }
    }
}

fn begin_and_end(tokens: &TokenList, at: usize) -> Mistake {
    let mut depth = 0;
    let end = (at..tokens.len()).find(|&at| {
        depth +=
            i32::from(tokens.is_any(at, &["begin", "record"])) - i32::from(tokens.is(at, "end"));
        depth == 0
    });
    let is_body = tokens.is_any(before(at), &["=", ";"]) && at > 0;
    let is_controlled =
        at > 0 && !is_body && !tokens.is(at - 1, "{") && ratpas_part(tokens, at).first < at;
    let help = match () {
        _ if is_body => "a routine's body stands between `{` and `}`",
        _ if is_controlled => {
            "move the statements into a procedure and call that; after `(*$free*)`, `{` and `}` group statements"
        }
        _ => "statements simply follow one another",
    };
    let diagnostic = tokens
        .error(codes::FOREIGN_SYNTAX, at, at, "Ratpas has no `begin` and `end` around statements")
        .help(help);
    let (opener, closer) = if is_body || is_controlled { ("{", "}") } else { ("", "") };
    let ending =
        end.map(|end| edit(tokens.spans(end, end + usize::from(tokens.is(end + 1, "."))), closer));
    Mistake::repaired_by(
        diagnostic,
        [edit(tokens.span(at), if end.is_some() { opener } else { "" })]
            .into_iter()
            .chain(ending)
            .collect(),
    )
}

fn return_statement(tokens: &TokenList, at: usize) -> Mistake {
    let body =
        blocks_before(tokens, at).open.into_iter().rfind(|&opener| tokens.is(before(opener), "="));
    let heading = body.map(|brace| ratpas_part(tokens, brace - 1).first..brace);
    let function = heading
        .filter(|heading| heading.clone().any(|at| tokens.is(at, ":")))
        .map(|heading| tokens.spelling(heading.start));
    let text = "Ratpas has no `return`; a function sets its result by assigning to its own name";
    match function.filter(|_| !tokens.starts_line(at + 1) && !tokens.is(at + 1, "}")) {
        Some(function) => {
            tokens.instead(codes::FOREIGN_SYNTAX, at, text, &format!("{function} :=")).into()
        }
        None => tokens
            .error(codes::FOREIGN_SYNTAX, at, at, text)
            .help("a routine always runs to its end; put the rest under an `if`")
            .into(),
    }
}
