//! Turbo and Free Pascal's extensions, with the standard way to write each.

use super::extension_table::find_extension;
use super::headings::parameter_list;
use crate::diagnostic::{Diagnostic, Edit, codes};
use crate::syntax::Notation;
use crate::syntax::recovery::blocks::{blocks_before, end_of_block};
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

pub fn recognise(tokens: &TokenList) -> Option<Mistake> {
    let recognisers: [Recogniser; 6] =
        [unusual_name, default_arm, uses, in_heading, named_label, listed_extension];
    recognisers.iter().find_map(|recognise| recognise(tokens))
}

fn extension(tokens: &TokenList, first: usize, last: usize, what: &str, help: &str) -> Diagnostic {
    tokens
        .error(
            codes::NOT_ISO,
            first,
            last,
            format!("{what} is a Turbo or Free Pascal extension, outside ISO 7185"),
        )
        .help(help)
}

pub fn unusual_name(tokens: &TokenList) -> Option<Mistake> {
    let is_fpc = tokens.notation == Notation::Fpc;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || (c == '_' && is_fpc);
    let is_unusual = |&at: &usize| {
        tokens.kind(at) == Some(TokenKind::Word) && tokens.spelling(at).contains(|c| !is_plain(c))
    };
    let at = Some(tokens.at).filter(is_unusual)?;
    let name = tokens.spelling(at);
    let diagnostic = match name.chars().find(|&c| !is_plain(c))? {
        letter if is_fpc => {
            let text = format!(
                "`{name}` has the letter `{letter}`, but a name in Pascal has only A to Z, digits and `_`"
            );
            tokens
                .error(codes::SYNTAX, at, at, text)
                .note("a letter of another alphabet can look just like a Latin one")
        }
        '_' => extension(
            tokens,
            at,
            at,
            &format!("the underscore in `{name}`"),
            "join the words with capitals, as in `FirstPerson`",
        ),
        _ => tokens.error(
            codes::NOT_ISO,
            at,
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
    let at = [tokens.at, before(tokens.at)]
        .into_iter()
        .find(|&at| tokens.is(at, "otherwise") || at == tokens.at && tokens.is(at, "else"))?;
    let opener = blocks_before(tokens, at).open.pop()?;
    if tokens.is(opener, "record") {
        let what = format!("{} among a record's variants", tokens.describe(at));
        return Some(extension(tokens, at, at, &what, "list each of the remaining values").into());
    }
    let arm_start =
        (opener..at.saturating_sub(1)).rfind(|&at| tokens.is(at, ";")).unwrap_or(opener);
    if tokens.is(opener, "case")
        && !(tokens.is(at, "else")
            && (arm_start..at).any(|at| tokens.is(at, "if"))
            && tokens.margin(at).len() > tokens.margin(opener + 3).len())
    {
        let what = format!("{} in a `case`", tokens.describe(at));
        let diagnostic = extension(
            tokens,
            at,
            at,
            &what,
            "test first, as in `if x in [1, 2] then case x of ... end else ...`",
        );
        let edits =
            end_of_block(tokens, opener).map(|end| vec![edit(tokens.spans(at, end - 1), "")]);
        return Some(Mistake { edits, ..diagnostic.into() });
    }
    None
}

fn uses(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let end = (at..tokens.len()).find(|&at| tokens.is(at, ";")).unwrap_or(at);
    if tokens.is(at, "uses") {
        let diagnostic = extension(
            tokens,
            at,
            end,
            "`uses`",
            "a standard program is one file, with `read` and `write` built in",
        );
        return Some(Mistake::repaired_by(
            diagnostic,
            vec![edit(
                tokens.spans(at, end),
                if at == 0 { "program p(input, output); \0;" } else { "\0;" },
            )],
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
        let diagnostic = tokens.error(
            codes::NOT_ISO,
            at,
            at,
            "ISO 7185 requires a program to start with its heading",
        );
        diagnostic.replace("add one", tokens.start_of(at), "program main(input, output);\n").into()
    })
}

fn in_heading(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let opener = parameter_list(tokens, at)?;
    let diagnostic = match () {
        _ if tokens.is_any(at, &["const"]) || tokens.is_any(before(at), &["out", "constref"]) => {
            extension(tokens, at, at, "this kind of parameter", "use a value parameter, or `var`")
        }
        _ if tokens.is(at, "of") && tokens.is(before(at), "array") => extension(
            tokens,
            at - 1,
            at,
            "an open array",
            "use a conformant array: `array [lo..hi: integer] of ...`",
        ),
        _ if tokens.is(at, "=") => {
            extension(tokens, at, at, "a default value", "pass the value in each call")
        }
        _ if tokens.is_any(at, &[")", ";"])
            && (opener..at)
                .rfind(|&at| !tokens.is_name(at) && !tokens.is(at, ","))
                .is_some_and(|word| tokens.is(word, "var")) =>
        {
            extension(
                tokens,
                at - 1,
                at - 1,
                "a parameter without a type",
                "give its type after a `:`",
            )
        }
        _ => return None,
    };
    Some(diagnostic.into())
}

fn named_label(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let end = tokens.after_names(at).filter(|_| tokens.is(before(at), "label"))?;
    let error = extension(tokens, at, at, "a label with a name", "number it, from 0 to 9999");
    let number = |other: usize| {
        let label =
            (at..end).step_by(2).position(|label| tokens.is(other, tokens.spelling(label)))?;
        Some(edit(tokens.span(other), (9000 + label).to_string()))
    };
    Some(Mistake::repaired_by(error, (at..tokens.len()).filter_map(number).collect()))
}

fn listed_extension(tokens: &TokenList) -> Option<Mistake> {
    let (at, row) = find_extension(tokens)?;
    let what = row.name.map_or_else(|| format!("{} here", tokens.describe(at)), str::to_owned);
    Some(extension(tokens, at, at, &what, row.instead).into())
}
