//! PascalABC.NET, which many schools teach. Its syntax is no mistake of the learner's.

use crate::diagnostic::codes;
use crate::syntax::Notation;
use crate::syntax::recovery::blocks::blocks_before;
use crate::syntax::recovery::mistake::Mistake;
use crate::syntax::recovery::token_list::{TokenList, before};

pub fn pascal_abc(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let is_in_statements =
        || blocks_before(tokens, at).open.iter().any(|&opener| tokens.is(opener, "begin"));
    let is_after = |words| tokens.is_any(before(at), words);
    let (first, what, help) = match () {
        _ if tokens.notation != Notation::Fpc => return None,
        _ if tokens.is(at, "var") && is_after(&["for", "foreach"]) => (
            at,
            "declaring a loop's variable in the loop",
            "declare it under `var`, before `begin`",
        ),
        _ if tokens.is(at, "var")
            && is_in_statements()
            && (tokens.is(at + 2, ":=")
                || tokens.is_any(at + 2, &[":", ","]) && !tokens.margin(at).is_empty()) =>
        {
            (at, "`var` among the statements", "declare the variable and its type before `begin`")
        }
        _ if is_after(&["foreach"]) => (at - 1, "`foreach`", "write `for x in values do`"),
        _ if is_after(&["loop"]) && tokens.starts_operand(at) => {
            (at - 1, "`loop`", "write `for i := 1 to n do`")
        }
        _ if is_after(&["new"]) && tokens.is_name(at) && tokens.is(before(before(at)), ":=") => {
            (at - 1, "`new` before a type", "`setlength` gives an array its elements")
        }
        _ if tokens.is(at, ">") && is_after(&["-"]) && tokens.touches_previous(at) => {
            (at - 1, "a function with `->`", "declare a function with a name")
        }
        _ if tokens.is(at, ",") && is_after(&["["]) && tokens.is(before(before(at)), "array") => {
            (at - 1, "`array [,]`", "write `array of array of`")
        }
        _ if tokens.is(at, ":=") && !is_in_statements() && is_after(&[")"]) => (
            at,
            "a routine written with `:=`",
            "give it a result type, and a body from `begin` to `end`",
        ),
        _ if at == 0 && tokens.rest_of_line(0).starts_with("##") => {
            (at, "`##`", "put the statements between `begin` and `end.`")
        }
        _ => return None,
    };

    let text = format!("{what} is PascalABC.NET's syntax, which is not supported");
    let diagnostic = tokens.error(codes::LEFT_OUT, first, at, text);
    Some(diagnostic.note("ratpas runs Turbo Pascal and Free Pascal").help(help).into())
}
