//! Prints records. One takes lines of its own, and leaves its last one open.

use super::{Notation, Printer};
use crate::source::{NOWHERE, Span};
use crate::syntax::ast::{FieldGroup, FieldList, Variant};

impl<N: Notation> Printer<'_, N> {
    pub(super) fn record(&mut self, prefix: &str, fields: &FieldList, span: Span) {
        let (mut keyword_end, mut last_word) = (span.start, span.end);
        if span != NOWHERE {
            let mut words = self.sources.text(span).as_bytes().windows("record".len());
            let keyword = words.position(|word| word.eq_ignore_ascii_case(b"record"));
            keyword_end += (keyword.unwrap_or(0) + "record".len()) as u32;
            last_word -= "end".len() as u32;
        }
        let open_parts = self.page.suspend(span.start);
        self.indented(|printer| {
            printer.page.begin(span.start);
            printer.text(&format!("{prefix}record"));
            printer.page.end_opening(keyword_end);
            printer.indented(|printer| printer.fields(fields));
            printer.page.begin_tight(last_word);
        });
        self.page.resume(open_parts);
        self.text("end");
    }

    fn fields(&mut self, list: &FieldList) {
        for (position, group) in list.fixed.iter().enumerate() {
            let is_last = position + 1 == list.fixed.len() && list.variants.is_none();
            self.line(group.span, |printer| {
                printer.field_group(group);
                printer.either("", if is_last { "" } else { ";" });
            });
        }

        let Some(part) = &list.variants else { return };
        self.page.begin(part.span.start);
        self.either("switch ", "case ");
        if let Some(tag) = &part.tag {
            self.name(tag);
            self.either(" = ", ": ");
        }
        self.type_expr(&part.tag_type);
        self.either("", " of");
        self.page.end_opening(part.tag_type.span.end);

        for (position, variant) in part.variants.iter().enumerate() {
            if Self::IS_RATPAS {
                self.ratpas_variant(variant);
            } else {
                let separator = if position + 1 == part.variants.len() { "" } else { ";" };
                self.indented(|printer| printer.pascal_variant(variant, separator));
            }
        }
    }

    fn field_group(&mut self, group: &FieldGroup) {
        self.names(&group.names);
        self.either(" =", ":");
        self.spaced_type(&group.ty);
    }

    fn ratpas_variant(&mut self, Variant { labels, fields, span }: &Variant) {
        self.page.begin(span.start);
        self.text("case ");
        self.expressions(labels);
        self.page.end_opening(labels[labels.len() - 1].span.end);
        if fields.variants.is_none() {
            return self.indented(|printer| printer.fields(fields));
        }
        self.page.opening_line("{");
        self.indented(|printer| printer.fields(fields));
        self.page.begin_tight(span.end - 1);
        self.text("}");
        self.page.end(span.end);
    }

    fn pascal_variant(&mut self, Variant { labels, fields, span }: &Variant, separator: &str) {
        self.page.begin(span.start);
        self.expressions(labels);
        self.text(": (");
        match (&fields.fixed[..], &fields.variants) {
            ([], None) => {}
            ([only], None) => self.field_group(only),
            _ => {
                self.page.end_opening(labels[labels.len() - 1].span.end);
                self.indented(|printer| printer.fields(fields));
                self.page.begin_tight(span.end);
            }
        }
        self.text(")");
        self.text(separator);
        self.page.end(span.end);
    }
}
