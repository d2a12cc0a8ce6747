//! Mistakes in the outline of a Pascal program: its heading, its sections and its end.

use crate::diagnostic::codes;
use crate::syntax::Notation;
use crate::syntax::recovery::blocks::{blocks_before, end_of_block, surplus};
use crate::syntax::recovery::mistake::{Mistake, Recogniser, edit};
use crate::syntax::recovery::token_list::{TokenList, before};

pub const RECOGNISERS: &[Recogniser] = &[
    program_name,
    late_uses,
    empty_section,
    missing_program,
    body_in_interface,
    early_point,
    missing_begin,
    missing_section_word,
    missing_routine_word,
    missing_record,
];

/// `program my first;`, `program 2b;` or `program sum.pas;`.
fn program_name(tokens: &TokenList) -> Option<Mistake> {
    let end = (1..tokens.line_end(0)).find(|&at| tokens.is_any(at, &[";", "("]))?;
    let has_several_words =
        end > 2 && !(1..end).any(|at| tokens.is_any(at, &["uses", "var", "begin", "const"]));
    (tokens.is(0, "program") && tokens.at < end && has_several_words).then(|| {
        let text = "a program's name is one word of letters and digits, which starts with a letter";
        let error = tokens.error(codes::SYNTAX, 1, end - 1, text);
        error.repaired(tokens.spans(1, end - 1), "unnamed0")
    })
}

fn late_uses(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if tokens.notation != Notation::Fpc
        || !tokens.is(at, "uses")
        || !tokens.is_any(before(at), &[";", "begin"])
    {
        return None;
    }

    let end = tokens.after_names(at + 1)?;
    let (clause, names) = (
        tokens.spans(at, end - usize::from(!tokens.is(end, ";"))),
        tokens.source(tokens.spans(at + 1, end - 1)),
    );

    let (text, moved) = match tokens.previous(at, &["uses"]) {
        Some(first) => (
            "a program has one `uses`, which lists all its units",
            edit(tokens.end_of(tokens.after_names(first + 1)? - 1), format!(", {names}")),
        ),
        None => (
            "`uses` comes before every declaration, just after the program's heading",
            match tokens.is(0, "program") {
                true => edit(
                    tokens.end_of((0..at).find(|&at| tokens.is(at, ";"))?),
                    format!("\nuses {names};"),
                ),
                false => edit(tokens.start_of(0), format!("uses {names};\n")),
            },
        ),
    };

    let error = tokens.error_at(codes::MISPLACED, at, text);
    (!tokens.is(0, "unit"))
        .then(|| error.fix("move it there", vec![moved, edit(clause, "")]).into())
}

fn empty_section(tokens: &TokenList) -> Option<Mistake> {
    let word = before(tokens.at);
    let is_empty = tokens.is_any(word, &["var", "const", "type"])
        && tokens.is_any(tokens.at, &["begin", "var", "const", "type", "procedure", "function"])
        && !tokens.is_any(tokens.at + 1, &[":", ",", "="])
        && tokens.open_bracket(word).is_none();
    is_empty.then(|| {
        let text = format!("this {} section declares nothing", tokens.describe(word));
        tokens.probably(codes::SYNTAX, word, text, "")
    })
}

/// The file ends after its declarations.
fn missing_program(tokens: &TokenList) -> Option<Mistake> {
    let last = before(tokens.at);
    (tokens.at == tokens.len() && tokens.is(last, ";") && tokens.expects("BEGIN") && surplus(tokens) == 0).then(|| {
        let text = "the file ends before the program's own statements, which stand between `begin` and `end.`";
        let repair = edit(tokens.end_of(last), " begin \0 end.");
        Mistake::repaired_by(tokens.error_at(codes::SYNTAX, last, text), vec![repair])
    })
}

fn body_in_interface(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    let end = end_of_block(tokens, at)
        .filter(|_| tokens.is(at, "begin") && tokens.expects("IMPLEMENTATION"))?;
    let text = "a unit's `interface` holds only headings; bodies follow after `implementation`";
    let body = tokens.spans(at, end + usize::from(tokens.is(end + 1, ";")));
    Some(tokens.error_at(codes::MISPLACED, at, text).repaired(body, "\0;"))
}

/// An `end.` that does not close the program's own statements.
fn early_point(tokens: &TokenList) -> Option<Mistake> {
    let at = tokens.at;
    if !tokens.is(at, ".") || !tokens.is(before(at), "end") {
        return None;
    }
    if tokens.last_end().is_some_and(|last| last > at) {
        let text = "only the program's last `end` takes a `.`";
        return Some(tokens.probably(codes::SYNTAX, at, text, ";"));
    }
    (surplus(tokens) == 0 && tokens.expects("SEMICOLON")).then(|| {
        let text =
            "this `end` closes a routine, and the program's own `begin` and `end.` are missing";
        let error = tokens.error(codes::SYNTAX, at - 1, at, text);
        let error = error.help("end each routine with `end;`, and let the main statements follow");
        error.repaired(tokens.start_of(at), "; begin \0 end")
    })
}

fn missing_routine_word(tokens: &TokenList) -> Option<Mistake> {
    let name = start_of_declaration(tokens).filter(|&name| name > 0 && tokens.is_name(name))?;
    let end =
        if tokens.is(name + 1, "(") { tokens.closing_bracket(name + 1)? + 1 } else { name + 1 };
    let (word, end) = if tokens.is(end, ":") && end > name + 1 {
        ("function", end + 2)
    } else {
        ("procedure", end)
    };
    let has_body = tokens.is(end, ";") && tokens.is_any(end + 1, &["begin", "var", "const"]);
    let blocks = blocks_before(tokens, tokens.last_end()?);
    // Without a body of its own that ends before the program's starts, it is no routine.
    let is_followed = blocks
        .closed
        .iter()
        .any(|&(opener, _)| opener > end && blocks.open.first() > Some(&opener));
    (has_body && is_followed).then(|| missing_word(tokens, word, name))
}

/// `point = x, y: real end`.
fn missing_record(tokens: &TokenList) -> Option<Mistake> {
    let first = (0..tokens.at).rfind(|&at| !tokens.is_name(at) && !tokens.is(at, ","))? + 1;
    let has_fields = tokens.is(first - 1, "=") && tokens.is(tokens.after_names(first)?, ":");
    (has_fields && surplus(tokens) < 0).then(|| missing_word(tokens, "record", first))
}

/// The start of the declaration that the parser has stopped in, if that is outside every block.
fn start_of_declaration(tokens: &TokenList) -> Option<usize> {
    let first = tokens.previous(tokens.at, &[";"]).map_or(0, |end| end + 1);
    let is_outside =
        tokens.open_bracket(first).is_none() && blocks_before(tokens, tokens.at).open.is_empty();
    is_outside.then_some(first)
}

fn missing_begin(tokens: &TokenList) -> Option<Mistake> {
    let first = start_of_declaration(tokens).filter(|_| surplus(tokens) < 0)?;
    let is_statement = tokens.is_any(first, &["if", "for", "while", "repeat", "case", "with"])
        || (tokens.is_name(first) && tokens.is_any(first + 1, &[":=", "(", ";", "[", ".", "^"]));
    let follows_main = tokens.expected == ["DOT"];
    (is_statement && !follows_main).then(|| {
        let text = "`begin` is missing before the first statement";
        let begin = format!("begin\n{}", tokens.margin(first));
        tokens
            .error_at(codes::SYNTAX, first, text)
            .replace("add it", tokens.start_of(first), begin)
            .into()
    })
}

fn missing_section_word(tokens: &TokenList) -> Option<Mistake> {
    let first = start_of_declaration(tokens)?;
    let after = tokens.after_names(first)?;
    let end = tokens.next(after, ";")?;
    let uses = || (end..tokens.len()).filter(|&at| tokens.is(at, tokens.spelling(first)));
    let is_used_as_type = uses()
        .any(|at| tokens.is_any(at - 1, &[":", "of", "^"]) && tokens.is_any(at + 1, &[";", ")"]));
    // Among constants, `x: integer` reads as a typed one up to its `;`.
    let lacks_value = tokens.at == end && tokens.expects("EQUAL") && tokens.ends_operand(end - 1);
    let word = match tokens.spelling(after) {
        ":" if !is_used_as_type && (tokens.at <= after || lacks_value) => "var",
        "=" if tokens.at <= after && is_used_as_type => "type",
        "=" if tokens.at == first => "const",
        ";" if first == 0 && after == 1 => "program",
        ";" if tokens.at == first && tokens.expects("USES") => "uses",
        _ => return None,
    };
    Some(missing_word(tokens, word, first))
}

pub fn missing_word(tokens: &TokenList, word: &str, first: usize) -> Mistake {
    let text = format!("`{word}` is missing before {}", tokens.describe(first));
    let error = tokens.error_at(codes::SYNTAX, first, text);
    let error = error.replace("add it", tokens.start_of(first), format!("{word} "));
    Mistake::from(error).guessed(tokens, first)
}
