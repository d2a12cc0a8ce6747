//! Turbo and Free Pascal's extensions, with the standard way to write each.

use super::extension_table::find_extension;
use crate::diagnostic::{Diagnostic, Edit, codes};
use crate::syntax::recovery::blocks::{blocks_before, end_of_block};
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};
use crate::syntax::tokens::TokenKind;

pub fn recognise(tokens: &TokenList) -> Option<Mistake> {
    let recognisers: [Recogniser; 5] =
        [unusual_name, stray_else, uses, in_heading, listed_extension];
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

fn unusual_name(tokens: &TokenList) -> Option<Mistake> {
    let is_unusual = |&at: &usize| {
        tokens.kind(at) == Some(TokenKind::Word)
            && tokens.spelling(at).contains(|c: char| !c.is_ascii_alphanumeric())
    };
    let at = Some(tokens.at).filter(is_unusual)?;
    let name = tokens.spelling(at);
    let diagnostic = match name.contains('_') {
        true => extension(
            tokens,
            at,
            at,
            &format!("the underscore in `{name}`"),
            "join the words with capitals, as in `FirstPerson`",
        ),
        false => tokens.error(
            codes::NOT_ISO,
            at,
            at,
            format!(
                "`{name}` has a letter outside ISO 7185, whose names use only A to Z and digits"
            ),
        ),
    };
    let plain =
        |at| {
            tokens
                .spelling(at)
                .chars()
                .map(|c| {
                    if c.is_ascii_alphanumeric() { c.to_string() } else { format!("x{}", c as u32) }
                })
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

fn stray_else(tokens: &TokenList) -> Option<Mistake> {
    let at = [tokens.at, before(tokens.at)]
        .into_iter()
        .find(|&at| tokens.is(at, "otherwise") || at == tokens.at && tokens.is(at, "else"))?;
    let has_semicolon = tokens.is(before(at), ";");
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
    (has_semicolon && tokens.is(at, "else")).then(|| {
        let text = "a `;` before `else` ends the `if`, and leaves the `else` on its own";
        let diagnostic = tokens.instead(codes::SYNTAX, at - 1, text, "");
        diagnostic
            .note("if the `then` part has several statements, put them between `begin` and `end`")
            .into()
    })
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
    let opener =
        std::iter::successors(tokens.open_bracket(at), |&inner| tokens.open_bracket(inner))
            .last()?;
    if !tokens.is_any(before(before(opener)), &["procedure", "function"]) {
        return None;
    }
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
        _ if tokens.is(before(at), ":")
            || tokens.is(before(at), "[")
            || tokens.is(at, "]")
            || tokens.is(at, "..") =>
        {
            let text = "in ISO 7185 a parameter's type must be a name";
            let diagnostic = tokens.error(codes::NOT_ISO, at, at, text).help(
                "name the type in a `type` section, and use that name here and for the arguments",
            );
            match (opener..=at).any(|at| tokens.is(at, "array")) {
                true => diagnostic
                    .note("for arrays of any length, write `array [lo..hi: integer] of ...`"),
                false => diagnostic,
            }
        }
        _ => return None,
    };
    Some(diagnostic.into())
}

fn listed_extension(tokens: &TokenList) -> Option<Mistake> {
    let (at, row) = find_extension(tokens)?;
    let what = row.name.map_or_else(|| format!("{} here", tokens.describe(at)), str::to_owned);
    Some(extension(tokens, at, at, &what, row.instead).into())
}
