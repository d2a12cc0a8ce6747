//! Explains a field, an index or an arrow that does not fit what it follows.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::typed::Place;
use crate::model::{RecordId, SymbolId, TypeKind};
use crate::source::Span;
use crate::syntax::ast::{Ident, Suffix, SuffixKind};

/// The commonest methods that `sysutils` gives to simple types.
const HELPERS: &str = "length tostring tointeger todouble toupper tolower trim split contains \
    substring indexof startswith endswith replace";

const MAX_FIELDS_LISTED: usize = 12;

impl Checker<'_> {
    pub fn no_such_field(&self, record: RecordId, name: &Ident, whole: Span) -> Diagnostic {
        let written = self.sources.text(name.span);
        let fields = self.model.records[record].by_name.values().copied();
        let mut visible: Vec<SymbolId> =
            fields.filter(|&f| self.model.field_access(f, self.scope).is_some()).collect();
        visible.sort();
        let spellings = || visible.iter().map(|&field| self.model.spelling(field));
        let text = format!("`{}` has no field `{written}`", self.text(whole));
        let mut diagnostic = Diagnostic::new(codes::BAD_SELECTOR, name.span, text);
        if let Some(near) = prose::near_spelling(written, spellings()) {
            diagnostic = diagnostic.did_you_mean(near);
        } else if (1..=MAX_FIELDS_LISTED).contains(&visible.len()) {
            let names: Vec<String> = spellings().map(|name| format!("`{name}`")).collect();
            diagnostic = diagnostic.note(format!("it has {}", prose::list(&names, "and")));
        }
        diagnostic
    }

    pub fn bad_suffix(&self, place: &Place, suffix: &Suffix) -> Diagnostic {
        let whole = place.span.to(suffix.span);
        match (&suffix.kind, self.model.type_kind(place.ty)) {
            (SuffixKind::Arrow, TypeKind::Pointer(_)) => {
                return self.left_out(whole, "untyped memory");
            }
            (SuffixKind::Index(_), &TypeKind::Pointer(target))
                if self.dialect.names_what_is_left_out && self.model.element(target).is_none() =>
            {
                return self.left_out(whole, "pointer arithmetic");
            }
            (SuffixKind::Field(name), _)
                if self.dialect.names_what_is_left_out
                    && HELPERS
                        .split(' ')
                        .any(|method| method == self.syntax.names.text(name.name)) =>
            {
                return self.left_out(whole, "the methods of strings and numbers");
            }
            _ => {}
        }

        let needed = match suffix.kind {
            SuffixKind::Field(_) => "only a record has fields",
            SuffixKind::Index(_) => "only an array can be indexed",
            SuffixKind::Arrow => "only a pointer or a file can take `^`",
            SuffixKind::Arguments(_) => "only a routine can be called",
        };
        let text =
            format!("`{}` is {}, and {needed}", self.text(place.span), self.a_value_of(place.ty));
        let diagnostic = Diagnostic::new(codes::BAD_SELECTOR, whole, text);

        match (&suffix.kind, self.model.type_kind(place.ty)) {
            (SuffixKind::Field(_) | SuffixKind::Index(_), TypeKind::Pointer(_)) => {
                diagnostic.insert("follow the pointer first", place.span.end, "^")
            }
            (SuffixKind::Arguments(_), _) if self.model.element(place.ty).is_some() => {
                let inside =
                    self.sources.text(Span::new(suffix.span.start + 1, suffix.span.end - 1));
                diagnostic.replace(
                    "an index stands in square brackets",
                    suffix.span,
                    format!("[{inside}]"),
                )
            }
            (SuffixKind::Arguments(_), _) if self.model.is_numeric(place.ty) => {
                diagnostic.help("to multiply, write `*` before the parenthesis")
            }
            (SuffixKind::Arrow, _) if self.model.is_numeric(place.ty) && self.dialect.library => {
                diagnostic.help("`^` is no operator for powers; the library has `power`, and `sqr` gives a square")
            }
            (SuffixKind::Arrow, _) if self.model.is_numeric(place.ty) => {
                diagnostic.help("there is no operator for powers; `sqr` gives a square")
            }
            _ => diagnostic,
        }
    }
}
