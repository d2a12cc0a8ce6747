//! The values of numbers and strings.

use pest::iterators::Pair;

use super::Builder;
use crate::syntax::Notation;
use crate::syntax::ast::ExprKind;
use crate::syntax::grammar::Grammar;
use crate::syntax::left_out::Feature;
use crate::syntax::tokens::text_length;

/// The bit in which a letter differs from its control character, as `M` does from `^M`.
const CONTROL_BIT: u8 = 0x40;

impl<R: Grammar> Builder<'_, R> {
    pub(super) fn number(&self, text: &str) -> ExprKind {
        // Free Pascal reads whole digits as a real if no integer type holds them.
        let is_held = |&value: &i128| R::NOTATION != Notation::Fpc || value <= u64::MAX.into();
        match integer(text).filter(is_held) {
            Some(value) => ExprKind::Integer(value),
            None => ExprKind::Real(text.parse().unwrap_or(f64::INFINITY)),
        }
    }

    /// Joins the quoted pieces, character codes and control characters of a string.
    pub(super) fn string(&self, pair: &Pair<R>) -> ExprKind {
        let code_page = self.patched.code_page_at(self.range(pair).start);
        let (mut rest, mut bytes) = (pair.as_str(), Vec::new());

        while let Some(first) = rest.bytes().next() {
            let length = match first {
                b'\'' => text_length(rest.as_bytes()).expect("the grammar closes a string"),
                b'^' => 2,
                _ => 1 + rest[1..].find(['\'', '#', '^']).unwrap_or(rest.len() - 1),
            };
            let piece = &rest[1..length];
            match first {
                b'\'' => {
                    let text = piece[..piece.len() - 1].replace("''", "'");
                    // An editor may have decoded the file by another page. These bytes keep an alphabet in order.
                    bytes.extend(code_page.encode_or(&text, |letter| letter as u8 | 0x80));
                }
                b'^' => bytes.push(piece.as_bytes()[0].to_ascii_uppercase() ^ CONTROL_BIT),
                _ => match integer(piece).and_then(|code| u8::try_from(code).ok()) {
                    Some(code) => bytes.push(code),
                    None => return self.wide_character(pair),
                },
            }
            rest = &rest[length..];
        }

        ExprKind::Text(bytes.into())
    }

    fn wide_character(&self, pair: &Pair<R>) -> ExprKind {
        let message = Feature::WideCharacters.message(self.token_span(pair));
        if !self.mistakes.borrow().iter().any(|earlier| earlier.text == message.text) {
            self.report(message);
        }
        ExprKind::Damaged
    }
}

/// The value of a number without a point or an exponent, saturated if its digits are too many.
fn integer(text: &str) -> Option<i128> {
    let radix = match text.as_bytes()[0] {
        b'$' => 16,
        b'&' => 8,
        b'%' => 2,
        _ if text.bytes().all(|byte| byte.is_ascii_digit()) => {
            return Some(text.parse().unwrap_or(i128::MAX));
        }
        _ => return None,
    };
    // These digits give the bits of an `int64`, so sixteen times `F` is -1.
    Some(u64::from_str_radix(&text[1..], radix).map_or(i128::MAX, |bits| (bits as i64).into()))
}
