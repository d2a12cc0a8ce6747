//! Explains syntax errors in plain words, and proposes repairs so that parsing can go on. Begin with
//! `diagnose`, which tries recognisers on a `TokenList`. All positions are in the patched source.

mod blocks;
mod expectation;
mod mistake;
mod token_list;

/// Mistakes that every language has.
mod common {
    pub mod comments;
    pub mod keywords;
    pub mod literals;
    pub mod omissions;
    pub mod operators;
    pub mod unpaired;
}

mod pascal {
    mod extension_table;
    pub mod extensions;
    pub mod headings;
    pub mod other_dialects;
    pub mod outline;
    pub mod punctuation;
    pub mod sections;
    pub mod skipping;
    pub mod statements;
    pub mod types;
}

mod ratpas {
    mod arms;
    mod brace_comments;
    pub mod declarations;
    pub mod false_calls;
    pub mod foreign_words;
    pub mod misplaced;
    pub mod parts;
    pub mod skipping;
    pub mod statements;
    pub mod tables;
}

pub use common::comments::comment_warnings;
pub use mistake::{Failure, Finding, Repair};
pub use pascal::sections::misplaced_sections;
pub use ratpas::false_calls::false_call;
pub use ratpas::parts::starts_declaration;
pub use token_list::TokenList;

use crate::syntax::Notation;
use common::{comments, keywords, literals, omissions, operators, unpaired};
use mistake::Recogniser;

/// Recognisers that are tried before a language's own, as these mistakes would mislead them.
const FIRST: &[Recogniser] = &[
    pascal::other_dialects::pascal_abc,
    operators::parentheses_for_set,
    literals::foreign_quotes,
    literals::character_code,
    comments::foreign_comment,
    comments::slashes_for_div,
    comments::nested_braces,
    comments::unclosed_comment,
    literals::bad_string,
    literals::point_after_parenthesis,
    literals::bad_number,
    omissions::missing_dot,
];

const BLOCKS: &[Recogniser] = &[unpaired::unbalanced_block];
const CALLS: &[Recogniser] = &[omissions::bare_arguments];

const RATPAS: &[&[Recogniser]] = &[
    BLOCKS,
    CALLS,
    ratpas::tables::RECOGNISERS,
    ratpas::statements::RECOGNISERS,
    ratpas::declarations::RECOGNISERS,
];

const PASCAL: &[&[Recogniser]] = &[
    &[pascal::extensions::recognise, keywords::misspelt_block_word],
    pascal::outline::RECOGNISERS,
    pascal::types::RECOGNISERS,
    BLOCKS,
    pascal::headings::RECOGNISERS,
    pascal::statements::RECOGNISERS,
    CALLS,
    pascal::punctuation::RECOGNISERS,
];

const CLANG: &[&[Recogniser]] = &[BLOCKS, CALLS, pascal::punctuation::RECOGNISERS];

/// Recognisers that are tried after a language's own, as they are guesses.
const LAST: &[Recogniser] = &[
    keywords::reserved_word,
    keywords::misspelt_keyword,
    unpaired::unbalanced_parenthesis,
    keywords::wrong_linking_word,
    omissions::missing_token,
];

pub fn diagnose(tokens: &mut TokenList, failure: Failure) -> Finding {
    tokens.stop_at(failure.at, failure.expected);
    if tokens.len() == 0 {
        return Finding { diagnostic: Some(expectation::empty_file(tokens)), repairs: Vec::new() };
    }
    if let Some(edits) = literals::unusual_spaces(tokens) {
        return Finding { diagnostic: None, repairs: vec![Repair { edits, horizon: 0 }] };
    }
    let (own, coarser) = match tokens.notation {
        Notation::Ratpas => (RATPAS, ratpas::skipping::repairs(tokens)),
        Notation::Iso | Notation::Fpc => (PASCAL, pascal::skipping::repairs(tokens)),
        Notation::Clang => (CLANG, pascal::skipping::repairs(tokens)),
    };
    let recognisers = [FIRST, operators::RECOGNISERS, &own.concat(), LAST].concat();
    let mistake = recognisers.iter().find_map(|recognise| recognise(tokens));
    mistake.unwrap_or_else(|| expectation::general(tokens).into()).into_finding(tokens, coarser)
}
