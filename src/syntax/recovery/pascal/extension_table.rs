//! The extensions of Pascal that one word or symbol gives away.

use crate::syntax::recovery::blocks::is_directly_in;
use crate::syntax::recovery::token_list::{TokenList, before};

pub struct Extension {
    spellings: &'static [&'static str],
    /// Whether the token at a position stands where it means this extension.
    is_meant: fn(&TokenList, usize) -> bool,
    /// What a message calls the extension. Without a name, it quotes the token.
    pub name: Option<&'static str>,
    /// The standard way.
    pub instead: &'static str,
}

const fn word(spellings: &'static [&'static str], instead: &'static str) -> Extension {
    Extension { spellings, is_meant: |_, _| true, name: None, instead }
}

const fn symbol(
    spellings: &'static [&'static str],
    name: &'static str,
    instead: &'static str,
) -> Extension {
    Extension { name: Some(name), ..word(spellings, instead) }
}

impl Extension {
    const fn only_if(self, is_meant: fn(&TokenList, usize) -> bool) -> Extension {
        Extension { is_meant, ..self }
    }
}

/// Extensions that a word gives away. The parser may take the word for a name, and stop a token later.
const WORDS: &[Extension] = &[
    word(&["xor"], "for booleans, write `<>`"),
    word(&["shl", "shr"], "multiply or `div` by a power of two"),
    word(&["try", "raise", "except", "finally"], "test before the operation that can fail"),
    word(
        &["class", "object", "constructor", "destructor"],
        "use a record, and procedures that take it",
    ),
    word(&["external", "inline", "overload", "cdecl"], "the only directive is `forward`"),
    word(&["generic", "specialize"], "write the type or routine for the type that you need"),
    word(&["absolute", "bitpacked"], "the standard leaves the place of a value to the compiler"),
    word(&["string"], "a string has a fixed length: `packed array [1..20] of char`")
        .only_if(|tokens, at| tokens.is(at + 1, "[")),
    word(&["in"], "count with `for i := first to last`")
        .only_if(|tokens, at| tokens.is(before(before(at)), "for")),
];

const SYMBOLS: &[Extension] = &[
    symbol(&["$"], "a hexadecimal number", "write it in decimal"),
    symbol(
        &["@", "^"],
        "taking an address",
        "pointers come only from `new`; pass a variable as a `var` parameter",
    )
    .only_if(|tokens, _| tokens.expects("expression")),
    symbol(&[".."], "a range of case labels", "list the values, or test with `if x in [a..b]`")
        .only_if(|tokens, at| is_directly_in(tokens, at, "case")),
    symbol(&[":"], "a typed constant", "declare a variable, and assign to it")
        .only_if(|tokens, at| is_in_section(tokens, at, &["const"])),
    symbol(&["="], "a variable's initial value", "assign it in the first statements")
        .only_if(|tokens, at| is_in_section(tokens, at, &["var"]) && !tokens.expects("COLON")),
    symbol(&["of"], "an array without bounds", "give it bounds: `array [1..100] of ...`")
        .only_if(|tokens, at| tokens.is(before(at), "array")),
    symbol(
        &["procedure", "function"],
        "a procedural type",
        "write the heading among a routine's parameters",
    )
    .only_if(|tokens, at| tokens.is_any(before(at), &["=", ":", "of"])),
    symbol(&[";", ")"], "a file without a type", "give its type: `file of ...`")
        .only_if(|tokens, at| tokens.is(before(at), "file")),
    symbol(&["=", ":="], "a value in an enumeration", "declare constants").only_if(|tokens, at| {
        tokens.expects("COMMA")
            && tokens.expects("CLOSE_PAREN")
            && is_in_section(tokens, at, &["type"])
    }),
    symbol(&["type"], "a distinct copy of a type", "leave out the word `type`")
        .only_if(|tokens, at| tokens.is(before(at), "=")),
    symbol(&["["], "a set constant", "declare a variable, and assign to it")
        .only_if(|tokens, at| tokens.is(before(at), "=") && is_in_section(tokens, at, &["const"])),
    symbol(&["<", ">"], "a shift", "multiply or `div` by a power of two").only_if(|tokens, at| {
        tokens.is(before(at), tokens.spelling(at)) && tokens.touches_previous(at)
    }),
    symbol(&["<"], "the symmetric difference `><`", "write `(a - b) + (b - a)`")
        .only_if(|tokens, at| tokens.is(before(at), ">") && tokens.touches_previous(at)),
    symbol(
        &["^", ".", "["],
        "selecting from a value in parentheses",
        "leave out the parentheses, or assign the value to a variable",
    )
    .only_if(|tokens, at| tokens.is(before(at), ")") && tokens.expects("PLUS")),
    symbol(&["+", "-", "*", "/", "div", "mod", "("], "arithmetic in a constant", "write its value")
        .only_if(follows_constant),
];

/// The extension at which the parser has stopped, and the position of its token.
pub fn find_extension(tokens: &TokenList) -> Option<(usize, &'static Extension)> {
    let places = [(tokens.at, WORDS), (before(tokens.at), WORDS), (tokens.at, SYMBOLS)];
    places.into_iter().find_map(|(at, table)| {
        let fits =
            |row: &&Extension| tokens.is_any(at, row.spellings) && (row.is_meant)(tokens, at);
        Some((at, table.iter().find(fits)?))
    })
}

fn is_in_section(tokens: &TokenList, at: usize, words: &[&str]) -> bool {
    let section = tokens.previous(at, &["const", "type", "var", "begin"]);
    section.is_some_and(|section| tokens.is_any(section, words))
}

fn follows_constant(tokens: &TokenList, at: usize) -> bool {
    is_in_section(tokens, at, &["const", "type", "var"])
        && ["SEMICOLON", "CLOSE_BRACKET", "DOT_DOT", "constant"]
            .iter()
            .any(|rule| tokens.expects(rule))
}
