//! Warns of `total // 2`, which divides in Python and starts a comment here.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{ExprKind, Node, Statement};
use crate::model::{Model, SymbolKind, TypeId};
use crate::source::{Language, Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::tokens::{TokenKind, is_reserved, is_word_character, tokens};

pub fn slashes_for_div(syntax: &Syntax, model: &Model, sources: &Sources) -> Vec<Diagnostic> {
    let is_known = |word: &str| syntax.names.find(&word.to_lowercase()).is_some();
    let units = syntax.units.iter().filter(|unit| unit.language == Language::Ratpas);
    let suspects: Vec<Span> = (units.flat_map(|unit| &unit.comments).copied())
        .filter(|&comment| {
            let content = sources.text(comment).strip_prefix("//");
            content.is_some_and(|content| reads_as_divisor(content, &is_known))
        })
        .collect();
    if suspects.is_empty() {
        return Vec::new();
    }
    let ends = dividend_ends(model, sources);
    // A comment that is set further apart than an operator would be is meant as one.
    let follows_dividend = |comment: &Span| {
        ends.contains(&comment.start)
            || ends.contains(&comment.start.wrapping_sub(1))
                && sources.text(Span::new(comment.start - 1, comment.start)) == " "
    };
    suspects.into_iter().filter(follows_dividend).map(|comment| warning(comment, sources)).collect()
}

/// Whether a comment holds the rest of an expression, with only names that the program has.
fn reads_as_divisor(content: &str, is_known: &dyn Fn(&str) -> bool) -> bool {
    let mut wants_operand = true;
    for token in tokens(content, Language::Ratpas) {
        let spelling = &content[token.range()];
        wants_operand = match (token.kind, spelling, wants_operand) {
            (TokenKind::Comment, ..) => continue,
            (TokenKind::Number, _, true) | (_, ")" | "]" | "^", false) => false,
            (TokenKind::Word, _, true) if is_known(spelling) => false,
            (TokenKind::Word, _, false) if is_reserved(spelling, Language::Ratpas) => true,
            (_, "(", _) | (TokenKind::Punctuation, _, false) => true,
            _ => return false,
        };
    }
    !wants_operand
}

/// Where the integers end that one might want to divide.
fn dividend_ends(model: &Model, sources: &Sources) -> FxHashSet<u32> {
    let mut ends = FxHashSet::default();
    let statements = model.routines.values().iter().flat_map(|routine| &routine.body);
    for value in statements.flat_map(Statement::walk).filter_map(Node::expr) {
        if model.host(value.ty) == TypeId::INTEGER
            && !matches!(value.kind, ExprKind::Ordinal(0 | 1))
        {
            ends.insert(value.span.end + u32::from(is_parenthesized(value.span, sources)));
        }
    }
    // Outside statements, a constant's name may be divided.
    let constants = model.uses.iter().filter(|used| {
        let symbol = &model.symbols[used.symbol];
        matches!(symbol.kind, SymbolKind::Constant(_)) && symbol.ty == TypeId::INTEGER
    });
    ends.extend(constants.map(|used| used.span.end));
    ends.extend(model.required_constants.iter().map(|span| span.end));
    ends
}

/// Whether parentheses stand around a value that are not those of a call.
fn is_parenthesized(value: Span, sources: &Sources) -> bool {
    let file = sources.file(value);
    let before = file.text_before(value.start).strip_suffix('(');
    before.is_some_and(|before| !before.trim_end().ends_with(is_word_character))
        && file.text[file.range(value).end..].starts_with(')')
}

fn warning(comment: Span, sources: &Sources) -> Diagnostic {
    let slashes = Span::new(comment.start, comment.start + 2);
    let is_spaced = |at: u32| sources.text(Span::new(at, at + 1)) == " ";
    let pad = |at: u32| if is_spaced(at) { "" } else { " " };
    let text = "`//` starts a comment; to divide whole numbers, write `div`";
    Diagnostic::new(codes::NOT_A_DIVISION, comment, text).label("this is a comment").replace(
        "write `div`",
        slashes,
        format!("{}div{}", pad(slashes.start - 1), pad(slashes.end)),
    )
}
