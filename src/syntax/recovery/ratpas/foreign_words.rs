//! Keywords of other languages, which are ordinary names in Ratpas.

use super::parts::ratpas_part;
use super::statements::{default_case, remove_all};
use crate::diagnostic::codes;
use crate::syntax::recovery::blocks::blocks_before;
use crate::syntax::recovery::mistake::{Mistake, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

/// What to say of a keyword of another language.
#[derive(Clone, Copy)]
pub enum Advice {
    /// The keyword is simply left out.
    Needless,
    /// Ratpas spells the keyword so.
    Spelt(&'static str),
    /// Ratpas has nothing like the keyword, and this is the way without.
    Lacking(&'static str),
    /// The keyword starts a declaration, which looks like this example in Ratpas.
    Declares(&'static str),
    /// The keyword starts a line at the top of a Pascal file, for which this is the help.
    Heads(&'static str),
    /// The advice depends on what is around it.
    Particular(fn(&TokenList, usize) -> Mistake),
}

const PROCEDURE: &str = "`greet (times = val integer) = { ... }`";

const FOREIGN_WORDS: &[(&str, Advice)] = &[
    ("then", Advice::Needless),
    ("do", Advice::Needless),
    ("endif", Advice::Needless),
    ("elseif", Advice::Spelt("elif")),
    ("elsif", Advice::Spelt("elif")),
    ("goto", Advice::Lacking("use a loop or a procedure; `abort` ends the program")),
    ("const", Advice::Declares("`limit = 10`")),
    ("type", Advice::Declares("`digit = 0..9`")),
    ("function", Advice::Declares("`twice (n = val integer) : integer = 2 * n`")),
    ("procedure", Advice::Declares(PROCEDURE)),
    ("program", Advice::Heads("if this is Pascal, name the file .pas")),
    ("uses", Advice::Heads("to use a module in another file, declare `import name`")),
    ("begin", Advice::Particular(begin_and_end)),
    ("return", Advice::Particular(return_statement)),
    ("def", Advice::Particular(python_definition)),
    ("otherwise", Advice::Particular(default_case)),
];

pub fn advice_on(word: &str) -> Option<Advice> {
    let row = FOREIGN_WORDS.iter().find(|(foreign, _)| foreign.eq_ignore_ascii_case(word));
    row.map(|&(_, advice)| advice)
}

pub fn foreign_word(tokens: &TokenList, at: usize, advice: Advice) -> Mistake {
    let word = tokens.spelling(at).to_ascii_lowercase();
    let error = |text: String| tokens.error_at(codes::FOREIGN_SYNTAX, at, text);

    match advice {
        Advice::Needless => {
            let text = format!(
                "Ratpas has no `{word}`; what is controlled follows at once, and needs no closing word"
            );
            remove_all(tokens, at, text).into()
        }
        Advice::Spelt(own) => {
            let text = format!("Ratpas writes `{word}` as `{own}`");
            tokens.certainly(codes::FOREIGN_SYNTAX, at, text, own)
        }
        Advice::Lacking(help) => error(format!("Ratpas has no `{word}`")).help(help).into(),
        Advice::Declares(form) => {
            let text =
                format!("Ratpas has no `{word}`; a declaration starts with its name, as in {form}");
            let removed = tokens.span(at).to(tokens.start_of(at + 1));
            error(text).replace(format!("remove the `{word}`"), removed, "").certain().into()
        }
        Advice::Heads(help) => {
            let text = format!("a Ratpas file has no `{word}` line; it starts with its statements");
            // In a whole Pascal program, every further line would be a mistake of its own.
            let repair = if word == "program" && tokens.is(before(tokens.len()), ".") {
                edit(tokens.spans(0, tokens.len() - 1), "\0")
            } else {
                edit(tokens.spans(at, tokens.line_end(at) - 1), "")
            };
            Mistake::repaired_by(error(text).help(help), vec![repair])
        }
        Advice::Particular(explain) => explain(tokens, at),
    }
}

fn python_definition(tokens: &TokenList, at: usize) -> Mistake {
    let is_inside = |&next: &usize| {
        !tokens.starts_line(next) || tokens.margin(next).len() > tokens.margin(at).len()
    };
    let last = (at + 1..tokens.len()).take_while(is_inside).last().unwrap_or(at);
    let text = format!("Ratpas has no `def`; a procedure is declared as in {PROCEDURE}");
    let repair = edit(tokens.spans(at, last), format!("{} = \0", tokens.spelling(at + 1)));
    Mistake::repaired_by(tokens.error_at(codes::FOREIGN_SYNTAX, at, text), vec![repair])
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
        _ if is_controlled && tokens.is_free() => "`{` and `}` group statements",
        _ if is_controlled => {
            "move the statements into a procedure and call that; after `(*$free*)`, `{` and `}` group statements"
        }
        _ => "statements simply follow one another",
    };
    let diagnostic = tokens
        .error_at(codes::FOREIGN_SYNTAX, at, "Ratpas has no `begin` and `end` around statements")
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
            tokens.probably(codes::FOREIGN_SYNTAX, at, text, &format!("{function} :="))
        }
        None => tokens
            .error_at(codes::FOREIGN_SYNTAX, at, text)
            .help("a routine always runs to its end; put the rest under an `if`")
            .into(),
    }
}
