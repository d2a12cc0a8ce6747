//! Warns of a field that is laid out as coming after a record's variants, but belongs to the last.

use super::is_flush_with;
use crate::diagnostic::{Diagnostic, codes};
use crate::source::{SourceFile, Span};
use crate::syntax::ast::{Declaration, FieldGroup, FieldList, TypeExprKind, Unit, Variant};

pub fn check(unit: &Unit, file: &SourceFile) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for ty in unit.block.all_declarations().flat_map(Declaration::all_types) {
        if let TypeExprKind::Record { fields, .. } = &ty.kind {
            check_fields(fields, file, &mut warnings);
        }
    }
    warnings
}

fn check_fields(fields: &FieldList, file: &SourceFile, warnings: &mut Vec<Diagnostic>) {
    let Some(part) = &fields.variants else { return };
    part.variants.iter().for_each(|variant| check_fields(&variant.fields, file, warnings));
    // If an earlier variant's fields are not indented either, that is the writer's style.
    if let Some((last, earlier)) = part.variants.split_last()
        && earlier.iter().all(|variant| flush_group(variant, file).is_none())
        && let Some(group) = flush_group(last, file)
    {
        let field = group.names[0].span;
        let name = &file.text[file.range(field)];
        let text = format!("`{name}` is not indented, but only the last variant has this field");
        let head = Span::new(last.span.start, last.span.start + "case".len() as u32);
        let warning = Diagnostic::new(codes::MISLEADING_INDENTATION, field, text)
            .related(head, "this variant reaches to the record's `end`")
            .help("a field that every variant has stands before the `switch`");
        warnings.push(warning);
    }
}

/// The first fields of a variant without braces that are not indented under its `case`.
fn flush_group<'a>(variant: &'a Variant, file: &SourceFile) -> Option<&'a FieldGroup> {
    let has_braces = file.text[file.range(variant.span)].ends_with('}');
    let is_flush = |group: &&FieldGroup| is_flush_with(file, group.span.start, variant.span.start);
    variant.fields.fixed.iter().find(is_flush).filter(|_| !has_braces)
}
