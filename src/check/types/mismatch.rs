//! Checks that a value fits where it is put, and explains why when it does not.

use crate::check::Checker;
use crate::check::types::ORDINAL_TYPES;
use crate::diagnostic::{Code, Diagnostic, codes};
use crate::model::TypeId;
use crate::model::typed::Expr;
use crate::source::Span;

/// A fix does not pad a literal to more characters than this.
const MAX_PADDING: u32 = 200;

impl Checker<'_> {
    /// A value of a type, as a phrase: `an integer`, `a string of 5 characters`.
    pub fn a_value_of(&self, ty: TypeId) -> String {
        let is_predeclared = self.model.types[ty].span.is_none();
        match (ty, self.model.string_length(ty)) {
            _ if is_predeclared && self.model.is_integer(ty) => "an integer".to_owned(),
            _ if self.model.is_real(ty) => "a real".to_owned(),
            _ if is_predeclared && self.model.is_string(ty) => "a string".to_owned(),
            (TypeId::CHAR | TypeId::BOOLEAN, _) => {
                format!("a {}", self.model.describe(ty))
            }
            (TypeId::TEXT, _) => "a text file".to_owned(),
            (TypeId::NIL, _) => "the pointer nil".to_owned(),
            (TypeId::EMPTY_SET, _) => "the empty set".to_owned(),
            (_, Some(length)) if is_predeclared => {
                format!("a string of {length} characters")
            }
            _ => format!("a value of type {}", self.model.describe(ty)),
        }
    }

    /// The clause "`x` is an integer".
    pub fn what_it_is(&self, span: Span, ty: TypeId) -> String {
        format!("`{}` is {}", self.text(span), self.a_value_of(ty))
    }

    /// A message that a value of type `found` stands where `wanted` belongs, with the likely fix.
    pub fn mismatch(&self, text: String, wanted: TypeId, found: TypeId, span: Span) -> Diagnostic {
        let model = &self.model;
        let written = (model.types[wanted].span, model.types[found].span);
        if let (Some(first), Some(second)) = written
            && !model.is_ordinal(wanted)
            && !model.is_set(wanted)
            && model.same_structure(wanted, found)
        {
            let text = format!("{text}; the two types have the same shape and differ only by name");
            let mut help =
                "give the type one name, and use that name in both declarations".to_owned();
            if self.dialect.heading_declares_files {
                help += "; for an old program that relies on this, use `--rules p4`";
            }
            return Diagnostic::new(codes::SAME_SHAPE, span, text)
                .related(first, "the type that is needed is made here")
                .related(second, "the type that is given is made here")
                .note("each type that is written out is a new type, even if it looks like another")
                .help(help);
        }

        let diagnostic = Diagnostic::new(codes::TYPE_MISMATCH, span, text);
        let source = self.sources.text(span);
        let is_literal = source.starts_with('\'') && source.ends_with('\'') && source.len() > 2;
        let found_length = model.string_length(found).or((found == TypeId::CHAR).then_some(1));
        let family = |ty| match model.host(ty) {
            host if model.is_real(host) => TypeId::REAL,
            host if model.is_string(host) => TypeId::STRING,
            host => host,
        };

        match (family(wanted), family(found), model.string_length(wanted), found_length) {
            (TypeId::STRING, TypeId::INTEGER | TypeId::REAL, ..) => diagnostic.help("`inttostr`, `floattostr` or `str` makes text of a number"),
            (TypeId::INTEGER | TypeId::REAL, TypeId::STRING, ..) => diagnostic.help("`strtoint` or `strtofloat` reads a number from text"),
            (TypeId::CHAR, TypeId::STRING, ..) if is_literal && !source.is_ascii() => {
                diagnostic.note("a char is one byte, and a letter outside ASCII takes several")
            }
            (TypeId::CHAR, TypeId::STRING, ..) => diagnostic.help("a char holds one character; `s[1]` is the first of a string"),
            (TypeId::CHAR, _, _, Some(_)) if self.dialect.strings && source.is_ascii() => {
                diagnostic.help("a char holds one character; several need a `string`")
            }
            (_, TypeId::STRING, ..) if model.is_char_array(wanted) => diagnostic.help("declare it as a `string`, which takes text of any length"),
            (_, _, Some(room), Some(_)) if self.dialect.padded_literals && is_literal => {
                diagnostic.note(format!("there is room for {room} characters")).help("a `string` takes text of any length")
            }
            (TypeId::INTEGER, TypeId::REAL, ..) if source.contains('/') => {
                diagnostic.help("`/` always gives a real; `div` divides integers, and `round` or `trunc` converts a real")
            }
            (TypeId::INTEGER, TypeId::REAL, ..) => diagnostic.help("`round` or `trunc` turns a real into an integer"),
            (TypeId::INTEGER, TypeId::CHAR, ..) => diagnostic.help("`ord` gives the number of a character"),
            (TypeId::CHAR, TypeId::INTEGER, ..) => {
                diagnostic.help("a character is written in quotes, and `chr` gives the character with a number")
            }
            (TypeId::BOOLEAN, TypeId::INTEGER, ..) => diagnostic.help("compare the number with something, as in `n <> 0`"),
            (TypeId::CHAR, _, _, Some(_)) if is_literal && !source.is_ascii() => {
                diagnostic.note("a char is one byte, and a letter outside ASCII takes several")
            }
            (TypeId::CHAR, _, _, Some(_)) => {
                diagnostic.help("a char holds one character; several need a `packed array [1..n] of char`")
            }
            (_, _, Some(needed), Some(given)) if is_literal && given < needed && needed <= MAX_PADDING => {
                let padding = " ".repeat((needed - given) as usize);
                let before_quote = Span::point(span.end - 1);
                diagnostic.replace(format!("a string must fill all {needed} places; pad it with spaces"), before_quote, padding)
            }
            (_, _, Some(needed), Some(_)) => diagnostic.note(format!("the string must have exactly {needed} characters")),
            (_, _, None, Some(2..)) if model.array_parts(wanted).is_some_and(|(_, e)| e == TypeId::CHAR) => {
                diagnostic.help("only a `packed` array of char with bounds `1..n` can take a string")
            }
            _ => diagnostic,
        }
    }

    /// Checks that a value has one particular simple type. `role` names the value.
    pub fn require(&mut self, value: &Expr, wanted: TypeId, role: &str) {
        if !self.model.compatible(wanted, value.ty) {
            let needed = self.a_value_of(self.model.host(wanted));
            let text =
                format!("{role} must be {needed}, but {}", self.what_it_is(value.span, value.ty));
            self.report(self.mismatch(text, wanted, value.ty, value.span));
        }
    }

    /// Whether a value is ordinal. If not, that is reported.
    pub fn require_ordinal(&mut self, value: &Expr, role: &str) -> bool {
        let is_ordinal = self.model.is_ordinal(value.ty);
        if !is_ordinal && value.ty != TypeId::ERROR {
            self.not_ordinal(codes::TYPE_MISMATCH, role, value.span, value.ty);
        }
        is_ordinal
    }

    pub fn not_ordinal(&mut self, code: Code, role: &str, span: Span, ty: TypeId) {
        let text = format!("{role} must be ordinal, but {}", self.what_it_is(span, ty));
        self.report(Diagnostic::new(code, span, text).note(ORDINAL_TYPES));
    }
}
