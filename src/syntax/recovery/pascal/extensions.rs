//! Turbo and Free Pascal's extensions, with the standard way to write each.

use super::extension_table::find_extension;
use super::headings::parameter_list;
use crate::diagnostic::{Diagnostic, Edit, alphabets, codes};
use crate::syntax::Notation;
use crate::syntax::recovery::blocks::{blocks_before, end_of_block};
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before, outside_iso};
use crate::syntax::tokens::TokenKind;

pub fn recognise(tokens: &TokenList) -> Option<Mistake> {
    let only_in_iso: [Recogniser; 5] =
        [default_arm, uses, in_heading, named_label, listed_extension];
    let mut others = only_in_iso.iter().filter(|_| tokens.notation == Notation::Iso);
    unusual_name(tokens).or_else(|| others.find_map(|recognise| recognise(tokens)))
}

fn extension(tokens: &TokenList, first: usize, last: usize, what: &str, help: &str) -> Diagnostic {
    tokens.error(codes::NOT_ISO, first, last, outside_iso(what)).help(help)
}

fn unusual_name(tokens: &TokenList) -> Option<Mistake> {
    let is_fpc = tokens.notation == Notation::Fpc;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || (c == '_' && is_fpc);
    let is_unusual = |&at: &usize| {
        tokens.kind(at) == Some(TokenKind::Word) && tokens.spelling(at).contains(|c| !is_plain(c))
    };
    let at = Some(tokens.at).filter(is_unusual)?;

    let name = tokens.spelling(at);
    let latin = alphabets::as_latin(name);
    if latin.chars().all(is_plain) {
        return Some(tokens.probably(
            codes::SYNTAX,
            at,
            alphabets::disguised_letter(name)?,
            &latin,
        ));
    }

    let diagnostic = match name.chars().find(|&c| !is_plain(c))? {
        letter if is_fpc => {
            let text = format!(
                "`{name}` has the letter `{letter}`, but a name in Pascal has only A to Z, digits and `_`"
            );
            tokens
                .error_at(codes::SYNTAX, at, text)
                .note("a letter of another alphabet can look just like a Latin one")
        }
        '_' => {
            let help = "join the words with capitals, as in `FirstPerson`";
            extension(tokens, at, at, &format!("the underscore in `{name}`"), help)
        }
        _ => tokens.error_at(
            codes::NOT_ISO,
            at,
            format!(
                "`{name}` has a letter outside ISO 7185, whose names use only A to Z and digits"
            ),
        ),
    };

    // A name that only statements hold is a slip for another, and would be undeclared if repaired.
    if blocks_before(tokens, at).open.iter().any(|&opener| tokens.is(opener, "begin")) {
        return Some(Mistake::unrepaired(diagnostic));
    }
    let plain = |at| {
        tokens
            .spelling(at)
            .chars()
            .map(|c| if is_plain(c) { c.to_string() } else { format!("x{}", c as u32) })
            .collect::<String>()
    };
    let edits: Vec<Edit> =
        (at..tokens.len()).filter(is_unusual).map(|at| edit(tokens.span(at), plain(at))).collect();
    let diagnostic = if edits.len() > 1 {
        diagnostic.note(format!("the file has {} such places", edits.len()))
    } else {
        diagnostic
    };
    Some(Mistake::repaired_by(diagnostic, edits))
}

fn default_arm(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens
        .find_near(|&at| tokens.is(at, "otherwise") || at == tokens.at && tokens.is(at, "else"))?;
    let opener = blocks_before(tokens, at).open.pop()?;
    if tokens.is(opener, "record") {
        let what = format!("{} among a record's variants", tokens.describe(at));
        return Some(extension(tokens, at, at, &what, "list each of the remaining values").into());
    }
    let arm_start =
        (opener..at.saturating_sub(1)).rfind(|&at| tokens.is(at, ";")).unwrap_or(opener);
    let first_arm = opener + ["case", "x", "of"].len();
    if tokens.is(opener, "case")
        && !(tokens.is(at, "else")
            && (arm_start..at).any(|at| tokens.is(at, "if"))
            && tokens.margin(at).len() > tokens.margin(first_arm).len())
    {
        let what = format!("{} in a `case`", tokens.describe(at));
        let help = "test first, as in `if x in [1, 2] then case x of ... end else ...`";
        let diagnostic = extension(tokens, at, at, &what, help);
        let edits =
            end_of_block(tokens, opener).map(|end| vec![edit(tokens.spans(at, end - 1), "")]);
        return Some(Mistake { edits, ..diagnostic.into() });
    }
    None
}

fn uses(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let end = tokens.next(at, ";").unwrap_or(at);
    if tokens.is(at, "uses") {
        let help = "a standard program is one file, with `read` and `write` built in";
        let diagnostic = extension(tokens, at, end, "`uses`", help);
        return Some(diagnostic.repaired(
            tokens.spans(at, end),
            if at == 0 { "program p(input, output); \0;" } else { "\0;" },
        ));
    }
    if tokens.is(at, "unit") && at == 0 {
        return Some(
            extension(tokens, at, at, "a `unit`", "put its declarations into the program").into(),
        );
    }
    (at == 0
        && tokens.is_any(at, &["begin", "var", "const", "type", "label", "procedure", "function"]))
    .then(|| {
        let text = "ISO 7185 requires a program to start with its heading";
        let diagnostic = tokens.error_at(codes::NOT_ISO, at, text);
        diagnostic.replace("add one", tokens.start_of(at), "program main(input, output);\n").into()
    })
}

fn in_heading(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let opener = parameter_list(tokens, at)?;
    let before_names = (opener..at).rfind(|&at| !tokens.is_name(at) && !tokens.is(at, ","));
    let (first, last, what, help) = match () {
        _ if tokens.is(at, "const") || tokens.is_any(before(at), &["out", "constref"]) => {
            (at, at, "this kind of parameter", "use a value parameter, or `var`")
        }
        _ if tokens.is(at, "of") && tokens.is(before(at), "array") => (
            at - 1,
            at,
            "an open array",
            "use a conformant array: `array [lo..hi: integer] of ...`",
        ),
        _ if tokens.is(at, "=") => (at, at, "a default value", "pass the value in each call"),
        _ if tokens.is_any(at, &[")", ";"]) && tokens.is(before_names?, "var") => {
            (at - 1, at - 1, "a parameter without a type", "give its type after a `:`")
        }
        _ => return None,
    };
    Some(extension(tokens, first, last, what, help).into())
}

fn named_label(tokens: &TokenList) -> Option<Mistake> {
    // The repair numbers the labels from here, where a program is unlikely to have any.
    const FIRST_NUMBER: usize = 9000;
    let at = tokens.at;
    let end = tokens.after_names(at).filter(|_| tokens.is(before(at), "label"))?;
    let error = extension(tokens, at, at, "a label with a name", "number it, from 0 to 9999");
    let number = |other: usize| {
        let label =
            (at..end).step_by(2).position(|label| tokens.is(other, tokens.spelling(label)))?;
        Some(edit(tokens.span(other), (FIRST_NUMBER + label).to_string()))
    };
    Some(Mistake::repaired_by(error, (at..tokens.len()).filter_map(number).collect()))
}

fn listed_extension(tokens: &TokenList) -> Option<Mistake> {
    let (at, row) = find_extension(tokens)?;
    let what = row.name.map_or_else(|| format!("{} here", tokens.describe(at)), str::to_owned);
    Some(extension(tokens, at, at, &what, row.instead).into())
}
