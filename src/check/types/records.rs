//! Works out record types: their fields, their variants, and where each lies.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::statements::cases::CaseLabels;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::limits::SET_VALUES;
use crate::model::{
    Field, Fields, PartId, PartLayout, Position, Record, RecordId, ScopeKind, SymbolId, SymbolKind,
    TypeId, TypeKind, UseKind, VariantPart, VariantRef,
};
use crate::source::Span;
use crate::syntax::ast::{self, Ident};

/// A message lists at most this many of the values that lack a variant.
const MAX_LISTED: usize = 6;

/// The record whose fields are being laid out.
struct Layout {
    record: RecordId,
    next_offset: u64,
}

impl Layout {
    /// The record as a whole is refused if an offset is too large, so saturating is harmless.
    fn offset(&self) -> u32 {
        u32::try_from(self.next_offset).unwrap_or(u32::MAX)
    }
}

impl<'a> Checker<'a> {
    pub fn record(&mut self, packed: bool, fields: &'a ast::FieldList, span: Span) -> TypeId {
        let record = self.new_record(packed, span);
        let scope = self.model.records[record].scope;
        let mut layout = Layout { record, next_offset: 0 };
        let was_packed = self.types.is_in_packed_record;
        self.types.is_in_packed_record |= packed;
        self.model.records[record].fields =
            self.within(scope, |c| c.fields(fields, None, &mut layout));
        self.types.is_in_packed_record = was_packed;

        // An empty record counts as one value too, so that every variable has an address of its own.
        let is_empty = self.may_be_empty(&self.model.records[record].fields);
        self.add_type(TypeKind::Record(record), Some(span), layout.next_offset.max(1), is_empty)
    }

    fn new_record(&mut self, packed: bool, span: Span) -> RecordId {
        let scope = self.inner_scope(ScopeKind::Record, span);
        self.model.records.push(Record {
            packed,
            fields: Fields::default(),
            by_name: FxHashMap::default(),
            scope,
            declared_with: self.declaring.names.iter().map(|ident| ident.name).collect(),
        })
    }

    /// A record of the library, whose fields have one type.
    pub fn library_record<'n>(
        &mut self,
        names: impl Iterator<Item = &'n str>,
        ty: TypeId,
    ) -> RecordId {
        let record = self.new_record(false, Span::default());
        for (name, offset) in names.zip(0..) {
            let field = Field {
                record,
                offset,
                position: Position::default(),
                variant: None,
                tag_of: None,
            };
            let field = self.library_symbol(name, SymbolKind::Field(field), ty);
            self.model.records[record].by_name.insert(self.model.symbols[field].name, field);
            self.model.records[record].fields.fixed.push(field);
        }
        record
    }

    fn may_be_empty(&self, Fields { fixed, part }: &Fields) -> bool {
        let model = &self.model;
        fixed.iter().all(|&field| model.types[model.symbols[field].ty].is_empty)
            && part.map(|part| &model.parts[part]).is_none_or(|part| {
                part.tag.is_none() && part.variants.iter().any(|arm| self.may_be_empty(arm))
            })
    }

    fn fields(
        &mut self,
        list: &'a ast::FieldList,
        variant: Option<VariantRef>,
        layout: &mut Layout,
    ) -> Fields {
        let mut fixed = Vec::new();
        for group in &list.fixed {
            let ty = self.type_of(&group.ty);
            for name in &group.names {
                fixed.push(self.field(name, ty, variant, None, layout));
                self.model.symbols[fixed[fixed.len() - 1]].declaration = group.span;
            }
        }
        let part = list.variants.as_deref().map(|part| self.variant_part(part, variant, layout));
        Fields { fixed, part }
    }

    fn field(
        &mut self,
        name: &Ident,
        ty: TypeId,
        variant: Option<VariantRef>,
        tag_of: Option<PartId>,
        layout: &mut Layout,
    ) -> SymbolId {
        let field = Field {
            record: layout.record,
            offset: layout.offset(),
            position: Position::default(),
            variant,
            tag_of,
        };
        let symbol = self.declare(name, SymbolKind::Field(field), ty);
        self.model.records[layout.record].by_name.entry(name.name).or_insert(symbol);
        for (export, module) in self.types.exported_fields.remove(&name.span).unwrap_or_default() {
            self.within(module, |checker| checker.bind(&export, symbol, UseKind::Listed));
        }
        layout.next_offset += u64::from(self.model.value_count(ty));
        symbol
    }

    fn variant_part(
        &mut self,
        written: &'a ast::VariantPart,
        outer: Option<VariantRef>,
        layout: &mut Layout,
    ) -> PartId {
        let tag_type = self.type_of(&written.tag_type);
        let tag_type =
            self.require_ordinal_type(tag_type, written.tag_type.span, "a variant's tag");
        let part = self.model.parts.push(VariantPart {
            layout: PartLayout::default(),
            tag: None,
            tag_type,
            variants: Vec::new(),
            variant_for: FxHashMap::default(),
            outer,
        });

        layout.next_offset += 1;
        let tag = written.tag.map(|name| self.field(&name, tag_type, outer, Some(part), layout));
        let start = layout.next_offset;
        let mut end = start;

        // The variants all start at one offset, and the part ends where the longest does.
        let mut labels = CaseLabels::default();
        let mut variant_for = FxHashMap::default();
        let mut variants = Vec::new();
        for (declared, variant) in written.variants.iter().zip(0..) {
            for label in &declared.labels {
                if self.dialect.loose_variant_labels {
                    // Where variants are overlays, their labels are little more than comments.
                    labels = CaseLabels::default();
                }
                let values = self.case_label(label, tag_type, &mut labels).into_iter().flatten();
                for value in values.take(SET_VALUES as usize) {
                    if self.dialect.loose_variant_labels
                        || self.is_tag_value(value, tag_type, label.span)
                    {
                        variant_for.entry(value).or_insert(variant);
                    }
                }
            }
            layout.next_offset = start;
            variants.push(self.fields(
                &declared.fields,
                Some(VariantRef { part, variant }),
                layout,
            ));
            end = end.max(layout.next_offset);
        }
        layout.next_offset = end;

        if variant_for.len()
            == written.variants.iter().map(|variant| variant.labels.len()).sum::<usize>()
        {
            self.require_every_variant(&variant_for, tag_type, written.tag_type.span);
        }

        let part_made = &mut self.model.parts[part];
        (part_made.tag, part_made.variants, part_made.variant_for) = (tag, variants, variant_for);
        part
    }

    fn is_tag_value(&mut self, value: i64, tag_type: TypeId, span: Span) -> bool {
        let is_value = self.model.range(tag_type).is_some_and(|range| range.contains(&value));
        if !is_value && tag_type != TypeId::ERROR {
            let (value, ty) =
                (self.model.describe_ordinal(tag_type, value), self.model.describe_fully(tag_type));
            let text = format!("the label {value} is not a value of the tag's type, {ty}");
            self.error(codes::CASE_LABEL, span, text);
        }
        is_value
    }

    /// ISO 6.4.3.3: the labels are exactly the values of the tag's type. P4 did not ask for all.
    fn require_every_variant(
        &mut self,
        variant_for: &FxHashMap<i64, u32>,
        tag_type: TypeId,
        span: Span,
    ) {
        let Some(range) = self.model.range(tag_type).filter(|_| !self.dialect.partial_variants)
        else {
            return;
        };
        let missing = range.filter(|value| !variant_for.contains_key(value)).take(MAX_LISTED);
        let mut missing: Vec<String> =
            missing.map(|v| self.model.describe_ordinal(tag_type, v)).collect();
        if missing.is_empty() {
            return;
        }
        if missing.len() == MAX_LISTED {
            missing[MAX_LISTED - 1] = "others".to_owned();
        }

        let ty = self.model.describe(tag_type);
        let text = format!(
            "every value of {ty} needs a variant, but there is none for {}",
            prose::list(&missing, "and")
        );
        let diagnostic = Diagnostic::new(codes::CASE_LABEL, span, text);
        self.report(
            diagnostic
                .help("add a variant with no fields for them, or give the tag a smaller type"),
        );
    }
}
