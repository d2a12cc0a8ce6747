//! Works out the condition of an `{$if}`. Truth values are the numbers 0 and 1.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::symbols::Symbols;
use crate::limits;
use crate::syntax::Notation;
use crate::syntax::tokens::tokens;

/// The operators by precedence, loosest first.
const LEVELS: [&[&str]; 3] = [&["=", "<>", "<", "<=", ">", ">="], &["or", "xor"], &["and"]];

pub fn holds(condition: &str, symbols: &Symbols) -> Option<bool> {
    let text = condition.to_ascii_lowercase();
    let words: Vec<&str> = tokens(&text, Notation::Fpc).map(|token| &text[token.range()]).collect();
    if words.len() > limits::NESTING {
        return None;
    }
    let mut reader = Reader { words: words.into_iter().peekable(), symbols };
    let value = reader.operation(0)?;
    reader.words.next().is_none().then_some(value != 0)
}

struct Reader<'a> {
    words: Peekable<IntoIter<&'a str>>,
    symbols: &'a Symbols,
}

impl<'a> Reader<'a> {
    fn operation(&mut self, level: usize) -> Option<i64> {
        let Some(operators) = LEVELS.get(level) else { return self.factor() };
        let mut left = self.operation(level + 1)?;
        while let Some(operator) = self.words.next_if(|word| operators.contains(word)) {
            let right = self.operation(level + 1)?;
            left = i64::from(match operator {
                "and" => left != 0 && right != 0,
                "or" => left != 0 || right != 0,
                "=" => left == right,
                "<" => left < right,
                "<=" => left <= right,
                ">" => left > right,
                ">=" => left >= right,
                _ => left != right,
            });
        }
        Some(left)
    }

    fn factor(&mut self) -> Option<i64> {
        let symbols = self.symbols;
        match self.words.next()? {
            "(" => self.operation(0).filter(|_| self.words.next() == Some(")")),
            "not" => Some((self.factor()? == 0).into()),
            "defined" => Some(symbols.is_defined(self.argument()?).into()),
            "undefined" => Some((!symbols.is_defined(self.argument()?)).into()),
            "sizeof" => (self.argument()? == "pointer").then_some(8),
            "true" => Some(1),
            "false" => Some(0),
            word => word.parse().ok().or_else(|| symbols.value(word)),
        }
    }

    /// A name, which may stand in parentheses.
    fn argument(&mut self) -> Option<&'a str> {
        let is_enclosed = self.words.next_if_eq(&"(").is_some();
        self.words.next().filter(|_| !is_enclosed || self.words.next() == Some(")"))
    }
}
