//! What the tokens around a name say that it was meant to be.

use crate::model::{Model, SymbolId, SymbolKind};
use crate::source::{Language, Sources, Span};
use crate::syntax::tokens::{Token, TokenKind, tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// A statement, with this many arguments.
    Procedure(usize),
    /// An operand, with this many arguments.
    Function(usize),
    Variable,
    Array,
    Type,
    Constant,
    /// An operand that may be a variable, a constant or a function; or nothing is known.
    Unknown,
}

/// Lines longer than this are not searched, which keeps many mistakes on one line from being slow.
const MAX_LINE_LENGTH: usize = 2000;

/// The token before a place on its line.
pub fn token_before(place: Span, sources: &Sources, language: Language) -> Option<Span> {
    let before = Some(sources.file(place).text_before(place.start))
        .filter(|line| line.len() < MAX_LINE_LENGTH)?;
    let start = place.start - before.len() as u32;
    let last = code_tokens(before, language).last()?;
    Some(Span::new(start + last.start, start + last.end))
}

fn code_tokens(text: &str, language: Language) -> impl Iterator<Item = Token> {
    tokens(text, language).filter(|token| token.kind != TokenKind::Comment)
}

/// The tokens after a place, each with the number of brackets that are open after it.
fn tokens_after(
    place: Span,
    sources: &Sources,
    language: Language,
) -> impl Iterator<Item = (&str, u32, i32)> {
    let rest = sources.text(Span::new(place.end, u32::MAX));
    code_tokens(rest, language).take(MAX_LINE_LENGTH).scan(0, move |open, token| {
        let spelling = &rest[token.range()];
        *open +=
            i32::from(matches!(spelling, "(" | "[")) - i32::from(matches!(spelling, ")" | "]"));
        Some((spelling, place.end + token.end, *open))
    })
}

/// A name with its selectors and arguments.
pub fn rest_of_statement(name: Span, sources: &Sources, language: Language) -> Span {
    let (mut whole, mut last) = (name, "");
    for (spelling, end, open) in tokens_after(name, sources, language) {
        if open == 0 && last != "." && !matches!(spelling, ")" | "]" | "." | "^") {
            break;
        }
        (whole.end, last) = (end, spelling);
    }
    whole
}

impl Usage {
    pub fn of(name: Span, sources: &Sources, language: Language) -> Usage {
        let before =
            token_before(name, sources, language).map(|span| sources.text(span).to_lowercase());
        let mut after = tokens_after(name, sources, language);
        let next = after.next().map_or("", |(spelling, ..)| spelling);
        let is_operand = before.as_deref().is_some_and(|before| {
            "( [ , := + - * / = < > <= >= <> and or not div mod in if elif while until switch to downto"
                .split(' ')
                .any(|word| word == before)
        });

        let inside = after.take_while(|&(.., open)| open > 0);
        let count = 1 + inside.filter(|&(spelling, _, open)| spelling == "," && open == 1).count();
        let is_ratpas = language == Language::Ratpas;

        match (before.as_deref().unwrap_or(""), next) {
            ("..", _) | (_, "..") => Usage::Constant,
            (_, ":=") => Usage::Variable,
            (_, "[") => Usage::Array,
            (_, "(") if is_operand => Usage::Function(count),
            (_, "(") => Usage::Procedure(count),
            ("var" | "val" | "of" | "^", _) if is_ratpas => Usage::Type,
            (_, "." | "^") => Usage::Variable,
            ("" | "{" | "else" | "begin" | "then" | "do", _) if !is_operator(next) => {
                Usage::Procedure(0)
            }
            _ => Usage::Unknown,
        }
    }

    /// Whether a symbol could be used so.
    pub fn fits(self, symbol: SymbolId, model: &Model) -> bool {
        let kind = &model.symbols[symbol].kind;
        match self {
            Usage::Procedure(count) => can_call(symbol, count, false, model),
            Usage::Function(count) => {
                can_call(symbol, count, true, model)
                    || count == 1 && matches!(kind, SymbolKind::Type)
            }
            Usage::Type => matches!(kind, SymbolKind::Type | SymbolKind::Unknown),
            Usage::Variable | Usage::Array => {
                !matches!(kind, SymbolKind::Builtin(_) | SymbolKind::Type)
            }
            Usage::Constant | Usage::Unknown => {
                !matches!(kind, SymbolKind::Builtin(_)) || can_call(symbol, 0, true, model)
            }
        }
    }

    /// What the name would be, and how Ratpas declares that.
    pub fn declaration(self, name: &str) -> String {
        let parameters = |count: usize| match count {
            0 => String::new(),
            _ => format!(" ({} = val integer)", ["a", "b", "c", "..."][..count.min(4)].join(", ")),
        };
        match self {
            Usage::Procedure(count) => {
                format!("a procedure is `{name}{} = {{ ... }}`", parameters(count))
            }
            Usage::Function(count) => {
                format!("a function is `{name}{} : integer = ...`", parameters(count))
            }
            Usage::Variable => {
                format!("a variable is `{name} = var` and a type, such as `integer`")
            }
            Usage::Array => format!("an array is `{name} = var array [1..10] of integer`"),
            Usage::Type => format!("a type is `{name} = 1..10` or `{name} = record ... end`"),
            Usage::Constant => format!("a constant is `{name} = 10`"),
            Usage::Unknown => {
                format!("a variable is `{name} = var integer`, a constant `{name} = 10`")
            }
        }
    }
}

fn is_operator(token: &str) -> bool {
    token.starts_with(['+', '-', '*', '/', '<', '>', '=', ',', ')', ']'])
}

fn can_call(symbol: SymbolId, count: usize, needs_result: bool, model: &Model) -> bool {
    match (&model.symbols[symbol].kind, model.signature(symbol)) {
        (_, Some(signature)) => signature.result.is_some() == needs_result,
        (SymbolKind::Builtin(builtin), _) if !builtin.is_function() => !needs_result,
        (SymbolKind::Builtin(builtin), _) => builtin.overloads().any(|overload| {
            let optional = overload.parameters.iter().filter(|p| p.default.is_some()).count();
            let most = overload.parameters.len();
            needs_result && (most - optional..=most).contains(&count)
        }),
        _ => false,
    }
}
